import type { ModelData } from "../model/types.js";
import { digest } from "./provenance.js";

export interface NamedModel {
  readonly name: string;
  readonly data: ModelData;
}

export function modelsIdentity(
  models: readonly NamedModel[],
): { name: string; fingerprint: string }[] {
  return models.map(({ name, data }) => ({
    name,
    fingerprint: digest(data.groups.map((group) => JSON.stringify(group))),
  }));
}
