import { InputError } from "../model/errors.js";
import type { Group, Recruitment } from "../model/types.js";
import { exp, expm1, log, log1p } from "./elementary.js";
import type { Arithmetic, Interval, Tangent } from "./interval.js";

/**
 * Encloses a curve and its slope at a ≥ 0, from the numbers that its author gave, with nothing taken from the
 * solvers' table. `unfished` is the a_0 that a steepness refers to.
 */
export function tangentOf<T extends Interval<T>>(
  curve: Recruitment,
  at: number,
  unfished: T,
  arithmetic: Arithmetic<T>,
): Tangent<T> {
  const { of } = arithmetic;
  const a = of(at);
  if ("steepness" in curve) {
    const h = of(curve.steepness);
    // At h = 1 this is R, which is also taken as the value at 0: the supremum is then attained.
    if (curve.steepness === 1) return { value: of(curve.unfishedRecruits), slope: of(0) };
    return ratio(
      a,
      h.times(4).times(curve.unfishedRecruits),
      of(1).minus(h).times(unfished),
      h.times(5).minus(1),
    );
  }
  switch (curve.type) {
    case "beverton-holt":
      return ratio(a, of(curve.slope), of(1), of(curve.slope).over(curve.capacity));
    case "hockey-stick": {
      // Either line lies above the curve, so it does no harm if rounding takes the wrong one near the kink.
      const line = a.times(curve.slope);
      const least = line.negated().max(-curve.capacity).negated();
      return line.high <= curve.capacity
        ? { value: line, slope: of(curve.slope) }
        : { value: least.hull(curve.capacity), slope: of(0) };
    }
    case "skellam": {
      const exponent = a.times(curve.slope).over(curve.capacity).negated();
      const change = expm1(exponent, arithmetic);
      const empty = exponent.low > -1 ? change.plus(1) : exp(exponent, arithmetic);
      return { value: change.times(-curve.capacity), slope: empty.times(curve.slope) };
    }
    case "power": {
      // There is no tangent at 0, and no bound asks for one.
      if (curve.exponent === 1 || at === 0)
        return { value: a.times(curve.scale), slope: of(curve.scale) };
      const value = exp(log(a, arithmetic).times(curve.exponent), arithmetic).times(curve.scale);
      return { value, slope: value.times(curve.exponent).over(a) };
    }
    case "logarithmic": {
      const z = a.times(curve.slope).over(curve.scale);
      return {
        value: log1p(z, arithmetic).times(curve.scale),
        slope: of(curve.slope).over(z.plus(1)),
      };
    }
    case "piecewise-linear":
      return polyline(curve.points, at, arithmetic);
    case "custom":
      throw new InputError(
        "A user's own function has no error bound, so it cannot be certified. Use a built-in curve, such as piecewise-linear.",
      );
  }
}

/** top · a / (constant + rate · a) */
function ratio<T extends Interval<T>>(a: T, top: T, constant: T, rate: T): Tangent<T> {
  const bottom = constant.plus(rate.times(a));
  const perSpawner = top.over(bottom);
  return { value: perSpawner.times(a), slope: perSpawner.times(constant).over(bottom) };
}

/** Points that were meant to be in line may miss it as doubles, so the piece is lifted above them all. */
function polyline<T extends Interval<T>>(
  points: readonly (readonly [number, number])[],
  at: number,
  { of }: Arithmetic<T>,
): Tangent<T> {
  const next = points.findIndex(([x]) => at < x);
  if (next < 0) return { value: of(points[points.length - 1][1]), slope: of(0) };
  const [x0, y0] = next > 0 ? points[next - 1] : [0, 0];
  const [x1, y1] = points[next];
  const slope = of(y1).minus(y0).over(of(x1).minus(x0));
  const heightAt = (x: number): T => of(x).minus(x0).times(slope).plus(y0);
  const others = [[0, 0], ...points].filter(([x]) => x !== x0 && x !== x1);
  const lift = others.reduce((most, [x, y]) => most.max(of(y).minus(heightAt(x))), of(0));
  return { value: heightAt(at).plus(lift.hull(0)), slope };
}

/** The R of a curve that is given by steepness, and otherwise 0. */
export function unfishedRecruitsOf({ recruitment }: Group): number {
  return "steepness" in recruitment ? recruitment.unfishedRecruits : 0;
}
