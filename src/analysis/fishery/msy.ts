// A fishery's reference points: the maximum sustainable yield (MSY), Fmax, F0.1, the F at a given
// spawning per recruit, and the F at which the stock crashes.
import { MergedHull } from "../../algorithm/merged-hull.js";
import { isStep } from "../../model/curves/beverton-holt.js";
import { recruitsAt } from "../../model/curves/packed.js";
import { ModelError } from "../../model/errors.js";
import { type Fishery, type FMeasure, readFishery } from "../../model/fishery.js";
import { type Limits, NON_NEGATIVE, readNumber } from "../../model/numbers.js";
import { isList } from "../../model/records.js";
import type { Stability } from "../stability.js";
import { type Ceiling, ceilingModel, ceilingOf } from "./ceiling.js";
import { Equilibria, type FishedState } from "./equilibria.js";
import { describeMeasure, measuredF, readFbar } from "./f-measure.js";
import { type MinimumAge, minimumAges } from "./minimum-ages.js";
import { evenSamples, yieldPeak } from "./samples.js";
import { firstFailure, highestPeak } from "./search.js";

/** The search covers these fishing mortalities of the most selected age. */
const RATES = { least: 1e-6, most: 1e4 };
export const DEFAULT_MAX_F = 2;
/** A floor within this share of the unfished spawning stock is that stock, but for rounding. */
const UNFISHED_ROUNDING = 1e-12;
/** The number of steps in F along a yield curve. */
const CURVE_POINTS = 200;

export const MAX_F: Limits = { least: 1e-6, most: RATES.most, wanted: "an F from 1e-6 to 10000" };
export const SPR_PERCENT: Limits = {
  least: Number.MIN_VALUE,
  most: 100,
  wanted: "a percentage above 0 and up to 100",
};

/** The options of `msy`. */
export interface MsyOptions {
  /** The largest F that `minimumAges` may use. It bounds nothing else. The default is 2. */
  readonly maxF?: number;
  /** Percentages of the unfished spawning per recruit, such as `[35, 45]`, to find the F of. */
  readonly spr?: readonly number[];
  /** The first and the last age of Fbar, such as `[2, 6]`. The result then has `reportF`. */
  readonly fbar?: readonly [from: number, to: number];
}

/** The reference points that are values of F. */
export type Rates = Pick<
  OwnPoints,
  "fMax" | "f01" | "fSpr30" | "fSpr40" | "spr" | "fCrash" | "fMinStock"
> & { readonly fMsy: number | null };

/** The reference points in the measure in which an assessment states F. */
export interface ReportF extends Rates {
  /** What that F is, such as "the mean F of ages 2 to 6". */
  readonly measure: string;
}

/** The result of `msy`. */
export interface ReferencePoints extends OwnPoints {
  /** The largest F that `minimumAges` could use. */
  readonly maxF: number;
  /** For each age, the best F if selectivity is 0 before that age and 1 from it on. */
  readonly minimumAges: readonly MinimumAge[];
  /** Present if the option `fbar` is given, or the assessment's report defines its own F. */
  readonly reportF?: ReportF;
}

/**
 * The reference points under the fishery's own selectivity, and the ceiling.
 * Every F is a multiplier of the selectivity as it was given. A reference
 * point is null if it does not exist at any F up to `largestF`.
 */
export interface OwnPoints {
  readonly unfishedAggregate: number;
  readonly unfishedRecruits: number;
  /** How many individuals start each year, with the new recruits: unfished, and at MSY. */
  readonly unfishedPopulation: number;
  readonly msyPopulation: number | null;
  /** The steady state with the greatest yield. It is null if the yield is highest at `largestF`. */
  readonly msy: FishedState | null;
  /** Whether the stock returns to the unfished state, and to that at MSY, after a disturbance. */
  readonly unfishedStability: Stability;
  readonly msyStability: Stability | null;
  /** Fmax: the F at the highest peak of the yield per recruit. */
  readonly fMax: number | null;
  /** Whether Fmax is only a local peak, because the yield per recruit is higher at `largestF`. */
  readonly isFMaxLocal: boolean;
  /** F0.1: the F at which the slope of the yield per recruit is a tenth of its slope at F = 0. */
  readonly f01: number | null;
  /** F30% and F40%: the F that leaves that share of the unfished spawning per recruit. */
  readonly fSpr30: number | null;
  readonly fSpr40: number | null;
  /** The F that leaves each percentage of the option `spr`. It is present only if that is given. */
  readonly spr?: readonly { readonly percent: number; readonly f: number | null }[];
  /** The least F at which the population cannot sustain itself at any size. */
  readonly fCrash: number | null;
  /**
   * The F at which the spawning stock falls to the fishery's `minAggregate`, or collapses past it.
   * It is present only if that is given.
   */
  readonly fMinStock?: number | null;
  /** The largest F that was searched. */
  readonly largestF: number;
  readonly ceiling: Ceiling;
  /** MSY as a share of the ceiling. */
  readonly shareOfCeiling: number | null;
}

function samplesOf({ groups }: Equilibria): number[] {
  const apex = groups.reduce(
    (most, { selectivity }) => selectivity.reduce((x, y) => Math.max(x, y), most),
    0,
  );
  if (apex === 0)
    throw new ModelError(
      "selectivity",
      "it is 0 at every age that may be taken, so nothing is caught. Give each age's fishing mortality at F = 1.",
    );
  return evenSamples(RATES.least, RATES.most).map((rate) => rate / apex);
}

/**
 * Finds a fishery's reference points under Baranov's catch equation, and the certified ceiling on
 * the MSY of any selectivity. They all describe steady states, so a stock that cycles may average
 * more than the ceiling.
 * @example
 * const { msy: best, ceiling, minimumAges, spr } = msy({ groups }, { maxF: 1, spr: [35] });
 */
export function msy(fishery: Fishery, options: MsyOptions = {}): ReferencePoints {
  return analyseFishery(fishery, options).points;
}

/** The result of `msy` without the minimum ages, which take most of its time. */
export function ownPoints(fishery: Fishery): OwnPoints {
  const equilibria = new Equilibria(readFishery(fishery));
  return referencePoints(equilibria, samplesOf(equilibria));
}

/** The result of `msy`, and the yield curves, which are computed on first use. */
export function analyseFishery(
  fishery: Fishery,
  options: MsyOptions = {},
): { points: ReferencePoints; curves: () => YieldCurves } {
  const maxF = readNumber(options.maxF ?? DEFAULT_MAX_F, MAX_F, "maxF");
  const percents = options.spr === undefined ? undefined : readPercents(options.spr);
  const equilibria = new Equilibria(readFishery(fishery));
  const measure =
    options.fbar === undefined ? fishery.fMeasure : readFbar(options.fbar, equilibria);
  const samples = samplesOf(equilibria);
  const own = referencePoints(equilibria, samples);
  const floor =
    fishery.minAggregate === undefined
      ? undefined
      : readNumber(fishery.minAggregate, NON_NEGATIVE, "minAggregate");
  const asked: OwnPoints = {
    ...own,
    ...(floor !== undefined && {
      fMinStock: floor > 0 ? rateLeaving(floor, equilibria, samples) : own.fCrash,
    }),
    ...(percents && {
      spr: percents.map((percent) => ({ percent, f: rateAtSpr(percent, equilibria, samples) })),
    }),
  };
  const points: ReferencePoints = {
    ...asked,
    ...(measure && { reportF: inMeasure(asked, measure, equilibria) }),
    maxF,
    minimumAges: minimumAges(equilibria, maxF),
  };
  let curves: YieldCurves | undefined;
  return { points, curves: () => (curves ??= yieldCurves(equilibria, points)) };
}

function inMeasure(points: OwnPoints, measure: FMeasure, equilibria: Equilibria): ReportF {
  const { msy: best, fMax, f01, fSpr30, fSpr40, spr, fCrash, fMinStock } = points;
  const convert = (f: number | null): number | null => {
    const measured = f === null ? NaN : measuredF(measure, equilibria, f);
    return Number.isFinite(measured) ? measured : null;
  };
  return {
    measure: describeMeasure(measure),
    fMsy: convert(best?.f ?? null),
    fMax: convert(fMax),
    f01: convert(f01),
    fSpr30: convert(fSpr30),
    fSpr40: convert(fSpr40),
    ...(spr && { spr: spr.map(({ percent, f }) => ({ percent, f: convert(f) })) }),
    fCrash: convert(fCrash),
    ...(fMinStock !== undefined && { fMinStock: convert(fMinStock) }),
  };
}

function readPercents(input: unknown): number[] {
  if (!isList(input)) throw new ModelError("spr", "give a list of percentages, such as [35, 45].");
  return Array.from(input, (entry, k) => readNumber(entry, SPR_PERCENT, `spr[${k}]`));
}

/** The least F that leaves a percentage of the unfished spawning per recruit, or null if none. */
function rateAtSpr(
  percent: number,
  equilibria: Equilibria,
  samples: readonly number[],
): number | null {
  if (percent === 100) return 0;
  const wanted = (percent / 100) * equilibria.perRecruit(0).spawned;
  return firstFailure(samples, (f) => equilibria.perRecruit(f).spawned > wanted);
}

/** The least F that brings the spawning stock down to a floor above 0, or null if none does. */
function rateLeaving(
  floor: number,
  equilibria: Equilibria,
  samples: readonly number[],
): number | null {
  const highest = equilibria.unfished.aggregate;
  if (floor > highest * (1 + UNFISHED_ROUNDING))
    throw new ModelError(
      "minAggregate",
      `no F leaves a spawning stock of ${floor}. The highest is ${highest}, with no fishing at all. Give a floor below that.`,
      { kind: "floor-too-high", highest },
    );
  if (floor >= highest * (1 - UNFISHED_ROUNDING)) return 0;
  return firstFailure(samples, (f) => equilibria.at(f).aggregate > floor);
}

function referencePoints(equilibria: Equilibria, samples: readonly number[]): OwnPoints {
  const ceiling = ceilingOf(equilibria.groups);
  const largestF = samples[samples.length - 1];
  const { curves } = equilibria.model;
  const first = equilibria.perRecruit(0);
  // A curve that is infinitely steep at 0 sustains any F. A search would report a false crash where
  // the spawning per recruit underflows.
  const neverCrashes = curves.stepAggregate > 0 || recruitsAt(curves, 0).slopes.includes(Infinity);
  const perRecruit = highestPeak(samples, (f) => equilibria.perRecruit(f).earned);
  // With constant recruitment, the yield peaks at the same F as the yield per recruit.
  const top = equilibria.groups.every(({ recruitment }) => isStep(recruitment))
    ? perRecruit
    : yieldPeak(equilibria, samples);
  const best = top && !top.isLocal ? equilibria.at(top.f) : null;
  return {
    unfishedAggregate: equilibria.unfished.aggregate,
    unfishedRecruits: equilibria.unfished.recruits,
    unfishedPopulation: equilibria.populationAt(equilibria.unfished),
    msyPopulation: best && equilibria.populationAt(best),
    msy: best,
    unfishedStability: equilibria.stabilityAt(equilibria.unfished),
    msyStability: best && equilibria.stabilityAt(best),
    fMax: perRecruit?.f ?? null,
    isFMaxLocal: perRecruit?.isLocal ?? false,
    f01: firstFailure(
      samples,
      (f) => equilibria.perRecruit(f).earnedSlope > 0.1 * first.earnedSlope,
    ),
    fSpr30: rateAtSpr(30, equilibria, samples),
    fSpr40: rateAtSpr(40, equilibria, samples),
    fCrash: neverCrashes
      ? null
      : firstFailure(samples, (f) => equilibria.isViable(equilibria.spawnedAt(f))),
    largestF,
    ceiling,
    shareOfCeiling: best && best.yield / ceiling.yield,
  };
}

export interface YieldPoint extends FishedState {
  readonly yieldPerRecruit: number;
  /** Spawning per recruit, as a share of its unfished value. */
  readonly spawningPerRecruit: number;
  readonly stability: Stability;
}

export interface YieldCurves {
  readonly fishery: readonly YieldPoint[];
  /** The steady state at any F. */
  at(f: number): FishedState;
  /** The best steady yield of a free choice of ages at this spawning stock, or null if none. */
  ceilingAt(aggregate: number): number | null;
}

/**
 * The fishery's steady states from F = 0 to the crash, or far beyond the reference points if it
 * never crashes. The samples lie closer together at small F.
 */
function yieldCurves(equilibria: Equilibria, points: ReferencePoints): YieldCurves {
  const hull = new MergedHull(ceilingModel(equilibria.groups));
  const end =
    points.fCrash ??
    (Math.min(
      30 * Math.max(points.msy?.f ?? 0, points.f01 ?? 0, points.fSpr30 ?? 0),
      points.largestF,
    ) ||
      points.largestF);
  const knee = Math.min(points.f01 ?? end, end);
  const rates = Array.from(
    { length: CURVE_POINTS + 1 },
    (_, k) => knee * Math.expm1((k / CURVE_POINTS) * Math.log1p(end / knee)),
  );
  const { spawned: unfished } = equilibria.perRecruit(0);
  return {
    fishery: [...rates, ...(points.msy ? [points.msy.f] : [])]
      .sort((x, y) => x - y)
      .map((f) => {
        const { earned, spawned } = equilibria.perRecruit(f);
        const state = equilibria.at(f);
        return {
          ...state,
          stability: equilibria.stabilityAt(state),
          yieldPerRecruit: earned,
          spawningPerRecruit: spawned / unfished,
        };
      }),
    at: (f) => equilibria.at(f),
    ceilingAt(aggregate) {
      const { value } = hull.valueAt(aggregate);
      return value >= 0 ? value : null;
    },
  };
}
