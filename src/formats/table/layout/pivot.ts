// Rearranges numbers that come one by one, each with its age and quantity, into rows and columns.
import { describe } from "../../../model/errors.js";
import { parseAge } from "../cells/ages.js";
import { isBlank } from "../cells/numbers.js";
import {
  numbering,
  HEADER_SEARCH_LINES,
  type SheetLine,
  refuseLine,
  type SheetCell,
  textAt,
} from "../cells/sheet.js";
import { repeated } from "../naming/advice.js";
import { type Column, type Headings, withMeaning } from "../naming/headings.js";
import { fold, isOfStages } from "../naming/recognise.js";
import { GIVE_GROUP, VITAL } from "../naming/vocabulary.js";
import { groupColumns } from "./keys.js";
import type { LaidOutTable } from "./types.js";

export type Pivoted = Pick<LaidOutTable, "header" | "rows">;

/** One number of a file that is not laid out with a column for each quantity. */
export interface Datum {
  readonly line: SheetLine;
  readonly quantity: string;
  readonly year: SheetCell;
  readonly age: SheetCell;
  readonly cell: SheetCell;
}

/** What FLR writes for a dimension that a stock does not have. */
const NO_DIMENSION = /^(?:unique|all|na|)$/i;

function distinctIn(lines: readonly SheetLine[], index: number): string[] {
  return [...new Set(lines.map((line) => textAt(line, index)))];
}

/** The column whose cells name quantities, such as FLR's slot. */
export function findLabels(
  header: SheetLine,
  rows: readonly SheetLine[],
  among: readonly Column[],
  headings: Headings,
): Column | undefined {
  const counts = among.map(({ index, meaning }) => {
    if (meaning && GIVE_GROUP.includes(meaning)) return 0; // There, m and f are sexes.
    const labels = distinctIn(rows, index).slice(0, HEADER_SEARCH_LINES);
    return withMeaning(headings.columns({ ...header, cells: labels }), VITAL).length;
  });
  const most = Math.max(0, ...counts);
  if (most > 0) return among[counts.indexOf(most)];
  return among.find(({ heading }) =>
    /^(?:slot|qname|quantity|variable|parameter|label)$/i.test(heading),
  );
}

/** Makes a row for each group, year and age. `others` are the columns that gave no data. */
export function pivot(
  header: SheetLine,
  others: readonly Column[],
  given: readonly Datum[],
  headings: Headings,
): Pivoted {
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
  const named = headings.columns({ ...header, cells: quantities });
  const known = new Set(withMeaning(named, [...VITAL, "value"]).map(({ heading }) => heading));
  const isNeeded = ({ quantity }: Datum): boolean => known.size === 0 || known.has(quantity);
  const needed = data.filter(isNeeded);
  const years = [...new Set(needed.map(({ year }) => year).filter((year) => !isBlank(year)))];
  const hasYears = years.length > 0;
  const classes = withMeaning([...headings.columns(header), ...named], ["age"]);
  const noun = classes.length > 0 && classes.every(isOfStages) ? "stage" : "age";
  const keys = [...group.map(({ heading }) => heading), ...(hasYears ? ["year"] : []), noun];

  const rows = new Map<string, { number: number; cells: SheetCell[]; origins: number[] }>();
  const placed = new Map<string, SheetLine>();
  const place = (datum: Datum, year: SheetCell): void => {
    const { line, age, quantity, cell } = datum;
    const names = [...group.map(({ index }) => textAt(line, index)), ...(hasYears ? [year] : [])];
    const key = JSON.stringify([...names.map(String), parseAge(age)?.years ?? String(age)]);
    if (!rows.has(key) && isNeeded(datum)) {
      const cells = [...names, age, ...quantities.map(() => "")];
      rows.set(key, { ...numbering(line), cells, origins: [] });
    }
    const row = rows.get(key);
    const earlier = placed.get(key + quantity);
    if (earlier && isNeeded(datum)) {
      const what = `${describe(quantity)} at age ${String(age)}`;
      const found = repeated({ header, columns: others }, what, line, earlier);
      refuseLine(line, { code: "repeated-age", ...found });
    }
    if (!row) return;
    placed.set(key + quantity, line);
    const index = keys.length + quantities.indexOf(quantity);
    [row.cells[index], row.origins[index]] = [cell, line.number];
    if (parseAge(age)?.isPlus) row.cells[keys.length - 1] = age;
  };
  for (const datum of [...needed, ...data.filter((other) => !isNeeded(other))]) {
    // A quantity without a year holds in all of them.
    for (const year of isBlank(datum.year) && hasYears ? years : [datum.year]) place(datum, year);
  }
  return {
    header: { ...numbering(header), cells: [...keys, ...quantities] },
    rows: [...rows.values()],
  };
}
