import { ModelError } from "../errors.js";
import { LARGEST_NUMBER } from "../limits.js";
import { NON_NEGATIVE, readNumber } from "../numbers.js";
import { isList } from "../records.js";

type Points = readonly (readonly [number, number])[];

/** A point may lie this far below a chord, relative to its height: decimals are rounded. */
const COLLINEAR_TOLERANCE = 8 * Number.EPSILON;

/** The point before point k, which for the first is the origin. */
export function pointBefore(points: Points, k: number): readonly [number, number] {
  return k > 0 ? points[k - 1] : [0, 0];
}

export function slopeUpTo(points: Points, k: number): number {
  const [lastA, lastF] = pointBefore(points, k);
  return (points[k][1] - lastF) / (points[k][0] - lastA);
}

/** Whether the piece up to point k is steeper than the one before it, by more than rounding. */
export function bendsUpwards(points: Points, k: number): boolean {
  if (k === 0) return false;
  const [[firstA, firstF], [lastA, lastF], [a, f]] = [
    pointBefore(points, k - 1),
    points[k - 1],
    points[k],
  ];
  return (
    lastF < (firstF + ((f - firstF) * (lastA - firstA)) / (a - firstA)) * (1 - COLLINEAR_TOLERANCE)
  );
}

/** Points by rising a. A first point at the origin is dropped. `check` may refuse more. */
export function readPoints(
  input: unknown,
  place: string,
  check?: (points: Points, k: number, place: string) => void,
): Points {
  if (!isList(input) || input.length === 0) {
    throw new ModelError(place, "no points found. Give a list such as [[10, 50], [30, 80]].", {
      kind: "no-points",
    });
  }
  const given = Array.from(input, (point, k): [number, number] => {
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
  const skipped = given.length > 1 && given[0][0] === 0 && given[0][1] === 0 ? 1 : 0;
  const points = given.slice(skipped);
  points.forEach(([a, f], k) => {
    const [lastA, lastF] = pointBefore(points, k);
    const here = `${place}[${k + skipped}]`;
    if (a <= lastA)
      throw new ModelError(
        here,
        `[${a}, ${f}] does not rise from [${lastA}, ${lastF}]. The curve starts at the origin: list the points by rising a.`,
      );
    if (Math.abs(slopeUpTo(points, k)) > LARGEST_NUMBER)
      throw new ModelError(here, "the slope up to here is above the limit of 1e100. Change units.");
    check?.(points, k, here);
  });
  return points;
}

export function rescalePoints<Curve extends { readonly points: Points }>(
  curve: Curve,
  recruits: number,
  aggregate: number,
): Curve {
  return { ...curve, points: curve.points.map(([a, f]) => [aggregate * a, recruits * f]) };
}
