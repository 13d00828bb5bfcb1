import {
  CHAIN_KEYS,
  checkChainShape,
  foldStages,
  hasStages,
  NO_CHAIN,
  readChain,
  SURVIVAL,
} from "./age-chain.js";
import { packCurves } from "./curves/packed.js";
import { readRecruitment } from "./curves/registry.js";
import { describe, ModelError } from "./errors.js";
import { freezeGroups } from "./frozen.js";
import { checkFloor, isPlainChain, readMaxRates } from "./harvest-limits.js";
import { readLabels, readUnits } from "./labels.js";
import { MAX_GROUP_AGES, TOO_MANY_GROUP_AGES } from "./limits.js";
import { checkMatrixShape, MATRIX_KEYS, readTransitions } from "./matrix.js";
import {
  copyNumbers,
  type Limits,
  listAt,
  NON_NEGATIVE,
  POSITIVE,
  readNumber,
  readOptional,
} from "./numbers.js";
import { type Fields, isRecord, readText, refuseUnknownKeys } from "./records.js";
import type { Cells, Group, Model } from "./types.js";
import { checkCohorts, checkViability, lifetimeSpawning, unfishedAggregate } from "./viability.js";

const MODEL_KEYS = ["name", "description", "groups", "minAggregate", "units", "$schema"];
const GROUP_KEYS = [
  ...CHAIN_KEYS,
  "fecundity",
  "value",
  "recruitment",
  "name",
  "firstAge",
  "ageStep",
  "labels",
  "maxHarvestRate",
  ...MATRIX_KEYS,
];

/** A group whose lists are known to be there, and to match in length. */
interface ShapedGroup extends Fields {
  readonly fecundity: ArrayLike<unknown>;
  readonly value: ArrayLike<unknown>;
}

/**
 * Validates and copies the contents of a model file. The result is frozen, and the input is not.
 * @throws ModelError, which names the place, the cause and the remedy.
 * @example
 * const recruitment = { type: "beverton-holt", slope: 1, capacity: 1000 };
 * const group = { survival: [0.5], fecundity: [0, 4], value: [1, 3], recruitment };
 * const model = parseModel({ groups: [group] });
 */
export function parseModel(input: unknown): Model {
  if (!isRecord(input)) {
    throw new ModelError("model", `found ${describe(input)}. A model is an object with "groups".`);
  }
  refuseUnknownKeys(input, MODEL_KEYS, "model");
  readText(input.$schema, "$schema");
  const name = readText(input.name, "name");
  const description = readText(input.description, "description");
  if (!Array.isArray(input.groups) || input.groups.length === 0) {
    const forR = isRecord(input.groups) ? " In R, remove the list's names with unname()." : "";
    throw new ModelError("groups", `no groups found. Give a list of at least one group.${forR}`);
  }
  const shaped = Array.from(input.groups, checkShape);
  const room = allocateCells(shaped);
  const groups = shaped.map((group, i) => readGroup(group, i, room));
  const isPlain = groups.every(isPlainChain);
  const matrices = isPlain ? [] : groups.map(({ matrix }) => matrix);
  const cells = { ...room, hasStages: groups.some(hasStages), isPlain, matrices };

  checkCohorts(cells);
  const lifetimes = lifetimeSpawning(cells);
  const given = groups.map((group) => group.recruitment);
  const curves = packCurves(given, unfishedAggregate(given, lifetimes));
  const { minAggregate: floor = 0 } = input;
  const minAggregate = readNumber(floor, NON_NEGATIVE, "minAggregate");
  const units = readUnits(input.units);
  const model = { name, description, units, minAggregate, groups, cells, curves };
  checkViability(lifetimes, curves);
  checkFloor(model);
  freezeGroups(model);
  return Object.freeze(model);
}

/**
 * Refuses a number that has been written to the arrays of parsed group i, if it is out of range.
 */
export function checkNumbers({ survival, fecundity, value }: Group, i: number): void {
  const check = (list: Readonly<Float64Array>, range: Limits, key: string): void => {
    const { least, most } = range;
    for (let j = 0; j < list.length; j++) {
      if (!(list[j] >= least && list[j] <= most))
        readNumber(list[j], range, `groups[${i}].${key}[${j}]`);
    }
  };
  check(survival, SURVIVAL, "survival");
  check(fecundity, NON_NEGATIVE, "fecundity");
  check(value, NON_NEGATIVE, "value");
}

function checkShape(group: unknown, i: number): ShapedGroup {
  const place = `groups[${i}]`;
  if (!isRecord(group)) {
    throw new ModelError(
      place,
      `found ${describe(group)}. A group is an object with survival, fecundity, value and recruitment.`,
    );
  }
  refuseUnknownKeys(group, GROUP_KEYS, place);
  const fecundity = listAt(group, "fecundity", place);
  const ages = fecundity.length;
  if (ages === 0) {
    throw new ModelError(`${place}.fecundity`, "the list is empty. Give one entry for each age.");
  }
  const value = listAt(group, "value", place);
  if (value.length !== ages) {
    throw new ModelError(
      `${place}.value`,
      `${value.length} entries, but fecundity has ${ages}. Give both one entry for each age.`,
    );
  }
  if (group.transitions !== undefined) checkMatrixShape(group, ages, place);
  else if (group.entry === undefined) checkChainShape(group, ages, place);
  else {
    throw new ModelError(
      `${place}.entry`,
      "recruits enter an age chain at its first age. Give transitions in place of survival, or remove entry.",
    );
  }
  const isPlain = fecundity === group.fecundity && value === group.value;
  return isPlain ? (group as ShapedGroup) : { ...group, fecundity, value };
}

function allocateCells(groups: readonly ShapedGroup[]): Cells {
  const start = new Int32Array(groups.length + 1);
  let count = 0;
  groups.forEach((group, i) => {
    count += group.fecundity.length;
    if (count > MAX_GROUP_AGES) throw new ModelError("groups", TOO_MANY_GROUP_AGES);
    start[i + 1] = count;
  });
  const numbers = new Float64Array(3 * count);
  return {
    count,
    hasStages: false,
    isPlain: true,
    matrices: [],
    start,
    survival: numbers.subarray(0, count),
    fecundity: numbers.subarray(count, 2 * count),
    value: numbers.subarray(2 * count),
  };
}

function readGroup(group: ShapedGroup, i: number, cells: Cells): Group {
  const place = `groups[${i}]`;
  const first = cells.start[i];
  const classes = group.value.length;
  const matrix = group.transitions === undefined ? undefined : readTransitions(group, place);
  const read = {
    name: readText(group.name, `${place}.name`),
    firstAge: readOptional(group, "firstAge", NON_NEGATIVE, place) ?? 1,
    ageStep: readOptional(group, "ageStep", POSITIVE, place) ?? 1,
    labels: readLabels(group.labels, classes, `${place}.labels`),
    ...(matrix ? NO_CHAIN : readChain(group, place, cells, first)),
    fecundity: copyNumbers(
      group.fecundity,
      cells.fecundity,
      first,
      NON_NEGATIVE,
      `${place}.fecundity`,
    ),
    value: copyNumbers(group.value, cells.value, first, NON_NEGATIVE, `${place}.value`),
    recruitment: readRecruitment(group.recruitment, `${place}.recruitment`),
    matrix,
    maxRates: readMaxRates(group, classes, place),
  };
  return hasStages(read) ? foldStages(read, cells, first) : read;
}
