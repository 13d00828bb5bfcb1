// The ceiling is an upper bound on the steady yield of any selectivity. It is the optimum of a
// model in which any number of any age may be taken, both before and after spawning, except
// the ages that the fishery must spare.
import { solve } from "../../algorithm/solve.js";
import { checkAnswer } from "../../certificate/certify.js";
import { chainTransitions } from "../../model/transitions.js";
import type { FishedGroup } from "../../model/fishery.js";
import { parseModel } from "../../model/parse.js";
import { ageAt } from "../../model/serialise.js";
import type { GroupData, Model } from "../../model/types.js";
import { type HarvestedYear, keptShares, type Stability, stabilityUnder } from "../stability.js";

/** One part of the harvest that reaches the ceiling. */
export interface CeilingHarvest {
  /** The group's index, from 0. */
  readonly group: number;
  /** The age as the fishery labels it. A plus group's second year counts as one age more. */
  readonly age: number;
  readonly isAfterSpawning: boolean;
  readonly amount: number;
  /** The share that is taken of those alive at that moment. */
  readonly share: number;
  readonly yield: number;
}

/**
 * The best steady yield of a free choice of ages, which no selectivity can exceed in a steady
 * state. It does not bound a stock that cycles, whose mean yield may be higher.
 */
export interface Ceiling {
  readonly yield: number;
  readonly aggregate: number;
  /** The certificate's verdict. It is "inconclusive" for a user's own recruitment function. */
  readonly status: "certified" | "wrong" | "inconclusive";
  /** The certificate's upper bound on the steady yield of any selectivity. */
  readonly upper: number;
  readonly harvest: readonly CeilingHarvest[];
  /** The stability of the ceiling's steady state, if the same shares are taken every year. */
  readonly stability: Stability;
}

/**
 * Builds the model whose optimum is the ceiling. Each age becomes two steps, one before spawning
 * and one after. A plus group gets one more step, in which its survivors stay. Every steady state
 * of the fishery then has a harvest in this model that leaves the same spawners and survivors, and
 * catches at least as many.
 */
export function ceilingModel(groups: readonly FishedGroup[]): Model {
  return parseModel({
    groups: groups.map((group): GroupData => {
      const { mortality, fecundity, value, plusGroup, sparedAges, recruitment } = group;
      const survival = mortality.flatMap((rate) => [1, Math.exp(-rate)]);
      const ageOfStep = mortality.flatMap((_, j) => [j, j]);
      if (plusGroup) ageOfStep.push(mortality.length - 1);
      return {
        survival: survival.slice(0, ageOfStep.length - 1),
        fecundity: ageOfStep.map((j, step) => (step % 2 === 0 ? fecundity[j] : 0)),
        value: ageOfStep.map((j) => value[j]),
        maxHarvestRate: ageOfStep.map((j) => (j < sparedAges ? 0 : 1)),
        plusGroupSurvival: plusGroup ? survival.at(-1) : 0,
        recruitment,
      };
    }),
  });
}

/** Joins the two steps of each age into one year again. `kept` has the share left at each step. */
function yearOf(
  { mortality, fecundity, plusGroup }: FishedGroup,
  kept: Float64Array,
): HarvestedYear {
  const ages = mortality.length;
  const spawning = fecundity.map((beta, j) => beta * kept[2 * j]);
  const survival = mortality.map((rate, j) => kept[2 * j] * kept[2 * j + 1] * Math.exp(-rate));
  const staying = mortality.map(() => 0);
  if (plusGroup) {
    spawning.push(fecundity[ages - 1] * kept[2 * ages]);
    staying.push(Math.exp(-mortality[ages - 1]) * kept[2 * ages]);
  }
  return { fecundity: spawning, transitions: chainTransitions(survival, staying) };
}

/** Solves and certifies the `ceilingModel` of the groups. */
export function ceilingOf(groups: readonly FishedGroup[]): Ceiling {
  const model = ceilingModel(groups);
  const answer = solve(model);
  // A user's own recruitment function has no error bound, so it cannot be certified.
  const isOwn = model.groups.some(({ recruitment }) => recruitment.type === "custom");
  const { status, upper } = isOwn
    ? { status: "inconclusive" as const, upper: Infinity }
    : checkAnswer(model, answer);
  const harvest = answer.harvest.flatMap((row, group) =>
    Array.from(row).flatMap((amount, step) =>
      amount > 0
        ? {
            group,
            age: ageAt(groups[group], step >> 1),
            isAfterSpawning: step % 2 === 1,
            amount,
            share: amount / (amount + answer.stock[group][step]),
            yield: amount * model.groups[group].value[step],
          }
        : [],
    ),
  );
  const { objective, aggregate } = answer;
  const years = groups.map((group, i) => yearOf(group, keptShares(answer, i)));
  const stability = stabilityUnder(model, aggregate, years);
  return { yield: objective, aggregate, status, upper, harvest, stability };
}
