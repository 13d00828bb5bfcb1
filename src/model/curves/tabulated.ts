import type { CurveDescriptor, CurveOf } from "./descriptor.js";
import { bendsUpwards, readPoints, rescalePoints, slopeUpTo } from "./points.js";

/** From the origin through any points, and flat after the last. */
export const tabulated: CurveDescriptor<CurveOf<"tabulated">> = {
  forms: [{ points: (input, place, key) => readPoints(input, `${place}.${key}`) }],
  rescale: rescalePoints,
  shape({ points }) {
    const isRising = points.every((_, k) => slopeUpTo(points, k) >= 0);
    return { isRising, isConcave: isRising && !points.some((_, k) => bendsUpwards(points, k)) };
  },
};
