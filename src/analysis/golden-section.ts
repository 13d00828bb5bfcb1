const GOLDEN = (3 - Math.sqrt(5)) / 2;

/**
 * Finds a local maximum between `from` and `to` by golden-section search. The function must be at
 * least as high at `start` as at both ends. The search needs no derivative, so it also finds a
 * maximum on a kink or at the edge of a collapse. It ends when the bracket is `narrowest` wide, or
 * else at the limit of rounding.
 */
export function climb(
  heightAt: (x: number) => number,
  [from, start, to]: readonly number[],
  narrowest = 0,
): [x: number, height: number] {
  let [left, middle, right, height] = [from, start, to, heightAt(start)];
  while (right - left > Math.max(narrowest, 8 * Number.EPSILON * right)) {
    const next =
      middle + GOLDEN * (right - middle > middle - left ? right - middle : left - middle);
    const found = heightAt(next);
    if (found > height)
      [left, middle, right, height] =
        next > middle ? [middle, next, right, found] : [left, next, middle, found];
    else if (next > middle) right = next;
    else left = next;
  }
  return [middle, height];
}
