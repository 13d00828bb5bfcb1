import { digitsOf } from "../src/render/table.js";
import { tiny } from "../src/render/text.js";
import { type Change, requireOverlap, type RunChanges } from "../src/runner/changes.js";
import { distinct, drawOf, markOf, type Series, timeRatio, worstGap } from "./results.js";
import type { RunRow } from "./row.js";
import { solverInfo } from "./solvers.js";

/** Gaps below this are rounding, and a larger one must change by this factor to be reported. */
const ROUNDING_GAP = 1e-12;
const GAP_FACTOR = 10;

/** A time has changed if its whole interval lies beyond the threshold. */
export function compareBenchmarks(before: Series, after: Series, threshold: number): RunChanges {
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
      void changes.push({
        setting: old[0].setting,
        solver: solverInfo(old[0].solver).label,
        change,
      });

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
