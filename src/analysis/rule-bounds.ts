// Upper bounds on a rule's yield between two rates. docs/rules.md derives them.
//
// A recruit of group i earns e_i and spawns s_i. At a steady state a = Σ s_i f_i(a), so for any
// price p the yield is Σ (e_i + p s_i) f_i(a) − p a. A higher rate leaves a smaller stock, so a
// lies between the stocks at the two rates.
import { curvePoint, emptyRoof, fillRoof, linesBelow, type Roof } from "../model/curves/roof.js";
import { VANISHING_AGGREGATE } from "../model/limits.js";
import { weigh } from "../model/sums.js";
import type { Model } from "../model/types.js";
import type { RuleState } from "./rule-states.js";

/** The states at two rates. `outer` is a state beyond one of them, if any is known. */
export interface RateInterval {
  readonly low: RuleState;
  readonly high: RuleState;
  readonly outer?: RuleState;
}

/** A chord is extended by at most this many times its length, which magnifies its rounding. */
const LONGEST_EXTENSION = 1000;

export interface YieldBounds {
  /** Its excess is of the order of the interval's width. */
  readonly coarse: number;
  /** Where the yield is smooth, its excess is of the order of that width squared. */
  readonly fine: number;
}

/** Bounds the yield of every rate in the interval whose spawning stock is at least `floor`. */
export function boundYield({ curves }: Model, interval: RateInterval, floor: number): YieldBounds {
  const { low, high } = interval;
  const width = high.rate - low.rate;
  const least = Math.min(Math.max(high.aggregate, floor, VANISHING_AGGREGATE), low.aggregate);
  const left = curvePoint(curves, least);
  const right = curvePoint(curves, low.aggregate);
  const fromLeft = fillRoof(curves, left, right, 0, emptyRoof(curves));
  const fromRight = fillRoof(curves, left, right, 1, emptyRoof(curves));
  let under: Roof | undefined;

  /** The most that Σ (e_i + p s_i) f_i(a) − p a can be, with an allowance for its rounding. */
  const most = (earned: readonly number[], spawned: readonly number[], price: number): number => {
    const cost = price - 4 * Number.EPSILON * Math.abs(price);
    const along = (roof: Roof): number => {
      let atLeft = -cost * least;
      let atRight = -cost * low.aggregate;
      for (let i = 0; i < earned.length; i++) {
        const weight = earned[i] + price * spawned[i];
        const line = weight < 0 ? (under ??= linesBelow(curves, left, right)) : roof;
        atLeft += weight * line.left[i];
        atRight += weight * line.right[i];
      }
      return Math.max(atLeft, atRight);
    };
    return Math.min(along(fromLeft), along(fromRight));
  };

  const coarse = most(
    low.earned.map((own, i) => own + width * low.exposed[i]),
    low.spawned,
    0,
  );
  // At this price, the yield's formula is about level in a.
  const rises = right.values.map((recruits, i) => recruits - left.values[i]);
  const price = weigh(low.earned, rises) / (low.aggregate - least - weigh(low.spawned, rises)) || 0;
  // Each e_i lies below a line, and s_i below its chord, so the two rates are the worst cases.
  const earned = high.earned.map((own, i) => own + width * (low.exposed[i] - high.exposedBelow[i]));
  const spawned = price < 0 ? leastSpawned(interval) : [low.spawned, high.spawned];
  const fine = Math.max(most(low.earned, spawned[0], price), most(earned, spawned[1], price));
  // An infinite price gives NaN, which compares as false.
  return { coarse, fine: fine < coarse ? fine : coarse };
}

/** The ends of a line below each s_i. It is convex, so it is above a neighbouring chord. */
function leastSpawned({ low, high, outer }: RateInterval): (readonly number[])[] {
  const near = outer && outer.rate < low.rate ? low : high;
  if (!outer || high.rate - low.rate > LONGEST_EXTENSION * Math.abs(outer.rate - near.rate))
    return [high.spawned, high.spawned];
  return [low, high].map(({ rate }) => {
    const share = (rate - near.rate) / (outer.rate - near.rate);
    return near.spawned.map((own, i) => own + share * (outer.spawned[i] - own));
  });
}
