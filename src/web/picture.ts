// Paints a chart in the worker. The page's own thread then has only a bitmap to show, which is
// several times quicker than an SVG image that it must parse, lay out and paint.
import { type Chart, CHART_STYLE } from "../render/chart.js";
import { Redrawer } from "../render/redraw.js";
import { chartToSvg } from "../render/svg.js";
import type { FigureName, Picture } from "./messages.js";

const redrawers: Partial<Record<FigureName, Redrawer>> = {};
const ruler = new OffscreenCanvas(1, 1).getContext("2d");

function widthOf(text: string, fontSize: number): number {
  if (!ruler) return 0.6 * fontSize * text.length;
  ruler.font = `${fontSize}px ${String(CHART_STYLE.font)}`;
  return ruler.measureText(text).width;
}

/** `pixels` is the width of the bitmap. */
export async function paint(name: FigureName, chart: Chart, pixels: number): Promise<Picture> {
  const { view, width, height, spots } = await (redrawers[name] ??= new Redrawer(widthOf)).layOut(
    chart,
  );
  const scale = pixels / width;
  const canvas = new OffscreenCanvas(Math.round(scale * width), Math.round(scale * height));
  // This asks for a canvas in plain memory, which is quicker to make.
  const externalContext = canvas.getContext("2d", { willReadFrequently: true });
  await view.toCanvas(scale, { externalContext });
  return { bitmap: canvas.transferToImageBitmap(), spots };
}

export function svgOf(chart: Chart): Promise<string> {
  return chartToSvg(chart, widthOf);
}
