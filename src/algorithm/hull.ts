import type { Cells, Row } from "../model/types.js";
import { allocatePoints } from "./storage.js";

/**
 * The sets K(V_i) of (56)–(59). A recruit harvested at some age has spawned σ_i,j−1 and earns
 * c_ij π_ij; one never harvested spawns σ_in and earns nothing. Only the upper hull can be optimal:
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
  readonly first: readonly number[];
  /** (spawned, earned) for each point. */
  readonly points: Row;
  /** The age of harvest, counted from 0. The number of ages stands for "never". */
  readonly ages: ArrayLike<number>;
}

/** The slope of the edge from a point to the next: the v_0 of (43). */
export function edgeSlope(points: Row, point: number): number {
  const k = 2 * point;
  return (points[k + 3] - points[k + 1]) / (points[k + 2] - points[k]);
}

/** (51)–(52): v_i = h_i(v_0) = max_j (c_ij π_ij − σ_i,j−1 v_0). */
export function dualCoordinates({ first, points }: Hulls, v0: number): number[] {
  return first.slice(0, -1).map((base, i) => {
    let best = 0;
    for (let point = base; point < first[i + 1]; point++) {
      best = Math.max(best, points[2 * point + 1] - points[2 * point] * v0);
    }
    return best;
  });
}

/**
 * Builds every hull by a monotone chain, in the pass that works out survivorship. The optimal v_0 is
 * never positive, so a search for it needs only the part `"from-peak"`.
 */
export function buildHulls(cells: Cells, part: "whole" | "from-peak"): Hulls {
  const { points, ages } = allocatePoints(cells);
  const first = new Array<number>(cells.start.length);
  first[0] = 0;
  for (let i = 0; i + 1 < first.length; i++) {
    first[i + 1] = buildHull(cells, i, part === "from-peak", points, ages, first[i]) + 1;
  }
  return { first, points, ages };
}

/** Writes one group's hull from the index `base` on, and returns the index of its last point. */
function buildHull(
  { start, survival, fecundity, value }: Cells,
  group: number,
  fromPeak: boolean,
  points: Row,
  ages: number[] | Int32Array,
  base: number,
): number {
  const begin = start[group];
  const end = start[group + 1];
  let top = base;
  let topSpawned = 0;
  let topEarned = 0;
  // The slope of the edge into the top point. Slopes are compared as computed, so that they fall
  // strictly along a hull whatever the rounding.
  let topSlope = Infinity;
  let baseEarned = -1;
  let alive = 1; // π_ij
  let spawned = 0; // σ_i,j−1

  for (let cell = begin; cell <= end; cell++) {
    const earned = cell < end ? value[cell] * alive : 0;
    // Of equal points the latest is kept, as in (56) and (58).
    if (spawned > topSpawned || earned >= topEarned) {
      if (earned >= baseEarned && (fromPeak || spawned === 0)) {
        top = base;
        topSlope = Infinity;
        baseEarned = earned;
      } else {
        let slope = spawned > topSpawned ? (earned - topEarned) / (spawned - topSpawned) : Infinity;
        while (top > base && slope >= topSlope) {
          top--;
          slope = (earned - points[2 * top + 1]) / (spawned - points[2 * top]);
          topSlope = top > base ? edgeSlope(points, top - 1) : Infinity;
        }
        top++;
        topSlope = slope;
      }
      points[2 * top] = topSpawned = spawned;
      points[2 * top + 1] = topEarned = earned;
      ages[top] = cell - begin;
    }
    if (cell < end - 1) {
      spawned += fecundity[cell] * alive;
      alive *= survival[cell];
    } else if (cell < end) {
      // A plus group spawns again each year that it survives: β_in / (1 − s).
      spawned += (fecundity[cell] / (1 - survival[cell])) * alive;
    }
  }
  return top;
}
