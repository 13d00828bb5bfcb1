import { describe, expect, it } from "vitest";
import { compactBreach } from "../../src/audit/solver-checks.js";
import { checkAnswer } from "../../src/certificate/index.js";
import { ALL_FAMILY_NAMES } from "../../src/generators/cases.js";
import { solve } from "../../src/index.js";
import {
  candidateIn,
  cli,
  example,
  examplePath,
  expectClose,
  expectRefusal,
  forAll,
  modelsOf,
  readCsv,
  scratch,
} from "../helpers.js";

it("lists the full answer's harvest, and is its own certificate", () => {
  forAll(
    modelsOf(ALL_FAMILY_NAMES),
    (model) => {
      const [full, compact] = [solve(model), solve(model, { compact: true })];
      const cells = full.harvest.flatMap((row, i) =>
        [...row].flatMap((amount, j) => (amount > 1e-290 ? [[i, j, amount]] : [])),
      );
      const { group, age, amount } = compact.harvested;
      const listed = amount.flatMap((count, k) =>
        count > 1e-290 ? [[group[k], age[k], count]] : [],
      );
      expect(listed.map(([i, j]) => [i, j])).toEqual(cells.map(([i, j]) => [i, j]));
      listed.forEach(([, , count], k) => expectClose(count, cells[k][2], 1e-13));
      expect([compact.aggregate, compact.dual, compact.supremum]).toEqual([
        full.aggregate,
        full.dual,
        full.supremum,
      ]);
      expect(checkAnswer(model, JSON.parse(JSON.stringify(compact))).reasons).toEqual([]);
    },
    600,
  );
});

const model = example("paper-1a");
const answer = solve(model, { compact: true });
const having = (parts) => ({ ...answer, harvested: { ...answer.harvested, ...parts } });

it.each(["saddle", "sweep", "global"])(
  "is plain data from %s, with nothing left to compute",
  (method) => {
    const { objective, harvested, ...rest } = structuredClone(
      solve(model, { method, compact: true }),
    );
    expectClose(objective, 24.5);
    expect(Object.keys(rest)).toEqual(["aggregate", "dual"]);
    expect(harvested).toEqual({
      group: [0, 1, 1],
      age: [2, 0, 1],
      amount: [7 / 6, 1.75, 2.625].map((x) => expect.closeTo(x, 4)),
    });
  },
);

describe("check", () => {
  const { amount } = answer.harvested;

  it("takes the cells in any order, rounding below 0, and a stock beside them", () => {
    const reversed = having({ group: [1, 1, 0], age: [1, 0, 2], amount: amount.toReversed() });
    const rounded = having({ group: [0, 0, 1, 1], age: [0, 2, 0, 1], amount: [-1e-18, ...amount] });
    for (const claim of [reversed, rounded, { ...answer, stock: solve(model).stock }])
      expect(checkAnswer(model, claim).reasons).toEqual([]);
  });

  it.each([
    ["another age", { age: [1, 0, 1] }],
    ["too much", { amount: amount.with(0, 1.0000001 * amount[0]) }],
    ["a negative amount", { group: [0, 0, 1, 1], age: [0, 2, 0, 1], amount: [-1, ...amount] }],
    ["nothing", { group: [], age: [], amount: [] }],
  ])("refuses %s", (_, parts) => {
    expect(checkAnswer(model, having(parts)).status).toBe("wrong");
    expect(compactBreach(model, having(parts))).not.toEqual([]);
  });

  it.each([
    [having({ group: [1, 2, 2] }), /harvested\.group\[1\].*from 0/],
    [having({ age: [3, 1, 2] }), /harvested\.age\[0\].*from 0/],
    [having({ age: [1.5, 0, 1] }), /harvested\.age\[0\]/],
    [having({ age: [2, 0, 0] }), /entry 2 .* again/],
    [having({ group: [1, 0, 1], age: [0, 2, 0] }), /entry 2 .* again/],
    [having({ age: [2, 0] }), /harvested\.age: found 2 entries/],
    [having({ amount: [1, null, 1] }), /harvested\.amount\[1\]/],
    [{ ...answer, harvested: 5 }, /lists "group", "age" and "amount"/],
    [{ ...answer, harvest: solve(model).harvest }, /both/],
  ])("names the place in a malformed list", (claim, message) => {
    expect(() => checkAnswer(model, claim)).toThrow(message);
  });

  it("still ignores a solver's own key of that name beside a harvest", () => {
    expect(checkAnswer(model, { ...solve(model).toJSON(), harvested: 5.5 }).status).toBe(
      "certified",
    );
  });
});

it("goes from solve to check, simulate and the audit", () => {
  const file = examplePath("paper-1a");
  const { stdout, json } = cli(["solve", file, "--json", "--compact"]);
  expect(json()).toMatchObject({ ...answer, status: "certified" });
  expect(json()).not.toHaveProperty("stock");
  const folder = scratch({ "answer.json": stdout });
  expect(cli(["check", file, "answer.json"], folder).status).toBe(0);
  expect(
    cli(["simulate", file, "--from", "optimal", "--harvest", "answer.json"], folder).stdout,
  ).toContain("yield of 24.5");
  expectRefusal(
    cli(["solve", file, "--compact", "--method", "grid"]),
    /--compact does not work with --method grid/,
  );
  const candidate = candidateIn(folder, "say(solve(parseModel(model), { compact: true }))");
  expect(cli(["verify", "--cases", "10", ...candidate, "--out", "run"], folder).status).toBe(0);
  expect(readCsv(folder, "run/cases.csv")[0].checks).toContain("candidate-harvest");
});
