import { ageAt, groupLabel, isPlusGroup } from "../model/serialise.js";
import type { Harvest, Model } from "../model/types.js";
import { csvLine, markFor } from "./csv.js";

/**
 * Writes a harvest as CSV, with one row for each group and class. `age` is the class's number where
 * classes are not ages, and a model with labels gets a last column for them.
 */
export function* answerCsv(
  model: Model,
  { harvest, stock }: Harvest,
  target: "file" | "pipe",
): Generator<string> {
  const hasLabels = model.groups.some(({ labels }) => labels);
  if (target === "file")
    yield markFor(model.groups.flatMap(({ name = "", labels = [] }) => [name, ...labels]));
  const headings = ["group", "age", "plus_group", "harvest", "stock", "yield", "spawning"];
  yield csvLine(hasLabels ? [...headings, "label"] : headings);
  for (const [i, group] of model.groups.entries()) {
    const { value, fecundity } = group;
    for (let j = 0; j < value.length; j++) {
      const [taken, left] = [harvest[i][j], stock[i][j]];
      yield csvLine([
        groupLabel(model, i),
        ageAt(group, j),
        isPlusGroup(group, j),
        taken,
        left,
        value[j] * taken,
        fecundity[j] * left,
        ...(hasLabels ? [group.labels?.[j] ?? ""] : []),
      ]);
    }
  }
}

/** The best rate for one minimum age, with its steady state. */
export interface RuleRecord {
  readonly fromAge: number;
  readonly rate: number;
  readonly yield: number;
  readonly aggregate: number;
  /** The yield as a share of the optimum. */
  readonly share: number;
  /** What the output calls that age, such as "40+" or "adult". */
  readonly label: string;
}

export function* rulesCsv(
  rules: readonly RuleRecord[],
  target: "file" | "pipe",
): Generator<string> {
  if (target === "file") yield markFor(rules.map(({ label }) => label));
  yield csvLine(["from_age", "rate", "yield", "aggregate", "share", "label"]);
  for (const rule of rules)
    yield csvLine([rule.fromAge, rule.rate, rule.yield, rule.aggregate, rule.share, rule.label]);
}
