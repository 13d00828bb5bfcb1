import * as vega from "vega";
import { compile, type Config } from "vega-lite";
import { withUniformNumbers } from "./axis-numbers.js";
import { type Chart, CHART_STYLE, LETTERING } from "./chart.js";

/** The hook by which Vega measures text. Its own types leave it out. */
interface TextMetrics {
  width: (item: { fontSize?: number }, text: unknown) => number;
}

/**
 * Measures text. Vega's own estimate is far too wide, and would make a figure outgrow its column.
 */
export type TextRuler = (text: string, fontSize: number) => number;

const LOGGER = vega.logger(vega.Error);

export function compileChart(chart: Chart, config: Config = CHART_STYLE): vega.Runtime {
  return vega.parse(withUniformNumbers(compile(chart, { config, logger: LOGGER }).spec));
}

/** A view of a compiled chart, which has yet to be run. */
export function viewOf(runtime: vega.Runtime, widthOf: TextRuler): vega.View {
  (vega as unknown as { textMetrics: TextMetrics }).textMetrics.width = (
    { fontSize = LETTERING.labelFontSize },
    text,
  ) => widthOf(String(text), fontSize);
  return new vega.View(runtime, { renderer: "none", logger: LOGGER });
}

export async function chartToSvg(chart: Chart, widthOf: TextRuler): Promise<string> {
  vega.resetSVGDefIds();
  const view = viewOf(compileChart(chart), widthOf);
  const svg = await view.toSVG();
  view.finalize();
  return svg;
}
