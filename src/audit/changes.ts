import { requireOverlap, type RunChanges } from "../runner/changes.js";
import type { CaseRow } from "./row.js";

export function compareAudits(before: readonly CaseRow[], after: readonly CaseRow[]): RunChanges {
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
