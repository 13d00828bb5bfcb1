// The two forms of a harvest: rows by group and age, and a list of the harvested cells.
import { UNDERFLOW } from "../model/limits.js";
import type { Harvested, Model } from "../model/types.js";

export type Rows = readonly ArrayLike<number>[];

export const NOTHING_HARVESTED: Harvested = { group: [], age: [], amount: [] };

export function isListed(harvest: Rows | Harvested): harvest is Harvested {
  return "amount" in harvest;
}

export function asRows({ groups }: Model, harvest: Rows | Harvested): Rows {
  if (!isListed(harvest)) return harvest;
  const rows = groups.map(({ value }) => new Float64Array(value.length));
  harvest.amount.forEach((amount, k) => (rows[harvest.group[k]][harvest.age[k]] = amount));
  return rows;
}

/** The cells that count for the bounds. */
export function asList(harvest: Rows | Harvested): Harvested {
  if (isListed(harvest)) return harvest;
  const list = { group: [] as number[], age: [] as number[], amount: [] as number[] };
  for (let i = 0; i < harvest.length; i++) {
    const row = harvest[i];
    for (let j = 0; j < row.length; j++) {
      if (!(row[j] > UNDERFLOW)) continue;
      list.group.push(i);
      list.age.push(j);
      list.amount.push(row[j]);
    }
  }
  return list;
}
