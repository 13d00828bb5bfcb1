// The best F for each minimum age, under knife-edge selectivity: 0 before that age, and 1 from it on.
import { ageAt } from "../../model/serialise.js";
import type { Equilibria } from "./equilibria.js";
import { evenSamples, yieldPeak } from "./samples.js";

/** The least F above 0 that is sampled, as a share of the largest F or of 1, whichever is less. */
const LEAST_SAMPLE = 1e-4;
/** A sample this close to the largest F shows whether the yield has already begun to fall there. */
const JUST_BELOW = 1 - 1e-7;

/** The best steady state of a fishery that takes every age from `age` on at the same F. */
export interface MinimumAge {
  /** The age as the fishery labels it. */
  readonly age: number;
  /** The fishing mortality. It equals `maxF` if the best F is only the largest one allowed. */
  readonly f: number;
  readonly yield: number;
  /** The spawning stock. */
  readonly aggregate: number;
}

/** The best F up to `maxF` for each age of any group. The spared ages are never taken. */
export function minimumAges(equilibria: Equilibria, maxF: number): MinimumAge[] {
  const samples = [...evenSamples(LEAST_SAMPLE * Math.min(maxF, 1), JUST_BELOW * maxF), maxF];
  return equilibria.ages.map((age) => {
    const knifeEdge = equilibria.selecting((group, j) =>
      j >= group.sparedAges && ageAt(group, j) >= age ? 1 : 0,
    );
    const peak = yieldPeak(knifeEdge, samples);
    const found = knifeEdge.at(peak && !peak.isLocal ? peak.f : maxF);
    const best = found.yield > 0 ? found : knifeEdge.unfished;
    return { age, f: best.f, yield: best.yield, aggregate: best.aggregate };
  });
}

/** The minimum age with the greatest yield. A tie goes to the later age, which spares more fish. */
export function bestMinimumAge(ages: readonly MinimumAge[]): MinimumAge {
  return ages.reduce((best, next) => (next.yield >= best.yield ? next : best));
}
