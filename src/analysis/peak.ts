// Finds the peak of the surplus μ(a) = σ(a) − a, which is the spawning that a harvest can remove
// without shrinking the stock. The sets of section 2 of the paper are defined at that peak.
import { equilibrium } from "../algorithm/equilibrium.js";
import { flatTop, maximiseDual } from "../algorithm/maximise.js";
import { sum } from "../model/sums.js";
import type { ConcaveModel } from "../model/types.js";
import { spawnedBefore } from "./cohort.js";
import { unharvestedPolicy } from "./unharvested.js";

/**
 * A strict inequality of the paper must hold by this share of a*, so that rounding cannot break a
 * tie.
 */
export const STRICTNESS = 1e-10;

/** The maximum of the surplus (equation 12). */
export interface Peak {
  /** The range of aggregates on which μ is greatest. Its upper end serves as a*. */
  readonly range: readonly [low: number, high: number];
  readonly aggregate: number;
  readonly surplus: number;
  /** Each group's recruits at the peak, f_i(a*). */
  readonly recruits: readonly number[];
}

export function findPeak(model: ConcaveModel): Peak {
  const policy = unharvestedPolicy(model);
  const end = equilibrium(policy);
  // With nothing earned and v_0 = −1, the dual function d(v, a) equals μ(a).
  const range = flatTop(policy, -1, maximiseDual(policy, -1, 0, end), end, 1);
  const aggregate = range[1];
  const { spawning, recruits } = policy.evaluate(aggregate);
  return { range, aggregate, surplus: spawning - aggregate, recruits: recruits.values };
}

/**
 * The size of each set I*_k (equation 22). It holds the ages at which harvesting group k alone can
 * take the whole surplus μ* and leave some of the cohort. They are always the group's first ages,
 * and J*_k holds the rest.
 */
export function sufficientAges(model: ConcaveModel, peak: Peak): number[] {
  const spawned = model.groups.map(spawnedBefore);
  const shares = spawned.map((sums, i) => sums[sums.length - 1] * peak.recruits[i]);
  const total = sum(shares);
  return spawned.map((sums, k) => {
    // Equation 20: S̄_j−1(a*) < a*, where S̄_j−1 is the spawning left if all of age j is taken.
    const room = peak.aggregate * (1 - STRICTNESS) - (total - shares[k]);
    return sums.slice(0, -1).filter((part) => part * peak.recruits[k] < room).length;
  });
}

/** ā_D of equation 24: the largest aggregate that a potentially optimal harvest can leave. */
export function boundaryAggregate(
  model: ConcaveModel,
  peak: Peak,
  sufficient: readonly number[],
): number {
  const policy = unharvestedPolicy(model);
  let largest = peak.aggregate;
  model.groups.forEach((group, i) => {
    const ages = group.value.length;
    if (sufficient[i] === ages) return;
    // Equation 23 for j = n: only the last age of group i is taken.
    const lifetime = policy.spawned[i];
    policy.set(i, spawnedBefore(group)[ages - 1], 0);
    if (policy.evaluate(largest).spawning > largest) {
      largest = equilibrium(policy, largest, undefined, largest);
    }
    policy.set(i, lifetime, 0);
  });
  return largest;
}
