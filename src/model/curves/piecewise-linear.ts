import { ModelError } from "../errors.js";
import { LARGEST_NUMBER } from "../limits.js";
import { NON_NEGATIVE, readNumber } from "../numbers.js";
import { isList } from "../records.js";
import { CONCAVE_AND_RISING, type CurveDescriptor, type CurveOf } from "./descriptor.js";

/** A point may lie this far below a chord, relative to its height: decimals are rounded. */
const COLLINEAR_TOLERANCE = 8 * Number.EPSILON;

/** From the origin through the points, and flat after the last. */
export const piecewiseLinear: CurveDescriptor<CurveOf<"piecewise-linear">> = {
  forms: [{ points: (input, place, key) => readPoints(input, `${place}.${key}`) }],
  rescale: (curve, recruits, aggregate) => ({
    ...curve,
    points: curve.points.map(([a, f]) => [aggregate * a, recruits * f]),
  }),
  shape: () => CONCAVE_AND_RISING,
};

function readPoints(input: unknown, place: string): [number, number][] {
  if (!isList(input) || input.length === 0) {
    throw new ModelError(place, "no points found. Give a list such as [[10, 50], [30, 80]].", {
      kind: "no-points",
    });
  }
  const points = Array.from(input, (point, k): [number, number] => {
    if (!isList(point) || point.length !== 2) {
      throw new ModelError(`${place}[${k}]`, "this is not a pair. Write each point as [a, f].", {
        kind: "not-a-pair",
      });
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
      { kind: "not-concave" },
    );
  }
}
