import type { Harvest, Model } from "../model/types.js";
import { lifetimeSpawning } from "../model/viability.js";
import { harvestOf } from "./answer.js";
import { equilibrium } from "./equilibrium.js";
import { Policy } from "./policy.js";

/** The policy of no harvest, whose S(a) is σ(a). */
export function unharvestedPolicy(model: Model): Policy {
  return Policy.of(model.curves, lifetimeSpawning(model.cells));
}

/** ā_F */
export function unharvestedAggregate(model: Model): number {
  return equilibrium(unharvestedPolicy(model));
}

/** The cohorts that an aggregate gives rise to when none is harvested; by default, x̄_F. */
export function unharvested(
  model: Model,
  aggregate: number = unharvestedAggregate(model),
): Harvest {
  const ages = model.groups.map((group) => group.value.length);
  return harvestOf(model, { ages, split: undefined }, aggregate);
}
