import type { Answer, Model } from "../model/types.js";
import { answerAt } from "./answer.js";
import { equilibrium } from "./equilibrium.js";
import { buildHulls, edgeSlope, type Hulls } from "./hull.js";
import { maximiseDual } from "./maximise.js";
import { Policy } from "./policy.js";

/**
 * Finds the saddle point of L(a, v_0) = v_0 a + Σ h_i(v_0) f_i(a) by a search on the price v_0.
 *
 * A price picks one hull point in each group. As it falls, the groups are harvested later and the
 * equilibrium of that policy rises. The slope of L there tells on which side the saddle lies.
 *
 *     price     0 ····· ceiling ──────── probe ──────── floor ····· −∞
 *     policy       early                 chosen                late
 *     aggregate    earlyAggregate                              lateAggregate
 *
 * The search ends on a policy whose own prices make L level, which is the end of an interval (47),
 * or when ceiling and floor meet in one edge's slope, which is a dual vertex.
 */
export function saddle(model: Model): Answer {
  const hulls = buildHulls(model.cells, "from-peak");
  const policy = new Policy(model.curves);
  const bracket = new Bracket(hulls, policy);
  let aggregate = bracket.lateAggregate;
  let price = 0; // the first probe takes every group at its peak

  for (let probe = 0; ; probe++) {
    bracket.choose(price);
    aggregate = equilibrium(policy, bracket.earlyAggregate, bracket.lateAggregate, aggregate);
    const { chosen, dearest, cheapest } = bracket;
    if (aggregate === 0 || (cheapest > -Infinity && policy.dualSlope(cheapest) >= 0)) {
      bracket.harvestLater(aggregate);
    } else if (policy.dualSlope(dearest) < 0) {
      bracket.harvestEarlier(aggregate);
    } else {
      const v0 = policy.levellingPrice(cheapest, dearest);
      return answerAt(model, hulls, policy, chosen, chosen, aggregate, v0);
    }
    if (!(bracket.ceiling > bracket.floor)) break;
    // Guesses alternate with bisection, which bounds the number of probes by the bits of a double.
    price = bracket.nextPrice(aggregate > 0 && probe % 2 === 0);
  }

  const { early, late, earlyAggregate, lateAggregate, ceiling } = bracket;
  policy.chooseAll(hulls, early);
  const best = maximiseDual(policy, ceiling, earlyAggregate, lateAggregate);
  return answerAt(model, hulls, policy, best === lateAggregate ? late : early, late, best, ceiling);
}

/** The policies between which the optimum lies, and the one being probed. */
class Bracket {
  early: number[];
  late: number[];
  chosen: number[];
  earlyAggregate = 0;
  lateAggregate: number;
  /** The greatest and the least slope of the edges between `early` and `late`. */
  ceiling = 0;
  floor = 0;
  /** The prices between which `chosen` stays the best policy. */
  dearest = 0;
  cheapest = 0;
  private readonly hulls: Hulls;
  private readonly policy: Policy;

  constructor(hulls: Hulls, policy: Policy) {
    const { first, points } = hulls;
    const groups = first.length - 1;
    this.hulls = hulls;
    this.policy = policy;
    this.early = new Array<number>(groups);
    this.late = new Array<number>(groups);
    this.chosen = new Array<number>(groups);
    for (let i = 0; i < groups; i++) {
      const last = first[i + 1] - 1;
      this.early[i] = first[i];
      this.late[i] = last;
      if (last > first[i]) this.floor = Math.min(this.floor, edgeSlope(points, last - 1));
    }
    policy.chooseAll(hulls, this.late);
    this.lateAggregate = equilibrium(policy); // ā_F
  }

  /** Sets `chosen` and the policy to the points that attain h_i(price), as in (51)–(52). */
  choose(price: number): void {
    const { early, late, chosen, hulls, policy } = this;
    const { points } = hulls;
    let dearest = this.ceiling;
    let cheapest = -Infinity;
    for (let i = 0; i < early.length; i++) {
      let low = early[i];
      let high = late[i];
      const isOpen = low < high; // a settled group keeps its place in the policy
      while (low < high) {
        const middle = (low + high) >> 1;
        const slope = edgeSlope(points, middle);
        if (slope >= price) {
          low = middle + 1;
          if (slope < dearest) dearest = slope;
        } else {
          high = middle;
          if (slope > cheapest) cheapest = slope;
        }
      }
      chosen[i] = low;
      if (isOpen) policy.choose(i, hulls, low);
    }
    this.dearest = dearest;
    this.cheapest = cheapest;
  }

  harvestLater(aggregate: number): void {
    const spare = this.early;
    this.early = this.chosen;
    this.chosen = spare;
    this.earlyAggregate = aggregate;
    this.ceiling = this.cheapest;
  }

  harvestEarlier(aggregate: number): void {
    const spare = this.late;
    this.late = this.chosen;
    this.chosen = spare;
    this.lateAggregate = aggregate;
    this.floor = this.dearest;
  }

  /** A price in (floor, ceiling], so that the next policy is a new one. */
  nextPrice(mayGuess: boolean): number {
    const { ceiling, floor } = this;
    const guess = mayGuess ? this.policy.levellingPrice(floor, ceiling) : floor;
    if (guess > floor && guess < ceiling) return guess;
    const middle = -Math.sqrt(-ceiling) * Math.sqrt(Math.min(-floor, Number.MAX_VALUE));
    return middle > floor && middle < ceiling ? middle : ceiling;
  }
}
