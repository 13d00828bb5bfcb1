import { describe, expect, it } from "vitest";
import { readContent } from "../../src/formats/read.js";
import { controlsFor } from "../../src/web/controls.js";
import { expectClose } from "../helpers.js";
import { load, messageOf, readWorded, STEEP } from "./tables.js";

const U = [
  [0, 0.125, 0],
  [0.5, 0.25, 0.125],
  [0.125, 0.5, 0.75],
];
const F = [
  [0, 3, 6],
  [0, 1, 2],
  [0, 0, 0],
];
const NAMES = ["Seed: 0-1 years", "<5 cm", ">5 cm"];
const SPLIT = { transitions: U, fecundity: [0, 4, 8], entry: [0.75, 0.25, 0] };

const text = (rows) => `${rows.map((row) => row.join()).join("\n")}\n`;
const labelled = (rows, names = NAMES) => [["", ...names], ...rows.map((r, k) => [names[k], ...r])];
const flat = (rows) => `"[${rows.flat().join(" ")}]"`;
const WHOLE = U.map((row, k) => row.map((entry, j) => entry + F[k][j]));
const SHRINKS = "0,0.125,6\n0.5,0.25,0.125\n0.125,0.5,0.75\n";
const UNLIKE = "0,3,6\n0,0,0.125\n0,0,0\n";
/** With these survivors, the offspring of UNLIKE in class 2 cannot sustain the population. */
const FRAIL = text(U.with(2, [0.125, 0.5, 0.5]));
const turn = (rows) => rows.map((_, j) => rows.map((row) => row[j]));

describe("a matrix with its offspring apart", () => {
  it.each(
    Object.entries({
      "as matF": [text(U), { matF: text(F) }],
      "as matF and matC, in bytes": [
        text(labelled(U)),
        {
          matF: Buffer.from(text(labelled(F.with(1, [0, 0, 0])))),
          matC: text(F.with(0, [0, 0, 0])),
        },
      ],
      flattened: [`matA,MATU,mat_f\n${[WHOLE, U, F].map(flat).join()}\n`, {}],
      "flattened, with a gap in matA": [
        `matA,matU,matF\n${[WHOLE.with(0, [0, "NA", 6]), U, F].map(flat).join()}\n`,
        {},
      ],
    }),
  )("is read %s", async (_, [content, options]) => {
    const { group, warnings } = await load(content, options);
    expect(group).toMatchObject(SPLIT);
    expect(warnings).toBe("");
  });

  it("has the dominant eigenvalue of the sum as λ", async () => {
    let [stock, growth] = [[1, 1, 1], 0];
    for (let year = 0; year < 200; year++) {
      const next = WHOLE.map((row) => row.reduce((sum, entry, j) => sum + entry * stock[j], 0));
      [stock, growth] = [next.map((count) => count / next[0]), next[0]];
    }
    const { notes } = await load(text(U), { matF: text(F) });
    expectClose(Number(/λ = ([\d.]+)/.exec(notes)[1]), growth, 1e-5);
  });

  it("is still an age chain where it is one", async () => {
    const { group } = await load("0,0\n0.5,0.25\n", { matF: "0,4\n0,0\n" });
    expect(group).toMatchObject({ survival: [0.5], plusGroupSurvival: 0.25, fecundity: [0, 4] });
  });

  it("makes transitions of the offspring outside the recruit class", async () => {
    const { group } = await load(FRAIL, { matF: UNLIKE, recruitClass: "1" });
    expect([group.transitions[1], group.fecundity]).toEqual([
      [0.5, 0.25, 0.25],
      [0, 3, 6],
    ]);
  });

  // Class 1 is a seed bank. Adults also have seedlings, which alone would make them multiply.
  const [banked, seeds] = ["0.5,0,0\n0.25,0,0\n0,0.5,0.5\n", "0,0.125,0.25\n0,0,4\n0,0,0\n"];
  it.each([{}, { recruitClass: "1" }])(
    "is offered a recruit class that works: %j",
    async (given) => {
      expect(await messageOf(banked, { matF: seeds, ...given })).toMatch(/--recruit-class 2/);
      expect((await load(banked, { matF: seeds, recruitClass: "2" })).group.entry).toEqual([
        0, 1, 0,
      ]);
    },
  );

  it.each([
    [["Adults", "Dormant seeds"], false],
    [["Sub-adults", "Adults"], true],
    [["a", "b"], true],
  ])("in which only the first of %j breeds is doubted: %s", async (names, isDoubted) => {
    const survivors = labelled(
      [
        [0, 0.125],
        [0, 0.5],
      ],
      names,
    );
    const { warnings } = await load(text(survivors), { matF: "1.5,0\n8,0\n" });
    expect(warnings.includes("may be transposed")).toBe(isDoubted);
  });
});

describe("a single matrix", () => {
  const rows = U.with(0, [0, 3, 6]);
  it.each(
    Object.entries({
      "in MATLAB's brackets": "% Plot 3\nA = [0 3 6; 0.5 0.25 0.125\n 0.125, 0.5, ...\n 0.75];\n",
      "as a list of rows": JSON.stringify(rows),
      "with colons and signs in its labels": text(labelled(rows)),
      "with its columns in another order": text(labelled(rows).map(([a, b, c, d]) => [a, b, d, c])),
      "with its labels on the right": text(labelled(rows).map((row) => row.toReversed())),
      "with remarks": text(labelled(rows).map((row, k) => [...row, k ? "from plot A" : "notes"])),
    }),
  )("is read %s", async (_, content) => {
    const { group } = await load(content);
    expect(group).toMatchObject({ transitions: U.with(0, [0, 0, 0]), fecundity: [0, 3, 6] });
    expect(group.labels).toEqual(content.includes("Seed") ? NAMES : undefined);
  });

  it("takes the named entries for offspring, and the others for transitions", async () => {
    const { group, warnings } = await load(SHRINKS, { offspring: "1:3" });
    expect(group).toMatchObject({ transitions: U, fecundity: [0, 0, 6] });
    expect(warnings).toBe("");
  });

  it("is not called transposed if its transpose has a survival above 1", async () => {
    expect((await load("0,8,0\n0.25,0.125,0\n0.25,0,0\n")).warnings).not.toMatch(/transposed/);
  });

  it("may have a stray control character in a label", async () => {
    const names = NAMES.map(
      (name, j) => `Rosette ${j}, without a stem or with a short one: ${name}`,
    );
    const { group } = await load(
      text(
        labelled(
          rows,
          names.map((name) => `"${name}"`),
        ),
      ).replaceAll(">", "\x06"),
    );
    expect(group.fecundity).toEqual([0, 3, 6]);
  });

  it("reads three decimals as decimals", async () => {
    expect((await load("0,3.125\n1,0\n")).group.fecundity).toEqual([0, 3.125]);
  });
});

it.each([
  [SHRINKS, {}, /column 2 is 0.125, .* could be survivors .*--offspring/],
  ["0,7\n0.25,0.5\n", {}, /cannot confirm/],
  [text(U.with(0, [0, 3, 6])), {}, /cannot confirm/],
  [text(U), { matF: "0,3.33,6.67\n0,1.11,2.22\n0,0,0\n" }, /only to the digits given/],
  ["0.5,0\n0,0.25\n", { matF: "2,0\n4,0\n" }, /may be transposed/],
  ["0,4,0\n0.5,0,0\n0,0,0\n", {}, /no recruit ever reaches 1 of the 3 classes/],
  [`matA,matU,matF\n${[F, U, F].map(flat).join()}\n`, {}, /matA has 3, but its parts add up/],
])("warns of a matrix: %#", async (content, options, warning) => {
  expect((await load(content, options)).warnings).toMatch(warning);
});

it.each([
  [text(WHOLE), {}, /offspring below the first row.*--offspring/],
  ["1.5,0,0\n0.5,0.5,0\n3,0.25,0.5\n", {}, /offspring below the first row/],
  [text(U), {}, /λ = 0\.868477.* dies out/],
  [FRAIL, { matF: UNLIKE }, /spread over the classes differently.*--recruit-class 1/],
  ["0.5,0\n0.25,0.5\n", { matF: "2,0\n0,2\n" }, /differently.* without bound.*every class\.$/],
  ["0.5,0\n0.25,1\n", { matF: "2,0\n0,2\n" }, /nobody would ever leave/],
  ["0.5,0\n0,1.25\n", { matF: "0,2\n0,0\n" }, /reaches a class that has offspring.*classes: 2\./],
  // R₀ is exactly 1, and 1 + 2e-16 in floating point.
  [
    "0,0,0\n1,0.75,0.115\n0,0.15,0.885\n",
    { matF: "0,0.1,0\n0,0,0\n0,0,0\n" },
    /λ = 1: .*no harvest/,
  ],
  [text(U), { matF: text(F), recruitClass: "3" }, /no offspring arrive in class 3/],
  [text(U), { matF: text(F), recruitClass: "1" }, /would never die out/],
  [text(U), { matF: "0,4\n0,0\n" }, /--mat-f: the offspring have 2 classes/],
  [text(U), { matC: "0,3,6\n0,NA,2\n0,0,0\n" }, /line 2, column 2: --mat-c: the number is missing/],
  [text(labelled(U)), { matF: text(labelled(F, NAMES.toReversed())) }, /in the same order/],
  [text(U), { matF: text(F), offspring: "1:2" }, /--offspring: this would be ignored/],
  ["#DIV/0!,2,4\n0.5,0,0\n0,0.5,0\n", {}, /line 1, column 1: "#DIV\/0!" is not a number/],
  [SHRINKS, { offspring: "1:3-4" }, /"1:3-4" is not in the matrix/],
  [SHRINKS, { offspring: "1" }, /is not a row and its columns/],
  [SHRINKS, { recruitClass: "0" }, /is not a class/],
  [`matA\n${flat(U)}\n${flat(U)}\n`, {}, /holds 2 matrices/],
  ["age,px,mx\n1,0.5,0\n2,0,9\n", { matF: text(F) }, /--mat-f: this would be ignored/],
])("stops at a matrix: %#", async (content, options, cause) => {
  expect(await messageOf(content, options)).toMatch(cause);
});

it.each([
  [
    [
      [0, 0.5, 0],
      [0, 0.25, 0.5],
      [0, 0, 0.25],
    ],
    /only move to earlier classes/,
  ],
  [
    turn([
      [0, 0.125, 0],
      [0.75, 0.25, 0],
      [0.125, 0.5, 0.875],
    ]),
    /a column adds up to more than 1/,
  ],
])("warns of transposed transitions in a model file: %#", async (transitions, sign) => {
  const recruitment = { type: "beverton-holt", slope: 1, capacity: 500 };
  const own = { fecundity: [2, 3, 6], value: [1, 1, 1], recruitment };
  const warningsOf = async (rows, fecundity = own.fecundity) => {
    const file = JSON.stringify({ groups: [{ ...own, transitions: rows, fecundity }] });
    return (await readWorded(Buffer.from(file), ".json", {})).warnings.join();
  };
  expect(await warningsOf(transitions)).toMatch(sign);
  expect(await warningsOf(turn(transitions))).toBe("");
  await expect(warningsOf(transitions, [0, 1, 1])).rejects.toThrow(/dies out.*is transposed/);
});

it.each([
  [["offspring", "matF"], text(WHOLE), {}],
  [["recruitClass"], "0,3,6\n0.5,0,1\n0,0.5,0\n", { offspring: "1:2-3,2:3" }],
])("gets the page's controls for %j", async (fields, content, options) => {
  const { diagnostic } = await readContent(Buffer.from(content), ".csv", options).catch((e) => e);
  expect(controlsFor(diagnostic, options).map(({ focus }) => focus)).toEqual(fields);
});

describe("a remedy for a single matrix", () => {
  const SEED_BANK = "0.25,0,6\n0.5,0.25,0.125\n0.125,0.5,0.75\n";
  const remediesOf = async (content, options) => {
    const read = await readContent(Buffer.from(content), ".csv", { capacity: "500", ...options });
    return read.diagnostics.find(({ code }) => code === "assumed-offspring").remedies;
  };
  const changed = (options, changes) =>
    Object.fromEntries(Object.entries({ ...options, ...changes }).filter(([, is]) => is !== null));

  it.each([
    [SHRINKS, {}],
    [SEED_BANK, { firstEntry: "fecundity" }],
    [SEED_BANK, { firstEntry: "stasis" }],
  ])("confirms the reading without changing it: %#", async (content, options) => {
    const { set } = (await remediesOf(content, options)).at(-1);
    const confirmed = await load(content, changed(options, set));
    expect(confirmed.warnings).toBe("");
    expect(confirmed.group).toEqual((await load(content, options)).group);
  });

  it("removes the options that it would clash with", async () => {
    const options = { firstEntry: "stasis" };
    const [byList, byFile] = await remediesOf(SEED_BANK, options);
    await load(SEED_BANK, changed(options, { ...byList.set, offspring: "1:3" }));
    await load(text(U), changed(options, { ...byFile.set, matF: text(F) }));
    expect(await messageOf(text(WHOLE), { offspring: "1:2-3" })).toMatch(
      /--mat-f FILE, without --offspring/,
    );
  });

  it("does not suggest the first row for offspring that lie below it", async () => {
    expect(await messageOf(text(WHOLE))).toMatch(/below the first row.*--offspring ROWS:COLUMNS/);
  });
});

it("takes the recruit class by its label", async () => {
  const read = (recruitClass) =>
    load(text(labelled(U.with(2, [0.125, 0.5, 0.5]))), { matF: UNLIKE, recruitClass });
  expect((await read(NAMES[0])).group).toEqual((await read("1")).group);
  await expect(read("tree")).rejects.toThrow(/from 1 to 3, or its label/);
});

it.each([
  ["labels on the left", ",a,b,c\na,0,3,6\nb,0.5,-1,0\nc,0,0.5,0\n", 3],
  ["labels without a header", "seed,0,3,6\nsmall,0.5,-1,0\nlarge,0,0.5,0\n", 3],
  ["labels on the right", "a,b,c\n0,3,6,a\n0.5,-1,0,b\n0,0.5,0,c\n", 2],
  ["reordered columns", ",a,c,b\na,0,6,3\nb,0.5,0,-1\nc,0,0,0.5\n", 4],
  ["a margin", ",0,3,6\n,0.5,-1,0\n,0,0.5,0\n", 3],
])("counts a bad entry's column as the file does, with %s", async (_, content, column) => {
  expect(await messageOf(content)).toMatch(new RegExp(`^line \\d, column ${column}:`));
});

it("warns when only the curve lets a declining matrix be harvested", async () => {
  const declining = "0,0,1\n0.5,0,0\n0,0.5,0\n";
  expect((await load(declining, STEEP)).warnings).toMatch(/the population declines \(R₀ = 0.25;/);
  expect((await load(declining.replace("1", "8"), STEEP)).warnings).toBe("");
});

it("offers a carrying capacity for a file with no curve", async () => {
  const options = { capacity: undefined };
  expect(await messageOf(SHRINKS, options)).toContain("(--carrying-capacity 2000)");
  await load(SHRINKS, { ...options, carryingCapacity: "2000" });
});
