// The audit as a program calls it: the cases of `verify`, with no run folder and no printing.
import { DEFAULT_TOLERANCE } from "../certificate/certify.js";
import { defaultFamilies, generateCase } from "../generators/plan.js";
import { describe, InputError, suggest } from "../model/errors.js";
import { isRecord } from "../model/records.js";
import type { AnyModelData, ModelData } from "../model/types.js";
import { LONE_CANDIDATE } from "../runner/candidate.js";
import { modelFingerprint } from "../runner/named-model.js";
import { Auditor, DEFAULT_CASES, DEFAULT_GRID } from "./auditor.js";
import type { AuditCounts } from "./counts.js";
import { depthOfCase } from "./depth.js";
import { shrinkFailure } from "./failures.js";
import { OwnSolver } from "./own-solver.js";
import { AuditSummary } from "./summary.js";
import { auditCounts } from "./text.js";

/** The options of `audit`. Each means what the flag of that name means to `verify`. */
export interface AuditOptions {
  /** How many models to generate. The default is 2000. */
  readonly cases?: number;
  /** Decides the models. The default is 1. */
  readonly seed?: number;
  /** "any" adds the families whose curves are not concave. The default is "concave". */
  readonly curves?: "concave" | "any";
  /** Adds the families with transitions, limits and floors. The default is false. */
  readonly general?: boolean;
  /** The relative error that is allowed in an answer. The default is 1e-9. */
  readonly tolerance?: number;
  /** The seconds allowed for each case. The default is 10, and more for a large model. */
  readonly timeLimit?: number;
}

/** The first case of one kind of failure. */
export interface AuditFailure {
  /** The case's number, counted from 1. */
  readonly case: number;
  readonly family: string;
  /** "wrong", "crashed", "timed-out" or "inconclusive". */
  readonly verdict: string;
  /** It is "candidate" if the audited solver is at fault. */
  readonly blame: string;
  readonly reason: string;
  /** The smallest model that was found to fail in the same way. */
  readonly data: AnyModelData;
  /** Whether that model failed again. If it did not, `data` is the whole case. */
  readonly isRepeatable: boolean;
}

/** What `verify --json` prints, without its files. */
export interface AuditReport extends AuditCounts {
  readonly seed: number;
  readonly failures: readonly AuditFailure[];
}

const isWhole = (value: unknown, least: number, most: number): boolean =>
  typeof value === "number" && Number.isInteger(value) && value >= least && value <= most;

/** For each option, whether a value is allowed, and how to ask for one that is. */
const ALLOWED: Record<keyof AuditOptions, readonly [(value: unknown) => boolean, string]> = {
  cases: [(value) => isWhole(value, 1, Number.MAX_SAFE_INTEGER), "a whole number of 1 or more"],
  seed: [(value) => isWhole(value, 0, 2 ** 32 - 1), "a whole number from 0 to 4294967295"],
  curves: [(value) => value === "concave" || value === "any", '"concave" or "any"'],
  general: [(value) => typeof value === "boolean", "true or false"],
  tolerance: [
    (value) => typeof value === "number" && value > 0 && value < 1,
    "a number between 0 and 1",
  ],
  timeLimit: [(value) => typeof value === "number" && value > 0, "a number of seconds above 0"],
};

/**
 * Audits a solver on seeded random models, as `verify --candidate` does. The solver takes a model's
 * data, and returns an answer or a promise of one. It is asked about one model at a time. If it
 * throws, that case has crashed, and the audit goes on. The audit has passed if `passed` equals
 * `cases` and `comparedEnough` is true.
 * @throws InputError if the solver is not a function, or an option is not valid.
 * @example
 * const { passed, failures } = await audit((data) => solve(parseModel(data)), { cases: 20 });
 */
export function audit(
  solver: (data: ModelData) => unknown,
  options?: AuditOptions & { readonly general?: false },
): Promise<AuditReport>;
export function audit(
  solver: (data: AnyModelData) => unknown,
  options?: AuditOptions,
): Promise<AuditReport>;
export async function audit(
  solver: (data: never) => unknown,
  options: AuditOptions = {},
): Promise<AuditReport> {
  checkArguments(solver, options);
  const { cases = DEFAULT_CASES, seed = 1, tolerance = DEFAULT_TOLERANCE, timeLimit } = options;
  const plan = { seed, families: defaultFamilies(options.curves === "any", [], options.general) };
  const auditor = new Auditor(
    { backend: "glpk", gridPoints: DEFAULT_GRID, tolerance, timeLimit },
    new Map([[LONE_CANDIDATE, new OwnSolver(solver)]]),
  );
  try {
    const summary = new AuditSummary([]);
    for (let index = 1; index <= cases; index++) {
      const { family, name, data } = generateCase(plan, index);
      const result = await auditor.audit(data, depthOfCase(index, plan.families.length));
      const model_fingerprint = modelFingerprint(data);
      summary.add({ case: index, seed, family, model: name, model_fingerprint, ...result });
    }
    const failures: AuditFailure[] = [];
    for (const row of summary.failures) {
      const shrunk = await shrinkFailure(auditor, row, generateCase(plan, row.case).data);
      failures.push({ ...row, data: shrunk.data, isRepeatable: shrunk.isRepeatable });
    }
    return { ...auditCounts(summary), seed, failures };
  } finally {
    await auditor.close();
  }
}

function checkArguments(solver: unknown, options: unknown): void {
  if (typeof solver !== "function")
    throw new InputError(
      `the solver is ${describe(solver)}. Give a function from a model's data to an answer.`,
    );
  if (!isRecord(options))
    throw new InputError(`the options are ${describe(options)}. Give an object.`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(ALLOWED, name))
      throw new InputError(
        `unknown option ${describe(name)}. ${suggest(name, Object.keys(ALLOWED))}`,
      );
    const [isAllowed, wanted] = ALLOWED[name as keyof AuditOptions];
    if (value !== undefined && !isAllowed(value))
      throw new InputError(`${name}: found ${describe(value)}. Give ${wanted}.`);
  }
}
