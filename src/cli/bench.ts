import { type Command, Option } from "commander";
import { commandIn } from "../../bench/commands.js";
import { COMPARED_SECTIONS } from "../../bench/row.js";
import { runBench, solversOn } from "../../bench/run.js";
import { forAnyCurves, isOutside, SOLVER_NAMES, type SolverName } from "../../bench/solvers.js";
import {
  effortOf,
  generated,
  type Instance,
  PLAIN,
  sizeOf,
  SUITE_NAMES,
  type SuiteName,
} from "../../bench/suites.js";
import type { ReadOptions } from "../formats/read.js";
import { describe, InputError, suggest } from "../model/errors.js";
import type { ReportOptions } from "../runner/manifest.js";
import { collectList, wholeNumber } from "./arguments.js";
import { chooseInstances, isConcaveInstance, USUAL_INSTANCES } from "./benchmark-models.js";
import { pairCandidates } from "./candidates.js";
import { loadNamedModels, withModelOptions } from "./model-input.js";
import {
  printReport,
  publish,
  reportOptionsOf,
  requireSolver,
  withReportOptions,
} from "./report.js";
import {
  curvesOption,
  refuseEmptyShard,
  type RunFlags,
  sizeOption,
  withRunOptions,
} from "./run-options.js";
import { expandWildcards } from "./wildcards.js";

/** The names that `--solver` accepts. */
const CHOOSABLE = SOLVER_NAMES.filter((name) => !isOutside(name));

interface Flags extends ReadOptions, RunFlags, ReportOptions {
  readonly ownClock?: boolean;
  readonly suite: SuiteName;
  readonly solver?: readonly string[];
  readonly instances?: number;
  readonly baseline?: string;
  readonly python?: string;
}

export function define(command: Command): void {
  command
    .argument("[models...]", "model files or life tables to time, instead of the suite's instances")
    .addOption(
      new Option("--suite <name>", "which instances, and how long each is timed")
        .choices(SUITE_NAMES)
        .default("quick"),
    )
    .addOption(sizeOption("time these sizes instead of the suite's, such as 2x20,100x50"))
    .option(
      "--instances <n>",
      `how many of each size and family (default: ${USUAL_INSTANCES})`,
      wholeNumber(1, 1000),
    )
    .option(
      "--solver <names>",
      `time only saddle and these: ${CHOOSABLE.slice(1).join(", ")}`,
      collectList,
    )
    .option(
      "--python <interpreter>",
      "the Python that has the native rivals (default: the usual one that has most of them)",
    )
    .option(
      "--baseline <folder>",
      "also time verify against that of another built copy of this package",
    );
  withRunOptions(
    command,
    "for one call; it also decides what is skipped as too slow (default: by the suite)",
  )
    .option("--own-clock", `take a candidate's time from the "seconds" in its answers`)
    .addOption(
      curvesOption(
        "concave leaves the other curves out of a suite (default: concave with a candidate, otherwise any)",
      ),
    );
  withReportOptions(command);
  withModelOptions(command).action(run);
}

function solverNamed(name: string): SolverName {
  const found = CHOOSABLE.find((known) => known === name);
  if (found) return found;
  throw new InputError(`Unknown solver ${describe(name)}. ${suggest(name, CHOOSABLE)}`);
}

/** Applies `--solver` to the sections that compare solvers. The other sections keep their own. */
function withChosenSolvers(instances: Instance[], names: Flags["solver"]): Instance[] {
  if (!names) return instances;
  // The catalogue's order is kept, so that the same list in another order is the same run.
  const named = names.map(solverNamed);
  const solvers = CHOOSABLE.filter((name) => name === "saddle" || named.includes(name));
  return instances.map((instance) =>
    COMPARED_SECTIONS.includes(instance.section) ? { ...instance, solvers } : instance,
  );
}

/** Moves a model that is not concave to the section `curves`, with the solvers that apply to it. */
function bySection(instance: Instance): Instance {
  return isConcaveInstance(instance)
    ? instance
    : { ...instance, section: "curves", solvers: forAnyCurves(instance.solvers) };
}

async function run(files: string[], flags: Flags): Promise<void> {
  const candidates = pairCandidates(flags);
  const clock = flags.ownClock ? "own" : "pipe";
  if (flags.ownClock && candidates.length === 0)
    throw new InputError(
      "--own-clock is for a candidate's time. Add --candidate, or leave it out.",
    );
  const models = await loadNamedModels(expandWildcards(files), flags);
  const curves = flags.curves ?? (candidates.length > 0 ? "concave" : "any");
  const chosen = await chooseInstances(models, { ...flags, curves });
  const instances = withChosenSolvers(chosen, flags.solver).map(bySection);
  requireSolver(
    flags.against,
    instances
      .filter(({ section }) => COMPARED_SECTIONS.includes(section))
      .flatMap((instance) => solversOn(instance, { candidates, clock })),
  );
  if (flags.baseline !== undefined) {
    // Stop now if the baseline is not built, and not after all the other instances have been timed.
    commandIn(flags.baseline);
    instances.push(
      ...generated("audit", [PLAIN], [sizeOf(1, 2)], 1, ["verify-command", "verify-baseline"]),
    );
  }
  refuseEmptyShard(flags.shard, instances.length);
  const effort = effortOf(flags.suite, flags.timeLimit);
  const reportOptions = reportOptionsOf(flags);
  const args = process.argv.slice(2);
  const folder = await runBench({
    ...flags,
    candidates,
    clock,
    reportOptions,
    instances,
    effort,
    args,
  });
  await printReport(await publish([folder], undefined, reportOptions));
}
