// Reads the parts of a model file that only label its output.
import { describe, ModelError } from "./errors.js";
import { isRecord, readText, refuseUnknownKeys } from "./records.js";
import type { Units } from "./types.js";

export function readUnits(input: unknown): Units | undefined {
  if (input === undefined) return undefined;
  if (!isRecord(input)) {
    throw new ModelError(
      "units",
      `found ${describe(input)}. Give an object such as { "yield": "tonnes", "aggregate": "eggs" }.`,
    );
  }
  const keys = ["yield", "aggregate", "population"];
  refuseUnknownKeys(input, keys, "units");
  const given = keys.filter((key) => readText(input[key], `units.${key}`) !== undefined);
  return Object.freeze(Object.fromEntries(given.map((key) => [key, input[key] as string])));
}

export function readLabels(
  input: unknown,
  classes: number,
  place: string,
): readonly string[] | undefined {
  if (input === undefined) return undefined;
  if (!Array.isArray(input) || input.length !== classes) {
    const found = Array.isArray(input) ? `${input.length} labels` : describe(input);
    throw new ModelError(place, `found ${found}. Give a list of ${classes}, one for each class.`);
  }
  return Object.freeze(
    Array.from(input, (label: unknown, j) => readText(label ?? null, `${place}[${j}]`) ?? ""),
  );
}
