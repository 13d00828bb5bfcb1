// Reads the rule that `simulate --rule` names, and announces a search for rules that will be slow.
import { agesOf, type Rule } from "../analysis/rule-states.js";
import { bestRate, bestRule, sizeOfSearch } from "../analysis/rules.js";
import { rateIn } from "../formats/limits.js";
import { describe, stop } from "../model/errors.js";
import { classNoun } from "../model/serialise.js";
import type { Model } from "../model/types.js";
import { minimumAgeLabel } from "../render/rules.js";
import { tell } from "./output.js";

/** Runs a search through all minimum ages, and first says so if it may keep the user waiting. */
export function announced<Found>(search: (model: Model) => Found, model: Model): Found {
  const { ages, length } = sizeOfSearch(model);
  if (length === "long")
    tell(`Searching ${ages.length} minimum ages, which can take minutes at this size…`);
  return search(model);
}

/** The text is "best", a minimum age, or an age and a rate such as "4:0.3" or "adult:30%". */
export function readRule(text: string, model: Model): Rule {
  if (text === "best") return announced(bestRule, model);
  const ages = agesOf(model);
  const ageNamed = (name: string): number | undefined =>
    ages.find((age) => name.trim() !== "" && age === Number(name)) ??
    ages.find((age) => minimumAgeLabel(model, age) === name.trim());
  // A class's label may itself hold a colon.
  const alone = ageNamed(text);
  if (alone !== undefined) return bestRate(model, alone);
  const at = text.lastIndexOf(":");
  const fromAge = at < 0 ? undefined : ageNamed(text.slice(0, at));
  if (fromAge === undefined) {
    const [noun, last] = [classNoun(model), ages[ages.length - 1]];
    throw stop(
      "unknown-rule",
      `${describe(text)} names no ${noun} of the model, whose ${noun === "age" ? "ages" : "classes"} run from ${ages[0]} to ${last}. Give one of them with a rate, such as ${last}:0.3, or give best.`,
      { place: { option: "rule" } },
    );
  }
  return { fromAge, rate: rateIn(text.slice(at + 1), "rule") };
}
