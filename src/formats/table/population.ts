// What a table, a matrix or an assessment gives, before the options add the values and the curve.
import type { GroupData, MatrixGroupData, Units } from "../../model/types.js";

/** A group without a curve, and perhaps without a value. */
export type Rates = Omit<GroupData, "recruitment" | "value"> & {
  readonly value: readonly number[] | undefined;
};

/** As `Rates`, for a life cycle that need not be an age chain. */
export type AnyRates =
  | Rates
  | (Omit<MatrixGroupData, "recruitment" | "value"> &
      Pick<Rates, "value"> & { readonly entry: readonly number[] });

/** What a file says of how a group is fished. The options override it. */
export interface Fished {
  /** The survival of the last age, even if that is no plus group. */
  readonly lastSurvival: number;
  readonly selectivity: readonly number[] | undefined;
  readonly mBeforeSpawning?: readonly number[];
  readonly fBeforeSpawning?: readonly number[];
}

export interface Population<Group extends AnyRates = Rates> {
  readonly fished?: readonly Fished[];
  readonly groups: readonly Group[];
  /** Each group's part of the recruits. */
  readonly shares: readonly number[];
  /** Fecundity is given as such, and not as maturity times weight. */
  readonly countsOffspring: boolean;
  readonly isMatrix: boolean;
  /** The units that the headings give. */
  readonly units?: Units;
  /** The share of the newborn that reach the first age, where survivorship starts below 1. */
  readonly aliveAtFirstAge?: number;
}
