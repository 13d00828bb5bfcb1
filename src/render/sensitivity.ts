// The text and the chart of the `sensitivity` command.
import {
  type Influence,
  type Sensitivity,
  WHOLE_MODEL,
} from "../analysis/sensitivity/sensitivity.js";
import { ageLabel, classNoun, groupLabel } from "../model/serialise.js";
import type { Model } from "../model/types.js";
import { type Chart, COLOURS, PANEL, quantity } from "./chart.js";
import { plural, printable, significant, textTable } from "./text.js";

const MOST_INFLUENCES = 12;
const MOST_AGE_ROWS = 60;

/** The least and the greatest one-sided elasticity: derivative · parameter / yield. */
function elasticityRange(
  { least, most, parameter }: Influence,
  objective: number,
): [number, number] {
  return parameter === 0
    ? [0, 0]
    : [(least * parameter) / objective, (most * parameter) / objective];
}

/** A yield of 0 has no elasticities, so the derivatives are then ranked and drawn instead. */
function rankedRange(one: Influence, objective: number): [number, number] {
  return objective === 0 ? [one.least, one.most] : elasticityRange(one, objective);
}

/** Sorts by the size of the elasticity, rounded so that equal ones keep their order. */
export function largestFirst(influences: readonly Influence[], objective: number): Influence[] {
  const sized = influences.map((one) => ({
    one,
    size: Number(Math.max(...rankedRange(one, objective).map(Math.abs)).toPrecision(9)) || 0,
  }));
  // An unbounded range says nothing about the size, so it comes last.
  const rank = (size: number): number => (size < Infinity ? size : -1);
  return sized.sort((x, y) => rank(y.size) - rank(x.size)).map(({ one }) => one);
}

const QUANTITY_LABELS: Partial<Record<Influence["quantity"], string>> = {
  plusGroupSurvival: "survival",
  maxHarvestRate: "harvest limit",
};

/** Such as "survival at age 3", or "unfished recruits". */
function parameterLabel(model: Model, { group, quantity: name, key, to }: Influence): string {
  if (name === "minAggregate") return "floor on the spawning stock";
  if (typeof key === "number") {
    const own = ageLabel(model, group, key);
    return to === undefined
      ? `${QUANTITY_LABELS[name] ?? name} ${classNoun(model) === "class" ? "in class" : "at age"} ${own}`
      : `transition from ${own} to ${ageLabel(model, group, to)}`;
  }
  const point = /^points\[(\d+)\]\[(\d)\]$/.exec(key);
  return point
    ? `${point[2] === "0" ? "spawners" : "recruits"} of point ${Number(point[1]) + 1}`
    : key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function sides([least, most]: readonly [number, number], digits: number): string {
  return Number.isFinite(most - least)
    ? `${significant(least, digits)} to ${significant(most, digits)}`
    : "one-sided";
}

function elasticityText(one: Influence, objective: number): string {
  if (objective === 0) return "none";
  return one.elasticity === null
    ? sides(elasticityRange(one, objective), 4)
    : significant(one.elasticity, 4);
}

function influenceTable(model: Model, shown: readonly Influence[], objective: number): string {
  const rows = shown.map((one) => [
    one.group === WHOLE_MODEL ? "" : groupLabel(model, one.group),
    parameterLabel(model, one),
    significant(one.parameter, 5),
    elasticityText(one, objective),
    one.derivative === null ? sides([one.least, one.most], 5) : significant(one.derivative, 5),
  ]);
  return textTable([["group", "number", "is", "elasticity", "derivative"], ...rows], "ll");
}

/** What each age is worth alive. A large model shows only the ages near the best one to harvest. */
function worthTable(model: Model, { groups }: Sensitivity): string {
  const reach = model.cells.count <= MOST_AGE_ROWS ? Infinity : 4;
  const shown = (number: number | null): string =>
    number === null ? "one-sided" : significant(number, 5);
  const rows = groups.slice(0, MOST_AGE_ROWS).flatMap(({ worthAlive, costOfTaking }, i) => {
    const taken = costOfTaking.findIndex((cost) => cost !== null && cost <= 0);
    const best = taken < 0 ? costOfTaking.length - 1 : taken;
    const first = Math.max(0, best - reach);
    return worthAlive
      .slice(first, best + reach + 1)
      .map((worth, k) => [
        groupLabel(model, i),
        ageLabel(model, i, first + k),
        shown(worth),
        shown(model.groups[i].value[first + k]),
        shown(costOfTaking[first + k]),
      ]);
  });
  const kept = rows.slice(0, MOST_AGE_ROWS);
  const rest = model.cells.count - kept.length;
  const isMatrix = model.groups.some(({ matrix }) => matrix);
  const more = isMatrix
    ? `${rest} more ${rest === 1 ? "class" : "classes"}`
    : plural(rest, "more age");
  return (
    textTable([
      ["group", isMatrix ? "class" : "age", "worth alive", "value", "cost of taking it"],
      ...kept,
    ]) + (rest > 0 ? `… and ${more}, which --csv and --json give.\n` : "")
  );
}

export function describeSensitivity(
  model: Model,
  result: Sensitivity,
  influences: readonly Influence[],
): string {
  const { objective, oneSided } = result;
  const meaning =
    objective === 0
      ? "A yield of 0 has no elasticities, so they are ranked by their derivatives."
      : "An elasticity is the percentage by which the yield changes when the number rises by 1%.";
  return [
    `The best yield is ${significant(objective, 11)}. It depends most on these numbers. ${meaning}\n`,
    influenceTable(model, largestFirst(influences, objective).slice(0, MOST_INFLUENCES), objective),
    oneSided.length > 0 &&
      `A tie between optima or a kink of a curve makes ${plural(oneSided.length, "derivative")} one-sided: raising such a number and lowering it change the yield at different rates. The range shown covers both.\n`,
    `What one more individual adds to the best yield, and what is lost by taking it ${model.groups.some(({ matrix }) => matrix) ? "in that class" : "at that age"}:\n`,
    worthTable(model, result),
    result.groups.some(({ costOfTaking }) =>
      costOfTaking.some((cost) => cost !== null && cost < 0),
    ) && "A negative cost is a gain that a limit on the harvest forbids.\n",
  ]
    .filter(Boolean)
    .join("\n");
}

/**
 * The largest elasticities as bars. A one-sided elasticity's bar spans its range, and not from 0.
 */
export function sensitivityChart(
  model: Model,
  objective: number,
  influences: readonly Influence[],
  most = MOST_INFLUENCES,
): Chart {
  const isZero = objective === 0;
  const kinds = [isZero ? "derivative" : "elasticity", "one-sided: its range"];
  const values = largestFirst(influences, objective)
    .slice(0, most)
    .flatMap((one, rank) => {
      const exact = isZero ? one.derivative : one.elasticity;
      const [from, to] = exact === null ? rankedRange(one, objective) : [0, exact];
      const label = `${printable(parameterLabel(model, one))}${model.groups.length > 1 && one.group !== WHOLE_MODEL ? `, ${printable(groupLabel(model, one.group))}` : ""}`;
      return Number.isFinite(to - from)
        ? {
            label: `${rank + 1}. ${label}`,
            rank,
            name: label,
            size: exact === null ? sides([from, to], 4) : significant(to, 4),
            from,
            to,
            kind: kinds[one.elasticity === null ? 1 : 0],
          }
        : [];
    });
  return {
    width: 0.62 * PANEL.width,
    height: 11 * Math.max(values.length, 1),
    data: { values },
    mark: "bar",
    encoding: {
      y: {
        field: "label",
        type: "nominal",
        // The order of the rows would not do, since a redrawn chart keeps its old labels in place.
        sort: { field: "rank", op: "min" },
        title: null,
        axis: { ticks: false, labelPadding: 4, labelExpr: "replace(datum.label, /^\\d+\\. /, '')" },
      },
      x: {
        ...quantity("from", isZero ? "more yield for 1 more" : "% more yield for 1% more"),
        axis: { tickCount: 4 },
      },
      x2: { field: "to" },
      tooltip: [{ field: "name" }, { field: "size", title: kinds[0] }],
      color: {
        field: "kind",
        scale: { domain: kinds, range: [COLOURS[2], COLOURS[5]] },
        ...(values.every(({ kind }) => kind === kinds[0]) && { legend: null }),
      },
    },
  };
}
