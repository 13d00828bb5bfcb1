import { describe, ModelError } from "./errors.js";
import { LARGEST_NUMBER, VANISHING_AGGREGATE } from "./limits.js";
import type { CustomRecruitment } from "./types.js";

/** A curve that is evaluated by calling it. */
export interface FunctionCurve {
  value(aggregate: number): number;
  slope(aggregate: number): number;
}

type Curve = (aggregate: number) => number;

/** A user's function is sampled at aggregates this far apart. Not a power of two: those round too well. */
const LADDER_RATIO = 1.37;
/** So many samples in a row must be concave before a function's small values are believed. */
const TRUSTED_RUN = 24;
/** Rounding allowed within that run, and in the samples above it, relative to f. */
const RUN_TOLERANCE = 1e-9;
const SHAPE_TOLERANCE = 1e-7;
/** A given derivative may miss the secants on either side by this much, relative to f(a)/a. */
const DERIVATIVE_TOLERANCE = 1e-5;

/** Difference steps relative to a: the first is about ∛ε, the last still spans 256 doubles. */
const FIRST_STEP = 2 ** -17;
const LAST_STEP = 2 ** -44;

/**
 * Checks condition (5) on a ladder of samples, and makes the function safe to call anywhere.
 * Formulas such as 1 − exp(−a) are all rounding near 0, so the curve runs straight from the origin
 * to the first aggregate at which the samples are regular.
 */
export function prepareCustom({ f, derivative }: CustomRecruitment, place: string): FunctionCurve {
  const origin = f(0);
  if (origin !== 0) {
    throw new ModelError(place, `f(0) = ${describe(origin)}, but condition (5) requires f(0) = 0.`);
  }
  const ladder: number[] = [];
  for (let a = VANISHING_AGGREGATE; a < 4 * LARGEST_NUMBER; a *= LADDER_RATIO) ladder.push(a);
  const values = ladder.map((a) => f(a));
  const first = firstTrusted(ladder, values, place);
  checkShape(ladder.slice(first), values.slice(first), derivative, place);

  const floor = ladder[first];
  const firstSlope = values[first] / floor;
  const slope = derivative ?? ((a: number): number => differenceSlope(f, a));
  return {
    value: (a) => (a < floor ? firstSlope * a : f(a)),
    slope: (a) => (a < floor ? firstSlope : slope(a)),
  };
}

function firstTrusted(ladder: number[], values: number[], place: string): number {
  let run = 0;
  for (let k = 1; k < ladder.length; k++) {
    const ratio = values[k] / ladder[k] / (values[k - 1] / ladder[k - 1]);
    const isRegular = values[k - 1] > 0 && ratio <= 1 + RUN_TOLERANCE;
    run = isRegular ? run + 1 : 0;
    // The run's top is used, since a function stuck on one rounded value also looks concave.
    if (run === TRUSTED_RUN) return k === TRUSTED_RUN ? 0 : checkStart(ladder, values, k, place);
  }
  throw new ModelError(
    place,
    `the function is not positive and concave, as condition (5) requires: f(1) is about ${describe(values[ladder.findIndex((a) => a >= 1)])}, and f(a)/a never settles into falling. Use a concave curve.`,
  );
}

/** An irregular start may be rounding, which leaves f nearly straight, but not an S-shape. */
function checkStart(ladder: number[], values: number[], top: number, place: string): number {
  const foot = top - TRUSTED_RUN;
  const bend = 1 - values[top] / ladder[top] / (values[foot] / ladder[foot]);
  if (bend < 0.1) return foot;
  throw new ModelError(
    place,
    `f(a)/a rises up to a = ${ladder[foot].toPrecision(3)}, so the function is not concave as condition (5) requires. Use a curve without depensation.`,
  );
}

function checkShape(
  ladder: number[],
  values: number[],
  slope: Curve | undefined,
  place: string,
): void {
  const refuse = (k: number, problem: string): never => {
    throw new ModelError(place, `near a = ${ladder[k].toPrecision(3)}, ${problem}`);
  };
  for (let k = 1; k + 1 < ladder.length; k++) {
    if (!Number.isFinite(values[k + 1])) {
      refuse(k + 1, `f gives ${describe(values[k + 1])}. It must be finite up to a = 1e100.`);
    }
    const left = (values[k] - values[k - 1]) / (ladder[k] - ladder[k - 1]);
    const right = (values[k + 1] - values[k]) / (ladder[k + 1] - ladder[k]);
    const scale = values[k] / ladder[k];
    if (right > left + SHAPE_TOLERANCE * scale || right < -SHAPE_TOLERANCE * scale) {
      refuse(
        k,
        `the slope goes from ${left.toPrecision(3)} to ${right.toPrecision(3)}. Condition (5) requires a concave curve that never falls, which rules out a Ricker curve.`,
      );
    }
    const given = slope?.(ladder[k]) ?? right;
    const slack = DERIVATIVE_TOLERANCE * scale;
    if (!(given <= left + slack && given >= right - slack)) {
      refuse(
        k,
        `the derivative gives ${describe(given)}, but f's slope is between ${right.toPrecision(3)} and ${left.toPrecision(3)}. Mend the derivative, or leave it out.`,
      );
    }
  }
}

/** A central difference whose step shrinks until no kink lies within it. */
function differenceSlope(f: Curve, a: number): number {
  const central = (step: number): number => {
    const [left, right] = [a * (1 - step), a * (1 + step)];
    return (f(right) - f(left)) / (right - left);
  };
  const rounding = (16 * Number.EPSILON * f(a)) / a;
  let wide = central(FIRST_STEP);
  for (let step = FIRST_STEP / 8; step >= LAST_STEP; step /= 8) {
    const narrow = central(step);
    if (Math.abs(wide - narrow) <= rounding / step) break;
    wide = narrow;
  }
  return Math.max(wide, 0);
}
