import Ajv from "ajv/dist/2020.js";
import fc from "fast-check";
import { expect, it } from "vitest";
import { parseModel } from "../../src/index.js";
import { modelData } from "../../src/model/serialise.js";
import { anyModel, exampleData, forAll, GENERAL, group, KNOWN, read, STOCKS } from "../helpers.js";

const matchesSchema = new Ajv({ strict: true }).compile(JSON.parse(read("model.schema.json")));

/** The refusals that the schema says it cannot make. */
const BEYOND_A_SCHEMA =
  /entries, but|rows, but|\d entries, but the matrix|\d labels|never die out|no steady state has|σ′|overflows|does not rise|slope rises|slope from the previous|all groups or for none|: "[^"]*" is (out of range|not finite)/;

function paths(value, prefix = []) {
  const inside =
    typeof value === "object" && value
      ? Object.keys(value).flatMap((key) => paths(value[key], [...prefix, key]))
      : [];
  return prefix.length > 0 ? [prefix, ...inside] : inside;
}

it("accepts every example and known model", () => {
  for (const data of [
    ...[...KNOWN, ...GENERAL].map(({ model }) => model),
    ...[...Object.keys(STOCKS), "paper-1a", "woodland-herb"].map(exampleData),
  ]) {
    expect(matchesSchema(data), JSON.stringify(matchesSchema.errors)).toBe(true);
  }
});

it("takes stasis, but not beside plusGroupSurvival", () => {
  const verdict = (parts) => matchesSchema({ groups: [group(parts)] });
  const given = [
    { stasis: [0.5, "1/3"], ageStep: 5 },
    { stasis: [1, 0] },
    { stasis: [0, 0], plusGroupSurvival: 0 },
  ];
  expect(given.map(verdict)).toEqual([true, false, false]);
});

it("takes transitions, but not beside the keys of an age chain", () => {
  const matrix = {
    survival: undefined,
    transitions: [
      [0, "1/3"],
      [0.5, 0],
    ],
  };
  const verdict = (parts) => matchesSchema(JSON.parse(JSON.stringify({ groups: [group(parts)] })));
  const refused = [
    { ...matrix, survival: [0.5] },
    { ...matrix, stasis: [0, 0] },
    { ...matrix, plusGroupSurvival: 0 },
    { ...matrix, entry: [0, 0] },
    { ...matrix, transitions: new Array(4001).fill([0]) },
    { entry: [1, 0] },
    { survival: undefined },
  ];
  expect(verdict({ ...matrix, entry: [0, 2] })).toBe(true);
  expect(refused.filter(verdict)).toEqual([]);
});

/** Small models that together have every key of a life cycle, a limit or a label. */
const generalModel = fc.constantFrom(
  ...[
    exampleData("woodland-herb"),
    ...GENERAL.filter(({ name }) => ["one-limit", "everything"].includes(name)).map(
      ({ model }) => model,
    ),
  ].map(parseModel),
);

it.each([
  ["models", anyModel, /recruitment/],
  [
    "matrices and limits",
    generalModel,
    /units|minAggregate|labels|entry|maxHarvestRate|transitions$/,
  ],
])("agrees with the validator on damaged %s", (_, models, focus) => {
  const replacement = fc.constantFrom(
    undefined,
    null,
    true,
    -1,
    0,
    0.2,
    0.5,
    1,
    2,
    1e101,
    "1/3",
    "x",
    "",
    [],
    {},
    [1],
    [0.5],
    [[0.5]],
    ["skellam"],
    "skellam",
    "extra key",
  );
  const verdicts = new Set();
  forAll(
    fc.tuple(models, fc.nat(), replacement, fc.boolean()),
    ([model, pick, value, isFocused]) => {
      const data = JSON.parse(JSON.stringify({ name: "m", ...modelData(model) }));
      const places = paths(data).filter((place) => !isFocused || focus.test(place.join()));
      const place = places[pick % places.length];
      const parent = place.slice(0, -1).reduce((part, key) => part[key], data);
      parent[value === "extra key" ? "extra" : place.at(-1)] = value;
      const damaged = JSON.parse(JSON.stringify(data));
      let refusal = "";
      try {
        parseModel(damaged);
      } catch (error) {
        expect(error.name).toBe("ModelError");
        refusal = error.message;
      }
      if (BEYOND_A_SCHEMA.test(refusal)) return;
      verdicts.add(refusal === "");
      expect(matchesSchema(damaged), refusal).toBe(refusal === "");
    },
    2000,
  );
  expect(verdicts.size).toBe(2);
});
