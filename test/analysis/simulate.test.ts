import { expect, it } from "vitest";
import { simulate, solve } from "../../src/index.js";
import { describeSimulation } from "../../src/render/simulation.js";
import {
  anyModel,
  cli,
  example,
  examplePath,
  expectClose,
  expectRefusal,
  forAll,
  single,
} from "../helpers.js";

const more = (rows) => rows.map((row) => row.map((count) => 1.01 * count));
const fragile = single({ value: [3, 1] });

it("stays at the optimal stock, also on a kink, which is unstable from below", () => {
  forAll(
    anyModel,
    (model) => {
      const { harvest, stock, aggregate, objective } = solve(model);
      const { years, shortfall, outcome } = simulate(model, { harvest, stock, years: 200 });
      expect({ shortfall, outcome }).toEqual({ shortfall: null, outcome: { kind: "settles" } });
      expectClose(years.at(-1).aggregate, aggregate);
      expectClose(years.at(-1).yield, objective);
    },
    200,
  );
});

it("falls from the unharvested state to the optimum", () => {
  const model = example("petrale-sole");
  const { years, outcome, shortfall } = simulate(model);
  expectClose(years[0].aggregate, 22.90658862375056);
  expectClose(years.at(-1).aggregate, 6.742856177661811);
  expect([outcome.kind, shortfall]).toEqual(["settles", null]);
});

it("follows process (1) year by year", () => {
  // a = 4 + 2·1 = 6 gives f = 12/2.2. Then x = (f − 1, 2 − 0.5).
  const { finalStock } = simulate(single(), { stock: [[4, 1]], harvest: [[1, 0.5]], years: 1 });
  expect(finalStock).toEqual([[expect.closeTo(12 / 2.2 - 1, 12), 1.5]]);
});

it("collapses under 1% more than a preserving optimum, after the quota fails", () => {
  const { outcome, shortfall } = simulate(fragile, { harvest: more(solve(fragile).harvest) });
  expect(outcome.kind).toBe("collapses");
  expect(shortfall).toMatchObject({ group: 0, age: 0 });
  expect(shortfall.year).toBeGreaterThan(10);
});

it("does not call a slow approach settled", () => {
  expect(simulate(fragile).outcome.kind).toBe("undecided");
});

it("gives the range of the cycle that a stock ends in, not of its first years", () => {
  // The map a → a·e^(2.3 − a) ends in a cycle between two values that add up to twice 2.3.
  const recruitment = { type: "ricker", slope: Math.exp(2.3), capacity: Math.exp(1.3) };
  const model = single({ survival: [], fecundity: [1], value: [1], recruitment });
  const text = describeSimulation(model, simulate(model, { stock: [[0.01]], harvest: [[0]] }));
  const [, least, most] = /every 2 years, between .* of ([\d.]+) and ([\d.]+)\./.exec(text);
  expect(Number(least) + Number(most)).toBeCloseTo(4.6, 5);
  expect(Number(most)).toBeCloseTo(least * Math.exp(2.3 - least), 5);
  expect(Number(least)).toBeLessThan(2);
});

it("finds the cycle of a stock that spawns once, at age 3", () => {
  const model = single({ survival: [1, 1], fecundity: [0, 0, 2], value: [1, 1, 1] });
  expect(simulate(model, { stock: [[5, 0, 0]], harvest: [[0, 0, 0]] }).outcome).toEqual({
    kind: "cycles",
    period: 3,
  });
});

it("refuses a stock that does not fit", () => {
  expect(() => simulate(single(), { stock: [[1]] })).toThrow(/an entry for each age/);
  expect(() => simulate(single(), { harvest: [[0, -1]] })).toThrow(/harvest\[0\]\[1\]/);
});

it("says that a stock is approaching its optimum slowly, and asks for more years only after few", () => {
  const after = (years) =>
    cli(["simulate", examplePath("criterion-counterexample"), "--years", years]).stdout.split(
      "\n",
    )[0];
  expect(after("1000")).toMatch(/only slowly approaching its optimum, a spawning stock of 9:/);
  expect(after("3")).toMatch(/Give more --years/);
});

it("settles where a rule's steady state is, and at the optimum under its rates", () => {
  const settled = (...flags) => {
    const args = ["simulate", examplePath("petrale-sole"), "--json", ...flags];
    const { rule, years, shortfall } = JSON.parse(cli(args).stdout);
    expect(shortfall).toBeNull();
    return { ...rule, yield: years.at(-1).yield };
  };
  const best = settled("--rule", "best");
  expect(best.fromAge).toBe(11);
  expectClose(best.yield, 2132.134529205168, 1e-7);
  expect(settled("--rule", "11")).toEqual(best);
  expect(settled("--rule", "9:0.2", "--times", "2")).toEqual(settled("--rule", "9:40%"));
  expectClose(settled("--optimal-rates").yield, 2340.0725660449166, 1e-7);
});

it("keeps rates within the limits, and refuses rates and rules that make no sense", () => {
  const limited = single({ maxHarvestRate: [0.1, 1] });
  expect(simulate(limited, { rates: [[0.5, 0]] })).toEqual(
    simulate(limited, { rates: [[0.1, 0]] }),
  );
  expect(() => simulate(limited, { rates: [[0, 1.5]] })).toThrow(/rates\[0\]\[1\].*from 0 to 1/);
  expect(() => simulate(limited, { rates: [[0, 1]], harvest: [[0, 1]] })).toThrow(/Remove one/);
  const withRule = (rule) => cli(["simulate", examplePath("petrale-sole"), "--rule", rule]);
  expectRefusal(withRule("77:0.3"), /--rule.*ages run from 0 to 40/);
  expectRefusal(withRule("7:3"), /--rule.*from 0 to 1/);
});
