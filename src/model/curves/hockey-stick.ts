import {
  CONCAVE_AND_RISING,
  type CurveDescriptor,
  type CurveOf,
  positive,
  rescaleSaturating,
} from "./descriptor.js";

/** min(slope · a, capacity) */
export const hockeyStick: CurveDescriptor<CurveOf<"hockey-stick">> = {
  forms: [{ slope: positive, capacity: positive }],
  rescale: rescaleSaturating,
  shape: () => CONCAVE_AND_RISING,
};
