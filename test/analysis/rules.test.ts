import fc from "fast-check";
import { expect, it } from "vitest";
import { boundYield } from "../../src/analysis/rule-bounds.js";
import { agesOf, RuleStates } from "../../src/analysis/rule-states.js";
import {
  bestOf,
  bestRate,
  bestRule,
  bestRuleIfQuick,
  bestRules,
  sizeOfSearch,
} from "../../src/analysis/rules.js";
import { unharvestedAggregate } from "../../src/analysis/unharvested.js";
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

it("finds the higher of two peaks that are small beside a yield at its limit", () => {
  // The first group earns 1e4 at any rate from 0.001 on. The second has peaks near 1/8 and at 1.
  const recruitment = { type: "hockey-stick", slope: 1000, capacity: 1 };
  for (const old of [19, 21, 30]) {
    const value = [1, 0, 0, 0, 0, 0, 0, old];
    const model = parseModel({
      groups: [
        { survival: [], fecundity: [1], value: [1e7], maxHarvestRate: 0.001, recruitment },
        { survival: Array(7).fill(1), fecundity: Array(8).fill(0), value, recruitment },
      ],
    });
    const rates = Array.from({ length: 10_001 }, (_, k) => k / 10_000);
    const small = Math.max(...rates.map((rate) => rate + old * rate * (1 - rate) ** 7));
    expectClose(bestRate(model, 1).yield, 1e4 + small, 1e-10);
  }
});

it("bounds the yield at every rate of an interval", () => {
  const share = fc.integer({ min: 1, max: 99 }).map((percent) => percent / 100);
  forAll(
    fc.tuple(smallModels, share, share, fc.constantFrom(1, 0.1, 0.01), fc.boolean()),
    ([model, age, start, span, isOuterAbove]) => {
      const ages = agesOf(model);
      const states = new RuleStates(model, ages[Math.floor(age * ages.length)]);
      const at = (part) => states.at(start ** 2 + part * span * (1 - start ** 2));
      const [from, outer] = isOuterAbove ? [0, at(1)] : [0.5, at(0)];
      const [low, high] = [at(from), at(from + 0.5)];
      if (low.aggregate === 0) return;
      const { fine } = boundYield(model, { low, high, outer }, 0);
      for (let k = 0; k <= 5; k++)
        expect(at(from + k / 10).yield).toBeLessThanOrEqual(fine * (1 + 1e-7));
    },
    300,
  );
});

it("bounds the yield where a smaller stock gives more recruits", () => {
  // The bound's price is negative here, and the spawning is well below its chord.
  const model = single({
    survival: [1, 1, 1, 1, 1],
    fecundity: [0.1, 0.7, 20, 0, 2, 20],
    value: [0, 0, 5, 10, 1, 0],
    maxHarvestRate: [0.2, 0.8, 0.1, 0.1, 0.6, 0],
    recruitment: { type: "shepherd", slope: 9, threshold: 20, exponent: 3 },
  });
  const states = new RuleStates(model, 2);
  const [low, within, high, outer] = [0.57, 0.6, 0.67, 0.77].map((rate) => states.at(rate));
  expect(boundYield(model, { low, high, outer }, 0).fine).toBeGreaterThanOrEqual(within.yield);
});

it("takes only those who would not spawn, under a floor at the unharvested stock", () => {
  for (let k = 1; k <= 40; k++) {
    const recruitment = { type: k % 2 ? "ricker" : "beverton-holt", slope: 2 + k / 7, capacity: 9 };
    const females = { survival: [0.3, k / 43], fecundity: [1, 2.1, 3.3], value: [1, 1, 1] };
    const males = { survival: [0.8], fecundity: [0, 0], value: [1, 2], recruitment };
    const ruleWith = (maxHarvestRate, share) => {
      const groups = [
        { ...females, plusGroupSurvival: k / 47, maxHarvestRate, recruitment },
        males,
      ];
      const minAggregate = share * unharvestedAggregate(parseModel({ groups })) * (1 - 2e-16);
      return bestRule(parseModel({ groups, minAggregate }));
    };
    expectClose(ruleWith(0, 1).yield, ruleWith(0, 0).yield);
    expect(ruleWith(1, 1)).toMatchObject({ rate: 0, yield: 0 });
  }
});

it("gives up an unasked search that would be long", () => {
  expect(bestRuleIfQuick(example("pacific-hake"))).toEqual(bestRule(example("pacific-hake")));
  // Growth nearly makes up for deaths, so many ages and rates yield nearly the same.
  const ages = Array.from({ length: 30 }, (_, j) => j);
  const growing = {
    survival: ages.slice(1).map(() => 0.99),
    fecundity: ages.map((j) => (j === 0 ? 1 : 0)),
    value: ages.map((j) => 1 + j / 90),
    recruitment: { type: "ricker", slope: 0.1, capacity: 10 },
  };
  expect(bestRuleIfQuick(parseModel({ groups: Array(30).fill(growing) }))).toBe(undefined);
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
  expect([single(), long].map((model) => sizeOfSearch(model).length)).toEqual([
    "short",
    "too long",
  ]);
});

it("shows as few digits of a share as tell it from 100%", () => {
  const shares = [0.999799728605, 1, 0.99999].map((share) =>
    describeRule(single(), { fromAge: 2, rate: 0.5, yield: share, aggregate: 1 }, 1),
  );
  expect(shares.map((text) => /for (\S+)/.exec(text)[1])).toEqual(["99.98%", "100%", "99.999%"]);
});
