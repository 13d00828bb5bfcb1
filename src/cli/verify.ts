import path from "node:path";
import type { Command } from "commander";
import { DEFAULT_CASES, DEFAULT_GRID } from "../audit/auditor.js";
import type { ShrunkFailure } from "../audit/failures.js";
import { isLone } from "../audit/outcomes.js";
import { runAudit } from "../audit/run.js";
import { auditCounts, describeAudit } from "../audit/text.js";
import { DEFAULT_TOLERANCE } from "../certificate/certify.js";
import { jsonText } from "../formats/json-text.js";
import type { ReadOptions } from "../formats/read.js";
import { InputError } from "../model/errors.js";
import { printable } from "../render/text.js";
import { PACKAGE_ROOT } from "../runner/provenance.js";
import { commandLines, usersShells } from "../runner/shell.js";
import { backendOption, gridOption, wholeNumber } from "./arguments.js";
import { type AuditModelFlags, casePlanOf, FAMILIES_HELP, generalOption } from "./audit-models.js";
import { pairCandidates } from "./candidates.js";
import type { GridFlags } from "./grid.js";
import { loadNamedModels, withModelOptions } from "./model-input.js";
import { failUnless, print } from "./output.js";
import {
  curvesOption,
  refuseEmptyShard,
  type RunFlags,
  sizeOption,
  withRunOptions,
  workersOption,
} from "./run-options.js";
import { expandWildcards } from "./wildcards.js";

/** How many characters are shown from the end of a failed candidate's standard error. */
const SHOWN_ERROR_LENGTH = 300;

interface Flags extends ReadOptions, RunFlags, AuditModelFlags, GridFlags {
  readonly cases?: number;
  readonly workers: number;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .argument("[models...]", "model files or life tables; without any, models are generated")
    .option(
      "--cases <n>",
      `how many models to generate (default: ${DEFAULT_CASES})`,
      wholeNumber(1),
    );
  withRunOptions(
    command,
    "for each candidate and the reference, on each case (default: 10, and more for a large model)",
  )
    .addOption(sizeOption("generate models of these sizes, groups x ages, such as 2x20,10x20"))
    .addOption(curvesOption("any adds the families that are not concave"))
    .addOption(generalOption())
    .addOption(backendOption())
    .addOption(gridOption(DEFAULT_GRID))
    .addOption(workersOption())
    .option("--json", "print the counts as JSON")
    .addHelpText("after", FAMILIES_HELP);
  withModelOptions(command).action(run);
}

async function run(files: string[], flags: Flags): Promise<void> {
  if (files.length > 0 && (flags.cases ?? flags.family ?? flags.size) !== undefined) {
    throw new InputError(
      "--cases, --family and --size are for generated models. Remove them, or the model files.",
    );
  }
  if (files.length > 0 && flags.general) {
    throw new InputError(
      "--general is for generated models. Remove it: a model file needs no flag for its transitions, limits or floor.",
    );
  }
  const candidates = pairCandidates(flags);
  const models = await loadNamedModels(expandWildcards(files), flags);
  const cases = flags.cases ?? DEFAULT_CASES;
  refuseEmptyShard(flags.shard, models.length || cases);
  const { summary, rowFile, failures } = await runAudit({
    ...flags,
    ...casePlanOf(flags),
    candidates,
    models,
    cases,
    gridPoints: flags.grid,
    out: flags.out,
    args: process.argv.slice(2),
  });
  failUnless(summary.isClean);
  if (flags.json) {
    const saved = failures.map((failure) => ({
      ...failure.row,
      file: failure.file,
      isRepeatable: failure.isRepeatable,
      replay: replayCommands(failure, flags)[0].line,
    }));
    return print(
      jsonText({ ...auditCounts(summary), seed: flags.seed, file: rowFile, failures: saved }),
    );
  }
  const shown = failures.map((failure) => describeFailure(failure, flags));
  return print([
    describeAudit(summary),
    ...shown,
    `Seed ${flags.seed}. Every case is in ${rowFile}\n`,
  ]);
}

function describeFailure(failure: ShrunkFailure, flags: Flags): string {
  const { row, isRepeatable } = failure;
  const lines = [
    `Case ${row.case} (${row.model}), ${row.verdict}. ${row.reason}`,
    ...(row.candidate_stderr
      ? [`Its standard error ends: ${row.candidate_stderr.slice(-SHOWN_ERROR_LENGTH)}`]
      : []),
    isRepeatable
      ? "Replay the smallest model that was found to fail in the same way:"
      : "The failure did not repeat after a fresh start, so it may depend on earlier cases. Replay the whole case:",
  ];
  const replays = replayCommands(failure, flags).map(({ shell, line }, _, all) =>
    all.length > 1 ? `  In ${shell}:\n  ${line}` : `  ${line}`,
  );
  return `\n${[...lines.map(printable), ...replays].join("\n")}\n\n`;
}

/** The command that audits a saved failure again, for each shell that the user may have. */
function replayCommands(
  { file, candidates }: ShrunkFailure,
  flags: Flags,
): ReturnType<typeof commandLines> {
  const { tolerance, timeLimit, backend, grid } = flags;
  const candidate = pairCandidates(flags).find(({ name }) => candidates.includes(name));
  const isCheckout = path.relative(PACKAGE_ROOT, process.cwd()) === "";
  const options = {
    "--candidate": candidate?.command,
    "--name": isLone(candidates) ? undefined : candidate?.name,
    "--tolerance": tolerance === DEFAULT_TOLERANCE ? undefined : tolerance,
    "--time-limit": timeLimit,
    "--backend": backend === "glpk" ? undefined : backend,
    "--grid": grid === DEFAULT_GRID ? undefined : grid,
  };
  const words = Object.entries(options).flatMap(([flag, value]) =>
    value === undefined ? [] : [flag, String(value)],
  );
  const shells = usersShells();
  // PowerShell would swallow the -- of npm run.
  const start =
    isCheckout && shells[0] === "sh" ? "npm run verify --" : "npx leslie-harvest verify";
  return commandLines([...start.split(" "), file.replace(/^-/, "./-"), ...words], shells);
}
