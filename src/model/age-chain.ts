// The age chain as a model file gives it: survivors move on to the next class, or stay in theirs.
// The paper's model is the chain in which nobody stays. This file reads and writes the keys
// `survival`, `plusGroupSurvival` and `stasis`.
import { ModelError } from "./errors.js";
import { copyNumbers, type Limits, listAt, POSITIVE, readOptional } from "./numbers.js";
import type { Fields } from "./records.js";
import type { Cells, Group, GroupData } from "./types.js";

export const CHAIN_KEYS = ["survival", "plusGroupSurvival", "stasis"] as const;
export type ChainKey = (typeof CHAIN_KEYS)[number];

export const SURVIVAL: Limits = {
  ...POSITIVE,
  wanted: "above 0; if nobody survives an age, make that age the last",
};
const PLUS_GROUP_SURVIVAL: Limits = {
  least: 0,
  most: 1 - Number.EPSILON / 2,
  wanted: "at least 0 and below 1, or the plus group grows for ever",
};
const STASIS: Limits = {
  ...PLUS_GROUP_SURVIVAL,
  wanted: "at least 0 and below 1, or nobody ever leaves the class",
};

/** What a group with a matrix has in place of a chain. */
export const NO_CHAIN = { survival: new Float64Array(0), plusGroupSurvival: 0, stasis: undefined };

/** Refuses a chain whose lists do not fit its number of classes. */
export function checkChainShape(group: Fields, classes: number, place: string): void {
  const survivals = listAt(group, "survival", place).length;
  if (survivals !== classes - 1) {
    throw new ModelError(
      `${place}.survival`,
      `${survivals} entries, but ${classes} ages need ${classes - 1}, one from each age to the next. If the last age accumulates, give its survival as plusGroupSurvival.`,
    );
  }
  if (group.stasis === undefined) return;
  if (group.plusGroupSurvival !== undefined) {
    throw new ModelError(
      place,
      "both stasis and plusGroupSurvival are given, but plusGroupSurvival is the last entry of stasis. Remove one.",
    );
  }
  const entries = listAt(group, "stasis", place).length;
  if (entries !== classes) {
    throw new ModelError(
      `${place}.stasis`,
      `${entries} entries, but fecundity has ${classes}. Give one for each class, with 0 where nobody stays.`,
    );
  }
}

/** Reads a chain that `checkChainShape` has passed, into the cells from `first` on. */
export function readChain(
  group: Fields,
  place: string,
  cells: Cells,
  first: number,
): Pick<Group, ChainKey> {
  const survival = listAt(group, "survival", place);
  const given = group.stasis === undefined ? undefined : listAt(group, "stasis", place);
  const stasis =
    given && copyNumbers(given, new Float64Array(given.length), 0, STASIS, `${place}.stasis`);
  const plusGroupSurvival =
    stasis?.at(-1) ?? readOptional(group, "plusGroupSurvival", PLUS_GROUP_SURVIVAL, place) ?? 0;
  cells.survival[first + survival.length] = plusGroupSurvival;
  return {
    survival: copyNumbers(survival, cells.survival, first, SURVIVAL, `${place}.survival`),
    plusGroupSurvival,
    stasis: stasis?.subarray(0, -1).some((share) => share > 0) ? stasis : undefined,
  };
}

/** The keys of a model file that give the group's chain. */
export function chainData(
  { survival, stasis, plusGroupSurvival }: Group,
  listOf: (numbers: Readonly<Float64Array>) => number[],
): Pick<GroupData, ChainKey> {
  return {
    survival: listOf(survival),
    ...(stasis ? { stasis: listOf(stasis) } : plusGroupSurvival > 0 && { plusGroupSurvival }),
  };
}

/** Whether a class before the last keeps some of its own, which makes the classes stages. */
export function hasStages({ stasis }: Group): boolean {
  return stasis !== undefined;
}

/** s_j: the share of class j that stays in it for another year. */
export function stasisAt({ stasis, value, plusGroupSurvival }: Group, j: number): number {
  return stasis?.[j] ?? (j + 1 === value.length ? plusGroupSurvival : 0);
}

/** 1 − s_j: the share of class j that dies or moves on in a year. */
export function leavingShare(group: Group, j: number): number {
  return 1 - stasisAt(group, j);
}

/** The two diagonals of a chain's transitions. */
export function chainRates(group: Group): Record<"movingOn" | "staying", ArrayLike<number>> {
  return { movingOn: group.survival, staying: group.value.map((_, j) => stasisAt(group, j)) };
}

/** The keys of a model file for the chain with these two diagonals, each with n entries. */
export function chainOfRates(
  movingOn: readonly number[],
  staying: readonly number[],
): Pick<GroupData, ChainKey> {
  return { survival: movingOn.slice(0, -1), stasis: staying };
}

/** A number of a model file that is one entry of the transitions. */
export interface ChainParameter {
  readonly quantity: ChainKey;
  readonly parameter: number;
  /** The class that it leads to. */
  readonly to: number;
}

/** The numbers of a model file that say where the individuals of class j go. */
export function parametersFrom(group: Group, j: number): ChainParameter[] {
  const { survival, stasis, plusGroupSurvival } = group;
  const found: ChainParameter[] = [];
  if (j < survival.length) found.push({ quantity: "survival", parameter: survival[j], to: j + 1 });
  if (stasis) found.push({ quantity: "stasis", parameter: stasis[j], to: j });
  else if (j === survival.length && plusGroupSurvival > 0)
    found.push({ quantity: "plusGroupSurvival", parameter: plusGroupSurvival, to: j });
  return found;
}

/**
 * With y_j = (1 − s_j) x_j, a chain of stages is the paper's model with the survivals
 * α_j / (1 − s_j) and the fecundities β_j / (1 − s_j). Those are written to the cells from `first`
 * on, and the group that is returned keeps its own numbers. The last class is left as a plus group.
 */
export function foldStages(group: Group, cells: Cells, first: number): Group {
  const own = { ...group, survival: group.survival.slice(), fecundity: group.fecundity.slice() };
  for (let j = 0; j < group.survival.length; j++) {
    const leaving = leavingShare(group, j);
    cells.survival[first + j] /= leaving;
    cells.fecundity[first + j] /= leaving;
  }
  return own;
}

/** Whether the cells from `first` on still hold what `foldStages` would write for the group. */
export function isFoldedInto(group: Group, cells: Cells, first: number): boolean {
  const { survival, fecundity, plusGroupSurvival } = group;
  const last = survival.length;
  for (let j = 0; j < last; j++) {
    const leaving = leavingShare(group, j);
    if (cells.survival[first + j] !== survival[j] / leaving) return false;
    if (cells.fecundity[first + j] !== fecundity[j] / leaving) return false;
  }
  return (
    cells.fecundity[first + last] === fecundity[last] && stasisAt(group, last) === plusGroupSurvival
  );
}
