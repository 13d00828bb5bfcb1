import { recruitsAt } from "../model/curves/packed.js";
import type { Answer, Group, Harvest, Model, Row } from "../model/types.js";
import type { Hulls } from "./hull.js";
import type { Policy } from "./policy.js";
import { PackedAnswer } from "./storage.js";

/** A share of the aggregate that is only rounding. No age is split in two for less than this. */
const SPLIT_TOLERANCE = 4 * Number.EPSILON;

/** One group is harvested at two ages, as in (31)–(32). `taken` and `kept` add up to 1. */
export interface Split {
  readonly group: number;
  readonly age: number;
  readonly taken: number;
  readonly kept: number;
}

/** A vertex of P(a). Each group is taken whole at its age, after the split if it has one. */
export interface Vertex {
  readonly ages: readonly number[];
  readonly split: Split | undefined;
}

/**
 * Moves groups from their points in `from` to those in `to`, in order, until they spawn the
 * aggregate at which the policy `from` is evaluated. `from` is updated.
 */
function reachAggregate(
  hulls: Hulls,
  policy: Policy,
  from: number[],
  to: readonly number[],
): Split | undefined {
  const rounding = SPLIT_TOLERANCE * policy.aggregate;
  let missing = policy.aggregate - policy.spawning;
  let lost = 0;
  for (let i = 0; i < from.length && missing + lost > rounding; i++) {
    if (from[i] === to[i]) continue;
    const gain = (hulls.points[2 * to[i]] - policy.spawned[i]) * policy.recruits.values[i];
    const age = hulls.ages[from[i]];
    const wanted = missing + lost;
    from[i] = to[i];
    if (gain > wanted + rounding) {
      return { group: i, age, taken: (gain - wanted) / gain, kept: wanted / gain };
    }
    const rest = missing - gain;
    lost += missing - rest - gain;
    missing = rest;
  }
  return undefined;
}

/**
 * The answer (60) at a saddle point (aggregate, v0) that lies between the policies `from` and `to`.
 * The v_i are those of `from`, unless `coordinates` gives them. The hulls and `from` are used up.
 */
export function answerAt(
  model: Model,
  hulls: Hulls,
  policy: Policy,
  from: number[],
  to: readonly number[],
  aggregate: number,
  v0: number,
  coordinates?: number[],
): Answer {
  policy.chooseAll(hulls, from);
  policy.evaluate(aggregate);
  const split = reachAggregate(hulls, policy, from, to);
  const v = coordinates ?? new Array<number>(from.length);
  for (let i = 0; i < from.length; i++) {
    // (52): v_i = c_ij π_ij − σ_i,j−1 v_0
    if (!coordinates) v[i] = policy.earned[i] - policy.spawned[i] * v0;
    from[i] = hulls.ages[from[i]];
  }
  return packAnswer(model, hulls, { ages: from, split }, policy.recruits.values, aggregate, {
    v0: v0 + 0,
    v,
  });
}

/** Writes a vertex's rows over the hulls, which are used up. */
export function packAnswer(
  model: Model,
  hulls: Hulls,
  vertex: Vertex,
  recruits: readonly number[],
  aggregate: number,
  dual: Answer["dual"],
): Answer {
  const answer = new PackedAnswer(model.cells, hulls.points, 2 * hulls.reach, aggregate, dual);
  answer.objective = fillRows(model, vertex, recruits, answer.harvest, answer.stock);
  if (isSupremum(model, aggregate)) answer.supremum = true;
  return answer;
}

/** Whether the aggregate is only as far from 0 as a curve of steepness 1 needs it to be. */
export function isSupremum({ curves }: Model, aggregate: number): boolean {
  return curves.stepAggregate > 0 && aggregate <= 2 * curves.stepAggregate;
}

/** The harvest and the stock of a vertex of P(a). */
export function harvestOf(model: Model, vertex: Vertex, aggregate: number): Harvest {
  const [harvest, stock] = [0, 1].map(() =>
    model.groups.map(({ value }) => Array.from(value, () => 0)),
  );
  const { values } = recruitsAt(model.curves, aggregate);
  return { objective: fillRows(model, vertex, values, harvest, stock), aggregate, harvest, stock };
}

/** Follows each cohort through (8), writing u and x into rows of zeros. Returns the yield. */
function fillRows(
  { cells, groups }: Model,
  { ages, split }: Vertex,
  recruits: readonly number[],
  harvest: readonly Row[],
  stock: readonly Row[],
): number {
  const { start, survival, value } = cells;
  let objective = 0;
  for (let i = 0; i < ages.length; i++) {
    const taken = harvest[i];
    const left = stock[i];
    const first = start[i];
    const count = start[i + 1] - first;
    const splitAge = split?.group === i ? split.age : -1;
    const lastAge = ages[i];
    let arriving = recruits[i];
    for (let j = 0; j < lastAge; j++) {
      if (split && j === splitAge) {
        taken[j] = arriving * split.taken;
        objective += value[first + j] * taken[j];
        arriving *= split.kept;
      }
      left[j] = arriving;
      arriving *= survival[first + j];
    }
    if (lastAge < count) {
      taken[lastAge] = arriving;
      objective += value[first + lastAge] * arriving;
    } else {
      left[count - 1] /= 1 - survival[first + count - 1]; // a plus group accumulates
    }
  }
  if (cells.hasStasis) groups.forEach((group, i) => unfoldStock(group, stock[i]));
  return objective;
}

/** x_j = y_j / (1 − s_j): a class with stasis accumulates, as a plus group does. */
function unfoldStock({ stasis }: Group, stock: Row): void {
  for (let j = 0; stasis && j + 1 < stock.length; j++) stock[j] /= 1 - stasis[j];
}
