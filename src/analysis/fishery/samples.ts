// The values of F at which a fishery is sampled, before a root or a peak is refined between them.
import { kinksBetween, recruitsAt } from "../../model/curves/packed.js";
import { weigh } from "../../model/sums.js";
import type { Equilibria } from "./equilibria.js";
import { firstFailure } from "./search.js";

/** F is sampled this many times as it grows tenfold. */
const PER_DECADE = 40;
/**
 * F is also sampled at this many spawning stocks, because a peak of the yield can be narrow in F.
 */
const STOCK_SAMPLES = 100;
/** For the same reason, F is sampled at up to this many of the curves' kinks. */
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

/**
 * Adds to the rising `samples` the values of F that hold the spawning stock at the curves' kinks.
 * If a curve is not concave, it also adds those that hold the stock at evenly spaced sizes.
 */
export function withStockSamples(equilibria: Equilibria, samples: readonly number[]): number[] {
  const {
    model: { curves },
    unfished,
  } = equilibria;
  const stocks = Array.from(
    { length: curves.isConcave ? 0 : STOCK_SAMPLES },
    (_, k) => (unfished.aggregate * (k + 0.5)) / STOCK_SAMPLES,
  );
  const kinks = [...new Set(kinksBetween(curves, 0, unfished.aggregate))].slice(0, MOST_KINKS);
  const ends = [0, samples[samples.length - 1]];
  const added = [...stocks, ...kinks].flatMap((aggregate) => {
    const { values } = recruitsAt(curves, aggregate);
    const f = firstFailure(ends, (rate) => weigh(equilibria.spawnedAt(rate), values) >= aggregate);
    // Sample just below that F, because the stock may collapse exactly at a kink's F.
    return f === null ? [] : f * (1 - 1e-12);
  });
  return [...new Set([...samples, ...added])].sort((x, y) => x - y);
}
