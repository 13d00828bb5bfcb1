// The types of a model and of an answer.
import type { ConcaveCurves, CurveTable } from "./curves/packed.js";
import type { Recruitment } from "./curves/recruitment.js";

export type { CustomRecruitment, Recruitment } from "./curves/recruitment.js";

/** What every group of a model file has, whatever its life cycle. */
interface SharedGroupData<N> {
  readonly name?: string;
  /** The age of the first class, and the years from one class to the next. Both default to 1. */
  readonly firstAge?: N;
  readonly ageStep?: N;
  /** A name for each class, which output shows in place of its age. */
  readonly labels?: readonly string[];
  /** β: what each individual that the harvest leaves adds to the spawning stock. */
  readonly fecundity: readonly N[];
  /** c: what each harvested individual earns. */
  readonly value: readonly N[];
  /** The greatest share of a class's arrivals that may be taken, for all classes or for each. */
  readonly maxHarvestRate?: N | readonly N[];
  readonly recruitment: Recruitment<N>;
}

/** A group that is an age chain. */
export interface GroupData<N = number> extends SharedGroupData<N> {
  /** α: the share of each class but the last that reaches the next. */
  readonly survival: readonly N[];
  readonly plusGroupSurvival?: N;
  /** One entry for each class. `plusGroupSurvival` is its last, so only one of the two is given. */
  readonly stasis?: readonly N[];
  readonly transitions?: undefined;
  readonly entry?: undefined;
}

/** A group with any life cycle. */
export interface MatrixGroupData<N = number> extends SharedGroupData<N> {
  /** Row k, column j: how many arrive in class k next year for each one left in class j. */
  readonly transitions: readonly (readonly N[])[];
  /** How many arrive in each class for each recruit. The default is 1, 0, 0, … */
  readonly entry?: readonly N[];
  readonly survival?: undefined;
  readonly plusGroupSurvival?: undefined;
  readonly stasis?: undefined;
}

/** A group of a model file: an age chain, or one with any life cycle. */
export type AnyGroupData<N = number> = GroupData<N> | MatrixGroupData<N>;

/**
 * What the yield, the spawning stock and the numbers in a class are measured in, such as "tonnes",
 * "eggs" and "thousand fish". They only label output.
 */
export interface Units {
  readonly yield?: string;
  readonly aggregate?: string;
  readonly population?: string;
}

/** The contents of a model file. `AnyModelData<number | string>` also allows fractions. */
export interface AnyModelData<N = number> {
  readonly name?: string;
  readonly description?: string;
  readonly units?: Units;
  /** The least spawning stock that a harvest may leave. The default is 0. */
  readonly minAggregate?: N;
  readonly groups: readonly AnyGroupData<N>[];
}

/** The contents of a model file whose groups are all age chains. */
export interface ModelData<N = number> extends AnyModelData<N> {
  readonly groups: readonly GroupData<N>[];
}

/**
 * U is stored by rows, each from its first entry above 0 to its last, and always with the diagonal.
 * So an age chain takes two numbers for each class, and a dense matrix n.
 */
export interface Transitions {
  readonly size: number;
  /** b: how many arrive in each class for each recruit. */
  readonly entry: readonly number[];
  /** Row k holds the columns from `from[k]` up to `to[k]`, which is not included. */
  readonly from: readonly number[];
  readonly to: readonly number[];
  /** U_kj, the arrivals in class k for each one left in class j, is `rates[offset[k] + j]`. */
  readonly offset: readonly number[];
  readonly rates: Float64Array;
}

/** A life cycle that was given by its transitions. */
export interface Matrix {
  readonly given: Transitions;
  /** Whether recruits ever arrive in each class. */
  readonly isReached: readonly boolean[];
  /** The transitions with 0 in the columns of the classes that recruits do not reach. */
  readonly reached: Transitions;
  /** The arrivals in each class for each recruit, if nobody is harvested. */
  readonly unharvested: readonly number[];
}

/** A group of a parsed model. α, β and c are its survival, fecundity and value. */
export interface Group {
  readonly name: string | undefined;
  /** These three only label output. */
  readonly labels: readonly string[] | undefined;
  readonly firstAge: number;
  readonly ageStep: number;
  /**
   * α, one entry fewer than the ages. It is empty for a group that was given by its transitions.
   */
  readonly survival: Readonly<Float64Array>;
  /** β */
  readonly fecundity: Readonly<Float64Array>;
  /** c */
  readonly value: Readonly<Float64Array>;
  /** The share of the last age that stays in it for another year; 0 without a plus group. */
  readonly plusGroupSurvival: number;
  /** The share of each class that stays in it. Undefined if only the last keeps any. */
  readonly stasis: Readonly<Float64Array> | undefined;
  readonly recruitment: Recruitment;
  /** @internal */
  readonly matrix: Matrix | undefined;
  /**
   * r: the greatest share of each class that may be taken. It is undefined if all of each may be.
   * @internal
   */
  readonly maxRates: readonly number[] | undefined;
}

/**
 * The groups' numbers laid end to end, as the paper's own model. The arrays of a `Group` are views
 * of these, unless it has stages, which `age-chain.ts` folds into them. Group i holds the cells
 * from `start[i]` up to `start[i + 1]`.
 */
export interface Cells {
  readonly count: number;
  /** Some group's classes are stages, which keep a share of their own, and so are not ages. */
  readonly hasStages: boolean;
  /** Every group is an age chain without limits, as the packed loops need. */
  readonly isPlain: boolean;
  /** By group, for those that have a matrix. Their cells hold no survival. */
  readonly matrices: readonly (Matrix | undefined)[];
  readonly start: Int32Array;
  /** A group's last cell holds its plus-group survival. */
  readonly survival: Float64Array;
  readonly fecundity: Float64Array;
  readonly value: Float64Array;
}

/**
 * A validated model, made by `parseModel`. It is frozen but for its typed arrays, which must not be
 * written to either. To try other numbers, change the data and parse it again.
 */
export interface Model {
  readonly name: string | undefined;
  readonly description: string | undefined;
  readonly units: Units | undefined;
  /** The least spawning stock that a harvest may leave. It is 0 if there is no floor. */
  readonly minAggregate: number;
  readonly groups: readonly Group[];
  /** @internal */
  readonly cells: Cells;
  /** @internal */
  readonly curves: CurveTable;
}

/** A model whose curves are all concave and never fall, as condition (5) of the paper asks. */
export interface ConcaveModel extends Model {
  /** @internal */
  readonly curves: ConcaveCurves;
}

/** One number for each age of a group. `solve` gives typed arrays. */
export type Row = number[] | Float64Array;

/** A steady harvest, and the stock that it leaves. */
export interface Harvest {
  /** The yearly yield Σ c u. */
  readonly objective: number;
  /** a = Σ β x */
  readonly aggregate: number;
  /** u, by group and age. */
  readonly harvest: readonly Row[];
  /** x, by group and age, after the harvest. */
  readonly stock: readonly Row[];
}

/**
 * Intervals of a, from 0 to each end in turn, each with a v_0 that bounds the yield on it. Nothing
 * is feasible beyond the last.
 */
export interface Cover {
  readonly ends: readonly number[];
  readonly prices: readonly number[];
}

/** The harvested cells, by group and then by age, both counted from 0. */
export interface Harvested {
  readonly group: readonly number[];
  readonly age: readonly number[];
  readonly amount: readonly number[];
}

/** An answer without its rows of m·n numbers, nearly all of which are 0 or follow from the rest. */
export interface CompactAnswer extends Omit<Answer, "harvest" | "stock"> {
  readonly harvested: Harvested;
}

/** An optimal harvest with the dual that proves it. */
export interface Answer extends Harvest {
  /**
   * The saddle point. From the method "global", it is the dual of P(a) at the optimum, and `cover`
   * is the proof.
   */
  readonly dual: { readonly v0: number; readonly v: readonly number[]; readonly cover?: Cover };
  /**
   * Present when a steepness of 1 lets the yield rise until no spawners are left. The objective is
   * then a supremum, and the harvest leaves a vanishing aggregate that reaches it to rounding.
   */
  readonly supremum?: true;
}
