// Checks the shape of input that has not been validated yet, such as parsed JSON.
import { unboxed } from "./boxing.js";
import { describe, ModelError, suggest } from "./errors.js";

export type Fields = Readonly<Record<string, unknown>>;

export function isRecord(input: unknown): input is Fields {
  return typeof input === "object" && input !== null && !Array.isArray(input);
}

/** Whether the input is an array or a typed array. */
export function isList(input: unknown): input is ArrayLike<unknown> {
  return Array.isArray(input) || (ArrayBuffer.isView(input) && "length" in input);
}

/** Throws a `ModelError` for the first key that is not known, and suggests a similar known one. */
export function refuseUnknownKeys(fields: Fields, known: readonly string[], place: string): void {
  for (const key in fields) {
    if (!known.includes(key)) {
      throw new ModelError(place, `unknown key ${describe(key)}. ${suggest(key, known)}`, {
        kind: "unknown-key",
        key,
        known,
      });
    }
  }
}

/** Validates an optional string. */
export function readText(input: unknown, place: string): string | undefined {
  if (input === undefined || typeof input === "string") return input;
  const text = unboxed(input);
  if (typeof text === "string") return text;
  throw new ModelError(place, `${describe(input)} is not text. Put it in quotes, or leave it out.`);
}
