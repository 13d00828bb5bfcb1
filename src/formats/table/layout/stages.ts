// Numbers the stages of a table that calls them by name, or by ranges of size or age.
import { type Age, parseAge, readAge, stepOf } from "../cells/ages.js";
import { isBlank } from "../cells/numbers.js";
import { problemOf, refuseCell, type SheetLine, textAt } from "../cells/sheet.js";
import { type Column, withMeaning } from "../naming/headings.js";
import { isOfStages } from "../naming/recognise.js";
import { CHOSEN, GIVE_STAYING } from "../naming/vocabulary.js";
import { hasStageNames } from "./rows.js";
import type { LaidOutTable } from "./types.js";

/** The columns that say how long a stage lasts. In a table of ages only the user can name one. */
export function stayingColumns({ columns, keys }: Omit<LaidOutTable, "rows">): Column[] {
  return withMeaning(columns, GIVE_STAYING).filter(
    ({ rank }) => rank === CHOSEN || isOfStages(keys.age),
  );
}

/** Whether the cells that tell the classes apart are only labels, and do not count them. */
export function areLabelled(table: LaidOutTable): boolean {
  const { rows, keys } = table;
  if (hasStageNames(rows, keys.age)) return true;
  if (stayingColumns(table).length === 0 && keys.age.word !== "size class") return false;
  const ages = rows.flatMap(({ cells }) => parseAge(cells.at(keys.age.index)) ?? []);
  const starts = [...new Set(ages.map(({ years }) => years))].sort((x, y) => x - y);
  if (!isOfStages(keys.age)) return starts.length > 1 && stepOf(starts) === undefined;
  return ages.some(({ span }) => span) || !starts.some((start) => starts.includes(start + 1));
}

/** Stages follow the order of the rows, unless their labels say otherwise, as S1 and S2 do. */
function inOrder(labels: readonly string[]): string[] {
  const distinct = [...new Set(labels)];
  const stems = new Set(distinct.map((label) => /^(\D*)\d+$/.exec(label)?.[1]));
  const isNumbered = stems.size === 1 && !stems.has(undefined);
  const numberOf = (label: string): number =>
    parseAge(label)?.years ?? (isNumbered ? Number(label.replace(/^\D*/, "")) : NaN);
  return distinct.some((label) => Number.isNaN(numberOf(label)))
    ? distinct
    : distinct.sort((x, y) => numberOf(x) - numberOf(y));
}

/** Gives each group's rows the numbers of their stages, from 1. */
export function numberStages(
  groups: readonly (readonly SheetLine[])[],
  column: Column,
): (SheetLine & Age)[][] {
  const labelOf = (line: SheetLine): string => {
    const cell = line.cells.at(column.index);
    if (problemOf(cell)) readAge(line, column);
    const text = "the stage has no name. Give it one, or start the row with # if it is a note.";
    if (isBlank(cell)) refuseCell(line, column, { code: "no-stage-name", text });
    return textAt(line, column.index).toLowerCase();
  };
  for (const rows of groups) {
    const labels = new Set(rows.map(labelOf));
    const part = rows.find((line) => labels.has(/^(\d+) ?[a-z]$/.exec(labelOf(line))?.[1] ?? ""));
    const text =
      "this is a part of a stage that also has a row of its own. Keep the whole stage or its parts.";
    if (part) refuseCell(part, column, { code: "stage-and-its-parts", text });
  }
  const orders = groups.map((rows) => inOrder(rows.map(labelOf)));
  return groups.map((rows, i) => {
    // A group that starts at a later stage of another group lacks the earlier ones.
    const first =
      1 + orders.reduce((most, order) => Math.max(most, order.indexOf(orders[i][0])), 0);
    return rows.map((line) => ({
      ...line,
      years: first + orders[i].indexOf(labelOf(line)),
      isPlus: labelOf(line) === orders[i].at(-1) && labelOf(line).endsWith("+"),
    }));
  });
}
