import { describe, expect, it } from "vitest";
import { checkAnswer } from "../../src/certificate/index.js";
import { parseModel, solve } from "../../src/index.js";
import { recruitsAt } from "../../src/model/curves.js";
import { modelData } from "../../src/model/serialise.js";
import { expectClose, expectFeasible, KNOWN, single } from "../helpers.js";

describe.each([true, false])("a user's own function, with derivative: %s", (hasDerivative) => {
  it.each(KNOWN)("gives the optimum of $name", ({ model: data, objective }) => {
    const builtIn = parseModel(data);
    const groups = modelData(builtIn).groups.map((group, i) => ({
      ...group,
      recruitment: {
        type: "custom",
        f: (a) => recruitsAt(builtIn.curves, a).values[i],
        derivative: hasDerivative ? (a) => recruitsAt(builtIn.curves, a).slopes[i] : undefined,
      },
    }));
    const model = parseModel({ groups });
    for (const method of ["saddle", "sweep"]) {
      const answer = solve(model, { method });
      expectClose(answer.objective, objective);
      expectFeasible(model, answer);
      expect(checkAnswer(builtIn, answer).reasons).toEqual([]);
    }
  });
});

it.each([
  [(a) => 10 * (1 - Math.exp(-a / 5)), { type: "skellam", slope: 2, capacity: 10 }],
  [(a) => 10 * Math.log(1 + a / 5), { type: "logarithmic", slope: 2, scale: 10 }],
  [Math.sqrt, { type: "power", scale: 1, exponent: 0.5 }],
])("takes a bare function, also one that is all rounding near 0: %s", (f, recruitment) => {
  expectClose(
    solve(single({ recruitment: f })).objective,
    solve(single({ recruitment })).objective,
  );
});

it.each([
  [(a) => 3 * a * Math.exp(-a), /Ricker/],
  [(a) => (9 * a * a) / (1 + a * a), /not concave/],
  [(a) => 1 + Math.sqrt(a), /f\(0\) = 1/],
  [(a) => a * a, /concave/],
  [(a) => (a > 50 ? NaN : Math.sqrt(a)), /NaN/],
  [(a) => (0.2 * a) / (1 + a), /σ′\(0\) = 0.4/],
  [(a) => a + Math.sqrt(a), /σ′\(∞\) = 2/],
  [{ type: "custom", f: Math.sqrt, derivative: (a) => 1 / Math.sqrt(a) }, /Mend the derivative/],
])("refuses %s", (recruitment, cause) => {
  expect(() => single({ recruitment })).toThrow(cause);
});

it("does not claim to certify a function", () => {
  const model = single({ recruitment: Math.sqrt });
  expect(() => checkAnswer(model, solve(model))).toThrow(/cannot be certified/);
});
