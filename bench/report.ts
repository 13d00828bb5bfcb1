import type { Macro, Report } from "../src/render/report.js";
import { count, gap } from "../src/render/table.js";
import { plural, tiny } from "../src/render/text.js";
import { benchPlots } from "./plots.js";
import { distinct, type Series, seriesOf, solversIn, timeRatio, worstGap } from "./results.js";
import { type RunRow, STATUSES } from "./row.js";
import { OURS, solverInfo } from "./solvers.js";
import { benchTables, fittedGrowth } from "./tables.js";
import { faultyVariants } from "./trials.js";

/** A rival's mistake is a result. One of ours, or of the candidate, fails the run. */
export function failuresIn(rows: Series): RunRow[] {
  return rows.filter(
    ({ solver, status }) =>
      [...OURS, "candidate"].includes(solver) && status !== "ok" && status !== "skipped",
  );
}

/** A rival that lost a method may have been timed below its best, so that is never left unsaid. */
function dropOuts(rows: Series): string[] {
  return solversIn(rows).flatMap((solver) => {
    const hit = seriesOf(rows, solver).filter(({ trials }) => faultyVariants(trials).length > 0);
    const variants = distinct(hit.flatMap(({ trials }) => faultyVariants(trials)));
    return hit.length === 0
      ? []
      : [
          `${solverInfo(solver).label}: methods dropped out on ${plural(hit.length, "instance")} (${variants.join(", ")}).`,
        ];
  });
}

function missingRivals(rows: Series): string[] {
  const missing = rows.filter(({ note }) => note.startsWith("not installed"));
  const labels = solversIn(missing).map((solver) => solverInfo(solver).label);
  return missing.length === 0 ? [] : [`Skipped: ${labels.join("; ")}: ${missing[0].note}.`];
}

/** For each rival: the speed-up at the smallest and the largest size at which it was timed. */
function speedUpMacros(all: Series): Macro[] {
  const rows = all
    .filter((row) => row.section === "sizes")
    .sort((x, y) => x.group_ages - y.group_ages);
  const rivals = solversIn(rows).filter(
    (solver) =>
      !["saddle", "compact", "certified"].includes(solver) &&
      solverInfo(solver).kind !== "yardstick",
  );
  return rivals.flatMap((solver) => {
    const { label, macro } = solverInfo(solver);
    const timed = distinct(rows.map((row) => row.setting)).flatMap((setting) => {
      const ratio = timeRatio(seriesOf(rows, solver, setting), seriesOf(rows, "saddle", setting));
      return ratio ? [{ setting, ...ratio }] : [];
    });
    return Object.entries({ Smallest: timed.at(0), Largest: timed.at(-1) }).flatMap(
      ([end, at]): Macro[] => {
        if (!at) return [];
        const name = `speedup${macro}${end}`;
        const ends = (at.interval ?? []).map((value, k): Macro => ({
          name: name + ["Low", "High"][k],
          meaning: `the ${["low", "high"][k]} end of its 95% interval`,
          value: { value, style: "measure" },
        }));
        return [
          {
            name,
            meaning: `speed-up of saddle over ${label} at the ${end.toLowerCase()} size that both ran`,
            value: { value: at.value, style: "measure" },
          },
          ...ends,
          { name: `${name}Size`, meaning: "that size", value: at.setting },
        ];
      },
    );
  });
}

export function benchReport(rows: Series): Report {
  const instances = rows.filter(
    (row, k) =>
      k === 0 || row.instance !== rows[k - 1].instance || row.solver === rows[k - 1].solver,
  ).length;
  const tallies = STATUSES.map(
    (status) => [status, rows.filter((row) => row.status === status).length] as const,
  );
  const ownGap = worstGap(rows.filter(({ solver }) => OURS.includes(solver)));
  return {
    title: "Benchmark",
    findings: [
      `Instances: ${instances}. Rows: ${
        tallies
          .filter(([, number]) => number > 0)
          .map(([status, number]) => `${number} ${status}`)
          .join(", ") || "none"
      }.`,
      `The worst gap of our solvers from the certified optimum is ${tiny(ownGap)}.`,
      ...dropOuts(rows),
      ...missingRivals(rows),
      ...failuresIn(rows)
        .slice(0, 5)
        .map(
          (row) =>
            `${row.solver} on instance ${row.instance} (${row.setting}), ${row.status}: ${row.note}`,
        ),
    ],
    tables: benchTables(rows),
    plots: benchPlots(rows),
    macros: [
      { name: "instances", meaning: "instances", value: count(instances) },
      {
        name: "benchWorstGap",
        meaning: "worst relative gap of our solvers",
        value: gap(ownGap),
      },
      ...speedUpMacros(rows),
      ...fittedGrowth(rows).map(({ name, exponent }): Macro => ({
        name: `growthIn${name.toUpperCase()}`,
        meaning: `fitted exponent of time against ${name}`,
        value: { value: exponent, style: "measure" },
      })),
    ],
  };
}
