import { InputError } from "../model/errors.js";
import { requireParsed, requireUnchanged } from "../model/guard.js";
import type { Harvested, Model } from "../model/types.js";
import { type Bounds, type Certificate, ClaimCheck, type KnownOptimum } from "./claim-check.js";
import { type Claim, readClaim } from "./claim.js";
import type { Evaluation } from "./evaluation.js";
import { boundCohorts } from "./fast-cohorts.js";
import { FastEvaluation } from "./fast-evaluation.js";
import { asRows, type Rows } from "./harvested.js";
import type { Interval } from "./interval.js";
import { type Lives, livesOf, Unprovable } from "./life.js";
import { withoutClosedClasses } from "./limit-check.js";
import { PreciseEvaluation } from "./precise-evaluation.js";
import { checkQuickly } from "./quick-check.js";
import { impliedHarvest, spawningOf } from "./residuals.js";

export const DEFAULT_TOLERANCE = 1e-9;

/** The options of `checkAnswer`. */
export interface CheckOptions {
  /** The relative tolerance of every comparison. The default is 1e-9. */
  readonly tolerance?: number;
}

/**
 * Proves or refuses an answer from the model and the answer alone, with no solver involved.
 * @throws InputError if the model is not a parsed one, or the answer does not fit it in shape.
 * @example
 * const { status, lower, upper } = checkAnswer(model, solve(model));
 */
export function checkAnswer(
  model: Model,
  answer: unknown,
  options: CheckOptions = {},
): Certificate {
  const { tolerance = DEFAULT_TOLERANCE } = options;
  if (!(tolerance > 0 && tolerance < 1)) {
    throw new InputError(`A tolerance of ${tolerance} is out of range. Give one between 0 and 1.`);
  }
  requireParsed(model);
  const claim = readClaim(answer, model);
  const quick = checkQuickly(model, claim, tolerance);
  if (quick) return quick;
  // The pass over an age chain in doubles validates each number as it reads it, and uses nothing
  // that parsing derived. So a model that it certifies needs no other pass to look for changes.
  const isSelfChecking = model.cells.isPlain && !model.cells.hasStages;
  if (!isSelfChecking) requireUnchanged(model);
  const certifier = new Certifier(model);
  const fast = certifier.checkInDoubles(claim, tolerance);
  if (fast?.status === "certified") return fast;
  if (isSelfChecking) requireUnchanged(model);
  return certifier.checkPrecisely(claim, tolerance);
}

type Evaluate<T extends Interval<T>> = (
  v0: number,
  harvest: Rows | Harvested | undefined,
) => Evaluation<T> | undefined;

const UNPROVABLE =
  "nothing could be proved, because the counts of a life cycle overflow or underflow under this harvest and price";

const NO_BOUNDS: Bounds = { lower: 0, upper: Infinity };

/**
 * The check in doubles uses this share of the tolerance, so that it never passes an answer that
 * high precision would refuse.
 */
const FAST_MARGIN = 0.99;

/**
 * Checks any number of answers to one model. `known` holds bounds that were proved earlier, which
 * stand in for a harvest or a dual that a claim leaves out.
 */
export class Certifier {
  private readonly model: Model;
  private readonly lives: Lives;
  private lastPrecise: PreciseEvaluation | undefined;

  constructor(model: Model) {
    this.model = model;
    this.lives = livesOf(model);
  }

  /** Checks in doubles first. Any answer that they do not certify is decided at high precision. */
  check(
    claim: Claim,
    tolerance: number = DEFAULT_TOLERANCE,
    known: KnownOptimum = NO_BOUNDS,
  ): Certificate {
    const fast = this.checkInDoubles(claim, tolerance, known);
    return fast?.status === "certified" ? fast : this.checkPrecisely(claim, tolerance, known);
  }

  /** The check in doubles. Its bounds hold, but of its verdicts only "certified" is final. */
  checkInDoubles(
    claim: Claim,
    tolerance: number = DEFAULT_TOLERANCE,
    known: KnownOptimum = NO_BOUNDS,
  ): Certificate | undefined {
    if (!claim.harvest && !claim.harvested && !claim.stock && claim.aggregate !== undefined)
      return undefined;
    return this.examine(claim, FAST_MARGIN * tolerance, known, (v0, harvest) => {
      const cohorts = boundCohorts(this.model, v0, harvest, this.lives);
      return cohorts && new FastEvaluation(this.model, v0, cohorts);
    });
  }

  /**
   * The check at high precision. Its bounds are as tight as the answer allows, which the gaps in a
   * report need.
   */
  checkPrecisely(
    claim: Claim,
    tolerance: number = DEFAULT_TOLERANCE,
    known: KnownOptimum = NO_BOUNDS,
  ): Certificate {
    const certificate = this.examine(claim, tolerance, known, (v0, harvest) => {
      this.lastPrecise = new PreciseEvaluation(
        this.model,
        v0,
        harvest && asRows(this.model, harvest),
        this.lastPrecise,
        this.lives,
      );
      return this.lastPrecise;
    });
    return certificate ?? refusal("the stock overflows", known);
  }

  private examine<T extends Interval<T>>(
    claim: Claim,
    tolerance: number,
    known: KnownOptimum,
    evaluate: Evaluate<T>,
  ): Certificate | undefined {
    try {
      return this.examineOrThrow(claim, tolerance, known, evaluate);
    } catch (error) {
      if (!(error instanceof Unprovable)) throw error;
      return { ...refusal(UNPROVABLE, known), status: "inconclusive" };
    }
  }

  private examineOrThrow<T extends Interval<T>>(
    claim: Claim,
    tolerance: number,
    known: KnownOptimum,
    evaluate: Evaluate<T>,
  ): Certificate | undefined {
    const { model, lives } = this;
    const { stock } = claim;
    const aggregate = claim.aggregate ?? (stock && spawningOf(model, stock));
    if (aggregate !== undefined && aggregate < 0)
      return refusal(`the aggregate is ${aggregate}, but it may not be negative`, known);
    if (aggregate !== undefined && !Number.isFinite(aggregate)) return undefined;

    let { harvest } = claim;
    if (!harvest && stock && aggregate !== undefined) {
      const recruits = evaluate(0, undefined)?.recruitsAt(aggregate);
      harvest = recruits && impliedHarvest(model, recruits, stock);
      if (!harvest?.every((row) => Array.prototype.every.call(row, Number.isFinite)))
        return undefined;
    }
    // The cohorts take a negative harvest as 0, so both bounds are proved from the clipped one.
    const given = harvest ?? claim.harvested;
    const taken = given && !model.cells.isPlain ? withoutClosedClasses(model, given) : given;
    const evaluation = evaluate(claim.dual?.v0 ?? 0, taken);
    return (
      evaluation &&
      new ClaimCheck(model, lives, evaluation, claim, taken, aggregate, tolerance, known).examine(
        taken === given ? undefined : given,
      )
    );
  }
}

function refusal(reason: string, { lower, upper }: Bounds): Certificate {
  return { status: "wrong", reasons: [reason], residual: undefined, lower, upper };
}
