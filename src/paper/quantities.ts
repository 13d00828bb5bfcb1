import { maximiseDual } from "../algorithm/maximise.js";
import { Policy } from "../algorithm/policy.js";
import { solve } from "../algorithm/solve.js";
import { analyse, type Analysis } from "../analysis/analyse.js";
import { spawnedBefore, spawningAhead } from "../analysis/cohort.js";
import { firstOptima } from "../analysis/optima.js";
import { type Step, type SweepTrace, traceSweep } from "../analysis/sweep-trace.js";
import { recruitsAt } from "../model/curves/packed.js";
import { LARGEST_NUMBER } from "../model/limits.js";
import type { Answer, ConcaveModel, Row } from "../model/types.js";

const MOST_OPTIMA = 100;

export function flat(rows: readonly Row[]): number[] {
  return rows.flatMap((row) => [...row]);
}

/** What the paper's examples work out, computed for any model. Groups and ages count from 1. */
export class Quantities {
  readonly analysis: Analysis;
  readonly working: SweepTrace;
  /** By the paper's own algorithm. */
  readonly answer: Answer;
  readonly optima: readonly Answer[];
  private readonly model: ConcaveModel;

  constructor(model: ConcaveModel) {
    this.model = model;
    this.analysis = analyse(model);
    this.working = traceSweep(model);
    this.answer = solve(model, { method: "sweep" });
    this.optima = firstOptima(model, MOST_OPTIMA).listed;
  }

  /** π_j */
  survivorship(i: number): number[] {
    return this.model.groups[i - 1].survival.reduce(
      (list, alpha, j) => [...list, list[j] * alpha],
      [1],
    );
  }

  /** σ_j */
  spawned(i: number): number[] {
    return spawnedBefore(this.model.groups[i - 1]).slice(1);
  }

  /** q_j,n */
  ahead(i: number): number[] {
    return spawningAhead(this.model.groups[i - 1]);
  }

  /** c_j π_j, and 0 for never. */
  earned(i: number): number[] {
    return [
      ...this.survivorship(i).map((alive, j) => alive * this.model.groups[i - 1].value[j]),
      0,
    ];
  }

  recruits(aggregate: number): number {
    return recruitsAt(this.model.curves, aggregate).values[0];
  }

  /** I*_k or J*_k */
  ages(set: "I" | "J", i: number): number[] {
    const all = Array.from(this.model.groups[i - 1].value, (_, j) => j + 1);
    return all.filter((age) => age <= this.analysis.iStarAges[i - 1] === (set === "I"));
  }

  /** The set H of (59): the slopes from one age to each later one. */
  slopesFrom(i: number, age: number): number[] {
    const [spawned, earned] = [[0, ...this.spawned(i)], this.earned(i)];
    return earned
      .slice(age)
      .map((later, k) => (later - earned[age - 1]) / (spawned[age + k] - spawned[age - 1]));
  }

  /** v_s(j) of (54), at the vertex v^i(k). */
  lines(s: number, i: number, k: number): number[] {
    const spawned = [0, ...this.spawned(s)];
    return this.earned(s).map((earned, j) => earned - spawned[j] * this.step(i, k).v0);
  }

  private step(i: number, k: number): Step {
    return this.working.steps.filter(({ group }) => group === i - 1)[k - 1];
  }

  /** v^i(k) */
  vertex(i: number, k: number): number[] {
    const { v0 } = this.step(i, k);
    return [v0, ...this.working.coordinates(v0)];
  }

  /** (ā, d) of the vertex v^i(k), over the intervals of all the sets J that tie there. */
  maximum(i: number, k: number): number[] {
    const tied = this.working.steps.filter(({ v0 }) => v0 === this.step(i, k).v0);
    const { aggregate, value } = tied.reduce((best, step) =>
      step.value > best.value ? step : best,
    );
    return [aggregate, value];
  }

  /** Where d(v^i(k), ·) is greatest with no regard to the interval. */
  freeMaximiser(i: number, k: number): number {
    const [v0, ...v] = this.vertex(i, k);
    return maximiseDual(
      Policy.of(
        this.model.curves,
        v.map(() => 0),
        v,
      ),
      v0,
      0,
      LARGEST_NUMBER,
    );
  }

  nearestOptimum(harvest: readonly number[]): Answer {
    const distance = (answer: Answer): number =>
      Math.hypot(...flat(answer.harvest).map((u, k) => u - harvest[k]));
    return this.optima.reduce((nearest, answer) =>
      distance(answer) < distance(nearest) ? answer : nearest,
    );
  }

  worthOf(harvest: readonly number[]): number {
    return harvest.reduce((sum, u, k) => sum + u * this.model.cells.value[k], 0);
  }
}
