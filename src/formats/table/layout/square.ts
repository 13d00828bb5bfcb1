// Finds a block of numbers that may be a projection matrix, and separates it from its labels.
import { parseAge, stepOf } from "../cells/ages.js";
import { isBlank, looksNumeric, roughly } from "../cells/numbers.js";
import { type SheetLine, refuseLine, textAt } from "../cells/sheet.js";
import { fold } from "../naming/recognise.js";
import { isRemark, isRowOfNumbers } from "./rows.js";

/** A block of numbers, which is a projection matrix if it is square. */
export interface Block {
  /** The rows without their labels. */
  readonly rows: readonly SheetLine[];
  readonly size: number;
  readonly labels: readonly string[] | undefined;
  /** Where each column stands in the file, counted from 0. */
  readonly positions?: readonly number[];
  /** The rows have the same labels as the columns, which only happens in a matrix. */
  readonly isCertain: boolean;
  /** The lines that follow the block. */
  readonly notes: readonly SheetLine[];
  /** The columns were put in the order of the rows. */
  readonly isReordered?: boolean;
  /** Columns of text on the right were left out. */
  readonly hasRemarks?: boolean;
  /** The matrices of offspring, if this one holds only the survivors. */
  readonly offspring?: readonly Block[];
  /** The sum of all those matrices, if the file gives it too. */
  readonly whole?: Block;
  /** The option that gave the block, if it is not from the main file. */
  readonly option?: string;
}

/** Rows that are known to be a matrix without labels. */
export function blockOf(rows: readonly SheetLine[]): Block {
  const size = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  return { rows, size, labels: undefined, isCertain: true, notes: [] };
}

/** A label without what R changes in a heading: its signs, and an X before a digit or a sign. */
export function plainLabel(label: string): string {
  return fold(label.replace(/^X(?=[\d.])/, "")).replace(/^x(?=\d)/, "");
}

/** Leaves out the columns beyond the square, if they hold no number. */
export function withoutRemarks(block: Block): Block {
  const size = block.rows.length;
  const hasRemarks =
    block.size > size && !block.rows.some(({ cells }) => cells.slice(size).some(looksNumeric));
  return hasRemarks ? { ...block, size, hasRemarks } : block;
}

function areAlike(one: readonly string[], other: readonly string[]): boolean {
  return (
    one.length === other.length &&
    one.every((label, k) => plainLabel(label) === plainLabel(other[k]))
  );
}

function countsUp(labels: readonly string[]): boolean {
  return stepOf(labels.map((label) => parseAge(label)?.years ?? NaN)) === 1;
}

/** A spreadsheet's error value, such as #DIV/0!, does not start a comment. */
function startsWithError(cells: SheetLine["cells"]): boolean {
  return /^#(?:[A-Z/0]+[!?]|N\/A)$/.test(String(cells[0]));
}

/** A row of numbers. A label with a colon does not make it a remark if a neighbour is as wide. */
export function isMatrixRow(line: SheetLine, k: number, lines: readonly SheetLine[]): boolean {
  if (isRowOfNumbers(line) || startsWithError(line.cells)) return true;
  const [label, ...entries] = line.cells;
  const isAlike = (other: SheetLine | undefined): boolean =>
    other?.cells.length === line.cells.length &&
    !looksNumeric(other.cells[0]) &&
    other.cells.slice(1).every(looksNumeric);
  return (
    /^\p{L}.*:/u.test(String(label)) &&
    entries.length > 1 &&
    isAlike(line) &&
    (isAlike(lines[k + 1]) || isAlike(lines[k - 1]))
  );
}

/** The numbers of a sheet that holds nothing else but labels, titles and notes. */
export function findBlock(lines: readonly SheetLine[]): Block | undefined {
  // One bad entry is let through, to be named when it is read.
  const hasEntries = ({ cells }: SheetLine): boolean =>
    (startsWithError(cells) || !String(cells[0]).startsWith("#")) &&
    cells.slice(1).filter((cell) => !looksNumeric(cell) && !isBlank(cell)).length <
      Math.min(2, cells.filter(looksNumeric).length);
  const start = lines.findIndex((line, k) => hasEntries(line) && isMatrixRow(line, k, lines));
  if (start < 0) return undefined;
  const end = lines.findIndex((line, k) => k > start && !(hasEntries(line) && !isFooter(line)));
  const numeric = lines.slice(start, end < 0 ? undefined : end);
  const indents = numeric.map(({ cells }) => cells.findIndex((cell) => cell !== ""));
  const margin = indents.reduce((least, indent) => Math.min(least, indent));

  // Labels that are numbers make the header itself a line of numbers.
  const attempts = [
    { heads: numeric[0], body: numeric.slice(1), isNumbered: true },
    { heads: start > 0 ? lines[start - 1] : undefined, body: numeric, isNumbered: false },
  ];
  for (const { heads, body, isNumbered } of attempts) {
    const block = body.length > 1 ? cutLabels(heads, body, margin, isNumbered) : undefined;
    if (!block) continue;
    const notes = end < 0 ? [] : lines.slice(end);
    if (notes.some((line) => isRowOfNumbers(line) && !isRemark(line.cells))) return undefined;
    return withoutRemarks({ ...block, notes });
  }
  return undefined;
}

function isFooter({ cells }: SheetLine): boolean {
  return (
    isRemark(cells) &&
    (cells.filter(looksNumeric).length === 1 || /^(?:totals?|sum)$/i.test(String(cells[0])))
  );
}

/** `heads` is the line above `body`, and `margin` counts the empty columns on their left. */
function cutLabels(
  heads: SheetLine | undefined,
  body: readonly SheetLine[],
  margin: number,
  isNumbered: boolean,
): Omit<Block, "notes"> | undefined {
  const names = body.map((line) => textAt(line, margin));
  const width = body.reduce((most, { cells }) => Math.max(most, cells.length - margin), 0);
  const headed = heads?.cells.map(String) ?? [];
  const across = headed.slice(-body.length);
  const isCertain =
    areAlike(across, names) &&
    names.every(Boolean) &&
    (countsUp(names) || !names.some(looksNumeric));
  const hasNames =
    isCertain ||
    2 * names.filter((name) => !looksNumeric(name) && !isBlank(name)).length > names.length ||
    (countsUp(names) && width === body.length + 1);
  if (heads && !isCertain && hasNames && areAlike(across.toSorted(), names.toSorted())) {
    refuseLine(heads, {
      code: "matrix-out-of-order",
      text: "the matrix's columns are not in the order of its rows. List the classes alike in both, from the first to the last.",
    });
  }
  const size = isCertain ? Math.max(body.length, width - 1) : width - Number(hasNames);
  if (isNumbered && !(countsUp(across) && size === body.length)) return undefined;
  const hasHeads = across.length === size && headed.filter(Boolean).length === size;
  const labels = hasNames ? names : hasHeads ? across : undefined;
  const from = margin + Number(hasNames);
  const rows = body.map(({ cells, written, ...line }) => ({
    ...line,
    cells: cells.slice(from),
    written: written === undefined ? undefined : written - from,
  }));
  const positions = Array.from({ length: size }, (_, k) => from + k);
  return { rows, size, labels, positions, isCertain };
}

/**
 * Whether a block could be a matrix. It must not start with a column of ages. If it is not square,
 * it may be a matrix that was cut off, and then a third of it below the first row must be zeros.
 */
export function isLikeMatrix({ rows, size, labels }: Block): boolean {
  const hasAges = countsUp(rows.map((line) => textAt(line, 0)));
  if (size === rows.length) return !(hasAges && (size > 2 || labels !== undefined));
  const entries = rows
    .slice(1)
    .flatMap(({ cells }) => Array.from({ length: size }, (_, k) => cells.at(k)));
  const zeros = entries.filter((cell) => isBlank(cell) || roughly(cell) === 0);
  return size > 2 && !hasAges && 3 * zeros.length >= entries.length;
}
