// The steady states of a fishery, as functions of the fishing mortality F.
import { recruitsAt } from "../../model/curves/packed.js";
import { type FishedGroup, populationOf } from "../../model/fishery.js";
import { parseModel } from "../../model/parse.js";
import { bestReplacement } from "../../model/replacement.js";
import { ageAt } from "../../model/serialise.js";
import { sum, weigh } from "../../model/sums.js";
import { chainTransitions } from "../../model/transitions.js";
import type { Model } from "../../model/types.js";
import { type HarvestedYear, type Stability, stabilityUnder } from "../stability.js";
import { largestSteadyStock } from "../unharvested.js";
import { type PerRecruit, perRecruit } from "./per-recruit.js";

/**
 * The steady state at one F. If there are several, this is the largest. If the population dies out,
 * the yield, the spawning stock and the recruits are 0.
 */
export interface FishedState {
  readonly f: number;
  readonly yield: number;
  /** The spawning stock. */
  readonly aggregate: number;
  readonly recruits: number;
}

/** Computes a fishery's steady state, and its figures per recruit, at any F. */
export class Equilibria {
  readonly model: Model;
  readonly unfished: FishedState;
  /** Each group's share of the unfished recruits. These weight the figures per recruit. */
  readonly shares: readonly number[];

  /** `population` is the same population under another selectivity, which saves parsing it. */
  constructor(
    readonly groups: readonly FishedGroup[],
    population?: Equilibria,
  ) {
    this.model = population?.model ?? parseModel(populationOf(groups));
    this.unfished = population?.unfished ?? this.at(0);
    this.shares = recruitsAt(this.model.curves, this.unfished.aggregate).values.map(
      (recruits) => recruits / this.unfished.recruits,
    );
  }

  /** Every age that some group has, in rising order. */
  get ages(): number[] {
    const all = this.groups.flatMap((group) => group.mortality.map((_, j) => ageAt(group, j)));
    return [...new Set(all)].sort((x, y) => x - y);
  }

  /** The same population under the selectivity that is given for each group and age j. */
  selecting(selectivityOf: (group: FishedGroup, j: number) => number): Equilibria {
    const groups = this.groups.map((group) => ({
      ...group,
      selectivity: group.selectivity.map((_, j) => selectivityOf(group, j)),
    }));
    return new Equilibria(groups, this);
  }

  /** The figures per recruit, averaged over the groups. */
  perRecruit(f: number): PerRecruit {
    const each = this.groups.map((group) => perRecruit(group, f));
    const mean = (key: keyof PerRecruit): number =>
      weigh(
        each.map((one) => one[key]),
        this.shares,
      );
    return { spawned: mean("spawned"), earned: mean("earned"), earnedSlope: mean("earnedSlope") };
  }

  /** What one recruit of each group spawns in its life. */
  spawnedAt(f: number): number[] {
    return this.groups.map((group) => perRecruit(group, f).spawned);
  }

  at(f: number): FishedState {
    const { model } = this;
    const each = this.groups.map((group) => perRecruit(group, f));
    const spawned = each.map((one) => one.spawned);
    const aggregate = this.isViable(spawned) ? largestSteadyStock(model, spawned) : 0;
    const { values } = recruitsAt(model.curves, aggregate);
    return {
      f,
      yield: weigh(
        each.map(({ earned }) => earned),
        values,
      ),
      aggregate,
      recruits: sum(values),
    };
  }

  /** How many individuals start each year of a steady state, with the new recruits. */
  populationAt({ f, aggregate }: FishedState): number {
    const lifetimes = this.groups.map((group) => {
      const numbers: number[] = [];
      perRecruit(group, f, numbers);
      return sum(numbers);
    });
    return weigh(lifetimes, recruitsAt(this.model.curves, aggregate).values);
  }

  /** Whether the stock returns to a steady state if F stays the same. */
  stabilityAt({ f, aggregate }: FishedState): Stability {
    const years = this.groups.map((group): HarvestedYear => {
      const { mortality, fecundity, selectivity, fBeforeSpawning, plusGroup } = group;
      const survival = mortality.map((rate, j) => Math.exp(-rate - f * selectivity[j]));
      return {
        fecundity: fecundity.map(
          (beta, j) => beta * Math.exp(-fBeforeSpawning[j] * f * selectivity[j]),
        ),
        transitions: chainTransitions(
          survival,
          survival.map((share, j) => (plusGroup && j + 1 === survival.length ? share : 0)),
        ),
      };
    });
    return stabilityUnder(this.model, aggregate, years);
  }

  /**
   * Whether the population can grow at some stock size, given each group's spawning per recruit.
   */
  isViable(spawned: readonly number[]): boolean {
    const { curves } = this.model;
    if (!curves.isConcave) return bestReplacement(curves, spawned).rate > 1;
    return weigh(spawned, recruitsAt(curves, 0).slopes) > 1;
  }
}
