import { type CurveTable, KINDS, lastKnotAtOrBefore, type Recruits, recruitsAt } from "./packed.js";

/** Every curve at one aggregate. */
export interface CurvePoint extends Recruits {
  readonly aggregate: number;
}

export function curvePoint(table: CurveTable, aggregate: number): CurvePoint {
  const { values, slopes } = recruitsAt(table, aggregate);
  return { aggregate, values, slopes };
}

/** For each group, a line that lies above its curve on an interval: its heights at the two ends. */
export interface Roof {
  readonly left: number[];
  readonly right: number[];
}

export function emptyRoof({ kinds }: CurveTable): Roof {
  return { left: new Array<number>(kinds.length), right: new Array<number>(kinds.length) };
}

/**
 * Each curve has a roof that rests on its left end and one that rests on its right: a tangent where it is
 * concave, and a chord where it is convex. `lean`, from 0 to 1, mixes the first into the second.
 *
 *           ╱ from the left
 *         ╱  ___──── from the right
 *       ●─▔▔▔▔▔▔▔●
 */
export function fillRoof(
  table: CurveTable,
  left: CurvePoint,
  right: CurvePoint,
  lean: number,
  roof: Roof,
): Roof {
  const { kinds, parameters, inflections } = table;
  const from = left.aggregate;
  const to = right.aggregate;
  const width = to - from;
  for (let i = 0; i < kinds.length; i++) {
    // The heights of the first line at the left and the right, and of the second.
    let firstLeft = left.values[i];
    let secondRight = right.values[i];
    let firstRight = Math.max(firstLeft + left.slopes[i] * width, secondRight);
    let secondLeft = Math.max(secondRight - right.slopes[i] * width, firstLeft);
    let hasFirst = firstRight < Infinity;
    let hasSecond = true;
    const kind = kinds[i];
    if (kind === KINDS.RICKER || kind === KINDS.SHEPHERD) hasSecond = to <= inflections[i];
    else if (kind === KINDS.SIGMOID) hasFirst = from >= inflections[i];
    else if (kind === KINDS.HOCKEY_STICK)
      hasSecond = to > parameters[2 * i + 1] / parameters[2 * i];
    else if (kind === KINDS.PIECEWISE_LINEAR) {
      const [steepest, flattest] = slopesToKnots(table, i, left, right);
      firstRight = Math.max(firstLeft + steepest * width, secondRight);
      secondLeft = Math.max(secondRight - flattest * width, firstLeft);
    }
    if (!hasFirst) {
      firstLeft = secondLeft;
      firstRight = secondRight;
    } else if (!hasSecond) {
      secondLeft = firstLeft;
      secondRight = firstRight;
    }
    roof.left[i] = (1 - lean) * firstLeft + lean * secondLeft;
    roof.right[i] = (1 - lean) * firstRight + lean * secondRight;
  }
  return roof;
}

/** The greatest slope from the left end of a polyline to a point within, and the least from such a point to the right end. */
function slopesToKnots(
  { knots, parameters }: CurveTable,
  i: number,
  left: CurvePoint,
  right: CurvePoint,
): [number, number] {
  const last = parameters[2 * i + 1];
  const start = lastKnotAtOrBefore(knots, parameters[2 * i], last, left.aggregate);
  let end = start;
  while (end < last && knots[end + 3] < right.aggregate) end += 3;
  // The nearest knot is reached by its own piece, whose slope has no rounding from a short run.
  let steepest = knots[start + 2];
  let flattest = knots[end + 2];
  for (let k = start + 3; k <= end; k += 3) {
    if (k > start + 3)
      steepest = Math.max(steepest, (knots[k + 1] - left.values[i]) / (knots[k] - left.aggregate));
    if (k < end)
      flattest = Math.min(
        flattest,
        (right.values[i] - knots[k + 1]) / (right.aggregate - knots[k]),
      );
  }
  return [steepest, flattest];
}

/** At least Σ weight_i f_i(a) / a, for every a from the point on. Only a sigmoid's or a polyline's f / a can rise. */
export function ratioBeyond(
  { kinds, parameters, knots }: CurveTable,
  weights: readonly number[],
  { aggregate, values }: CurvePoint,
): number {
  return weights.reduce((sum, weight, i) => {
    let ratio = (kinds[i] === KINDS.SIGMOID ? parameters[2 * i] : values[i]) / aggregate;
    for (
      let k = parameters[2 * i];
      kinds[i] === KINDS.PIECEWISE_LINEAR && k <= parameters[2 * i + 1];
      k += 3
    )
      if (knots[k] > aggregate) ratio = Math.max(ratio, knots[k + 1] / knots[k]);
    return sum + weight * ratio;
  }, 0);
}

/** The least and the greatest aggregate at which a curve changes its bend or has a knot; 1 if none does. */
export function rangeOfBends({ inflections, knots }: CurveTable): [least: number, most: number] {
  let [least, most] = [Infinity, 0];
  const add = (a: number): void => {
    if (a > 0 && a < Infinity) [least, most] = [Math.min(least, a), Math.max(most, a)];
  };
  inflections.forEach(add);
  for (let k = 0; k < knots.length; k += 3) add(knots[k]);
  return most > 0 ? [least, most] : [1, 1];
}
