// A table as a LaTeX float that fits the page of a plain `article`, in one column or in two.
// LaTeX cannot break a table by itself, so widths are estimated here from the characters.
import { escapeLatex, latexLabel, latexNumber } from "./latex.js";
import {
  alignmentOf,
  digitsOf,
  shownRows,
  type Statistic,
  type ReportTable,
  type TableCell,
} from "./table.js";
import { wrapLines } from "./text.js";

/** Text widths in points: one column of a two-column `article`, and a one-column `article`. */
const WIDTH = { column: 229, page: 345 };
/** The points between two columns. The tight gap is used only if it keeps a table in fewer parts. */
const COLUMN_GAP = { usual: 8, tight: 4 };
/** How many lines of a table fit on a page. */
const LINES_ON_A_PAGE = 52;
/** About how many characters fit in a line of a caption. */
const CAPTION_LINE_LENGTH = 55;
/** The most characters in a line of a heading or a cell. Longer text is wrapped. */
const LINE_LENGTH = { heading: 14, cell: 28 };

/** The width of a character at \footnotesize, in points. The first match counts. */
const CHARACTER_WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ .,:;'()[\]fijlt]/, 3],
  [/[\dcersz-]/, 4.3],
  [/[MW@]/, 8.8],
  [/[A-Zmw%&#×+=<>]/, 7],
  [/[ -~À-ÿ]/, 4.8],
];
/** The width of any other character, which may be printed as [U+XXXX] (see `escapeLatex`). */
const WIDEST_CHARACTER = 34;

/** Some LaTeX code, with its estimated width in points and its height in lines. */
interface Box {
  readonly code: string;
  readonly width: number;
  readonly lines: number;
}

/** One column of the table. If it has intervals, they get a column of the tabular beside it. */
interface Column {
  readonly format: string;
  readonly heading: Box;
  readonly cells: readonly Box[];
  readonly width: number;
}

function widthOf(text: string): number {
  return Array.from(text).reduce(
    (sum, character) =>
      sum + (CHARACTER_WIDTHS.find(([kind]) => kind.test(character))?.[1] ?? WIDEST_CHARACTER),
    0,
  );
}

function widest(boxes: readonly Box[]): number {
  return Math.max(0, ...boxes.map(({ width }) => width));
}

/**
 * Text wrapped at `length` characters. Several lines become a nested tabular, aligned at `anchor`.
 */
function textBox(text: string, length: number, side: string, anchor: "t" | "b"): Box {
  // Text in unusually wide characters is broken sooner.
  const share = Math.min(1, (5.5 * text.length) / widthOf(text) || 1);
  const lines = wrapLines(text, Math.ceil(share * length), Math.ceil(share * LINE_LENGTH.cell));
  const rows = lines.map((line) => `{${escapeLatex(line)}}`).join("\\\\");
  return {
    code:
      lines.length === 1
        ? escapeLatex(lines[0])
        : `\\begin{tabular}[${anchor}]{@{}${side}@{}}${rows}\\end{tabular}`,
    width: Math.max(...lines.map(widthOf)),
    lines: lines.length,
  };
}

function numberBox(value: number, style: Statistic["style"]): Box {
  const digits = digitsOf(value, style);
  // siunitx writes an exponent as a power of ten, and sets a space between groups of digits.
  const extra = digits.includes("e") ? 10 : digits.length > 4 ? 1.5 : 0;
  return { code: latexNumber(digits), width: widthOf(digits) + extra, lines: 1 };
}

function valueBox(cell: TableCell, side: string): Box {
  if (typeof cell === "string") return textBox(cell, LINE_LENGTH.cell, side, "t");
  const box = numberBox(cell.value, cell.style);
  return cell.isBest ? { ...box, code: `\\textbf{${box.code}}`, width: 1.15 * box.width } : box;
}

function intervalBox(cell: TableCell): Box {
  if (typeof cell === "string" || !cell.interval) return { code: "", width: 0, lines: 1 };
  const [low, high] = cell.interval.map((end) => numberBox(end, cell.style));
  return {
    code: `{\\scriptsize[${low.code}, ${high.code}]}`,
    width: 0.94 * (low.width + high.width + widthOf(" [, ]")),
    lines: 1,
  };
}

function columnOf(heading: string, cells: readonly TableCell[], side: string): Column {
  const values = cells.map((cell) => valueBox(cell, side));
  const intervals = cells.map(intervalBox);
  const hasIntervals = widest(intervals) > 0;
  const title = textBox(heading, LINE_LENGTH.heading, hasIntervals ? "c" : side, "b");
  const width = Math.max(title.width, widest(values) + widest(intervals));
  if (!hasIntervals) return { format: side, heading: title, cells: values, width };
  return {
    format: "r@{\\ }l",
    heading: { ...title, code: `\\multicolumn{2}{c}{${title.code}}` },
    cells: values.map((box, k) => ({ ...box, code: `${box.code} & ${intervals[k].code}` })),
    width,
  };
}

function totalWidth(columns: readonly Column[], gap: number): number {
  return columns.reduce((sum, { width }) => sum + width + gap, 0);
}

/** Cuts the columns into the fewest blocks that fit. Each repeats the first `labels` columns. */
function blocksOf(columns: readonly Column[], labels: number, gap: number): Column[][] {
  const [first, others] = [columns.slice(0, labels), columns.slice(labels)];
  for (let count = 1; ; count++) {
    const size = Math.ceil(others.length / count);
    const blocks = Array.from({ length: Math.ceil(others.length / size) }, (_, k) => [
      ...first,
      ...others.slice(k * size, (k + 1) * size),
    ]);
    if (size === 1 || blocks.every((block) => totalWidth(block, gap) <= WIDTH.page)) return blocks;
  }
}

function tabular(columns: readonly Column[], gap: number, isGrouped = false): Box {
  const header = columns.map(({ heading }) => heading);
  const rows = columns[0].cells.map((_, k) => columns.map(({ cells }) => cells[k]));
  const line = (boxes: readonly Box[]): string =>
    `${boxes.map(({ code }) => code).join(" & ")} \\\\`;
  const heights = [header, ...rows].map((boxes) => Math.max(...boxes.map(({ lines }) => lines)));
  return {
    code: [
      `\\begin{tabular}{${columns.map(({ format }) => format).join("")}}`,
      "\\toprule",
      line(header),
      "\\midrule",
      ...rows.map((row, k) =>
        isGrouped && k > 0 && row[0].code ? `\\addlinespace ${line(row)}` : line(row),
      ),
      "\\bottomrule",
      "\\end{tabular}",
    ].join("\n"),
    width: totalWidth(columns, gap),
    lines: heights.reduce((sum, height) => sum + height, 1),
  };
}

/** Needs booktabs and siunitx. A table that is wider than one of two columns is a starred float. */
export function tableAsLatex(table: ReportTable, prefix?: string): string {
  const sides = alignmentOf(table);
  const columns = table.header.map((heading, k) =>
    columnOf(
      heading,
      shownRows(table).map((row) => row[k]),
      sides[k],
    ),
  );
  const cut = (gap: number): Column[][] => blocksOf(columns, Math.max(1, sides.indexOf("r")), gap);
  const { usual, tight } = COLUMN_GAP;
  const gap = cut(tight).length < cut(usual).length ? tight : usual;
  const blocks = cut(gap).map((block) => tabular(block, gap, table.isGrouped));
  const float = widest(blocks) > WIDTH.column ? "table*" : "table";
  const tallest = Math.max(...blocks.map(({ lines }) => lines));
  const room = LINES_ON_A_PAGE - table.caption.length / CAPTION_LINE_LENGTH;
  const perFloat = Math.max(1, Math.floor(room / tallest));
  return Array.from({ length: Math.ceil(blocks.length / perFloat) }, (_, k) =>
    [
      `\\begin{${float}}[htbp]`,
      "\\centering",
      k === 0
        ? `\\caption{${escapeLatex(`${table.title}. ${table.caption}`)}}\n\\label{${latexLabel("tab", table.name, prefix)}}`
        : `\\caption{${escapeLatex(`${table.title} (further columns).`)}}`,
      `\\smallskip\\footnotesize\\setlength{\\tabcolsep}{${gap / 2}pt}`,
      "\\sisetup{mode=text, reset-text-series=false, group-digits=integer, tight-spacing=true}",
      blocks
        .slice(k * perFloat, (k + 1) * perFloat)
        .map(({ code }) => code)
        .join("\n\\par\\medskip\n"),
      `\\end{${float}}`,
      "",
    ].join("\n"),
  ).join("");
}
