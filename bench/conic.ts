import { plainRecruitment, recruitsAt } from "../src/model/curves/packed.js";
import type { ConcaveModel } from "../src/model/types.js";
import { feasibleLimit } from "../src/reference/cohorts.js";
import { columnsOf } from "./columns.js";
import { FIRST_GUESS } from "./concave-search.js";

/** Minimise cost · x, with h − G x in the cones. G is by rows, which come in the order of the cones below. */
export interface ConicProgram {
  readonly cost: number[];
  readonly rowStart: number[];
  readonly columns: number[];
  readonly entries: number[];
  readonly h: number[];
  readonly linear: number;
  /** Each of the other cones has three rows. */
  readonly secondOrder: number;
  readonly exponential: number;
  readonly powers: number[];
  /** The yield is this times the least cost. */
  readonly costUnit: number;
}

/** constant + perAggregate · a + perRecruit · y_i */
type Line = readonly [group: number, constant: number, perAggregate: number, perRecruit: number];

interface Cones {
  readonly linear: Line[];
  readonly secondOrder: Line[];
  readonly exponential: Line[];
  readonly power: Line[];
  readonly exponents: number[];
}

/** Writes y_i ≤ f_i(a) for every group, with a in units of `typical` and y_i of `units`. Undefined if a curve has no cone. */
function conesOf(
  { groups, curves }: ConcaveModel,
  typical: number,
  units: readonly number[],
): Cones | undefined {
  const cones: Cones = { linear: [], secondOrder: [], exponential: [], power: [], exponents: [] };
  for (let i = 0; i < groups.length; i++) {
    const curve = plainRecruitment(groups[i].recruitment, curves.unfishedAggregate);
    const below = (height: number, slope: number): number =>
      cones.linear.push([i, height / units[i], (slope * typical) / units[i], -1]);
    switch (curve.type) {
      case "beverton-holt": {
        // In capacities, y ≤ w / (1 + w) is (1 − y)(1 + w) ≥ 1.
        const [w, y] = [(curve.slope * typical) / curve.capacity, units[i] / curve.capacity];
        cones.secondOrder.push([i, 2, w, -y], [i, 2, 0, 0], [i, 0, w, y]);
        break;
      }
      case "skellam":
        cones.exponential.push(
          [i, 0, (-curve.slope * typical) / curve.capacity, 0],
          [i, 1, 0, 0],
          [i, 1, 0, -units[i] / curve.capacity],
        );
        break;
      case "logarithmic":
        cones.exponential.push(
          [i, 0, 0, units[i] / curve.scale],
          [i, 1, 0, 0],
          [i, 1, (curve.slope * typical) / curve.scale, 0],
        );
        break;
      case "power":
        if (curve.exponent === 1) below(0, curve.scale);
        else {
          cones.power.push([i, 0, 1, 0], [i, 1, 0, 0], [i, 0, 0, 1]);
          cones.exponents.push(curve.exponent);
        }
        break;
      case "hockey-stick":
        below(0, curve.slope);
        below(curve.capacity, 0);
        break;
      case "piecewise-linear":
      case "tabulated":
        curve.points.forEach(([a, f], k, points) => {
          const [a0, f0] = k > 0 ? points[k - 1] : [0, 0];
          below(f - (a * (f - f0)) / (a - a0), (f - f0) / (a - a0));
          if (k + 1 === points.length) below(f, 0);
        });
        break;
      default:
        return undefined;
    }
  }
  return cones;
}

/**
 * The whole problem as one convex programme. Its variables are the pruned columns z, each group's recruits y_i, and a:
 * maximise Σ earned · z, where z ≥ 0, Σ_j z_ij ≤ y_i ≤ f_i(a) and Σ spawned · z ≥ a.
 */
export function conicProgram(model: ConcaveModel): ConicProgram | undefined {
  const typical = FIRST_GUESS * feasibleLimit(model);
  const units = recruitsAt(model.curves, typical).values;
  const cones = conesOf(model, typical, units);
  if (!cones) return undefined;
  const { earned, spawned, start } = columnsOf(model, true);
  const [firstRecruits, aggregate] = [earned.length, earned.length + units.length];
  const costUnit =
    -units.reduce((sum, unit, i) => sum + unit * earned[start[i]], 0) / units.length || -1;
  const [cost, columns, entries, h]: number[][] = [[], [], [], []];
  const rowStart = [0];
  const add = (column: number, coefficient: number): void => {
    if (coefficient === 0) return;
    columns.push(column);
    entries.push(-coefficient);
  };
  const endRow = (constant: number): void => {
    h.push(constant);
    rowStart.push(columns.length);
  };

  units.forEach((unit, i) => {
    for (let k = start[i]; k < start[i + 1]; k++) {
      cost.push((earned[k] * unit) / costUnit);
      add(k, 1);
      endRow(0);
    }
    for (let k = start[i]; k < start[i + 1]; k++) add(k, -1);
    add(firstRecruits + i, 1);
    endRow(0);
  });
  units.forEach((unit, i) => {
    for (let k = start[i]; k < start[i + 1]; k++) add(k, (spawned[k] * unit) / typical);
  });
  add(aggregate, -1);
  endRow(0);
  const linear = h.length + cones.linear.length;
  for (const [i, constant, perAggregate, perRecruit] of cones.linear.concat(
    cones.secondOrder,
    cones.exponential,
    cones.power,
  )) {
    add(firstRecruits + i, perRecruit);
    add(aggregate, perAggregate);
    endRow(constant);
  }
  while (cost.length <= aggregate) cost.push(0);
  return {
    cost,
    rowStart,
    columns,
    entries,
    h,
    linear,
    secondOrder: cones.secondOrder.length / 3,
    exponential: cones.exponential.length / 3,
    powers: cones.exponents,
    costUnit,
  };
}
