// R has no scalars, so its jsonlite package writes the number 0.7 as [0.7]. With `auto_unbox`, it
// writes a list of one as a bare 0.7 instead, as MATLAB does. The readers of models and answers know
// which of the two they need, and get it through this file. Input in the plain form is not copied.

/** A 1×1 matrix is written inside two pairs of brackets. */
const MOST_BRACKETS = 2;

/** The entry of a list of one. Any other input is returned as it is. */
export function unboxed(input: unknown): unknown {
  let inner = input;
  for (let k = 0; k < MOST_BRACKETS && isListOfOne(inner); k++) inner = inner[0];
  return inner;
}

/**
 * The flat list that a bare number or text, a matrix of one row, or R's empty vector stands for.
 * Any other input is returned as it is.
 */
export function boxed(input: unknown): unknown {
  if (Array.isArray(input)) return isListOfOne(input) && Array.isArray(input[0]) ? input[0] : input;
  if (typeof input === "number" || typeof input === "string") return [input];
  return isRNull(input) ? [] : input;
}

/** The columns of a data frame, which is written as a list of rows. Other input is returned as it is. */
export function byColumn(input: unknown, keys: readonly string[]): unknown {
  if (!Array.isArray(input) || !input.every(isPlainObject)) return input;
  return Object.fromEntries(keys.map((key) => [key, input.map((row) => row[key])]));
}

/**
 * Whether the input is `{}`, which jsonlite writes for NULL. It never counts as a key left out:
 * a misspelt column is NULL too, and a limit would then be dropped without a word.
 */
export function isRNull(input: unknown): boolean {
  return isPlainObject(input) && Object.keys(input).length === 0;
}

function isListOfOne(input: unknown): input is readonly [unknown] {
  return Array.isArray(input) && input.length === 1;
}

function isPlainObject(input: unknown): input is Readonly<Record<string, unknown>> {
  return typeof input === "object" && input?.constructor === Object;
}
