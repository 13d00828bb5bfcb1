import { type CellObject, read, SSF, type WorkBook, type WorkSheet } from "@e965/xlsx";
import { unzipSync, zipSync } from "fflate";
import { describe, InputError, messageOf, stop } from "../../../model/errors.js";
import { MAX_FILE_BYTES } from "../../../model/limits.js";
import type { MemoryGuard } from "../../bytes.js";
import { fromPercent } from "./numbers.js";
import { type SheetLine, MarkedCell, type NamedSheet, type SheetCell, tidyCells } from "./sheet.js";

/** The heap that is taken for each byte of a workbook's XML. */
const BYTES_PER_XML_BYTE = 20;

const RECALCULATE =
  "Open the workbook in a spreadsheet, recalculate it and save it again, or type the numbers in.";

const FORMULA_WITHOUT_VALUE = new MarkedCell("a formula", {
  code: "formula-without-value",
  text: `the cell holds a formula with no stored value. ${RECALCULATE}`,
});
const UNCALCULATED_FORMULA = new MarkedCell("a formula", {
  code: "uncalculated-formula",
  text: `the cell's formula was never calculated, and the file stores 0 in its place. ${RECALCULATE}`,
});
const DATE = new MarkedCell("a date", {
  code: "date-cell",
  text: "the cell holds a date, as a spreadsheet makes of 1-2 or 1/2. Format it as a number, and type it again.",
});

/** The sheets of an xlsx file that hold cells. */
export function readWorkbook(bytes: Uint8Array, guard: MemoryGuard): NamedSheet[] {
  try {
    let [size, hasWorkbook] = [0, false];
    unzipSync(bytes, {
      filter: ({ name, originalSize }) => {
        size += originalSize;
        hasWorkbook ||= /workbook\.xml$/i.test(name);
        return false;
      },
    });
    if (!hasWorkbook) throw new Error("it is some other zip file");
    if (size > MAX_FILE_BYTES) {
      const text = "unpacked, it is larger than the limit of 500 MB. Save the table as CSV.";
      throw stop("file-too-large", text);
    }
    guard(size * BYTES_PER_XML_BYTE);
    // The library only logs damage that it meets while unpacking, so fflate unpacks the file first.
    const whole = zipSync(unzipSync(bytes), { level: 0 });
    const sheets = sheetsOf(
      read(whole, { dense: true, cellNF: true, cellHTML: false, sheetStubs: true }),
    );
    if (sheets.length === 0) throw new Error("no sheet has cells");
    return sheets;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const text = `it is not a whole xlsx workbook (${messageOf(error).slice(0, 80)}). Save it again as xlsx or CSV.`;
    throw stop("damaged-workbook", text);
  }
}

/** Rows and cells that the file does not have are holes. */
type Grid = ((CellObject | undefined)[] | undefined)[];

function sheetsOf({ SheetNames, Sheets, Workbook }: WorkBook): NamedSheet[] {
  const { CalcPr } = (Workbook ?? {}) as { CalcPr?: { fullCalcOnLoad?: unknown } };
  const wantsCalculation = ["1", "true"].includes(String(CalcPr?.fullCalcOnLoad));
  return SheetNames.flatMap((name, k) => {
    const sheet = Sheets[name] as WorkSheet | undefined;
    if (!sheet) throw new Error(`the sheet ${describe(name)} is damaged`);
    if (sheet["!type"] === "chart") return [];
    const grid = (sheet["!data"] ?? []) as Grid;
    const formulas = grid.flat().filter((cell) => cell?.f !== undefined || cell?.F !== undefined);
    // A program that cannot calculate formulas stores 0 for each, and asks for a recalculation.
    const isUncalculated = wantsCalculation && formulas.every((cell) => !cell?.v);
    fillMerged(grid, sheet);
    const lines: SheetLine[] = [];
    grid.forEach((row = [], r) => {
      const cells = tidyCells(Array.from(row, (cell) => toCell(cell, isUncalculated)));
      if (cells.length > 0) lines.push({ number: r + 1, cells, isRow: true });
    });
    return {
      name,
      layout: `sheet ${describe(name)}`,
      lines,
      isSpaced: false,
      isHidden: Boolean(Workbook?.Sheets?.at(k)?.Hidden),
      mayBeStale: wantsCalculation && !isUncalculated,
    };
  });
}

/** Copies a merged number to all its cells. Text is only copied down; across, it is a title. */
function fillMerged(grid: Grid, sheet: WorkSheet): void {
  const width = grid.reduce((most, row) => Math.max(most, row?.length ?? 0), 0);
  for (const { s: start, e: end } of sheet["!merges"] ?? []) {
    const cell = grid[start.r]?.[start.c];
    const lastColumn = cell?.t === "n" ? Math.min(end.c, width - 1) : start.c;
    grid.slice(start.r, end.r + 1).forEach((row = []) => {
      for (let column = start.c; column <= lastColumn; column++) row[column] = cell;
    });
  }
}

function toCell(cell: CellObject | undefined, isUncalculated: boolean): SheetCell {
  if (!cell) return "";
  const { t: type, v: value, w: shown = "" } = cell;
  if (type === "e") {
    const text = `the cell holds the error ${shown || "#N/A"}. Mend its formula, or type the number in.`;
    return new MarkedCell(shown, { code: "error-cell", text });
  }
  const isFormula = cell.f !== undefined || cell.F !== undefined;
  if (type === "z" || value === undefined) return isFormula ? FORMULA_WITHOUT_VALUE : "";
  if (isFormula && isUncalculated) return UNCALCULATED_FORMULA;
  const format = String(cell.z ?? "");
  const formats = SSF as { is_date(format: string): boolean };
  if (value instanceof Date || (type === "n" && formats.is_date(format))) return DATE;
  if (typeof value !== "number") return String(value);
  if (!format.includes("%")) return value;
  // A % in quotes, or after a backslash, is only printed: the cell holds 87 and shows 87%.
  const isScaled = format.replace(/"[^"]*"|\\./g, "").includes("%");
  return new MarkedCell(shown, isScaled ? value : fromPercent(value));
}
