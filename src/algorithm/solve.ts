import { isConcave, requireConcave } from "../model/concave.js";
import { describe, InputError } from "../model/errors.js";
import { requireCurrent } from "../model/guard.js";
import type { Answer, CompactAnswer, Model } from "../model/types.js";
import { compactAnswer, fullAnswer } from "./answer.js";
import { raiseToFloor } from "./floor.js";
import { solveGlobally } from "./global.js";
import { lifeCyclesOf } from "./groups.js";
import type { LifeCycles } from "./life-cycle.js";
import type { Optimum } from "./optimum.js";
import { saddle } from "./saddle.js";
import { sweep } from "./sweep.js";

export const METHODS = ["saddle", "sweep", "global"] as const;
/** The name of a solver. `SolveOptions` describes each. */
export type Method = (typeof METHODS)[number];

const USE_GLOBAL = 'It would stop at a local optimum. Leave the method out, or use "global".';

/** The methods that the audit and the benchmark try on a model. */
export function methodsFor(isConcaveModel: boolean): readonly Method[] {
  return isConcaveModel ? ["saddle", "sweep"] : ["global"];
}

/** The options of `solve`. */
export interface SolveOptions {
  /**
   * `"saddle"`, the default for concave curves, takes O(mn) time. `"sweep"` is the paper's
   * algorithm. `"global"`, the default for any others, is branch and bound.
   * A group with limits adds O(n log n) time to each, and one with a matrix O(n³).
   */
  readonly method?: Method;
  /** The default is false, which gives the rows of harvest and stock. */
  readonly compact?: false;
}

/** The options of `solve` for a compact answer. */
export interface CompactOptions extends Omit<SolveOptions, "compact"> {
  /** Lists the harvested cells in place of the rows of harvest and stock, which is faster. */
  readonly compact: true;
}

/**
 * Finds the best sustainable harvest, with the dual that proves it. The rows of the answer are
 * `Float64Array`s, which `JSON.stringify` writes as lists.
 * @throws InputError if the model is not a parsed one, or the method does not suit its curves.
 * @example
 * const { objective, harvest } = solve(model);
 */
export function solve(model: Model, options: CompactOptions): CompactAnswer;
export function solve(model: Model, options?: SolveOptions): Answer;
export function solve(
  model: Model,
  options?: SolveOptions | CompactOptions,
): Answer | CompactAnswer {
  requireCurrent(model);
  const cycles = lifeCyclesOf(model);
  const optimum = optimumOf(
    model,
    cycles,
    options?.method ?? (isConcave(model) ? "saddle" : "global"),
  );
  return options?.compact === true
    ? compactAnswer(model, cycles, optimum)
    : fullAnswer(model, cycles, optimum);
}

function optimumOf(model: Model, cycles: LifeCycles, method: unknown): Optimum {
  if (method === "saddle" || method === "sweep") {
    const concave = requireConcave(model, `The method ${method}`, USE_GLOBAL);
    return raiseToFloor(concave, cycles, (method === "saddle" ? saddle : sweep)(concave, cycles));
  }
  if (method === "global") return solveGlobally(model, cycles);
  throw new InputError(`Unknown method ${describe(method)}. Use "saddle", "sweep" or "global".`);
}
