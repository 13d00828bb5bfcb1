// The sentences that make up the captions of the benchmark's tables and figures. Each function
// describes only the rows that it is given, so a caption never mentions a solver that is not shown.
import { listed } from "../src/render/text.js";
import {
  distinct,
  drawOf,
  hasImpossibleClock,
  isCandidate,
  type Series,
  seriesOf,
  solversIn,
} from "./results.js";
import { LARGEST_PLAIN_GRID, solverInfo, type SolverName, timeLimitOf } from "./solvers.js";
import { KERNEL_LIMIT, PLAIN } from "./suites.js";

export const CLOCK = "The clock runs from a parsed model in memory to a solution in memory.";
export const INTERVALS =
  "In brackets is a 95% bootstrap interval over the instances, or over the rounds of a single one.";
export const GAPS =
  "A gap is the greatest relative distance of any timed objective from the farther certified bound on the optimum.";

/** A caption includes each sentence once if any of the solvers beside it was tried. */
const DESCRIPTIONS: readonly (readonly [solvers: readonly SolverName[], sentence: string])[] = [
  [["sweep"], "Sweep is the duality algorithm of Smirnov and Mazurov (2021)."],
  [["saddle"], "Saddle searches for the saddle point of their dual, in O(mn) time on age chains."],
  [["global"], "Global is our branch and bound over the aggregate a."],
  [["compact", "certified"], "A compact answer lists only the harvested classes."],
  [["certified"], "Certified includes the proof of that answer."],
  [
    ["knapsack"],
    "Knapsack is the textbook method: a greedy fill of sorted hull edges inside a golden-section search over a.",
  ],
  [
    ["one-lp", "one-lp-pruned", "one-lp-native"],
    "One LP solves only the compact form of P(a), at the optimal a, which it is handed.",
  ],
  [["one-lp-pruned", "one-lp-native"], "The pruned or native one lacks the dominated columns."],
  [["one-lp-naive"], "One LP as printed is GLPK on the paper's own LP, handed the optimal a."],
  [
    ["search-highs", "search-glpk", "search-native"],
    "A search solves an LP at a few values of a, until its duals prove 1e-9: the pruned compact form for plain age chains, and otherwise the form in the stock.",
  ],
  [["conic"], "Conic is the whole problem as one programme for a native interior-point solver."],
  [
    ["grid-glpk-10", "grid-glpk-100", "grid-glpk-1000"],
    "A GLPK grid solves the paper's own LP at as many evenly spaced values of a as its name says; it is WebAssembly, and solves each LP from scratch.",
  ],
  [
    ["grid-compact-100"],
    "The grid marked compact solves the smaller, pruned compact LP, for sizes at which the paper's own is too slow; it is WebAssembly, and solves each LP from scratch.",
  ],
  [
    ["grid-native-100"],
    `The native grid is GLPK in C, and starts each LP from the last basis; above ${LARGEST_PLAIN_GRID} age classes it solves the pruned compact LP.`,
  ],
  [["grid-jslp-100"], "The jsLP grid solves the paper's own LP with javascript-lp-solver."],
  [["pipe"], "Pipe alone is a program that parses the model and answers without solving it."],
  [["one-pass"], "One pass reads the model's three arrays once and writes two new ones."],
];

/** Joins sentences into a paragraph, and drops those that are `false` or empty. */
export function sentences(...parts: readonly (string | false)[]): string {
  return parts.filter(Boolean).join(" ");
}

function labelsIn(rows: Series): string {
  return listed(solversIn(rows).map((solver) => solverInfo(solver).label));
}

/** Explains each solver that was tried, leaving out those that were always skipped. */
export function describeSolvers(rows: Series): string {
  const tried = solversIn(rows.filter(({ status }) => status !== "skipped"));
  return sentences(
    ...DESCRIPTIONS.map(
      ([solvers, sentence]) => solvers.some((solver) => tried.includes(solver)) && sentence,
    ),
  );
}

/** Says which clock timed each candidate. */
export function describeClocks(rows: Series): string {
  const [own, piped] = ["own", "pipe"].map((clock) =>
    rows.filter((row) => isCandidate(row) && row.clock === clock),
  );
  const doubtful = solversIn(own).filter((solver) => hasImpossibleClock(seriesOf(own, solver)));
  return sentences(
    own.length > 0 &&
      `For ${labelsIn(own)}, the time is by the solver's own clock, without reading or printing.`,
    doubtful.length > 0 &&
      `For ${listed(doubtful)}, that clock shows more than the elapsed time, so it cannot be right.`,
    piped.length > 0 &&
      `For ${labelsIn(piped)}, the time is taken through the pipe, so unlike the others it includes sending, reading and printing JSON.`,
  );
}

/** Says where the models came from, and how many instances each figure averages over. */
export function describeModels(rows: Series): string {
  const families = distinct(rows.map(({ family }) => family));
  const counts = distinct(rows.map(({ setting }) => setting)).map(
    (setting) => distinct(rows.filter((row) => row.setting === setting).map(drawOf)).length,
  );
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  const generated = families.filter((family) => family !== "file");
  const kinds = [
    generated.length === 1 &&
      `random, of the family ${generated[0]}${generated[0] === PLAIN ? " (a Beverton-Holt curve for each group)" : ""}`,
    generated.length > 1 && `random, of ${generated.length} families`,
    families.includes("file") && "read from files",
  ];
  const limits = rows.some(({ section }) => section === "limited-kernels")
    ? ` In a limited one, at most ${100 * KERNEL_LIMIT}% of each class may be taken.`
    : "";
  return `The models are ${kinds.filter(Boolean).join(", or ")}.${limits} Instances of each: ${least === most ? least : `${least} to ${most}`}.`;
}

/**
 * States the time limit. With `isMarked`, it also explains that a solver which missed any instance
 * has no figure.
 */
export function describeLimits(rows: Series, isMarked = true): string {
  const seconds = (limits: readonly number[]): string => `${distinct(limits).join(" or ")} s`;
  const longer = rows.filter(
    ({ solver, effort }) => timeLimitOf(solver, effort) > effort.timeLimit,
  );
  const exception =
    longer.length > 0
      ? ` (${seconds(longer.map(({ solver, effort }) => timeLimitOf(solver, effort)))} for ${labelsIn(longer)})`
      : "";
  return sentences(
    `The time limit for one call is ${seconds(rows.map(({ effort }) => effort.timeLimit))}${exception}.`,
    isMarked &&
      rows.some(({ status }) => status !== "ok") &&
      "A solver that was wrong, failed, timed out or was skipped on any instance has no figure, and nor has a ratio with it.",
  );
}

/** All that a reader must know to quote times from these rows. */
export function describeTimings(rows: Series): string {
  return sentences(
    describeSolvers(rows),
    describeClocks(rows),
    describeModels(rows),
    describeLimits(rows),
  );
}
