import { describe, expect, it } from "vitest";
import { compareBenchmarks } from "../../bench/changes.js";
import { labelledRows } from "../../bench/labelled-rows.js";
import { htmlFile } from "../../src/render/documents.js";
import { macroWord } from "../../src/render/latex.js";
import { tableAsLatex } from "../../src/render/latex-table.js";
import { appendixFile, macrosFile, manuscriptFile } from "../../src/render/manuscript.js";
import { reportAsText } from "../../src/render/report-text.js";
import { linesIn, madeUpRun, reportOf, tableIn } from "./made-up.js";

const RUN = madeUpRun({
  "2×20": {
    saddle: [1, 4],
    compact: [0.5, 2],
    certified: [1.5, 6],
    sweep: { times: [3, 12], gap_relative: 3e-15 },
    knapsack: [2.5, 10],
    "one-lp": [7, 28],
    "search-highs": [90, 360],
    "search-native": [30, 120],
    "grid-glpk-100": { times: [600, 2400], gap_relative: 2e-4 },
    conic: { times: [0, 0], status: "skipped" },
  },
  "100×50": {
    saddle: [5, 20],
    compact: [4, 16],
    certified: [8, 32],
    sweep: [50, 200],
    knapsack: [28, 112],
    "one-lp": [35, 140],
    "search-highs": [900, 3600],
    "search-native": [440, 1760],
    "grid-glpk-100": { times: [0, 0], status: "skipped" },
    "grid-compact-100": { times: [4500, 18000], gap_relative: 6e-5 },
  },
});
const REPORT = reportOf([RUN]);

describe("the headline", () => {
  it("sets sweep and saddle beside the grid, and marks the compact form", () => {
    expect(linesIn(REPORT, "headline")).toEqual([
      "| 2×20 | sweep | 6.00 | 3.0e-15 | 200 [200, 200] |",
      "|  | saddle | 2.00 | 1.0e-15 | 600 [600, 600] |",
      "|  | GLPK grid 100 | 1200 | 2.0e-4 | 1 |",
      "| 100×50 | sweep | 100 | 1.0e-15 | 90.0 [90.0, 90.0] |",
      "|  | saddle | 10.0 | 1.0e-15 | 900 [900, 900] |",
      "|  | GLPK grid 100, compact | 9000 | 6.0e-5 | 1 |",
    ]);
  });

  it("has the same figures in its plot and its macros", () => {
    expect(REPORT.plots[0].points[3]).toEqual({
      series: "sweep",
      setting: "100×50",
      time_seconds: expect.closeTo(0.1),
      gap_relative: 1e-15,
      speed_up: expect.closeTo(90),
      speed_up_low: expect.closeTo(90),
      speed_up_high: expect.closeTo(90),
    });
    for (const macro of [
      "headlineSweepSpeedupTwoByTwenty}{\\num{200}}",
      "headlineSaddleTimeHundredByFifty}{\\num{10.0}}",
      "headlineGridGapHundredByFifty}{\\num{6.0e-5}}",
      "rivalTextbookHundredByFifty}{\\num{7.00}}",
    ])
      expect(macrosFile(REPORT)).toContain(`\\LH${macro}`);
  });

  it("comes first in the terminal, on the page and in the manuscript", () => {
    const title = "Time, objective gap and speed-up over the GLPK grid";
    expect(reportAsText(REPORT).split("\n")[0]).toBe(title);
    expect(/<h3>(.*?)</.exec(htmlFile(REPORT, [], []))[1]).toBe(title);
    expect(manuscriptFile(REPORT, []).match(/(?:tables|figures)\/[\w-]+/g)).toEqual([
      "tables/headline",
      "figures/headline",
      "tables/rivals",
      "figures/profile",
      "tables/gap-sizes",
      "figures/gap-time",
    ]);
  });

  it("measures speed-ups against the solver that is asked for", () => {
    const report = reportOf([RUN], { against: "knapsack" });
    expect(linesIn(report, "headline").slice(1, 4)).toEqual([
      "|  | saddle | 2.00 | 1.0e-15 | 2.50 [2.50, 2.50] |",
      "|  | GLPK grid 100 | 1200 | 2.0e-4 | 0.00417 [0.00417, 0.00417] |",
      "|  | knapsack | 5.00 | 1.0e-15 | 1 |",
    ]);
    expect(linesIn(report, "speed-up-sizes")[1]).toMatch(/^\| sweep \| 1.20 /);
  });
});

it("gives a ratio for each kind of rival, and profiles the strongest", () => {
  expect(linesIn(REPORT, "rivals").slice(2)).toEqual([
    "| 100×50 | textbook | knapsack | 7.00 [7.00, 7.00] | 3.50 [3.50, 3.50] |",
    "|  | general-purpose | native search | 110 [110, 110] | 55.0 [55.0, 55.0] |",
  ]);
  const { points } = REPORT.plots.find(({ name }) => name === "profile");
  expect([...new Set(points.map(({ series }) => series))]).toEqual([
    "saddle",
    "sweep",
    "knapsack",
    "native search",
  ]);
});

it("describes in a caption the solvers that ran, the family and the limit", () => {
  const { caption } = tableIn(REPORT, "headline");
  expect(caption).toMatch(
    /WebAssembly, and solves each LP from scratch.*life-history.*limit for one call is 2 s/,
  );
  expect(caption).not.toMatch(/Knapsack|native/);
  expect(tableIn(REPORT, "time-sizes").caption).toContain("Knapsack");
  expect(tableIn(REPORT, "time-sizes").caption).not.toMatch(/Conic|jsLP/);
});

it("writes the speed targets, but shows them only on request", () => {
  const shown = (report) =>
    [
      reportAsText(report),
      htmlFile(report, [], []),
      manuscriptFile(report, []) + appendixFile(report, []),
    ].map((text) => /targets/.test(text));
  expect(tableIn(REPORT, "targets")).toBeDefined();
  expect(shown(REPORT)).toEqual([false, false, false]);
  expect(shown(reportOf([RUN], { targets: true }))).toEqual([true, true, true]);
});

it("stars a wide table, and sets an interval beside its figure", () => {
  const wide = tableAsLatex(tableIn(REPORT, "headline"), "b");
  expect(wide).toMatch(/begin\{table\*\}[^]*label\{tab:b-headline\}/);
  expect(wide).toContain("\\num{200} & {\\scriptsize[\\num{200}, \\num{200}]}");
  expect(tableAsLatex(tableIn(REPORT, "time-sizes"))).toContain("\\begin{table}");
});

it("narrows the gaps between columns before it cuts the headline in two", () => {
  const measure = (value, interval) => ({ value, style: "measure", interval });
  const widest = (solver) =>
    tableAsLatex({
      ...tableIn(REPORT, "headline"),
      rows: [
        [
          "1000×100",
          solver,
          measure(0.00917),
          { value: 1.7e-15, style: "gap" },
          measure(169000, [122000, 248000]),
        ],
      ],
    });
  const layouts = ["sweep", "GLPK grid 100, compact"].map(widest).map((code) => ({
    parts: code.match(/toprule/g).length,
    margin: code.match(/tabcolsep\}\{(\w+)/)[1],
  }));
  expect(layouts).toEqual([
    { parts: 1, margin: "4pt" },
    { parts: 1, margin: "2pt" },
  ]);
});

it("says in the caption at what size the native grid changes its LP", () => {
  const run = madeUpRun({ "2×20": { saddle: [1], "grid-glpk-100": [9], "grid-native-100": [3] } });
  expect(tableIn(reportOf([run]), "headline").caption).toContain(
    "above 1600 age classes it solves the pruned compact LP",
  );
});

it("spells any names as distinct words of letters", () => {
  const taken = new Set();
  expect(
    ["1000×100", "31×215", "my_v2", "my-v2", "Треска", "é"].map((name) => macroWord(name, taken)),
  ).toEqual([
    "ThousandByHundred",
    "ThirtyOneByTwoHundredFifteen",
    "MyVTwo",
    "MyVTwoTwo",
    "Unnamed",
    "E",
  ]);
});

describe("merged runs", () => {
  const withCandidate = (times, command, more) =>
    madeUpRun(
      { "2×20": { saddle: [1, 4], candidate: times } },
      { candidates: { candidate: command }, ...more },
    );

  it("keep two programs of one name apart, and count a model once", () => {
    const report = reportOf([
      withCandidate([5, 20], "new", { day: 2 }),
      withCandidate([20, 80], "old"),
    ]);
    expect(linesIn(report, "time-sizes")).toEqual([
      "| saddle | **2.00** |",
      "| candidate (2) | 10.0 |",
      "| candidate (1) | 40.0 |",
    ]);
    expect(report.findings[0]).toMatch(/^candidate \(1\) is the program old /);
    expect(tableIn(report, "time-sizes").caption).toContain("Instances of each: 2.");
    expect(macrosFile(report)).toContain("\\LHinstances}{\\num{2}}");
  });

  it.each([
    ["two clocks", { clock: "own" }, ["solver", "2×20"], 3],
    ["two time limits", { effort: { timeLimit: 9 } }, ["solver", "2×20 (1)", "2×20 (2)"], 2],
    ["nothing if they differ only in the seed", { cells: { seed: 2 } }, ["solver", "2×20"], 2],
  ])("keep apart %s", (_, change, header, solvers) => {
    const table = tableIn(
      reportOf([withCandidate([5, 20], "a"), withCandidate([6, 24], "a", change)]),
      "time-sizes",
    );
    expect([table.header, table.rows.length]).toEqual([header, solvers]);
  });
});

describe("two models of one name", () => {
  const file = (cells) =>
    madeUpRun({ cod: { saddle: [1] } }, { cells: { section: "models", family: "file", ...cells } });
  const optimum = (value) => ({ optimum_lower: value, optimum_upper: value });

  it.each([
    ["their fingerprints", { model_fingerprint: "a" }, { model_fingerprint: "b" }],
    ["their optima, in older rows", optimum(3), optimum(4)],
  ])("are told apart by %s", (_, one, other) => {
    expect(tableIn(reportOf([file(one), file(other)]), "time-models").header).toEqual([
      "solver",
      "cod (1)",
      "cod (2)",
    ]);
    const compare = (...cells) =>
      compareBenchmarks(...cells.map((part) => labelledRows([file(part)]).rows), 0.1);
    expect(() => compare(one, other)).toThrow(/share no model/);
    expect(compare(one, one).compared).toBe(1);
  });
});

it("tells too few data from no change", () => {
  const rows = (times) => labelledRows([madeUpRun({ "2×20": { saddle: times } })]).rows;
  expect(compareBenchmarks(rows([1, 1]), rows([4, 20]), 0.1)).toMatchObject({
    changes: [],
    undecided: 1,
    unclear: [{ solver: "saddle", change: expect.stringMatching(/^8.94 \[/) }],
  });
  expect(compareBenchmarks(rows([1, 1]), rows([1.02, 1.021]), 0.1)).toMatchObject({
    changes: [],
    undecided: 0,
  });
});

it.each([
  ["pipe", { own_seconds: 1, round_trip_seconds: 3 }, 0.1, /goes to the pipe/],
  ["pipe", { own_seconds: 2, round_trip_seconds: 3 }, 3, /^$/],
  ["pipe", {}, 3, /goes to the pipe/],
  ["pipe", {}, 1, /^$/],
  ["own", { own_seconds: 1, round_trip_seconds: 3 }, 3, /^$/],
  ["own", { own_seconds: 900, round_trip_seconds: 1 }, 3, /900 times as long/],
])("warns of the clock %s with %o and a pipe of %d ms: %s", (clock, cells, pipe, warning) => {
  const run = madeUpRun(
    { "2×20": { saddle: [1, 1], mine: { times: [10, 10], ...cells }, pipe: [pipe, pipe] } },
    { candidates: { mine: "x" }, clock },
  );
  const report = reportOf([run]);
  expect(report.warnings.join()).toMatch(warning);
  expect(/cannot be right/.test(tableIn(report, "headline").caption)).toBe(
    cells.own_seconds === 900,
  );
  expect(tableIn(report, "headline").caption).toContain(
    clock === "own" ? "own clock" : "through the pipe",
  );
});

it("gives a lone model the ratio of the two times that stand beside it", () => {
  const run = madeUpRun({
    "2×20": {
      saddle: { times: [1], round_times_seconds: "0.001 0.001 0.009" },
      "grid-glpk-100": { times: [400], round_times_seconds: "0.4 0.4 0.4" },
    },
  });
  expect(linesIn(reportOf([run]), "headline")[0]).toMatch(/saddle \| 1.00 \| .* \| 400 \[/);
});
