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
 * Rows of zeros for an answer. A large one is laid over hulls that are no longer needed, of which
 * `used` numbers were written, so a solve touches no more memory than its answer takes.
 */
export function allocateRows(cells: Cells, spare?: Row, used = 0): { harvest: Row[]; stock: Row[] } {
  const { start, count } = cells;
  const harvest = new Array<Row>(start.length - 1);
  const stock = new Array<Row>(start.length - 1);
  const buffer = spare instanceof Float64Array ? spare.fill(0, 0, used).buffer : undefined;
  for (let i = 0; i < harvest.length; i++) {
    const ages = start[i + 1] - start[i];
    harvest[i] = buffer ? new Float64Array(buffer, 8 * start[i], ages) : zeros(ages);
    stock[i] = buffer ? new Float64Array(buffer, 8 * (count + start[i]), ages) : zeros(ages);
  }
  return { harvest, stock };
}

/** Quicker than `fill`, which leaves the compiled code. */
function zeros(length: number): number[] {
  const row = new Array<number>(length);
  for (let j = 0; j < length; j++) row[j] = 0;
  return row;
}
