// What a model's limits and its floor cost in yield, found by solving it again without them.
import { MergedHull } from "../algorithm/merged-hull.js";
import { solve } from "../algorithm/solve.js";
import { isConcave } from "../model/concave.js";
import { ModelError } from "../model/errors.js";
import { hasLimits } from "../model/harvest-limits.js";
import { parseModel } from "../model/parse.js";
import { modelData } from "../model/serialise.js";
import type { Harvest, Model } from "../model/types.js";

/** Two yields, or two spawning stocks, that differ by less than this share count as the same. */
const ACCURACY = 1e-9;

/** The free yield, less `limits` and `floor`, is the model's best yield. */
export interface Costs {
  /** The best yield with no limits and no floor. */
  readonly freeYield: number;
  /** The yield that the limits cost, if there are any. */
  readonly limits?: number;
  /** The further yield that the floor costs, if there is one. */
  readonly floor?: number;
  /**
   * The yield that is lost for each unit by which the floor rises, which is −V′ at a floor that
   * binds. It is null if no steady state lies just above the floor.
   */
  readonly marginalFloor?: number | null;
}

type Optimum = Pick<Harvest, "objective" | "aggregate">;

/**
 * Returns undefined for a model that has neither limits nor a floor. `fileModel` is the model
 * before options limited it, in which a table's young still have their value.
 */
export function costsOf(model: Model, optimum: Optimum, fileModel = model): Costs | undefined {
  if (!hasLimits(model) && model.minAggregate === 0) return undefined;
  try {
    return compareYields(model, optimum, fileModel);
  } catch (error) {
    // The search can give up on a freer model, and that must not cost the user the answer.
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

/** The fall from one yield to another, or 0 if that is only rounding. */
export function loss(from: number, to: number): number {
  return from - to > ACCURACY * from ? from - to : 0;
}

function compareYields(model: Model, optimum: Optimum, fileModel: Model): Costs {
  const [isLimited, floor] = [hasLimits(model), model.minAggregate];
  const isOnFloor = optimum.aggregate <= floor * (1 + ACCURACY);
  // Without concavity, a floor below the optimum may still have cut off a higher peak.
  const mayCost = floor > 0 && (isOnFloor || !isConcave(model));
  const limitedYield = mayCost ? bestYield(withoutFloor(model)) : optimum.objective;
  const freeYield = isLimited ? bestYield(withoutAnyLimit(fileModel)) : limitedYield;
  return {
    freeYield,
    ...(isLimited && { limits: loss(freeYield, limitedYield) }),
    ...(floor > 0 && {
      floor: loss(limitedYield, optimum.objective),
      marginalFloor: isOnFloor ? marginalCost(model) : 0,
    }),
  };
}

export function withoutFloor(model: Model): Model {
  return model.minAggregate === 0 ? model : parseModel({ ...modelData(model), minAggregate: 0 });
}

function withoutAnyLimit(model: Model): Model {
  if (!hasLimits(model)) return withoutFloor(model);
  const { groups } = modelData(model);
  return parseModel({ groups: groups.map((group) => ({ ...group, maxHarvestRate: undefined })) });
}

function bestYield(model: Model): number {
  return solve(model, { compact: true }).objective;
}

/** V may have a kink at the floor, so its slope is taken just above. */
function marginalCost(model: Model): number | null {
  const { edge, slope } = new MergedHull(model).valueAt(model.minAggregate * (1 + ACCURACY));
  return edge < 0 ? null : Math.max(-slope, 0);
}
