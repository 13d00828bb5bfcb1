// Finds the range of each stock and harvest over all optima. The derivatives are proportional to
// these counts, so a count that varies between optima makes a derivative one-sided.
import { recruitsAt } from "../../model/curves/packed.js";
import { leavingShare } from "../../model/age-chain.js";
import type { Answer, Group, Model } from "../../model/types.js";
import { type OptimalAge, type OptimalFace, SPAWNING_TOLERANCE } from "../face.js";
import type { Ties } from "../ties.js";
import { type ValueRange, spanOf } from "./range.js";
import { Stretch } from "./stretch.js";
import { tiedCounts } from "./tied-counts.js";

/** A group's harvest counts as unique if it varies by less than this share of its recruits. */
const SAME_SHARE = 1e-7;
/**
 * Ties that change the spawning by less than this share of the aggregate are taken to go either
 * way. A range of optimal aggregates so narrow can be mistaken for one point.
 */
const LEAST_ROOM = 1e-5;

/** The range of a group's recruits, and of its stock and harvest by class, over all optima. */
export interface Counts {
  readonly recruits: ValueRange;
  readonly stock: readonly ValueRange[];
  readonly harvest: readonly ValueRange[];
}

type ByClass = Omit<Counts, "recruits">;

/**
 * Where `spawned` lies between `from` and `to`, as a share clamped to [0, 1]. If the two are
 * equal, any share fits and the result is `otherwise`.
 */
function shareOfWay(spawned: number, from: number, to: number, otherwise: number): number {
  return to === from ? otherwise : Math.min(Math.max((spawned - from) / (to - from), 0), 1);
}

/** How many of a group's recruits can be taken at one optimal age, and how many left past it. */
interface Fate {
  readonly taken: ValueRange;
  readonly passing: ValueRange;
}

/**
 * The fate at the k-th optimal age, as shares of the recruits, given that the mean spawning per
 * recruit must lie between `least` and `most`.
 */
function sharesAt(choices: readonly OptimalAge[], k: number, [least, most]: ValueRange): Fate {
  const last = choices.length - 1;
  const [soonest, spawned, latest] = [0, k, last].map((place) => choices[place].spawned);
  const passing = (place: number): ValueRange =>
    place === last
      ? [0, 0]
      : [
          shareOfWay(least, choices[place].spawned, latest, 0),
          shareOfWay(most, soonest, choices[place + 1].spawned, 1),
        ];
  const own = passing(k);
  if (k === 0) return { passing: own, taken: [1 - own[1], 1 - own[0]] };
  if (k === last) return { passing: own, taken: passing(k - 1) };
  const mostTaken = Math.min(
    shareOfWay(most, soonest, spawned, 1),
    shareOfWay(least, latest, spawned, 1),
  );
  return { passing: own, taken: [0, mostTaken] };
}

/**
 * A group's recruits at one aggregate, and the range of spawning per recruit for which the other
 * groups can make up the rest of that aggregate.
 */
interface Duty {
  readonly recruits: number;
  readonly spawning: ValueRange;
}

function dutiesAt(
  model: Model,
  choices: OptimalFace["choices"],
  aggregate: number,
): (group: number) => Duty {
  const { values } = recruitsAt(model.curves, aggregate);
  const roomOf = (i: number): number =>
    (choices[i][choices[i].length - 1].spawned - choices[i][0].spawned) * values[i];
  const missing = choices.reduce((rest, list, i) => rest - list[0].spawned * values[i], aggregate);
  const room = choices.reduce((sum, _, i) => sum + roomOf(i), 0);
  return (i) => {
    const [recruits, soonest] = [values[i], choices[i][0].spawned];
    // The aggregate fixes the spawning only to rounding, which matters for a group of very few.
    const rounding = roomOf(i) < LEAST_ROOM * aggregate ? 2 * SPAWNING_TOLERANCE * aggregate : 0;
    const [least, most] = [missing - (room - roomOf(i)) - rounding, missing + rounding];
    return {
      recruits,
      spawning: recruits > 0 ? [soonest + least / recruits, soonest + most / recruits] : [0, 0],
    };
  };
}

/** A range of shares, which becomes 0 or 1 if it differs from that only by rounding. */
function snapped([least, most]: ValueRange): ValueRange {
  return most <= SAME_SHARE ? [0, 0] : least >= 1 - SAME_SHARE ? [1, 1] : [least, most];
}

function times([least, most]: ValueRange, factor: number): ValueRange {
  return factor === 0 ? [0, 0] : [Math.max(least, 0) * factor, most * factor];
}

/**
 * Turns fates into counts at each age. `fates` has an entry for each optimal age, counted in
 * recruits.
 */
function countsOf(
  group: Group,
  recruits: ValueRange,
  choices: readonly OptimalAge[],
  fates: readonly Fate[],
): ByClass {
  const [stock, harvest]: ValueRange[][] = [[], []];
  let passing = recruits;
  for (let j = 0, k = 0, arriving = 1; j < group.value.length; j++) {
    const here = choices.at(k)?.age === j ? fates[k++] : undefined;
    passing = here?.passing ?? passing;
    const staying = arriving / leavingShare(group, j);
    harvest.push(here ? times(here.taken, arriving) : [0, 0]);
    stock.push(times(passing, staying));
    arriving = staying * (group.survival.at(j) ?? 0);
  }
  return { stock, harvest };
}

/**
 * Each group's counts over the whole optimal face. A group whose harvest is unique gets the
 * answer's own counts. A range of aggregates is searched throughout, because a count can peak
 * inside it. For example, a worthless group is taken at its first age at the lower end and never at
 * the upper, so its harvest at a later age is 0 at both.
 */
export function countRanges(
  model: Model,
  answer: Answer,
  { choices, aggregates, ties }: OptimalFace,
): Counts[] {
  const stretch = new Stretch(model, aggregates, choices.length, (aggregate) =>
    dutiesAt(model, choices, aggregate),
  );
  const isPoint = aggregates[0] === aggregates[1];
  return model.groups.map((group, i): Counts => {
    const over = (read: (duty: Duty) => ValueRange): ValueRange =>
      stretch.span((duties) => read(duties(i)));
    const recruits = over((duty) => [duty.recruits, duty.recruits]);
    const byAge = (): ByClass | undefined => {
      const fates = choices[i].map((_, k): Fate => {
        const [taken, passing] = (["taken", "passing"] as const).map((key) =>
          over((duty) => times(sharesAt(choices[i], k, duty.spawning)[key], duty.recruits)),
        );
        return { taken, passing };
      });
      const isFixed =
        isPoint && fates.every(({ taken }) => !(taken[1] - taken[0] > SAME_SHARE * recruits[1]));
      return isFixed ? undefined : countsOf(group, recruits, choices[i], fates);
    };
    const byTies = (own: Ties): ByClass | undefined => {
      const room = (choices[i][1].spawned - choices[i][0].spawned) * recruits[1];
      const leaving: ValueRange =
        own.fertile.length === 0
          ? [0, 0]
          : room < LEAST_ROOM * aggregates[1]
            ? [0, 1]
            : snapped(over((duty) => sharesAt(choices[i], 0, duty.spawning).passing));
      const [least, most] = leaving;
      const isSettled =
        most === 0 || least === 1 || (own.fertile.length === 1 && most - least <= SAME_SHARE);
      return isPoint && isSettled && own.barren.length === 0
        ? undefined
        : tiedCounts(group, own, recruits, leaving);
    };
    const counts = ties[i] ? byTies(ties[i]) : byAge();
    const withOwn = (key: keyof ByClass): ValueRange[] =>
      Array.from(answer[key][i], (own, j) => spanOf([own, ...(counts?.[key][j] ?? [])]));
    return { recruits, stock: withOwn("stock"), harvest: withOwn("harvest") };
  });
}
