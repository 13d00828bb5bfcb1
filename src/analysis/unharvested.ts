// The steady state of a population that is not harvested.
import { harvestOf } from "../algorithm/answer.js";
import { equilibrium } from "../algorithm/equilibrium.js";
import { Policy } from "../algorithm/policy.js";
import { isConcave } from "../model/concave.js";
import { outermostEquilibrium } from "../model/replacement.js";
import type { ConcaveModel, Harvest, Model } from "../model/types.js";
import { lifetimeSpawning } from "../model/viability.js";

/** The policy that harvests nothing. Its spawning S(a) is the paper's σ(a). */
export function unharvestedPolicy(model: ConcaveModel): Policy {
  return Policy.of(model.curves, lifetimeSpawning(model.cells));
}

/** ā_F: the greatest aggregate that replaces itself. */
export function unharvestedAggregate(model: Model): number {
  return largestSteadyStock(model, lifetimeSpawning(model.cells));
}

/** The largest root of a = Σ spawned_i f_i(a), for a population that is known to be viable. */
export function largestSteadyStock(model: Model, spawned: readonly number[]): number {
  return isConcave(model)
    ? equilibrium(Policy.of(model.curves, spawned))
    : outermostEquilibrium(model.curves, spawned, "above");
}

/**
 * The stock that an aggregate's recruits grow into if none is harvested. By default, it is the
 * unharvested steady state x̄_F.
 */
export function unharvested(
  model: Model,
  aggregate: number = unharvestedAggregate(model),
): Harvest {
  const plans = model.groups.map((group) => group.value.length);
  return harvestOf(model, { plans, split: undefined }, aggregate);
}
