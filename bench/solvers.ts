// The catalogue of everything that the benchmark can time. The code that each one runs is in
// variants.ts, native.ts, commands.ts or candidates.ts.
import type { Size } from "../src/generators/recipe.js";
import type { Effort } from "./timing.js";

/** What the harness and the report know about each thing that is timed. */
export interface SolverInfo {
  readonly label: string;
  /** Its part in the names of LaTeX macros, which allow only letters. */
  readonly macro: string;
  /**
   * How its objective is checked against the optimum:
   * - `exact` must be within 1e-9;
   * - `lp` and `conic` get the looser tolerances in measure.ts;
   * - `grid` may be too low, but not too high;
   * - `yardstick` is not checked, because it is only a time to compare others with.
   */
  readonly kind: "exact" | "lp" | "conic" | "grid" | "yardstick";
  /**
   * A rough time for one call, in seconds. The solver is skipped if this exceeds its time limit.
   */
  readonly estimate?: (size: Size) => number;
  /** Gives it the suite's `gridTimeLimit`, because the headline needs its time at every size. */
  readonly hasLongerLimit?: true;
}

/**
 * Up to this many age classes the native grid solves the paper's own LP, as `grid-glpk-100` does in
 * the `paper` suite. Above, it solves the pruned compact form, as `grid-compact-100` does.
 */
export const LARGEST_PLAIN_GRID = 1600;

function cellsOf({ groups, ages }: Size): number {
  return groups * ages;
}

/** Estimates the time that GLPK takes for `solves` solves of the paper's own LP. */
function naiveGlpk(solves: number): (size: Size) => number {
  return (size) => solves * (5e-8 * cellsOf(size) ** 2 + 1.5e-5 * cellsOf(size));
}

export const SOLVERS = {
  saddle: { label: "saddle", macro: "Saddle", kind: "exact" },
  compact: { label: "saddle, compact", macro: "Compact", kind: "exact" },
  certified: { label: "compact, certified", macro: "Certified", kind: "exact" },
  sweep: {
    label: "sweep",
    macro: "Sweep",
    kind: "exact",
    estimate: (size) => 4e-9 * cellsOf(size) * size.groups,
  },
  global: { label: "global", macro: "Global", kind: "exact" },
  candidate: { label: "candidate", macro: "Candidate", kind: "exact" },
  knapsack: { label: "knapsack", macro: "Knapsack", kind: "exact" },
  "one-lp": {
    label: "one LP",
    macro: "OneLp",
    kind: "lp",
    estimate: (size) => 1e-5 * cellsOf(size),
  },
  "one-lp-pruned": {
    label: "one LP, pruned",
    macro: "OneLpPruned",
    kind: "lp",
    estimate: (size) => 5e-6 * cellsOf(size),
  },
  "one-lp-native": {
    label: "one LP, native",
    macro: "OneLpNative",
    kind: "lp",
    estimate: (size) => 5e-6 * cellsOf(size),
  },
  "one-lp-naive": {
    label: "one LP, as printed",
    macro: "OneLpNaive",
    kind: "lp",
    estimate: naiveGlpk(1),
  },
  "search-highs": {
    label: "HiGHS search",
    macro: "SearchHighs",
    kind: "exact",
    estimate: (size) => 3e-5 * cellsOf(size),
  },
  "search-glpk": {
    label: "GLPK search",
    macro: "SearchGlpk",
    kind: "exact",
    estimate: (size) => 6e-9 * cellsOf(size) ** 2,
  },
  "search-native": {
    label: "native search",
    macro: "SearchNative",
    kind: "exact",
    estimate: (size) => 3e-5 * cellsOf(size),
  },
  conic: {
    label: "conic",
    macro: "Conic",
    kind: "conic",
    estimate: (size) => 1e-5 * cellsOf(size),
  },
  "grid-glpk-10": {
    label: "GLPK grid 10",
    macro: "GridGlpkTen",
    kind: "grid",
    estimate: naiveGlpk(10),
  },
  "grid-glpk-100": {
    label: "GLPK grid 100",
    macro: "GridGlpkHundred",
    kind: "grid",
    estimate: naiveGlpk(100),
  },
  "grid-glpk-1000": {
    label: "GLPK grid 1000",
    macro: "GridGlpkThousand",
    kind: "grid",
    estimate: naiveGlpk(1000),
  },
  "grid-jslp-100": {
    label: "jsLP grid 100",
    macro: "GridJslpHundred",
    kind: "grid",
    estimate: (size) => 1e-6 * cellsOf(size) ** 3,
  },
  "grid-compact-100": {
    label: "GLPK grid 100, compact",
    macro: "GridCompactHundred",
    kind: "grid",
    estimate: (size) => 6e-9 * cellsOf(size) ** 2 + 1.5e-4 * cellsOf(size),
    hasLongerLimit: true,
  },
  "grid-native-100": {
    label: "native GLPK grid 100",
    macro: "GridNativeHundred",
    kind: "grid",
    estimate: (size) => 3e-10 * cellsOf(size) ** 2 + 1e-5 * cellsOf(size),
    hasLongerLimit: true,
  },
  pipe: { label: "pipe alone", macro: "Pipe", kind: "yardstick" },
  "one-read": { label: "one read", macro: "OneRead", kind: "yardstick" },
  "one-pass": { label: "one pass", macro: "OnePass", kind: "yardstick" },
  check: { label: "checkAnswer", macro: "Check", kind: "yardstick" },
  "json-parse": { label: "JSON.parse", macro: "JsonParse", kind: "yardstick" },
  "parse-model": { label: "parseModel", macro: "ParseModel", kind: "yardstick" },
  "node-start": { label: "empty Node", macro: "NodeStart", kind: "yardstick" },
  "solve-command": { label: "solve command", macro: "SolveCommand", kind: "exact" },
  "verify-command": { label: "verify", macro: "Verify", kind: "yardstick" },
  "verify-baseline": { label: "baseline's verify", macro: "VerifyBaseline", kind: "yardstick" },
} as const satisfies Record<string, SolverInfo>;

export type SolverName = keyof typeof SOLVERS;
export const SOLVER_NAMES = Object.keys(SOLVERS) as readonly SolverName[];

/** The solvers that run as processes of their own. */
const OUTSIDE = [
  "candidate",
  "pipe",
  "node-start",
  "solve-command",
  "verify-command",
  "verify-baseline",
] as const;
export type OutsideName = (typeof OUTSIDE)[number];
/** The solvers that run in the Python process. */
const NATIVE = ["one-lp-native", "search-native", "conic", "grid-native-100"] as const;
export type NativeName = (typeof NATIVE)[number];
/** The solvers that run in the benchmark's worker thread. */
export type InsideName = Exclude<SolverName, OutsideName | NativeName>;

/** The general-purpose libraries that solve the whole problem accurately. */
export const WHOLE_RIVALS: readonly SolverName[] = [
  "search-highs",
  "search-glpk",
  "search-native",
  "conic",
];
/** The rivals that are handed the optimal a. */
export const SINGLE_LPS: readonly SolverName[] = ["one-lp", "one-lp-pruned", "one-lp-native"];
/** This package's solvers. A miss by any of them fails the run. */
export const OURS: readonly string[] = [
  "saddle",
  "compact",
  "certified",
  "sweep",
  "global",
  "solve-command",
];

export function isNative(name: SolverName): name is NativeName {
  return NATIVE.some((native) => native === name);
}

/** The solvers that are right only if every curve is concave. */
const CONCAVE_ONLY: readonly string[] = [
  ...OURS,
  ...WHOLE_RIVALS,
  "knapsack",
  "one-lp-pruned",
  "one-lp-native",
  "grid-compact-100",
  "grid-native-100",
];

/** Drops the solvers that need concave curves, and puts `global` in the place of ours. */
export function forAnyCurves(solvers: readonly SolverName[]): SolverName[] {
  return ["global", ...solvers.filter((name) => !CONCAVE_ONLY.includes(name))];
}

/** The solvers that are right only for the paper's model: age chains without limits or a floor. */
export const CHAIN_SOLVERS: readonly string[] = [
  ...SINGLE_LPS,
  "knapsack",
  "grid-compact-100",
  "grid-native-100",
  "one-read",
  "one-pass",
];

/** The solver of ours that the others on an instance are measured against. */
export function baselineOf(solvers: readonly string[]): "saddle" | "global" {
  return solvers.includes("global") && !solvers.includes("saddle") ? "global" : "saddle";
}

export function isOutside(name: SolverName): name is OutsideName {
  return OUTSIDE.some((outside) => outside === name);
}

/** Looks a solver up. An unknown name, such as a candidate's, gets a default entry. */
export function solverInfo(name: string): SolverInfo {
  const known = SOLVER_NAMES.find((solver) => solver === name);
  return known
    ? SOLVERS[known]
    : { label: name, macro: name.replace(/[^A-Za-z]/g, ""), kind: "exact" };
}

/** The seconds that one call of a solver may take. It is skipped if its estimate is longer. */
export function timeLimitOf(name: string, { timeLimit, gridTimeLimit }: Effort): number {
  return solverInfo(name).hasLongerLimit ? (gridTimeLimit ?? timeLimit) : timeLimit;
}
