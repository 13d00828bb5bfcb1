import { InputError } from "../model/errors.js";
import { type Chart, CHART_STYLE, FONT, LETTERING } from "../render/chart.js";
import { createRequire } from "node:module";
import path from "node:path";
import { buffer } from "node:stream/consumers";

async function newDocument(size?: number[]): Promise<PDFKit.PDFDocument> {
  const { default: Document } = await import("pdfkit");
  // A fixed date makes the file the same each time.
  const document = new Document({
    size,
    margin: 0,
    info: { CreationDate: new Date(0), Creator: "leslie-harvest" },
  });
  return document.registerFont(
    FONT,
    createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf"),
  );
}

/** The hook by which Vega measures text. Its own types leave it out. */
interface TextMetrics {
  width: (item: { fontSize?: number }, text: unknown) => number;
}

/** The libraries take a third of a second to load, so they wait until a chart is drawn. */
export async function toSvg(chart: Chart): Promise<string> {
  const [vega, { compile }, ruler] = await Promise.all([
    import("vega"),
    import("vega-lite"),
    newDocument(),
  ]);
  // Without a canvas Vega guesses far too wide, and the figure would outgrow a column.
  (vega as unknown as { textMetrics: TextMetrics }).textMetrics.width = (
    { fontSize = LETTERING.labelFontSize },
    text,
  ) => ruler.font(FONT).fontSize(fontSize).widthOfString(String(text));
  vega.resetSVGDefIds();
  const logger = vega.logger(vega.Error);
  const view = new vega.View(vega.parse(compile(chart, { config: CHART_STYLE, logger }).spec), {
    renderer: "none",
    logger,
  });
  const svg = await view.toSVG();
  view.finalize();
  return svg;
}

export async function toPdf(svg: string): Promise<Uint8Array> {
  const size = ["width", "height"].map((side) =>
    Number(new RegExp(`${side}="([\\d.]+)"`).exec(svg)?.[1]),
  );
  const [document, { default: draw }] = await Promise.all([
    newDocument(size),
    import("svg-to-pdfkit"),
  ]);
  draw(document, svg, 0, 0, { assumePt: true, fontCallback: () => FONT });
  document.end();
  return buffer(document);
}

export function checkChartFile(file: string | undefined): void {
  if (file === undefined || [".svg", ".pdf"].includes(path.extname(file).toLowerCase())) return;
  throw new InputError(`--plot ${file}: the format is not known. End the name in .svg or .pdf.`);
}

/** A chart in the format that a file's name asks for. */
export async function renderFor(file: string, chart: Chart): Promise<string | Uint8Array> {
  const svg = await toSvg(chart);
  return path.extname(file).toLowerCase() === ".pdf" ? toPdf(svg) : svg;
}
