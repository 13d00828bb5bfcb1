// `solve --batch`: a JSON model on each line in, and its certified answer on each line out.
import fs from "node:fs";
import { type Method, solve } from "../algorithm/solve.js";
import { checkAnswer } from "../certificate/certify.js";
import { warningRecords } from "../formats/answer-notes.js";
import { decode } from "../formats/decode.js";
import { parseJson } from "../formats/json.js";
import { applyLimits } from "../formats/limits.js";
import type { ReadOptions } from "../formats/read.js";
import type { Reading } from "../formats/reading.js";
import { refuseFlags, TABLE_OPTIONS } from "../formats/table/options.js";
import { diagnosticText } from "../model/diagnostic-text.js";
import { InputError, stop } from "../model/errors.js";
import { FILE_TOO_LARGE } from "../model/limits.js";
import { parseModel } from "../model/parse.js";
import { proofWarnings } from "../render/answer-record.js";
import { harvestWarnings } from "../render/warnings.js";
import { type ArrivingLine, arrivingLines } from "../runner/arriving-lines.js";
import { requireHeap } from "../runner/memory.js";
import { type Progress, startProgress } from "../runner/progress.js";
import { print, tell } from "./output.js";

/** A smaller file is done in about a second, and shows no progress. */
const LONG_FILE_BYTES = 1e7;
const SPACE = 32;

export interface BatchFlags extends ReadOptions {
  readonly method?: Method;
  readonly compact?: boolean;
}

export async function solveBatch(file: string, flags: BatchFlags): Promise<void> {
  refuseFlags(flags, TABLE_OPTIONS, "it is for life tables, and a batch holds JSON models");
  const progress = progressFor(file);
  let [bad, uncertified] = [0, 0];
  try {
    for await (const { lines, size } of arrivingLines(file)) {
      let text = "";
      for (const line of lines) {
        if (line.bytes?.every((byte) => byte <= SPACE)) continue;
        const result = await resultOf(line, flags);
        if ("error" in result) bad++;
        else if (result.status !== "certified") uncertified++;
        // A closed pipe ends the process at once, so the exit code is kept up to date.
        if (bad + uncertified > 0) process.exitCode = bad > 0 ? 2 : 1;
        text += `${JSON.stringify(result)}\n`;
      }
      await print(text);
      progress?.advance(size);
    }
  } finally {
    progress?.stop();
  }
  if (bad > 0) tell(`error: ${bad} of the lines could not be solved. See "error" in the output.`);
  if (uncertified > 0)
    tell(`warning: ${uncertified} of the answers are not certified. See "status" in the output.`);
}

/** A bar would be mixed into the answers if they went to the terminal too. */
function progressFor(file: string): Progress | undefined {
  if (file === "-" || !process.stderr.isTTY || process.stdout.isTTY) return undefined;
  const size = fs.existsSync(file) ? fs.statSync(file).size : 0;
  return size >= LONG_FILE_BYTES ? startProgress("bytes", size, 0) : undefined;
}

async function resultOf(
  { number, bytes }: ArrivingLine,
  { method, compact, encoding, ...limits }: BatchFlags,
): Promise<{ error: string; code: string; line: number } | { status: string }> {
  try {
    if (!bytes) throw stop("too-large", FILE_TOO_LARGE);
    const { utf8 } = await decode(bytes, encoding);
    const reading: Reading = { diagnostics: [] };
    const given = parseModel(await parseJson(utf8, requireHeap));
    const { model } = applyLimits(given, limits, reading, false);
    const answer = compact ? solve(model, { method, compact }) : solve(model, { method });
    const certificate = checkAnswer(model, answer);
    const { status, lower, upper } = certificate;
    const warnings = warningRecords([
      ...reading.diagnostics,
      ...proofWarnings(model, certificate),
      ...("harvest" in answer ? harvestWarnings(model, answer, false) : []),
    ]);
    const rows = "harvest" in answer && {
      harvest: answer.harvest.map((row) => Array.from(row)),
      stock: answer.stock.map((row) => Array.from(row)),
    };
    const proved = { status, lower, upper, ...(warnings.length > 0 && { warnings }) };
    return { ...answer, ...rows, ...proved };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { diagnostic } = error;
    const located = { ...diagnostic, place: { ...diagnostic.place, line: number } };
    return { error: diagnosticText(located), code: diagnostic.code, line: number };
  }
}
