import { InputError } from "../../../model/errors.js";
import { isCalendarYear } from "../cells/ages.js";
import { looksNumeric } from "../cells/numbers.js";
import { type Line, type SheetCell, textAt } from "../cells/sheet.js";
import { type Column, type Headings, withMeaning } from "../naming/headings.js";
import { GIVE_SURVIVAL, KNOWN, STANDARD } from "../naming/vocabulary.js";
import { isRemark, isRowOfNumbers } from "./rows.js";

/** A header must come within this many lines that are not empty. */
export const HEADER_SEARCH_LINES = 200;

/** A line that names this many meanings is a header. */
export const HEADER_SCORE = 3;

/** Less than one more meaning of the ranks above. */
const WORTH_OF_A_GUESS = 0.3;

export interface FoundHeader {
  readonly at: number;
  /** The number of meanings that it names. */
  readonly score: number;
}

/** The line that names the most meanings. */
export function findHeader(lines: readonly Line[], headings: Headings): FoundHeader {
  let best = { at: 0, score: 0, worth: 0 };
  lines.slice(0, HEADER_SEARCH_LINES).forEach((line, at) => {
    const [score, sure] = [headings.score(line), headings.score(line, KNOWN)];
    const worth = sure + WORTH_OF_A_GUESS * (score - sure);
    // A later line is taken if no row lies between and it is as good: the earlier is then a title.
    const isAsGood = worth >= best.worth || headings.score(line, STANDARD) > HEADER_SCORE;
    if (
      worth > best.worth ||
      (worth > 0 && isAsGood && !lines.slice(best.at + 1, at + 1).some(isRowOfNumbers))
    )
      best = { at, score, worth };
  });
  return best;
}

/** A second table with other columns would be read by the first one's header, or not at all. */
export function refuseOtherHeaders(lines: readonly Line[], header: Line, headings: Headings): void {
  const meanings = (line: Line): string =>
    headings
      .columns(line)
      .map(({ meaning }) => meaning)
      .join();
  lines.forEach((line, k) => {
    const isHeader =
      !line.cells.some(looksNumeric) &&
      lines.slice(k + 1, k + 2).some(isRowOfNumbers) &&
      headings.score(line, KNOWN) >= HEADER_SCORE;
    if (isHeader && meanings(line) !== meanings(header)) {
      throw new InputError(
        `line ${line.number}: this header differs from the one on line ${header.number}. Put all rows under one header, with a group column.`,
      );
    }
  });
}

/** Two tables side by side repeat the age, or the same rates under the same headings. */
export function refuseSideBySide(header: Line, columns: readonly Column[]): void {
  const named = columns.filter(({ meaning }) => meaning);
  // R and pandas number a heading that repeats.
  const stem = ({ heading }: Column): string => heading.replace(/\.+\d+$/, "");
  const repeats = named.filter((column, k) =>
    named.slice(0, k).some((other) => stem(other) === stem(column)),
  );
  const ages = withMeaning(named, ["age"]);
  const rates = withMeaning(named, GIVE_SURVIVAL);
  const secondAge = ages.find(
    ({ index }) =>
      rates.some((rate) => rate.index > ages[0].index && rate.index < index) &&
      rates.some((rate) => rate.index > index),
  );
  const second = secondAge ?? (repeats.length > 1 ? repeats[0] : undefined);
  if (!second) return;
  throw new InputError(
    `line ${header.number}: the file holds two tables side by side; the second starts in column ${second.index + 1}. Save the one that you want in a file of its own.`,
  );
}

/**
 * A second line of headings either splits a heading that spans columns, as in Survival over Male and Female, or
 * gives units. It is joined to the first, so that each column is named in full.
 */
export function joinHeadings(
  header: Line,
  below: readonly Line[],
  headings: Headings,
  isSpaced: boolean,
): { header: Line; below: readonly Line[] } {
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
  const cells = Array.from(
    { length: Math.max(header.cells.length, second.cells.length) },
    (_, k) => {
      const [upper, lower] = [textAt(header, k), textAt(second, k)];
      spanning = upper || (lower && spanning);
      if (lower === "" || lower === upper) return upper;
      return `${spanning} ${isUnit(lower) ? lower : `(${lower})`}`.trim();
    },
  );
  return { header: { number: header.number, cells }, below: below.slice(1) };
}
