import { recruitsAt } from "../model/curves/packed.js";
import type { Model } from "../model/types.js";
import type { LinearProgram } from "./backend.js";

/**
 * P(a) as (38) writes it. Cell k has the harvest u in column 2k, the stock x in column 2k + 1, and
 * its balance in row k. The last row is the aggregate.
 */
export function naiveProgram({ cells }: Model): LinearProgram {
  const { start, survival, fecundity, value, count } = cells;
  const objective: number[] = [];
  const rowStart = [0];
  const columns: number[] = [];
  const entries: number[] = [];
  const add = (column: number, entry: number): void => {
    columns.push(column);
    entries.push(entry);
  };
  for (let i = 0; i + 1 < start.length; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) {
      // u_ij + x_ij − α_i,j−1 x_i,j−1 − s x_in = f_i(a) or 0
      objective.push(value[k], 0);
      if (k > start[i]) add(2 * k - 1, -survival[k - 1]);
      add(2 * k, 1);
      add(2 * k + 1, k + 1 === start[i + 1] ? 1 - survival[k] : 1);
      rowStart.push(columns.length);
    }
  }
  // Σ β_ij x_ij = a
  for (let k = 0; k < count; k++) if (fecundity[k] > 0) add(2 * k + 1, fecundity[k]);
  rowStart.push(columns.length);
  return { objective, rowStart, columns, entries };
}

export function naiveRightSide({ cells, curves }: Model, aggregate: number): number[] {
  const rightSide = new Array<number>(cells.count + 1).fill(0);
  recruitsAt(curves, aggregate).values.forEach(
    (recruits, i) => (rightSide[cells.start[i]] = recruits),
  );
  rightSide[cells.count] = aggregate;
  return rightSide;
}
