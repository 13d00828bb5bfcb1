// Fills in `options.preview`, from which the page shows how a table was read.
import type { SheetLine } from "./cells/sheet.js";
import type { Facts } from "./checking/profile.js";
import { type Roles, usedColumns } from "./checking/roles.js";
import type { Column } from "./naming/headings.js";
import type { TableOptions } from "./options.js";

/** The most that a preview holds. */
export const PREVIEW = { rows: 100, cells: 40, characters: 60 };

export function showLines(
  { preview }: TableOptions,
  lines: readonly SheetLine[],
  columns?: readonly Column[],
): void {
  if (!preview) return;
  preview.rows = lines
    .slice(0, PREVIEW.rows)
    .map(({ cells }) =>
      cells.slice(0, PREVIEW.cells).map((cell) => String(cell).slice(0, PREVIEW.characters)),
    );
  preview.rowCount = lines.length;
  preview.columns = columns
    ?.slice(0, PREVIEW.cells)
    .map(({ heading, meaning }) => ({ heading, meaning }));
}

/** Replaces the headings' meanings by those that were used after the checks of the numbers. */
export function showRoles(roles: Roles, { columns, keys, options: { preview } }: Facts): void {
  if (!preview) return;
  const meanings = new Map<number | undefined, string | undefined>([
    ...[...keys.group, ...usedColumns(roles)].map(
      ({ index, meaning }) => [index, meaning] as const,
    ),
    ...(roles.survival?.confirmations ?? []).map(
      ({ column, meaning }) => [column.index, `${meaning}, as a check`] as const,
    ),
    [roles.survival?.column.index, roles.survival?.meaning],
    [roles.selectivity?.index, "selectivity"],
    [keys.label?.index, "names of the stages"],
    [keys.year?.index, "year"],
    [keys.age.index, "age"],
  ]);
  preview.columns = columns
    .slice(0, PREVIEW.cells)
    .map(({ heading, index }) => ({ heading, meaning: meanings.get(index) }));
}
