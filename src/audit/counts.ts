// The counts of an audit, as `verify --json` prints them and the library's `audit` returns them.

/** How many cases got each verdict. */
export interface VerdictCounts {
  readonly cases: number;
  readonly passed: number;
  /** The cases that were wrong, crashed or timed out. */
  readonly failed: number;
  /** The answers in which nothing was wrong, but which had too little in them to be proved. */
  readonly inconclusive: number;
  readonly wrong: number;
  readonly crashed: number;
  readonly timedOut: number;
}

/** The verdicts on some cases, and what the LP reference made of them. */
export interface CaseCounts extends VerdictCounts {
  /** The cases that the reference confirmed. */
  readonly confirmed: number;
  /** The cases that a second LP library confirmed, if one was asked. */
  readonly confirmedBySecond?: number;
  /** The greatest relative distance of any objective from the optimum. */
  readonly worstGap: number;
}

export interface AuditCounts extends CaseCounts {
  /** Whether the reference confirmed enough cases for a pass to mean something. */
  readonly comparedEnough: boolean;
  readonly families: readonly (CaseCounts & { readonly family: string })[];
}
