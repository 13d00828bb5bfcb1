import { CONCAVE_AND_RISING, type CurveDescriptor, type CurveOf, positive } from "./descriptor.js";

/** scale · ln(1 + slope · a / scale) */
export const logarithmic: CurveDescriptor<CurveOf<"logarithmic">> = {
  forms: [{ slope: positive, scale: positive }],
  rescale: (curve, recruits, aggregate) => ({
    ...curve,
    slope: (recruits / aggregate) * curve.slope,
    scale: recruits * curve.scale,
  }),
  shape: () => CONCAVE_AND_RISING,
};
