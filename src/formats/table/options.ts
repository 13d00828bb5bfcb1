import type { ParameterName } from "../../model/curves/descriptor.js";
import { PARAMETER_NAMES } from "../../model/curves/registry.js";

/** How to read a life table where the file itself leaves it open. Each has a flag of that name. */
export interface TableOptions extends Readonly<Partial<Record<ParameterName, string>>> {
  /** Entries "meaning=heading". */
  readonly column?: readonly string[];
  readonly ignoreColumn?: readonly string[];
  readonly decimal?: "point" | "comma";
  /** How to read a last age that has survivors but no "+". */
  readonly plusGroup?: boolean;
  readonly unevenFirstAges?: boolean;
  readonly sheet?: string;
  readonly recruitment?: string;
}

export const TABLE_OPTIONS = [
  "recruitment",
  ...PARAMETER_NAMES,
  "column",
  "ignoreColumn",
  "decimal",
  "plusGroup",
  "unevenFirstAges",
  "sheet",
] as const satisfies readonly (keyof TableOptions)[];

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A spreadsheet's numbers stay numbers. Everything else is text. */
export type SheetCell = string | number;

export interface Line {
  /** As an editor or a spreadsheet counts, from 1. */
  readonly number: number;
  readonly cells: readonly SheetCell[];
  /** In text, the number of cells with the empty ones at the end. */
  readonly written?: number;
}

/** A file cut into cells. */
export interface Sheet {
  /** How it was cut, in words. */
  readonly layout: string;
  readonly lines: readonly Line[];
  /** Cells are known only by their order, so a blank one would shift the rest. */
  readonly isSpaced: boolean;
}

/** What the user is told about how a file was read. */
export interface Reading {
  readonly notes: string[];
  readonly warnings: string[];
}
