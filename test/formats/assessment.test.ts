import path from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readFolder } from "../../src/formats/read.js";
import { msy, solve } from "../../src/index.js";
import { InputError } from "../../src/model/errors.js";
import { readModelFile } from "../../src/runner/read-files.js";
import { cli, expectClose, expectFeasible, expectRefusal, scratch } from "../helpers.js";
import { INDEX, report, STOCK, STOCK_TABLE, vpa } from "./assessments.js";
import { readWorded, withMessages } from "./tables.js";

const FISHED = { isForFishery: true };
const CURVE = { steepness: "0.8", unfishedRecruits: "100" };
const FLAGS = "--steepness 0.8 --unfished-recruits 100".split(" ");
const RUNS = Number(process.env.FUZZ_RUNS ?? 300);

describe("a Stock Synthesis report", () => {
  const plain = report();
  const load = (text, options = FISHED) => readWorded(Buffer.from(text), ".sso", options);

  it.each([
    {},
    { isNew: true },
    { females: 0.6 },
    { isNew: true, females: 0.6 },
    { curve: 2 },
    { curve: 4 },
    { isNew: true, anchor: 1.3 },
    { isNew: true, anchor: 0.8, curve: 2 },
  ])(
    "reproduces its own figures, with sexes, platoons, fleets, discards and late spawning: %j",
    async (kind) => {
      const { notes, fishery } = await load(report(kind));
      const pairs = notes.flatMap((note) =>
        [/^check: .* = (\S+); the report has (\S+)/.exec(note)].filter(Boolean),
      );
      expect(pairs).toHaveLength(3);
      for (const [, ours, theirs] of pairs) expectClose(+ours, +theirs, 1e-5);
      expect(fishery.groups.map(({ name }) => name)).toEqual([
        "female platoon 1",
        "female platoon 2",
        "male platoon 1",
        "male platoon 2",
      ]);
    },
  );

  it.each([
    ["Exploit(bio)", /share of the biomass of ages 2 and over/],
    ["Exploit(num)", /share of the numbers of ages 2 and over/],
    ["sum(full_Fs)", /apical/],
    ["Z-M;_for_ages_1_2", /ages 1 to 2, weighted/],
    ["Z-M;_for_ages_unweighted_1_2", /ages 1 to 2$/],
  ])("gives F in its own measure, %s", async (measure, words) => {
    for (const isNew of [false, true]) {
      const text = report({ measure, isNew, females: 0.6 });
      const stated = (label) => +new RegExp(`${label} (\\S+)`).exec(text)[1];
      // The F that leaves the report's stock at MSY is the report's own.
      const { fishery } = await load(text, { ...FISHED, minStock: `${stated("SSB_MSY")}` });
      const { reportF } = msy(fishery);
      expectClose(reportF.fMinStock, stated("(?:annF|Fstd)_MSY"), 1e-7);
      expect(reportF.measure).toMatch(words);
    }
  });

  it("prints that F beside the multiplier, with the units", () => {
    const folder = scratch({ "r.sso": report({ measure: "Exploit(bio)" }) });
    const { reportF } = cli(["msy", "r.sso", "--json", "--spr", "55"], folder).json();
    const { stdout } = cli(["msy", "r.sso", "--spr", "55"], folder);
    expectClose(+/MSY .* at F = \S+ \[(\S+)\]/.exec(stdout)[1], reportF.fMsy, 1e-5);
    expectClose(+/F55% +\S+ \[(\S+)\]/.exec(stdout)[1], reportF.spr[0].f, 1e-5);
    expect(stdout).toMatch(/MSY +\S+ tonnes[^]*Population +\S+ thousand fish/);
    expect(stdout).toMatch(/square brackets.*biomass of ages 2 and over/);
  });

  it.each([
    [/Fstd_MSY \S+/, "Fstd_MSY 0.123", true],
    [/BioSmry_age:_2/, "", true],
    [/Exploit\(bio\)/, "Something(new)", false],
    [/^1 1997 1 \S+/m, "1 1997 1", false],
  ])("gives no F in a measure that it cannot reproduce: %s", async (part, other, isNoted) => {
    const { fishery, notes } = await load(report({ measure: "Exploit(bio)" }).replace(part, other));
    expect(msy(fishery).reportF).toBeUndefined();
    expect(notes.some((note) => note.includes("does not reproduce"))).toBe(isNoted);
  });

  it("takes deaths from the dead share by number, and their weight from that by weight", async () => {
    const { selectivity, value } = (await load(plain)).fishery.groups[0];
    const deaths = 0.2 * 0.45 * 0.52 + 0.13 * 0.95 * 0.66;
    const biomass = 0.8 * (0.2 * 0.45 * 1.05 * 0.61 + 0.13 * 0.95 * 0.81 * 0.72);
    expectClose(selectivity[1], deaths / 0.33);
    expectClose(value[1], biomass / deaths);
  });

  it("counts recruits that settle before their year starts", async () => {
    const early = plain.replace("1 1 1 1 1 1 0 0 0.5", "1 1 1 1 1 1 0 -0.5 0.5");
    await expect(load(early)).rejects.toThrow(/does not give the report's own figures/);
    const scaled = early.replace(
      /^(SSB_unfished|SSB_MSY) (\S+)/gm,
      (_, label, number) => `${label} ${number * Math.exp(-0.2)}`,
    );
    // The males, who die faster, lose more of their catch than that.
    await expect(load(scaled)).rejects.toThrow(
      /unfished spawning stock = (\d+\.\d)\d*; the report has \1/,
    );
  });

  it.each([
    ["", "msy-proxy", /does not say how/],
    ["MSY_basis:_set_Fmsy=Fspr", "msy-proxy", /only a proxy \(set Fmsy=Fspr\)/],
    ["MSY_basis:_calculate_FMSY", "msy-search", /stopped short/],
    ["MSY_basis:_find_Fmsy_to_maximize_dead_catch", "msy-search", /stopped short/],
    ["MSY_basis:_find_Fmsy_to_maximize_retained_catch", "msy-other-aim", /something else/],
  ])("says why its F does not maximise the catch, given %j", async (basis, code, text) => {
    const { diagnostics } = await load(`${plain}${basis}\n`);
    expect(diagnostics.filter(({ severity }) => severity === "warning")).toMatchObject([
      { code, text: expect.stringMatching(text) },
    ]);
  });

  const bycatch = plain.replace("2  1 -1 1 line", "2  2 -1 1 line");
  it.each([
    ["indented keywords", plain.replace(/^(?=[A-Z]\w+ report:)/gm, " ")],
    ["a bycatch fleet that scales", `${bycatch}#value 6 is Fmsy: 0.33\n`],
    [
      "an Fdead that is the forecast's but for rounding",
      `${plain.replace("\nbodywt 1 1997 1 1 1 ", "\nFdead 1 1997 1 1 1 x 0 0.0468001 0.1494 0.192$&")}`,
    ],
  ])("gives the same fishery with %s", async (_, text) => {
    expect(text).not.toBe(plain);
    expect((await load(text)).fishery).toEqual((await load(plain)).fishery);
  });

  it("refuses a bycatch fleet whose F is fixed, though the report's figures agree", async () => {
    await expect(load(`${bycatch}#value 6 is Fmsy: 0.2\n`)).rejects.toThrow(
      /fleet 2 is a bycatch fleet.*add up to 0.33.*is 0.2\./,
    );
  });

  it("takes the benchmark's deaths from Fdead, where the forecast discards otherwise", async () => {
    const numbersOf = (line) => line.split(" ").slice(7).map(Number);
    const rowOf = (factor, fleet, morph) =>
      numbersOf(new RegExp(`^${factor} ${fleet} \\d+ 1 \\d ${morph} .*`, "m").exec(plain)[0]);
    const changed = plain.replace(/^dead(?:_nums|\*wt) .*/gm, (line) =>
      [...line.split(" ", 7), ...numbersOf(line).map((dead) => dead / 2)].join(" "),
    );
    await expect(load(changed)).rejects.toThrow(/own figures/);
    const withDead = changed.replace(/^F (\d) 1997 1 (\d) (\d) .*/gm, (line, fleet, sex, morph) => {
      const [dead, met] = ["dead_nums", "sel_nums"].map((factor) => rowOf(factor, fleet, morph));
      const rates = numbersOf(line).map((f, j) => (f * dead[j]) / met[j]);
      return `${line}\nFdead ${fleet} 1997 1 ${sex} ${morph} x ${rates.join(" ")}`;
    });
    const [ours, right] = await Promise.all([withDead, plain].map((text) => load(text)));
    expectClose(msy(ours.fishery).msy.yield, msy(right.fishery).msy.yield);
  });

  it("multiplies one sex's spawning by FracFemale only if the report does", async () => {
    const oneSex = `${report({ females: 1 }).replace(
      /^[34] 1 2 1 .*\n/gm,
      "",
    )}N_sexes: 1\n14 FracFemale_GP_1 0.4 _\n`;
    const scaled = (share) =>
      oneSex.replace(/^(SSB_\w+) (\S+)/gm, (_, label, number) => `${label} ${number * share}`);
    for (const share of [1, 0.4])
      expectClose((await load(scaled(share))).fishery.groups[1].fecundity[3], 2.05 * 1.2 * share);
    await expect(load(scaled(0.5))).rejects.toThrow(/own figures/);
  });

  it.each([
    [3, "BH_steep", "0.7", (stock) => (0.3 + 2.5 * stock) / 2.8],
    [2, "Ricker_beta", "1.5", (stock) => Math.exp(-1.5 * (1 - stock))],
  ])(
    "takes the benchmark's value of a parameter that varies: curve %i",
    async (curve, label, value, sprAt) => {
      const [older, newer] = [false, true].map((isNew) => report({ curve, isNew }));
      const [unfished, fished] = older.match(/(?<=^SSB_\w+ )\S+/gm);
      const texts = [
        `${older.replace(`${value} steepness`, "0.9 steepness")}9 SR_${label}_BLK1add_2010 0.1\nSPR_MSY ${sprAt(fished / unfished)}\n`,
        `${newer.replace(`steep ${value}`, "steep 0.9")}# using_benchmark_SR_parameters:  6.9 ${value} 0.6\n`,
      ];
      const steepnessOf = async (text) =>
        (await load(text)).fishery.groups[0].recruitment.steepness;
      for (const text of texts) expectClose(await steepnessOf(text), await steepnessOf(older));
    },
  );

  it.each([
    ["N_seasons: 1", "N_seasons: 4", /4 seasons/],
    ["N_areas: 1", "N_areas: 2", /2 areas/],
    ["F_Method:=3", "F_Method:=1", /Pope's approximation/],
    ["2  1 -1 1 line", "2  2 -1 1 line", /fleet 2 is a bycatch fleet.*lacks the SPR/],
    ["0.7 steepness", "1.2 steepness", /line \d+: the report's steepness is 1.2, and above 1/],
    ["0.7 steepness", "0.2 steepness", /steepness is 0.2.*cannot replace itself/],
    [
      /3.30.21|^F .*\n/gm,
      (found) => (found[0] === "F" ? "" : "3.30.07"),
      /3.30.07, whose reports do not have/,
    ],
    ["Function: 3", "Function: 9", /Ricker-power/],
    ["#V3.30.21", "#V3.24Z", /3\.24, and only 3\.30/],
    ["0.7 steepness", "0.702 steepness", /own figures to 1e-3/],
    ["SSB_MSY", "SSB_Btgt", /^the report lacks SSB_MSY. Run the model with benchmarks/],
    ["1 1 1 1 0.4 0.3", "1 1 1 1 -nan 0.3", /line \d+: found "-nan"/],
    ["1 1 1 1 0.4 0.3", "1 1 1 1 0.3", /line \d+: it has 7 entries/],
  ])("is refused by name when %s becomes %s", async (from, to, message) => {
    await expect(load(plain.replace(from, to))).rejects.toThrow(message);
  });

  it("says how much of the ceiling rests on caught fish that are not their age's mean", async () => {
    const { fishery } = await load(plain);
    const loadWith = (means, options) => {
      const rows = fishery.groups.flatMap((group, i) => means(group).map((w) => `1 ${i + 1} ${w}`));
      const biology = `Biology_at_age_in_endyr report:42\nSeas Morph Wt_Mid\n${rows.join("\n")}\n\n`;
      return load(plain + biology, options).then(
        ({ diagnostics }) => diagnostics.find(({ code }) => code === "catch-weight")?.text,
      );
    };
    const scaled = (age, factor) => (group) => group.value.with(age, factor * group.value[age]);
    const { ceiling } = msy(fishery);
    // No best harvest takes age 0, so its weight does not matter.
    expect(await loadWith(scaled(0, 0.5))).toBeUndefined();
    const { age } = ceiling.harvest.toSorted((x, y) => y.yield - x.yield)[0];
    const lighter = scaled(Math.min(age, 3), 0.5);
    const other = msy({
      groups: fishery.groups.map((group) => ({ ...group, value: lighter(group) })),
    });
    const [ours, theirs] = [ceiling, other.ceiling].map((one) => +one.yield.toPrecision(4));
    expect(await loadWith(lighter)).toMatch(
      new RegExp(
        `^the ceiling is ${ours} at the catch's weights, but ${theirs} at .*% less. Age ${Math.min(age, 3)} `,
      ),
    );
    expect(await loadWith(lighter, {})).toMatch(/^the best yield is/);
  });

  it("may start with an empty line", async () => {
    expect((await load(`\n${plain}`)).fishery).toEqual((await load(plain)).fishery);
  });

  it("is never read from a copy that is cut off", async () => {
    for (let length = 60; length < plain.length; length += 13)
      await expect(load(plain.slice(0, length))).rejects.toThrow(
        plain[length - 1] === "\n" ? /cut off|all of its Report.sso/ : /cut off/,
      );
    const listed = plain.replace("\n\n", "\nY  report:43 Natural_Mortality\n\n");
    await expect(load(listed.slice(0, listed.indexOf("AGE_SELEX")))).rejects.toThrow(/cut off/);
    await expect(load(gzipSync(plain).subarray(0, -9))).rejects.toThrow(
      /gzip, but damaged or cut off/,
    );
  });

  it("goes through msy, solve and convert, also gzipped and with CRLF, and refuses flags", () => {
    const folder = scratch({ "Report.sso.gz": gzipSync(plain.replaceAll("\n", "\r\n")) });
    const command = (line) => cli(line.split(" "), folder);
    const points = command("msy Report.sso.gz --json").json();
    const flags = /with: (.*)/.exec(command("convert Report.sso.gz --table --out t.csv").stderr)[1];
    expectClose(command(`msy t.csv --json ${flags}`).json().msy.yield, points.msy.yield);
    command("convert Report.sso.gz --out m.json");
    expect(command("solve m.json --json").json().objective).toBe(
      command("solve Report.sso.gz --json").json().objective,
    );
    expectRefusal(command("msy Report.sso.gz --steepness 0.9"), /--steepness.* would be ignored/);
  });

  it("is refused with a message, or solves, however it is damaged", async () => {
    const lines = report({ isNew: true }).split("\n");
    const word = fc.constantFrom("", "0", "-1", "2", "1e308", "nan", "_", "0.5", "#", "\n", "1 1");
    const outcomes = new Set();
    const property = fc.asyncProperty(
      fc.nat(),
      fc.nat(),
      word,
      fc.boolean(),
      async (at, place, inserted, isDropped) => {
        const words = lines[at % lines.length].split(" ");
        const text = lines
          .toSpliced(
            at % lines.length,
            1,
            ...(isDropped ? [] : [words.with(place % words.length, inserted).join(" ")]),
          )
          .join("\n");
        const loaded = await load(text).catch((error) => error);
        outcomes.add(loaded instanceof Error);
        if (loaded instanceof Error) expect(loaded).toBeInstanceOf(InputError);
        else expectFeasible(loaded.model, solve(loaded.model));
      },
    );
    await fc.assert(property, { seed: 7, numRuns: RUNS, unbiased: true });
    expect(outcomes.size).toBe(2);
  });
});

describe("Lowestoft files", () => {
  const load = (files, options = {}) =>
    readFolder(
      Object.entries(files).flatMap(([name, text]) =>
        text ? { name, bytes: Buffer.from(text) } : [],
      ),
      undefined,
      { ...CURVE, ...FISHED, ...options },
    ).then(withMessages);
  const expectAsTable = async (loading) => {
    const table = await readWorded(Buffer.from(STOCK_TABLE), ".csv", {
      ...CURVE,
      ...FISHED,
      mBeforeSpawning: "0.25",
      fBeforeSpawning: "0.1",
    });
    const loaded = await loading;
    expectClose(msy(loaded.fishery).msy.yield, msy(table.fishery).msy.yield);
    return loaded;
  };

  it("are found by their type codes, and averaged over the last three years", async () => {
    const { notes, warnings } = await expectAsTable(load(STOCK));
    expect([notes.join(), warnings]).toEqual([expect.stringContaining("years = 2018-2020"), []]);
    expect((await load(STOCK, { years: "2019" })).model.groups[0].fecundity[2]).toBeCloseTo(
      4 * Math.exp(-0.05),
      12,
    );
  });

  it("are found by SAM's names, whatever their codes", async () => {
    const names = ["sw", "cw", "nm", "mo", "pf", "pm", "f"];
    const files = Object.fromEntries(
      Object.values(STOCK).map((text, k) => [`${names[k]}.dat`, text.replace(/\n1 \d+/, "\n1 2")]),
    );
    await expectAsTable(
      load({ ...files, "mo_raw.dat": vpa(6, 3, "1"), "notes.bin": "\0\0\x01\x02" }),
    );
  });

  it.each([
    [
      "extra rows and columns, CRLF and tabs",
      { "matprop.txt": vpa(6, 2, "0\t0.5\t1\t1\t\n1 1 1 1").replaceAll("\n", "\r\n") },
    ],
    ["a row that is wrapped", { "matprop.txt": vpa(6, 2, "0 0.5\n1") }],
    [
      "a last year of zeros",
      { "harvest.txt": vpa(11, 1, "0.1 0.3 0.5\n0.1 0.3 0.5\n0.1 0.3 0.5\n0 0 0", "2018 2021") },
    ],
    ["a weight of 0", { "west.txt": vpa(4, 1, "9 9 9\n1 2 3\n1 2 0\n1 2 5") }],
  ])("take %s", (_, files) => expectAsTable(load({ ...STOCK, ...files })));

  it.each([
    [
      { "matprop.txt": vpa(6, 2, "0 0.5 1 1") },
      /matprop.txt: line 6: it has 4 numbers.*asks for 3/,
    ],
    [{ "matprop.txt": vpa(6, 2, "0 0.5 1\n0 0.6 1") }, /matprop.txt: it has 2 rows.*asks for 1/],
    [{ "harvest.txt": vpa(11, 2, "9 0.1 0.3 0.5", undefined, "0 3") }, /has the ages 0 to 3/],
    [{ "matprop.txt": vpa(6, 2, "0,0.5,1\n0, 0.5, 1\n2019 revised in 2020,2021 by us") }, /^$/],
    [{ "mprop.txt": vpa(8, 3, "0.25 0.25 0.25") }, /^$/],
  ])("warn of numbers that are left out, unless those say the same", async (files, warning) => {
    const { warnings } = await expectAsTable(load({ ...STOCK, ...files }));
    expect(warnings.join()).toMatch(warning);
  });

  it("are read as FLR writes them: the whole catch's weight, and F under the code 12", async () => {
    const titled = (title, text) => text.replace("A title", title).replace("\n1 11", "\n1 12");
    const files = {
      ...STOCK,
      "weca.txt": vpa(3, 2, "7 8 9"),
      "whole.txt": STOCK["weca.txt"].replace("\n1 3", "\n1 26"),
      "harvest.txt": titled("cod fishing mortality - harvest", STOCK["harvest.txt"]),
      "numbers.txt": titled("Stock numbers", vpa(11, 3, "1000")),
    };
    await expectAsTable(load(files));
    await expectAsTable(load({ ...files, "index.txt": `${INDEX}whole.txt\n` }));
    for (const unused of [{ "index.txt": INDEX }, { "whole.txt": vpa(26, 2, "NA NA NA") }])
      expect((await load({ ...files, ...unused })).fishery.groups[0].value).toEqual([7, 8, 9]);
  });

  it.each([
    ["in another order", INDEX.replace("fprop.txt\nmprop.txt", "mprop.txt\nfprop.txt"), /^$/],
    ["without its first lines", INDEX.replaceAll("****\n", ""), /^$/],
    [
      "without M",
      INDEX.replace("natmor.txt\n", ""),
      /lists no file of the natural mortality, so natmor.txt/,
    ],
  ])("are found by their codes in an index %s", async (_, index, warning) => {
    const files = { ...STOCK, "index.txt": index, "decoy.txt": vpa(7, 3, "0.9") };
    expect((await expectAsTable(load(files))).warnings.join()).toMatch(warning);
  });

  it.each(["stock weights, kg", ""])("may have %j on the second line, as in SAM", (line) =>
    expectAsTable(
      load({ ...STOCK, "west.txt": undefined, "sw.dat": STOCK["west.txt"].replace("1 4", line) }),
    ),
  );

  const F_AT_AGE =
    "Year,0,1,2,3+\n2017,NA,9,9,9\n2018,NA,0.1,0.3,0.4\n2019,NA,0.1,0.3,0.5\n2020,NA,0.1,0.3,0.6\n2021,NA,9,9,9\n";
  const withCsv = (text) => load({ ...STOCK, "harvest.txt": undefined, "fatage.csv": text });
  it.each([F_AT_AGE, F_AT_AGE.replaceAll(",", ";").replaceAll(".", ",")])(
    "take F from ICES's fatage.csv: %#",
    async (text) => {
      const { fishery, warnings } = await expectAsTable(withCsv(text));
      expect(warnings).toEqual([]);
      [0.1, 0.3, 0.5].forEach((f, j) => expectClose(fishery.groups[0].selectivity[j], f));
    },
  );

  it.each([
    ["Year", "Age", /fatage.csv: no line starts with the heading "Year"/],
    ["3+", "Fbar", /fatage.csv: line 1.*"Fbar" is no age/],
    ["0.3,0.5", "NA,0.5", /fatage.csv: line 4: the number for age 2 in 2019 is missing/],
    ["0.3,0.5", "0,3,0.5", /fatage.csv: line 4: it has 6 cells/],
    ["0.3,0.5", "-0.3,0.5", /fatage.csv: line 4.*negative/],
    ["2021", "2020", /fatage.csv: line 6.*also on line 5/],
  ])("refuse a fatage.csv in which %s becomes %s", (from, to, message) =>
    expect(withCsv(F_AT_AGE.replace(from, to))).rejects.toThrow(message),
  );

  describe("as the slots of an FLStock", () => {
    const SLOTS = {
      "catch.wt": [1.5, 2.5, 4.5],
      "landings.wt": [7, 8, 9],
      "stock.wt": [1, 2, 4],
      m: [0.2, 0.2, 0.2],
      mat: [0, 0.5, 1],
      harvest: [0.1, 0.3, 0.5],
      "harvest.spwn": [0.1, 0.1, 0.1],
      "m.spwn": [0.25, 0.25, 0.25],
    };
    const rows = Object.entries(SLOTS).flatMap(([slot, numbers]) =>
      Object.entries({
        2017: 0.1,
        2018: 1,
        2019: 1,
        2020: 1,
        2021: slot === "harvest" ? NaN : 0.5,
      }).flatMap(([year, factor]) =>
        numbers.map((x, j) =>
          `${slot},${j + 1},${year},all,${x * factor},f\n`.replace("NaN", "NA"),
        ),
      ),
    );
    const text = `slot,age,year,season,data,units\ncatch,all,2020,all,90,t\n${rows.join("")}`;
    const read = (csv) => readWorded(Buffer.from(csv), ".csv", { ...CURVE, ...FISHED });

    it("give the same fishery", async () => {
      expect((await expectAsTable(read(text))).warnings).toEqual([]);
    });

    it.each([
      ["m,1,2017,all", 'm,1,2017,"2"', /has 2 seasons/],
      [/(?<=harvest,.*),f/g, ",hr", /harvest is in "hr"/],
      ["\nmat,1,2017", "\nTotal,1,2017", /"Total" is no slot of an FLStock/],
      [/mat,.*\n/g, "", /slot mat has no numbers/],
      [/mat,2,2019.*\n/, "", /mat for age 2 in 2019 is missing/],
      ["mat,3,2019,all,1", "$&00", /is 100, but must be from 0 to 1/],
    ])("are refused when %s becomes %s", (from, to, message) =>
      expect(read(text.replace(from, to))).rejects.toThrow(message),
    );
  });

  it("say when fecundity holds the mortality before spawning", async () => {
    const notesOf = async (share) =>
      (await load({ ...STOCK, "mprop.txt": vpa(8, 3, share) })).notes.join();
    expect(await notesOf("0.25")).toContain("fecundity is net of");
    expect(await notesOf("0")).not.toContain("fecundity is net of");
  });

  it("carry the last F and the last weight to older ages, and say so", async () => {
    const { fishery, warnings } = await load({
      ...STOCK,
      "harvest.txt": vpa(27, 2, "0.1 0.3", undefined, "1 2"),
      "weca.txt": vpa(3, 2, "1 2 0"),
    });
    expect(fishery.groups[0]).toMatchObject({ selectivity: [0.1, 0.3, 0.3], value: [1, 2, 2] });
    expect(warnings.join()).toMatch(/weights of 0 at age 3.*ends at age 2/);
  });

  it.each([
    [{ "west.txt": vpa(4, 1, "1 2 3\n1 2 3") }, /west.txt: it has 2 rows.*cut off/],
    [{ "west.txt": vpa(4, 1, "1 2 3\n1 2 3\n1 2 3\n1 2") }, /west.txt: line 9: it has 2 numbers/],
    [
      { "matprop.txt": vpa(6, 2, "0 50 100") },
      /matprop.txt: line 6: "50", for age 2 in 2018.*from 0 to 1/,
    ],
    [{ "matprop.txt": vpa(6, 2, "0,0 0,5 1,0") }, /matprop.txt: line 6: "0,0".*decimal comma/],
    [{ "mprop.txt": vpa(8, 3, "0,25") }, /mprop.txt: line 6: "0,25".*decimal comma/],
    [
      { "weca.txt": vpa(3, 1, "2019 1 2 3\n2020 1 2 3", "2019 2020") },
      /weca.txt: line 6: the rows start with their year/,
    ],
    [
      { "matprop.txt": vpa(6, 1, "0 1 1\n0 0 0", "2019 2020") },
      /matprop.txt: every number for 2020 is 0/,
    ],
    [{ "natmor.txt": vpa(5, 3, ",2") }, /natmor.txt: line 6: ",2".*decimal comma/],
    [{ "weca.txt": vpa(3, 1, "2019 1 2\n2020 1 2", "2019 2020") }, /start with their year/],
    [{ "natmor.txt": vpa(5, 2, "0.2 0.2 0") }, /natmor.txt: M is 0 at age 3/],
    [{ "natmor.txt": vpa(5, 4, "0.2") }, /form 4 is unknown/],
    [{ "natmor.txt": vpa(5, 1, "0.2", "1 99999") }, /no range of years/],
    [{ "natmor.txt": undefined }, /no Lowestoft file there holds the natural mortality/],
    [{ "other.txt": vpa(5, 3, "0.5") }, /could each be the natural mortality/],
    [{ "harvest.txt": undefined }, /needs the fishery's selectivity.*use solve/],
    [
      { "index.txt": INDEX, "west.txt": vpa(3, 2, "1 2 4") },
      /line 6: this line is for the stock weight.*catch weight/,
    ],
    [
      { "index.txt": INDEX.replace("west.txt", "gone.txt") },
      /"gone.txt", the stock weight, is not beside it/,
    ],
  ])("name the file and the cause", (files, message) =>
    expect(load({ ...STOCK, ...files })).rejects.toThrow(message),
  );

  it.each([
    [
      { "natmor.txt": vpa(5, 2, "0.2 0.2 0") },
      {},
      "immortal-plus-group",
      { file: "natmor.txt" },
      [{ set: { plusGroup: false } }],
    ],
    [
      {},
      { mortality: "0" },
      "immortal-plus-group",
      { option: "mortality" },
      [{ set: { plusGroup: false } }],
    ],
    [
      { "natmor.txt": vpa(5, 5, "9\nNA\n0.2\n0.3") },
      {},
      "bad-number",
      { file: "natmor.txt", line: 7 },
      [{ ask: { years: "FROM-TO" } }],
    ],
    [{ "natmor.txt": vpa(5, 3, "NA") }, {}, "bad-number", { file: "natmor.txt", line: 6 }, []],
    [
      { "index.txt": INDEX.replace("west.txt", "gone.txt") },
      {},
      "missing-file",
      { file: "index.txt", line: 6 },
      [],
    ],
    [{}, { mBeforeSpawning: "2" }, "bad-number", { option: "mBeforeSpawning" }, []],
  ])(
    "stop with a code, a place and remedies: %#",
    async (files, options, code, place, remedies) => {
      const { diagnostic } = await load({ ...STOCK, ...files }, options).catch((error) => error);
      expect(diagnostic).toMatchObject({ severity: "stop", code, remedies });
      expect(diagnostic.place).toEqual(place);
    },
  );

  it("may have an M of 0 in a last age that is no plus group", async () => {
    const files = { ...STOCK, "natmor.txt": vpa(5, 2, "0.2 0.3 0") };
    const { groups } = (await load(files, { plusGroup: false })).fishery;
    expect(groups[0]).toMatchObject({
      plusGroup: false,
      mortality: [expect.closeTo(0.2), expect.closeTo(0.3), 0],
    });
  });

  it("keep a diagnostic's parts on the way from the disk, and get their file's path", async () => {
    const wide = scratch({ ...STOCK, "index.txt": INDEX, "matprop.txt": vpa(6, 2, "0 0.5 1 1") });
    for (const input of [wide, path.join(wide, "index.txt")]) {
      const { diagnostics } = await readModelFile(input, CURVE);
      expect(diagnostics.filter(({ severity }) => severity === "warning")).toMatchObject([
        { code: "extra-columns", place: { file: path.join(wide, "matprop.txt"), line: 6 } },
      ]);
    }
    const immortal = scratch({ ...STOCK, "natmor.txt": vpa(5, 3, "0") });
    const { diagnostic, message } = await readModelFile(immortal, {
      capacity: "9",
      slope: "2",
    }).catch((error) => error);
    expect([diagnostic.code, diagnostic.place]).toEqual([
      "immortal-plus-group",
      { file: path.join(immortal, "natmor.txt") },
    ]);
    expect(message).toContain("--no-plus-group");
  });

  it("are read from a folder or from its index, but not singly", () => {
    const folder = scratch({ ...STOCK, "index.txt": INDEX, "decoy.txt": vpa(5, 3, "0.5") });
    const [byFolder, byIndex] = [".", "index.txt"].map((file) =>
      cli(["msy", file, "--json", ...FLAGS], folder).json(),
    );
    expect([byFolder.msy.f > 0, byIndex]).toEqual([true, byFolder]);
    expect(cli(["solve", ".", ...FLAGS], folder).stdout).toContain("certified");
    expectRefusal(cli(["solve", "west.txt", ...FLAGS], folder), /one Lowestoft file.*folder/);
  });

  it("are refused with a message, or solve, however they are damaged", async () => {
    const files = { ...STOCK, "index.txt": INDEX };
    const inserted = fc.constantFrom("", "\n", " ", "0", "9", "-", "NA", "1e999", "*", ",", "\0");
    const outcomes = new Set();
    const property = fc.asyncProperty(
      fc.constantFrom(...Object.keys(files)),
      fc.nat(),
      fc.constantFrom(0, 1, 3, 1000),
      inserted,
      async (name, at, removed, text) => {
        const place = at % files[name].length;
        const loaded = await load({
          ...files,
          [name]: files[name].slice(0, place) + text + files[name].slice(place + removed),
        }).catch((error) => error);
        outcomes.add(loaded instanceof Error);
        if (loaded instanceof Error) expect(loaded).toBeInstanceOf(InputError);
        else expectFeasible(loaded.model, solve(loaded.model));
      },
    );
    await fc.assert(property, { seed: 7, numRuns: RUNS, unbiased: true });
    expect(outcomes.size).toBe(2);
  });
});

it.each([
  ["PM", "0.5", /"PM": it is ignored.*--m-before-spawning/],
  ["harvest.spwn", "0.5", /--f-before-spawning/],
  ["Fprop", "0.5", /--f-before-spawning/],
  ["CWt", "2", /the weight in the catch/],
  ["sel2", "1", /a second fleet/],
  ["retention", "0.5", /discards/],
  ["F_gillnet", "0.5", /a second fleet/],
  ["DSel", "0.5", /discards/],
  ["propM", "0.5", /--m-before-spawning/],
  ["discards", "0", /^$/],
  ["PF", "0", /^$/],
])("msy warns of an unread column %s of %s, if it matters", async (heading, number, warning) => {
  const table = `Age,M,Mat,SWt,Sel,${heading}\n1,0.3,0,1,0.2,${number}\n2+,0.2,1,2,1,${number}\n`;
  const { warnings } = await readWorded(Buffer.from(table), ".csv", { ...CURVE, ...FISHED });
  expect(warnings.join()).toMatch(warning);
});
