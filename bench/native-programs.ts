// Builds the programmes that the native rivals solve. They are built and timed in JavaScript, so
// that the rivals are not charged for the slowness of Python.
import { requireConcave } from "../src/model/concave.js";
import { recruitsAt } from "../src/model/curves/packed.js";
import type { ConcaveModel } from "../src/model/types.js";
import { type LinearProgram, loadBackend } from "../src/reference/backend.js";
import { feasibleLimit } from "../src/reference/cohorts.js";
import { ScaledProgram } from "../src/reference/scaled.js";
import { CompactProgram, type ProgramOverAggregates } from "./compact.js";
import { buildSearch, concaveSearch } from "./concave-search.js";
import { conicProgram } from "./conic.js";
import { buildCompactGrid, gridAggregates } from "./grid.js";
import { LARGEST_PLAIN_GRID, type NativeName } from "./solvers.js";
import { median } from "./statistics.js";
import { givenLimit } from "./stock-form.js";
import type { Problem } from "./variants.js";

/** The scaling for the native libraries at their default tolerances (see `Backend.stockBits`). */
const STOCK_BITS = 10;
/** To time the building of a programme, it is repeated for this long, and at least three times. */
const BUILDING_MS = 30;

const GRID_POINTS = 100;

export function hasCompactGrid(groupAges: number): boolean {
  return groupAges > LARGEST_PLAIN_GRID;
}

export interface NativeProgram {
  /** The programme as native.py reads it, or undefined if the model has no such form. */
  readonly json: string | undefined;
  readonly buildSeconds: number;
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

/** An LP, with one right side for each aggregate at which it is to be solved. */
function linear(
  lp: ProgramOverAggregates,
  aggregates: readonly number[],
  buildSeconds: number,
): NativeProgram {
  const { program, costUnit } = lp;
  const rightSides = aggregates.map((aggregate) => lp.rightSide(aggregate));
  const constants = aggregates.map((aggregate) => lp.constantAt?.(aggregate) ?? 0);
  return { json: JSON.stringify({ ...program, costUnit, rightSides, constants }), buildSeconds };
}

interface GridProgram extends LinearProgram {
  /** The yield that one unit of the scaled objective stands for. */
  readonly costUnit: number;
  readonly rightSides: readonly (readonly number[])[];
  /** The rows that `rightSides` covers, by default all. Any other row has a right side of 0. */
  readonly sideRows?: readonly number[];
}

/** The LPs of the grid, scaled exactly as they are for GLPK in WebAssembly. */
function gridProgram(model: ConcaveModel, stockBits: number): GridProgram {
  if (hasCompactGrid(model.cells.count)) {
    const { compact, aggregates } = buildCompactGrid(model, GRID_POINTS, stockBits);
    const rightSides = aggregates.map((aggregate) => compact.rightSide(aggregate));
    return { ...compact.program, costUnit: compact.costUnit, rightSides };
  }
  const end = feasibleLimit(model);
  const scaled = new ScaledProgram(model, end, stockBits);
  // Only each group's first row and the aggregate's row depend on a.
  const sideRows = [...model.cells.start];
  const unscaledAt = (a: number): number[] => [...recruitsAt(model.curves, a).values, a];
  const atEnd = scaled.rightSide(end);
  const scales = unscaledAt(end).map((b, k) => (b > 0 ? atEnd[sideRows[k]] / b : 0));
  const rightSides = gridAggregates(end, GRID_POINTS).map((a) =>
    unscaledAt(a).map((b, k) => b * scales[k]),
  );
  return { ...scaled.program, costUnit: 1 / scaled.scaleYield(1), rightSides, sideRows };
}

/**
 * Builds the programme for a native rival. The native search is handed the aggregates that the
 * search visits with HiGHS, so it is charged only for its LPs.
 */
export async function nativeProgram(
  solver: NativeName,
  { model, aggregate, seconds }: Problem,
  isTimed: boolean,
): Promise<NativeProgram> {
  const concave = requireConcave(model, "A native rival");
  const limit = givenLimit(concave);
  switch (solver) {
    case "one-lp-native": {
      const { built, buildSeconds } = timeBuilding(
        () => new CompactProgram(model, aggregate, STOCK_BITS, true),
        isTimed,
      );
      return linear(built, [aggregate], buildSeconds);
    }
    case "search-native": {
      const { built, buildSeconds } = timeBuilding(
        () => buildSearch(concave, STOCK_BITS, limit),
        isTimed,
      );
      const options = { algorithm: "interior", laterAlgorithm: "dual", seconds } as const;
      // At its tight tolerances, HiGHS in WebAssembly needs its own scaling on a large matrix.
      const highs = await loadBackend("highs");
      const { aggregates } = concaveSearch(
        buildSearch(concave, highs.stockBits, limit),
        highs,
        options,
      );
      return linear(built.lp, aggregates, buildSeconds);
    }
    case "grid-native-100": {
      const { stockBits } = await loadBackend("glpk");
      const { built, buildSeconds } = timeBuilding(() => gridProgram(concave, stockBits), isTimed);
      return { json: JSON.stringify({ ...built, isGrid: true }), buildSeconds };
    }
    case "conic": {
      const { built, buildSeconds } = timeBuilding(() => conicProgram(concave, limit), isTimed);
      return { json: built && JSON.stringify(built), buildSeconds };
    }
  }
}
