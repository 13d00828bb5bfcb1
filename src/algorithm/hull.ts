import type { Cells } from "../model/types.js";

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
  readonly first: number[];
  /** (spawned, earned) for each point. */
  readonly points: number[];
  /** The age of harvest, counted from 0. The number of ages stands for "never". */
  readonly ages: number[];
  /** Of the edge from a point to the next: the v_0 of (43). A hull's last point has −∞. */
  readonly slopes: number[];
}

/** No list starts longer than this. */
const MOST_ROOM = 2 ** 23;
/** What most hulls need while they are built. */
const POINTS_A_HULL = 8;
const LEAST_ROOM = 160;
/** A long hull makes the lists grow by this factor. Their own steps are too small. */
const GROWTH = 16;

/** Plain lists, because allocating a typed array takes as long as a small solve. They grow if they must, but that is slow too. */
export function emptyHulls(groups: number, expectedPoints: number): Hulls {
  const room = Math.min(Math.ceil(expectedPoints), MOST_ROOM);
  const hulls = {
    first: new Array<number>(groups + 1),
    points: new Array<number>(2 * room),
    ages: new Array<number>(room),
    slopes: new Array<number>(room),
  };
  hulls.first[0] = 0;
  hulls.points[0] = hulls.slopes[0] = 0.5; // so that they hold doubles from the start
  return hulls;
}

/**
 * The monotone chain, in place: of the points from `base` up to `end`, which come by rising spawning, it keeps those on
 * their upper hull. Returns the new end.
 */
export function keepHull({ points, ages, slopes }: Hulls, base: number, end: number): number {
  let top = base;
  for (let next = base + 1; next < end; next++) {
    const spawned = points[2 * next];
    const earned = points[2 * next + 1];
    // Of points that spawn the same, the highest is kept, and of equal ones the latest (58).
    if (spawned === points[2 * top]) {
      if (earned < points[2 * top + 1]) continue;
      top--;
    }
    // Slopes are compared as computed, so that they fall strictly along a hull whatever the rounding.
    for (; top >= base; top--) {
      const slope = (earned - points[2 * top + 1]) / (spawned - points[2 * top]);
      slopes[top] = slope;
      if (top === base || slope < slopes[top - 1]) break;
    }
    top++;
    points[2 * top] = spawned;
    points[2 * top + 1] = earned;
    ages[top] = ages[next];
  }
  slopes[top] = -Infinity;
  return top + 1;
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
 * Builds the hull of every group, or of `only` some, by a monotone chain. The optimal v_0 is never positive, so a search for it needs
 * only the part `"from-peak"`.
 */
export function buildHulls(
  cells: Cells,
  part: "whole" | "from-peak",
  only?: readonly number[],
): Hulls {
  const groups = only ? only.length : cells.start.length - 1;
  const hulls = emptyHulls(
    groups,
    Math.min(Math.max(POINTS_A_HULL * groups, LEAST_ROOM), cells.count + groups),
  );
  const hullStart = new HullStart();
  for (let i = 0; i < groups; i++) {
    const group = only ? only[i] : i;
    findHullStart(cells, group, part === "from-peak" ? Infinity : 0, hullStart);
    const base = hulls.first[i];
    hulls.first[i + 1] = keepHull(hulls, base, listPoints(cells, group, hullStart, hulls, base));
  }
  return hulls;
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

/** Writes a group's points that could be on its hull, from the index `base` on. Returns their end. */
function listPoints(
  { start, survival, fecundity, value }: Cells,
  group: number,
  hullStart: HullStart,
  hulls: Hulls,
  base: number,
): number {
  const { points, ages } = hulls;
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
      // Most ages of a real stock lie below the chord from the last such point to the last age.
      const run = lastSpawned - topSpawned;
      const rise = lastEarned - topEarned;
      do {
        spawned += fecundity[cell] * alive;
        alive *= survival[cell++];
        earned = value[cell] * alive;
      } while ((earned - topEarned) * run < (spawned - topSpawned) * rise && cell < last);
    }
    if (++top === ages.length)
      makeRoom(hulls, Math.min(GROWTH * top, top + value.length + start.length - cell));
    points[2 * top] = spawned;
    points[2 * top + 1] = earned;
    ages[top] = cell - begin;
  }
  return top + 1;
}

function makeRoom({ points, ages, slopes }: Hulls, room: number): void {
  if (room > MOST_ROOM) return;
  points.length = 2 * room;
  ages.length = slopes.length = room;
}
