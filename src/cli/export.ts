import { type Command, Option } from "commander";
import { solve } from "../algorithm/solve.js";
import { unharvestedAggregate } from "../analysis/unharvested.js";
import { lpFile, mpsFile } from "../formats/lp.js";
import type { ReadOptions } from "../formats/read.js";
import { requireConcave } from "../model/concave.js";
import { InputError } from "../model/errors.js";
import { refuseToOverwrite } from "../runner/files.js";
import { forceOption, nonNegativeNumber } from "./arguments.js";
import { loadModel, MODEL_ARGUMENT, withModelOptions } from "./model-input.js";
import { deliver } from "./output.js";

interface Flags extends ReadOptions {
  readonly aggregate?: number;
  readonly format?: "lp" | "mps";
  readonly out?: string;
  readonly force?: boolean;
}

export function define(command: Command): void {
  command
    .argument("<model>", MODEL_ARGUMENT)
    .option("--aggregate <a>", "the a of P(a) (default: the optimal one)", nonNegativeNumber)
    .addOption(
      new Option("--format <name>", "(default: by the name of --out, or else lp)").choices([
        "lp",
        "mps",
      ]),
    )
    .option("--out <file>", "where to write it (default: standard output)")
    .addOption(forceOption());
  withModelOptions(command).action(async (file: string, flags: Flags) => {
    refuseToOverwrite([flags.out], flags.force);
    const model = requireConcave(await loadModel(file, flags), "export");
    const limit = unharvestedAggregate(model);
    if (flags.aggregate !== undefined && flags.aggregate > limit) {
      throw new InputError(
        `--aggregate ${flags.aggregate}: P(a) is infeasible there. Give at most the unharvested aggregate, ${limit}.`,
      );
    }
    const format = flags.format ?? (/\.mps$/i.test(flags.out ?? "") ? "mps" : "lp");
    const write = format === "mps" ? mpsFile : lpFile;
    await deliver(flags.out, write(model, flags.aggregate ?? solve(model).aggregate));
  });
}
