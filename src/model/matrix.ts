// Any life cycle, as a model file gives it: this file reads and writes the keys `transitions` and
// `entry`, and refuses a matrix in which individuals never die.
import { CHAIN_KEYS } from "./age-chain.js";
import { boxed } from "./boxing.js";
import { describe, ModelError } from "./errors.js";
import { LARGEST_NUMBER, MAX_MATRIX_CLASSES } from "./limits.js";
import { copyNumbers, listAt, NON_NEGATIVE } from "./numbers.js";
import { type Fields, isList, isRecord } from "./records.js";
import { Resolvent } from "./resolvent.js";
import { rateOf } from "./transitions.js";
import type { Matrix, MatrixGroupData, Transitions } from "./types.js";

export const MATRIX_KEYS = ["transitions", "entry"] as const;

/** Refuses a matrix that is not square, or that does not fit its group's number of classes. */
export function checkMatrixShape(group: Fields, classes: number, place: string): void {
  const beside = CHAIN_KEYS.find((key) => group[key] !== undefined);
  if (beside) {
    throw new ModelError(
      place,
      `both transitions and ${beside} are given, but transitions already say who survives. Remove one.`,
    );
  }
  const rows = rowsOf(group);
  if (!Array.isArray(rows)) {
    throw new ModelError(
      `${place}.transitions`,
      `found ${describe(rows)}. Give a list of ${classes} rows, each a list of ${classes} numbers.`,
    );
  }
  if (rows.length > MAX_MATRIX_CLASSES) {
    throw new ModelError(
      `${place}.transitions`,
      `${rows.length} classes are more than the limit of ${MAX_MATRIX_CLASSES} for a matrix. Merge classes, or give an age chain by its survival.`,
    );
  }
  if (rows.length !== classes) {
    throw new ModelError(
      `${place}.transitions`,
      `${rows.length} rows, but fecundity has ${classes} entries. Give a square matrix, with a row and a column for each class.`,
    );
  }
  for (const [k, row] of (rows as unknown[]).entries()) {
    if (isList(row) && row.length === classes) continue;
    const forR = isRecord(row) ? " In R, turn a data frame into a matrix with as.matrix()." : "";
    throw new ModelError(
      `${place}.transitions[${k}]`,
      `found ${isList(row) ? `${row.length} entries` : describe(row)}, but the matrix must be square. Give a list of ${classes} numbers, one for each class.${forR}`,
    );
  }
  const entries = group.entry === undefined ? classes : listAt(group, "entry", place).length;
  if (entries !== classes) {
    throw new ModelError(
      `${place}.entry`,
      `${entries} entries, but there are ${classes} classes. Give one for each, with 0 where no recruit arrives.`,
    );
  }
}

/** The rows of `transitions`. A matrix of one class may be written as its one number. */
function rowsOf({ transitions }: Fields): unknown {
  const rows = typeof transitions === "object" ? transitions : boxed(transitions);
  return Array.isArray(rows) && rows.length === 1 ? [boxed(rows[0])] : rows;
}

/** Reads a matrix that `checkMatrixShape` has passed. */
export function readTransitions(group: Fields, place: string): Matrix {
  const rows = rowsOf(group) as readonly ArrayLike<unknown>[];
  const size = rows.length;
  const scratch = new Float64Array(size);
  const entry =
    group.entry !== undefined
      ? Array.from(
          copyNumbers(listAt(group, "entry", place), scratch, 0, NON_NEGATIVE, `${place}.entry`),
        )
      : rows.map((_, k) => (k === 0 ? 1 : 0));
  if (entry.every((count) => count === 0)) {
    throw new ModelError(
      `${place}.entry`,
      "every entry is 0, so no recruit arrives. Give a number above 0 for the class that recruits enter.",
    );
  }
  const packed = packMatrix(entry, (k) =>
    copyNumbers(rows[k], scratch, 0, NON_NEGATIVE, `${place}.transitions[${k}]`),
  );
  return { ...packed, unharvested: unharvestedArrivals(packed.reached, place) };
}

/** Packs the rows that `rowAt` gives, and finds the classes that recruits reach. */
export function packMatrix(
  entry: readonly number[],
  rowAt: (k: number) => ArrayLike<number>,
): Omit<Matrix, "unharvested"> {
  const scratch = new Float64Array(entry.length);
  const given = pack(entry, (k) => {
    scratch.set(rowAt(k));
    return scratch;
  });
  const isReached = classesReached(given);
  const reached = isReached.every(Boolean)
    ? given
    : pack(entry, (k) => scratch.map((_, j) => (isReached[j] ? rateOf(given, k, j) : 0)));
  return { given, reached, isReached };
}

/** Stores each row from its first entry above 0 to its last. `rowAt` is called twice for each. */
function pack(entry: readonly number[], rowAt: (k: number) => Float64Array): Transitions {
  const size = entry.length;
  const [from, to, offset]: number[][] = [[], [], []];
  let count = 0;
  for (let k = 0; k < size; k++) {
    const row = rowAt(k);
    let [start, end] = [0, size];
    while (start < k && row[start] === 0) start++;
    while (end > k + 1 && row[end - 1] === 0) end--;
    from.push(start);
    to.push(end);
    offset.push(count - start);
    count += end - start;
  }
  const rates = new Float64Array(count);
  for (let k = 0; k < size; k++) rates.set(rowAt(k).subarray(from[k], to[k]), offset[k] + from[k]);
  return { size, entry, from, to, offset, rates };
}

function classesReached(transitions: Transitions): boolean[] {
  const { size, entry } = transitions;
  const isReached = entry.map((count) => count > 0);
  const waiting = entry.flatMap((count, k) => (count > 0 ? [k] : []));
  for (const j of waiting) {
    for (let k = 0; k < size; k++) {
      if (isReached[k] || rateOf(transitions, k, j) === 0) continue;
      isReached[k] = true;
      waiting.push(k);
    }
  }
  return isReached;
}

/** y = U y + b */
function unharvestedArrivals(transitions: Transitions, place: string): number[] {
  const resolvent = new Resolvent(transitions);
  const { endlessClass } = resolvent;
  if (endlessClass !== undefined) {
    throw new ModelError(
      `${place}.transitions`,
      `individuals never die out of class ${endlessClass + 1} (counted from 1) and the classes that lead back to it: the matrix has a spectral radius of 1 or more. Lower their survival, and keep offspring out of the transitions.`,
      { kind: "never-dies" },
    );
  }
  const arrivals = resolvent.solve(transitions.entry);
  if (arrivals.every((count) => count <= LARGEST_NUMBER)) return arrivals;
  throw new ModelError(
    `${place}.transitions`,
    "the individuals that one recruit becomes overflow the limit of 1e100. Check that the transitions are yearly shares.",
  );
}

/** The keys of a model file that give a matrix. */
export function matrixData({ given }: Matrix): Pick<MatrixGroupData, "transitions" | "entry"> {
  const { entry } = given;
  const isDefault = entry.every((count, k) => count === (k === 0 ? 1 : 0));
  return {
    transitions: entry.map((_, k) => entry.map((__, j) => rateOf(given, k, j))),
    ...(!isDefault && { entry: [...entry] }),
  };
}
