// The audit's worker threads run built code, so this imports the built entry point.
import { expect, it } from "vitest";
import { audit } from "../../dist/src/audit/index.js";
import { parseModel, solve } from "../../src/index.js";
import { cli } from "../helpers.js";

const right = (data) => solve(parseModel(data));

it("gives the counts that verify prints, and takes typed arrays and promises", async () => {
  const report = await audit(async (data) => ({ ...right(data) }), { cases: 4, seed: 9 });
  const { file, ...printed } = cli(
    "verify --cases 4 --seed 9 --workers 1 --json".split(" "),
  ).json();
  expect(file).toBeDefined();
  expect(report).toEqual(printed);
  expect(report.passed).toBe(4);
});

it("fails the case of a solver that throws, is wrong or hangs, and goes on", async () => {
  const behaviours = [
    () => {
      throw new Error("singular basis");
    },
    (data) => ({ objective: right(data).objective * 1.001 }),
    () => new Promise(() => undefined),
    () => undefined,
    () => ({ objective: NaN }),
  ];
  let asked = 0;
  const report = await audit((data) => (behaviours[asked++] ?? right)(data), {
    cases: 6,
    timeLimit: 1,
  });
  expect(report).toMatchObject({ passed: 1, failed: 5, crashed: 1, wrong: 3, timedOut: 1 });
  expect(report.failures.map(({ reason }) => reason)).toEqual([
    expect.stringContaining("singular basis"),
    expect.stringContaining("too high"),
    expect.stringContaining("no result within 1 s"),
  ]);
  expect(report.failures.some(({ isRepeatable }) => isRepeatable)).toBe(false);
});

it("fails an answer with a bad part that JSON would drop", async () => {
  class Lazy {
    constructor(data) {
      this.objective = right(data).objective;
    }
    get aggregate() {
      return -5;
    }
  }
  const changed = (change) => (data) => ({ ...right(data), ...change });
  const behaviours = [
    changed({ harvest: NaN }),
    changed({ dual: Infinity }),
    changed({ stock: () => [] }),
    (data) => new Lazy(data),
    changed({ iterations: 12n, gap: NaN, log() {} }),
  ];
  let asked = 0;
  const report = await audit((data) => (behaviours[asked++] ?? right)(data), { cases: 5 });
  expect(report).toMatchObject({ passed: 1, wrong: 4 });
});

it("shows what a solver threw, even if that is not an error", async () => {
  const thrown = Object.assign(Object.create(null), { status: "singular" });
  let asked = 0;
  const solver = (data) => (asked++ === 0 ? Promise.reject(thrown) : right(data));
  const { crashed, failures } = await audit(solver, { cases: 1 });
  expect([crashed, failures[0].reason]).toEqual([1, expect.stringContaining("singular")]);
});

it("shrinks a failure to a small model", async () => {
  const solver = (data) => (data.groups.length > 1 ? { objective: 0 } : right(data));
  const [{ data, isRepeatable }] = (await audit(solver, { cases: 1 })).failures;
  expect([data.groups.length, isRepeatable]).toEqual([2, true]);
});

it("refuses options that would audit nothing, or be ignored", async () => {
  await expect(audit(right, { cases: 0 })).rejects.toThrow(/cases: found 0/);
  await expect(audit(right, { case: 3 })).rejects.toThrow(/Did you mean "cases"/);
  await expect(audit("python3 mine.py")).rejects.toThrow(/Give a function/);
});
