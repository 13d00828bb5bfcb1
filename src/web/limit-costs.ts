// What each of the page's limits costs in yield, found by solving again without that one alone.
import { solve } from "../algorithm/solve.js";
import { loss } from "../analysis/costs.js";
import { applyLimits, LIMIT_OPTIONS } from "../formats/limits.js";
import type { LoadedModel } from "../formats/read.js";
import { ModelError } from "../model/errors.js";
import { percent, significant, withUnit } from "../render/text.js";
import type { Flags, Solved } from "./messages.js";

/** A sentence for each limit that is set. Limits overlap, so these costs need not add up. */
export function limitCosts(
  { model, fileModel }: LoadedModel,
  flags: Flags,
  best: number,
): Solved["costs"] {
  if (!fileModel) return {};
  const sentences = LIMIT_OPTIONS.filter((name) => flags[name] !== undefined).flatMap((name) => {
    try {
      const others = { ...flags, [name]: undefined };
      const freer = applyLimits(fileModel, others, { diagnostics: [] }, false).model;
      const { objective } = solve(freer, { compact: true });
      const cost = loss(objective, best);
      const amount = withUnit(significant(cost, 4), model.units?.yield);
      const text =
        cost > 0
          ? `It costs ${amount}, or ${percent(cost / objective)} of the ${significant(objective, 5)} without it.`
          : "It costs nothing.";
      return [[name, text] as const];
    } catch (error) {
      // The search can give up on a freer model, and that must not cost the user the answer.
      if (error instanceof ModelError) return [];
      throw error;
    }
  });
  return Object.fromEntries(sentences);
}
