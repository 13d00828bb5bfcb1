import { z } from "zod";
import { added, cell, RowFormat } from "../src/runner/rows.js";

/** What part of a suite an instance belongs to, which decides the tables that it appears in. */
export const SECTIONS = [
  "sizes",
  "families",
  "models",
  "speed",
  "growth",
  "start-up",
  "certificate",
  "audit",
  "curves",
  "compact",
] as const;
export type Section = (typeof SECTIONS)[number];

export const STATUSES = ["ok", "wrong", "failed", "timed-out", "skipped"] as const;
export type Status = (typeof STATUSES)[number];

const { text, number, optional } = cell;

const schema = z.object({
  instance: number,
  seed: number,
  section: z.enum(SECTIONS),
  /** Instances of one setting differ only in their random draw. */
  setting: text,
  family: text,
  groups: number,
  ages: number,
  group_ages: number,
  replicate: number,
  solver: text,
  variant: text,
  status: z.enum(STATUSES),
  time_seconds: optional,
  rounds: optional,
  calls_per_round: optional,
  objective: optional,
  optimum_lower: optional,
  optimum_upper: optional,
  gap_relative: optional,
  lp_solves: optional,
  peak_memory_bytes: optional,
  round_times_seconds: text,
  note: text,
  /** How each variant fared in the trials that chose one. */
  trials: added(text),
  /** The part of the time that goes into building a programme. */
  build_seconds: added(optional),
});

/** One row of runs.csv. */
export type RunRow = z.infer<typeof schema>;
export const RUN_FORMAT = new RowFormat<RunRow>(schema);
