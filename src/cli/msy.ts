import { type Command, InvalidArgumentError } from "commander";
import {
  analyseFishery,
  DEFAULT_MAX_F,
  MAX_F,
  type MsyOptions,
  SPR_PERCENT,
  type YieldCurves,
} from "../analysis/fishery/msy.js";
import { csvTable } from "../formats/csv.js";
import { jsonText } from "../formats/json-text.js";
import type { ReadOptions } from "../formats/read.js";
import { MATRIX_OPTIONS } from "../formats/table/options.js";
import { diagnosticText } from "../model/diagnostic-text.js";
import { ModelError, stop } from "../model/errors.js";
import type { Fishery } from "../model/fishery.js";
import { type Limits, parseFraction } from "../model/numbers.js";
import { fisheryChart } from "../render/fishery-chart.js";
import { describeFishery, fisheryWarnings } from "../render/fishery.js";
import { significant } from "../render/text.js";
import type { Content } from "../runner/files.js";
import { inFile } from "../runner/read-files.js";
import { numberWhere } from "./arguments.js";
import { loadFishery, withModelOptions, withSpawningTime } from "./model-input.js";
import { failUnless, printWarning } from "./output.js";
import {
  checkResultFlags,
  deliverResults,
  type ResultFlags,
  withResultOptions,
} from "./results.js";

const CURVE_HEADINGS = [
  "f",
  "yield",
  "spawning_stock",
  "recruits",
  "yield_per_recruit",
  "spawning_per_recruit_share",
  "best_yield_at_that_stock",
  "stability",
];

function isWithin(number: number, { least, most }: Limits): boolean {
  return number >= least && number <= most;
}

/** Gathers the percentages of `--spr`, which may be repeated. Each may end in "%". */
function collectPercents(text: string, earlier: readonly number[] = []): number[] {
  const percents = text.split(",").map((word) => {
    const percent = parseFraction(word.trim().replace(/%$/, "")) ?? NaN;
    if (!isWithin(percent, SPR_PERCENT))
      throw new InvalidArgumentError(
        "Give percentages above 0 and up to 100, with commas between them, such as 35,45.",
      );
    if (percent < 1 && !word.includes("%"))
      throw new InvalidArgumentError(
        `${percent} looks like a share, but this takes percentages. Write ${significant(100 * percent)}, or ${percent}% if you mean so little.`,
      );
    return percent;
  });
  return [...new Set([...earlier, ...percents])];
}

function ageRange(text: string): [number, number] {
  const ages = text.split("-").map((word) => parseFraction(word.trim()) ?? NaN);
  const [from, to = from] = ages;
  if (ages.length <= 2 && from <= to) return [from, to];
  throw new InvalidArgumentError("Give the first and then the last age, such as 2-6.");
}

export function define(command: Command): void {
  command
    .argument(
      "<file>",
      "a table with a selectivity column, a Stock Synthesis Report.sso (also gzipped), or a Lowestoft folder or index file",
    )
    .option(
      "--spr <percents>",
      "also find the F that leaves each percentage of the unfished spawning per recruit, such as 35,45",
      collectPercents,
    )
    .option(
      "--max-f <F>",
      "the largest F that a minimum age may use",
      numberWhere((f) => isWithin(f, MAX_F), `from ${MAX_F.least} to ${MAX_F.most}`),
      DEFAULT_MAX_F,
    )
    .option(
      "--fbar <from-to>",
      "also give each F as the mean F of these ages, such as 2-6",
      ageRange,
    );
  withResultOptions(command, {
    json: "the reference points and every minimum age",
    csv: "the yield curve",
    plot: "the yield against F, the minimum age and the spawning stock",
  });
  withModelOptions(withSpawningTime(command)).action(
    async (file: string, flags: ReadOptions & ResultFlags & MsyOptions) => {
      checkResultFlags(flags);
      const fishery = await loadFishery(file, flags);
      const { points, curves } = await inFile(file, () => analyse(fishery, flags));
      failUnless(points.ceiling.status === "certified");
      // The text output includes these warnings, so only the other formats need them here.
      if (flags.json || flags.csv === "-")
        fisheryWarnings(points).map(diagnosticText).forEach(printWarning);
      await deliverResults(flags, {
        text: () => describeFishery(fishery, points),
        json: () => jsonText(points),
        chart: () => fisheryChart(fishery, points, curves()),
        csv: () => curveCsv(curves()),
      });
    },
  );
  // These options are still parsed, so that their refusal can give its reason.
  const refused: readonly string[] = ["maxRate", ...MATRIX_OPTIONS];
  for (const option of command.options) option.hidden ||= refused.includes(option.attributeName());
}

/** The library names a bad option by its key, but the user of a command typed a flag. */
function analyse(fishery: Fishery, options: MsyOptions): ReturnType<typeof analyseFishery> {
  try {
    return analyseFishery(fishery, options);
  } catch (error) {
    if (!(error instanceof ModelError && error.place in options)) throw error;
    throw stop(error.fault.kind, error.problem, { place: { option: error.place } });
  }
}

function curveCsv(curves: YieldCurves): Content {
  return csvTable(
    CURVE_HEADINGS,
    curves.fishery.map((point) => [
      point.f,
      point.yield,
      point.aggregate,
      point.recruits,
      point.yieldPerRecruit,
      point.spawningPerRecruit,
      curves.ceilingAt(point.aggregate) ?? undefined,
      point.stability.kind,
    ]),
  );
}
