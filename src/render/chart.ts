// The sizes, colours and fonts that all charts share. A chart is a Vega-Lite specification.
import type { Config, TopLevelSpec } from "vega-lite";
import { printable } from "./text.js";

export type Chart = TopLevelSpec;
type Axis = { labelAngle: number; labelLimit?: number; labelOverlap?: boolean; ticks: boolean };

/**
 * Okabe and Ito's palette for colour-blind readers, extended to ten colours. Series also differ in
 * shape or dash, so that they can be told apart when printed in grey.
 */
export const COLOURS = [
  "#000000",
  "#D55E00",
  "#0072B2",
  "#009E73",
  "#CC79A7",
  "#E69F00",
  "#56B4E9",
  "#777777",
  "#332288",
  "#882255",
];
export const SHAPES = [
  "circle",
  "square",
  "triangle-up",
  "diamond",
  "triangle-down",
  "cross",
  "triangle-left",
  "triangle-right",
  "M-1,-0.4H1V0.4H-1Z",
  "M-0.4,-1V1H0.4V-1Z",
];
export const DASHES = [
  [],
  [5, 2],
  [1.5, 1.5],
  [6, 2, 1.5, 2],
  [3, 3],
  [9, 2],
  [1, 3],
  [4, 1, 1, 1, 1, 1],
];

/** In points. With its axis, a panel fills one column of a two-column page at full size. */
export const PANEL = { width: 190, height: 135 };

const LONGEST_UNIT = 30;

/** An axis title, such as "best yield (tonnes)". */
export function titled(title: string, unit: string | undefined): string {
  return unit ? `${title} (${printable(unit).slice(0, LONGEST_UNIT)})` : title;
}

export const FONT = "DejaVu Sans";
export const LETTERING = {
  labelFontSize: 7,
  titleFontSize: 7.5,
  titleFontWeight: "normal",
} as const;

export const CHART_STYLE: Config = {
  font: `${FONT}, Verdana, sans-serif`,
  background: "white",
  padding: 4,
  view: { stroke: null },
  axis: {
    ...LETTERING,
    gridColor: "#e8e8e8",
    gridWidth: 0.5,
    labelSeparation: 3,
    tickSize: 3,
    domainColor: "#444",
    tickColor: "#444",
  },
  legend: {
    ...LETTERING,
    orient: "bottom",
    title: null,
    offset: 6,
    rowPadding: 1,
    labelLimit: 150,
  },
  title: { fontSize: 8, fontWeight: "normal", anchor: "start" },
  line: { strokeWidth: 1.1 },
};

/** An axis that names no format gets its labels from `axis-numbers.ts`. */
export const NUMBERS = { tickCount: 5 };

/** The encoding of a numeric field on a linear axis. */
export function quantity(
  field: string,
  title: string,
): { field: string; type: "quantitative"; title: string; axis: typeof NUMBERS } {
  return { field, type: "quantitative", title, axis: NUMBERS };
}

/** Up to this many names of classes are all written, at a slant. */
const MOST_LABELS_SLANTED = 16;

/** The axis of a model's classes. Give their `names` if those are too long to stand upright. */
export function classAxis(names?: readonly string[]): Axis {
  return names && names.length <= MOST_LABELS_SLANTED
    ? { labelAngle: -35, labelLimit: 70, ticks: false }
    : { labelAngle: 0, labelOverlap: true, ticks: false };
}
