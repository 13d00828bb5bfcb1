// Reads the page's input with the same readers as the command line.
import { unharvestedAggregate } from "../analysis/unharvested.js";
import { applyLimits } from "../formats/limits.js";
import { type LoadedModel, type NamedBytes, readFolder, readContent } from "../formats/read.js";
import { curveFromFlags } from "../formats/table/building/curve.js";
import type { Preview } from "../formats/table/options.js";
import { PREVIEW } from "../formats/table/preview.js";
import { recruitsAt } from "../model/curves/packed.js";
import { rescaleCurve } from "../model/curves/registry.js";
import { stop } from "../model/errors.js";
import { hasLimits } from "../model/harvest-limits.js";
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from "../model/limits.js";
import { parseModel } from "../model/parse.js";
import { ageLabel, classNoun, groupLabel, modelData } from "../model/serialise.js";
import { hasStages, leavingShare } from "../model/age-chain.js";
import { sum } from "../model/sums.js";
import { rateOf, transitionsOf } from "../model/transitions.js";
import type { Group, Model } from "../model/types.js";
import { significant } from "../render/text.js";
import { flagsFor } from "./controls.js";
import type { CurveFlags, Flags, Input } from "./messages.js";

/** A browser does not say how much memory a tab may use, and closes one that uses too much. */
const MOST_MEMORY = 1.5e9;

/** The codes of the diagnostics that hold only with the file's own curve. */
const ABOUT_OWN_CURVE = ["report-curve", "report-check", "settled-recruits", "catch-weight"];

function requireMemory(bytes: number): void {
  if (bytes > MOST_MEMORY)
    throw stop(
      "too-large",
      "reading it would take more memory than a browser gives. Use the command line.",
    );
}

async function bytesOf(file: File): Promise<NamedBytes> {
  const buffer = await file.arrayBuffer().catch(() => {
    throw stop(
      "unreadable-file",
      "it cannot be read: it is a folder, or it has changed or moved. Choose the file again.",
    );
  });
  return { name: file.name, bytes: new Uint8Array(buffer) };
}

/** Replaces the model's curve. Each group keeps its share of the unharvested recruits. */
function withCurve(model: Model, flags: CurveFlags): Model {
  const { curve } = curveFromFlags(flags, true);
  const { values } = recruitsAt(model.curves, unharvestedAggregate(model));
  const total = sum(values);
  const data = modelData(model);
  return parseModel({
    ...data,
    groups: data.groups.map((group, i) => ({
      ...group,
      recruitment: rescaleCurve(curve, values[i] / total),
    })),
  });
}

/** For a file that is no table, the model is shown as one. */
function showModel(model: Model, preview: Preview): void {
  const hasMatrix = model.groups.some(({ matrix }) => matrix);
  const columns: Record<string, false | ((group: Group, j: number) => number)> = {
    survival:
      !hasMatrix &&
      ((group, j) => group.survival.at(j) ?? (hasStages(group) ? 0 : group.plusGroupSurvival)),
    "arrivals next year, in all classes": hasMatrix && arrivalsFrom,
    fecundity: (group, j) => group.fecundity[j],
    value: (group, j) => group.value[j],
    stays: !hasMatrix && model.cells.hasStages && ((group, j) => 1 - leavingShare(group, j)),
    "greatest rate": hasLimits(model) && (({ maxRates }, j) => maxRates?.[j] ?? 1),
  };
  const shown = Object.entries(columns).flatMap(([heading, numberAt]) =>
    numberAt ? { heading, numberAt } : [],
  );
  const rows = model.groups
    .slice(0, PREVIEW.rows)
    .flatMap((group, i) =>
      Array.from(group.value.subarray(0, PREVIEW.rows), (_, j) => [
        groupLabel(model, i),
        ageLabel(model, i, j),
        ...shown.map(({ numberAt }) => significant(numberAt(group, j), 6)),
      ]),
    );
  preview.rows = [
    ["group", classNoun(model), ...shown.map(({ heading }) => heading)],
    ...rows.slice(0, PREVIEW.rows),
  ];
  preview.rowCount = model.cells.count + 1;
}

/** The sum of column j of the group's transitions. */
function arrivalsFrom(group: Group, j: number): number {
  const transitions = group.matrix?.given ?? transitionsOf(group);
  return sum(transitions.entry.map((_, k) => rateOf(transitions, k, j)));
}

async function read(
  files: Input["files"],
  { matF, matC, ...flags }: Flags,
  more: { readonly preview: Preview; readonly isForFishery?: boolean },
): Promise<LoadedModel> {
  const size = sum([...files, matF, matC].map((file) => file?.size ?? 0));
  if (size > MAX_FILE_BYTES) throw stop("too-large", FILE_TOO_LARGE);
  const contents = await Promise.all(files.map(bytesOf));
  const options = {
    ...flags,
    ...more,
    matF: matF && (await bytesOf(matF)).bytes,
    matC: matC && (await bytesOf(matC)).bytes,
  };
  if (contents.length > 1) return readFolder(contents, undefined, options);
  const [{ name, bytes }] = contents;
  const extension = /(?<=.)\.[^.]*$/.exec(name)?.[0].toLowerCase() ?? "";
  return readContent(bytes, extension, options, requireMemory);
}

/** The limits come after the curve, because a floor may be a share of the unharvested stock. */
async function readWithCurve(
  { files, flags }: Input,
  curve: CurveFlags,
  preview: Preview,
): Promise<LoadedModel> {
  const { model, ...asInFile } = await read(files, { encoding: flags.encoding }, { preview });
  const diagnostics = asInFile.diagnostics.map((found) =>
    ABOUT_OWN_CURVE.includes(found.code)
      ? { ...found, text: `as in the file, ${found.text}` }
      : found,
  );
  const reading = { ...asInFile, diagnostics, fishery: undefined };
  return { ...applyLimits(withCurve(model, curve), flags, reading, false), ...reading };
}

/** Reads the input as `solve` does, and fills in `preview` on the way. */
export async function readInput(input: Input, preview: Preview): Promise<LoadedModel> {
  const loaded = input.otherCurve
    ? await readWithCurve(input, input.otherCurve, preview)
    : await read(input.files, flagsFor("solve", input.flags), { preview });
  if (!preview.rows) showModel(loaded.fileModel ?? loaded.model, preview);
  return loaded;
}

/** Reads the input as `msy` does. */
export function readAsFishery({ files, flags }: Input, preview: Preview): Promise<LoadedModel> {
  return read(files, flagsFor("msy", flags), { preview, isForFishery: true });
}
