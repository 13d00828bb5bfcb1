import { InputError } from "../../../model/errors.js";
import { looksNumeric, type Place } from "../cells/numbers.js";
import { type Line, textAt } from "../cells/sheet.js";
import type { Facts, Profile } from "../checking/profile.js";
import { type Column, quoted } from "./headings.js";
import { fold } from "./recognise.js";
import type { Meaning } from "./vocabulary.js";

/** Advice is only given where it fits the numbers, and in a form that any shell passes on unchanged. */
const MOST_OFFERS = 3;
const OF_THE_FISHERY = /catch|landing|discard|effort/i;

/** A heading as a flag can name it, if it is the only one of that name. Punctuation does not count. */
function argumentFor({ cells }: Line, { heading }: Place): string | undefined {
  const isUnique = cells.filter((cell) => fold(String(cell)) === fold(heading)).length === 1;
  const isPlain =
    /^\w[\w.]*$/.test(heading) && cells.filter((cell) => cell === heading).length === 1;
  if (isPlain) return heading;
  return isUnique && fold(heading) !== ""
    ? heading.replace(/[^\p{L}\p{N}]+/gu, "_").replace(/^_|_$/g, "")
    : undefined;
}

export function columnFlag(header: Line, meaning: Meaning, column: Place): string | undefined {
  const argument = argumentFor(header, column);
  return argument && `--column ${meaning}=${argument}`;
}

/** The flag, or what else to do where no flag can name the column. */
export function howToName(header: Line, meaning: Meaning, column: Place): string {
  return columnFlag(header, meaning, column) ?? `the heading ${meaning}`;
}

export function howToLeaveOut(header: Line, rivals: readonly Place[]): string {
  const flags = rivals.map((column) => argumentFor(header, column));
  return flags.includes(undefined)
    ? "Remove or rename the one that is not meant."
    : `Leave out what is not meant, with ${flags.map((flag) => `--ignore-column ${flag ?? ""}`).join(" or ")}.`;
}

export function listHeadings(columns: readonly Column[]): string {
  const headed = columns.filter(({ heading }) => heading);
  return `the headings are ${headed.slice(0, 12).map(quoted).join(", ")}${headed.length > 12 ? ", …" : ""}`;
}

const IN_WORDS: Partial<Record<Meaning, string>> = {
  survival: "the share that survives each age",
  death: "the share that dies at each age",
  mortality: "an instantaneous rate of mortality",
  survivorship: "how many are alive at each age",
  fecundity: "what one individual spawns",
  offspring: "the offspring of the whole age class",
  maturity: "the share that is mature",
  weight: "what one individual weighs",
};

/** Such as: the share that survives each age (--column survival=p) or … */
export function offerMeanings(header: Line, column: Column, meanings: readonly Meaning[]): string {
  return meanings
    .map((meaning) => `${IN_WORDS[meaning] ?? meaning} (${howToName(header, meaning, column)})`)
    .join(", or ");
}

/** What each column without a meaning could be, by its numbers. */
export function offerColumns(
  { header, columns, profileOf }: Facts,
  allowed: (profile: Profile) => readonly Meaning[],
): string[] {
  return columns
    .filter(
      ({ meaning, isDismissed, heading }) =>
        !meaning && !isDismissed && heading !== "" && !OF_THE_FISHERY.test(heading),
    )
    .flatMap((column) => {
      const meanings = profileOf(column).isFilled ? allowed(profileOf(column)) : [];
      return meanings.length > 0
        ? `By its numbers, ${quoted(column)} could be ${offerMeanings(header, column, meanings)}.`
        : [];
    })
    .slice(0, MOST_OFFERS);
}

/** Stops at a table that lacks a role. */
export function refuseMissing(facts: Facts, role: string, remedies: readonly string[]): never {
  const { header, columns, keys, profileOf } = facts;
  const quantities = columns.filter(
    (column) =>
      ![keys.age, keys.year, ...keys.group].includes(column) &&
      column.heading !== "" &&
      !profileOf(column).isEmpty,
  );
  const found =
    quantities.length === 1
      ? `the file holds only one quantity, ${quoted(quantities[0])}`
      : listHeadings(columns);
  throw new InputError(
    `line ${header.number}: no column gives ${role}; ${found}. ${remedies.join(" ")}`,
  );
}

export function refuseOneQuantity(header: Line): never {
  throw new InputError(
    `line ${header.number}: the file holds only one quantity, by age and year, and no column names it. A model needs mortality, and fecundity or maturity and weight: put them in one file, with a column that names the quantity of each row.`,
  );
}

/** For two rows that stand for the same group and age. */
export function howToTellApart(
  header: Line,
  columns: readonly Column[],
  one: Line,
  other: Line,
): string {
  const differing = columns.filter(
    ({ index, heading, meaning }) =>
      !meaning && heading !== "" && textAt(one, index) !== textAt(other, index),
  );
  const repetition = differing.find(({ heading }) =>
    /^(?:iter|rep|sim|draw|season|quarter|scenario|treatment)/i.test(heading),
  );
  if (repetition)
    return `They differ in ${quoted(repetition)}, and a model has only one. Keep the rows of one, or average them.`;
  const named = differing.find(({ index }) => !looksNumeric(one.cells.at(index)));
  return named
    ? `They differ in ${quoted(named)}. If those are parts of one population that spawn together, give ${howToName(header, "group", named)}; if not, keep the rows of one.`
    : "Remove one row, or tell the two apart with a group, sex, area or year column.";
}
