// The recipes for R and Python. They run only under `.ci/run`, which installs what they need.
import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { readClaim } from "../src/certificate/claim.js";
import { parseModel, solve } from "../src/index.js";
import { modelData } from "../src/model/serialise.js";
import {
  cli,
  example,
  expectClose,
  GENERAL,
  group,
  KNOWN,
  MAIN,
  exampleData,
  read,
  run,
  scratch,
} from "./helpers.js";

const blocksIn = (language) =>
  [...read("docs/r-and-python.md").matchAll(/^```(\w+)\n([^]*?)^```$/gm)]
    .filter((match) => match[1] === language)
    .map((match) => match[2]);

/** Runs a script in a folder with these files, and with the command on the path. */
function runScript(program, script, files = {}) {
  const folder = scratch({ ...files, script });
  fs.symlinkSync(MAIN, `${folder}/leslie-harvest`);
  const env = { ...process.env, PATH: `${folder}:${process.env.PATH}`, LC_ALL: "C.UTF-8" };
  const result = run(program, ["script"], folder, { env });
  expect(result.status, result.stderr).toBe(0);
  return { ...result, folder };
}

const bevertonHolt = (capacity) => ({ type: "beverton-holt", slope: 1, capacity });
const TABLE = { survival: [0.5, 0.6, 0.7], fecundity: [0, 1, 3, 5], value: [0.2, 0.6, 1.2, 1.8] };
const PLANT = {
  transitions: [
    [0.1, 0, 0],
    [0.4, 0.5, 0.1],
    [0, 0.3, 0.8],
  ],
  fecundity: [0, 0.5, 4],
  value: [0, 1, 3],
  maxHarvestRate: 0.3,
};
const yieldOf = (parts, capacity) =>
  solve(parseModel({ groups: [{ ...parts, recruitment: bevertonHolt(capacity) }] })).objective;

/** Groups of unequal length, names beyond ASCII, and males that get a warning. */
const SEXES = {
  groups: [
    group({ name: "самки", labels: ["young", "old"], fecundity: [1 / 3, 4] }),
    group({ name: "males", survival: [0.5, 0.5], fecundity: [0, 0, 0], value: [9, 1, 1] }),
  ],
};
const DYING = { groups: [group({ fecundity: [0.1, 0.1] })] };

const RECIPES = [
  {
    language: "r",
    program: "Rscript",
    file: "examples/recipe.R",
    ownModels: `
      given <- jsonlite::read_json("models.json")
      found <- list(
        one = best_harvest(given[[1]]),
        stop = tryCatch(best_harvest(given[[2]]), error = conditionMessage),
        batch = best_yields(given)
      )
      found$one$warnings <- as.list(found$one$warnings)
      found$one$rule <- as.list(found$one$rule)
      jsonlite::write_json(found, "found.json", auto_unbox = TRUE, digits = NA, na = "null")`,
  },
  {
    language: "python",
    // Debian's pandas is for this interpreter, which need not be the first on the path.
    program: "/usr/bin/python3",
    file: "examples/recipe.py",
    ownModels: `
given = json.loads(Path("models.json").read_bytes())
found = {"one": best_harvest(given[0]), "batch": best_yields(given)}
try:
    best_harvest(given[1])
except RuntimeError as error:
    found["stop"] = str(error)
records = lambda table: json.loads(table.to_json(orient="records", double_precision=15))
Path("found.json").write_text(json.dumps(found, default=records))`,
  },
];

describe.each(RECIPES)("$file", ({ language, program, file, ownModels }) => {
  it("holds the code that the manual shows", () => {
    expect(blocksIn(language)).toHaveLength(3);
    for (const code of blocksIn(language)) expect(read(file)).toContain(code);
  });

  it.runIf(process.env.ALL_TESTS)("gives what the command gives, with its errors", () => {
    const { stdout, stderr, folder } = runScript(program, read(file) + ownModels, {
      "models.json": [SEXES, DYING, exampleData("petrale-sole")],
    });
    const [shown] = blocksIn("output");
    expect(stdout).toContain(language === "r" ? shown : shown.split("\n", 2).join("\n"));
    expect(stdout).toContain(`Yield ${yieldOf(TABLE, 1000).toFixed(4)}, certified`);
    expect(stdout).toContain(`Yield ${yieldOf(PLANT, 500).toFixed(4)}, certified`);
    // The yield is proportional to the capacity, whose draws have a mean of 1100.
    expect(stdout).toContain(`200 certified, mean yield ${yieldOf(TABLE, 1100).toFixed(4)}`);

    const { one, stop, batch } = JSON.parse(read(folder, "found.json"));
    const answer = cli(["solve", "m.json", "--json"], scratch({ "m.json": SEXES })).json();
    expect(one.harvest).toEqual(
      answer.harvest.flatMap((row, i) =>
        row.map((harvest, j) => ({
          group: SEXES.groups[i].name,
          class: answer.labels[i][j],
          harvest: expect.closeTo(harvest, 10),
          stock: expect.closeTo(answer.stock[i][j], 10),
        })),
      ),
    );
    expect(one.warnings).toEqual([answer.warnings[0].text]);
    expect(stderr).toContain(one.warnings[0]);
    expect(stop).toMatch(/dies out/);
    expect(stderr).toContain("1 of the lines could not be solved");
    expect(batch).toMatchObject([
      { status: "certified", error: null, warnings: one.warnings[0] },
      { status: null, yield: null, error: expect.stringMatching(/dies out/) },
      { status: "certified", error: null },
    ]);
    expectClose(batch[2].yield, solve(example("petrale-sole")).objective, 1e-12);
  });
});

it.runIf(process.env.ALL_TESTS)("reads models and answers that went through jsonlite", () => {
  const models = [...KNOWN, ...GENERAL].map(({ model }) => modelData(parseModel(model)));
  // R reads each pair as lists, or as vectors and matrices, and writes it in both of its ways.
  const script = `
    for (line in readLines("pairs.jsonl")) for (simplify in c(TRUE, FALSE)) for (unbox in c(TRUE, FALSE)) {
      pair <- jsonlite::fromJSON(line, simplifyVector = simplify, simplifyDataFrame = FALSE)
      writeLines(jsonlite::toJSON(pair, auto_unbox = unbox, digits = NA))
    }`;
  const pairs = models.map((model, k) =>
    JSON.stringify({ model, answer: solve(parseModel(model), { compact: k % 2 === 0 }) }),
  );
  const { stdout } = runScript("Rscript", script, { "pairs.jsonl": `${pairs.join("\n")}\n` });
  const lines = stdout.trim().split("\n");
  expect(lines).toHaveLength(4 * models.length);
  for (const [k, line] of lines.entries()) {
    const [{ model, answer }, original] = [JSON.parse(line), parseModel(models[k >> 2])];
    expectClose(solve(parseModel(model)).objective, solve(original).objective);
    const sent = JSON.parse(pairs[k >> 2], (_, x) =>
      typeof x === "number" ? +x.toPrecision(15) : x,
    );
    expect(readClaim(answer, original)).toEqual(readClaim(sent.answer, original));
  }
});
