// examples/check.py, which shares no code with the certificate.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { afterAll, describe, expect, it } from "vitest";
import { FAULTS } from "../../src/audit/faults.js";
import { GLOBAL_FAULTS } from "../../src/audit/global-faults.js";
import { plantedClaims } from "../../src/audit/tasks.js";
import { checkAnswer } from "../../src/certificate/index.js";
import { ALL_FAMILY_NAMES, generateModel } from "../../src/generators/cases.js";
import { parseModel, solve } from "../../src/index.js";
import {
  exampleData,
  examplePath,
  expectRefusal,
  GENERAL,
  group,
  lacks,
  NOT_CONCAVE,
  read,
  ROOT,
  run,
  scratch,
} from "../helpers.js";
import { TAMPERINGS } from "./tamperings.js";

// Most of the checker's time goes into upper bounds, which many answers to one model share. So the
// loop remembers the results of the three pure functions that they come from.
const LOOP = `
import json, sys
import check

def remember(name, key_of):
    function, results = getattr(check, name), {}
    def remembered(*arguments):
        key = key_of(*arguments)
        if key not in results:
            results[key] = function(*arguments)
        return results[key]
    setattr(check, name, remembered)

remember("read_model", json.dumps)
remember("is_barren_from", lambda groups, a: (id(groups), a))
remember("bound_on", lambda groups, piece: (id(groups), *piece[:3], *piece.recruit_values))

def opinion(model, answer):
    try:
        lower, upper, reasons = check.check(model, answer)
        return {"lower": lower, "upper": min(upper, 1e308), "reasons": reasons}
    except check.InputError as error:
        return {"error": str(error)}

for line in sys.stdin:
    print(json.dumps([opinion(*pair) for pair in json.loads(line)]), flush=True)`;

let python;
afterAll(() => python?.stop());

/** Checks every pair of a model and an answer. One Python process serves all the tests. */
async function opinions(pairs) {
  python ??= startPython();
  const replies = await python.ask(pairs);
  expect(replies).toHaveLength(pairs.length);
  return replies;
}

function startPython() {
  const child = spawn("python3", ["-B", "-c", LOOP], { cwd: `${ROOT}/examples` });
  const closed = once(child, "close");
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  return {
    async ask(pairs) {
      child.stdin.write(`${JSON.stringify(pairs)}\n`);
      const { value, done } = await lines.next();
      if (done) await closed;
      expect(errors).toBe("");
      return JSON.parse(value);
    },
    stop: () => (child.stdin.end(), closed),
  };
}

const accepted = async (pairs) =>
  (await opinions(pairs)).flatMap(({ reasons }, k) => (reasons.length ? [] : k));
const solved = (data) => [data, solve(parseModel(data)).toJSON()];
const isCertified = ([data, answer]) =>
  checkAnswer(parseModel(data), answer).status === "certified";
// Exact fractions are slow, so the large models come only once.
const SMALL_FAMILIES = ALL_FAMILY_NAMES.filter((name) => name !== "many-groups");
// These tests start from certified answers. The audit tests that the solver always gives one.
const cases = [1, 2]
  .flatMap((number) => SMALL_FAMILIES.map((name) => solved(generateModel(name, 3, number))))
  .filter(isCertified);
const GENERAL_CASES = GENERAL.map(({ model }) => solved(model));

const CULL = JSON.parse(read("test/fixtures/omitted-cull.json"));
const NO_STEADY_STATE = "no steady state has both this harvest and this aggregate";

/** A small model for each form of each curve, in turn with plain ages, a plus group and stasis. */
const EVERY_CURVE = [
  { type: "beverton-holt", slope: 2, capacity: 10 },
  { type: "beverton-holt", steepness: 0.7, unfishedRecruits: 10 },
  { type: "beverton-holt", steepness: 1, unfishedRecruits: 10 },
  { type: "hockey-stick", slope: 2, capacity: 10 },
  { type: "skellam", slope: 2, capacity: 10 },
  { type: "power", scale: 2, exponent: 0.5 },
  { type: "logarithmic", slope: 2, scale: 10 },
  {
    type: "piecewise-linear",
    points: [
      [2, 5],
      [9, 8],
    ],
  },
  { type: "ricker", slope: 2, capacity: 10 },
  { type: "ricker", steepness: 1.5, unfishedRecruits: 10 },
  { type: "shepherd", slope: 2, threshold: 10, exponent: 0.8 },
  { type: "shepherd", slope: 2, threshold: 10, exponent: 3 },
  { type: "sigmoid", capacity: 20, threshold: 5, exponent: 1 },
  { type: "sigmoid", capacity: 20, threshold: 5, exponent: 3 },
  {
    type: "tabulated",
    points: [
      [2, 1],
      [5, 12],
      [9, 4],
      [20, 15],
    ],
  },
].map((recruitment, k) => {
  const staying = [{}, { plusGroupSurvival: 0.6 }, { stasis: [0.3, 0.5] }][k % 3];
  return solved({
    groups: [group({ recruitment, ...staying }), group({ recruitment, value: [2, 1] })],
  });
});

describe.skipIf(lacks("python3"))("the checker in Python", () => {
  it.runIf(process.env.ALL_TESTS)(
    "accepts our answers in every family, with bounds that meet ours",
    async () => {
      const large = generateModel("many-groups", 3, 1);
      const pairs = [
        ...cases,
        ...EVERY_CURVE,
        [large, solve(parseModel(large), { compact: true })],
        ...NOT_CONCAVE.map(({ model }) => solved(model)),
        ...GENERAL_CASES,
        // The only recruits that may be taken are too few for a double, so the objective is 0.
        solved({
          groups: [
            group({ maxHarvestRate: 0 }),
            group({ recruitment: { type: "ricker", slope: 2, capacity: 0.01 } }),
          ],
        }),
        ...EVERY_CURVE.slice(-4).map(([{ groups }]) =>
          solved({ groups: groups.map((one) => ({ ...one, maxHarvestRate: 0 })) }),
        ),
        solved({ units: { yield: "t" }, groups: [group({ labels: ["calf", "adult"] })] }),
      ];
      (await opinions(pairs)).forEach(({ lower, upper, reasons }, k) => {
        const ours = checkAnswer(parseModel(pairs[k][0]), pairs[k][1]);
        expect([k, reasons, lower <= ours.upper, ours.lower <= upper]).toEqual([k, [], true, true]);
      });
    },
  );

  it("refuses each planted fault", async () => {
    const faulty = [...FAULTS, ...GLOBAL_FAULTS].map(() => []);
    for (const [data, answer] of cases) {
      const model = parseModel(data);
      plantedClaims(model).forEach((claim, k) => {
        const spoilt = { ...answer, ...claim };
        if (faulty[k].length < 2 && checkAnswer(model, spoilt).status === "wrong")
          faulty[k].push([
            data,
            JSON.parse(JSON.stringify(spoilt, (_, x) => (ArrayBuffer.isView(x) ? [...x] : x))),
          ]);
      });
    }
    expect(faulty.map(({ length }) => length)).not.toContain(0);
    expect(await accepted(faulty.flat())).toEqual([]);
  });

  it("refuses a harvest that is 1e-8 too large or too small, though its objective is its worth", async () => {
    const scaled = cases
      .slice(0, SMALL_FAMILIES.length)
      .filter(([, { objective }]) => objective > 0)
      .map(([data, { objective, aggregate, harvest, dual }], k) => {
        const factor = k % 2 === 0 ? 1 + 1e-8 : 1 - 1e-8;
        const counts = harvest.map((row) => row.map((count) => count * factor));
        return [data, { objective: objective * factor, aggregate, harvest: counts, dual }];
      });
    expect(await accepted(scaled)).toEqual([]);
  });

  it("refuses a local optimum that comes with the best one's cover", async () => {
    const pairs = NOT_CONCAVE.filter(({ lesser }) => lesser).map(({ model, lesser }) => [
      model,
      { ...lesser, dual: { ...lesser.dual, cover: solved(model)[1].dual.cover } },
    ]);
    expect(await accepted(pairs)).toEqual([]);
  });

  it.runIf(process.env.ALL_TESTS)(
    "gives the verdict that our checker gives, after a change to any one field",
    async () => {
      // Two sound checkers may differ on a change whose effect is near the tolerance. In a generated
      // model, one count may matter very little, so those get only large and tiny changes.
      const fineShares = [1e-3, -1e-6, 1e-13, -1e-3, 1e-6];
      const coarseShares = [0.1, 1e-13, -0.1];
      const trials = Object.entries(TAMPERINGS).flatMap(([name, tamper], turn) => {
        const change = (originals, shares) =>
          originals.flatMap(([data, answer], k) => {
            const pair = [data, tamper(answer, shares[(k + turn) % shares.length], k)];
            return pair[1] ? { name, pair, isRight: isCertified(pair) } : [];
          });
        // Each change is made to every curve, and to a different sample of the families.
        const sample = cases.filter((_, k) => k % Object.keys(TAMPERINGS).length === turn);
        const general = GENERAL_CASES.filter((_, k) => (k + turn) % 6 === 0);
        const changed = [
          ...change(EVERY_CURVE, fineShares),
          ...change([...sample, ...general], coarseShares),
        ];
        expect(
          changed.map(({ isRight }) => isRight),
          name,
        ).toContain(false);
        return changed;
      });
      expect(trials.map(({ isRight }) => isRight)).toContain(true);
      const replies = await opinions(trials.map(({ pair }) => pair));
      const disagreements = replies.flatMap(({ reasons }, k) =>
        (reasons.length === 0) === trials[k].isRight
          ? []
          : JSON.stringify({ reasons, ...trials[k] }),
      );
      expect(disagreements).toEqual([]);
    },
  );

  it("bounds the known optimum of each general model, also under other prices", async () => {
    const pairs = GENERAL_CASES.map(([data, { objective, aggregate, harvest, dual }], k) => {
      const v0 = ((k % 3) - 0.5) * (objective / aggregate);
      const cover = dual.cover && { ends: dual.cover.ends.slice(-1), prices: [v0] };
      // So high an objective saves the checker from tightening its upper bound.
      return [data, { objective: 3 * objective, aggregate, harvest, dual: { v0, cover } }];
    });
    (await opinions(pairs)).forEach(({ lower, upper }, k) => {
      const { name, objective } = GENERAL[k];
      const slack = 1e-12 * objective;
      expect([lower <= objective + slack, objective <= upper], name).toEqual([true, true]);
    });
  });

  it("puts a line below each curve, for recruits that limits make worth less than nothing", () => {
    const script = `
import json, sys
from fractions import Fraction
import check
for data in json.load(sys.stdin):
    curve = check.read_model(data).groups[0].curve
    for left, right in [(0, 3), (1, 4), (4, 30), (25, 60), (60, 90)]:
        start, end = curve.line_below(Fraction(left), Fraction(right))
        heights = [curve.recruits(left + Fraction(k, 8) * (right - left)).high for k in range(9)]
        print(all(start + (end - start) * k / 8 <= height for k, height in enumerate(heights)))`;
    const input = JSON.stringify(EVERY_CURVE.map(([data]) => data));
    const { stdout } = run("python3", ["-B", "-c", script], `${ROOT}/examples`, { input });
    expect(stdout).toBe("True\n".repeat(5 * EVERY_CURVE.length));
  });

  it.each([
    ["one-limit", /^harvest\[0\]\[\d+\] passes a limit of 0\.137139$/],
    ["limits-by-steepness", /passes a limit/],
    ["limits-forbid-thinning", /passes a limit/],
    ["reserve", /passes a limit of 0, or no recruit reaches that class$/],
    ["floor", /is under the floor of 2376\.96$/],
  ])("refuses the answer to %s if its limits or floor were 1e-7 looser", async (name, reason) => {
    const data = GENERAL.find((one) => one.name === name).model;
    const loosen = (rate) => (Array.isArray(rate) ? rate.map(loosen) : Math.min(rate + 1e-7, 1));
    const [, answer] = solved({
      minAggregate: (data.minAggregate ?? 0) * (1 - 1e-7),
      groups: data.groups.map((one) => ({
        ...one,
        maxHarvestRate: loosen(one.maxHarvestRate ?? 1),
      })),
    });
    const [{ reasons }] = await opinions([[data, answer]]);
    expect(reasons).toContainEqual(expect.stringMatching(reason));
    expect(isCertified([data, answer])).toBe(false);
  });

  it("refuses a stock of immortals that no recruit becomes", async () => {
    const transitions = [
      [0.5, 0],
      [0, 1],
    ];
    const [data, answer] = solved({
      groups: [group({ survival: undefined, transitions, fecundity: [1, 0] })],
    });
    const phantom = { ...answer, stock: [answer.stock[0].with(1, 1)] };
    expect(await accepted([answer, phantom].map((one) => [data, one]))).toEqual([0]);
  });

  it("refuses a harvest that leaves out a cull, though both bounds meet its objective", async () => {
    const [right, stated, unstated] = await opinions([
      solved(CULL.model),
      [CULL.model, CULL.answer],
      [CULL.model, { ...CULL.answer, aggregate: undefined }],
    ]);
    expect(isCertified([CULL.model, CULL.answer])).toBe(false);
    expect([right.reasons, stated.reasons]).toEqual([[], [NO_STEADY_STATE]]);
    expect(unstated.error).toMatch(/needs the answer's harvest, aggregate and dual/);
  });

  it("refuses a cull that is 1e-8 too large or too small, which changes no yield", async () => {
    const [, { objective, aggregate, harvest, dual }] = solved(CULL.model);
    const pairs = [1 - 1e-8, 1 + 1e-8].map((factor) => [
      CULL.model,
      { objective, aggregate, harvest: [harvest[0], [harvest[1][0] * factor]], dual },
    ]);
    for (const { reasons } of await opinions(pairs)) expect(reasons).toContain(NO_STEADY_STATE);
  });

  it("refuses a stock that nearly meets its equation, but is far from the equation's solution", async () => {
    const idle = group({ fecundity: [0, 0], value: [0, 0], plusGroupSurvival: 1 - 1e-7 });
    const [data, answer] = solved({ groups: [group(), idle] });
    const [recruits] = answer.stock[1].map((count, age) => count + answer.harvest[1][age]);
    const withPlusGroup = (factor) => [
      data,
      {
        ...answer,
        harvest: answer.harvest.with(1, [0, 0]),
        stock: answer.stock.with(1, [
          recruits,
          (factor * 0.5 * recruits) / (1 - idle.plusGroupSurvival),
        ]),
      },
    ];
    expect(await accepted([withPlusGroup(1), withPlusGroup(1.001)])).toEqual([0]);
  });

  it("names the place of each fault in its input", async () => {
    const [data, answer] = solved({ groups: [group()] });
    const inGroup = (parts) => [{ groups: [group(parts)] }, answer];
    const inMatrix = (...transitions) => inGroup({ survival: undefined, transitions });
    const inCurve = (recruitment) => inGroup({ recruitment });
    const inAnswer = (parts) => [data, { ...answer, ...parts }];
    const harvested = { group: [0, 0], age: [1, 1], amount: [1, 1] };
    const cover = { ends: [2, 1], prices: [0, 0] };
    const faults = {
      "model must be an object": [[], answer],
      "model.groups must be a list": [{ groups: [] }, answer],
      "unknown key, 'colour'": inGroup({ colour: "red" }),
      "survival must be above 0": inGroup({ survival: [0] }),
      "value has a length of 1, not 2": inGroup({ value: [1] }),
      "value[1] must be a finite number": inGroup({ value: [1, "1/0"] }),
      "plusGroupSurvival must be below 1": inGroup({ plusGroupSurvival: 1 }),
      "both transitions and survival": inGroup({ transitions: [] }),
      "an entry, but no transitions": inGroup({ entry: [1, 0] }),
      "transitions[1] has a length of 1, not 2": inMatrix([0, 0], [1]),
      "transitions[1][0] must be at least 0": inMatrix([0, 0], [-1, 0]),
      "spectral radius below 1": inMatrix([0, 2], [0.5, 0]),
      "maxHarvestRate must be at most 1": inGroup({ maxHarvestRate: 1.5 }),
      "maxHarvestRate has a length of 1, not 2": inGroup({ maxHarvestRate: [1] }),
      "minAggregate must be at least 0": [{ ...data, minAggregate: -1 }, answer],
      "type must be one of": inCurve({ type: ["ricker"] }),
      "exponent must be at most 1": inCurve({ type: "power", scale: 1, exponent: 2 }),
      "points must have aggregates that rise": inCurve({ type: "tabulated", points: [[0, 1]] }),
      "objective is missing": inAnswer({ objective: null }),
      "aggregate must be a finite number": inAnswer({ aggregate: true }),
      "both harvest and harvested": inAnswer({ harvested }),
      "Entry 1 of answer.harvested is repeated": inAnswer({ harvest: null, harvested }),
      "ends must rise": inAnswer({ dual: { v0: 0, cover } }),
      "supremum must be true or false": inAnswer({ supremum: "no" }),
    };
    expect((await opinions(Object.values(faults))).map(({ error }) => error)).toEqual(
      Object.keys(faults).map((message) => expect.stringContaining(message)),
    );
  });

  it("refuses the largest and smallest doubles in any field, without a traceback", async () => {
    const extremes = [Number.MAX_VALUE, Number.MIN_VALUE].flatMap((size) => [
      { objective: size },
      { aggregate: size },
      { harvest: Array(2).fill([size, size]) },
      { dual: { v0: -size, cover: { ends: [size], prices: [size] } } },
    ]);
    const pairs = EVERY_CURVE.map(([data, answer], k) => [
      data,
      { ...answer, ...extremes[k % extremes.length] },
    ]);
    expect(await accepted(pairs)).toEqual([]);
  });

  it("exits with 0, 1 or 2, as check does", () => {
    const [, answer] = solved(exampleData("paper-1a"));
    const folder = scratch({
      right: answer,
      wrong: { ...answer, objective: 25 },
      "no-dual": { ...answer, dual: null },
      "no-harvest": { ...answer, harvest: null },
      broken: "{",
      repeated: '{"objective": 1, "objective": 2}',
    });
    const check = (...files) =>
      run("python3", [examplePath("check.py"), examplePath("paper-1a"), ...files], folder);
    expect(check("right")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^certified$/m),
    });
    for (const file of ["wrong", "no-dual", "no-harvest"])
      expect(check(file)).toMatchObject({
        status: 1,
        stdout: expect.stringMatching(/^refused: /m),
      });
    expectRefusal(check("broken"), /^error: broken is not usable JSON/);
    expectRefusal(check("repeated"), /^error: .* the key 'objective' is repeated/);
    expectRefusal(check("absent"), /^error: absent cannot be read/);
    expectRefusal(check(), /^error: usage/);
  });
});
