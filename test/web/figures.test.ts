// The page's figures, as far as they are laid out without a browser.
import { expect, it } from "vitest";
import { Redrawer } from "../../src/render/redraw.js";
import { chartsOf } from "../../src/web/charts.js";
import { nearest } from "../../src/web/hover.js";
import { study } from "../../src/web/study.js";
import { read } from "../helpers.js";
import { inputOf } from "./page-logic.js";

const widthOf = (text, fontSize) => 0.6 * fontSize * text.length;
const plaice = (flags) =>
  study(
    inputOf("plaice.csv", read("examples/north-sea-plaice.csv"), {
      unfishedRecruits: "900",
      ...flags,
    }),
    {},
  );

it("redraws every figure as it would draw it afresh", async () => {
  const studies = await Promise.all(
    [
      { steepness: "0.9" },
      { steepness: "0.5" },
      { steepness: "0.3", unfishedRecruits: "7e8" },
      { steepness: "0.5", minStock: "60%" },
      { steepness: "0.9", minStock: "70%" },
    ].map(plaice),
  );
  const drawn = async (redrawer, make) => {
    const { view, ...layout } = await redrawer.layOut(make());
    // A tick that survives a change keeps its place in the order of drawing, which does not show.
    const svg = (await view.toSVG()).replace(/\d\.\d{7,}/g, (number) =>
      String(+(+number).toFixed(6)),
    );
    return { ...layout, elements: svg.split(/(?=<)/).sort() };
  };
  for (const [k, [name]] of chartsOf(studies[0]).entries()) {
    const redrawer = new Redrawer(widthOf);
    for (const studied of studies) {
      const [, make] = chartsOf(studied)[k];
      const again = await drawn(redrawer, make);
      expect(again, name).toEqual(await drawn(new Redrawer(widthOf), make));
      expect(again.elements.join("")).toContain(`viewBox="0 0 ${again.width} ${again.height}"`);
    }
  }
});

it("keeps the bars of a redrawn figure in the order of their sizes", async () => {
  const redrawer = new Redrawer(widthOf);
  for (const steepness of ["0.9", "0.85", "0.8", "0.7", "0.6", "0.5"]) {
    const [, make] = chartsOf(await plaice({ steepness })).at(-1);
    const { spots } = await redrawer.layOut(make());
    const lengths = spots.toSorted((a, b) => a.top - b.top).map(({ left, right }) => right - left);
    expect(lengths).toHaveLength(12);
    expect(lengths.filter((length, k) => length > lengths[k - 1] + 1e-6)).toEqual([]);
  }
});

it("gives the marks of every figure their values, in the figure's own words", async () => {
  const texts = {};
  for (const [name, make] of chartsOf(await plaice({ steepness: "0.9", minStock: "60%" }))) {
    const { spots } = await new Redrawer(widthOf).layOut(make());
    texts[name] = [0, spots.length >> 1, -1].map((k) => spots.at(k).text.replaceAll("\n", "; "));
  }
  expect(texts).toMatchSnapshot();
});

it.each([
  [49, 20, "wide bar"],
  [51, 20, "thin bar"],
  [30, 46, "point"],
  [30, 40, "wide bar"],
  [70, 20, "thin bar"],
  [90, 20, undefined],
])("finds at %d, %d the %s", (x, y, text) => {
  const spots = [
    { left: 0, right: 0.5, top: 0, bottom: 1, isPoint: false, text: "wide bar" },
    { left: 0.5, right: 0.52, top: 0, bottom: 1, isPoint: false, text: "thin bar" },
    { left: 0.3, right: 0.3, top: 0.5, bottom: 0.5, isPoint: true, text: "point" },
  ];
  expect(nearest(spots, x, y, { width: 100, height: 100 })?.text).toBe(text);
});
