import { unharvested } from "../analysis/unharvested.js";
import { ageLabel, classNoun, groupLabel } from "../model/serialise.js";
import { sumOfRows } from "../model/sums.js";
import type { Harvest, Model } from "../model/types.js";
import { percent, printable, significant, textTable, withUnit } from "./text.js";

const MOST_ROWS = 40;
/** A rate of this share of its limit or more is the limit, but for rounding. */
const AT_LIMIT = 1 - 1e-9;

/** Which ages of which groups to take, and how much of each. */
export function harvestRows(
  model: Model,
  { harvest, stock }: Harvest,
): { rows: string[][]; more: number } {
  const age = classNoun(model);
  const rows = [["group", age, "harvest", `of that ${age}`, "yield"]];
  let count = 0;
  model.groups.forEach(({ value, maxRates }, i) => {
    const before = count;
    harvest[i].forEach((taken, j) => {
      if (taken === 0 || ++count > MOST_ROWS) return;
      const rate = taken / (taken + stock[i][j]);
      const isAtLimit = maxRates !== undefined && rate >= maxRates[j] * AT_LIMIT && maxRates[j] < 1;
      const share = stock[i][j] === 0 ? "all" : `${percent(rate)}${isAtLimit ? " (limit)" : ""}`;
      rows.push([
        groupLabel(model, i),
        ageLabel(model, i, j),
        significant(taken),
        share,
        significant(taken * value[j]),
      ]);
    });
    if (count === before && ++count <= MOST_ROWS)
      rows.push([groupLabel(model, i), "", "none", "", ""]);
  });
  return { rows, more: Math.max(0, count - MOST_ROWS) };
}

export function harvestTable(model: Model, harvest: Harvest): string {
  const { rows, more } = harvestRows(model, harvest);
  return textTable(rows) + (more > 0 ? `… and ${more} more rows, which --json gives.\n` : "");
}

export const SUPREMUM_NOTE =
  "This yield is a supremum, not a maximum: at steepness 1 it rises until no spawners are left.\n" +
  "The harvest shown leaves a vanishing number of them.\n";

/** The time that a yield is for. */
export function perStep({ groups: [{ ageStep }] }: Model): string {
  return ageStep === 1 ? "a year" : `for each step of ${ageStep} in age`;
}

/** What a yield is measured in, and the time that it is for, such as "tonnes a year". */
export function yieldUnit(model: Model, isInIndividuals = false): string {
  const amount = model.units?.yield ?? (isInIndividuals ? "individuals" : "");
  return `${printable(amount)} ${perStep(model)}`.trim();
}

/** The size of the whole population, just before the yearly harvest, just after it, and without it. */
export function describePopulation(model: Model, answer: Harvest): string {
  const [taken, left, full] = [answer.harvest, answer.stock, unharvested(model).stock].map(
    sumOfRows,
  );
  const before = withUnit(significant(taken + left), model.units?.population);
  return `${before} before the harvest and ${significant(left)} after it; unharvested, ${significant(full)}`;
}
