import { stringify } from "#csv-stringify";

export type Field = string | number | boolean | undefined;

/** A spreadsheet runs a cell that starts so as a formula. Leading apostrophes are skipped. */
const FORMULA_START = /^'*[=+\-@\t＝＋－＠]/;

/** Text that a spreadsheet would run gets an apostrophe in front. Line breaks become spaces. */
function protect(text: string): string {
  const flat = text.replace(/\r\n|(?!\t)[\p{Cc}\u2028\u2029]/gu, " ");
  return FORMULA_START.test(flat) ? `'${flat}` : flat;
}

/** Undoes the apostrophe of `csvLine`. */
export function unprotect(text: string): string {
  return text.startsWith("'") && FORMULA_START.test(text) ? text.slice(1) : text;
}

/** Writes one record on one line. Numbers keep every digit; any that is not finite is omitted. */
export function csvLine(fields: readonly Field[]): string {
  return stringify([fields], {
    cast: {
      string: protect,
      number: (number) => (Number.isFinite(number) ? String(number) : ""),
      boolean: String,
    },
  });
}

/**
 * Without this mark, Excel reads UTF-8 in a legacy code page. R and pandas drop the mark, but some
 * other readers keep it in the first heading. So only a file that is not plain ASCII gets it.
 */
export const BYTE_ORDER_MARK = "\ufeff";

export function isAscii(text: string): boolean {
  return !/[^\0-\x7f]/.test(text);
}

/** The byte-order mark if a file that holds these texts needs one, and otherwise "". */
export function markFor(texts: readonly string[]): string {
  return texts.every(isAscii) ? "" : BYTE_ORDER_MARK;
}

export function csvTable(header: readonly string[], rows: readonly (readonly Field[])[]): string {
  const lines = [header, ...rows].map(csvLine);
  return markFor(lines) + lines.join("");
}
