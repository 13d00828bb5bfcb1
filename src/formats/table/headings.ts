import { describe, InputError, suggest } from "../../model/errors.js";
import type { Line, SheetCell, TableOptions } from "./options.js";

/** The headings that are known for each meaning, as `simplify` leaves them. */
const HEADINGS = {
  group: "group groupname группа gruppe groupe grupo",
  sex: "sex gender пол geschlecht sexe sexo",
  area: "area region район gebiet zone",
  age: "age ages ageclass agegroup x возраст alter edad",
  survival: "survival survivalrate px sx выживаемость überleben survie supervivencia",
  mortality:
    "mortality naturalmortality mortalityrate m natm м смертность sterblichkeit mortalité mortalidad",
  survivorship: "survivorship lx",
  fecundity: "fecundity fertility mx bx плодовитость fruchtbarkeit fécondité fecundidad",
  maturity: "maturity mat proportionmature зрелость reife maturité madurez",
  weight: "weight wt waa meanweight масса вес gewicht poids peso",
  value: "value ценность wert valeur valor",
  share: "share доля anteil",
};

export type Meaning = keyof typeof HEADINGS;
const MEANINGS = Object.keys(HEADINGS) as Meaning[];

/** Lower case, with no accents, spaces or punctuation. */
function fold(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** Also takes "l(x)" for lx, and drops a unit: "(kg)", ", kg", "_kg", "%", or R's "..kg.". */
function simplify(heading: SheetCell): string {
  const text = String(heading)
    .replace(/^([lpmsb]) ?[([.]x[)\].]/i, "$1x")
    .replace(/[_. ](?:k?g|t|yrs?|years?)$/i, "");
  return fold(text.replace(/(?<=.)(?:[([{]|\.\.|, ).*$/su, "")).replace(/(?<=.)atage$/, "");
}

const MEANING_OF = new Map(
  MEANINGS.flatMap((meaning) =>
    HEADINGS[meaning].split(" ").map((word) => [fold(word), meaning] as const),
  ),
);

/** A heading longer than this is prose. */
const LONGEST_HEADING = 200;

export interface Column {
  readonly index: number;
  readonly heading: string;
  readonly meaning: Meaning | undefined;
  /** The user named it with --column. */
  readonly isChosen: boolean;
}

/** Knows what headings mean, with the user's --column and --ignore-column. */
export class Headings {
  private readonly chosen: readonly (readonly [meaning: Meaning, heading: string])[];
  private readonly ignored: readonly string[];

  constructor({ column = [], ignoreColumn = [] }: TableOptions) {
    this.ignored = ignoreColumn;
    this.chosen = column.map((entry) => {
      const [, word = entry, heading] = /^([^=]*)=(.+)$/su.exec(entry) ?? [];
      const meaning = MEANINGS.find((known) => known === word.trim().toLowerCase());
      if (meaning && heading) return [meaning, heading];
      throw new InputError(
        `--column ${describe(entry)}: write MEANING=HEADING, such as value=landed_kg. ${suggest(word, MEANINGS)}`,
      );
    });
  }

  /** A heading is named in full, or else without its unit. */
  private static find({ cells }: Line, wanted: string): number[] {
    const where = (matches: (cell: SheetCell) => boolean): number[] =>
      cells.flatMap((cell, index) => (cell !== "" && matches(cell) ? [index] : []));
    const exact = where((cell) => String(cell) === wanted.trim());
    if (exact.length > 0 || fold(wanted) === "") return exact;
    const full = where((cell) => fold(String(cell)) === fold(wanted));
    return full.length > 0 ? full : where((cell) => simplify(cell) === fold(wanted));
  }

  columns(line: Line): Column[] {
    const ignored = this.ignored.flatMap((heading) => Headings.find(line, heading));
    const chosen = this.chosen.map(([meaning, heading]) => ({
      meaning,
      at: Headings.find(line, heading),
    }));
    const hasAge = line.cells.some(
      (cell) => simplify(cell) !== "x" && MEANING_OF.get(simplify(cell)) === "age",
    );
    return line.cells.map((cell, index) => {
      const heading = String(cell);
      const choice = chosen.find(({ at }) => at.includes(index))?.meaning;
      // R names a column of row names X when it reads its own file back.
      const isLeftOut = ignored.includes(index) || (hasAge && simplify(cell) === "x");
      const known =
        isLeftOut || heading.length > LONGEST_HEADING ? undefined : MEANING_OF.get(simplify(cell));
      return { index, heading, meaning: choice ?? known, isChosen: choice !== undefined };
    });
  }

  /** How many different meanings a line names. The header is the line that names the most. */
  score(line: Line): number {
    return new Set(this.columns(line).flatMap(({ meaning }) => meaning ?? [])).size;
  }

  /** Refuses a flag that names no column, which is most likely a typing error. */
  requireNamed(header: Line): void {
    for (const heading of [...this.chosen.map(([, name]) => name), ...this.ignored]) {
      if (Headings.find(header, heading).length > 0) continue;
      const present = header.cells.map(String).filter(Boolean);
      throw new InputError(
        `line ${header.number}: no column is headed ${describe(heading)}. ${suggest(heading, present)}`,
      );
    }
  }
}

/** A header must come within this many lines that are not empty. */
export const HEADER_SEARCH_LINES = 200;

export function findHeader(
  lines: readonly Line[],
  headings: Headings,
): { at: number; score: number } {
  return lines.slice(0, HEADER_SEARCH_LINES).reduce(
    (best, line, at) => {
      const score = headings.score(line);
      // Of equal lines, the later is taken if no row lies between: the earlier is then a title.
      const isBetter =
        score > best.score ||
        (score === best.score && score > 0 && !lines.slice(best.at + 1, at).some(isLikeRow));
      return isBetter ? { at, score } : best;
    },
    { at: 0, score: 0 },
  );
}

/** A line that names this many meanings is a header. */
export const HEADER_SCORE = 3;

/** A second table with other columns would be read by the first one's header, or not at all. */
export function refuseOtherHeaders(lines: readonly Line[], header: Line, headings: Headings): void {
  const meanings = (line: Line): string =>
    headings
      .columns(line)
      .map(({ meaning }) => meaning)
      .join();
  lines.forEach((line, k) => {
    const isHeader =
      numbersIn(line) === 0 &&
      lines.slice(k + 1, k + 2).some(isLikeRow) &&
      headings.score(line) >= HEADER_SCORE;
    if (isHeader && meanings(line) !== meanings(header)) {
      throw new InputError(
        `line ${line.number}: this header differs from the one on line ${header.number}. Put all rows under one header, with a group column.`,
      );
    }
  });
}

function numbersIn({ cells }: Line): number {
  return cells.filter((cell) => /^[.,]?\d/.test(String(cell))).length;
}

/** A title may hold a year or two, but a row has at least an age, a fecundity and a value. */
export function isLikeRow(line: Line): boolean {
  return numbersIn(line) >= 3;
}
