import { entryOf } from "../../bench/catalogue.js";
import { distinct, drawOf, markOf, type Series, timeRatio, worstGap } from "../../bench/results.js";
import type { RunRow } from "../../bench/row.js";
import type { CaseRow } from "../audit/row.js";
import { InputError } from "../model/errors.js";
import { digitsOf } from "./table.js";
import { tiny } from "./text.js";

/** Gaps below this are rounding, and a larger one must change by this factor to be reported. */
const ROUNDING_GAP = 1e-12;
const GAP_FACTOR = 10;

export interface Change {
  readonly setting: string;
  readonly solver: string;
  readonly change: string;
}

export interface Comparison {
  readonly compared: number;
  readonly changes: readonly Change[];
  /** Timings with a single sample, in which a change cannot be told from noise. */
  readonly undecided: number;
  /** What only one of the runs has. */
  readonly unmatched: number;
}

function requireOverlap(compared: number): void {
  if (compared === 0)
    throw new InputError(
      "The two runs share no model. Compare runs with the same suite and --seed.",
    );
}

/** A time has changed if its whole interval lies beyond the threshold. */
export function compareBenchmarks(before: Series, after: Series, threshold: number): Comparison {
  const keyOf = ({ section, setting, solver }: RunRow): string =>
    JSON.stringify([section, setting, solver]);
  const keys = distinct([...before, ...after].map(keyOf));
  const changes: Change[] = [];
  let [compared, undecided] = [0, 0];
  for (const key of keys) {
    const [allOld, allNew] = [before, after].map((rows) =>
      rows.filter((row) => keyOf(row) === key),
    );
    const shared = (rows: Series, others: Series): Series =>
      rows.filter((row) => others.some((other) => drawOf(other) === drawOf(row)));
    const [old, now] = [shared(allOld, allNew), shared(allNew, allOld)];
    if (old.length === 0) continue;
    compared++;
    const note = (change: string): void =>
      void changes.push({ setting: old[0].setting, solver: entryOf(old[0].solver).label, change });

    if (markOf(old) !== markOf(now)) note(`was ${markOf(old) ?? "ok"}, is ${markOf(now) ?? "ok"}`);
    const ratio = timeRatio(now, old);
    if (!ratio) continue;
    if (!ratio.interval) undecided++;
    else if (ratio.interval[0] > 1 + threshold || ratio.interval[1] < 1 / (1 + threshold)) {
      const [value, low, high] = [ratio.value, ...ratio.interval].map((number) =>
        digitsOf(number, "measure"),
      );
      note(`${ratio.value > 1 ? "slower" : "faster"}: ${value} [${low}, ${high}] times the time`);
    }
    const [oldGap, newGap] = [old, now].map((rows) => Math.max(worstGap(rows), ROUNDING_GAP));
    if (Math.max(oldGap / newGap, newGap / oldGap) > GAP_FACTOR)
      note(`gap was ${tiny(worstGap(old))}, is ${tiny(worstGap(now))}`);
  }
  requireOverlap(compared);
  return { compared, changes, undecided, unmatched: keys.length - compared };
}

export function compareAudits(before: readonly CaseRow[], after: readonly CaseRow[]): Comparison {
  const keyOf = ({ seed, model }: CaseRow): string => `${seed} ${model}`;
  const earlier = new Map(before.map((row) => [keyOf(row), row]));
  const pairs = after.flatMap((now) => {
    const old = earlier.get(keyOf(now));
    return old ? [{ old, now }] : [];
  });
  requireOverlap(pairs.length);
  const changes = pairs
    .filter(({ old, now }) => old.verdict !== now.verdict)
    .map(({ old, now }) => ({
      setting: now.model,
      solver: (now.verdict === "passed" ? old : now).blame,
      change: `was ${old.verdict}, is ${now.verdict}`,
    }));
  return {
    compared: pairs.length,
    changes,
    undecided: 0,
    unmatched: before.length + after.length - 2 * pairs.length,
  };
}
