// Reads an answer from any source into a claim, checking its shape but none of its numbers.
import { boxed, byColumn, unboxed } from "../model/boxing.js";
import { describe, InputError, isMisspeltAs } from "../model/errors.js";
import { type Fields, isList, isRecord } from "../model/records.js";
import type { Cover, Harvested, Model } from "../model/types.js";
import { asRows, type Rows } from "./harvested.js";

/** An answer from anywhere. Only the objective is required, and nothing in it is trusted. */
export interface Claim {
  readonly objective: number;
  readonly aggregate?: number;
  readonly harvest?: Rows;
  /**
   * In place of `harvest`: each cell once, in order, with no amount below 0 and no stock beside it.
   */
  readonly harvested?: Harvested;
  readonly stock?: Rows;
  readonly dual?: { readonly v0: number; readonly v?: ArrayLike<number>; readonly cover?: Cover };
  readonly supremum?: boolean;
}

export const CLAIM_PARTS = ["objective", "aggregate", "harvest", "stock", "dual"] as const;
const COMPACT_PARTS = CLAIM_PARTS.map((part) => (part === "harvest" ? "harvested" : part));

/**
 * Checks that an answer has the shape of one for this model. A list or a dual that is null counts
 * as absent. A number that is null does not, because that is how many languages write NaN.
 * @throws InputError, which names the place.
 */
export function readClaim(input: unknown, model: Model): Claim {
  if (!isRecord(input)) {
    throw new InputError(`found ${describe(input)}. An answer is an object with an "objective".`);
  }
  // Beside a harvest, a "harvested" of any other shape is a solver's own key.
  const isCompact = isGiven(input.harvest)
    ? isRecord(input.harvested) && "amount" in input.harvested
    : isGiven(input.harvested);
  refuseMisspeltKeys(input, isCompact ? COMPACT_PARTS : CLAIM_PARTS);
  if (isCompact && isGiven(input.harvest))
    throw new InputError('it has both "harvest" and "harvested". Give one of them.');
  const listed = isCompact ? readHarvested(input.harvested, model) : undefined;
  const needsRows = listed && (isGiven(input.stock) || !isPlainList(listed));
  return {
    objective: finite(input.objective, "objective"),
    aggregate: input.aggregate === undefined ? undefined : finite(input.aggregate, "aggregate"),
    harvest: needsRows
      ? asRows(model, listed)
      : optional(input.harvest, (part) => readRows(part, model, "harvest")),
    harvested: needsRows ? undefined : listed,
    stock: optional(input.stock, (part) => readRows(part, model, "stock")),
    dual: optional(input.dual, (dual) => {
      if (!isRecord(dual)) throw new InputError('dual: give an object with "v0" and "v".');
      refuseMisspeltKeys(dual, ["v0", "v", "cover"]);
      const v = optional(dual.v, (part) => readRow(part, model.groups.length, "dual.v", "group"));
      return { v0: finite(dual.v0, "dual.v0"), v, cover: optional(dual.cover, readCover) };
    }),
    supremum: unboxed(input.supremum) === true,
  };
}

function isGiven(part: unknown): boolean {
  return part !== undefined && part !== null;
}

function optional<T>(part: unknown, read: (part: unknown) => T): T | undefined {
  return isGiven(part) ? read(part) : undefined;
}

export function readHarvested(given: unknown, model: Model): Harvested {
  const input = byColumn(given, ["group", "age", "amount"]);
  const { groups } = model;
  const { start } = model.cells;
  if (!isRecord(input))
    throw new InputError(
      `harvested: found ${describe(input)}. Give an object with the lists "group", "age" and "amount".`,
    );
  const count = lengthOf(input.amount);
  const listOf = (key: string): readonly number[] => {
    const row = readRow(input[key], count, `harvested.${key}`, "harvested cell");
    return Array.isArray(row) ? (row as number[]) : Array.from(row);
  };
  const listed = { amount: listOf("amount"), group: listOf("group"), age: listOf("age") };
  let seen: Set<number> | undefined;
  for (let k = 0, before = -1; k < count; k++) {
    const i = listed.group[k];
    const j = listed.age[k];
    if (!(Number.isInteger(i) && i >= 0 && i < groups.length))
      throw new InputError(
        `harvested.group[${k}]: the model has no group ${i}. Count its ${groups.length} groups from 0.`,
      );
    const cell = start[i] + j;
    if (!(Number.isInteger(j) && j >= 0 && cell < start[i + 1]))
      throw new InputError(
        `harvested.age[${k}]: group ${i} has no age ${j}. Count its ${groups[i].value.length} ages from 0, whatever its firstAge.`,
      );
    if (cell <= before)
      seen ??= new Set(listed.age.slice(0, k).map((age, n) => start[listed.group[n]] + age));
    if (seen?.has(cell))
      throw new InputError(
        `harvested: entry ${k} is group ${i} and age ${j} again. List each cell once.`,
      );
    seen?.add(cell);
    before = cell;
  }
  return listed;
}

/** Whether the cells are in order, and no amount is negative. Any other list is checked as rows. */
function isPlainList({ group, age, amount }: Harvested): boolean {
  for (let k = 0; k < amount.length; k++) {
    if (amount[k] < 0) return false;
    if (k > 0 && (group[k] === group[k - 1] ? age[k] < age[k - 1] : group[k] < group[k - 1]))
      return false;
  }
  return true;
}

function readCover(given: unknown): Cover {
  const input = byColumn(given, ["ends", "prices"]);
  if (!isRecord(input))
    throw new InputError('dual.cover: give an object with "ends" and "prices".');
  const count = Math.max(lengthOf(input.ends), 1);
  const [ends, prices] = (["ends", "prices"] as const).map((key) =>
    Array.from(readRow(input[key], count, `dual.cover.${key}`, "interval")),
  );
  const stray = ends.findIndex((end, k) => end <= 0 || (k > 0 && end < ends[k - 1]));
  if (stray >= 0)
    throw new InputError(
      `dual.cover.ends[${stray}]: ${ends[stray]} is not above the end before it. List rising aggregates above 0.`,
    );
  // Two ends may have become equal in printing. The empty interval between them is dropped.
  const isKept = (_: number, k: number): boolean => k === 0 || ends[k] > ends[k - 1];
  return { ends: ends.filter(isKept), prices: prices.filter(isKept) };
}

/** A solver may add keys of its own, but a misspelt part would pass unchecked. */
function refuseMisspeltKeys(fields: Fields, parts: readonly string[]): void {
  for (const key in fields) {
    const part = parts.includes(key)
      ? undefined
      : parts.find((name) => !(name in fields) && isMisspeltAs(name, key));
    if (part !== undefined)
      throw new InputError(`the key ${describe(key)} would not be checked. Name it "${part}".`);
  }
}

function finite(given: unknown, place: string): number {
  const input = typeof given === "number" ? given : unboxed(given);
  if (typeof input === "number" && Number.isFinite(input)) return input;
  throw new InputError(`${place}: found ${describe(input)}. Give a finite number.`);
}

/** The length of a list. Anything else counts as one entry, for `readList` to refuse. */
function lengthOf(input: unknown): number {
  const list = boxed(input);
  return isList(list) ? list.length : 1;
}

function readList(input: unknown, length: number, place: string, unit: string): ArrayLike<unknown> {
  if (isList(input) && input.length === length) return input;
  const found = isList(input) ? `${input.length} entries` : describe(input);
  throw new InputError(
    `${place}: found ${found}, but the model needs a list of ${length}, one for each ${unit}. Check that the answer is for this model.`,
  );
}

function readRow(input: unknown, length: number, place: string, unit: string): ArrayLike<number> {
  const row = readList(boxed(input), length, place, unit);
  for (let j = 0; j < length; j++) if (!Number.isFinite(row[j])) return readEntries(row, place);
  return row as ArrayLike<number>;
}

/** Reads a row one entry at a time, which only a row with a boxed or a bad entry needs. */
function readEntries(row: ArrayLike<unknown>, place: string): number[] {
  return Array.from(row, (entry, j) => finite(entry, `${place}[${j}]`));
}

export function readRows(input: unknown, { groups }: Model, place: string): Rows {
  const isOneRow =
    groups.length === 1 && typeof unboxed(isList(input) ? input[0] : input) === "number";
  const rows = readList(isOneRow ? [input] : input, groups.length, place, "group");
  return groups.map(({ value: { length } }, i) => {
    const row = rows[i];
    return row instanceof Float64Array && row.length === length && isFiniteRow(row)
      ? row
      : readRow(row, length, `${place}[${i}]`, "age");
  });
}

/** x − x is 0 unless x is infinite or NaN. */
function isFiniteRow(row: Float64Array): boolean {
  for (let j = 0; j < row.length; j++) if (row[j] - row[j] !== 0) return false;
  return true;
}
