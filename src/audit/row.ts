import { z } from "zod";
import { cell, RowFormat } from "../runner/rows.js";

export const VERDICTS = ["passed", "wrong", "crashed", "timed-out", "inconclusive"] as const;
export type Verdict = (typeof VERDICTS)[number];

export const REFERENCE_STATUSES = [
  "confirmed",
  /** Its bracket misses the certified optimum. */
  "disagreed",
  /** Its bracket holds the optimum, but is too wide to confirm it. */
  "imprecise",
  "failed",
  "timed-out",
  "crashed",
] as const;
export type ReferenceStatus = (typeof REFERENCE_STATUSES)[number];

const { text, number, optional } = cell;

const schema = z.object({
  case: number,
  seed: number,
  family: text,
  model: text,
  groups: number,
  group_ages: number,
  verdict: z.enum(VERDICTS),
  blame: text,
  reason: text,
  lower_bound: optional,
  upper_bound: optional,
  saddle_objective: optional,
  saddle_gap: optional,
  saddle_residual: optional,
  sweep_objective: optional,
  sweep_gap: optional,
  sweep_residual: optional,
  candidate_objective: optional,
  candidate_gap: optional,
  candidate_residual: optional,
  reference_status: z.enum(REFERENCE_STATUSES),
  reference_lower: optional,
  reference_upper: optional,
  reference_solves: optional,
  grid_objective: optional,
  grid_gap: optional,
  checks: text,
  candidate_stderr: text,
  seconds: number,
});

const SOLVER_FIGURES = ["objective", "gap", "residual"] as const;
type SolverFigure = (typeof SOLVER_FIGURES)[number];

/** Any solver has a column for each figure, under its name, so a new one needs no new format. */
export type SolverCells = Partial<Record<`${string}_${SolverFigure}`, number>>;
const SOLVER_COLUMN = new RegExp(`^([a-z][a-z-]*)_(${SOLVER_FIGURES.join("|")})$`);

/** One row of cases.csv. */
export type CaseRow = z.infer<typeof schema> & SolverCells;
export const CASE_FORMAT = new RowFormat<CaseRow>(schema, SOLVER_COLUMN);

export function solverColumns(solver: string): string[] {
  return SOLVER_FIGURES.map((figure) => `${solver}_${figure}`);
}

/** The audited solvers that a row has columns for. The plain grid is not audited. */
export function solversOf(row: CaseRow): string[] {
  return Object.keys(row).flatMap((key) => {
    const [, solver, figure] = SOLVER_COLUMN.exec(key) ?? [];
    return figure === "gap" && solver !== "grid" ? [solver] : [];
  });
}
