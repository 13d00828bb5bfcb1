import * as vega from "vega";
import { compile } from "vega-lite";
import { withUniformNumbers } from "./axis-numbers.js";
import { type Chart, CHART_STYLE, LETTERING } from "./chart.js";

/** The hook by which Vega measures text. Its own types leave it out. */
interface TextMetrics {
  width: (item: { fontSize?: number }, text: unknown) => number;
}

/**
 * Draws a chart. `widthOf` measures text, because Vega's own estimate is far too wide and would
 * make a figure outgrow its column.
 */
export async function chartToSvg(
  chart: Chart,
  widthOf: (text: string, fontSize: number) => number,
): Promise<string> {
  (vega as unknown as { textMetrics: TextMetrics }).textMetrics.width = (
    { fontSize = LETTERING.labelFontSize },
    text,
  ) => widthOf(String(text), fontSize);
  vega.resetSVGDefIds();
  const logger = vega.logger(vega.Error);
  const view = new vega.View(
    vega.parse(withUniformNumbers(compile(chart, { config: CHART_STYLE, logger }).spec)),
    {
      renderer: "none",
      logger,
    },
  );
  const svg = await view.toSVG();
  view.finalize();
  return svg;
}
