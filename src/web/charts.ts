// The chart of each of the page's figures.
import { sensitivityInFull, sensitivitySize } from "../analysis/sensitivity/sensitivity.js";
import type { Chart } from "../render/chart.js";
import { minimumAgeChart, yieldByFChart } from "../render/fishery-chart.js";
import { curveChart, stockChart, yieldChart } from "../render/model-charts.js";
import { ruleChart } from "../render/rule-chart.js";
import { sensitivityChart } from "../render/sensitivity.js";
import type { FigureName } from "./messages.js";
import type { Study } from "./study.js";

/** Sensitivities are left out above this many age classes, since they take too much memory. */
const LARGEST_FOR_SENSITIVITY = 200_000;

/** A way to make each figure's chart, if it applies, from the top of the page down. */
export function chartsOf(studied: Study): [FigureName, (() => Chart) | undefined][] {
  const { loaded, model, answer, rule, fishing } = studied;
  const found = fishing?.found;
  const sensitivities = (): Chart =>
    sensitivityChart(loaded.model, answer.objective, sensitivityInFull(loaded.model).influences);
  return [
    ["rules", rule && (() => ruleChart(model, answer.objective, [rule]))],
    ["yield", () => yieldChart(loaded.model, answer)],
    ["fishing", found && (() => yieldByFChart(found.fishery, found.points, found.curves()))],
    ["minimum-age", found && (() => minimumAgeChart(found.fishery, found.points))],
    ["curve", () => curveChart(model, answer)],
    ["stock", () => stockChart(model, answer)],
    ["sensitivity", sensitivitySize(model) > LARGEST_FOR_SENSITIVITY ? undefined : sensitivities],
  ];
}
