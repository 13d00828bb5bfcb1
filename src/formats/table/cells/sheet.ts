/** A cell of a workbook that means more than it shows, or an average of cells. */
export class MarkedCell {
  /** `content` is its number, with any percentage worked out, or else why it has none. */
  constructor(
    private readonly shown: string,
    readonly content: number | { readonly problem: string },
  ) {}

  toString(): string {
    return this.shown;
  }
}

/** A spreadsheet's numbers stay numbers. */
export type SheetCell = string | number | MarkedCell;

export interface Line {
  /** As an editor or a spreadsheet counts, from 1. */
  readonly number: number;
  readonly cells: readonly SheetCell[];
  /** In text, the number of cells with the empty ones at the end. */
  readonly written?: number;
  /** In a row that was put together from several lines, the line of each cell. */
  readonly origins?: readonly (number | undefined)[];
}

/** A file cut into cells. */
export interface Sheet {
  /** How it was cut, in words. */
  readonly layout: string;
  readonly lines: readonly Line[];
  /** Cells are known only by their order, so a blank one would shift the rest. */
  readonly isSpaced: boolean;
}

/** Rows under a header, which every layout but a matrix is brought to. */
export interface Table {
  readonly header: Line;
  readonly rows: readonly Line[];
}

export function lineOf({ number, origins }: Line, index: number): number {
  return origins?.[index] ?? number;
}

export function textAt({ cells }: Line, index: number): string {
  return String(cells.at(index) ?? "");
}

export function problemOf(cell: SheetCell | undefined): string | undefined {
  return typeof cell === "object" && typeof cell.content === "object"
    ? cell.content.problem
    : undefined;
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
