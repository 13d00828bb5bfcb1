import { recruitsAt } from "../model/curves/packed.js";
import { UNDERFLOW } from "../model/limits.js";
import type { Answer, Cells, CompactAnswer, Group, Harvest, Model, Row } from "../model/types.js";
import type { Optimum } from "./optimum.js";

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

/** An answer whose rows are views of one buffer. */
class PackedAnswer implements Answer {
  objective = NaN;
  readonly aggregate: number;
  readonly harvest: Float64Array[];
  readonly stock: Float64Array[];
  readonly dual: Answer["dual"];
  declare supremum?: true;

  /** The rows start as zeros. */
  constructor({ start, count }: Cells, aggregate: number, dual: Answer["dual"]) {
    const buffer = new ArrayBuffer(16 * count);
    this.aggregate = aggregate;
    this.harvest = new Array<Float64Array>(start.length - 1);
    this.stock = new Array<Float64Array>(start.length - 1);
    this.dual = dual;
    for (let i = 0; i + 1 < start.length; i++) {
      const ages = start[i + 1] - start[i];
      this.harvest[i] = new Float64Array(buffer, 8 * start[i], ages);
      this.stock[i] = new Float64Array(buffer, 8 * (count + start[i]), ages);
    }
  }

  /** `JSON.stringify` would otherwise write each row as an object. */
  toJSON(): Answer {
    const { objective, aggregate, dual, supremum } = this;
    const [harvest, stock] = [this.harvest, this.stock].map((rows) =>
      rows.map((row) => Array.from(row)),
    );
    return { objective, aggregate, harvest, stock, dual, supremum };
  }
}

export function fullAnswer(
  model: Model,
  { hulls, chosen, split, aggregate, recruits, dual }: Optimum,
): Answer {
  // The points are done with, so the ages take their place.
  for (let i = 0; i < chosen.length; i++) chosen[i] = hulls.ages[chosen[i]];
  const vertex = {
    ages: chosen,
    split: split && {
      group: split.group,
      age: hulls.ages[split.point],
      taken: split.taken,
      kept: split.kept,
    },
  };
  const answer = new PackedAnswer(model.cells, aggregate, dual);
  answer.objective = fillRows(model, vertex, recruits, answer.harvest, answer.stock);
  if (isSupremum(model, aggregate)) answer.supremum = true;
  return answer;
}

/** In O(m), since a hull point already holds what a recruit earns there. */
export function compactAnswer(
  model: Model,
  { hulls, chosen, split, aggregate, recruits, dual }: Optimum,
): CompactAnswer {
  const { start, survival, value } = model.cells;
  const room = chosen.length + (split ? 1 : 0);
  const groups = new Array<number>(room);
  const ages = new Array<number>(room);
  const amounts = new Array<number>(room);
  let count = 0;
  let objective = 0;
  let pending = split;
  for (let i = 0; i < chosen.length;) {
    // The split group comes twice.
    const early = pending?.group === i ? pending : undefined;
    const point = early ? early.point : chosen[i];
    const cell = start[i] + hulls.ages[point];
    if (cell < start[i + 1]) {
      const earned = hulls.points[2 * point + 1];
      let amount = recruits[i] * (early ? early.taken : split?.group === i ? split.kept : 1);
      if (earned > UNDERFLOW && earned > UNDERFLOW * value[cell]) amount *= earned / value[cell];
      else for (let before = start[i]; before < cell; before++) amount *= survival[before];
      if (amount > 0) {
        groups[count] = i;
        ages[count] = cell - start[i];
        amounts[count++] = amount;
        objective += value[cell] * amount;
      }
    }
    if (early) pending = undefined;
    else i++;
  }
  if (count < room) groups.length = ages.length = amounts.length = count;
  const answer = {
    objective,
    aggregate,
    harvested: { group: groups, age: ages, amount: amounts },
    dual,
  };
  return isSupremum(model, aggregate) ? { ...answer, supremum: true } : answer;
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
