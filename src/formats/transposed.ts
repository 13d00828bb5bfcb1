// Points out transposed matrices in a model file. Most make a population that dies out, and the
// others make a valid model, which can only get a warning.
import { ModelError } from "../model/errors.js";
import { parseModel } from "../model/parse.js";
import type { AnyModelData, Matrix, Model } from "../model/types.js";
import { type Reading, warn } from "./reading.js";

/** The printed shares of one class may add up to this by rounding. */
export const MOST_ROUNDED_SHARE = 1.011;

export const WHICH_WAY =
  "A column must be the class that individuals are in, and a row the class that they go to.";

/** Validates the contents of a model file, as `parseModel` does, and doubts its matrices. */
export function parseModelFile(data: unknown, reading: Reading): Model {
  try {
    const model = parseModel(data);
    warnIfTransposed(model, reading);
    return model;
  } catch (error) {
    if (!(error instanceof ModelError) || error.fault.kind !== "dies-out") throw error;
    // Whether a population dies out is asked only once its groups are valid.
    if (!(data as AnyModelData).groups.some((group) => "transitions" in group)) throw error;
    const text = `${error.problem} Check too that no matrix is transposed. ${WHICH_WAY}`;
    throw new ModelError(error.place, text, error.fault);
  }
}

function warnIfTransposed({ groups }: Model, reading: Reading): void {
  for (const [i, { matrix }] of groups.entries()) {
    const sign = matrix && signOfTransposing(matrix);
    if (!sign) continue;
    const text = `the matrix may be transposed, since ${sign}. ${WHICH_WAY}`;
    warn(reading, "possibly-transposed", text, { place: { path: `groups[${i}].transitions` } });
    // One warning is enough for a file, which may have thousands of groups.
    return;
  }
}

function signOfTransposing({ given, isReached }: Matrix): string | undefined {
  const { size, from, to, offset, rates } = given;
  const [ofRows, ofColumns] = [new Float64Array(size), new Float64Array(size)];
  let [movingOn, movingBack] = [0, 0];
  for (let k = 0; k < size; k++) {
    for (let j = from[k]; j < to[k]; j++) {
      const rate = rates[offset[k] + j];
      ofRows[k] += rate;
      ofColumns[j] += rate;
      if (j < k) movingOn += rate;
      if (j > k) movingBack += rate;
    }
  }
  if (movingOn === 0 && movingBack > 0 && isReached.includes(false))
    return "individuals only move to earlier classes, and no recruit reaches some of the classes";
  const areShares = (sums: Float64Array): boolean => sums.every((sum) => sum <= MOST_ROUNDED_SHARE);
  return areShares(ofRows) && !areShares(ofColumns)
    ? "a column adds up to more than 1, but no row does"
    : undefined;
}
