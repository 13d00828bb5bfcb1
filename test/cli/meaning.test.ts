// What `solve` says about its answer: warnings, units, and the size of the population.
import { describe, expect, it } from "vitest";
import { solve } from "../../src/algorithm/solve.js";
import { groupsWithoutAdults } from "../../src/analysis/adults.js";
import { applyLimits } from "../../src/formats/limits.js";
import { parseModel } from "../../src/model/parse.js";
import { harvestWarnings } from "../../src/render/warnings.js";
import { csv, load, messageOf } from "../formats/tables.js";
import { cli, example, examplePath, expectClose, group, scratch } from "../helpers.js";

const DEER = `sex,age,survival,fecundity,weight (kg)
female,0,0.6,0,25
female,1,0.85,0.6,45
female,2,0.9,1.5,55
female,3+,0.85,1.7,60
male,0,0.55,0,28
male,1,0.8,0,55
male,2,0.85,0,70
male,3+,0.75,0,85
`;
const solveDeer = (...flags) => cli(["solve", "deer.csv", ...flags], scratch({ "deer.csv": DEER }));

describe("a harvest that leaves a group no adults", () => {
  const chain = (fecundity, value, more = {}) =>
    group({ survival: [0.8, 0.8, 0.8], fecundity, value, ...more });
  const matrix = (fecundity, value, more = {}) => ({
    ...chain(fecundity, value, more),
    survival: undefined,
    transitions: [
      [0.1, 0, 0, 0],
      [0.7, 0.1, 0.1, 0],
      [0, 0.7, 0.1, 0],
      [0, 0, 0.7, 0.5],
    ],
  });
  const [BREEDS, NONE] = [
    [0, 0, 9, 9],
    [0, 0, 0, 0],
  ];
  /** Values that make the best harvest take the whole of class j. */
  const takenAt = (j) => NONE.map((_, k) => (k === j ? 1000 : 0));
  const mothers = chain(BREEDS, NONE);
  const labels = ["calf", "young", "prime", "old"];

  it.each([
    ["males taken as recruits", [mothers, chain(NONE, takenAt(0))], { lacks: "anyone" }],
    [
      "males taken as they come of age",
      [mothers, chain(NONE, takenAt(2))],
      { lacks: "ages", fromAge: 3 },
    ],
    ["males taken after a season", [mothers, chain(NONE, takenAt(3))], undefined],
    [
      "males left only where a fitted maturity is nearly 0",
      [chain([1e-6, 1e-3, 9, 9], NONE), chain(NONE, takenAt(2))],
      { lacks: "ages", fromAge: 3 },
    ],
    [
      "males whose ages start later",
      [mothers, chain(NONE, takenAt(2), { firstAge: 2 })],
      undefined,
    ],
    [
      "males that never reach the age",
      [chain(BREEDS, NONE, { firstAge: 9 }), chain(NONE, takenAt(2))],
      undefined,
    ],
    ["poor breeders", [mothers, chain([0, 0, 1e-3, 1e-3], takenAt(1))], { lacks: "breeders" }],
    ["poor breeders that breed once", [mothers, chain([0, 0, 1e-3, 0], takenAt(3))], undefined],
    ["a matrix of males", [matrix(BREEDS, NONE), matrix(NONE, takenAt(2))], { lacks: "classes" }],
    ["a matrix of males that mature", [matrix(BREEDS, NONE), matrix(NONE, takenAt(3))], undefined],
    [
      "classes that cannot be matched",
      [matrix(BREEDS, NONE, { labels }), matrix(NONE, takenAt(2), { labels: [..."abcd"] })],
      undefined,
    ],
  ])("is judged rightly for %s, and the remedy settles it", (_, groups, expected) => {
    const model = parseModel({ groups });
    const answer = solve(model);
    expect(answer.objective).toBeGreaterThan(0);
    expect(groupsWithoutAdults(model, answer)).toEqual(expected ? [{ group: 1, ...expected }] : []);
    expectSettled(model, expected ? 1 : 0);
  });

  function expectSettled(model, count) {
    const warnings = harvestWarnings(model, solve(model), false);
    expect(warnings.map(({ code }) => code)).toEqual(Array(count).fill("no-adults"));
    for (const { remedies } of warnings) {
      const limited = applyLimits(model, remedies[0].set, { diagnostics: [] }, false).model;
      expect(harvestWarnings(limited, solve(limited), false)).toEqual([]);
    }
  }

  it("gives one warning for many groups", () => {
    expectSettled(parseModel({ groups: [mothers, ...Array(9).fill(chain(NONE, takenAt(1)))] }), 1);
  });

  it("is not claimed of a fish stock whose males are taken years after they mature", () => {
    const model = example("petrale-sole");
    expect(solve(model).stock[1][8]).toBe(0);
    expectSettled(model, 0);
  });

  it("is said by the command, with a flag that settles it", () => {
    const flags = ["--capacity", "1000", "--value", "1"];
    expect(solveDeer(...flags).stdout).toMatch(/"male" no adults.*\(--max-rate male=0.3\)/);
    expect(solveDeer(...flags, "--max-rate", "male=0.3").stdout).not.toMatch(/adults/);
  });
});

describe("solve --json", () => {
  const FLAGS = ["--capacity", "1000", "--value", "1"];

  it.each(["--json", "--compact"])(
    "with %s says how sure it is, and is still an answer",
    (form) => {
      const { stdout } = solveDeer(...FLAGS, form);
      const { objective, status, lower, upper, warnings, groups } = JSON.parse(stdout);
      expect([status, groups]).toEqual(["certified", ["female", "male"]]);
      expect(warnings.map(({ code }) => code)).toEqual([
        "shared-recruits",
        "no-adults",
        "takes-newborn",
      ]);
      expect(warnings[1]).toMatchObject({
        text: expect.stringMatching(/^[^-]*"male" no adults[^-]*$/),
        remedies: [{ set: { maxRate: ["male=0.3"] } }],
      });
      const folder = scratch({ "deer.csv": DEER, "a.json": stdout });
      const checked = cli(["check", "deer.csv", "a.json", "--json", ...FLAGS], folder);
      expect(JSON.parse(checked.stdout)).toMatchObject({ status, lower, upper });
      const run = cli(["simulate", "deer.csv", "--harvest", "a.json", "--json", ...FLAGS], folder);
      expect(run.status).toBe(0);
      expectClose(lower, objective);
    },
  );

  it("gives every age, or in a compact answer only the harvested ones", () => {
    const flags = ["--capacity", "1000", "--harvest-from", "3"];
    const ages = [0, 1, 2, 3];
    expect(JSON.parse(solveDeer(...flags, "--json").stdout).ages).toEqual([ages, ages]);
    const compact = JSON.parse(solveDeer(...flags, "--compact").stdout);
    expect([compact.ages, compact.harvestedAges]).toEqual([undefined, [3, 3]]);
    const herb = JSON.parse(cli(["solve", examplePath("woodland-herb"), "--compact"]).stdout);
    expect(herb.harvestedLabels).toEqual(["large"]);
  });

  it("does not call the reference's answer certified", () => {
    const { status, lower } = JSON.parse(solveDeer(...FLAGS, "--json", "--method", "grid").stdout);
    expect([status, lower]).toEqual(["unchecked", undefined]);
  });
});

describe("units", () => {
  it.each([
    ["weight (kg)", "kg"],
    ["Weight [g]", "g"],
    ["weight_kg", "kg"],
    ["value ($)", "$"],
    ["weight", undefined],
    ["weight (1000 kg)", undefined],
    ["weight (thousand tonnes)", undefined],
    ["value ($/kg)", undefined],
    ["value per kg", undefined],
    ["weight (t)", undefined],
  ])("are read from the heading %s", async (heading, unit) => {
    const table = csv("age", "px", "mx", [heading, [1, 2, 3, 4]]);
    const { model } = await load(table, { column: [`value=${heading}`] });
    expect(model.units).toEqual(unit && { yield: unit });
  });

  it("are the weight's for a spawning biomass, and not for a value that replaces it", async () => {
    const table = csv("age", "px", ["maturity", [0, 1, 1, 1]], ["weight (kg)", [1, 2, 3, 4]]);
    expect((await load(table, { slope: "9", value: "2" })).model.units).toEqual({
      aggregate: "kg",
    });
  });
});

describe("a carrying capacity", () => {
  const whole = { capacity: undefined, carryingCapacity: "5000" };
  const MATRIX = "0,1,4\n0.5,0.2,0.1\n0.1,0.4,0.7\n";
  const CURVES = [
    {},
    ...["beverton-holt", "hockey-stick", "skellam", "ricker"].map((recruitment) => ({
      recruitment,
      slope: "0.8",
    })),
    { recruitment: "sigmoid", threshold: "300", exponent: "2" },
  ];

  it.each(CURVES)("is the unharvested population with the curve %j", async (curve) => {
    for (const content of [DEER, MATRIX]) {
      // With a limit of 0, the solver's own answer is the unharvested state.
      const { model } = await load(content, { ...whole, ...curve, maxRate: "0" });
      const { stock, harvest } = solve(model);
      const total = [...stock, ...harvest].flatMap((row) => [...row]).reduce((a, b) => a + b);
      expectClose(total, 5000, 1e-9);
    }
  });

  it("is printed beside the population before and after the harvest", () => {
    const { stdout } = solveDeer("--carrying-capacity", "5000", "--value", "1");
    const [, taken, before, after] =
      /Yield +(\S+)[^]*Population +(\S+) before the harvest and (\S+) after it; unharvested, 5000\n/.exec(
        stdout,
      );
    expectClose(before - after, Number(taken), 1e-5);
  });

  it.each([
    [{ capacity: "9" }, /--carrying-capacity: .*give one.*without --capacity/],
    [{ steepness: "0.8" }, /--carrying-capacity: .*steepness/],
    [{ carryingCapacity: "-1" }, /--carrying-capacity: .*above 0/],
    [
      { recruitment: "shepherd", slope: "1", threshold: "9", exponent: "1" },
      /--carrying-capacity: the shepherd curve has no such.*without --carrying-capacity/,
    ],
    [
      { recruitment: "sigmoid", threshold: "1e5", exponent: "2" },
      /no unharvested.*settles at 5000/,
    ],
    [{ slope: "0.01" }, /dies out/],
  ])("is refused with %j", async (options, message) => {
    expect(await messageOf(DEER, { ...whole, ...options })).toMatch(message);
  });
});
