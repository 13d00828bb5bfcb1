import { describe, InputError, suggest } from "../../../model/errors.js";
import type { Line } from "../cells/sheet.js";
import type { TableOptions } from "../options.js";
import { fold, recognise, type Sense, simplify } from "./recognise.js";
import { CHOSEN, GUESS, type Meaning, MEANINGS, STANDARD } from "./vocabulary.js";

export interface Column extends Omit<Sense, "meaning"> {
  readonly index: number;
  readonly heading: string;
  readonly meaning: Meaning | undefined;
  /** The user left it out, or it is known to hold nothing that a model needs. */
  readonly isDismissed: boolean;
  /** By --ignore-column. */
  readonly isLeftOut?: boolean;
}

export function quoted({ heading }: Pick<Column, "heading">): string {
  return describe(heading);
}

export function withMeaning(columns: readonly Column[], meanings: readonly Meaning[]): Column[] {
  return columns.filter(({ meaning }) => meaning && meanings.includes(meaning));
}

/** Knows what headings mean, with the user's --column and --ignore-column. */
export class Headings {
  private readonly chosen: readonly (readonly [meaning: Meaning, heading: string])[];
  private readonly ignored: readonly string[];
  /** The same cells are asked about for each separator and each layout that is tried. */
  private readonly senses = new Map<string, Sense | undefined>();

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
    const where = (matches: (cell: string) => boolean): number[] =>
      cells.flatMap((cell, index) => (cell !== "" && matches(String(cell)) ? [index] : []));
    const exact = where((cell) => cell === wanted.trim());
    if (exact.length > 0 || fold(wanted) === "") return exact;
    const full = where((cell) => fold(cell) === fold(wanted));
    return full.length > 0 ? full : where((cell) => simplify(cell) === fold(wanted));
  }

  private senseOf(heading: string): Sense | undefined {
    if (!/\p{L}/u.test(heading)) return undefined;
    if (!this.senses.has(heading)) this.senses.set(heading, recognise(heading));
    return this.senses.get(heading);
  }

  columns(line: Line): Column[] {
    const ignored = this.ignored.flatMap((heading) => Headings.find(line, heading));
    const chosen = this.chosen.map(([meaning, heading]) => ({
      meaning,
      at: Headings.find(line, heading),
    }));
    const texts = line.cells.map(String);
    const senses = texts.map((text) => this.senseOf(text));
    const hasAge = senses.some(
      (sense) => sense?.meaning === "age" && !["x", "stage", "class"].includes(sense.word ?? ""),
    );
    const isOvershadowed = (heading: string, sense: Sense | undefined): boolean =>
      // R names a column of row names X when it reads its own file back.
      (sense?.word === "x" &&
        hasAge &&
        (heading === "X" ||
          senses.some(
            (other) => other !== sense && other?.meaning === "age" && other.rank === STANDARD,
          ))) ||
      (/^L/.test(heading) &&
        sense?.word === "lx" &&
        senses.some((other) => other?.word === "tx") &&
        senses.some((other) => other?.word === "nx")) ||
      // Beside lx and mx, Lx is a demographer's years lived, and Mx a death rate.
      (/^[LM]/.test(heading) &&
        ["lx", "mx"].includes(sense?.word ?? "") &&
        texts.some((text, k) => /^[lm]/.test(text) && senses[k]?.word === sense?.word));
    return texts.map((heading, index): Column => {
      const meaning = chosen.find(({ at }) => at.includes(index))?.meaning;
      if (meaning) return { index, heading, meaning, rank: CHOSEN, isDismissed: false };
      const sense = senses[index];
      const isDismissed = ignored.includes(index) || isOvershadowed(heading, sense);
      return sense && sense.meaning !== "unused" && !isDismissed
        ? { ...sense, index, heading, meaning: sense.meaning, isDismissed }
        : {
            index,
            heading,
            meaning: undefined,
            rank: GUESS,
            isDismissed: isDismissed || sense !== undefined,
            isLeftOut: ignored.includes(index),
          };
    });
  }

  /** How many different meanings a line names, of the ranks from `least` up. */
  score(line: Line, least: number = GUESS): number {
    return new Set(
      this.columns(line).flatMap(({ meaning, rank }) => (meaning && rank >= least ? meaning : [])),
    ).size;
  }

  /** Refuses a flag that names no column of these headers, which is most likely a typing error. */
  requireNamed(...headers: Line[]): void {
    for (const heading of [...this.chosen.map(([, name]) => name), ...this.ignored]) {
      if (headers.some((header) => Headings.find(header, heading).length > 0)) continue;
      const present = headers[0].cells.map(String).filter(Boolean);
      throw new InputError(
        `line ${headers[0].number}: no column is headed ${describe(heading)}. ${suggest(heading, present)}`,
      );
    }
  }
}
