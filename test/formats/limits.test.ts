import { describe, expect, it } from "vitest";
import { checkAnswer } from "../../src/certificate/index.js";
import { readContent } from "../../src/formats/read.js";
import { msy, solve } from "../../src/index.js";
import { modelData } from "../../src/model/serialise.js";
import { cli, expectClose, expectRefusal, group, scratch } from "../helpers.js";

const DEER = `sex,age,survival,fecundity,weight
female,0,0.6,0,25
female,1,0.85,0.6,45
female,2,0.9,1.5,55
female,3,0.9,1.8,60
female,4+,0.85,1.7,60
male,0,0.55,0,28
male,1,0.8,0,55
male,2,0.85,0,70
male,3,0.85,0,80
male,4+,0.75,0,85
`;
const RICKER = { recruitment: "ricker", slope: "10", capacity: "1000" };
const FISH = `age,M,maturity,weight,selectivity
1,0.4,0,0.12,0.05
2,0.3,0.25,0.45,0.4
3,0.25,0.8,0.95,0.9
4,0.2,1,1.55,1
5+,0.2,1,2.4,1
`;
const STEEP = { steepness: "0.75", unfishedRecruits: "1000" };
const STEEP_FLAGS = ["--steepness", "0.75", "--unfished-recruits", "1000"];
// A recruit spawns 4 in its life, so the unharvested spawning stock is 4 · 100 − 100 = 300.
const CURVE = { type: "beverton-holt", slope: 1, capacity: 100 };
const CHAIN = group({
  survival: [0.5, 0.5],
  fecundity: [0, 4, 8],
  value: [1, 2, 3],
  recruitment: CURVE,
});

const table = (text, options) => readContent(Buffer.from(text), ".csv", options);
const file = (data, options) => readContent(Buffer.from(JSON.stringify(data)), ".json", options);
const ratesOf = (model) => modelData(model).groups.map(({ maxHarvestRate }) => maxHarvestRate);

describe("the greatest rate", () => {
  it("is the strictest of the file's and the options'", async () => {
    const groups = [
      { ...CHAIN, name: "a=b", maxHarvestRate: [0.1, 0.9, 0.25] },
      CHAIN,
      { ...CHAIN, name: "c" },
    ];
    const maxRate = ["a=b=0.3", "1/2", "a=b=0.4", "group 2=0"];
    expect(ratesOf((await file({ groups }, { maxRate })).model)).toEqual([
      [0.1, 0.3, 0.25],
      0,
      0.5,
    ]);
  });
});

describe("the first age to harvest", () => {
  it("spares the young of a falling curve, which a value of 0 does not", async () => {
    const { model } = await table(DEER, { ...RICKER, harvestFrom: "4" });
    const answer = solve(model);
    expect(answer.harvest.map((row) => Math.max(...row.slice(0, 4)))).toEqual([0, 0]);
    expect(checkAnswer(model, answer).status).toBe("certified");
    // Every animal is taken as it reaches age 4, so a = 10 s a exp(−10 a / (1000 e)).
    const s = 0.5 * 0.6 * (0.6 + 0.85 * (1.5 + 0.9 * 1.8));
    const recruits = (100 * Math.E * Math.log(10 * s)) / s;
    const earned = 0.5 * (60 * 0.6 * 0.85 * 0.9 * 0.9 + 85 * 0.55 * 0.8 * 0.85 * 0.85);
    expectClose(answer.objective, recruits * earned);
  });

  it.each([
    [{}, false],
    [{ maxRate: "1" }, false],
    [{ recruitment: "sigmoid", threshold: "100", exponent: "2" }, false],
    [RICKER, true],
    [{ maxRate: "male=0.5" }, true],
    [{ minStock: "50%" }, true],
  ])("is left out of a table's model only where it is idle: %j", async (options, isKept) => {
    const { model, strictModel = model } = await table(DEER, {
      capacity: "1000",
      harvestFrom: "2",
      ...options,
    });
    expect([...model.groups[0].value]).toEqual([0, 0, 55, 60, 60]);
    expect(ratesOf(model)[0]).toEqual(isKept ? [0, 0, 1, 1, 1] : undefined);
    expect(ratesOf(strictModel)[0]).toEqual([0, 0, 1, 1, 1]);
    expect(checkAnswer(strictModel, solve(model)).status).toBe("certified");
    expect(checkAnswer(model, solve(strictModel)).status).toBe("certified");
  });

  it("keeps a model file's values, and counts a matrix's classes from 1", async () => {
    const transitions = [
      [0, 0, 0],
      [0.5, 0, 0.1],
      [0.1, 0.5, 0],
    ];
    const groups = [
      { ...CHAIN, firstAge: 0 },
      { ...CHAIN, survival: undefined, transitions },
    ];
    const { model } = await file({ groups }, { harvestFrom: "2" });
    expect(ratesOf(model)).toEqual([
      [0, 0, 1],
      [0, 1, 1],
    ]);
    expect([...model.groups[0].value]).toEqual([1, 2, 3]);
  });

  it("binds an answer that check is given, even where the limit is idle", async () => {
    // Age 1 is taken in part and age 3 whole, and the stock stays level at a = 40.
    const recruits = 100 / 3.5;
    const harvest = [[recruits - 20, 0, 5]];
    const folder = scratch({
      "t.csv": "age,survival,fecundity,weight\n1,0.5,0,1\n2,0.5,4,2\n3,0,8,3\n",
      "a.json": JSON.stringify({ objective: 15, aggregate: 40, harvest }),
    });
    const { stdout, status } = cli(
      ["check", "t.csv", "a.json", "--capacity", "100", "--harvest-from", "2"],
      folder,
    );
    expect(stdout).toMatch(/^Refused:[^]*limit/);
    expect(status).toBe(1);
  });
});

it("measures the cost of a first age against the table's own values", () => {
  const folder = scratch({ "deer.csv": DEER });
  const answer = (...flags) =>
    JSON.parse(cli(["solve", "deer.csv", "--capacity", "1000", "--json", ...flags], folder).stdout);
  const [free, limited] = [answer(), answer("--harvest-from", "3")];
  expect(limited.objective).toBeLessThan(0.99 * free.objective);
  expectClose(limited.costs.limits, free.objective - limited.objective);
});

it("says that spawners are thinned only where a curve falls", () => {
  const recruitment = { type: "sigmoid", capacity: 100, threshold: 20, exponent: 2 };
  const model = { groups: [{ ...CHAIN, value: [1, 3, 9], recruitment }] };
  const folder = scratch({ "deer.csv": DEER, "m.json": JSON.stringify(model) });
  const solved = (line) => cli(`solve ${line}`.split(" "), folder).stdout;
  expect(solved("m.json")).not.toMatch(/thins/);
  const ricker = "deer.csv --recruitment ricker --slope 30 --capacity 1000";
  expect(solved(`${ricker} --harvest-from 1`)).toMatch(/thins/);
  // The last age would be taken whole for its own worth, whatever the curve.
  expect(solved(`${ricker} --harvest-from 4`)).not.toMatch(/thins/);
});

it("is saved by convert, and solve's answer then passes check", () => {
  const folder = scratch({ "m.json": JSON.stringify({ units: { yield: "kg" }, groups: [CHAIN] }) });
  const flags = ["--max-rate", "0.2", "--min-stock", "70%"];
  const saved = scratch({
    "m.json": cli(["convert", "m.json", ...flags], folder).stdout,
    "a.json": cli(["solve", "m.json", "--json", ...flags], folder).stdout,
  });
  expect(cli(["check", "m.json", "a.json"], saved).stdout).toMatch(/^Certified/);
  expect(cli(["check", "m.json", "a.json", "--min-stock", "80%"], saved).stdout).toMatch(
    /^Refused/,
  );
});

describe("the floor", () => {
  it.each([
    ["120", 120],
    ["40%", 120],
    ["100%", 300],
    ["0", 0],
  ])("is read from %s", async (minStock, floor) => {
    const { model } = await file({ groups: [CHAIN] }, { minStock });
    expectClose(model.minAggregate, floor);
  });

  it("stays at a file's higher one, with a warning", async () => {
    const { model, diagnostics } = await file(
      { minAggregate: 200, groups: [CHAIN] },
      { minStock: "50" },
    );
    expect(model.minAggregate).toBe(200);
    expect(diagnostics).toMatchObject([{ severity: "warning", code: "higher-floor-in-file" }]);
  });
});

it.each([
  [{ maxRate: "30" }, "bad-number", /^--max-rate: "30" is out of range.*0.3 for 30%/],
  [{ maxRate: ["0.5", "doe=-1"] }, "bad-number", /"-1" is out of range/],
  [{ maxRate: "130%" }, "bad-number", /"130" is out of range.*from 0% to 100%/],
  [{ maxRate: "doe=" }, "bad-number", /is not a number/],
  [{ maxRate: "does=0.5" }, "unknown-group", /no group "does". Did you mean "doe"/],
  [{ harvestFrom: "4" }, "harvest-after-last-age", /the last age is 3/],
  [{ harvestFrom: "old" }, "bad-number", /^--harvest-from: "old" is not a number/],
  [{ minStock: "301" }, "floor-too-high", /^--min-stock: .* 301. The highest is (300|299.9999)/],
  [{ minStock: "101%" }, "floor-too-high", /101% of the unharvested.* or 100%/],
  [{ minStock: "-5%" }, "bad-number", /out of range/],
  [{ minStock: "1e-200" }, "bad-number", /^--min-stock: .*too small/],
])("stops at the option %j", async (options, code, message) => {
  const error = await file({ groups: [{ ...CHAIN, name: "doe" }] }, options).catch(
    (thrown) => thrown,
  );
  expect(error.diagnostic).toMatchObject({ code, place: { option: Object.keys(options)[0] } });
  expect(error.message).toMatch(message);
});

it("takes a rate as a percentage", async () => {
  const { model } = await table(DEER, { capacity: "1000", maxRate: ["30%", "male=12.5 %"] });
  expect(ratesOf(model)).toEqual([0.3, 0.125]);
});

it("takes a class by its label, unless that is also a class's number", async () => {
  const spared = (labels, harvestFrom) =>
    file({ groups: [{ ...CHAIN, labels }] }, { harvestFrom }).then(
      ({ model }) => ratesOf(model)[0],
      (error) => error.message,
    );
  expect(await spared(["egg", "young", "adult"], "adult")).toEqual([0, 0, 1]);
  expect(await spared(["10", "20", "30"], "20")).toEqual([0, 1, 1]);
  expect(await spared(["2", "3", "4"], "2")).toEqual([0, 1, 1]);
  expect(await spared(["egg", "young", "adult"], "adults")).toMatch(/Did you mean "adult"/);
  expect(await spared(["egg", "adult", "adult"], "adult")).toMatch(/several classes: 2, 3/);
  const { strictModel } = await table(DEER, { capacity: "1000", harvestFrom: "4+" });
  expect(ratesOf(strictModel)[0]).toEqual([0, 0, 0, 0, 1]);
});

it.each([
  ["analyse", "--max-rate", "0.3"],
  ["analyse", "--min-stock", "40%"],
  ["analyse", "--harvest-from", "2"],
  ["optima", "--max-rate", "0.3"],
])("%s blames %s, and not a key that the file lacks", (command, flag, value) => {
  expectRefusal(
    cli([command, "m.json", flag, value], scratch({ "m.json": { groups: [CHAIN] } })),
    new RegExp(`^error: ${flag}: .*without ${flag}`),
  );
});

it("ranks the derivatives where the limits leave a yield of 0", () => {
  const { stdout } = cli(
    ["sensitivity", "m.json", "--max-rate", "0"],
    scratch({ "m.json": { groups: [CHAIN] } }),
  );
  expect(stdout).toMatch(/derivative\n(?:.*harvest limit.*\n){3}/);
});

it("is refused where the models are generated", () => {
  expectRefusal(cli(["verify", "--min-stock", "40%"]), /--min-stock: this would be ignored/);
});

describe("in msy", () => {
  const pointsOf = async (options, text = FISH) =>
    msy((await table(text, { ...STEEP, isForFishery: true, ...options })).fishery);

  it("the young are not killed", async () => {
    const points = await pointsOf({ harvestFrom: "4" });
    expectClose(points.msy.yield, 463.81, 1e-6);
    const unselected = FISH.replace(/,(0.05|0.4|0.9)$/gm, ",0");
    expect(points.msy).toEqual((await pointsOf({}, unselected)).msy);
  });

  it("the ceiling spares them too, where it would thin them", async () => {
    const ricker = { recruitment: "ricker", steepness: "8" };
    const youngest = ({ ceiling }) => Math.min(...ceiling.harvest.map(({ age }) => age));
    expect(youngest(await pointsOf(ricker))).toBeLessThan(5);
    const spared = await pointsOf({ ...ricker, harvestFrom: "5" });
    expect([youngest(spared), spared.ceiling.status]).toEqual([5, "certified"]);
  });

  it("a floor only adds the F that leaves it", async () => {
    const { fMinStock, ...rest } = await pointsOf({ minStock: "40%" });
    expect(rest).toStrictEqual(await pointsOf({}));
    // At a steepness of 0.75, 40% of the stock gives 8/9 of the recruits, so each spawns 45%.
    const { fishery } = await table(FISH, { ...STEEP, isForFishery: true });
    const [{ mortality, selectivity, fecundity }] = fishery.groups;
    const spawned = (f) =>
      mortality.reduceRight((later, m, j) => {
        const alpha = Math.exp(-m - f * selectivity[j]);
        return j === 4 ? fecundity[j] / (1 - alpha) : fecundity[j] + alpha * later;
      }, 0);
    expectClose(spawned(fMinStock) / spawned(0), 0.45);
    expect((await pointsOf({ minStock: "100%" })).fMinStock).toBe(0);
    expect((await pointsOf({ minStock: "1%", harvestFrom: "5" })).fMinStock).toBeNull();
  });

  it("a greatest rate is refused", () => {
    const args = ["msy", "f.csv", ...STEEP_FLAGS, "--max-rate", "0.5"];
    expectRefusal(cli(args, scratch({ "f.csv": FISH })), /--max-rate: this would be ignored/);
  });
});
