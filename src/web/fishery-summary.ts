// Sets a fishery's own yields beside the best one, and says why each differs from it.
import { bestMinimumAge } from "../analysis/fishery/minimum-ages.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { fisheryWarnings, STEADY_ONLY } from "../render/fishery.js";
import { percent, significant, withUnit } from "../render/text.js";
import type { FisheryYields } from "./messages.js";
import type { Fishing, Study } from "./study.js";

/** `doubts` are the stops and warnings of `fishing` that the page does not show already. */
export function fisheryYields(
  { input: { flags }, model, answer }: Study,
  { found }: Fishing,
  doubts: readonly Diagnostic[],
): FisheryYields {
  if (!found) return { rows: [], remarks: ["They could not be found."], diagnostics: doubts };
  const { msy, ceiling, minimumAges, maxF, largestF, reportF } = found.points;
  const compared = (amount: number): string =>
    withUnit(significant(amount), model.units?.yield) +
    (answer.objective > 0 ? `, or ${percent(amount / answer.objective)} of the best yield` : "");
  const { age, f, yield: atAge } = bestMinimumAge(minimumAges);
  const asReported =
    reportF && reportF.fMsy !== null
      ? ` As the assessment states F, which is ${reportF.measure}, that is ${significant(reportF.fMsy, 4)}.`
      : "";
  const isLimited = flags.maxRate !== undefined || flags.minStock !== undefined;
  return {
    rows: [
      {
        name: "MSY",
        yield: msy ? compared(msy.yield) : "none",
        difference: msy
          ? `The fleet keeps its own selectivity, and fishes at F = ${significant(msy.f, 4)}.${asReported}`
          : `With the fleet's own selectivity, no F yields more than the largest one tried, ${significant(largestF, 3)}.`,
      },
      {
        name: `With a minimum age of ${age}`,
        yield: compared(atAge),
        difference: `The fleet spares the younger fish, and takes every age from ${age} on at F = ${significant(f, 4)}${f === maxF ? ", which is only the largest F allowed" : ""}.`,
      },
      {
        name: ceiling.status === "certified" ? "The ceiling" : "The ceiling (not certified)",
        yield: compared(ceiling.yield),
        difference:
          "At these weights, no selectivity by age yields more. No real fleet would reach it.",
      },
    ],
    remarks: [
      ...(isLimited ? ["These yields keep to neither the greatest rate nor the floor."] : []),
      STEADY_ONLY,
    ],
    diagnostics: [...doubts, ...fisheryWarnings(found.points)],
  };
}
