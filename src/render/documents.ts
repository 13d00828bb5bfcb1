import { escapeLatex, LATEX_PRELUDE } from "./latex.js";
import type { Macro, Report } from "./report.js";
import {
  digitsOf,
  escapeHtml,
  escapeMarkdown,
  latexNumber,
  tableAsHtml,
  tableAsMarkdown,
} from "./table.js";

export type Facts = readonly (readonly [name: string, value: string])[];

function macroName({ name }: Macro): string {
  return `\\LH${name}`;
}

/** Needs siunitx. */
export function macrosFile({ macros }: Report): string {
  const lines = macros.map((macro) => {
    const { meaning, value } = macro;
    const body =
      typeof value === "string"
        ? escapeLatex(value)
        : latexNumber(digitsOf(value.value, value.style));
    return `\\newcommand{${macroName(macro)}}{${body}} % ${meaning}\n`;
  });
  return LATEX_PRELUDE + lines.join("");
}

/** A document that uses every table, macro and figure, to copy from. */
export function manuscriptFile(
  { title, findings, tables, plots, macros }: Report,
  facts: Facts,
): string {
  const figures = plots.map(
    ({ name, title: heading, caption }) =>
      `\\begin{figure}[htbp]\\centering\\includegraphics{figures/${name}.pdf}\n\\caption{${escapeLatex(`${heading}. ${caption}`)}}\\label{fig:${name}}\\end{figure}`,
  );
  return [
    "\\documentclass{article}",
    "\\usepackage[T1]{fontenc}",
    "\\usepackage[margin=25mm]{geometry}",
    "\\usepackage{lmodern,booktabs,siunitx,graphicx}",
    "\\input{macros.tex}",
    "\\begin{document}",
    `\\section*{${title} of leslie-harvest}`,
    "{\\raggedright",
    ...findings.map((finding) => `${escapeLatex(finding)}\\par`),
    "\\medskip",
    ...facts.map(([name, value]) => `\\textbf{${name}:} ${escapeLatex(value)}\\par`),
    "\\subsection*{Macros}\\small",
    ...macros.map(
      (macro) =>
        `\\texttt{${escapeLatex(macroName(macro))}} is ${macroName(macro)}: ${escapeLatex(macro.meaning)}.\\par`,
    ),
    "}\\clearpage",
    ...figures,
    ...tables.map(
      ({ name }, k) => `\\input{tables/${name}.tex}${k % 12 === 11 ? "\\clearpage" : ""}`,
    ),
    "\\end{document}",
    "",
  ].join("\n");
}

export function markdownFile({ title, findings, tables, plots }: Report, facts: Facts): string {
  return [
    `# ${title}\n`,
    ...findings.map((finding) => `${escapeMarkdown(finding)}\n`),
    facts.map(([name, value]) => `- ${name}: ${escapeMarkdown(value)}\n`).join(""),
    ...tables.map(tableAsMarkdown),
    ...plots.map(
      (plot) =>
        `![${plot.title}](figures/${plot.name}.svg)\n\n**${plot.title}.** ${escapeMarkdown(plot.caption)}\n`,
    ),
  ].join("\n");
}

const STYLE = `body{font:15px/1.45 system-ui,sans-serif;max-width:62rem;margin:2rem auto;padding:0 1rem;color:#111;background:#fff}
table{border-collapse:collapse;font-variant-numeric:tabular-nums;border-block:2px solid}
th{border-bottom:1px solid}th,td{padding:.15rem .6rem}.l{text-align:left}.r{text-align:right}
tbody tr:nth-child(even){background:#f4f4f4}small{color:#555;white-space:nowrap}section{overflow-x:auto}
.plots{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(24rem,100%),1fr));gap:1rem}figure{margin:0}svg{width:100%;height:auto}
dl{display:grid;grid-template-columns:max-content 1fr;gap:0 1rem}dt{font-weight:600}dd{margin:0;overflow-wrap:anywhere}`;

/** One page with everything in it, and no script. `svgs` are the report's plots, in order. */
export function htmlFile(
  { title, findings, tables, plots, macros }: Report,
  facts: Facts,
  svgs: readonly string[],
): string {
  const links = (base: string, extensions: readonly string[]): string =>
    `<small>${extensions.map((extension) => `<a href="${base}.${extension}">${extension}</a>`).join(" · ")}</small>`;
  const macroRows = macros.map((macro) => [macroName(macro), macro.value, macro.meaning]);
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${title} of leslie-harvest</title>\n<style>${STYLE}</style>\n<h1>${title} of leslie-harvest</h1>`,
    ...findings.map((finding) => `<p>${escapeHtml(finding)}</p>`),
    `<dl>${facts.map(([name, value]) => `<dt>${name}</dt><dd>${escapeHtml(value)}</dd>`).join("")}</dl>`,
    '<div class="plots">',
    ...plots.map(
      (plot, k) =>
        `<figure><h2>${plot.title}</h2>${svgs[k]}<figcaption>${escapeHtml(plot.caption)} ${links(`figures/${plot.name}`, ["svg", "pdf", "csv"])}</figcaption></figure>`,
    ),
    "</div>",
    ...tables.map(
      (table) =>
        `<section><h2>${escapeHtml(table.title)}</h2><p>${escapeHtml(table.caption)} ${links(`tables/${table.name}`, ["csv", "md", "tex"])}</p>\n${tableAsHtml(table)}</section>`,
    ),
    '<section><h2>LaTeX macros</h2><p><a href="macros.tex">macros.tex</a> defines them, and <a href="manuscript.tex">manuscript.tex</a> uses them with every table and figure.</p>',
    `${tableAsHtml({ name: "macros", title: "", caption: "", header: ["macro", "value", "meaning"], rows: macroRows })}</section>\n</html>\n`,
  ].join("\n");
}
