// The text and the CSV of the `simulate` command.
import type { Shortfall, Simulation } from "../analysis/simulate.js";
import { csvTable } from "../formats/csv.js";
import { isConcave } from "../model/concave.js";
import { ageLabel, groupLabel } from "../model/serialise.js";
import type { Model } from "../model/types.js";
import { yieldUnit } from "./harvest.js";
import { percent, printable, significant, withUnit } from "./text.js";

/**
 * The approach is slow if the second half of the run leaves more than this share of the distance to
 * the optimum. A distance that falls like 1/t leaves half, and a geometric one leaves far less.
 */
const SLOW_APPROACH = 0.2;
/** A run shorter than this many life spans is too short to show how the stock ends. */
const LEAST_LIFE_SPANS = 4;
/** A stock that is under the floor by less than this share differs from it only by rounding. */
const FLOOR_TOLERANCE = 1e-9;

/**
 * Explains a stock that is still creeping towards the optimum. At the optimal quota a stable and an
 * unstable equilibrium merge, so convergence is not geometric.
 */
function slowApproach(
  { groups }: Model,
  { years, shortfall }: Simulation,
  optimum: number,
): string | undefined {
  const [last, halfway] = [years[years.length - 1], years[years.length >> 1]];
  const ratio = (last.aggregate - optimum) / (halfway.aggregate - optimum);
  const isLong = groups.every(({ value }) => last.year >= LEAST_LIFE_SPANS * value.length);
  if (shortfall || !isLong || !(ratio > SLOW_APPROACH && ratio < 1)) return undefined;
  return (
    `The stock is only slowly approaching its optimum, a spawning stock of ${significant(optimum)}: in year ${last.year} it is ${percent(Math.abs(last.aggregate / optimum - 1), 2)} away. ` +
    "The optimal quota is on the edge of what is sustainable, so the approach gets ever slower."
  );
}

function fate(model: Model, simulation: Simulation, optimum: number | undefined): string {
  const { outcome, years } = simulation;
  const last = years[years.length - 1];
  const start = years[0].aggregate;
  const sinceStart =
    start > 0 ? `, which is ${percent(last.aggregate / start)} of where it began` : "";
  switch (outcome.kind) {
    case "settles":
      return `The stock settles at a spawning stock of ${withUnit(significant(last.aggregate), model.units?.aggregate)}, with a yield of ${significant(last.yield)} ${yieldUnit(model)}.`;
    case "cycles": {
      const cycle = years.slice(-outcome.period).map(({ aggregate }) => aggregate);
      return `The stock cycles every ${outcome.period} years, between spawning stocks of ${significant(Math.min(...cycle))} and ${significant(Math.max(...cycle))}.`;
    }
    case "collapses":
      return `The stock collapses: from year ${outcome.year} there are almost no recruits.`;
    case "undecided":
      return (
        (optimum === undefined ? undefined : slowApproach(model, simulation, optimum)) ??
        `The stock is still changing in year ${last.year}, at a spawning stock of ${significant(last.aggregate)}${sinceStart}. ${isConcave(model) ? "Give more --years." : "With overcompensation it may never settle; --plot shows its course."}`
      );
  }
}

/**
 * Says how the stock ends, and whether it kept above the floor. Give `optimum`, the optimal
 * aggregate, only if the harvest is the optimal quota.
 */
export function describeSimulation(model: Model, simulation: Simulation, optimum?: number): string {
  const under = simulation.years.find(
    ({ year, aggregate }) => year > 0 && aggregate < model.minAggregate * (1 - FLOOR_TOLERANCE),
  );
  const floor = under
    ? `The spawning stock is first under the floor of ${significant(model.minAggregate)} in year ${under.year}.\n`
    : "";
  return `${fate(model, simulation, optimum)}\n${floor}`;
}

/** Says whether the quota was met. */
export function describeQuota(model: Model, { shortfall }: Simulation): string {
  return `${shortfall ? describeShortfall(model, shortfall) : "The quota is met in every year."}\n`;
}

function describeShortfall(model: Model, { year, group, age }: Shortfall): string {
  const { matrix, maxRates } = model.groups[group];
  const limit = maxRates?.[age] ?? 1;
  const [place, there] = matrix ? ["in class", "in that class"] : ["at age", "at that age"];
  const taken =
    limit < 1
      ? `the limit allows only ${percent(limit)} of what arrives there to be taken`
      : `all that is left ${there} is taken`;
  return `The quota first cannot be met in year ${year}, ${place} ${ageLabel(model, group, age)} of ${printable(groupLabel(model, group))}; ${taken}.`;
}

export function simulationCsv({ years }: Simulation): string {
  return csvTable(
    ["year", "aggregate", "recruits", "stock", "yield", "quota_met"],
    years.map((year) => {
      const flow = (amount: number): number | undefined => (year.year > 0 ? amount : undefined);
      return [
        year.year,
        year.aggregate,
        flow(year.recruits),
        year.total,
        flow(year.yield),
        year.isQuotaMet,
      ];
    }),
  );
}
