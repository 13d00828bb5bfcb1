// Times the user's own solvers (the candidates), which read models and write answers over pipes.
// Every answer is checked after the clock has stopped.
import { fileURLToPath } from "node:url";
import { unboxed } from "../src/model/boxing.js";
import { isRecord } from "../src/model/records.js";
import { Candidate, EXTRA_OUTPUT, type NamedCandidate } from "../src/runner/candidate.js";
import type { Standard } from "../src/runner/judge.js";
import { commandOf } from "../src/runner/shell.js";
import type { Clock } from "./row.js";
import { mean } from "./statistics.js";
import { isMiss, type Miss, type TimedSolver } from "./timed-solver.js";
import { missOf, type TimingWorker, UNTIMED_SECONDS } from "./timing-worker.js";
import type { Batch } from "./timing.js";

const ECHO = fileURLToPath(new URL("./echo.js", import.meta.url));

/** The first few calls on a model get extra seconds, in case they import or compile code. */
const START = { calls: 3, seconds: 10 };
/**
 * Our own solvers are warmed up by thousands of untimed calls. To be fair, a candidate is also
 * warmed up, once per run on its first model, until it reaches either of these limits.
 */
const WARM_UP = { calls: 4000, seconds: 1 };
/** How many characters from the end of a failed candidate's standard error go into its row. */
const NOTED_ERROR_LENGTH = 300;

/**
 * A batch of calls to a candidate. `secondsPerCall` is the whole round trip even with --own-clock,
 * because the round trip decides how many calls fit in a round.
 */
export interface PipedBatch extends Batch {
  /** The mean of the `seconds` in the answers, if each of them gives that. */
  readonly ownSeconds?: number;
}

/** The candidates' processes, and the echo program that measures the cost of the pipe alone. */
export class Candidates {
  private readonly processes: ReadonlyMap<string, Candidate>;
  private readonly echo = new Candidate(commandOf([process.execPath, ECHO]));
  private readonly warmed = new Set<Candidate>();

  constructor(
    private readonly timer: TimingWorker,
    candidates: readonly NamedCandidate[],
    private readonly clock: Clock,
  ) {
    this.processes = new Map(candidates.map(({ name, command }) => [name, new Candidate(command)]));
  }

  /**
   * Prepares the named candidate to be timed on the instance that is loaded. A name that is not a
   * candidate's gets the echo program.
   */
  async solver(name: string, standard: Standard): Promise<TimedSolver> {
    const line = await this.timer.withInstance((worker) =>
      worker.run("modelLine", undefined, UNTIMED_SECONDS),
    );
    if (line.status !== "done") return { variant: "", time: () => Promise.resolve(missOf(line)) };
    const candidate = this.processes.get(name);
    const program = candidate ?? this.echo;
    const exchange = new Exchange(program, line.value);
    const objectives = new Map<string, number>();

    const timeOnce: TimedSolver["time"] = async (calls, seconds) => {
      const trip = await exchange.repeat(calls, seconds);
      if (isMiss(trip)) return stopAfter(trip, program);
      const { secondsPerCall } = trip;
      if (!candidate) return { secondsPerCall, least: 0, most: 0 };
      const replies = trip.replies.map(readReply);
      const batch = await this.judge(replies, objectives, standard);
      if (isMiss(batch)) return stopAfter(batch, program);
      const ownSeconds = mean(replies.slice(-calls).map((reply) => reply.seconds));
      if (ownSeconds > 0) return { ...batch, secondsPerCall, ownSeconds } satisfies PipedBatch;
      return this.clock === "own" ? noOwnTime(ownSeconds) : { ...batch, secondsPerCall };
    };
    const time: TimedSolver["time"] = async (calls, seconds) => {
      const miss = this.warmed.has(program) ? undefined : await warmUp(timeOnce, seconds);
      this.warmed.add(program);
      return miss ?? timeOnce(calls, seconds);
    };
    return { variant: "", time };
  }

  /**
   * Checks each reply and returns the range of the objectives. `objectives` caches the answers that
   * have passed, so that a repeated answer is checked only once.
   */
  private async judge(
    replies: readonly Reply[],
    objectives: Map<string, number>,
    standard: Standard,
  ): Promise<Pick<Batch, "least" | "most"> | Miss> {
    for (const { line, answer } of replies) {
      if (objectives.has(answer)) continue;
      const judged = await this.timer.withInstance((worker) =>
        worker.run("judge", { line, ...standard }, UNTIMED_SECONDS),
      );
      if (judged.status !== "done") return missOf(judged);
      if (judged.value.finding) return { status: "wrong", note: judged.value.finding.reason };
      objectives.set(answer, judged.value.objective ?? NaN);
    }
    return { least: Math.min(...objectives.values()), most: Math.max(...objectives.values()) };
  }

  async close(): Promise<void> {
    await Promise.all([...this.processes.values(), this.echo].map((program) => program.stop()));
  }
}

/** Sends the same model to one program repeatedly, and times the round trips. */
class Exchange {
  private asked = 0;

  constructor(
    private readonly program: Candidate,
    private readonly line: string,
  ) {}

  /**
   * Times `calls` round trips, each limited to `seconds`. The first batch on a model starts with
   * one extra, untimed call, whose reply is returned too so that it gets checked.
   */
  async repeat(
    calls: number,
    seconds: number,
  ): Promise<{ secondsPerCall: number; replies: string[] } | Miss> {
    const replies: string[] = [];
    let started = 0;
    for (let k = this.asked === 0 ? -1 : 0; k < calls; k++) {
      if (k === 0) started = performance.now();
      const limit = seconds + (this.asked++ < START.calls ? START.seconds : 0);
      const reply = await this.program.ask(this.line, limit);
      if (reply.status !== "done") return missOf(reply);
      if (this.program.hasSpokenOutOfTurn) return { status: "wrong", note: EXTRA_OUTPUT };
      replies.push(reply.value);
    }
    return { secondsPerCall: (performance.now() - started) / 1000 / calls, replies };
  }
}

async function warmUp(time: TimedSolver["time"], seconds: number): Promise<Miss | undefined> {
  const end = performance.now() + 1000 * WARM_UP.seconds;
  // The batches double in size, so their total stays below twice the last one.
  for (let calls = 1; 2 * calls < WARM_UP.calls && performance.now() < end; calls *= 2) {
    const batch = await time(calls, seconds);
    if (isMiss(batch)) return batch;
  }
  return undefined;
}

interface Reply {
  readonly line: string;
  /** The line without its `seconds`, which differs from call to call. */
  readonly answer: string;
  /** NaN unless the line gives a finite number of 0 or more. */
  readonly seconds: number;
}

function readReply(line: string): Reply {
  let parsed: unknown;
  try {
    parsed = line.includes('"seconds"') ? JSON.parse(line) : undefined;
  } catch {
    // The judge explains a line that is not JSON.
  }
  if (!isRecord(parsed)) return { line, answer: line, seconds: NaN };
  const { seconds: given, ...answer } = parsed;
  const seconds = unboxed(given);
  const isTime = typeof seconds === "number" && seconds >= 0 && seconds < Infinity;
  return { line, answer: JSON.stringify(answer), seconds: isTime ? seconds : NaN };
}

function noOwnTime(ownSeconds: number): Miss {
  return {
    status: "failed",
    note:
      ownSeconds === 0
        ? 'its "seconds" is 0, so its clock is too coarse for this model. Repeat the solve, and divide the time by the number of repeats'
        : 'its answer has no "seconds" of 0 or more, which --own-clock needs. Add the time of one solve to each answer, or leave out --own-clock',
  };
}

/** Stops a program that has failed, and adds the end of its standard error to the note. */
async function stopAfter({ status, note }: Miss, program: Candidate): Promise<Miss> {
  const errors = (await program.stop()).slice(-NOTED_ERROR_LENGTH);
  return { status, note: errors ? `${note}. Its standard error ends: ${errors}` : note };
}
