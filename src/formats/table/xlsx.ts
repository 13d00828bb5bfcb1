import { unzipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { describe, InputError, messageOf, suggest } from "../../model/errors.js";
import { MAX_FILE_BYTES } from "../../model/limits.js";
import type { MemoryGuard } from "../bytes.js";
import { tidyCells } from "./delimited.js";
import { findHeader, HEADER_SCORE, type Headings } from "./headings.js";
import type { Sheet, SheetCell } from "./options.js";

/** Heap taken for each byte of a workbook's XML. */
const BYTES_PER_XML_BYTE = 20;

/** The one sheet of a workbook that holds a life table, or the one that is named. */
export async function splitWorkbook(
  bytes: Uint8Array,
  headings: Headings,
  guard: MemoryGuard,
  wanted?: string,
): Promise<Sheet> {
  const sheets = await readSheets(bytes, guard);
  const names = sheets.map(({ name }) => name);
  if (wanted !== undefined) {
    const named = sheets.find(({ name }) => name === wanted);
    if (named) return named;
    throw new InputError(`it has no sheet ${describe(wanted)}. ${suggest(wanted, names)}`);
  }
  const tables = sheets.filter(({ lines }) => findHeader(lines, headings).score >= HEADER_SCORE);
  if (tables.length > 1) {
    const listed = tables.map(({ name }) => describe(name)).join(", ");
    throw new InputError(`the sheets ${listed} each hold a life table. Choose one with --sheet.`);
  }
  return tables.at(0) ?? sheets[0];
}

async function readSheets(
  bytes: Uint8Array,
  guard: MemoryGuard,
): Promise<(Sheet & { name: string })[]> {
  try {
    let size = 0;
    unzipSync(bytes, { filter: ({ originalSize }) => (size += originalSize) < 0 });
    if (size > MAX_FILE_BYTES) {
      throw new InputError(
        "unpacked, it is larger than the limit of 500 MB. Save the table as CSV.",
      );
    }
    guard(size * BYTES_PER_XML_BYTE);
    const workbook = await readWorkbook(new Uint8Array(bytes).buffer);
    if (workbook.length === 0) throw new Error("no sheet");
    return workbook.map(({ sheet, data }) => ({
      name: sheet,
      layout: `sheet ${describe(sheet)}`,
      isSpaced: false,
      lines: data
        .map((row, k) => ({ number: k + 1, cells: tidyCells(row.map(toCell)) }))
        .filter(({ cells }) => cells.length > 0),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `it is not a whole xlsx workbook (${messageOf(error).slice(0, 80)}). Save it again as xlsx or CSV.`,
    );
  }
}

function toCell(value: unknown): SheetCell {
  if (typeof value === "number" || typeof value === "string") return value;
  if (value instanceof Date) return "a date";
  return typeof value === "boolean" ? String(value) : "";
}
