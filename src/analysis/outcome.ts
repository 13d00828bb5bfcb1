/** How a simulation ends. It is "undecided" if the stock is still changing in the last year. */
export type Outcome =
  | { readonly kind: "settles" }
  | { readonly kind: "cycles"; readonly period: number }
  | { readonly kind: "collapses"; readonly year: number }
  | { readonly kind: "undecided" };

interface Census {
  readonly aggregate: number;
  readonly recruits: number;
}

/** Recruits below this share of the unharvested ones, for a whole life span, are a collapse. */
const COLLAPSE_SHARE = 1e-9;
/** Aggregates that differ by less than this share of the largest are the same. */
const REPEAT_TOLERANCE = 1e-8;
/** A cycle must swing by this share, so that the end of a damped one does not count. */
const LEAST_SWING = 1e-4;
const LONGEST_PERIOD = 1000;

/** The aggregates of the last life span fix the whole stock, so they decide the outcome. */
export function classify(
  years: readonly Census[],
  lifeSpan: number,
  fullRecruits: number,
): Outcome {
  const lastAlive = years.findLastIndex(({ recruits }) => recruits > COLLAPSE_SHARE * fullRecruits);
  const firstEmpty = Math.max(lastAlive, 0) + 1;
  const isFalling = years[years.length - 1].recruits <= (years.at(firstEmpty)?.recruits ?? 0);
  if (years.length - firstEmpty > lifeSpan && isFalling)
    return { kind: "collapses", year: firstEmpty };

  const aggregates = years.map((year) => year.aggregate);
  for (let period = 1; period <= LONGEST_PERIOD; period++) {
    const span = Math.max(lifeSpan + 1, 2 * period) + period;
    if (span > aggregates.length) break;
    const last = aggregates.slice(-span);
    const largest = last.reduce((most, a) => Math.max(most, a));
    const repeats = last.every(
      (a, k) => k < period || Math.abs(a - last[k - period]) <= REPEAT_TOLERANCE * largest,
    );
    if (!repeats) continue;
    if (period === 1) return { kind: "settles" };
    if (last.some((a) => a < largest * (1 - LEAST_SWING))) return { kind: "cycles", period };
  }
  return { kind: "undecided" };
}
