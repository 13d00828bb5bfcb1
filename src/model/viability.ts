import {
  type CurveTable,
  emptyRecruits,
  evaluateCurves,
  finalSlope,
  recruitsAt,
} from "./curves/packed.js";
import { curvePoint, ratioBeyond } from "./curves/roof.js";
import { ModelError } from "./errors.js";
import { LARGEST_NUMBER } from "./limits.js";
import { bestReplacement } from "./replacement.js";
import { weigh } from "./sums.js";
import type { Cells, Matrix, Recruitment } from "./types.js";

/** A user's function must be concave up to this multiple of the unharvested aggregate. */
const CONCAVE_BEYOND_EQUILIBRIUM = 4;

/** σ_in of (6): what one recruit of each group spawns in an unharvested life. */
export function lifetimeSpawning(cells: Cells): number[] {
  const { start, survival, fecundity, matrices } = cells;
  const lifetimes = new Array<number>(start.length - 1);
  for (let i = 0; i < lifetimes.length; i++) {
    const matrix = i < matrices.length ? matrices[i] : undefined;
    if (matrix) {
      lifetimes[i] = matrixLifetime(cells, i, matrix);
      continue;
    }
    const last = start[i + 1] - 1;
    let alive = 1;
    let spawned = 0;
    for (let cell = start[i]; cell < last; cell++) {
      spawned += alive * fecundity[cell];
      alive *= survival[cell];
    }
    lifetimes[i] = spawned + alive * (fecundity[last] / (1 - survival[last]));
  }
  return lifetimes;
}

/** Refuses an age chain in which a cohort's survivors, spawning or earnings pass the limit. */
export function checkCohorts({ start, survival, fecundity, value, matrices }: Cells): void {
  for (let i = 0; i + 1 < start.length; i++) {
    if (i < matrices.length && matrices[i]) continue;
    const last = start[i + 1] - 1;
    let alive = 1;
    let spawned = 0;
    for (let cell = start[i]; cell <= last; cell++) {
      spawned += alive * (cell < last ? fecundity[cell] : fecundity[cell] / (1 - survival[cell]));
      if (!(alive + spawned + alive * value[cell] <= LARGEST_NUMBER)) {
        throw new ModelError(
          `groups[${i}].survival`,
          `by entry ${cell - start[i]} of the ages, the product of the survivals, times fecundity or value, overflows the limit of 1e100. Check that survival is a yearly share, or choose larger units.`,
        );
      }
      alive *= survival[cell];
    }
  }
}

function matrixLifetime({ start, fecundity, value }: Cells, i: number, matrix: Matrix): number {
  const { unharvested } = matrix;
  let [spawned, earned] = [0, 0];
  for (let j = 0; j < unharvested.length; j++) {
    spawned += unharvested[j] * fecundity[start[i] + j];
    earned = Math.max(earned, unharvested[j] * value[start[i] + j]);
  }
  if (spawned + earned <= LARGEST_NUMBER) return spawned;
  throw new ModelError(
    `groups[${i}].transitions`,
    "what one recruit spawns or could earn overflows the limit of 1e100. Choose larger units for fecundity and value.",
  );
}

/** a_0 = Σ σ_in R_i, which defines the curves that are given by steepness; 0 if none is. */
export function unfishedAggregate(
  curves: readonly Recruitment[],
  lifetimes: readonly number[],
): number {
  if (!curves.some((curve) => "steepness" in curve)) return 0;
  const spawnedBy = (i: number): number => {
    const curve = curves[i];
    if ("steepness" in curve) return lifetimes[i] * curve.unfishedRecruits;
    throw new ModelError(
      `groups[${i}].recruitment`,
      "another group is given by steepness, which is defined from the whole population. Use steepness for all groups or for none.",
    );
  };
  let total = 0;
  for (let i = 0; i < curves.length; i++) total += spawnedBy(i);
  // The curves' slopes are divided by a_0, so it must be in range before they are computed.
  if (total >= 1 / LARGEST_NUMBER && total <= LARGEST_NUMBER) return total;
  if (lifetimes.every((lifetime) => lifetime === 0)) refuseDyingOut(0);
  const largest = lifetimes.reduce(
    (best, _, i) => (spawnedBy(i) > spawnedBy(best) || lifetimes[best] === 0 ? i : best),
    0,
  );
  throw new ModelError(
    `groups[${largest}].fecundity`,
    `the unharvested spawning stock overflows the limits of 1e-100 to 1e100: fecundity and unfishedRecruits make it ${Number(total.toPrecision(3))}. Change the units of fecundity or of recruits.`,
  );
}

/** The two sides of condition (7): σ′(∞) < 1 < σ′(0). */
export function replacementRates(
  lifetimes: readonly number[],
  curves: CurveTable,
): { atZero: number; atInfinity: number } {
  const finalSlopes = lifetimes.map((_, i) => finalSlope(curves, i, LARGEST_NUMBER));
  return {
    atZero: weigh(lifetimes, recruitsAt(curves, 0).slopes),
    atInfinity: weigh(lifetimes, finalSlopes),
  };
}

/** Three digits, or as many as it takes to tell the rate from 1. */
function formatRate(rate: number): string {
  const short = Number(rate.toPrecision(3));
  return String(short === 1 ? rate : short);
}

function refuseDyingOut(rate: number): never {
  throw new ModelError(
    "model",
    `the population dies out even unharvested: when sparse it replaces itself σ′(0) = ${formatRate(rate)} times, and the paper's condition (7) needs more than 1. Check that fecundity and the recruitment slope use the same units, or raise them or survival.`,
    { kind: "dies-out", replacement: rate },
  );
}

/**
 * Where a curve is not concave, (7) gives way to this: the population replaces itself at some size.
 */
function requireSomeReplacement(lifetimes: readonly number[], curves: CurveTable): void {
  const { aggregate, rate } = bestReplacement(curves, lifetimes);
  if (rate > 1) return;
  const where =
    rate > 0 && aggregate > 1 / LARGEST_NUMBER && rate > replacementRates(lifetimes, curves).atZero
      ? `, at a spawning stock of ${Number(aggregate.toPrecision(3))}`
      : "";
  throw new ModelError(
    "model",
    `the population dies out at every size, even unharvested: at best it replaces itself ${formatRate(rate)} times${where}, and that must be above 1. Check that fecundity and the curve use the same units, or raise them or survival.`,
    { kind: "dies-out", replacement: rate },
  );
}

/** Refuses a model that breaks (7), or whose equilibrium a double cannot work with. */
export function checkViability(lifetimes: readonly number[], curves: CurveTable): void {
  const { atZero, atInfinity } = replacementRates(lifetimes, curves);
  if (!(atZero > 1) && curves.isConcave) refuseDyingOut(atZero);
  const recruits = emptyRecruits(curves);
  const grows = (a: number): boolean =>
    curves.isConcave
      ? weigh(lifetimes, evaluateCurves(curves, a, recruits).values) > a
      : ratioBeyond(curves, lifetimes, curvePoint(curves, a)) > 1;
  if (!(atZero > 1)) requireSomeReplacement(lifetimes, curves);
  for (const { breakdown } of curves.functions) {
    if (breakdown && grows(breakdown.aggregate / CONCAVE_BEYOND_EQUILIBRIUM)) throw breakdown.error;
  }
  if (!(atInfinity < 1)) {
    throw new ModelError(
      "model",
      `the population grows without bound, so no harvest is best: however large, it replaces itself σ′(∞) = ${formatRate(atInfinity)} times, and the paper's condition (7) needs less than 1. Lower the scale of the linear curves, or use curves that level off.`,
      { kind: "unbounded", replacement: atInfinity },
    );
  }
  if (grows(LARGEST_NUMBER) || !grows(1 / LARGEST_NUMBER)) {
    throw new ModelError(
      "model",
      "the unharvested spawning stock overflows the limits of 1e-100 to 1e100. Change the units of fecundity and recruits, or lower an exponent that is close to 1.",
    );
  }
}
