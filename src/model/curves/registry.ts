import { describe, ModelError, suggest } from "../errors.js";
import { LARGEST_NUMBER } from "../limits.js";
import { isWithin, NON_NEGATIVE, type Range, readNumber } from "../numbers.js";
import { type Fields, isList, isRecord, refuseUnknownKeys } from "../records.js";
import type { CustomRecruitment, Recruitment } from "../types.js";

export const CURVE_TYPES = [
  "beverton-holt",
  "hockey-stick",
  "skellam",
  "power",
  "logarithmic",
  "piecewise-linear",
] as const;

const PARAMETER: Range = {
  least: 1 / LARGEST_NUMBER,
  most: LARGEST_NUMBER,
  wanted: "above 0 (1e-100 at least)",
};
const STEEPNESS: Range = {
  least: 0.2 + Number.EPSILON / 8, // the next double
  most: 1,
  wanted: "above 0.2 and at most 1; at 0.2 the population only just replaces itself unharvested",
};
const EXPONENT: Range = {
  least: PARAMETER.least,
  most: 1,
  wanted: "above 0 and at most 1, or the curve is not concave as condition (5) requires",
};

/** A point may lie this far below a chord, relative to its height: decimals are rounded. */
const COLLINEAR_TOLERANCE = 8 * Number.EPSILON;

const BEVERTON_HOLT_FORMS =
  'keys "a" and "b" are ambiguous, because two Beverton-Holt forms are in use. ' +
  "For aS/(1 + bS), give slope = a and capacity = a/b. " +
  "For aS/(b + S), give slope = a/b and capacity = a.";

/** Validates and copies one group's curve. */
export function readRecruitment(input: unknown, place: string): Recruitment {
  if (typeof input === "function") return readCustom({ f: input }, place);
  if (!isRecord(input)) {
    throw new ModelError(
      place,
      `found ${describe(input)}. Give a curve such as {"type": "beverton-holt", "slope": 2, "capacity": 100}.`,
    );
  }
  const { type } = input;
  switch (type) {
    case "beverton-holt":
      return readBevertonHolt(input, place);
    case "hockey-stick":
    case "skellam":
      return readSaturating(type, input, place);
    case "power":
      refuseUnknownKeys(input, ["type", "scale", "exponent"], place);
      return {
        type,
        scale: parameter(input, "scale", place),
        exponent: parameter(input, "exponent", place, EXPONENT),
      };
    case "logarithmic":
      refuseUnknownKeys(input, ["type", "slope", "scale"], place);
      return {
        type,
        slope: parameter(input, "slope", place),
        scale: parameter(input, "scale", place),
      };
    case "piecewise-linear":
      refuseUnknownKeys(input, ["type", "points"], place);
      return { type, points: readPoints(input.points, `${place}.points`) };
    case "custom":
      return readCustom(input, place);
    default:
      throw new ModelError(`${place}.type`, whyUnknown(type));
  }
}

function whyUnknown(type: unknown): string {
  if (typeof type !== "string") {
    return `found ${describe(type)}. Name the curve: ${CURVE_TYPES.join(", ")}.`;
  }
  if (/ricker/i.test(type)) {
    return (
      "a Ricker curve is not concave, so it breaks condition (5) and the duality does not hold. " +
      "Use beverton-holt or skellam, or a piecewise-linear curve that follows it up to its peak."
    );
  }
  return `unknown curve ${describe(type)}. ${suggest(type, CURVE_TYPES)}`;
}

function parameter(fields: Fields, key: string, place: string, range: Range = PARAMETER): number {
  const input = fields[key];
  return isWithin(input, range) ? input : readNumber(input, range, `${place}.${key}`);
}

function readSaturating(
  type: "beverton-holt" | "hockey-stick" | "skellam",
  fields: Fields,
  place: string,
): Recruitment {
  refuseUnknownKeys(fields, ["type", "slope", "capacity"], place);
  return {
    type,
    slope: parameter(fields, "slope", place),
    capacity: parameter(fields, "capacity", place),
  };
}

function readBevertonHolt(fields: Fields, place: string): Recruitment {
  if ("a" in fields || "b" in fields || "alpha" in fields || "beta" in fields) {
    throw new ModelError(place, BEVERTON_HOLT_FORMS);
  }
  refuseUnknownKeys(fields, ["type", "slope", "capacity", "steepness", "unfishedRecruits"], place);
  if (!("steepness" in fields || "unfishedRecruits" in fields)) {
    return readSaturating("beverton-holt", fields, place);
  }
  if ("slope" in fields || "capacity" in fields) {
    throw new ModelError(
      place,
      "two forms are mixed. Give either slope and capacity, or steepness and unfishedRecruits.",
    );
  }
  return {
    type: "beverton-holt",
    steepness: parameter(fields, "steepness", place, STEEPNESS),
    unfishedRecruits: parameter(fields, "unfishedRecruits", place),
  };
}

function readPoints(input: unknown, place: string): [number, number][] {
  if (!isList(input) || input.length === 0) {
    throw new ModelError(place, "no points found. Give a list such as [[10, 50], [30, 80]].");
  }
  const points = Array.from(input, (point, k): [number, number] => {
    if (!isList(point) || point.length !== 2) {
      throw new ModelError(`${place}[${k}]`, "this is not a pair. Write each point as [a, f].");
    }
    return [
      readNumber(point[0], NON_NEGATIVE, `${place}[${k}][0]`),
      readNumber(point[1], NON_NEGATIVE, `${place}[${k}][1]`),
    ];
  });
  const skipped = points.length > 1 && points[0][0] === 0 && points[0][1] === 0 ? 1 : 0;
  const path = [[0, 0], ...points.slice(skipped)];
  for (let k = 1; k < path.length; k++) checkPoint(path, k, `${place}[${k - 1 + skipped}]`);
  return points.slice(skipped);
}

function checkPoint(path: readonly (readonly number[])[], k: number, place: string): void {
  const [a, f] = path[k];
  const [lastA, lastF] = path[k - 1];
  if (a <= lastA || f < lastF || f === 0) {
    throw new ModelError(
      place,
      `[${a}, ${f}] does not rise from [${lastA}, ${lastF}]. By condition (5) the curve starts at the origin and never falls: list the points by rising a.`,
    );
  }
  const slope = (f - lastF) / (a - lastA);
  if (slope > LARGEST_NUMBER) {
    throw new ModelError(place, "the slope up to here is above the limit of 1e100. Change units.");
  }
  if (k < 2) return;
  const [firstA, firstF] = path[k - 2];
  const chord = firstF + ((f - firstF) * (lastA - firstA)) / (a - firstA);
  if (lastF < chord * (1 - COLLINEAR_TOLERANCE)) {
    const before = (lastF - firstF) / (lastA - firstA);
    throw new ModelError(
      place,
      `the slope rises from ${before} to ${slope}, so the curve is not concave as condition (5) requires. Lower this point, or drop the one before it.`,
    );
  }
}

function readCustom(fields: Fields, place: string): CustomRecruitment {
  refuseUnknownKeys(fields, ["type", "f", "derivative"], place);
  const { f, derivative } = fields;
  if (typeof f !== "function" || !(derivative === undefined || typeof derivative === "function")) {
    throw new ModelError(
      place,
      `a custom curve needs a function "f", and "derivative" must be one too if given. In a file, use ${CURVE_TYPES.join(", ")}.`,
    );
  }
  return { type: "custom", f, derivative } as CustomRecruitment;
}
