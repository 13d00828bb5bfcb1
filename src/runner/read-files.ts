import fs from "node:fs";
import path from "node:path";
import { decode } from "../formats/decode.js";
import { parseJson } from "../formats/json.js";
import {
  type LoadedModel,
  type NamedBytes,
  readFolder,
  readModel,
  type ReadOptions,
} from "../formats/read.js";
import { InputError } from "../model/errors.js";
import { attempt, readBytes, sourceName } from "./files.js";
import { requireHeap } from "./memory.js";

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

/** No Lowestoft file is larger, and no stock's folder has more in all. */
const LOWESTOFT_BYTES = { each: 2e6, all: 50e6 };

async function filesIn(folder: string): Promise<NamedBytes[]> {
  const files: NamedBytes[] = [];
  let total = 0;
  for (const name of attempt(`read ${folder}`, () => fs.readdirSync(folder)).sort()) {
    const file = path.join(folder, name);
    const stats = attempt(`read ${file}`, () => fs.statSync(file, { throwIfNoEntry: false }));
    if (name.startsWith(".") || !stats?.isFile() || stats.size > LOWESTOFT_BYTES.each) continue;
    total += stats.size;
    if (total > LOWESTOFT_BYTES.all)
      throw new InputError(
        "its folder holds more than 50 MB of files. Put the stock's Lowestoft files in a folder of their own.",
      );
    files.push({ name, bytes: await readBytes(file) });
  }
  return files;
}

/** Reads a model from a file of any kind, from a folder of Lowestoft files, or from standard input for "-". */
export async function readModelFile(file: string, options: ReadOptions): Promise<LoadedModel> {
  if (file !== "-" && fs.existsSync(file) && fs.statSync(file).isDirectory())
    return inFile(file, async () => readFolder(await filesIn(file), undefined, options));
  const bytes = await readBytes(file);
  const neighbours =
    file === "-"
      ? undefined
      : { name: path.basename(file), files: () => filesIn(path.dirname(file)) };
  return inFile(file, () =>
    readModel(bytes, path.extname(file).toLowerCase(), options, requireHeap, neighbours),
  );
}

export async function readJsonFile(file: string): Promise<unknown> {
  const bytes = await readBytes(file);
  return inFile(file, async () => parseJson((await decode(bytes, undefined)).utf8, requireHeap));
}
