import type { Answer, Cells } from "../model/types.js";

/** Few of a large model's points lie on a hull, so beyond this many only one in eight gets room for an age. */
const FULL_ROOM = 4096;

/**
 * Room for each of a model's points (spawned, earned), and for the ages that most hulls need. It is then
 * a solve's only buffer: allocating one costs microseconds, as much as the rest of a small solve.
 */
export function allocatePoints(cells: Cells): { points: Float64Array; ages: Int32Array } {
  const count = cells.count + cells.start.length;
  const room = Math.min(count, FULL_ROOM + (count >> 3));
  const buffer = new ArrayBuffer(16 * count + 4 * room);
  return {
    points: new Float64Array(buffer, 0, 2 * count),
    ages: new Int32Array(buffer, 16 * count, room),
  };
}

/** The same ages, with room for every point's. */
export function widenAges(ages: Int32Array, points: Float64Array): Int32Array {
  const wide = new Int32Array(points.length / 2);
  wide.set(ages);
  return wide;
}

/**
 * An answer whose rows are laid over hulls that are no longer needed, so that a solve touches no more
 * memory than its answer takes.
 */
export class PackedAnswer implements Answer {
  objective = NaN;
  readonly aggregate: number;
  readonly harvest: Float64Array[];
  readonly stock: Float64Array[];
  readonly dual: Answer["dual"];
  declare supremum?: true;

  /** The rows start as zeros. Only the first `used` numbers of `points` were ever written. */
  constructor(
    { start, count }: Cells,
    points: Float64Array,
    used: number,
    aggregate: number,
    dual: Answer["dual"],
  ) {
    const { buffer } = points.fill(0, 0, used);
    this.aggregate = aggregate;
    this.harvest = new Array<Float64Array>(start.length - 1);
    this.stock = new Array<Float64Array>(start.length - 1);
    this.dual = dual;
    for (let i = 0; i + 1 < start.length; i++) {
      const ages = start[i + 1] - start[i];
      this.harvest[i] = new Float64Array(buffer, 8 * start[i], ages);
      this.stock[i] = new Float64Array(buffer, 8 * (count + start[i]), ages);
    }
  }

  /** `JSON.stringify` would otherwise write each row as an object. */
  toJSON(): Answer {
    const { objective, aggregate, dual, supremum } = this;
    const [harvest, stock] = [this.harvest, this.stock].map((rows) =>
      rows.map((row) => Array.from(row)),
    );
    return { objective, aggregate, harvest, stock, dual, supremum };
  }
}
