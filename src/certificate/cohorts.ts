import { UNDERFLOW } from "../model/limits.js";
import { stasisAt } from "../model/stasis.js";
import type { Group, Model } from "../model/types.js";
import { ONE, Precise, ZERO } from "./precise.js";

/** What following one group's cohort through its ages shows, per recruit where it says so. */
export interface Cohort {
  /** σ_in: spawned by a recruit that is never harvested. */
  readonly lifetime: Precise;
  /** h_i(v_0), and the σ_i,j−1 of an age that attains it. */
  readonly worth: Precise;
  readonly spawnedAtBest: Precise;
  /** Σ_j u_ij / π_ij: the recruits that the harvest uses up each year. */
  readonly recruitsUsed: Precise;
  /** Σ_j q_j u_ij of (11): the spawning that the harvest prevents. */
  readonly spawningLost: Precise;
  /** Σ_j c_ij u_ij */
  readonly yield: Precise;
}

/** Looks at every age of every group: no hull, no search and no shortcut. */
export function followCohorts(
  model: Model,
  v0: number,
  harvest: readonly ArrayLike<number>[] | undefined,
): Cohort[] {
  const price = new Precise(v0);
  return model.groups.map((group, i) => followCohort(group, price, harvest?.[i]));
}

function followCohort(group: Group, v0: Precise, harvest: ArrayLike<number> | undefined): Cohort {
  const ages = group.value.length;
  let alive = ONE;
  let spawned = ZERO;
  let worth = ZERO;
  let spawnedAtBest = ZERO;
  let recruitsUsed = ZERO;
  let spawnedByHarvested = ZERO;
  let earned = ZERO;

  for (let j = 0; j <= ages; j++) {
    const gain = (j < ages ? alive.times(group.value[j]) : ZERO).minus(spawned.times(v0));
    if (gain.gt(worth)) [worth, spawnedAtBest] = [gain, spawned];
    if (j === ages) break;

    if (harvest && harvest[j] > UNDERFLOW) {
      const taken = new Precise(harvest[j]);
      const recruits = taken.div(alive);
      recruitsUsed = recruitsUsed.plus(recruits);
      spawnedByHarvested = spawnedByHarvested.plus(recruits.times(spawned));
      earned = earned.plus(taken.times(group.value[j]));
    }
    // Who enters a class spends 1 / (1 − s) years in it.
    const staying = stasisAt(group, j);
    const years = staying > 0 ? alive.div(ONE.minus(staying)) : alive;
    spawned = spawned.plus(years.times(group.fecundity[j]));
    if (j + 1 < ages) alive = years.times(group.survival[j]);
  }
  const spawningLost = Precise.max(0, recruitsUsed.times(spawned).minus(spawnedByHarvested));
  return { lifetime: spawned, worth, spawnedAtBest, recruitsUsed, spawningLost, yield: earned };
}
