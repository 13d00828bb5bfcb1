import {
  type CaseRow,
  REFERENCE_STATUSES,
  type ReferenceStatus,
  solversOf,
  type Verdict,
  VERDICTS,
} from "./row.js";

/** A generated run in which the reference confirms less than this share has compared too little. */
export const LEAST_CONFIRMED_SHARE = 0.95;
/** The family of the user's own models. */
export const FILE_FAMILY = "file";

/** So many kinds of failure, and so many faults of the reference, are kept as examples. */
const MOST_EXAMPLES = 3;

function zeros<Key extends string>(keys: readonly Key[]): Record<Key, number> {
  return Object.fromEntries(keys.map((key) => [key, 0])) as Record<Key, number>;
}

export class Tally {
  cases = 0;
  readonly verdicts = zeros<Verdict>(VERDICTS);
  readonly reference = zeros<ReferenceStatus>(REFERENCE_STATUSES);
  /** Over all audited solvers, the candidate included. */
  worstGap = 0;
  worstResidual = 0;
  worstGridGap = 0;

  add(row: CaseRow): void {
    this.cases++;
    this.verdicts[row.verdict]++;
    this.reference[row.reference_status]++;
    for (const solver of solversOf(row)) {
      this.worstGap = Math.max(this.worstGap, row[`${solver}_gap`] ?? 0);
      this.worstResidual = Math.max(this.worstResidual, row[`${solver}_residual`] ?? 0);
    }
    this.worstGridGap = Math.max(this.worstGridGap, row.grid_gap ?? 0);
  }

  get failed(): number {
    return this.verdicts.wrong + this.verdicts.crashed + this.verdicts["timed-out"];
  }
}

/** The counts of an audit. Its size does not grow with the number of generated cases. */
export class AuditSummary {
  readonly total = new Tally();
  readonly generated = new Tally();
  /** By family, or by name for the user's own models. */
  readonly families = new Map<string, Tally>();
  /** In how many cases each further check was made. */
  readonly checks = new Map<string, number>();
  /** The first case of each kind of failure. */
  readonly failures: CaseRow[] = [];
  /** Cases whose curves are not concave, where the reference can only fall short of the optimum or reach it. */
  lowerBoundsOnly = 0;
  readonly referenceFaults: CaseRow[] = [];

  constructor(rows: Iterable<CaseRow>) {
    for (const row of rows) this.add(row);
  }

  private add(row: CaseRow): void {
    const key = row.family === FILE_FAMILY ? row.model : row.family;
    const tally = this.families.get(key) ?? new Tally();
    this.families.set(key, tally);
    tally.add(row);
    this.total.add(row);
    if (row.global_objective !== undefined) this.lowerBoundsOnly++;
    if (row.family !== FILE_FAMILY) this.generated.add(row);
    for (const check of row.checks.split(" ").filter(Boolean))
      this.checks.set(check, (this.checks.get(check) ?? 0) + 1);

    const isKnown = this.failures.some(
      ({ verdict, blame }) => verdict === row.verdict && blame === row.blame,
    );
    if (row.verdict !== "passed" && !isKnown && this.failures.length < MOST_EXAMPLES)
      this.failures.push(row);
    if (row.blame === "reference" && this.referenceFaults.length < MOST_EXAMPLES)
      this.referenceFaults.push(row);
  }

  get comparedEnough(): boolean {
    return this.generated.reference.confirmed >= LEAST_CONFIRMED_SHARE * this.generated.cases;
  }

  get isClean(): boolean {
    return this.total.verdicts.passed === this.total.cases && this.comparedEnough;
  }
}
