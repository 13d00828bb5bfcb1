// Applies the options that limit the harvest. They act on a model after it has been read, so they
// mean the same for every kind of input.
import { shapeOf } from "../model/curves/registry.js";
import { describe, stop, suggest } from "../model/errors.js";
import { HARVEST_RATE, hasLimits, highestFloor } from "../model/harvest-limits.js";
import { VANISHING_AGGREGATE } from "../model/limits.js";
import { NON_NEGATIVE, parseFraction } from "../model/numbers.js";
import { parseModel } from "../model/parse.js";
import { ageAt, ageLabel, classNoun, groupLabel, modelData } from "../model/serialise.js";
import type { Model } from "../model/types.js";
import { note, type Reading, warn } from "./reading.js";
import { optionNumber } from "./table/options.js";

/** Where the file has a limit of its own, the stricter of the two holds. */
export interface LimitOptions {
  /** Each entry is a rate for all groups, such as "0.3" or "30%", or for one, such as "male=0.3". */
  readonly maxRate?: string | readonly string[];
  /** Younger classes are never taken. It is an age, or the label of a class. */
  readonly harvestFrom?: string;
  /** A spawning stock, such as "500", or a share of the unharvested one, such as "40%". */
  readonly minStock?: string;
}

export const LIMIT_OPTIONS = [
  "maxRate",
  "harvestFrom",
  "minStock",
] as const satisfies readonly (keyof LimitOptions)[];

/** The model with the limits that the options ask for. */
export interface Limited {
  readonly model: Model;
  /**
   * A table's young also lose their value. If no curve falls and nothing else is limited, that
   * alone gives the best yield, so `model` leaves their limit out and stays within the paper's
   * theory. This is then the model with the limit, which every harvest must respect.
   */
  readonly strictModel?: Model;
  /** The model before the options limited it, if they did. */
  readonly fileModel?: Model;
}

/** An error about an unknown group or label lists at most this many. */
const MOST_LISTED = 20;
const PERCENTAGE = { least: 0, most: 100, wanted: "from 0% to 100%" };

/** `isTable` says whether the values came from a table, in which the young then lose theirs. */
export function applyLimits(
  fileModel: Model,
  options: LimitOptions,
  reading: Reading,
  isTable: boolean,
): Limited {
  if (LIMIT_OPTIONS.every((option) => options[option] === undefined)) return { model: fileModel };
  const rates = groupRates(fileModel, options);
  const harvestFrom = firstHarvestedAge(fileModel, options.harvestFrom);
  const floor = floorOf(fileModel, options, reading);
  if (reading.fishery) reading.fishery = { ...reading.fishery, harvestFrom, minAggregate: floor };
  if (isTable && harvestFrom !== undefined) {
    const text = `no harvest and no value before ${classNoun(fileModel)} ${harvestFrom}`;
    note(reading, "spared-ages", text, { place: { option: "harvestFrom" } });
  }

  const data = modelData(fileModel);
  const minAggregate = Math.max(floor ?? 0, fileModel.minAggregate);
  const groups = fileModel.groups.map((group, i) => {
    const isSpared = (j: number): boolean => ageAt(group, j) < (harvestFrom ?? 0);
    const { value } = data.groups[i];
    return {
      ...data.groups[i],
      value: isTable ? value.map((worth, j) => (isSpared(j) ? 0 : worth)) : value,
      maxHarvestRate: value.map((_, j) =>
        isSpared(j) ? 0 : Math.min(rates[i], group.maxRates?.[j] ?? 1),
      ),
    };
  });
  const strictModel = parseModel({ ...data, minAggregate, groups });
  const isLimitIdle =
    isTable &&
    minAggregate === 0 &&
    !hasLimits(fileModel) &&
    rates.every((rate) => rate === 1) &&
    groups.every(({ recruitment }) => shapeOf(recruitment).isRising);
  if (!isLimitIdle) return { model: strictModel, fileModel };
  const unlimited = groups.map((group) => ({ ...group, maxHarvestRate: undefined }));
  return { model: parseModel({ ...data, groups: unlimited }), strictModel, fileModel };
}

/** The number before a percent sign, or undefined if there is no such sign. */
function percentageIn(text: string): string | undefined {
  return /^(.+)%\s*$/.exec(text)?.[1];
}

/** Reads a harvest rate such as "0.3" or "30%", and blames `option` for a bad one. */
export function rateIn(text: string, option = "maxRate"): number {
  const percentage = percentageIn(text);
  return percentage === undefined
    ? optionNumber(text, HARVEST_RATE, option)
    : optionNumber(percentage, PERCENTAGE, option) / 100;
}

/** The strictest rate that is given for each group, or 1. */
function groupRates(model: Model, { maxRate = [] }: LimitOptions): number[] {
  const labels = model.groups.map((_, i) => groupLabel(model, i));
  let rates = labels.map(() => 1);
  for (const entry of [maxRate].flat().map(String)) {
    // A group's name may itself hold an equals sign.
    const at = entry.lastIndexOf("=");
    const name = at < 0 ? undefined : entry.slice(0, at);
    if (name !== undefined && !labels.includes(name)) {
      const advice =
        labels.length > MOST_LISTED
          ? `Give the name of one of the ${labels.length} groups, such as ${describe(labels[0])}.`
          : suggest(name, labels);
      throw stop("unknown-group", `there is no group ${describe(name)}. ${advice}`, {
        place: { option: "maxRate" },
      });
    }
    const rate = rateIn(entry.slice(at + 1));
    rates = rates.map((own, i) => ((name ?? labels[i]) === labels[i] ? Math.min(own, rate) : own));
  }
  return rates;
}

/** The age of the class that the output calls `label`, such as "adult" or "4+". */
function ageOfLabel(model: Model, label: string, mustBeLabel: boolean): number | undefined {
  const place = { option: "harvestFrom" };
  const ages = new Set<number>();
  model.groups.forEach((group, i) => {
    group.value.forEach((_, j) => {
      if (ageLabel(model, i, j) === label) ages.add(ageAt(group, j));
    });
  });
  if (ages.size > 1) {
    const text = `${describe(label)} is the label of several classes: ${[...ages].slice(0, MOST_LISTED).join(", ")}. Give one of those numbers.`;
    throw stop("ambiguous-class", text, { place });
  }
  const labels = [...new Set(model.groups.flatMap((group) => group.labels ?? []))];
  if (ages.size > 0 || !mustBeLabel || labels.length === 0) return [...ages].at(0);
  const advice =
    labels.length > MOST_LISTED
      ? `Give a number, or a label such as ${describe(labels[0])}.`
      : suggest(label, labels);
  throw stop("unknown-class", `there is no class ${describe(label)}. ${advice}`, { place });
}

function firstHarvestedAge(
  model: Model,
  harvestFrom: string | number | undefined,
): number | undefined {
  if (harvestFrom === undefined) return undefined;
  const oldest = model.groups.reduce(
    (most, group) => Math.max(most, ageAt(group, group.value.length - 1)),
    0,
  );
  const text = String(harvestFrom);
  // A number is an age or a class's place, even where it is also a label, unless it is too high.
  const number = parseFraction(text);
  const labelled =
    number !== undefined && number <= oldest
      ? undefined
      : ageOfLabel(model, text, number === undefined);
  const from = labelled ?? optionNumber(text, NON_NEGATIVE, "harvestFrom");
  if (from <= oldest) return from;
  const noun = classNoun(model);
  throw stop(
    "harvest-after-last-age",
    `the last ${noun} is ${oldest}, so from ${noun} ${from} nothing could be taken. Give ${oldest} or less.`,
    { place: { option: "harvestFrom" } },
  );
}

/** The floor that the option gives, as a spawning stock. */
function floorOf(model: Model, { minStock }: LimitOptions, reading: Reading): number | undefined {
  if (minStock === undefined) return undefined;
  const place = { option: "minStock" };
  const percentage = percentageIn(minStock);
  const given = optionNumber(percentage ?? minStock, NON_NEGATIVE, "minStock");
  const highest = highestFloor(model);
  const floor = percentage === undefined ? given : (given / 100) * highest;
  if (floor > highest) {
    const wanted = percentage === undefined ? given : `${given}% of the unharvested`;
    throw stop(
      "floor-too-high",
      `no steady state has a spawning stock of ${wanted}. The highest is ${highest}, or 100%, with no harvest at all.`,
      { place, remedies: [{ label: "Give a lower floor", ask: { minStock: "40%" } }] },
    );
  }
  if (floor > 0 && floor < VANISHING_AGGREGATE) {
    const text = `a spawning stock of ${floor} is too small to tell from extinction. Give 0, or at least ${VANISHING_AGGREGATE}.`;
    throw stop("bad-number", text, { place });
  }
  if (percentage === undefined && given > 0 && given < 1 && given < highest / 100) {
    const share = `${Number((100 * given).toPrecision(12))}%`;
    const text = `${given} is read as an amount, and is under 1% of the unharvested spawning stock.`;
    const remedies = [{ label: "Give it as a share", set: { minStock: share } }];
    warn(reading, "floor-may-be-share", text, { place, remedies });
  }
  if (floor < model.minAggregate) {
    const text = `the file's own floor, ${model.minAggregate}, is higher, so that one holds. To lower it, edit minAggregate in the file.`;
    warn(reading, "higher-floor-in-file", text, { place });
  }
  return floor;
}
