import { isList } from "../model/records.js";

/** Lists of numbers are written this many at a time, so that no string nears the engine's limit. */
const SLICE = 4096;

/** A null stands for a number that has no one value. */
function isNumberList(list: ArrayLike<unknown>): boolean {
  return typeof list[0] === "number" || list[0] === null;
}

/**
 * JSON in pieces, indented except that a list of numbers stays on one line. Typed arrays are lists,
 * and a number that is not finite is null.
 */
export function* jsonText(value: unknown, indent = ""): Generator<string> {
  if (typeof value !== "object" || value === null) {
    yield JSON.stringify(value ?? null);
  } else if (isList(value) && (value.length === 0 || isNumberList(value))) {
    const numbers = value as readonly number[];
    yield "[";
    for (let at = 0; at < numbers.length; at += SLICE) {
      const slice = JSON.stringify(Array.from(numbers.slice(at, at + SLICE)));
      yield (at > 0 ? ", " : "") + slice.slice(1, -1).replaceAll(",", ", ");
    }
    yield "]";
  } else {
    const [open, close] = Array.isArray(value) ? "[]" : "{}";
    let separator = "";
    yield open;
    for (const [key, member] of Object.entries(value)) {
      if (member === undefined) continue;
      yield `${separator}\n${indent}  ${Array.isArray(value) ? "" : `${JSON.stringify(key)}: `}`;
      yield* jsonText(member, `${indent}  `);
      separator = ",";
    }
    yield `\n${indent}${close}`;
  }
  if (indent === "") yield "\n";
}
