// Mistakes that users of fisheries tools have reported.
import { describe, expect, it } from "vitest";
import { checkAnswer } from "../../src/certificate/index.js";
import { readContent } from "../../src/formats/read.js";
import { analyse, parseModel, solve } from "../../src/index.js";
import { cli, expectClose, expectFeasible, group, scratch, single } from "../helpers.js";

const steepness = (h) => ({
  recruitment: { type: "beverton-holt", steepness: h, unfishedRecruits: 100 },
});
const FLAGS = { recruitment: "beverton-holt", steepness: "0.7", unfishedRecruits: "100" };
const table = async (text) => (await readContent(Buffer.from(text), ".csv", FLAGS)).model;

describe.each(["saddle", "sweep"])("%s", (method) => {
  it("says so when a steepness of 1 makes the yield a supremum", () => {
    const model = single({ ...steepness(1), value: [3, 1] });
    const answer = solve(model, { method });
    expect(answer).toMatchObject({ objective: 300, supremum: true });
    expect(answer.aggregate).toBeGreaterThan(0);
    expectFeasible(model, answer);
    expect(checkAnswer(model, answer).status).toBe("certified");
  });

  it("attains the optimum at a steepness of 1 if the best age has spawned", () => {
    const answer = solve(single(steepness(1)), { method });
    expect(answer).toMatchObject({ objective: 150, aggregate: 100 });
    expect(answer.supremum).toBeUndefined();
  });

  it.each([0.21, 0.2001, 0.20001])("is right at a steepness of %d", (h) => {
    // One age: the yield is the greatest f(a) − a, which is R (√(4h) − √(1 − h))² / (5h − 1).
    const exact = (100 * (5 * h - 1)) / (Math.sqrt(4 * h) + Math.sqrt(1 - h)) ** 2;
    expectClose(
      solve(single({ ...steepness(h), survival: [], fecundity: [1], value: [1] }), { method })
        .objective,
      exact,
    );
  });
});

it("prints the supremum in words and in JSON", () => {
  const folder = scratch({ "m.json": { groups: [group({ ...steepness(1), value: [3, 1] })] } });
  expect(cli(["solve", "m.json"], folder).stdout).toContain("supremum");
  expect(cli(["solve", "m.json", "--json"], folder).json().supremum).toBe(true);
});

it("counts a plus group once", async () => {
  const { unharvestedAggregate, unharvestedStock } = analyse(
    await table("age,px,mx,weight\n1,0.5,1,1\n2+,0.75,2,3\n"),
  );
  expectClose(unharvestedAggregate, 100 * (1 + (0.5 * 2) / 0.25));
  expectClose(unharvestedStock[0][1], 200);
});

it("solves a stock whose one age is a plus group", () => {
  // x = f(a) + x/2 − u with a = x, so u = √a − a/2, which is 1/2 at a = 1.
  const recruitment = { type: "power", scale: 1, exponent: 0.5 };
  const answer = solve(
    single({ survival: [], fecundity: [1], value: [1], plusGroupSurvival: 0.5, recruitment }),
  );
  expectClose(answer.objective, 0.5);
  expectClose(answer.stock[0][0], 1);
});

it.each([0, 1, 3])("lets ages start at %d, which changes only the labels", async (first) => {
  const text = `age,px,mx,weight\n${first},0.5,1,1\n${first + 1},0,2,9\n`;
  expectClose(
    solve(await table(text)).objective,
    solve(single({ ...steepness(0.7), value: [1, 9] })).objective,
  );
  const { stdout } = cli(
    [
      "solve",
      "-",
      "--recruitment",
      "beverton-holt",
      "--steepness",
      "0.7",
      "--unfished-recruits",
      "100",
    ],
    undefined,
    { input: text },
  );
  expect(stdout).toMatch(new RegExp(`group 1 +${first + 1} .* all`));
});

it("halves the recruits of a two-sex stock once", async () => {
  const model = await table(
    "sex,age,px,mx,weight\nf,1,0.5,1,1\nf,2,0,2,3\nm,1,0.5,0,1\nm,2,0,0,3\n",
  );
  expectClose(analyse(model).unharvestedAggregate, 50 * (1 + 0.5 * 2));
});

it("gives both conversions for keys a and b, and both are right", () => {
  const [a, b] = [6, 2];
  expect(() =>
    parseModel({ groups: [group({ recruitment: { type: "beverton-holt", a, b } })] }),
  ).toThrow(
    "For aS/(1 + bS), give slope = a and capacity = a/b. For aS/(b + S), give slope = a/b and capacity = a.",
  );
  const best = (recruitment) => solve(single({ recruitment })).objective;
  expectClose(
    best({ type: "beverton-holt", slope: a, capacity: a / b }),
    best((S) => (a * S) / (1 + b * S)),
  );
  expectClose(
    best({ type: "beverton-holt", slope: a / b, capacity: a }),
    best((S) => (a * S) / (b + S)),
  );
});
