import { expect, it } from "vitest";
import { checkAnswer } from "../../src/certificate/index.js";
import { modelArbitrary } from "../../src/generators/index.js";
import { analyse, parseModel, simulate, solve } from "../../src/index.js";
import { modelData } from "../../src/model/serialise.js";
import {
  cli,
  expectClose,
  expectFeasible,
  flat,
  forAll,
  group,
  lacks,
  readCsv,
  ROOT,
  scratch,
  single,
} from "../helpers.js";

// Of 8 recruits, 8/(1 − ½) = 16 sit in the first class and 4 enter the second each year. Left there, each
// spawns 2/(1 − ¾) = 8. The kink needs 8 spawned, so 1 is left, 4 accumulate, and 3 are taken for 10 each.
const TREES = group({
  survival: [0.25],
  stasis: [0.5, 0.75],
  fecundity: [0, 2],
  value: [1, 10],
  recruitment: { type: "hockey-stick", slope: 1, capacity: 8 },
});
const trees = parseModel({ groups: [TREES] });

it.each(["saddle", "sweep"])("%s finds the harvest that was worked out on paper", (method) => {
  const answer = solve(trees, { method });
  expect([answer.objective, flat(answer.harvest), flat(answer.stock)]).toEqual([
    30,
    [0, 3],
    [16, 4],
  ]);
  expect(checkAnswer(trees, answer).status).toBe("certified");
});

it("refuses the answer of a solver that ignores stasis, or forgets what accumulates", () => {
  const ignoring = solve(parseModel({ groups: [{ ...TREES, stasis: [0, 0.75] }] }));
  expect(checkAnswer(trees, ignoring).status).toBe("wrong");
  expect(checkAnswer(trees, { ...solve(trees), stock: [[8, 4]] }).status).toBe("wrong");
});

it("keeps the loops in the dynamics and in the exported programme", () => {
  const { finalStock } = simulate(trees, { stock: [[4, 2]], harvest: [[0, 0]], years: 1 });
  expect(finalStock).toEqual([[4 + 0.5 * 4, 0.25 * 4 + 0.75 * 2]]);
  const { stdout } = cli(["export", "m.json"], scratch({ "m.json": { groups: [TREES] } }));
  expect(stdout).toMatch(/\+ 0.5 x_1_1[^]*- 0.25 x_1_1[^]*\+ 0.25 x_1_2[^]*\+ 2 x_1_2/);
});

it("gives feasible answers, and an unharvested stock that stays put", () => {
  forAll(
    modelArbitrary("stasis").map(parseModel),
    (model) => {
      expectFeasible(model, solve(model));
      const { unharvestedStock: stock, unharvestedAggregate } = analyse(model);
      const harvest = stock.map((row) => row.map(() => 0));
      expectClose(
        simulate(model, { stock, harvest, years: 3 }).years[3].aggregate,
        unharvestedAggregate,
      );
    },
    100,
  );
});

it("writes back what it read, and a stasis of the last class alone as a plus group", () => {
  expect(modelData(trees).groups).toEqual([TREES]);
  expect(modelData(single({ stasis: [0, "1/2"] })).groups).toEqual([
    group({ plusGroupSurvival: 0.5 }),
  ]);
});

it.each([
  [
    { stasis: [0.1, 0.2], plusGroupSurvival: 0.2 },
    /groups\[0\]: both stasis and plusGroupSurvival/,
  ],
  [{ stasis: [0.1] }, /stasis: 1 entries, but fecundity has 2/],
  [{ stasis: [1, 0] }, /stasis\[0\]: 1 is out of range/],
  [{ stasis: 0.5 }, /stasis: 1 entries, but fecundity has 2/],
])("refuses %j", (parts, message) => {
  expect(() => single(parts)).toThrow(message);
});

it.skipIf(lacks("python3"))("passes the audit, with the example candidate", () => {
  const folder = scratch();
  const candidate = `python3 "${ROOT}/examples/candidate.py"`;
  const { stdout, status } = cli(
    ["verify", "--family", "stasis", "--cases", "20", "--candidate", candidate, "--out", "run"],
    folder,
  );
  expect([status, stdout]).toEqual([0, expect.stringContaining("20 passed")]);
  expect(
    readCsv(folder, "run/cases.csv").some(({ checks }) => checks.includes("fold-stasis")),
  ).toBe(true);
});
