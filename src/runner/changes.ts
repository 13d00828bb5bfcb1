import { InputError } from "../model/errors.js";

export interface Change {
  readonly setting: string;
  readonly solver: string;
  readonly change: string;
}

export interface RunChanges {
  readonly compared: number;
  readonly changes: readonly Change[];
  /** Timings with a single sample, in which a change cannot be told from noise. */
  readonly undecided: number;
  /** What only one of the runs has. */
  readonly unmatched: number;
}

export function requireOverlap(compared: number): void {
  if (compared === 0)
    throw new InputError(
      "The two runs share no model. Compare runs with the same suite and --seed.",
    );
}
