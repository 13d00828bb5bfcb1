import type { GroupData } from "../model/types.js";
import { Noise, tidy } from "./arithmetic.js";
import { type GroupTraits, within } from "./recipe.js";

/** A group without its curve. */
export type LifeTable = Omit<GroupData, "recruitment">;
export type TableMaker = (traits: GroupTraits, ages: number) => LifeTable;

/** Six decimals. Quicker than rounding to digits, which matters at ten million group-ages. */
function round(number: number): number {
  return Math.round(number * 1e6) / 1e6;
}

/**
 * A plausible fish: length approaches its limit geometrically (von Bertalanffy), weight is its cube,
 * maturity follows an S-curve, and mortality is higher for the young. Rates scale with the life span.
 */
export const lifeHistory: TableMaker = (traits, ages) => {
  const noise = new Noise(traits.noise);
  const mortality = within(traits.mortality, 2, 6) / ages;
  const slowing = 1 / (1 + within(traits.growth, 2, 8) / ages);
  const halfMature = within(traits.maturity, 0.1, 0.5) * ages;
  const price = noise.between(0.5, 3);
  const table = { survival: [] as number[], fecundity: [] as number[], value: [] as number[] };
  for (let age = 1, toGrow = slowing; age <= ages; age++, toGrow *= slowing) {
    const weight = (1 - toGrow) * (1 - toGrow) * (1 - toGrow);
    const odds = (age / halfMature) * (age / halfMature);
    table.fecundity.push(round((weight * odds * odds) / (1 + odds * odds)));
    table.value.push(round(price * weight * noise.between(0.9, 1.1)));
    if (age < ages)
      table.survival.push(1 / (1 + mortality * (1 + toGrow) * noise.between(0.8, 1.2)));
  }
  return table;
};

/** No pattern at all. Survival rises with the number of ages, so that old ages still count. */
export const arbitraryTable: TableMaker = (traits, ages) => {
  const noise = new Noise(traits.noise);
  const worstLoss = Math.min(0.95, 15 / ages);
  return {
    survival: noise.list(ages - 1, () => round(1 - noise.between(0, worstLoss))),
    fecundity: noise.list(ages, () => round(noise.between(0.01, 5))),
    value: noise.list(ages, () => round(noise.between(0.01, 9))),
  };
};

export function withPlusGroup(table: LifeTable, noise: Noise): LifeTable {
  return { ...table, plusGroupSurvival: tidy(noise.between(0.05, 0.97), 3) };
}

/** Either of the two, now and then with a plus group. */
export const eitherTable: TableMaker = (traits, ages) => {
  const table = (traits.noise % 2 === 0 ? lifeHistory : arbitraryTable)(traits, ages);
  return traits.noise % 5 === 1 ? withPlusGroup(table, new Noise(traits.noise + 1)) : table;
};

/** Small whole numbers and halves, so that slopes tie exactly. Some age breeds, and some has value. */
export const wholeNumberTable: TableMaker = (traits, ages) => {
  const noise = new Noise(traits.noise);
  const [breeding, valued] = [traits.maturity % ages, traits.growth % ages];
  return {
    survival: noise.list(ages - 1, () => noise.pick([1, 1, 0.5, 0.5, 0.25])),
    fecundity: noise.list(ages, (j) => noise.pick(j === breeding ? [1, 2] : [0, 1, 1, 2])),
    value: noise.list(ages, (j) => noise.pick(j === valued ? [1, 2, 4] : [0, 1, 2, 3, 4])),
  };
};

/** Value falls along an arc as spawning rises, so that every age is a vertex of the hull. */
export const arcTable: TableMaker = (traits, ages) => {
  const noise = new Noise(traits.noise);
  const height = noise.between(1, 30);
  return {
    survival: noise.list(ages - 1, () => 1),
    fecundity: noise.list(ages, () => 1),
    value: noise.list(ages, (j) => height * Math.sqrt(1 - (j / ages) * (j / ages))),
  };
};

/** Zeroes a run at the start, in the middle or at the end, and some single entries, but not all. */
export function withGaps(numbers: readonly number[], noise: Noise): number[] {
  const count = numbers.length;
  const run = 1 + Math.floor(noise.between(0, count - 1));
  const from = noise.pick([0, Math.floor((count - run) / 2), count - run]);
  const spared = from > 0 ? from - 1 : Math.min(run, count - 1);
  return numbers.map((number, j) => {
    if (j === spared) return number || 1;
    return (j >= from && j < from + run) || noise.between(0, 1) < 0.2 ? 0 : number;
  });
}

/** Stages: of those who would survive a class, some stay in it. The first always keeps some. */
export function withStasis({ survival, fecundity, value }: LifeTable, noise: Noise): LifeTable {
  const staying = value.map((_, j) =>
    noise.pick([
      j > 0 ? 0 : 0.5,
      0.999,
      ...noise.list(4, () => tidy(noise.between(0.01, 0.95), 3)),
    ]),
  );
  return {
    survival: survival.map((alpha, j) => tidy(alpha * (1 - staying[j]))),
    fecundity,
    value,
    stasis: staying.map((share, j) => tidy(share * (survival.at(j) ?? 1))),
  };
}

/** Σ β π of (6), with the years spent in a class. */
export function lifetimeOf({
  survival,
  fecundity,
  plusGroupSurvival = 0,
  stasis,
}: LifeTable): number {
  const last = fecundity[survival.length] / (1 - (stasis?.at(-1) ?? plusGroupSurvival));
  return survival.reduceRight(
    (later, alpha, j) => (fecundity[j] + alpha * later) / (1 - (stasis?.[j] ?? 0)),
    last,
  );
}
