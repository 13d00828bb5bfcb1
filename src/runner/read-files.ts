import { decode } from "../formats/decode.js";
import { parseJson } from "../formats/json.js";
import { type LoadedModel, readModel, type ReadOptions } from "../formats/read.js";
import { InputError } from "../model/errors.js";
import { readBytes, sourceName } from "./files.js";
import { requireHeap } from "./memory.js";
import path from "node:path";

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
  return inFile(file, () =>
    readModel(bytes, path.extname(file).toLowerCase(), options, requireHeap),
  );
}

export async function readJsonFile(file: string): Promise<unknown> {
  const bytes = await readBytes(file);
  return inFile(file, async () => parseJson((await decode(bytes, undefined)).utf8, requireHeap));
}
