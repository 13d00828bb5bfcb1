import { describe, expect, it } from "vitest";
import { firstOptima } from "../../src/analysis/optima.js";
import { checkAnswer } from "../../src/certificate/index.js";
import { generateSized } from "../../src/generators/cases.js";
import { analyse, optima, parseModel, solve } from "../../src/index.js";
import {
  anyModel,
  example,
  exampleData,
  expectClose,
  expectFeasible,
  flat,
  forAll,
  group,
  KNOWN,
  single,
  STOCKS,
} from "../helpers.js";

const flatTop = {
  type: "piecewise-linear",
  points: [
    [1, 1],
    [10, 2.5],
  ],
};
const copies = (count, parts) =>
  parseModel({ groups: Array.from({ length: count }, () => group(parts)) });

describe("analyse", () => {
  it.each(Object.entries(STOCKS))("gives the unfished spawning stock of %s", (name, stock) => {
    const { unharvestedAggregate } = analyse(example(name));
    expectClose(unharvestedAggregate, stock.unharvestedAggregate);
    expectClose(
      unharvestedAggregate,
      stock.publishedUnfishedSpawningStock ?? stock.unharvestedAggregate,
      1e-5,
    );
  });

  it("finds the preserving optimum that the printed criterion misses", () => {
    const { preservingOptimum, printedCriterion, iStar } = analyse(
      example("criterion-counterexample"),
    );
    expect({ printedCriterion, iStar }).toEqual({ printedCriterion: false, iStar: [] });
    expect(preservingOptimum).toMatchObject({
      objective: 9,
      harvest: Array(3).fill([1.5, 0]),
      stock: Array(3).fill([1.5, 0.75]),
    });
  });

  it("finds none where the best ages can give exactly μ* and no more", () => {
    const sqrt = { type: "power", scale: 1, exponent: 0.5 };
    const model = parseModel({
      groups: [
        [2, 0.5],
        [1, 0.5],
      ].map((value) => group({ value, recruitment: sqrt })),
    });
    expect(analyse(model).preservingOptimum).toBeNull();
  });

  it("uses the upper end of a flat top, where the lower would find no preserving optimum", () => {
    // Only the last age attains γ, and σ = 6. It can give 4 f(a), against μ* = 5 on all of [1, 10].
    const analysis = analyse(
      single({ survival: [1], fecundity: [2, 4], value: [0, 1], recruitment: flatTop }),
    );
    expect(analysis).toMatchObject({ peakRange: [1, 10], peakSurplus: 5, isUnique: false });
    expectClose(analysis.optimalAggregates[0], 2.5);
    expect(analysis.preservingOptimum).toMatchObject({ aggregate: 10, objective: 1.25 });
  });

  it("finds a preserving optimum at a kink", () => {
    const model = single({
      value: [3, 1],
      recruitment: { type: "hockey-stick", slope: 2, capacity: 4 },
    });
    expect(analyse(model)).toMatchObject({
      peakAggregate: 2,
      printedCriterion: true,
      preservingOptimum: { objective: 9 },
    });
  });

  it("says that D″ is empty where every age can give the whole surplus", () => {
    const model = single({ fecundity: [0, 4] });
    const analysis = analyse(model);
    expect(analysis).toMatchObject({
      hasQuasiPreservingHarvests: false,
      jStar: [],
      iStarAges: [2],
    });
    expect(analysis.boundaryAggregate).toBe(analysis.peakAggregate);
  });

  it("is consistent on every family", () => {
    forAll(anyModel, (model) => {
      const {
        optimum,
        peakRange,
        boundaryAggregate,
        unharvestedAggregate,
        preservingOptimum,
        printedCriterion,
      } = analyse(model);
      expect(optimum.aggregate).toBeGreaterThanOrEqual(peakRange[0] * (1 - 1e-6));
      expect(boundaryAggregate).toBeLessThanOrEqual(unharvestedAggregate * (1 + 1e-9));
      if (printedCriterion) expect(preservingOptimum).not.toBeNull();
      if (preservingOptimum) expect(checkAnswer(model, preservingOptimum).reasons).toEqual([]);
    });
  });

  it("works at 1000 × 100", () => {
    const model = parseModel(generateSized("life-history", { groups: 1000, ages: 100 }, 1, 1));
    const { keeping, isUnique } = analyse(model, { keep: 0.1 });
    expect(isUnique).toBe(true);
    expectFeasible(model, keeping);
  });
});

describe("keeping a share", () => {
  it("is feasible, keeps the share, and costs more as the share rises", () => {
    forAll(
      anyModel,
      (model) => {
        const yields = [0, 0.1, 0.6, 0.99].map((keep) => {
          const { keeping, unharvestedStock } = analyse(model, { keep });
          expectFeasible(model, keeping);
          const full = flat(unharvestedStock);
          expect(flat(keeping.stock).every((x, k) => x >= keep * full[k] * (1 - 1e-12))).toBe(true);
          return keeping.objective;
        });
        expectClose(yields[0], solve(model).objective);
        yields
          .slice(1)
          .forEach((less, k) => expect(less).toBeLessThanOrEqual(yields[k] * (1 + 1e-9)));
      },
      150,
    );
  });

  it("matches a case worked by hand", () => {
    // u = √a − a with a ≥ 0.64 ā_F = 0.64.
    const model = single({
      survival: [],
      fecundity: [1],
      value: [1],
      recruitment: { type: "power", scale: 1, exponent: 0.5 },
    });
    const { keeping } = analyse(model, { keep: 0.64 });
    expectClose(keeping.objective, 0.16);
    expectClose(keeping.cost, 0.36);
    expect(() => analyse(model, { keep: 1 })).toThrow(/out of range/);
  });
});

describe("all optima", () => {
  it("lists the paper's six, each certified", () => {
    const model = example("paper-2-worked");
    const listed = [...optima(model)];
    expect(new Set(listed.map(({ harvest }) => String(harvest))).size).toBe(6);
    expect(listed.map((answer) => checkAnswer(model, answer).status)).toEqual(
      Array(6).fill("certified"),
    );
  });

  it.each([
    ["paper-1a", true],
    ["paper-1b", true],
    ["petrale-sole", true],
    ["paper-2-worked", false],
  ])("says whether %s is unique", (name, isUnique) => {
    expect(analyse(example(name)).isUnique).toBe(isUnique);
  });

  it("does not call an optimum unique where nothing has value", () => {
    expect(analyse(single({ survival: [], fecundity: [1], value: [0] })).isUnique).toBe(false);
  });

  it("lists both ends of a range of optimal aggregates", () => {
    const { model } = KNOWN.find(({ name }) => name === "flat-surplus");
    expect([...optima(parseModel(model))].map(({ aggregate }) => aggregate)).toEqual([4, 18]);
  });

  it.each([2000, 2001])("is lazy among the ties of %d identical groups", (count) => {
    const { listed, isComplete } = firstOptima(
      copies(count, exampleData("criterion-counterexample").groups[0]),
      10,
    );
    expect({ count: listed.length, isComplete }).toEqual({ count: 10, isComplete: false });
  });
});
