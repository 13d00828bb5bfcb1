// Charts of a fishery's steady yield, for the command line and the page.
import { bestMinimumAge } from "../analysis/fishery/minimum-ages.js";
import type { ReferencePoints, YieldCurves } from "../analysis/fishery/msy.js";
import type { Fishery } from "../model/fishery.js";
import { type Chart, COLOURS, DASHES, NUMBERS, PANEL, quantity, SHAPES, titled } from "./chart.js";
import { namedRates } from "./fishery.js";
import { significant } from "./text.js";

const CURVE_POINTS = 200;
/**
 * The axis of F reaches `usual` times the largest of Fmsy, F0.1 and F30%. If the stock crashes
 * within `crash` times that F, the axis ends just after the crash.
 */
const REACH = { usual: 3, crash: 6 };

function yieldAxis({ units }: Fishery, title = "steady yield"): ReturnType<typeof quantity> {
  return quantity("yield", titled(title, units?.yield));
}

/** A legend's channel, which gives the k-th kind of mark the k-th entry of `range`. */
function byKind<T>(
  domain: string[],
  range: T[],
): { field: string; type: "nominal"; scale: { type: "ordinal"; domain: string[]; range: T[] } } {
  return { field: "kind", type: "nominal", scale: { type: "ordinal", domain, range } };
}

/** The steady yield against F under the fishery's own selectivity, with its reference points. */
export function yieldByFChart(
  fishery: Fishery,
  points: ReferencePoints,
  curves: YieldCurves,
): Chart {
  const named = namedRates(points).flatMap(({ name, f }) => (f === null ? [] : { name, f }));
  const usual = Math.max(points.msy?.f ?? 0, points.f01 ?? 0, points.fSpr30 ?? 0);
  const crash = points.fCrash ?? Infinity;
  const end =
    crash <= REACH.crash * usual
      ? 1.05 * Math.max(crash, usual)
      : REACH.usual * usual || points.largestF;
  const marks = named
    .filter(({ f }) => f <= end)
    .slice(0, SHAPES.length)
    .map(({ name, f }) => ({ ...curves.at(f), kind: `${name} = ${significant(f, 3)}` }));
  const even = Array.from({ length: CURVE_POINTS + 1 }, (_, k) => (end * k) / CURVE_POINTS);
  const kinds = marks.map(({ kind }) => kind);
  const axes = {
    x: { ...quantity("f", "F, as a multiplier of the selectivity"), scale: { nice: false } },
    y: yieldAxis(fishery),
  };
  return {
    ...PANEL,
    layer: [
      {
        data: { values: [...even, ...marks.map(({ f }) => f)].map((f) => curves.at(f)) },
        mark: { type: "line", color: COLOURS[0] },
        encoding: axes,
      },
      {
        data: { values: marks },
        mark: { type: "point", strokeWidth: 1, opacity: 1, size: 45 },
        encoding: {
          ...axes,
          color: {
            ...byKind(kinds, COLOURS.slice(1)),
            legend: { columns: 3, columnPadding: 6, symbolSize: 45, symbolStrokeWidth: 1 },
          },
          shape: byKind(kinds, SHAPES),
        },
      },
    ],
  };
}

/** The best steady yield at each minimum age, between the fishery's own MSY and the ceiling. */
export function minimumAgeChart(fishery: Fishery, points: ReferencePoints): Chart {
  const { minimumAges, maxF, msy, ceiling } = points;
  const best = bestMinimumAge(minimumAges);
  const kinds = [
    "at its best F",
    `at the largest F allowed, ${significant(maxF, 3)}`,
    `best: age ${best.age}`,
  ];
  const marks = [
    ...minimumAges
      .filter(({ age }) => age >= (fishery.harvestFrom ?? 0))
      .map((entry) => ({ ...entry, kind: kinds[entry.f === maxF ? 1 : 0] })),
    { ...best, kind: kinds[2] },
  ];
  const isDrawn = (_: unknown, k: number): boolean => marks.some(({ kind }) => kind === kinds[k]);
  const drawn = kinds.filter(isDrawn);
  const levels = [
    { yield: ceiling.yield, level: "ceiling" },
    ...(msy ? [{ yield: msy.yield, level: "MSY of this fishery" }] : []),
  ];
  const domain = levels.map(({ level }) => level);
  const axes = {
    x: {
      ...quantity("age", "minimum age"),
      axis: { ...NUMBERS, tickMinStep: 1 },
      scale: { zero: false, nice: false, padding: 8 },
    },
    y: { ...yieldAxis(fishery, "best steady yield"), scale: { domainMax: 1.12 * ceiling.yield } },
  };
  return {
    ...PANEL,
    resolve: {
      scale: {
        color: "independent",
        shape: "independent",
        size: "independent",
        strokeDash: "independent",
      },
    },
    layer: [
      {
        data: { values: levels },
        mark: { type: "rule", strokeWidth: 1 },
        encoding: {
          y: axes.y,
          color: {
            field: "level",
            scale: { domain, range: [COLOURS[1], COLOURS[2]] },
            legend: { symbolType: "stroke", orient: "top" },
          },
          strokeDash: { field: "level", scale: { domain, range: DASHES.slice(1) } },
        },
      },
      {
        data: { values: marks },
        mark: { type: "point", strokeWidth: 0.9, opacity: 1 },
        encoding: {
          ...axes,
          color: {
            ...byKind(drawn, [COLOURS[0], COLOURS[7], COLOURS[3]].filter(isDrawn)),
            legend: { columns: 2 },
          },
          shape: byKind(drawn, ["circle", "triangle-up", "diamond"].filter(isDrawn)),
          size: byKind(drawn, [14, 16, 150].filter(isDrawn)),
        },
      },
    ],
  };
}

/** Yield against spawning stock, for the fishery and for the ceiling. */
function yieldByStockChart(
  fishery: Fishery,
  { unfishedAggregate, msy, ceiling }: ReferencePoints,
  curves: YieldCurves,
): Chart {
  const names = ["this fishery", "best choice of ages"];
  // The samples crowd towards 0, where the curve is steepest.
  const stocks = Array.from(
    { length: CURVE_POINTS + 1 },
    (_, k) => unfishedAggregate * (1 - 1e-9) * (k / CURVE_POINTS) ** 2,
  );
  const lines = [
    ...curves.fishery
      .filter(({ aggregate }) => aggregate > 0)
      .map((point) => ({ ...point, series: names[0] })),
    ...[...stocks, ceiling.aggregate].map((aggregate) => ({
      aggregate,
      yield: curves.ceilingAt(aggregate),
      series: names[1],
    })),
  ];
  const peaks = [
    ...(msy ? [{ ...msy, series: names[0], label: "MSY" }] : []),
    { aggregate: ceiling.aggregate, yield: ceiling.yield, series: names[1], label: "ceiling" },
  ];
  const encoding = {
    x: quantity("aggregate", titled("spawning stock", fishery.units?.aggregate)),
    y: { ...yieldAxis(fishery), scale: { domainMax: 1.12 * ceiling.yield } },
    color: {
      field: "series",
      scale: { domain: names, range: [COLOURS[2], COLOURS[1]] },
      legend: { symbolType: "stroke" },
    },
  };
  return {
    ...PANEL,
    layer: [
      {
        data: { values: lines },
        mark: "line",
        encoding: {
          ...encoding,
          strokeDash: { field: "series", scale: { domain: names, range: DASHES } },
        },
      },
      {
        data: { values: peaks },
        mark: { type: "point", filled: true, opacity: 1, size: 22 },
        encoding,
      },
      {
        data: { values: peaks },
        mark: { type: "text", fontSize: 7, align: "left", dx: 3, dy: -7 },
        encoding: { ...encoding, text: { field: "label" } },
      },
    ],
  };
}

/** The figure of `msy --plot`: the yield against F, the minimum age and the spawning stock. */
export function fisheryChart(
  fishery: Fishery,
  points: ReferencePoints,
  curves: YieldCurves,
): Chart {
  const channels = ["color", "shape", "size", "strokeDash"];
  return {
    resolve: { scale: Object.fromEntries(channels.map((channel) => [channel, "independent"])) },
    spacing: 14,
    vconcat: [
      yieldByFChart(fishery, points, curves),
      minimumAgeChart(fishery, points),
      yieldByStockChart(fishery, points, curves),
    ],
  } as Chart;
}
