// The list of commands, and the running of one. `main.ts` connects this to the process.
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { InputError } from "../model/errors.js";

interface CommandInfo {
  readonly summary: string;
  readonly example: string;
  readonly load: () => Promise<{ define: (command: Command) => void }>;
  /** Whether it loads an LP library with these flags, and so may need relaunch.ts. */
  readonly usesWebAssembly?: (flags: { method?: string }) => boolean;
}

/** Only the command that is called is loaded, which keeps `solve` quick to start. */
const COMMANDS: Readonly<Record<string, CommandInfo>> = {
  solve: {
    summary: "find and certify the best sustainable harvest",
    example:
      "petrale-sole.csv --recruitment beverton-holt --steepness 0.8 --unfished-recruits 15357.1",
    load: () => import("./solve.js"),
    usesWebAssembly: ({ method }) => method === "grid",
  },
  check: {
    summary: "prove or refuse an answer file, with no solver involved",
    example: "model.json answer.json",
    load: () => import("./check.js"),
  },
  msy: {
    summary: "a fishery's MSY and reference points, beside the ceiling on any steady yield",
    example: "Report.sso --plot yield.svg",
    load: () => import("./msy.js"),
  },
  sensitivity: {
    summary: "what the best yield depends on, and what each age is worth alive",
    example: "model.json --csv derivatives.csv",
    load: () => import("./sensitivity.js"),
  },
  analyse: {
    summary: "the model's structure, and whether a best harvest can keep every age alive",
    example: "model.json --keep 0.1",
    load: () => import("./analyse.js"),
  },
  optima: {
    summary: "list the optimal vertices",
    example: "model.json --limit 10",
    load: () => import("./optima.js"),
  },
  simulate: {
    summary: "follow the population year by year, under a quota or a rule",
    example: "model.json --csv years.csv --plot years.svg",
    load: () => import("./simulate.js"),
  },
  convert: {
    summary: "write a life table or an assessment as a model file",
    example: "table.xlsx --recruitment hockey-stick --slope 4 --capacity 1000 --out model.json",
    load: () => import("./convert.js"),
  },
  export: {
    summary: "write the linear programme P(a) as an LP or MPS file",
    example: "model.json --out problem.lp",
    load: () => import("./export.js"),
  },
  page: {
    summary: "write the solver as one web page, which works from disk",
    example: "--out harvest.html",
    load: () => import("./page.js"),
  },
  verify: {
    summary: "audit the solvers, ours or yours, on generated models or on your own",
    example: '--cases 200 --candidate "python3 solver.py"',
    load: () => import("./verify.js"),
    usesWebAssembly: () => true,
  },
  faults: {
    summary: "show that the audit catches solvers with planted faults",
    example: "--cases 200",
    load: () => import("./faults.js"),
    usesWebAssembly: () => true,
  },
  bench: {
    summary: "time the solvers beside generic LP solvers, and write the report",
    example: "--suite paper --out reports/mine",
    load: () => import("./bench.js"),
    usesWebAssembly: () => true,
  },
  generate: {
    summary: "write the models of verify or bench as files, with their certified bounds",
    example: "--instances 5 --size 2x20,10x20 --out instances",
    load: () => import("./generate.js"),
  },
  report: {
    summary: "merge runs or shards, and make tables and figures from their files",
    example: "shards/* --out merged",
    load: () => import("./report.js"),
  },
  compare: {
    summary: "show what changed between two runs, beyond noise",
    example: "reports/before reports/after",
    load: () => import("./compare.js"),
  },
  paper: {
    summary: "recompute the paper's examples beside its printed figures",
    example: "--json",
    load: () => import("./paper.js"),
  },
};

async function dispatch(args: readonly string[]): Promise<void> {
  const { version } = createRequire(import.meta.url)("../../../package.json") as {
    version: string;
  };
  const program = new Command("leslie-harvest")
    .description("The best sustainable harvest of an age-structured population, by LP duality.")
    .version(version)
    .addHelpText("after", "\nExample:\n  leslie-harvest solve model.json")
    .showHelpAfterError("Add --help to see the usage and an example.")
    .exitOverride();
  const called = args[0] === "help" ? args[1] : args[0];
  for (const [name, { summary, example, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    command.addHelpText("after", `\nExample:\n  leslie-harvest ${name} ${example}`);
    if (name === called) (await load()).define(command);
  }
  program.hook("preAction", async (_, command) => {
    if (!COMMANDS[command.name()].usesWebAssembly?.(command.opts())) return;
    await (await import("./relaunch.js")).fitIntoAddressSpace(command);
  });
  await program.parseAsync(args, { from: "user" });
}

/**
 * Runs the command that `process.argv` names, and sets `process.exitCode`. Bad input is reported on
 * standard error with exit code 2. Any other error is a bug, and is thrown.
 */
export async function runCommand(): Promise<void> {
  try {
    await dispatch(process.argv.slice(2));
  } catch (error) {
    if (error instanceof InputError) process.stderr.write(`error: ${error.message}\n`);
    else if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  }
}
