// What a model forbids: taking more than a share of a class, and leaving too little spawning stock.
import { boxed } from "./boxing.js";
import { recruitsAt } from "./curves/packed.js";
import { ModelError } from "./errors.js";
import { VANISHING_AGGREGATE } from "./limits.js";
import { copyNumbers, type Limits, readNumber } from "./numbers.js";
import { type Fields, isList } from "./records.js";
import { outermostEquilibrium } from "./replacement.js";
import { weigh } from "./sums.js";
import type { Group, Model } from "./types.js";
import { lifetimeSpawning } from "./viability.js";

export const HARVEST_RATE: Limits = {
  least: 0,
  most: 1,
  wanted: "from 0 to 1, such as 0.3 for 30%",
};

/** Reads `maxHarvestRate` as one rate for each class. It is undefined if no rate is below 1. */
export function readMaxRates(group: Fields, classes: number, place: string): number[] | undefined {
  const given = group.maxHarvestRate;
  if (given === undefined) return undefined;
  const own = `${place}.maxHarvestRate`;
  const list = isList(given) ? (boxed(given) as ArrayLike<unknown>) : [given];
  if (list.length !== 1 && list.length !== classes) {
    throw new ModelError(
      own,
      `${list.length} entries, but there are ${classes} classes. Give one rate for all, or one for each.`,
    );
  }
  const rates =
    list.length === 1
      ? new Array<number>(classes).fill(readNumber(list[0], HARVEST_RATE, own))
      : Array.from(copyNumbers(list, new Float64Array(classes), 0, HARVEST_RATE, own));
  return rates.some((rate) => rate < 1) ? rates : undefined;
}

/** Whether the group is an age chain without limits, as in the paper. */
export function isPlainChain({ matrix, maxRates }: Group): boolean {
  return matrix === undefined && maxRates === undefined;
}

/** Whether the model is the paper's own: age chains, with no limit and no floor. */
export function isPaperModel({ cells, minAggregate }: Model): boolean {
  return cells.isPlain && minAggregate === 0;
}

/** Whether some class may not be taken whole. */
export function hasLimits({ groups, cells }: Model): boolean {
  return !cells.isPlain && groups.some(({ maxRates }) => maxRates !== undefined);
}

/** The greatest spawning stock of any steady state, which is the highest floor that can be met. */
export function highestFloor({ cells, curves }: Model): number {
  return outermostEquilibrium(curves, lifetimeSpawning(cells), "above");
}

/** Refuses a floor that no steady state reaches. */
export function checkFloor(model: Model): void {
  const floor = model.minAggregate;
  if (floor === 0) return;
  if (floor < VANISHING_AGGREGATE) {
    throw new ModelError(
      "minAggregate",
      `${floor} is too small to tell from extinction. Give 0, or at least ${VANISHING_AGGREGATE}.`,
    );
  }
  if (weigh(lifetimeSpawning(model.cells), recruitsAt(model.curves, floor).values) >= floor) return;
  const highest = highestFloor(model);
  if (highest >= floor) return;
  throw new ModelError(
    "minAggregate",
    `no steady state has a spawning stock of ${floor}. The highest is ${highest}, with no harvest at all. Give a floor below that.`,
    { kind: "floor-too-high", highest },
  );
}

/** Whether nothing may be taken from a class, or nobody ever arrives in it. */
export function isClosed({ maxRates, matrix }: Group, j: number): boolean {
  return maxRates?.[j] === 0 || matrix?.isReached[j] === false;
}
