import { type Command, Option } from "commander";
import { type Method, METHODS, solve } from "../algorithm/solve.js";
import { type Costs, costsOf } from "../analysis/costs.js";
import { landscapeOf } from "../analysis/landscape.js";
import { MOST_CLASSES_FOLLOWED, steadyStabilities } from "../analysis/stability.js";
import type { SweepTrace } from "../analysis/sweep-trace.js";
import { unharvestedAggregate } from "../analysis/unharvested.js";
import type { Certificate } from "../certificate/claim-check.js";
import type { Claim } from "../certificate/claim.js";
import { namesOf, warningRecords } from "../formats/answer-notes.js";
import { jsonText } from "../formats/json-text.js";
import type { LoadedModel, ReadOptions } from "../formats/read.js";
import { isConcave, requireConcave } from "../model/concave.js";
import { diagnosticText } from "../model/diagnostic-text.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { InputError } from "../model/errors.js";
import type { CompactAnswer, Harvest, Model } from "../model/types.js";
import type { Reference } from "../reference/search.js";
import { costRows } from "../render/costs.js";
import { describePopulation, harvestTable, SUPREMUM_NOTE, yieldUnit } from "../render/harvest.js";
import { describeLandscape } from "../render/landscape.js";
import { percent, printable, significant, textTable, withUnit } from "../render/text.js";
import { harvestWarnings } from "../render/warnings.js";
import { renderFor } from "../runner/drawing.js";
import type { Content } from "../runner/files.js";
import { backendOption, forceOption, gridOption, positiveNumber } from "./arguments.js";
import type { GridFlags } from "./grid.js";
import { loadReading, MODEL_ARGUMENT, withModelOptions } from "./model-input.js";
import { deliver, failUnless, print, printWarning, printWarnings, tell } from "./output.js";
import { certifyOrWarn, proofWarnings } from "./proof.js";
import { checkResultFlags, type ResultFlags } from "./results.js";
import { warnIfUnstable } from "./stability.js";

interface Flags extends ReadOptions, GridFlags, ResultFlags {
  readonly method?: Method | "grid";
  readonly compact?: boolean;
  readonly batch?: string;
  readonly explain?: boolean;
  readonly latex?: boolean;
}

interface Proof {
  /** What has been proved about the objective, in words. */
  readonly proof: string;
  /** The reference's answer has none. */
  readonly certificate?: Certificate;
}

interface Solution extends Proof {
  readonly answer: Harvest;
  readonly reference?: Reference;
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
    flags.method === "grid" ? await byGrid(model, flags) : byDuality(model, flags.method);
  if (!solution) return;
  if (plot !== undefined) await deliver(plot, await draw(model, solution, plot, flags));
  if (csv !== undefined)
    await deliver(
      csv,
      (await import("../formats/answer.js")).answerCsv(
        model,
        solution.answer,
        csv === "-" ? "pipe" : "file",
      ),
    );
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
  await print(await asJson(loaded, { answer, ...proof }, flags, warnings));
}

function byDuality(model: Model, method: Method | undefined): Solution {
  const answer = solve(model, { method });
  return { answer, ...proofOf(model, answer) };
}

/**
 * Certifies an answer and words the result. If it is not certified, this warns and sets exit code
 * 1.
 */
function proofOf(model: Model, answer: Claim): Proof {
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

const NO_WORKING =
  "The paper's working rests on concave curves, so there is none to show for this model.\n";

/**
 * The steps of the paper's algorithm, if the flags ask for them and the model is concave. An idle
 * limit is left out, so that the working stays in the paper's own terms.
 */
async function workingOf({ model }: LoadedModel, flags: Flags): Promise<SweepTrace | undefined> {
  return isConcave(model) && (flags.explain || flags.latex)
    ? (await import("../analysis/sweep-trace.js")).traceSweep(model)
    : undefined;
}

async function asJson(
  loaded: LoadedModel,
  { answer, certificate }: Proof & { readonly answer: Harvest | CompactAnswer },
  flags: Flags,
  warnings: readonly Diagnostic[],
  costs?: Costs,
): Promise<Content> {
  const trace = await workingOf(loaded, flags);
  if (flags.explain && !trace) tell(NO_WORKING.trim());
  const working = trace && {
    hulls: trace.hulls,
    orders: trace.orders.some(Boolean) ? trace.orders.map((order) => order ?? null) : undefined,
    steps: trace.steps,
  };
  const { model, diagnostics } = loaded;
  const { status = "unchecked", lower, upper } = certificate ?? {};
  const doubts = certificate ? proofWarnings(model, certificate) : [];
  return jsonText({
    ...answer,
    status,
    lower,
    upper,
    warnings: warningRecords([...diagnostics, ...doubts, ...warnings]),
    ...namesOf(model, answer),
    units: model.units,
    costs,
    working,
  });
}

/** What goes to standard output: JSON, LaTeX or text. */
async function present(
  model: Model,
  solution: Solution,
  flags: Flags,
  loaded: LoadedModel,
  warnings: readonly Diagnostic[],
): Promise<Content> {
  const { answer, proof, reference } = solution;
  const { isInIndividuals, fileModel } = loaded;
  // The reference's answer is not exact, so its shortfall would be counted as a cost.
  const costs = reference || flags.latex ? undefined : costsOf(model, answer, fileModel);
  if (flags.json) return asJson(loaded, solution, flags, warnings, costs);
  const trace = await workingOf(loaded, flags);
  const explain = trace && (await import("../render/explain.js"));
  if (explain && flags.latex) return explain.explainAsLatex(model, trace);
  const full = unharvestedAggregate(model);
  const summary = textTable(
    [
      ["Yield", `${significant(answer.objective, 11)} ${yieldUnit(model, isInIndividuals)}`],
      [
        "Spawning stock",
        `${withUnit(significant(answer.aggregate), model.units?.aggregate)}, which is ${percent(answer.aggregate / full)} of the unharvested ${significant(full)}`,
      ],
      ["Proof", proof],
      ["Population", describePopulation(model, answer)],
      ...(costs ? costRows(model, costs) : []),
    ],
    "ll",
  );
  return [
    model.name === undefined ? "" : `${printable(model.name)}\n`,
    explain ? explain.explainAsText(model, trace) : "",
    flags.explain && !trace ? NO_WORKING : "",
    summary,
    "supremum" in answer ? SUPREMUM_NOTE : "",
    harvestTable(model, answer),
    isConcave(model)
      ? ""
      : describeLandscape(
          model,
          answer,
          landscapeOf(model, answer),
          steadyStabilities(model, answer),
        ),
    ...warnings.map((found) => `Warning: ${printable(diagnosticText(found))}\n`),
  ]
    .filter(Boolean)
    .join("\n");
}
