import type { Model } from "../model/types.js";
import { type Cohort, followCohorts } from "./cohorts.js";
import type { Tangent } from "./curves.js";
import type { Population } from "./population.js";
import { dot, Precise, ZERO } from "./precise.js";
import { bracketMaximum, type Maximum } from "./search.js";

/** A search stops once it could improve a bound by no more than this, relative to the bound. */
const SHARPNESS = 1e-13;
/** No dual price of a model within the limits comes near this. */
const LARGEST_PRICE = 1e250;

function isSharp({ attained, bound }: Omit<Maximum, "at">): boolean {
  return bound.minus(attained).lte(attained.abs().times(SHARPNESS));
}

/** Weak duality: for any v_0, the optimum is at most the maximum of L(a, v_0) over [0, ā_F]. */
export function upperBound(
  population: Population,
  cohorts: readonly Cohort[],
  v0: number,
  hint: number,
): Precise {
  const worths = cohorts.map((cohort) => cohort.worth);
  const lagrangian = (a: number): Tangent => population.combine(v0, worths, a);
  const upTo = (end: number): Precise => bracketMaximum(lagrangian, hint, end, isSharp).bound;
  // Mostly the hint is the maximiser, and then it does not matter how far beyond ā_F the range ends.
  const bound = upTo(population.beyondEquilibrium(hint));
  const isAtHint = isSharp({ attained: lagrangian(hint).value, bound });
  return isAtHint && population.surplus(hint).value.gte(0)
    ? bound
    : upTo(population.equilibrium(hint));
}

/** A concave function of a: the largest t, up to 2, for which t·u is sustainable at that aggregate. */
function sustainableShareAt(
  population: Population,
  cohorts: readonly Cohort[],
  aggregate: number,
): Tangent {
  const { values, slopes } = population.recruits(aggregate);
  let share: Tangent = { value: new Precise(2), slope: ZERO };
  const limit = (value: Precise, slope: Precise, used: Precise): void => {
    if (value.lt(share.value.times(used)))
      share = { value: value.div(used), slope: slope.div(used) };
  };
  // No cohort is overdrawn: t Σ_j u_ij / π_ij ≤ f_i(a).
  cohorts.forEach(({ recruitsUsed }, i) => limit(values[i], slopes[i], recruitsUsed));
  // What is left spawns at least a: t q(u) ≤ μ(a). Overstating q by a trace keeps it above 0.
  const lost = cohorts.reduce((sum, cohort) => sum.plus(cohort.spawningLost), ZERO);
  const surplus = population.surplus(aggregate);
  limit(surplus.value, surplus.slope, lost.plus("1e-400"));
  return share;
}

/** The largest t ≤ `most` for which the harvest t·u is proved sustainable, and the aggregate that proves it. */
export function sustainableShare(
  population: Population,
  cohorts: readonly Cohort[],
  hint: number,
  most: 1 | 2 = 1,
): { share: Precise; aggregate: number } {
  const { attained, at } = bracketMaximum(
    (a) => sustainableShareAt(population, cohorts, a),
    hint,
    population.beyondEquilibrium(hint),
    (maximum) => maximum.attained.gte(most - SHARPNESS) || isSharp(maximum),
  );
  return { share: attained.clampedTo(0, most), aggregate: at };
}

/** An upper bound on V(a) = min over v_0 of L(a, v_0), sharp unless it is already below `target`. */
export function boundAtAggregate(
  model: Model,
  population: Population,
  aggregate: number,
  target: number,
): Precise {
  const { values } = population.recruits(aggregate);
  const negated = (v0: number, direction: number): Tangent => {
    const cohorts = followCohorts(model, v0, undefined);
    const worths = cohorts.map((cohort) => cohort.worth);
    const spawned = cohorts.map((cohort) => cohort.spawnedAtBest);
    return {
      value: population.combine(v0, worths, aggregate).value.neg(),
      slope: dot(spawned, values).minus(aggregate).times(direction),
    };
  };
  const direction = negated(0, 1).slope.gt(0) ? 1 : -1;
  const { attained } = bracketMaximum(
    (size) => negated(direction * size, direction),
    1,
    LARGEST_PRICE,
    (maximum) => maximum.attained.neg().lt(target) || isSharp(maximum),
  );
  return attained.neg();
}
