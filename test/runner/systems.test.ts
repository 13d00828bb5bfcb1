// What other systems need, as far as it can be tried on this one.
import fs from "node:fs";
import { expect, it } from "vitest";
import { explainFileError } from "../../src/runner/files.js";
import { commandLines, quoteFor, usersShells } from "../../src/runner/shell.js";
import { cli, exampleData, examplePath, group, read, readCsv, run, scratch } from "../helpers.js";

it.each([
  ["failures\\case-1.json", "failures\\case-1.json", "failures\\case-1.json"],
  ["python my solver.py", '"python my solver.py"', '"python my solver.py"'],
  ['python "C:\\a b\\s.py"', '"python ""C:\\a b\\s.py"""', `'python "C:\\a b\\s.py"'`],
  ["a $b's & c", `"a $b's & c"`, "'a $b''s & c'"],
  ["%PATH% x", '^%"PATH"^%" x"', "'%PATH% x'"],
  ["C:\\a b\\", '"C:\\a b\\\\"', "'C:\\a b\\'"],
])("quotes %s for cmd and PowerShell", (word, cmd, powerShell) => {
  expect([quoteFor("cmd", word), quoteFor("PowerShell", word)]).toEqual([cmd, powerShell]);
  expect(run("sh", ["-c", `printf %s ${quoteFor("sh", word)}`]).stdout).toBe(word);
});

it("gives one line on Windows, unless its shells differ", () => {
  const lines = (word, env) =>
    commandLines(["x", word], usersShells("win32", env)).map(({ line }) => line);
  expect(lines("a b", {})).toEqual(['x "a b"']);
  expect(lines("$a", {})).toEqual(['x "$a"', "x '$a'"]);
  expect(lines("a b", { MSYSTEM: "MINGW64" })).toEqual(["x 'a b'"]);
});

it.each(["EBUSY", "EPERM"])("explains %s as a file that is held open", (code) => {
  const error = Object.assign(new Error(code), { code, syscall: "open" });
  expect(explainFileError(error, "write cases.csv").message).toMatch(
    /holds it open. Close it in Excel/,
  );
});

it("marks a CSV file as UTF-8 only if its text needs that, and never a pipe", () => {
  const folder = scratch({
    "cod.json": { name: "Треска", groups: [group({ name: "mâle" })] },
    "plain.json": exampleData("paper-1a"),
  });
  cli(["solve", "cod.json", "--csv", "cod.csv"], folder);
  cli(["solve", "plain.json", "--csv", "plain.csv"], folder);
  cli(
    ["verify", "plain.json", "cod.json", examplePath("paper-1b"), "--workers", "1", "--out", "run"],
    folder,
  );
  cli(["report", "run", "--out", "merged"], folder);
  const files = fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".csv"));
  expect(files.filter((file) => read(folder, file).startsWith("\ufeff")).sort()).toEqual([
    "cod.csv",
    "merged/cases.csv",
    "merged/tables/audit.csv",
    "run/cases.csv",
  ]);
  expect(readCsv(folder, "run/cases.csv").map((row) => row.case)).toEqual(["1", "2", "3"]);
  expect(cli(["solve", "cod.json", "--csv", "-"], folder).stdout).toMatch(/^group,/);
});
