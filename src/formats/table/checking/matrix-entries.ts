// Reads the numbers of a projection matrix, and of the matrices of offspring that come with it, and
// tells what shape they have.
import { within } from "../../../model/diagnostic.js";
import { describe, InputError, stop } from "../../../model/errors.js";
import { note } from "../../reading.js";
import { NumberReader } from "../cells/numbers.js";
import { type SheetLine, refuseLine, textAt } from "../cells/sheet.js";
import { type Block, plainLabel } from "../layout/square.js";
import type { OpenSheet } from "../layout/types.js";

/** An entry's column is the class that individuals are in, and its row the class that they go to. */
export type Entries = readonly (readonly number[])[];

/** A label that only numbers its class, such as "3", "age 3", "V3" or R's "[3,]". */
export const NUMBERED = /^(?:ages?|[xv])?[\s[,_.]*(\d+(?:\.\d+)?)[,\]+]*$/i;

export function mapEntries(
  entries: Entries,
  change: (entry: number, to: number, from: number) => number,
): Entries {
  return entries.map((row, to) => row.map((entry, from) => change(entry, to, from)));
}

export function columnSums(entries: Entries): number[] {
  return entries.map((_, from) => entries.reduce((total, row) => total + row[from], 0));
}

/** The row and the column of the first entry above 0 that passes the test. */
export function findEntry(
  entries: Entries,
  test: (to: number, from: number) => boolean,
): [to: number, from: number] | undefined {
  for (const [to, row] of entries.entries()) {
    const from = row.findIndex((entry, j) => entry > 0 && test(to, j));
    if (from >= 0) return [to, from];
  }
  return undefined;
}

export function transposed(entries: Entries): Entries {
  return mapEntries(entries, (_, to, from) => entries[from][to]);
}

/** Whether below its first row a matrix has entries only on the diagonal and just below it. */
export function isLikeChain(entries: Entries): boolean {
  return !findEntry(entries, (to, from) => to > 0 && from !== to && from !== to - 1);
}

/** The first class after the first that individuals stay in, or −1. */
export function firstStaying(entries: Entries): number {
  return entries.findIndex((row, j) => j > 0 && row[j] > 0);
}

/** In a Leslie matrix only a plus group stays. Two classes are too few to tell. */
export function isLeslie(entries: Entries): boolean {
  const first = firstStaying(entries);
  return (
    isLikeChain(entries) && (first < 0 || (entries.length > 2 && first === entries.length - 1))
  );
}

/** Blames the option that gave a file, if one did, for any stop while that file is read. */
export function blame(option: string | undefined, error: unknown): never {
  if (option === undefined || !(error instanceof InputError)) throw error;
  throw new InputError(within({ option }, error.diagnostic));
}

/** The entries of each block. The first block is the main one, which the others must match. */
export function readEntries(blocks: readonly Block[], { options, reading }: OpenSheet): Entries[] {
  const rows = blocks.flatMap((block) => block.rows);
  const columns = blocks[0].rows.map((_, index) => ({ index, heading: "" }));
  // A matrix has shares. If none is written with a comma, as 50% or as 1/2, the points are decimal.
  const hasOnlyPoints = rows.every(({ cells }) =>
    columns.every(({ index }) => !/[,%/]/.test(String(cells.at(index)))),
  );
  const mark = options.decimal ?? (hasOnlyPoints ? "point" : undefined);
  const numbers = new NumberReader(rows, columns, mark);
  // NA is an entry that nobody knows, not a zero.
  const isLeftEmpty = (row: SheetLine, index: number): boolean =>
    /^[-–—.]?$/.test(textAt(row, index));
  if (rows.some((row) => columns.some(({ index }) => isLeftEmpty(row, index))))
    note(reading, "empty-entries", "an empty entry is 0");
  numbers.report([], reading);
  return blocks.map((block) => {
    try {
      requireSquare(block);
      requireSameClasses(block, blocks[0]);
      const own = columns.map((column, k) => ({ ...column, position: block.positions?.[k] }));
      return block.rows.map((row) =>
        own.map((column) => (isLeftEmpty(row, column.index) ? 0 : numbers.read(row, column))),
      );
    } catch (error) {
      return blame(block.option, error);
    }
  });
}

function requireSquare({ rows, size }: Block): void {
  const short = rows.find(({ written }) => written !== undefined && written < size);
  if (size === rows.length && !short) return;
  const found = short
    ? `this row has ${short.written ?? 0} entries and others have ${size}`
    : `it has ${rows.length} rows of ${size} entries`;
  const text = `the numbers look like a projection matrix, but ${found}. It must be square; if the file is cut off, save it again. A life table needs a row of headings.`;
  refuseLine(short ?? rows[rows.length - 1], { code: "matrix-not-square", text });
}

function requireSameClasses({ size, labels = [] }: Block, main: Block): void {
  const { labels: wanted = [] } = main;
  const areNames = [labels, wanted].every((list) => list.some((label) => !NUMBERED.test(label)));
  const other = areNames
    ? labels.findIndex((label, j) => plainLabel(label) !== plainLabel(wanted.at(j) ?? ""))
    : -1;
  if (size === main.size && other < 0) return;
  const found =
    size === main.size
      ? `class ${other + 1} is ${describe(labels[other])} among the offspring, but ${describe(wanted[other])} among the transitions`
      : `the offspring have ${size} classes, but the transitions have ${main.size}`;
  throw stop("matrices-differ", `${found}. Give both the same classes, in the same order.`);
}
