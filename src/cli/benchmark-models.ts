// The flags that choose a benchmark's models, which `bench` and `generate` share.
import {
  ALL_SOLVERS,
  generated,
  GROWTH_SOLVERS,
  given,
  type Instance,
  KERNEL_SIZES,
  kernels,
  PLAIN,
  sizeOf,
  suiteInstances,
  type SuiteName,
} from "../../bench/suites.js";
import { familyNamed } from "../generators/cases.js";
import type { Size } from "../generators/recipe.js";
import { isAlwaysConcave } from "../generators/rotation.js";
import { hasConcaveCurves } from "../model/concave.js";
import type { NamedModel } from "../runner/named-model.js";
import { examplePath } from "../runner/provenance.js";
import { loadNamedModels } from "./model-input.js";

const USUAL_SIZES = [sizeOf(2, 20), sizeOf(10, 20)];
export const USUAL_INSTANCES = 3;

export interface BenchmarkModelFlags {
  readonly suite: SuiteName;
  readonly size?: readonly Size[];
  readonly family?: readonly string[];
  readonly instances?: number;
  /** Filters a suite. A model or a family that the user names is always kept. */
  readonly curves?: "concave" | "any";
}

export function isConcaveInstance({ source }: Instance): boolean {
  return "data" in source ? hasConcaveCurves(source.data) : isAlwaysConcave(source.family);
}

/**
 * The suite's instances, unless the user names models, sizes, families or a number of instances.
 */
export async function chooseInstances(
  models: readonly NamedModel[],
  { suite, size, family, instances, curves }: BenchmarkModelFlags,
): Promise<Instance[]> {
  const isDrawn = (size ?? family ?? instances) !== undefined;
  if (models.length === 0 && !isDrawn) {
    const all = await wholeSuite(suite);
    return curves === "concave" ? all.filter(isConcaveInstance) : all;
  }
  const drawn =
    suite === "life-cycles" && !family
      ? kernels(size ?? KERNEL_SIZES, instances ?? USUAL_INSTANCES)
      : generated(
          suite === "scale" ? "growth" : family ? "families" : "sizes",
          family?.map(familyNamed) ?? [PLAIN],
          size ?? USUAL_SIZES,
          instances ?? USUAL_INSTANCES,
          suite === "scale" ? GROWTH_SOLVERS : ALL_SOLVERS,
        );
  return [...(isDrawn ? drawn : []), ...given("models", models, ALL_SOLVERS)];
}

async function wholeSuite(suite: SuiteName): Promise<Instance[]> {
  const [small, ...stocks] = await loadNamedModels(
    ["paper-1a", "petrale-sole", "pacific-hake", "alaska-sablefish"].map((name) =>
      examplePath(`${name}.json`),
    ),
    {},
  );
  return suiteInstances(suite, { stocks, small });
}
