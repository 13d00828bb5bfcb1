import { UNDERFLOW } from "../model/limits.js";
import type { Model, Recruitment } from "../model/types.js";
import { boundAtAggregate, sustainableShare, upperBound } from "./bounds.js";
import type { Claim, Rows } from "./claim.js";
import type { Cohort } from "./cohorts.js";
import type { Population } from "./population.js";
import { Precise, roundDown, roundUp, ZERO } from "./precise.js";
import { balanceResidual, firstNegative, spawningOf } from "./residuals.js";

/** The optimum is proved to lie in [lower, upper]. */
export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

export interface Certificate extends Bounds {
  /** An answer is inconclusive if nothing in it is wrong, but it has too little to prove it. */
  readonly status: "certified" | "wrong" | "inconclusive";
  /** Why it is not certified; empty if it is. */
  readonly reasons: readonly string[];
  /** The worst residual of (38), relative to its equation's terms, if the answer has a stock. */
  readonly residual: number | undefined;
}

export function recruitsAt(population: Population, aggregate: number): number[] {
  return population.recruits(aggregate).values.map((value) => value.toNumber());
}

function relative(value: number, base: number): string {
  return (Math.abs(value - base) / Math.max(Math.abs(value), Math.abs(base))).toExponential(1);
}

function isStep(curve: Recruitment): boolean {
  return "steepness" in curve && curve.steepness === 1;
}

/** The examination of one claim. Each step records what it finds wrong. */
export class ClaimCheck {
  private readonly reasons: string[] = [];
  /** Why the dual proves too little, if nothing in it is wrong. */
  private dualShortfall: string | undefined;

  constructor(
    private readonly model: Model,
    private readonly population: Population,
    private readonly cohorts: readonly Cohort[],
    private readonly claim: Claim,
    private readonly aggregate: number | undefined,
    private readonly tolerance: number,
  ) {}

  /** Where the searches over a begin. It affects only how long they take. */
  private get hint(): number {
    return Math.min(Math.max(this.aggregate ?? 1, 1e-200), 1e200);
  }

  private exceeds(value: number, limit: number): boolean {
    return !(value <= limit + this.tolerance * Math.abs(limit) + UNDERFLOW);
  }

  private differs(one: number, other: number): boolean {
    return this.exceeds(one, other) || this.exceeds(other, one);
  }

  private get worth(): Precise {
    return this.cohorts.reduce((sum, cohort) => sum.plus(cohort.yield), ZERO);
  }

  /** Where the dual leaves room above the objective: what the harvest earns if it is raised as far as it will go. */
  stretchHarvest(upper: number): number {
    if (!this.exceeds(upper, this.claim.objective)) return 0;
    return roundDown(
      this.worth.times(sustainableShare(this.population, this.cohorts, this.hint, 2).share),
    );
  }

  /** Returns the worth of a harvest that is really sustainable. */
  examineHarvest(): number {
    const { objective } = this.claim;
    const { worth } = this;
    const { share, aggregate } = sustainableShare(this.population, this.cohorts, this.hint);
    const recruits = recruitsAt(this.population, this.aggregate ?? aggregate);
    const negative = firstNegative(this.model, recruits, this.claim, this.tolerance);
    if (negative !== undefined)
      this.reasons.push(`${negative}, which is too far below 0 to be rounding`);
    if (this.exceeds(1, share.toNumber())) {
      this.reasons.push(
        `the harvest is not sustainable: it must shrink by ${relative(share.toNumber(), 1)} of itself`,
      );
    }
    if (this.differs(objective, worth.toNumber())) {
      this.reasons.push(
        `the objective is wrong: it says ${objective}, but the harvest is worth ${worth.toNumber()}`,
      );
    }
    return roundDown(worth.times(share));
  }

  /** Checks the stock and the aggregate against the harvest, and returns the stock's residual. */
  examineStock(harvest: Rows): number | undefined {
    const { aggregate, population, cohorts } = this;
    const { stock } = this.claim;
    if (aggregate === undefined) return undefined;
    if (!stock) {
      const lost = cohorts.reduce((sum, cohort) => sum.plus(cohort.spawningLost), ZERO);
      const spawning = population.surplus(aggregate).value.plus(aggregate).toNumber();
      const { values } = population.recruits(aggregate);
      if (
        this.differs(lost.plus(aggregate).toNumber(), spawning) ||
        cohorts.some((cohort, i) =>
          this.exceeds(cohort.recruitsUsed.toNumber(), values[i].toNumber()),
        )
      ) {
        this.reasons.push(`the aggregate ${aggregate} is not an equilibrium under the harvest`);
      }
      return undefined;
    }
    const balance = balanceResidual(this.model, recruitsAt(population, aggregate), harvest, stock);
    if (balance.size > this.tolerance) {
      this.reasons.push(
        `the stock does not match: ${balance.place} is off by ${balance.size.toExponential(1)} from what arrives less what is harvested`,
      );
    }
    const spawning = spawningOf(this.model, stock);
    if (this.differs(spawning, aggregate)) {
      this.reasons.push(
        `the stock does not match: it spawns ${spawning}, not the aggregate ${aggregate}`,
      );
    }
    return Math.max(balance.size, Math.abs(spawning - aggregate) / (aggregate || 1));
  }

  /**
   * Returns the bound that the dual proves. Where P(a) has many optimal duals, only the saddle's bounds
   * the yield at every other a, but an LP solver may return any. So a dual is wrong only if it does not
   * bound the yield at the answer's own aggregate.
   */
  examineDual(optimalAggregates: readonly number[] = []): number {
    const { dual, objective } = this.claim;
    if (!dual) return Infinity;
    const upper = roundUp(upperBound(this.population, this.cohorts, dual.v0, this.hint));
    const aggregates = this.aggregate === undefined ? optimalAggregates : [this.aggregate];
    if (this.exceeds(upper, objective) && !this.reasons.length) {
      const worths = this.cohorts.map((cohort) => cohort.worth);
      const isOptimalAt = (a: number): boolean =>
        !this.exceeds(this.population.combine(dual.v0, worths, a).value.toNumber(), objective);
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

  /**
   * (40) holds, with no slack, exactly when v_i = h_i(v_0). A v_i near 0 may be off by what is rounding
   * both beside the largest v_i with its own terms and, times its recruits, beside the objective.
   */
  private examineCoordinates(
    v0: number,
    v: ArrayLike<number>,
    aggregate: number | undefined,
  ): void {
    const { values } = this.population.recruits(aggregate || this.hint);
    const total = new Precise(this.claim.objective).abs();
    const largest = this.cohorts.reduce((most, { worth }) => Precise.max(most, worth), ZERO);
    const wrong = this.cohorts.findIndex(({ worth, lifetime }, i) => {
      const terms = largest.plus(lifetime.times(Math.abs(v0)));
      const slack = aggregate ? Precise.min(total.div(values[i]), terms) : ZERO;
      const allowed = worth.plus(slack).times(this.tolerance);
      return worth.minus(v[i]).abs().gt(allowed.plus(UNDERFLOW));
    });
    if (wrong < 0) return;
    this.reasons.push(
      `the dual is not optimal: v[${wrong}] is ${v[wrong]}, but v0 and (40) make it ${this.cohorts[wrong].worth.toNumber()}`,
    );
  }

  /** For an aggregate that comes without a harvest: could any harvest earn the objective there? */
  examineAggregate(): void {
    const { aggregate, claim } = this;
    if (aggregate === undefined) return;
    // The aggregate is itself only good to the tolerance, and may have been rounded past ā_F.
    const reaches = (a: number): boolean => {
      const target = claim.objective * (1 - 2 * this.tolerance);
      return !boundAtAggregate(this.model, this.population, Math.max(a, 1e-300), target).lt(target);
    };
    if (!reaches(aggregate) && !reaches(aggregate * (1 - this.tolerance))) {
      this.reasons.push(`no harvest earns the objective at the aggregate ${aggregate}`);
    }
  }

  conclude({ lower, upper }: Bounds): Pick<Certificate, "status" | "reasons"> {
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
      this.exceeds(objective, lower) &&
        "no sustainable harvest is known to earn the objective: give the harvest",
      this.exceeds(upper, objective) &&
        (this.dualShortfall ?? "nothing rules out a better harvest: give the dual"),
    ].filter((reason) => reason !== false);
    return { status: reasons.length > 0 ? "inconclusive" : "certified", reasons };
  }
}
