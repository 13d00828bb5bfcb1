export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/**
 * The weighted sum Σ weights_i · amounts_i. A weight of 0 adds 0 even if its amount is infinite.
 */
export function weigh(weights: readonly number[], amounts: ArrayLike<number>): number {
  return weights.reduce(
    (total, weight, i) => (weight === 0 ? total : total + weight * amounts[i]),
    0,
  );
}

/** The sum over all groups and classes, as of a stock or a harvest. */
export function sumOfRows(rows: readonly Iterable<number>[]): number {
  let total = 0;
  for (const row of rows) for (const number of row) total += number;
  return total;
}
