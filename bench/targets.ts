// The project's own goals for speed, which `bench --targets` shows. All but the one for memory are
// ratios of two times in the same run, so they depend little on the machine.
import { kernelSettings } from "./life-cycles.js";
import { distinct, drawOf, type Series, seriesOf, timeRatio } from "./results.js";
import type { Section } from "./row.js";
import { WHOLE_RIVALS } from "./solvers.js";
import type { Estimate } from "./statistics.js";
import { sizesAndModels, strongestOf } from "./strongest.js";
import { CLIFF_FAMILIES, CURVE_FAMILIES, PLAIN } from "./suites.js";

/** One of the project's own goals for speed, and what a run measured. */
export interface Target {
  readonly name: string;
  readonly sense: "at least" | "at most";
  readonly goal: number;
  readonly measured: Estimate;
}

/** The least speed-up of saddle over one LP, by size. */
const OVER_ONE_LP = { "2×20": 15, "10×20": 30, "100×50": 150, "1000×100": 250 };
/** The least speed-up of the compact answer over one LP, by size. */
const COMPACT_OVER_ONE_LP = { "2×20": 30, "10×20": 60, "100×50": 300, "1000×100": 400 };
/** The least speed-up of the compact answer over the textbook method, by size. */
const COMPACT_OVER_KNAPSACK = { "2×20": 3, "10×20": 5, "100×50": 7, "1000×100": 13 };
/** The most time for a compact answer, in multiples of reading the model once. */
const MOST_READS = { "1000×100": 3, "10000×100": 3, "100000×10": 8 };
/** The least speed-up of a certified answer over the strongest general-purpose rival. */
const OVER_STRONGEST = 30;
/** The same on a dense size kernel, where both sides must factorise a matrix. */
const OVER_STRONGEST_ON_KERNELS = 10;
/** The most time for checking an answer, in multiples of solving. */
const MOST_CHECK_COST = { "2×20": 10, "100×50": 3, "1000×100": 3, "10000×100": 3 };
/**
 * The most time for a full answer, in multiples of one pass that reads the model and writes rows.
 */
const MOST_PASSES = 3;
/** The most time for the global solver, in multiples of saddle on a concave model of that size. */
const MOST_GLOBAL_COST = 20;
/** The most that a hard family or an extreme shape may slow the solver, as a factor. */
const MOST_CLIFF = 5;
/** The most that the time may grow when the model grows tenfold, as a factor. */
const MOST_TENFOLD_GROWTH = 12;
/** The most memory for each age class. */
const MOST_BYTES = 64;
/**
 * Memory is judged only from this many age classes up. Below, compiled code outweighs the model.
 */
const LEAST_FOR_MEMORY = 1e6;
/** The most time for the `solve` command, in multiples of starting Node on an empty file. */
const MOST_NODE_STARTS = 3;

/** The targets that can be measured from these rows. */
export function targetsIn(rows: Series): Target[] {
  const at = (section: Section, setting: string | undefined, solver = "saddle"): Series =>
    seriesOf(rows, solver, setting, section);
  const plain = (size: string): string => `${PLAIN} ${size}`;
  const targets: Target[] = [];
  const add = (
    name: string,
    sense: Target["sense"],
    goal: number,
    measured: Estimate | undefined,
  ): void => {
    if (measured) targets.push({ name, sense, goal, measured });
  };

  for (const [size, goal] of Object.entries(OVER_ONE_LP)) {
    add(
      `one LP / saddle, ${size}`,
      "at least",
      goal,
      timeRatio(at("sizes", size, "one-lp"), at("sizes", size)),
    );
  }
  const compactAt = (size: string, solver = "compact"): Series =>
    at("compact", plain(size), solver);
  for (const [rival, label, goals] of [
    ["one-lp", "one LP", COMPACT_OVER_ONE_LP],
    ["knapsack", "knapsack", COMPACT_OVER_KNAPSACK],
  ] as const) {
    for (const [size, goal] of Object.entries(goals))
      add(
        `${label} / compact, ${size}`,
        "at least",
        goal,
        timeRatio(compactAt(size, rival), compactAt(size)),
      );
  }
  for (const [size, goal] of Object.entries(MOST_READS))
    add(
      `compact / one read, ${size}`,
      "at most",
      goal,
      timeRatio(compactAt(size), compactAt(size, "one-read")),
    );
  for (const { name, rows: here } of sizesAndModels(rows))
    add(
      `strongest rival / certified, ${name}`,
      "at least",
      OVER_STRONGEST,
      timeRatio(strongestOf(here, WHOLE_RIVALS), seriesOf(here, "certified")),
    );
  for (const { name, rows: here, rival } of kernelSettings(rows))
    add(
      `strongest rival / certified, ${name}`,
      "at least",
      OVER_STRONGEST_ON_KERNELS,
      timeRatio(rival, seriesOf(here, "certified")),
    );
  for (const size of ["1000×100", "10000×100"]) {
    add(
      `saddle / one pass, ${size}`,
      "at most",
      MOST_PASSES,
      timeRatio(at("speed", plain(size)), at("speed", plain(size), "one-pass")),
    );
  }
  for (const family of CLIFF_FAMILIES) {
    add(
      `${family} / plain, compact`,
      "at most",
      MOST_CLIFF,
      timeRatio(
        at("speed", `${family} 1000×100`, "compact"),
        at("speed", plain("1000×100"), "compact"),
        drawOf,
      ),
    );
    add(
      `${family} / plain, 1000×100`,
      "at most",
      MOST_CLIFF,
      timeRatio(at("speed", `${family} 1000×100`), at("speed", plain("1000×100")), drawOf),
    );
  }
  add(
    "every-age-a-vertex / plain, 10×1000",
    "at most",
    MOST_CLIFF,
    timeRatio(at("speed", "every-age-a-vertex 10×1000"), at("speed", plain("10×1000")), drawOf),
  );
  for (const shape of ["1×1000000", "100000×10"]) {
    add(
      `${shape} / 10000×100`,
      "at most",
      MOST_CLIFF,
      timeRatio(at("speed", plain(shape)), at("speed", plain("10000×100")), drawOf),
    );
  }
  for (const [size, goal] of Object.entries(MOST_CHECK_COST))
    add(
      `checkAnswer / saddle, ${size}`,
      "at most",
      goal,
      timeRatio(at("certificate", plain(size), "check"), at("certificate", plain(size))),
    );
  add(
    "verify's cases a second / baseline's",
    "at least",
    2,
    timeRatio(at("audit", undefined, "verify-baseline"), at("audit", undefined, "verify-command")),
  );
  for (const family of CURVE_FAMILIES) {
    const globalAt = (size: string): Series => at("curves", `${family} ${size}`, "global");
    add(
      `one LP / global, ${family} 2×20`,
      "at least",
      1,
      timeRatio(at("curves", `${family} 2×20`, "one-lp"), globalAt("2×20")),
    );
    for (const size of ["10×20", "1000×100"])
      add(
        `global / saddle, ${family} ${size}`,
        "at most",
        MOST_GLOBAL_COST,
        timeRatio(globalAt(size), at("sizes", size), drawOf),
      );
  }
  const grown = at("growth", undefined);
  for (const { groups, ages, setting } of grown) {
    for (const smaller of [`${groups / 10}×${ages}`, `${groups}×${ages / 10}`]) {
      for (const solver of ["saddle", "compact"])
        add(
          `${groups}×${ages} / ${smaller}${solver === "compact" ? ", compact" : ""}`,
          "at most",
          MOST_TENFOLD_GROWTH,
          timeRatio(at("growth", setting, solver), at("growth", plain(smaller), solver), drawOf),
        );
    }
  }
  for (const { groups, ages, group_ages: cells, peak_memory_bytes: bytes } of grown) {
    if (bytes && ages === 100 && cells >= LEAST_FOR_MEMORY)
      add(`bytes an age class, ${groups}×${ages}`, "at most", MOST_BYTES, { value: bytes / cells });
  }
  add(
    "one LP as printed / sweep, 100×50",
    "at least",
    1,
    timeRatio(at("sizes", "100×50", "one-lp-naive"), at("sizes", "100×50", "sweep")),
  );
  for (const setting of distinct(at("speed", undefined, "parse-model").map((row) => row.setting))) {
    const ratio = timeRatio(
      at("speed", setting, "parse-model"),
      at("speed", setting, "json-parse"),
    );
    add(`parseModel / JSON.parse, ${setting.replace(`${PLAIN} `, "")}`, "at most", 1, ratio);
  }
  add(
    "solve command / empty Node",
    "at most",
    MOST_NODE_STARTS,
    timeRatio(at("start-up", undefined, "solve-command"), at("start-up", undefined, "node-start")),
  );
  return targets.filter((target, k) => targets.findIndex(({ name }) => name === target.name) === k);
}

/** Whether a target is met. It is "unclear" if the goal lies inside the measured interval. */
export function verdictOn({ sense, goal, measured }: Target): "met" | "missed" | "unclear" {
  const meets = (measured.interval ?? [measured.value]).map((end) =>
    sense === "at least" ? end >= goal : end <= goal,
  );
  if (meets.every(Boolean)) return "met";
  return meets.some(Boolean) ? "unclear" : "missed";
}
