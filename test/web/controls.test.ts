// The page's buttons, without a browser.
import { expect, it } from "vitest";
import { LIMIT_OPTIONS } from "../../src/formats/limits.js";
import { TABLE_OPTIONS } from "../../src/formats/table/options.js";
import { diagnostic } from "../../src/model/diagnostic.js";
import {
  controlsFor,
  remediesElsewhere,
  reversal,
  sentenceOf,
  undoings,
} from "../../src/web/controls.js";
import { sortFiles } from "../../src/web/offspring-files.js";
import { readInput } from "../../src/web/reading.js";
import { inputOf, replyTo } from "./page-logic.js";

const controls = (remedy, flags = {}) =>
  controlsFor(
    diagnostic("stop", "a-code", "a text", { remedies: [{ label: "Do it", ...remedy }] }),
    flags,
  );

it("makes no button from a text, whatever flags it names", () => {
  const text = "give --plus-group, --decimal comma, --years or --column survival=p.";
  expect(controlsFor(diagnostic("stop", "a-code", text), {})).toEqual([]);
});

it("names an option in words, and leaves the remedies to the buttons", () => {
  const place = { file: "west.txt", line: 7, option: "harvestFrom" };
  const remedies = [{ label: "Remove it", set: { harvestFrom: null } }];
  expect(sentenceOf(diagnostic("stop", "a-code", "it is too old.", { place, remedies }))).toBe(
    "west.txt: line 7: minimum age: it is too old.",
  );
});

it.each([
  [{ decimal: "comma" }, { value: "3" }, { value: "3", decimal: "comma" }],
  [{ plusGroup: false }, { plusGroup: true }, { plusGroup: false }],
  [{ years: null }, { years: "2019", value: "3" }, { value: "3" }],
  [
    { column: ["death=p=q"] },
    { column: ["age=a", "survival=p=q"] },
    { column: ["age=a", "death=p=q"] },
  ],
  [
    { column: ["value=w"] },
    { ignoreColumn: ["w", "v"] },
    { column: ["value=w"], ignoreColumn: ["v"] },
  ],
  [{ ignoreColumn: ["a=b"] }, { column: ["age=a=b"] }, { ignoreColumn: ["a=b"] }],
  [{ maxRate: ["a=b=0.3"] }, { maxRate: ["0.5", "a=b=0.9"] }, { maxRate: ["0.5", "a=b=0.3"] }],
  [{ maxRate: "0.3" }, { maxRate: ["0.5", "male=0.1"] }, { maxRate: ["male=0.1", "0.3"] }],
  [{ maxRate: null }, { maxRate: ["0.5"], value: "3" }, { value: "3" }],
  [{ matF: null }, { matF: new File([], "F.csv") }, {}],
])("applies %j to %j", (set, before, flags) => {
  expect(controls({ set }, before)).toEqual([{ label: "Do it", flags }]);
});

it("offers nothing that would change nothing", () => {
  expect(controls({ set: { decimal: "comma" } }, { decimal: "comma" })).toEqual([]);
  expect(controls({ set: { table: null } })).toEqual([]);
});

it("says so in words if it has no field for a remedy", () => {
  const remedies = [{ label: "Give the ages of the mean F", ask: { fbar: "2-6" } }];
  const found = diagnostic("stop", "a-code", "a text", { remedies });
  expect([controlsFor(found, {}), remediesElsewhere(found)]).toEqual([
    [],
    ["Give the ages of the mean F: this needs the command line."],
  ]);
});

it("has a control for every option of the readers", () => {
  const elsewhere = [...TABLE_OPTIONS, ...LIMIT_OPTIONS, "encoding"].filter(
    (option) => controls({ ask: { [option]: "x" } }).length === 0,
  );
  // No reader asks for these: each remedy sets them, and each can be undone.
  expect(elsewhere.map((option) => undoings({ [option]: "x" }).length)).toEqual(
    elsewhere.map(() => 1),
  );
});

it("sends the user to the field of a value that is asked for", () => {
  expect(controls({ ask: { mortality: "M" } })).toEqual([
    { label: "Do it", flags: {}, focus: "mortality" },
  ]);
  expect(controls({ ask: { maxRate: "male=R" } })).toEqual([
    { label: "Do it", flags: {}, focus: "maxRate", group: "male" },
  ]);
});

it.each([
  [{ ask: { capacity: "500" } }, {}, "offspring"],
  [{ ask: { steepness: "0.8", unfishedRecruits: "1000" } }, {}, "beverton-holt steepness"],
  [
    { ask: { steepness: "0.8" }, set: { capacity: null } },
    { recruitment: "ricker" },
    "ricker steepness",
  ],
  [{ set: { slope: "0.4" } }, { capacity: "500" }, "beverton-holt"],
  [{ ask: { slope: "s" } }, { carryingCapacity: "500" }, "slope and carrying capacity"],
])("switches to the curve that has the parameters of %j", (remedy, before, id) => {
  expect(controls(remedy, before).map(({ curve }) => curve.id)).toEqual([id]);
});

/** The buttons under the stop, or else under the warnings, that a table gets. */
async function buttonsFor(table, flags) {
  const { diagnostic: stop, diagnostics } = await replyTo(inputOf("table.csv", table, flags));
  const found = stop
    ? [stop]
    : diagnostics.filter(
        ({ severity, code }) => severity === "warning" && code !== "takes-newborn",
      );
  expect(found).toHaveLength(1);
  return controlsFor(found[0], flags);
}

const TABLE = "age,M,mx,value\n1,0.4,0,5\n2+,0.3,2,7\n";

it("offers to remove an option that would be ignored, and not to give it", async () => {
  expect(await buttonsFor(TABLE, { capacity: "90", years: "2019" })).toEqual([
    { label: "Remove it", flags: { capacity: "90" } },
  ]);
});

it.each(["value", "mortality"])("does not ask for a %s that is being used", async (option) => {
  const buttons = await buttonsFor(TABLE, { capacity: "90", [option]: "0.2" });
  expect(buttons.filter(({ focus }) => focus !== undefined)).toEqual([]);
});

it("reads a number as the button for its decimal mark says", async () => {
  const table = "age;px;mx\n1;1;0\n2;0;3,125\n";
  const read = {};
  for (const { label, flags } of await buttonsFor(table, { capacity: "90" }))
    read[label] = (
      await readInput(inputOf("table.csv", table, flags), {})
    ).model.groups[0].fecundity[1];
  expect(read).toEqual({
    "Read the decimal mark as a comma": 3.125,
    "Read the decimal mark as a point": 3125,
  });
});

it("undoes each answer by itself", () => {
  expect(undoings({ column: ["age=a", "survival=b"], plusGroup: false, sheet: undefined })).toEqual(
    [
      { label: 'Undo reading "a" as age', flags: { column: ["survival=b"], plusGroup: false } },
      { label: 'Undo reading "b" as survival', flags: { column: ["age=a"], plusGroup: false } },
      { label: "Undo letting the last age die", flags: { column: ["age=a", "survival=b"] } },
    ],
  );
});

it("undoes what a remedy put in a field, unless the user has changed that since", () => {
  const pressed = { label: "Do it", before: { firstEntry: "stasis" }, after: { offspring: "1:2" } };
  expect(reversal(pressed, { offspring: "1:2", value: "3" })).toEqual({
    label: 'Undo "Do it"',
    flags: { firstEntry: "stasis", value: "3" },
  });
  expect(reversal(pressed, { offspring: "1:3" })).toBeUndefined();
  // An answer has a button of its own.
  const after = { plusGroup: true };
  expect(reversal({ label: "Do it", before: {}, after }, after)).toBeUndefined();
});

it.each([
  [["matF.csv", "matU.csv"], ["matU.csv"], "matF.csv", undefined],
  [
    ["palm_C.txt", "palm_U.txt", "palm mat_f 2019.txt"],
    ["palm_U.txt"],
    "palm mat_f 2019.txt",
    "palm_C.txt",
  ],
  [["f.dat", "mat.dat"], ["f.dat", "mat.dat"], undefined, undefined],
  [["u.dat", "f.dat", "maturity.dat"], ["u.dat", "f.dat", "maturity.dat"], undefined, undefined],
  [["maturity.dat", "f.dat"], ["maturity.dat", "f.dat"], undefined, undefined],
])("sorts the files %j", (names, main, matF, matC) => {
  const { files, flags } = sortFiles(names.map((name) => new File([], name)));
  expect([files.map(({ name }) => name), flags.matF?.name, flags.matC?.name]).toEqual([
    main,
    matF,
    matC,
  ]);
});
