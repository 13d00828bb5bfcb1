// The page's buttons, without a browser.
import { expect, it } from "vitest";
import { diagnostic } from "../../src/model/diagnostic.js";
import { controlsFor, sentenceOf, undoings } from "../../src/web/controls.js";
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
    "west.txt: line 7: harvest from: it is too old.",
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
])("applies %j to %j", (set, before, flags) => {
  expect(controls({ set }, before)).toEqual([{ label: "Do it", flags }]);
});

it("offers nothing that would change nothing, or that the page has no field for", () => {
  expect(controls({ set: { decimal: "comma" } }, { decimal: "comma" })).toEqual([]);
  expect(controls({ set: { table: null } })).toEqual([]);
  expect(controls({ ask: { fBeforeSpawning: "SHARE" } })).toEqual([]);
});

it("sends the user to the field of a value that is asked for", () => {
  expect(controls({ ask: { mortality: "M" } })).toEqual([
    { label: "Do it", flags: {}, focus: "mortality" },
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
      { label: "Undo --column age=a", flags: { column: ["survival=b"], plusGroup: false } },
      { label: "Undo --column survival=b", flags: { column: ["age=a"], plusGroup: false } },
      { label: "Undo --no-plus-group", flags: { column: ["age=a", "survival=b"] } },
    ],
  );
});
