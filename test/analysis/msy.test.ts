import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Equilibria } from "../../src/analysis/fishery/equilibria.js";
import { bestMinimumAge } from "../../src/analysis/fishery/minimum-ages.js";
import { ownPoints } from "../../src/analysis/fishery/msy.js";
import { generateModel } from "../../src/generators/index.js";
import { ModelError, msy, solve } from "../../src/index.js";
import { readFishery } from "../../src/model/fishery.js";
import { plainModelData } from "../../src/model/serialise.js";
import {
  cli,
  examplePath,
  expectClose,
  expectRefusal,
  forAll,
  modelsOf,
  read,
  readCsv,
  ROOT,
  scratch,
} from "../helpers.js";

const ANSWERS = JSON.parse(read("test/fixtures/fisheries/answers.json"));
const fileOf = (name) =>
  name.startsWith("invented")
    ? `${ROOT}/test/fixtures/fisheries/${name}.csv`
    : examplePath(`${name}.csv`);

it.each(Object.entries(ANSWERS))(
  "gives the reference points of %s",
  (name, { flags, ...expected }) => {
    const found = cli(["msy", fileOf(name), "--json", ...flags]).json();
    expectClose(found.unfishedAggregate, expected.unfishedAggregate);
    expectClose(found.msy.yield, expected.msy.yield);
    expectClose(found.ceiling.yield, expected.ceiling.yield);
    for (const key of ["f", "aggregate"]) expectClose(found.msy[key], expected.msy[key], 1e-6);
    for (const key of ["f01", "fSpr30"]) expectClose(found[key], expected[key], 1e-6);
    expect(found.ceiling.status).toBe("certified");
    const rule = bestMinimumAge(found.minimumAges);
    expect(rule.age).toBe(expected.bestMinimumAge.age);
    expectClose(rule.f, expected.bestMinimumAge.f, 1e-6);
    expectClose(rule.yield, expected.bestMinimumAge.yield);
  },
);

it("gives the plaice's other points as FLBRP publishes them, with the curve and the figure", () => {
  const folder = scratch();
  const { stdout } = cli(
    [
      "msy",
      fileOf("north-sea-plaice"),
      ...ANSWERS["north-sea-plaice"].flags,
      "--csv",
      "curve.csv",
      "--plot",
      "curve.svg",
    ],
    folder,
  );
  expect(stdout).toMatch(
    /MSY +82011\.12 at F = 0\.275362[^]*Fmax +0\.20804[^]*Fcrash +0\.525167[^]*30\.4% of it[^]*No real fleet/,
  );
  const rows = readCsv(folder, "curve.csv");
  expectClose(Math.max(...rows.map((row) => row.yield)), 82011.12193558554);
  expect(rows.slice(1, -1).filter((row) => !(+row.best_yield_at_that_stock >= +row.yield))).toEqual(
    [],
  );
  expect(stdout).toMatch(/241052\.1 from a minimum age of 7 at F = 2, which is only the largest F/);
  expect(read(folder, "curve.svg")).toMatch(
    /Fmsy = 0\.275[^]*Fcrash = 0\.525[^]*largest F allowed, 2[^]*best: age 7[^]*best choice of ages/,
  );
});

/** One age, in which all that the fishery leaves spawns at the end of the year. */
const oneAge = (parts) => ({
  groups: [
    {
      mortality: [0.2],
      fecundity: [1],
      value: [1],
      selectivity: [1],
      plusGroup: true,
      recruitment: { type: "beverton-holt", steepness: 0.6, unfishedRecruits: 10 },
      ...parts,
    },
  ],
});

it("has the textbook points of a stock of one age", () => {
  // The yield per recruit is F / (M + F), so its slope is a tenth at M (√10 − 1), and it has no peak.
  const { f01, fMax, fSpr40, fCrash, unfishedAggregate } = msy(oneAge({ selectivity: [2] }));
  const atShare = (share) => (-Math.log(1 - (1 - Math.exp(-0.2)) / share) - 0.2) / 2;
  expectClose(f01, (0.2 * (Math.sqrt(10) - 1)) / 2);
  expectClose(fSpr40, atShare(0.4));
  const { spr } = msy(oneAge({ selectivity: [2] }), { spr: [35, 100, 10] });
  expectClose(spr[0].f, atShare(0.35));
  // A recruit spawns once before it can be caught, which is 18% of what it would spawn unfished.
  expect(spr).toEqual([
    { percent: 35, f: spr[0].f },
    { percent: 100, f: 0 },
    { percent: 10, f: null },
  ]);
  expectClose(unfishedAggregate, 10 / (1 - Math.exp(-0.2)));
  // Every recruit spawns once before it can be caught, which is more than the sixth that a steepness of 0.6 needs.
  expect([fMax, fCrash]).toEqual([null, null]);
  expectClose(
    msy(oneAge({ recruitment: { type: "beverton-holt", steepness: 0.4, unfishedRecruits: 10 } }))
      .fCrash,
    2 * atShare(0.375),
  );
});

it("weighs a group of constant recruitment against one whose recruits fall", () => {
  const rates = {
    mortality: [0.2, 0.2],
    fecundity: [0, 1],
    value: [1, 2],
    selectivity: [1, 1],
    plusGroup: true,
  };
  const groups = [1, 0.4].map((steepness) => ({
    ...rates,
    recruitment: { type: "beverton-holt", steepness, unfishedRecruits: steepness < 1 ? 100 : 1 },
  }));
  const equilibria = new Equilibria(readFishery({ groups }));
  expect(msy({ groups }).msy.yield).toBeGreaterThanOrEqual(
    Math.max(...Array.from({ length: 100 }, (_, k) => equilibria.at(k / 100).yield)),
  );
});

it("gives a local peak as Fmax, and says so, but not as the MSY", () => {
  // An F that is large enough takes every recruit of the first age, and most of those would die anyway.
  const fisheryAt = (first) => ({
    groups: [
      {
        mortality: [3, 0.1, 0.1],
        fecundity: [0, 1, 1],
        value: [first, 0.2, 10],
        selectivity: [0.01, 1, 1],
        plusGroup: true,
        recruitment: { type: "beverton-holt", steepness: 1, unfishedRecruits: 1 },
      },
    ],
  });
  const [local, global] = [0.5, 0.1].map((first) => msy(fisheryAt(first)));
  expect(local).toMatchObject({
    msy: null,
    isFMaxLocal: true,
    fMax: expect.closeTo(global.fMax, 1),
  });
  expect(global).toMatchObject({ msy: { f: global.fMax }, isFMaxLocal: false });
});

it("says when the yield has no peak", () => {
  const folder = scratch({ "t.csv": "age,M,fecundity,value,selectivity\n1+,0.2,1,1,1\n" });
  expect(cli("msy t.csv --steepness 1 --unfished-recruits 10".split(" "), folder).stdout).toMatch(
    /MSY +none[^]*Fmax +none[^]*Fcrash +none/,
  );
});

it("finds the higher of two humps in F, also at the edge of a collapse", () => {
  const recruitment = {
    type: "tabulated",
    points: [
      [9, 0],
      [10, 8],
      [10.5, 3],
      [40, 10],
      [200, 30],
    ],
  };
  const fishery = oneAge({ recruitment, fBeforeSpawning: 1 });
  const equilibria = new Equilibria(readFishery(fishery));
  const { msy: best } = msy(fishery);
  const scanned = Array.from({ length: 300 }, (_, k) => equilibria.at(k / 200).yield);
  expect(best.yield).toBeGreaterThanOrEqual(Math.max(...scanned));
  // At that point a recruit spawns 10 / 8 = e^(−F) / (1 − e^(−M − F)).
  const f = Math.log(0.8 + Math.exp(-0.2));
  expectClose(best.f, f);
  expectClose(best.yield, (8 * f) / (0.2 + f));
  // The collapse may lie anywhere below the largest F, even within the last step of the samples.
  for (const maxF of [2, 1.01 * f, (1 + 1e-9) * f])
    expectClose(msy(fishery, { maxF }).minimumAges[0].yield, best.yield);
});

describe("the minimum ages", () => {
  const recruitment = { type: "ricker", steepness: 2, unfishedRecruits: 100 };
  const rates = { mortality: [0.5, 0.3, 0.2], fecundity: [0, 1, 3], value: [1, 2, 3] };
  const groups = [0, 1].map((firstAge) => ({
    ...rates,
    firstAge,
    selectivity: [0.1, 1, 0.5],
    plusGroup: true,
    recruitment,
  }));

  it("are the MSY of a knife edge, in every group by its own ages", () => {
    const { minimumAges } = msy({ groups }, { maxF: 100 });
    expect(minimumAges.map(({ age }) => age)).toEqual([0, 1, 2, 3]);
    const edged = groups.map((group, i) => ({ ...group, selectivity: [i, 1, 1] }));
    expectClose(minimumAges[1].yield, msy({ groups: edged }).msy.yield);
  });

  it("find a peak just under the largest F, and stop at that F if the peak is beyond it", () => {
    const [peak] = msy({ groups }).minimumAges;
    const [above, below] = [1.01, 0.99].map((factor) => msy({ groups }, { maxF: factor * peak.f }));
    expectClose(above.minimumAges[0].yield, peak.yield, 1e-12);
    expect(below.minimumAges[0].f).toBe(0.99 * peak.f);
    expect(below.msy).toEqual(above.msy);
  });

  it("find a peak that is far narrower in F than the step between two samples", () => {
    // The first group's stock falls from 50 to nearly 0 within a millionth of F. On the way it passes
    // 10, at which the second group has its 100 recruits. The third group's yield rises throughout.
    const [own] = oneAge({ fBeforeSpawning: 1 }).groups;
    const shepherd = { type: "shepherd", slope: 1, threshold: 100, exponent: 20 };
    const narrow = [
      { ...own, value: [0], recruitment: shepherd },
      {
        ...own,
        fecundity: [0],
        recruitment: { type: "shepherd", slope: 11.11, threshold: 12.457, exponent: 10 },
      },
      {
        ...own,
        fecundity: [1e-9],
        recruitment: { type: "beverton-holt", slope: 1e15, capacity: 10 },
      },
    ];
    const [best] = msy({ groups: narrow }).minimumAges;
    // There a recruit of the first group spawns 1 = e^(−F) / (1 − e^(−M − F)).
    const f = Math.log(1 + Math.exp(-0.2));
    expectClose(best.f, f, 1e-6);
    expectClose(best.yield, (110 * f) / (0.2 + f), 1e-3);
  });

  it("spare the young, and name no age that may not be taken as the best", () => {
    const free = msy({ groups }).minimumAges;
    const spared = msy({ groups, harvestFrom: 2 }).minimumAges;
    expect(spared).toEqual(free.map(({ age }) => ({ ...free[Math.max(age, 2)], age })));
    expect(bestMinimumAge(spared).age).toBe(2);
  });

  it("take nothing where nothing has value", () => {
    const { minimumAges, unfishedAggregate } = msy({
      groups: [{ ...groups[0], value: [1, 1, 0] }],
    });
    expect(minimumAges[2]).toEqual({ age: 2, f: 0, yield: 0, aggregate: unfishedAggregate });
  });
});

it("counts the population at the start of the year", () => {
  const {
    msy: best,
    unfishedPopulation,
    msyPopulation,
  } = msy(oneAge({ fecundity: [3], fBeforeSpawning: 1 }));
  expectClose(unfishedPopulation, 10 / (1 - Math.exp(-0.2)));
  expectClose(msyPopulation, best.recruits / (1 - Math.exp(-0.2 - best.f)));
});

it("gives Fbar for the ages of --fbar, and pins the MSY of a fishery that spares the young", () => {
  const folder = scratch({
    "fish.csv":
      "age,M,maturity,weight,selectivity\n1,0.4,0,0.12,0.05\n2,0.3,0.25,0.45,0.4\n3,0.25,0.8,0.95,0.9\n4,0.2,1,1.55,1\n5+,0.2,1,2.4,1\n",
  });
  const run = (flags) =>
    cli(`msy fish.csv --steepness 0.75 --unfished-recruits 1000 ${flags}`.split(" "), folder);
  const { msy: best, fCrash, reportF } = run("--fbar 2-5 --json").json();
  expectClose(reportF.fMsy, (best.f * (0.4 + 0.9 + 1 + 1)) / 4);
  expectClose(reportF.fCrash, (fCrash * 3.3) / 4);
  const { stdout } = run("--fbar 3-4 --harvest-from 4 --min-stock 40%");
  expect(stdout).toMatch(/^MSY +463\.81 at F = 0\.574807 \[0\.28740\d\][^]*Ffloor +0\.\d+ \[/);
  expectRefusal(run("--fbar 2-6"), /--fbar: .*run from 1 to 5/);
  expectRefusal(run("--fbar 4-2"), /--fbar.*such as 2-6/);
});

it("takes --spr and --max-f, and says when no F leaves a percentage", () => {
  const folder = scratch({ "t.csv": "age,M,fecundity,value,selectivity\n1+,0.2,1,1,1\n" });
  const run = (flags) =>
    cli(`msy t.csv --steepness 0.3 --unfished-recruits 10 ${flags}`.split(" "), folder);
  const { spr, maxF, minimumAges } = run("--spr 45,35% --spr 45,0.5% --max-f 0.01 --json").json();
  expect([spr.map(({ percent }) => percent), maxF, minimumAges[0].f]).toEqual([
    [45, 35, 0.5],
    0.01,
    0.01,
  ]);
  const { stdout } = run("--spr 10,45");
  expect(stdout).toMatch(/F45% +0\.31[^]*F10% +none: spawning per recruit stays above 10%/);
  expect(stdout).not.toContain("largest F allowed");
});

it("never lets a selectivity beat the ceiling", () => {
  const share = fc.noBias(fc.integer({ min: 0, max: 1000 })).map((number) => number / 1000);
  const families = [
    "life-history",
    "two-sex",
    "mixed-curves",
    "plus-group",
    "kinks",
    "ricker",
    "depensation",
    "tabulated",
  ];
  const shares = [];
  forAll(
    fc.tuple(
      modelsOf(families),
      fc.array(share, { minLength: 23, maxLength: 23 }),
      share,
      fc.constantFrom(1, 3, 20),
    ),
    ([model, draws, fBeforeSpawning, sharpness]) => {
      const groups = plainModelData(model).groups.map(
        ({ survival, fecundity, value, plusGroupSurvival, recruitment }, i) => ({
          mortality: [...survival, plusGroupSurvival ?? 0.5].map((alpha) => -Math.log(alpha) + 0),
          fecundity: fecundity.map((beta) => 2 * beta),
          value,
          selectivity: value.map((_, j) => 1e-4 + draws[(7 * i + j) % 23] ** sharpness),
          plusGroup: plusGroupSurvival > 0,
          mBeforeSpawning: draws[0] / 5,
          fBeforeSpawning,
          recruitment,
        }),
      );
      const { msy: best, ceiling, largestF } = ownPoints({ groups });
      const equilibria = new Equilibria(readFishery({ groups }));
      const yields = [best?.f ?? largestF, ...draws.slice(0, 6).map((draw) => 3 * draw)].map(
        (f) => equilibria.at(f).yield,
      );
      expect([ceiling.status, Math.max(...yields) <= ceiling.upper]).toEqual(["certified", true]);
      if (best) expect(Math.max(...yields)).toBeLessThanOrEqual(best.yield * (1 + 1e-9));
      shares.push(yields[0] / ceiling.yield);
    },
    60,
  );
  expect(Math.max(...shares)).toBeGreaterThan(0.8);
});

it("has a ceiling that is at least the yield of the same population in solve", () => {
  const { groups } = generateModel("life-history", 1, 4);
  const fishery = {
    groups: groups.map(({ survival, ...rest }) => ({
      ...rest,
      mortality: [...survival, 0.5].map((alpha) => -Math.log(alpha)),
      selectivity: rest.value,
    })),
  };
  expect(msy(fishery).ceiling.yield).toBeGreaterThan(
    solve(new Equilibria(readFishery(fishery)).model).objective,
  );
});

describe("bad input", () => {
  it.each([
    [{ selectivity: [1, 1] }, /groups\[0\]\.selectivity: give a list of 1/],
    [{ selectivity: [0] }, /0 at every age/],
    [{ mortality: [-1] }, /mortality\[0\]/],
    [{ mortality: [0] }, /never die out/],
    [{ fBeforeSpawning: 1.5 }, /fBeforeSpawning.*from 0 to 1/],
    [{ survival: [] }, /survival/],
  ])("in the library: %j", (parts, message) => {
    expect(() => msy(oneAge(parts))).toThrow(ModelError);
    expect(() => msy(oneAge(parts))).toThrow(message);
  });

  it.each([
    [{ maxF: 0 }, /maxF.*1e-6 to 10000/],
    [{ spr: 35 }, /spr: give a list/],
    [{ spr: [35, 0] }, /spr\[1\].*above 0/],
  ])("in the library's options: %j", (options, message) => {
    expect(() => msy(oneAge(), options)).toThrow(message);
  });

  const folder = scratch({
    "none.csv": "age,M,fecundity,value,F\n1,0.2,0,1,0.1\n2+,0.2,1,2,0.4\n",
    "ends.csv": "age,survival,fecundity,value,sel\n1,0.5,0,1,1\n2,0,1,2,1\n",
    "gap.csv": "age,M,fecundity,value,sel\n1,0.2,0,1,\n2,0.2,1,2,1\n",
  });
  const msyOf = (words) =>
    cli(["msy", ...words.split(" "), "--steepness", "0.8", "--unfished-recruits", "1"], folder);

  it.each([
    ["none.csv", /--column selectivity=HEADING/],
    ["ends.csv", /age 2: the catch equation needs its natural mortality/],
    ["gap.csv --no-plus-group", /line 2.*"sel"/],
    ["none.csv --column selectivity=F --m-before-spawning 2", /--m-before-spawning.*from 0 to 1/],
    ["none.csv --spr 35,,45", /--spr.*such as 35,45/],
    ["none.csv --spr 101", /--spr.*up to 100/],
    ["none.csv --spr 0.35", /looks like a share.*Write 35, or 0.35%/],
    ["none.csv --max-f 0", /--max-f.*from 0.000001 to 10000/],
    [examplePath("paper-1a"), /a model file has none/],
  ])("in a file: %s", (words, message) => expectRefusal(msyOf(words), message));

  it("is no matter for solve, if it is in the selectivity", () => {
    expect(
      cli("solve gap.csv --no-plus-group --steepness 0.8 --unfished-recruits 1".split(" "), folder)
        .status,
    ).toBe(0);
    expect(msyOf("none.csv --column selectivity=F").stderr).toContain('selectivity = "F"');
  });
});
