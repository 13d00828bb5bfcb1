// Reads and rescales the points of a piecewise-linear or tabulated curve.
import { ModelError } from "../errors.js";
import { LARGEST_NUMBER } from "../limits.js";
import { NON_NEGATIVE, readNumber } from "../numbers.js";
import { isList, isRecord } from "../records.js";

export type Point = readonly [a: number, f: number];
export type Points = readonly Point[];

/** The point before point k, which for the first is the origin. */
export function pointBefore(points: Points, k: number): Point {
  return k > 0 ? points[k - 1] : [0, 0];
}

export function slopeBetween([a, f]: Point, [nextA, nextF]: Point): number {
  return (nextF - f) / (nextA - a);
}

/**
 * Validates and copies a list of points, whose a must increase. A first point at the origin is
 * dropped. `check` can add further tests, and its `placeOf` gives the path of a point for an error.
 */
export function readPoints(
  input: unknown,
  place: string,
  check?: (points: Points, placeOf: (k: number) => string) => void,
): Points {
  if (!isList(input) || input.length === 0) {
    throw new ModelError(place, "no points found. Give a list such as [[10, 50], [30, 80]].", {
      kind: "no-points",
    });
  }
  const given = Array.from(input, (entry, k): [number, number] => {
    const point = isRowOfFrame(entry) ? [entry.a, entry.f] : entry;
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
  const placeOf = (k: number): string => `${place}[${k + skipped}]`;
  points.forEach(([a, f], k) => {
    const [lastA, lastF] = pointBefore(points, k);
    if (a <= lastA)
      throw new ModelError(
        placeOf(k),
        `[${a}, ${f}] does not rise from [${lastA}, ${lastF}]. The curve starts at the origin: list the points by rising a.`,
      );
    if (Math.abs(slopeBetween([lastA, lastF], [a, f])) > LARGEST_NUMBER)
      throw new ModelError(
        placeOf(k),
        "the slope from the previous point to this one is above the limit of 1e100. Use other units.",
      );
  });
  check?.(points, placeOf);
  return points;
}

/** Whether a point is a row of a data frame whose columns are a and f. */
function isRowOfFrame(point: unknown): point is Readonly<Record<"a" | "f", unknown>> {
  return isRecord(point) && Object.keys(point).sort().join() === "a,f";
}

export function rescalePoints<Curve extends { readonly points: Points }>(
  curve: Curve,
  recruits: number,
  aggregate: number,
): Curve {
  return { ...curve, points: curve.points.map(([a, f]) => [aggregate * a, recruits * f]) };
}
