import { boxed, unboxed } from "./boxing.js";
import { describe, ModelError } from "./errors.js";
import { LARGEST_NUMBER } from "./limits.js";
import { type Fields, isList } from "./records.js";

/** An interval of allowed values, both ends included, and how to ask for it. */
export interface Limits {
  readonly least: number;
  readonly most: number;
  readonly wanted: string;
}

export const NON_NEGATIVE: Limits = { least: 0, most: LARGEST_NUMBER, wanted: "0 or more" };
export const POSITIVE: Limits = {
  least: Number.MIN_VALUE,
  most: LARGEST_NUMBER,
  wanted: "above 0",
};

const DECIMAL = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
const FRACTION = new RegExp(String.raw`^\s*(${DECIMAL})\s*(?:/\s*(${DECIMAL})\s*)?$`);

/** The value of a decimal or a fraction such as "1/3", or undefined if the text is neither. */
export function parseFraction(text: string): number | undefined {
  const match = FRACTION.exec(text);
  return match ? Number(match[1]) / Number(match.at(2) ?? 1) : undefined;
}

export function isWithin(input: unknown, range: Limits): input is number {
  return typeof input === "number" && input >= range.least && input <= range.most;
}

/** Reads a number or a fraction, or says what is wrong with it. */
export function readNumber(given: unknown, range: Limits, place: string): number {
  const input = unboxed(given);
  const number = typeof input === "string" ? parseFraction(input) : input;
  if (isWithin(number, range)) return number + 0; // −0 becomes 0
  throw new ModelError(
    place,
    whyNot(input, number, range),
    input === undefined
      ? { kind: "missing", wanted: range.wanted }
      : { kind: "bad-number", found: input },
  );
}

/** Reads the number under a key that may be absent. `place` is that of the object. */
export function readOptional(
  fields: Fields,
  key: string,
  range: Limits,
  place: string,
): number | undefined {
  const input = fields[key];
  if (input === undefined) return undefined;
  return isWithin(input, range) ? input : readNumber(input, range, `${place}.${key}`);
}

/** The list of numbers under a key, with its entries unread. `place` is that of the object. */
export function listAt(fields: Fields, key: string, place: string): ArrayLike<unknown> {
  const input = fields[key];
  const list = boxed(input);
  if (isList(list) && (typeof input !== "string" || FRACTION.test(input))) return list;
  throw new ModelError(
    `${place}.${key}`,
    `found ${describe(input)}. Give a list of numbers by age.`,
  );
}

/** Reads a list of numbers into `column`, from `first` on, and returns that part of it. */
export function copyNumbers(
  list: ArrayLike<unknown>,
  column: Float64Array,
  first: number,
  range: Limits,
  place: string,
): Float64Array {
  const { least, most } = range;
  for (let j = 0; j < list.length; j++) {
    const entry = list[j];
    const isPlain = typeof entry === "number" && entry >= least && entry <= most;
    column[first + j] = isPlain ? entry + 0 : readNumber(entry, range, `${place}[${j}]`);
  }
  return column.subarray(first, first + list.length);
}

function whyNot(input: unknown, number: unknown, range: Limits): string {
  const shown = describe(input);
  if (input === undefined) return `this is missing. Give a number that is ${range.wanted}.`;
  if (typeof number !== "number") {
    return `${shown} is not a number. Write a number such as 0.5, or a fraction such as "1/3".`;
  }
  if (!Number.isFinite(number)) {
    return `${shown} is not finite: it divides by zero, overflows or is undefined. Give a finite number.`;
  }
  if (number > LARGEST_NUMBER) return `${shown} is above the limit of 1e100. Choose larger units.`;
  return `${shown} is out of range. It must be ${range.wanted}.`;
}
