// Reads a table that has a line for each quantity, and the ages or the years across the columns.
import { note } from "../../reading.js";
import { isCalendarYear, parseAge, stepOf, withoutAgePrefix } from "../cells/ages.js";
import { isBlank, looksNumeric } from "../cells/numbers.js";
import {
  numbering,
  HEADER_SEARCH_LINES,
  type SheetLine,
  refuseCell,
  refuseLine,
  textAt,
} from "../cells/sheet.js";
import { refuseOneQuantity } from "../naming/advice.js";
import { type Column, type Headings, isUnknown, withMeaning } from "../naming/headings.js";
import { isOfStages } from "../naming/recognise.js";
import { GIVE_FECUNDITY, GIVE_GROUP, GIVE_SURVIVAL, GUESS, VITAL } from "../naming/vocabulary.js";
import { type Datum, findLabels, pivot, type Pivoted } from "./pivot.js";
import { checkWidth, isRemark, isRowOfNumbers, tellOfNotes } from "./rows.js";
import type { OpenSheet } from "./types.js";

/** A header in which `count` cells, from `first` on, are ages or years. */
export interface Spread {
  readonly header: SheetLine;
  readonly below: readonly SheetLine[];
  readonly first: number;
  readonly count: number;
  readonly isYears: boolean;
  /** The column that names each line's quantity. */
  readonly labels: Column | undefined;
}

/** The first run of ages or years in a line, and where it starts. */
function runIn({ cells }: SheetLine): { first: number; numbers: number[] } {
  const parsed = cells.map((cell) => parseAge(withoutAgePrefix(cell))?.years ?? NaN);
  const first = parsed.findIndex((number) => number >= 0);
  const end = [...parsed, NaN].findIndex((number, k) => k > first && Number.isNaN(number));
  return { first, numbers: first < 0 ? [] : parsed.slice(first, end) };
}

/** The first line of numbers, if they rise. A later step reports any age that they skip. */
export function findSpread(lines: readonly SheetLine[], headings: Headings): Spread | undefined {
  const at = lines
    .slice(0, HEADER_SEARCH_LINES)
    .findIndex((line) => runIn(line).numbers.length >= 2);
  if (at < 0) return undefined;
  const below = lines.slice(at + 1);
  // R leaves out the corner above its row names.
  const lacksCorner =
    runIn(lines[at]).first === 0 &&
    below.some(({ cells }) => cells.length === lines[at].cells.length + 1);
  const header = lacksCorner ? { ...lines[at], cells: ["", ...lines[at].cells] } : lines[at];
  const { first, numbers } = runIn(header);
  const rises = numbers.every((number, k) => k === 0 || number > numbers[k - 1]);
  const columns = headings.columns(header);
  const isAgeLine = withMeaning(columns, ["age"]).length > 0;
  const isLabelled = withMeaning(columns, VITAL).length > 0;
  if (first === 0 || isLabelled || !rises || !(isAgeLine || stepOf(numbers))) return undefined;
  const labels = findLabels(header, below, columns.slice(0, first), headings);
  const isYears = numbers.every(isCalendarYear);
  return { header, below, first, count: numbers.length, isYears, labels };
}

/** Turns a line of stages' names, and the lines of rates below it, into a row for each stage. */
export function turnStages({ lines, headings }: OpenSheet): SheetLine[] | undefined {
  const at = lines.findIndex(isRowOfNumbers) - 1;
  if (at < 0) return undefined;
  const turned = [lines[at], ...lines.slice(at).filter(isRowOfNumbers)];
  const columnAt = (k: number): SheetLine => ({
    ...numbering(lines[at]),
    cells: turned.map(({ cells }) => cells.at(k) ?? ""),
    origins: turned.map(({ number }) => number),
  });
  const [corner, ...quantities] = headings.columns(columnAt(0));
  const hasRates = [GIVE_SURVIVAL, GIVE_FECUNDITY].every(
    (meanings) => withMeaning(quantities, meanings).length > 0,
  );
  const isHeader = withMeaning(headings.columns(lines[at]), GIVE_SURVIVAL).length > 0;
  // With an empty corner it could be a matrix whose classes have letters, unless a heading is sure.
  const isOfRates =
    corner.heading === "" && withMeaning(quantities, VITAL).some(({ rank }) => rank > GUESS);
  const hasNames = !lines[at].cells.slice(1).some(isBlank);
  if (!hasRates || isHeader || !hasNames || !(isOfRates || isOfStages(corner))) return undefined;
  const width = turned.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const [header, ...rows] = Array.from({ length: width }, (_, k) => columnAt(k));
  return [{ ...header, cells: header.cells.with(0, "stage") }, ...rows];
}

/** Columns of numbers that may stand beside the ages. */
const OTHER_KEYS = /^(?:iter|season|unit|fleet|fishery|id|x)$/i;

/** Whether a column of numbers may stand beside the ages without being a mistyped age. */
function isExplained(column: Column): boolean {
  const { heading, meaning } = column;
  const isUnneeded = !isUnknown(column) && !/\d/.test(heading);
  return meaning !== undefined || isUnneeded || OTHER_KEYS.test(heading) || isRemark([heading]);
}

export function readSpread(spread: Spread, { isSpaced, headings, reading }: OpenSheet): Pivoted {
  const { header, below, first, count, isYears } = spread;
  const columns = headings.columns(header);
  const leading = columns.slice(0, first);
  const holdsText = ({ index, meaning }: Column): boolean =>
    !(meaning && GIVE_GROUP.includes(meaning)) &&
    below.some(
      (line) =>
        isRowOfNumbers(line) && /^\p{L}/u.test(textAt(line, index)) && !isBlank(line.cells[index]),
    );
  const labels = spread.labels ?? leading.find(holdsText) ?? refuseOneQuantity(header);
  const others = leading.filter((column) => column !== labels);
  const down = withMeaning(others, [isYears ? "age" : "year"]).at(0);
  if (isYears && !down) {
    const text = "the years go across the columns, but no column gives age. Add one headed age.";
    refuseLine(header, { code: "no-age-column", text });
  }

  const quantityOf = (line: SheetLine): Column[] =>
    headings.columns({ ...line, cells: [textAt(line, labels.index)] });
  const stretch = ({ cells }: SheetLine): SheetLine["cells"] => cells.slice(first, first + count);
  const isRow = (line: SheetLine): boolean =>
    stretch(line).some(looksNumeric) &&
    !textAt(line, 0).startsWith("#") &&
    (isRowOfNumbers({ ...line, cells: stretch(line) }) || !isRemark(line.cells));
  const rows = below.filter(isRow);
  const unit = isYears ? "year" : "age";
  for (const column of [columns.at(first - 1), columns.at(first + count)]) {
    if (!column || column === labels || isExplained(column)) continue;
    const holdsRate = (line: SheetLine): boolean =>
      looksNumeric(line.cells.at(column.index)) && withMeaning(quantityOf(line), VITAL).length > 0;
    const text = `this is no ${unit}, but there are numbers under it. Mend the heading, or remove the column.`;
    if (rows.some(holdsRate)) refuseCell(header, column, { code: "stray-column", text });
  }
  const notes = below.filter((line) => !isRow(line));
  tellOfNotes(notes, reading);
  const way = `the ${unit}s go across, and column ${labels.index + 1} names the quantities`;
  note(reading, "across", way);
  const data = rows.flatMap((line) => {
    const [quantity] = quantityOf(line);
    checkWidth(header, line, isSpaced, withMeaning([quantity], GIVE_SURVIVAL).length > 0);
    const fixed = line.cells.at(down?.index ?? Infinity) ?? "";
    return stretch(header).map((heading, k): Datum => {
      const running = withoutAgePrefix(String(heading));
      const [year, age] = isYears ? [running, fixed] : [fixed, running];
      return { line, quantity: quantity.heading, cell: line.cells.at(first + k) ?? "", year, age };
    });
  });
  const rest = [...others.filter((column) => column !== down), ...columns.slice(first + count)];
  return pivot(header, rest, data, headings);
}
