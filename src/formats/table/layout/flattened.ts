// Finds a matrix as Rcompadre's cdb_flatten writes it: a row of a table, in which the columns matA,
// matU, matF and matC each hold a whole matrix in brackets.
import { cutBrackets } from "../cells/brackets.js";
import { type SheetLine, refuseLine, textAt } from "../cells/sheet.js";
import { fold } from "../naming/recognise.js";
import { type Block, blockOf } from "./square.js";

const OF_A_MATRIX = /^mat[ _.]?[AU]$/i;

/** The header, and the rows below it that hold a matrix. */
export function findFlattened(
  lines: readonly SheetLine[],
): { header: SheetLine; records: SheetLine[] } | undefined {
  const header = lines.find(({ cells }) => cells.some((cell) => OF_A_MATRIX.test(String(cell))));
  if (!header) return undefined;
  const isRecord = ({ number, cells }: SheetLine): boolean =>
    number > header.number && cells.some((cell) => /^\[\S+ .*\]$/.test(String(cell)));
  const records = lines.filter(isRecord);
  return records.length > 0 ? { header, records } : undefined;
}

/** matU with its offspring where the row has them, or else matA. */
export function readFlattened(lines: readonly SheetLine[]): Block | undefined {
  const found = findFlattened(lines);
  if (!found) return undefined;
  const { header, records } = found;
  const [record] = records;
  if (records.length > 1) {
    const text = `the file holds ${records.length} matrices, one in each row. Keep the header and the row that you want.`;
    refuseLine(records[1], { code: "several-matrices", text });
  }
  // R's write.table puts a row name before the cells, and no heading above it.
  const shift = Math.max(0, record.cells.length - (header.written ?? header.cells.length));
  const under = (heading: string): string => {
    const index = header.cells.findIndex((cell) => fold(String(cell)) === fold(heading));
    return index < 0 ? "" : textAt(record, index + shift);
  };
  const [matA, matU, matF, matC] = ["matA", "matU", "matF", "matC"].map((heading) => {
    const rows = cutBrackets([under(heading)], record.number);
    return rows && blockOf(rows);
  });
  const offspring = [matF ?? [], matC ?? []].flat();
  // Beside its parts, matA only serves as a check, which it cannot do with an unknown entry.
  const whole = matF && !under("matA").includes("NA") ? matA : undefined;
  const block = matU && (matF ?? !matA) ? { ...matU, offspring, whole } : matA;
  if (!block) {
    const text = "neither matA nor matU holds numbers. Give a row whose matrix is known.";
    refuseLine(record, { code: "missing-number", text });
  }
  const names = under("MatrixClassAuthor")
    .replace(/^\[(.*)\]$/, "$1")
    .split("||");
  const labels = names.length === block.size ? names.map((name) => name.trim()) : undefined;
  return { ...block, labels };
}
