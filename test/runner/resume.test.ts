import fs from "node:fs";
import os from "node:os";
import { beforeAll, expect, it } from "vitest";
import { Journal } from "../../src/runner/journal.js";
import { publicCommand, withoutPaths } from "../../src/runner/provenance.js";
import {
  candidateIn,
  cli,
  examplePath,
  expectRefusal,
  MAIN,
  read,
  readCsv,
  ROOT,
  run,
  scratch,
  startCli,
  until,
} from "../helpers.js";

const RUN = ["verify", "--cases", "120", "--family", "ties,kinks,one-age"];
const rowsIn = (folder, out = "run") =>
  readCsv(folder, out, "cases.csv").map((row) => ({ ...row, seconds: "" }));
const linesIn = (file) =>
  fs.existsSync(file) ? fs.readFileSync(file, "utf8").split("\n").length : 0;

let whole, unbroken;
beforeAll(() => {
  whole = scratch();
  cli([...RUN, "--out", "run", "--workers", "1"], whole);
  unbroken = rowsIn(whole);
  expect(unbroken).toHaveLength(120);
});

it.each([
  ["SIGKILL", "SIGKILL"],
  ["SIGINT", 130],
])("resumes after %s with the rows of an unbroken run", async (signal, ending) => {
  const folder = scratch();
  const { child, ended } = startCli([...RUN, "--out", "run"], folder);
  await until(() => linesIn(`${folder}/run/cases.csv`) > 20);
  child.kill(signal);
  expect(await ended).toBe(ending);
  fs.appendFileSync(`${folder}/run/cases.csv`, '119,1,kinks,"torn');
  const { status, stderr } = cli([...RUN, "--out", "run", "--workers", "3"], folder);
  expect([status, stderr]).toEqual([0, expect.stringContaining("Resuming")]);
  expect(rowsIn(folder)).toEqual(unbroken);
});

it("resumes in its default folder after a write fails, and then starts afresh", () => {
  const folder = scratch();
  expectRefusal(
    run(
      "sh",
      ["-c", `trap "" XFSZ; ulimit -f 20; exec "${process.execPath}" "${MAIN}" ${RUN.join(" ")}`],
      folder,
    ),
    /size limit/,
  );
  const { file } = cli([...RUN, "--json"], folder).json();
  expect(fs.readdirSync(`${folder}/reports`)).toHaveLength(1);
  expect(rowsIn(folder, `${file}/..`)).toEqual(unbroken);
  expect(cli([...RUN, "--json"], folder).json().file).not.toBe(file);
});

it("merges shards into the same rows, and names what is missing, doubled or from another version", () => {
  const folder = scratch();
  for (const k of [1, 2, 3]) cli([...RUN, "--shard", `${k}/3`, "--out", `s${k}`], folder);
  const partial = cli(["report", "s1", "s3", "--out", "merged"], folder);
  expect([partial.status, partial.stderr]).toEqual([
    1,
    expect.stringContaining("Shard 2/3 of the run with seed 1 is missing"),
  ]);
  expect(read(folder, "merged/index.html")).toContain("Incomplete");

  expect(cli(["report", "s3", "s1", "s2", "--out", "merged"], folder).status).toBe(0);
  expect(rowsIn(folder, "merged")).toEqual(unbroken);
  expect(cli(["report", "merged", "--out", "again"], folder).status).toBe(0);
  expect(read(folder, "again/tables/audit.csv")).toBe(read(folder, "merged/tables/audit.csv"));

  expectRefusal(cli(["report", "s1", "s1", "s2", "s3"], folder), /would count twice/);
  expectRefusal(cli(["report", "s1", "s2", "s3", `${whole}/run`], folder), /would count twice/);
  expectRefusal(cli(["report", "s1", "s2", "--out", "s3"], folder), /different run/);
  fs.writeFileSync(
    `${folder}/s2/manifest.json`,
    read(folder, "s2/manifest.json").replace(/"fingerprint": "\w+"/, '"fingerprint": "other"'),
  );
  expectRefusal(cli(["report", "s1", "s2", "s3"], folder), /s2 is from another version/);
});

it("never overwrites a different run, or the user's own files", () => {
  const before = read(whole, "run/cases.csv");
  expectRefusal(cli([...RUN, "--seed", "2", "--out", "run"], whole), /its seed differs/);
  expectRefusal(cli(["bench", "--out", "run"], whole), /different run/);
  expect(read(whole, "run/cases.csv")).toBe(before);
  expectRefusal(
    cli([...RUN, "--out", "."], scratch({ "cases.csv": "mine" })),
    /nothing is overwritten/,
  );
});

it("does not let an edited candidate inherit a pass", () => {
  const folder = scratch();
  const args = (body) => ["verify", "--cases", "1", "--out", "run", ...candidateIn(folder, body)];
  expect(cli(args("say(answer)"), folder).status).toBe(0);
  expectRefusal(cli(args("say({ objective: 0 })"), folder), /its candidate differs/);
});

it("keeps a second process out of a folder", async () => {
  const folder = scratch();
  const args = ["verify", "--cases", "1000000", "--workers", "1", "--out", "run"];
  const { child, ended } = startCli(args, folder);
  await until(() => linesIn(`${folder}/run/cases.csv`) > 0);
  const second = cli(args, folder);
  child.kill();
  await ended;
  expectRefusal(second, /in use/);
});

it("writes a manifest with no path, user or host in it", () => {
  const folder = scratch();
  cli(
    [
      "verify",
      examplePath("paper-1a"),
      "--out",
      `${folder}/run`,
      ...candidateIn(folder, "say(answer)"),
    ],
    folder,
  );
  const text = read(folder, "run/manifest.json");
  expect(JSON.parse(text)).toMatchObject({
    formatVersion: 1,
    seed: 1,
    machine: { node: process.versions.node },
    libraries: { "glpk.js": "5.0.0" },
  });
  expect(text).not.toMatch(/["' ]\/\w/);
  for (const secret of [folder, ROOT, `"${os.hostname()}"`]) expect(text).not.toContain(secret);
  expect(
    publicCommand([
      "--out=/home/ann/x",
      "/home/ann b/m.json",
      "--candidate",
      "ssh ann@lab '/home/ann b/s.py' ~/x/y 1/2",
      "--shard",
      "1/2",
    ]),
  ).toBe(
    `leslie-harvest --out=x m.json --candidate 'ssh USER@HOST '\\''s.py'\\'' y 1/2' --shard 1/2`,
  );
});

it.each([
  ["cc -I/home/ann/lib x.c", "cc -Ilib x.c"],
  ["PYTHONPATH=/home/ann python3 s.py", "PYTHONPATH=HOME python3 s.py"],
  ['File "/home/ann b/s.py", line 3', 'File "s.py", line 3'],
  ["C:\\Users\\ann\\s.exe", "s.exe"],
  ['echo "{\\"objective\\":1}" 1/2 a/b', 'echo "{\\"objective\\":1}" 1/2 a/b'],
])("publishes %s as %s", (text, published) => {
  expect(withoutPaths(text)).toBe(published);
});

it("cuts off a unit whose rows are not all there", () => {
  const folder = scratch({ "rows.csv": "h\n2,a\n2,b\n1,a\n" });
  const journal = new Journal(`${folder}/rows.csv`, {
    header: "h\n",
    shard: { index: 1, count: 1 },
    units: 2,
    rowsOf: () => 2,
  });
  expect([journal.has(1), journal.has(2)]).toEqual([false, true]);
  journal.append(1, ["1,c\n", "1,d\n"]);
  journal.sort();
  expect(read(folder, "rows.csv")).toBe("h\n1,c\n1,d\n2,a\n2,b\n");
});
