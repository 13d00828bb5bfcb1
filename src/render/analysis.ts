import type { Analysis } from "../analysis/analyse.js";
import { ageLabel, groupLabel } from "../model/serialise.js";
import type { Model } from "../model/types.js";
import { harvestTable, SUPREMUM_NOTE } from "./harvest.js";
import { percent, setOf, significant, textTable } from "./text.js";

const MOST_GROUPS = 12;

function span([low, high]: readonly [number, number]): string {
  return low === high ? significant(low) : `any from ${significant(low)} to ${significant(high)}`;
}

function agesTable(model: Model, { iStarAges }: Analysis): string {
  const ages = (i: number, from: number, to: number): string =>
    from === to
      ? "none"
      : [...new Set([from, to - 1])].map((j) => ageLabel(model, i, j)).join(" to ");
  const rows = model.groups
    .slice(0, MOST_GROUPS)
    .map(({ value }, i) => [
      `  ${groupLabel(model, i)}`,
      ages(i, 0, iStarAges[i]),
      ages(i, iStarAges[i], value.length),
    ]);
  const more = model.groups.length > MOST_GROUPS ? "  … --json gives the other groups.\n" : "";
  return (
    textTable([["  group", "ages that can (I*_k)", "ages that cannot (J*_k)"], ...rows], "lll") +
    more
  );
}

function preserving(model: Model, analysis: Analysis): string {
  const { preservingOptimum, printedCriterion, barrenAgesAreWorthless, optimum } = analysis;
  const differs =
    printedCriterion === (preservingOptimum !== null)
      ? ""
      : `The paper's criterion (35)–(37), as printed, says that there is ${printedCriterion ? "one" : "none"}; see docs/errata.md.\n`;
  if (preservingOptimum) {
    return `A preserving optimum exists: this best harvest leaves some of every age.\n${differs}\n${harvestTable(model, preservingOptimum)}`;
  }
  const cause = !barrenAgesAreWorthless
    ? "an age that will never spawn again has value, so it is taken whole (35)"
    : optimum.supremum
      ? "the best yield is approached only as the spawners vanish"
      : "the ages that earn most for the spawning they cost (γ) cannot give all of μ* and leave some";
  return `There is no preserving optimum: ${cause}.\n${differs}`;
}

export function describeAnalysis(model: Model, analysis: Analysis): string {
  const { optimum, keeping, unharvestedAggregate, peakAggregate } = analysis;
  const rates = `σ′(∞) = ${significant(analysis.replacementAtInfinity)} < 1 < σ′(0) = ${significant(analysis.replacementAtZero)}`;
  return [
    textTable(
      [
        ["One positive equilibrium exists", "(7)", rates],
        ["Unharvested aggregate", "ā_F", significant(unharvestedAggregate)],
        [
          "Aggregate with the most spawning to spare",
          "a*",
          `${span(analysis.peakRange)} (${percent(peakAggregate / unharvestedAggregate)} of ā_F)`,
        ],
        ["Spawning to spare there", "μ*", significant(analysis.peakSurplus)],
        ["Groups with an age that alone can give μ*", "I*", setOf(analysis.iStar)],
        ["Groups with an age that cannot", "J*", setOf(analysis.jStar)],
        [
          "Could a best harvest empty an age?",
          "D″",
          analysis.hasQuasiPreservingHarvests ? "yes: D″ is not empty" : "no: D″ is empty",
        ],
        [
          "Largest aggregate a best harvest could leave",
          "ā_D",
          significant(analysis.boundaryAggregate),
        ],
        ["Best yield", "c(u)", significant(optimum.objective, 10)],
        ["Aggregate at the optimum", "ã", span(analysis.optimalAggregates)],
        [
          "Is the optimum unique?",
          "",
          analysis.isUnique ? "yes" : "no; the optima command lists its vertices",
        ],
      ],
      "lll",
    ),
    ...(optimum.supremum ? [SUPREMUM_NOTE] : []),
    agesTable(model, analysis),
    preserving(model, analysis),
    ...(keeping
      ? [
          `Keeping ${percent(keeping.share)} of the unharvested stock at every age yields ${significant(keeping.objective, 10)}, which is ${percent(keeping.cost)} less.\n`,
          harvestTable(model, keeping),
        ]
      : []),
  ].join("\n");
}
