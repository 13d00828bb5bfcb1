// The certificate of the commonest case, in straight-line arithmetic: a few age chains with
// Beverton-Holt curves, and an answer that is right to rounding. At such an answer both bounds come
// from the one aggregate that it states, so no search and no interval is needed. This check can
// only certify. Whatever it does not is left to the general one, whose conditions it makes
// stricter.
import { LARGEST_NUMBER } from "../model/limits.js";
import type { Model } from "../model/types.js";
import type { Certificate } from "./claim-check.js";
import type { Claim } from "./claim.js";
import { errorOf, ROUNDING_UNIT } from "./doubles.js";
import { boundCohorts, CohortBounds } from "./fast-cohorts.js";
import { screenCounts } from "./residuals.js";

/** The sums here are not compensated, and with more groups the general check is as fast. */
const MOST_GROUPS = 32;
/** Everything must agree to this, so that the bounds are as tight as the general check's. */
const AGREEMENT = 1e-12;
/** Beside numbers above this, all that underflow can lose is far below one rounding. */
const SMALLEST = 1e-80;
/** A curve's slope takes 10 roundings, and its parameters 10 more if they come from a steepness. */
const CURVE_ROUNDINGS = { own: 10, steepness: 10 };
/** A sum's products, and applying a bound to it. */
const FIXED_ROUNDINGS = 5;

/** These are overwritten by each check, which saves allocating them. */
const BOUNDS = new CohortBounds(MOST_GROUPS);
const RECRUITS = new Array<number>(MOST_GROUPS).fill(0.5);

/** The certificate of an answer that is plainly right, or else undefined. */
export function checkQuickly(
  model: Model,
  claim: Claim,
  tolerance: number,
): Certificate | undefined {
  const { groups, cells } = model;
  const { objective, aggregate: a, dual } = claim;
  const harvest = claim.harvested ?? claim.harvest;
  if (groups.length > MOST_GROUPS || !cells.isPlain || cells.hasStages || model.minAggregate > 0)
    return undefined;
  if (!harvest || !dual || dual.cover || claim.supremum === true || tolerance < 10 * AGREEMENT)
    return undefined;
  if (!(a !== undefined && a > SMALLEST && a < LARGEST_NUMBER && objective > SMALLEST))
    return undefined;
  const { v0, v } = dual;
  if (!(v0 < 0) || !boundCohorts(model, v0, harvest, undefined, BOUNDS)) return undefined;
  const { worth, lifetimeLow, lifetimeHigh, recruitsUsed, spawnedLow, spawnedHigh } = BOUNDS;

  // a_0 = Σ σ_in R_i. It lies between these two sums, but for their own rounding.
  let unfished = 0;
  let unfishedLow = 0;
  for (let i = 0; i < groups.length; i++) {
    const curve = groups[i].recruitment;
    if (curve.type !== "beverton-holt") return undefined;
    if (!("steepness" in curve)) continue;
    unfished += lifetimeHigh[i] * curve.unfishedRecruits;
    unfishedLow += lifetimeLow[i] * curve.unfishedRecruits;
  }
  const sumError = errorOf(groups.length + FIXED_ROUNDINGS);
  const curveError =
    errorOf(CURVE_ROUNDINGS.own) +
    (unfished > 0
      ? (unfished - unfishedLow) / unfishedLow + 2 * sumError + errorOf(CURVE_ROUNDINGS.steepness)
      : 0);
  const error = curveError + sumError;

  // Each sum is over the groups, and has no negative term.
  let worthOfRecruits = 0; // Σ h_i f_i(a)
  let worthSlope = 0; // Σ h_i f_i′(a)
  let spawning = 0; // Σ σ_in f_i(a)
  let mostSpawning = 0; // Σ σ_in sup f_i, beyond which no aggregate is feasible
  let spawningOfUsed = 0;
  let spawnedByHarvested = 0;
  let leastSpawning = 0;
  let earned = 0;
  let share = 1;
  for (let i = 0; i < groups.length; i++) {
    const curve = groups[i].recruitment;
    if (curve.type !== "beverton-holt") return undefined;
    let slope: number;
    let capacity: number;
    if ("steepness" in curve) {
      // f(a) = 4hRa / ((1 − h) a_0 + (5h − 1) a). 4h − 1 is exact, so 5h − 1 has one rounding.
      const h = curve.steepness;
      slope = (4 * h * curve.unfishedRecruits) / ((1 - h) * unfished);
      capacity = (4 * h * curve.unfishedRecruits) / (4 * h - 1 + h);
    } else ({ slope, capacity } = curve);
    const room = 1 / (1 + (slope * a) / capacity);
    const recruits = (RECRUITS[i] = slope * a * room);
    const rise = slope * room * room;
    if (!(rise > SMALLEST && recruits > SMALLEST)) return undefined;
    if (v && !(Math.abs(v[i] - worth[i]) <= AGREEMENT * worth[i])) return undefined;
    worthOfRecruits += worth[i] * recruits;
    worthSlope += worth[i] * rise;
    spawning += lifetimeLow[i] * recruits;
    mostSpawning += lifetimeHigh[i] * capacity;
    spawningOfUsed += lifetimeHigh[i] * recruitsUsed[i];
    spawnedByHarvested += spawnedLow[i];
    leastSpawning += spawnedHigh[i];
    earned += BOUNDS.earnedLow[i];
    if (recruits > recruitsUsed[i]) leastSpawning += lifetimeHigh[i] * (recruits - recruitsUsed[i]);
    // t Σ_j u_ij / π_ij ≤ f_i(a)
    const fewest = recruits * (1 - curveError - 2 * ROUNDING_UNIT);
    if (fewest < share * recruitsUsed[i]) share = fewest / recruitsUsed[i];
  }

  // L is concave, so it lies below its tangent at a, from 0 up to the greatest feasible aggregate.
  const steepest =
    Math.max(worthSlope * (1 + error) + v0, 0) * Math.max(mostSpawning * (1 + error) - a, 0);
  const flattest = Math.max(-v0 - worthSlope * (1 - error), 0) * a;
  const upper =
    (worthOfRecruits * (1 + error) +
      v0 * a * (1 - 2 * ROUNDING_UNIT) +
      Math.max(steepest, flattest) * (1 + sumError)) *
    (1 + 4 * ROUNDING_UNIT);
  // t q(u) ≤ μ(a)
  const lost = spawningOfUsed * (1 + sumError) - spawnedByHarvested * (1 - sumError);
  share = Math.min(share, (spawning * (1 - error) - a) / lost);
  const lower = share * earned * (1 - sumError - 6 * ROUNDING_UNIT);

  const slack = AGREEMENT * objective;
  const isTight =
    upper - objective <= slack &&
    objective - lower <= slack &&
    lower - objective <= slack &&
    objective - upper <= slack;
  // The harvest is worth the objective as it stands, and leaves no more than the aggregate.
  const isSteady = share >= 1 - AGREEMENT && leastSpawning <= a * (1 + AGREEMENT) && lost > 0;
  if (!(isTight && isSteady)) return undefined;

  let residual: number | undefined;
  if (claim.harvest) {
    const screened = screenCounts(model, RECRUITS, claim.harvest, claim.stock);
    if (claim.stock) residual = Math.abs(screened.spawning - a) / a;
    if (screened.suspects.length > 0 || !((residual ?? 0) <= AGREEMENT)) return undefined;
  }
  return { status: "certified", reasons: [], lower, upper, residual };
}
