import { ModelError } from "../errors.js";
import { CONCAVE_AND_RISING, type CurveDescriptor, type CurveOf } from "./descriptor.js";
import { bendsUpwards, pointBefore, readPoints, rescalePoints, slopeUpTo } from "./points.js";

const OR_TABULATED = 'For any other shape, make the type "tabulated".';

/** From the origin through the points, and flat after the last. It must be concave. */
export const piecewiseLinear: CurveDescriptor<CurveOf<"piecewise-linear">> = {
  forms: [{ points: (input, place, key) => readPoints(input, `${place}.${key}`, checkConcave) }],
  rescale: rescalePoints,
  shape: () => CONCAVE_AND_RISING,
};

function checkConcave(
  points: CurveOf<"piecewise-linear">["points"],
  k: number,
  place: string,
): void {
  const [[a, f], [lastA, lastF]] = [points[k], pointBefore(points, k)];
  if (f < lastF || f === 0) {
    throw new ModelError(
      place,
      `[${a}, ${f}] does not rise from [${lastA}, ${lastF}]. A piecewise-linear curve never falls. ${OR_TABULATED}`,
    );
  }
  if (bendsUpwards(points, k)) {
    throw new ModelError(
      place,
      `the slope rises from ${slopeUpTo(points, k - 1)} to ${slopeUpTo(points, k)}, so the curve is not concave. Lower this point, or drop the one before it. ${OR_TABULATED}`,
      { kind: "not-concave" },
    );
  }
}
