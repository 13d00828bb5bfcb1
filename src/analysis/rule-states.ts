// The steady states under a rule, which takes one share of every class from a minimum age on.
import { equilibrium } from "../algorithm/equilibrium.js";
import { Policy } from "../algorithm/policy.js";
import { isConcave } from "../model/concave.js";
import { recruitsAt } from "../model/curves/packed.js";
import { firstReplacing } from "../model/replacement.js";
import { Resolvent } from "../model/resolvent.js";
import { ageAt } from "../model/serialise.js";
import { weigh } from "../model/sums.js";
import { entrantsAt, rateOf, type Transitions, transitionsOf } from "../model/transitions.js";
import type { Harvest, Model } from "../model/types.js";

/** A rule that a regulation can state. It holds for every group. */
export interface Rule {
  /** The youngest age that is taken. The classes of a matrix count from 1. */
  readonly fromAge: number;
  /** The share that is taken of each class from that age on, or the class's limit if less. */
  readonly rate: number;
}

/** A rule with its largest steady state, which is 0 if the population dies out. */
export interface RuleResult extends Rule {
  readonly yield: number;
  readonly aggregate: number;
}

/** That result, with the figures for one recruit of each group that bound the nearby rates. */
export interface RuleState extends RuleResult {
  readonly spawned: readonly number[];
  readonly earned: readonly number[];
  /** The worth of the arrivals of which a higher rate would take more. */
  readonly exposed: readonly number[];
  /** The worth of those of which a lower rate would take less. It differs only at a limit. */
  readonly exposedBelow: readonly number[];
}

/** The share of each class that a rule takes, by group. */
export function ratesOf({ groups }: Model, { fromAge, rate }: Rule): number[][] {
  return groups.map((group) =>
    Array.from(group.value, (_, j) =>
      ageAt(group, j) < fromAge ? 0 : Math.min(rate, group.maxRates?.[j] ?? 1),
    ),
  );
}

/** Every age that some group has, in increasing order. */
export function agesOf({ groups }: Model): number[] {
  const ages = new Set<number>();
  for (const group of groups) group.value.forEach((_, j) => ages.add(ageAt(group, j)));
  return [...ages].sort((x, y) => x - y);
}

/** Whether nobody moves to an earlier class, so that the classes can be solved one by one. */
export function isOneWay({ to }: Transitions): boolean {
  return to.every((end, k) => end === k + 1);
}

/** Computes the steady states of the rules that share one minimum age. */
export class RuleStates {
  /** The greatest share of each class that such a rule can take, by group. */
  readonly limits: readonly (readonly number[])[];
  private readonly cycles: readonly { transitions: Transitions; isOneWay: boolean }[];

  constructor(
    readonly model: Model,
    readonly fromAge: number,
  ) {
    this.limits = ratesOf(model, { fromAge, rate: 1 });
    this.cycles = model.groups
      .map(transitionsOf)
      .map((transitions) => ({ transitions, isOneWay: isOneWay(transitions) }));
  }

  /** Give `guess`, the spawning stock at a nearby rate, to shorten the search. */
  at(rate: number, guess?: number): RuleState {
    const { model, fromAge } = this;
    const [spawned, earned, exposed, exposedBelow]: number[][] = [[], [], [], []];
    model.groups.forEach(({ fecundity, value }, i) => {
      const [arrivals, limits] = [this.arrivalsOf(i, rate), this.limits[i]];
      let [spawning, earning, exposure, atLimit] = [0, 0, 0, 0];
      for (let j = 0; j < limits.length; j++) {
        const taken = Math.min(rate, limits[j]);
        spawning += fecundity[j] * (1 - taken) * arrivals[j];
        earning += value[j] * taken * arrivals[j];
        if (rate < limits[j]) exposure += value[j] * arrivals[j];
        else if (rate === limits[j]) atLimit += value[j] * arrivals[j];
      }
      spawned.push(spawning);
      earned.push(earning);
      exposed.push(exposure);
      exposedBelow.push(exposure + atLimit);
    });
    const aggregate = steadyStockIfAny(model, spawned, guess);
    const steadyYield = aggregate && weigh(earned, recruitsAt(model.curves, aggregate).values);
    return { fromAge, rate, yield: steadyYield, aggregate, spawned, earned, exposed, exposedBelow };
  }

  /** The harvest and the stock of a rule's steady state, by group and class. */
  harvestOf({ rate, aggregate, yield: objective }: RuleResult): Harvest {
    const { values } = recruitsAt(this.model.curves, aggregate);
    const arrivals = this.limits.map((_, i) => this.arrivalsOf(i, rate));
    const rows = (part: (taken: number) => number): number[][] =>
      this.limits.map((limits, i) =>
        limits.map((limit, j) => part(Math.min(rate, limit)) * arrivals[i][j] * values[i]),
      );
    return {
      objective,
      aggregate,
      harvest: rows((taken) => taken),
      stock: rows((taken) => 1 - taken),
    };
  }

  /** The arrivals in each class for one recruit a year: y = U D y + b, where D is what is left. */
  private arrivalsOf(group: number, rate: number): number[] {
    const [{ transitions, isOneWay }, limits] = [this.cycles[group], this.limits[group]];
    if (!isOneWay) {
      const kept = limits.map((limit) => 1 - Math.min(rate, limit));
      return new Resolvent(transitions, kept).solve(transitions.entry);
    }
    const [arrivals, stock]: number[][] = [[], []];
    for (let k = 0; k < limits.length; k++) {
      const kept = 1 - Math.min(rate, limits[k]);
      arrivals.push(entrantsAt(transitions, k, 1, stock) / (1 - rateOf(transitions, k, k) * kept));
      stock.push(kept * arrivals[k]);
    }
    return arrivals;
  }
}

/**
 * The largest root of a = Σ spawned_i f_i(a), or 0 if there is none. A search tries many rates, so
 * this saves the separate test of viability that `largestSteadyStock` would need.
 */
function steadyStockIfAny(model: Model, spawned: readonly number[], guess?: number): number {
  if (!isConcave(model)) return firstReplacing(model.curves, spawned, "above") ?? 0;
  return weigh(spawned, recruitsAt(model.curves, 0).slopes) > 1
    ? equilibrium(Policy.of(model.curves, spawned), 0, undefined, guess)
    : 0;
}
