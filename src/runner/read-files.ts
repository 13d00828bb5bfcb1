// Reads models and answers from the disk, and adds the file's name to every diagnostic.
import fs from "node:fs";
import path from "node:path";
import { decode } from "../formats/decode.js";
import { parseJson } from "../formats/json.js";
import {
  type LoadedModel,
  type NamedBytes,
  readFolder,
  readContent,
  type ReadOptions,
} from "../formats/read.js";
import { OFFSPRING_FILES } from "../formats/table/options.js";
import { type Diagnostic, within } from "../model/diagnostic.js";
import { InputError, stop } from "../model/errors.js";
import { attempt, readBytes, sourceName } from "./files.js";
import { requireHeap } from "./memory.js";

/** A diagnostic may already name one of the Lowestoft files in `folder`, and then gets its path. */
function locate(found: Diagnostic, file: string, folder = path.dirname(file)): Diagnostic {
  const { place } = found;
  return place.file === undefined
    ? within({ file: sourceName(file) }, found)
    : { ...found, place: { ...place, file: path.join(folder, place.file) } };
}

/** Adds the file's name to the diagnostic of any `InputError` that `read` throws. */
export async function inFile<T>(
  file: string,
  read: () => T | Promise<T>,
  folder?: string,
): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(locate(error.diagnostic, file, folder))
      : error;
  }
}

/** A file larger than `each` is no Lowestoft file, and a folder larger than `all` is refused. */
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
      throw stop(
        "too-large",
        "its folder holds more than 50 MB of files. Put the stock's Lowestoft files in a folder of their own.",
      );
    files.push({ name, bytes: await readBytes(file) });
  }
  return files;
}

/**
 * Reads a model from a file of any kind or a folder of Lowestoft files. "-" is standard input. Here
 * a text in `matF` or `matC` is a path.
 */
export async function readModelFile(file: string, given: ReadOptions): Promise<LoadedModel> {
  let options = given;
  const paths = new Map<string | undefined, string>();
  for (const option of OFFSPRING_FILES) {
    const other = given[option];
    if (typeof other !== "string") continue;
    paths.set(option, other);
    options = { ...options, [option]: await readBytes(other) };
  }
  const isFolder = file !== "-" && fs.existsSync(file) && fs.statSync(file).isDirectory();
  const folder = isFolder ? file : path.dirname(file);
  const bytes = isFolder ? undefined : await readBytes(file);
  const files = (): Promise<NamedBytes[]> => filesIn(folder);
  const neighbours = file === "-" ? undefined : { name: path.basename(file), files };
  const read = async (): Promise<LoadedModel> =>
    bytes
      ? readContent(bytes, path.extname(file).toLowerCase(), options, requireHeap, neighbours)
      : readFolder(await files(), undefined, options);
  // A finding within the file that an option names gets that file's name in place of the option.
  const placed = (found: Diagnostic): Diagnostic => {
    const other = found.code === "unused-option" ? undefined : paths.get(found.place.option);
    if (other === undefined) return locate(found, file, folder);
    return locate({ ...found, place: { ...found.place, option: undefined } }, other);
  };
  const loaded = await read().catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(placed(error.diagnostic)) : error;
  });
  return { ...loaded, diagnostics: loaded.diagnostics.map(placed) };
}

export async function readJsonFile(file: string): Promise<unknown> {
  const bytes = await readBytes(file);
  return inFile(file, async () => parseJson((await decode(bytes, undefined)).utf8, requireHeap));
}
