import {
  CONCAVE_AND_RISING,
  type CurveDescriptor,
  type CurveOf,
  positive,
  rescaleSaturating,
} from "./descriptor.js";

/** capacity · (1 − exp(−slope · a / capacity)) */
export const skellam: CurveDescriptor<CurveOf<"skellam">> = {
  forms: [{ slope: positive, capacity: positive }],
  rescale: rescaleSaturating,
  shape: () => CONCAVE_AND_RISING,
};
