import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../src/model/errors.js";
import { Candidate, EXTRA_OUTPUT } from "../src/runner/candidate.js";
import type { Standard } from "../src/runner/judge.js";
import { commandOf } from "../src/runner/shell.js";
import type { Attempt } from "../src/runner/worker.js";
import type { OutsideName } from "./solvers.js";
import type { Miss, TimedSolver } from "./timed-solver.js";
import { missOf, type TimingWorker, UNTIMED_SECONDS } from "./timing-worker.js";
import { type Batch, timeBatch } from "./timing.js";

const ECHO = fileURLToPath(new URL("./echo.js", import.meta.url));
const COMMAND = fileURLToPath(new URL("../src/cli/main.js", import.meta.url));

/** A candidate's first calls on a model, with their imports and compilation, get this long beyond the time limit. */
const START = { calls: 3, seconds: 10 };
/** Each family a hundred times. */
const AUDITED_CASES = 3100;
const NOTED_ERROR_LENGTH = 300;

/** The things that are timed as other processes. */
export class Outside {
  private readonly timer: TimingWorker;
  private readonly candidate: Candidate | undefined;
  private readonly echo = new Candidate(commandOf([process.execPath, ECHO]));
  constructor(
    timer: TimingWorker,
    command: string | undefined,
    private readonly baseline?: string,
  ) {
    this.timer = timer;
    this.candidate = command === undefined ? undefined : new Candidate(command);
  }

  async solver(solver: OutsideName, standard: Standard): Promise<TimedSolver> {
    if (solver === "verify-command" || solver === "verify-baseline") {
      const command = solver === "verify-command" ? COMMAND : commandIn(this.baseline ?? "");
      return { variant: "", time: (calls) => Promise.resolve(timeAudit(command, calls)) };
    }
    const attempt = await this.timer.withInstance((worker) =>
      worker.run("modelLine", undefined, UNTIMED_SECONDS),
    );
    if (attempt.status !== "done")
      return { variant: "", time: () => Promise.resolve(missOf(attempt)) };
    const line = attempt.value;
    if (solver === "node-start" || solver === "solve-command") {
      return { variant: "", time: (calls) => Promise.resolve(timeCommand(solver, line, calls)) };
    }
    return solver === "candidate" && this.candidate
      ? this.piped(this.candidate, line, standard)
      : this.piped(this.echo, line);
  }

  /** From writing the model's line to reading the answer's. Answers are judged after the clock stops. */
  private piped(solver: Candidate, line: string, standard?: Standard): TimedSolver {
    const objectives = new Map<string, number>();
    let asked = 0;
    const ask = (seconds: number): Promise<Attempt<string>> =>
      solver.ask(line, seconds + (asked++ < START.calls ? START.seconds : 0));
    const fail = async ({ status, note }: Miss): Promise<Miss> => {
      const errors = (await solver.stop()).slice(-NOTED_ERROR_LENGTH);
      return { status, note: errors ? `${note}. Its standard error ends: ${errors}` : note };
    };
    const time: TimedSolver["time"] = async (calls, seconds) => {
      const first = asked > 0 ? undefined : await ask(seconds);
      if (first && first.status !== "done") return fail(missOf(first));
      const replies = new Set<string>(first && [first.value]);
      const started = performance.now();
      for (let k = 0; k < calls; k++) {
        const reply = await ask(seconds);
        if (reply.status !== "done") return fail(missOf(reply));
        if (solver.hasSpokenOutOfTurn) return fail({ status: "wrong", note: EXTRA_OUTPUT });
        replies.add(reply.value);
      }
      const secondsPerCall = (performance.now() - started) / 1000 / calls;
      for (const reply of standard ? replies : []) {
        if (objectives.has(reply)) continue;
        const judged = await this.timer.withInstance((worker) =>
          worker.run("judge", { line: reply, ...standard }, UNTIMED_SECONDS),
        );
        if (judged.status !== "done") return missOf(judged);
        if (judged.value.finding)
          return fail({ status: "wrong", note: judged.value.finding.reason });
        objectives.set(reply, judged.value.objective ?? NaN);
      }
      return {
        secondsPerCall,
        least: Math.min(...objectives.values()),
        most: Math.max(...objectives.values()),
      };
    };
    return { variant: "", time };
  }

  async close(): Promise<void> {
    await Promise.all([this.candidate?.stop(), this.echo.stop()]);
  }
}

/** The command of another built copy of this package. */
export function commandIn(folder: string): string {
  const command = path.resolve(folder, "dist/src/cli/main.js");
  if (fs.existsSync(command)) return command;
  throw new InputError(
    `--baseline ${folder}: there is no built copy of this package there. Run npm run build in it.`,
  );
}

function inScratch<T>(use: (folder: string) => T): T {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "leslie-harvest-"));
  try {
    return use(folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** A whole audit of the default cases on one worker, with its start-up. */
function timeAudit(command: string, calls: number): Batch | Miss {
  const args = [command, "verify", "--cases", String(AUDITED_CASES), "--workers", "1"];
  const batch = timeBatch(
    () => ({
      objective: inScratch((cwd) => spawnSync(process.execPath, args, { cwd }).status ?? 1),
    }),
    calls,
  );
  return batch.most === 0
    ? batch
    : { status: "failed", note: `verify exited with code ${batch.most}` };
}

/** Starts Node on an empty file, or on the `solve` command. */
function timeCommand(
  solver: "node-start" | "solve-command",
  line: string,
  calls: number,
): Batch | Miss {
  return inScratch((folder) => {
    const isEmpty = solver === "node-start";
    const file = path.join(folder, isEmpty ? "empty.js" : "model.json");
    fs.writeFileSync(file, isEmpty ? "" : line);
    return timeBatch(() => {
      const { stdout } = spawnSync(
        process.execPath,
        isEmpty ? [file] : [COMMAND, "solve", file, "--json"],
        { encoding: "utf8" },
      );
      return { objective: Number(/"objective": ([^,]+)/.exec(stdout)?.[1]) };
    }, calls);
  });
}
