// The way in to every reader: finds a file's format from its contents, and reads it as a model.
// Each reader is imported only when it is needed, so that a JSON model starts quickly.
import { InputError, stop } from "../model/errors.js";
import type { Model } from "../model/types.js";
import { refuseWithoutSelectivity } from "./assessment/fishing.js";
import { isVpaFile } from "./assessment/vpa-file.js";
import { listedIn } from "./assessment/vpa-folder.js";
import { gunzip, GZIP, latin1, type MemoryGuard, startsWith, textOf, ZIP } from "./bytes.js";
import { decode } from "./decode.js";
import { parseJson } from "./json.js";
import { applyLimits, type Limited, type LimitOptions } from "./limits.js";
import { note, type Reading } from "./reading.js";
import { refuseFlags, type TableOptions } from "./table/options.js";
import { parseModelFile } from "./transposed.js";

export interface ReadOptions extends TableOptions, LimitOptions {}

export interface LoadedModel extends Reading, Limited {}

/** The folder that a file is in. It is read only if the file is a Lowestoft index. */
export interface Neighbours {
  /** The name of the file itself. */
  readonly name: string;
  files(): Promise<readonly NamedBytes[]>;
}

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

const OPENING_BYTES = 2000;
const STOCK_SYNTHESIS = /^(?:#V[23]\.\d|#?SS-V[23]\.\d)/;
/** A title or a heading in brackets, such as "[Table 1]", opens a table and not a JSON model. */
const BRACKETED_WORDS = /^(?:\[[^\s"[\]{][^\n"[\]{]*\]|\{\w[^\n":{}]*\})/;
/** The memory that a report takes for each of its bytes, once it is split into lines and words. */
const REPORT_BYTES_A_BYTE = 10;
const OLD_EXCEL = [0xd0, 0xcf, 0x11, 0xe0];

/** The contents decide the format. The extension only settles what a leading bracket means. */
export async function readContent(
  file: Uint8Array,
  extension: string,
  options: ReadOptions,
  guard: MemoryGuard = () => undefined,
  neighbours?: Neighbours,
): Promise<LoadedModel> {
  const reading: Reading = { diagnostics: [] };
  const bytes = startsWith(file, GZIP) ? await gunzip(file) : file;
  if (startsWith(bytes, OLD_EXCEL)) {
    throw stop(
      "old-excel",
      "this is an old or password-protected Excel file. Save it as xlsx or CSV, with no password.",
    );
  }
  if (startsWith(bytes, ZIP)) {
    const { readWorkbookTable } = await import("./table/life-table.js");
    return limited(await readWorkbookTable(bytes, options, reading, guard), options, reading, true);
  }
  const { utf8, encoding, warning } = await decode(bytes, options.encoding);
  if (warning) reading.diagnostics.push(warning);
  const start = utf8.findIndex((byte) => byte > 32);
  // A bracket before a number, a comma or another bracket opens a matrix, which no model file is.
  const opening = /^\.(?:csv|tsv|txt)$/.test(extension) ? /^\{\s*"/ : /^\{|^\[(?![\s[]*[\d.,])/;
  const head = latin1(utf8.subarray(start, start + OPENING_BYTES));
  const [isJson, isReport] = [
    extension === ".json" || (opening.test(head) && !BRACKETED_WORDS.test(head)),
    STOCK_SYNTHESIS.test(head),
  ];
  if (options.preview) options.preview.hasOwnCurve = isJson || isReport;
  if (isJson) {
    if (options.isForFishery)
      refuseWithoutSelectivity(
        "a model file has none. Give an assessment, or a table with a selectivity column.",
      );
    const model = parseModelFile(await parseJson(utf8, guard), reading);
    return limited(model, options, reading, false);
  }
  if (isReport) {
    guard(REPORT_BYTES_A_BYTE * utf8.length);
    const { readStockSynthesis } = await import("./assessment/stock-synthesis.js");
    return limited(readStockSynthesis(textOf(utf8), options, reading), options, reading, false);
  }
  const text = textOf(utf8.subarray(0, OPENING_BYTES));
  const isIndex = listedIn(text) !== undefined;
  if (isIndex && neighbours) return readFolder(await neighbours.files(), neighbours.name, options);
  if (isIndex || isVpaFile(text))
    throw stop(
      "one-lowestoft-file",
      `this is one Lowestoft ${isIndex ? "index" : "file"}, and a stock needs several. Give their folder, or the index file within it.`,
    );
  // A user who names the columns wants the reader of tables.
  if (options.isForFishery && !options.column && !options.ignoreColumn && /\bslot\b/i.test(text)) {
    const { readFlStock } = await import("./assessment/flstock.js");
    const model = readFlStock(utf8, options, reading, guard);
    if (model) return limited(model, options, reading, true);
  }
  const { readTextTable } = await import("./table/life-table.js");
  note(reading, "encoding", `encoding ${encoding}`);
  return limited(await readTextTable(utf8, options, reading, guard), options, reading, true);
}

/** Reads a stock from the Lowestoft files of one folder. Files that are not text are skipped. */
export async function readFolder(
  files: readonly NamedBytes[],
  indexName: string | undefined,
  options: ReadOptions,
): Promise<LoadedModel> {
  const reading: Reading = { diagnostics: [] };
  const texts = [];
  for (const { name, bytes } of files) {
    const decoded = await decode(bytes, options.encoding).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    });
    texts.push({ name, text: decoded ? textOf(decoded.utf8) : "" });
  }
  const { readLowestoft } = await import("./assessment/lowestoft.js");
  return limited(readLowestoft(texts, indexName, options, reading), options, reading, true);
}

function limited(
  model: Model,
  options: ReadOptions,
  reading: Reading,
  isTable: boolean,
): LoadedModel {
  if (options.isForFishery)
    refuseFlags(options, ["maxRate"], "a fishery's rates are set by F and its selectivity");
  return { ...applyLimits(model, options, reading, isTable), ...reading };
}
