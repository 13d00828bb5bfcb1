import { expect, it } from "vitest";
import { parseModel } from "../../src/index.js";
import { EXAMPLES } from "../../src/paper/printed.js";
import { recompute } from "../../src/paper/recompute.js";
import { cli, exampleData } from "../helpers.js";

it("agrees with the paper but for the known misprints", () => {
  const { status, json } = cli(["paper", "--json"]);
  expect([status, json()]).toMatchObject([0, { agree: 85, misprints: 10, differ: 0 }]);
});

it("computes its side: other data differ, also where a misprint is known", () => {
  const data = exampleData("paper-2-printed");
  for (const group of data.groups) group.value[2] = 6;
  const figures = recompute(
    EXAMPLES.find(({ file }) => file === "paper-2-printed.json"),
    parseModel(data),
  );
  expect(figures.filter(({ status }) => status === "DIFFERS").map(({ name }) => name)).toEqual([
    "right sides of (40)",
    "optimum",
    "its aggregate",
    "worth of u¹",
  ]);
});
