import type { Answer } from "../model/types.js";
import type { Hulls } from "./hull.js";
import type { Policy } from "./policy.js";

/** A share of the aggregate that is only rounding. No age is split in two for less than this. */
const SPLIT_TOLERANCE = 4 * Number.EPSILON;

/** One group is harvested at two hull points, as in (31)–(32). `taken` and `kept` add up to 1. */
export interface PointSplit {
  readonly group: number;
  readonly point: number;
  readonly taken: number;
  readonly kept: number;
}

/** What a solver finds, before it is written as an answer, which uses it up. */
export interface Optimum {
  readonly hulls: Hulls;
  /** The hull point at which each group is taken whole, after the split if it has one. */
  readonly chosen: number[];
  readonly split: PointSplit | undefined;
  readonly aggregate: number;
  readonly recruits: readonly number[];
  readonly dual: Answer["dual"];
}

/**
 * Moves groups from their points in `from` to those in `to`, in order, until they spawn the
 * aggregate at which the policy `from` is evaluated. `from` is updated.
 */
function reachAggregate(
  hulls: Hulls,
  policy: Policy,
  from: number[],
  to: readonly number[],
): PointSplit | undefined {
  const rounding = SPLIT_TOLERANCE * policy.aggregate;
  let missing = policy.aggregate - policy.spawning;
  let lost = 0;
  for (let i = 0; i < from.length && missing + lost > rounding; i++) {
    if (from[i] === to[i]) continue;
    const gain = (hulls.points[2 * to[i]] - policy.spawned[i]) * policy.recruits.values[i];
    const point = from[i];
    const wanted = missing + lost;
    from[i] = to[i];
    if (gain > wanted + rounding) {
      return { group: i, point, taken: (gain - wanted) / gain, kept: wanted / gain };
    }
    const rest = missing - gain;
    lost += missing - rest - gain;
    missing = rest;
  }
  return undefined;
}

/**
 * The optimum (60) at a saddle point (aggregate, v0) that lies between the policies `from` and `to`.
 * The policy is set to `from`, and the v_i are its own, unless `coordinates` gives them. `from` is used up.
 */
export function optimumAt(
  hulls: Hulls,
  policy: Policy,
  from: number[],
  to: readonly number[],
  aggregate: number,
  v0: number,
  coordinates?: number[],
): Optimum {
  policy.evaluate(aggregate);
  const split = reachAggregate(hulls, policy, from, to);
  // (52): v_i = c_ij π_ij − σ_i,j−1 v_0. The policy is done with, so they take the place of its earnings.
  const { earned, spawned } = policy;
  for (let i = 0; !coordinates && i < from.length; i++) earned[i] -= spawned[i] * v0;
  const dual = { v0: v0 + 0, v: coordinates ?? earned };
  return { hulls, chosen: from, split, aggregate, recruits: policy.recruits.values, dual };
}
