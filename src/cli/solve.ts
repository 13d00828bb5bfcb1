import { type Command, Option } from "commander";
import { type Method, METHODS, solve } from "../algorithm/solve.js";
import { bestRules } from "../analysis/rules.js";
import { MOST_CLASSES_FOLLOWED } from "../analysis/stability.js";
import type { Claim } from "../certificate/claim.js";
import type { LoadedModel, ReadOptions } from "../formats/read.js";
import { requireConcave } from "../model/concave.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { InputError } from "../model/errors.js";
import type { Model } from "../model/types.js";
import { ruleRecords } from "../render/rules.js";
import { harvestWarnings } from "../render/warnings.js";
import { renderFor } from "../runner/drawing.js";
import type { Content } from "../runner/files.js";
import { backendOption, forceOption, gridOption, positiveNumber } from "./arguments.js";
import type { GridFlags } from "./grid.js";
import { loadReading, MODEL_ARGUMENT, withModelOptions } from "./model-input.js";
import { deliver, failUnless, print, printWarning, printWarnings, tell } from "./output.js";
import { certifyOrWarn } from "./proof.js";
import { checkResultFlags, type ResultFlags } from "./results.js";
import { announced } from "./rule.js";
import { asJson, type Findings, type OutputFlags, present, type Solution } from "./solve-output.js";
import { warnIfUnstable } from "./stability.js";

interface Flags extends ReadOptions, GridFlags, ResultFlags, OutputFlags {
  readonly method?: Method | "grid";
  readonly compact?: boolean;
  readonly rules?: boolean;
  readonly batch?: string;
}

export function define(command: Command): void {
  command
    .argument("[model]", MODEL_ARGUMENT)
    .addOption(
      new Option(
        "--method <name>",
        "sweep is the paper's algorithm, and grid the LP reference (default: saddle, or global if a curve is not concave)",
      ).choices([...METHODS, "grid"]),
    )
    .option("--json", "print the answer as JSON")
    .addOption(
      new Option("--compact", "print it as JSON with only the harvested cells, and no stock")
        .implies({ json: true })
        .conflicts(["csv", "plot", "latex"]),
    )
    .addOption(
      new Option(
        "--batch <file>",
        'in place of one model: read a JSON model from each line, and print its answer on a line; "-" is standard input',
      ).conflicts(["csv", "plot", "explain", "latex"]),
    )
    .addOption(
      new Option(
        "--rules",
        "give the best rate for each minimum age; --csv and --plot then show those",
      ).conflicts(["batch", "latex"]),
    )
    .option("--explain", "show the paper's working")
    .addOption(
      new Option("--latex", "print only that working, as a LaTeX document").conflicts("json"),
    )
    .option("--csv <file>", 'write harvest and stock by group and class; "-" prints them')
    .option(
      "--plot <file>",
      "draw the yield by spawning stock, the stock and the harvest, as .svg or .pdf",
    )
    .addOption(forceOption())
    .addOption(backendOption())
    .addOption(gridOption(21))
    .option(
      "--time-limit <seconds>",
      "for the reference (default: 30, and more for a large model)",
      positiveNumber,
    );
  withModelOptions(command).action(dispatch);
}

async function dispatch(file: string | undefined, flags: Flags): Promise<void> {
  const { batch, method } = flags;
  if (flags.rules && method === "grid")
    throw new InputError("--rules does not work with --method grid. Remove one of the two.");
  if (batch === undefined) {
    if (file !== undefined) return run(file, flags);
    throw new InputError(
      "missing required argument 'model'. Give a model's file, or --batch FILE.",
    );
  }
  if (file !== undefined)
    throw new InputError("--batch reads its models from its own file. Remove the other argument.");
  if (method === "grid")
    throw new InputError("--batch does not work with --method grid. Remove one of the two.");
  return (await import("./batch.js")).solveBatch(batch, { ...flags, method });
}

async function run(file: string, flags: Flags): Promise<void> {
  const { csv, plot } = flags;
  checkResultFlags(flags, flags.json || flags.explain || flags.latex);
  const loaded = await loadReading(file, flags);
  const model = loaded.strictModel ?? loaded.model;
  if (flags.latex) requireConcave(model, "The paper's working", "Remove --latex.");
  if (flags.compact) return printCompact(model, loaded, flags);
  const solution =
    flags.method === "grid"
      ? await byGrid(model, flags)
      : byDuality(model, flags.method, flags.rules);
  if (!solution) return;
  if (plot !== undefined) await deliver(plot, await draw(model, solution, plot, flags));
  if (csv !== undefined) {
    const { answerCsv, rulesCsv } = await import("../formats/answer.js");
    const [{ answer, rules }, target] = [solution, csv === "-" ? "pipe" : "file"] as const;
    await deliver(
      csv,
      rules
        ? rulesCsv(ruleRecords(model, rules, answer.objective), target)
        : answerCsv(model, answer, target),
    );
  }
  const warnings = harvestWarnings(model, solution.answer, loaded.kind !== undefined);
  if (csv === "-" || flags.json || flags.latex) printWarnings(warnings);
  // The text output includes this warning, so only the other formats need it here.
  if (csv === "-" || flags.json) warnings.push(...warnIfUnstable(model, [solution.answer]));
  if (csv !== "-") await print(await present(model, solution, flags, loaded, warnings));
}

async function printCompact(model: Model, loaded: LoadedModel, flags: Flags): Promise<void> {
  const { method } = flags;
  if (method === "grid")
    throw new InputError("--compact does not work with --method grid. Remove one of the two.");
  const answer = solve(model, { method, compact: true });
  const proof = proofOf(model, answer);
  // The warnings about the harvest need the full answer, which is skipped for a large model.
  const warnings: Diagnostic[] = [];
  if (model.cells.count <= MOST_CLASSES_FOLLOWED) {
    const full = solve(model, { method });
    warnings.push(...harvestWarnings(model, full, loaded.kind !== undefined));
    printWarnings(warnings);
    warnings.push(...warnIfUnstable(model, [full]));
  }
  await print(
    await asJson(
      loaded,
      { answer, ...proof, rules: flags.rules ? announced(bestRules, model) : undefined },
      flags,
      warnings,
    ),
  );
}

function byDuality(model: Model, method: Method | undefined, withRules = false): Solution {
  // The rules come first, so that a model too large for them is refused before any waiting.
  const rules = withRules ? announced(bestRules, model) : undefined;
  const answer = solve(model, { method });
  return { answer, ...proofOf(model, answer), rules };
}

/**
 * Certifies an answer and words the result. If it is not certified, this warns and sets exit code
 * 1.
 */
function proofOf(model: Model, answer: Claim): Findings {
  const certificate = certifyOrWarn(model, answer);
  const { status, lower, upper } = certificate;
  const bounds = `the optimum lies in [${lower}, ${upper}]`;
  failUnless(status === "certified");
  const proof =
    status === "certified" ? `certified: ${bounds}` : `NOT certified to 1e-9; ${bounds}`;
  return { proof, certificate };
}

async function byGrid(model: Model, flags: Flags): Promise<Solution | undefined> {
  const reference = await (await import("./grid.js")).runReference(model, flags);
  if (reference.status === "failed") {
    tell(
      `error: the reference failed: ${reference.reason}. Try another --backend, a longer --time-limit, or --method saddle.`,
    );
    failUnless(false);
    return undefined;
  }
  const { best, upper, gridValue } = reference;
  const answer = { ...best, bracket: { lower: best.objective, upper, grid: gridValue } };
  return {
    answer,
    reference,
    proof: reference.isLowerBound
      ? `none; without concavity, ${flags.backend} gives only a lower bound on the optimum`
      : `none; by ${flags.backend}, the optimum lies in [${best.objective}, ${upper}]`,
  };
}

async function draw(
  model: Model,
  solution: Solution,
  file: string,
  flags: Flags,
): Promise<Content> {
  if (solution.rules) {
    const { ruleChart } = await import("../render/rule-chart.js");
    return renderFor(file, ruleChart(model, solution.answer.objective, solution.rules));
  }
  const [{ solutionChart }, { runReference }] = await Promise.all([
    import("../render/model-charts.js"),
    import("./grid.js"),
  ]);
  const reference = solution.reference ?? (await runReference(model, flags));
  if (reference.status === "failed")
    printWarning(`the plot has no grid points, as the reference failed: ${reference.reason}`);
  return renderFor(
    file,
    solutionChart(model, solution.answer, reference.status === "solved" ? reference.grid : []),
  );
}
