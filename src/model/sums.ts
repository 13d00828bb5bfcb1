export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** Σ w_i y_i, in which a weight of 0 gives 0 even beside an infinite amount. */
export function weigh(weights: readonly number[], amounts: readonly number[]): number {
  return weights.reduce(
    (total, weight, i) => (weight === 0 ? total : total + weight * amounts[i]),
    0,
  );
}
