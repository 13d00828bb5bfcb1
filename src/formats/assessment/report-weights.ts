import { brief } from "../table/cells/numbers.js";
import type { AgeSelex } from "./report-fleets.js";
import type { Morph } from "./report-morphs.js";

const NOTABLE_DIFFERENCE = 0.1;
/** Ages with less than this share of the greatest selectivity hardly count in the catch. */
const LEAST_SELECTED = 0.25;

/** A fleet that selects by length takes fish that are not their age's mean, but a whole age is valued at their weight. */
export function doubtAboutWeights(morphs: readonly Morph[], selex: AgeSelex): string[] {
  const ages = morphs.flatMap(({ index, name, midYearWeight }) => {
    const { selectivity, weight } = selex.catchOf(index);
    return weight.map((caught, age) => {
      const mean = midYearWeight.at(age) ?? caught;
      return {
        name,
        age,
        caught,
        mean,
        selected: selectivity[age],
        gap: Math.abs(caught / mean - 1),
      };
    });
  });
  const apex = ages.reduce((most, { selected }) => Math.max(most, selected), 0);
  return ages
    .filter(({ selected, gap }) => selected >= LEAST_SELECTED * apex && gap > NOTABLE_DIFFERENCE)
    .sort((x, y) => y.gap - x.gap)
    .slice(0, 1)
    .map(
      ({ name, age, caught, mean }) =>
        `at age ${age}, a caught ${name} weighs ${brief(caught, 4)}, and the last year's mean one ${brief(mean, 4)}. The best yield and the ceiling value a whole age at the catch's weight, so a fleet that selects other lengths may get more or less.`,
    );
}
