import { describe, expect, it } from "vitest";
import { checkAnswer } from "../../src/certificate/index.js";
import { generateSized } from "../../src/generators/cases.js";
import { parseModel, solve } from "../../src/index.js";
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

function expectCertified(model, method) {
  const answer = solve(model, { method });
  expectFeasible(model, answer);
  expect(checkAnswer(model, answer).reasons).toEqual([]);
  return answer;
}

describe.each(["saddle", "sweep"])("%s", (method) => {
  it.each(KNOWN)("finds the known optimum of $name", ({ model, objective }) => {
    expectClose(expectCertified(parseModel(model), method).objective, objective);
  });

  it.each(Object.entries(STOCKS))("finds the optimum of %s", (name, { objective, aggregate }) => {
    const answer = expectCertified(example(name), method);
    expectClose(answer.objective, objective);
    expectClose(answer.aggregate, aggregate);
  });

  it("gives a certified vertex on every family", () => {
    forAll(anyModel, (model) => {
      const { harvest } = expectCertified(model, method);
      expect(flat(harvest).filter((taken) => taken > 0).length).toBeLessThanOrEqual(
        model.groups.length + 1,
      );
    });
  });

  it("lands on the end of an interval, with the price that lies between two vertices", () => {
    const { aggregate, harvest, dual } = solve(example("paper-1b"), { method });
    expectClose(aggregate, 49, 1e-15);
    expect(flat(harvest).map((taken) => taken > 0)).toEqual([
      false,
      true,
      false,
      false,
      true,
      false,
    ]);
    expectClose(dual.v0, -5 / 42, 1e-14);
  });

  it.each([
    [{ type: "hockey-stick", slope: 7, capacity: 3 }, 3 / 7],
    [
      {
        type: "piecewise-linear",
        points: [
          [0.1, 1],
          [0.7, 1.9],
          [5, 2],
        ],
      },
      0.7,
    ],
  ])("lands exactly on the kink of %j", (recruitment, kink) => {
    expect(solve(single({ value: [3, 1], recruitment }), { method }).aggregate).toBe(kink);
  });

  it("harvests nothing where nothing has value", () => {
    const answer = expectCertified(single({ value: [0, 0] }), method);
    expect(flat(answer.harvest)).toEqual([0, 0]);
    expectClose(answer.aggregate, 15);
  });

  it("copes with a policy that replaces itself exactly along a whole piece", () => {
    const model = single({
      fecundity: [1, 2],
      value: [0, 5],
      recruitment: { type: "hockey-stick", slope: 1, capacity: 4 },
    });
    expect(expectCertified(model, method).objective).toBe(10);
  });

  it("finds a yield that only ages of vanishing survivorship give", () => {
    const model = single({ survival: [1e-30, 1e-30], fecundity: [2, 1, 1], value: [0, 0, 1] });
    expectClose(expectCertified(model, method).objective, 7.5e-60);
  });

  it("keeps the best policy where an interval is too narrow for a double", () => {
    for (let ages = 45; ages < 60; ages++) {
      const ones = Array(ages).fill(1);
      const model = single({
        survival: Array(ages - 1).fill(0.5),
        fecundity: ones,
        value: ones.map((_, j) => Number(j === ages - 1)),
      });
      expectClose(expectCertified(model, method).objective, 7.5 * 0.5 ** (ages - 1));
    }
  });

  it("gives a price that levels L where the optimum is the unharvested aggregate", () => {
    const one = { survival: [], value: [2] };
    const groups = [
      group({
        ...one,
        fecundity: [1],
        value: [1],
        recruitment: { type: "beverton-holt", slope: 2, capacity: 1 },
      }),
      group({ ...one, fecundity: [0], recruitment: { type: "power", scale: 1, exponent: 0.5 } }),
    ];
    const model = parseModel({ groups });
    const { objective, harvest, dual } = expectCertified(model, method);
    expectClose(dual.v0, -2 * Math.SQRT2);
    // Any price from the last edge's down to that one proves it on [0, ā_F].
    expect(checkAnswer(model, { objective, harvest, dual: { v0: -1 } }).status).toBe("certified");
  });

  it("does not enumerate the ties of 300 identical groups", () => {
    const model = parseModel({
      groups: Array.from({ length: 300 }, () =>
        group({ value: [2, 0.5], recruitment: { type: "power", scale: 1, exponent: 0.5 } }),
      ),
    });
    expectClose(expectCertified(model, method).objective, 300 ** 2);
  });

  it.each([
    "life-history",
    "mixed-curves",
    "every-age-a-vertex",
    "barely-viable",
    "fecundity-gaps",
  ])("solves a large model of %s", (family) => {
    expectCertified(parseModel(generateSized(family, { groups: 150, ages: 60 }, 1, 1)), method);
  });
});

it("keeps nothing between calls, and leaves the model as it was", () => {
  const model = example("paper-1a");
  const before = structuredClone(model);
  const first = solve(model);
  const saved = JSON.stringify(first);
  first.stock[0].fill(-1);
  expect(JSON.stringify(solve(model))).toBe(saved);
  expect(model).toEqual(before);
});

it("serialises to the answer format", () => {
  expect(JSON.parse(JSON.stringify(solve(example("paper-1a"))))).toEqual({
    objective: expect.closeTo(24.5, 13),
    aggregate: expect.closeTo(49, 13),
    harvest: [
      [0, 0, 7 / 6],
      [1.75, 2.625, 0],
    ].map((row) => row.map((u) => expect.closeTo(u, 13))),
    stock: [
      [7, 7 / 3, 0],
      [5.25, 0, 0],
    ].map((row) => row.map((x) => expect.closeTo(x, 13))),
    dual: { v0: -0.5, v: [3, 4] },
  });
});

it("tells a caller who skips parseModel or misspells the method", () => {
  expect(() => solve(exampleData("paper-1a"))).toThrow(/parseModel/);
  expect(() => solve(single(), { method: "grid" })).toThrow(/Use "saddle", "sweep" or "global"/);
});
