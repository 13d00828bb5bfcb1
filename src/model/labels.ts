// Reads the parts of a model file that only label its output.
import { boxed, unboxed } from "./boxing.js";
import { describe, ModelError } from "./errors.js";
import { isRecord, readText, refuseUnknownKeys } from "./records.js";
import type { Units } from "./types.js";

export function readUnits(given: unknown): Units | undefined {
  if (given === undefined) return undefined;
  const input = unboxed(given);
  if (!isRecord(input)) {
    throw new ModelError(
      "units",
      `found ${describe(input)}. Give an object such as { "yield": "tonnes", "aggregate": "eggs" }.`,
    );
  }
  const keys = ["yield", "aggregate", "population"];
  refuseUnknownKeys(input, keys, "units");
  const units = keys.map((key) => [key, readText(input[key], `units.${key}`)] as const);
  return Object.freeze(Object.fromEntries(units.filter(([, text]) => text !== undefined)));
}

export function readLabels(
  given: unknown,
  classes: number,
  place: string,
): readonly string[] | undefined {
  if (given === undefined) return undefined;
  const input = boxed(given);
  if (!Array.isArray(input) || input.length !== classes) {
    const found = Array.isArray(input) ? `${input.length} labels` : describe(input);
    throw new ModelError(place, `found ${found}. Give a list of ${classes}, one for each class.`);
  }
  return Object.freeze(
    Array.from(input, (label: unknown, j) => readText(label ?? null, `${place}[${j}]`) ?? ""),
  );
}
