import { recruitsAt } from "../src/model/curves/packed.js";
import type { Model } from "../src/model/types.js";
import type { LinearProgram, LpSolver } from "../src/reference/backend.js";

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
 * by powers of two, for aggregates near `typical`.
 */
export class CompactProgram {
  readonly program: LinearProgram;
  private readonly model: Model;
  private readonly units: number[];
  private readonly costUnit: number;

  constructor(model: Model, typical: number, stockBits: number) {
    const { start, survival, fecundity, value } = model.cells;
    const full = 2 ** stockBits;
    const units = recruitsAt(model.curves, typical).values.map((f) => powerOfTwoNear(f) / full);
    const aggregateUnit = powerOfTwoNear(typical / units.length) / full;
    const objective: number[] = [];
    const spawning: number[] = [];
    const rowStart = [0];
    let largest = 0;
    units.forEach((unit, i) => {
      let [alive, spawned] = [unit, 0];
      for (let k = start[i]; k < start[i + 1]; alive *= survival[k++]) {
        objective.push(value[k] * alive);
        spawning.push(spawned / aggregateUnit);
        largest = Math.max(largest, value[k] * alive);
        spawned += (fecundity[k] * alive) / (k + 1 < start[i + 1] ? 1 : 1 - survival[k]);
      }
      objective.push(0);
      spawning.push(spawned / aggregateUnit);
      rowStart.push(objective.length);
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
    rowStart.push(columns.length);
    this.program = {
      objective: objective.map((cost, k) => (cost * columnUnits[k]) / costUnit),
      rowStart,
      columns,
      entries,
    };
    this.model = model;
    this.units = [...units, aggregateUnit];
    this.costUnit = costUnit;
  }

  solveAt(solve: LpSolver, aggregate: number): CompactSolution {
    const { units, costUnit } = this;
    const { values, slopes } = recruitsAt(this.model.curves, aggregate);
    const result = solve([...values, aggregate].map((b, row) => b / units[row]));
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
