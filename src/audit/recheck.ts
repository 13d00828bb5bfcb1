import { CANDIDATE_CHECK, gapFrom, type Judgement } from "../runner/judge.js";
import type { CaseRow } from "./row.js";

/** An answer that still passes has changed if its gap is this many times the worst one recorded. */
const GAP_GROWTH = 10;
/** Smaller gaps are rounding, which may differ from one call to the next. */
const ROUNDING_GAP = 1e-12;

export interface RecordedRun {
  readonly tolerance: number;
  /** The candidate's, over all the recorded cases. */
  readonly worstGap: number;
}

function partsIn(checks: readonly string[]): string {
  return checks
    .filter((check) => check.startsWith(CANDIDATE_CHECK))
    .map((check) => check.slice(CANDIDATE_CHECK.length))
    .join(", ");
}

/** How the candidate's fresh answer differs from a recorded case. A solver need not repeat its last digits. */
export function changeInCase(
  row: CaseRow,
  fresh: Judgement,
  { tolerance, worstGap }: RecordedRun,
): string | undefined {
  const place = `case ${row.case}`;
  const { finding, objective, checked = [] } = fresh;
  const hadFinding = row.verdict !== "passed" && /(?:^|\. )candidate: /.test(row.reason);
  if (!hadFinding && finding?.blame === "candidate")
    return `${place} had passed, but now ${finding.reason}`;
  if (!hadFinding && finding && row.verdict === "passed")
    return `${place} had passed, but is now ${finding.verdict}`;
  if (hadFinding && !finding) return `${place} had failed, but now passes`;

  const [before, now] = [row.checks.split(" "), checked].map(partsIn);
  if (before !== now)
    return `${place} gave ${before || "no answer"}, but now gives ${now || "no answer"}`;
  const recorded = row.candidate_objective;
  if (recorded === undefined || objective === undefined) return undefined;
  const gap =
    gapFrom({ lower: row.lower_bound ?? 0, upper: row.upper_bound ?? Infinity }, objective) ?? 0;
  const hasMoved = hadFinding
    ? Math.abs(objective - recorded) > tolerance * Math.abs(recorded)
    : gap > GAP_GROWTH * Math.max(worstGap, ROUNDING_GAP);
  return hasMoved
    ? `${place} gave the objective ${recorded}, but now gives ${objective}`
    : undefined;
}
