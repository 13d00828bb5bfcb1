import type { Tangent } from "./curves.js";
import { Precise } from "./precise.js";

/** The maximum of a concave function lies between `attained` and `bound`. */
export interface Maximum {
  readonly attained: Precise;
  /** Where that is attained. */
  readonly at: number;
  readonly bound: Precise;
}

interface Probe extends Tangent {
  readonly at: number;
}

/** The first step from the start, relative to it: a few doubles, enough to cross a rounded kink. */
const FIRST_STEP = 2 ** -49;
const SMALLEST_ARGUMENT = 1e-300;
/** Both bounds hold after any number of probes; more only make them tighter. */
const MOST_PROBES = 160;

/**
 * Brackets the maximum over (0, end] of a concave function, which lies below each of its tangents.
 * `start` is only a hint.
 */
export function bracketMaximum(
  tangentAt: (at: number) => Tangent,
  start: number,
  end: number,
  isEnough: (maximum: Maximum) => boolean,
): Maximum {
  let rising: Probe | undefined;
  let falling: Probe | undefined;
  let attained = new Precise(-Infinity);
  let at = Math.min(Math.max(start, SMALLEST_ARGUMENT), end);
  let best = at;
  let step = FIRST_STEP;

  for (let probes = 1; ; probes++) {
    const probe = { at, ...tangentAt(at) };
    if (probe.slope.gt(0)) rising = probe;
    else falling = probe;
    if (probe.value.gt(attained)) [attained, best] = [probe.value, at];
    const maximum = { attained, at: best, bound: highestUnder(probe, rising, falling, end) };

    if (rising && falling) at = middle(rising.at, falling.at);
    else if (rising) at = Math.min(at * (1 + step), end);
    else at = Math.max(at / (1 + step), SMALLEST_ARGUMENT);
    step *= 32;
    const isStuck = at === rising?.at || at === falling?.at || probes === MOST_PROBES;
    if (isStuck || isEnough(maximum)) return maximum;
  }
}

function middle(low: number, high: number): number {
  return high > 2 * low ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
}

/** The highest point of [0, end] under a rising and a falling tangent, or under the only one. */
function highestUnder(
  only: Probe,
  rising: Probe | undefined,
  falling: Probe | undefined,
  end: number,
): Precise {
  const height = (line: Probe, at: number): Precise =>
    line.value.plus(line.slope.times(new Precise(at).minus(line.at)));
  if (!rising || !falling) return height(only, rising ? end : 0);
  const run = height(falling, rising.at).minus(rising.value).div(rising.slope.minus(falling.slope));
  return rising.value.plus(rising.slope.times(Precise.max(run, 0)));
}
