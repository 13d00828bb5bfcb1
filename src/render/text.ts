// Formats numbers, lists and tables as plain text.

/** Rounds a number to `digits` significant digits, and writes it without trailing zeros. */
export function significant(number: number, digits = 7): string {
  if (!Number.isFinite(number))
    return Number.isNaN(number) ? "undefined" : `${number < 0 ? "−" : ""}∞`;
  const rounded = Number(number.toPrecision(digits));
  const size = Math.abs(rounded);
  const isPlain = size === 0 || (size >= 1e-4 && size < 1e10);
  return isPlain ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

/** Writes a gap or a residual with two digits and an exponent, as in 1.2e-9. */
export function tiny(number: number): string {
  return number === 0 ? "0" : number.toExponential(1).replace("e+", "e");
}

export function superscript(exponent: number): string {
  return String(exponent).replace(
    /./g,
    (character) => "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"["0123456789-".indexOf(character)],
  );
}

/** Writes a share as a percentage. It shows more digits if rounding would wrongly give 100%. */
export function percent(share: number, digits = 3): string {
  let shown = digits;
  while (share !== 1 && shown < 12 && significant(100 * share, shown) === "100") shown++;
  return `${significant(100 * share, shown)}%`;
}

/** Such as "12 tonnes", or "12" if the unit is not known. */
export function withUnit(figure: string, unit: string | undefined): string {
  return unit ? `${figure} ${printable(unit)}` : figure;
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

/**
 * Replaces control characters and line breaks by spaces, so that a user's text is safe to print.
 */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e]+/gu, " ");
}

/**
 * Aligns rows in columns for a terminal. `align` has "l" or "r" for each column, by default "r"
 * after the first.
 */
export function textTable(rows: readonly (readonly string[])[], align = "l"): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, k) =>
    cells.reduce((most, row) => Math.max(most, row[k].length), 0),
  );
  const pad = (cell: string, k: number): string =>
    align[k] === "l" ? cell.padEnd(widths[k]) : cell.padStart(widths[k]);
  return cells.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}

/** "{1, 2, 3}", cut short if it is long. */
export function setOf(members: readonly (string | number)[], most = 20): string {
  if (members.length === 0) return "∅";
  return `{${members.slice(0, most).join(", ")}${members.length > most ? `, … (${members.length} in all)` : ""}}`;
}

/**
 * Wraps text at spaces into lines of up to `width` characters. Words are cut only beyond `longest`.
 */
export function wrapLines(text: string, width: number, longest = width): string[] {
  const line = new RegExp(String.raw`\S.{0,${width - 1}}(?=\s|$)|\S{1,${longest}}`, "gsu");
  return text.match(line) ?? [""];
}

/** Such as "a, b and c". */
export function listed(items: readonly string[]): string {
  return items.length < 2
    ? items.join("")
    : `${items.slice(0, -1).join(", ")} and ${items[items.length - 1]}`;
}
