import { count, gap, paginate, type Table, type TableCell } from "../src/render/table.js";
import {
  distinct,
  markOf,
  type Series,
  seriesOf,
  solversIn,
  timeRatio,
  typicalTime,
  worstGap,
} from "./results.js";
import type { Section } from "./row.js";
import { baselineOf, SINGLE_LPS, solverInfo, WHOLE_RIVALS } from "./solvers.js";
import { fittedExponent, geometricMean } from "./statistics.js";
import { strongestTables } from "./strongest.js";
import { targetsIn, verdictOn } from "./targets.js";
import { faultyVariants } from "./trials.js";

const CLOCK = "The clock runs from a parsed model in memory to a solution in memory.";
const MARKS =
  "A solver that was wrong, failed, timed out or was skipped as too slow on any instance is marked so, and has no figure.";
const INTERVALS =
  "In brackets is a 95% bootstrap interval over the instances, or over the rounds of a single one.";
const RIVALS =
  "One LP is a single compact P(a), handed the optimal a, by the fastest library and method. Pruned, it lacks the dominated columns, as it does for the native rivals and the searches. Those use its duals to reach 1e-9. Conic is the whole problem as one programme. The grids solve the paper's own LP at so many values of a.";
const PIPE =
  "The candidate's time includes the pipe, which is also shown alone, and its own reading and writing of JSON.";

const SECTION_TITLES: Partial<Record<Section, string>> = {
  sizes: "by size m×n",
  families: "by family",
  models: "by model",
  curves: "for curves that are not concave",
};

interface Measure {
  readonly name: string;
  readonly title: string;
  readonly method: string;
  readonly shows: (solver: string, baseline: string) => boolean;
  readonly cell: (series: Series, setting: Series) => TableCell;
}

const MEASURES: readonly Measure[] = [
  {
    name: "time",
    title: "Time in milliseconds",
    method: `The geometric mean over the instances of the median of interleaved rounds, after a warm-up; the fastest is bold. ${CLOCK} ${RIVALS}`,
    shows: () => true,
    cell: (series) => ({ value: 1000 * typicalTime(series), style: "measure" }),
  },
  {
    name: "building",
    title: "Building time in milliseconds",
    method:
      "The part of each rival's time that goes into writing its programme, before its library is called. The rest is solving.",
    shows: (solver) => [...SINGLE_LPS, ...WHOLE_RIVALS, "one-lp-naive"].includes(solver),
    cell: (series) => ({
      value: 1000 * geometricMean(series.map((row) => row.build_seconds ?? NaN)),
      style: "measure",
    }),
  },
  {
    name: "speed-up",
    title: "Speed-up of saddle",
    method: `The geometric mean of paired ratios of each solver's time to that of saddle; the closest is bold. ${INTERVALS}`,
    shows: (solver, baseline) =>
      ![baseline, "compact", "certified"].includes(solver) &&
      solverInfo(solver).kind !== "yardstick",
    cell: (series, setting) => {
      const ratio = timeRatio(series, seriesOf(setting, baselineOf(solversIn(setting))));
      return ratio ? { ...ratio, style: "measure" } : "no pair";
    },
  },
  {
    name: "gap",
    title: "Worst relative gap",
    method:
      "The greatest distance of any timed answer from the farther of the two certified bounds on the optimum; the least is bold.",
    shows: (solver) => solverInfo(solver).kind !== "yardstick",
    cell: (series) => gap(worstGap(series)),
  },
];

function instancesPhrase(rows: Series, settings: readonly string[]): string {
  const counts = settings.map((setting) => seriesOf(rows, rows[0].solver, setting).length);
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  return `Instances of each: ${least === most ? least : `${least} to ${most}`}.`;
}

function comparison(rows: Series, section: Section, measure: Measure): Table[] {
  const settings = distinct(rows.map((row) => row.setting));
  const baseline = baselineOf(solversIn(rows));
  const solvers = solversIn(rows).filter((solver) => measure.shows(solver, baseline));
  if (solvers.length === 0) return [];
  const grid = settings.map((setting) => {
    const here = rows.filter((row) => row.setting === setting);
    const cells = solvers.map(
      (solver) => markOf(seriesOf(here, solver)) ?? measure.cell(seriesOf(here, solver), here),
    );
    const values = cells.map((cell, k) =>
      typeof cell === "string" || solverInfo(solvers[k]).kind === "yardstick"
        ? Infinity
        : cell.value,
    );
    return cells.map((cell, k): TableCell =>
      typeof cell !== "string" && values[k] === Math.min(...values)
        ? { ...cell, isBest: true }
        : cell,
    );
  });
  const labels = solvers.map((solver) => solverInfo(solver).label);
  const notes = [
    measure.method.replace("saddle", baseline),
    instancesPhrase(rows, settings),
    rows.some(({ status }) => status !== "ok") && MARKS,
    solvers.includes("candidate") && measure.name !== "gap" && PIPE,
  ];
  const base = {
    name: `${measure.name}-${section}`,
    title: `${measure.title.replace("saddle", baseline)} ${SECTION_TITLES[section] ?? ""}`,
    caption: notes.filter(Boolean).join(" "),
  };
  if (section === "families" || section === "curves") {
    const sizes = distinct(rows.map(({ groups, ages }) => `${groups}×${ages}`));
    const nameOf = (setting: string): string =>
      sizes.length === 1 ? setting.replace(/ \S+$/, "") : setting;
    const title = sizes.length === 1 ? `${base.title}, at ${sizes[0]}` : base.title;
    return paginate(
      {
        ...base,
        title,
        header: ["family", ...labels],
        rows: grid.map((cells, k) => [nameOf(settings[k]), ...cells]),
      },
      6,
      20,
    );
  }
  const table = {
    ...base,
    header: ["solver", ...settings],
    rows: labels.map((label, k) => [label, ...grid.map((cells) => cells[k])]),
  };
  return paginate(table, section === "sizes" ? 5 : 3, 20);
}

/** "a (2), b (1)" */
function tally(names: readonly string[]): string {
  return distinct(names)
    .map((name) => `${name} (${names.filter((other) => other === name).length})`)
    .join(", ");
}

/** For each solver that has variants: which was timed, and which gave a wrong answer or none. */
function variantsTables(rows: Series): Table[] {
  return solversIn(rows.filter(({ variant, trials }) => variant !== "" || trials !== "")).flatMap(
    (solver) => {
      const own = seriesOf(rows, solver).filter(({ status }) => status !== "skipped");
      const body = distinct(own.map((row) => row.setting)).map((setting) => {
        const here = seriesOf(own, solver, setting);
        return [
          setting,
          tally(here.map(({ variant, status }) => variant || `none, ${status}`)),
          tally(here.flatMap(({ trials }) => faultyVariants(trials))) || "none",
        ];
      });
      const { label } = solverInfo(solver);
      const table = {
        name: solver === "one-lp" ? "fastest-lp" : `fastest-${solver}`,
        title: `The method timed for ${label}`,
        caption: `The library and method that was fastest, and right, in the trials on each instance, and those that dropped out with a wrong answer or none. In brackets is the number of instances. The column trials of runs.csv has each method's time.`,
        header: ["setting", "fastest", "dropped out"],
        rows: body,
      };
      return paginate(table, 2, 12);
    },
  );
}

/** The exponent of time against m at fixed n, and against n at fixed m, over the longest such lines. */
export function fittedGrowth(rows: Series): { name: "m" | "n"; exponent: number }[] {
  const timed = seriesOf(rows, "saddle", undefined, "growth").filter(
    ({ status }) => status === "ok",
  );
  return (["groups", "ages"] as const).flatMap((varied) => {
    const fixed = varied === "groups" ? "ages" : "groups";
    const lines = distinct(timed.map((row) => row[fixed])).map((held) =>
      timed.filter((row) => row[fixed] === held),
    );
    const line = lines.reduce(
      (longest, other) => (other.length > longest.length ? other : longest),
      [],
    );
    if (distinct(line.map((row) => row[varied])).length < 2) return [];
    return [
      {
        name: varied === "groups" ? "m" : "n",
        exponent: fittedExponent(line.map((row) => [row[varied], row.time_seconds ?? NaN])),
      },
    ];
  });
}

function largeModelsTable(all: Series, section: "speed" | "growth"): Table[] {
  const rows = all.filter((row) => row.section === section);
  const solvers = solversIn(rows);
  const body = distinct(rows.map((row) => row.setting)).map((setting): TableCell[] => {
    const times = solvers.map((solver): TableCell => {
      const series = seriesOf(rows, solver, setting);
      return markOf(series) ?? { value: 1000 * typicalTime(series), style: "measure" };
    });
    const { peak_memory_bytes: bytes, group_ages: cells } =
      seriesOf(rows, "saddle", setting).at(0) ?? rows[0];
    const memory = [2 ** 20, cells].map((unit): TableCell =>
      bytes ? { value: bytes / unit, style: "measure" } : "failed",
    );
    return [setting, ...times, ...(section === "growth" ? memory : [])];
  });
  const fits = fittedGrowth(rows).map(
    ({ name, exponent }) =>
      ` Time grows as ${name} to the power ${exponent.toFixed(2)}, by least squares on the logarithms.`,
  );
  const memory =
    " Memory is the peak of heap and buffers during a solve, with the model and the answer.";
  const table = {
    name: section,
    title:
      section === "speed" ? "Large models, time in milliseconds" : "Growth, time in milliseconds",
    caption: `Medians of interleaved rounds. ${CLOCK} One pass reads the three arrays once and writes two new ones.${section === "growth" ? memory : ""}${fits.join("")}`,
    header: [
      "model",
      ...solvers.map((solver) => solverInfo(solver).label),
      ...(section === "growth" ? ["peak MiB", "bytes an age class"] : []),
    ],
    rows: body,
  };
  return paginate(table, 6, 30);
}

function targetsTable(rows: Series): Table[] {
  const body = targetsIn(rows).map((target): TableCell[] => [
    target.name,
    target.sense,
    count(target.goal),
    { ...target.measured, style: "measure" },
    verdictOn(target),
  ]);
  const caption = `Ratios of times within one run, as geometric means of pairs. ${INTERVALS} A verdict is unclear if the interval holds the goal.`;
  return paginate(
    {
      name: "targets",
      title: "Speed targets",
      caption,
      header: ["ratio", "must be", "goal", "measured", "verdict"],
      rows: body,
    },
    6,
    22,
  );
}

export function benchTables(rows: Series): Table[] {
  const compared = (["sizes", "families", "models", "curves"] as const).flatMap((section) => {
    const part = rows.filter((row) => row.section === section);
    const hasBuilding =
      part.some((row) => row.build_seconds !== undefined) &&
      (section === "sizes" || section === "models");
    return MEASURES.filter(({ name }) => name !== "building" || hasBuilding).flatMap((measure) =>
      comparison(part, section, measure),
    );
  });
  return [
    ...strongestTables(rows),
    ...compared,
    ...variantsTables(rows),
    ...largeModelsTable(rows, "speed"),
    ...largeModelsTable(rows, "growth"),
    ...targetsTable(rows),
  ];
}
