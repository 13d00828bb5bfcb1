import { type RunRow, type Section, STATUSES } from "./row.js";
import { SOLVER_NAMES } from "./solvers.js";
import { type Estimate, geometricMean, ratioEstimate } from "./statistics.js";

/** The rows of one solver in one setting, or in several. */
export type Series = readonly RunRow[];

export function distinct<T>(values: readonly T[]): T[] {
  return [...new Set(values)];
}

export function seriesOf(
  rows: Series,
  solver: string,
  setting?: string,
  section?: Section,
): Series {
  return rows.filter(
    (row) =>
      row.solver === solver &&
      row.setting === (setting ?? row.setting) &&
      row.section === (section ?? row.section),
  );
}

export function solversIn(rows: Series): string[] {
  const rank = (solver: string): number => SOLVER_NAMES.findIndex((name) => name === solver) >>> 0;
  return distinct(rows.map(({ solver }) => solver)).sort((x, y) => rank(x) - rank(y));
}

/** Why a series has no figure, if it has none. A mean of only its successes would flatter it. */
export function markOf(series: Series): string | undefined {
  if (series.length === 0) return "not run";
  const status = STATUSES.find(
    (status) => status !== "ok" && series.some((row) => row.status === status),
  );
  const count = series.filter((row) => row.status === status).length;
  return status && (count === series.length ? status : `${status} ${count}/${series.length}`);
}

export function typicalTime(series: Series): number {
  return geometricMean(series.map((row) => row.time_seconds ?? NaN));
}

export function worstGap(series: Series): number {
  return series.reduce((worst, row) => Math.max(worst, row.gap_relative ?? 0), 0);
}

function roundsOf(row: RunRow): number[] {
  return row.round_times_seconds.split(" ").map(Number);
}

/** The same model, if the two rows are of one setting. */
export function drawOf({ seed, replicate }: RunRow): string {
  return `${seed} ${replicate}`;
}

function instanceOf(row: RunRow): string {
  return `${row.section} ${row.setting} ${drawOf(row)}`;
}

/**
 * How many times as long `slow` takes as `fast`: the geometric mean over the pairs of rows that
 * `keyOf` matches, or over the rounds if there is only one pair. Undefined unless all are timed.
 */
export function timeRatio(
  slow: Series,
  fast: Series,
  keyOf: (row: RunRow) => string = instanceOf,
): Estimate | undefined {
  const partners = new Map<string, RunRow[]>();
  for (const row of fast) partners.set(keyOf(row), [...(partners.get(keyOf(row)) ?? []), row]);
  const pairs = slow.flatMap((row) => {
    const partner = partners.get(keyOf(row))?.shift();
    return partner ? [[row, partner]] : [];
  });
  if (markOf(pairs.flat()) !== undefined) return undefined;
  if (pairs.length > 1)
    return ratioEstimate(pairs.map(([x, y]) => (x.time_seconds ?? NaN) / (y.time_seconds ?? NaN)));
  const [above, below] = pairs[0].map(roundsOf);
  return ratioEstimate(above.slice(0, below.length).map((time, k) => time / below[k]));
}
