import type { Simulation } from "../analysis/simulate.js";
import { csvTable } from "../formats/csv.js";
import { ageLabel, groupLabel } from "../model/serialise.js";
import type { Model } from "../model/types.js";
import { printable, significant } from "./text.js";

function fate({ outcome, years }: Simulation): string {
  const last = years[years.length - 1];
  switch (outcome.kind) {
    case "settles":
      return `The stock settles at an aggregate of ${significant(last.aggregate)}, with a yield of ${significant(last.yield)} a year.`;
    case "cycles": {
      const cycle = years.slice(-outcome.period).map(({ aggregate }) => aggregate);
      return `The stock cycles every ${outcome.period} years, between aggregates of ${significant(Math.min(...cycle))} and ${significant(Math.max(...cycle))}.`;
    }
    case "collapses":
      return `The stock collapses: from year ${outcome.year} there are almost no recruits.`;
    case "undecided":
      return `The stock is still changing in year ${last.year}, at an aggregate of ${significant(last.aggregate)}. Give more --years.`;
  }
}

export function describeSimulation(model: Model, simulation: Simulation): string {
  const { shortfall } = simulation;
  const quota = shortfall
    ? `The quota first cannot be met in year ${shortfall.year}, at age ${ageLabel(model, shortfall.group, shortfall.age)} of ${printable(groupLabel(model, shortfall.group))}; what is there is taken.`
    : "The quota is met in every year.";
  return `${fate(simulation)}\n${quota}\n`;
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
