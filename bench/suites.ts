// The benchmark's suites: the models and solvers of each, and how much time it spends on them.
import { type AnyFamilyName, generateSized, sizeInFamily } from "../src/generators/cases.js";
import type { Size } from "../src/generators/recipe.js";
import type { AnyModelData } from "../src/model/types.js";
import type { NamedModel } from "../src/runner/named-model.js";
import type { Section } from "./row.js";
import { SOLVERS, type SolverName, WHOLE_RIVALS } from "./solvers.js";
import type { Effort } from "./timing.js";

/** The default family: a plausible life history, with a Beverton-Holt curve for each group. */
export const PLAIN = "life-history";

/** The family of dense size kernels, as in an integral projection model. */
export const KERNEL = "size-kernel";
/** The limit on every class of a limited kernel. It binds, since an optimum takes classes whole. */
export const KERNEL_LIMIT = 0.3;

/** A family, and a limit that replaces any of its own in every class. */
export interface Drawn {
  readonly family: AnyFamilyName;
  readonly maxHarvestRate?: number;
}

export type ModelSource = Drawn | NamedModel;

export function drawModel(
  { family, maxHarvestRate }: Drawn,
  size: Size,
  seed: number,
  replicate: number,
): AnyModelData {
  const data = generateSized(family, size, seed, replicate);
  if (maxHarvestRate === undefined) return data;
  return { ...data, groups: data.groups.map((group) => ({ ...group, maxHarvestRate })) };
}

/** One model, and the solvers to time on it. row.ts explains the fields that become columns. */
export interface Instance {
  readonly section: Section;
  readonly setting: string;
  readonly source: ModelSource;
  readonly size: Size;
  readonly replicate: number;
  readonly solvers: readonly SolverName[];
}

export const SUITE_NAMES = ["quick", "paper", "scale", "life-cycles"] as const;
export type SuiteName = (typeof SUITE_NAMES)[number];

export const EFFORTS: Readonly<Record<SuiteName, Effort>> = {
  quick: {
    warmUpSeconds: 0.04,
    roundSeconds: 0.01,
    rounds: 5,
    budgetSeconds: 0.3,
    timeLimit: 2,
    gridTimeLimit: 5,
  },
  paper: {
    warmUpSeconds: 0.06,
    roundSeconds: 0.02,
    rounds: 7,
    budgetSeconds: 2.5,
    timeLimit: 15,
    gridTimeLimit: 300,
  },
  scale: { warmUpSeconds: 0.2, roundSeconds: 0.1, rounds: 9, budgetSeconds: 20, timeLimit: 60 },
  "life-cycles": {
    warmUpSeconds: 0.06,
    roundSeconds: 0.01,
    rounds: 5,
    budgetSeconds: 2,
    timeLimit: 30,
  },
};

/**
 * A suite's effort. A time limit that the user gives holds for every solver, the grids included.
 */
export function effortOf(suite: SuiteName, timeLimit: number | undefined): Effort {
  const usual = EFFORTS[suite];
  return timeLimit === undefined ? usual : { ...usual, timeLimit, gridTimeLimit: timeLimit };
}

const MAIN_SOLVERS: readonly SolverName[] = [
  "saddle",
  "sweep",
  "knapsack",
  "one-lp",
  "search-highs",
  "search-glpk",
  "grid-glpk-100",
];
/** Adds the solvers that the headline and the table of the strongest rivals need. */
const HEADLINE_SOLVERS: readonly SolverName[] = [
  ...MAIN_SOLVERS,
  "compact",
  "certified",
  "one-lp-pruned",
  "one-lp-native",
  "search-native",
  "conic",
  "grid-compact-100",
  "grid-native-100",
];
export const ALL_SOLVERS: readonly SolverName[] = [
  ...HEADLINE_SOLVERS,
  "one-lp-naive",
  "grid-glpk-10",
  "grid-glpk-1000",
  "grid-jslp-100",
];

export const GROWTH_SOLVERS: readonly SolverName[] = ["saddle", "compact", "one-pass"];

const QUICK_SOLVERS: readonly SolverName[] = [...HEADLINE_SOLVERS, "grid-glpk-10", "grid-jslp-100"];

/** The families on which curves that are not concave are timed. */
export const CURVE_FAMILIES: readonly AnyFamilyName[] = [
  "ricker",
  "depensation",
  "tabulated",
  "several-humps",
];
const CURVE_SOLVERS: readonly SolverName[] = ["global", "one-lp", "grid-glpk-100"];

/** The families that could expose a performance cliff, where a solver is suddenly much slower. */
export const CLIFF_FAMILIES: readonly AnyFamilyName[] = [
  "mixed-curves",
  "kinks",
  "identical-groups",
  "every-age-a-vertex",
  "barely-viable",
];

const HARD_FAMILIES: readonly AnyFamilyName[] = [
  ...CLIFF_FAMILIES,
  "ties",
  "non-breeding-group",
  "worthless-group",
  "fecundity-gaps",
  "value-gaps",
  "unequal-ages",
  "plus-group",
  "very-fertile",
  "extreme-units",
  "larval-mortality",
  "survivorship-underflow",
  "vanishing-yield",
  "growth-above-one",
  "linear-group",
  "flat-surplus",
];

export function sizeOf(groups: number, ages: number): Size {
  return { groups, ages };
}

/** The sizes at which the certificate is timed. */
const CHECKED_SIZES = [sizeOf(2, 20), sizeOf(100, 50), sizeOf(1000, 100), sizeOf(10_000, 100)];

export function sizeLabel({ groups, ages }: Size): string {
  return `${groups}×${ages}`;
}

/**
 * Drops the compact grid at sizes where even the quick suite has time for the grid on the paper's
 * own LP. The compact grid is only a substitute for that one.
 */
function solversAt(size: Size, solvers: readonly SolverName[]): readonly SolverName[] {
  const isPlainGridTimed =
    solvers.includes("grid-glpk-100") &&
    SOLVERS["grid-glpk-100"].estimate(size) <= EFFORTS.quick.timeLimit;
  return isPlainGridTimed ? solvers.filter((name) => name !== "grid-compact-100") : solvers;
}

/**
 * Instances of each family at each size. All settings get their first replicate before any gets its
 * second, so that a slow spell of the machine is spread over the settings.
 */
export function generated(
  section: Section,
  families: readonly AnyFamilyName[],
  sizes: readonly Size[],
  replicates: number,
  solvers: readonly SolverName[],
): Instance[] {
  const settings = new Map(
    families.flatMap((family) =>
      sizes.map((wanted) => {
        const size = sizeInFamily(family, wanted);
        const setting =
          family === PLAIN && section === "sizes"
            ? sizeLabel(size)
            : `${family} ${sizeLabel(size)}`;
        const base = { section, setting, source: { family }, size };
        return [setting, { ...base, solvers: solversAt(size, solvers) }] as const;
      }),
    ),
  );
  return Array.from({ length: replicates }, (_, k) =>
    [...settings.values()].map((base) => ({ ...base, replicate: k + 1 })),
  ).flat();
}

/** One instance for each model that comes from a file. */
export function given(
  section: Section,
  models: readonly NamedModel[],
  solvers: readonly SolverName[],
): Instance[] {
  return models.map((source) => {
    const { groups } = source.data;
    const size = sizeOf(
      groups.length,
      groups.reduce((most, { value }) => Math.max(most, value.length), 0),
    );
    return {
      section,
      setting: source.name,
      source,
      size,
      replicate: 1,
      solvers: solversAt(size, solvers),
    };
  });
}

const KERNEL_SOLVERS: readonly SolverName[] = [
  "saddle",
  "compact",
  "certified",
  ...WHOLE_RIVALS,
  "parse-model",
];
export const KERNEL_SIZES = [6, 20, 100, 400].map((classes) => sizeOf(1, classes));

/** Dense size kernels of each size, and then the same models with a limit on every class. */
export function kernels(sizes: readonly Size[], replicates: number): Instance[] {
  const free = generated("kernels", [KERNEL], sizes, replicates, KERNEL_SOLVERS);
  return [
    ...free.map((instance) => ({ ...instance, setting: `kernel ${sizeLabel(instance.size)}` })),
    ...free.map((instance): Instance => ({
      ...instance,
      section: "limited-kernels",
      setting: `limited ${sizeLabel(instance.size)}`,
      source: { family: KERNEL, maxHarvestRate: KERNEL_LIMIT },
    })),
  ];
}

/** The models that ship with the package and that the suites use. */
export interface Examples {
  readonly stocks: readonly NamedModel[];
  /** The model on which the start-up of the `solve` command is timed. */
  readonly small: NamedModel;
}

/** The instances of a suite. Published runs refer to them by number, so add new ones at the end. */
export function suiteInstances(suite: SuiteName, { stocks, small }: Examples): Instance[] {
  const startUp = given("start-up", [small], ["node-start", "solve-command"]);
  switch (suite) {
    case "quick":
      return [
        ...generated(
          "sizes",
          [PLAIN],
          [sizeOf(2, 20), sizeOf(10, 20), sizeOf(100, 50)],
          3,
          QUICK_SOLVERS,
        ),
        ...generated("families", CLIFF_FAMILIES, [sizeOf(4, 20)], 1, MAIN_SOLVERS),
        ...given("models", stocks, MAIN_SOLVERS),
        ...startUp,
        ...generated("certificate", [PLAIN], CHECKED_SIZES.slice(0, 3), 3, ["saddle", "check"]),
        ...generated("curves", CURVE_FAMILIES, [sizeOf(2, 20)], 1, CURVE_SOLVERS),
      ];
    case "paper":
      return [
        ...generated("sizes", [PLAIN], [sizeOf(2, 20), sizeOf(10, 20)], 8, ALL_SOLVERS),
        ...generated(
          "sizes",
          [PLAIN],
          [sizeOf(30, 30), sizeOf(100, 50), sizeOf(1000, 100)],
          5,
          ALL_SOLVERS,
        ),
        ...generated("families", HARD_FAMILIES, [sizeOf(3, 50)], 3, MAIN_SOLVERS),
        ...given("models", stocks, ALL_SOLVERS),
        ...generated("speed", [PLAIN, ...CLIFF_FAMILIES], [sizeOf(1000, 100)], 5, [
          "saddle",
          "compact",
          "one-pass",
        ]),
        ...generated("speed", [PLAIN], [sizeOf(10_000, 100), sizeOf(1, 1e6), sizeOf(1e5, 10)], 3, [
          "saddle",
          "one-pass",
          "json-parse",
          "parse-model",
        ]),
        ...startUp,
        ...generated("certificate", [PLAIN], CHECKED_SIZES, 8, ["saddle", "check"]),
        ...generated("curves", CURVE_FAMILIES, [sizeOf(2, 20), sizeOf(10, 20)], 5, CURVE_SOLVERS),
        ...generated("curves", CURVE_FAMILIES, [sizeOf(1000, 100)], 5, ["global"]),
        ...generated("compact", [PLAIN], [sizeOf(2, 20), sizeOf(10, 20), sizeOf(100, 50)], 16, [
          "compact",
          "knapsack",
          "one-lp",
        ]),
        ...generated("compact", [PLAIN], [sizeOf(1000, 100)], 8, [
          "compact",
          "knapsack",
          "one-lp",
          "one-read",
        ]),
        ...generated("compact", [PLAIN], [sizeOf(10_000, 100), sizeOf(1e5, 10)], 8, [
          "compact",
          "one-read",
        ]),
        // Long hulls: each of the many ages is a vertex, and no window of prices leaves any out.
        ...generated("speed", ["every-age-a-vertex", PLAIN], [sizeOf(10, 1000)], 5, [
          "saddle",
          "compact",
          "one-pass",
        ]),
      ];
    case "scale": {
      const steps = [1000, 10_000, 100_000];
      const sizes = [
        sizeOf(100, 100),
        ...steps.map((m) => sizeOf(m, 100)),
        ...steps.map((n) => sizeOf(100, n)),
      ];
      return generated("growth", [PLAIN], sizes, 1, GROWTH_SOLVERS);
    }
    case "life-cycles":
      // The rivals take about a minute on each of the largest kernels, so there is only one draw.
      return [...kernels(KERNEL_SIZES.slice(0, -1), 3), ...kernels(KERNEL_SIZES.slice(-1), 1)];
  }
}
