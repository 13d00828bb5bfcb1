import { stabilityOf } from "../analysis/stability.js";
import { isConcave } from "../model/concave.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { Harvest, Model } from "../model/types.js";
import { stabilityWarnings } from "../render/stability.js";
import { printWarnings } from "./output.js";

/**
 * Warns of the first of these optima that is unstable, and returns those warnings. With concave
 * curves, none is.
 */
export function warnIfUnstable(model: Model, optima: readonly Harvest[]): Diagnostic[] {
  if (isConcave(model)) return [];
  for (const optimum of optima) {
    const warnings = stabilityWarnings(stabilityOf(model, optimum));
    printWarnings(warnings);
    if (warnings.length > 0) return warnings;
  }
  return [];
}
