import { describe, InputError } from "../../model/errors.js";
import { numericColumns, type Roles } from "./columns.js";
import { bare, isBlank, looksNumeric } from "./numbers.js";
import type { Cell, Line, Reading } from "./options.js";

const AGE = /^(>=|≥|\+)?\s*(\d{1,9})(?:[.,]0*)?\s*(\+|plus)?$/i;
const TOTAL = /^(?:totals?|sum|mean|average|итого|всего|summe|gesamt)(?!\p{L})/iu;
/** A comment, a footnote, or such as "Source:". */
const REMARK = /^(?:#|\/\/|\*|\p{L}[\p{L} ]*:)/u;

export interface Age {
  readonly years: number;
  readonly isPlus: boolean;
}

function parseAge(cell: Cell | undefined): Age | undefined {
  const match = AGE.exec(bare(String(cell ?? "")));
  return match ? { years: Number(match[2]), isPlus: Boolean(match[1] || match[3]) } : undefined;
}

export function readAge({ number, cells }: Line, { age }: Roles): Age {
  const parsed = parseAge(cells.at(age.index));
  if (parsed) return parsed;
  throw new InputError(
    `line ${number}, column ${describe(age.heading)}: ${describe(cells.at(age.index) ?? "")} is not an age. Write a whole number, or such as 40+ for a plus group. If the line is a note, start it with #.`,
  );
}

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
  const lines = withoutRowNames(header, below, roles, reading);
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
    const isWhole = hasAge && numbersIn(line) > 2;
    if (!isWhole && isRemark(line)) return false;
    if (
      numbersIn(line) < 3 &&
      isSentence(line) &&
      !(roles.group.length > 0 ? groups.has(groupOf(line)) : hasAge)
    )
      return false;
    if (numbersIn(line) > 1 || (hasAge && groups.has(groupOf(line)))) return true;
    // A last line that stops within a group's name was cut off.
    const stub =
      cells.length === 1 && line === last && roles.group.at(0)?.index === 0 ? String(cells[0]) : "";
    return stub !== "" && [...groups].some((group) => group.startsWith(stub));
  };
  const rows: Line[] = [];
  const notes: number[] = [];
  for (const line of lines) {
    if (isRow(line)) rows.push(line);
    else notes.push(requireNote(line).number);
  }
  if (notes.length > 0) {
    reading.notes.push(
      `ignored as notes: line ${notes.slice(0, 10).join(", ")}${notes.length > 10 ? ", …" : ""}`,
    );
  }
  if (rows.length === 0) {
    throw new InputError(
      `line ${header.number}: no rows follow the header. Give one for each group and age.`,
    );
  }
  for (const row of rows) checkWidth(header, row, isSpaced, roles);
  return rows;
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

/** R's write.table gives each row a name, but gives that column no heading. */
function withoutRowNames(
  header: Line,
  lines: readonly Line[],
  { age }: Roles,
  reading: Reading,
): readonly Line[] {
  const width = header.cells.length;
  if (!lines.some(({ cells }) => cells.length === width + 1)) return lines;
  const rows = lines.filter(
    (line) => line.cells.filter(looksNumeric).length > 2 && !isRemark(line),
  );
  const wide = rows.filter(({ cells }) => cells.length === width + 1);
  const names = new Set(rows.map(({ cells }) => cells[0]));
  // Decimal commas in a file with commas also widen the rows, but then leave only whole numbers.
  const hasDecimals = wide.some(({ cells }) =>
    cells.some((cell) => /\d[.,/]\d|\de-/i.test(String(cell))),
  );
  const areCounted = rows.every(({ cells }, k) => String(cells[0]) === String(k + 1));
  const areAgesNext = rows.every(({ cells }) => parseAge(cells.at(age.index + 1)));
  const areNames = areCounted || (hasDecimals && names.size === rows.length);
  if (wide.length === 0 || rows.length < 2 || !areNames || !areAgesNext) return lines;
  reading.notes.push("the first cell of each row is taken as R's row name");
  return lines.map(({ number, cells }) => ({
    number,
    cells: cells.length > 2 ? cells.slice(1) : cells,
  }));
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
