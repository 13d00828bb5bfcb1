// Chooses the implementation of a model's life cycles, and builds the hulls of all its groups.
import type { Model } from "../model/types.js";
import { AgeChains } from "./age-chains.js";
import { GeneralCycles } from "./general-cycles.js";
import { emptyHulls, type HullPart, type Hulls } from "./hull.js";
import type { LifeCycles } from "./life-cycle.js";

/** A whole hull seldom has more points than this. */
const WHOLE_HULL_POINTS = 8;

export function lifeCyclesOf(model: Model): LifeCycles {
  return model.cells.isPlain ? new AgeChains(model) : new GeneralCycles(model);
}

/** Room for the usual hulls, and for all the ages of one group while its hull is built. */
function roomFor({ groups, cells }: Model): number {
  return WHOLE_HULL_POINTS * groups.length + Math.ceil(cells.count / groups.length);
}

/** Builds the hull of every group, in `hulls` if that is given. */
export function buildHulls(
  model: Model,
  part: HullPart,
  cycles: LifeCycles = lifeCyclesOf(model),
  hulls: Hulls = emptyHulls(model.groups.length, roomFor(model)),
): Hulls {
  const { first } = hulls;
  for (let i = 0; i + 1 < first.length; i++)
    first[i + 1] = cycles.writeHull(i, part, hulls, first[i]);
  return hulls;
}
