// The certificate's passes over an age chain, in doubles with a stated bound on their rounding.
import { isPlainChain } from "../model/harvest-limits.js";
import { UNDERFLOW } from "../model/limits.js";
import { stasisAt } from "../model/age-chain.js";
import type { Group, Harvested, Model } from "../model/types.js";
import { Doubles, DOUBLES, errorOf, ROUNDING_UNIT, UNDERFLOW_LOSS } from "./doubles.js";
import type { CohortSummary } from "./evaluation.js";
import { asList, NOTHING_HARVESTED, type Rows } from "./harvested.js";
import { twoTo } from "./interval.js";
import { IN_DOUBLES, type Life, type Lives, livesOf } from "./life.js";

/** Bounds on what each group's cohort shows, per recruit. */
export class CohortBounds {
  /** At least h_i(v_0). */
  readonly worth: number[];
  /** Around σ_in. */
  readonly lifetimeLow: number[];
  readonly lifetimeHigh: number[];
  /** At least Σ_j u_ij / π_ij. */
  readonly recruitsUsed: number[];
  /** Around Σ_j σ_i,j−1 u_ij / π_ij: what the harvested spawned before they were taken. */
  readonly spawnedLow: number[];
  readonly spawnedHigh: number[];
  /** As in `Cohort`. */
  readonly surelySpawned: number[];
  /** Around Σ_j c_ij u_ij. */
  readonly earnedLow: number[];
  readonly earnedHigh: number[];
  /** The largest relative error of a group. */
  error = ROUNDING_UNIT;

  constructor(groups: number) {
    this.worth = new Array<number>(groups);
    this.lifetimeLow = new Array<number>(groups);
    this.lifetimeHigh = new Array<number>(groups);
    this.recruitsUsed = new Array<number>(groups);
    this.spawnedLow = new Array<number>(groups);
    this.spawnedHigh = new Array<number>(groups);
    this.surelySpawned = new Array<number>(groups);
    this.earnedLow = new Array<number>(groups);
    this.earnedHigh = new Array<number>(groups);
  }

  /** The same bounds as intervals. Those on q(u) hold from above only. */
  summaries(): CohortSummary<Doubles>[] {
    return this.worth.map((worth, i) => {
      const lifetime = new Doubles(this.lifetimeLow[i], this.lifetimeHigh[i]);
      const recruitsUsed = DOUBLES.of(this.recruitsUsed[i]);
      const spawnedByHarvested = new Doubles(this.spawnedLow[i], this.spawnedHigh[i]);
      const spawningLost = recruitsUsed.times(lifetime).minus(spawnedByHarvested);
      return { lifetime, worth: DOUBLES.of(worth), recruitsUsed, spawningLost, spawnedByHarvested };
    });
  }
}

/** Below this, survivorship is near underflow, and the rest of the cohort is only bounded. */
const FEWEST_ALIVE = twoTo(-800);
/**
 * Roundings that do not grow with the ages: a plus group, a gain, and applying the bound itself.
 */
const FIXED_ROUNDINGS = 12;

/**
 * One pass in doubles over every age. The result is undefined if a harvest is too small, or comes
 * too late in life, for doubles to follow without underflow. It is written to `bounds`, if given.
 */
export function boundCohorts(
  model: Model,
  v0: number,
  harvest: Rows | Harvested = NOTHING_HARVESTED,
  lives?: Lives,
  bounds = new CohortBounds(model.groups.length),
): CohortBounds | undefined {
  const { groups } = model;
  const listed = asList(harvest);
  for (let i = 0, entry = 0; i < groups.length; i++) {
    entry = isPlainChain(groups[i])
      ? boundCohort(groups[i], v0, listed, entry, bounds, i)
      : boundLife((lives ??= livesOf(model))(i), v0, listed, entry, bounds, i);
    if (entry < 0) return undefined;
  }
  return bounds;
}

/** As `boundCohort`, for a group with a matrix or limits. */
function boundLife(
  life: Life,
  v0: number,
  harvest: Harvested,
  firstEntry: number,
  bounds: CohortBounds,
  i: number,
): number {
  let entry = firstEntry;
  let row: number[] | undefined;
  for (; ageOf(harvest, entry, i) >= 0; entry++) {
    row ??= new Array<number>(life.transitions.size).fill(0);
    row[harvest.age[entry]] = harvest.amount[entry];
  }
  const { worth, lifetime, recruitsUsed, spawnedByHarvested, surelySpawned, earned } = life.follow(
    IN_DOUBLES,
    v0,
    row,
  );
  bounds.worth[i] = worth.high;
  bounds.lifetimeLow[i] = lifetime.low;
  bounds.lifetimeHigh[i] = lifetime.high;
  bounds.recruitsUsed[i] = recruitsUsed.high;
  bounds.spawnedLow[i] = spawnedByHarvested.low;
  bounds.spawnedHigh[i] = spawnedByHarvested.high;
  bounds.surelySpawned[i] = surelySpawned;
  bounds.earnedLow[i] = Math.max(earned.low, 0);
  bounds.earnedHigh[i] = earned.high;
  const error = (lifetime.high - lifetime.low) / (lifetime.high + UNDERFLOW);
  if (error > bounds.error) bounds.error = error;
  return entry;
}

/**
 * Survivorship, spawning and earnings are products and sums of numbers of one sign. The term of age
 * j passes through j multiplications and n − j additions, and through two more operations for each
 * class with stasis. So one factor 1 ± error encloses them all, and the loop needs no intervals.
 * Returns the next group's first entry in the harvest, or −1.
 */
function boundCohort(
  group: Group,
  v0: number,
  harvest: Harvested,
  firstEntry: number,
  bounds: CohortBounds,
  i: number,
): number {
  const { survival, fecundity, value, stasis } = group;
  const last = value.length - 1;
  const error = errorOf((stasis ? 3 : 1) * value.length + FIXED_ROUNDINGS);
  // With v_0 > 0 a gain is a difference:
  // e(1 + error) − v_0 s(1 − error) ≤ (1 + error)(e − v_0 s(1 − 2 error)).
  const price = v0 > 0 ? -Math.max(0, v0 * (1 - 2 * error) - UNDERFLOW_LOSS) : -v0;
  let alive = 1;
  let spawned = 0;
  let worth = 0;
  let used = 0;
  let spawnedByHarvested = 0;
  let earned = 0;
  let entry = firstEntry;
  let harvestAge = ageOf(harvest, entry, i);
  let j = 0;
  for (; j <= last && alive >= FEWEST_ALIVE; j++) {
    // Four ages without a harvest are taken at once, since the loop costs as much as its
    // arithmetic.
    for (const stop = stasis ? 0 : harvestAge >= j ? harvestAge : last; j + 4 <= stop; j += 4) {
      const alive1 = alive * survival[j];
      const alive2 = alive1 * survival[j + 1];
      const alive3 = alive2 * survival[j + 2];
      const alive4 = alive3 * survival[j + 3];
      const spawn0 = alive * fecundity[j];
      const spawn1 = alive1 * fecundity[j + 1];
      const spawn2 = alive2 * fecundity[j + 2];
      const spawn3 = alive3 * fecundity[j + 3];
      if (!(alive1 >= FEWEST_ALIVE && alive2 >= FEWEST_ALIVE && alive3 >= FEWEST_ALIVE)) break;
      if (!(alive4 >= FEWEST_ALIVE && spawn0 >= 0 && spawn1 >= 0 && spawn2 >= 0 && spawn3 >= 0))
        break;
      const value0 = value[j];
      const value1 = value[j + 1];
      const value2 = value[j + 2];
      const value3 = value[j + 3];
      if (!(value0 >= 0 && value1 >= 0 && value2 >= 0 && value3 >= 0)) break;
      const gain0 = alive * value0 + price * spawned;
      const gain1 = alive1 * value1 + price * (spawned += spawn0);
      const gain2 = alive2 * value2 + price * (spawned += spawn1);
      const gain3 = alive3 * value3 + price * (spawned += spawn2);
      if (gain0 > worth) worth = gain0;
      if (gain1 > worth) worth = gain1;
      if (gain2 > worth) worth = gain2;
      if (gain3 > worth) worth = gain3;
      spawned += spawn3;
      alive = alive4;
    }
    // A program may have written to the model's arrays since they were parsed.
    if (!(value[j] >= 0 && fecundity[j] >= 0 && (j === last || survival[j] > 0))) return -1;
    const gain = alive * value[j] + price * spawned;
    if (gain > worth) worth = gain;
    if (j === harvestAge) {
      const taken = harvest.amount[entry++];
      harvestAge = ageOf(harvest, entry, i);
      if (taken > UNDERFLOW) {
        const recruits = taken / alive;
        if (recruits < FEWEST_ALIVE) return -1;
        used += recruits;
        spawnedByHarvested += recruits * spawned;
        earned += taken * value[j];
      }
    }
    if (j === last) {
      spawned += (alive / (1 - group.plusGroupSurvival)) * fecundity[j];
    } else {
      if (stasis) alive /= 1 - stasis[j];
      spawned += alive * fecundity[j];
      alive *= survival[j];
    }
  }
  while (ageOf(harvest, entry, i) >= 0) if (harvest.amount[entry++] > UNDERFLOW) return -1;

  const tail = j > last ? NO_TAIL : boundTail(group, j);
  if (Number.isNaN(tail.spawned)) return -1;
  const unseen = tail.spawned + UNDERFLOW_LOSS;
  bounds.worth[i] =
    (Math.max(worth, price * spawned) + tail.earned + Math.abs(v0) * unseen) * (1 + error) +
    UNDERFLOW_LOSS;
  bounds.lifetimeLow[i] = Math.max(0, spawned * (1 - error) - UNDERFLOW_LOSS);
  bounds.lifetimeHigh[i] = (spawned + unseen) * (1 + error);
  bounds.recruitsUsed[i] = used * (1 + error);
  bounds.spawnedHigh[i] = spawnedByHarvested * (1 + 2 * error) + UNDERFLOW_LOSS * (1 + used);
  bounds.surelySpawned[i] = bounds.spawnedHigh[i];
  bounds.spawnedLow[i] = Math.max(
    0,
    spawnedByHarvested * (1 - 2 * error) - UNDERFLOW_LOSS * (1 + used),
  );
  bounds.earnedLow[i] = Math.max(0, earned * (1 - error) - UNDERFLOW_LOSS);
  bounds.earnedHigh[i] = earned * (1 + error) + UNDERFLOW_LOSS;
  if (error > bounds.error) bounds.error = error;
  return entry;
}

/** The age of an entry of the harvest, or −1 if that is not the group's. */
function ageOf({ group, age }: Harvested, entry: number, i: number): number {
  return entry < group.length && group[entry] === i ? age[entry] : -1;
}

const NO_TAIL = { spawned: 0, earned: 0 };

/**
 * Upper bounds on what the ages from `first` on spawn in all, and on what any one of them earns. A
 * factor of 2 covers all rounding.
 */
function boundTail(group: Group, first: number): { spawned: number; earned: number } {
  let [alive, spawned, earned] = [FEWEST_ALIVE, 0, 0];
  for (let j = first; j < group.value.length; j++) {
    if (!(group.value[j] >= 0 && group.fecundity[j] >= 0 && (group.survival.at(j) ?? 1) > 0))
      return { spawned: NaN, earned: NaN };
    earned = Math.max(earned, alive * group.value[j]);
    alive /= 1 - stasisAt(group, j);
    spawned += alive * group.fecundity[j];
    if (j < group.survival.length) alive = Math.max(alive * group.survival[j], FEWEST_ALIVE);
  }
  return { spawned: 2 * spawned, earned: 2 * earned };
}

/** A count that a subtraction should leave at 0 may keep this share of what it was taken from. */
export const COUNT_ROUNDING = 64 * Number.EPSILON;

/** What a chain's stock spawns, or NaN unless all its equations hold to rounding. */
export function spawningIfBalanced(
  group: Group,
  recruits: number,
  harvest: ArrayLike<number>,
  stock: ArrayLike<number>,
): number {
  const { survival, fecundity, stasis } = group;
  const last = survival.length;
  let spawned = 0;
  let entering = recruits;
  for (let j = 0; j <= last; j++) {
    const left = stock[j];
    const taken = harvest[j];
    const staying = stasis ? stasis[j] : j === last ? group.plusGroupSurvival : 0;
    if (!(
      left >= 0 &&
      taken >= 0 &&
      Math.abs((1 - staying) * left + taken - entering) <= COUNT_ROUNDING * entering + UNDERFLOW
    ))
      return NaN;
    spawned += fecundity[j] * left;
    if (j < last) entering = survival[j] * left;
  }
  return spawned;
}
