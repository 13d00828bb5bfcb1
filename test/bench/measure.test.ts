// The clocks here are made up, so no test depends on the machine's speed.
import { expect, it } from "vitest";
import { CONTENDERS } from "../../bench/contenders.js";
import { measure } from "../../bench/measure.js";
import { parseModel, solve } from "../../src/index.js";
import { example, expectClose, KNOWN, STOCKS } from "../helpers.js";

const BOUNDS = { lower: 10, upper: 10 };
const EFFORT = {
  warmUpSeconds: 0.05,
  roundSeconds: 0.1,
  rounds: 3,
  budgetSeconds: 5,
  timeLimit: 60,
};

const subject = (variant, secondsPerCall, objective = () => 10, log = []) => ({
  variant,
  time: async (calls) => {
    log.push(`${variant}${calls}`);
    const value = objective(log.length);
    return { secondsPerCall, least: value, most: value };
  },
});
const exact = (...variants) => ({ variants, kind: "exact", tolerance: 1e-9 });

it("warms up, batches, and interleaves in a rotating order", async () => {
  const log = [];
  await measure(
    [exact(subject("a", 0.02, undefined, log)), exact(subject("b", 0.5, undefined, log))],
    BOUNDS,
    EFFORT,
  );
  expect(log.join(" ")).toBe("a1 a2 b1 a5 b1 b1 a5 a5 b1");
});

it("takes the fastest variant that is right", async () => {
  const [result] = await measure(
    [
      exact(
        subject("slow", 0.3),
        subject("wrong", 0.01, () => 11),
        subject("fast", 0.1),
      ),
    ],
    BOUNDS,
    EFFORT,
  );
  expect(result.variant).toBe("fast");
});

it("gives no time to a solver that is wrong in one round, or to a grid that is too high", async () => {
  const grid = (value) => ({ variants: [subject("", 0.5, () => value)], kind: "grid" });
  const results = await measure(
    [exact(subject("", 0.5, (call) => (call === 3 ? NaN : 10))), grid(9), grid(10.001)],
    BOUNDS,
    EFFORT,
  );
  expect(results.map(({ status, rounds }) => status ?? rounds.length)).toEqual([
    "wrong",
    3,
    "wrong",
  ]);
});

it.each(["search-glpk", "search-highs", "one-lp", "one-lp-naive"])(
  "every variant of %s finds the optimum",
  async (name) => {
    const kinked = KNOWN.find((entry) => entry.name === "kinks");
    const cases = [
      [example("pacific-hake"), STOCKS["pacific-hake"].objective],
      [parseModel(kinked.model), kinked.objective],
    ];
    for (const [model, objective] of cases) {
      for (const { prepare } of CONTENDERS[name]) {
        const result = (await prepare({ model, aggregate: solve(model).aggregate, seconds: 60 }))();
        expectClose(result.objective, objective, name.startsWith("search") ? 1e-9 : 1e-6);
        expect(result.solves).toBeLessThan(16);
      }
    }
  },
);
