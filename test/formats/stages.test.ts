import { describe, expect, it } from "vitest";
import { expectClose } from "../helpers.js";
import { csv, expectRates, load, messageOf, RATES, STEEP } from "./tables.js";

const NAMES = ["egg", "juvenile", "adult"];
const STAGE = ["stage", [1, 2, 3]];
const SURVIVAL = ["survival", [0.5, 0.8, 0.9]];
const FECUNDITY = ["fecundity", [0, 0, 9]];
const GROWTH = [1, 0.25, ""];
/** What those rates give with that growth. */
const GROWING = { survival: [0.5, 0.2], stasis: [0, 0.6, 0.9], fecundity: [0, 0, 9] };
const PLUS = { plusGroup: true };

const staged = (...more) => csv(STAGE, SURVIVAL, FECUNDITY, ...more);
const named = (names, ...more) => csv(["stage", names], SURVIVAL, FECUNDITY, ...more);

describe("the time spent in a stage", () => {
  it.each(["growth", "g", "Gamma", "growth_prob", "Probability of moving on"])(
    "is read from the share that moves on, headed %s",
    async (heading) => expectRates((await load(staged([heading, GROWTH]))).group, GROWING),
  );

  it.each(["duration", "stage_duration", "Duration (years)", "Years in the stage"])(
    "is read from %s, so that a cohort leaves as it would by age",
    async (heading) => {
      const { group, warnings } = await load(staged([heading, [1, 3, 2]]));
      const leaving = 0.8 ** 3 / (1 + 0.8 + 0.8 ** 2);
      expectRates(group, { survival: [0.5, leaving], stasis: [0, 0.8 - leaving, 0.9 / 1.9] });
      expect(warnings).not.toMatch(/one step/);
    },
  );

  it("lets one in d move on where nobody dies, and all stay in a last stage without an end", async () => {
    for (const end of ["", "Inf", "30+"]) {
      const table = csv(STAGE, ["survival", [0.5, 1, 0.9]], FECUNDITY, ["duration", [1, 4, end]]);
      expectRates((await load(table)).group, { survival: [0.5, 0.25], stasis: [0, 0.75, 0.9] });
    }
  });

  it("holds against the plus-group option, with a warning", async () => {
    for (const plusGroup of [true, false]) {
      const { group, warnings } = await load(staged(["growth", [1, 0.25, 0.5]]), { plusGroup });
      expectClose(group.stasis[2], 0.45, 1e-12);
      expect(warnings).toMatch(/plus-group: this is ignored/);
    }
  });

  it("gives the loggerhead turtle its published decline, and no harvest", async () => {
    // Table 3 of Crouse, Crowder and Caswell (1987), Ecology 68, 1412–1423.
    const table = csv(
      ["stage_number", [1, 2, 3, 4, 5, 6, 7]],
      ["stage_duration", [1, 7, 8, 6, 1, 1, 31]],
      ["annual_survivorship", [0.6747, 0.7857, 0.6758, 0.7425, 0.8091, 0.8091, 0.8089]],
      ["fecundity", [0, 0, 0, 0, 127, 4, 80]],
    );
    expect(await messageOf(table)).toMatch(/λ = 0\.945\d*: the population dies out/);
  });

  it("gives the same growth rate whether the stages count from 0 or from 1", async () => {
    const rateFrom = async (numbers) =>
      /λ = \S+/.exec((await load(named(numbers, ["growth", GROWTH]))).notes)[0];
    expect(await rateFrom([0, 1, 2])).toBe(await rateFrom([1, 2, 3]));
  });

  it("is read in a table of ages only where the user names the column", async () => {
    const byAge = (heading) => csv(["age", [1, 2, 3]], SURVIVAL, FECUNDITY, [heading, GROWTH]);
    expectRates((await load(byAge("growth"), PLUS)).group, { survival: [0.5, 0.8] });
    expect((await load(byAge("duration"), PLUS)).warnings).toMatch(/--column duration=duration/);
    expectRates((await load(byAge("growth"), { column: ["growth=growth"] })).group, GROWING);
  });

  it("leaves g as survival where it is alone, confirms another column, or is by age", async () => {
    const tables = [
      csv(["stage", "age"], ["g", "px"], "mx"),
      csv(["stage", "age"], "lx", ["g", "px"], "mx"),
      csv(["stage", "age"], "qx", ["g", "px"], "mx"),
      csv(["stage", "age"], ["g", "px"], ["m", "mx"]),
      csv("age", "px", ["g", [1, 0.3, 0.3, 0]], "mx"),
    ];
    for (const table of tables.slice(0, 4)) expectRates((await load(table)).group);
    expect(await messageOf(tables[4])).toMatch(/"px" and "g" differ/);
  });

  it.each([
    [staged(["duration", [1, 0.5, 2]]), /line 3, column "duration": .*shorter than one step/],
    [staged(["duration", [1, "", 2]]), /line 3, .*with 1 if all survivors move on/],
    [staged(["duration (days)", [20, 300, 900]]), /not in years/],
    [staged(["Stage length (cm)", [5, 30, 80]]), /not in years/],
    [staged(["growth", [1, 25, ""]]), /line 3, .*25 cannot move on/],
    [staged(["growth", [1, 0, ""]]), /line 3, .*nobody moves on/],
    [staged(["growth (cm)", [0.9, 0.4, 0.1]]), /a gain in size/],
    [staged(["growth", GROWTH], ["duration", [1, 4, ""]]), /both give.*--ignore-column growth/],
    [csv(STAGE, ["lx", [1, 0.5, 0.1]], FECUNDITY, ["duration", [1, 4, 9]]), /survives one year/],
    [csv(STAGE, ["px", [0.5, 0.8, 1]], FECUNDITY, ["growth", GROWTH]), /line 4, .*never die out/],
    [csv(STAGE, ["px", [0.5, 0.8, ""]], FECUNDITY, ["duration", [1, 4, 9]]), /line 4, .*missing/],
  ])("stops at %j", async (table, cause) => expect(await messageOf(table)).toMatch(cause));

  it("is doubted where another column may give it", async () => {
    const both = staged(["growth", [0.5, 0.2, 0]], ["stasis", [0, 0.6, 0.9]]);
    expect((await load(both)).warnings).toMatch(/divide it by survival/);
    const years = staged(["years", [1, 4, 20]]);
    expect((await load(years, PLUS)).warnings).toMatch(/--column duration=years/);
    expect((await load(years, { column: ["duration=years"] })).group.stasis[1]).toBeGreaterThan(0);
  });

  it("is refused by the catch equation", async () => {
    const table = staged(["growth", GROWTH], ["sel", [0, 1, 1]]);
    expect(await messageOf(table, { isForFishery: true })).toMatch(/catch equation needs ages/);
  });
});

describe("ages beside the stages", () => {
  const RANGES = [
    ...[
      ["min.age", "max.age"],
      ["age_from", "age_to"],
      ["First age", "Last age"],
      ["AgeMin", "AgeMax"],
      ["minage", "maxage"],
      ["Age at start", "Age at end"],
    ].map(([first, last]) => [
      [first, [0, 1, 5]],
      [last, [1, 5, 30]],
    ]),
    [["Approximate ages (yr)", ["<1", "1-4", "5-30"]]],
    [["age", ["0", "1-2", "3+"]]],
    [["x", [0, 1, 5]]],
  ];

  it.each(RANGES)("stop the reading without a duration: %j", async (...columns) => {
    expect(await messageOf(staged(...columns), PLUS)).toMatch(/line 3: .*longer than one step/);
    expectRates((await load(staged(...columns, ["growth", GROWTH]))).group, GROWING);
  });

  it("stop it also from within the names", async () => {
    const table = named(["calf (0-1 yr)", "young (1-4 yr)", "adult"]);
    expect(await messageOf(table, PLUS)).toMatch(/line 3: .*longer than one step, by its name/);
  });

  it("let stages of one step through", async () => {
    const table = staged(["min.age", [0, 1, 2]], ["max.age", [1, 2, ""]]);
    expectRates((await load(table, PLUS)).group, { survival: [0.5, 0.8] });
  });

  it("are the classes where they count up", async () => {
    const { group } = await load(csv("age", ["stage", ["egg", "young", "old", "old"]], "px", "mx"));
    expect(group).toMatchObject({ firstAge: 0, ...RATES });
    expect(group.labels).toBeUndefined();
  });
});

describe("the names of stages", () => {
  const ROWS = ["egg 0.5 1 0", "juvenile 0.8 0.25 0", "adult 0.9 NA 9"];

  it.each([
    named(NAMES, ["growth", GROWTH]),
    `${named(NAMES, ["growth", GROWTH])}Total,2.2,9,1.25\nSource: our own counts\n`,
    `${named(NAMES, ["growth", GROWTH])}lambda,0.9,1.1,0.5\n`,
    staged(["class", NAMES], ["growth", GROWTH]),
    staged(["name", NAMES], ["growth", GROWTH]),
    `stage survival growth fecundity\n${ROWS.map((row, j) => `${j + 1} ${row}`).join("\n")}`,
    "stage,egg,juvenile,adult\nsurvival,0.5,0.8,0.9\ngrowth,1,0.25,0\nfecundity,0,0,9\n",
  ])("label the classes of %j", async (table) => {
    const { group, notes } = await load(table);
    expect(notes).toContain('classes: 1 = "egg", 2 = "juvenile", 3 = "adult"');
    expect(group.labels).toEqual(NAMES);
    expectRates(group, GROWING);
  });

  it.each([
    [["S", "J", "R"]],
    [["Calf: small", "Young: medium", "Adult: large"]],
    [["0-10", "10-50", "50+"]],
  ])("may be %j", async (names) => {
    const { group } = await load(named(names, ["growth", GROWTH]));
    expect(group.labels).toEqual(names);
    expectRates(group, GROWING);
  });

  it("are numbered within each group, and averaged over the years", async () => {
    const rows = [2019, 2020].flatMap((year) =>
      [
        "f,egg,0.5,0",
        `f,adult,0,${year - 2010}`,
        "m,egg,0.5,0",
        "m,young,0.7,0",
        "m,adult,0,0",
      ].map((row) => `${year},${row}`),
    );
    const { groups } = await load(`year,sex,stage,survival,fecundity\n${rows.join("\n")}`);
    expect(groups.map(({ labels }) => labels.join())).toEqual(["egg,adult", "egg,young,adult"]);
    expect(groups[0].fecundity).toEqual([0, 9.5]);
  });

  it("are sorted by their numbers, and doubted where adults come first", async () => {
    const table = (names) => `stage,px,mx\n${names[0]},0.5,9\n${names[1]},0.4,0\n`;
    expect((await load(table(["S2", "S1"]), PLUS)).group.labels).toEqual(["S1", "S2"]);
    expect((await load(table(["adult", "egg"]), PLUS)).warnings).toMatch(/order of their rows/);
  });

  it.each([
    [named(["egg", "egg", "adult"]), /line 3: the stage "egg" is repeated from line 2/],
    [named(["egg", "", "adult"]), /line 3, column "stage": the stage has no name/],
    [
      named(["egg", "young", "old and very large breeding adults"]).replace(",9", ","),
      /line 4.* missing/,
    ],
    [`${named(NAMES)}SE,0.01,0.4\n`, /line 5: .*if it is a note/],
    [named(["1", "1a", "1b"]), /line 3, .*a part of a stage/],
    [named(NAMES).replace("0.9,9", ","), /line 4.* missing/],
    ["sex,stage,px,mx\nf,egg,0.5,0\nf,adult,0.5,9\nm,adult,0.5,0\n", /is missing: the group "f"/],
  ])("stop the reading of %j", async (table, cause) =>
    expect(await messageOf(table, PLUS)).toMatch(cause),
  );
});

describe("other people's life tables", () => {
  const TABLE = csv("age", "px", "mx");

  it.each([
    "ageclass,1,2,3,4\n0,200,200,240,300\n",
    "Projection\nyear,N,catch\n1,200,20\n2,240,30\n",
  ])("may have the table %j below them", async (below) => {
    const { group, warnings } = await load(`${TABLE}\n${below}`);
    expectRates(group);
    expect(warnings).toMatch(/a second table starts here/);
  });

  it("do not lose a second table of rates", async () => {
    expect(await messageOf(`${TABLE}\n${TABLE}`)).toMatch(/repeated/);
    expect(await messageOf(`${TABLE}\n${csv("age", "lx", "mx")}`)).toMatch(/header differs/);
  });

  it.each([
    ["S_a", "b_a"],
    ["survx", "fecx"],
    ["p_a", "reproduction"],
  ])("may be headed %s and %s", async (survival, fecundity) =>
    expectRates((await load(csv("age", [survival, "px"], [fecundity, "mx"]))).group),
  );

  it("may have the headings of ICES", async () => {
    const table = "AGE,NATMOR,WEST,MATPROP\n1,0.2,2,0.5\n2+,0.2,3,1\n";
    expectRates((await load(table, STEEP)).group, {
      survival: [Math.exp(-0.2)],
      fecundity: [1, 3],
    });
  });

  it("have no selectivity once its column is left out", async () => {
    const table = "age,M,mx,sel\n1,0.2,1,0.5\n2+,0.2,3,1\n";
    expect(await messageOf(table, { isForFishery: true })).toBe("it was read");
    const options = { isForFishery: true, ignoreColumn: ["sel"] };
    expect(await messageOf(table, options)).toMatch(/no column is headed "selectivity"/);
  });
});

it.each(["shrinkage", "Retrogression", "p_skip"])("warns that it ignores %s", async (heading) => {
  const warningsOf = async (cells) =>
    (await load(staged(["growth", GROWTH], [heading, cells]))).warnings;
  expect(await warningsOf([0, 0, 0.2])).toMatch(/shrinks or skips.*projection matrix/);
  expect(await warningsOf([0, 0, 0])).toBe("");
});

it("warns of a survival that may be for a whole stage, until that is denied", async () => {
  const table = (heading) => csv(STAGE, [heading, SURVIVAL[1]], FECUNDITY, ["duration", [1, 3, 9]]);
  expect((await load(table("stage_survival"))).warnings).toMatch(/not the whole stage/);
  const confirmed = await load(table("stage_survival"), { column: ["survival=stage_survival"] });
  expect(confirmed.warnings).toBe("");
  expect((await load(table("annual_survival"))).warnings).toBe("");
});
