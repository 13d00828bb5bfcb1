// Turns a population into a model, by adding what its file lacks: the values and the curve.
import { recruitsAt } from "../../../model/curves/packed.js";
import { rescaleCurve } from "../../../model/curves/registry.js";
import { stop } from "../../../model/errors.js";
import type { Fishery } from "../../../model/fishery.js";
import { parseModel } from "../../../model/parse.js";
import { ageAt } from "../../../model/serialise.js";
import { sum } from "../../../model/sums.js";
import type { Model, Units } from "../../../model/types.js";
import {
  LATE_SPAWNING_NOTE,
  refuseWithoutSelectivity,
  shareFlag,
} from "../../assessment/fishing.js";
import { note, type Reading, warn } from "../../reading.js";
import { brief } from "../cells/numbers.js";
import { numberFlag, type TableOptions } from "../options.js";
import type { AnyRates, Population } from "../population.js";
import { type Checks, warnOfEach } from "../rules.js";
import { confirmCapacity, fitCapacity } from "./carrying-capacity.js";
import { curveFromFlags, steepnessForCapacity } from "./curve.js";
import { type Growth, growthOf } from "./growth.js";

/** A slope of 1 takes each offspring to be a recruit. These are the reasons to doubt that. */
const SLOPE_DOUBTS: Checks<[Population<AnyRates>]> = {
  "survivorship-below-one": ({ aliveAtFirstAge: alive }) =>
    alive !== undefined && {
      text: `survivorship starts at ${alive}, but each offspring is taken to reach the first age.`,
      remedies: [{ label: "Let only that share reach it", set: { slope: String(alive) } }],
    },
  "late-first-age": ({ aliveAtFirstAge, isMatrix, groups: [{ firstAge = 0, ageStep = 1 }] }) =>
    aliveAtFirstAge === undefined &&
    !isMatrix &&
    firstAge > ageStep && {
      text: `each offspring is taken to reach the first age, ${firstAge}.`,
      remedies: [{ label: "Give the share that does", ask: { slope: "SHARE" } }],
    },
  "shared-recruits": ({ groups }) =>
    groups.length > 1 &&
    "fecundity is taken to count the offspring of all groups, sons too, since they share the recruits.",
};

export function completeModel(
  given: Population<AnyRates>,
  options: TableOptions,
  reading: Reading,
): Model {
  const population = atSpawning(given, options, reading);
  const values = valuesOf(population, options, reading);
  const { curve: asked, isSlopeAssumed } = curveFromFlags(options, population.countsOffspring);
  const own = growthOf(population, 1);
  if (isSlopeAssumed) checkOffspring(population, own, options, reading);
  const isWhole = options.carryingCapacity !== undefined && "capacity" in asked;
  const curve = isWhole ? fitCapacity(asked, population) : asked;
  const model = parseModel({
    units: unitsOf(population, options, reading),
    groups: population.groups.map((group, i) => ({
      ...group,
      value: values[i],
      recruitment: rescaleCurve(curve, population.shares[i]),
    })),
  });
  if (isWhole) confirmCapacity(model, asked.capacity, reading);
  if (options.isForFishery) reading.fishery = fisheryOf(model, population, options, reading);
  const perRecruit = `spawning stock per recruit, unharvested = ${brief(own.r0, 6)}`;
  note(
    reading,
    "growth",
    population.countsOffspring ? describeGrowth(own, population) : perRecruit,
  );
  const slope = sum(recruitsAt(model.curves, 0).slopes);
  const isFinite = slope < Infinity && model.curves.stepAggregate === 0;
  if (isFinite && slope > 0 && !(population.countsOffspring && Math.abs(slope - 1) < 1e-9)) {
    const growth = describeGrowth(growthOf(population, slope), population);
    note(reading, "curve-growth", `with the curve's first slope, ${brief(slope, 6)}: ${growth}`);
  }
  if (population.countsOffspring && population.isMatrix && own.r0 < 1) {
    const text = `by its own rates the population declines (${describeGrowth(own, population)}), so the whole harvest rests on the curve, which gives a sparse population more than one recruit for each offspring. Trust it only if the rates are those of a crowded population, or the fecundity is only relative.`;
    warn(reading, "declines-without-curve", text);
  }
  return model;
}

/** Only those who survive until spawning add to the spawning stock. */
function atSpawning(
  population: Population<AnyRates>,
  options: TableOptions,
  reading: Reading,
): Population<AnyRates> {
  const { groups, fished } = population;
  const flag = shareFlag(options, "mBeforeSpawning");
  if (!fished) return population;
  if (fished.some(({ mBeforeSpawning = [0] }) => mBeforeSpawning.some((own) => (flag ?? own) > 0)))
    note(reading, "late-spawning", LATE_SPAWNING_NOTE);
  const survivors = groups.map((group, i) => {
    const { lastSurvival, mBeforeSpawning } = fished[i];
    const toSpawning = (j: number): number =>
      (group.survival?.at(j) ?? lastSurvival) ** (flag ?? mBeforeSpawning?.[j] ?? 0);
    return { ...group, fecundity: group.fecundity.map((beta, j) => beta * toSpawning(j)) };
  });
  return { ...population, groups: survivors };
}

function fisheryOf(
  model: Model,
  { fished }: Population<AnyRates>,
  options: TableOptions,
  reading: Reading,
): Fishery {
  const groups = model.groups.map((group, i) => {
    const { name, firstAge, ageStep, survival, plusGroupSurvival, recruitment } = group;
    const { lastSurvival = 0, selectivity, fBeforeSpawning } = fished?.[i] ?? {};
    if (!selectivity)
      refuseWithoutSelectivity("a matrix has none. Write a life table with a selectivity column.");
    const mortality = [...survival, lastSurvival].map((alpha) => 0 - Math.log(alpha));
    const odd = mortality.findIndex((rate) => !(rate >= 0 && rate < Infinity));
    if (odd >= 0) {
      const text = `age ${ageAt(group, odd)}: the catch equation needs its natural mortality, but its survival is ${mortality[odd] < 0 ? "above 1" : "0 or not given"}. Give a mortality for every age.`;
      // Where survivorship left the last age open, making it a plus group gives it a mortality.
      const open = reading.diagnostics.find(({ code }) => code === "assumed-last-age");
      const remedies = open?.remedies.filter(
        ({ set }) => odd === survival.length && set?.plusGroup,
      );
      throw stop("no-natural-mortality", text, { remedies });
    }
    return {
      name,
      firstAge,
      ageStep,
      mortality,
      fecundity: [...group.fecundity],
      value: [...group.value],
      selectivity,
      plusGroup: plusGroupSurvival > 0,
      fBeforeSpawning: shareFlag(options, "fBeforeSpawning") ?? fBeforeSpawning,
      recruitment,
    };
  });
  return { groups, units: model.units };
}

function describeGrowth({ r0, lambda }: Growth, { groups }: Population<AnyRates>): string {
  const { ageStep = 1 } = groups[0];
  const rate =
    lambda === undefined
      ? "has no finite value"
      : `= ${brief(lambda, 6)}${ageStep === 1 ? "" : ` for a step of ${ageStep}`}`;
  return `R₀ = ${brief(r0, 6)}; growth rate λ ${rate}`;
}

function valuesOf(
  { groups }: Population<AnyRates>,
  options: TableOptions,
  reading: Reading,
): number[][] {
  const given = numberFlag(options, "value");
  if (given !== undefined)
    note(reading, "value-source", `value = ${given} at every age`, { place: { option: "value" } });
  else if (!groups[0].value) {
    reading.isInIndividuals = true;
    const text = `value = 1 at every age, as the file has no value or weight, so the yield is in individuals`;
    note(reading, "value-source", text);
  }
  return groups.map((group) => group.fecundity.map((_, j) => given ?? group.value?.[j] ?? 1));
}

/** A value that an option gives replaces the column, and so does not have the column's unit. */
function unitsOf(
  { units: headed = {} }: Population<AnyRates>,
  options: TableOptions,
  reading: Reading,
): Units | undefined {
  const units = { ...headed, ...(options.value !== undefined && { yield: undefined }) };
  const parts = [
    units.yield && `the yield is in ${units.yield}`,
    units.aggregate && `the spawning stock is in ${units.aggregate}`,
  ].filter(Boolean);
  if (parts.length === 0) return undefined;
  note(reading, "units", `${parts.join(" and ")}, if the curve counts single individuals`);
  return units;
}

function checkOffspring(
  population: Population<AnyRates>,
  growth: Growth,
  options: TableOptions,
  reading: Reading,
): void {
  // An R₀ of exactly 1 may come out a little higher in floating point.
  if (!(growth.r0 > 1 + 1e-12)) {
    const text = `${describeGrowth(growth, population)}: the population dies out even unharvested, so there is no harvest to sustain. Another curve is right only if these are the rates of a crowded population, or the fecundity is only relative.`;
    const unreached = reading.diagnostics.find(({ code }) => code === "unreached-class");
    throw stop("dies-out", unreached ? `${text} Also, ${unreached.text}` : text, {
      remedies: [steepnessForCapacity(options)],
    });
  }
  const text = `curve = Beverton-Holt with slope 1: in a sparse population each offspring is a recruit`;
  note(reading, "curve-source", text);
  warnOfEach(reading, SLOPE_DOUBTS, {}, population);
}
