import { InputError } from "../../../model/errors.js";
import { parseAge, stepOf } from "../cells/ages.js";
import type { Line } from "../cells/sheet.js";
import { columnFlag, howToLeaveOut, listHeadings } from "../naming/advice.js";
import { type Column, quoted, withMeaning } from "../naming/headings.js";
import { GIVE_GROUP } from "../naming/vocabulary.js";
import { isRowOfNumbers } from "./rows.js";

/** The columns that say which row is which. */
export interface Keys {
  readonly age: Column;
  readonly year: Column | undefined;
  /** Together they name the group. */
  readonly group: readonly Column[];
}

/** The one column of the highest rank, if there is any. Two of that rank stop the reading. */
export function surest(header: Line, role: string, rivals: readonly Column[]): Column | undefined {
  const rank = Math.max(...rivals.map((column) => column.rank));
  const best = rivals.filter((column) => column.rank === rank);
  if (best.length <= 1) return best.at(0);
  throw new InputError(
    `line ${header.number}: the columns ${best.map(quoted).join(" and ")} both give ${role}. ${howToLeaveOut(header, best)}`,
  );
}

export function groupColumns(header: Line, columns: readonly Column[]): Column[] {
  return GIVE_GROUP.flatMap(
    (meaning) => surest(header, meaning, withMeaning(columns, [meaning])) ?? [],
  );
}

export function findKeys(header: Line, columns: readonly Column[], below: readonly Line[]): Keys {
  const rows = below.filter(isRowOfNumbers);
  const agesIn = ({ index }: Column): number[] =>
    rows.flatMap(({ cells }) => parseAge(cells.at(index))?.years ?? []);
  const countsUp = (column: Column): boolean =>
    stepOf([...new Set(agesIn(column))].sort((x, y) => x - y)) !== undefined;
  const named = withMeaning(columns, ["age"]);
  // Beside a column of ages there may be one with their names, such as "juvenile".
  const numeric = named.filter((column) => 2 * agesIn(column).length > rows.length);
  const years = withMeaning(columns, ["year"]);
  const age =
    surest(header, "age", named.length > 1 && numeric.length > 0 ? numeric : named) ??
    // The years since a cohort was born are its age.
    years.find((column) => countsUp(column) && agesIn(column)[0] <= 1);
  if (age)
    return {
      age,
      year: years.find((column) => column !== age),
      group: groupColumns(header, columns),
    };

  const possible = columns.filter(
    (column) => (!column.meaning || column.meaning === "year") && countsUp(column),
  );
  const offers = possible.flatMap((column) => columnFlag(header, "age", column) ?? []);
  throw new InputError(
    `line ${header.number}: no column gives age; ${listHeadings(columns)}. ${
      offers.length > 0
        ? `By the numbers, ${offers.slice(0, 3).join(" or ")} could do.`
        : "Add a column headed age."
    }`,
  );
}
