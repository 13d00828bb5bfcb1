import { InputError } from "../../../model/errors.js";
import { parseAge } from "../cells/ages.js";
import type { Line } from "../cells/sheet.js";
import type { RowShape } from "./rows.js";

/** R's write.table gives each row a name, but gives that column no heading. */
export function haveRowNames(
  header: Line,
  rows: readonly Line[],
  { age, rates }: RowShape,
): boolean {
  const width = header.cells.length;
  const agesAt = (index: number): (number | undefined)[] =>
    rows.map(({ cells }) => parseAge(cells.at(index))?.years);
  const isWide = rows.some(({ cells }) => cells.length === width + 1);
  // An empty last column hides the extra cell.
  const isPadded =
    rows.every(({ written }) => written === (header.written ?? width) + 1) &&
    [age, ...rates].every(({ index }) => index < width - 1);
  if (rows.length < 2 || !(isWide || isPadded) || !startWithNames(rows)) return false;

  const nextCells = agesAt(age.index + 1);
  if (!nextCells.every((years): years is number => Number.isInteger(years))) return false;
  if (isWide || agesAt(age.index).includes(undefined)) return true;
  if (!areConsecutive(nextCells)) return false;
  throw new InputError(
    `line ${rows[0].number}: each row has one cell more than the header, and the last is empty. If the first is R's row name, write the file with row.names = FALSE. If not, remove the separator that ends each row.`,
  );
}

function startWithNames(rows: readonly Line[]): boolean {
  if (rows.every(({ cells }, k) => String(cells[0]) === String(k + 1))) return true;
  // Decimal commas in a file with commas also widen the rows, but then leave only whole numbers.
  const hasDecimals = rows.some(({ cells }) =>
    cells.some((cell) => /\d[.,/]\d|\de-/i.test(String(cell))),
  );
  return hasDecimals && new Set(rows.map(({ cells }) => cells[0])).size === rows.length;
}

function areConsecutive(ages: readonly number[]): boolean {
  const distinct = new Set(ages);
  return distinct.size > 1 && [...distinct].filter((age) => !distinct.has(age + 1)).length === 1;
}
