import { LARGEST_NUMBER, VANISHING_AGGREGATE } from "../model/limits.js";
import { between } from "../model/replacement.js";
import type { Policy } from "./policy.js";

/** After this many Newton steps, every other step halves the bracket. */
const NEWTON_STEPS = 8;
const OVERSHOOT = 1 / 32;

/**
 * The largest root of (48), S(a) = a, known to lie in [low, high]; 0 if the policy cannot sustain
 * any stock. `isEnough` may end the search at an earlier aggregate, given S(a) − a there. The policy
 * is left evaluated at a positive result.
 */
export function equilibrium(
  policy: Policy,
  low = 0,
  high = 2 * LARGEST_NUMBER,
  guess = 1,
  isEnough?: (surplus: number) => boolean,
): number {
  let a = guess >= low && guess <= high ? guess : between(low || VANISHING_AGGREGATE, high);
  for (let step = 1; ; step++) {
    const { spawning, spawningSlope } = policy.evaluate(a);
    const surplus = spawning - a;
    if (Math.abs(surplus) <= Number.EPSILON * a || isEnough?.(surplus)) return a;
    if (surplus > 0) low = a;
    else high = a;
    if (!(high - low > 2 * Number.EPSILON * high)) return a;

    // Newton's method on a / S(a) = 1, which is a straight line for one Beverton-Holt curve.
    let next = a + surplus * (spawning / (spawning - a * spawningSlope));
    if (next === a) return a;
    // These steps tend to stay on one side of the root, so they go further if the other would do.
    if (step < NEWTON_STEPS / 2 && isEnough?.(-surplus)) next += OVERSHOOT * (next - a);
    if (low === 0 && !(next > VANISHING_AGGREGATE && next < high && step < NEWTON_STEPS)) {
      low = VANISHING_AGGREGATE;
      if (!(policy.evaluate(low).spawning > low)) return 0;
    }
    // Newton's method on S(a) = a, which lands on the root of a straight piece.
    if (!(next > low && next < high) || step > NEWTON_STEPS) {
      next = a + surplus / (1 - spawningSlope);
    }
    const mustHalve = step > NEWTON_STEPS && step % 2 === 0;
    a = next > low && next < high && !mustHalve ? next : between(low, high);
  }
}
