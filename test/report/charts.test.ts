// The figures that each chart of a model is drawn from.
import { expect, it } from "vitest";
import { parseModel, simulate, solve } from "../../src/index.js";
import { quantity } from "../../src/render/chart.js";
import { simulationChart, stockChart, yieldChart } from "../../src/render/model-charts.js";
import { chartToSvg } from "../../src/render/svg.js";
import { read } from "../helpers.js";

const herd = parseModel(JSON.parse(read("test/snapshots/inputs/herd.json")));
const answer = solve(herd);

it("draws each group's stock and harvest under its own name, at its own ages", () => {
  const bars = stockChart(herd, answer).vconcat.map(({ title, data }) => [
    title.text,
    ...data.values.map(({ age, part, count }) => `${part} at ${age}: ${count.toFixed(0)}`),
  ]);
  expect(bars).toEqual([
    [
      "hinds",
      "stock left at 1: 528",
      "stock left at 2: 322",
      "stock left at 3: 267",
      "stock left at 4+: 285",
      "harvest at 4+: 74",
    ],
    ["stags", "stock left at 2: 538", "harvest at 3: 307"],
  ]);
});

it("marks the optimum at its spawning stock and yield", () => {
  const marks = yieldChart(herd, answer).layer.flatMap(({ data }) => data.values);
  expect(marks.filter(({ kind }) => kind === "optimum")).toMatchObject([
    { aggregate: answer.aggregate, value: answer.objective },
  ]);
});

it("draws a simulation's spawning stock from year 0, and its yield from year 1", () => {
  const simulation = simulate(herd, { years: 2 });
  const lines = simulationChart([["the quota", simulation]]).vconcat.map(({ data, encoding }) => [
    encoding.y.title,
    data.values.map((point) => point[encoding.y.field]),
  ]);
  expect(lines).toEqual([
    ["spawning stock", simulation.years.map(({ aggregate }) => aggregate)],
    ["yield", simulation.years.slice(1).map((year) => year.yield)],
  ]);
});

it.each([
  ["linear", [0, 800], "0|200|400|600|800|a \\ b"],
  ["linear", [0, 2e6], "0|0.5|1|1.5|2|a \\ b, × 10⁶"],
  ["linear", [-2e-7, 2e-7], "−200|−100|0|100|200|a \\ b, × 10⁻⁹"],
  ["log", [0.1, 1000], "0.1|1|10|100|1000|a \\ b"],
  ["log", [1000, 1e7], "10³|10⁴|10⁵|10⁶|10⁷|a \\ b"],
])("gives a %s axis over %j one format of numbers", async (type, domain, expected) => {
  const x = { ...quantity("x", "a \\ b"), scale: { type, domain } };
  const chart = { vconcat: [{ data: { values: [] }, mark: "point", encoding: { x } }] };
  const svg = await chartToSvg(chart, ({ length }) => length);
  expect([...svg.matchAll(/>([^<]+)<\/t/g)].map(([, text]) => text).join("|")).toBe(expected);
});
