// Results go to standard output and everything else to standard error, so results can be piped.
import { once } from "node:events";
import { diagnosticText } from "../model/diagnostic-text.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { printable } from "../render/text.js";
import { chunksOf, type Content, writeWhole } from "../runner/files.js";

/** Writes a result to standard output, waiting whenever the pipe is full. */
export async function print(content: Content): Promise<void> {
  for (const chunk of chunksOf(content)) {
    if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
  }
}

/** Writes a line of progress or advice to standard error. */
export function tell(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export function printWarning(line: string): void {
  tell(`warning: ${line}`);
}

export function printWarnings(warnings: readonly Diagnostic[]): void {
  for (const found of warnings) printWarning(diagnosticText(found));
}

/** Writes to a file and says so, or prints if there is no file or it is "-". */
export async function deliver(file: string | undefined, content: Content): Promise<void> {
  if (file === undefined || file === "-") return print(content);
  writeWhole(file, content);
  tell(`Wrote ${file}`);
}

/** Sets exit code 1, which means that an answer was wrong or could not be confirmed. */
export function failUnless(isFine: boolean): void {
  if (!isFine) process.exitCode = 1;
}
