// Finds the best rate for each minimum age. The yield can have several peaks in the rate, and can
// end at a cliff, so the search is by branch and bound.
//
// A higher rate leaves fewer arrivals in every class, and so a smaller spawning stock. Between two
// rates, the yield is therefore at most
//
//     (the arrivals at the lower rate, taken at the higher) × (the most recruits in between).
//
// An interval is bisected until that bound is no higher than the best yield so far, or until the
// yield is smooth and nearly level on it. The peaks among the level intervals are then climbed.
import { kinksBetween, recruitsAt } from "../model/curves/packed.js";
import { curvePoint, emptyRoof, fillRoof } from "../model/curves/roof.js";
import { InputError } from "../model/errors.js";
import { VANISHING_AGGREGATE } from "../model/limits.js";
import { sum, weigh } from "../model/sums.js";
import type { Model } from "../model/types.js";
import { climb } from "./golden-section.js";
import { agesOf, isOneWay, type RuleResult, type RuleState, RuleStates } from "./rule-states.js";

/** Two yields that differ by less than this share count as the same. */
const ACCURACY = 1e-11;
/** An interval is level if its bound exceeds the yield at both ends by less than this share. */
const LEVEL = 0.005;
/** It is not smooth if the spawning stock falls across it by more than this factor. */
const LARGEST_FALL = 1.1;
/** A climb narrows its bracket by this factor, and the yield's error falls at least as much. */
const NARROWING = 1e-8;
/** More peaks than this are rounding on a plateau, so only the highest are climbed. */
const MOST_PEAKS = 8;
/** A lower rate than this leaves every class whole, after rounding. */
const LEAST_RATE = 1e-17;

/** The work of `workOf` that takes a fraction of a second for the best rule alone. */
const ORDINARY_WORK = 1e7;
/** The work beyond which the rules of all ages would take most of an hour. */
const MOST_WORK = 3e10;

/**
 * The best rule for each minimum age, youngest first.
 * @throws InputError if the model is too large for the search.
 */
export function bestRules(model: Model): RuleResult[] {
  return agesToSearch(model).map((age) => bestRate(model, age));
}

function agesToSearch(model: Model): number[] {
  const ages = agesOf(model);
  if (workOf(model) <= MOST_WORK) return ages;
  throw new InputError(
    `the search through ${ages.length} minimum ages would take too long for a model of this size. Merge classes or groups.`,
  );
}

/** The best rule for one minimum age, or a worse one if none yields more than `rival`. */
export function bestRate(model: Model, fromAge: number, rival = 0): RuleResult {
  const { rate, yield: best, aggregate } = new RateSearch(model, fromAge, rival).run();
  return { fromAge, rate, yield: best, aggregate };
}

/** The best rule of all. This is much quicker than `bestRules`, as most ages are soon ruled out. */
export function bestRule(model: Model): RuleResult {
  const ages = agesToSearch(model);
  const found: RuleResult[] = [];
  // The ages are tried coarsely at first, so that a good rival is known early.
  let rival = 0;
  for (let stride = 2 ** Math.ceil(Math.log2(ages.length)); stride >= 1; stride /= 2) {
    for (let k = 0; k < ages.length; k += stride) {
      found[k] ??= bestRate(model, ages[k], rival * (1 - 4 * ACCURACY));
      rival = Math.max(rival, found[k].yield);
    }
  }
  return bestOf(found);
}

/** The rule with the highest yield. Ties go to the later age. */
export function bestOf(rules: readonly RuleResult[]): RuleResult {
  const most = rules.reduce((highest, rule) => Math.max(highest, rule.yield), 0);
  return rules[rules.findLastIndex((rule) => rule.yield >= most * (1 - 2 * ACCURACY))];
}

/** Whether the best rule can be found without keeping the user waiting. */
export function isOfOrdinarySize(model: Model): boolean {
  return workOf(model) <= ORDINARY_WORK;
}

/** Roughly the operations that one rate takes for every minimum age. */
function workOf(model: Model): number {
  const forCurve = model.curves.isConcave ? 200 : 10_000;
  const forGroup = model.groups.map((group) => {
    const own = forCurve + 30 * group.value.length;
    if (!group.matrix) return own;
    const { reached } = group.matrix;
    const entries = reached.rates.length;
    return own + (isOneWay(reached) ? entries : entries ** 2 / reached.size / 3);
  });
  return agesOf(model).length * sum(forGroup);
}

class RateSearch {
  private readonly states: RuleStates;
  /** The rates at which some class reaches its limit, where the yield has a kink. */
  private readonly limits: readonly number[];
  private best: RuleState;

  constructor(
    private readonly model: Model,
    fromAge: number,
    private readonly rival: number,
  ) {
    this.states = new RuleStates(model, fromAge);
    this.limits = [...new Set(this.states.limits.flat())].sort((x, y) => x - y);
    this.best = this.states.at(0);
  }

  run(): RuleState {
    const level: RuleState[][] = [];
    const open = [[this.best, this.visit(this.limits[this.limits.length - 1], this.best)]];
    // The search is breadth-first, so that no poor peak is refined before the best one is seen.
    for (const [low, high] of open) {
      const width = high.rate - low.rate;
      if (width <= 2 * Number.EPSILON * high.rate || high.rate < LEAST_RATE) continue;
      if (!this.isPromising(low, high)) continue;
      if (this.isLevel(low, high)) level.push([low, high]);
      else {
        const middle = this.visit(this.rateBetween(low.rate, high.rate), low);
        open.push([low, middle], [middle, high]);
      }
    }
    this.climbPeaks(level.filter(([low, high]) => this.isPromising(low, high)));
    return this.best;
  }

  /** The state at a rate, whose yield counts as 0 if it is under the floor. */
  private visit(rate: number, near: RuleState): RuleState {
    const state = this.states.at(rate, near.aggregate);
    if (!this.isAllowed(state)) return { ...state, yield: 0 };
    if (state.yield > this.best.yield) this.best = state;
    return state;
  }

  private isAllowed({ aggregate }: RuleState): boolean {
    return aggregate > 0 && aggregate >= this.model.minAggregate;
  }

  /** A limit that lies between two rates, or else their midpoint. */
  private rateBetween(low: number, high: number): number {
    const limits = this.limits.filter((limit) => limit > low && limit < high);
    return limits.at(limits.length >> 1) ?? low + (high - low) / 2;
  }

  private isPromising(low: RuleState, high: RuleState): boolean {
    const toBeat = Math.max(this.rival, this.best.yield * (1 + ACCURACY));
    return this.isAllowed(low) && this.boundOn(low, high) > toBeat;
  }

  private boundOn(low: RuleState, high: RuleState): number {
    const { curves, minAggregate } = this.model;
    const earned = low.earned.map((own, i) => own + (high.rate - low.rate) * low.exposed[i]);
    const least = Math.max(high.aggregate, minAggregate, VANISHING_AGGREGATE);
    if (curves.isConcave || least >= low.aggregate)
      return weigh(earned, recruitsAt(curves, low.aggregate).values);
    const [left, right] = [least, low.aggregate].map((a) => curvePoint(curves, a));
    const bounds = [0, 1].map((lean) => {
      const roof = fillRoof(curves, left, right, lean, emptyRoof(curves));
      return Math.max(weigh(earned, roof.left), weigh(earned, roof.right));
    });
    return Math.min(...bounds);
  }

  private isLevel(low: RuleState, high: RuleState): boolean {
    return (
      this.isAllowed(high) &&
      low.aggregate <= LARGEST_FALL * high.aggregate &&
      this.boundOn(low, high) <= (1 + LEVEL) * Math.min(low.yield, high.yield) &&
      !this.limits.some((limit) => limit > low.rate && limit < high.rate) &&
      kinksBetween(this.model.curves, high.aggregate, low.aggregate).length === 0
    );
  }

  /** Climbs from each end of a level interval that is no lower than its neighbours. */
  private climbPeaks(intervals: readonly RuleState[][]): void {
    const below = new Map(intervals.map(([low, high]) => [high, low]));
    const above = new Map(intervals.map(([low, high]) => [low, high]));
    const brackets = [...new Set(intervals.flat())].flatMap((state) => {
      const [low, high] = [below.get(state) ?? state, above.get(state) ?? state];
      // The yield can turn upwards at a limit, so each side of one may have a peak of its own.
      const sides = this.limits.includes(state.rate)
        ? [
            [low, state, state],
            [state, state, high],
          ]
        : [[low, state, high]];
      return sides.filter((side) => side.every((end) => end.yield <= state.yield));
    });
    for (const bracket of brackets.sort((x, y) => y[1].yield - x[1].yield).slice(0, MOST_PEAKS)) {
      const rates = bracket.map(({ rate }) => rate);
      climb((rate) => this.visit(rate, bracket[1]).yield, rates, NARROWING * (rates[2] - rates[0]));
    }
  }
}
