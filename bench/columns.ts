import type { Model } from "../src/model/types.js";

/** The columns of the compact form: what a recruit has spawned, and earns, at each age and at "never". */
export interface Columns {
  readonly spawned: number[];
  readonly earned: number[];
  /** Group i has the columns from `start[i]` up to `start[i + 1]`. */
  readonly start: number[];
}

/**
 * With `isPruned`, an age is left out if a later one earns as much, since that also spawns as much. It is sound only where
 * spawning too much does no harm, which is for concave curves.
 */
export function columnsOf({ cells }: Model, isPruned: boolean): Columns {
  const { survival, fecundity, value } = cells;
  const columns: Columns = { spawned: [], earned: [], start: [0] };
  let count = 0;
  for (let i = 0; i + 1 < cells.start.length; i++) {
    const end = cells.start[i + 1];
    let alive = 1;
    let spawned = 0;
    for (let k = cells.start[i]; k <= end; k++) {
      const earned = k < end ? value[k] * alive : 0;
      while (isPruned && count > columns.start[i] && columns.earned[count - 1] <= earned) count--;
      columns.spawned[count] = spawned;
      columns.earned[count++] = earned;
      if (k === end) break;
      spawned += (fecundity[k] * alive) / (k + 1 < end ? 1 : 1 - survival[k]);
      alive *= survival[k];
    }
    columns.start.push(count);
  }
  columns.spawned.length = columns.earned.length = count;
  return columns;
}
