// Cuts a text file into cells. Each separator is tried on a sample, and the best one is used.
import { CsvError, parse } from "#csv-parse";
import { stop } from "../../../model/errors.js";
import { MAX_GROUP_AGES, TOO_MANY_GROUP_AGES } from "../../../model/limits.js";
import { codesOf, type MemoryGuard, textOf } from "../../bytes.js";
import { cutBrackets } from "./brackets.js";
import { HEADER_SEARCH_LINES, type SheetLine, type Sheet, tidyCells } from "./sheet.js";

interface Separator {
  readonly name: string;
  readonly delimiter: string;
  /** Turns a line of a table that is aligned with spaces into one with tabs. */
  readonly retab?: (line: string) => string;
}

const SEPARATORS: readonly Separator[] = [
  { name: "tabs", delimiter: "\t" },
  { name: "semicolons", delimiter: ";" },
  { name: "commas", delimiter: "," },
  { name: "bars", delimiter: "|" },
  {
    name: "aligned spaces",
    delimiter: "\t",
    retab: (line) => line.trim().replace(/ {2,}\s*| ?\t\s*/g, "\t"),
  },
  {
    name: "spaces",
    delimiter: "\t",
    // Quoted text is one cell, and a % or a unit in brackets belongs to what is before it.
    retab: (line) =>
      (line.match(/"(?:[^"]|"")*"|\S+(?: (?:%(?!\S)|\([^()]*\)|\[[^[\]]*\]))?/g) ?? []).join("\t"),
  },
];

/** The heap that a line and a cell take, measured and rounded up. */
const BYTES_PER_LINE = 500;
const BYTES_PER_CELL = 70;
const LONGEST_LINE = 100_000;

const [SPACE, NEWLINE, RETURN] = codesOf(" \n\r");
const IS_SEPARATOR = Array.from({ length: 256 }, (_, byte) =>
  "\t;,| ".includes(String.fromCharCode(byte)),
);

/** `score` says how much some lines look like a table. */
export function splitText(
  utf8: Uint8Array,
  score: (lines: readonly SheetLine[]) => number,
  guard: MemoryGuard,
): Sheet {
  checkTableSize(utf8, guard);
  const text = textOf(utf8).split(/\r*\n|[\r\u0085\u2028]/);
  const bracketed = cutBrackets(text);
  if (bracketed) return { layout: "in brackets", lines: bracketed, isSpaced: true };
  const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(text[0])?.[1];
  if (declared !== undefined) text[0] = "";
  const named = SEPARATORS.find(({ delimiter }) => delimiter === declared);
  const separators =
    declared === undefined || declared === " "
      ? SEPARATORS
      : [named ?? { name: `"${declared}"`, delimiter: declared }];

  const sample = text.filter((line) => /[\p{L}\p{N}]/u.test(line)).slice(0, HEADER_SEARCH_LINES);
  // Most separators cut nothing, and so give the same lines, which are scored only once.
  const cuts = separators.map((separator) => cut(sample, separator));
  const texts = cuts.map((lines) => JSON.stringify(lines));
  const scores = cuts.map((lines, k) => (texts.indexOf(texts[k]) < k ? -Infinity : score(lines)));
  const best = separators[scores.indexOf(Math.max(...scores))];
  const isSpaced = best.retab !== undefined;
  return { layout: `separated by ${best.name}`, lines: cut(text, best), isSpaced };
}

function checkTableSize(utf8: Uint8Array, guard: MemoryGuard): void {
  let [lines, cells, start] = [0, 0, 0];
  for (let at = 0; at <= utf8.length; at++) {
    const byte = at < utf8.length ? utf8[at] : NEWLINE;
    if (IS_SEPARATOR[byte] && !(byte === SPACE && utf8[at - 1] === SPACE)) cells++;
    if (byte !== NEWLINE && byte !== RETURN) continue;
    if (at - start > LONGEST_LINE) {
      const text = `a line is longer than the limit of ${LONGEST_LINE} bytes. A life table has one row for each age.`;
      throw stop("line-too-long", text);
    }
    if (at > start) lines++;
    else cells++;
    start = at + 1;
  }
  if (lines > MAX_GROUP_AGES + 1) throw stop("too-many-rows", TOO_MANY_GROUP_AGES);
  guard(2 * utf8.length + lines * BYTES_PER_LINE + cells * BYTES_PER_CELL);
}

/** A quoted cell may span this many lines. A quote that stays open longer is taken as text. */
const MOST_LINES_IN_A_CELL = 8;

/** Parses each line alone, so that a stray quote in a title or a note cannot swallow the table. */
function cut(text: readonly string[], { delimiter, retab }: Separator): SheetLine[] {
  const lines: SheetLine[] = [];
  for (let at = 0; at < text.length; at++) {
    const number = at + 1;
    const line = retab?.(text[at]) ?? text[at];
    const hasQuotes = line.includes('"');
    let cells = hasQuotes ? unquote(line, delimiter) : undefined;
    for (let more = 1; !cells && !retab && hasQuotes && more < MOST_LINES_IN_A_CELL; more++) {
      cells = unquote(text.slice(at, at + more + 1).join(" "), delimiter, true);
      if (cells) at += more;
    }
    cells ??= line.split(delimiter);
    const tidy = tidyCells(cells);
    if (tidy.length > 0) lines.push({ number, cells: tidy, written: cells.length });
  }
  return lines;
}

function unquote(record: string, delimiter: string, isStrict = false): string[] | undefined {
  try {
    return parse(record, { delimiter, relax_quotes: !isStrict, trim: delimiter !== "\t" }).at(0);
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}
