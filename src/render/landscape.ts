import type { Landscape } from "../analysis/landscape.js";
import type { SteadyStabilities } from "../analysis/stability.js";
import { recruitsAt } from "../model/curves/packed.js";
import { diagnosticText } from "../model/diagnostic-text.js";
import type { Answer, Harvest, Model } from "../model/types.js";
import { stabilityWarnings } from "./stability.js";
import { percent, significant, textTable } from "./text.js";

const MOST_SHOWN = 5;

/**
 * Describes what a curve that is not concave can add: a threshold of collapse, gaps in the
 * sustainable stocks, unstable states and other local optima.
 */
export function describeLandscape(
  { curves }: Model,
  { objective, aggregate, dual }: Harvest & Partial<Pick<Answer, "dual">>,
  { stretches, otherOptima }: Landscape,
  stability: SteadyStabilities,
): string {
  const [[threshold]] = stretches;
  const gaps = stretches
    .slice(1)
    .map(([low], k) => `between ${significant(stretches[k][1], 5)} and ${significant(low, 5)}`);
  const lines = [
    ...(threshold > 0
      ? [
          `Below a spawning stock of ${significant(threshold)} the population collapses, even unharvested.`,
        ]
      : []),
    ...(gaps.length > 0
      ? [
          `No spawning stock ${gaps.slice(0, MOST_SHOWN).join(", or ")} can be sustained: a stock in that range declines even unharvested.`,
        ]
      : []),
    // At a corner of P(a) the price can be positive although every curve rises.
    ...(dual && dual.v0 > 0 && recruitsAt(curves, aggregate).slopes.some((slope) => slope < 0)
      ? ["The best harvest thins the spawners: fewer of them give more recruits."]
      : []),
    ...stabilityWarnings(stability.optimal, stability.unharvested).map(diagnosticText),
    otherOptima.length === 0
      ? "No other local optimum was found."
      : "Other local optima, where a local search could stop:",
  ];
  const rows = otherOptima
    .slice(0, MOST_SHOWN)
    .map((other) => [
      `  ${significant(other.aggregate)}`,
      significant(other.objective, 10),
      percent(other.objective / objective),
    ]);
  const more =
    otherOptima.length > MOST_SHOWN ? `  … and ${otherOptima.length - MOST_SHOWN} more.\n` : "";
  return `${lines.join("\n")}\n${rows.length > 0 ? textTable([["  spawning stock", "yield", "of the best"], ...rows], "") : ""}${more}`;
}
