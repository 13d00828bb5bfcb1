// The bounding step of the global solver: the price that gives the lowest upper bound on an
// interval of aggregates.
import type { Roof } from "../model/curves/roof.js";

/**
 * The hulls' edges by falling slope. `groups` says which line weights each, as it does the first
 * points.
 */
export interface PricedEdges {
  readonly groups: readonly number[];
  readonly slopes: readonly number[];
  readonly runs: readonly number[];
  readonly rises: readonly number[];
  readonly firstSpawned: readonly number[];
  readonly firstEarned: readonly number[];
}

/** What rounding may add to L, as a share of its terms. */
const NOISE = 4 * Number.EPSILON;
/** No price goes beyond this, so that L stays within the doubles. */
const LARGEST_PRICE = 1e200;
/**
 * A negative price is small enough for its rounding not to matter, until |v_0| a is this many times
 * the earnings.
 */
const GENTLE_PRICE = 100;

/**
 * The price that bounds V most tightly on an interval. That bound lies between `low` and `high`,
 * which allow for its rounding.
 */
export class PriceChoice {
  price = 0.5;
  high = Infinity;
  low = Infinity;
}

/**
 * With each curve replaced by a line above it, L(a, v_0) is linear in a, and so is greatest at an
 * end of the interval. At each end, L is convex in v_0 and bends at the slopes of the edges. One
 * walk along the edges therefore finds the price at which the greater of the two is least. The walk
 * stops early once the bound is at most `enough`. Where P(a) is infeasible, L falls without limit
 * as v_0 does.
 */
export function choosePrice(
  edges: PricedEdges,
  from: number,
  to: number,
  { left, right }: Roof,
  enough: number,
): PriceChoice {
  const { groups, slopes, runs, rises, firstSpawned, firstEarned } = edges;
  const best = new PriceChoice();
  // At each end, L = earned + v_0 · lacking, where `lacking` is what the policy so far spawns too
  // little.
  let earnedLeft = 0;
  let earnedRight = 0;
  let lackingLeft = from;
  let lackingRight = to;
  for (let i = 0; i < firstEarned.length; i++) {
    earnedLeft += firstEarned[i] * left[i];
    earnedRight += firstEarned[i] * right[i];
    if (firstSpawned[i] === 0) continue;
    lackingLeft -= firstSpawned[i] * left[i];
    lackingRight -= firstSpawned[i] * right[i];
  }
  // A quick start along the rising edges, for as long as both ends lack spawning.
  let edge = 0;
  for (; edge + 1 < slopes.length && slopes[edge + 1] > 0; edge++) {
    const group = groups[edge];
    if (!(lackingLeft > runs[edge] * left[group] && lackingRight > runs[edge] * right[group]))
      break;
    lackingLeft -= runs[edge] * left[group];
    lackingRight -= runs[edge] * right[group];
    earnedLeft += rises[edge] * left[group];
    earnedRight += rises[edge] * right[group];
  }
  let mostLeft = earnedLeft;
  let mostRight = earnedRight;
  const gentle = (-GENTLE_PRICE * Math.min(mostLeft, mostRight)) / to;

  for (; edge <= slopes.length; edge++) {
    const isLast = edge === slopes.length || slopes[edge] < -LARGEST_PRICE;
    const slope = isLast ? -LARGEST_PRICE : slopes[edge];
    const group = isLast ? 0 : groups[edge];
    const nextLeft = isLast ? 0 : lackingLeft - runs[edge] * left[group];
    const nextRight = isLast ? 0 : lackingRight - runs[edge] * right[group];
    // While both ends still lack spawning, the next price is better than any before it.
    if (!(nextLeft > 0 && nextRight > 0 && edge + 1 < slopes.length && slopes[edge + 1] > gentle)) {
      // Two prices before this edge's slope are tried too: the one at which L is the same at both
      // ends, and one at which both have fallen below 0. The slope itself may be so steep that
      // its rounding spoils the bound.
      const before = edge > 0 ? slopes[edge - 1] : Infinity;
      const level = (earnedRight - earnedLeft) / (lackingLeft - lackingRight) || 0;
      // Where limits force too much spawning, it is a high price that brings L below 0.
      const sunk =
        edge === 0 && lackingLeft < 0 && lackingRight < 0
          ? -2 * Math.min(earnedLeft / lackingLeft, earnedRight / lackingRight)
          : Math.min(
              -2 * Math.max(earnedLeft / lackingLeft || 0, earnedRight / lackingRight || 0),
              edge > 0 ? before : 0,
            );
      for (let trial = 0; trial < 3 && best.high > enough; trial++) {
        const price =
          trial === 0 ? Math.max(level, sunk) : trial === 1 ? Math.min(level, sunk) : slope;
        if (trial < 2 && !(price > slope && price <= Math.min(before, LARGEST_PRICE))) continue;
        const atLeft = earnedLeft + price * lackingLeft;
        const atRight = earnedRight + price * lackingRight;
        const noiseLeft = NOISE * (Math.abs(price) * (2 * from - lackingLeft) + mostLeft);
        const noiseRight = NOISE * (Math.abs(price) * (2 * to - lackingRight) + mostRight);
        const high = Math.max(atLeft + noiseLeft, atRight + noiseRight);
        const low = Math.max(atLeft - noiseLeft, atRight - noiseRight);
        if (low > best.high) return best;
        if (!(high < best.high)) continue;
        best.price = price;
        best.high = high;
        best.low = low;
      }
      if (
        isLast ||
        best.high <= enough ||
        (nextLeft <= 0 && nextRight <= 0 && best.high < Infinity)
      )
        break;
    }
    lackingLeft = nextLeft;
    lackingRight = nextRight;
    earnedLeft += rises[edge] * left[group];
    earnedRight += rises[edge] * right[group];
    if (earnedLeft > mostLeft) mostLeft = earnedLeft;
    if (earnedRight > mostRight) mostRight = earnedRight;
  }
  return best;
}
