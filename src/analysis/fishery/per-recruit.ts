import type { FishedGroup } from "../../model/fishery.js";

export interface PerRecruit {
  readonly spawned: number;
  readonly earned: number;
  /** Its derivative in F. */
  readonly earnedSlope: number;
}

/** Below this total mortality, the share that dies comes from its series, where the formula would cancel. */
const SMALL_RATE = 1e-4;

/** (1 − e^(−Z)) / Z, the mean of the share that is alive through the year, and its derivative in Z. */
function meanAlive(z: number): [mean: number, slope: number] {
  if (z < SMALL_RATE)
    return [1 - z / 2 + (z * z) / 6 - (z * z * z) / 24, -1 / 2 + z / 3 - (z * z) / 8];
  const mean = -Math.expm1(-z) / z;
  return [mean, (Math.exp(-z) - mean) / z];
}

/** Follows one recruit under Z = M + F·s, with Baranov's catch N·F·s·(1 − e^(−Z)) / Z. */
export function perRecruit(
  { mortality, fecundity, value, selectivity, fBeforeSpawning, plusGroup }: FishedGroup,
  f: number,
): PerRecruit {
  let [alive, spawned, earned, earnedSlope] = [1, 0, 0, 0];
  /** −d log N / dF */
  let exposure = 0;
  for (let j = 0; j < mortality.length; j++) {
    const s = selectivity[j];
    const z = mortality[j] + f * s;
    if (plusGroup && j + 1 === mortality.length) {
      alive /= -Math.expm1(-z);
      exposure += s / Math.expm1(z);
    }
    const [mean, meanSlope] = meanAlive(z);
    spawned += alive * fecundity[j] * Math.exp(-fBeforeSpawning[j] * f * s);
    earned += alive * value[j] * f * s * mean;
    earnedSlope += alive * value[j] * s * (mean * (1 - f * exposure) + f * s * meanSlope);
    alive *= Math.exp(-z);
    exposure += s;
  }
  return { spawned, earned, earnedSlope };
}
