import fc from "fast-check";
import { expect, it } from "vitest";
import { Certifier } from "../../src/certificate/certify.js";
import { checkAnswer } from "../../src/certificate/index.js";
import { ALL_FAMILY_NAMES, generateSized } from "../../src/generators/cases.js";
import { parseModel, solve } from "../../src/index.js";
import { cli, forAll, group, modelsOf, scratch, single } from "../helpers.js";
import { cohortOf, exact, expectEncloses, Wide } from "./exact.js";

const anyFamily = modelsOf(ALL_FAMILY_NAMES);
const bothWays = (model, claim) => [
  new Certifier(model).checkInDoubles(claim),
  new Certifier(model).checkPrecisely(claim),
];

function expectNoContradiction(model, claim) {
  const [fast, precise] = bothWays(model, claim);
  if (!fast) return false;
  expect([fast.lower <= precise.upper, precise.lower <= fast.upper]).toEqual([true, true]);
  if (fast.status === "certified") expect(precise.reasons).toEqual([]);
  return fast.status === "certified";
}

it("settles nearly every right answer in doubles, and never against high precision", () => {
  const settled = [];
  forAll(
    fc.tuple(anyFamily, fc.constantFrom(1e-10, 9e-10, 1.1e-9, -9.9e-10, -1.01e-9, 1e-3)),
    ([model, error]) => {
      const answer = solve(model).toJSON();
      settled.push(expectNoContradiction(model, answer));
      const harvest = answer.harvest.map((row) => row.map((count) => count * (1 + error)));
      expectNoContradiction(model, {
        objective: answer.objective * (1 + error),
        harvest,
        aggregate: answer.aggregate,
        dual: answer.dual,
      });
      expectNoContradiction(model, {
        ...answer,
        dual: { ...answer.dual, v: undefined, v0: answer.dual.v0 * (1 + 1e4 * error) },
      });
    },
    200,
  );
  expect(settled.filter(Boolean).length).toBeGreaterThan(190);
});

it.each([
  ["values of 1e100", { value: [1e99, 3e99] }],
  ["values of 1e-100", { value: [1e-100, 3e-100] }],
  ["subnormal values", { value: [5e-324, 2e-323] }],
  ["a subnormal survival", { survival: [5e-324] }],
  ["recruits of 1e99", { recruitment: { type: "skellam", slope: 2, capacity: 1e99 } }],
  ["recruits of 1e-99", { recruitment: { type: "logarithmic", slope: 2, scale: 1e-99 } }],
  [
    "eggs of 1e99",
    { fecundity: [1e99, 2e99], recruitment: { type: "beverton-holt", slope: 2e-99, capacity: 1 } },
  ],
  [
    "a population that only just replaces itself",
    { recruitment: { type: "beverton-holt", slope: 0.500001, capacity: 10 } },
  ],
])("certifies %s", (_, parts) => {
  const model = single(parts);
  expectNoContradiction(model, solve(model));
  expect(checkAnswer(model, solve(model)).status).toBe("certified");
});

it("certifies a million ages, in doubles and precisely", () => {
  const model = parseModel(generateSized("life-history", { groups: 1, ages: 1e6 }, 1, 1));
  const [fast, precise] = bothWays(model, solve(model));
  expect([precise.status, fast.lower <= precise.lower, fast.upper >= precise.upper]).toEqual([
    "certified",
    true,
    true,
  ]);
});

// With one hockey stick the optimum is at its kink, where P(a) mixes two ages: a rational number in the doubles.
it("holds the exact optimum of the doubles between its bounds", () => {
  const rate = fc.integer({ min: 1, max: 999 }).map((number) => number / 1000);
  const stay = fc.constantFrom(0, 0.3, 0.99999999);
  forAll(
    fc.tuple(fc.array(fc.tuple(rate, rate, rate), { minLength: 2, maxLength: 6 }), stay, rate),
    ([rows, plusGroupSurvival, share]) => {
      const rates = {
        survival: rows.slice(1).map(([alpha]) => alpha),
        fecundity: rows.map(([, beta]) => beta),
        value: rows.map(([, , c]) => c),
        plusGroupSurvival,
      };
      const upTo = (ages, last) => ({
        ...rates,
        survival: rates.survival.slice(0, ages - 1),
        value: rates.value.slice(0, ages),
        plusGroupSurvival: last,
      });
      const { lifetime } = cohortOf(rates, 0);
      const slope = 1.001 / (share * lifetime.toNumber());
      const spawning = exact(1).div(exact(slope));
      const points = [
        ...rows.map((_, j) => [
          j ? cohortOf(upTo(j, 0), 0).lifetime : exact(0),
          rates.survival
            .slice(0, j)
            .reduce((alive, alpha) => alive.times(exact(alpha)), exact(rates.value[j])),
        ]),
        [lifetime, exact(0)],
      ];
      const mixes = points.flatMap(([x0, y0]) =>
        points.flatMap(([x1, y1]) =>
          x0.lt(spawning) && x1.gte(spawning)
            ? y0.plus(y1.minus(y0).times(spawning.minus(x0)).div(x1.minus(x0)))
            : [],
        ),
      );
      const optimum = Wide.max(
        ...mixes,
        ...points.flatMap(([x, y]) => (x.gte(spawning) ? y : [])),
      ).times(7);

      const model = single({ ...rates, recruitment: { type: "hockey-stick", slope, capacity: 7 } });
      const [fast, precise] = bothWays(model, solve(model));
      expectEncloses([fast.lower, fast.upper], optimum);
      expectEncloses([precise.lower, precise.upper], optimum, 1e-11);
      expect(precise.status).toBe("certified");
    },
  );
});

it("passes a plus group that hardly dies, whose double is not its decimal", () => {
  const folder = scratch({
    "m.json": {
      groups: [
        group({
          plusGroupSurvival: 0.99999999,
          recruitment: { type: "beverton-holt", slope: 2e-8, capacity: 10 },
        }),
      ],
    },
  });
  expect(cli(["verify", "m.json"], folder).stdout).toContain("1 passed");
});

it("is given by solve at any size", () => {
  const folder = scratch({
    "m.json": generateSized("life-history", { groups: 2100, ages: 100 }, 1, 1),
  });
  expect(cli(["solve", "m.json"], folder).stdout).toMatch(/Proof +certified/);
});

it("finds the aggregate for a harvest that spares every spawner, from one just too large", () => {
  const model = parseModel({ groups: [group({ value: [0, 0] }), group({ fecundity: [0, 0] })] });
  const answer = solve(model).toJSON();
  const claim = { ...answer, aggregate: answer.aggregate * (1 + 1e-12) };
  expect(bothWays(model, claim).map(({ status }) => status)).toEqual(["certified", "certified"]);
});
