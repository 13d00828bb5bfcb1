import { UNDERFLOW } from "../model/limits.js";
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
    const yearly = alive.times(group.fecundity[j]);
    if (j + 1 < ages) alive = alive.times(group.survival[j]);
    spawned = spawned.plus(j + 1 < ages ? yearly : yearly.div(ONE.minus(group.plusGroupSurvival)));
  }
  const spawningLost = Precise.max(0, recruitsUsed.times(spawned).minus(spawnedByHarvested));
  return { lifetime: spawned, worth, spawnedAtBest, recruitsUsed, spawningLost, yield: earned };
}
