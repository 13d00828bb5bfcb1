import { describe, InputError, isMisspeltAs } from "../model/errors.js";
import { type Fields, isList, isRecord } from "../model/records.js";
import type { Cover, Model } from "../model/types.js";

export type Rows = readonly ArrayLike<number>[];

/** An answer from anywhere. Only the objective is required, and nothing in it is trusted. */
export interface Claim {
  readonly objective: number;
  readonly aggregate?: number;
  readonly harvest?: Rows;
  readonly stock?: Rows;
  readonly dual?: { readonly v0: number; readonly v?: ArrayLike<number>; readonly cover?: Cover };
  readonly supremum?: boolean;
}

export const CLAIM_PARTS = ["objective", "aggregate", "harvest", "stock", "dual"] as const;

/**
 * Checks that an answer has the shape of one for this model. A list or a dual that is null counts
 * as absent. A number that is null does not, because that is how many languages write NaN.
 * @throws InputError, which names the place.
 */
export function readClaim(input: unknown, model: Model): Claim {
  if (!isRecord(input)) {
    throw new InputError(`found ${describe(input)}. An answer is an object with an "objective".`);
  }
  refuseMisspeltKeys(input, CLAIM_PARTS);
  const optional = <T>(part: unknown, read: (part: unknown) => T): T | undefined =>
    part === undefined || part === null ? undefined : read(part);
  return {
    objective: finite(input.objective, "objective"),
    aggregate: input.aggregate === undefined ? undefined : finite(input.aggregate, "aggregate"),
    harvest: optional(input.harvest, (part) => readRows(part, model, "harvest")),
    stock: optional(input.stock, (part) => readRows(part, model, "stock")),
    dual: optional(input.dual, (dual) => {
      if (!isRecord(dual)) throw new InputError('dual: give an object with "v0" and "v".');
      refuseMisspeltKeys(dual, ["v", "cover"]);
      const v = optional(dual.v, (part) => readRow(part, model.groups.length, "dual.v", "group"));
      return { v0: finite(dual.v0, "dual.v0"), v, cover: optional(dual.cover, readCover) };
    }),
    supremum: input.supremum === true,
  };
}

function readCover(input: unknown): Cover {
  if (!isRecord(input))
    throw new InputError('dual.cover: give an object with "ends" and "prices".');
  const count = isList(input.ends) ? Math.max(input.ends.length, 1) : 1;
  const [ends, prices] = (["ends", "prices"] as const).map((key) =>
    Array.from(readRow(input[key], count, `dual.cover.${key}`, "interval")),
  );
  const stray = ends.findIndex((end, k) => end <= (k > 0 ? ends[k - 1] : 0));
  if (stray >= 0)
    throw new InputError(
      `dual.cover.ends[${stray}]: ${ends[stray]} is not above the end before it. List rising aggregates above 0.`,
    );
  return { ends, prices };
}

/** A solver may add keys of its own, but a misspelt part would pass unchecked. */
function refuseMisspeltKeys(fields: Fields, parts: readonly string[]): void {
  const others = Object.keys(fields).filter((key) => !parts.includes(key));
  for (const part of parts.filter((name) => !(name in fields))) {
    const near = others.find((key) => isMisspeltAs(part, key));
    if (near !== undefined) {
      throw new InputError(`the key ${describe(near)} would not be checked. Name it "${part}".`);
    }
  }
}

function finite(input: unknown, place: string): number {
  if (typeof input === "number" && Number.isFinite(input)) return input;
  throw new InputError(`${place}: found ${describe(input)}. Give a finite number.`);
}

/** R and MATLAB write a list of one number as that number. */
function readList(input: unknown, length: number, place: string, unit: string): ArrayLike<unknown> {
  if (isList(input) && input.length === length) return input;
  if (length === 1 && typeof input === "number") return [input];
  const found = isList(input) ? `${input.length} entries` : describe(input);
  throw new InputError(
    `${place}: found ${found}, but the model needs a list of ${length}, one for each ${unit}. Check that the answer is for this model.`,
  );
}

function readRow(input: unknown, length: number, place: string, unit: string): ArrayLike<number> {
  const row = readList(input, length, place, unit);
  for (let j = 0; j < length; j++) if (!Number.isFinite(row[j])) finite(row[j], `${place}[${j}]`);
  return row as ArrayLike<number>;
}

export function readRows(input: unknown, { groups }: Model, place: string): Rows {
  const isOneRow = groups.length === 1 && isList(input) && typeof input[0] === "number";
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
