// What a JSON answer carries beside its numbers, so that a script needs no second call.
import type { Diagnostic } from "../model/diagnostic.js";
import { ageAt, ageLabel, groupLabel } from "../model/serialise.js";
import type { CompactAnswer, Harvest, Model } from "../model/types.js";

/**
 * The names of the groups, and the age of each class, with its label if the model has labels. A
 * compact answer names only its harvested cells, so that it does not grow with the classes.
 */
export function namesOf(model: Model, answer: Harvest | CompactAnswer): object {
  const hasLabels = model.groups.some(({ labels }) => labels);
  const groups = model.groups.map((_, i) => groupLabel(model, i));
  const age = (i: number, j: number): number => ageAt(model.groups[i], j);
  const label = (i: number, j: number): string => ageLabel(model, i, j);
  if ("harvested" in answer) {
    const { harvested } = answer;
    const byCell = <T>(name: (i: number, j: number) => T): T[] =>
      harvested.group.map((i, k) => name(i, harvested.age[k]));
    return {
      groups,
      harvestedAges: byCell(age),
      ...(hasLabels && { harvestedLabels: byCell(label) }),
    };
  }
  const byClass = <T>(name: (i: number, j: number) => T): T[][] =>
    model.groups.map(({ value }, i) => Array.from(value, (_, j) => name(i, j)));
  return { groups, ages: byClass(age), ...(hasLabels && { labels: byClass(label) }) };
}

/** The warnings among the diagnostics, as JSON gives them. */
export function warningRecords(diagnostics: readonly Diagnostic[]): Omit<Diagnostic, "severity">[] {
  return diagnostics
    .filter(({ severity }) => severity === "warning")
    .map(({ code, text, place, remedies }) => ({ code, text, place, remedies }));
}
