import { closest, distance } from "fastest-levenshtein";
import { isRNull } from "./boxing.js";
import { diagnosticText } from "./diagnostic-text.js";
import { type Diagnostic, diagnostic, type Particulars } from "./diagnostic.js";

/** An error in the input, which the user can mend. The commands print it and exit with code 2. */
export class InputError extends Error {
  override name = "InputError";
  /** The message as a record, for a program to act on. */
  readonly diagnostic: Diagnostic;

  /** A plain message gets the code `"invalid-input"`, with no place and no remedy. */
  constructor(cause: Diagnostic | string = "") {
    const record = typeof cause === "string" ? diagnostic("stop", "invalid-input", cause) : cause;
    super(diagnosticText(record));
    this.diagnostic = record;
  }
}

/** The error that stops the reading of an input. */
export function stop(code: string, text: string, particulars?: Particulars): InputError {
  return new InputError(diagnostic("stop", code, text, particulars));
}

/**
 * What kind of thing is wrong with a model, for a program to act on. Later releases may add kinds.
 */
export type ModelFault =
  | { readonly kind: "unknown-key"; readonly key: string; readonly known: readonly string[] }
  | { readonly kind: "missing"; readonly wanted: string }
  | { readonly kind: "bad-number"; readonly found: unknown }
  | { readonly kind: "unknown-curve"; readonly found: unknown }
  | { readonly kind: "no-points" | "not-a-pair" | "not-concave" | "never-dies" | "invalid" }
  /** `highest` is the greatest spawning stock of any steady state. */
  | { readonly kind: "floor-too-high"; readonly highest: number }
  /** `replacement` is the number of times that the population replaces itself, unharvested. */
  | { readonly kind: "dies-out" | "unbounded"; readonly replacement: number };

/** A model that is malformed, or that breaks condition (5) or (7) of the paper. */
export class ModelError extends InputError {
  override name = "ModelError";
  /** Where in the model, as a path such as `groups[1].survival[0]`. */
  readonly place: string;
  /** The message without the place. */
  readonly problem: string;
  /** What kind of thing is wrong, for a program to act on. */
  readonly fault: ModelFault;

  constructor(place: string, problem: string, fault: ModelFault = { kind: "invalid" }) {
    super(diagnostic("stop", fault.kind, problem, { place: { path: place } }));
    this.place = place;
    this.problem = problem;
    this.fault = fault;
  }
}

const LONGEST_QUOTE = 40;

/** A short, printable account of any value, for a message. */
export function describe(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(
      value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value,
    );
  }
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  if (value === undefined) return "nothing";
  if (value === null) return "null";
  if (Array.isArray(value)) return "a list";
  if (isRNull(value)) return "an empty object (R's NULL)";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** The remedy for a word that is not among the known ones. */
export function suggest(word: string, known: readonly string[]): string {
  const typed = word.slice(0, LONGEST_QUOTE);
  const begun = known.find((choice) => typed.length > 2 && choice.startsWith(typed));
  const nearest = begun ?? closest(typed, known);
  const choices = `The choices are ${known.join(", ")}.`;
  const isNear =
    begun !== undefined || distance(typed, nearest) <= 0.6 * Math.max(typed.length, nearest.length);
  return isNear
    ? `Did you mean "${nearest}"? ${choices}`
    : `The nearest is "${nearest}". ${choices}`;
}

/**
 * Whether `typed` is the lower-case `word` but for its case, and about one slip in four letters.
 */
export function isMisspeltAs(word: string, typed: string): boolean {
  return distance(typed.slice(0, LONGEST_QUOTE).toLowerCase(), word) <= (word.length + 1) / 4;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
