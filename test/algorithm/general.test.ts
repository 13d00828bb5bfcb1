// Models with transitions, limits on the harvest and a floor on the stock.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { lifeCyclesOf } from "../../src/algorithm/groups.js";
import { Certifier } from "../../src/certificate/certify.js";
import { checkAnswer } from "../../src/certificate/index.js";
import { generateModel } from "../../src/generators/index.js";
import { FAMILY_NAMES, NOT_CONCAVE_NAMES } from "../../src/generators/rotation.js";
import { parseModel, solve } from "../../src/index.js";
import { highestFloor } from "../../src/model/harvest-limits.js";
import { modelData } from "../../src/model/serialise.js";
import { rateOf, transitionsOf } from "../../src/model/transitions.js";
import { expectClose, forAll, GENERAL, group, modelsOf, single } from "../helpers.js";

const methodsOf = ({ curves }) => (curves.isConcave ? ["saddle", "sweep", "global"] : ["global"]);
const known = (name) => GENERAL.find((one) => one.name === name).model;

it.each(GENERAL)("finds and proves the known optimum of $name", ({ model: data, objective }) => {
  const model = parseModel(data);
  expect(modelData(parseModel(modelData(model)))).toEqual(modelData(model));
  for (const method of methodsOf(model)) {
    for (const answer of [solve(model, { method }), solve(model, { method, compact: true })]) {
      expectClose(answer.objective, objective, 1e-11);
      const certifier = new Certifier(model);
      for (const { status, lower, upper } of [
        certifier.check(answer),
        certifier.checkPrecisely(answer),
      ]) {
        expect(status).toBe("certified");
        expect(lower).toBeLessThanOrEqual(objective);
        expect(upper).toBeGreaterThanOrEqual(objective);
      }
    }
  }
});

/** The same group as a matrix, with its classes in reverse order. */
function reversed(model, i) {
  const { fecundity, value, maxHarvestRate, recruitment } = modelData(model).groups[i];
  const transitions = transitionsOf(model.groups[i]);
  const order = [...value.keys()].reverse();
  return {
    transitions: order.map((k) => order.map((j) => rateOf(transitions, k, j))),
    entry: transitions.entry.toReversed(),
    fecundity: fecundity.toReversed(),
    value: value.toReversed(),
    maxHarvestRate: Array.isArray(maxHarvestRate) ? maxHarvestRate.toReversed() : maxHarvestRate,
    recruitment,
  };
}

const rate = fc.oneof(
  fc.constantFrom(0, 1),
  fc.integer({ min: 1, max: 99 }).map((k) => k / 100),
);
const limited = fc
  .tuple(
    modelsOf([...FAMILY_NAMES, ...NOT_CONCAVE_NAMES]).filter(({ cells }) => cells.count < 120),
    fc.array(rate, { minLength: 1, maxLength: 7 }),
    fc.constantFrom(0, 0, 0.3, 0.9),
  )
  .map(([model, rates, share]) =>
    parseModel({
      minAggregate: share * highestFloor(model),
      groups: modelData(model).groups.map((one, i) => ({
        ...one,
        maxHarvestRate: one.value.map((_, j) => rates[(i + j) % rates.length]),
      })),
    }),
  );

it("certifies chains with limits and floors, and the same groups as matrices", () => {
  forAll(limited, (model) => {
    const groups = model.groups.map((_, i) => reversed(model, i));
    const matrices = parseModel({ minAggregate: model.minAggregate, groups });
    const { objective } = solve(model);
    for (const one of [model, matrices]) {
      for (const method of methodsOf(model).slice(0, 2)) {
        const answer = solve(one, { method });
        expect(checkAnswer(one, answer).reasons).toEqual([]);
        expectClose(answer.objective, objective, 1e-9);
      }
    }
  });
});

it("gives each class a worth that solves the equation of optimal stopping", () => {
  for (const name of ["everything", "limits-by-age", "size-kernel"]) {
    const model = parseModel(known(name));
    const { v0 } = solve(model).dual;
    model.groups.forEach((own, i) => {
      const [worths, transitions] = [lifeCyclesOf(model).worthsAt(i, v0), transitionsOf(own)];
      worths.forEach((worth, j) => {
        const later = worths.reduce((sum, next, k) => sum + rateOf(transitions, k, j) * next, 0);
        const [left, limit] = [later - v0 * own.fecundity[j], own.maxRates?.[j] ?? 1];
        expectClose(worth, Math.max(left, limit * own.value[j] + (1 - limit) * left), 1e-12);
      });
    });
  }
});

describe("the certificate", () => {
  const without = (data) => ({
    groups: data.groups.map((one) => ({ ...one, maxHarvestRate: undefined })),
  });

  it.each([
    ["one-limit", /passes a limit: harvest\[0\]\[\d+\] takes a share of/],
    ["reserve", /passes a limit: .* its limit is 0$/],
    ["limits-forbid-thinning", /passes a limit/],
    ["floor", /under the floor/],
  ])("refuses the answer to %s that ignores what is forbidden", (name, reason) => {
    const model = parseModel(known(name));
    const { objective, aggregate, harvest, stock } = solve(parseModel(without(known(name))));
    const { status, reasons } = checkAnswer(model, { objective, aggregate, harvest, stock });
    expect([status, reasons]).toEqual([
      "wrong",
      expect.arrayContaining([expect.stringMatching(reason)]),
    ]);
    expect(checkAnswer(model, { objective, harvest }).status).toBe("wrong");
  });

  it("refuses a stock under the floor, where a curve is not concave", () => {
    const data = { ...known("floor-not-concave"), minAggregate: 0 };
    const free = solve(parseModel(data));
    const model = parseModel({ ...data, minAggregate: 1.001 * free.aggregate });
    expect(checkAnswer(model, free).reasons.join()).toMatch(/under the floor/);
    expect(solve(model).objective).toBeLessThan(free.objective);
  });

  it("refuses a wrong aggregate beside a very fertile class that is taken whole", () => {
    const model = single({
      survival: undefined,
      transitions: [
        [0, 0, 0],
        [1, 0, 0],
        [0, 1, 0],
      ],
      fecundity: [1, 1e12, 0],
      value: [0, 1, 0],
      recruitment: { type: "beverton-holt", steepness: 1, unfishedRecruits: 10 },
    });
    const answer = solve(model, { compact: true });
    const statusAt = (aggregate) => checkAnswer(model, { ...answer, aggregate }).status;
    expect([10, 9].map(statusAt)).toEqual(["certified", "wrong"]);
  });

  it("keeps its bounds around the optimum under any price and any harvest", () => {
    const factor = fc.double({ min: 0, max: 2, noNaN: true });
    const price = fc.double({ min: -30, max: 30, noNaN: true });
    forAll(
      fc.tuple(fc.constantFrom(...GENERAL), price, factor, factor),
      ([one, v0, even, odd]) => {
        const model = parseModel(one.model);
        const { aggregate, harvest, stock, dual } = solve(model);
        const cover = dual.cover && {
          ...dual.cover,
          prices: dual.cover.prices.map((p) => p * odd + v0),
        };
        const { lower, upper } = new Certifier(model).checkPrecisely({
          objective: one.objective,
          aggregate,
          harvest: harvest.map((row, i) =>
            row.map((taken, j) => (j % 2 ? odd * taken : even * (taken + 0.01 * stock[i][j]))),
          ),
          dual: { v0, cover },
        });
        expect([lower <= one.objective, upper >= one.objective]).toEqual([true, true]);
      },
      60,
    );
  });

  it("proves a yield far below the rounding of the spawning stock", () => {
    const model = parseModel({
      groups: [
        group({ maxHarvestRate: 0 }),
        group({
          recruitment: { type: "ricker", slope: 9, capacity: 0.4 },
          value: [0.1, 3],
          maxHarvestRate: 0.3,
        }),
      ],
    });
    const answer = solve(model);
    expect(answer.objective).toBeLessThan(1e-40);
    expect(checkAnswer(model, answer).reasons).toEqual([]);
  });

  it("proves the harvest of males alone, where only single aggregates are feasible", () => {
    const recruitment = { type: "ricker", slope: 9, capacity: 10 };
    const model = parseModel({
      groups: [
        group({ recruitment, maxHarvestRate: 0 }),
        group({ recruitment, fecundity: [0, 0] }),
      ],
    });
    const answer = solve(model);
    // A female spawns 2, so a = 2 f(a), and each male earns 1.5.
    expectClose(answer.objective, 0.75 * ((10 * Math.E) / 9) * Math.log(18), 1e-12);
    expect(checkAnswer(model, answer).status).toBe("certified");
  });
});

it.each([
  [
    { transitions: [[0, 0], [1]] },
    /transitions\[1\]: found 1 entries, but the matrix must be square/,
  ],
  [{ transitions: [[0, 0]] }, /transitions: 1 rows, but fecundity has 2/],
  [
    {
      transitions: [
        [0, 0],
        [-1, 0],
      ],
    },
    /transitions\[1\]\[0\]: -1 is out of range/,
  ],
  [
    {
      transitions: [
        [0, 2],
        [0.5, 0],
      ],
    },
    /never die.*spectral radius of 1 or more/,
  ],
  [{ transitions: new Array(4001) }, /4001 classes are more than the limit of 4000/],
  [
    {
      transitions: [
        [0, 0],
        [1, 0],
      ],
      survival: [1],
    },
    /both transitions and survival/,
  ],
  [
    {
      transitions: [
        [0, 0],
        [1, 0],
      ],
      entry: [0, 0],
    },
    /entry: every entry is 0/,
  ],
  [{ survival: [1], entry: [1, 0] }, /entry: recruits enter an age chain/],
  [{ survival: [1], maxHarvestRate: 1.5 }, /maxHarvestRate: 1.5 is out of range/],
  [{ survival: [1], maxHarvestRate: [1, 1, 1] }, /maxHarvestRate: 3 entries, but there are 2/],
  [{ survival: [1], labels: ["calf"] }, /labels: found 1 labels/],
])("refuses the group %j", (parts, message) => {
  expect(() => single({ survival: undefined, ...parts })).toThrow(message);
});

it("passes over immortals that no recruit becomes", () => {
  const transitions = [
    [0.5, 0],
    [0, 1],
  ];
  expect(solve(single({ survival: undefined, transitions })).stock[0][1]).toBe(0);
});

it("refuses a floor that no steady state reaches, and names the highest", () => {
  expect(() => parseModel({ minAggregate: 16, groups: [group()] })).toThrow(
    /minAggregate: no steady state has a spawning stock of 16. The highest is 1(5|4\.9999)/,
  );
});

it.each(GENERAL)("stays certified when printed to 15 digits, as R does: $name", (known) => {
  const model = parseModel(known.model);
  const printed = JSON.stringify(solve(model), (_, part) =>
    typeof part === "number" ? Number(part.toPrecision(15)) : part,
  );
  expect(checkAnswer(model, JSON.parse(printed)).reasons).toEqual([]);
});

it("takes a cover in which printing has made two ends equal", () => {
  const model = single({ recruitment: { type: "ricker", slope: 2, capacity: 10 } });
  const answer = solve(model);
  const { ends, prices } = answer.dual.cover;
  const withCover = (cover) => ({ ...answer, dual: { ...answer.dual, cover } });
  const repeated = { ends: [ends[0], ...ends], prices: [prices[0], 0, ...prices.slice(1)] };
  expect(checkAnswer(model, withCover(repeated)).status).toBe("certified");
  const falling = { ends: ends.toReversed(), prices };
  expect(() => checkAnswer(model, withCover(falling))).toThrow(/List rising aggregates/);
});

it.each([58_354, 67_264, 77_439, 79_804])(
  "proves a tiny yield at the least feasible aggregate, in case %i",
  (index) => {
    const model = parseModel(generateModel("limits-not-concave", 1, index));
    expect(checkAnswer(model, solve(model)).reasons).toEqual([]);
  },
);
