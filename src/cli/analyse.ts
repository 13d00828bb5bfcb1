import type { Command } from "commander";
import { analyse, keeping } from "../analysis/analyse.js";
import { jsonText } from "../formats/json-text.js";
import type { ReadOptions } from "../formats/read.js";
import { requireConcave } from "../model/concave.js";
import { describeAnalysis } from "../render/analysis.js";
import { numberWhere } from "./arguments.js";
import { loadModel, MODEL_ARGUMENT, withModelOptions } from "./model-input.js";
import { print } from "./output.js";

const USUAL_SHARE = 0.1;

export function define(command: Command): void {
  command
    .argument("<model>", MODEL_ARGUMENT)
    .option(
      "--keep <share>",
      `find the best harvest that leaves this share of the unharvested stock at every age (default: ${USUAL_SHARE}, if no optimum is preserving)`,
      numberWhere((share) => share >= 0 && share < 1, "from 0 to below 1, such as 0.1"),
    )
    .option("--json", "print the analysis as JSON");
  withModelOptions(command).action(
    async (file: string, flags: ReadOptions & { keep?: number; json?: boolean }) => {
      const model = requireConcave(await loadModel(file, flags), "analyse");
      let analysis = analyse(model, flags);
      if (!analysis.keeping && !analysis.preservingOptimum) {
        analysis = {
          ...analysis,
          keeping: keeping(model, USUAL_SHARE, analysis.optimum.objective),
        };
      }
      await print(flags.json ? jsonText(analysis) : describeAnalysis(model, analysis));
    },
  );
}
