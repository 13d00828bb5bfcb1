// Checks the analyses that have no independent reference, by comparing each with the optimum. An
// analysis that throws gives its case the verdict "crashed".
import { type OwnPoints, ownPoints } from "../analysis/fishery/msy.js";
import { type Landscape, landscapeOf } from "../analysis/landscape.js";
import { simulate } from "../analysis/simulate.js";
import { steadyStabilities } from "../analysis/stability.js";
import { traceSweep } from "../analysis/sweep-trace.js";
import { DEFAULT_TOLERANCE } from "../certificate/certify.js";
import { isConcave } from "../model/concave.js";
import { ModelError } from "../model/errors.js";
import type { FisheryGroup } from "../model/fishery.js";
import { isPaperModel } from "../model/harvest-limits.js";
import { UNDERFLOW } from "../model/limits.js";
import { plainModelData } from "../model/serialise.js";
import type { Answer, ConcaveModel, Model } from "../model/types.js";
import type { Depth } from "./depth.js";

const SIMULATED_YEARS = 5;
/** `msy` finds hundreds of steady states, so it is not tried on more age classes than this. */
const LARGEST_FISHERY = 1000;
/** The relative error allowed in the ends of a feasible range, which bisection finds in doubles. */
const STRETCH_SLACK = 1e-6;

/** Whether `found` is above `bound` by more than the tolerance, or is NaN. */
function exceeds(found: number, bound: number): boolean {
  return !(found <= bound * (1 + DEFAULT_TOLERANCE) + UNDERFLOW);
}

function landscapeBreach(
  { objective, aggregate }: Answer,
  { samples, stretches }: Landscape,
): string | undefined {
  const better = samples.find(({ value }) => exceeds(value, objective));
  if (better) return `the landscape has a yield of ${better.value}, above the optimum ${objective}`;
  const isWithin = stretches.some(
    ([low, high]) =>
      aggregate >= low * (1 - STRETCH_SLACK) && aggregate <= high * (1 + STRETCH_SLACK),
  );
  return isWithin || aggregate === 0
    ? undefined
    : `the landscape says that the optimal aggregate ${aggregate} cannot be sustained`;
}

/** An unstable optimum drifts away by rounding, so only its first year must earn the optimum. */
function simulationBreach(model: Model, answer: Answer): string | undefined {
  const { harvest, stock, objective } = answer;
  const earned = simulate(model, { harvest, stock, years: 1 }).years[1].yield;
  if (exceeds(earned, objective) || exceeds(objective, earned))
    return `a year from the optimal stock earns ${earned}, not ${objective}`;
  const { years } = simulate(model, { harvest, years: SIMULATED_YEARS });
  return years.some((year) => exceeds(year.yield, objective) || !(year.aggregate >= 0))
    ? "a simulation from the unharvested stock takes more than its quota, or loses count"
    : undefined;
}

function stabilityBreach(model: Model, answer: Answer): string | undefined {
  const { optimal, unharvested } = steadyStabilities(model, answer);
  const kinds = [optimal.kind, unharvested.kind];
  return model.curves.isConcave && kinds.some((kind) => kind !== "stable")
    ? `a steady state of concave, rising curves is said to be ${kinds.join(" and ")}`
    : undefined;
}

/**
 * The best step of the paper's algorithm, as `solve --explain` shows it, must reach the optimum.
 */
function workingBreach(model: ConcaveModel, { objective }: Answer): string | undefined {
  const { steps, start, raised } = traceSweep(model);
  const best =
    raised?.value ?? steps.reduce((most, { value }) => Math.max(most, value), start.value);
  return exceeds(best, objective) || exceeds(objective, best)
    ? `the paper's working reaches ${best}, not ${objective}`
    : undefined;
}

/**
 * The same population under a fleet that selects every age. Undefined if `msy` does not take it.
 */
function fisheryPoints(model: Model): OwnPoints | undefined {
  const groups = plainModelData(model).groups.map(
    ({ survival = [], plusGroupSurvival = 0, fecundity, value, recruitment }): FisheryGroup => ({
      mortality: [...survival, plusGroupSurvival || 0.5].map((share) => 0 - Math.log(share)),
      selectivity: value.map(() => 1),
      plusGroup: plusGroupSurvival > 0,
      fecundity,
      value,
      recruitment,
    }),
  );
  try {
    return ownPoints({ groups });
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

/** Yields the name of each check that applies, with the reason if it fails. */
export function* analysisChecks(
  model: Model,
  answer: Answer,
  depth: Depth,
): Generator<[name: string, breach: string | undefined]> {
  if (depth === "quick" && isConcave(model)) return;
  yield ["simulate", simulationBreach(model, answer)];
  yield ["stability", stabilityBreach(model, answer)];
  yield ["landscape", landscapeBreach(answer, landscapeOf(model, answer))];
  if (isConcave(model)) yield ["working", workingBreach(model, answer)];
  const isSmall =
    model.cells.count <= LARGEST_FISHERY && !model.cells.hasStages && isPaperModel(model);
  const points = depth === "full" && isSmall ? fisheryPoints(model) : undefined;
  if (!points) return;
  const steady = Math.max(answer.objective, points.msy?.yield ?? 0);
  yield [
    "msy",
    exceeds(steady, points.ceiling.upper) || Number.isNaN(points.shareOfCeiling)
      ? `a steady yield of ${steady} does not fit under the ceiling of ${points.ceiling.upper}`
      : undefined,
  ];
}
