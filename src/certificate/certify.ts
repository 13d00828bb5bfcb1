import { requireConcave } from "../model/concave.js";
import { InputError } from "../model/errors.js";
import type { ConcaveModel, Model } from "../model/types.js";
import { type Bounds, type Certificate, ClaimCheck, recruitsAt } from "./claim-check.js";
import { type Claim, readClaim } from "./claim.js";
import { followCohorts } from "./cohorts.js";
import { Population } from "./population.js";
import { impliedHarvest, spawningOf } from "./residuals.js";

export const DEFAULT_TOLERANCE = 1e-9;

export interface CheckOptions {
  /** Relative; 1e-9 unless given. */
  readonly tolerance?: number;
}

/**
 * Proves or refuses an answer from the model and the answer alone, with no solver involved.
 * @throws InputError if the answer does not have the shape of one for this model.
 */
export function checkAnswer(
  model: Model,
  answer: unknown,
  options: CheckOptions = {},
): Certificate {
  const { tolerance = DEFAULT_TOLERANCE } = options;
  if (!(tolerance > 0 && tolerance < 1)) {
    throw new InputError(`A tolerance of ${tolerance} is out of range. Give one between 0 and 1.`);
  }
  return new Certifier(model).check(readClaim(answer, model), tolerance);
}

/** What was proved before about a model. */
export interface KnownOptimum extends Bounds {
  /** Optimal aggregates, against which a dual that comes without one is held. */
  readonly aggregates?: readonly number[];
}

const NO_BOUNDS: Bounds = { lower: 0, upper: Infinity };

/** Checks any number of answers to one model. */
export class Certifier {
  private readonly model: ConcaveModel;
  private population: Population | undefined;

  constructor(model: Model) {
    this.model = requireConcave(model, "This certificate");
  }

  /** `known` stands in for the parts that a claim leaves out. */
  check(
    claim: Claim,
    tolerance: number = DEFAULT_TOLERANCE,
    known: KnownOptimum = NO_BOUNDS,
  ): Certificate {
    const refuse = (reason: string): Certificate => ({
      status: "wrong",
      reasons: [reason],
      residual: undefined,
      lower: known.lower,
      upper: known.upper,
    });
    const aggregate = claim.aggregate ?? (claim.stock && spawningOf(this.model, claim.stock));
    if (aggregate !== undefined && aggregate < 0)
      return refuse(`the aggregate is ${aggregate}, but it may not be negative`);
    if (aggregate !== undefined && !Number.isFinite(aggregate))
      return refuse("the stock overflows");

    // The cohorts take a negative harvest as 0, so both bounds are proved from the clipped one.
    let harvest = claim.harvest;
    let cohorts = followCohorts(this.model, claim.dual?.v0 ?? 0, harvest);
    const population = (this.population ??= new Population(this.model, cohorts));
    if (!harvest && claim.stock && aggregate !== undefined) {
      harvest = impliedHarvest(this.model, recruitsAt(population, aggregate), claim.stock);
      cohorts = followCohorts(this.model, claim.dual?.v0 ?? 0, harvest);
    }
    const check = new ClaimCheck(this.model, population, cohorts, claim, aggregate, tolerance);
    const sustained = harvest ? check.examineHarvest() : 0;
    const residual = harvest && check.examineStock(harvest);
    const upper = Math.min(known.upper, check.examineDual(known.aggregates));
    const lower = Math.max(
      known.lower,
      sustained,
      harvest && claim.dual ? check.stretchHarvest(upper) : 0,
    );
    if (!harvest) check.examineAggregate();
    return { ...check.conclude({ lower, upper }), lower, upper, residual };
  }
}
