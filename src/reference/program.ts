import { recruitsAt } from "../model/curves/packed.js";
import { stasisAt } from "../model/stasis.js";
import type { Model } from "../model/types.js";
import type { LinearProgram } from "./backend.js";

/**
 * P(a) as (38) writes it. Cell k has the harvest u in column 2k, the stock x in column 2k + 1, and
 * its balance in row k. The last row is the aggregate.
 */
export function naiveProgram({ groups }: Model): LinearProgram {
  const objective: number[] = [];
  const rowStart = [0];
  const columns: number[] = [];
  const entries: number[] = [];
  const add = (column: number, entry: number): void => {
    columns.push(column);
    entries.push(entry);
  };
  const fecundities: number[] = [];
  for (const group of groups) {
    for (let j = 0; j < group.value.length; j++) {
      // u_ij + (1 − s_ij) x_ij − α_i,j−1 x_i,j−1 = f_i(a) or 0
      const k = fecundities.push(group.fecundity[j]) - 1;
      objective.push(group.value[j], 0);
      if (j > 0) add(2 * k - 1, -group.survival[j - 1]);
      add(2 * k, 1);
      add(2 * k + 1, 1 - stasisAt(group, j));
      rowStart.push(columns.length);
    }
  }
  // Σ β_ij x_ij = a
  for (let k = 0; k < fecundities.length; k++)
    if (fecundities[k] > 0) add(2 * k + 1, fecundities[k]);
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
