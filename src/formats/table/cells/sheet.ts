// Cells, lines and sheets, which text files and workbooks are both read into.
import type { Place } from "../../../model/diagnostic.js";
import { type TableProblem, refuse } from "../rules.js";

/** A cell of a workbook that means more than it shows, or an average of cells. */
export class MarkedCell {
  /** `content` is its number, with any percentage worked out, or else why it has none. */
  constructor(
    private readonly shown: string,
    readonly content: number | TableProblem,
  ) {}

  toString(): string {
    return this.shown;
  }
}

/** A spreadsheet's numbers stay numbers. */
export type SheetCell = string | number | MarkedCell;

export interface SheetLine {
  /** Counted from 1, as in an editor or a spreadsheet. */
  readonly number: number;
  readonly cells: readonly SheetCell[];
  /** The line is a row of a workbook, and messages call it so. */
  readonly isRow?: boolean;
  /** In a text file, the number of cells, including the empty ones at the end. */
  readonly written?: number;
  /** In a row that was put together from several lines, the line of each cell. */
  readonly origins?: readonly (number | undefined)[];
}

/** A header must come within this many lines that are not empty. */
export const HEADER_SEARCH_LINES = 200;

/** A file cut into cells. */
export interface Sheet {
  /** How it was cut, such as "separated by commas". */
  readonly layout: string;
  readonly lines: readonly SheetLine[];
  /** Spaces separate the cells, so a blank cell would shift the rest. */
  readonly isSpaced: boolean;
}

export interface NamedSheet extends Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  /** The workbook asks to be recalculated when opened, so its stored values may be out of date. */
  readonly mayBeStale: boolean;
}

/** A column, by its position from 0 and its heading. */
export interface Headed {
  readonly index: number;
  readonly heading: string;
  /** Its position in the file, if that differs because labels were cut off or columns reordered. */
  readonly position?: number;
}

export function lineOf({ number, origins }: SheetLine, index: number): number {
  return origins?.[index] ?? number;
}

/** What a line that is made from this one keeps, so that messages can name it. */
export function numbering({ number, isRow }: SheetLine): Pick<SheetLine, "number" | "isRow"> {
  return { number, isRow };
}

/** Such as "line 7", or "row 7" in a workbook. */
export function lineName({ number, isRow }: SheetLine): string {
  return `${isRow ? "row" : "line"} ${number}`;
}

export function textAt({ cells }: SheetLine, index: number): string {
  return String(cells.at(index) ?? "");
}

export function problemOf(cell: SheetCell | undefined): TableProblem | undefined {
  return typeof cell === "object" && typeof cell.content === "object" ? cell.content : undefined;
}

export function placeOf(line: SheetLine, { index, heading, position = index }: Headed): Place {
  return { line: lineOf(line, index), column: heading || position + 1 };
}

export function refuseLine(line: SheetLine, problem: TableProblem): never {
  return refuse({ line: line.number }, problem);
}

export function refuseCell(line: SheetLine, column: Headed, problem: TableProblem): never {
  return refuse(placeOf(line, column), problem);
}

/** Trims every cell, also of invisible marks, and drops the empty ones at the end. */
export function tidyCells(cells: readonly SheetCell[]): SheetCell[] {
  const trimmed = cells.map((cell) =>
    typeof cell === "string"
      ? cell
          .replace(/[\u200b\u200e\u200f\ufeff]/g, "")
          .trim()
          .normalize()
      : cell,
  );
  return trimmed.slice(0, trimmed.findLastIndex((cell) => cell !== "") + 1);
}
