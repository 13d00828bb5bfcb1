// Finds where a sheet's numbers are, and which way they run.
import { diagnostic } from "../../../model/diagnostic.js";
import { stop } from "../../../model/errors.js";
import { note } from "../../reading.js";
import { isCalendarYear } from "../cells/ages.js";
import { lineName, type SheetLine, type Sheet } from "../cells/sheet.js";
import { type Headings, withMeaning } from "../naming/headings.js";
import { GIVE_NUMBERS, VITAL } from "../naming/vocabulary.js";
import { firstMatch, type Rules } from "../rules.js";
import { findSpread, readSpread, turnStages, type Spread } from "./across.js";
import { readFlattened } from "./flattened.js";
import { checkHeader, findHeader, joinHeadings, withoutTableBelow } from "./header.js";
import { findKeys } from "./keys.js";
import { findLabelled } from "./labelled.js";
import { readLongForm } from "./long-form.js";
import type { Pivoted } from "./pivot.js";
import { isRowOfNumbers, refuseNoRows, selectRows, tellOfNotes } from "./rows.js";
import { type Block, findBlock, isLikeMatrix } from "./square.js";
import type { LaidOutTable, OpenSheet } from "./types.js";

/** The signs by which the layouts are told apart. */
interface Signs {
  /** The line that names the most meanings, if any line names one. */
  readonly header: SheetLine | undefined;
  /** That line names two vital rates, or one beside an age or a year. */
  readonly isLifeTable: boolean;
  readonly spread: Spread | undefined;
}

function signsOf({ lines }: Sheet, headings: Headings): Signs {
  const { at, score } = findHeader(lines, headings);
  const header = score > 0 ? lines[at] : undefined;
  const columns = header ? headings.columns(header) : [];
  const hasKey = withMeaning(columns, ["age", "year"]).length > 0;
  const isLifeTable = withMeaning(columns, VITAL).length > (hasKey ? 0 : 1);
  const spread = isLifeTable ? undefined : findSpread(lines, headings);
  return { header, isLifeTable, spread };
}

/** The first layout that fits is read. */
const LAYOUTS: Rules<[Signs & { block: Block | undefined }, OpenSheet], LaidOutTable | Block> = {
  "a matrix in brackets, or with the same labels on its rows and columns": ({ block }, sheet) =>
    block?.isCertain && asMatrix(block, sheet),

  "stages with names across the columns": ({ spread }, sheet) => {
    const lines = spread ? undefined : turnStages(sheet);
    return lines && underHeader(0, { ...sheet, lines });
  },

  "any other matrix": ({ isLifeTable, block, spread }, sheet) =>
    !isLifeTable &&
    block &&
    isLikeMatrix(block) &&
    !(spread?.labels ?? spread?.isYears) &&
    !block.labels?.some((label) => isCalendarYear(Number(label))) &&
    asMatrix(block, sheet),

  "a line for each number": ({ header, isLifeTable, spread }, sheet) => {
    if (!header || isLifeTable || (spread && spread.header.number <= header.number)) return false;
    const pivoted = readLongForm(header, sheet);
    return pivoted && asTable(pivoted, header, sheet);
  },

  "ages or years across the columns": ({ header, spread }, sheet) => {
    if (!spread) return false;
    // Numbers that count up below a header of their own width are only a row of the table.
    const { number, cells } = spread.header;
    if (header && header.number < number && header.cells.length >= cells.length) return false;
    return asTable(readSpread(spread, sheet), spread.header, sheet);
  },

  "a row for each age": ({ header }, sheet) => {
    const at = header ? sheet.lines.indexOf(header) : sheet.lines.findIndex(isRowOfNumbers) - 1;
    return at >= 0 && underHeader(at, sheet);
  },
};

/** The block of numbers that may be a matrix, in whichever form the lines have it. */
export function findMatrix(lines: readonly SheetLine[]): Block | undefined {
  return readFlattened(lines) ?? findLabelled(lines) ?? findBlock(lines);
}

export function findLayout(sheet: OpenSheet): LaidOutTable | Block {
  const signs = { ...signsOf(sheet, sheet.headings), block: findMatrix(sheet.lines) };
  const layout = firstMatch(LAYOUTS, signs, sheet);
  if (layout) return layout.result;
  throw stop(
    "no-header",
    "no header was found. A life table needs a row of headings, such as age, lx and mx, above its numbers. A projection matrix must be square, and a model file is JSON.",
  );
}

function asMatrix(block: Block, { layout, reading }: OpenSheet): Block {
  note(reading, "layout", `${layout}, a matrix from ${lineName(block.rows[0])}`);
  if (block.isReordered) note(reading, "reordered", "the columns are put in the order of the rows");
  if (block.hasRemarks)
    note(reading, "ignored-remarks", "ignored as remarks: the text on the right");
  tellOfNotes(block.notes, reading);
  return block;
}

/** This note is shown first. */
function tellOfHeader(header: SheetLine, { layout, reading }: OpenSheet): void {
  reading.diagnostics.unshift(
    diagnostic("note", "layout", `${layout}, header on ${lineName(header)}`),
  );
}

function asTable({ header, rows }: Pivoted, original: SheetLine, sheet: OpenSheet): LaidOutTable {
  if (rows.length === 0) refuseNoRows(original);
  tellOfHeader(original, sheet);
  sheet.headings.requireNamed(header, original);
  const columns = sheet.headings.columns(header);
  return { header, rows, columns, keys: findKeys(header, columns, rows) };
}

function underHeader(at: number, sheet: OpenSheet): LaidOutTable {
  const { lines, headings } = sheet;
  const { header, below: rest } = joinHeadings(at, sheet);
  const below = withoutTableBelow(header, rest, sheet);
  const columns = headings.columns(header);
  tellOfHeader(header, sheet);
  headings.requireNamed(header);
  checkHeader(header, [...lines.slice(0, at), header, ...below], headings);
  const keys = findKeys(header, columns, below);
  const named = withMeaning(columns, GIVE_NUMBERS);
  const rates =
    named.length > 0 ? named : columns.filter((column) => column.heading !== "" && !column.meaning);
  return { header, columns, keys, rows: selectRows(header, below, { ...keys, rates }, sheet) };
}

/** Whether a sheet seems to hold a life table or a matrix, readable or not. */
export function hasKnownLayout(sheet: Sheet, headings: Headings): boolean {
  const { isLifeTable, spread } = signsOf(sheet, headings);
  if (isLifeTable) return sheet.lines.some(isRowOfNumbers);
  const block = findLabelled(sheet.lines) ?? findBlock(sheet.lines);
  const isMatrix = block && block.size === block.rows.length && isLikeMatrix(block);
  return isMatrix === true || spread?.labels !== undefined;
}
