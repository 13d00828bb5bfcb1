import { describe } from "../../../model/errors.js";
import { bare } from "./numbers.js";
import { type Headed, type SheetLine, problemOf, refuseCell, type SheetCell } from "./sheet.js";

const NUMBER = String.raw`(\d{1,9}(?:[.,]\d{0,9})?)`;
const UNIT = String.raw`(?:\s*(?:y|yrs?|years?))?`;
const AGE = new RegExp(
  String.raw`^(?:age[\s_.]*)?(>=|≥|\+|>)?\s*${NUMBER}(?:\s*(?:[-–—]|to)\s*<?${NUMBER})?${UNIT}\s*(\+|[_.]?plus|(?:and|or) (?:over|older|more))?${UNIT}$`,
  "i",
);

export interface Age {
  /** The age, or the start of an interval. */
  readonly years: number;
  readonly isPlus: boolean;
  /** For an interval such as 5-9, its end minus its start. */
  readonly span?: number;
  /** It is written like ">10", which means 11 if it follows an age of 10. */
  readonly isAbove?: boolean;
}

export function parseAge(cell: SheetCell | undefined): Age | undefined {
  if (typeof cell === "object") return undefined;
  // R's cut() writes an interval as [0,1), where the comma is no decimal mark.
  const text = bare(String(cell ?? "")).replace(/^[[(]([\d.]+), ?([\d.]+)[)\]]$/, "$1-$2");
  if (/^< ?1$/.test(text)) return { years: 0, isPlus: false };
  const match = AGE.exec(text);
  if (!match) return undefined;
  const [years, end] = [match[2], match.at(3)].map((digits) => Number(digits?.replace(",", ".")));
  if (end <= years) return undefined;
  return {
    years,
    isPlus: Boolean(match[1] || match[4]),
    ...(end > years && { span: end - years }),
    ...(match[1] === ">" && { isAbove: true }),
  };
}

/** Takes the X that R puts before a heading that is a number, or the "a" of "a3", off an age. */
export function withoutAgePrefix(cell: SheetCell): SheetCell {
  return typeof cell === "string" ? cell.replace(/^[xa]_?(?=\d)/i, "") : cell;
}

const LOOKS_LIKE_A_DATE = /^\d+[-/ ]\p{L}{3}|^\p{L}{3}[-/ ]\d+$|^\d+[-/.]\d+[-/.]\d+/u;

export function readAge(line: SheetLine, age: Headed): Age {
  const cell = line.cells.at(age.index) ?? "";
  const parsed = parseAge(cell);
  if (parsed) return parsed;
  const advice = LOOKS_LIKE_A_DATE.test(String(cell))
    ? "A spreadsheet turns an interval like 1-2 into a date; write the interval's start alone."
    : "Write a number, an interval such as 0-1, or a plus group such as 40+. For stages with names, head the column stage. If the row is a note, start it with #.";
  const text = `${describe(String(cell))} is not an age. ${advice}`;
  return refuseCell(line, age, problemOf(cell) ?? { code: "not-an-age", text });
}

/** Rounded ages, such as 0.33 and 0.67, may miss their step by this share of it. */
const STEP_ROUNDING = 0.04;

export function isOneStep(from: number, to: number, step: number): boolean {
  return Math.abs(to - from - step) <= STEP_ROUNDING * Math.min(step, 1);
}

/** The step by which the ages rise, or undefined if their steps differ. */
export function stepOf(ages: readonly number[]): number | undefined {
  const step = Number(((ages[ages.length - 1] - ages[0]) / (ages.length - 1)).toPrecision(12));
  return step > 0 && ages.every((age, j) => j === 0 || isOneStep(ages[j - 1], age, step))
    ? step
    : undefined;
}

/** A whole number in this range is a calendar year, since no table reaches such an age. */
const FIRST_YEAR = 1800;
const LAST_YEAR = 2200;

export function isCalendarYear(number: number): boolean {
  return Number.isInteger(number) && number >= FIRST_YEAR && number <= LAST_YEAR;
}
