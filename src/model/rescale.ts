import type { Recruitment } from "./types.js";

/**
 * The curve a ↦ recruits · f(a / aggregate): a share of f, or f in other units. A curve given by
 * steepness finds its own scale of a.
 */
export function rescaleCurve(curve: Recruitment, recruits: number, aggregate = 1): Recruitment {
  if ("steepness" in curve)
    return { ...curve, unfishedRecruits: recruits * curve.unfishedRecruits };
  const slope = recruits / aggregate;
  switch (curve.type) {
    case "power":
      return { ...curve, scale: (recruits * curve.scale) / aggregate ** curve.exponent };
    case "logarithmic":
      return { ...curve, slope: slope * curve.slope, scale: recruits * curve.scale };
    case "piecewise-linear":
      return { ...curve, points: curve.points.map(([a, f]) => [aggregate * a, recruits * f]) };
    case "custom":
      return { type: "custom", f: (a) => recruits * curve.f(a / aggregate) };
    default:
      return { ...curve, slope: slope * curve.slope, capacity: recruits * curve.capacity };
  }
}
