import { plainRecruitment } from "./curves/packed.js";
import type { GroupData, Model, ModelData } from "./types.js";

/** The model as the contents of a model file. */
export function modelData({ name, description, groups }: Model): ModelData {
  return {
    ...(name !== undefined && { name }),
    ...(description !== undefined && { description }),
    groups: groups.map((group): GroupData => ({
      ...(group.name !== undefined && { name: group.name }),
      ...(group.firstAge !== 1 && { firstAge: group.firstAge }),
      survival: Array.from(group.survival),
      fecundity: Array.from(group.fecundity),
      value: Array.from(group.value),
      ...(group.plusGroupSurvival > 0 && { plusGroupSurvival: group.plusGroupSurvival }),
      recruitment: group.recruitment,
    })),
  };
}

/** As `modelData`, with every steepness turned into the curve's own parameters. */
export function plainModelData(model: Model): ModelData {
  const data = modelData(model);
  const groups = data.groups.map((group) => ({
    ...group,
    recruitment: plainRecruitment(group.recruitment, model.curves.unfishedAggregate),
  }));
  return { ...data, groups };
}

export function groupLabel({ groups }: Model, i: number): string {
  return groups[i].name ?? `group ${i + 1}`;
}

/** The age as its user counts it, such as "3" or "40+". */
export function ageLabel({ groups }: Model, i: number, j: number): string {
  const { firstAge, plusGroupSurvival, value } = groups[i];
  return `${firstAge + j}${plusGroupSurvival > 0 && j === value.length - 1 ? "+" : ""}`;
}
