import { brief } from "../cells/numbers.js";
import type { Column } from "../naming/headings.js";
import type { Meaning } from "../naming/vocabulary.js";
import type { Facts, Profile } from "./profile.js";

/** One way to read a column as survival. */
export interface Interpretation {
  readonly column: Column;
  readonly meaning: Meaning;
  /** What a whole cohort is, where a share is given in 100 or in 1000. */
  readonly unit?: number;
  /** Each row has the survival that leads to its age, not from it. */
  readonly isShifted?: boolean;
}

/** The survivals that a rounded number allows. Both ends are NaN where a column does not say. */
export type Range = readonly [low: number, high: number];

/** With a whole half, 0.4 and 0.5 would agree at 0.45. */
const NEARLY_HALF = 0.4999;
/** Beyond this, two columns that were worked out from each other in doubles differ. */
const ARITHMETIC = 1e-9;

/** How far each number of a column may be from the one that it was rounded or cut from. */
function roundingOf({ series }: Profile): (number: number) => number {
  let [decimals, digits] = [0, 1];
  for (const number of series.flat().filter((entry) => entry > 0)) {
    const [mantissa, exponent] = brief(number, 15).toExponential().split("e");
    const length = mantissa.replace(".", "").length;
    [decimals, digits] = [
      Math.max(decimals, length - 1 - Number(exponent)),
      Math.max(digits, length),
    ];
  }
  return (number) => {
    // A column may be rounded to so many decimals or to so many digits, but a count is not rounded to hundreds.
    const byDigits =
      number > 0 && digits > 1 ? 10 ** (Math.floor(Math.log10(number)) + 1 - digits) : 0;
    const unit = Math.min(Math.max(10 ** -decimals, byDigits), 1);
    // Some tables cut digits off. To allow that of 0.6, or of a count, would let most things agree.
    return digits > 1 && decimals > 1 ? unit : NEARLY_HALF * unit;
  };
}

export function yearlyOf(meaning: Meaning, number: number): number {
  if (meaning === "mortality") return Math.exp(-number);
  return meaning === "death" ? brief(1 - number, 15) : number;
}

/** For each group, the survival from each age to the next. `isExact` leaves the rounding out. */
export function survivalRanges(
  { column, meaning, unit = 1, isShifted }: Interpretation,
  facts: Facts,
  isExact = false,
): Range[][] {
  const profile = facts.profileOf(column);
  const error = isExact ? () => 0 : roundingOf(profile);
  const around = (number: number): Range => [
    Math.max(0, number - error(number)),
    number + error(number),
  ];
  return profile.series.map((row) =>
    row.map((_, j): Range => {
      if (meaning === "survivorship") {
        const [now, next] = [around(row[j]), around(row.at(j + 1) ?? NaN)];
        return row[j] > 0 ? [next[0] / now[1], next[1] / now[0]] : [NaN, NaN];
      }
      const ends = around(row.at(j + Number(isShifted ?? false)) ?? NaN).map((end) =>
        yearlyOf(meaning, end / unit),
      );
      return [Math.min(...ends), Math.max(...ends)];
    }),
  );
}

export type Verdict = "agree" | "unknown" | { readonly group: number; readonly age: number };

/** The first age at which two readings differ by more than their rounding. Ages that nobody reaches do not count. */
export function compareSurvival(one: readonly Range[][], other: readonly Range[][]): Verdict {
  let verdict: Verdict = "unknown";
  for (const [group, row] of one.entries()) {
    for (const [age, [low, high]] of row.entries()) {
      const [otherLow, otherHigh] = other[group][age];
      if (Number.isNaN(low + otherLow)) continue;
      if (low > otherHigh + ARITHMETIC || otherLow > high + ARITHMETIC) return { group, age };
      verdict = "agree";
      if (low <= 0 && otherLow <= 0) break;
    }
  }
  return verdict;
}

/** How much a reading's rounding leaves open, in all. */
export function widthOf(ranges: readonly Range[][]): number {
  return ranges.flat().reduce((sum, [low, high]) => sum + (Math.min(high - low, 1) || 0), 0);
}
