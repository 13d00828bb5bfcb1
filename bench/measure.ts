import { gapFrom } from "../src/audit/judge.js";
import type { Bounds } from "../src/certificate/inquiry.js";
import type { Entry } from "./catalogue.js";
import { isMiss, type Miss, type Subject } from "./subject.js";
import { type Batch, callsPerRound, type Effort, needsRound } from "./timing.js";
import { type Choice, chooseVariant, warmUp } from "./trials.js";

/** What an LP solver's default tolerances allow. Holding rivals to less would only flatter us. */
const LP_TOLERANCE = 1e-6;
/** A round this many times faster than every call before shows that those were still warming up. */
const STILL_COLD_FACTOR = 3;
/** After a pause, caches are cold. A call shorter than this is run once more before each round. */
const SHORT_CALL_SECONDS = 0.005;

export interface Contestant {
  readonly variants: readonly Subject[];
  readonly kind: Entry["kind"];
  /** For the kind "exact". */
  readonly tolerance: number;
}

export interface Timing {
  readonly variant: string;
  readonly calls: number;
  readonly rounds: readonly Batch[];
}

export type Measurement = (Timing | (Miss & { readonly objective?: number })) & {
  readonly trials?: string;
};

/** The objective of a batch that is farthest from the optimum. */
export function worstObjective(bounds: Bounds, batches: readonly Batch[]): number {
  const objectives = batches.flatMap(({ least, most }) => [least, most]);
  return objectives.reduce((worst, value) =>
    (gapFrom(bounds, value) ?? 0) <= (gapFrom(bounds, worst) ?? 0) ? worst : value,
  );
}

/** A batch with one wrong answer in it has no time. */
export function checked(
  batch: Batch | Miss,
  { kind, tolerance }: Contestant,
  bounds: Bounds,
): Batch | (Miss & { objective?: number }) {
  if (isMiss(batch) || kind === "yardstick") return batch;
  const allowed = kind === "exact" ? tolerance : LP_TOLERANCE;
  const isHigh = !(batch.most <= bounds.upper * (1 + allowed));
  const isLow = kind !== "grid" && !(batch.least >= bounds.lower * (1 - allowed));
  if (!isHigh && !isLow) return batch;
  return {
    status: "wrong",
    note: `too ${isHigh ? "high" : "low"} by more than ${allowed}`,
    objective: isHigh ? batch.most : batch.least,
  };
}

/** One contestant on its way through the rounds. */
interface Runner {
  readonly subject: Subject;
  /** The fastest call so far. */
  pace: number;
  calls: number;
  rounds: Batch[];
  miss?: Miss;
}

async function restart(runner: Runner, effort: Effort): Promise<void> {
  const pace = await warmUp(runner.subject, effort, effort.timeLimit);
  if (typeof pace !== "number") runner.miss = pace;
  else runner.pace = Math.min(runner.pace, pace);
  runner.calls = callsPerRound(runner.pace, effort);
  runner.rounds = [];
}

async function runRound(runner: Runner, effort: Effort): Promise<void> {
  const { subject, pace, calls } = runner;
  const primer = pace < SHORT_CALL_SECONDS ? await subject.time(1, effort.timeLimit) : undefined;
  const batch = primer && isMiss(primer) ? primer : await subject.time(calls, effort.timeLimit);
  if (isMiss(batch)) {
    runner.miss = batch;
    return;
  }
  runner.pace = Math.min(pace, batch.secondsPerCall);
  if (STILL_COLD_FACTOR * batch.secondsPerCall < pace) await restart(runner, effort);
  else runner.rounds.push(batch);
}

/**
 * Chooses each contestant's variant, warms them all up, and then times them one at a time, in rounds
 * whose order rotates. Only those rounds are reported.
 */
export async function measure(
  contestants: readonly Contestant[],
  bounds: Bounds,
  effort: Effort,
): Promise<Measurement[]> {
  const choices: Choice[] = [];
  for (const contestant of contestants) {
    const variants = contestant.variants.map((subject): Subject => ({
      variant: subject.variant,
      time: async (calls, seconds) =>
        checked(await subject.time(calls, seconds), contestant, bounds),
    }));
    choices.push(await chooseVariant(variants, effort));
  }
  // A trial that is cut short restarts the worker, so the warm-up comes after them all.
  const entrants = choices.map(({ chosen }): Runner | Miss =>
    isMiss(chosen) ? chosen : { subject: chosen, pace: Infinity, calls: 1, rounds: [] },
  );
  const runners = entrants.filter((entrant): entrant is Runner => !isMiss(entrant));
  for (const runner of runners) await restart(runner, effort);

  const isDue = ({ miss, rounds, pace }: Runner): boolean =>
    !miss && needsRound(rounds, pace, effort);
  for (let round = 0; runners.some(isDue); round++) {
    for (const turn of runners.keys()) {
      const runner = runners[(turn + round) % runners.length];
      if (isDue(runner)) await runRound(runner, effort);
    }
  }
  return entrants.map((entrant, k) => ({
    ...(isMiss(entrant)
      ? entrant
      : (entrant.miss ?? {
          variant: entrant.subject.variant,
          calls: entrant.calls,
          rounds: entrant.rounds,
        })),
    trials: choices[k].trials,
  }));
}
