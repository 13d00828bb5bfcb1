import fc from "fast-check";
import { expect, it } from "vitest";
import { checkAnswer } from "../../src/certificate/index.js";
import { generateModel } from "../../src/generators/index.js";
import { NOT_CONCAVE_NAMES } from "../../src/generators/rotation.js";
import { ModelError, parseModel, solve } from "../../src/index.js";
import {
  anyModel,
  expectClose,
  expectFeasible,
  forAll,
  modelsOf,
  NOT_CONCAVE,
  single,
  TWO_HUMPS,
} from "../helpers.js";

function expectCertified(model) {
  const answer = solve(model);
  expect(checkAnswer(model, JSON.parse(JSON.stringify(answer))).reasons).toEqual([]);
  return answer;
}

it.each(NOT_CONCAVE)("finds and proves the optimum of $name", ({ model: data, objective }) => {
  const model = parseModel(data);
  const answer = expectCertified(model);
  expectClose(answer.objective, objective, 1e-12);
  expectFeasible(model, answer);
});

it("finds the narrow hump that the concave solvers would miss", () => {
  const yieldAt = (a) => 5000 * a * Math.exp(-50 * a) + (4 * a) / (1 + a / 25) - a;
  const scanned = Math.max(...Array.from({ length: 20_000 }, (_, k) => yieldAt(0.02 + k * 1e-8)));
  const { objective } = expectCertified(parseModel(TWO_HUMPS));
  expectClose(objective, scanned, 1e-12);
  expect(objective.toFixed(2)).toBe("36.85");
});

it("gives a feasible, certified vertex in every family", () => {
  forAll(modelsOf(NOT_CONCAVE_NAMES), (model) => expectFeasible(model, expectCertified(model)));
});

it("agrees with saddle on concave curves", () => {
  forAll(
    anyModel,
    (model) => expectClose(solve(model, { method: "global" }).objective, solve(model).objective),
    200,
  );
});

it.each(["saddle", "sweep"])("says why %s does not apply", (method) => {
  expect(() => solve(parseModel(TWO_HUMPS), { method })).toThrow(
    /concave.*local optimum.*"global"/s,
  );
});

it("thins the spawners when they could spawn 1e20 times too much", () => {
  const rate = fc.integer({ min: 1, max: 999 }).map((number) => number / 1000);
  forAll(
    fc.tuple(rate, rate, rate),
    ([alpha, beta, c]) => {
      const steep = { type: "shepherd", slope: 1e20, threshold: 1, exponent: 40 };
      const { dual } = expectCertified(
        single({ survival: [alpha], fecundity: [beta, 0], value: [0, c], recruitment: steep }),
      );
      expectClose(dual.v0, (alpha * c) / beta);
    },
    40,
  );
});

it("lands on a kink of V, and splits off no trace of an age", () => {
  const { harvested } = solve(parseModel(generateModel("thin-the-spawners", 2, 25233)), {
    compact: true,
  });
  expect(harvested.age).toEqual([1, 5]);
});

it("certifies a yield of 0 where a sparse population dies out", () => {
  const recruitment = { type: "sigmoid", capacity: 10, threshold: 2, exponent: 3 };
  expect(expectCertified(single({ value: [0, 0], recruitment })).objective).toBe(0);
});

it("refuses a population that replaces itself at no size, with its best rate", () => {
  // 2 · 3a / (16 + a²) is greatest at a = 4.
  const refuse = () =>
    single({ recruitment: { type: "sigmoid", capacity: 3, threshold: 4, exponent: 2 } });
  expect(refuse).toThrow(ModelError);
  expect(refuse).toThrow(/0\.7(5|49)/);
});
