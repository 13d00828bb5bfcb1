import { describe, expect, it } from "vitest";
import { msy } from "../../src/index.js";
import { describeFishery, fisheryWarnings } from "../../src/render/fishery.js";
import { cli, scratch } from "../helpers.js";

describe("a fishery whose fish spawn once, and are caught a year later", () => {
  const fisheryWith = (exponent) => ({
    groups: [
      {
        mortality: [0.2, 0.2],
        fecundity: [1, 0],
        value: [0, 1],
        selectivity: [0, 1],
        recruitment: { type: "shepherd", slope: 10, threshold: 100, exponent },
      },
    ],
  });

  it("is said to be unstable where it cycles and averages more than the ceiling", () => {
    const fishery = fisheryWith(4);
    const points = msy(fishery);
    const [years, caughtShare] = [10_000, Math.exp(-0.2) * (5 / 5.2) * (1 - Math.exp(-5.2))];
    let meanCatch = 0;
    for (let year = 0, recruits = 100; year < years; year++) {
      recruits = (10 * recruits) / (1 + (recruits / 100) ** 4);
      meanCatch += (caughtShare * recruits) / years;
    }
    expect(points.ceiling.upper).toBeCloseTo(141.808, 3);
    expect(meanCatch).toBeGreaterThan(1.1 * points.ceiling.upper);

    // The map's slope at its fixed point is 1 − 0.9 · exponent.
    const swings = { kind: "overcompensation", growth: expect.closeTo(2.6, 6) };
    expect([points.unfishedStability, points.ceiling.stability]).toEqual([swings, swings]);
    expect(fisheryWarnings(points)).toContainEqual({
      severity: "warning",
      code: "overcompensation",
      place: {},
      text: expect.stringContaining("The ceiling's state is unstable"),
      remedies: [],
    });
    for (const part of ["The ceiling's state is unstable", "160% wider", "steady states only"])
      expect(describeFishery(fishery, points)).toContain(part);
  });

  it("gets no warning where its curve falls gently", () => {
    expect(fisheryWarnings(msy(fisheryWith(2)))).toEqual([]);
  });
});

describe("a Ricker stock whose harvest comes after its only spawning", () => {
  // The steady state of a → a·e^(r − a) is unstable above r = 2.
  const modelAt = (r) => ({
    groups: [
      {
        survival: [0.5],
        fecundity: [1, 0],
        value: [0, 1],
        recruitment: { type: "ricker", slope: Math.exp(r), capacity: 10 },
      },
    ],
  });
  const folder = scratch({
    "cycles.json": modelAt(2.5),
    "settles.json": modelAt(1.5),
    "table.csv": "age,mortality,fecundity,value,selectivity\n1,0.2,1,0,0\n2,0.2,0,1,1\n",
  });
  const printed = (command) => cli(command.split(" "), folder);

  it("has the warning in the text only if it is unstable", () => {
    expect(printed("analyse cycles.json").stdout).toMatch(
      /unharvested state is unstable.*50% wider/,
    );
    expect(printed("analyse settles.json").stdout).not.toContain("unstable");
  });

  it.each([
    "analyse cycles.json --json",
    "msy table.csv --no-plus-group --recruitment ricker --slope 12 --capacity 10 --json",
  ])("has it beside the JSON of %s", (command) => {
    const result = printed(command);
    expect(result.stderr).toMatch(/warning: The un\w+ state is unstable/);
    expect(JSON.stringify(result.json())).toContain("overcompensation");
  });
});

describe("an optimum on the steep side of a curve", () => {
  // The second group is worth most where the first group's recruits fall steeply.
  const oneAge = (fecundity, value, points) => ({
    survival: [],
    fecundity: [fecundity],
    value: [value],
    recruitment: { type: "tabulated", points },
  });
  const folder = scratch({
    "m.json": {
      groups: [
        oneAge(1, 0, [
          [9, 15],
          [11, 5],
        ]),
        oneAge(0, 1, [
          [9, 0],
          [10, 50],
          [11, 0],
        ]),
      ],
    },
  });

  it.each(["solve --json", "solve --json --compact", "solve --csv -", "optima", "sensitivity"])(
    "gets one warning from %s",
    (command) => {
      const { status, stderr } = cli([...command.split(" "), "m.json"], folder);
      expect([status, stderr.match(/warning: The optimal state is unstable/g)?.length]).toEqual([
        0, 1,
      ]);
    },
  );
});
