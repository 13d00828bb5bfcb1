// One small population, which the readers' tests write in many ways.
import { expect } from "vitest";
import { readContent } from "../../src/formats/read.js";
import { diagnosticText } from "../../src/model/diagnostic-text.js";
import { modelData } from "../../src/model/serialise.js";
import { expectClose } from "../helpers.js";

export const COLUMNS = {
  age: [0, 1, 2, 3],
  nx: [400, 200, 160, 40],
  lx: [1, 0.5, 0.4, 0.1],
  px: [0.5, 0.8, 0.25, 0],
  qx: [0.5, 0.2, 0.75, 1],
  mx: [0, 2, 3, 4],
};
export const RATES = { survival: [0.5, 0.8, 0.25], fecundity: [0, 2, 3, 4] };
export const STEEP = { steepness: "0.7", unfishedRecruits: "1000", capacity: undefined };

/** A CSV from [heading, the name of one of COLUMNS or its own cells] pairs. */
export function csv(...columns) {
  const cells = columns.map((column) => (typeof column === "string" ? [column, column] : column));
  const lists = cells.map(([heading, source]) => [`"${heading}"`, ...(COLUMNS[source] ?? source)]);
  return `${lists[0].map((_, k) => lists.map((list) => list[k] ?? "").join()).join("\n")}\n`;
}

/** Adds a reading's notes and warnings, as the terminal words them. */
export function withMessages(loaded) {
  const worded = (wanted) =>
    loaded.diagnostics.filter(({ severity }) => severity === wanted).map(diagnosticText);
  return { ...loaded, notes: worded("note"), warnings: worded("warning") };
}

export async function readWorded(...input) {
  return withMessages(await readContent(...input));
}

export async function load(content, options = {}) {
  const { model, notes, warnings } = await readWorded(Buffer.from(content), ".csv", {
    capacity: "500",
    ...options,
  });
  const { groups } = modelData(model);
  return {
    model,
    groups,
    group: groups[0],
    notes: notes.join("\n"),
    warnings: warnings.join("\n"),
  };
}

export function expectRates(group, rates = RATES) {
  for (const [key, expected] of Object.entries(rates)) {
    expect(group[key], key).toHaveLength(expected.length);
    expected.forEach((number, j) => expectClose(group[key][j], number, 1e-12));
  }
}

export const messageOf = (content, options) =>
  load(content, options).then(
    () => "it was read",
    (error) => error.message,
  );
