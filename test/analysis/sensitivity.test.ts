import { expect, it } from "vitest";
import { sensitivityInFull } from "../../src/analysis/sensitivity/sensitivity.js";
import {
  derivativeBreach,
  elasticitiesByDifference,
  sideBreach,
} from "../../src/audit/differences.js";
import { ALL_FAMILY_NAMES } from "../../src/generators/cases.js";
import { generateModel } from "../../src/generators/index.js";
import { optima, parseModel, sensitivity } from "../../src/index.js";
import {
  cli,
  example,
  examplePath,
  expectClose,
  FLAT_OPTIMUM,
  group,
  read,
  readCsv,
  scratch,
  single,
} from "../helpers.js";

const close = (numbers) => numbers.map((number) => expect.closeTo(number, 9));

it("gives the derivatives of the paper's first example, from its printed answer", () => {
  // x = [7, 7/3, 0] and [5.25, 0, 0], u = [0, 0, 7/6] and [1.75, 2.625, 0], v_0 = −1/2, v = [3, 4].
  const {
    objective,
    groups: [first, second],
    oneSided,
  } = sensitivity(example("paper-1a"));
  expect([objective, oneSided]).toEqual([expect.closeTo(24.5, 9), []]);
  expect(first).toMatchObject({
    value: close([0, 0, 7 / 6]),
    fecundity: close([3.5, 7 / 6, 0]),
    survival: close([31.5, 14]),
    worthAlive: close([3, 4.5, 6]),
    costOfTaking: close([1, 1.5, 0]),
  });
  expect(first.recruitment).toEqual({
    scale: expect.closeTo(21, 9),
    exponent: expect.closeTo(21 * Math.log(49), 9),
  });
  expect(second.worthAlive[0]).toBeCloseTo(4, 9);
  expect(first.elasticity.value[2]).toBeCloseTo(7 / 24.5, 9);
});

// A step of 1e-7 reaches the other hump of a near tie, and is lost in the rounding of a barely viable stock.
const FAMILIES = ALL_FAMILY_NAMES.filter(
  (name) => !["near-tie", "barely-viable", "many-groups"].includes(name),
);

it.each(FAMILIES)("agrees with the differences on both sides, in the family %s", (family) => {
  for (let number = 1; number <= 4; number++) {
    const model = parseModel(generateModel(family, 5, number));
    const {
      result: { objective },
      influences,
    } = sensitivityInFull(model);
    const tried = influences.filter(
      ({ parameter, quantity }, k) =>
        parameter > 0 &&
        (k % 7 === number || !["survival", "transitions", "fecundity", "value"].includes(quantity)),
    );
    // Some models with limits are barely viable, so they need a longer step.
    const step = model.cells.isPlain ? 1e-7 : 1e-6;
    for (const influence of tried) {
      // Limits of 0 can leave no yield, and so no elasticity.
      if (objective === 0) {
        expect(sideBreach(model, influence, objective, 1)).toBeUndefined();
        continue;
      }
      const [least, most] = [influence.least, influence.most].map(
        (end) => (end * influence.parameter) / objective,
      );
      for (const side of elasticitiesByDifference(model, influence, objective, step)) {
        const slack = 1e-4 + 1e-3 * Math.abs(side);
        expect(
          side >= least - slack && side <= most + slack,
          `${JSON.stringify(influence)} in case ${number}: ${side}`,
        ).toBe(true);
      }
    }
  }
});

it("prints neither side where two ages tie", () => {
  // Either of two like groups may be the one that is taken young.
  const { groups, oneSided } = sensitivity(example("paper-2-worked"));
  expect([groups[0].value[2], groups[0].elasticity.value[2]]).toEqual([null, null]);
  expect(oneSided.find(({ quantity, key }) => quantity === "value" && key === 2)).toMatchObject({
    least: 0,
    most: expect.closeTo(5 / 7, 9),
  });
  expect(groups[0].survival[0]).toBeGreaterThan(0);
});

it("splits a kink that two groups share into two sides, but not one group's own", () => {
  const stick = (capacity) => ({
    fecundity: [0, 2],
    value: [3, 1],
    recruitment: { type: "hockey-stick", slope: capacity / 2, capacity },
  });
  expect(sensitivity(single(stick(10))).oneSided).toEqual([]);
  const { oneSided } = sensitivity(
    parseModel({ groups: [group(stick(5)), group({ ...stick(5), value: [4, 1] })] }),
  );
  expect(oneSided.map(({ key }) => key)).toEqual(["slope", "capacity", "slope", "capacity"]);
});

it("prints neither side where the dual is not unique", () => {
  // Taking the second age spawns exactly the kink's aggregate, so more fecundity gains nothing but less costs.
  const model = single({
    survival: [0.5, 0.5],
    fecundity: [1, 2, 0],
    value: [0, 4, 4],
    recruitment: { type: "hockey-stick", slope: 1, capacity: 10 },
  });
  expect(
    sensitivity(model).oneSided.find(({ quantity }) => quantity === "fecundity"),
  ).toMatchObject({ key: 0, least: expect.closeTo(0, 9), most: expect.closeTo(10, 9) });
});

const hump = (size) =>
  group({
    survival: [],
    fecundity: [1],
    value: [1 / size],
    recruitment: {
      type: "tabulated",
      points: [
        [0.5 * size, 0],
        [size, 4 * size],
        [2 * size, 0],
      ],
    },
  });

it("gives no derivative where two humps tie", () => {
  expect(
    sensitivity(parseModel({ groups: [hump(1), hump(16)] })).groups.map(({ value }) => value),
  ).toEqual([[null], [null]]);
});

it("ranges over all optimal aggregates where the optimum is flat", () => {
  // Recruits do not depend on the spawners, so the worthless first group may be taken at any age.
  const { objective, groups } = sensitivity(parseModel(FLAT_OPTIMUM));
  expect(objective).toBeCloseTo(2288, 9);
  expect(groups[0].value).toEqual(close([2500, 525, 252]));
});

it("gives the sides of a value whose harvest differs between two tied humps", () => {
  const { oneSided } = sensitivity(parseModel({ groups: [hump(1), hump(16)] }));
  // At its own hump a group has 4 · size recruits, and a quarter of them must spawn.
  expect(oneSided.filter(({ quantity }) => quantity === "value")).toMatchObject([
    { least: 0, most: expect.closeTo(3, 9) },
    { least: 0, most: expect.closeTo(48, 9) },
  ]);
});

it("lets the audit catch a derivative that is 1% off", () => {
  const model = example("pacific-hake");
  const { result, influences } = sensitivityInFull(model);
  const right = influences.find(({ quantity }) => quantity === "survival");
  const breachAt = (derivative) =>
    derivativeBreach(model, { ...right, least: derivative, most: derivative }, result.objective);
  expect([breachAt(right.derivative), breachAt(1.01 * right.derivative)]).toEqual([
    undefined,
    expect.stringContaining("differences give"),
  ]);
});

it("shows the largest first, and writes them all", () => {
  const folder = scratch();
  const { stdout } = cli(
    ["sensitivity", examplePath("paper-2-worked"), "--csv", "all.csv", "--plot", "top.svg"],
    folder,
  );
  expect(stdout).toMatch(
    /survival at age 1 +1 +0\.4 [^]*0 to 0\.3619[^]*18 derivatives one-sided[^]*worth alive/,
  );
  const rows = readCsv(folder, "all.csv");
  expect(rows[0]).toMatchObject({ parameter: "survival", age: "1", one_sided: "false" });
  expect(
    rows.filter(({ one_sided }) => one_sided === "true").map(({ derivative }) => derivative),
  ).toEqual(Array(18).fill(""));
  expect(read(folder, "top.svg")).toContain("one-sided");
  expect(cli(["sensitivity", examplePath("paper-1a"), "--json"]).json()).toEqual(
    sensitivity(example("paper-1a")),
  );
});

it("lets a tie go either way in a group whose spawning is lost in the aggregate's rounding", () => {
  const model = parseModel(generateModel("thin-the-spawners", 1, 4111));
  const taken = [...optima(model)].map(({ harvest }) => harvest[4][0]);
  const { least, most } = sensitivityInFull(model).influences.find(
    ({ group, quantity, key }) => group === 4 && quantity === "value" && key === 0,
  );
  expect(least).toBe(Math.min(...taken));
  expectClose(most, Math.max(...taken));
});
