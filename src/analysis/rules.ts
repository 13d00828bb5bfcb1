// Finds the best rate for each minimum age. The yield can have several peaks in the rate, and can
// end at a cliff, so the search is by branch and bound.
//
// An interval of rates is bisected until a bound on its yield is no higher than the best yield so
// far. On a plateau that would take very long. A long search therefore also leaves the intervals on
// which the yield is smooth and nearly level, and climbs the peaks among them.
import { kinksBetween } from "../model/curves/packed.js";
import { InputError } from "../model/errors.js";
import { sum } from "../model/sums.js";
import type { Model } from "../model/types.js";
import { climb } from "./golden-section.js";
import { boundYield, type RateInterval } from "./rule-bounds.js";
import { agesOf, isOneWay, type RuleResult, type RuleState, RuleStates } from "./rule-states.js";

/** Two yields that differ by less than this share count as the same. */
const ACCURACY = 1e-11;
/** A spawning stock within this share of the floor differs from it only by rounding. */
const FLOOR_ROUNDING = 1e-12;
/** A search is long after this many intervals. One peak takes about a hundred. */
const LONG_SEARCH = 600;
/** An interval is level if its coarse bound exceeds the yield at both ends by less than this share. */
const LEVEL = 0.005;
/** It is not smooth if the spawning stock falls across it by more than this factor. */
const LARGEST_FALL = 1.1;
/** A climb narrows its bracket by this factor, and the yield's error falls at least as much. */
const NARROWING = 1e-8;
/** More peaks than this are rounding on a plateau, so only the highest are climbed. */
const MOST_PEAKS = 8;
/** A lower rate than this leaves every class whole, after rounding. */
const LEAST_RATE = 1e-17;

/** If one rate for every minimum age takes no more work than this, the best rule is sought unasked. */
const ORDINARY_WORK = 1e7;
/** That search is given up after this much work, which takes a second or two. */
const PATIENCE = 5e8;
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
  const { ages, length } = sizeOfSearch(model);
  if (length !== "too long") return ages;
  throw new InputError(
    `the search through ${ages.length} minimum ages would take too long for a model of this size. Merge classes or groups.`,
  );
}

/** The best rule for one minimum age. */
export function bestRate(model: Model, fromAge: number): RuleResult {
  return new RateSearch(model, fromAge, 0).run();
}

/** The best rule of all. This is much quicker than `bestRules`, as most ages are soon ruled out. */
export function bestRule(model: Model): RuleResult {
  return bestOf(Array.from(searchAges(model, agesToSearch(model)), ({ rule }) => rule));
}

/** The best rule, if it can be found without keeping the user waiting. */
export function bestRuleIfQuick(model: Model): RuleResult | undefined {
  const { ages, work, length } = sizeOfSearch(model);
  if (length !== "short") return undefined;
  const rules: RuleResult[] = [];
  let spent = 0;
  for (const { rule, visits } of searchAges(model, ages)) {
    rules.push(rule);
    spent += visits * work;
    if (spent > PATIENCE && rules.length < ages.length) return undefined;
  }
  return bestOf(rules);
}

/** Gives a rule for each age, which is that age's best unless an earlier rule beats it. */
function* searchAges(
  model: Model,
  ages: readonly number[],
): Generator<{ rule: RuleResult; visits: number }> {
  // The ages are tried coarsely at first, so that a good rival is known early.
  let rival = 0;
  const widest = 2 ** Math.ceil(Math.log2(ages.length));
  for (let stride = widest; stride >= 1; stride /= 2) {
    for (let k = stride === widest ? 0 : stride; k < ages.length; k += 2 * stride) {
      const search = new RateSearch(model, ages[k], rival * (1 - 4 * ACCURACY));
      const rule = search.run();
      rival = Math.max(rival, rule.yield);
      yield { rule, visits: search.visits };
    }
  }
}

/** The rule with the highest yield. Ties go to the later age. */
export function bestOf(rules: readonly RuleResult[]): RuleResult {
  const most = rules.reduce((highest, rule) => Math.max(highest, rule.yield), 0);
  return rules
    .filter((rule) => rule.yield >= most * (1 - 2 * ACCURACY))
    .reduce((latest, rule) => (rule.fromAge > latest.fromAge ? rule : latest));
}

/** The minimum ages, the work of one steady state, and how long a search of all ages usually takes. */
export function sizeOfSearch(model: Model): {
  ages: number[];
  work: number;
  length: "short" | "long" | "too long";
} {
  const [ages, work] = [agesOf(model), workOf(model)];
  const total = ages.length * work;
  return {
    ages,
    work,
    length: total <= ORDINARY_WORK ? "short" : total <= MOST_WORK ? "long" : "too long",
  };
}

/** Roughly the operations that one steady state takes. */
function workOf(model: Model): number {
  const { isConcave, knots } = model.curves;
  const forCurve = isConcave ? 200 : 10_000;
  const forGroup = model.groups.map((group) => {
    const own = forCurve + 30 * group.value.length;
    if (!group.matrix) return own;
    const { reached } = group.matrix;
    const entries = reached.rates.length;
    return own + (isOneWay(reached) ? entries : entries ** 2 / reached.size / 3);
  });
  return sum(forGroup) + (isConcave ? 1 : 100) * knots.length;
}

class RateSearch {
  /** How many rates have been tried. */
  visits = 2;
  private readonly states: RuleStates;
  /** The rates at which some class reaches its limit, where the yield has a kink. */
  private readonly limits: readonly number[];
  /** The state at the highest of those rates. */
  private readonly heaviest: RuleState;
  private readonly floor: number;
  private best: RuleState;

  constructor(
    private readonly model: Model,
    fromAge: number,
    private readonly rival: number,
  ) {
    this.states = new RuleStates(model, fromAge);
    this.limits = [...new Set(this.states.limits.flat())].sort((x, y) => x - y);
    this.best = this.states.at(0);
    this.heaviest = this.states.at(this.limits[this.limits.length - 1]);
    // A floor at the unharvested stock allows every rate if those who are taken would never spawn,
    // and otherwise allows none. Rounding must not decide that.
    const floor = model.minAggregate;
    if (this.heaviest.aggregate >= floor * (1 - FLOOR_ROUNDING)) this.floor = 0;
    else this.floor = this.best.aggregate > floor * (1 + FLOOR_ROUNDING) ? floor : Infinity;
  }

  run(): RuleResult {
    const settled: { low: RuleState; high: RuleState; bound: number }[] = [];
    const open: RateInterval[] = [{ low: this.best, high: this.consider(this.heaviest) }];
    // The search is breadth-first, so that no poor peak is refined before the best one is seen.
    for (const [count, interval] of open.entries()) {
      const { low, high } = interval;
      const width = high.rate - low.rate;
      if (width <= 2 * Number.EPSILON * high.rate || high.rate < LEAST_RATE) continue;
      if (!this.isAllowed(low)) continue;
      const { coarse, fine: bound } = boundYield(this.model, interval, this.floor);
      if (this.isPromising(bound) && !(count > LONG_SEARCH && this.isLevel(low, high, coarse))) {
        const middle = this.visit(this.rateBetween(low.rate, high.rate), low);
        open.push({ low, high: middle, outer: high }, { low: middle, high, outer: low });
      } else settled.push({ low, high, bound });
    }
    // The yield is flat at a peak, so a climb from the best rate still adds digits to that rate.
    const isBest = (state: RuleState): boolean => state === this.best && state.yield > this.rival;
    this.climbPeaks(
      settled.filter(
        ({ low, high, bound }) => this.isPromising(bound) || isBest(low) || isBest(high),
      ),
    );
    const { fromAge, rate, yield: most, aggregate } = this.best;
    return { fromAge, rate, yield: most, aggregate };
  }

  private visit(rate: number, near: RuleState): RuleState {
    this.visits++;
    return this.consider(this.states.at(rate, near.aggregate));
  }

  /** Keeps a state if it is the best so far. Under the floor, its yield counts as 0. */
  private consider(state: RuleState): RuleState {
    if (!this.isAllowed(state)) return { ...state, yield: 0 };
    if (state.yield > this.best.yield) this.best = state;
    return state;
  }

  private isAllowed({ aggregate }: RuleState): boolean {
    return aggregate > 0 && aggregate >= this.floor;
  }

  /** A limit that lies between two rates, or else their midpoint. */
  private rateBetween(low: number, high: number): number {
    const limits = this.limits.filter((limit) => limit > low && limit < high);
    return limits.at(limits.length >> 1) ?? low + (high - low) / 2;
  }

  private isPromising(bound: number): boolean {
    return bound > Math.max(this.rival, this.best.yield * (1 + ACCURACY));
  }

  private isLevel(low: RuleState, high: RuleState, coarseBound: number): boolean {
    return (
      this.isAllowed(high) &&
      low.aggregate <= LARGEST_FALL * high.aggregate &&
      coarseBound <= (1 + LEVEL) * Math.min(low.yield, high.yield) &&
      !this.limits.some((limit) => limit > low.rate && limit < high.rate) &&
      kinksBetween(this.model.curves, high.aggregate, low.aggregate).length === 0
    );
  }

  /** Climbs from each end of an interval that is no lower than its neighbours. */
  private climbPeaks(intervals: readonly RateInterval[]): void {
    const below = new Map(intervals.map(({ low, high }) => [high, low]));
    const above = new Map(intervals.map(({ low, high }) => [low, high]));
    const brackets = [...new Set([...above.keys(), ...below.keys()])].flatMap((state) => {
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
