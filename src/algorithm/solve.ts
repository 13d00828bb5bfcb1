import { requireConcave } from "../model/concave.js";
import { describe, InputError } from "../model/errors.js";
import type { Answer, Model } from "../model/types.js";
import { saddle } from "./saddle.js";
import { sweep } from "./sweep.js";

export const METHODS = ["saddle", "sweep"] as const;
export type Method = (typeof METHODS)[number];

export interface SolveOptions {
  /** `"saddle"`, the default, takes O(mn) time. `"sweep"` is the paper's algorithm. */
  readonly method?: Method;
}

/** Tells callers without a type checker that they skipped `parseModel`. */
export function requireParsed(model: Model): void {
  if ((model as Partial<Model> | undefined)?.cells === undefined) {
    throw new InputError("This is not a parsed model. Pass the result of parseModel(data).");
  }
}

/** The best sustainable harvest, with the dual that proves it. */
export function solve(model: Model, options?: SolveOptions): Answer {
  requireParsed(model);
  const method: unknown = options?.method ?? "saddle";
  if (method === "saddle") return saddle(requireConcave(model, "The method saddle"));
  if (method === "sweep") return sweep(requireConcave(model, "The method sweep"));
  throw new InputError(`Unknown method ${describe(method)}. Use "saddle" or "sweep".`);
}
