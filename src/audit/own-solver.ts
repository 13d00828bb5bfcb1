// A candidate that is a function of the calling program. It is given the same data as an outside
// solver, and its answer is judged as the same line of JSON.
import { inspect, types } from "node:util";
import { CLAIM_PARTS } from "../certificate/claim.js";
import { isList, isRecord } from "../model/records.js";
import type { Answerer } from "../runner/candidate.js";
import { type Attempt, delayOf, noResultWithin } from "../runner/worker.js";

/** The keys of an answer and of its dual that the certificate reads. */
const CHECKED_KEYS = [...CLAIM_PARTS, "harvested", "supremum", "v0", "v", "cover"];

/**
 * What to write as JSON for a part of an answer. JSON would write NaN as null, and would leave out
 * a function or a class's getter. Such a part would count as absent, and so would pass unchecked.
 */
function written(_key: string, part: unknown): unknown {
  if (isList(part)) return Array.isArray(part) ? part : Array.from(part);
  if (isRecord(part)) {
    const hidden = CHECKED_KEYS.filter(
      (key) => key in part && !Object.prototype.propertyIsEnumerable.call(part, key),
    );
    if (hidden.length === 0) return part;
    return { ...part, ...Object.fromEntries(hidden.map((key) => [key, part[key]])) };
  }
  const isUnwritable =
    typeof part === "number"
      ? !Number.isFinite(part)
      : ["bigint", "function", "symbol"].includes(typeof part);
  return isUnwritable ? inspect(part) : part;
}

/** A solver may throw any value, even one that cannot be converted to a string. */
function textOfThrown(thrown: unknown): string {
  if (thrown instanceof Error || types.isNativeError(thrown)) return thrown.message;
  return typeof thrown === "string" ? thrown : inspect(thrown, { breakLength: Infinity });
}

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
    let failure = "it threw an error";
    try {
      const answer = await this.solver(JSON.parse(line) as never);
      failure = "its answer cannot be written as JSON";
      // Within a list, even an answer of undefined is written as JSON.
      return { status: "done", value: JSON.stringify([answer], written).slice(1, -1) };
    } catch (error) {
      return { status: "crashed", message: `${failure}: ${textOfThrown(error)}` };
    }
  }

  stop(): Promise<string> {
    return Promise.resolve("");
  }
}
