import { type Chart, COLOURS, DASHES, PANEL, SHAPES } from "./chart.js";

export interface Axis {
  readonly field: string;
  readonly title: string;
  readonly isLinear?: boolean;
}

export type Point = Readonly<Record<string, string | number>> & { readonly series: string };

const MOST_DECADE_LABELS = 7;

function superscript(exponent: number): string {
  return String(exponent).replace(
    /./g,
    (character) => "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"["0123456789-".indexOf(character)],
  );
}

/** A logarithmic axis runs over whole decades, and is labelled with powers of ten. */
function encode({ field, title, isLinear }: Axis, points: readonly Point[]): object {
  if (isLinear) return { field, title, type: "quantitative", axis: { tickCount: 5 } };
  const logs = points.map((point) => Math.log10(Number(point[field])));
  const low = Math.floor(logs.reduce((x, y) => Math.min(x, y)));
  const high = Math.max(low + 1, Math.ceil(logs.reduce((x, y) => Math.max(x, y))));
  const step = Math.ceil((high - low + 1) / MOST_DECADE_LABELS);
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
    scale: { type: "log", domain: [power(low), power(high)], nice: false },
    axis: {
      values: exponents.map(power),
      labelExpr: `${labels}[round(log(datum.value) / LN10)]`,
      labelOverlap: false,
    },
  };
}

/**
 * Series as lines with marks, or as steps with dashes, so that none depends on its colour. `order`
 * names every series that may occur, which gives each the same look in every figure.
 */
export function seriesChart(
  points: readonly Point[],
  order: readonly string[],
  x: Axis,
  y: Axis,
  style: "marks" | "steps",
): Chart {
  const domain = order.filter((name) => points.some(({ series }) => series === name));
  const legend = {
    columns: style === "steps" ? 2 : 3,
    columnPadding: 6,
    symbolSize: 36,
    ...(style === "steps" && { symbolType: "stroke", symbolSize: 220, symbolStrokeWidth: 1.1 }),
  };
  const bySeries = (looks: readonly unknown[]): object => ({
    field: "series",
    type: "nominal",
    scale: { domain, range: domain.map((name) => looks[order.indexOf(name) % looks.length]) },
    legend,
  });
  const encoding = { x: encode(x, points), y: encode(y, points), color: bySeries(COLOURS) };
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
