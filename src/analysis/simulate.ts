// Runs a population forward year by year under a fixed quota or a fixed rate for each age.
import { lifeCyclesOf } from "../algorithm/groups.js";
import type { LifeCycles } from "../algorithm/life-cycle.js";
import { solve } from "../algorithm/solve.js";
import { recruitsAt } from "../model/curves/packed.js";
import { InputError } from "../model/errors.js";
import { requireUnchanged } from "../model/guard.js";
import { UNDERFLOW } from "../model/limits.js";
import { sum } from "../model/sums.js";
import type { Model, Row } from "../model/types.js";
import { classify, type Outcome } from "./outcome.js";
import { unharvested } from "./unharvested.js";

export const DEFAULT_YEARS = 1000;
export const MOST_YEARS = 100_000;

/** A quota is met if no more than this share of it is missing. */
const QUOTA_TOLERANCE = 1e-9;
/**
 * If no age changes by more than this share of its arrivals in a year, the stock is left exactly as
 * it was. An optimum on a kink is unstable from below, so rounding alone would otherwise make it
 * collapse.
 */
const REST_TOLERANCE = 1e-13;

type Rows = readonly ArrayLike<number>[];

/** The options of `simulate`. */
export interface SimulateOptions {
  /** The yearly quota by group and age. The default is the optimal harvest. */
  readonly harvest?: Rows;
  /** In place of a quota, the share of each class's arrivals that is taken, by group and age. */
  readonly rates?: Rows;
  /** The stock in year 0, by group and age. The default is the unharvested stock. */
  readonly stock?: Rows;
  /** The number of years to simulate, up to 100,000. The default is 1000. */
  readonly years?: number;
}

/** The totals over all groups in one year of a simulation. */
export interface Year {
  readonly year: number;
  readonly aggregate: number;
  readonly recruits: number;
  /** The number of individuals left after the harvest. */
  readonly total: number;
  /** The value of what was taken, which may fall short of the quota's. */
  readonly yield: number;
  readonly isQuotaMet: boolean;
}

/** The first quota that could not be met. `group` and `age` are indices from 0. */
export interface Shortfall {
  readonly year: number;
  readonly group: number;
  readonly age: number;
}

/** The result of `simulate`. */
export interface Simulation {
  /** One entry for each year. Year 0 is the starting state, in which nothing is taken. */
  readonly years: readonly Year[];
  readonly finalStock: readonly Row[];
  readonly outcome: Outcome;
  readonly shortfall: Shortfall | null;
}

/**
 * Simulates x ← F(x) − u (equation 1 of the paper): each year the stock x ages and reproduces, and
 * the quota u is taken. If a quota exceeds what arrives in its class, or the share of that which
 * `maxHarvestRate` allows, only so much is taken. `minAggregate` shapes the optimal quota, but does
 * not stop a harvest. With `rates`, u is those shares of what arrives, so there is no shortfall.
 * @example
 * const { outcome, shortfall } = simulate(model, { years: 200 });
 */
export function simulate(model: Model, options: SimulateOptions = {}): Simulation {
  requireUnchanged(model);
  const { years: count = DEFAULT_YEARS } = options;
  if (!Number.isInteger(count) || count < 1 || count > MOST_YEARS) {
    throw new InputError(
      `${count} years is out of range. Give a whole number from 1 to ${MOST_YEARS}.`,
    );
  }
  const cycles = lifeCyclesOf(model);
  const full = unharvested(model);
  const taking = takingOf(model, options);
  let stock = checked(model, options.stock ?? full.stock, "stock");
  let spare = stock.map((row) => row.slice());
  const years: Year[] = [
    { ...census(model, stock), year: 0, recruits: 0, yield: 0, isQuotaMet: true },
  ];
  let shortfall: Shortfall | null = null;

  for (let year = 1; year <= count; year++) {
    const recruits = recruitsAt(model.curves, years[year - 1].aggregate).values;
    const { worth, short, isAtRest } = advance(model, cycles, recruits, taking, stock, spare);
    if (!isAtRest) [stock, spare] = [spare, stock];
    if (short) shortfall ??= { year, ...short };
    const { aggregate, total } = census(model, stock);
    years.push({
      aggregate,
      total,
      year,
      recruits: sum(recruits),
      yield: worth,
      isQuotaMet: !short,
    });
  }
  const lifeSpan = model.groups.reduce((most, group) => Math.max(most, group.value.length), 0);
  const fullRecruits = sum(recruitsAt(model.curves, full.aggregate).values);
  return { years, finalStock: stock, outcome: classify(years, lifeSpan, fullRecruits), shortfall };
}

/** What is to be taken of each class: a count, or a share of its arrivals. */
interface Taking {
  readonly amounts: readonly number[][];
  readonly areShares: boolean;
}

function takingOf(model: Model, { harvest, rates }: SimulateOptions): Taking {
  if (harvest && rates) throw new InputError("both harvest and rates are given. Remove one.");
  return rates
    ? { amounts: checked(model, rates, "rates"), areShares: true }
    : { amounts: checked(model, harvest ?? solve(model).harvest, "harvest"), areShares: false };
}

/** Validates and copies numbers by group and age. `name` is the option that gave them. */
function checked({ groups }: Model, rows: Rows, name: "harvest" | "rates" | "stock"): number[][] {
  const [most, wanted] =
    name === "rates"
      ? [1, "a share from 0 to 1"]
      : [Number.MAX_VALUE, "a finite count of 0 or more"];
  if (
    rows.length !== groups.length ||
    groups.some(({ value }, i) => rows[i].length !== value.length)
  ) {
    throw new InputError(
      `${name}: give a list for each group of the model, with an entry for each age.`,
    );
  }
  return rows.map((row, i) =>
    Array.from(row, (count, j) => {
      if (Number.isFinite(count) && count >= 0 && count <= most) return count;
      throw new InputError(`${name}[${i}][${j}]: found ${count}. Give ${wanted}.`);
    }),
  );
}

function census(
  { groups }: Model,
  stock: readonly number[][],
): { aggregate: number; total: number } {
  let [aggregate, total] = [0, 0];
  groups.forEach(({ fecundity }, i) => {
    let [spawning, count] = [0, 0];
    for (let j = 0; j < fecundity.length; j++) {
      spawning += stock[i][j] * fecundity[j];
      count += stock[i][j];
    }
    aggregate += spawning;
    total += count;
  });
  if (aggregate === Infinity)
    throw new InputError("stock: its spawning overflows. Give smaller counts.");
  return { aggregate, total };
}

/**
 * Writes next year's stock to `next`. Returns the value taken, the first quota that was not met,
 * and whether the stock is unchanged.
 */
function advance(
  { groups }: Model,
  cycles: LifeCycles,
  recruits: readonly number[],
  { amounts, areShares }: Taking,
  stock: readonly number[][],
  next: readonly number[][],
): { worth: number; short: Omit<Shortfall, "year"> | undefined; isAtRest: boolean } {
  let worth = 0;
  let short: Omit<Shortfall, "year"> | undefined;
  let isAtRest = true;
  groups.forEach(({ value, maxRates }, group) => {
    const now = stock[group];
    cycles.step(group, recruits[group], now, next[group]);
    for (let age = 0; age < now.length; age++) {
      const arriving = next[group][age];
      const wanted = amounts[group][age] * (areShares ? arriving : 1);
      const allowed = maxRates ? maxRates[age] * arriving : arriving;
      if (!areShares && allowed < wanted * (1 - QUOTA_TOLERANCE) - UNDERFLOW)
        short ??= { group, age };
      const taken = Math.min(wanted, allowed);
      worth += value[age] * taken;
      next[group][age] = arriving - taken;
      isAtRest &&= Math.abs(arriving - taken - now[age]) <= REST_TOLERANCE * arriving + UNDERFLOW;
    }
  });
  return { worth, short, isAtRest };
}
