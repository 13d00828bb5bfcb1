import { UNDERFLOW } from "../model/limits.js";
import type { Group, Model } from "../model/types.js";
import type { Rows } from "./claim.js";

/**
 * Formula (13) subtracts the harvest from the unharvested cohort, so where the stock is 0 it may
 * leave this share of that cohort as rounding.
 */
const COHORT_ROUNDING = 64 * Number.EPSILON;

/** How far an equation of (38) is from holding, relative to its own terms. */
export interface Residual {
  readonly size: number;
  readonly place: string;
}

/** Calls `visit` with what arrives at each age, and with what would arrive were nothing harvested. */
function eachAge(
  group: Group,
  recruits: number,
  stock: ArrayLike<number>,
  visit: (j: number, arriving: number, unharvested: number) => void,
): void {
  let unharvested = recruits;
  for (let j = 0; j < stock.length; j++) {
    if (j > 0) unharvested *= group.survival[j - 1];
    const staying = j + 1 === stock.length ? group.plusGroupSurvival * stock[j] : 0;
    visit(j, (j > 0 ? group.survival[j - 1] * stock[j - 1] : recruits) + staying, unharvested);
  }
}

/**
 * The worst of the equations x + u = arrivals. No bound rests on them, and each has only three
 * terms, so doubles are ample.
 */
export function balanceResidual(
  model: Model,
  recruits: readonly number[],
  harvest: Rows,
  stock: Rows,
): Residual {
  let worst: Residual = { size: 0, place: "stock" };
  model.groups.forEach((group, i) => {
    eachAge(group, recruits[i], stock[i], (j, arriving, unharvested) => {
      const leaving = stock[i][j] + harvest[i][j];
      const error = Math.abs(leaving - arriving) - COHORT_ROUNDING * unharvested - UNDERFLOW;
      const size = error <= 0 ? 0 : error / Math.max(leaving, arriving);
      if (!(size <= worst.size)) worst = { size: size || Infinity, place: `stock[${i}][${j}]` };
    });
  });
  return worst;
}

/** The harvest that a stock implies, where it implies one that is not negative. */
export function impliedHarvest(model: Model, recruits: readonly number[], stock: Rows): Rows {
  return model.groups.map((group, i) => {
    const row = new Float64Array(stock[i].length);
    eachAge(group, recruits[i], stock[i], (j, arriving) => {
      row[j] = Math.max(0, arriving - stock[i][j]);
    });
    return row;
  });
}

/** Σ β x */
export function spawningOf({ groups }: Model, stock: Rows): number {
  return groups.reduce(
    (total, group, i) =>
      total + group.fecundity.reduce((sum, beta, j) => sum + beta * stock[i][j], 0),
    0,
  );
}

/** The place and value of the first negative entry, if there is one. */
export function firstNegative(rows: Rows | undefined, name: string): string | undefined {
  for (const [i, row] of (rows ?? []).entries()) {
    for (let j = 0; j < row.length; j++) if (row[j] < 0) return `${name}[${i}][${j}] is ${row[j]}`;
  }
  return undefined;
}
