// Finds the aggregates at which a population replaces itself, σ(a) ≥ a, for curves of any shape.
// σ(a) = Σ lifetimes_i f_i(a) is what the recruits from an aggregate a spawn in their lives, and
// σ(a) / a is the rate of replacement.
import type { CurveTable } from "./curves/packed.js";
import { type CurvePoint, curvePoint, emptyRoof, fillRoof, ratioBeyond } from "./curves/roof.js";
import { ModelError } from "./errors.js";
import { LARGEST_NUMBER } from "./limits.js";

/** If the population dies out, its best rate of replacement is found to this relative accuracy. */
const RATE_ACCURACY = 1e-4;
/**
 * The search for the best rate gives up after base + shared / groups + perKnot · knots intervals.
 * Most searches take a few hundred.
 */
const INTERVALS = { base: 5000, shared: 500_000, perKnot: 100 };
/** The values of `fillRoof`'s `lean` that are tried. Each gives a valid upper bound. */
const LEANS = [0, 0.5, 1];

/** The rate of replacement, σ(a) / a. */
export function replacementAt(
  lifetimes: readonly number[],
  { aggregate, values }: Omit<CurvePoint, "slopes">,
): number {
  return lifetimes.reduce((sum, spawned, i) => sum + spawned * values[i], 0) / aggregate;
}

/**
 * Searches the aggregates from 1e-100 to 1e100 by branch and bound. It bisects every interval on
 * which the rate of replacement could exceed `wanted()`, and yields one end of each interval that
 * it visits. The search is depth-first from the side `from`, or breadth-first if that is not given.
 */
function* explore(
  curves: CurveTable,
  lifetimes: readonly number[],
  wanted: () => number,
  from?: "below" | "above",
): Generator<{ aggregate: number; rate: number }> {
  const roof = emptyRoof(curves);
  const bound = (left: CurvePoint, right: CurvePoint, lean: number): number => {
    fillRoof(curves, left, right, lean, roof);
    // σ lies below a line, and a line divided by a is greatest at one end of the interval.
    return Math.max(
      replacementAt(lifetimes, { aggregate: left.aggregate, values: roof.left }),
      replacementAt(lifetimes, { aggregate: right.aggregate, values: roof.right }),
    );
  };
  const [least, most] = [1 / LARGEST_NUMBER, LARGEST_NUMBER].map((a) => curvePoint(curves, a));
  const stack = [[least, most]];
  for (let interval; (interval = from ? stack.pop() : stack.shift());) {
    const [left, right] = interval;
    const outer = from === "below" ? left : right;
    yield { aggregate: outer.aggregate, rate: replacementAt(lifetimes, outer) };
    const [low, high] = [left.aggregate, right.aggregate];
    if (high - low <= 2 * Number.EPSILON * high || ratioBeyond(curves, lifetimes, left) <= wanted())
      continue;
    if (LEANS.some((lean) => bound(left, right, lean) <= wanted())) continue;
    const middle = curvePoint(curves, between(low, high));
    const halves = [
      [left, middle],
      [middle, right],
    ];
    stack.push(...(from === "below" ? halves.reverse() : halves));
  }
}

/** The midpoint of two positive numbers, or their geometric mean if they are far apart. */
export function between(low: number, high: number): number {
  return high > 4 * low ? Math.sqrt(low) * Math.sqrt(high) : low + (high - low) / 2;
}

/**
 * An aggregate whose rate of replacement is above 1, or else the one whose rate is greatest.
 * @throws ModelError if the search cannot settle whether any rate is above 1.
 */
export function bestReplacement(
  curves: CurveTable,
  lifetimes: readonly number[],
): { aggregate: number; rate: number } {
  let best = { aggregate: 0, rate: 0 };
  const wanted = (): number => Math.min(best.rate * (1 + RATE_ACCURACY), 1 + 8 * Number.EPSILON);
  const { base, shared, perKnot } = INTERVALS;
  let intervalsLeft = base + shared / lifetimes.length + (perKnot * curves.knots.length) / 3;
  for (const point of explore(curves, lifetimes, wanted)) {
    if (point.rate > best.rate) best = point;
    if (best.rate > 1) break;
    if (--intervalsLeft < 0) {
      throw new ModelError(
        "model",
        `no spawning stock was found at which the population grows, even unharvested: the best that a long search found replaces itself only ${best.rate} times, and growth needs more than 1. Check that fecundity and the curve use the same units, or raise them or survival.`,
        { kind: "dies-out", replacement: best.rate },
      );
    }
  }
  return best;
}

/**
 * The least aggregate that replaces itself (from "below") or the greatest (from "above"). The least
 * is 0 if arbitrarily small stocks replace themselves.
 */
export function outermostEquilibrium(
  curves: CurveTable,
  lifetimes: readonly number[],
  from: "below" | "above",
): number {
  return firstReplacing(curves, lifetimes, from) ?? bestReplacement(curves, lifetimes).aggregate;
}

/** As `outermostEquilibrium`, for a population that may die out. It is then undefined. */
export function firstReplacing(
  curves: CurveTable,
  lifetimes: readonly number[],
  from: "below" | "above",
): number | undefined {
  for (const { aggregate, rate } of explore(curves, lifetimes, () => 1, from))
    if (rate >= 1) return aggregate > 1 / LARGEST_NUMBER ? aggregate : 0;
  return undefined;
}
