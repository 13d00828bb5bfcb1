import { solve } from "../../algorithm/solve.js";
import { checkAnswer } from "../../certificate/certify.js";
import type { FishedGroup } from "../../model/fishery.js";
import { parseModel } from "../../model/parse.js";
import { ageAt } from "../../model/serialise.js";
import type { GroupData, Model } from "../../model/types.js";

export interface CeilingHarvest {
  /** Counted from 0. */
  readonly group: number;
  /** As the fishery counts it. A plus group's second year has an age of its own. */
  readonly age: number;
  readonly isAfterSpawning: boolean;
  readonly amount: number;
  /** Of those that are alive at that moment. */
  readonly share: number;
  readonly yield: number;
}

/** The best yield of a free choice of ages, which no selectivity can exceed. */
export interface Ceiling {
  readonly yield: number;
  readonly aggregate: number;
  readonly status: "certified" | "wrong" | "inconclusive";
  /** No selectivity yields more than this, by the certificate. */
  readonly upper: number;
  readonly harvest: readonly CeilingHarvest[];
}

/**
 * Each age becomes two steps, before spawning and after it, and a plus group gets one more that holds its loop. Any fishery is
 * then a harvest of this model that leaves the same spawners and survivors, and catches no fewer.
 */
export function ceilingModel(groups: readonly FishedGroup[]): Model {
  return parseModel({
    groups: groups.map(({ mortality, fecundity, value, plusGroup, recruitment }): GroupData => {
      const last = mortality.length - 1;
      const survival = mortality.flatMap((rate) => [1, Math.exp(-rate)]);
      const steps = {
        fecundity: fecundity.flatMap((beta) => [beta, 0]),
        value: value.flatMap((weight) => [weight, weight]),
        recruitment,
      };
      return plusGroup
        ? {
            survival,
            fecundity: [...steps.fecundity, fecundity[last]],
            value: [...steps.value, value[last]],
            plusGroupSurvival: survival.at(-1),
            recruitment,
          }
        : { survival: survival.slice(0, -1), ...steps };
    }),
  });
}

export function ceilingOf(groups: readonly FishedGroup[]): Ceiling {
  const model = ceilingModel(groups);
  const answer = solve(model);
  // A user's own function has no certificate.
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
  return { yield: answer.objective, aggregate: answer.aggregate, status, upper, harvest };
}
