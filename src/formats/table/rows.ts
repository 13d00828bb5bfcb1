import { InputError } from "../../model/errors.js";
import { parseAge } from "./ages.js";
import { numericColumns, type Roles } from "./columns.js";
import { isBlank, looksNumeric } from "./numbers.js";
import type { Line, Reading } from "./options.js";
import { haveRowNames } from "./row-names.js";

const TOTAL = /^(?:totals?|sum|mean|average|итого|всего|summe|gesamt)(?!\p{L})/iu;
/** A comment, a footnote, or such as "Source:". */
const REMARK = /^(?:#|\/\/|\*|\p{L}[\p{L} ]*:)/u;

/**
 * The lines below the header that are rows of the table. A line is passed over as a note only if it
 * could not be a damaged row, and the user is told of each.
 */
export function selectRows(
  header: Line,
  below: readonly Line[],
  roles: Roles,
  isSpaced: boolean,
  reading: Reading,
): Line[] {
  const lines = withoutRowNames(header, withoutCommentedRows(below, reading), roles, reading);
  const numeric = numericColumns(roles);
  const groupOf = ({ cells }: Line): string =>
    String(cells.at(roles.group.at(0)?.index ?? Infinity) ?? "");
  const numbersIn = ({ cells }: Line): number =>
    numeric.filter(({ index }) => looksNumeric(cells.at(index)) || parseAge(cells.at(index)))
      .length;
  const groups = new Set(lines.filter((line) => numbersIn(line) > 2).map(groupOf));
  const last = lines.at(-1);

  const isRow = (line: Line): boolean => {
    const { cells } = line;
    const hasAge = parseAge(cells.at(roles.age.index)) !== undefined;
    const numbers = numbersIn(line);
    if (numbers > 2) return hasAge || !isRemark(line);
    if (isRemark(line)) return false;
    const isInGroup = groups.has(groupOf(line));
    if (isSentence(line) && !(roles.group.length > 0 ? isInGroup : hasAge)) return false;
    if (numbers > 1 || (hasAge && isInGroup)) return true;
    // A last line that stops within a group's name was cut off.
    const stub =
      cells.length === 1 && line === last && roles.group.at(0)?.index === 0 ? String(cells[0]) : "";
    return stub !== "" && [...groups].some((group) => group.startsWith(stub));
  };
  const rows: Line[] = [];
  const notes: Line[] = [];
  for (const line of lines) {
    if (isRow(line)) rows.push(line);
    else notes.push(requireNote(line));
  }
  if (notes.length > 0) reading.notes.push(`ignored as notes: ${listOfLines(notes)}`);
  if (rows.length === 0) {
    throw new InputError(
      `line ${header.number}: no rows follow the header. Give one for each group and age.`,
    );
  }
  for (const row of rows) checkWidth(header, row, isSpaced, roles);
  return rows;
}

function listOfLines(lines: readonly Line[]): string {
  const numbers = lines.slice(0, 10).map(({ number }) => number);
  return `line ${numbers.join(", ")}${lines.length > numbers.length ? ", …" : ""}`;
}

function hasNumbers({ cells }: Line): boolean {
  return cells.filter(looksNumeric).length > 2;
}

function isData(line: Line): boolean {
  return hasNumbers(line) && !isRemark(line);
}

/** A row that starts with # is commented out, unless all do: their groups are then named such as #1. */
function withoutCommentedRows(lines: readonly Line[], reading: Reading): readonly Line[] {
  const isMarked = ({ cells }: Line): boolean => String(cells[0]).startsWith("#");
  const commented = new Set(lines.filter((line) => isMarked(line) && hasNumbers(line)));
  if (commented.size === 0 || !lines.some(isData)) return lines;
  reading.warnings.push(
    `${listOfLines([...commented])}: a row that starts with # is left out. To keep it, remove the #.`,
  );
  return lines.filter((line) => !commented.has(line));
}

function withoutRowNames(
  header: Line,
  lines: readonly Line[],
  roles: Roles,
  reading: Reading,
): readonly Line[] {
  const width = header.cells.length;
  if (!lines.some(({ cells, written = cells.length }) => written > width)) return lines;
  if (!haveRowNames(header, lines.filter(isData), roles)) return lines;
  reading.notes.push("the first cell of each row is taken as R's row name");
  return lines.map(({ number, cells }) => ({
    number,
    cells: cells.length > 2 ? cells.slice(1) : cells,
  }));
}

function isRemark({ cells }: Line): boolean {
  return REMARK.test(String(cells[0])) || cells.some((cell) => TOTAL.test(String(cell)));
}

function wordsOf({ cells }: Line): string[] {
  return cells
    .join(" ")
    .split(/[\s;,|]+/)
    .filter(Boolean);
}

function isSentence(line: Line): boolean {
  const words = wordsOf(line);
  return words.filter((word) => /^\p{L}/u.test(word)).length > Math.max(3, words.length / 2);
}

/** A line that is mostly numbers, but not in the table's columns, is data that would be lost. */
function requireNote(line: Line): Line {
  const words = wordsOf(line);
  const numbers = words.filter(looksNumeric).length;
  if (isRemark(line) || numbers < 2 || 2 * numbers <= words.length) return line;
  throw new InputError(
    `line ${line.number}: its numbers do not fit the header. Check its separators, or start it with # if it is a note. If R wrapped the table, print it with options(width = 999).`,
  );
}

function checkWidth(header: Line, { number, cells }: Line, isSpaced: boolean, roles: Roles): void {
  const width = header.cells.length;
  const counts = `line ${number} has ${cells.length} cells, but the header has ${width}.`;
  // A remark beside the table is harmless. A number there means that the cells have shifted.
  if (cells.slice(width).some((cell) => !isBlank(cell) && (isSpaced || looksNumeric(cell)))) {
    throw new InputError(
      `${counts} Give every column a heading. Decimal commas need quotes, or semicolons between the cells.`,
    );
  }
  const lacksOnlySurvival = cells.length === width - 1 && roles.survival.index === width - 1;
  if (isSpaced && cells.length < width && !lacksOnlySurvival) {
    throw new InputError(
      `${counts} Write NA in an empty cell, and put quotes round two words. If R wrapped the table, print it with options(width = 999).`,
    );
  }
}
