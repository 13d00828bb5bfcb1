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
  /** A slow solver gets only the rounds that fit in this. */
  readonly budgetSeconds: number;
  /** For one call. */
  readonly timeLimit: number;
}

export function callsPerRound(secondsPerCall: number, { roundSeconds }: Effort): number {
  return Math.max(1, Math.ceil(roundSeconds / Math.max(secondsPerCall, 1e-8)));
}

/** A call that outlasts the budget gets no round: its first run, on warmed libraries, stands. */
export function roundsFor(secondsPerCall: number, { rounds, budgetSeconds }: Effort): number {
  return Math.min(rounds, Math.floor(budgetSeconds / secondsPerCall));
}
