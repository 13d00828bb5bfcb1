import { recruitsAt } from "../src/model/curves/packed.js";
import type { Model } from "../src/model/types.js";
import type { LinearProgram, LpSolver } from "../src/reference/backend.js";
import { columnsOf } from "./columns.js";

/** A scaled entry this small changes no sum. */
const NEGLIGIBLE_ENTRY = 2 ** -60;
/** A larger one gets its column rescaled. */
const LARGEST_ENTRY = 2 ** 30;

function powerOfTwoNear(number: number): number {
  return number > 0 ? 2 ** Math.round(Math.log2(number)) : 1;
}

export interface CompactSolution {
  readonly value: number;
  /** V′(a), from the duals; NaN if the back end gives none. */
  slope(): number;
}

/**
 * P(a) as an expert would give it to an LP solver: a column for each point (spawned, earned), which
 * counts the recruits harvested there, a row for each group, and one for the aggregate. It is scaled
 * by powers of two, for aggregates near `typical`. Once dominated columns are pruned, the rest may spawn more than the aggregate.
 */
export class CompactProgram {
  readonly program: LinearProgram;
  private readonly model: Model;
  private readonly units: number[];
  readonly costUnit: number;

  constructor(model: Model, typical: number, stockBits: number, isPruned: boolean) {
    const full = 2 ** stockBits;
    const units = recruitsAt(model.curves, typical).values.map((f) => powerOfTwoNear(f) / full);
    const aggregateUnit = powerOfTwoNear(typical / units.length) / full;
    const { earned: objective, spawned: spawning, start: rowStart } = columnsOf(model, isPruned);
    let largest = 0;
    units.forEach((unit, i) => {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        objective[k] *= unit;
        spawning[k] *= unit / aggregateUnit;
        largest = Math.max(largest, objective[k]);
      }
    });
    const costUnit = powerOfTwoNear(largest) / 2 ** Math.min(9, stockBits);
    // Near a steepness of 1, a trace of the recruits spawns the whole aggregate. Such a column counts in
    // smaller units, since HiGHS refuses an entry from 1e15 up.
    const columnUnits = spawning.map((entry) =>
      entry > LARGEST_ENTRY ? 1 / powerOfTwoNear(entry) : 1,
    );
    const columns = objective.map((_, k) => k);
    const entries = [...columnUnits];
    spawning.forEach((entry, k) => {
      if (entry < NEGLIGIBLE_ENTRY) return;
      columns.push(k);
      entries.push(entry * columnUnits[k]);
    });
    const costs = objective.map((cost, k) => (cost * columnUnits[k]) / costUnit);
    if (isPruned) {
      columns.push(costs.push(0) - 1);
      entries.push(-1);
    }
    rowStart.push(columns.length);
    this.program = {
      objective: costs,
      rowStart,
      columns,
      entries,
    };
    this.model = model;
    this.units = [...units, aggregateUnit];
    this.costUnit = costUnit;
  }

  rightSide(
    aggregate: number,
    recruits = recruitsAt(this.model.curves, aggregate).values,
  ): number[] {
    return [...recruits, aggregate].map((b, row) => b / this.units[row]);
  }

  solveAt(solve: LpSolver, aggregate: number): CompactSolution {
    const { units, costUnit } = this;
    const { values, slopes } = recruitsAt(this.model.curves, aggregate);
    const result = solve(this.rightSide(aggregate, values));
    if (result.status === "failed") throw new SolverFailure(result.reason);
    return {
      value:
        costUnit *
        this.program.objective.reduce((sum, cost, k) => sum + cost * result.values[k], 0),
      slope: () =>
        costUnit *
        [...slopes, 1].reduce(
          (sum, rate, row) => sum + (rate * (result.duals?.[row] ?? NaN)) / units[row],
          0,
        ),
    };
  }
}

/** An LP solver gave up. Unlike a crash, this leaves its library fit for use. */
export class SolverFailure extends Error {}
