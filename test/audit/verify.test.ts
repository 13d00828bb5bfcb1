import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { FAMILY_NAMES } from "../../src/generators/index.js";
import { NOT_CONCAVE_NAMES } from "../../src/generators/rotation.js";
import { generateSized } from "../../src/generators/cases.js";
import {
  candidateIn,
  cli,
  examplePath,
  lacks,
  MAIN,
  read,
  readCsv,
  run,
  scratch,
  startCli,
  STOCKS,
  until,
} from "../helpers.js";

const stocks = Object.keys(STOCKS).map(examplePath);

function verify(args, body) {
  const folder = scratch();
  const result = cli(
    [
      "verify",
      ...args,
      ...(body ? candidateIn(folder, body) : []),
      "--out",
      "run",
      "--workers",
      "1",
    ],
    folder,
  );
  return { ...result, folder, rows: readCsv(folder, "run/cases.csv") };
}

function isRunning(pid) {
  return /^[^Z]/.test(run("ps", ["-o", "stat=", "-p", pid]).stdout.trim());
}

it("passes every family, with the reference confirming, and ends with the seed and the file", () => {
  const { status, stdout, rows } = verify([
    "--cases",
    String(3 * FAMILY_NAMES.length),
    "--seed",
    "11",
  ]);
  expect(status).toBe(0);
  for (const family of FAMILY_NAMES)
    expect(stdout).toMatch(new RegExp(`^${family} +3 +3 +3 `, "m"));
  expect(stdout).toMatch(/Seed 11\. .* run\/cases.csv\n$/);
  expect(
    rows.every(
      (row) => row.lower_bound <= row.saddle_objective * (1 + 1e-9) && row.sweep_residual !== "",
    ),
  ).toBe(true);
  const checks = new Set(rows.flatMap((row) => row.checks.split(" ")));
  expect([...checks]).toEqual(
    expect.arrayContaining([
      "unroll",
      "brute-force",
      "preserving",
      "preserving-lp",
      "keep",
      "steady",
    ]),
  );
});

it("passes the three real stocks", () => {
  const { status, json } = verify([...stocks, "--json"]);
  expect(json()).toMatchObject({ cases: 3, passed: 3, failed: 0, inconclusive: 0, confirmed: 3 });
  expect(status).toBe(0);
});

it.each([
  [1 + 1e-4, "too high"],
  [1 - 1e-4, "too low"],
  [1 + 1e-8, "too high"],
  [1 - 1e-8, "too low"],
])("fails a solver that is off by a factor of %d", (factor, reason) => {
  const { status, rows } = verify(
    [stocks[1], examplePath("paper-1a")],
    `say({ objective: answer.objective * ${factor} })`,
  );
  expect(status).toBe(1);
  expect(rows).toMatchObject(
    Array(2).fill({
      verdict: "wrong",
      blame: "candidate",
      reason: expect.stringContaining(reason),
    }),
  );
});

it("takes a wider --tolerance, and a full answer", () => {
  expect(
    verify([...stocks, "--tolerance", "1e-6"], "say({ objective: answer.objective * (1 + 1e-8) })")
      .status,
  ).toBe(0);
  expect(verify(["--cases", "30"], "say(answer)").status).toBe(0);
});

it("says which parts of a candidate's answers it checked", () => {
  const { stdout } = verify(
    ["--cases", "3"],
    "say({ objective: answer.objective, dual: count > 1 ? answer.dual : null, u: [-1] })",
  );
  expect(stdout).toContain("checked: objective in 3, dual in 2.");
});

it("says how little a lone aggregate is held to", () => {
  const { status, stdout } = verify(
    [examplePath("paper-1a")],
    "say({ objective: answer.objective, aggregate: answer.aggregate * (1 + 2e-5) })",
  );
  expect([status, stdout]).toEqual([
    0,
    expect.stringContaining("checked only to earn the objective"),
  ]);
});

it("passes an LP solver's rounding and its own choice of dual, but no other dual", () => {
  const rounded = "harvest: answer.harvest.map((row) => row.map((count) => count || -1e-18))";
  for (const parts of [`...answer, ${rounded}`, "objective: answer.objective"]) {
    const statusWith = (v0) =>
      verify([examplePath("paper-1b")], `say({ ${parts}, dual: { v0: ${v0} } })`).status;
    expect(["-1 / 6", "-1"].map(statusWith)).toEqual([0, 1]);
  }
});

it.skipIf(lacks("python3"))("passes the Python example on every family", () => {
  expect(
    verify([
      "--cases",
      "31",
      "--candidate",
      `python3 "${examplePath("candidate.py")}"`,
      "--json",
    ]).json(),
  ).toMatchObject({ passed: 31 });
});

describe.runIf(process.env.ALL_TESTS)(
  "a candidate that fails its second case is restarted, and passes the rest",
  () => {
    it.each([
      ["process.exit(3)", "crashed", /exited with code 3/],
      ["for (;;);", "timed-out", /no answer within 5 s/],
      ['say("Iteration 1")', "wrong", /not JSON/],
      ["say('{\"objective\": NaN}')", "wrong", /not JSON with finite numbers/],
      ['say(JSON.stringify(answer) + "\\nDone.")', "wrong", /more than one line/],
      ["say({ objective: null })", "wrong", /objective: found null/],
    ])("%s", (misdeed, verdict, reason) => {
      const body = `fs.appendFileSync("pids", process.pid + " " + spawn(process.platform === "linux" ? "timeout" : "env", [...(process.platform === "linux" ? ["600"] : []), "sleep", "600"], { stdio: "ignore" }).pid + " ");
      if (count === 2 && !fs.existsSync("done")) { fs.writeFileSync("done", ""); fs.writeSync(2, "last words"); ${misdeed} } else say(answer);`;
      const { status, rows, folder } = verify(
        ["--cases", "4", "--family", "one-age", "--time-limit", "5"],
        body,
      );
      expect(status).toBe(1);
      expect(rows.map((row) => row.verdict)).toEqual(["passed", verdict, "passed", "passed"]);
      expect(rows[1]).toMatchObject({
        blame: "candidate",
        reason: expect.stringMatching(reason),
        candidate_stderr: "last words",
      });
      expect(read(folder, "pids").trim().split(" ").filter(isRunning)).toEqual([]);
    });
  },
);

it.each(["SIGINT", "SIGKILL"])("leaves no candidate running after %s", async (signal) => {
  const folder = scratch();
  const candidate = candidateIn(
    folder,
    'fs.writeFileSync("draft", String(process.pid)); fs.renameSync("draft", "pid"); for (;;);',
  );
  const { child, ended } = startCli(
    ["verify", "--cases", "1", "--time-limit", "600", ...candidate],
    folder,
  );
  await until(() => fs.existsSync(`${folder}/pid`));
  expect(isRunning(read(folder, "pid"))).toBe(true);
  child.kill(signal);
  await ended;
  await until(() => !isRunning(read(folder, "pid")));
});

it("shrinks a failure, and prints a command that replays it", () => {
  const dropsPlusGroups =
    "for (const group of model.groups) delete group.plusGroupSurvival; try { say(solve(parseModel(model))) } catch { say({ objective: 0 }) }";
  const { stdout, folder } = verify(["--cases", "6", "--family", "plus-group"], dropsPlusGroups);
  const [, replay, file] = /^ {2}npx leslie-harvest (verify (\S+) .*)$/m.exec(stdout);
  const { groups } = JSON.parse(read(folder, file));
  expect(groups).toHaveLength(1);
  expect(groups[0].value.length).toBeLessThanOrEqual(2);
  expect(JSON.stringify(groups)).not.toMatch(/[1-9]\.?[1-9]{2}/);
  const replayed = run("sh", ["-c", `"${process.execPath}" "${MAIN}" ${replay}`], folder);
  expect([replayed.status, replayed.stdout]).toEqual([1, expect.stringContaining("1 wrong")]);
});

it.runIf(process.env.ALL_TESTS)("ends a back end that takes too long, and goes on", () => {
  const folder = scratch({
    "large.json": generateSized("life-history", { groups: 60, ages: 50 }, 1, 1),
  });
  const args = [
    "verify",
    "large.json",
    examplePath("paper-1a"),
    "--backend",
    "javascript-lp-solver",
    "--time-limit",
    "3",
    "--workers",
    "1",
    "--out",
    "run",
  ];
  expect(cli(args, folder).status).toBe(0);
  expect(readCsv(folder, "run/cases.csv")).toMatchObject([
    { verdict: "passed", blame: "reference", reference_status: "timed-out" },
    { verdict: "passed", reference_status: "confirmed" },
  ]);
});

it("exits 1 when the reference confirms too little", () => {
  const { status, stdout } = verify(["--cases", "2", "--grid", "1000000", "--time-limit", "0.05"]);
  expect([status, stdout]).toEqual([1, expect.stringContaining("compared too little")]);
});

it("lets javascript-lp-solver's own failures fail nobody else", () => {
  const hard = ["--family", "survivorship-underflow", "--cases", "3"];
  const { status, stdout, rows } = verify([...hard, "--backend", "javascript-lp-solver"]);
  const missed = rows.filter((row) => row.reference_status !== "confirmed");
  expect([status, stdout]).toEqual([0, expect.stringContaining("GLPK was asked instead")]);
  expect(missed.length).toBeGreaterThan(0);
  for (const row of missed)
    expect(row).toMatchObject({ blame: "reference", second_reference_status: "confirmed" });
});

it("adds the curves that are not concave, and says that the reference is then only a lower bound", () => {
  const { status, stdout, rows } = verify(["--curves", "any", "--cases", "42"], "say(answer)");
  const added = rows.filter(({ global_objective }) => global_objective !== "");
  expect([status, added.map(({ family }) => family)]).toEqual([0, NOT_CONCAVE_NAMES]);
  expect(stdout).toContain("lower bound");
  for (const { checks, reference_upper } of added)
    expect([checks.includes("steady"), checks.includes("candidate-dual"), reference_upper]).toEqual(
      [false, true, ""],
    );
});

it("catches a candidate that stops on the lesser of two humps that differ by 1e-7", () => {
  const { rows } = verify(
    ["--family", "near-tie", "--cases", "1"],
    "say({ objective: answer.objective * (1 - 1e-7) })",
  );
  expect(rows.map(({ verdict, blame }) => [verdict, blame])).toEqual([["wrong", "candidate"]]);
});

it.runIf(process.env.ALL_TESTS)(
  "catches every planted fault, several of which the plain grid passes",
  () => {
    const { status, json } = cli(["faults", "--json", "--grid", "20"]);
    const faults = json().faults.filter(({ isControl }) => !isControl);
    expect(faults.length).toBeGreaterThanOrEqual(12);
    expect(faults.filter(({ audit }) => audit.survived >= 200)).toEqual([]);
    expect(faults.filter(({ grid }) => grid.survived === 200).length).toBeGreaterThanOrEqual(5);
    expect(status).toBe(0);
    expect(cli(["faults", "--cases", "1", "--grid", "3"]).status).toBe(1);
  },
);
