import { type CurveTable, kinksBetween } from "../model/curves/packed.js";
import {
  emptyRoof,
  fillRoof,
  linesBelow,
  rangeOfBends,
  ratioBeyond,
} from "../model/curves/roof.js";
import { ModelError } from "../model/errors.js";
import { highestFloor } from "../model/harvest-limits.js";
import { LARGEST_NUMBER, VANISHING_AGGREGATE } from "../model/limits.js";
import { between } from "../model/replacement.js";
import type { Cover, Model } from "../model/types.js";
import { dualCoordinates } from "./hull.js";
import type { LifeCycles } from "./life-cycle.js";
import { MergedHull, type ValuePoint } from "./merged-hull.js";
import type { Optimum } from "./optimum.js";
import { choosePrice, type PriceChoice } from "./price.js";
import { signedEdges, signedLines } from "./signed-pricing.js";

/** An interval is closed when its bound is no further above the best yield than this share. */
const GAP = 2 ** -38;
/** The search ends where the population surely falls short of replacing itself by this share. */
const TAIL_MARGIN = 1e-9;
/** A cut keeps this share of its interval from both ends. */
const LEAST_CUT = 1e-4;
/**
 * Where rounding hides the gap, no interval ever closes. So the search gives up after this many
 * cuts, and more for each knot. Most searches take fewer than a hundred.
 */
const CUTS = { base: 100_000, perKnot: 100 };
const MOST_POLISHING_STEPS = 14;
/** More than the rounding of an edge's slope. */
const PRICE_MARGIN = 2 ** -46;

/** An interval of aggregates, with the price that bounds V on it. */
interface Span {
  readonly left: ValuePoint;
  readonly right: ValuePoint;
  readonly choice: PriceChoice;
  /**
   * Whether the next cut may aim at the peak. After one that failed to halve its interval, it is a
   * plain halving.
   */
  readonly mayGuess: boolean;
}

/**
 * Branch and bound on a, for curves of any shape. On an interval each curve gets a line above it,
 * so that one price bounds V there, with an error that falls with the square of the width. The
 * interval with the highest bound is cut until none is above the best V found. The intervals and
 * their prices are then the proof.
 */
export function solveGlobally(model: Model, cycles: LifeCycles): Optimum {
  const { curves } = model;
  const merged = new MergedHull(model, cycles);
  const roof = emptyRoof(curves);
  const edges = merged.isSpawningForced ? signedEdges(merged.hulls) : merged;
  const points = firstPoints(merged);
  // A curve of steepness 1 jumps at a = 0, so with such a curve the answer keeps clear of 0.
  let best = points
    .slice(curves.stepAggregate > 0 && model.minAggregate === 0 ? 1 : 0)
    .reduce((x, y) => (y.value > x.value ? y : x));
  // Above a floor, the search may not yet have met a feasible aggregate.
  const bestYield = (): number => Math.max(best.value, 0);
  const spanOf = (left: ValuePoint, right: ValuePoint, mayGuess: boolean): Span => {
    // Anchor the linear upper bound at the end where V is larger, so that it is tight near the
    // maximum.
    const lean = !(left.slope > 0) ? 0 : right.slope >= 0 ? 1 : 0.5;
    fillRoof(curves, left, right, lean, roof);
    const lines = edges === merged ? roof : signedLines(roof, linesBelow(curves, left, right));
    const choice = choosePrice(edges, left.aggregate, right.aggregate, lines, bestYield() / 2);
    return { left, right, mayGuess, choice };
  };
  const open = points.slice(1).map((right, k) => spanOf(points[k], right, true));
  const closed: Span[] = [];
  let cutsLeft = CUTS.base + (CUTS.perKnot * curves.knots.length) / 3;
  for (let span; (span = takeHighest(open));) {
    const { left, right } = span;
    const cut = span.choice.low <= bestYield() * (1 + GAP) ? NaN : cutOf(curves, span);
    if (!(cut > left.aggregate && cut < right.aggregate)) {
      closed.push(span);
      continue;
    }
    if (--cutsLeft < 0) {
      throw new ModelError(
        "model",
        "a long search could not tell the best spawning stock from its neighbours, because rounding hides the difference in yield. This happens where the population barely replaces itself. Raise its steepness, slope or fecundity.",
      );
    }
    const middle = merged.valueAt(cut);
    if (middle.value > best.value) best = middle;
    const share = (cut - left.aggregate) / (right.aggregate - left.aggregate);
    open.push(
      spanOf(left, middle, share < 0.6 || !span.mayGuess),
      spanOf(middle, right, share > 0.4 || !span.mayGuess),
    );
  }
  closed.sort((x, y) => x.left.aggregate - y.left.aggregate);
  const cover = {
    ends: closed.map(({ right }) => right.aggregate),
    prices: closed.map(({ choice }) => safePrice(choice)),
  };
  // Where the limits allow no yield, the answer is the unharvested state and not extinction.
  if (best.edge < 0 || (best.value === 0 && merged.isSpawningForced))
    return optimumAtPoint(merged, merged.valueAt(highestFloor(model)), cover);
  return optimumAtPoint(merged, polish(merged, best, closed), cover);
}

/**
 * A positive price is rounded upwards. An error above the best price raises L by at most a for each
 * unit. An error below it raises L by all that the recruits could spawn, which may be 1e20 times as
 * much where spawners are thinned.
 */
function safePrice({ price }: Pick<PriceChoice, "price">): number {
  return price > 0 ? price * (1 + PRICE_MARGIN) : price + 0;
}

/**
 * The ends of the first intervals, from the floor up to an aggregate beyond which nothing is
 * feasible.
 */
function firstPoints(merged: MergedHull): ValuePoint[] {
  const { curves, minAggregate: floor } = merged.model;
  const points = [merged.valueAt(floor)];
  const lastBend = Math.max(rangeOfBends(curves)[1], 2 * floor);
  if (curves.stepAggregate > floor && curves.stepAggregate < lastBend)
    points.push(merged.valueAt(curves.stepAggregate));
  for (let aggregate = lastBend; ;) {
    const point = merged.valueAt(aggregate);
    points.push(point);
    const ratio = ratioBeyond(curves, merged.lifetimes, point);
    if (ratio < 1 - TAIL_MARGIN || aggregate > LARGEST_NUMBER) return points;
    aggregate *= Math.min(Math.max(1.25 * ratio, 2), 16);
  }
}

function takeHighest(spans: Span[]): Span | undefined {
  let highest = spans.length - 1;
  for (let k = 0; k < spans.length; k++)
    if (spans[k].choice.high > spans[highest].choice.high) highest = k;
  if (highest >= 0)
    [spans[highest], spans[spans.length - 1]] = [spans[spans.length - 1], spans[highest]];
  return spans.pop();
}

/**
 * Estimates where V peaks between two points, as a share of the way from the left one. It is NaN
 * unless V rises inwards from both.
 */
function guessPeak(left: ValuePoint, right: ValuePoint): number {
  const [isLeftFeasible, isRightFeasible] = [left.edge >= 0, right.edge >= 0];
  if (!(left.slope > 0 && right.slope < 0) || !(isLeftFeasible || isRightFeasible)) return NaN;
  if (isLeftFeasible !== isRightFeasible) return left.surplus / (left.surplus - right.surplus);
  // Along one edge V is smooth, and its slope reaches 0. Between two it has a kink, where the
  // tangents cross.
  if (left.edge === right.edge) return left.slope / (left.slope - right.slope);
  const chord = (right.value - left.value) / (right.aggregate - left.aggregate);
  return (chord - right.slope) / (left.slope - right.slope);
}

/** Where to cut an interval. It is NaN for an interval from 0 that is too short to cut. */
function cutOf(curves: CurveTable, { left, right, mayGuess }: Span): number {
  const [low, high] = [left.aggregate, right.aggregate];
  let cut = low > 0 ? between(low, high) : high > VANISHING_AGGREGATE ? high / 8 : NaN;
  const guess = mayGuess && high <= 4 * low ? guessPeak(left, right) : NaN;
  if (guess > 0 && guess < 1) {
    // A peak near one end is overshot, so that the far end moves in too.
    const share = guess < 0.25 ? 2 * guess : guess > 0.75 ? 2 * guess - 1 : 0.5;
    const guessed = low + (high - low) * Math.min(Math.max(share, LEAST_CUT), 1 - LEAST_CUT);
    if (guessed > low && guessed < high) cut = guessed;
  }
  // A kink of a curve is taken exactly, since V often peaks there.
  const kinks = kinksBetween(curves, low, high).filter((kink) => kink < high);
  return kinks.length > 0
    ? kinks.reduce((x, y) => (Math.abs(y - cut) < Math.abs(x - cut) ? y : x))
    : cut;
}

/**
 * Moves the aggregate onto the peak of V. The yield is already within the gap, but an aggregate
 * just beside a kink would split a tiny share off one group.
 */
function polish(merged: MergedHull, found: ValuePoint, spans: readonly Span[]): ValuePoint {
  const isOnKink =
    kinksBetween(merged.model.curves, found.aggregate * (1 - Number.EPSILON), found.aggregate)
      .length > 0;
  const span = spans.find(({ left, right }) => (found.slope > 0 ? left : right) === found);
  if (!span || isOnKink) return found;
  let [best, { left, right }] = [found, span];
  for (let step = 0, nudge = 2 * Number.EPSILON; step < MOST_POLISHING_STEPS; step++) {
    const width = right.aggregate - left.aggregate;
    const guess = left.aggregate + guessPeak(left, right) * width;
    if (!(width > 4 * Number.EPSILON * right.aggregate && guess > 0)) break;
    // The guesses can stall beside one end of the bracket. So the least step from an end grows,
    // until the other end moves in.
    const margin = Math.min(nudge * left.aggregate, width / 2);
    const aggregate = Math.min(Math.max(guess, left.aggregate + margin), right.aggregate - margin);
    nudge = aggregate === guess || margin === width / 2 ? 2 * Number.EPSILON : 64 * nudge;
    const point = merged.valueAt(aggregate);
    if (point.value >= best.value * (1 - 2 * Number.EPSILON)) best = point;
    if (point.slope > 0) left = point;
    else right = point;
  }
  return best;
}

/** The best harvest that leaves the aggregate of a feasible point, with the dual of that P(a). */
export function optimumAtPoint(merged: MergedHull, point: ValuePoint, cover: Cover): Optimum {
  const { hulls } = merged;
  const { aggregate, values } = point;
  const lines = { left: values, right: values };
  const { price } = choosePrice(merged, aggregate, aggregate, lines, -Infinity);
  // Where limits force all the spawning, every price above the steepest edge's slope is optimal.
  // The one nearest 0 is taken, since a large one would magnify the answer's rounding.
  const v0 = safePrice({ price: Math.min(price, Math.max(merged.slopes[0], 0)) });
  const dual = { v0, v: dualCoordinates(hulls, v0), cover };
  const { chosen, split } = merged.vertexAt(point);
  return { hulls, chosen, split, aggregate, recruits: values, dual };
}
