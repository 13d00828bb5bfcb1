import { startProgress } from "./progress.js";
import { inLanes } from "./schedule.js";

/** An unfinished run asks its candidate again about so many of the recorded units. */
const SAMPLE_SIZE = 200;

/**
 * No fingerprint can see every module that a candidate loads. So before recorded rows are trusted, it
 * is asked again: about all of them if the run is finished, and otherwise about a sample.
 */
export interface Recheck<Lane, Stored> {
  readonly noun: string;
  readonly lanes: readonly Lane[];
  rows(): Iterable<Stored>;
  /** The sample takes from each kind in turn, so that a change to one kind of model shows. */
  kindOf(row: Stored): string;
  /** How the candidate's answer differs from the row, if it does. */
  changeIn(lane: Lane, row: Stored): Promise<string | undefined>;
}

/** The first change in the candidate's answers, if there is one. */
export async function findChange<Lane, Stored>(
  recheck: Recheck<Lane, Stored>,
  isFinished: boolean,
): Promise<string | undefined> {
  let total = 0;
  const byKind = new Map<string, Stored[]>();
  for (const row of recheck.rows()) {
    total++;
    const kept = byKind.get(recheck.kindOf(row)) ?? [];
    // The first and the latest are kept: the candidate may have changed between them.
    if (kept.push(row) > SAMPLE_SIZE) kept.splice(1, 1);
    byKind.set(recheck.kindOf(row), kept);
  }
  const sample = isFinished ? undefined : inTurn([...byKind.values()]).slice(0, SAMPLE_SIZE);
  const count = sample?.length ?? total;
  process.stderr.write(
    `Asking the candidate again about ${count} of the ${total} recorded ${recheck.noun}…\n`,
  );

  let change: string | undefined;
  function* untilChanged(): Generator<Stored> {
    for (const row of sample ?? recheck.rows()) {
      if (change !== undefined) return;
      yield row;
    }
  }
  const progress = startProgress(recheck.noun, count, 0);
  try {
    await inLanes(recheck.lanes, untilChanged(), async (lane, row) => {
      const found = await recheck.changeIn(lane, row);
      change ??= found;
      progress.advance();
    });
  } finally {
    progress.stop();
  }
  return change;
}

/** The first of each list, and then the others of each from the last backwards. */
function inTurn<Stored>(lists: readonly (readonly Stored[])[]): Stored[] {
  return Array.from({ length: SAMPLE_SIZE }, (_, k) =>
    lists.flatMap((list) => (k < list.length ? [list[(list.length - k) % list.length]] : [])),
  ).flat();
}
