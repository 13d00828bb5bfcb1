import { type Command, InvalidArgumentError, Option } from "commander";
import { commandIn } from "../../bench/outside.js";
import { runBench } from "../../bench/run.js";
import { forAnyCurves, isOutside, SOLVER_NAMES, type SolverName } from "../../bench/solvers.js";
import {
  ALL_SOLVERS,
  EFFORTS,
  generated,
  given,
  type Instance,
  PLAIN,
  sizeOf,
  SUITE_NAMES,
  suiteInstances,
  type SuiteName,
} from "../../bench/suites.js";
import type { ReadOptions } from "../formats/read.js";
import { familyNamed } from "../generators/cases.js";
import type { Size } from "../generators/recipe.js";
import { NOT_CONCAVE_NAMES } from "../generators/rotation.js";
import { hasConcaveCurves } from "../model/concave.js";
import { describe, InputError, suggest } from "../model/errors.js";
import { MAX_GROUP_AGES } from "../model/limits.js";
import type { NamedModel } from "../runner/named-model.js";
import { examplePath } from "../runner/provenance.js";
import { collectList, wholeNumber } from "./arguments.js";
import { loadNamedModels, withModelOptions } from "./model-input.js";
import { printReport, publish } from "./report.js";
import { refuseEmptyShard, type RunFlags, withRunOptions } from "./run-options.js";
import { expandWildcards } from "./wildcards.js";

const CHOOSABLE = SOLVER_NAMES.filter((name) => !isOutside(name));
const USUAL_SIZES = [sizeOf(2, 20), sizeOf(10, 20)];
const USUAL_INSTANCES = 3;

interface Flags extends ReadOptions, RunFlags {
  readonly suite: SuiteName;
  readonly size?: readonly Size[];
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
    .option(
      "--size <MxN,…>",
      "time these sizes instead of the suite's, such as 2x20,100x50",
      parseSizes,
    )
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
    .option("--python <interpreter>", "the Python that has the native rivals (default: python3)")
    .option(
      "--baseline <folder>",
      "also time verify against that of another built copy of this package",
    );
  withRunOptions(
    command,
    "for one call; it also decides what is skipped as too slow (default: by the suite)",
  );
  withModelOptions(command).action(run);
}

function parseSizes(text: string, earlier: readonly Size[] = []): Size[] {
  const sizes = collectList(text).map((size) => {
    const [, groups, ages] = (/^(\d+)[x×](\d+)$/i.exec(size) ?? []).map(Number);
    if (groups >= 1 && ages >= 1 && groups * ages <= MAX_GROUP_AGES) return sizeOf(groups, ages);
    throw new InvalidArgumentError(
      "Write groups x ages, such as 100x50, within the limit of 20 million age classes.",
    );
  });
  return [...earlier, ...sizes];
}

function solverNamed(name: string): SolverName {
  const found = CHOOSABLE.find((known) => known === name);
  if (found) return found;
  throw new InputError(`Unknown solver ${describe(name)}. ${suggest(name, CHOOSABLE)}`);
}

async function chooseInstances(models: readonly NamedModel[], flags: Flags): Promise<Instance[]> {
  const { size, family, instances } = flags;
  if (models.length === 0 && !size && !family && !instances) {
    const names = ["petrale-sole", "pacific-hake", "alaska-sablefish", "paper-1a"];
    const shipped = await loadNamedModels(
      names.map((name) => examplePath(`${name}.json`)),
      {},
    );
    return suiteInstances(flags.suite, {
      stocks: shipped.slice(0, -1),
      small: shipped[shipped.length - 1],
    });
  }
  const section = flags.suite === "scale" ? "growth" : family ? "families" : "sizes";
  const solvers: readonly SolverName[] =
    section === "growth" ? ["saddle", "one-pass"] : ALL_SOLVERS;
  const drawn = generated(
    section,
    family?.map(familyNamed) ?? [PLAIN],
    size ?? USUAL_SIZES,
    instances ?? USUAL_INSTANCES,
    solvers,
  );
  return [...(size || family || instances ? drawn : []), ...given("models", models, ALL_SOLVERS)];
}

/** `--solver` and `--candidate` apply where solvers are compared, not to the rows about saddle alone. */
function withChosenSolvers(
  instances: readonly Instance[],
  { solver, candidate }: Flags,
): Instance[] {
  // In the catalogue's order, so that the same list in another order is the same run.
  const named = solver?.map(solverNamed);
  const chosen = named && CHOOSABLE.filter((name) => name === "saddle" || named.includes(name));
  const extra: readonly SolverName[] = candidate === undefined ? [] : ["candidate", "pipe"];
  return instances.map((instance) =>
    ["speed", "start-up", "certificate", "compact"].includes(instance.section)
      ? instance
      : { ...instance, solvers: [...(chosen ?? instance.solvers), ...extra] },
  );
}

/** A model that is not concave has a section of its own, with the solvers that apply to it. */
function bySection(instance: Instance): Instance {
  const { source, solvers } = instance;
  const isConcave =
    "data" in source ? hasConcaveCurves(source.data) : !NOT_CONCAVE_NAMES.includes(source.family);
  return isConcave ? instance : { ...instance, section: "curves", solvers: forAnyCurves(solvers) };
}

async function run(files: string[], flags: Flags): Promise<void> {
  const instances = withChosenSolvers(
    await chooseInstances(await loadNamedModels(expandWildcards(files), flags), flags),
    flags,
  ).map(bySection);
  if (flags.baseline !== undefined) {
    commandIn(flags.baseline);
    instances.push(
      ...generated("audit", [PLAIN], [sizeOf(1, 2)], 1, ["verify-command", "verify-baseline"]),
    );
  }
  refuseEmptyShard(flags.shard, instances.length);
  const effort = {
    ...EFFORTS[flags.suite],
    ...(flags.timeLimit && { timeLimit: flags.timeLimit }),
  };
  const folder = await runBench({ ...flags, instances, effort, args: process.argv.slice(2) });
  await printReport(await publish([folder], undefined));
}
