// Every reader returns a model, and records in a `Reading` what else it found on the way.
import { type Diagnostic, diagnostic, type Particulars } from "../model/diagnostic.js";
import type { Fishery } from "../model/fishery.js";

/** How a file was read. */
export interface Reading {
  /** The notes and the warnings, in the order in which they are shown. A stop is thrown instead. */
  readonly diagnostics: Diagnostic[];
  /** What the file was read as, such as "a life table". It is undefined for a model file. */
  kind?: string;
  /** Neither the file nor an option gave a value, so every individual earns 1. */
  isInIndividuals?: boolean;
  /** The population with its selectivity, if that was read. */
  fishery?: Fishery;
}

/** Records how something was read. */
export function note(reading: Reading, code: string, text: string, more?: Particulars): void {
  reading.diagnostics.push(diagnostic("note", code, text, more));
}

/** Records a doubt about how something was read. */
export function warn(reading: Reading, code: string, text: string, more?: Particulars): void {
  reading.diagnostics.push(diagnostic("warning", code, text, more));
}
