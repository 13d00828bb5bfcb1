import path from "node:path";
import { InputError } from "../model/errors.js";
import { parseModel } from "../model/parse.js";
import type { Model } from "../model/types.js";
import { decode, startsWith } from "./decode.js";
import { readBytes, sourceName } from "./files.js";
import { parseJson } from "./json.js";
import type { Reading, TableOptions } from "./table/options.js";

export interface ReadOptions extends TableOptions {
  readonly encoding?: string;
}

export interface LoadedModel extends Reading {
  readonly model: Model;
  readonly isTable: boolean;
}

const OPENING_BYTES = 100;
const ZIP = [0x50, 0x4b, 0x03, 0x04];
const OLD_EXCEL = [0xd0, 0xcf, 0x11, 0xe0];

/** Puts the file's name before any complaint about its contents. */
export async function inFile<T>(file: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${sourceName(file)}: ${error.message}`)
      : error;
  }
}

/** Reads a JSON model or a life table from a file, or from standard input for "-". */
export async function readModelFile(file: string, options: ReadOptions): Promise<LoadedModel> {
  const bytes = await readBytes(file);
  return inFile(file, () => readModel(bytes, path.extname(file).toLowerCase(), options));
}

/** The contents decide the format. The extension only settles what a leading bracket means. */
export async function readModel(
  bytes: Buffer,
  extension: string,
  options: ReadOptions,
): Promise<LoadedModel> {
  const reading: Reading = { notes: [], warnings: [] };
  if (startsWith(bytes, OLD_EXCEL)) {
    throw new InputError(
      "this is an old or password-protected Excel file. Save it as xlsx or CSV, with no password.",
    );
  }
  if (startsWith(bytes, ZIP)) {
    const { readWorkbookTable } = await import("./table/life-table.js");
    return {
      model: parseModel(await readWorkbookTable(bytes, options, reading)),
      isTable: true,
      ...reading,
    };
  }
  const { utf8, encoding, warning } = await decode(bytes, options.encoding);
  if (warning) reading.warnings.push(warning);
  const start = utf8.findIndex((byte) => byte > 32);
  const opening = /^\.(?:csv|tsv|txt)$/.test(extension) ? /^\{\s*"/ : /^[{[]/;
  if (
    extension === ".json" ||
    opening.test(utf8.toString("latin1", start, start + OPENING_BYTES))
  ) {
    return { model: parseModel(await parseJson(utf8)), isTable: false, ...reading };
  }
  const { readTextTable } = await import("./table/life-table.js");
  reading.notes.push(`encoding ${encoding}`);
  return { model: parseModel(readTextTable(utf8, options, reading)), isTable: true, ...reading };
}

export async function readJsonFile(file: string): Promise<unknown> {
  const bytes = await readBytes(file);
  return inFile(file, async () => parseJson((await decode(bytes, undefined)).utf8));
}
