// The page's results, without a browser.
import { expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { flagWords } from "../../src/model/diagnostic-text.js";
import { sentenceOf } from "../../src/web/controls.js";
import { readInput } from "../../src/web/reading.js";
import { illustrationNotice, statusBar } from "../../src/web/status.js";
import { report, STOCK } from "../formats/assessments.js";
import { cli, exampleData, expectClose, read, scratch } from "../helpers.js";
import { inputOf, replyTo } from "./page-logic.js";

/** No two of its numbers are equal. The curves differ in shape, so the shares vary with the stock. */
const HERD = {
  groups: [
    {
      name: "does",
      survival: [0.61, 0.83],
      fecundity: [0, 0.7, 1.3],
      value: [11, 29, 37],
      plusGroupSurvival: 0.74,
      recruitment: { type: "beverton-holt", slope: 1.9, capacity: 530 },
    },
    {
      name: "bucks",
      survival: [0.57, 0.79],
      fecundity: [0.01, 0.02, 0.03],
      value: [13, 41, 67],
      recruitment: { type: "beverton-holt", slope: 0.23, capacity: 310 },
    },
  ],
};
const herd = (otherCurve) => inputOf("herd.json", JSON.stringify(HERD), {}, otherCurve);
const OTHER_CURVE = { recruitment: "beverton-holt", slope: "2.3", capacity: "970" };

/** Everything that the page shows, with every number cut to seven digits. */
async function shown(input) {
  const reply = await replyTo(input);
  const diagnostics = reply.diagnostics.map((found) => `${found.severity}: ${sentenceOf(found)}`);
  const all = JSON.stringify({ bar: statusBar(input, reply), ...reply, diagnostics }, (_, value) =>
    Array.isArray(value?.[0]) ? value.map((row) => row.join(" | ")) : value,
  );
  return JSON.parse(all.replace(/\d+\.\d{7,}/g, (number) => String(+(+number).toPrecision(7))));
}

const FISH =
  "age,M,maturity,weight,selectivity\n1,0.4,0,0.12,0.05\n2,0.3,0.25,0.45,0.4\n3,0.25,0.8,0.95,0.9\n4,0.2,1,1.55,1\n5+,0.2,1,2.4,1\n";
const BY_STEEPNESS = { steepness: "0.75", unfishedRecruits: "1000" };
const LIMITS = { harvestFrom: "3", maxRate: ["0.4", "bucks=0.25"], minStock: "65%" };

it.each([
  ["a table with a selectivity", inputOf("fish.csv", FISH, { ...BY_STEEPNESS, maxRate: ["0.3"] })],
  ["a model file with limits", { ...herd(), flags: LIMITS }],
  ["a model file", herd()],
  ["a model file with another curve", herd(OTHER_CURVE)],
  ["a matrix with limits", inputOf("herb.json", JSON.stringify(exampleData("woodland-herb")))],
  ["a report", inputOf("Report.sso", report({ females: 0.57 }))],
  [
    "a report with another curve",
    inputOf("Report.sso", report({ females: 0.57 }), {}, OTHER_CURVE),
  ],
])("shows the whole result for %s", async (_, input) => {
  expect(await shown(input)).toMatchSnapshot();
});

it("says that an answer is not certified, and why, if the certificate says so", async () => {
  const overstated = (model) => {
    const answer = solve(model).toJSON();
    return { ...answer, objective: 1.01 * answer.objective };
  };
  const reply = await replyTo(herd(), overstated);
  expect(statusBar(herd(), reply)).toMatchObject({
    state: "uncertified",
    headline: "Not certified",
  });
  expect(reply.proof).toMatch(/^.+\. The best yield lies between/);
});

it("shows no verdict while it works, after a stop or after a failure of its own", async () => {
  const failed = await replyTo(herd(), () => [].at(0).objective);
  expect(failed.diagnostic.code).toBe("page-failed");
  expect([statusBar(herd()), statusBar(herd(), failed)]).toEqual([
    { state: "working", headline: "Solving…", detail: "herd.json" },
    {
      state: "stopped",
      headline: "No result",
      detail: expect.stringMatching(/^the page failed on it/),
    },
  ]);
});

it("points to the warnings beside a verdict", async () => {
  const latin = Buffer.from(JSON.stringify(HERD).replace("does", "chèvres"), "latin1");
  const input = inputOf("herd.json", latin);
  expect(statusBar(input, await replyTo(input)).detail).toMatch(/, but see 1 warning$/);
});

it("keeps each group's share of the unharvested recruits under another curve", async () => {
  const recruitsAt = (a) =>
    HERD.groups.map(
      ({ recruitment: { slope, capacity } }) => (slope * a) / (1 + (slope * a) / capacity),
    );
  const perRecruit = [0.61 * (0.7 + (0.83 * 1.3) / (1 - 0.74)), 0.01 + 0.57 * (0.02 + 0.79 * 0.03)];
  let recruits = [1, 1];
  for (let year = 0; year < 200; year++)
    recruits = recruitsAt(recruits[0] * perRecruit[0] + recruits[1] * perRecruit[1]);
  const { model } = await readInput(herd(OTHER_CURVE), {});
  model.groups.forEach(({ recruitment }, i) => {
    const share = recruits[i] / (recruits[0] + recruits[1]);
    expectClose(recruitment.slope, 2.3 * share);
    expectClose(recruitment.capacity, 970 * share);
  });
});

it("gives the lower bound first, which the snapshots' rounding would hide", async () => {
  const [, lower, upper] = /between (\S+) and (\S+)\.$/.exec((await replyTo(herd())).proof);
  expect(Number(lower)).toBeLessThan(Number(upper));
});

it("calls a result an illustration while the curve has a placeholder", async () => {
  const input = { ...inputOf("fish.csv", FISH, BY_STEEPNESS), placeholders: ["unfishedRecruits"] };
  const reply = await replyTo(input);
  expect(statusBar(input, reply)).toMatchObject({
    state: "illustration",
    headline: "Illustration only",
  });
  expect(illustrationNotice(input)).toContain("made up the curve's unfished recruits.");
  expect(statusBar(input, { ...reply, isCertified: false }).state).toBe("uncertified");
});

it("gives as each limit's cost what the command gains without that limit", async () => {
  const folder = scratch({ "herd.json": JSON.stringify(HERD) });
  const limits = { harvestFrom: "3", maxRate: ["0.1"], minStock: "85%" };
  const best = (flags) =>
    cli(["solve", "herd.json", "--json", ...flagWords(flags)], folder).json().objective;
  const { costs } = await replyTo({ ...herd(), flags: limits });
  for (const name of Object.keys(limits)) {
    const cost = best({ ...limits, [name]: undefined }) - best(limits);
    expect(cost).toBeGreaterThan(1);
    expect(costs[name]).toContain(`It costs ${Number(cost.toPrecision(4))},`);
  }
});

it("applies the limits to another curve, and takes a floor as a share of that curve's stock", async () => {
  const free = await replyTo(herd(OTHER_CURVE));
  const { model, fileModel } = await readInput({ ...herd(OTHER_CURVE), flags: LIMITS }, {});
  expectClose(model.minAggregate, 0.65 * free.scale.aggregate);
  expect([...model.groups[1].maxRates]).toEqual([0, 0, 0.25]);
  expect(String(Number(solve(fileModel).objective.toPrecision(7)))).toBe(free.yield);
});

it("gives a table's MSY with the young spared, and shows its selectivity as read", async () => {
  const reply = await replyTo(inputOf("fish.csv", FISH, { ...BY_STEEPNESS, harvestFrom: "4" }));
  expect(reply.fishery.rows[0].yield).toMatch(/^463\.81/);
  expect(reply.preview.columns.at(-1).meaning).toBe("selectivity");
});

it("gives no MSY for a selectivity that is left out, and one for a column that is named", async () => {
  const fisheryOf = async (table, flags) =>
    (await replyTo(inputOf("fish.csv", table, { ...BY_STEEPNESS, ...flags }))).fishery;
  const renamed = FISH.replace("selectivity", "gear");
  expect(await fisheryOf(FISH, { ignoreColumn: ["selectivity"] })).toBeUndefined();
  expect(await fisheryOf(renamed, {})).toBeUndefined();
  expect((await fisheryOf(renamed, { column: ["selectivity=gear"] })).rows).toEqual(
    (await fisheryOf(FISH, {})).rows,
  );
});

it("keeps the best yield if the MSY cannot be found, and says why", async () => {
  const unfished = FISH.replace(/,[\d.]+$/gm, ",0");
  const { isCertified, fishery } = await replyTo(inputOf("fish.csv", unfished, BY_STEEPNESS));
  expect([isCertified, fishery.rows]).toEqual([true, []]);
  expect(fishery.diagnostics[0].text).toContain("nothing is caught");
});

it("gives the MSY of Lowestoft files, at the time of spawning that the page sets", async () => {
  const files = Object.entries(STOCK).map(([name, content]) => new File([content], name));
  const flags = { ...BY_STEEPNESS, fBeforeSpawning: "0.9" };
  const { msy } = cli(["msy", ".", "--json", ...flagWords(flags)], scratch(STOCK)).json();
  const { fishery } = await replyTo({ files, flags });
  expect(Number.parseFloat(fishery.rows[0].yield)).toBe(Number(msy.yield.toPrecision(7)));
});

it("gives R₀ and λ only as the curve has them", async () => {
  const growth = async (name, flags) =>
    (await replyTo(inputOf(name, read(`examples/${name}`), flags))).diagnostics
      .map(({ text }) => /R₀ = ([^;]+)/.exec(text)?.[1])
      .filter(Boolean);
  // A steepness h gives R₀ = 4h / (1 − h).
  expect(await growth("petrale-sole.csv", BY_STEEPNESS)).toEqual(["12"]);
  expect(await growth("petrale-sole.csv", { ...BY_STEEPNESS, steepness: "1" })).toEqual([]);
  expect(await growth("upland-deer.csv", { carryingCapacity: "2000" })).toHaveLength(1);
});
