// What each released version offered, as recorded from its own build. Later versions may only add to it.
import { createHash } from "node:crypto";
import fs from "node:fs";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { suiteInstances } from "../bench/suites.js";
import { familyOfCase, generateSized } from "../src/generators/cases.js";
import { FAMILY_NAMES, generateModel } from "../src/generators/index.js";
import { defaultFamilies } from "../src/generators/plan.js";
import {
  cli,
  exampleData,
  expectClose,
  expectRefusal,
  read,
  readCsv,
  ROOT,
  scratch,
} from "./helpers.js";

const RELEASES = ["0.1.0", "0.2.0"].map((version) => ({
  version,
  folder: `${ROOT}/test/fixtures/released-${version}`,
  ...JSON.parse(read(`test/fixtures/released-${version}.json`)),
}));
const PACKAGE = JSON.parse(read("package.json"));
/** Exports since the last release. Each is a promise, so none is added by accident. */
const ADDED = { "./formats": ["InputError", "readModel"], "./audit": ["audit"] };
/** msy reads no matrix, so every release has refused this flag. Its help no longer offers it. */
const HIDDEN = { msy: ["--first-entry=", "fecundity", "stasis"] };

const hash = (value) =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);

/** The releases share most instances, and the large ones are slow to make. */
const instanceHashes = new Map();
function hashOfInstance(family, size, replicate) {
  const key = JSON.stringify([family, size, replicate]);
  if (!instanceHashes.has(key))
    instanceHashes.set(key, hash(generateSized(family, size, 1, replicate)));
  return instanceHashes.get(key);
}

/** The arguments that made the stored runs, with a candidate that needs no Python. */
function argumentsOf(kind) {
  const candidate = ["--candidate", `"${process.execPath}" "${ROOT}/examples/candidate.mjs"`];
  const solvers = "sweep,one-lp,search-highs,grid-glpk-100";
  return kind === "verify"
    ? [kind, "--cases", "4", ...candidate]
    : [kind, "--size", "2x3,3x5", "--instances", "2", "--solver", solvers, ...candidate];
}

const newRuns = {};
/** Every release is compared with the same new run. */
function folderWithNewRun(kind) {
  if (newRuns[kind]) return newRuns[kind];
  const folder = scratch();
  expect(cli([...argumentsOf(kind), "--out", "new"], folder).status).toBe(0);
  expect(cli(["report", "new"], folder).status).toBe(0);
  return (newRuns[kind] = folder);
}

function expectNames(folder, { files, macros }) {
  expect(files.filter((file) => !fs.existsSync(`${folder}/${file}`))).toEqual([]);
  const defined = read(folder, "macros.tex");
  expect(macros.filter((macro) => !defined.includes(`command{\\${macro}}`))).toEqual([]);
}

it.each(Object.entries(PACKAGE.exports).filter(([, files]) => files.types))(
  "exports from %s what was released or is listed as added, and nothing else",
  async (entry, files) => {
    const released = RELEASES.flatMap(({ exports }) => exports[entry]?.values ?? []);
    expect(Object.keys(await import(`${ROOT}/${files.default}`)).sort()).toEqual(
      [...new Set([...released, ...(ADDED[entry] ?? [])])].sort(),
    );
  },
);

describe.each(RELEASES)("release $version", (release) => {
  it.each(Object.entries(release.exports))("keeps the types of %s", (entry, { types }) => {
    const declared = ts
      .createSourceFile("index.d.ts", read(PACKAGE.exports[entry].types), ts.ScriptTarget.Latest)
      .statements.flatMap((statement) =>
        statement.exportClause.elements.map(({ name }) => name.text),
      );
    expect(declared).toEqual(expect.arrayContaining(types));
  });

  it("keeps the scripts, the command and the schema's path", () => {
    expect(Object.keys(PACKAGE.scripts)).toEqual(expect.arrayContaining(release.scripts));
    for (const file of [PACKAGE.bin["leslie-harvest"], PACKAGE.exports["./model.schema.json"]])
      expect(fs.existsSync(`${ROOT}/${file}`), file).toBe(true);
  });

  it.each(Object.entries(release.commands))(
    "keeps the arguments and flags of %s",
    (command, released) => {
      const help = cli([command, "--help"]).stdout;
      const flags = [...help.matchAll(/^ {2}(--[a-z-]+)( <)?/gm)].map(
        ([, flag, value]) => flag + (value ? "=" : ""),
      );
      // An argument that was required may have become optional.
      const usage = `Usage: leslie-harvest ${command} [options] ${released.arguments}`.trim();
      expect([usage, usage.replace(/<(\w+)>/, "[$1]")]).toContain(help.split("\n")[0]);
      const shown = (list) => list.filter((item) => !HIDDEN[command]?.includes(item));
      expect(flags).toEqual(expect.arrayContaining(shown(released.flags)));
      for (const choice of shown(released.choices)) expect(help).toContain(`"${choice}"`);
      for (const solver of command === "bench" ? release.solvers : [])
        expect(help).toContain(solver);
    },
  );

  describe("a seed and a number give the released model", () => {
    it.each(Object.entries(release.rotations))("with --curves %s", (curves, released) => {
      expect(FAMILY_NAMES).toEqual(
        Object.keys(release.families).slice(0, release.rotations.concave.families),
      );
      const families = defaultFamilies(curves === "any");
      expect(families).toHaveLength(released.families);
      const models = Array.from({ length: 300 }, (_, k) =>
        generateModel(familyOfCase(k + 1, families), 1, k + 1),
      );
      expect(hash(models)).toBe(released.models);
    });

    it.each(Object.entries(release.families))("in the family %s", (family, expected) => {
      const models = [1, 2, 2 ** 32 - 1].flatMap((seed) =>
        [1, 2, 3, 1000, 99_999].map((number) => generateModel(family, seed, number)),
      );
      expect(hash(models)).toBe(expected);
    });

    it.each(Object.entries(release.suites))("in the benchmark's suite %s", (suite, released) => {
      const named = (name) => ({ name, data: exampleData(name) });
      const stocks = ["petrale-sole", "pacific-hake", "alaska-sablefish"].map(named);
      const models = suiteInstances(suite, { stocks, small: named("paper-1a") })
        .slice(0, released.instances)
        .map(({ section, setting, source, size, replicate }) => {
          // The largest would take minutes to make. Smaller ones pin the same family.
          const model =
            source.data?.groups ??
            (size.groups * size.ages > 1e5
              ? source.family
              : hashOfInstance(source.family, size, replicate));
          return [section, setting, size.groups, size.ages, replicate, model];
        });
      expect(hash(models)).toBe(released.models);
    });
  });

  describe.each([
    ["verify", "cases.csv"],
    ["bench", "runs.csv"],
  ])("its stored shards of %s", (kind, rowFile) => {
    const shards = [1, 2].map((shard) => `${release.folder}/${kind}-${shard}`);

    it("merge into a report with every row, file and macro, which can be compared", () => {
      const folder = scratch();
      expect(cli(["report", ...shards, "--out", "all"], folder).status).toBe(0);
      const [stored, merged] = [
        shards.flatMap((shard) => readCsv(shard, rowFile)),
        readCsv(folder, "all", rowFile),
      ];
      expect(merged).toHaveLength(stored.length);
      expect(merged).toEqual(
        expect.arrayContaining(stored.map((row) => expect.objectContaining(row))),
      );
      expectNames(`${folder}/all`, release.reports[kind]);
      const comparison = cli(["compare", shards[0], "all", "--json"], folder).json();
      expect(comparison.changes).toEqual([]);
      expect(comparison.compared).toBeGreaterThan(0);
    });

    it("are not resumed by other code, nor overwritten", () => {
      const folder = scratch();
      fs.cpSync(shards[0], `${folder}/run`, { recursive: true });
      expectRefusal(
        cli([...argumentsOf(kind), "--shard", "1/2", "--out", "run"], folder),
        /holds a different run/,
      );
      for (const file of ["manifest.json", rowFile])
        expect(read(folder, "run", file)).toBe(read(shards[0], file));
    });

    it.runIf(process.env.ALL_TESTS)("have the names and the instances of a new run", () => {
      const folder = folderWithNewRun(kind);
      expectNames(`${folder}/new`, release.reports[kind]);
      expect(cli(["compare", shards[0], "new", "--json"], folder).json().compared).toBe(
        cli(["compare", shards[0], shards[0], "--json"], folder).json().compared,
      );
    });
  });

  it.each(Object.entries(release.published))(
    "keeps the names in the published run %s",
    (suite, names) => {
      expectNames(`${ROOT}/reports/published/${suite}`, names);
    },
  );

  it("has a model file and answers that still open, and whose keys are still written", () => {
    const model = `${release.folder}/model.json`;
    const flags = { "answer.json": "--json", "compact.json": "--compact" };
    const files = fs.readdirSync(release.folder).filter((file) => file in flags);
    expect(files).toContain("answer.json");
    for (const file of files) {
      const stored = JSON.parse(read(release.folder, file));
      expect(cli(["check", model, `${release.folder}/${file}`, "--json"]).json().status).toBe(
        "certified",
      );
      const answer = cli(["solve", model, flags[file]]).json();
      expectClose(answer.objective, stored.objective);
      expect(Object.keys(answer)).toEqual(expect.arrayContaining(Object.keys(stored)));
    }
  });
});
