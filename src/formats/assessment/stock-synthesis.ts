// Reads the benchmark of a Stock Synthesis Report.sso as a fishery. The reading is used only if it
// reproduces the report's own unfished stock, and its catch and stock at MSY.
import { Equilibria } from "../../analysis/fishery/equilibria.js";
import { rescaleCurve } from "../../model/curves/registry.js";
import { stop } from "../../model/errors.js";
import { type FisheryGroup, readFishery } from "../../model/fishery.js";
import { parseModel } from "../../model/parse.js";
import { modelData } from "../../model/serialise.js";
import type { Model, Units } from "../../model/types.js";
import type { LimitOptions } from "../limits.js";
import { note, type Reading, warn } from "../reading.js";
import { brief } from "../table/cells/numbers.js";
import { refuseFlags, TABLE_OPTIONS, type TableOptions } from "../table/options.js";
import { LATE_SPAWNING_NOTE } from "./fishing.js";
import { findCurve, readCurve } from "./report-curve.js";
import { AgeSelex } from "./report-fleets.js";
import { reportMeasure } from "./report-measure.js";
import { readMorphs } from "./report-morphs.js";
import { ReportText, USE_A_TABLE, wordAsNumber } from "./report-sections.js";
import { warnOfCatchWeights } from "./report-weights.js";

/** A reading that misses one of the report's own figures by more than this is not used. */
const LARGEST_DIFFERENCE = 1e-3;
/** Version 3.30.13 is the first whose reports have each fleet's F at age. */
const FIRST_WITH_F = 13;
/**
 * Stock Synthesis counts fish in thousands and weighs them in kilograms. The unit of its spawning
 * output is the author's choice.
 */
const UNITS: Units = { yield: "tonnes", population: "thousand fish" };

function refuseUnsupported(report: ReportText): void {
  const version = /V(\d\.\d+)/.exec(report.find(/\S/)?.words[0] ?? "")?.[1];
  if (version !== "3.30")
    throw stop(
      "unsupported-version",
      `it is from Stock Synthesis ${version ?? "of an unknown version"}, and only 3.30 is read. ${USE_A_TABLE}`,
    );
  const many = (["seasons", "areas"] as const).flatMap((noun) => {
    const count = report.number(`N_${noun}`) ?? 1;
    return count > 1 ? `${count} ${noun}` : [];
  });
  if (many.length > 0)
    throw stop(
      "seasons-or-areas",
      `it has ${many.join(" and ")}, and only one season and one area are supported. ${USE_A_TABLE}`,
    );
  const pope = report.find(/F_Method:[=\s]*1\b/i);
  if (pope)
    throw stop(
      "pope-approximation",
      `F_Method 1 is Pope's approximation, which is not supported. Run the model with F_Method 3 or 4, which use Baranov's equation.`,
      { place: { line: pope.number } },
    );
}

function refuseWithoutF(report: ReportText): void {
  const [version, release] = /3\.30\.(\d+)/.exec(report.find(/\S/)?.words[0] ?? "") ?? [];
  if (Number(release) < FIRST_WITH_F && !report.find(/^F \d+ \d+ .*_F /))
    throw stop(
      "unsupported-version",
      `it is from Stock Synthesis ${version}, whose reports do not have the fleets' F at age. Run the model with version 3.30.${FIRST_WITH_F} or later, or write the biology and the selectivity as a table.`,
    );
}

function isReproduced(ours: number, theirs: number): boolean {
  return Math.abs(ours - theirs) <= LARGEST_DIFFERENCE * theirs;
}

/**
 * With Nsexes = -1, only the share FracFemale of a model's one sex spawns. The report prints
 * "N_sexes: 1" either way, so its unfished stock decides. This returns undefined for Nsexes = 1.
 */
function femaleShare(
  report: ReportText,
  reproduces: (share: number) => boolean,
): number | undefined {
  const line = report.number("N_sexes") === 1 && report.find(/^\d+ FracFemale_GP_1 /);
  if (!line || reproduces(1)) return undefined;
  const share = wordAsNumber(line, 2);
  return share > 0 && reproduces(share) ? share : undefined;
}

/** Notes each of our figures beside the report's, or stops if a pair differs. */
function checkAgainst(
  figures: readonly (readonly [name: string, ours: number, theirs: number])[],
  hasBycatch: boolean,
  reading: Reading,
): void {
  const lines = figures.map(
    ([name, ours, theirs]) => `${name} = ${brief(ours, 6)}; the report has ${theirs}`,
  );
  const differs = figures.some(([, ours, theirs]) => !isReproduced(ours, theirs));
  if (differs)
    throw stop(
      "report-not-reproduced",
      `this reading does not give the report's own figures to 1e-3: ${lines.join(". ")}. The model uses something that is not read, such as ${hasBycatch ? "bycatch that is left out of the MSY, " : ""}hermaphroditism, predators, or discards that change over time. ${USE_A_TABLE}`,
    );
  for (const line of lines) note(reading, "report-check", `check: ${line}`);
}

/** Why a report's MSY is not the greatest dead catch, by the words of its `MSY_basis`. */
const OTHER_MSY: readonly (readonly [basis: RegExp, code: string, cause: string])[] = [
  [/set Fmsy/i, "msy-proxy", `the report's "MSY" is only a proxy`],
  [/retained|profit/i, "msy-other-aim", `the report's "MSY" maximises something else`],
  [
    /dead catch|calculate FMSY/i,
    "msy-search",
    "the report's search for MSY stopped short of the peak",
  ],
];
const UNKNOWN_BASIS = `the report does not say how it chose the F of its "MSY"`;

/** Warns if the report's "MSY" is set by a rule, or if its F does not maximise the dead catch. */
function warnOfOtherMsy(
  report: ReportText,
  equilibria: Equilibria,
  f: number,
  reading: Reading,
): void {
  const basis = report
    .find(/^MSY_basis/)
    ?.words.join(" ")
    .replace(/^MSY_basis:_?/, "")
    .replaceAll("_", " ")
    .trim();
  const yields = [0.98, 1, 1.02].map((factor) => equilibria.at(factor * f).yield);
  const [, code = "msy-proxy", cause = UNKNOWN_BASIS] =
    OTHER_MSY.find(([pattern]) => pattern.test(basis ?? "")) ?? [];
  if (Math.max(...yields) === yields[1] && !/set Fmsy/i.test(basis ?? "")) return;
  warn(
    reading,
    code,
    `${cause}${basis ? ` (${basis})` : ""}: its catch is not the greatest dead catch, so the MSY here differs from it.`,
  );
}

export function readStockSynthesis(
  text: string,
  options: TableOptions & LimitOptions,
  reading: Reading,
): Model {
  reading.kind = "a Stock Synthesis report";
  refuseFlags(options, TABLE_OPTIONS, "a Stock Synthesis report holds all its own numbers");
  const report = new ReportText(text);
  refuseUnsupported(report);
  const start = findCurve(report);
  refuseWithoutF(report);
  const stated = (...labels: string[]): number =>
    report.number(...labels) ?? report.refuseLacking(labels[0]);
  const unfished = stated("SSB_unfished");
  const curve = readCurve(report, start, unfished);
  const timing = stated("Spawn_timing_in_season", "spawntiming as frac. of year");
  const selex = new AgeSelex(report, stated("Start_year") - 3);
  const morphs = readMorphs(report).map((morph) => ({ ...morph, ...selex.catchOf(morph.index) }));
  const groupsWith = (spawners: number): FisheryGroup[] =>
    morphs.map(
      ({
        index,
        name,
        isFemale,
        share,
        firstAge,
        mortality,
        midYearWeight,
        selectivity,
        weight,
      }): FisheryGroup => {
        return {
          name,
          firstAge,
          mortality: mortality.slice(firstAge),
          fecundity: (isFemale ? selex.require("Fecund", "NA", index) : mortality.map(() => 0))
            .slice(firstAge)
            .map((eggs) => spawners * eggs),
          value: weight
            .map((caught, j) => (selectivity[j] > 0 ? caught : (midYearWeight.at(j) ?? caught)))
            .slice(firstAge),
          selectivity: selectivity.slice(firstAge),
          plusGroup: true,
          mBeforeSpawning: timing,
          fBeforeSpawning: timing,
          recruitment: rescaleCurve(curve, share),
        };
      },
    );
  const females = femaleShare(report, (share) =>
    isReproduced(
      new Equilibria(readFishery({ groups: groupsWith(share) })).unfished.aggregate,
      unfished,
    ),
  );
  const groups = groupsWith(females ?? 1);
  const equilibria = new Equilibria(readFishery({ groups }));
  const fished = equilibria.at(selex.f);
  note(
    reading,
    "report-layout",
    `groups: ${groups.length}; ages: ${groups[0].firstAge ?? 0} to ${(groups[0].firstAge ?? 0) + groups[0].mortality.length - 1}+; fleets that fish: ${selex.fleets.size}; spawning after ${timing} of the year`,
  );
  note(
    reading,
    "report-curve",
    `curve = ${curve.type}${"steepness" in curve ? `, steepness ${brief(curve.steepness, 6)}` : ""}; value = the weight of the dead catch, with discards; all for the benchmark years`,
  );
  if (females !== undefined)
    note(
      reading,
      "female-share",
      `fecundity is multiplied by FracFemale, ${females}, as with Nsexes = -1`,
    );
  if (timing > 0) note(reading, "late-spawning", LATE_SPAWNING_NOTE);
  const settled = report.number("Recr_unfished") ?? NaN;
  if (Math.abs(equilibria.unfished.recruits / settled - 1) > LARGEST_DIFFERENCE)
    note(
      reading,
      "settled-recruits",
      `recruits are counted as their first year starts; the report counts them as they settle, and has ${settled} unfished`,
    );
  checkAgainst(
    [
      ["unfished spawning stock", equilibria.unfished.aggregate, unfished],
      [
        `catch at the report's F of ${brief(selex.f, 6)}`,
        fished.yield,
        stated("Dead_Catch_MSY", "TotYield_MSY"),
      ],
      ["spawning stock at that F", fished.aggregate, stated("SSB_MSY")],
    ],
    selex.bycatch.length > 0,
    reading,
  );
  const own = reportMeasure(report, morphs, equilibria, selex.f);
  const isMeasured = own !== undefined && isReproduced(own.ours, own.theirs);
  reading.fishery = { groups, units: UNITS, ...(isMeasured && { fMeasure: own.measure }) };
  if (options.isForFishery && own)
    note(
      reading,
      isMeasured ? "report-check" : "report-f-not-reproduced",
      isMeasured
        ? `check: that F in the report's own measure = ${brief(own.ours, 6)}; the report has ${own.theirs}`
        : `F is not given in the report's own measure, because this reading does not reproduce the report's ${own.theirs} at MSY`,
    );
  warnOfCatchWeights(groups, morphs, options, reading);
  if (options.isForFishery) warnOfOtherMsy(report, equilibria, selex.f, reading);
  return parseModel({ ...modelData(equilibria.model), units: UNITS });
}
