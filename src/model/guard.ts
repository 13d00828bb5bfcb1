// The checks that an entry point of the library makes on the model that it is handed.
import { hasStages, isFoldedInto } from "./age-chain.js";
import { InputError } from "./errors.js";
import { freezeGroups, hasFrozenGroups } from "./frozen.js";
import { checkFloor } from "./harvest-limits.js";
import { checkNumbers, parseModel } from "./parse.js";
import { modelData } from "./serialise.js";
import type { Model } from "./types.js";
import { checkCohorts, checkViability, lifetimeSpawning, unfishedAggregate } from "./viability.js";

/**
 * Refuses what is not a parsed model, and a copy of one whose groups were changed. It reads none of
 * the numbers of a model from `parseModel`. A copy, such as `structuredClone` makes, is compared
 * with its own groups the first time that it is seen, and those are then frozen. A copy with arrays
 * of its own is compared every time.
 */
export function requireParsed(model: Model): void {
  if ((model as Partial<Model> | undefined)?.cells === undefined) {
    throw new InputError("This is not a parsed model. Pass the result of parseModel(data).");
  }
  if (hasFrozenGroups(model)) return;
  if (!haveSameNumbers(model, parseModel(modelData(model)))) refuseChange("groups");
  freezeGroups(model, { isCopy: true });
}

/**
 * As `requireParsed`, and also refuses a write to a typed array that leaves a derived number out of
 * date. Only stages and steepness derive anything, so no other model's numbers are read.
 */
export function requireCurrent(model: Model): void {
  requireParsed(model);
  checkDerivedNumbers(model);
}

function checkDerivedNumbers({ groups, cells, curves }: Model): void {
  for (let i = 0; cells.hasStages && i < groups.length; i++) {
    if (hasStages(groups[i]) && !isFoldedInto(groups[i], cells, cells.start[i]))
      refuseChange(`groups[${i}]`);
  }
  if (curves.unfishedAggregate === 0) return;
  const given = groups.map(({ recruitment }) => recruitment);
  if (unfishedAggregate(given, lifetimeSpawning(cells)) !== curves.unfishedAggregate)
    refuseChange("survival or fecundity, which define the curves that are given by steepness,");
}

/** As `requireCurrent`, and also refuses any number that `parseModel` would refuse. */
export function requireUnchanged(model: Model): void {
  requireParsed(model);
  model.groups.forEach(checkNumbers);
  checkCohorts(model.cells);
  checkDerivedNumbers(model);
  checkViability(lifetimeSpawning(model.cells), model.curves);
  checkFloor(model);
}

function refuseChange(part: string): never {
  throw new InputError(
    `The model's ${part} changed after it was parsed. Change the data instead, and call parseModel(data) again.`,
  );
}

function haveSameNumbers(one: Model, other: Model): boolean {
  const [first, second] = [one, other].map(({ cells, curves }): ArrayLike<unknown>[] => [
    cells.start,
    cells.survival,
    cells.fecundity,
    cells.value,
    curves.kinds,
    curves.parameters,
    curves.exponents,
    curves.knots,
    curves.functions.flatMap(({ given }) => [given?.f, given?.derivative]),
    [cells.hasStages, cells.isPlain],
  ]);
  return first.every((list, k) => isSameList(list, second[k]));
}

function isSameList(one: ArrayLike<unknown>, other: ArrayLike<unknown>): boolean {
  for (let k = 0; k < one.length; k++) if (one[k] !== other[k]) return false;
  return one.length === other.length;
}
