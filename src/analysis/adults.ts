// Finds the groups that a harvest leaves without adults. The model lets that happen because every
// group's recruits come from one spawning stock, to which a group such as the males adds nothing.
import { ageAt, classNoun } from "../model/serialise.js";
import type { Group, Harvest, Model } from "../model/types.js";

/**
 * A fitted maturity is slightly above 0 even in the very young. So the youngest ages do not count
 * as adult while they give less than this share of the spawning stock between them.
 */
export const JUVENILE_SPAWNING = 0.05;

/** A group of which the harvest leaves no adult, and what an adult is taken to be. */
export type WithoutAdults = { readonly group: number } & (
  | { readonly lacks: "anyone" }
  /** Its own classes with a fecundity above 0. */
  | { readonly lacks: "breeders" }
  /** It has no fecundity, so its adults are those of the other groups' breeding ages. */
  | { readonly lacks: "ages"; readonly fromAge: number }
  /** It has no fecundity, so its adults are in the classes in which the other groups breed. */
  | { readonly lacks: "classes" }
);

/** The age from which the stock does nearly all of its spawning. */
function breedingAge({ groups }: Model, { stock, aggregate }: Harvest): number {
  const byAge = new Map<number, number>();
  groups.forEach((group, i) => {
    group.fecundity.forEach((beta, j) => {
      const [age, spawned] = [ageAt(group, j), beta * stock[i][j]];
      if (spawned > 0) byAge.set(age, (byAge.get(age) ?? 0) + spawned);
    });
  });
  let spawned = 0;
  for (const [age, amount] of [...byAge].sort(([a], [b]) => a - b))
    if ((spawned += amount) >= JUVENILE_SPAWNING * aggregate) return age;
  return Infinity;
}

/** Classes that are not ages can be matched between groups only by their labels or numbers. */
function classKey({ labels, value }: Group, j: number): string {
  return labels ? `label ${labels[j]}` : `${j} of ${value.length}`;
}

function breedingClasses({ groups }: Model): Set<string> {
  return new Set(
    groups.flatMap((group) =>
      Array.from(group.fecundity).flatMap((beta, j) => (beta > 0 ? classKey(group, j) : [])),
    ),
  );
}

/** The groups that would have adults if they were not harvested, and are left with none. */
export function groupsWithoutAdults(model: Model, answer: Harvest): WithoutAdults[] {
  let fromAge: number | undefined;
  let classes: Set<string> | undefined;
  const hasAges = classNoun(model) === "age";
  return model.groups.flatMap((own, group): WithoutAdults | [] => {
    const [stock, harvest] = [answer.stock[group], answer.harvest[group]];
    if (!harvest.some((taken, j) => taken > 0 && stock[j] === 0)) return [];
    if (stock.every((left) => left === 0)) return { group, lacks: "anyone" };
    const isLost = (isAdult: (j: number) => boolean): boolean => {
      const adults = [...stock.keys()].filter(
        (j) => own.matrix?.isReached[j] !== false && isAdult(j),
      );
      return adults.length > 0 && adults.every((j) => stock[j] === 0);
    };
    if (own.fecundity.some((beta) => beta > 0))
      return isLost((j) => own.fecundity[j] > 0) ? { group, lacks: "breeders" } : [];
    if (hasAges) {
      const from = (fromAge ??= breedingAge(model, answer));
      return isLost((j) => ageAt(own, j) >= from) ? { group, lacks: "ages", fromAge: from } : [];
    }
    const breeding = (classes ??= breedingClasses(model));
    return isLost((j) => breeding.has(classKey(own, j))) ? { group, lacks: "classes" } : [];
  });
}
