import { printable } from "./text.js";

const SPECIALS: Readonly<Partial<Record<string, string>>> = {
  "\\": String.raw`\textbackslash{}`,
  "~": String.raw`\textasciitilde{}`,
  "^": String.raw`\textasciicircum{}`,
  "<": String.raw`\textless{}`,
  ">": String.raw`\textgreater{}`,
  "|": String.raw`\textbar{}`,
  "[": "{[}", // after \\ or a rule, a bare bracket or star would be read as an option
  "]": "{]}",
  "*": "{*}",
  '"': "''",
  "×": String.raw`\(\times\)`,
  "−": String.raw`\(-\)`,
  "≤": String.raw`\(\le\)`,
  µ: String.raw`\(\mu\)`,
  "–": "--",
  "—": "---",
  "…": String.raw`\dots{}`,
  "’": "'",
};

/** Letters that pdflatex sets with no extra package. */
const SETTABLE = /[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿŒœŠšŽžČčĆćŁłŃńŘřŚśŹ-ż]/;

/**
 * Any text as LaTeX that prints it. A character that would stop pdflatex, such as a Cyrillic one,
 * goes through \LHchar, which prints its code unless the manuscript defines it otherwise.
 */
export function escapeLatex(text: string): string {
  return printable(text)
    .normalize()
    .replace(/./gsu, (character) => {
      if ("#$%&_{}".includes(character)) return `\\${character}`;
      const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
      return (
        SPECIALS[character] ??
        (SETTABLE.test(character) ? character : `\\LHchar{${code}}{${character}}`)
      );
    });
}

/** Goes before any escaped text. */
export const LATEX_PRELUDE = String.raw`\providecommand{\LHchar}[2]{{\tiny[U+#1]}}` + "\n";
