import { DEFAULT_TOLERANCE } from "../src/certificate/certify.js";
import type { ConcaveModel } from "../src/model/types.js";
import type { Backend, LpOptions } from "../src/reference/backend.js";
import { feasibleLimit } from "../src/reference/cohorts.js";
import { CompactProgram } from "./compact.js";

/** Real stocks mostly do best near this share of the unharvested aggregate. */
export const FIRST_GUESS = 0.3;
/** The search stays this far inside ā_F, where rounding can make P(a) infeasible. */
const END_MARGIN = 1e-11;
const MOST_SOLVES = 100;

interface Probe {
  readonly at: number;
  readonly value: number;
  readonly slope: number;
}

export interface SearchProgram {
  readonly compact: CompactProgram;
  /** Just inside ā_F. */
  readonly end: number;
}

export function buildSearch(model: ConcaveModel, stockBits: number): SearchProgram {
  const end = feasibleLimit(model) * (1 - END_MARGIN);
  return { compact: new CompactProgram(model, FIRST_GUESS * end, stockBits, true), end };
}

/**
 * The best that an LP solver can do on the whole problem: the pruned compact form, V′(a) from the duals, and
 * as few LPs as it takes for the tangents to prove 1e-9.
 */
export function concaveSearch(
  { compact, end }: SearchProgram,
  backend: Backend,
  options: LpOptions,
): { objective: number; aggregates: number[] } {
  return backend.withProgram(compact.program, options, (solve) => {
    let rising: Probe | undefined;
    let falling: Probe | undefined;
    let [at, objective] = [FIRST_GUESS * end, 0];
    const aggregates: number[] = [];
    for (;;) {
      const solution = compact.solveAt(solve, at);
      const probe = { at, value: solution.value, slope: solution.slope() };
      if (probe.slope > 0) rising = probe;
      else falling = probe;
      objective = Math.max(objective, probe.value);
      const { bound, next } =
        rising && falling ? inside(rising, falling) : outside(probe, end, aggregates.length);
      if (
        aggregates.push(at) === MOST_SOLVES ||
        !(bound - objective > DEFAULT_TOLERANCE * objective)
      )
        return { objective, aggregates };
      at = next;
    }
  });
}

/** While the maximum is not yet bracketed, the steps towards an end grow. */
function outside(
  { at, value, slope }: Probe,
  end: number,
  steps: number,
): { bound: number; next: number } {
  if (slope > 0)
    return { bound: value + slope * (end - at), next: steps < 2 ? (at + end) / 2 : end };
  return { bound: value - slope * at, next: at / 2 ** (2 ** Math.min(steps, 4)) };
}

/** Tangents that meet near the middle mean a smooth V, so the slope is interpolated. Otherwise they meet at its kink. */
function inside(rising: Probe, falling: Probe): { bound: number; next: number } {
  const width = falling.at - rising.at;
  const turn = rising.slope - falling.slope;
  const meeting = (falling.value - rising.value - falling.slope * width) / turn / width;
  const share =
    Math.abs(meeting - 0.5) < 0.05 ? Math.min(Math.max(rising.slope / turn, 0.02), 0.98) : meeting;
  return { bound: rising.value + rising.slope * meeting * width, next: rising.at + share * width };
}
