// Counts the verdicts in an audit's rows, and decides whether the run as a whole has passed.
import { blamedOn, checksIn, namedCandidatesOf, outcomeOf } from "./outcomes.js";
import {
  type CaseRow,
  REFERENCE_STATUSES,
  type ReferenceStatus,
  solversOf,
  type CaseVerdict,
  VERDICTS,
} from "./row.js";

/** A run fails if the reference confirms less than this share of its generated cases. */
export const LEAST_CONFIRMED_SHARE = 0.95;
/**
 * Even if a second library backs it up, the chosen one must confirm one generated case in this
 * many.
 */
export const CASES_PER_OWN_CONFIRMATION = 20;
/** The family of the user's own models. */
export const FILE_FAMILY = "file";

/** The most examples in each list: the failures, each named candidate's, and the reference's. */
const MOST_EXAMPLES = 3;

function zeros<Key extends string>(keys: readonly Key[]): Record<Key, number> {
  return Object.fromEntries(keys.map((key) => [key, 0])) as Record<Key, number>;
}

function countChecks(counts: Map<string, number>, checks: readonly string[]): void {
  for (const check of checks) counts.set(check, (counts.get(check) ?? 0) + 1);
}

/** Keeps a failed row if there is room, and no example has the same verdict and blame. */
function keepExample(examples: CaseRow[], row: CaseRow): void {
  const isKnown = examples.some(
    ({ verdict, blame }) => verdict === row.verdict && blame === row.blame,
  );
  if (row.verdict !== "passed" && !isKnown && examples.length < MOST_EXAMPLES) examples.push(row);
}

/** The verdicts on some cases, with the worst errors of the solvers that were judged. */
export class VerdictTally {
  cases = 0;
  readonly verdicts = zeros<CaseVerdict>(VERDICTS);
  worstGap = 0;
  worstResidual = 0;

  protected count(verdict: CaseVerdict, row: CaseRow, solvers: readonly string[]): void {
    this.cases++;
    this.verdicts[verdict]++;
    for (const solver of solvers) {
      this.worstGap = Math.max(this.worstGap, row[`${solver}_gap`] ?? 0);
      this.worstResidual = Math.max(this.worstResidual, row[`${solver}_residual`] ?? 0);
    }
  }

  get failed(): number {
    return this.verdicts.wrong + this.verdicts.crashed + this.verdicts["timed-out"];
  }
}

/** One named candidate's own results. */
export class CandidateTally extends VerdictTally {
  /** In how many cases each part of its answer was checked. */
  readonly checks = new Map<string, number>();
  /** Its first failure of each kind. */
  readonly failures: CaseRow[] = [];

  constructor(readonly name: string) {
    super();
  }

  add(row: CaseRow): void {
    const { verdict = row.verdict, checks } = outcomeOf(row, this.name);
    this.count(verdict, row, [this.name]);
    countChecks(this.checks, checks);
    if (verdict !== "passed") keepExample(this.failures, blamedOn(this.name, row));
  }
}

/** The results of whole cases. Its worst errors are over our solvers and the candidates. */
export class Tally extends VerdictTally {
  readonly reference = zeros<ReferenceStatus>(REFERENCE_STATUSES);
  /** The cases on which a second LP library was asked, and those that it confirmed. */
  readonly second = { asked: 0, confirmed: 0 };
  worstGridGap = 0;

  add(row: CaseRow): void {
    this.count(row.verdict, row, solversOf(row));
    this.reference[row.reference_status]++;
    if (row.second_reference_status !== undefined) this.second.asked++;
    if (row.second_reference_status === "confirmed") this.second.confirmed++;
    this.worstGridGap = Math.max(this.worstGridGap, row.grid_gap ?? 0);
  }

  get confirmedByEither(): number {
    return this.reference.confirmed + this.second.confirmed;
  }
}

/** The counts of an audit. Its size does not grow with the number of generated cases. */
export class AuditSummary {
  readonly total = new Tally();
  /** The generated cases alone, without the user's own models. */
  readonly generated = new Tally();
  /** By family, or by name for the user's own models. */
  readonly families = new Map<string, Tally>();
  /** In how many cases each further check was made. */
  readonly checks = new Map<string, number>();
  /** The named candidates. A lone one without a name is counted with the cases. */
  readonly candidates = new Map<string, CandidateTally>();
  /** The number of cases that are not concave, for which the reference gives only a lower bound. */
  lowerBoundsOnly = 0;
  /** The first few cases that passed but that the reference did not confirm. */
  readonly referenceFaults: CaseRow[] = [];
  /** The failures that are not a named candidate's. */
  private readonly otherFailures: CaseRow[] = [];
  /** The fingerprint of the first of the user's models that had each name. */
  private readonly fingerprints = new Map<string, string>();

  constructor(rows: Iterable<CaseRow>) {
    for (const row of rows) this.add(row);
  }

  add(row: CaseRow): void {
    const key = row.family === FILE_FAMILY ? this.labelOfFile(row) : row.family;
    const tally = this.families.get(key) ?? new Tally();
    this.families.set(key, tally);
    tally.add(row);
    this.total.add(row);
    if (row.global_objective !== undefined) this.lowerBoundsOnly++;
    if (row.family !== FILE_FAMILY) this.generated.add(row);
    countChecks(this.checks, checksIn(row.checks));

    const names = namedCandidatesOf(row);
    for (const name of names) {
      const own = this.candidates.get(name) ?? new CandidateTally(name);
      this.candidates.set(name, own);
      own.add(row);
    }
    if (!names.includes(row.blame)) keepExample(this.otherFailures, row);
    if (row.blame === "reference" && this.referenceFaults.length < MOST_EXAMPLES)
      this.referenceFaults.push(row);
  }

  /**
   * A file's name. If merged runs have several models of that name, later ones add their
   * fingerprint.
   */
  private labelOfFile({ model, model_fingerprint: fingerprint }: CaseRow): string {
    if (!this.fingerprints.has(model)) this.fingerprints.set(model, fingerprint);
    return this.fingerprints.get(model) === fingerprint
      ? model
      : `${model} [${fingerprint.slice(0, 8)}]`;
  }

  /** The first case of each kind of failure. */
  get failures(): CaseRow[] {
    const named = [...this.candidates.values()].flatMap(({ failures }) => failures);
    return [...this.otherFailures, ...named];
  }

  /** Whether either LP library confirmed nearly all the generated cases. */
  get isConfirmed(): boolean {
    return this.generated.confirmedByEither >= LEAST_CONFIRMED_SHARE * this.generated.cases;
  }

  /** Whether the reference confirmed enough cases for a pass to mean something. */
  get comparedEnough(): boolean {
    const { cases, reference } = this.generated;
    return (
      this.isConfirmed && reference.confirmed >= Math.floor(cases / CASES_PER_OWN_CONFIRMATION)
    );
  }

  get isClean(): boolean {
    return this.total.verdicts.passed === this.total.cases && this.comparedEnough;
  }
}
