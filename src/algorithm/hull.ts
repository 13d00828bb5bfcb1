// The hull of what a recruit can spawn and earn, which is all that the solvers know of a group.

/**
 * The sets K(V_i) of equations 56 to 59 of the paper. Each plan of harvest is a point: what one
 * recruit spawns under it, and what it earns. In an age chain, a recruit that is harvested at age j
 * has spawned σ_i,j−1 and earns c_ij π_ij. Only the upper hull of the points can be optimal:
 *
 *     earned          peak
 *        │           ●───●            each edge is a dual vertex, with v_0 = its slope
 *        │       ●     ○     ●
 *        │   ●           ○       ╲
 *        ●                 ○       ╲
 *        └───────────────────────────●── spawned
 *                               never harvested
 *
 * Group i holds the points from `first[i]` up to `first[i + 1]`.
 */
export interface Hulls {
  readonly first: number[];
  /** (spawned, earned) for each point. */
  readonly points: number[];
  /**
   * Each point's plan, as the group's life cycle numbers them. In an age chain it is the age of
   * harvest, counted from 0. The number of classes always stands for "never harvested".
   */
  readonly plans: number[];
  /** The slope of the edge from each point to the next. A hull's last point has −∞. */
  readonly slopes: number[];
}

/**
 * The optimal price v_0 is never positive, so a search for it needs a hull only from its peak on.
 */
export type HullPart = "whole" | "from-peak";

/** No list is allocated longer than this. A longer one grows entry by entry. */
const MOST_ROOM = 2 ** 23;

/**
 * Lists with room for the expected number of points. They are plain arrays, because allocating a
 * typed array takes as long as a small solve.
 */
export function emptyHulls(groups: number, expectedPoints: number): Hulls {
  const room = Math.min(expectedPoints, MOST_ROOM);
  const hulls = {
    first: new Array<number>(groups + 1),
    points: new Array<number>(2 * room),
    plans: new Array<number>(room),
    slopes: new Array<number>(room),
  };
  hulls.first[0] = 0;
  // A fraction makes V8 store these lists as doubles from the start.
  hulls.points[0] = hulls.slopes[0] = 0.5;
  return hulls;
}

/** Lengthens the lists in one step, which is faster than letting them grow by themselves. */
export function makeRoom({ points, plans, slopes }: Hulls, room: number): void {
  if (room > MOST_ROOM) return;
  points.length = 2 * room;
  plans.length = slopes.length = room;
}

/**
 * Andrew's monotone chain, in place. The points from `base` up to `end` come by rising spawning,
 * and those on their upper hull are kept. Returns the new end.
 */
export function keepHull({ points, plans, slopes }: Hulls, base: number, end: number): number {
  let top = base;
  for (let next = base + 1; next < end; next++) {
    const spawned = points[2 * next];
    const earned = points[2 * next + 1];
    // Of points that spawn the same, the highest is kept. Ties go to the later plan (equation 58).
    if (spawned === points[2 * top]) {
      if (earned < points[2 * top + 1]) continue;
      top--;
    }
    // Comparing the computed slopes makes them fall strictly along a hull, whatever the rounding.
    for (; top >= base; top--) {
      const slope = (earned - points[2 * top + 1]) / (spawned - points[2 * top]);
      slopes[top] = slope;
      if (top === base || slope < slopes[top - 1]) break;
    }
    top++;
    points[2 * top] = spawned;
    points[2 * top + 1] = earned;
    plans[top] = plans[next];
  }
  slopes[top] = -Infinity;
  return top + 1;
}

/** Equations 51 and 52: v_i = h_i(v_0) = max_j (c_ij π_ij − σ_i,j−1 v_0). */
export function dualCoordinates({ first, points }: Hulls, v0: number): number[] {
  return first.slice(0, -1).map((base, i) => {
    let best = -Infinity;
    for (let point = base; point < first[i + 1]; point++) {
      best = Math.max(best, points[2 * point + 1] - points[2 * point] * v0);
    }
    return best;
  });
}

/**
 * Four times the greatest of four non-negative numbers, up to rounding. It uses 2 max(x, y) = x + y
 * + |x − y|, which has no branch to mispredict.
 */
export function peakOf(w: number, x: number, y: number, z: number): number {
  const first = w + x + Math.abs(w - x);
  const second = y + z + Math.abs(y - z);
  return first + second + Math.abs(first - second);
}
