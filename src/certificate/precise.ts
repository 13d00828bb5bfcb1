import { Decimal } from "decimal.js";

/** 48 digits, so that 40 are left after the worst cancellation inside a curve. */
export const Precise = Decimal.clone({ precision: 48 });
export type Precise = Decimal;

export const ZERO = new Precise(0);
export const ONE = new Precise(1);

/** A double that is not above the number. */
export function roundDown(number: Precise): number {
  const nearest = number.toNumber();
  return number.gte(nearest) ? nearest : nearest - Math.abs(nearest) * Number.EPSILON;
}

/** A double that is not below the number. */
export function roundUp(number: Precise): number {
  return -roundDown(number.neg()) + 0;
}

export function dot(weights: readonly Precise[], amounts: readonly Precise[]): Precise {
  return weights.reduce((sum, weight, i) => sum.plus(weight.times(amounts[i])), ZERO);
}
