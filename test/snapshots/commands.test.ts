// The whole output of each command, held to the files in `outputs`. The inputs are invented so that
// their figures differ, and so a figure in the wrong place changes a file. After a change that is
// meant, run `npm run test:update` and read the difference.
import fs from "node:fs";
import { expect, it } from "vitest";
import { cli, examplePath, read, ROOT, scratch } from "../helpers.js";
import { masked } from "./masked.js";

const BEVERTON_HOLT = "--steepness 0.73 --unfished-recruits 5900";
// With this curve, the ceiling takes some ages before spawning and one after it.
const RICKER = "--recruitment ricker --steepness 3.4 --unfished-recruits 5900";

/** These are run twice: as they stand, and with `--json`. */
const WITH_JSON = {
  solve: "solve herd.json",
  "solve-two-humps": "solve two-humps.json",
  "solve-matrix": "solve woodland-herb.json --explain",
  "solve-rules": "solve woodland-herb.json --rules",
  "check-right": "check herd.json right-answer.json",
  "check-wrong": "check herd.json wrong-answer.json",
  analyse: "analyse herd.json --keep 0.15 --details",
  "analyse-two-humps": "analyse two-humps.json",
  optima: "optima paper-2-worked.json --limit 3",
  simulate: "simulate herd.json --years 6",
  "simulate-shortfall": "simulate herd.json --from optimal --times 1.9 --years 4",
  sensitivity: "sensitivity herd.json",
  msy: `msy fishery.csv ${BEVERTON_HOLT}`,
  "msy-ricker": `msy fishery.csv ${RICKER}`,
  paper: "paper",
  verify: "verify herd.json two-humps.json --workers 1 --out run",
  faults: "faults --cases 3 --grid 5 --workers 1",
  "compare-audits": "compare audit-before audit-after",
  "compare-benchmarks": "compare bench-before bench-after",
};

/** Each has its command, and then any files of its own that the snapshot also holds. */
const CASES = {
  ...Object.fromEntries(
    Object.entries(WITH_JSON).flatMap(([name, line]) => [
      [name, [line]],
      [`${name}-json`, [`${line} --json`]],
    ]),
  ),
  "solve-table": [`solve fishery.csv ${BEVERTON_HOLT} --csv harvest.csv`, "harvest.csv"],
  "solve-limits": [`solve fishery.csv ${RICKER} --harvest-from 3 --max-rate 0.45 --min-stock 70%`],
  "solve-matrix-csv": ["solve woodland-herb.json --csv -"],
  "solve-forced-latex": ["solve herd.json --max-rate 0.05 --latex"],
  "msy-limits": [`msy fishery.csv ${BEVERTON_HOLT} --harvest-from 3 --min-stock 45%`],
  "solve-compact": ["solve herd.json --compact"],
  "solve-explain": ["solve herd.json --explain"],
  "solve-latex": ["solve herd.json --explain --latex"],
  "solve-rules-csv": ["solve herd.json --rules --csv -"],
  "simulate-rule": ["simulate herd.json --rule 2:0.2"],
  "simulate-csv": ["simulate herd.json --years 3 --csv -"],
  "sensitivity-csv": ["sensitivity herd.json --csv -"],
  convert: [`convert fishery.csv ${BEVERTON_HOLT}`],
  "export-lp": ["export herd.json --aggregate 730"],
  "export-mps": ["export herd.json --aggregate 730 --format mps"],
  generate: ["generate --cases 2 --size 2x3 --out models", "models/index.csv"],
  "report-audit": ["report audit-after --out new", "new/summary.md", "new/macros.tex"],
  "report-benchmark": ["report bench-before --out new", "new/summary.md", "new/macros.tex"],
};

it.each(Object.keys(CASES))("%s prints what its snapshot holds", async (name) => {
  const [line, ...files] = CASES[name];
  const folder = scratch();
  fs.cpSync(`${ROOT}/test/snapshots/inputs`, folder, { recursive: true });
  for (const example of ["paper-2-worked", "woodland-herb"])
    fs.copyFileSync(examplePath(example), `${folder}/${example}.json`);
  const { status, stdout, stderr } = cli(line.split(" "), folder);
  const parts = [
    ["standard output", stdout],
    ["standard error", stderr],
    ...files.map((file) => [file, read(folder, file)]),
  ];
  const sections = parts
    .map(([heading, text]) => [heading, masked(text, line)])
    .filter(([, text]) => text.trim() !== "")
    .map(([heading, text]) => `\n--- ${heading} ---\n${text}`);
  expect(status, stderr).not.toBe(2);
  await expect(
    `$ leslie-harvest ${line}\nexit code ${status}\n${sections.join("")}`,
  ).toMatchFileSnapshot(`outputs/${name}.txt`);
});

it.each(["solve herd.json", "check herd.json right-answer.json"])(
  "%s gives the lower bound first, which the snapshots' rounding would hide",
  (line) => {
    const { stdout } = cli(line.split(" "), `${ROOT}/test/snapshots/inputs`);
    const [, lower, upper] = /\[(\S+), (\S+)\]/.exec(stdout);
    expect(Number(lower)).toBeLessThan(Number(upper));
  },
);

it("keeps no snapshot whose case is gone", () => {
  const files = fs.readdirSync(`${ROOT}/test/snapshots/outputs`);
  expect(files.filter((file) => !(file.replace(/\.txt$/, "") in CASES))).toEqual([]);
});
