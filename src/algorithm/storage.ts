import type { Cells, Row } from "../model/types.js";

/**
 * Up to this many group-ages, a solve uses plain arrays. Allocating one typed array costs
 * microseconds, which is more than the whole solve of a small model.
 */
const PLAIN_ARRAY_LIMIT = 8192;

/** Room for two numbers and an age for each of the points (spawned, earned) of a model. */
export function allocatePoints(cells: Cells): { points: Row; ages: number[] | Int32Array } {
  const count = cells.count + cells.start.length;
  return cells.count <= PLAIN_ARRAY_LIMIT
    ? { points: new Array<number>(2 * count), ages: new Array<number>(count) }
    : { points: new Float64Array(2 * count), ages: new Int32Array(count) };
}

/**
 * Rows for an answer, with arbitrary contents. A large answer is laid over the memory of hulls that
 * are no longer needed, so a solve touches no more memory than its answer takes.
 */
export function allocateRows(cells: Cells, spare?: Row): { harvest: Row[]; stock: Row[] } {
  const { start, count } = cells;
  const harvest = new Array<Row>(start.length - 1);
  const stock = new Array<Row>(start.length - 1);
  const buffer = spare instanceof Float64Array ? spare.buffer : undefined;
  for (let i = 0; i < harvest.length; i++) {
    const ages = start[i + 1] - start[i];
    if (buffer) {
      harvest[i] = new Float64Array(buffer, 8 * start[i], ages);
      stock[i] = new Float64Array(buffer, 8 * (count + start[i]), ages);
    } else {
      harvest[i] = new Array<number>(ages);
      stock[i] = new Array<number>(ages);
    }
  }
  return { harvest, stock };
}
