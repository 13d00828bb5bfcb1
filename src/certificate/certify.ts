import { InputError } from "../model/errors.js";
import type { Model } from "../model/types.js";
import { type Claim, readClaim } from "./claim.js";
import { followCohorts } from "./cohorts.js";
import { type Bounds, type Certificate, Inquiry, recruitsAt } from "./inquiry.js";
import { Population } from "./population.js";
import { firstNegative, impliedHarvest, spawningOf } from "./residuals.js";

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

const NO_BOUNDS: Bounds = { lower: 0, upper: Infinity };

/** Checks any number of answers to one model. */
export class Certifier {
  private readonly model: Model;
  private population: Population | undefined;

  constructor(model: Model) {
    this.model = model;
  }

  /** `known` holds bounds proved before, which stand in for the parts that a claim leaves out. */
  check(
    claim: Claim,
    tolerance: number = DEFAULT_TOLERANCE,
    known: Bounds = NO_BOUNDS,
  ): Certificate {
    const negative =
      firstNegative(claim.harvest, "harvest") ??
      firstNegative(claim.stock, "stock") ??
      ((claim.aggregate ?? 0) < 0 ? `the aggregate is ${String(claim.aggregate)}` : undefined);
    if (negative !== undefined) {
      const reasons = [`${negative}, but no count may be negative`];
      return { status: "wrong", reasons, residual: undefined, ...known };
    }
    const aggregate = claim.aggregate ?? (claim.stock && spawningOf(this.model, claim.stock));
    if (aggregate === Infinity) {
      return { status: "wrong", reasons: ["the stock overflows"], residual: undefined, ...known };
    }
    let harvest = claim.harvest;
    let cohorts = followCohorts(this.model, claim.dual?.v0 ?? 0, harvest);
    const population = (this.population ??= new Population(this.model, cohorts));
    if (!harvest && claim.stock && aggregate !== undefined) {
      harvest = impliedHarvest(this.model, recruitsAt(population, aggregate), claim.stock);
      cohorts = followCohorts(this.model, claim.dual?.v0 ?? 0, harvest);
    }
    const inquiry = new Inquiry(this.model, population, cohorts, claim, aggregate, tolerance);
    const lower = Math.max(known.lower, harvest ? inquiry.examineHarvest() : 0);
    const residual = harvest && inquiry.examineStock(harvest);
    const upper = Math.min(known.upper, inquiry.examineDual());
    if (!harvest) inquiry.examineAggregate();
    return { ...inquiry.conclude({ lower, upper }), lower, upper, residual };
  }
}
