// The table reader's structure, and the codes, places and remedies of its diagnostics.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { readContent } from "../../src/formats/read.js";
import { csv, messageOf, STEEP } from "./tables.js";

const ROOT = "src/formats/table";
const sources = readdirSync(ROOT, { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => [file, readFileSync(path.join(ROOT, file), "utf8")]);

it("has steps that import only earlier steps", () => {
  const order = [
    "options.ts",
    "population.ts",
    "rules.ts",
    "cells",
    "naming",
    "layout",
    "checking",
    "building",
    "preview.ts",
    "offspring-files.ts",
    "life-table.ts",
  ];
  const stepOf = (file) => order.indexOf(file.split(path.sep)[0]);
  for (const [file, text] of sources) {
    expect(stepOf(file), file).not.toBe(-1);
    for (const [, name] of text.matchAll(/"(\.[\w./-]+)\.js"/g)) {
      const imported = path.join(path.dirname(file), `${name}.ts`);
      expect(stepOf(imported), `${file} imports ${imported}`).toBeLessThanOrEqual(stepOf(file));
    }
  }
});

it("spells no flag", () => {
  expect(sources.filter(([, text]) => /--[a-z]|flagOf/.test(text)).map(([file]) => file)).toEqual(
    [],
  );
});

async function diagnosticsOf(content, options) {
  return readContent(Buffer.from(content), ".csv", { ...STEEP, ...options }).then(
    ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "warning"),
    (error) => [error.diagnostic],
  );
}

const PLAIN = csv("age", "px", "mx");
const OPEN = "sex,age,px,mx\nf,1,0.5,0\nf,2,0.25,9\n";
const CAPACITY = { steepness: undefined, unfishedRecruits: undefined, capacity: "500" };

it.each([
  ["open-last-age", { line: 3, group: "f" }, 2, OPEN],
  ["open-last-age", { line: 3, group: "f" }, 1, OPEN.replace("0.25", "1")],
  ["assumed-last-age", { line: 5 }, 2, csv("age", "lx", ["qx", [0.5, 0.2, 0.75, 0.4]], "mx")],
  [
    "plus-group-denied",
    { line: 3, group: "f", option: "no-plusGroup" },
    1,
    OPEN.replace("f,2", "f,2+"),
    { plusGroup: false },
  ],
  ["ambiguous-decimal", { line: 3, column: "mx" }, 2, "age;px;mx\n1;1/2;0\n2;0;1,234\n"],
  ["no-age-column", { line: 1 }, 1, csv(["t", "age"], "px", "mx")],
  ["no-fecundity-column", { line: 1 }, 1, csv("age", "px", ["roe (n)", "mx"])],
  ["rival-columns", { line: 1 }, 2, csv("age", "px", "mx", ["bx", [0, 1, 1, 9]])],
  ["columns-disagree", { line: 2 }, 2, csv("age", "px", ["qx", [0.1, 0.2, 0.75, 1]], "mx")],
  [
    "ambiguous-offspring",
    { line: 1, column: "Fx" },
    2,
    csv("age", "nx", "qx", ["Fx", [0, 400, 480, 160]]),
  ],
  [
    "survival-read-as-survivorship",
    { column: "Sx" },
    1,
    csv("age", ["Sx", [1, 0.5, 0.4, 0]], "mx"),
  ],
  ["bare-letter", { column: "S" }, 1, csv("age", ["S", "px"], "mx")],
  [
    "derived-fecundity",
    { line: 1, column: "Fecundity (lxmx)" },
    1,
    csv("age", "px", ["Fecundity (lxmx)", "mx"]),
  ],
  ["ignored-price", { column: "Price ($)" }, 1, csv("age", "px", "mx", ["Price ($)", "mx"])],
  ["ignored-share", { column: "ratio" }, 1, csv("age", "px", "mx", ["ratio", [1, 1, 1, 1]])],
  ["ignored-share", { column: "ratio" }, 0, csv("age", "px", "mx", ["ratio", "px"])],
  ["repeated-age", { line: 4 }, 1, "site,age,px,mx\nA,1,0.5,0\nA,2,0,9\nB,1,0.5,0\nB,2,0,8\n"],
  [
    "uneven-first-ages",
    { line: 4, group: "b" },
    1,
    "group,age,px,mx\na,1,0.5,0\na,2,0,9\nb,2,0,8\n",
  ],
  ["ambiguous-first-entry", { line: 1 }, 2, "0.125,2,5\n0.5,0.25,0\n0,0.375,0.75\n"],
  ["survivorship-below-one", {}, 1, "age,lx,mx\n1,0.5,2\n2,0.4,3\n3,0,0\n", CAPACITY],
  ["unused-option", { option: "years" }, 1, PLAIN, { years: "2019" }],
  [
    "overridden-column",
    { option: "value" },
    0,
    csv("age", "px", "mx", ["value", "mx"]),
    { value: "2" },
  ],
])(
  "%s is at %j, and each of its %i remedies settles it",
  async (code, place, count, content, options = {}) => {
    const found = await diagnosticsOf(content, options);
    expect(found.map((one) => [one.code, one.place, one.remedies.length])).toEqual([
      [code, place, count],
    ]);
    for (const { set } of found[0].remedies) {
      const changes = Object.entries(set).map(([option, value]) => [option, value ?? undefined]);
      expect(await diagnosticsOf(content, { ...options, ...Object.fromEntries(changes) })).toEqual(
        [],
      );
    }
  },
);

it("does not doubt a column that was left out, or that is known to be unneeded", async () => {
  const content = csv("age", "px", "mx", ["price", "mx"], ["reproductive value", "mx"]);
  expect(await diagnosticsOf(content, { ignoreColumn: ["price"] })).toEqual([]);
});

it("asks to remove a negated flag by its own name", async () => {
  expect(await messageOf("0,2\n0.5,0\n", { plusGroup: false })).toMatch(
    /^--no-plus-group: .*\(without --no-plus-group\)\.$/,
  );
});
