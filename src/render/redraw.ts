// Lays out one figure again and again as its numbers change. Compiling a chart takes longer than
// drawing it, so its view is kept and given the new data, unless something else has changed too.
import type { View } from "vega";
import type { Config } from "vega-lite";
import { type Chart, CHART_STYLE } from "./chart.js";
import { type Spot, spotsOf } from "./spots.js";
import { compileChart, type TextRuler, viewOf } from "./svg.js";

export interface Layout {
  /** The chart, ready to be painted until the next one is laid out. */
  readonly view: View;
  /** The size includes the axes and the legends. */
  readonly width: number;
  readonly height: number;
  /** The marks, with their values, for a pointer to find. */
  readonly spots: readonly Spot[];
}

/** Every mark gets its values as a tooltip. A bitmap has no use for a label on each mark. */
const STYLE: Config = {
  ...CHART_STYLE,
  aria: false,
  mark: { ...CHART_STYLE.mark, tooltip: true },
  tooltipFormat: { numberFormat: ".5~r" },
};

type Padding = Record<"left" | "right" | "top" | "bottom", number>;
/** The size that Vega finds for a chart. It has no public way to tell it. */
type Measured = Record<"_viewWidth" | "_viewHeight", number>;

export class Redrawer {
  private compiled: { readonly outline: string; readonly view: View } | undefined;

  constructor(private readonly widthOf: TextRuler) {}

  async layOut(chart: Chart): Promise<Layout> {
    const data = new Map<string, readonly object[]>();
    const outline = JSON.stringify(chart, (key, value: { values?: readonly object[] }) => {
      if (key !== "data" || !value.values) return value;
      const name = `rows${data.size}`;
      // Vega writes its own fields into each row.
      data.set(
        name,
        value.values.map((row) => ({ ...row })),
      );
      return { name };
    });
    if (this.compiled?.outline !== outline) {
      this.compiled?.view.finalize();
      const runtime = compileChart(JSON.parse(outline) as Chart, STYLE);
      this.compiled = { outline, view: viewOf(runtime, this.widthOf) };
    }
    const { view } = this.compiled;
    for (const [name, rows] of data) view.data(name, rows);
    await view.resize().runAsync();
    const { _viewWidth, _viewHeight } = view as unknown as Measured;
    const { left, right, top, bottom } = view.padding() as Padding;
    const size = { width: left + _viewWidth + right, height: top + _viewHeight + bottom };
    const [x, y] = view.origin();
    return { view, ...size, spots: spotsOf(view, { x: left + x, y: top + y, ...size }) };
  }
}
