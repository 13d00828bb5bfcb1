import type { Command } from "commander";
import { firstOptima } from "../analysis/optima.js";
import { requireTakenByAge } from "../analysis/scope.js";
import { jsonText } from "../formats/json-text.js";
import type { ReadOptions } from "../formats/read.js";
import { isConcave } from "../model/concave.js";
import { harvestTable } from "../render/harvest.js";
import { significant } from "../render/text.js";
import { wholeNumber } from "./arguments.js";
import { loadModelFor, MODEL_ARGUMENT, withModelOptions } from "./model-input.js";
import { print, tell } from "./output.js";
import { warnIfUnstable } from "./stability.js";

export function define(command: Command): void {
  command
    .argument("<model>", MODEL_ARGUMENT)
    .option(
      "--limit <n>",
      "the most optima to list, since ties can give very many",
      wholeNumber(1),
      20,
    )
    .option("--json", "print the answers as JSON");
  withModelOptions(command).action(
    async (file: string, flags: ReadOptions & { limit: number; json?: boolean }) => {
      const model = await loadModelFor(requireTakenByAge, ["maxRate"], file, flags);
      const { listed, isComplete } = firstOptima(model, flags.limit);
      const isUnique = isComplete && listed.length === 1;
      if (!isConcave(model))
        tell(
          "A curve is not concave, so only the optima at one spawning stock are listed. analyse shows the other local optima, and any that tie.",
        );
      warnIfUnstable(model, listed);
      if (flags.json) return print(jsonText({ isUnique, isComplete, optima: listed }));
      const count = isComplete
        ? `It has ${listed.length} vertices.`
        : `It has more vertices than the ${listed.length} listed; raise --limit.`;
      return print([
        `The best yield is ${significant(listed[0].objective, 11)}. ${isConcave(model) ? "The" : "At this spawning stock, the"} optimum is ${isUnique ? "unique." : `not unique. ${count}`}\n`,
        ...listed.map(
          (answer, k) =>
            `\nVertex ${k + 1}, at a spawning stock of ${significant(answer.aggregate)}\n${harvestTable(model, answer)}`,
        ),
      ]);
    },
  );
}
