import type { Plot } from "../src/render/report.js";
import { type Point, seriesChart } from "../src/render/series-chart.js";
import {
  distinct,
  drawOf,
  markOf,
  type Series,
  seriesOf,
  solversIn,
  typicalTime,
} from "./results.js";
import type { RunRow } from "./row.js";
import { solverInfo } from "./solvers.js";
import { median } from "./statistics.js";

/** The solvers that get a line, in the order of their looks. */
const DRAWN = [
  "saddle",
  "sweep",
  "one-lp",
  "search-highs",
  "search-glpk",
  "grid-glpk-100",
  "grid-jslp-100",
  "candidate",
  "conic",
  "search-native",
];
const NOT_ON_EVERY_FAMILY = ["grid-jslp-100", "conic", "search-native"];
const LABELS = DRAWN.map((solver) => solverInfo(solver).label);

/** A gap of 0 has no place on a logarithmic axis. */
const SMALLEST_GAP = 1e-16;
/** In the profile, an instance is solved when its gap is at most this. */
const PROFILE_GAP = 1e-6;

const TIME = { field: "time_seconds", title: "time (s)" };
const SIZE = { field: "group_ages", title: "age classes m·n" };

/** The part of a run that best shows how time depends on size. */
function mainSection(rows: Series): Series {
  const sections = (["sizes", "models", "families"] as const).map((section) =>
    rows.filter((row) => row.section === section),
  );
  return sections.find((part) => part.length > 0) ?? [];
}

function timePoints(rows: Series, solver: string, series: string): Point[] {
  const own = seriesOf(rows, solver);
  return distinct(own.map((row) => row.group_ages)).flatMap((size) => {
    const here = own.filter((row) => row.group_ages === size);
    return markOf(here) === undefined
      ? [{ series, group_ages: size, time_seconds: typicalTime(here) }]
      : [];
  });
}

function timeAgainstSize(rows: Series): Plot[] {
  const points = DRAWN.flatMap((solver, k) => timePoints(mainSection(rows), solver, LABELS[k]));
  if (points.length === 0) return [];
  const caption =
    "Geometric means over the instances of each size. A solver has no point where it was skipped, timed out or was wrong. One LP is handed the optimal a.";
  return [
    {
      name: "time-size",
      title: "Time against size",
      caption,
      points,
      chart: seriesChart(points, LABELS, SIZE, TIME, "marks"),
    },
  ];
}

function gapAgainstTime(all: Series): Plot[] {
  const rows = mainSection(all).filter(
    ({ solver }) => DRAWN.includes(solver) || solver.startsWith("grid-glpk"),
  );
  const order = LABELS.map((label) => label.replace("GLPK grid 100", "GLPK grids"));
  const pointsOf = (setting: string): Point[] =>
    solversIn(rows).flatMap((solver) => {
      const here = seriesOf(rows, solver, setting);
      const gap = Math.max(SMALLEST_GAP, median(here.map((row) => row.gap_relative ?? 0)));
      const series = solver.startsWith("grid-glpk") ? "GLPK grids" : solverInfo(solver).label;
      return markOf(here) === undefined
        ? [{ series, solver, setting, time_seconds: typicalTime(here), gap_relative: gap }]
        : [];
    });
  // The largest setting on which the most solvers ran.
  const points = distinct(rows.map((row) => row.setting))
    .map(pointsOf)
    .reduce((best, other) => (other.length >= best.length ? other : best), []);
  if (points.length === 0) return [];
  const caption = `For ${points[0].setting}: the median gap from the certified optimum, drawn no lower than 1e-16, against the geometric mean of the time. The line joins GLPK grids of rising size.`;
  const chart = seriesChart(
    points,
    order,
    TIME,
    { field: "gap_relative", title: "relative gap" },
    "marks",
  );
  return [{ name: "gap-time", title: "Gap against time", caption, points, chart }];
}

/** Dolan and Moré's profile, over the instances on which every solver in it was tried. */
export function profilePoints(rows: Series): { points: Point[]; instances: number } {
  const compared = rows.filter(
    (row) =>
      ["sizes", "families", "models"].includes(row.section) &&
      !NOT_ON_EVERY_FAMILY.includes(row.solver) &&
      DRAWN.includes(row.solver),
  );
  const solvers = solversIn(compared.filter(({ status }) => status !== "skipped"));
  const keyOf = (row: RunRow): string => `${row.section} ${row.setting} ${drawOf(row)}`;
  const timeOf = (row: RunRow | undefined): number =>
    row?.status === "ok" && (row.gap_relative ?? 0) <= PROFILE_GAP
      ? (row.time_seconds ?? Infinity)
      : Infinity;
  const ratios = distinct(compared.map(keyOf)).flatMap((key) => {
    const tried = solvers.map((solver) =>
      compared.find((row) => row.solver === solver && keyOf(row) === key),
    );
    const times = tried.map(timeOf);
    return tried.some((row) => !row || row.status === "skipped")
      ? []
      : [times.map((time) => time / Math.min(...times))];
  });
  const largest = ratios
    .flat()
    .filter(Number.isFinite)
    .reduce((most, ratio) => Math.max(most, ratio), 1);
  const end = Number(`1e${Math.floor(Math.log10(largest)) + 1}`);
  const points = solvers.flatMap((solver, k) => {
    const own = ratios.map((row) => row[k]).filter(Number.isFinite);
    return distinct([1, ...own.toSorted((x, y) => x - y), end]).map((ratio) => ({
      series: solverInfo(solver).label,
      time_ratio: ratio,
      share_solved: own.filter((other) => other <= ratio).length / ratios.length,
    }));
  });
  return { points: ratios.length > 0 ? points : [], instances: ratios.length };
}

function performanceProfile(rows: Series): Plot[] {
  const { points, instances } = profilePoints(rows);
  if (points.length === 0) return [];
  const caption = `The share of instances that each solver solves to a gap of 1e-6 within a factor of the fastest, over the ${instances} on which none of them was skipped.`;
  const [x, y] = [
    { field: "time_ratio", title: "time over the fastest" },
    { field: "share_solved", title: "share solved", isLinear: true },
  ];
  return [
    {
      name: "profile",
      title: "Performance profile",
      caption,
      points,
      chart: seriesChart(points, LABELS, x, y, "steps"),
    },
  ];
}

function growth(all: Series): Plot[] {
  const rows = all.filter((row) => row.section === "growth");
  const least = (key: "groups" | "ages"): number => Math.min(...rows.map((row) => row[key]));
  const [inGroups, inAges] = (["ages", "groups"] as const).map((held) =>
    rows.filter((row) => row[held] === least(held)),
  );
  const order = ["saddle, m grows", "saddle, n grows", "one pass"];
  const points = [
    ...timePoints(inGroups, "saddle", order[0]),
    ...timePoints(inAges, "saddle", order[1]),
    ...timePoints(rows, "one-pass", order[2]),
  ];
  if (points.length === 0) return [];
  const caption =
    "Medians of interleaved rounds. One pass reads the three arrays once and writes two new ones.";
  return [
    {
      name: "growth",
      title: "Growth",
      caption,
      points,
      chart: seriesChart(points, order, SIZE, TIME, "marks"),
    },
  ];
}

export function benchPlots(rows: Series): Plot[] {
  return [timeAgainstSize, gapAgainstTime, performanceProfile, growth].flatMap((plot) =>
    plot(rows),
  );
}
