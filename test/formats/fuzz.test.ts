// FUZZ_RUNS=100000 makes this a long run.
import fc from "fast-check";
import { expect, it } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { readContent } from "../../src/formats/read.js";
import { solve } from "../../src/index.js";
import { InputError } from "../../src/model/errors.js";
import { examplePath, expectFeasible, read } from "../helpers.js";

const CURVE = { recruitment: "beverton-holt", steepness: "0.8", unfishedRecruits: "100" };
const TABLE =
  "sex,age,M,mx,weight\nf,1,0.3,0,1.5\nf,2,0.2,1.25,2\nf,3+,0.2,2,3\nm,1,0.3,0,1\nm,2+,0.4,0,2\n";
const SEEDS = {
  json: Buffer.from(read(examplePath("paper-1a"))),
  csv: Buffer.from(TABLE),
  semicolons: Buffer.from(TABLE.replaceAll(",", ";").replaceAll(".", ",")),
  utf16: Buffer.from(`\ufeff${TABLE.replaceAll(",", "  ")}`, "utf16le"),
  across: Buffer.from("age,0-1,1-2,2-3\nnx,200,80,30\nqx,0.6,0.625,1\nbx,0,3,4\n"),
  long: Buffer.from(
    `slot,age,year,data\n${["m", "mat", "stock.wt"].flatMap((slot) => ["1,2019", "2+,2019", "1,2020", "2+,2020"].map((key) => `${slot},${key},0.5\n`)).join("")}`,
  ),
  matrix: Buffer.from(",a,b,c\na,0,2,5\nb,0.5,0.25,0\nc,0,0.4,0.7\n"),
  xlsx: await writeWorkbook(
    TABLE.trim()
      .split("\n")
      .map((line) => line.split(",")),
  ).toBuffer(),
};
const TOKENS = [
  '"',
  ",",
  ";",
  "\n",
  "\t",
  " ",
  "[",
  "]",
  "{",
  "}",
  "-",
  "+",
  "%",
  "/",
  "0",
  "1e99",
  "e-99",
  "1e999",
  "NA",
  "null",
  "\0",
  "\ufeff",
  "age",
  "__proto__",
];
const edit = fc.record({
  at: fc.nat(),
  removed: fc.constantFrom(0, 0, 1, 1, 3, 12, 1e6),
  inserted: fc.oneof(
    fc.constantFrom(...TOKENS).map((token) => Buffer.from(token)),
    fc.uint8Array({ maxLength: 2 }),
  ),
});

it.each(Object.entries(SEEDS))(
  "a damaged %s file is refused with a message, or gives a model that solves",
  async (kind, seed) => {
    const outcomes = new Set();
    const property = fc.asyncProperty(fc.array(edit, { maxLength: 3 }), async (edits) => {
      const bytes = edits.reduce((whole, { at, removed, inserted }) => {
        const place = at % (whole.length + 1);
        return Buffer.concat([whole.subarray(0, place), inserted, whole.subarray(place + removed)]);
      }, seed);
      const loaded = await readContent(bytes, "", CURVE).catch((error) => error);
      outcomes.add(loaded instanceof Error);
      if (loaded instanceof Error) expect(loaded).toBeInstanceOf(InputError);
      else expectFeasible(loaded.model, solve(loaded.model));
    });
    const runs = Number(process.env.FUZZ_RUNS ?? (process.env.ALL_TESTS ? 1000 : 200));
    await fc.assert(property, { seed: 7, numRuns: kind === "xlsx" ? runs / 5 : runs });
    expect(outcomes.size).toBe(2);
  },
);
