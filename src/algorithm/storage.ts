import type { Answer, Cells } from "../model/types.js";

/**
 * Room for two numbers and an age for each of a model's points (spawned, earned). It is a solve's
 * only buffer: allocating one costs microseconds, as much as the rest of a small solve.
 */
export function allocatePoints(cells: Cells): { points: Float64Array; ages: Int32Array } {
  const count = cells.count + cells.start.length;
  const buffer = new ArrayBuffer(20 * count);
  return {
    points: new Float64Array(buffer, 0, 2 * count),
    ages: new Int32Array(buffer, 16 * count, count),
  };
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
