// Line charts of several series, for the reports.
import { type Chart, COLOURS, DASHES, PANEL, SHAPES } from "./chart.js";
import { superscript } from "./text.js";

export interface Axis {
  readonly field: string;
  readonly title: string;
  /** By default an axis is logarithmic. */
  readonly isLinear?: boolean;
}

/** One point of a chart: its series, and a value for each field that an axis names. */
export type ChartPoint = Readonly<Record<string, string | number>> & { readonly series: string };

const MOST_DECADE_LABELS = 7;
/** Padding in points, so that a line at the end of a scale is not hidden under an axis. */
const EDGE = 4;

/** The encoding of an axis. A logarithmic one spans whole decades, labelled as powers of ten. */
export function encodeAxis(
  { field, title, isLinear }: Axis,
  points: readonly ChartPoint[],
  mostLabels = MOST_DECADE_LABELS,
): object {
  if (isLinear)
    return {
      field,
      title,
      type: "quantitative",
      scale: { padding: EDGE, nice: false },
      axis: { tickCount: 5 },
    };
  const logs = points.map((point) => Math.log10(Number(point[field])));
  const low = Math.floor(logs.reduce((x, y) => Math.min(x, y)));
  const high = Math.max(low + 1, Math.ceil(logs.reduce((x, y) => Math.max(x, y))));
  const step = Math.ceil((high - low + 1) / mostLabels);
  const exponents = Array.from(
    { length: Math.floor((high - low) / step) + 1 },
    (_, k) => high - k * step,
  );
  const labels = JSON.stringify(
    Object.fromEntries(exponents.map((exponent) => [exponent, `10${superscript(exponent)}`])),
  );
  const power = (exponent: number): number => Number(`1e${exponent}`);
  return {
    field,
    title,
    type: "quantitative",
    scale: { type: "log", domain: [power(low), power(high)], nice: false, padding: EDGE },
    axis: {
      values: exponents.map(power),
      labelExpr: `${labels}[round(log(datum.value) / LN10)]`,
      labelOverlap: false,
    },
  };
}

/** Assigns each series one of `looks` (colours, shapes or dashes), by its place in `order`. */
export function encodeSeries(
  points: readonly ChartPoint[],
  order: readonly string[],
  looks: readonly unknown[],
  legend: object | null,
): object {
  const domain = order.filter((name) => points.some(({ series }) => series === name));
  const range = domain.map((name) => {
    const place = order.indexOf(name);
    // When the colours come round again the shapes move on by one, so that no pair repeats.
    const shift = looks === SHAPES ? Math.floor(place / COLOURS.length) : 0;
    return looks[(place + shift) % looks.length];
  });
  return { field: "series", type: "nominal", scale: { domain, range }, legend };
}

/**
 * Series as lines with marks, or as steps with dashes, so that none depends on its colour. `order`
 * names every series that may occur, which gives each the same look in every figure.
 */
export function seriesChart(
  points: readonly ChartPoint[],
  order: readonly string[],
  x: Axis,
  y: Axis,
  style: "marks" | "steps",
): Chart {
  const legend = {
    columns: 2,
    columnPadding: 6,
    symbolSize: 36,
    ...(style === "steps" && { symbolType: "stroke", symbolSize: 220, symbolStrokeWidth: 1.1 }),
  };
  const bySeries = (looks: readonly unknown[]): object =>
    encodeSeries(points, order, looks, legend);
  const encoding = { x: encodeAxis(x, points), y: encodeAxis(y, points), color: bySeries(COLOURS) };
  const drawing =
    style === "steps"
      ? {
          mark: { type: "line", interpolate: "step-after" },
          encoding: { ...encoding, strokeDash: bySeries(DASHES) },
        }
      : {
          mark: { type: "line", strokeWidth: 0.8, point: { size: 26 } },
          encoding: { ...encoding, shape: bySeries(SHAPES) },
        };
  return { ...PANEL, data: { values: points }, ...drawing } as Chart;
}
