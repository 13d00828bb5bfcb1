// A candidate that is a function of the calling program. It is given the same data as an outside
// solver, and its answer is judged as the same line of JSON.
import { messageOf } from "../model/errors.js";
import { isList } from "../model/records.js";
import type { Answerer } from "../runner/candidate.js";
import { type Attempt, delayOf, noResultWithin } from "../runner/worker.js";

export class OwnSolver implements Answerer {
  readonly hasSpokenOutOfTurn = false;
  readonly errors = "";

  constructor(private readonly solver: (data: never) => unknown) {}

  async ask(line: string, seconds: number): Promise<Attempt<string>> {
    const late = { status: "timed-out", message: noResultWithin(seconds) } as const;
    const started = performance.now();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const limit = new Promise<Attempt<string>>((resolve) => {
      timer = setTimeout(() => resolve(late), delayOf(seconds));
    });
    const attempt = await Promise.race([this.answer(line), limit]);
    clearTimeout(timer);
    // No timer can fire while a synchronous solver runs.
    return performance.now() - started > 1000 * seconds ? late : attempt;
  }

  private async answer(line: string): Promise<Attempt<string>> {
    try {
      const answer = await this.solver(JSON.parse(line) as never);
      const value = JSON.stringify([answer], (_, part: unknown) =>
        isList(part) ? Array.from(part) : part,
      );
      // Within a list, even an answer of undefined is written as JSON.
      return { status: "done", value: value.slice(1, -1) };
    } catch (error) {
      return { status: "crashed", message: `it threw an error: ${messageOf(error)}` };
    }
  }

  stop(): Promise<string> {
    return Promise.resolve("");
  }
}
