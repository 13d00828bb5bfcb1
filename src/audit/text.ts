// An audit's summary, as text for the terminal and as the counts of `verify --json`.
import { percent, printable, textTable, tiny } from "../render/text.js";
import { CANDIDATE_CHECK, LONE_AGGREGATE_CHECK } from "../runner/judge.js";
import type { AuditCounts, CaseCounts, VerdictCounts } from "./counts.js";
import { REFERENCE_STATUSES, VERDICTS } from "./row.js";
import {
  type AuditSummary,
  CASES_PER_OWN_CONFIRMATION,
  type CandidateTally,
  LEAST_CONFIRMED_SHARE,
  type Tally,
  type VerdictTally,
} from "./summary.js";

/**
 * Such as "98 passed, 2 wrong". The first key is always shown, and the others unless they are 0.
 */
function counts(tallied: Readonly<Record<string, number>>, keys: readonly string[]): string {
  return keys
    .filter((key, k) => k === 0 || tallied[key] > 0)
    .map((key) => `${tallied[key]} ${key}`)
    .join(", ");
}

/** The parts of a candidate's answers that were checked, each with its number of cases. */
function partsChecked(checks: ReadonlyMap<string, number>): [part: string, cases: number][] {
  return [...checks]
    .filter(([check]) => check.startsWith(CANDIDATE_CHECK))
    .map(([check, cases]) => [check.slice(CANDIDATE_CHECK.length), cases]);
}

/** Names the parts of a candidate's answers that were checked, since a pass covers only those. */
function checkedLines(whose: string, checks: ReadonlyMap<string, number>): string[] {
  const parts = partsChecked(checks).map(([part, cases]) => `${part} in ${cases}`);
  const lone = checks.get(LONE_AGGREGATE_CHECK);
  return [
    parts.length > 0 && `Of ${whose} answers, checked: ${parts.join(", ")}.`,
    lone !== undefined &&
      `In ${lone} the aggregate came without a harvest or stock, so it was checked only to earn the objective. Near a smooth optimum, that fixes it to about the square root of the tolerance.`,
  ].filter((line) => line !== false);
}

function candidateLine({ name, verdicts, checks, worstGap }: CandidateTally): string {
  return [
    `${name}: ${counts(verdicts, VERDICTS)}.`,
    ...(checks.size > 0 ? [`Worst gap ${tiny(worstGap)}.`] : []),
    ...checkedLines("its", checks),
  ].join(" ");
}

/** Explains a run that fails because the reference confirmed too few of its cases. */
function tooLittleLines({ generated, isConfirmed, comparedEnough }: AuditSummary): string[] {
  if (comparedEnough) return [];
  const [who, confirmed, least] = isConfirmed
    ? ["The chosen library", generated.reference.confirmed, 1 / CASES_PER_OWN_CONFIRMATION]
    : ["The reference", generated.confirmedByEither, LEAST_CONFIRMED_SHARE];
  return [
    `${who} confirmed only ${percent(confirmed / generated.cases)} of the generated cases. Under ${percent(least)}, the run has compared too little to pass.`,
    ...(generated.reference["timed-out"] > 0
      ? ["Give the reference a longer --time-limit, or try another --backend."]
      : []),
  ];
}

export function auditVerdictLines(summary: AuditSummary): string[] {
  const { checks, total, candidates, referenceFaults, lowerBoundsOnly } = summary;
  const { asked, confirmed } = total.second;
  return [
    `Cases: ${counts(total.verdicts, VERDICTS)}.`,
    `Reference: ${counts(total.reference, REFERENCE_STATUSES)}.`,
    ...(asked > 0
      ? [
          `The chosen LP library left ${asked} unconfirmed, which is no fault of an audited solver. GLPK was asked instead, and confirmed ${confirmed}.`,
        ]
      : []),
    ...(lowerBoundsOnly > 0
      ? [
          `In ${lowerBoundsOnly} a curve is not concave. There the reference gives only a lower bound, and confirms a case by reaching the optimum.`,
        ]
      : []),
    ...checkedLines("the candidate's", checks),
    ...[...candidates.values()].map(candidateLine),
    ...referenceFaults.map((row) => printable(`Case ${row.case}: ${row.reason}`)),
    ...tooLittleLines(summary),
  ];
}

export function describeAudit(summary: AuditSummary): string {
  const row = (name: string, tally: Tally): string[] => [
    name,
    ...[tally.cases, tally.verdicts.passed, tally.reference.confirmed].map(String),
    tiny(tally.worstGap),
  ];
  const table = textTable([
    [summary.generated.cases > 0 ? "family" : "model", "cases", "passed", "confirmed", "worst gap"],
    ...[...summary.families].map(([name, tally]) => row(name, tally)),
    row("all", summary.total),
  ]);
  return `${table}\n${auditVerdictLines(summary).join("\n")}\n`;
}

function verdictCounts({ cases, failed, verdicts }: VerdictTally): VerdictCounts {
  return {
    cases,
    passed: verdicts.passed,
    failed,
    inconclusive: verdicts.inconclusive,
    wrong: verdicts.wrong,
    crashed: verdicts.crashed,
    timedOut: verdicts["timed-out"],
  };
}

/** What `--json` prints. */
export function auditCounts({
  total,
  families,
  candidates,
  comparedEnough,
}: AuditSummary): AuditCounts {
  const countsOf = (tally: Tally): CaseCounts => ({
    ...verdictCounts(tally),
    confirmed: tally.reference.confirmed,
    ...(total.second.asked > 0 && { confirmedBySecond: tally.second.confirmed }),
    worstGap: tally.worstGap,
  });
  const named = [...candidates.values()].map((tally) => ({
    name: tally.name,
    ...verdictCounts(tally),
    worstGap: tally.worstGap,
    checked: Object.fromEntries(partsChecked(tally.checks)),
  }));
  return {
    ...countsOf(total),
    comparedEnough,
    ...(named.length > 0 && { candidates: named }),
    families: [...families].map(([family, tally]) => ({ family, ...countsOf(tally) })),
  };
}
