import fc from "fast-check";
import { expect, it } from "vitest";
import { FEWEST_GROUPS, sampledGroups, sampleOf } from "../../src/algorithm/guess.js";
import { buildHulls } from "../../src/algorithm/groups.js";
import { dualCoordinates, emptyHulls } from "../../src/algorithm/hull.js";
import { searchNearGuess } from "../../src/algorithm/saddle.js";
import { buildHullsWithin } from "../../src/algorithm/window.js";
import { checkAnswer } from "../../src/certificate/index.js";
import { generateSized, sizeInFamily } from "../../src/generators/cases.js";
import { FAMILY_NAMES, generateModel } from "../../src/generators/index.js";
import { parseModel, solve } from "../../src/index.js";
import {
  cli,
  expectClose,
  expectFeasible,
  forAll,
  modelsOf,
  readCsv,
  scratch,
} from "../helpers.js";

it("keeps the best age of every group at every price in the window", () => {
  const factor = fc.constantFrom(0, 0.1, 0.7, 1, 1.4, 30);
  forAll(
    fc.tuple(modelsOf([...FAMILY_NAMES, "stasis"]), factor, factor),
    ([model, x, y]) => {
      const [ceiling, floor] = [Math.min(x, y), Math.max(x, y)].map(
        (size) => size * solve(model).dual.v0,
      );
      const [within, whole] = [
        buildHullsWithin(model.cells, { floor, ceiling }, emptyHulls(model.groups.length, 1)),
        buildHulls(model, "whole"),
      ];
      for (const price of [ceiling, floor, (ceiling + floor) / 2, 0.9 * ceiling + 0.1 * floor]) {
        const expected = dualCoordinates(whole, price);
        dualCoordinates(within, price).forEach((worth, i) =>
          expectClose(worth, expected[i], 1e-14),
        );
      }
    },
    600,
  );
});

it("is certified in every family, whether the guess holds or not", () => {
  const held = [...FAMILY_NAMES, "stasis"].flatMap((family) =>
    [3, 6, 17].flatMap((ages) => {
      const model = parseModel(
        generateSized(
          family,
          sizeInFamily(family, { groups: FEWEST_GROUPS + ages, ages }),
          1,
          ages,
        ),
      );
      for (const answer of [solve(model), solve(model, { compact: true })])
        expect([family, checkAnswer(model, answer).reasons]).toEqual([family, []]);
      return searchNearGuess(model) ? family : [];
    }),
  );
  expect(held.length).toBeGreaterThan(50);
  expect(held).not.toContain("barely-viable");
});

it.each([
  ["too high", (sampled) => ({ value: sampled ? 1e-3 : 1 })],
  ["too low", (sampled) => ({ value: sampled ? 1e3 : 1 })],
  ["0", (sampled) => ({ value: sampled ? 0 : 1 })],
  ["that of a sample which dies out", (sampled) => ({ fecundity: sampled ? 0 : 3 })],
  ["that of a sample which alone breeds", (sampled) => ({ fecundity: sampled ? 8 : 0 })],
])("finds the optimum after a guess that is %s", (_, factorsOf) => {
  const { groups } = generateSized("life-history", { groups: 200, ages: 20 }, 1, 1);
  const sample = sampledGroups(groups.length);
  const model = parseModel({
    groups: groups.map((group, i) => {
      const { value = 1, fecundity = 1 } = factorsOf(sample.includes(i));
      return {
        ...group,
        value: group.value.map((c) => c * value),
        fecundity: group.fecundity.map((beta) => beta * fecundity),
      };
    }),
  });
  expect(searchNearGuess(model)?.aggregate).toBeUndefined();
  expectFeasible(model, solve(model));
  expectClose(solve(model).objective, solve(model, { method: "sweep" }).objective, 1e-12);
});

it("samples both of two alternating sexes, and lets each group stand for its share", () => {
  const sample = sampledGroups(1024);
  expect(sample.filter((i) => i % 2 === 0).length / sample.length).toBeCloseTo(0.5, 1);
  const [one] = generateSized("life-history", { groups: 1, ages: 9 }, 1, 1).groups;
  const { hulls } = sampleOf(parseModel({ groups: Array(1024).fill(one) }));
  expect(hulls.points[1]).toBe(
    16 * buildHulls(parseModel({ groups: [one] }), "from-peak").points[1],
  );
});

it("passes the audit on guesses that hold and that miss", () => {
  const holds = [1, 2, 3].map(
    (number) => !!searchNearGuess(parseModel(generateModel("many-groups", 1, number))),
  );
  expect(new Set(holds).size).toBe(2);
  const folder = scratch();
  expect(
    cli(
      [
        "verify",
        "--family",
        "many-groups",
        "--cases",
        "3",
        "--seed",
        String(1),
        "--grid",
        "3",
        "--out",
        "run",
      ],
      folder,
    ).status,
  ).toBe(0);
  expect(readCsv(folder, "run/cases.csv").map(({ checks }) => checks.includes("compact"))).toEqual([
    true,
    true,
    true,
  ]);
});

it.each(["every-age-a-vertex", "life-history", "ties", "value-gaps", "fecundity-gaps"])(
  "joins the batches of a long life into one hull: %s",
  (family) => {
    for (const ages of [513, 1300]) {
      const model = parseModel(generateSized(family, { groups: 2, ages }, 1, ages));
      for (const part of ["whole", "from-peak"]) {
        const { first, points, slopes } = buildHulls(model, part);
        for (let k = 0; k + 1 < first[1]; k++) {
          const [run, rise] = [0, 1].map((axis) => points[2 * k + 2 + axis] - points[2 * k + axis]);
          expect([slopes[k], slopes[k] > slopes[k + 1]]).toEqual([rise / run, true]);
        }
      }
      expect(checkAnswer(model, solve(model)).status).toBe("certified");
    }
  },
);
