/** Some calls in a row, timed together. */
export interface Batch {
  readonly secondsPerCall: number;
  /** The least and the greatest objective among the calls, so that every one is checked. */
  readonly least: number;
  readonly most: number;
  readonly solves?: number;
}

export function timeBatch(
  call: () => { objective: number; solves?: number },
  calls: number,
): Batch {
  let [least, most] = [Infinity, -Infinity];
  let solves: number | undefined;
  const started = performance.now();
  for (let k = 0; k < calls; k++) {
    const result = call();
    least = Math.min(least, result.objective);
    most = Math.max(most, result.objective);
    solves = result.solves;
  }
  return { secondsPerCall: (performance.now() - started) / 1000 / calls, least, most, solves };
}

/** How much time a suite spends on each solver and instance. */
export interface Effort {
  readonly warmUpSeconds: number;
  /** Short calls are batched until a round takes this long. */
  readonly roundSeconds: number;
  readonly rounds: number;
  /** A slow solver gets only the rounds that fit in this, but at least two. */
  readonly budgetSeconds: number;
  /** For one call. */
  readonly timeLimit: number;
}

export function callsPerRound(secondsPerCall: number, { roundSeconds }: Effort): number {
  return Math.max(1, Math.ceil(roundSeconds / Math.max(secondsPerCall, 1e-8)));
}

/** No time rests on one call, however slow. */
const FEWEST_ROUNDS = 2;
/** Two rounds that differ by more than this factor get a third, which decides the median. */
const DISAGREEMENT = 1.5;

/** Whether another round is due. `pace` is the fastest call so far, which no pause can have spoilt. */
export function needsRound(
  done: readonly Batch[],
  pace: number,
  { rounds, budgetSeconds }: Effort,
): boolean {
  const planned = Math.max(FEWEST_ROUNDS, Math.min(rounds, Math.floor(budgetSeconds / pace)));
  if (done.length !== FEWEST_ROUNDS) return done.length < planned;
  const times = done.map(({ secondsPerCall }) => secondsPerCall);
  return done.length < planned || Math.max(...times) > DISAGREEMENT * Math.min(...times);
}
