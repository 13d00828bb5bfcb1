import { percent, printable, textTable, tiny } from "../render/text.js";
import { CANDIDATE_CHECK, LONE_AGGREGATE_CHECK } from "../runner/judge.js";
import { REFERENCE_STATUSES, VERDICTS } from "./row.js";
import { type AuditSummary, LEAST_CONFIRMED_SHARE, type Tally } from "./summary.js";

function counts(tallied: Readonly<Record<string, number>>, keys: readonly string[]): string {
  return keys
    .filter((key, k) => k === 0 || tallied[key] > 0)
    .map((key) => `${tallied[key]} ${key}`)
    .join(", ");
}

/** A pass says nothing of the parts that a candidate left out, so those it gave are named. */
function candidateLines(checks: AuditSummary["checks"]): string[] {
  const parts = [...checks]
    .filter(([check]) => check.startsWith(CANDIDATE_CHECK))
    .map(([check, cases]) => `${check.slice(CANDIDATE_CHECK.length)} in ${cases}`);
  const lone = checks.get(LONE_AGGREGATE_CHECK);
  return [
    parts.length > 0 && `Of the candidate's answers, checked: ${parts.join(", ")}.`,
    lone !== undefined &&
      `In ${lone} the aggregate came without a harvest or stock, so it was checked only to earn the objective. Near a smooth optimum, that fixes it to about the square root of the tolerance.`,
  ].filter((line) => line !== false);
}

export function auditVerdictLines({
  checks,
  total,
  generated,
  comparedEnough,
  referenceFaults,
  lowerBoundsOnly,
}: AuditSummary): string[] {
  return [
    `Cases: ${counts(total.verdicts, VERDICTS)}.`,
    `Reference: ${counts(total.reference, REFERENCE_STATUSES)}.`,
    ...(lowerBoundsOnly > 0
      ? [
          `In ${lowerBoundsOnly} a curve is not concave. There the reference gives only a lower bound, and confirms a case by reaching the optimum.`,
        ]
      : []),
    ...candidateLines(checks),
    ...referenceFaults.map((row) => printable(`Case ${row.case}: ${row.reason}`)),
    ...(comparedEnough
      ? []
      : [
          `The reference confirmed only ${percent(generated.reference.confirmed / generated.cases)} of the generated cases. Under ${percent(LEAST_CONFIRMED_SHARE)}, the run has compared too little to pass.`,
        ]),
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

/** What `--json` prints. */
export function auditCounts({
  total,
  families,
  comparedEnough,
}: AuditSummary): Record<string, unknown> {
  const countsOf = ({
    cases,
    failed,
    verdicts,
    reference,
    worstGap,
  }: Tally): Record<string, unknown> => ({
    cases,
    passed: verdicts.passed,
    failed,
    inconclusive: verdicts.inconclusive,
    wrong: verdicts.wrong,
    crashed: verdicts.crashed,
    timedOut: verdicts["timed-out"],
    confirmed: reference.confirmed,
    worstGap,
  });
  return {
    ...countsOf(total),
    comparedEnough,
    families: [...families].map(([family, tally]) => ({ family, ...countsOf(tally) })),
  };
}
