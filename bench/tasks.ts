// What the benchmark's worker thread does. It holds one instance at a time.
import { solve } from "../src/algorithm/solve.js";
import { Certifier } from "../src/certificate/certify.js";
import { generateSized } from "../src/generators/cases.js";
import { parseModel } from "../src/model/parse.js";
import { plainModelData } from "../src/model/serialise.js";
import type { Model } from "../src/model/types.js";
import { judgeClaim, judgeLine, type Judgement, type Standard } from "../src/runner/judge.js";
import { sendLogsToStandardError } from "../src/runner/quiet.js";
import { SolverFailure } from "./compact.js";
import { peakBytes } from "./memory.js";
import type { InsideName } from "./solvers.js";
import { type Instance, PLAIN, sizeOf } from "./suites.js";
import { type Batch, timeBatch } from "./timing.js";
import { type Call, VARIANTS } from "./variants.js";

/** Each variant first runs this long on a small model, which compiles its library's hot code. */
const LIBRARY_WARM_UP_MS = 150;

export interface Seeded {
  readonly instance: Instance;
  readonly seed: number;
}

export interface Choice {
  readonly solver: InsideName;
  readonly variant: number;
  /** For a library's own limit on one LP. */
  readonly seconds: number;
}

let current: { model: Model; aggregate: number; calls: Map<string, Call> } | undefined;
const warmed = new Set<string>();

export function prepare(): void {
  sendLogsToStandardError();
}

function build({ instance: { source, size, replicate }, seed }: Seeded): Model {
  const data = "data" in source ? source.data : generateSized(source.family, size, seed, replicate);
  return parseModel(data);
}

function loaded(): NonNullable<typeof current> {
  if (!current) throw new Error("No instance is loaded.");
  return current;
}

/** Returns the number of group-ages. */
export function load(seeded: Seeded): number {
  current = undefined;
  const model = build(seeded);
  current = { model, aggregate: solve(model).aggregate, calls: new Map() };
  return model.cells.count;
}

export function certify(): Judgement {
  const { model } = loaded();
  return judgeClaim(new Certifier(model), "saddle", solve(model), { isSharp: true });
}

export function modelLine(): string {
  return `${JSON.stringify(plainModelData(loaded().model))}\n`;
}

export function judge({ line, ...standard }: Standard & { line: string }): Judgement {
  const { model } = loaded();
  return judgeLine(model, new Certifier(model), line, standard);
}

/** Loads and warms a variant's library, and sets it up for the instance. None of this is timed. */
export async function setUp({ solver, variant, seconds }: Choice): Promise<void> {
  const key = `${solver} ${variant}`;
  const { prepare: prepareVariant } = VARIANTS[solver][variant];
  if (!warmed.has(key)) {
    const model = parseModel(generateSized(PLAIN, sizeOf(2, 10), 1, 1));
    const call = await prepareVariant({ model, aggregate: solve(model).aggregate, seconds: 1 });
    for (const end = performance.now() + LIBRARY_WARM_UP_MS; performance.now() < end;) call();
    warmed.add(key);
  }
  const { model, aggregate, calls } = loaded();
  calls.set(key, await prepareVariant({ model, aggregate, seconds }));
}

export function time({
  solver,
  variant,
  calls,
}: Choice & { calls: number }): Batch | { failure: string } {
  const call = loaded().calls.get(`${solver} ${variant}`);
  if (!call) throw new Error(`${solver} is not set up.`);
  try {
    return timeBatch(call, calls);
  } catch (error) {
    if (error instanceof SolverFailure) return { failure: error.message };
    throw error;
  }
}

export function memory(seeded: Seeded): number {
  return peakBytes(() => build(seeded));
}
