import { InputError } from "../model/errors.js";
import type { Recruitment } from "../model/types.js";
import { ONE, Precise, ZERO } from "./precise.js";

/** A concave function's value at a point, and the slope of a line that touches it there. */
export interface Tangent {
  readonly value: Precise;
  readonly slope: Precise;
}

export type PreciseCurve = (a: Precise) => Tangent;

/** Below this, 1 − exp(−z) and ln(1 + z) would lose over 8 digits, and five terms give 40. */
const SERIES_LIMIT = 1e-8;
/** exp(−z) beyond this is under 1e-65. */
const SATURATION = 150;

/** The curve from the numbers that its author gave, with nothing taken from the solvers' table. */
export function preciseCurve(curve: Recruitment, unfishedAggregate: Precise): PreciseCurve {
  if ("steepness" in curve) {
    const h = new Precise(curve.steepness);
    const top = h.times(4).times(curve.unfishedRecruits);
    // At h = 1 this is R, which is also taken as the value at 0: the supremum is then attained.
    if (h.eq(1)) return () => ({ value: new Precise(curve.unfishedRecruits), slope: ZERO });
    return ratio(top, ONE.minus(h).times(unfishedAggregate), h.times(5).minus(1));
  }
  switch (curve.type) {
    case "beverton-holt":
      return ratio(new Precise(curve.slope), ONE, new Precise(curve.slope).div(curve.capacity));
    case "hockey-stick":
      return (a) =>
        a.times(curve.slope).lt(curve.capacity)
          ? { value: a.times(curve.slope), slope: new Precise(curve.slope) }
          : { value: new Precise(curve.capacity), slope: ZERO };
    case "skellam":
      return (a) => {
        const z = a.times(curve.slope).div(curve.capacity);
        const empty = z.gt(SATURATION) ? ZERO : z.neg().exp();
        const filled = z.lt(SERIES_LIMIT) ? series(z, [1, 2, 6, 24, 120]) : ONE.minus(empty);
        return { value: filled.times(curve.capacity), slope: empty.times(curve.slope) };
      };
    case "power":
      return (a) => {
        const value = (curve.exponent === 0.5 ? a.sqrt() : a.pow(curve.exponent)).times(
          curve.scale,
        );
        return { value, slope: value.times(curve.exponent).div(a) };
      };
    case "logarithmic":
      return (a) => {
        const z = a.times(curve.slope).div(curve.scale);
        const log = z.lt(SERIES_LIMIT) ? series(z, [1, 2, 3, 4, 5]) : z.plus(1).ln();
        return { value: log.times(curve.scale), slope: new Precise(curve.slope).div(z.plus(1)) };
      };
    case "piecewise-linear":
      return (a) => polyline(curve.points, a);
    case "custom":
      throw new InputError(
        "A user's own function cannot be evaluated at 40 digits, so it cannot be certified. Use a built-in curve, such as piecewise-linear.",
      );
  }
}

/** top · a / (constant + rate · a) */
function ratio(top: Precise, constant: Precise, rate: Precise): PreciseCurve {
  return (a) => {
    const bottom = constant.plus(rate.times(a));
    const perSpawner = top.div(bottom);
    return { value: perSpawner.times(a), slope: perSpawner.times(constant).div(bottom) };
  };
}

/** z/d₁ − z²/d₂ + z³/d₃ − … */
function series(z: Precise, divisors: readonly number[]): Precise {
  return divisors.reduceRight((tail, divisor) => ONE.div(divisor).minus(tail).times(z), ZERO);
}

function polyline(points: readonly (readonly [number, number])[], a: Precise): Tangent {
  const next = points.findIndex(([x]) => a.lt(x));
  if (next < 0) return { value: new Precise(points[points.length - 1][1]), slope: ZERO };
  const [x0, y0] = next > 0 ? points[next - 1] : [0, 0];
  const [x1, y1] = points[next];
  const slope = new Precise(y1).minus(y0).div(new Precise(x1).minus(x0));
  return { value: a.minus(x0).times(slope).plus(y0), slope };
}
