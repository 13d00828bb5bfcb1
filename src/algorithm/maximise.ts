import { kinksBetween } from "../model/curves.js";
import { VANISHING_AGGREGATE } from "../model/limits.js";
import { between } from "./equilibrium.js";
import type { Policy } from "./policy.js";

/** A slope of d within this share of |v_0| is rounding: d′ = v_0 − v_0 S′ + E′. */
const LEVEL_TOLERANCE = Number.EPSILON;
/** After this many secant steps, every other step halves the bracket. */
const SECANT_STEPS = 10;

/**
 * The paper's one-dimensional problem: where in [low, high] the concave d(v, ·) is greatest.
 * An end or a kink is returned exactly. Of a flat top, the right end is preferred.
 */
export function maximiseDual(policy: Policy, v0: number, low: number, high: number): number {
  if (high <= low || high <= VANISHING_AGGREGATE) return high;
  const slopeAt = (a: number): number => policy.evaluate(a).dualSlope(v0);
  if (slopeAt(high) >= 0) return high;
  low = Math.max(low, VANISHING_AGGREGATE);
  if (slopeAt(low) < 0) return low;

  // Find the smooth piece on which the slope changes sign.
  const kinks = kinksBetween(policy.curves, low, high);
  let endsAtKink = false;
  for (let left = 0, right = kinks.length; left < right; ) {
    const middle = (left + right) >> 1;
    if (slopeAt(kinks[middle]) >= 0) {
      low = kinks[middle];
      left = middle + 1;
    } else {
      high = kinks[middle];
      right = middle;
      endsAtKink = true;
    }
  }
  if (endsAtKink) {
    const justBefore = high * (1 - Number.EPSILON);
    if (slopeAt(justBefore) >= 0) return high;
    high = justBefore;
  }
  return signChange(slopeAt, low, high, LEVEL_TOLERANCE * Math.abs(v0));
}

/** Where a falling function, at least 0 at `low` and negative at `high`, changes sign. */
function signChange(slopeAt: (a: number) => number, low: number, high: number, level: number): number {
  let a = low;
  let slope = slopeAt(low);
  let previous = high;
  let previousSlope = slopeAt(high);
  for (let step = 1; high - low > Number.EPSILON * high; step++) {
    const secant = a - (slope * (a - previous)) / (slope - previousSlope);
    const mustHalve = high > 4 * low || (step > SECANT_STEPS && step % 2 === 0);
    previous = a;
    previousSlope = slope;
    a = secant > low && secant < high && !mustHalve ? secant : between(low, high);
    slope = slopeAt(a);
    if (Math.abs(slope) < level) return a;
    if (slope >= 0) low = a;
    else high = a;
  }
  return high;
}
