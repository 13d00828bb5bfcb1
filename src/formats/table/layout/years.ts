// Averages each quantity over some of the years that a file has.
import { describe } from "../../../model/errors.js";
import { note, type Reading } from "../../reading.js";
import { readAge } from "../cells/ages.js";
import { brief, isBlank, NumberReader, roughly } from "../cells/numbers.js";
import {
  numbering,
  type SheetLine,
  lineOf,
  MarkedCell,
  refuseCell,
  refuseLine,
  type SheetCell,
  textAt,
} from "../cells/sheet.js";
import { repeated } from "../naming/advice.js";
import { type Column, withMeaning } from "../naming/headings.js";
import { GIVE_NUMBERS } from "../naming/vocabulary.js";
import { refuseFlags } from "../options.js";
import { refuse } from "../rules.js";
import { fillDown } from "./groups.js";
import { areLabelled } from "./stages.js";
import type { LaidOutTable, OpenSheet } from "./types.js";

/** This many of the last years are averaged, unless the user says which. */
const DEFAULT_YEARS = 3;

const YEAR_RANGE = /^\s*(\d{1,6})\s*(?:[-–:]\s*(\d{1,6})\s*)?$/;

const OTHER_YEARS = [{ label: "Choose other years", ask: { years: "FROM-TO" } }];

/** The years that are wanted, or else the last three of those that are present. */
export function chooseYears(
  present: readonly number[],
  wanted: string | undefined,
  reading: Reading,
): number[] {
  const years = [...new Set(present)].sort((x, y) => x - y);
  const span = (some: readonly number[]): string => [...new Set([some[0], some.at(-1)])].join("-");
  if (wanted === undefined) {
    const last = years.slice(-DEFAULT_YEARS);
    const text = `years = ${span(last)}${last.length > 1 ? ", averaged" : ""}: the last of ${span(years)}.`;
    note(reading, "years", text, { remedies: years.length > 1 ? OTHER_YEARS : [] });
    return last;
  }
  const match = YEAR_RANGE.exec(wanted);
  const [from, to] = [Number(match?.[1]), Number(match?.at(2) ?? match?.[1])];
  if (!(from <= to)) {
    const text = `found ${describe(wanted)}; write one year or a range, such as 2019 or 2018-2020.`;
    refuse({ option: "years" }, { code: "bad-years", text });
  }
  const absent = [from, to].find((year) => !years.includes(year));
  if (absent !== undefined) {
    const text = `the file has no year ${absent}. Choose within ${span(years)}.`;
    refuse({ option: "years" }, { code: "no-such-year", text });
  }
  const chosen = years.filter((year) => year >= from && year <= to);
  const averaged =
    chosen.length > 1 ? `, averaged over the ${chosen.length} that the file has` : "";
  note(reading, "years", `years = ${span(chosen)}${averaged}`);
  return chosen;
}

/** One row for each group and age, with each quantity averaged over the chosen years. */
export function averageYears(
  table: LaidOutTable,
  { options, reading }: OpenSheet,
): readonly SheetLine[] {
  const { rows, columns, keys } = table;
  const { age, year, group } = keys;
  if (!year) {
    refuseFlags(options, ["years"], "the table has no year column");
    return rows;
  }
  const named = fillDown(rows, [...group, year], reading, group);
  const isLabelled = areLabelled(table);
  const keyOf = (line: SheetLine): string =>
    JSON.stringify([
      ...group.map(({ index }) => textAt(line, index).toLowerCase()),
      isLabelled ? textAt(line, age.index) : readAge(line, age).years,
    ]);
  // In the table of one cohort, each age has a year of its own.
  if (options.years === undefined && new Set(named.map(keyOf)).size === named.length) return rows;

  const yearOf = (line: SheetLine): number => {
    const number = roughly(line.cells.at(year.index)) ?? NaN;
    if (Number.isInteger(number)) return number;
    const text = `${describe(textAt(line, year.index))} is not a year. Write one such as 2019.`;
    return refuseCell(line, year, { code: "not-a-year", text });
  };
  const years = chooseYears(named.map(yearOf), options.years, reading);
  const byAge = new Map<string, Map<number, SheetLine>>();
  for (const line of named.filter((row) => years.includes(yearOf(row)))) {
    const lines = byAge.get(keyOf(line)) ?? new Map<number, SheetLine>();
    const earlier = lines.get(yearOf(line));
    if (earlier) {
      const what = `age ${textAt(line, age.index)} in ${yearOf(line)}`;
      refuseLine(line, { code: "repeated-age", ...repeated(table, what, line, earlier) });
    }
    byAge.set(keyOf(line), lines.set(yearOf(line), line));
  }
  const numbers = new NumberReader(rows, withMeaning(columns, GIVE_NUMBERS), options.decimal);
  return [...byAge.values()].map((lines) => {
    const all = [...lines.values()];
    const lacking = years.find((wanted) => !lines.has(wanted));
    if (lacking !== undefined) {
      const text = `age ${textAt(all[0], age.index)} has no row in ${lacking}. Add it.`;
      refuseCell(all[0], age, { code: "missing-year", text, remedies: OTHER_YEARS });
    }
    if (all.length === 1) return all[0];
    const marked = all.find((line) => !isLabelled && readAge(line, age).isPlus) ?? all[0];
    const averages = columns.map((column) =>
      [age, year, ...group].includes(column)
        ? { cell: marked.cells.at(column.index) ?? "", from: marked }
        : average(lines, column, numbers),
    );
    return {
      ...numbering(marked),
      cells: averages.map(({ cell }) => cell),
      origins: averages.map(({ from }, k) => lineOf(from, k)),
    };
  });
}

/** A cell that cannot be read is passed on, and stops the reading only if its column is used. */
function average(
  lines: ReadonlyMap<number, SheetLine>,
  column: Column,
  numbers: NumberReader,
): { cell: SheetCell; from: SheetLine } {
  const all = [...lines.values()];
  const cellOf = ({ cells }: SheetLine): SheetCell => cells.at(column.index) ?? "";
  let sum = 0;
  for (const [year, line] of lines) {
    const number = numbers.peek(line, column);
    if (number === undefined) {
      const isGap = isBlank(cellOf(line)) && !all.map(cellOf).every(isBlank);
      const text = `the number for ${year} is missing. Fill it in.`;
      const gap = new MarkedCell("a gap", { code: "missing-year", text, remedies: OTHER_YEARS });
      return { cell: isGap ? gap : cellOf(line), from: line };
    }
    sum += number;
  }
  // Rounding off the error in the sum's last digit keeps a maturity of 1 at exactly 1.
  const mean = brief(sum / lines.size, 15);
  return { cell: new MarkedCell(String(mean), mean), from: all[0] };
}
