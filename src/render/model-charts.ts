// Charts of one model and its solution, for the command line and the page.
import { withoutFloor } from "../analysis/costs.js";
import { landscapeOf } from "../analysis/landscape.js";
import type { Simulation } from "../analysis/simulate.js";
import { valueCurve } from "../analysis/sweep-trace.js";
import { unharvestedAggregate } from "../analysis/unharvested.js";
import { isConcave } from "../model/concave.js";
import { recruitsAt } from "../model/curves/packed.js";
import { ageAt, classNoun, groupLabel, isPlusGroup } from "../model/serialise.js";
import { sum } from "../model/sums.js";
import type { Group, Harvest, Model } from "../model/types.js";
import type { Sample } from "../reference/secants.js";
import {
  type Chart,
  classAxis,
  COLOURS,
  DASHES,
  NUMBERS,
  PANEL,
  quantity,
  titled,
} from "./chart.js";
import { printable } from "./text.js";

const CURVE_SAMPLES = 300;
/** Tracing every piece of V takes O(m²n), so beyond this many groups it is sampled. */
const MOST_GROUPS_TRACED = 300;
const MOST_GROUP_PANELS = 4;
/** A group with more ages is thinned to about this many bars, plus every age that is harvested. */
const MOST_AGES_DRAWN = 400;

/**
 * The axis of a is logarithmic if it must reach past this many times the smallest local optimum's
 * a.
 */
const WIDEST_LINEAR_RANGE = 30;

/** What is drawn of V(a), the best yield at each spawning stock. */
interface Outline {
  /** The value is null in a gap, which breaks the line. */
  readonly curve: readonly { aggregate: number; value: number | null }[];
  /** The points to mark on the curve. */
  readonly landmarks: readonly Sample[];
  /** What the legend calls those points. */
  readonly landmark: string;
  readonly isLogarithmic: boolean;
}

function outlineOf(model: Model, answer: Harvest): Outline {
  if (isConcave(model) && model.groups.length <= MOST_GROUPS_TRACED) {
    const curve = valueCurve(model, unharvestedAggregate(model) / CURVE_SAMPLES);
    return {
      curve,
      landmarks: curve.filter(({ isPieceEnd }) => isPieceEnd),
      landmark: `the ${classNoun(model)} that is taken changes`,
      isLogarithmic: false,
    };
  }
  const landscape = landscapeOf(model, answer);
  const { otherOptima } = landscape;
  // V is drawn under the floor too, to show what the floor costs.
  const { samples } = model.minAggregate > 0 ? landscapeOf(withoutFloor(model), answer) : landscape;
  const nearest = Math.min(...[answer, ...otherOptima].map(({ aggregate }) => aggregate));
  return {
    curve: samples.map(({ aggregate, value, edge }) => ({
      aggregate,
      value: edge < 0 ? null : value,
    })),
    landmarks: otherOptima.map(({ aggregate, objective }) => ({ aggregate, value: objective })),
    landmark: "other local optimum",
    isLogarithmic:
      nearest > 0 && samples[samples.length - 1].aggregate > WIDEST_LINEAR_RANGE * nearest,
  };
}

/** V(a) with its pieces, the reference's grid, the floor and the optimum. */
export function yieldChart(model: Model, answer: Harvest, grid: readonly Sample[] = []): Chart {
  const { curve, landmarks, landmark, isLogarithmic } = outlineOf(model, answer);
  const kinds = [landmark, "reference's grid: a check by an LP solver", "optimum"];
  const least = isLogarithmic ? curve[0].aggregate : 0;
  const marks = [
    ...landmarks.map((point) => ({ ...point, kind: kinds[0] })),
    ...grid
      .filter(({ aggregate }) => aggregate >= least)
      .map((point) => ({ ...point, kind: kinds[1] })),
    { aggregate: answer.aggregate, value: answer.objective, kind: kinds[2] },
  ];
  const axes = {
    x: {
      ...quantity("aggregate", titled("spawning stock", model.units?.aggregate)),
      scale: isLogarithmic ? { type: "log" as const, nice: false } : { zero: true },
    },
    // A yield that rounding puts just below 0 must not lengthen the axis.
    y: {
      ...quantity("value", titled("best yield", model.units?.yield)),
      scale: { domainMin: 0, nice: true },
    },
  };
  const isDrawn = (wanted: string): boolean => marks.some(({ kind }) => kind === wanted);
  const byKind = <T>(
    range: T[],
  ): {
    field: string;
    type: "nominal";
    scale: { type: "ordinal"; domain: string[]; range: T[] };
  } => ({
    field: "kind",
    type: "nominal",
    scale: {
      type: "ordinal",
      domain: kinds.filter(isDrawn),
      range: range.filter((_, k) => isDrawn(kinds[k])),
    },
  });
  return {
    ...PANEL,
    layer: [
      ...(model.minAggregate > least
        ? [
            {
              data: {
                values: [{ aggregate: least, floor: model.minAggregate, zone: "under the floor" }],
              },
              mark: { type: "rect" as const, opacity: 0.18 },
              encoding: {
                x: axes.x,
                x2: { field: "floor" },
                tooltip: [{ field: "zone" }, quantity("floor", "floor")],
                fill: {
                  field: "zone",
                  scale: { range: [COLOURS[7]] },
                  legend: { orient: "top" as const },
                },
              },
            },
          ]
        : []),
      {
        data: { values: curve },
        mark: "line",
        encoding: {
          ...axes,
          stroke: {
            datum: "best yield at that stock",
            scale: { range: [COLOURS[0]] },
            legend: { orient: "top" },
          },
        },
      },
      {
        data: { values: marks },
        mark: { type: "point", strokeWidth: 0.9, opacity: 1 },
        encoding: {
          ...axes,
          color: {
            ...byKind([COLOURS[7], COLOURS[2], COLOURS[1]]),
            legend: { direction: "vertical", labelLimit: PANEL.width },
          },
          shape: byKind([isConcave(model) ? "M0,-1V1" : "triangle-up", "circle", "diamond"]),
          size: byKind([50, 14, 110]),
        },
      },
    ],
  };
}

/** What the axis calls each class. Labels that repeat are numbered, or their bars would stack. */
function axisLabels(group: Group): (j: number) => string | number {
  const labels = group.labels?.map(printable);
  if (!labels) return (j) => (isPlusGroup(group, j) ? `${ageAt(group, j)}+` : ageAt(group, j));
  const areDistinct = new Set(labels).size === labels.length;
  return (j) => (areDistinct ? labels[j] : `${j + 1} ${labels[j]}`);
}

/** Each group's stock and harvest. */
export function stockChart(model: Model, answer: Harvest): Chart {
  const shown = model.groups.slice(0, MOST_GROUP_PANELS);
  const parts = ["stock left", "harvest"];
  return {
    spacing: 10,
    resolve: { scale: { color: "independent" } },
    vconcat: shown.map((group, i) => {
      const { value, labels } = group;
      const labelOf = axisLabels(group);
      const stride = Math.ceil(value.length / MOST_AGES_DRAWN);
      const values = Array.from(value.keys())
        .filter((j) => j % stride === 0 || answer.harvest[i][j] > 0)
        .flatMap((j) =>
          [answer.stock[i][j], answer.harvest[i][j]].map((count, k) => ({
            age: labelOf(j),
            count,
            part: parts[k],
            k,
          })),
        );
      const isLast = i === shown.length - 1;
      const rest =
        isLast && model.groups.length > shown.length
          ? ` (the first ${shown.length} of ${model.groups.length} groups are drawn)`
          : "";
      return {
        width: PANEL.width,
        height: 60,
        title: { text: printable(groupLabel(model, i)) + rest, limit: 1.2 * PANEL.width },
        data: { values: values.filter(({ count }) => count > 0) },
        mark: "bar" as const,
        encoding: {
          x: {
            field: "age",
            type: "ordinal" as const,
            scale: { domain: [...new Set(values.map(({ age }) => age))] },
            title: classNoun(model),
            axis: classAxis(labels),
          },
          y: {
            ...quantity(
              "count",
              model.units?.population ? titled("number", model.units.population) : "individuals",
            ),
            axis: { ...NUMBERS, tickCount: 3 },
          },
          order: { field: "k" },
          tooltip: [
            { field: "age", title: classNoun(model) },
            quantity("count", "individuals"),
            { field: "part" },
          ],
          color: {
            field: "part",
            scale: { domain: parts, range: ["#bbbbbb", COLOURS[1]] },
            ...(!isLast && { legend: null }),
          },
        },
      };
    }),
  };
}

/** The figure of `solve --plot`: the yield curve above the stock and harvest by age. */
export function solutionChart(model: Model, answer: Harvest, grid: readonly Sample[]): Chart {
  return {
    resolve: {
      scale: {
        color: "independent",
        fill: "independent",
        shape: "independent",
        size: "independent",
        stroke: "independent",
      },
    },
    spacing: 10,
    vconcat: [yieldChart(model, answer, grid), stockChart(model, answer)],
  } as Chart;
}

/** Total recruits against the spawning stock, with the optimum and the unharvested state marked. */
export function curveChart(model: Model, answer: Harvest): Chart {
  const full = unharvestedAggregate(model);
  const pointAt = (aggregate: number): { aggregate: number; recruits: number } => ({
    aggregate,
    recruits: sum(recruitsAt(model.curves, aggregate).values),
  });
  const curve = Array.from({ length: CURVE_SAMPLES + 1 }, (_, k) =>
    pointAt(1.2 * full * (k / CURVE_SAMPLES) ** 2),
  );
  const kinds = ["optimum", "unharvested"];
  const axes = {
    x: {
      ...quantity("aggregate", titled("spawning stock", model.units?.aggregate)),
      scale: { nice: false },
    },
    y: quantity("recruits", titled("recruits", model.units?.population)),
  };
  return {
    ...PANEL,
    layer: [
      { data: { values: curve }, mark: { type: "line", color: COLOURS[0] }, encoding: axes },
      {
        data: {
          values: [answer.aggregate, full].map((aggregate, k) => ({
            ...pointAt(aggregate),
            kind: kinds[k],
          })),
        },
        mark: { type: "point", strokeWidth: 0.9, opacity: 1, size: 70 },
        encoding: {
          ...axes,
          color: { field: "kind", scale: { domain: kinds, range: [COLOURS[1], COLOURS[2]] } },
          shape: { field: "kind", scale: { domain: kinds, range: ["diamond", "circle"] } },
        },
      },
    ],
  };
}

/** The spawning stock and the yield over time, with a line for each labelled simulation. */
export function simulationChart(
  runs: readonly (readonly [label: string, simulation: Simulation])[],
  units?: Model["units"],
): Chart {
  const domain = runs.map(([label]) => label);
  const values = runs.flatMap(([label, { years }]) => years.map((year) => ({ ...year, label })));
  return {
    vconcat: [
      { field: "aggregate", title: titled("spawning stock", units?.aggregate), from: 0 },
      { field: "yield", title: titled("yield", units?.yield), from: 1 },
    ].map(({ field, title, from }) => ({
      width: PANEL.width,
      height: 90,
      data: { values: values.filter(({ year }) => year >= from) },
      mark: "line",
      encoding: {
        x: {
          ...quantity("year", "year"),
          // A linear axis would squeeze the first years, in which most of the change happens.
          scale: { type: "symlog", domainMin: 0, nice: false },
          axis: { values: [0, 1, 3, 10, 30, 100, 300, 1000, 10_000, 100_000], format: "d" },
        },
        y: quantity(field, title),
        color: { field: "label", scale: { domain, range: COLOURS } },
        strokeDash: { field: "label", scale: { domain, range: DASHES } },
      },
    })),
  };
}
