import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { checkAnswer } from "../src/certificate/index.js";
import { flagOf } from "../src/model/diagnostic-text.js";
import { PARAMETER_NAMES } from "../src/model/curves/registry.js";
import { parseModel } from "../src/index.js";
import { cli, lacks, MAIN, read, ROOT, run, scratch } from "./helpers.js";

const PAGES = [
  "README.md",
  "CHANGELOG.md",
  ...fs
    .readdirSync(`${ROOT}/docs`)
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];

const SLOW_PAGES = ["docs/auditing.md", "docs/benchmarking.md", "docs/wildlife.md"];

const blocksOf = (page) =>
  [...read(page).matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(([, language, code]) => ({
    language,
    code,
  }));

/** A project that has the package installed, and the examples at hand. */
function project() {
  const folder = scratch();
  fs.mkdirSync(`${folder}/node_modules/.bin`, { recursive: true });
  fs.writeFileSync(`${folder}/package.json`, "{}");
  fs.symlinkSync(ROOT, `${folder}/node_modules/leslie-harvest`);
  fs.symlinkSync(MAIN, `${folder}/node_modules/.bin/leslie-harvest`);
  fs.symlinkSync(`${ROOT}/examples`, `${folder}/examples`);
  return folder;
}

/** The command that npx would find, without its second of start-up. package.test.ts goes through npx itself. */
const direct = (code) => code.replaceAll("npx leslie-harvest", "node_modules/.bin/leslie-harvest");

/** Runs a block as `sh -e` would. If it holds only plain calls of our command, they run in-process. */
function runShell(code, folder) {
  const lines = code.replaceAll("\\\n", "").trim().split("\n");
  if (!lines.every((line) => /^npx leslie-harvest [^|&;<>]+$/.test(line)))
    return run("sh", ["-ec", direct(code)], folder);
  let stdout = "";
  for (const line of lines) {
    const words = run("sh", ["-c", `printf '%s\\0' ${line}`], folder).stdout.split("\0");
    const result = cli(words.slice(2, -1), folder);
    if (result.status !== 0) return result;
    stdout += result.stdout;
  }
  return { status: 0, stdout, stderr: "" };
}

describe.each(PAGES)("%s", (page) => {
  const blocks = blocksOf(page);

  const hasCode = blocks.some(({ language }) => ["sh", "js"].includes(language));
  const isLeftToCi = SLOW_PAGES.includes(page) && !process.env.ALL_TESTS;

  it.runIf(hasCode && !isLeftToCi && !lacks("python3"))(
    "has commands and code that run, and print what it shows",
    () => {
      const folder = project();
      let printed = "";
      for (const { language, code } of blocks) {
        if (language === "output")
          for (const line of code.split("\n")) expect(printed).toContain(line);
        if (language !== "sh" && language !== "js") continue;
        const { status, stdout, stderr } =
          language === "js"
            ? run(process.execPath, ["--input-type=module"], folder, {
                input: code,
                env: { ...process.env, FORCE_COLOR: "0" },
              })
            : runShell(code.replace(/^npm run (\w+) --/gm, "npx leslie-harvest $1"), folder);
        expect(status, code + stderr).toBe(0);
        printed = stdout;
      }
    },
  );

  it("links only to files and headings that exist, and names only flags that do", () => {
    const text = read(page);
    for (const [, file, heading] of text.matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path.resolve(ROOT, path.dirname(page), file || path.basename(page));
      expect(fs.existsSync(target), target).toBe(true);
      if (heading)
        expect(read(target).toLowerCase().replaceAll(",", "").replaceAll(" ", "-")).toContain(
          `#-${heading}\n`,
        );
    }
    const source = fs
      .readdirSync(`${ROOT}/src/cli`)
      .map((file) => read("src/cli", file))
      .concat(PARAMETER_NAMES.map(flagOf))
      .join();
    for (const [flag] of text.matchAll(/(?<=`|leslie-harvest .*)--[a-z][a-z-]+/g))
      expect(`${source} --help --global`).toContain(flag);
  });
});

it("shows a model that parses, and an answer that is certified", () => {
  const [model, answer] = blocksOf("docs/formats.md")
    .filter(({ language }) => language === "json")
    .map(({ code }) => JSON.parse(code));
  expect(parseModel(model).groups).toHaveLength(1);
  expect(checkAnswer(parseModel(JSON.parse(read("examples/paper-1a.json"))), answer).status).toBe(
    "certified",
  );
});

it.skipIf(lacks("python3"))("shows a Python loop that the audit talks to", () => {
  const { code } = blocksOf("docs/auditing.md").find(({ language }) => language === "python");
  const folder = project();
  fs.writeFileSync(`${folder}/loop.py`, `my_solver = lambda model: 24.5\n${code}`);
  expect(
    run(MAIN, ["verify", "examples/paper-1a.json", "--candidate", "python3 loop.py"], folder)
      .status,
  ).toBe(0);
});

it.skipIf(lacks("parallel"))("shows a GNU parallel line whose shards merge", () => {
  const [line] = blocksOf("docs/auditing.md")
    .find(({ language }) => language === "bash")
    .code.split("\n");
  const { stdout } = run(
    "sh",
    [
      "-ec",
      direct(`${line.replace("100000", "8")} >/dev/null; npx leslie-harvest report shards/*`),
    ],
    project(),
  );
  expect(stdout).toContain("Cases: 8 passed.");
});

it.each(["headline", "rivals"])("quotes the published table %s", (name) => {
  const cellsOf = (line) =>
    line
      .split("|")
      .map((cell) => cell.trim())
      .join("|");
  const [, , header, , ...rows] = read(`reports/published/paper/tables/${name}.md`)
    .trim()
    .split("\n");
  const quoted = read("README.md").split("\n").map(cellsOf);
  const start = quoted.indexOf(cellsOf(header)) + 2;
  expect(quoted.slice(start, start + rows.length + 1)).toEqual([...rows.map(cellsOf), ""]);
});
