import { expect, it } from "vitest";
import { agesOf, RuleStates } from "../../src/analysis/rule-states.js";
import { bestOf, bestRate, bestRule, bestRules } from "../../src/analysis/rules.js";
import { ALL_FAMILY_NAMES } from "../../src/generators/cases.js";
import { parseModel, solve } from "../../src/index.js";
import { ruleChart } from "../../src/render/rule-chart.js";
import { describeRule } from "../../src/render/rules.js";
import {
  example,
  expectClose,
  expectFeasible,
  forAll,
  GENERAL,
  group,
  modelsOf,
  read,
  single,
} from "../helpers.js";

const BEST = JSON.parse(read("test/fixtures/best-rules.json"));
const smallModels = modelsOf(ALL_FAMILY_NAMES).filter(({ cells }) => cells.count <= 40);

/** The best yield on a grid of rates, which is then narrowed around its best point. */
function scanned(model, fromAge, points = 60) {
  const states = new RuleStates(model, fromAge);
  let [low, high, best] = [0, 1, { rate: 0, yield: 0 }];
  for (let round = 0; round < 4; round++) {
    const step = (high - low) / points;
    for (let k = 1; k <= points; k++) {
      const state = states.at(Math.min(low + k * step, 1));
      if (state.aggregate >= model.minAggregate && state.yield > best.yield) best = state;
    }
    [low, high] = [Math.max(best.rate - step, 0), Math.min(best.rate + step, 1)];
  }
  return best.yield;
}

it.each(Object.entries(BEST))("finds the known best rule of %s", (name, known) => {
  const general = GENERAL.find((one) => one.name === name);
  const model = general ? parseModel(general.model) : example(name);
  for (const found of [bestRule(model), bestOf(bestRules(model))]) {
    expect(found.fromAge).toBe(known.fromAge);
    expectClose(found.yield, known.yield, 1e-10);
  }
});

it("gives a steady state that no scan beats, and that never beats the optimum", () => {
  forAll(
    smallModels,
    (model) => {
      const rule = bestRule(model);
      expect(rule.yield).toBeLessThanOrEqual(solve(model).objective * (1 + 1e-7));
      expectFeasible(model, new RuleStates(model, rule.fromAge).harvestOf(rule));
      expect(rule.aggregate).toBeGreaterThanOrEqual(model.minAggregate * (1 - 1e-12));
      const ages = agesOf(model);
      const other = ages[ages.length >> 1];
      const own = bestRate(model, other).yield;
      expect(own).toBeGreaterThanOrEqual(scanned(model, other) * (1 - 1e-8));
      expect(rule.yield).toBeGreaterThanOrEqual(own * (1 - 1e-9));
    },
    60,
  );
});

it("finds the higher of two peaks, even if it is narrow", () => {
  // The old of the second group are worth so much that they make a peak at a rate of about 1/400.
  const ages = 400;
  const last = (amount) => Array.from({ length: ages }, (_, j) => (j === ages - 1 ? amount : 0));
  const recruitment = { type: "hockey-stick", slope: 1000, capacity: 1 };
  const model = parseModel({
    groups: [
      group({ survival: [1], fecundity: [1, 1], value: [1, 0], recruitment }),
      { survival: Array(ages - 1).fill(1), fecundity: last(0), value: last(1200), recruitment },
    ],
  });
  const { rate, yield: found } = bestRate(model, 1);
  expectClose(rate, 1 / ages, 0.01);
  expectClose(found, rate + 1200 * rate * (1 - rate) ** (ages - 1));
  expect(found).toBeGreaterThan(1.1);
});

it("stops at the floor, and at the edge of a collapse", () => {
  // One class spawns 1 - rate, and earns the rate, for each of up to 10 recruits.
  const lone = (recruitment, minAggregate) =>
    parseModel({
      minAggregate,
      groups: [{ survival: [], fecundity: [1], value: [1], recruitment }],
    });
  const stick = { type: "hockey-stick", slope: 5, capacity: 10 };
  expectClose(bestRule(lone(stick, 7)).yield, 3);
  expectClose(bestRule(lone(stick, 0)).yield, 8);
  const points = [
    [0, 0],
    [3, 1],
    [4, 10],
  ];
  expectClose(bestRule(lone({ type: "tabulated", points }, 0)).yield, 6);
});

it("counts ages as the output does, over groups that start at different ages", () => {
  const model = parseModel({ groups: [group({ firstAge: 0 }), group({ firstAge: 1 })] });
  expect(bestRules(model).map(({ fromAge }) => fromAge)).toEqual([0, 1, 2]);
});

it("words a rule, with its limits", () => {
  const rule = { fromAge: 2, rate: 0.5, yield: 3, aggregate: 1 };
  expect(describeRule(single(), rule, 4)).toBe(
    "take 50% of every age from 2 on, for 75% of the best yield",
  );
  expect(describeRule(single({ maxHarvestRate: [1, 0.2] }), rule, 4)).toContain("or its limit");
  expect(describeRule(single({ maxHarvestRate: [0, 1] }), rule, 4)).not.toContain("limit");
  const closed = single({ maxHarvestRate: 0 });
  expect(describeRule(closed, bestRule(closed), 0)).toMatch(/^none/);
});

it("draws the best rule in the band of its yield", () => {
  const model = example("petrale-sole");
  const rule = bestRule(model);
  const [bands, marks] = ruleChart(model, solve(model).objective, [rule]).layer;
  const around = bands.data.values.filter(
    ({ age, rate, toRate }) => age === "11" && rate <= rule.rate && rule.rate < toRate,
  );
  expect(around.map(({ band }) => band)).toEqual(["over 90%"]);
  expect(marks.data.values).toMatchObject([{ age: "11", kind: "best rule" }]);
});

it("refuses a search that would not end", () => {
  const ages = 100_000;
  const ones = Array(ages).fill(1);
  const long = single({ survival: ones.slice(1), fecundity: ones, value: ones });
  expect(() => bestRules(long)).toThrow(/100000 minimum ages would take too long/);
});
