import type { ConcaveModel } from "../model/types.js";
import type { Cohort } from "./cohorts.js";
import { preciseCurve, type PreciseCurve, type Tangent } from "./curves.js";
import { dot, Precise, roundUp, ZERO } from "./precise.js";

export interface PreciseRecruits {
  readonly values: readonly Precise[];
  readonly slopes: readonly Precise[];
}

/** Answers to one model mostly ask for the same few aggregates. */
const REMEMBERED_AGGREGATES = 4;

/** The unharvested population at high precision: its curves, and its surplus μ(a) = σ(a) − a. */
export class Population {
  private readonly lifetimes: readonly Precise[];
  private readonly curves: readonly PreciseCurve[];
  private readonly remembered = new Map<number, PreciseRecruits>();
  private limit: number | undefined;

  constructor({ groups }: ConcaveModel, cohorts: readonly Cohort[]) {
    this.lifetimes = cohorts.map((cohort) => cohort.lifetime);
    const unfished = dot(
      this.lifetimes,
      groups.map(({ recruitment: curve }) =>
        "steepness" in curve ? new Precise(curve.unfishedRecruits) : ZERO,
      ),
    );
    this.curves = groups.map((group) => preciseCurve(group.recruitment, unfished));
  }

  recruits(aggregate: number): PreciseRecruits {
    const known = this.remembered.get(aggregate);
    if (known) return known;
    const a = new Precise(aggregate);
    const tangents = this.curves.map((curve) => curve(a));
    const recruits = { values: tangents.map((t) => t.value), slopes: tangents.map((t) => t.slope) };
    if (this.remembered.size < REMEMBERED_AGGREGATES) this.remembered.set(aggregate, recruits);
    return recruits;
  }

  /** rate · a + Σ weight_i f_i(a) */
  combine(rate: number, weights: readonly Precise[], aggregate: number): Tangent {
    const { values, slopes } = this.recruits(aggregate);
    return {
      value: dot(weights, values).plus(new Precise(rate).times(aggregate)),
      slope: dot(weights, slopes).plus(rate),
    };
  }

  surplus(aggregate: number): Tangent {
    return this.combine(-1, this.lifetimes, aggregate);
  }

  /** μ is concave, so a falling tangent reaches 0 at ā_F or beyond. */
  private tangentRoot(aggregate: number): number | undefined {
    const { value, slope } = this.surplus(aggregate);
    return slope.lt(0) ? roundUp(new Precise(aggregate).minus(value.div(slope))) : undefined;
  }

  /** An aggregate that is proved to be at least ā_F. */
  beyondEquilibrium(start: number): number {
    for (let a = start; this.limit === undefined; a *= 16) {
      if (a === Infinity) throw new Error("The population has no equilibrium, which breaks (7).");
      this.limit = this.tangentRoot(a);
    }
    return this.limit;
  }

  /** The same, brought down to ā_F by Newton's method. */
  equilibrium(start: number): number {
    let limit = this.beyondEquilibrium(start);
    for (let next; (next = this.tangentRoot(limit) ?? limit) < limit;) limit = next;
    return (this.limit = limit);
  }
}
