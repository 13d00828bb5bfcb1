import { harvestOf } from "../algorithm/answer.js";
import { equilibrium } from "../algorithm/equilibrium.js";
import { Policy } from "../algorithm/policy.js";
import type { ConcaveModel, Harvest } from "../model/types.js";
import { lifetimeSpawning } from "../model/viability.js";

/** The policy of no harvest, whose S(a) is σ(a). */
export function unharvestedPolicy(model: ConcaveModel): Policy {
  return Policy.of(model.curves, lifetimeSpawning(model.cells));
}

/** ā_F */
export function unharvestedAggregate(model: ConcaveModel): number {
  return equilibrium(unharvestedPolicy(model));
}

/** The cohorts that an aggregate gives rise to when none is harvested; by default, x̄_F. */
export function unharvested(
  model: ConcaveModel,
  aggregate: number = unharvestedAggregate(model),
): Harvest {
  const ages = model.groups.map((group) => group.value.length);
  return harvestOf(model, { ages, split: undefined }, aggregate);
}
