// What the native rivals are handed. It is built and timed here, so that Python's slowness is not charged to them.
import { requireConcave } from "../src/model/concave.js";
import { loadBackend } from "../src/reference/backend.js";
import { CompactProgram } from "./compact.js";
import { buildSearch, concaveSearch } from "./concave-search.js";
import { conicProgram } from "./conic.js";
import type { NativeName } from "./solvers.js";
import { median } from "./statistics.js";
import type { Problem } from "./variants.js";

/** The same scaling as suits HiGHS in WebAssembly, and tight enough for the others' tolerances. */
const STOCK_BITS = 10;
/** A programme is built again and again for this long, and at least three times. */
const BUILDING_MS = 30;

export interface NativeProgram {
  /** Undefined if the model has no such form. */
  readonly json: string | undefined;
  readonly buildSeconds: number;
  readonly solves?: number;
}

function timeBuilding<T>(build: () => T, isTimed: boolean): { built: T; buildSeconds: number } {
  const times: number[] = [];
  for (const end = performance.now() + BUILDING_MS; ;) {
    const started = performance.now();
    const built = build();
    times.push((performance.now() - started) / 1000);
    if (!isTimed || (times.length >= 3 && started > end))
      return { built, buildSeconds: median(times) };
  }
}

function linear(
  compact: CompactProgram,
  aggregates: readonly number[],
  buildSeconds: number,
): NativeProgram {
  const { program, costUnit } = compact;
  const rightSides = aggregates.map((aggregate) => compact.rightSide(aggregate));
  return {
    json: JSON.stringify({ ...program, costUnit, rightSides }),
    buildSeconds,
    solves: aggregates.length,
  };
}

/** A native search is handed the aggregates that the search visits, so it is charged for its LPs alone. */
export async function nativeProgram(
  solver: NativeName,
  { model, aggregate, seconds }: Problem,
  isTimed: boolean,
): Promise<NativeProgram> {
  const concave = requireConcave(model, "A native rival");
  switch (solver) {
    case "one-lp-native": {
      const { built, buildSeconds } = timeBuilding(
        () => new CompactProgram(model, aggregate, STOCK_BITS, true),
        isTimed,
      );
      return linear(built, [aggregate], buildSeconds);
    }
    case "search-native": {
      const { built, buildSeconds } = timeBuilding(() => buildSearch(concave, STOCK_BITS), isTimed);
      const options = { algorithm: "interior", laterAlgorithm: "dual", seconds } as const;
      return linear(
        built.compact,
        concaveSearch(built, await loadBackend("highs"), options).aggregates,
        buildSeconds,
      );
    }
    case "conic": {
      const { built, buildSeconds } = timeBuilding(() => conicProgram(concave), isTimed);
      return { json: built && JSON.stringify(built), buildSeconds };
    }
  }
}
