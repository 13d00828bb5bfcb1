import { gapFrom } from "../src/audit/judge.js";
import type { Bounds } from "../src/certificate/inquiry.js";
import type { Entry } from "./catalogue.js";
import { isMiss, type Miss, type Subject } from "./subject.js";
import { type Batch, callsPerRound, type Effort, roundsFor } from "./timing.js";

/** What an LP solver's default tolerances allow. Holding rivals to less would only flatter us. */
const LP_TOLERANCE = 1e-6;
/** A variant is dropped once one call takes this many times the fastest so far, or a second. */
const HOPELESS_FACTOR = 3;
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

export type Measurement = Timing | (Miss & { readonly objective?: number });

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

/** Calls in doubling batches until the warm-up time is spent, and returns the last. */
async function warmUp(
  subject: Subject,
  contestant: Contestant,
  bounds: Bounds,
  effort: Effort,
  limit: number,
): Promise<Batch | Miss> {
  for (let calls = 1, spent = 0; ; calls *= 2) {
    const batch = checked(await subject.time(calls, limit), contestant, bounds);
    if (isMiss(batch)) return batch;
    spent += calls * batch.secondsPerCall;
    if (spent >= effort.warmUpSeconds) return batch;
  }
}

/** The fastest variant that is right. It is timed afresh afterwards, so a lucky trial does not count. */
async function pilot(
  contestant: Contestant,
  bounds: Bounds,
  effort: Effort,
): Promise<{ subject: Subject; batch: Batch } | Miss> {
  let best: { subject: Subject; batch: Batch } | undefined;
  let miss: Miss | undefined;
  for (const subject of contestant.variants) {
    const limit = Math.min(
      effort.timeLimit,
      Math.max(1, HOPELESS_FACTOR * (best?.batch.secondsPerCall ?? Infinity)),
    );
    const batch = await warmUp(subject, contestant, bounds, effort, limit);
    if (isMiss(batch)) miss ??= batch;
    else if (!best || batch.secondsPerCall < best.batch.secondsPerCall) best = { subject, batch };
  }
  return best ?? miss ?? { status: "skipped", note: "no variant fits this size" };
}

/** Warms every contestant up, and then times them one at a time, in rounds whose order rotates. */
export async function measure(
  contestants: readonly Contestant[],
  bounds: Bounds,
  effort: Effort,
): Promise<Measurement[]> {
  const pilots = [];
  for (const contestant of contestants) pilots.push(await pilot(contestant, bounds, effort));
  const results = pilots.map((trial): Measurement => {
    if (isMiss(trial)) return trial;
    const { secondsPerCall } = trial.batch;
    const rounds = roundsFor(secondsPerCall, effort) === 0 ? [trial.batch] : [];
    return { variant: trial.subject.variant, calls: callsPerRound(secondsPerCall, effort), rounds };
  });

  for (let round = 0; round < effort.rounds; round++) {
    for (let turn = 0; turn < contestants.length; turn++) {
      const k = (turn + round) % contestants.length;
      const [trial, result] = [pilots[k], results[k]];
      if (isMiss(trial) || isMiss(result) || round >= roundsFor(trial.batch.secondsPerCall, effort))
        continue;
      const run = async (calls: number): Promise<Batch | Miss> =>
        checked(await trial.subject.time(calls, effort.timeLimit), contestants[k], bounds);
      const primer = trial.batch.secondsPerCall < SHORT_CALL_SECONDS ? await run(1) : undefined;
      const batch = primer && isMiss(primer) ? primer : await run(result.calls);
      results[k] = isMiss(batch) ? batch : { ...result, rounds: [...result.rounds, batch] };
    }
  }
  return results;
}
