import {
  type ConcaveCurves,
  emptyRecruits,
  evaluateCurves,
  type Recruits,
} from "../model/curves/packed.js";
import type { Hulls } from "./hull.js";

/**
 * A policy picks one point (spawned, earned) for each group, as the paper's set J does. It also
 * holds the sums S and E at the aggregate where it was last evaluated.
 */
export class Policy {
  curves: ConcaveCurves;
  readonly spawned: readonly number[];
  readonly earned: readonly number[];
  readonly recruits: Recruits;
  /** Negative until the first evaluation. Fields start as fractions, so that V8 stores doubles. */
  aggregate = -0.5;
  /** S(a) = Σ spawned_i f_i(a), the paper's S̄ of (17), and its slope to the right. */
  spawning = 0.5;
  spawningSlope = 0.5;
  /** E(a) = Σ earned_i f_i(a), and its slope to the right. */
  earning = 0.5;
  earningSlope = 0.5;
  /** Whether no group's point has changed since those sums were worked out. */
  private areSumsCurrent = false;

  constructor(curves: ConcaveCurves) {
    this.curves = curves;
    this.spawned = new Array<number>(curves.kinds.length);
    this.earned = new Array<number>(curves.kinds.length);
    this.recruits = emptyRecruits(curves);
  }

  /** A policy given by what each group's recruits spawn and earn. */
  static of(curves: ConcaveCurves, spawned: readonly number[], earned?: readonly number[]): Policy {
    const policy = new Policy(curves);
    spawned.forEach((amount, i) => policy.set(i, amount, earned?.[i] ?? 0));
    return policy;
  }

  /** Starts afresh, with as many curves as before. */
  useCurves(curves: ConcaveCurves): void {
    this.curves = curves;
    this.aggregate = -0.5;
  }

  choose(group: number, { points }: Hulls, point: number): void {
    this.set(group, points[2 * point], points[2 * point + 1]);
  }

  set(group: number, spawned: number, earned: number): void {
    (this.spawned as number[])[group] = spawned;
    (this.earned as number[])[group] = earned;
    this.areSumsCurrent = false;
  }

  chooseAll(hulls: Hulls, chosen: readonly number[]): this {
    for (let i = 0; i < chosen.length; i++) this.choose(i, hulls, chosen[i]);
    return this;
  }

  /** Works out the sums at an aggregate above 0, in O(m). */
  evaluate(aggregate: number): this {
    const isNew = aggregate !== this.aggregate;
    if (!isNew && this.areSumsCurrent) return this;
    const { spawned, earned, curves } = this;
    const { parameters, isBevertonHolt } = curves;
    if (isNew && !isBevertonHolt) evaluateCurves(curves, aggregate, this.recruits);
    const { values, slopes } = this.recruits;
    let spawning = 0;
    // S is a compensated sum, because S(a) − a cancels in a barely viable model.
    let lost = 0;
    let spawningSlope = 0;
    let earning = 0;
    let earningSlope = 0;
    for (let i = 0; i < spawned.length; i++) {
      let value: number;
      let slope: number;
      if (isNew && isBevertonHolt) {
        // The commonest curve is evaluated here, which saves a pass: f = p a / (1 + p a / q).
        const p = parameters[2 * i];
        const q = parameters[2 * i + 1];
        const room = q / (q + p * aggregate);
        value = values[i] = p * aggregate * room;
        slope = slopes[i] = p * room * room;
      } else {
        value = values[i];
        slope = slopes[i];
      }
      const term = spawned[i] * value;
      const sum = spawning + term;
      lost += spawning - sum + term;
      spawning = sum;
      spawningSlope += spawned[i] * slope;
      earning += earned[i] * value;
      earningSlope += earned[i] * slope;
    }
    this.aggregate = aggregate;
    this.areSumsCurrent = true;
    this.spawning = spawning + lost;
    this.spawningSlope = spawningSlope;
    this.earning = earning;
    this.earningSlope = earningSlope;
    return this;
  }

  /** Equation 52: v_i = earned_i − spawned_i v_0. */
  worthsAt(v0: number): number[] {
    const { earned, spawned } = this;
    const worths = new Array<number>(earned.length);
    for (let i = 0; i < worths.length; i++) worths[i] = earned[i] - spawned[i] * v0;
    return worths;
  }

  /** The slope in a of d(v, a) = v_0 a + Σ v_i f_i(a) = v_0 (a − S(a)) + E(a). */
  dualSlope(v0: number): number {
    return v0 * (1 - this.spawningSlope) + this.earningSlope;
  }

  /** The v_0 within [least, most] that comes nearest to making d(v, ·) level here. */
  levellingPrice(least: number, most: number): number {
    const price = -this.earningSlope / (1 - this.spawningSlope);
    return price > least ? Math.min(price, most) : least;
  }
}
