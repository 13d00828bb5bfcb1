// examples/check.py, which shares no code with the certificate.
import { describe, expect, it } from "vitest";
import { FAULTS } from "../../src/audit/faults.js";
import { GLOBAL_FAULTS } from "../../src/audit/global-faults.js";
import { plantedClaims } from "../../src/audit/tasks.js";
import { checkAnswer } from "../../src/certificate/index.js";
import { ALL_FAMILY_NAMES, generateModel } from "../../src/generators/cases.js";
import { parseModel, solve } from "../../src/index.js";
import { exampleData, examplePath, lacks, NOT_CONCAVE, ROOT, run, scratch } from "../helpers.js";

const LOOP = `
import json, sys
from check import check
for line in sys.stdin:
    lower, upper, reasons = check(*json.loads(line))
    print(json.dumps({"lower": float(lower), "upper": min(float(upper), 1e308), "reasons": reasons}))`;

function opinions(pairs) {
  const { stdout, stderr } = run("python3", ["-B", "-c", LOOP], `${ROOT}/examples`, {
    input: pairs.map((pair) => JSON.stringify(pair)).join("\n"),
  });
  expect(stderr).toBe("");
  const replies = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(replies).toHaveLength(pairs.length);
  return replies;
}

const accepted = (pairs) => opinions(pairs).flatMap(({ reasons }, k) => (reasons.length ? [] : k));
const solved = (data) => [data, solve(parseModel(data)).toJSON()];
// Exact fractions are slow, so the large models come only once.
const SMALL_FAMILIES = ALL_FAMILY_NAMES.filter((name) => name !== "many-groups");
const cases = [1, 2].flatMap((number) =>
  SMALL_FAMILIES.map((name) => solved(generateModel(name, 3, number))),
);

describe.skipIf(lacks("python3"))("the checker in Python", () => {
  it("accepts our answers in every family, with bounds that meet ours", () => {
    const large = generateModel("many-groups", 3, 1);
    const pairs = [
      ...cases,
      [large, solve(parseModel(large), { compact: true })],
      ...NOT_CONCAVE.map(({ model }) => solved(model)),
    ];
    opinions(pairs).forEach(({ lower, upper, reasons }, k) => {
      const ours = checkAnswer(parseModel(pairs[k][0]), pairs[k][1]);
      expect([k, reasons, lower <= ours.upper, ours.lower <= upper]).toEqual([k, [], true, true]);
    });
  });

  it("refuses each planted fault", () => {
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
    expect(accepted(faulty.flat())).toEqual([]);
  });

  it("refuses a harvest that is 1e-8 too large or too small, though its objective is its worth", () => {
    const scaled = cases
      .slice(0, SMALL_FAMILIES.length)
      .map(([data, { objective, aggregate, harvest, dual }], k) => {
        const factor = k % 2 === 0 ? 1 + 1e-8 : 1 - 1e-8;
        const counts = harvest.map((row) => row.map((count) => count * factor));
        return [data, { objective: objective * factor, aggregate, harvest: counts, dual }];
      });
    expect(accepted(scaled)).toEqual([]);
  });

  it("refuses a local optimum that comes with the best one's cover", () => {
    const pairs = NOT_CONCAVE.filter(({ lesser }) => lesser).map(({ model, lesser }) => [
      model,
      { ...lesser, dual: { ...lesser.dual, cover: solved(model)[1].dual.cover } },
    ]);
    expect(accepted(pairs)).toEqual([]);
  });

  it("exits with 0, 1 or 2, as check does", () => {
    const [, answer] = solved(exampleData("paper-1a"));
    const folder = scratch({ right: answer, wrong: { ...answer, objective: 25 }, broken: "{" });
    const statusOf = (file) =>
      run("python3", [examplePath("check.py"), examplePath("paper-1a"), file], folder).status;
    expect(["right", "wrong", "broken"].map(statusOf)).toEqual([0, 1, 2]);
  });
});
