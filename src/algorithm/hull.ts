import type { Cells } from "../model/types.js";
import { allocatePoints, widenAges } from "./storage.js";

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
  readonly points: Float64Array;
  /** The age of harvest, counted from 0. The number of ages stands for "never". */
  readonly ages: Int32Array;
  /** No point from this index on was ever written. */
  readonly reach: number;
}

/** The slope of the edge from a point to the next: the v_0 of (43). */
export function edgeSlope(points: Float64Array, point: number): number {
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

/** A group's first hull point and its last age. Fields start as fractions so that they hold doubles. */
class HullStart {
  cell = 0;
  alive = 0.5;
  spawned = 0.5;
  earned = 0.5;
  lastSpawned = 0.5;
  lastEarned = 0.5;
  /** σ_in */
  lifetime = 0.5;
}

/**
 * Builds every hull by a monotone chain. The optimal v_0 is never positive, so a search for it needs
 * only the part `"from-peak"`.
 */
export function buildHulls(cells: Cells, part: "whole" | "from-peak"): Hulls {
  const { points, ages: someAges } = allocatePoints(cells);
  let ages = someAges;
  const first = new Array<number>(cells.start.length);
  const hullStart = new HullStart();
  let reach = 0;
  first[0] = 0;
  for (let i = 0; i + 1 < first.length; i++) {
    findHullStart(cells, i, part === "from-peak" ? Infinity : 0, hullStart);
    reach = Math.max(reach, first[i] + cells.start[i + 1] - hullStart.cell + 1);
    if (reach > ages.length) ages = widenAges(ages, points);
    first[i + 1] = buildChain(cells, i, hullStart, points, ages, first[i]) + 1;
  }
  return { first, points, ages, reach };
}

/** Finds the highest point among those that have spawned at most `limit`; of equals, the latest (56). */
function findHullStart(
  { start, survival, fecundity, value }: Cells,
  group: number,
  limit: number,
  hullStart: HullStart,
): void {
  const last = start[group + 1] - 1;
  let alive = 1; // π_ij
  let spawned = 0; // σ_i,j−1
  let cell = start[group];
  let earned = value[cell];
  let highest = earned;
  let highestCell = cell;
  let aliveThere = alive;
  let spawnedThere = spawned;
  while (cell < last) {
    spawned += fecundity[cell] * alive;
    alive *= survival[cell++];
    earned = value[cell] * alive;
    if (earned >= highest && spawned <= limit) {
      highest = earned;
      highestCell = cell;
      aliveThere = alive;
      spawnedThere = spawned;
    }
  }
  // A plus group spawns again each year that it survives: β_in / (1 − s).
  const lifetime = spawned + (fecundity[last] / (1 - survival[last])) * alive;
  const isNever = highest === 0 && lifetime <= limit;
  hullStart.cell = isNever ? last + 1 : highestCell;
  hullStart.spawned = isNever ? lifetime : spawnedThere;
  hullStart.alive = aliveThere;
  hullStart.earned = highest;
  hullStart.lifetime = lifetime;
  hullStart.lastSpawned = spawned;
  hullStart.lastEarned = earned;
}

/** Writes one group's hull from the index `base` on, and returns the index of its last point. */
function buildChain(
  { start, survival, fecundity, value }: Cells,
  group: number,
  hullStart: HullStart,
  points: Float64Array,
  ages: Int32Array,
  base: number,
): number {
  const begin = start[group];
  const last = start[group + 1] - 1;
  const { lastSpawned, lastEarned } = hullStart;
  let { cell, alive, spawned, earned } = hullStart;
  let top = base;
  points[2 * top] = spawned;
  points[2 * top + 1] = earned;
  ages[top] = cell - begin;

  while (cell <= last) {
    const topSpawned = points[2 * top];
    const topEarned = points[2 * top + 1];
    if (cell === last) {
      cell++;
      spawned = hullStart.lifetime;
      earned = 0;
    } else {
      // Most ages of a real stock lie below the chord from the top of the chain to the last age.
      const run = lastSpawned - topSpawned;
      const rise = lastEarned - topEarned;
      do {
        spawned += fecundity[cell] * alive;
        alive *= survival[cell++];
        earned = value[cell] * alive;
      } while ((earned - topEarned) * run < (spawned - topSpawned) * rise && cell < last);
    }
    // Of points that spawn the same, the highest is kept, and of equal ones the latest (58).
    if (spawned === topSpawned) {
      if (earned < topEarned) continue;
      top--;
    }
    // Slopes are compared as computed, so that they fall strictly along a hull whatever the rounding.
    while (
      top > base &&
      (earned - points[2 * top + 1]) / (spawned - points[2 * top]) >= edgeSlope(points, top - 1)
    ) {
      top--;
    }
    top++;
    points[2 * top] = spawned;
    points[2 * top + 1] = earned;
    ages[top] = cell - begin;
  }
  return top;
}
