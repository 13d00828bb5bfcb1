import type { Command } from "commander";
import { solve } from "../algorithm/solve.js";
import { analyse, keeping } from "../analysis/analyse.js";
import { landscapeOf } from "../analysis/landscape.js";
import { requirePaperModel } from "../analysis/scope.js";
import { steadyStabilities } from "../analysis/stability.js";
import { unharvested } from "../analysis/unharvested.js";
import { jsonText } from "../formats/json-text.js";
import { LIMIT_OPTIONS } from "../formats/limits.js";
import type { ReadOptions } from "../formats/read.js";
import { isConcave } from "../model/concave.js";
import { diagnosticText } from "../model/diagnostic-text.js";
import { hasLimits } from "../model/harvest-limits.js";
import type { Model } from "../model/types.js";
import { lifetimeSpawning, replacementRates } from "../model/viability.js";
import { describeAnalysis } from "../render/analysis.js";
import { describeLandscape } from "../render/landscape.js";
import { stabilityWarnings } from "../render/stability.js";
import { significant } from "../render/text.js";
import type { Content } from "../runner/files.js";
import { numberWhere } from "./arguments.js";
import { loadModelFor, MODEL_ARGUMENT, withModelOptions } from "./model-input.js";
import { print, tell, printWarning } from "./output.js";

/** The default of --keep, which applies when no best harvest leaves every age alive. */
const USUAL_SHARE = 0.1;

/**
 * The output for a model that is not concave, to which the paper's structure theory does not apply.
 */
function withoutConcavity(model: Model, flags: { keep?: number; json?: boolean }): Content {
  const caveat =
    "The test for keeping every age alive, --keep and --details all rest on concave curves, so they are left out.";
  const optimum = solve(model);
  const [landscape, stability, full] = [
    landscapeOf(model, optimum),
    steadyStabilities(model, optimum),
    unharvested(model),
  ];
  if (!flags.json) {
    return [
      `The best yield is ${significant(optimum.objective, 11)}, at a spawning stock of ${significant(optimum.aggregate)}. Unharvested, that is ${significant(full.aggregate)}.\n`,
      describeLandscape(model, optimum, landscape, stability),
      `${caveat}\n`,
    ];
  }
  tell(caveat);
  stabilityWarnings(stability.optimal, stability.unharvested)
    .map(diagnosticText)
    .forEach(printWarning);
  return jsonText({
    isConcave: false,
    replacementAtZero: replacementRates(lifetimeSpawning(model.cells), model.curves).atZero,
    unharvestedAggregate: full.aggregate,
    unharvestedStock: full.stock,
    optimum,
    sustainableAggregates: landscape.stretches,
    ...((hasLimits(model) || model.minAggregate > 0) && { allowedAggregates: landscape.allowed }),
    otherOptima: landscape.otherOptima,
    stability: stability.optimal,
    unharvestedStability: stability.unharvested,
  });
}

function requireAnalysable(model: Model): void {
  if (isConcave(model)) requirePaperModel(model);
}

export function define(command: Command): void {
  command
    .argument("<model>", MODEL_ARGUMENT)
    .option(
      "--keep <share>",
      `find the best harvest that leaves this share of the unharvested stock at every age (default: ${USUAL_SHARE}, if no optimum is preserving)`,
      numberWhere((share) => share >= 0 && share < 1, "from 0 to below 1, such as 0.1"),
    )
    .option("--details", "also show the paper's quantities, such as I*, J* and D″")
    .option("--json", "print the analysis as JSON");
  withModelOptions(command).action(
    async (
      file: string,
      flags: ReadOptions & { keep?: number; details?: boolean; json?: boolean },
    ) => {
      const model = await loadModelFor(requireAnalysable, LIMIT_OPTIONS, file, flags);
      if (!isConcave(model)) return print(withoutConcavity(model, flags));
      let analysis = analyse(model, flags);
      if (!analysis.keeping && !analysis.preservingOptimum) {
        analysis = {
          ...analysis,
          keeping: keeping(model, USUAL_SHARE, analysis.optimum.objective),
        };
      }
      await print(
        flags.json ? jsonText(analysis) : describeAnalysis(model, analysis, flags.details ?? false),
      );
    },
  );
}
