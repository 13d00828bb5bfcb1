// A carrying capacity is the whole unharvested population: every group and class, counted when the
// year's recruits have arrived. This finds the curve's own capacity, which counts only recruits.
import { unharvested } from "../../../analysis/unharvested.js";
import { PARAMETER } from "../../../model/curves/descriptor.js";
import { packCurves, recruitsAt } from "../../../model/curves/packed.js";
import { stop } from "../../../model/errors.js";
import { sum, sumOfRows } from "../../../model/sums.js";
import type { Model, Recruitment } from "../../../model/types.js";
import { note, type Reading } from "../../reading.js";
import { brief } from "../cells/numbers.js";
import type { AnyRates, Population } from "../population.js";
import { growthOf } from "./growth.js";

/** This many halvings of the logarithm's range reach the last digit of a capacity. */
const STEPS = 70;
/** A population that differs from the wanted one by more than this share is another equilibrium. */
const TOLERANCE = 1e-6;

/**
 * Takes a curve whose `capacity` holds the carrying capacity, and gives the curve at which a
 * population of that size just replaces itself. Every curve rises with its capacity, so a bisection
 * finds it.
 */
export function fitCapacity(curve: Recruitment, population: Population<AnyRates>): Recruitment {
  if (!("capacity" in curve)) return curve;
  const counted = population.groups.map((group) => ({
    ...group,
    fecundity: group.fecundity.map(() => 1),
  }));
  const recruits = curve.capacity / growthOf({ ...population, groups: counted }, 1).r0;
  const aggregate = recruits * growthOf(population, 1).r0;
  const suffices = (capacity: number): boolean =>
    recruitsAt(packCurves([{ ...curve, capacity }], NaN), aggregate).values[0] >= recruits;
  // The bounds leave room for each group's share of the capacity.
  let [low, high] = [PARAMETER.least ** 0.9, PARAMETER.most ** 0.9];
  // No capacity saves a population that dies out, and the model's own check says why.
  if (!suffices(high)) return curve;
  for (let step = 0; step < STEPS; step++) {
    const middle = Math.sqrt(low * high);
    if (suffices(middle)) high = middle;
    else low = middle;
  }
  return { ...curve, capacity: high };
}

/** Stops unless the unharvested population settles at `wanted`, and notes the capacity. */
export function confirmCapacity(model: Model, wanted: number, reading: Reading): void {
  const place = { option: "carryingCapacity" };
  const settled = sumOfRows(unharvested(model).stock);
  if (!(Math.abs(settled - wanted) <= TOLERANCE * wanted)) {
    const text = `with this curve, no unharvested population settles at ${wanted}. The curve that holds so many in balance lets the population grow on to ${brief(settled, 6)}. Give a larger population, or a lower threshold.`;
    throw stop("capacity-not-reached", text, { place });
  }
  const capacity = sum(
    model.groups.map(({ recruitment }) => ("capacity" in recruitment ? recruitment.capacity : 0)),
  );
  const text = `${wanted} in all classes, counted just after the recruits arrive, so the curve's capacity is ${brief(capacity, 6)} recruits`;
  note(reading, "carrying-capacity", text, { place });
}
