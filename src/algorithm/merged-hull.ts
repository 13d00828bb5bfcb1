import { recruitsAt } from "../model/curves/packed.js";
import type { CurvePoint } from "../model/curves/roof.js";
import { weigh } from "../model/sums.js";
import type { Model } from "../model/types.js";
import { edgesOf } from "./edges.js";
import { buildHulls, lifeCyclesOf } from "./groups.js";
import type { Hulls } from "./hull.js";
import type { LifeCycles } from "./life-cycle.js";
import type { Optimum } from "./optimum.js";

/** A shortfall in spawning below this share of the aggregate is rounding, and splits no group. */
const SPLIT_TOLERANCE = 16 * Number.EPSILON;
/**
 * With limits, the feasible aggregates may be single points, which doubles meet only this closely.
 */
const FEASIBLE_ROUNDING = 4 * Number.EPSILON;

/** V(a) at one aggregate. */
export interface ValuePoint extends CurvePoint {
  /** −∞ where P(a) is infeasible. */
  readonly value: number;
  /**
   * V′(a) to the right. Where P(a) is infeasible it is the slope of `surplus`, whose sign points
   * towards the feasible aggregates.
   */
  readonly slope: number;
  /**
   * How far inside the feasible aggregates a is. It is μ(a), or else a less the spawning that the
   * limits force, if that is smaller.
   */
  readonly surplus: number;
  /** The edge that P(a) uses only in part. It is −1 where P(a) is infeasible. */
  readonly edge: number;
}

/**
 * The edges of all hulls, by falling slope. For a fixed a, P(a) is a continuous knapsack problem:
 * every group starts at its first hull point, and moves along the edges in this order until the
 * population spawns a.
 */
export class MergedHull {
  readonly hulls: Hulls;
  /**
   * By edge: its group, its first point, its slope, and what a recruit spawns and earns more along
   * it.
   */
  readonly groups: number[];
  readonly points: number[];
  readonly slopes: number[];
  readonly runs: number[] = [];
  readonly rises: number[] = [];
  /** By group: what a recruit spawns and earns at the first point, and σ_in. */
  readonly firstSpawned: number[] = [];
  readonly firstEarned: number[] = [];
  readonly lifetimes: number[] = [];
  /** Whether limits make some recruits spawn, whatever the harvest. */
  readonly isSpawningForced: boolean;
  /** By group, the hull point that earns most. */
  private readonly peaks: number[] = [];
  private readonly chosen: number[];

  constructor(
    readonly model: Model,
    readonly cycles: LifeCycles = lifeCyclesOf(model),
  ) {
    this.hulls = buildHulls(model, "whole", cycles);
    const { first, points } = this.hulls;
    for (let i = 0; i + 1 < first.length; i++) {
      this.firstSpawned.push(points[2 * first[i]]);
      this.firstEarned.push(points[2 * first[i] + 1]);
      this.lifetimes.push(points[2 * first[i + 1] - 2]);
      let peak = first[i];
      while (this.hulls.slopes[peak] >= 0) peak++;
      this.peaks.push(peak);
    }
    ({ groups: this.groups, points: this.points, slopes: this.slopes } = edgesOf(this.hulls));
    for (const point of this.points) {
      const k = 2 * point;
      this.runs.push(points[k + 2] - points[k]);
      this.rises.push(points[k + 3] - points[k + 1]);
    }
    // If no harvest changes the spawning, one edge of length 0 stands in.
    if (this.slopes.length === 0)
      for (const list of [this.groups, this.points, this.slopes, this.runs, this.rises])
        list.push(0);
    this.isSpawningForced = this.firstSpawned.some((spawned) => spawned > 0);
    this.chosen = first.slice(0, -1);
  }

  /** Solves P(a), in O(m + edges). */
  valueAt(aggregate: number): ValuePoint {
    const { values, slopes } = recruitsAt(this.model.curves, aggregate);
    const { lifetimes, chosen } = this;
    let surplus = -aggregate;
    let surplusSlope = -1;
    for (let i = 0; i < values.length; i++) {
      surplus += lifetimes[i] * values[i];
      surplusSlope += lifetimes[i] * slopes[i];
    }
    let rounding = 0;
    if (this.isSpawningForced) {
      const room = aggregate - weigh(this.firstSpawned, values);
      if (room < surplus) [surplus, surplusSlope] = [room, 1 - weigh(this.firstSpawned, slopes)];
      rounding = FEASIBLE_ROUNDING * aggregate * (1 + Math.abs(surplusSlope)) || 0;
    }
    if (!(surplus >= -rounding))
      return {
        aggregate,
        values,
        slopes,
        value: -Infinity,
        slope: surplusSlope,
        surplus,
        edge: -1,
      };

    const edge = this.buy(aggregate, values);
    const { points } = this.hulls;
    const peak = this.peakAt({ aggregate, values, slopes });
    if (peak) {
      const earned = peak.map((point) => points[2 * point + 1]);
      const [value, slope] = [weigh(earned, values), weigh(earned, slopes)];
      return { aggregate, values, slopes, value, slope, surplus, edge };
    }
    let [spawning, earning, spawningSlope, earningSlope] = [0, 0, 0, 0];
    for (let i = 0; i < values.length; i++) {
      const k = 2 * chosen[i];
      spawning += points[k] * values[i];
      earning += points[k + 1] * values[i];
      spawningSlope += points[k] * slopes[i];
      earningSlope += points[k + 1] * slopes[i];
    }
    const recruits = values[this.groups[edge]];
    const share = Math.min(
      Math.max((aggregate - spawning) / (this.runs[edge] * recruits) || 0, 0),
      1,
    );
    const value = earning + share * this.rises[edge] * recruits;
    const slope = aggregate > 0 ? this.slopes[edge] * (1 - spawningSlope) + earningSlope : Infinity;
    return { aggregate, values, slopes, value, slope, surplus, edge };
  }

  /**
   * The policy that earns most, if it spawns the aggregate to rounding. With limits, whole edges
   * may change the spawning by less than that rounding, and so be passed between two doubles.
   */
  private peakAt({ aggregate, values, slopes }: CurvePoint): number[] | undefined {
    if (!this.isSpawningForced || aggregate === 0) return undefined;
    const { points } = this.hulls;
    const spawned = this.peaks.map((point) => points[2 * point]);
    const rounding = FEASIBLE_ROUNDING * aggregate * (1 + Math.abs(1 - weigh(spawned, slopes)));
    return Math.abs(weigh(spawned, values) - aggregate) <= rounding ? this.peaks : undefined;
  }

  /** Moves `chosen` along every edge that is used in full, and returns the next edge. */
  private buy(aggregate: number, recruits: readonly number[]): number {
    const { groups, runs, points, chosen } = this;
    const { first } = this.hulls;
    for (let i = 0; i < chosen.length; i++) chosen[i] = first[i];
    let spawning = this.isSpawningForced ? weigh(this.firstSpawned, recruits) : 0;
    let edge = 0;
    for (; edge + 1 < groups.length; edge++) {
      const group = groups[edge];
      spawning += runs[edge] * recruits[group];
      if (spawning >= aggregate) break;
      chosen[group] = points[edge] + 1;
    }
    return edge;
  }

  /** The best vertex of P(a), with the edge that it uses in part. */
  vertexAt(at: CurvePoint): Pick<Optimum, "chosen" | "split"> & { edge: number } {
    const { aggregate, values: recruits } = at;
    const { points } = this.hulls;
    const edge = this.buy(aggregate, recruits);
    const peak = this.peakAt(at);
    if (peak) return { chosen: [...peak], split: undefined, edge };
    const chosen = [...this.chosen];
    const group = this.groups[edge];
    const gain = this.runs[edge] * recruits[group];
    const wanted = chosen.reduce((rest, k, i) => rest - points[2 * k] * recruits[i], aggregate);
    const rounding = SPLIT_TOLERANCE * aggregate;
    if (!(wanted > rounding && this.runs[edge] > 0)) return { chosen, split: undefined, edge };
    const point = chosen[group]++;
    const split =
      gain - wanted > rounding
        ? { group, point, taken: (gain - wanted) / gain, kept: wanted / gain }
        : undefined;
    return { chosen, split, edge };
  }
}
