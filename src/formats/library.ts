// The readers as a program calls them. A program's options are checked here, as the command line's
// parser checks flags, and numbers become the text that the readers take.
import { type Diagnostic, diagnostic } from "../model/diagnostic.js";
import { describe, type InputError, stop, suggest } from "../model/errors.js";
import { isRecord } from "../model/records.js";
import type { Model } from "../model/types.js";
import { LIMIT_OPTIONS } from "./limits.js";
import { readContent, type ReadOptions } from "./read.js";
import { refuseFlags, refuseTableFlags, TABLE_OPTIONS } from "./table/options.js";

type Content = string | Uint8Array | ArrayBuffer;
type Flags = Required<Omit<ReadOptions, "isForFishery" | "preview" | "matF" | "matC">>;
/** What a program may give for a flag: a number in place of text, and one entry for a list. */
type Given<Flag> = Flag extends readonly string[]
  ? string | readonly (string | number)[]
  : string extends Flag
    ? string | number
    : Flag;

/**
 * The flags that say how to read a file, in camel case: `--harvest-from 3` is `harvestFrom: 3`. A
 * flag that may be repeated takes a list. `null` counts as absent. `matF` and `matC` are the
 * contents of those files, and not their paths.
 */
export type ReadModelOptions = { readonly [Name in keyof Flags]?: Given<Flags[Name]> | null } & {
  readonly matF?: Content | null;
  readonly matC?: Content | null;
};

/** The result of `readModel`. */
export interface ModelReading {
  /** The parsed model, ready for `solve`. */
  readonly model: Model;
  /** The notes on how the file was read, and the warnings that it may have been misread. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A decoder writes this for bytes that are not valid in the encoding that it was given. */
const REPLACEMENT_CHARACTER = "\ufffd";
const FILE_NAME = /^[^\n\r]+\.(?:csv|tsv|txt|json|xlsx|sso|gz)$/i;

const OPTIONS = ["encoding", ...TABLE_OPTIONS, ...LIMIT_OPTIONS] as const;
type Option = (typeof OPTIONS)[number];

/** The options that are not one text or number. A list of words holds the only choices. */
const KINDS: Partial<Record<Option, "list" | "switch" | "content" | readonly string[]>> = {
  column: "list",
  ignoreColumn: "list",
  maxRate: "list",
  plusGroup: "switch",
  unevenFirstAges: "switch",
  matF: "content",
  matC: "content",
  decimal: ["point", "comma"],
  firstEntry: ["fecundity", "stasis"],
};

/**
 * Reads a life table, a matrix, a workbook, a Stock Synthesis report or a model file from its
 * contents, as the commands do. By default no option is set, so a table needs at least its curve.
 * @throws InputError, whose `diagnostic` gives the place, the cause and the remedies.
 * @example
 * const table = "age,survival,fecundity\n1,0.5,0\n2,0.5,4\n3,0,4";
 * const { model, diagnostics } = await readModel(table, { capacity: 1000, harvestFrom: 2 });
 */
export async function readModel(
  content: Content,
  options: ReadModelOptions = {},
): Promise<ModelReading> {
  const flags = flagsOf(options);
  const given = contentOf(content);
  if (typeof given === "string")
    refuseFlags(flags, ["encoding"], "the content is text, and so is decoded already");
  const bytes = typeof given === "string" ? new TextEncoder().encode(given) : given;
  const { model, diagnostics, kind } = await readContent(bytes, "", flags);
  if (kind === undefined) refuseTableFlags(flags);
  const isGarbled = typeof given === "string" && given.includes(REPLACEMENT_CHARACTER);
  return { model, diagnostics: isGarbled ? [garbledText(), ...diagnostics] : diagnostics };
}

function garbledText(): Diagnostic {
  return diagnostic(
    "warning",
    "garbled-text",
    "some letters were lost when the text was decoded, so a heading may have been missed. Give the file's bytes.",
  );
}

function flagsOf(options: unknown): ReadOptions {
  if (!isRecord(options))
    throw stop("bad-option", `the options are ${describe(options)}. Give an object.`);
  const given = Object.entries(options).filter(([, value]) => (value ?? null) !== null);
  return Object.fromEntries(
    given.map(([name, value]) => {
      const option = OPTIONS.find((known) => known === name);
      if (option) return [option, flagValue(option, value)];
      throw stop("unknown-option", `unknown option ${describe(name)}. ${suggest(name, OPTIONS)}`);
    }),
  );
}

function flagValue(option: Option, value: unknown): unknown {
  const refusal = (found: unknown, wanted: string): InputError =>
    stop("bad-option", `found ${describe(found)}. Give ${wanted}.`, { place: { option } });
  const text = (entry: unknown): string => {
    if (typeof entry === "string" || typeof entry === "number") return String(entry);
    throw refusal(entry, "a number or a text");
  };
  const kind = KINDS[option];
  switch (kind) {
    case undefined:
      return text(value);
    case "list": {
      const entries = [value].flat().map(text);
      return entries.length > 0 ? entries : undefined;
    }
    case "content":
      return contentOf(value, option);
    case "switch":
      if (typeof value === "boolean") return value;
      throw refusal(value, "true or false");
    default:
      if (kind.some((choice) => choice === value)) return value;
      throw refusal(value, kind.map(describe).join(" or "));
  }
}

function contentOf(content: unknown, option?: Option): string | Uint8Array {
  const refusal = (text: string): InputError =>
    stop("bad-content", text, { place: option && { option } });
  if (typeof content === "string") {
    if (FILE_NAME.test(content))
      throw refusal(`${describe(content)} is the name of a file. Read it, and give its contents.`);
    if (content.includes("\0"))
      throw refusal(
        "the text holds binary data, as when a workbook is read as text. Give the file's bytes.",
      );
    return content;
  }
  // `instanceof` would miss a buffer from another realm, such as a frame or a test runner's sandbox.
  if (Object.prototype.toString.call(content) === "[object ArrayBuffer]")
    return new Uint8Array(content as ArrayBuffer);
  if (ArrayBuffer.isView(content))
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  throw refusal(`found ${describe(content)}. Give a file's contents, as text or bytes.`);
}
