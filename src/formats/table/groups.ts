import { describe, InputError } from "../../model/errors.js";
import { type Age, readAge } from "./ages.js";
import type { Roles } from "./columns.js";
import { isBlank, type NumberReader } from "./numbers.js";
import type { Line, Reading, TableOptions } from "./options.js";

export type AgeRow = Line & Age;

/** One group's rows, by rising age with none missing. */
export interface GroupRows {
  readonly name: string | undefined;
  readonly rows: readonly AgeRow[];
}

export interface TableContext {
  readonly roles: Roles;
  readonly numbers: NumberReader;
  readonly options: TableOptions;
  readonly reading: Reading;
}

export function refuse({ name }: GroupRows, row: Line, problem: string): never {
  throw new InputError(
    `line ${row.number}${name === undefined ? "" : `, group ${describe(name)}`}: ${problem}`,
  );
}

export function gatherGroups(
  lines: readonly Line[],
  { roles, options, reading }: TableContext,
): GroupRows[] {
  const groups = new Map<string, { name: string | undefined; rows: AgeRow[] }>();
  let parts = roles.group.map(() => "");
  let isFilledDown = false;
  for (const line of lines) {
    // Merged cells leave a name only in their first row.
    parts = roles.group.map(({ index, heading }, k) => {
      const part = String(line.cells.at(index) ?? "");
      if (part === "" && parts[k] === "") {
        throw new InputError(
          `line ${line.number}, column ${describe(heading)}: the cell is empty. Name the group.`,
        );
      }
      isFilledDown ||= part === "";
      return part || parts[k];
    });
    // "Female" and "female" are one group. If they were meant as two, their ages repeat, and that stops.
    const key = JSON.stringify(parts).normalize("NFKC").toLowerCase();
    const group = groups.get(key) ?? { name: parts.join(" ") || undefined, rows: [] };
    group.rows.push({ ...line, ...readAge(line, roles) });
    groups.set(key, group);
  }
  if (isFilledDown as boolean) reading.notes.push("an empty group cell repeats the one above it");

  const sorted = [...groups.values()];
  for (const { rows } of sorted) rows.sort((x, y) => x.years - y.years);
  sorted.forEach(checkAges);
  const earliest = sorted.reduce((x, y) => (y.rows[0].years < x.rows[0].years ? y : x));
  const youngest = earliest.rows[0].years;
  const late = sorted.find(({ rows }) => rows[0].years > youngest);
  if (late && !options.unevenFirstAges) {
    refuse(
      late,
      late.rows[0],
      `age ${youngest} is missing: the group ${describe(earliest.name)} starts there. Add its row, check the group's spelling, or give --uneven-first-ages if it recruits later.`,
    );
  }
  return sorted;
}

function checkAges(group: GroupRows): void {
  group.rows.forEach((row, j) => {
    const before = group.rows.at(j - 1);
    if (j === 0 || !before) return;
    if (row.years === before.years) {
      refuse(
        group,
        row,
        `age ${row.years} is repeated from line ${before.number}. Remove one row, or tell the two apart with a group, sex or area column.`,
      );
    }
    if (row.years > before.years + 1) {
      refuse(
        group,
        row,
        `age ${before.years + 1} is missing before age ${row.years}. Add a row for every age.`,
      );
    }
    if (before.isPlus) {
      refuse(
        group,
        before,
        `age ${before.years}+ is not the last, so the old would count twice. Remove the + or the later ages.`,
      );
    }
  });
}

/** Shares such as 0.333 may miss a sum of 1 by this much. They are then scaled to it. */
const SHARE_ROUNDING = 0.011;

/** Each group's part of the recruits. */
export function readShares(
  groups: readonly GroupRows[],
  { roles, numbers, reading }: TableContext,
): number[] {
  const column = roles.share;
  if (!column) return groups.map(() => 1 / groups.length);
  const shares = groups.map((group) => {
    const given = group.rows.filter(({ cells }) => !isBlank(cells.at(column.index)));
    const share = numbers.read(given.at(0) ?? group.rows[0], column);
    const other = given.find((row) => numbers.read(row, column) !== share);
    if (other)
      refuse(
        group,
        other,
        `the share differs from ${share} on line ${given[0].number}. A group has one share of the recruits.`,
      );
    if (share === 0)
      refuse(group, given[0], "the share is 0, so the group is empty. Remove its rows.");
    return share;
  });
  const total = shares.reduce((sum, share) => sum + share, 0);
  if (Math.abs(total - 1) > SHARE_ROUNDING) {
    throw new InputError(
      `column ${describe(column.heading)}: the groups' shares add up to ${Number(total.toPrecision(6))}, not 1. Give each its part of all recruits, and check that no group is missing.`,
    );
  }
  if (Math.abs(total - 1) > 1e-9)
    reading.warnings.push(
      `the shares add up to ${Number(total.toPrecision(6))}, and were scaled to 1.`,
    );
  return shares.map((share) => share / total);
}
