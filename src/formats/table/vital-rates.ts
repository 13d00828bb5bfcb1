import type { GroupData } from "../../model/types.js";
import type { Roles } from "./columns.js";
import { type AgeRow, type GroupRows, refuse, type TableContext } from "./groups.js";
import { isBlank } from "./numbers.js";

/** A group's numbers by age, without its curve. */
export function readLifeTable(
  group: GroupRows,
  context: TableContext,
): Omit<GroupData, "recruitment"> {
  const { roles, numbers, options, reading } = context;
  const last = group.rows[group.rows.length - 1];
  if (last.isPlus && options.plusGroup === false) {
    refuse(
      group,
      last,
      `age ${last.years}+ is a plus group, but --no-plus-group was given. Remove one of the two.`,
    );
  }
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
  if (plusGroupSurvival === 0 && (last.isPlus || options.plusGroup)) {
    reading.warnings.push(
      `line ${last.number}: nobody survives the last age, so it is no plus group. To make it one, give the share that survives it.`,
    );
  }
  const factor = (row: AgeRow, column: Roles["value"]): number => {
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
  const yearly = (row: AgeRow): number => {
    const number = numbers.read(row, roles.survival);
    return roles.survival.meaning === "mortality" ? Math.exp(-number) : number;
  };
  const last = group.rows[group.rows.length - 1];
  const cell = last.cells.at(roles.survival.index);
  const isEnd =
    isBlank(cell) ||
    (roles.survival.meaning === "mortality" && /^inf(?:inity)?$/i.test(String(cell)));
  if (isBlank(cell) && (last.isPlus || options.plusGroup)) {
    refuse(
      group,
      last,
      "the plus group's survival is missing. Give it, or make the last age an ordinary one.",
    );
  }
  const survivors = isEnd ? 0 : yearly(last);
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
  if (ages < alive.length) return { survival, plusGroupSurvival: 0 };
  if (!(last.isPlus || options.plusGroup)) {
    if (options.plusGroup === undefined) {
      reading.warnings.push(
        `line ${last.number}: survivorship does not say what follows the last age, so all are taken to die. If they stay in it, write ${last.years}+ or give --plus-group; --no-plus-group confirms that they die.`,
      );
    }
    return { survival, plusGroupSurvival: 0 };
  }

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
