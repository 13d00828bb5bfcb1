import path from "node:path";
import { type Command, Option } from "commander";
import type { ReadOptions } from "../formats/read.js";
import { flagOf, TABLE_OPTIONS } from "../formats/table/options.js";
import { CURVE_TYPES, formsOf, PARAMETER_NAMES, PARAMETERS } from "../model/curves/registry.js";
import { InputError } from "../model/errors.js";
import { modelData } from "../model/serialise.js";
import type { Model } from "../model/types.js";
import { sourceName } from "../runner/files.js";
import type { NamedModel } from "../runner/named-model.js";
import { readModelFile } from "../runner/read-files.js";
import { collect } from "./arguments.js";
import { tell } from "./output.js";

export const MODEL_ARGUMENT =
  'a model file (JSON) or a life table (CSV, TSV, xlsx); "-" is standard input';

/** Adds the flags that say how to read a model. Call it after the command's own. */
export function withModelOptions(command: Command): Command {
  // Commander would let the later of the two win.
  const readings = new Set<string>();
  for (const flag of ["plus-group", "no-plus-group"]) {
    command.on(`option:${flag}`, () => {
      if (readings.add(flag).size > 1) {
        throw new InputError("--plus-group and --no-plus-group contradict each other. Give one.");
      }
    });
  }
  command
    .option("--encoding <name>", "the file's encoding, such as windows-1251")
    .optionsGroup("The curve of a life table, for the whole population:")
    .option("--recruitment <type>", CURVE_TYPES.join(", "));
  for (const name of PARAMETER_NAMES) {
    const [placeholder, meaning] = PARAMETERS[name];
    const curves = CURVE_TYPES.filter((type) => formsOf(type).flat().includes(name));
    command.option(`${flagOf(name)} <${placeholder}>`, `${meaning} (${curves.join(", ")})`);
  }
  return command
    .optionsGroup("Reading a life table:")
    .option("--column <meaning=heading>", "say what a column holds; may be repeated", collect)
    .option("--ignore-column <heading>", "leave a column out; may be repeated", collect)
    .addOption(
      new Option("--decimal <mark>", "the decimal mark, for numbers such as 1,234").choices([
        "point",
        "comma",
      ]),
    )
    .option("--plus-group", "the survivors of a last age without + stay in it")
    .option("--no-plus-group", "the survivors of a last age without + die")
    .option("--uneven-first-ages", "groups may start at different ages")
    .option("--sheet <name>", "the sheet of a workbook");
}

/** Reads the models, and tells the user how each was read. */
async function loadModels(files: readonly string[], options: ReadOptions): Promise<Model[]> {
  const models: Model[] = [];
  let hasTable = false;
  for (const file of files) {
    const { model, isTable, notes, warnings } = await readModelFile(file, options);
    if (isTable) tell(`Read ${sourceName(file)} as a life table:`);
    for (const note of notes) tell(`  ${note}`);
    for (const warning of warnings) tell(`warning: ${sourceName(file)}: ${warning}`);
    hasTable ||= isTable;
    models.push(model);
  }
  const unused = TABLE_OPTIONS.find((option) => options[option] !== undefined);
  if (unused && !hasTable) {
    throw new InputError(
      `${flagOf(unused)} is for life tables, and would be ignored here. Remove it; a JSON model holds its own curves.`,
    );
  }
  return models;
}

export async function loadModel(file: string, options: ReadOptions): Promise<Model> {
  return (await loadModels([file], options))[0];
}

/** Each model under its own name, or else its file's. A name that repeats gets a number. */
export async function loadNamedModels(
  files: readonly string[],
  options: ReadOptions,
): Promise<NamedModel[]> {
  const models = await loadModels(files, options);
  const names = models.map(({ name }, k) => name?.trim() || path.parse(sourceName(files[k])).name);
  return names.map((name, k) => ({
    name: names.indexOf(name) === k ? name : `${name} (${k + 1})`,
    data: modelData(models[k]),
  }));
}
