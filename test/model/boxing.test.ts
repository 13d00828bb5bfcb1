// The forms in which R's jsonlite writes models and answers. test/recipes.test.ts asks R itself.
import Ajv from "ajv/dist/2020.js";
import { describe, expect, it } from "vitest";
import { readClaim } from "../../src/certificate/claim.js";
import { checkAnswer } from "../../src/certificate/index.js";
import { msy, parseModel, solve } from "../../src/index.js";
import { modelData } from "../../src/model/serialise.js";
import { exampleData, GENERAL, group, KNOWN, NOT_CONCAVE, read, single } from "../helpers.js";

const matchesSchema = new Ajv({ strict: true }).compile(JSON.parse(read("model.schema.json")));

const isAtom = (value) => typeof value !== "object";
const mapParts = (value, change) =>
  Array.isArray(value)
    ? value.map(change)
    : Object.fromEntries(Object.entries(value).map(([key, part]) => [key, change(part)]));
const isVector = (value) => Array.isArray(value) && value.every(isAtom);

const FORMS = {
  "without auto_unbox": function box(value) {
    return isAtom(value) ? [value] : isVector(value) ? value : mapParts(value, box);
  },
  "with auto_unbox": function unbox(value) {
    if (isVector(value)) return value.length === 1 ? value[0] : value.length === 0 ? {} : value;
    return isAtom(value) ? value : mapParts(value, unbox);
  },
  "from lists in place of vectors": function boxAll(value) {
    return isAtom(value) ? [value] : mapParts(value, boxAll);
  },
};

const ONE_CLASS = { fecundity: [2], value: [1], labels: ["all"], maxHarvestRate: [0.3] };
const MODELS = [
  ...[...KNOWN, ...NOT_CONCAVE, ...GENERAL].map(({ model }) => model),
  exampleData("woodland-herb"),
  { groups: [group({ ...ONE_CLASS, survival: [], stasis: [0.5], firstAge: 0, ageStep: 2 })] },
  { groups: [group({ ...ONE_CLASS, survival: undefined, transitions: [[0]], entry: [2] })] },
  {
    groups: [group({ recruitment: { type: "beverton-holt", steepness: 1, unfishedRecruits: 5 } })],
  },
].map((data) => JSON.parse(JSON.stringify(data)));

describe.each(Object.entries(FORMS))("as written %s", (_, write) => {
  it("a model is the same, and matches the schema", () => {
    for (const data of MODELS) {
      expect(modelData(parseModel(write(data)))).toEqual(modelData(parseModel(data)));
      expect(matchesSchema(write(data)), JSON.stringify(matchesSchema.errors)).toBe(true);
    }
  });

  it.each([false, true])("an answer is the same claim, with compact %s", (compact) => {
    for (const model of MODELS.map(parseModel)) {
      const answer = JSON.parse(JSON.stringify(solve(model, { compact })));
      expect(readClaim(write(answer), model)).toEqual(readClaim(answer, model));
    }
  });
});

const CURVE = { type: "tabulated", points: [[1, 5]] };
const ONE = { survival: undefined, fecundity: 2, value: 1 };

it.each([
  [{ maxHarvestRate: [0.3] }, { maxHarvestRate: [0.3, 0.3] }],
  [{ maxHarvestRate: [[0.3, 0.4]] }, { maxHarvestRate: [0.3, 0.4] }],
  [{ fecundity: [[4, 5]] }, { fecundity: [4, 5] }],
  [{ plusGroupSurvival: [[0.5]] }, { plusGroupSurvival: 0.5 }],
  [{ survival: "1/4" }, { survival: [0.25] }],
  [{ recruitment: [CURVE] }, { recruitment: CURVE }],
  [{ recruitment: { ...CURVE, points: [{ f: 5, a: 1 }] } }, { recruitment: CURVE }],
  [
    { ...ONE, transitions: 0.5 },
    { ...ONE, transitions: [[0.5]] },
  ],
])("reads %j as %j", (written, plain) => {
  expect(modelData(single(written))).toEqual(modelData(single(plain)));
  expect(matchesSchema(JSON.parse(JSON.stringify({ groups: [group(written)] })))).toBe(true);
});

it.each([
  [{ maxHarvestRate: {} }, /maxHarvestRate: an empty object \(R's NULL\) is not a number/],
  [{ maxHarvestRate: [] }, /0 entries, but there are 2/],
  [{ plusGroupSurvival: {} }, /R's NULL/],
  [{ plusGroupSurvival: [0.1, 0.2] }, /a list is not a number/],
  [{ plusGroupSurvival: ["NA"] }, /"NA" is not a number/],
  [{ survival: {} }, /0 entries, but 2 ages need 1/],
  [{ survival: "0.5, 0.2" }, /found "0.5, 0.2". Give a list/],
  [{ value: 1 }, /1 entries, but fecundity has 2/],
  [{ labels: "adult" }, /1 labels/],
  [{ ...ONE, transitions: 0.5, entry: 0 }, /every entry is 0/],
  [{ survival: undefined, transitions: [0, 0.5, 0, 0] }, /4 rows/],
  [{ survival: undefined, transitions: [{ a: 0 }, { a: 0.5 }] }, /as\.matrix/],
  [{ recruitment: { ...CURVE, points: [{ x: 1, y: 5 }] } }, /not a pair/],
])("refuses %j, whose meaning is not clear", (parts, message) => {
  expect(() => single(parts)).toThrow(message);
});

it("refuses named groups, whose order JSON does not keep", () => {
  expect(() => parseModel({ groups: { 2: group(), 1: group() } })).toThrow(/unname/);
});

it("checks the cells of a data frame, and a column as a group's row", () => {
  const model = single();
  const { harvested, ...rest } = solve(model, { compact: true });
  const rows = Array.from(harvested.amount, (amount, k) => ({
    group: harvested.group[k],
    age: harvested.age[k],
    amount,
  }));
  const column = Array.from(solve(model).harvest[0], (amount) => [amount]);
  const status = (parts) => checkAnswer(model, { ...rest, ...parts }).status;
  expect([{ harvested: rows }, { harvest: column }].map(status)).toEqual([
    "certified",
    "certified",
  ]);
  for (const parts of [{ harvested: [] }, { harvest: column.map(([amount]) => [amount / 2]) }])
    expect(status(parts)).not.toBe("certified");
  const cover = [{ ends: 2, prices: -1 }];
  expect(readClaim({ objective: 1, dual: { v0: 0, cover } }, model).dual.cover).toEqual({
    ends: [2],
    prices: [-1],
  });
});

it.each([
  [{ objective: [1, 2] }, /objective: found a list/],
  [{ objective: ["NA"] }, /objective: found "NA"/],
  [{ objective: [null] }, /objective: found null/],
  [{ objective: 1, harvest: {} }, /harvest: found an empty object/],
  [{ objective: 1, harvested: [{ group: 0, age: 1 }] }, /amount\[0\]: found nothing/],
])("refuses the answer %j", (answer, message) => {
  expect(() => readClaim(answer, single())).toThrow(message);
});

it("reads a fishery's ages and plus group in lists of one", () => {
  const { fecundity, value, recruitment } = group();
  const lists = { mortality: [0.2, 0.2], selectivity: [1, 1], fecundity, value };
  const fishery = {
    harvestFrom: 2,
    groups: [{ ...lists, recruitment, firstAge: 1, plusGroup: true }],
  };
  expect(msy(FORMS["without auto_unbox"](fishery))).toEqual(msy(fishery));
});
