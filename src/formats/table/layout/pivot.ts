import { describe, InputError } from "../../../model/errors.js";
import { parseAge } from "../cells/ages.js";
import { isBlank } from "../cells/numbers.js";
import { type Line, type SheetCell, type Table, textAt } from "../cells/sheet.js";
import { howToTellApart } from "../naming/advice.js";
import { type Column, type Headings, withMeaning } from "../naming/headings.js";
import { fold } from "../naming/recognise.js";
import { GIVE_GROUP, VITAL } from "../naming/vocabulary.js";
import { HEADER_SEARCH_LINES } from "./header.js";
import { groupColumns } from "./keys.js";

/** One number of a file that is not laid out with a column for each quantity. */
export interface Datum {
  readonly line: Line;
  readonly quantity: string;
  readonly year: SheetCell;
  readonly age: SheetCell;
  readonly cell: SheetCell;
}

/** What FLR writes for a dimension that a stock does not have. */
const NO_DIMENSION = /^(?:unique|all|na|)$/i;

function distinctIn(lines: readonly Line[], index: number): string[] {
  return [...new Set(lines.map((line) => textAt(line, index)))];
}

/** The column whose cells name quantities, such as FLR's slot. */
export function findLabels(
  header: Line,
  rows: readonly Line[],
  among: readonly Column[],
  headings: Headings,
): Column | undefined {
  const counts = among.map(({ index, meaning }) => {
    if (meaning && GIVE_GROUP.includes(meaning)) return 0; // where m and f are sexes
    const labels = distinctIn(rows, index).slice(0, HEADER_SEARCH_LINES);
    return withMeaning(headings.columns({ ...header, cells: labels }), VITAL).length;
  });
  const most = Math.max(0, ...counts);
  if (most > 0) return among[counts.indexOf(most)];
  return among.find(({ heading }) =>
    /^(?:slot|qname|quantity|variable|parameter|label)$/i.test(heading),
  );
}

/**
 * A row for each group, year and age, and a column for each quantity. `others` are the file's columns
 * besides those that the data were taken from.
 */
export function pivot(
  header: Line,
  others: readonly Column[],
  given: readonly Datum[],
  headings: Headings,
): Table {
  // "MAT" and "mat" are one quantity, but Lx and lx are two.
  const spellings = new Map<string, string>();
  const data = given.map((datum) => {
    const key = datum.quantity.length > 2 ? fold(datum.quantity) : datum.quantity;
    if (!spellings.has(key)) spellings.set(key, datum.quantity);
    return { ...datum, quantity: spellings.get(key) ?? "" };
  });
  const lines = [...new Set(data.map(({ line }) => line))];
  const group = groupColumns(header, others).filter(
    ({ index }) => !distinctIn(lines, index).every((name) => NO_DIMENSION.test(name)),
  );
  const quantities = [...new Set(data.map(({ quantity }) => quantity))];
  const known = new Set(
    withMeaning(headings.columns({ ...header, cells: quantities }), [...VITAL, "value"]).map(
      ({ heading }) => heading,
    ),
  );
  const isNeeded = ({ quantity }: Datum): boolean => known.size === 0 || known.has(quantity);
  const years = [
    ...new Set(
      data.filter((datum) => isNeeded(datum) && !isBlank(datum.year)).map(({ year }) => year),
    ),
  ];
  const keys = [
    ...group.map(({ heading }) => heading),
    ...(years.length > 0 ? ["year"] : []),
    "age",
  ];

  const rows = new Map<string, { number: number; cells: SheetCell[]; origins: number[] }>();
  const placed = new Map<string, Line>();
  const place = (datum: Datum, year: SheetCell): void => {
    const { line, age, quantity, cell } = datum;
    const names = [
      ...group.map(({ index }) => textAt(line, index)),
      ...(years.length > 0 ? [year] : []),
    ];
    const key = JSON.stringify([...names.map(String), parseAge(age)?.years ?? String(age)]);
    if (!rows.has(key) && isNeeded(datum))
      rows.set(key, {
        number: line.number,
        cells: [...names, age, ...quantities.map(() => "")],
        origins: [],
      });
    const row = rows.get(key);
    const earlier = placed.get(key + quantity);
    if (earlier && isNeeded(datum)) refuseRepeat(header, others, datum, earlier);
    if (!row) return;
    placed.set(key + quantity, line);
    const index = keys.length + quantities.indexOf(quantity);
    [row.cells[index], row.origins[index]] = [cell, line.number];
    if (parseAge(age)?.isPlus) row.cells[keys.length - 1] = age;
  };
  for (const datum of [...data.filter(isNeeded), ...data.filter((other) => !isNeeded(other))]) {
    // A quantity without a year holds in all of them.
    for (const year of isBlank(datum.year) && years.length > 0 ? years : [datum.year])
      place(datum, year);
  }
  return {
    header: { number: header.number, cells: [...keys, ...quantities] },
    rows: [...rows.values()],
  };
}

function refuseRepeat(
  header: Line,
  others: readonly Column[],
  { line, quantity, age }: Datum,
  earlier: Line,
): never {
  throw new InputError(
    `line ${line.number}: ${describe(quantity)} at age ${String(age)} is repeated from line ${earlier.number}. ${howToTellApart(header, others, earlier, line)}`,
  );
}
