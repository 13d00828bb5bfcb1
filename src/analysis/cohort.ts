import type { Group } from "../model/types.js";

/** β_ij, with what a plus group spawns in all its later years. */
export function fecundityAt({ fecundity, plusGroupSurvival }: Group, j: number): number {
  return j + 1 < fecundity.length ? fecundity[j] : fecundity[j] / (1 - plusGroupSurvival);
}

/** σ_i,j−1 of (6) for each age, and σ_in after them. */
export function spawnedBefore(group: Group): number[] {
  const spawned = [0];
  for (let j = 0, alive = 1; j < group.fecundity.length; alive *= group.survival[j++]) {
    spawned.push(spawned[j] + fecundityAt(group, j) * alive);
  }
  return spawned;
}

/** q_j of (11) for each age: what one individual of that age has yet to spawn. */
export function spawningAhead(group: Group): number[] {
  const ahead = Array.from(group.fecundity, (_, j) => fecundityAt(group, j));
  for (let j = ahead.length - 2; j >= 0; j--) ahead[j] += group.survival[j] * ahead[j + 1];
  return ahead;
}
