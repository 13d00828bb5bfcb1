// Warnings about a best harvest that is right for the model, but that few users would want.
import { groupsWithoutAdults, JUVENILE_SPAWNING, type WithoutAdults } from "../analysis/adults.js";
import { type Diagnostic, diagnostic } from "../model/diagnostic.js";
import { describe } from "../model/errors.js";
import { ageAt, classNoun, groupLabel } from "../model/serialise.js";
import type { Harvest, Model } from "../model/types.js";
import { percent } from "./text.js";

/** Any limit below 1 leaves some adults. This one is offered as a start. */
const OFFERED_RATE = 0.3;
/** More groups than this share one warning. */
const MOST_GROUPS_NAMED = 3;

/** `isTable` says that the model was not read from a model file, whose values are deliberate. */
export function harvestWarnings(model: Model, answer: Harvest, isTable: boolean): Diagnostic[] {
  return [...noAdultWarnings(model, answer), ...(isTable ? newbornWarnings(model, answer) : [])];
}

function whatIsLeft(found: WithoutAdults): string {
  switch (found.lacks) {
    case "anyone":
      return "it takes every recruit";
    case "breeders":
      return "none lives to breed";
    case "ages":
      return `none is left at age ${found.fromAge} or older, when the others do at least ${percent(1 - JUVENILE_SPAWNING)} of their breeding`;
    case "classes":
      return "none is left in the classes in which the others breed";
  }
}

function noAdultWarnings(model: Model, answer: Harvest): Diagnostic[] {
  const found = groupsWithoutAdults(model, answer);
  const limit = `${percent(OFFERED_RATE)} of each ${classNoun(model)}`;
  const warning = (text: string, label: string, maxRate: string): Diagnostic =>
    diagnostic("warning", "no-adults", `The best harvest leaves ${text}`, {
      remedies: [{ label, set: { maxRate: [maxRate] } }],
    });
  if (found.length > MOST_GROUPS_NAMED) {
    const first = describe(groupLabel(model, found[0].group));
    const text = `${found.length} groups no adults, such as ${first}. The model assumes that the other groups supply their recruits.`;
    return [warning(text, `Limit every group's harvest, say to ${limit}`, String(OFFERED_RATE))];
  }
  return found.map((one) => {
    const name = groupLabel(model, one.group);
    const assumption = model.groups[one.group].fecundity.some((beta) => beta > 0)
      ? "the other groups supply its recruits"
      : "the others breed just as well without them, since this group has no fecundity";
    return warning(
      `${describe(name)} no adults: ${whatIsLeft(one)}. The model assumes that ${assumption}.`,
      `Limit that group's harvest, say to ${limit}`,
      `${name}=${OFFERED_RATE}`,
    );
  });
}

function newbornWarnings(model: Model, { harvest }: Harvest): Diagnostic[] {
  const { cells, groups } = model;
  const taken = groups.filter((_, i) => harvest[i].length > 1 && harvest[i][0] > 0);
  if (taken.length === 0 || cells.value.some((value) => value !== cells.value[0])) return [];
  const text = `Every ${classNoun(model)} is worth the same, so the best harvest takes the newborn, before any of them die.`;
  const harvestFrom = String(taken.reduce((age, group) => Math.max(age, ageAt(group, 1)), 0));
  const remedies = [{ label: "Spare the young", ask: { harvestFrom } }];
  return [diagnostic("warning", "takes-newborn", text, { remedies })];
}
