import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../../../model/errors.js";
import { MAX_GROUP_AGES, TOO_MANY_GROUP_AGES } from "../../../model/limits.js";
import { codesOf, type MemoryGuard, textOf } from "../../bytes.js";
import { findHeader, HEADER_SCORE, HEADER_SEARCH_LINES } from "../layout/header.js";
import { isRowOfNumbers } from "../layout/rows.js";
import type { Headings } from "../naming/headings.js";
import { looksNumeric } from "./numbers.js";
import { type Line, type Sheet, tidyCells } from "./sheet.js";

interface Layout {
  readonly name: string;
  readonly delimiter: string;
  /** Turns a line of a table that is aligned with spaces into one with tabs. */
  readonly retab?: (line: string) => string;
}

const LAYOUTS: readonly Layout[] = [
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

/** Heap taken by a line and by a cell, measured and rounded up. */
const BYTES_PER_LINE = 500;
const BYTES_PER_CELL = 70;
const LONGEST_LINE = 100_000;

const [SPACE, NEWLINE, RETURN] = codesOf(" \n\r");
const IS_SEPARATOR = Array.from({ length: 256 }, (_, byte) =>
  "\t;,| ".includes(String.fromCharCode(byte)),
);

/** Cuts text into cells, by whichever separator shows the best header and the most regular rows. */
export function splitText(utf8: Uint8Array, headings: Headings, guard: MemoryGuard): Sheet {
  checkTableSize(utf8, guard);
  const text = textOf(utf8).split(/\r*\n|[\r\u0085\u2028]/);
  const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(text[0])?.[1];
  if (declared !== undefined) text[0] = "";
  const named = LAYOUTS.find(({ delimiter }) => delimiter === declared);
  const layouts =
    declared === undefined || declared === " "
      ? LAYOUTS
      : [named ?? { name: `"${declared}"`, delimiter: declared }];

  const sample = text.filter((line) => /[\p{L}\p{N}]/u.test(line)).slice(0, HEADER_SEARCH_LINES);
  const fits = layouts.map((layout) => fit(cut(sample, layout), headings));
  const layout = layouts[fits.indexOf(Math.max(...fits))];
  return {
    layout: `separated by ${layout.name}`,
    lines: cut(text, layout),
    isSpaced: layout.retab !== undefined,
  };
}

/** Each outweighs any header's score. */
const TABLE_BONUS = 200;
const REGULAR_BONUS = 100;

function fit(lines: readonly Line[], headings: Headings): number {
  const { at, score } = findHeader(lines, headings);
  const width = lines.at(at)?.cells.length ?? 0;
  const below = lines.slice(at + 1);
  // Rows have the header's width, or all one more for their names.
  const regular = Math.max(
    ...[width, width + 1].map(
      (count) =>
        below.filter(({ cells, written }) => cells.length === count || written === count).length,
    ),
  );
  // Cut at its spaces, a title or a long heading names more meanings than the header, but no such rows follow it.
  const isTable = score >= HEADER_SCORE && below.some(isRowOfNumbers);
  // A matrix has no header to go by, so what decides is how much of it falls into numbers.
  const cells = lines.filter(isRowOfNumbers).flatMap((line) => line.cells);
  const numbers = cells.filter(looksNumeric).length;
  const bonus = isTable ? TABLE_BONUS + (regular > 0 ? REGULAR_BONUS : 0) : 0;
  const isCut = cells.length > 0;
  return (
    bonus +
    (isTable || !isCut ? score : HEADER_SCORE + numbers / cells.length) +
    regular / (lines.length + 1) ** 2
  );
}

function checkTableSize(utf8: Uint8Array, guard: MemoryGuard): void {
  let [lines, cells, start] = [0, 0, 0];
  for (let at = 0; at <= utf8.length; at++) {
    const byte = at < utf8.length ? utf8[at] : NEWLINE;
    if (IS_SEPARATOR[byte] && !(byte === SPACE && utf8[at - 1] === SPACE)) cells++;
    if (byte !== NEWLINE && byte !== RETURN) continue;
    if (at - start > LONGEST_LINE) {
      throw new InputError(
        `a line is longer than the limit of ${LONGEST_LINE} bytes. A life table has one row for each age.`,
      );
    }
    if (at > start) lines++;
    else cells++;
    start = at + 1;
  }
  if (lines > MAX_GROUP_AGES + 1) throw new InputError(TOO_MANY_GROUP_AGES);
  guard(2 * utf8.length + lines * BYTES_PER_LINE + cells * BYTES_PER_CELL);
}

/** A quoted cell may run over so many lines. A quote that is still open then is taken as text. */
const MOST_LINES_IN_A_CELL = 8;

/** Record by record, so that a stray quote in a title or a note cannot swallow the table. */
function cut(text: readonly string[], { delimiter, retab }: Layout): Line[] {
  const lines: Line[] = [];
  for (let at = 0; at < text.length; at++) {
    const number = at + 1;
    const line = retab?.(text[at]) ?? text[at];
    let cells = line.includes('"') ? unquote(line, delimiter) : undefined;
    for (
      let more = 1;
      !cells && !retab && line.includes('"') && more < MOST_LINES_IN_A_CELL;
      more++
    ) {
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
