// The envelope theorem: the optimum's derivative in a number is that of the Lagrangian, at an optimum and its multipliers.
import { MergedHull } from "../../algorithm/merged-hull.js";
import { stasisAt } from "../../model/stasis.js";
import type { Answer, Group, Model } from "../../model/types.js";
import { fecundityAt, spawningAhead, survivalAt } from "../cohort.js";
import { optimalFace } from "../face.js";
import { landscapeOf } from "../landscape.js";
import { countRanges, type Counts } from "./counts.js";
import { type CurveDerivative, curveDerivatives } from "./curve-parameters.js";
import { multipliers, sidesAt } from "./prices.js";
import { ANYTHING, productOf, type Range, spanOf, sumOf } from "./range.js";

/** Another hump that yields within this share of the best ties with it. */
const TIE = 1e-10;
/** V is level, if it is the same to rounding this far to one side. */
const LEVEL = { step: 1e-3, change: 1e-13 };

export type Quantity =
  "survival" | "fecundity" | "value" | "stasis" | "plusGroupSurvival" | "recruitment";

export interface Derivative {
  readonly quantity: Quantity;
  /** The place in its list, or the name of a curve's parameter. */
  readonly key: number | string;
  readonly parameter: number;
  /** Both one-sided derivatives lie in this. */
  readonly range: Range;
}

export interface GroupDerivatives {
  readonly derivatives: readonly Derivative[];
  /** λ_j */
  readonly worth: readonly Range[];
}

/** λ_j = max(c_j, (−v_0 β_j + α_j λ_j+1) / (1 − s_j)): what one more individual that arrives at an age is worth. */
function worthsAt(group: Group, v0: number): number[] {
  const worths = Array.from(group.value);
  for (let j = worths.length - 1; j >= 0; j--) {
    const spawning = group.fecundity[j] > 0 ? -v0 * fecundityAt(group, j) : 0;
    worths[j] = Math.max(
      worths[j],
      spawning + (j + 1 < worths.length ? survivalAt(group, j) * worths[j + 1] : 0),
    );
  }
  return worths;
}

/** `anchor` is the optimum's derivative in a_0, which moves with every rate of a model that is given by steepness. */
function rateDerivatives(
  group: Group,
  { stock, harvest }: Counts,
  worth: readonly Range[],
  prices: Range,
  anchor: Range,
): Derivative[] {
  const ahead = spawningAhead(group);
  const derivatives: Derivative[] = [];
  let unfished = "steepness" in group.recruitment ? group.recruitment.unfishedRecruits : 0;
  for (let j = 0; j < group.value.length; j++) {
    unfished /= 1 - stasisAt(group, j);
    const add = (quantity: Quantity, parameter: number, gain: Range, spawning: number): number =>
      derivatives.push({
        quantity,
        key: j,
        parameter,
        range: sumOf(
          productOf(stock[j], gain),
          productOf([unfished * spawning, unfished * spawning], anchor),
        ),
      });
    if (j < group.survival.length) add("survival", group.survival[j], worth[j + 1], ahead[j + 1]);
    add("fecundity", group.fecundity[j], [-prices[1], -prices[0]], 1);
    derivatives.push({ quantity: "value", key: j, parameter: group.value[j], range: harvest[j] });
    const isPlus = j === group.survival.length && group.plusGroupSurvival > 0;
    if (group.stasis || isPlus)
      add(group.stasis ? "stasis" : "plusGroupSurvival", stasisAt(group, j), worth[j], ahead[j]);
    unfished *= group.survival.at(j) ?? 0;
  }
  return derivatives;
}

/** Each curve's derivatives at one optimal aggregate and one multiplier, at both ends of what its slope may be there. */
function curveCorners(model: Model, aggregate: number, v0: number): CurveDerivative[][][] {
  const { values, left, right, isKink } = sidesAt(model, aggregate);
  const { unfishedAggregate } = model.curves;
  const worths = model.groups.map((group) => worthsAt(group, v0)[0]);
  const slopes = worths.map((worth, i) => spanOf([worth * left[i], worth * right[i]]));
  const [least, most] = slopes.reduce(sumOf);
  return model.groups.map((group, i) => {
    // At a kink, the slopes are any between the two sides' with v_0 + Σ v_i f_i′ = 0.
    const [low, high] = slopes[i];
    const ends = isKink
      ? [-v0 - (most - high), -v0 - (least - low)].map((slope) =>
          Math.min(Math.max(slope, low), high),
        )
      : [low];
    const onAnchor =
      unfishedAggregate > 0 ? ((v0 * aggregate) / unfishedAggregate) * spawningAhead(group)[0] : 0;
    return ends.map((slope) =>
      curveDerivatives(group.recruitment, {
        aggregate,
        worth: worths[i],
        value: worths[i] * values[i],
        slope,
        unfishedAggregate,
      }).map((part) =>
        part.name === "unfishedRecruits"
          ? { ...part, derivative: part.derivative + onAnchor }
          : part,
      ),
    );
  });
}

/** Whether a curve that is not concave gives the best yield at another spawning stock too. */
function hasRivalOptimum(model: Model, answer: Answer): boolean {
  if (model.curves.isConcave) return false;
  const hull = new MergedHull(model);
  const isLevel = [-1, 1].some(
    (side) =>
      hull.valueAt(answer.aggregate * (1 + side * LEVEL.step)).value >=
      answer.objective * (1 - LEVEL.change),
  );
  return (
    isLevel ||
    landscapeOf(model, answer).otherOptima.some(
      ({ objective }) => objective >= answer.objective * (1 - TIE),
    )
  );
}

export function derivativesOf(model: Model, answer: Answer): GroupDerivatives[] {
  const face = optimalFace(model, answer);
  const counts = countRanges(model, answer, face);
  const prices = multipliers(model, answer, sidesAt(model, answer.aggregate));
  const [ends, aggregates] = [
    [...new Set(prices)],
    [...new Set([...face.aggregates, answer.aggregate])],
  ];
  // f is a function of a / a_0, and v_0 + Σ v_i f_i′ = 0, so ∂/∂a_0 = v_0 a / a_0.
  const anchor = spanOf(
    ends.flatMap((v0) => aggregates.map((a) => (v0 * a) / model.curves.unfishedAggregate)),
  );
  const corners = ends.flatMap((v0) => aggregates.map((a) => curveCorners(model, a, v0)));
  const isUnknown = hasRivalOptimum(model, answer);
  return model.groups.map((group, i) => {
    const worths = ends.map((v0) => worthsAt(group, v0));
    const worth = worths[0].map((_, j) => spanOf(worths.map((list) => list[j])));
    const own = corners.flatMap((corner) => corner[i]);
    const derivatives = [
      ...rateDerivatives(group, counts[i], worth, prices, anchor),
      ...own[0].map(({ name, parameter }, k): Derivative => ({
        quantity: "recruitment",
        key: name,
        parameter,
        // Where no spawners are left, the yield falls infinitely steeply as the steepness leaves 1.
        range:
          answer.supremum && name === "steepness"
            ? ANYTHING
            : spanOf(own.map((list) => list[k].derivative)),
      })),
    ];
    return isUnknown
      ? {
          derivatives: derivatives.map((one) => ({ ...one, range: ANYTHING })),
          worth: worth.map(() => ANYTHING),
        }
      : { derivatives, worth };
  });
}
