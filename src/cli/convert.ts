import type { Command } from "commander";
import { jsonText } from "../formats/json-text.js";
import type { ReadOptions } from "../formats/read.js";
import { modelData } from "../model/serialise.js";
import { refuseToOverwrite } from "../runner/files.js";
import { forceOption } from "./arguments.js";
import { loadModel, MODEL_ARGUMENT, withModelOptions } from "./model-input.js";
import { deliver } from "./output.js";

export function define(command: Command): void {
  command
    .argument("<table>", MODEL_ARGUMENT)
    .option("--name <text>", "the model's name")
    .option("--out <file>", "where to write it (default: standard output)")
    .addOption(forceOption());
  withModelOptions(command).action(
    async (file: string, flags: ReadOptions & { name?: string; out?: string; force?: boolean }) => {
      refuseToOverwrite([flags.out], flags.force);
      const model = await loadModel(file, flags);
      await deliver(flags.out, jsonText(modelData({ ...model, name: flags.name ?? model.name })));
    },
  );
}
