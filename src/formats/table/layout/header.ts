// Finds the line of headings, joins a second such line to it, and checks that there is one table.
import { warn } from "../../reading.js";
import { isCalendarYear, parseAge, stepOf } from "../cells/ages.js";
import { looksNumeric, roughly } from "../cells/numbers.js";
import {
  numbering,
  lineName,
  HEADER_SEARCH_LINES,
  type SheetLine,
  type SheetCell,
  textAt,
} from "../cells/sheet.js";
import { type Column, type Headings, withMeaning } from "../naming/headings.js";
import { GIVE_SURVIVAL, KNOWN, STANDARD, VITAL } from "../naming/vocabulary.js";
import { type Checks, stopAtFirst } from "../rules.js";
import { isRemark, isRowOfNumbers } from "./rows.js";
import type { OpenSheet } from "./types.js";

/** A line that names this many meanings is a header. */
export const HEADER_SCORE = 3;

/** What a guessed meaning adds to a line's worth as a header. A surer one adds 1. */
const WORTH_OF_A_GUESS = 0.3;

/** The position of the line that names the most meanings, and the number that it names. */
export function findHeader(
  lines: readonly SheetLine[],
  headings: Headings,
): { at: number; score: number } {
  let best = { at: 0, score: 0, worth: 0 };
  lines.slice(0, HEADER_SEARCH_LINES).forEach((line, at) => {
    const score = headings.score(line);
    if (score === 0) return;
    const sure = headings.score(line, KNOWN);
    const worth = sure + WORTH_OF_A_GUESS * (score - sure);
    // If a later line is as good and no row lies between the two, the earlier one is a title.
    const isAsGood = worth >= best.worth || headings.score(line, STANDARD) > HEADER_SCORE;
    if (
      worth > best.worth ||
      (worth > 0 && isAsGood && !lines.slice(best.at + 1, at + 1).some(isRowOfNumbers))
    )
      best = { at, score, worth };
  });
  return best;
}

const HEADER_CHECKS: Checks<[header: SheetLine, lines: readonly SheetLine[], Headings]> = {
  // Two tables side by side repeat the age, or the same rates under the same headings.
  "tables-side-by-side"(header, _, headings) {
    const named = headings.columns(header).filter(({ meaning }) => meaning);
    // R and pandas number a heading that repeats.
    const stem = ({ heading }: Column): string => heading.replace(/\.+\d+$/, "");
    const repeats = named.filter((column, k) =>
      named.slice(0, k).some((other) => stem(other) === stem(column)),
    );
    const [ages, rates] = [withMeaning(named, ["age"]), withMeaning(named, GIVE_SURVIVAL)];
    const secondAge = ages.find(
      ({ index }) =>
        rates.some((rate) => rate.index > ages[0].index && rate.index < index) &&
        rates.some((rate) => rate.index > index),
    );
    const second = secondAge ?? (repeats.length > 1 ? repeats[0] : undefined);
    if (!second) return false;
    return `the file holds two tables side by side; the second starts in column ${second.index + 1}. Save the one that you want in a file of its own.`;
  },

  // A second table with other columns would be read by the first one's header, or not at all.
  "second-header"(header, lines, headings) {
    const meanings = (line: SheetLine): string =>
      String(headings.columns(line).map((one) => one.meaning));
    const other = lines.find(
      (line, k) =>
        !line.cells.some(looksNumeric) &&
        lines.slice(k + 1, k + 2).some(isRowOfNumbers) &&
        headings.score(line, KNOWN) >= HEADER_SCORE &&
        meanings(line) !== meanings(header),
    );
    const text = `this header differs from the one on ${lineName(header)}. Put all rows under one header, with a group column.`;
    return other && { text, place: { line: other.number } };
  },
};

/**
 * Leaves out a table of something else, such as a projection, that stands apart below the first.
 * One that names a vital rate is kept, since it may be a part of the population.
 */
export function withoutTableBelow(
  header: SheetLine,
  below: readonly SheetLine[],
  { headings, reading }: OpenSheet,
): readonly SheetLine[] {
  const firstRow = below.findIndex(isRowOfNumbers);
  const at = below.findIndex((line, k) => {
    const [{ cells }, next] = [line, below.at(k + 1)];
    if (firstRow < 0 || k <= firstRow + 1 || !next || !isRowOfNumbers(next)) return false;
    const standsApart = line.number > below[k - 1].number + 1 || below[k - 1].cells.length === 1;
    const isNumbered =
      cells.length > Math.max(header.cells.length, 2) &&
      !parseAge(cells[0]) &&
      stepOf(cells.slice(1).map((cell) => roughly(cell) ?? NaN)) === 1;
    return (
      standsApart &&
      cells.length === next.cells.length &&
      (isNumbered || !cells.some(looksNumeric)) &&
      !below.slice(k).some((later) => namesRate(later, headings))
    );
  });
  if (at < 0) return below;
  const text =
    "a second table starts here, and is left out. If its rows belong to the first, remove this row.";
  warn(reading, "table-below", text, { place: { line: below[at].number } });
  return below.slice(0, at);
}

/** Whether a line is a header with a vital rate. A bare N is more often a projected number. */
function namesRate(line: SheetLine, headings: Headings): boolean {
  return (
    !isRowOfNumbers(line) &&
    line.cells.length > 1 &&
    withMeaning(headings.columns(line), VITAL).some(
      ({ rank, meaning }) => rank >= KNOWN || meaning !== "survivorship",
    )
  );
}

export function checkHeader(
  header: SheetLine,
  lines: readonly SheetLine[],
  headings: Headings,
): void {
  stopAtFirst(HEADER_CHECKS, { line: header.number }, header, lines, headings);
}

/**
 * A second line of headings either gives units, or splits a heading that spans columns, as Male and
 * Female do under Survival. It is joined to the first, so that each column is named in full.
 */
export function joinHeadings(
  at: number,
  sheet: OpenSheet,
): { header: SheetLine; below: SheetLine[] } {
  const { lines, headings, isSpaced } = sheet;
  const [header, below] = [lines[at], lines.slice(at + 1)];
  const second = below.at(0);
  const first = below.slice(1).find(isRowOfNumbers);
  if (!second || !first || isSpaced || isRemark(second.cells)) return { header, below };
  const isUnit = (cell: SheetCell): boolean => /^(?:[([].*[)\]]|%)$/.test(String(cell));
  const lacksAge = withMeaning(headings.columns(header), ["age"]).every(({ index }) =>
    ["", textAt(header, index)].includes(textAt(second, index)),
  );
  const isWording = second.cells.every(
    (cell) => !looksNumeric(cell) || isCalendarYear(Number(cell)),
  );
  const splits =
    lacksAge &&
    isWording &&
    second.cells.some(
      (cell, k) =>
        k > 0 && cell !== "" && textAt(header, k) === "" && looksNumeric(first.cells.at(k)),
    );
  if (!splits && !second.cells.every((cell) => cell === "" || isUnit(cell)))
    return { header, below };
  let spanning = "";
  const length = Math.max(header.cells.length, second.cells.length);
  const cells = Array.from({ length }, (_, k) => {
    const [upper, lower] = [textAt(header, k), textAt(second, k)];
    spanning = upper || (lower && spanning);
    if (lower === "" || lower === upper) return upper;
    return `${spanning} ${isUnit(lower) ? lower : `(${lower})`}`.trim();
  });
  return { header: { ...numbering(header), cells }, below: below.slice(1) };
}
