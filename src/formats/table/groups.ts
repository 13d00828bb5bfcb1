import { describe, InputError } from "../../model/errors.js";
import type { GroupData } from "../../model/types.js";
import type { Roles } from "./columns.js";
import { isBlank, type NumberReader } from "./numbers.js";
import type { Line, Reading, TableOptions } from "./options.js";
import { type Age, readAge } from "./rows.js";

type Row = Line & Age;

/** One group's rows, by rising age with none missing. */
export interface GroupRows {
  readonly name: string | undefined;
  readonly rows: readonly Row[];
}

export interface TableContext {
  readonly roles: Roles;
  readonly numbers: NumberReader;
  readonly options: TableOptions;
  readonly reading: Reading;
}

function refuse({ name }: GroupRows, row: Line, problem: string): never {
  throw new InputError(
    `line ${row.number}${name === undefined ? "" : `, group ${describe(name)}`}: ${problem}`,
  );
}

export function gatherGroups(
  lines: readonly Line[],
  { roles, options, reading }: TableContext,
): GroupRows[] {
  const groups = new Map<string, { name: string | undefined; rows: Row[] }>();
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

/** A group's numbers by age, without its curve. */
export function readLifeTable(
  group: GroupRows,
  context: TableContext,
): Omit<GroupData, "recruitment"> {
  const { roles, numbers } = context;
  const { survival, plusGroupSurvival } =
    roles.survival.meaning === "survivorship"
      ? fromSurvivorship(group, context)
      : fromYearlySurvival(group, context);
  const rows = group.rows.slice(0, survival.length + 1);
  const zero = survival.findIndex((alpha) => !(alpha > 0));
  if (zero >= 0)
    refuse(
      group,
      rows[zero],
      "nobody survives this age, but later ones follow. Remove them, or mend the number.",
    );
  if (!(plusGroupSurvival < 1)) {
    refuse(
      group,
      rows[survival.length],
      `the plus group's survival is ${plusGroupSurvival}, so it would never die out. It must be below 1.`,
    );
  }
  const factor = (row: Row, column: Roles["value"]): number => {
    const number = numbers.read(row, column);
    if (column.meaning !== "maturity" || number <= 1) return number;
    return refuse(
      group,
      row,
      `a maturity of ${number} is above 1. For percentages, put (%) in the heading.`,
    );
  };
  return {
    ...(group.name !== undefined && { name: group.name }),
    firstAge: rows[0].years,
    survival,
    fecundity: rows.map((row) =>
      roles.fecundity.reduce((product, column) => product * factor(row, column), 1),
    ),
    value: rows.map((row) => numbers.read(row, roles.value)),
    ...(plusGroupSurvival > 0 && { plusGroupSurvival }),
  };
}

interface Survival {
  readonly survival: number[];
  readonly plusGroupSurvival: number;
}

function fromYearlySurvival(group: GroupRows, { roles, numbers, options }: TableContext): Survival {
  const yearly = (row: Row): number => {
    const number = numbers.read(row, roles.survival);
    return roles.survival.meaning === "mortality" ? Math.exp(-number) : number;
  };
  const last = group.rows[group.rows.length - 1];
  const cell = last.cells.at(roles.survival.index);
  const isEnd =
    isBlank(cell) ||
    (roles.survival.meaning === "mortality" && /^inf(?:inity)?$/i.test(String(cell)));
  const survivors = isEnd && !last.isPlus ? 0 : yearly(last);
  if (last.isPlus && options.plusGroup === false) {
    refuse(
      group,
      last,
      `age ${last.years}+ is a plus group, but --no-plus-group was given. Remove one of the two.`,
    );
  }
  if (survivors > 0 && !last.isPlus && options.plusGroup === undefined) {
    refuse(
      group,
      last,
      `the last age, ${last.years}, has survivors (${Number(survivors.toPrecision(3))}) but no +. If they stay in it, write ${last.years}+ or give --plus-group. If they die, give --no-plus-group.`,
    );
  }
  return {
    survival: group.rows.slice(0, -1).map(yearly),
    plusGroupSurvival: options.plusGroup === false ? 0 : survivors,
  };
}

function fromSurvivorship(
  group: GroupRows,
  { roles, numbers, options, reading }: TableContext,
): Survival {
  const alive = group.rows.map((row) => numbers.read(row, roles.survival));
  // A life table often closes with an age that nobody reaches.
  const ages = alive.findLastIndex((count) => count > 0) + 1;
  const gap = alive.slice(0, ages || 1).indexOf(0);
  if (gap >= 0)
    refuse(
      group,
      group.rows[gap],
      "nobody is alive at this age. Mend the number, or remove this age and the later ones.",
    );
  const survival = alive.slice(1, ages).map((count, j) => count / alive[j]);
  const last = group.rows[ages - 1];
  if (ages < alive.length || !(last.isPlus || options.plusGroup))
    return { survival, plusGroupSurvival: 0 };

  const ratio = survival.at(-1) ?? 1;
  if (ratio >= 1) {
    refuse(
      group,
      last,
      "survivorship does not show how the plus group survives. Give survival or mortality instead.",
    );
  }
  reading.warnings.push(
    `line ${last.number}: survivorship does not say how the plus group survives, so the last ratio is used (${Number(ratio.toPrecision(6))}). To set it, give survival or mortality instead.`,
  );
  return { survival, plusGroupSurvival: ratio };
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
