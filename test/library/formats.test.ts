import fs from "node:fs";
import vm from "node:vm";
import { expect, it } from "vitest";
import { InputError, readModel } from "../../src/formats/index.js";
import { solve } from "../../src/index.js";
import { modelData } from "../../src/model/serialise.js";
import { cli, examplePath, expectClose, read, scratch, STOCKS } from "../helpers.js";

const TABLE = "age,survival,fecundity\n1,0.5,0\n2,0.5,4\n3,0,4\n";
const stopOf = (promise) =>
  promise.then(
    () => expect.fail("it was read"),
    (error) => {
      expect(error).toBeInstanceOf(InputError);
      return error.diagnostic;
    },
  );

it("reads text and bytes, with numbers or text for the flags", async () => {
  const bytes = fs.readFileSync(examplePath("petrale-sole.csv"));
  const buffer = new Uint8Array(bytes).buffer;
  const foreign = vm.runInNewContext("new Uint8Array(bytes).buffer", { bytes });
  for (const content of [bytes, buffer, foreign, bytes.toString()]) {
    const options = { steepness: 0.8, unfishedRecruits: "15357.1", sheet: null };
    const { model, diagnostics } = await readModel(content, options);
    expectClose(solve(model).objective, STOCKS["petrale-sole"].objective, 1e-5);
    expect(diagnostics.map(({ severity }) => severity)).toContain("note");
  }
});

it("gives the model that convert gives for the same flags", async () => {
  const [matU, matF] = ["0.1,0\n0.5,0.7\n", "0,3\n0,0\n"];
  const flags = "--mat-f f.csv --capacity 90 --max-rate 0.3 --min-stock 40%".split(" ");
  const converted = cli(["convert", "u.csv", ...flags], scratch({ "u.csv": matU, "f.csv": matF }));
  const { model } = await readModel(matU, { matF, capacity: 90, maxRate: 0.3, minStock: "40%" });
  expect(converted.json()).toMatchObject(JSON.parse(JSON.stringify(modelData(model))));
  expect(model.minAggregate).toBeGreaterThan(0);
});

it("throws a diagnostic whose remedy can be passed back as options", async () => {
  const open = TABLE.replace("3,0,4", "3,0.5,4");
  const { severity, remedies } = await stopOf(readModel(open, { capacity: 10 }));
  expect(severity).toBe("stop");
  const plusGroups = [];
  for (const { set } of remedies)
    plusGroups.push((await readModel(open, { capacity: 10, ...set })).model.groups[0]);
  expect(plusGroups.map((group) => group.plusGroupSurvival).sort()).toEqual([0, 0.5]);
});

it.each(["[Table 1] Deer\n", "{deer}\n"])("reads a table under the title %j", async (title) => {
  const { model } = await readModel(title + TABLE, { capacity: 1000, harvestFrom: 2 });
  expectClose(solve(model).objective, 125, 1e-12);
});

it("takes an empty list as no option", async () => {
  const { model } = await readModel(read(examplePath("paper-1a")), { column: [], maxRate: [] });
  expectClose(solve(model).objective, 24.5, 1e-12);
});

it("warns of text that was decoded in the wrong encoding", async () => {
  const bytes = Buffer.from(`Chevreuil, for\xeat\n${TABLE}`, "latin1");
  const warningsOf = async (text) =>
    (await readModel(text, { capacity: 10 })).diagnostics
      .filter(({ severity }) => severity === "warning")
      .map(({ code }) => code);
  expect(await warningsOf(bytes.toString("utf8"))).toEqual(["garbled-text"]);
  expect(await warningsOf(bytes.toString("latin1"))).toEqual([]);
});

it.each([
  ["data/deer.csv", { capacity: 10 }, "bad-content", /name of a file/],
  ["0,0\n0.5,0\n", { capacity: 10, matF: "f.csv" }, "bad-content", /name of a file/],
  ["PK\x03\x04\x14\0", { capacity: 10 }, "bad-content", /file's bytes/],
  [TABLE, { capacty: 10 }, "unknown-option", /Did you mean "capacity"/],
  [TABLE, { capacity: [10] }, "bad-option", /a number or a text/],
  [TABLE, { capacity: 10, plusGroup: "no" }, "bad-option", /true or false/],
  [TABLE, { capacity: 10, decimal: "," }, "bad-option", /"point" or "comma"/],
  [TABLE, { capacity: 10, isForFishery: true }, "unknown-option", /isForFishery/],
  [TABLE, { capacity: 10, encoding: "windows-1251" }, "unused-option", /decoded already/],
  [TABLE, "capacity", "bad-option", /Give an object/],
  [{ groups: [] }, {}, "bad-content", /text or bytes/],
  [read(examplePath("paper-1a")), { capacity: 10 }, "unused-option", /life tables/],
])("refuses what would be ignored or misread: %#", async (content, options, code, text) => {
  const found = await stopOf(readModel(content, options));
  expect(found).toMatchObject({ code, text: expect.stringMatching(text) });
});
