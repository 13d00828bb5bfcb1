import { describe, InputError } from "../../model/errors.js";
import type { Roles } from "./columns.js";
import { bare } from "./numbers.js";
import type { Line, SheetCell } from "./options.js";

const AGE = /^(>=|≥|\+)?\s*(\d{1,9})(?:[.,]0*)?\s*(\+|plus)?$/i;

export interface Age {
  readonly years: number;
  readonly isPlus: boolean;
}

export function parseAge(cell: SheetCell | undefined): Age | undefined {
  const match = AGE.exec(bare(String(cell ?? "")));
  return match ? { years: Number(match[2]), isPlus: Boolean(match[1] || match[3]) } : undefined;
}

export function readAge({ number, cells }: Line, { age }: Roles): Age {
  const parsed = parseAge(cells.at(age.index));
  if (parsed) return parsed;
  throw new InputError(
    `line ${number}, column ${describe(age.heading)}: ${describe(cells.at(age.index) ?? "")} is not an age. Write a whole number, or such as 40+ for a plus group. If the line is a note, start it with #.`,
  );
}
