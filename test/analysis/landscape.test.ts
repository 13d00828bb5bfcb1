import { expect, it } from "vitest";
import { landscapeOf } from "../../src/analysis/landscape.js";
import { stabilityOf } from "../../src/analysis/stability.js";
import { parseModel, solve } from "../../src/index.js";
import {
  cli,
  expectClose,
  expectRefusal,
  lacks,
  NOT_CONCAVE,
  read,
  run,
  scratch,
  single,
  TWO_HUMPS,
} from "../helpers.js";

it.each(NOT_CONCAVE)(
  "finds every local optimum of $name",
  ({ model: data, localMaxima, lesser }) => {
    const model = parseModel(data);
    const { otherOptima } = landscapeOf(model, solve(model));
    expect(otherOptima).toHaveLength(localMaxima - 1);
    if (lesser) expectClose(otherOptima[0].objective, lesser.objective);
  },
);

it("finds the threshold of a depensatory stock", () => {
  // 2 · 5a² / (16 + a²) = a at 2 and at 8.
  const model = single({
    recruitment: { type: "sigmoid", capacity: 5, threshold: 4, exponent: 2 },
  });
  const [[low, high], ...others] = landscapeOf(model, solve(model)).stretches;
  expectClose(low, 2);
  expectClose(high, 8);
  expect(others).toEqual([]);
});

// Ricker's map a → a·e^(r − a) has the multiplier 1 − r at its fixed point, so it is unstable above r = 2.
it.each([
  [1.9, { kind: "stable" }],
  [2.3, { kind: "overcompensation", growth: expect.closeTo(1.3, 6) }],
])("knows the stability of Ricker's map at r = %f", (r, expected) => {
  const recruitment = { type: "ricker", slope: Math.exp(r), capacity: Math.exp(r - 1) };
  const model = single({ survival: [], fecundity: [1], value: [1], recruitment });
  expect(stabilityOf(model, { aggregate: r, harvest: [[0]], stock: [[r]] })).toEqual(expected);
});

const named = (wanted) => NOT_CONCAVE.find(({ name }) => name === wanted).model;
const folder = scratch({
  "humps.json": TWO_HUMPS,
  "split.json": named("split-feasible-set"),
  "thin.json": named("thin-the-spawners"),
  "table.csv": "age,survival,fecundity,value\n1,0.5,1,1\n2,0,2,3\n",
});
const printed = (command) => cli(command.split(" "), folder);

it.each([
  ["solve humps.json", /Yield +36\.8479[^]*certified[^]*Other local optima[^]*25 +25 +67\.8%/],
  ["solve split.json", /Below a spawning stock of 0\.258[^]*between 26\.614 and 1471\.4/],
  [
    "solve thin.json --explain",
    /working rests on concave[^]*thins the spawners[^]*overcompensation/,
  ],
  ["solve thin.json --method grid", /Yield +904910\.1[^]*only a lower bound/],
  ["analyse humps.json", /best yield is 36\.8479[^]*rest on concave curves/],
  ["optima humps.json", /At this spawning stock, the optimum is unique/],
  ["simulate thin.json", /overcompensation/],
])("%s says what is new", (command, expected) => {
  const { status, stdout } = printed(command);
  expect([status, stdout]).toEqual([0, expect.stringMatching(expected)]);
});

it.each([
  ["ricker --slope 3 --capacity 10", { type: "ricker", slope: 3, capacity: 10 }],
  [
    "ricker --steepness 1.5 --unfished-recruits 10",
    { type: "ricker", steepness: 1.5, unfishedRecruits: 10 },
  ],
  [
    "shepherd --slope 3 --threshold 4 --exponent 2",
    { type: "shepherd", slope: 3, threshold: 4, exponent: 2 },
  ],
  [
    "sigmoid --capacity 5 --threshold 4 --exponent 2",
    { type: "sigmoid", capacity: 5, threshold: 4, exponent: 2 },
  ],
  [
    "tabulated --points 1:1,2:9,5:3",
    {
      type: "tabulated",
      points: [
        [1, 1],
        [2, 9],
        [5, 3],
      ],
    },
  ],
])("takes --recruitment %s for a table", (flags, recruitment) => {
  expect(printed(`solve table.csv --json --recruitment ${flags}`).json().objective).toBe(
    solve(single({ recruitment })).objective,
  );
});

it("refuses the paper's methods, and draws the local optimum", () => {
  expectRefusal(printed("solve humps.json --method sweep"), /would stop at a local optimum/);
  expect(printed("solve humps.json --plot humps.svg").status).toBe(0);
  expect(read(folder, "humps.svg")).toContain("local optimum");
});

it.skipIf(lacks("glpsol"))("exports P(a) at the global optimum", () => {
  printed("export humps.json --out humps.lp");
  expect(run("glpsol", ["--lp", "humps.lp", "-o", "/dev/stdout"], folder).stdout).toMatch(
    /= 36\.8479/,
  );
});
