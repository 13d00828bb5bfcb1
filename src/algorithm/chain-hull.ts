// The hull of an age chain. One pass over the packed cells writes each age's point to a small
// buffer, and a monotone chain then runs over the buffer from the highest point on.
import type { Cells } from "../model/types.js";
import { type HullPart, type Hulls, keepHull, makeRoom, peakOf } from "./hull.js";

/** A longer life is taken in batches of this many ages. It is a multiple of 4. */
const BATCH = 512;
/** The points of one batch. V8 reads a constant typed array faster than any other. */
const SPAWNED = new Float64Array(BATCH + 2);
const EARNED = new Float64Array(BATCH + 2);
/**
 * The hull of one batch: the place of each point in the buffer, and the slope of the edge after it.
 */
const PLACES = new Int32Array(BATCH + 2);
const SLOPES = new Float64Array(BATCH + 2);
/** What one batch hands to the next: π, σ and four times the highest earnings so far. */
const CARRIED = new Float64Array(3);

/** Writes a group's hull from the index `base` on, and returns its end. */
export function writeChainHull(
  cells: Cells,
  group: number,
  part: HullPart,
  hulls: Hulls,
  base: number,
): number {
  const first = cells.start[group];
  const ages = cells.start[group + 1] - first;
  const isWhole = part === "whole";
  CARRIED[0] = 1;
  CARRIED[1] = CARRIED[2] = 0;
  let end = base;
  let isOneHull = true;
  for (let age = 0; age < ages; age += BATCH) {
    const isLast = age + BATCH >= ages;
    const count = isLast ? ages - age : BATCH;
    const peak = fillBatch(cells, first + age, count, isLast);
    if (peak >= 0 && !isWhole) end = base;
    const seam = end;
    if (end + count >= hulls.plans.length) makeRoom(hulls, 2 * (end + count));
    const size = hullOfBatch(isWhole || peak < 0 ? 0 : peak, count, isLast, isWhole || peak < 0);
    const { points, plans, slopes } = hulls;
    for (let k = 0; k < size; k++, end++) {
      const j = PLACES[k];
      points[2 * end] = SPAWNED[j];
      points[2 * end + 1] = EARNED[j];
      plans[end] = age + j;
      slopes[end] = SLOPES[k];
    }
    isOneHull = seam === base || (isOneHull && joinAt(hulls, base, seam));
  }
  return isOneHull ? end : keepHull(hulls, base, end);
}

/**
 * Joins the hull that ends before the point `seam` to the one that starts there. Returns whether
 * the slopes still fall, so that the two are one hull.
 */
function joinAt({ points, slopes }: Hulls, base: number, seam: number): boolean {
  const run = points[2 * seam] - points[2 * seam - 2];
  const slope = (slopes[seam - 1] = (points[2 * seam + 1] - points[2 * seam - 1]) / run);
  return run > 0 && slope > slopes[seam] && (seam - 1 === base || slope < slopes[seam - 2]);
}

/**
 * Writes the points of `count` ages to the buffer, and "never harvested" after a life's last age.
 * Returns a place at most three before the highest point so far, or −1 if an earlier batch has it.
 * The ages are taken four at a time, because the loop itself costs as much as its arithmetic.
 */
function fillBatch(
  { survival, fecundity, value }: Cells,
  first: number,
  count: number,
  isLast: boolean,
): number {
  const plain = isLast ? count - 1 : count;
  let alive = CARRIED[0];
  let spawned = CARRIED[1];
  let highest = CARRIED[2];
  let peak = -1;
  let j = 0;
  for (let cell = first; j + 4 <= plain; j += 4, cell += 4) {
    // π_j+1 = π_j α_j and σ_j = σ_j−1 + β_j π_j. Age j earns c_j π_j and has spawned σ_j−1.
    const alive1 = alive * survival[cell];
    const alive2 = alive1 * survival[cell + 1];
    const alive3 = alive2 * survival[cell + 2];
    SPAWNED[j] = spawned;
    SPAWNED[j + 1] = spawned += fecundity[cell] * alive;
    SPAWNED[j + 2] = spawned += fecundity[cell + 1] * alive1;
    SPAWNED[j + 3] = spawned += fecundity[cell + 2] * alive2;
    const greatest = peakOf(
      (EARNED[j] = value[cell] * alive),
      (EARNED[j + 1] = value[cell + 1] * alive1),
      (EARNED[j + 2] = value[cell + 2] * alive2),
      (EARNED[j + 3] = value[cell + 3] * alive3),
    );
    if (greatest >= highest) {
      highest = greatest;
      peak = j;
    }
    spawned += fecundity[cell + 3] * alive3;
    alive = alive3 * survival[cell + 3];
  }
  for (let cell = first + j; j < count; j++, cell++) {
    SPAWNED[j] = spawned;
    const earned = (EARNED[j] = value[cell] * alive);
    if (4 * earned >= highest) {
      highest = 4 * earned;
      peak = j;
    }
    // A plus group spawns again each year that it survives: β_n / (1 − s).
    spawned += (j < plain ? fecundity[cell] : fecundity[cell] / (1 - survival[cell])) * alive;
    alive *= survival[cell];
  }
  SPAWNED[count] = spawned;
  EARNED[count] = 0;
  CARRIED[0] = alive;
  CARRIED[1] = spawned;
  CARRIED[2] = highest;
  return peak;
}

/**
 * Finds the hull of the buffer's points from `from` on, and returns its size. Unless it `mayRise`,
 * it starts at its peak. Ties go to the later age (equations 56 and 58 of the paper).
 */
function hullOfBatch(from: number, count: number, isLast: boolean, mayRise: boolean): number {
  const oldest = count - 1;
  const oldestSpawned = SPAWNED[oldest];
  const oldestEarned = EARNED[oldest];
  const steepest = mayRise ? Infinity : 0;
  let top = 0;
  let topSpawned = SPAWNED[from];
  let topEarned = EARNED[from];
  let topSlope = steepest;
  PLACES[0] = from;
  for (let j = from + 1, stop = isLast ? count : oldest; j <= stop; j++) {
    const spawned = SPAWNED[j];
    const earned = EARNED[j];
    const run = spawned - topSpawned;
    const rise = earned - topEarned;
    // Most ages of a real stock lie below the chord from the hull's end to the oldest age.
    if (rise * (oldestSpawned - topSpawned) < run * (oldestEarned - topEarned) && j < oldest)
      continue;
    if (!(run > 0) && rise < 0) continue;
    // Comparing the computed slopes makes them fall strictly along a hull, whatever the rounding.
    let slope = rise / run;
    while (!(slope < topSlope) && top > 0) {
      const before = PLACES[--top];
      topSlope = top > 0 ? SLOPES[top - 1] : steepest;
      slope = (earned - EARNED[before]) / (spawned - SPAWNED[before]);
    }
    if (slope < topSlope || (mayRise && spawned > SPAWNED[PLACES[top]]))
      SLOPES[top++] = topSlope = slope;
    PLACES[top] = j;
    topSpawned = spawned;
    topEarned = earned;
  }
  SLOPES[top] = -Infinity;
  return top + 1;
}
