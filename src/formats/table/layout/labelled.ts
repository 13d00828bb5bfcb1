// Finds a matrix by its labels: a header that names the same classes as the rows below it, in any
// order. Nothing else has such a header, so a label may be any text.
import { isBlank, looksNumeric } from "../cells/numbers.js";
import { HEADER_SEARCH_LINES, type SheetLine, textAt } from "../cells/sheet.js";
import { isRemark, isRowOfNumbers } from "./rows.js";
import { type Block, plainLabel, withoutRemarks } from "./square.js";

/** Labels are first compared as they are written, since "<5 cm" and ">5 cm" differ only by a sign. */
const SPELLINGS = [(label: string): string => label, plainLabel];

/** The rows' labels are on the left, or else on the right. */
export function findLabelled(lines: readonly SheetLine[]): Block | undefined {
  const mayEndInLabels = lines.some((line, k) => k > 0 && lastCellFirst(line) !== line);
  return (
    findWith(lines, (line) => line) ?? (mayEndInLabels ? findWith(lines, lastCellFirst) : undefined)
  );
}

function lastCellFirst(line: SheetLine): SheetLine {
  const { cells } = line;
  const last = cells[cells.length - 1];
  return looksNumeric(last) ? line : { ...line, cells: [last, ...cells.slice(0, -1)] };
}

/** `arrange` brings a row's label to its front. */
function findWith(
  lines: readonly SheetLine[],
  arrange: (line: SheetLine) => SheetLine,
): Block | undefined {
  for (let at = 0; at < Math.min(lines.length - 2, HEADER_SEARCH_LINES); at++) {
    const { cells } = lines[at];
    // A wrong separator leaves each line as one long cell, which is slow to compare as a label.
    if (cells.length < 2) continue;
    const below = lines.slice(at + 1, at + 1 + cells.length).map(arrange);
    const margin = below[0].cells.findIndex((cell) => cell !== "");
    const names = below.map((line) => textAt(line, margin));
    // The header may lack a cell above the rows' labels, as R's write.table leaves it.
    const hasCorner = !looksNumeric(cells[margin]);
    const lacksCorner = !names.every(looksNumeric) || below[0].cells.length > cells.length;
    const starts = [hasCorner ? [margin + 1] : [], lacksCorner ? [margin] : []].flat();
    for (const start of starts) {
      const across = cells.slice(start).map(String);
      const order = SPELLINGS.map((spell) => orderOf(names, across, spell)).reduce((best, other) =>
        other.length > best.length ? other : best,
      );
      const block = order.length > 1 && cut(lines.slice(at + 1).map(arrange), margin, order);
      // Labels that were brought from the right stand before no column in the file.
      const first = below[0] === lines[at + 1] ? margin + 1 : margin;
      if (block) return { ...block, positions: order.map((k) => first + k) };
    }
  }
  return undefined;
}

/** The column of each row, for as many of the first rows as have the labels of the first columns. */
function orderOf(
  names: readonly string[],
  across: readonly string[],
  spell: (label: string) => string,
): number[] {
  const columns = across.map(spell);
  const order: number[] = [];
  let [size, last] = [0, -1];
  for (const [k, name] of names.entries()) {
    const label = spell(name);
    const column = columns[k] === label ? k : columns.indexOf(label);
    // A repeated label can only be matched in its own place.
    const isSure = column === k || column === columns.lastIndexOf(label);
    if (name === "" || column < 0 || !isSure || order.includes(column)) break;
    order.push(column);
    last = Math.max(last, column);
    if (last === k) size = k + 1;
  }
  return order.slice(0, size);
}

function cut(lines: readonly SheetLine[], margin: number, order: number[]): Block | undefined {
  const [body, notes] = [lines.slice(0, order.length), lines.slice(order.length)];
  if (notes.some((line) => isRowOfNumbers(line) && !isRemark(line.cells))) return undefined;
  const from = margin + 1;
  const rows = body.map(({ cells, written, ...line }) => ({
    ...line,
    cells: [...order.map((k) => cells.at(from + k) ?? ""), ...cells.slice(from + order.length)],
    written: written === undefined ? undefined : written - from,
  }));
  const entries = rows.flatMap(({ cells }) => cells.slice(0, order.length));
  if (2 * entries.filter(looksNumeric).length <= entries.filter((cell) => !isBlank(cell)).length)
    return undefined;
  return withoutRemarks({
    rows,
    size: rows.reduce((most, { cells }) => Math.max(most, cells.length), 0),
    labels: body.map((line) => textAt(line, margin)),
    isCertain: true,
    isReordered: order.some((column, k) => column !== k),
    notes,
  });
}
