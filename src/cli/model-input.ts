// The flags and the loading that every command which takes a model shares.
import path from "node:path";
import { type Command, Option } from "commander";
import { LIMIT_OPTIONS, type LimitOptions } from "../formats/limits.js";
import type { LoadedModel, ReadOptions } from "../formats/read.js";
import { MEANINGS } from "../formats/table/naming/vocabulary.js";
import { refuseFlags, refuseTableFlags } from "../formats/table/options.js";
import { CURVE_TYPES, formsOf, PARAMETER_NAMES, PARAMETERS } from "../model/curves/registry.js";
import { diagnosticText, flagOf } from "../model/diagnostic-text.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { InputError, stop } from "../model/errors.js";
import type { Fishery } from "../model/fishery.js";
import { modelData } from "../model/serialise.js";
import type { Model } from "../model/types.js";
import { sourceName } from "../runner/files.js";
import type { NamedModel } from "../runner/named-model.js";
import { readModelFile } from "../runner/read-files.js";
import { collect } from "./arguments.js";
import { printWarning, tell } from "./output.js";

export const MODEL_ARGUMENT =
  'a model file (JSON), a life table or matrix (CSV, TSV, xlsx), a Stock Synthesis report, or Lowestoft files; "-" is standard input';

/** Adds the flags that say how to read a model. Call it after the command's own. */
export function withModelOptions(command: Command): Command {
  // Commander would silently use the later of --plus-group and --no-plus-group.
  const readings = new Set<string>();
  for (const flag of ["plus-group", "no-plus-group"]) {
    command.on(`option:${flag}`, () => {
      if (readings.add(flag).size > 1) {
        throw stop(
          "contradictory-options",
          "two options contradict each other on the survivors of the last age.",
          {
            remedies: [
              { label: "Either keep them", set: { plusGroup: true } },
              { label: "Let them die", set: { plusGroup: false } },
            ],
          },
        );
      }
    });
  }
  command
    .option("--encoding <name>", "the file's encoding, such as windows-1251")
    .optionsGroup("The curve of a life table, for the whole population:")
    .option(
      "--recruitment <type>",
      `${CURVE_TYPES.join(", ")}; beverton-holt unless given, with slope 1 for --capacity alone`,
    );
  for (const name of PARAMETER_NAMES) {
    const [placeholder, meaning] = PARAMETERS[name];
    const curves = CURVE_TYPES.filter((type) => formsOf(type).flat().includes(name));
    command.option(`${flagOf(name)} <${placeholder}>`, `${meaning} (${curves.join(", ")})`);
  }
  command
    .option(
      "--carrying-capacity <N>",
      "in place of --capacity: the whole unharvested population, just after the recruits arrive",
    )
    .optionsGroup("Limits on the harvest, for any kind of model:")
    .option(
      "--max-rate <[group=]share>",
      "the greatest share of a class that may be taken, such as 0.3 or 30%; may be repeated",
      collect,
    )
    .option(
      "--harvest-from <age>",
      "younger ages are never taken; for a class, give its label or its number from 1",
    )
    .option(
      "--min-stock <amount>",
      "the least spawning stock to leave, or a share of the unharvested one, such as 40%",
    )
    .optionsGroup("What a life table or a matrix lacks:")
    .option(
      "--value <amount>",
      "what every individual earns (default: its value or weight, or else 1)",
    )
    .option("--mortality <M>", "one natural mortality for all ages")
    .optionsGroup("Reading a life table or a matrix:");
  // simulate has a --years of its own.
  if (!command.options.some(({ long }) => long === "--years"))
    command.option(
      "--years <from-to>",
      "the year, or the years to average over (default: the last three)",
    );
  return command
    .addOption(
      new Option("--first-entry <meaning>", "what the top-left entry of a stage matrix is").choices(
        ["fecundity", "stasis"],
      ),
    )
    .option(
      "--offspring <rows:columns>",
      "the entries of a matrix that are offspring, such as 1:3-5,2:4 (default: the first row)",
    )
    .option("--mat-f <file>", "a matrix of offspring (matF); the main file is then matU")
    .option("--mat-c <file>", "a matrix of clonal offspring (matC)")
    .option(
      "--recruit-class <class>",
      "only offspring that arrive in this class pass through the curve; give its label or its number from 1",
    )
    .option(
      "--column <meaning=heading>",
      `say what a column holds: ${MEANINGS.join(", ")}; may be repeated`,
      collect,
    )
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

/** Adds the flags that say when in the year spawning happens. */
export function withSpawningTime(command: Command): Command {
  return command
    .option(
      "--m-before-spawning <share>",
      "of the year's natural mortality (default: the file's, or 0)",
    )
    .option(
      "--f-before-spawning <share>",
      "of the year's fishing mortality (default: the file's, or 0)",
    );
}

/** Prints the notes, indented under the file's name, and then the warnings. */
function tellHowRead(file: string, { kind, diagnostics }: LoadedModel): void {
  if (kind !== undefined) tell(`Read ${sourceName(file)} as ${kind}:`);
  for (const found of diagnostics.filter(({ severity }) => severity === "note"))
    tell(`  ${diagnosticText({ ...found, place: { ...found.place, file: undefined } })}`);
  for (const found of diagnostics.filter(({ severity }) => severity === "warning"))
    printWarning(diagnosticText(found));
}

/** Reads the models, and tells the user how each was read. */
async function loadModels(files: readonly string[], options: ReadOptions): Promise<LoadedModel[]> {
  const loaded: LoadedModel[] = [];
  for (const file of files) {
    const one = await readModelFile(file, options);
    tellHowRead(file, one);
    loaded.push(one);
  }
  if (files.length === 0)
    refuseFlags(options, LIMIT_OPTIONS, "it is for models that are given as files");
  if (loaded.every(({ kind }) => kind === undefined)) refuseTableFlags(options);
  return loaded;
}

export async function loadReading(file: string, options: ReadOptions): Promise<LoadedModel> {
  return (await loadModels([file], options))[0];
}

export async function loadFishery(file: string, options: ReadOptions): Promise<Fishery> {
  const { fishery } = await loadReading(file, { ...options, isForFishery: true });
  if (!fishery) throw new Error("A reader gave no fishery, and no reason.");
  return fishery;
}

/** The model, without a limit on the young that would not change its best yield. */
export async function loadModel(file: string, options: ReadOptions): Promise<Model> {
  return (await loadReading(file, options)).model;
}

/**
 * As `loadModel`, for a command that takes only the models that `require` lets through. Its stop
 * names a key of a model file, so this names what the user gave instead. `limits` are the options
 * that can put a model out of the command's reach, the likeliest first.
 */
export async function loadModelFor(
  require: (model: Model) => void,
  limits: readonly (keyof LimitOptions)[],
  file: string,
  options: ReadOptions,
): Promise<Model> {
  const { model, fileModel = model, kind } = await loadReading(file, options);
  const refusalOf = (some: Model): Diagnostic | undefined => {
    try {
      require(some);
      return undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error.diagnostic;
    }
  };
  const [refusal, ofFile] = [refusalOf(model), refusalOf(fileModel)];
  if (!refusal) return model;
  if (ofFile)
    throw new InputError(
      kind === undefined ? ofFile : { ...ofFile, place: { file: sourceName(file) } },
    );
  const given = limits.filter((option) => options[option] !== undefined);
  const isFloor = refusal.place.path === "minAggregate";
  const set = Object.fromEntries(given.map((option) => [option, null]));
  throw new InputError({
    ...refusal,
    place: { option: isFloor ? "minStock" : given.find((option) => option !== "minStock") },
    remedies: [{ label: "Go on with no limit", set }],
  });
}

/** The model with every limit, for a command that takes or gives a harvest other than the best. */
export async function loadStrictModel(file: string, options: ReadOptions): Promise<Model> {
  const { model, strictModel = model } = await loadReading(file, options);
  return strictModel;
}

/** Loads each model under its own name, or else its file's. A repeated name gets a number. */
export async function loadNamedModels(
  files: readonly string[],
  options: ReadOptions,
): Promise<NamedModel[]> {
  const models = (await loadModels(files, options)).map(({ model }) => model);
  const names = models.map(({ name }, k) => name?.trim() || path.parse(sourceName(files[k])).name);
  return names.map((name, k) => ({
    name: names.indexOf(name) === k ? name : `${name} (${k + 1})`,
    data: modelData(models[k]),
  }));
}
