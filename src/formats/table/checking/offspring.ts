// Turns a matrix B of offspring into fecundities β and the classes b that recruits enter. The model
// has one spawning stock, so it needs B = b βᵀ: the offspring of every class are spread alike.
import { describe, stop } from "../../../model/errors.js";
import { packMatrix } from "../../../model/matrix.js";
import { Resolvent } from "../../../model/resolvent.js";
import { sum } from "../../../model/sums.js";
import type { Block } from "../layout/square.js";
import { columnSums, type Entries, findEntry, mapEntries } from "./matrix-entries.js";

/** The life cycle that a matrix stands for. */
export interface Cycle {
  readonly transitions: Entries;
  readonly fecundity: readonly number[];
  readonly entry: readonly number[];
}

/** Rounding never explains a difference of more than this share of a class's offspring. */
const MOST_ROUNDING = 0.02;
/** A smaller share is the arithmetic's own rounding. */
const EXACT = 1e-9;
/** Trying a recruit class takes about n³ steps for n classes, and a search may take this many. */
const MOST_STEPS = 1e9;

/** Reads a list such as "1:3-5,2:4", and returns a test for the entries that it names. */
export function namedEntries(list: string, size: number): (to: number, from: number) => boolean {
  const refuse = (text: string): never => {
    throw stop("bad-offspring", text, { place: { option: "offspring" } });
  };
  const ranges = list.split(",").map((part) => {
    const match =
      /^(\d+)(?:[-–](\d+))?:(\d+)(?:[-–](\d+))?$/.exec(
        part.replace(/\s*([-–:])\s*/g, "$1").trim(),
      ) ??
      refuse(`${describe(part)} is not a row and its columns. Write a list such as 1:3-5,2:4.`);
    const [top, bottom, left, right] = [1, 2, 3, 4].map((k) => Number(match.at(k) ?? match[k - 1]));
    if (top < 1 || left < 1 || bottom < top || right < left || Math.max(bottom, right) > size)
      refuse(
        `${describe(part)} is not in the matrix. Count rows and columns up from 1 to ${size}.`,
      );
    return { top, bottom, left, right };
  });
  return (to, from) =>
    ranges.some(
      ({ top, bottom, left, right }) =>
        to + 1 >= top && to < bottom && from + 1 >= left && from < right,
    );
}

/** The position of the class that the option names, by its number or else by its label. */
export function recruitClassOf(given: string, { size, labels = [] }: Block): number {
  const number = Number(given);
  if (Number.isInteger(number) && number >= 1 && number <= size) return number - 1;
  if (labels.filter((label) => label === given).length === 1) return labels.indexOf(given);
  const text = `${describe(given)} is not a class. Give its number, from 1 to ${size}${labels.length > 0 ? ", or its label" : ""}.`;
  throw stop("bad-recruit-class", text, { place: { option: "recruitClass" } });
}

/** If a class is given, only its offspring are recruits, and the others join the transitions. */
export function cycleOf(survivors: Entries, offspring: Entries, recruitClass?: number): Cycle {
  if (recruitClass !== undefined) {
    return {
      transitions: mapEntries(survivors, (entry, to, from) =>
        to === recruitClass ? entry : entry + offspring[to][from],
      ),
      fecundity: offspring[recruitClass],
      entry: offspring.map((_, k) => Number(k === recruitClass)),
    };
  }
  const arrivals = offspring.map((row) => sum(row));
  const total = sum(arrivals);
  const entry = arrivals.map((count, k) => (total > 0 ? count / total : Number(k === 0)));
  return { transitions: survivors, fecundity: columnSums(offspring), entry };
}

/**
 * The first class that can be the recruit class: the survivors and all other offspring must die out
 * without it. If the matrix grows, it then does so only through that class, so λ stays the matrix's.
 * A matrix that is too large to search gets its first class with offspring.
 */
export function suitableRecruitClass(survivors: Entries, offspring: Entries): number | undefined {
  const { entry } = cycleOf(survivors, offspring);
  const candidates = entry.flatMap((share, k) => (share > 0 ? k : []));
  if (candidates.length * entry.length ** 3 > MOST_STEPS) return candidates[0];
  return candidates.find((candidate) => {
    const { transitions } = cycleOf(survivors, offspring, candidate);
    const { reached } = packMatrix(entry, (k) => transitions[k]);
    return new Resolvent(reached).endlessClass === undefined;
  });
}

/**
 * Half a unit in the last place of an entry. Files drop trailing zeros, so the matrix is taken to be
 * rounded to the most decimals, or else the most significant digits, that any of its entries has.
 */
function roundingIn(entries: Entries): (entry: number) => number {
  const exponentOf = (entry: number): number => Number(entry.toExponential().split("e")[1]);
  let [digits, decimals] = [0, 0];
  for (const entry of entries.flat().filter((one) => one > 0)) {
    const own = Number(entry.toPrecision(12)).toExponential().split("e")[0].replace(".", "").length;
    digits = Math.max(digits, own);
    decimals = Math.max(decimals, own - 1 - exponentOf(entry));
  }
  return (entry) => 10 ** Math.max(-decimals, entry > 0 ? exponentOf(entry) + 1 - digits : -99) / 2;
}

/** The first class whose offspring differ from b βᵀ at all, and the first beyond their rounding. */
export function misfitsOf(
  offspring: Entries,
  { fecundity, entry }: Cycle,
): { inexact: number | undefined; beyondRounding: number | undefined } {
  const misfit = (to: number, from: number): number =>
    Math.abs(offspring[to][from] - entry[to] * fecundity[from]);
  const fitted = mapEntries(offspring, (_, to, from) => entry[to] * fecundity[from]);
  const inexact = findEntry(fitted, (to, from) => misfit(to, from) > EXACT * fecundity[from]);
  if (!inexact) return { inexact, beyondRounding: undefined };
  const halfUnit = roundingIn(offspring);
  const errors = mapEntries(offspring, (own, to, from) =>
    fitted[to][from] > 0 ? halfUnit(own) : 0,
  );
  const [ofColumns, ofRows] = [columnSums(errors), errors.map((row) => sum(row))];
  const total = sum(fecundity);
  const beyond = findEntry(fitted, (to, from) => {
    // The entry's own rounding, and what the rounding of its column and its row does to b βᵀ.
    const rounding =
      errors[to][from] + entry[to] * ofColumns[from] + (fecundity[from] / total) * ofRows[to];
    const allowed = Math.min(rounding, MOST_ROUNDING * fecundity[from]);
    return misfit(to, from) > allowed + EXACT * fecundity[from];
  });
  return { inexact: inexact[1], beyondRounding: beyond?.[1] };
}
