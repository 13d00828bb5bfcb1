import { recruitsAt } from "../model/curves/packed.js";
import { stasisAt } from "../model/stasis.js";
import { sum } from "../model/sums.js";
import type { Harvest, Model } from "../model/types.js";

/** A disturbance is followed for so many years, or for a few life spans if that is more. */
const YEARS = 2000;
const LEAST_LIFE_SPANS = 8;
/** But never through more age classes than this in all. */
const MOST_STEPS = 4e8;
/** A disturbance that grows by less than this in a year is taken to be level. */
const LEVEL_GROWTH = 1 + 1e-3;

export type Stability =
  | { readonly kind: "stable" | "unknown" }
  /** Recruitment rises faster than the spawning stock, so a small fall feeds on itself. */
  | { readonly kind: "depensation" }
  /** It falls so steeply that each swing is larger than the last, by `growth` a year. */
  | { readonly kind: "overcompensation"; readonly growth: number };

/** What becomes of a small disturbance of a steady state, if the same share of each age is taken every year. */
export function stabilityOf(model: Model, { aggregate, harvest, stock }: Harvest): Stability {
  const { groups, cells } = model;
  const { values, slopes } = recruitsAt(model.curves, aggregate);
  const feedbacks = groups.map(({ fecundity }, i) =>
    values[i] > 0
      ? (slopes[i] / values[i]) *
        fecundity.reduce((total, beta, j) => total + beta * stock[i][j], 0)
      : 0,
  );
  if (sum(feedbacks) > 1) return { kind: "depensation" };
  if (sum(feedbacks.map(Math.abs)) <= 1) return { kind: "stable" };
  const years = Math.max(
    YEARS,
    LEAST_LIFE_SPANS * groups.reduce((most, { value }) => Math.max(most, value.length), 0),
  );
  if (years * cells.count > MOST_STEPS) return { kind: "unknown" };

  const kept = stock.map((row, i) =>
    Array.from(row, (left, j) => (left > 0 ? left / (left + harvest[i][j]) : 0)),
  );
  const change = groups.map(({ value }) => new Float64Array(value.length));
  const sizes: number[] = [];
  // In logarithms, since the disturbance is scaled back to 1 whenever it strays far.
  let [spawning, scale] = [1, 0];
  for (let year = 0; year < years; year++) {
    const before = spawning;
    spawning = 0;
    groups.forEach((group, i) => {
      const now = change[i];
      for (let j = now.length - 1; j >= 0; j--) {
        now[j] =
          kept[i][j] *
          ((j > 0 ? group.survival[j - 1] * now[j - 1] : slopes[i] * before) +
            stasisAt(group, j) * now[j]);
        spawning += group.fecundity[j] * now[j];
      }
    });
    const size = Math.abs(spawning);
    sizes.push(scale + Math.log(size));
    if (size < 1e30) continue;
    for (const row of change) row.forEach((number, j) => (row[j] = number / size));
    [spawning, scale] = [spawning / size, scale + Math.log(size)];
  }
  const quarter = years >> 2;
  const peakOf = (part: number): number =>
    sizes.slice(part * quarter, (part + 1) * quarter).reduce((x, y) => Math.max(x, y));
  const growth = Math.exp((peakOf(3) - peakOf(1)) / (2 * quarter));
  return growth > LEVEL_GROWTH ? { kind: "overcompensation", growth } : { kind: "stable" };
}
