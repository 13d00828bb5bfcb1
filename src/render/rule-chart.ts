// The chart of the yield by minimum age and rate, which fisheries texts call a yield isopleth.
import { type RuleResult, RuleStates } from "../analysis/rule-states.js";
import { bestOf } from "../analysis/rules.js";
import { classNoun } from "../model/serialise.js";
import type { Model } from "../model/types.js";
import { type Chart, classAxis, COLOURS, PANEL } from "./chart.js";
import { agesShown, minimumAgeLabel, shareOfOptimum } from "./rules.js";

/** A model with more ages is thinned to about this many columns. */
const MOST_AGES_DRAWN = 45;
const RATE_STEPS = 50;
/** The axis of the rate ends at the first of these that is twice the highest marked rate. */
const TOP_RATES = [0.05, 0.1, 0.2, 0.5];

/** The bands of the yield, as shares of the optimum, in ColorBrewer's blues. */
const BANDS = [
  { from: 0, label: "under 25%", colour: "#eff3ff" },
  { from: 0.25, label: "25–50%", colour: "#c6dbef" },
  { from: 0.5, label: "50–70%", colour: "#9ecae1" },
  { from: 0.7, label: "70–80%", colour: "#6baed6" },
  { from: 0.8, label: "80–90%", colour: "#3182bd" },
  { from: 0.9, label: "over 90%", colour: "#08519c" },
];

interface Stretch {
  readonly age: string;
  readonly rate: number;
  toRate: number;
  readonly band: string;
}

function lostLabel({ minAggregate }: Model): string {
  return minAggregate > 0 ? "under the floor" : "dies out";
}

/** The stretches of the rate in which the yield of one minimum age stays in one band. */
function stretchesOf(states: RuleStates, age: string, optimum: number, top: number): Stretch[] {
  const step = top / RATE_STEPS;
  const stretches: Stretch[] = [];
  let aggregate: number | undefined;
  for (let k = 0; k < RATE_STEPS; k++) {
    const state = aggregate === 0 ? undefined : states.at((k + 0.5) * step, aggregate);
    aggregate = state?.aggregate ?? 0;
    const isAllowed = aggregate > 0 && aggregate >= states.model.minAggregate;
    const share = state && isAllowed ? shareOfOptimum(state.yield, optimum) : -1;
    const band = BANDS.findLast(({ from }) => share >= from)?.label ?? lostLabel(states.model);
    const [last, toRate] = [stretches.at(-1), (k + 1) * step];
    if (last?.band === band) last.toRate = toRate;
    else stretches.push({ age, rate: k * step, toRate, band });
  }
  return stretches;
}

/** `rules` are marked on the chart: the best rate of each age, or only the best rule of all. */
export function ruleChart(model: Model, optimum: number, rules: readonly RuleResult[]): Chart {
  const [allAges, best] = [agesShown(model), bestOf(rules)];
  const stride = Math.ceil(allAges.length / MOST_AGES_DRAWN);
  const ages = allAges.filter((_, k) => (k - allAges.indexOf(best.fromAge)) % stride === 0);
  const names = ages.map((age) => minimumAgeLabel(model, age));
  // Labels that repeat are numbered, or their columns would be drawn on top of each other.
  const areDistinct = new Set(names).size === names.length;
  const labels = areDistinct ? names : names.map((name, k) => `${ages[k]} ${name}`);
  const top = TOP_RATES.find((end) => rules.every(({ rate }) => 2 * rate <= end)) ?? 1;
  const stretches = ages.flatMap((age, k) =>
    stretchesOf(new RuleStates(model, age), labels[k], optimum, top),
  );
  // The legend and the axes do not depend on the data, so the page need not compile them again.
  const bands = [...BANDS, { label: lostLabel(model), colour: "#bbbbbb" }];
  const kinds = ["best rule", `best rate for the ${classNoun(model)}`];
  const marks = rules
    .filter((rule) => rule.yield > 0 && ages.includes(rule.fromAge))
    .map((rule) => ({
      age: labels[ages.indexOf(rule.fromAge)],
      rate: rule.rate,
      yield: rule.yield,
      kind: kinds[rule === best ? 0 : 1],
    }));
  const domain = kinds.filter((wanted) => marks.some(({ kind }) => kind === wanted));
  const axes = {
    x: {
      field: "age",
      type: "ordinal" as const,
      title: classNoun(model) === "age" ? "minimum age" : "first class that is taken",
      sort: null,
      scale: { paddingInner: 0, paddingOuter: 0 },
      axis: classAxis(names.some(({ length }) => length > 3) ? names : undefined),
    },
    y: {
      field: "rate",
      type: "quantitative" as const,
      title: "share taken",
      scale: { domain: [0, top] },
      axis: { format: ".0%", tickCount: 5, grid: false },
    },
  };
  const colour = {
    field: "band",
    scale: { domain: bands.map(({ label }) => label), range: bands.map((band) => band.colour) },
    legend: {
      title: "yield, as a share of the best",
      columns: 4,
      symbolType: "square",
      symbolSize: 40,
      columnPadding: 4,
    },
  };
  return {
    ...PANEL,
    resolve: { scale: { color: "independent" } },
    layer: [
      {
        data: { values: stretches },
        // The outline covers the seams that smoothing would leave between the columns.
        mark: { type: "rect", strokeWidth: 0.4 },
        encoding: {
          ...axes,
          y2: { field: "toRate" },
          fill: colour,
          stroke: colour,
          tooltip: [
            { field: "age", title: axes.x.title },
            { field: "rate", title: "share taken, from", format: ".1~%" },
            { field: "toRate", title: "up to", format: ".1~%" },
            { field: "band", title: colour.legend.title },
          ],
        },
      },
      {
        data: { values: marks },
        mark: { type: "point", opacity: 1, stroke: "black", strokeWidth: 0.4, fill: COLOURS[5] },
        encoding: {
          ...axes,
          shape: {
            field: "kind",
            scale: { domain, range: ["diamond", "circle"] },
            legend: { orient: "top", symbolStrokeWidth: 0.4 },
          },
          size: { field: "kind", scale: { type: "ordinal", domain, range: [70, 8] } },
          tooltip: [
            { field: "age", title: axes.x.title },
            { field: "rate", title: axes.y.title, format: ".1~%" },
            { field: "yield", type: "quantitative" },
            { field: "kind" },
          ],
        },
      },
    ],
  };
}
