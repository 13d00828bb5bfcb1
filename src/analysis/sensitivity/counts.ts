import { recruitsAt } from "../../model/curves/packed.js";
import { stasisAt } from "../../model/stasis.js";
import type { Answer, Group, Model } from "../../model/types.js";
import type { Choice, OptimalFace } from "../face.js";
import { type Range, spanOf } from "./range.js";

/** Optima whose shares of a group differ by less than this are one. */
const SAME_SHARE = 1e-7;

/** By age, what the stock and the harvest of a group can be in an optimum. */
export interface Counts {
  readonly stock: readonly Range[];
  readonly harvest: readonly Range[];
}

/** How far `spawned` is from one amount to another, as a share. If those are the same, any share will do. */
function shareOfWay(spawned: number, from: number, to: number, otherwise: number): number {
  return to === from ? otherwise : Math.min(Math.max((spawned - from) / (to - from), 0), 1);
}

/** The shares of the recruits that can be taken at each choice, and that can pass it, if they are to spawn within a range. */
function sharesAt(
  choices: readonly Choice[],
  [least, most]: Range,
): { taken: Range; passing: Range }[] {
  const last = choices.length - 1;
  const [soonest, latest] = [choices[0].spawned, choices[last].spawned];
  const passing = choices.map(({ spawned }, k): Range =>
    k === last
      ? [0, 0]
      : [
          shareOfWay(least, spawned, latest, 0),
          shareOfWay(most, soonest, choices[k + 1].spawned, 1),
        ],
  );
  return choices.map(({ spawned }, k) => ({
    passing: passing[k],
    taken:
      k === 0
        ? [1 - passing[0][1], 1 - passing[0][0]]
        : k === last
          ? passing[k - 1]
          : [
              0,
              Math.min(
                shareOfWay(most, soonest, spawned, 1),
                shareOfWay(least, latest, spawned, 1),
              ),
            ],
  }));
}

function countsOf(
  group: Group,
  recruits: number,
  choices: readonly Choice[],
  shares: ReturnType<typeof sharesAt>,
): Counts {
  const [stock, harvest]: Range[][] = [[], []];
  let passing: Range = [1, 1];
  for (let j = 0, k = 0, arriving = recruits; j < group.value.length; j++) {
    const here = choices.at(k)?.age === j ? shares[k++] : undefined;
    passing = here?.passing ?? passing;
    const staying = arriving / (1 - stasisAt(group, j));
    harvest.push(here ? [here.taken[0] * arriving, here.taken[1] * arriving] : [0, 0]);
    stock.push([passing[0] * staying, passing[1] * staying]);
    arriving = staying * (group.survival.at(j) ?? 0);
  }
  return { stock, harvest };
}

/** Each group's counts over the whole optimal face. Where that leaves a group no freedom, they are the answer's own. */
export function countRanges(
  model: Model,
  answer: Answer,
  { choices, aggregates }: OptimalFace,
): Counts[] {
  const widths = choices.map((list) => list[list.length - 1].spawned - list[0].spawned);
  const found = [...new Set([...aggregates, answer.aggregate])].map((aggregate) => {
    const { values } = recruitsAt(model.curves, aggregate);
    const missing = choices.reduce(
      (rest, list, i) => rest - list[0].spawned * values[i],
      aggregate,
    );
    const room = widths.reduce((sum, width, i) => sum + width * values[i], 0);
    return choices.map((list, i) => {
      const spawning: Range = [
        list[0].spawned + (missing - (room - widths[i] * values[i])) / values[i],
        list[0].spawned + missing / values[i],
      ];
      return { recruits: values[i], shares: sharesAt(list, values[i] > 0 ? spawning : [0, 0]) };
    });
  });
  return model.groups.map((group, i): Counts => {
    const isFixed =
      found.length === 1 &&
      found[0][i].shares.every(({ taken }) => !(taken[1] - taken[0] > SAME_SHARE));
    const all = isFixed
      ? []
      : found.map((groups) => countsOf(group, groups[i].recruits, choices[i], groups[i].shares));
    const over = (key: keyof Counts): Range[] =>
      Array.from(answer[key][i], (own, j) =>
        spanOf([own, ...all.flatMap((counts) => counts[key][j])]),
      );
    return { stock: over("stock"), harvest: over("harvest") };
  });
}
