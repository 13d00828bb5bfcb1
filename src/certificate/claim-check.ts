// Decides whether a claim is certified, wrong or inconclusive, and words the reasons.
import { isConcave } from "../model/concave.js";
import { isStep } from "../model/curves/beverton-holt.js";
import { isClosed } from "../model/harvest-limits.js";
import { UNDERFLOW } from "../model/limits.js";
import type { Cover, Harvested, Model } from "../model/types.js";
import { boundAtAggregates, Prover } from "./bounds.js";
import type { Claim } from "./claim.js";
import { boundByCover } from "./cover.js";
import { estimateLagrangian, type Evaluation, LARGEST_SHARE } from "./evaluation.js";
import { isListed, type Rows } from "./harvested.js";
import { type Interval, middleOf } from "./interval.js";
import type { Lives } from "./life.js";
import { firstClosedHarvest, firstPassedLimit } from "./limit-check.js";
import {
  balanceResidual,
  firstDrift,
  firstNegative,
  type Residual,
  screenCounts,
} from "./residuals.js";
import { findSteadyState, isSteadyAt, type Placement } from "./steady-state.js";
import { exceeds } from "./tolerance.js";

/** The optimum is proved to lie in [lower, upper]. */
export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

/** What was proved before about a model. */
export interface KnownOptimum extends Bounds {
  /** Optimal aggregates, against which a dual that comes without one is held. */
  readonly aggregates?: readonly number[];
}

/** The verdict on an answer. The optimum is proved to lie from `lower` to `upper`. */
export interface Certificate extends Bounds {
  /** An answer is inconclusive if nothing in it is wrong, but it has too little to prove it. */
  readonly status: "certified" | "wrong" | "inconclusive";
  /** Why it is not certified; empty if it is. */
  readonly reasons: readonly string[];
  /** The worst residual of (38), relative to its equation's terms, if the answer has a stock. */
  readonly residual: number | undefined;
}

/** A cover's bound is tightened until it is within this share of the tolerance. */
const COVER_AIM = 0.1;

function relative(value: number, base: number): string {
  return (Math.abs(value - base) / Math.max(Math.abs(value), Math.abs(base))).toExponential(1);
}

/**
 * If no class that can be taken has any value, every harvest earns 0, and that bound needs no dual.
 */
function isWorthless({ groups }: Model): boolean {
  return groups.every((group) =>
    group.value.every((earned, j) => earned === 0 || isClosed(group, j)),
  );
}

/** The examination of one claim. Each step records what it finds wrong. */
export class ClaimCheck<T extends Interval<T>> {
  private readonly reasons: string[] = [];
  /** Why the dual proves too little, if nothing in it is wrong. */
  private dualShortfall: string | undefined;
  /** The outcome of the search for a steady state, if the answer left its aggregate out. */
  private readonly placement: Placement | undefined;
  /** The aggregate that the answer states or its stock spawns, or else the one that was found. */
  private readonly aggregate: number | undefined;
  /** One v_0 was enough to prove the upper bound, so it is optimal at every optimal aggregate. */
  private isSaddle = false;
  /** Where the searches over a begin. It affects only how long they take. */
  private readonly hint: number;
  private readonly prover: Prover<T>;

  /** `harvest` is the one that was evaluated: the claim's own, or what its stock implies. */
  constructor(
    private readonly model: Model,
    private readonly lives: Lives,
    private readonly evaluation: Evaluation<T>,
    private readonly claim: Claim,
    private readonly harvest: Rows | Harvested | undefined,
    aggregate: number | undefined,
    private readonly tolerance: number,
    private readonly known: KnownOptimum,
  ) {
    // With concave curves, the lower bound proves that a steady state exists. Its aggregate is
    // then needed only to judge a dual.
    const mustPlace = harvest && aggregate === undefined && (claim.dual ?? !isConcave(model));
    this.placement = mustPlace ? this.placeHarvest() : undefined;
    this.aggregate = typeof this.placement === "number" ? this.placement : aggregate;
    const guess = isConcave(model) ? 1 : (known.aggregates?.at(0) ?? 1);
    this.hint = Math.min(Math.max(this.aggregate ?? guess, 1e-200, model.minAggregate), 1e200);
    this.prover = new Prover(model, lives, evaluation, this.hint);
  }

  /** `given` is the whole harvest, if it takes from closed classes, which were not evaluated. */
  examine(given?: Rows | Harvested): Certificate {
    const { known, harvest, aggregate } = this;
    const floor = this.model.minAggregate;
    if (aggregate !== undefined && this.exceeds(floor, aggregate))
      this.reasons.push(`the spawning stock ${aggregate} is under the floor of ${floor}`);
    const { lower: sustained = 0, residual } = harvest ? this.examineCounts(harvest, given) : {};
    const proved = Math.min(known.upper, this.examineDual(known.aggregates));
    const upper = isWorthless(this.model) ? 0 : proved;
    // If the upper bound is above the objective, a larger multiple of the harvest may be
    // sustainable, which would prove the objective too low.
    const hasRoom = harvest && this.claim.dual && this.exceeds(upper, this.claim.objective);
    const lower = Math.max(
      known.lower,
      sustained,
      hasRoom ? this.prover.lowerBound(LARGEST_SHARE).earned : 0,
    );
    if (!harvest) this.examineAggregate();
    const { status, reasons } = this.conclude({ lower, upper });
    return { status, reasons, lower, upper, residual };
  }

  /** A harvest may have several steady states, so one at which the dual is optimal comes first. */
  private placeHarvest(): Placement {
    const { model, evaluation, tolerance } = this;
    const { dual, objective } = this.claim;
    const withDual = dual && findSteadyState(model, evaluation, tolerance, { ...dual, objective });
    return withDual === undefined || withDual === "none"
      ? findSteadyState(model, evaluation, tolerance)
      : withDual;
  }

  private exceeds(value: number, limit: number): boolean {
    return exceeds(value, limit, this.tolerance);
  }

  private differs(one: number, other: number): boolean {
    return this.exceeds(one, other) || this.exceeds(other, one);
  }

  /** Returns the worth of a harvest that is really sustainable, and the stock's residual. */
  private examineCounts(
    harvest: Rows | Harvested,
    given: Rows | Harvested | undefined,
  ): {
    lower: number;
    residual: number | undefined;
  } {
    const { model, claim, evaluation } = this;
    const { share, earned, aggregate } = this.prover.lowerBound(1);
    const recruits = evaluation.recruitsAt(this.aggregate ?? aggregate);
    const closed = given && firstClosedHarvest(model, this.lives, given, recruits, this.tolerance);
    if (closed !== undefined) this.reasons.push(closed);
    const { suspects, spawning } = isListed(harvest)
      ? { suspects: [], spawning: 0 }
      : screenCounts(model, recruits, harvest, claim.stock);
    const negative = firstNegative(this.lives, suspects, recruits, claim, this.tolerance);
    if (negative !== undefined)
      this.reasons.push(`${negative}, which is too far below 0 to be rounding`);
    const aboveFloor = model.minAggregate > 0 ? " above the floor" : "";
    if (this.placement === "none" && !isConcave(model))
      this.reasons.push(
        `the harvest is not sustainable: it has no steady state at any aggregate${aboveFloor}`,
      );
    // Without concavity the share is found by a local search, which needs an aggregate to start at.
    else if (this.exceeds(1, share) && (isConcave(model) || this.aggregate !== undefined))
      this.reasons.push(
        firstPassedLimit(model, this.lives, harvest, recruits, this.tolerance) ??
          `the harvest is not sustainable${aboveFloor}: it must shrink by ${relative(share, 1)} of itself`,
      );
    const worth = middleOf(evaluation.earned);
    if (this.differs(claim.objective, worth))
      this.reasons.push(
        `the objective is wrong: it says ${claim.objective}, but the harvest is worth ${worth}`,
      );
    if (this.aggregate === undefined) return { lower: earned, residual: undefined };
    if (!claim.stock || isListed(harvest)) {
      this.examineEquilibrium(this.aggregate);
      return { lower: earned, residual: undefined };
    }
    const balance = balanceResidual(model, suspects, recruits, harvest, claim.stock);
    const residual = this.examineStock(balance, spawning, this.aggregate);
    // The stock's equations can each hold to the tolerance although no steady state is near.
    if (this.reasons.length === 0) {
      const drift = firstDrift(
        this.lives,
        suspects,
        recruits,
        harvest,
        claim.stock,
        this.tolerance,
      );
      if (drift === undefined) this.examineEquilibrium(this.aggregate);
      else this.reasons.push(`the stock does not match: ${drift}`);
    }
    return { lower: earned, residual };
  }

  private examineEquilibrium(aggregate: number): void {
    if (!isSteadyAt(this.evaluation, aggregate, this.tolerance))
      this.reasons.push(`the aggregate ${aggregate} is not an equilibrium under the harvest`);
  }

  private examineStock(balance: Residual, spawning: number, aggregate: number): number {
    if (balance.size > this.tolerance) {
      this.reasons.push(
        `the stock does not match: ${balance.place} is off by ${balance.size.toExponential(1)} from what arrives less what is harvested`,
      );
    }
    if (this.differs(spawning, aggregate))
      this.reasons.push(
        `the stock does not match: it spawns ${spawning}, not the aggregate ${aggregate}`,
      );
    return Math.max(balance.size, Math.abs(spawning - aggregate) / (aggregate || 1));
  }

  /**
   * Returns the bound that the dual proves. Where P(a) has many optimal duals, only the saddle's
   * bounds the yield at every other a, but an LP solver may return any. So a dual is wrong only if
   * it does not bound the yield at the answer's own aggregate.
   */
  private examineDual(optimalAggregates: readonly number[] = []): number {
    const { dual, objective } = this.claim;
    if (!dual) return Infinity;
    const aggregates = this.aggregate === undefined ? optimalAggregates : [this.aggregate];
    const isOptimalAt = (a: number): boolean =>
      !this.exceeds(estimateLagrangian(this.evaluation, a), objective);
    const isCovered = dual.cover !== undefined || !isConcave(this.model);
    const upper = isCovered ? this.examineCover(dual.cover) : this.prover.upperBound();
    this.isSaddle = !isCovered && !this.exceeds(upper, objective);
    if (isCovered) {
      if (aggregates.length > 0 && !this.reasons.length && !aggregates.some(isOptimalAt))
        this.reasons.push(
          "v0 is not an optimal dual of P(a) at the answer's aggregate: the harvest is not optimal, or v0 is wrong",
        );
    } else if (!this.isSaddle && !this.reasons.length) {
      const proves = `the dual proves only that the optimum is at most ${upper}, which is ${relative(upper, objective)} above the objective`;
      if (aggregates.length === 0)
        this.dualShortfall = `${proves}: the harvest is not optimal, or v0 is not that of the saddle point`;
      else if (aggregates.some(isOptimalAt)) {
        this.dualShortfall = `${proves}. It is an optimal dual of P(a) at the answer's aggregate, but not the saddle's, so it does not rule out a better harvest at another: give the v0 at which L(a, v0) is level in a`;
      } else
        this.reasons.push(
          `${proves}, and it is not an optimal dual of P(a) either: the harvest is not optimal, or v0 is wrong`,
        );
    }
    if (dual.v) this.examineCoordinates(dual.v0, dual.v, aggregates.at(0));
    return upper;
  }

  /** Returns the bound that a cover proves. One v_0 proves none unless every curve is concave. */
  private examineCover(cover: Cover | undefined): number {
    const { objective } = this.claim;
    const upper = cover
      ? boundByCover(
          this.model,
          this.lives,
          cover,
          objective * (1 + COVER_AIM * this.tolerance) + UNDERFLOW / 2,
        )
      : Infinity;
    if (!cover)
      this.dualShortfall =
        "a curve is not concave, so one v0 does not rule out a better harvest at another aggregate: give dual.cover";
    else if (upper === Infinity)
      this.dualShortfall =
        "the cover does not bound every aggregate at which the population may sustain itself: extend it";
    else
      this.dualShortfall = `the cover proves only that the optimum is at most ${upper}, which is ${relative(upper, objective)} above the objective: this may be only a local optimum`;
    return upper;
  }

  /**
   * The dual constraints (equation 40) hold with no slack exactly when v_i = h_i(v_0). A v_i near 0
   * is allowed an absolute error. That error must be negligible beside the largest v_i, and also,
   * times the group's recruits, beside the objective.
   */
  private examineCoordinates(
    v0: number,
    v: ArrayLike<number>,
    aggregate: number | undefined,
  ): void {
    const recruits = this.evaluation.recruitsAt(aggregate || this.hint);
    const { worths, lifetimes } = this.evaluation.estimates;
    const total = Math.abs(this.claim.objective);
    const largest = worths.reduce((most, worth) => Math.max(most, worth), 0);
    const wrong = worths.findIndex((worth, i) => {
      const slack = aggregate
        ? Math.min(total / recruits[i] || 0, largest + lifetimes[i] * Math.abs(v0))
        : 0;
      return !(Math.abs(worth - v[i]) <= (Math.abs(worth) + slack) * this.tolerance + UNDERFLOW);
    });
    if (wrong < 0) return;
    this.reasons.push(
      `the dual is not optimal: v[${wrong}] is ${v[wrong]}, but at that v0 a recruit is worth ${worths[wrong]}`,
    );
  }

  /** For an aggregate that comes without a harvest: could any harvest earn the objective there? */
  private examineAggregate(): void {
    const { aggregate, claim } = this;
    if (aggregate === undefined) return;
    // The aggregate is itself only good to the tolerance: it may have been rounded past the largest
    // feasible one, or down to 0.
    const nearby = [1 - this.tolerance, 1 + this.tolerance].map((factor) =>
      Math.min(Math.max(aggregate * factor, 1e-300), Number.MAX_VALUE),
    );
    const target = claim.objective * (1 - 2 * this.tolerance);
    if (!(boundAtAggregates(this.model, this.lives, [aggregate, ...nearby], target) >= target)) {
      this.reasons.push(`no harvest earns the objective at the aggregate ${aggregate}`);
    }
  }

  private conclude({ lower, upper }: Bounds): Pick<Certificate, "status" | "reasons"> {
    const { objective, supremum } = this.claim;
    if (supremum && !this.model.groups.some(({ recruitment }) => isStep(recruitment))) {
      this.reasons.push(
        "it claims a supremum, but without a steepness of 1 the optimum is attained",
      );
    }
    if (this.exceeds(objective, upper)) {
      this.reasons.unshift(
        `the objective ${objective} is too high by ${relative(objective, upper)}: the optimum is at most ${upper}`,
      );
    } else if (this.exceeds(lower, objective)) {
      this.reasons.unshift(
        `the objective ${objective} is too low by ${relative(objective, lower)}: a sustainable harvest earns ${lower}`,
      );
    }
    if (this.reasons.length > 0) return { status: "wrong", reasons: this.reasons };
    const reasons = [
      typeof this.placement === "string" &&
        !this.isSaddle &&
        "no steady state was found that has this harvest: give the aggregate",
      this.exceeds(objective, lower) &&
        "no sustainable harvest is known to earn the objective: give the harvest",
      this.exceeds(upper, objective) &&
        (this.dualShortfall ?? "nothing rules out a better harvest: give the dual"),
    ].filter((reason) => reason !== false);
    return { status: reasons.length > 0 ? "inconclusive" : "certified", reasons };
  }
}
