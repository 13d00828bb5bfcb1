// The input of `msy`: a population given by mortality rates and a selectivity, and its validation.
import { unboxed } from "./boxing.js";
import { ModelError } from "./errors.js";
import { NON_NEGATIVE, type Limits, POSITIVE, readNumber, readOptional } from "./numbers.js";
import { isList, isRecord, refuseUnknownKeys } from "./records.js";
import { ageAt } from "./serialise.js";
import type { GroupData, Model, ModelData, Recruitment } from "./types.js";

/** One number for all ages, or one for each. */
export type ByAge = number | readonly number[];

/** One group of a fishery, such as a sex. Each list has an entry for every age. */
export interface FisheryGroup {
  readonly name?: string;
  /** `firstAge` and `ageStep` only label the output. Both are 1 by default. */
  readonly firstAge?: number;
  readonly ageStep?: number;
  /** M, the yearly rate of natural mortality, at every age. */
  readonly mortality: readonly number[];
  /** What an individual adds to the spawning stock, if it is alive at spawning. */
  readonly fecundity: readonly number[];
  /** The yield for each individual that fishing kills. */
  readonly value: readonly number[];
  /** The rate of fishing mortality at F = 1. */
  readonly selectivity: readonly number[];
  /** Whether the survivors of the last age stay in it. The default is false. */
  readonly plusGroup?: boolean;
  /** The share of the year's natural mortality that comes before spawning. The default is 0. */
  readonly mBeforeSpawning?: ByAge;
  /** The share of the year's fishing mortality that comes before spawning. The default is 0. */
  readonly fBeforeSpawning?: ByAge;
  readonly recruitment: Recruitment;
}

/** How an assessment states F. `from` and `to` are the first and the last age that count. */
export type FMeasure =
  /** The sum of the fleets' F at their most selected ages, which is the multiplier itself. */
  | { readonly kind: "apical" }
  /** The mean F of some ages, either plain or weighted by their numbers. */
  | { readonly kind: "mean" | "weighted-mean"; readonly from: number; readonly to: number }
  /** The whole catch in numbers, as a share of the numbers that start the year. */
  | { readonly kind: "numbers"; readonly from: number }
  /** The same in biomass. `weights` are those at the start of the year, by group and age. */
  | {
      readonly kind: "biomass";
      readonly from: number;
      readonly weights: readonly (readonly number[])[];
    };

/** A population that is fished through the year, with a fixed selectivity. */
export interface Fishery {
  readonly groups: readonly FisheryGroup[];
  /** Younger ages are never taken, by the fishery or by the ceiling. The default is 0. */
  readonly harvestFrom?: number;
  /** A spawning stock, for which `msy` then finds the F that leaves it. */
  readonly minAggregate?: number;
  /** The units of the yield and of the spawning stock, which only label output. */
  readonly units?: Model["units"];
  /** @internal The measure of F in the assessment that this was read from. */
  readonly fMeasure?: FMeasure;
}

/** A validated group. Its fecundity is already reduced by the natural deaths before spawning. */
export interface FishedGroup extends Omit<FisheryGroup, "mBeforeSpawning" | "fBeforeSpawning"> {
  readonly fBeforeSpawning: readonly number[];
  /** How many of the youngest ages are never taken. Their selectivity is 0. */
  readonly sparedAges: number;
}

const KEYS = [
  "name",
  "firstAge",
  "ageStep",
  "mortality",
  "fecundity",
  "value",
  "selectivity",
  "plusGroup",
  "mBeforeSpawning",
  "fBeforeSpawning",
  "recruitment",
];
export const SHARE: Limits = { least: 0, most: 1, wanted: "a share from 0 to 1" };
const MORTALITY: Limits = { least: 0, most: 500, wanted: "a yearly rate from 0 to 500" };

function readByAge(input: unknown, ages: number, range: Limits, place: string): number[] {
  if (!isList(input) || input.length !== ages)
    throw new ModelError(
      place,
      `give a list of ${ages} numbers, one for each age, as in mortality.`,
    );
  return Array.from(input, (entry, j) => readNumber(entry, range, `${place}[${j}]`));
}

/**
 * Validates and copies a fishery, and throws a `ModelError` if it is invalid. The curves and the
 * names are validated later, by `parseModel`.
 */
export function readFishery(fishery: Fishery): FishedGroup[] {
  const groups: unknown = isRecord(fishery) && fishery.groups;
  if (!Array.isArray(groups) || groups.length === 0)
    throw new ModelError("groups", "no groups found. Give a list of at least one group.");
  const harvestFrom = readNumber(fishery.harvestFrom ?? 0, NON_NEGATIVE, "harvestFrom");
  return groups.map((group: unknown, i): FishedGroup => {
    const place = `groups[${i}]`;
    if (!isRecord(group) || !isList(group.mortality) || group.mortality.length === 0)
      throw new ModelError(
        `${place}.mortality`,
        "give a fishery's group the lists mortality, fecundity, value and selectivity, with an entry for each age.",
      );
    refuseUnknownKeys(group, KEYS, place);
    const ages = group.mortality.length;
    const list = (key: string, range = NON_NEGATIVE): number[] =>
      readByAge(group[key], ages, range, `${place}.${key}`);
    const shares = (key: string): number[] =>
      isList(group[key])
        ? list(key, SHARE)
        : new Array<number>(ages).fill(readNumber(group[key] ?? 0, SHARE, `${place}.${key}`));
    const { name, recruitment } = group as unknown as FisheryGroup;
    const firstAge = readOptional(group, "firstAge", NON_NEGATIVE, place);
    const ageStep = readOptional(group, "ageStep", POSITIVE, place);
    const [mortality, early] = [list("mortality", MORTALITY), shares("mBeforeSpawning")];
    const plusGroup = unboxed(group.plusGroup) === true;
    if (plusGroup && Math.exp(-mortality[ages - 1]) === 1)
      throw new ModelError(
        `${place}.mortality[${ages - 1}]`,
        "the plus group would never die out. Give it a mortality above 0.",
      );
    const sparedAges = mortality.filter(
      (_, j) => ageAt({ firstAge, ageStep }, j) < harvestFrom,
    ).length;
    return {
      name,
      firstAge,
      ageStep,
      recruitment,
      mortality,
      plusGroup,
      fecundity: list("fecundity").map((beta, j) => beta * Math.exp(-early[j] * mortality[j])),
      value: list("value"),
      selectivity: list("selectivity").fill(0, 0, sparedAges),
      sparedAges,
      fBeforeSpawning: shares("fBeforeSpawning"),
    };
  });
}

/**
 * The same population as a model of the paper's kind, in which any harvest may be taken at the
 * start of each year.
 */
export function populationOf(groups: readonly FishedGroup[]): ModelData {
  return {
    groups: groups.map(
      ({
        name,
        firstAge,
        ageStep,
        mortality,
        fecundity,
        value,
        plusGroup,
        recruitment,
      }): GroupData => {
        const survival = mortality.map((rate) => Math.exp(-rate));
        const last = survival.pop();
        return {
          name,
          firstAge,
          ageStep,
          survival,
          fecundity,
          value,
          plusGroupSurvival: plusGroup ? last : 0,
          recruitment,
        };
      },
    ),
  };
}
