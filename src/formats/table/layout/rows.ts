// Tells the rows of a table from the titles, notes and footers around them.
import { note, type Reading, warn } from "../../reading.js";
import { parseAge } from "../cells/ages.js";
import { isBlank, looksNumeric, roughly } from "../cells/numbers.js";
import {
  lineName,
  type SheetLine,
  problemOf,
  refuseLine,
  type SheetCell,
  textAt,
} from "../cells/sheet.js";
import { type Column, withMeaning } from "../naming/headings.js";
import { isOfStages } from "../naming/recognise.js";
import { GIVE_SURVIVAL } from "../naming/vocabulary.js";
import type { OpenSheet } from "./types.js";

/** What a life table's footers are labelled with. */
const FOOTER =
  /^(?:(?:totals?|sum|mean|average|итого|всего|summe|gesamt|net repro|gross repro|generation|intrinsic|growth rate|lambda)(?!\p{L})|(?:r_?[0₀om]?|t_?c?|g|[gn]rr|λ)\s*(?:[=:(].*)?$|[Σ∑]|.*\p{L}.*=$)/iu;
/** The start of a comment, a footnote, or a line such as "Source: …". */
const REMARK = /^(?:#|\/\/|\*|\p{L}[\p{L} ]*:)/u;
const IF_WRAPPED = "If R wrapped the table, print it with options(width = 999).";
/** A printed total may miss its column's sum by this share. */
const SUM_ROUNDING = 0.01;

/** Whether a line that is no remark has at least two cells that are numbers or ages. */
export function isRowOfNumbers({ cells }: SheetLine): boolean {
  return (
    cells.filter((cell) => looksNumeric(cell) || parseAge(cell)).length >= 2 &&
    !REMARK.test(String(cells[0]))
  );
}

/** Whether a label rules out a stage, however many numbers follow. One letter may name a stage. */
function isSummary(label: string): boolean {
  return (
    /^(?:#|\/\/|(?:overall|all stages|s[de])$)/i.test(label) ||
    (label.length > 1 && FOOTER.test(label))
  );
}

/** Whether a line's cell in a column of stages could be a stage's name, and is no number. */
function hasName(line: SheetLine, { index }: Column): boolean {
  const cell = line.cells.at(index);
  if (typeof cell !== "string" || isBlank(cell) || parseAge(cell)) return false;
  if (isSummary(cell) || isSummary(textAt(line, 0))) return false;
  const numbers = line.cells.filter(looksNumeric).length;
  const hasCells = (line.written ?? line.cells.length) > 1;
  const isProse = numbers === 0 && isSentence(line);
  return numbers > 1 || (hasCells && !isRemark(line.cells) && !isProse);
}

/** Whether the classes are stages with names. One odd cell among many numbers is a mistake. */
export function hasStageNames(lines: readonly SheetLine[], age: Column): boolean {
  if (!isOfStages(age)) return false;
  const rows = lines.filter(({ cells }) => cells.filter(looksNumeric).length > 1);
  const names = rows.filter((line) => hasName(line, age));
  return names.length > 0 && (names[0] === rows[0] || 3 * names.length >= rows.length);
}

/** The columns by which a row is known. */
interface RowShape {
  readonly age: Column;
  readonly group: readonly Column[];
  /** The columns besides the age in which a row has numbers. */
  readonly rates: readonly Column[];
}

/**
 * The lines below the header that are rows of the table. A line is passed over as a note only if it
 * could not be a damaged row, and the user is told of each.
 */
export function selectRows(
  header: SheetLine,
  below: readonly SheetLine[],
  shape: RowShape,
  { isSpaced, reading }: OpenSheet,
): SheetLine[] {
  const lines = withoutRowNames(header, withoutCommentedRows(below, reading), shape, reading);
  const { age, group, rates } = shape;
  const groupOf = (line: SheetLine): string => textAt(line, group.at(0)?.index ?? Infinity);
  const areNamed = hasStageNames(lines, age);
  const hasAge = (line: SheetLine): boolean =>
    parseAge(line.cells.at(age.index)) !== undefined || (areNamed && hasName(line, age));
  const ratesIn = ({ cells }: SheetLine): number =>
    rates.filter(({ index }) => looksNumeric(cells.at(index))).length;
  const whole = new Set(
    lines.filter((line) => hasAge(line) && ratesIn(line) >= Math.min(2, rates.length)),
  );
  const groups = new Set([...whole].map(groupOf));
  const last = lines.at(-1);

  const isDamagedRow = (line: SheetLine): boolean => {
    const { cells } = line;
    const isAged = hasAge(line);
    // A label to the right of an age is a side note.
    if (isRemark(cells.slice(0, isAged ? age.index : undefined)) || isTotal(line, whole, shape))
      return false;
    if (areNamed && isSummary(textAt(line, age.index))) return false;
    if (ratesIn(line) > 2 || problemOf(cells.at(age.index)) !== undefined) return true;
    const isInGroup = groups.has(groupOf(line));
    if (isSentence(line) && !(group.length > 0 ? isInGroup : isAged)) return false;
    if (isAged && isInGroup) return true;
    if (ratesIn(line) + Number(isAged || looksNumeric(cells.at(age.index))) > 1) return true;
    // A last line that stops within a group's name was cut off.
    const stub =
      cells.length === 1 && line === last && group.at(0)?.index === 0 ? String(cells[0]) : "";
    return stub !== "" && [...groups].some((name) => name.startsWith(stub));
  };
  const rows: SheetLine[] = [];
  const notes: SheetLine[] = [];
  for (const line of lines) {
    if (whole.has(line) || isDamagedRow(line)) rows.push(line);
    else notes.push(requireNote(line, header, isSpaced));
  }
  tellOfNotes(notes, reading);
  if (rows.length === 0) refuseNoRows(header);
  const mayLackLast = withMeaning(rates, GIVE_SURVIVAL).some(
    ({ index }) => index === header.cells.length - 1,
  );
  for (const row of rows) checkWidth(header, row, isSpaced, mayLackLast);
  return rows;
}

export function refuseNoRows(header: SheetLine): never {
  const text = "no rows follow the header. Give the numbers for each group and age.";
  return refuseLine(header, { code: "no-rows", text });
}

export function tellOfNotes(notes: readonly SheetLine[], reading: Reading): void {
  if (notes.length > 0) note(reading, "ignored-lines", `ignored as notes: ${listOfLines(notes)}`);
}

function listOfLines(lines: readonly SheetLine[]): string {
  const numbers = lines.slice(0, 10).map((line, k) => (k === 0 ? lineName(line) : line.number));
  return `${numbers.join(", ")}${lines.length > numbers.length ? ", …" : ""}`;
}

/** A row that starts with # is left out. If all do, the # is part of a group's name, such as #1. */
function withoutCommentedRows(lines: readonly SheetLine[], reading: Reading): readonly SheetLine[] {
  const isCommented = (line: SheetLine): boolean =>
    textAt(line, 0).startsWith("#") &&
    typeof line.cells[0] === "string" &&
    isRowOfNumbers({ ...line, cells: line.cells.with(0, "") });
  const commented = new Set(lines.filter(isCommented));
  if (commented.size === 0 || !lines.some(isRowOfNumbers)) return lines;
  const [first, ...others] = commented;
  const text = `a row that starts with # is left out${others.length > 0 ? `, here and on ${listOfLines(others)}` : ""}. To keep it, remove the #.`;
  warn(reading, "commented-rows", text, { place: { line: first.number } });
  return lines.filter((line) => !commented.has(line));
}

function withoutRowNames(
  header: SheetLine,
  lines: readonly SheetLine[],
  shape: RowShape,
  reading: Reading,
): readonly SheetLine[] {
  const width = header.cells.length;
  if (!lines.some(({ cells, written = cells.length }) => written > width)) return lines;
  const rows = lines.filter((line) => isRowOfNumbers(line) && !isRemark(line.cells));
  if (!haveRowNames(header, rows, shape)) return lines;
  note(reading, "row-names", "the first cell of each row is taken as R's row name");
  return lines.map(({ number, isRow, cells }) => ({
    number,
    isRow,
    cells: cells.length > 2 ? cells.slice(1) : cells,
  }));
}

/** R's write.table gives each row a name, but gives that column no heading. */
function haveRowNames(
  header: SheetLine,
  rows: readonly SheetLine[],
  { age, rates }: RowShape,
): boolean {
  const width = header.cells.length;
  const agesAt = (index: number): (number | undefined)[] =>
    rows.map(({ cells }) => parseAge(cells.at(index))?.years);
  const isWide = rows.some(({ cells }) => cells.length === width + 1);
  // An empty last column hides the extra cell.
  const isPadded =
    rows.every(({ written }) => written === (header.written ?? width) + 1) &&
    [age, ...rates].every(({ index }) => index < width - 1);
  if (rows.length < 2 || !(isWide || isPadded) || !startWithNames(rows)) return false;

  if (isWide && hasStageNames(rows, { ...age, index: age.index + 1 })) return true;
  const nextCells = agesAt(age.index + 1);
  if (!nextCells.every((years): years is number => Number.isInteger(years))) return false;
  if (isWide || agesAt(age.index).includes(undefined)) return true;
  // Both columns could be the age, unless the numbers in the second are not consecutive.
  const ages = new Set(nextCells);
  if (ages.size < 2 || [...ages].filter((years) => !ages.has(years + 1)).length > 1) return false;
  return refuseLine(rows[0], {
    code: "ambiguous-row-names",
    text: "each row has one cell more than the header, and the last is empty. If the first is R's row name, write the file with row.names = FALSE. If not, remove the separator that ends each row.",
  });
}

function startWithNames(rows: readonly SheetLine[]): boolean {
  if (rows.every(({ cells }, k) => String(cells[0]) === String(k + 1))) return true;
  // Decimal commas in a file with commas also widen the rows, but then leave only whole numbers.
  const hasDecimal = (cell: SheetCell): boolean => /\d[.,/]\d|\de-/i.test(String(cell));
  const names = new Set(rows.map(({ cells }) => cells[0]));
  return names.size === rows.length && rows.some(({ cells }) => cells.some(hasDecimal));
}

export function isRemark(cells: readonly SheetCell[]): boolean {
  return (
    (typeof cells[0] === "string" && REMARK.test(cells[0])) ||
    cells.some((cell) => typeof cell === "string" && FOOTER.test(cell))
  );
}

/** A line with no age and no label, whose numbers are their columns' sums. */
function isTotal(
  { cells }: SheetLine,
  rows: ReadonlySet<SheetLine>,
  { age, rates }: RowShape,
): boolean {
  const filled = rates.filter(({ index }) => looksNumeric(cells.at(index)));
  const isSum = ({ index }: Column): boolean => {
    const sum = [...rows].reduce((total, row) => total + (roughly(row.cells.at(index)) ?? 0), 0);
    return Math.abs((roughly(cells[index]) ?? NaN) - sum) <= SUM_ROUNDING * sum;
  };
  return isBlank(cells.at(age.index)) && rows.size > 2 && filled.length > 0 && filled.every(isSum);
}

function wordsIn({ cells }: SheetLine): string[] {
  return cells.join(" ").match(/[^\s;,|]+/g) ?? [];
}

function isSentence(line: SheetLine): boolean {
  const words = wordsIn(line);
  return words.filter((word) => /^\p{L}/u.test(word)).length > Math.max(3, words.length / 2);
}

/** A line that is mostly numbers, but not in the table's columns, is data that would be lost. */
function requireNote(line: SheetLine, header: SheetLine, isSpaced: boolean): SheetLine {
  const words = wordsIn(line);
  const numbers = words.filter(looksNumeric).length;
  const isUnderHeadings =
    !isSpaced &&
    line.cells.every((cell, k) => cell === "" || (looksNumeric(cell) && k < header.cells.length));
  if (isRemark(line.cells) || isUnderHeadings || numbers < 2 || 2 * numbers <= words.length)
    return line;
  const text = `its numbers do not fit the header. Check its separators, or start it with # if it is a note. ${IF_WRAPPED}`;
  return refuseLine(line, { code: "stray-numbers", text });
}

/** With `mayLackLast`, a spaced row may end a cell early, as where the last survival is blank. */
export function checkWidth(
  header: SheetLine,
  row: SheetLine,
  isSpaced: boolean,
  mayLackLast: boolean,
): void {
  const [{ cells }, width] = [row, header.cells.length];
  const counts = `it has ${cells.length} cells, but the header has ${width}.`;
  // A side note is harmless, but a number next to the table, or a run of them, shows a shift.
  const beside = cells.slice(width).filter((cell) => !isBlank(cell));
  const isShifted =
    looksNumeric(cells.at(width)) || (beside.length > 2 && beside.every(looksNumeric));
  if (isSpaced ? beside.length > 0 : isShifted) {
    const text = `${counts} Give every column a heading. ${isSpaced ? IF_WRAPPED : "Decimal commas need quotes, or semicolons between the cells."}`;
    refuseLine(row, { code: "row-too-wide", text });
  }
  if (isSpaced && cells.length < width - Number(mayLackLast)) {
    const text = `${counts} Write NA in an empty cell, and put quotes round two words. ${IF_WRAPPED}`;
    refuseLine(row, { code: "row-too-short", text });
  }
}
