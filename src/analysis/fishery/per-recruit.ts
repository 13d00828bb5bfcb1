import type { FishedGroup } from "../../model/fishery.js";

/** What one recruit spawns and yields in its whole life, at one F. */
export interface PerRecruit {
  readonly spawned: number;
  readonly earned: number;
  /** The derivative of `earned` with respect to F. */
  readonly earnedSlope: number;
}

/**
 * Below this total mortality, `meanAlive` uses a Taylor series, because its formulas lose digits.
 */
const SMALL_RATE = 1e-4;

/** The mean share alive during a year, (1 − e^(−Z)) / Z, and its derivative with respect to Z. */
function meanAlive(z: number): [mean: number, slope: number] {
  if (z < SMALL_RATE)
    return [1 - z / 2 + (z * z) / 6 - (z * z * z) / 24, -1 / 2 + z / 3 - (z * z) / 8];
  const mean = -Math.expm1(-z) / z;
  return [mean, (Math.exp(-z) - mean) / z];
}

/**
 * Follows one recruit through its life. At an age with natural mortality M and selectivity s, the
 * total mortality is Z = M + F·s. If `numbers` is given, it receives the number that starts each age.
 */
export function perRecruit(
  { mortality, fecundity, value, selectivity, fBeforeSpawning, plusGroup }: FishedGroup,
  f: number,
  numbers?: number[],
): PerRecruit {
  let [alive, spawned, earned, earnedSlope] = [1, 0, 0, 0];
  /** The selectivity summed over the years lived so far, which is −d(ln N)/dF for N = `alive`. */
  let exposure = 0;
  for (let j = 0; j < mortality.length; j++) {
    const s = selectivity[j];
    const z = mortality[j] + f * s;
    if (plusGroup && j + 1 === mortality.length) {
      // A plus group holds N (1 + e^(−Z) + e^(−2Z) + …) = N / (1 − e^(−Z)).
      alive /= -Math.expm1(-z);
      exposure += s / Math.expm1(z);
    }
    numbers?.push(alive);
    const [mean, meanSlope] = meanAlive(z);
    spawned += alive * fecundity[j] * Math.exp(-fBeforeSpawning[j] * f * s);
    // Baranov's catch equation: C = N · F·s · (1 − e^(−Z)) / Z.
    earned += alive * value[j] * f * s * mean;
    earnedSlope += alive * value[j] * s * (mean * (1 - f * exposure) + f * s * meanSlope);
    alive *= Math.exp(-z);
    exposure += s;
  }
  return { spawned, earned, earnedSlope };
}
