import { familyOfCase, generateModel } from "../generators/cases.js";
import { FAMILY_NAMES, NOT_CONCAVE_NAMES } from "../generators/rotation.js";
import { startProgress } from "../runner/progress.js";
import { inLanes } from "../runner/schedule.js";
import { unitsOf, WHOLE } from "../runner/shard.js";
import { auditWorker } from "./auditor.js";
import { FAULTS } from "./faults.js";
import { GLOBAL_FAULTS } from "./global-faults.js";

const CONTROL = "no fault (control)";
const SECONDS_PER_CASE = 120;

export interface TrialRequest {
  readonly cases: number;
  readonly seed: number;
  readonly gridPoints: number;
  readonly workers: number;
}

/** How a fault fared against one judge. */
export interface Fate {
  /** The cases that it passed before the first caught it; all of them if none did. */
  survived: number;
  caughtIn: number;
}

export interface FaultResult {
  readonly fault: string;
  readonly isControl: boolean;
  readonly audit: Fate;
  readonly grid: Fate;
}

/** Runs every planted fault through the generated cases, judged by the audit and by the plain grid. */
export async function tryFaults({
  cases,
  seed,
  gridPoints,
  workers,
}: TrialRequest): Promise<FaultResult[]> {
  const results = [...[...FAULTS, ...GLOBAL_FAULTS].map(({ name }) => name), CONTROL].map(
    (fault) => ({
      fault,
      isControl: fault === CONTROL,
      audit: { survived: cases, caughtIn: 0 },
      grid: { survived: cases, caughtIn: 0 },
    }),
  );
  const note = (fate: Fate, isCaught: boolean, index: number): void => {
    if (!isCaught) return;
    fate.caughtIn++;
    fate.survived = Math.min(fate.survived, index - 1);
  };
  const lanes = Array.from({ length: workers }, () => auditWorker("glpk"));
  const progress = startProgress("models", 2 * cases, 0);
  try {
    await inLanes(lanes, unitsOf(WHOLE, 2 * cases), async (worker, unit) => {
      // Each case number is tried with concave curves and with others, since each fault is for one kind.
      const index = Math.ceil(unit / 2);
      const data = generateModel(
        familyOfCase(index, unit % 2 === 1 ? FAMILY_NAMES : NOT_CONCAVE_NAMES),
        seed,
        index,
      );
      const attempt = await worker.run(
        "faults",
        { data, backend: "glpk", gridPoints, seconds: 1 },
        SECONDS_PER_CASE,
      );
      if (attempt.status !== "done")
        throw new Error(`Case ${index} ${attempt.status}: ${attempt.message}`);
      attempt.value.forEach(({ byAudit, byGrid }, k) => {
        note(results[k].audit, byAudit, index);
        note(results[k].grid, byGrid, index);
      });
      progress.advance();
    });
  } finally {
    progress.stop();
    await Promise.all(lanes.map((worker) => worker.close()));
  }
  return results;
}

/** Every fault fell, and the solver without one did not. */
export function auditBites(results: readonly FaultResult[]): boolean {
  return results.every(({ isControl, audit }) => isControl === (audit.caughtIn === 0));
}
