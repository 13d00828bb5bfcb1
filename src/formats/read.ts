import { InputError } from "../model/errors.js";
import { parseModel } from "../model/parse.js";
import type { Model } from "../model/types.js";
import { latin1, type MemoryGuard, startsWith } from "./bytes.js";
import { decode } from "./decode.js";
import { parseJson } from "./json.js";
import type { Reading, TableOptions } from "./table/options.js";

export interface ReadOptions extends TableOptions {
  readonly encoding?: string;
}

export interface LoadedModel extends Reading {
  readonly model: Model;
}

const OPENING_BYTES = 100;
const ZIP = [0x50, 0x4b, 0x03, 0x04];
const OLD_EXCEL = [0xd0, 0xcf, 0x11, 0xe0];

/** The contents decide the format. The extension only settles what a leading bracket means. */
export async function readModel(
  bytes: Uint8Array,
  extension: string,
  options: ReadOptions,
  guard: MemoryGuard = () => undefined,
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
      model: await readWorkbookTable(bytes, options, reading, guard),
      ...reading,
    };
  }
  const { utf8, encoding, warning } = await decode(bytes, options.encoding);
  if (warning) reading.warnings.push(warning);
  const start = utf8.findIndex((byte) => byte > 32);
  const opening = /^\.(?:csv|tsv|txt)$/.test(extension) ? /^\{\s*"/ : /^[{[]/;
  if (extension === ".json" || opening.test(latin1(utf8.subarray(start, start + OPENING_BYTES)))) {
    return { model: parseModel(await parseJson(utf8, guard)), ...reading };
  }
  const { readTextTable } = await import("./table/life-table.js");
  reading.notes.push(`encoding ${encoding}`);
  return {
    model: readTextTable(utf8, options, reading, guard),
    ...reading,
  };
}
