// The values of F at which a fishery is sampled, before a root or a peak is refined between them.
import { kinksBetween, recruitsAt } from "../../model/curves/packed.js";
import { weigh } from "../../model/sums.js";
import type { Equilibria, FishedState } from "./equilibria.js";
import { firstFailure, highestPeak, type PeakOverF } from "./search.js";

/** F is sampled this many times as it grows tenfold. */
const PER_DECADE = 40;
/**
 * A peak of the yield can be narrow in F where the spawning stock changes quickly. So a step in F
 * is halved while the stock changes over it by more than this share of the unfished stock.
 */
const LARGEST_STOCK_STEP = 0.01;
/** The stock may jump, so the halving ends at a step of this share of F. */
const LEAST_STEP = 1e-9;
/** F is also sampled at up to this many of the curves' kinks. */
const MOST_KINKS = 1000;

/** F = 0, and then values from `least` to `most` that are evenly spaced in their logarithm. */
export function evenSamples(least: number, most: number): number[] {
  const steps = Math.round(PER_DECADE * Math.log10(most / least));
  return [
    0,
    ...Array.from({ length: steps }, (_, k) => least * (most / least) ** (k / steps)),
    most,
  ];
}

/** The values of F up to `largest` that hold the spawning stock at a kink of a curve. */
function kinkSamples(equilibria: Equilibria, largest: number): number[] {
  const { curves } = equilibria.model;
  const kinks = [...new Set(kinksBetween(curves, 0, equilibria.unfished.aggregate))];
  return kinks.slice(0, MOST_KINKS).flatMap((aggregate) => {
    const { values } = recruitsAt(curves, aggregate);
    const f = firstFailure(
      [0, largest],
      (rate) => weigh(equilibria.spawnedAt(rate), values) >= aggregate,
    );
    // Sample just below that F, because the stock may collapse exactly at a kink's F.
    return f === null ? [] : f * (1 - 1e-12);
  });
}

/** The highest peak of the steady yield, from the rising `samples` and others between them. */
export function yieldPeak(equilibria: Equilibria, samples: readonly number[]): PeakOverF | null {
  const step = LARGEST_STOCK_STEP * equilibria.unfished.aggregate;
  const pending = [
    ...new Set([...samples, ...kinkSamples(equilibria, samples[samples.length - 1])]),
  ]
    .sort((x, y) => y - x)
    .map((f) => equilibria.at(f));
  const states: FishedState[] = [];
  for (let next; (next = pending.pop());) {
    const last = states.at(-1) ?? next;
    const middle = (last.f + next.f) / 2;
    if (
      last.aggregate - next.aggregate > step &&
      next.f - last.f > LEAST_STEP * next.f &&
      middle > last.f
    )
      pending.push(next, equilibria.at(middle));
    else states.push(next);
  }
  const yields = new Map(states.map((state) => [state.f, state.yield]));
  return highestPeak([...yields.keys()], (f) => yields.get(f) ?? equilibria.at(f).yield);
}
