import { recruitsAt } from "../model/curves.js";
import type { Model } from "../model/types.js";
import { ageCohort } from "./cohorts.js";

/** Spawning this close to the aggregate, relative to it, meets it. */
const SPAWNING_TOLERANCE = 2e-12;

/** A vertex of P(a): its yield, and for each group the ages at which it is harvested. */
export interface BruteVertex {
  readonly worth: number;
  readonly support: string;
}

/** Names the cells that a harvest takes from. They fix a vertex. */
export function supportOf(harvest: readonly ArrayLike<number>[]): string {
  return harvest.map((row) => Array.from(row, (u) => (u > 0 ? "x" : ".")).join("")).join(" ");
}

/** How many ways there are to give every group one harvest age, or none. */
export function planCount({ groups }: Model): number {
  return groups.reduce((count, group) => count * (group.value.length + 1), 1);
}

/**
 * Every vertex of P(a), with no duality: each plan that takes every group whole at one age and
 * spawns a, and each mix that does of two plans that differ in one group.
 */
export function allVertices({ groups, curves }: Model, aggregate: number): BruteVertex[] {
  const { values } = recruitsAt(curves, aggregate);
  const cohorts = groups.map((group, i) =>
    Array.from({ length: group.value.length + 1 }, (_, age) => ageCohort(group, values[i], age)),
  );
  const plans = cohorts.reduce<number[][]>(
    (partial, options) => partial.flatMap((plan) => options.map((_, age) => [...plan, age])),
    [[]],
  );
  const total = (plan: readonly number[], key: "spawning" | "worth"): number =>
    plan.reduce((sum, age, i) => sum + cohorts[i][age][key], 0);
  const support = (...mixed: (readonly number[])[]): string =>
    supportOf(
      groups.map(({ value }, i) =>
        value.map((_, j) => Number(mixed.some((plan) => plan[i] === j))),
      ),
    );
  const rounding = SPAWNING_TOLERANCE * aggregate;

  return plans.flatMap((plan) => {
    const short = aggregate - total(plan, "spawning");
    const worth = total(plan, "worth");
    if (Math.abs(short) <= rounding) return [{ worth, support: support(plan) }];
    if (short < 0) return [];
    return cohorts.flatMap((options, i) =>
      options.flatMap((option, age) => {
        const gain = option.spawning - options[plan[i]].spawning;
        if (!(gain > short + rounding)) return [];
        const change = ((option.worth - options[plan[i]].worth) * short) / gain;
        return [{ worth: worth + change, support: support(plan, plan.with(i, age)) }];
      }),
    );
  });
}
