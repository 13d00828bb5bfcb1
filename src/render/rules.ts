// Describes rules, each of which is a minimum age with one rate.
import { agesOf, type Rule, type RuleResult, RuleStates } from "../analysis/rule-states.js";
import { bestOf } from "../analysis/rules.js";
import { stabilityOf } from "../analysis/stability.js";
import type { RuleRecord } from "../formats/answer.js";
import { isConcave } from "../model/concave.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { ageAt, ageLabel, classNoun } from "../model/serialise.js";
import type { Model } from "../model/types.js";
import { describeStability } from "./stability.js";
import { percent, printable, significant, textTable } from "./text.js";

/** What output calls a minimum age: its label in the first group that has that age. */
export function minimumAgeLabel(model: Model, fromAge: number): string {
  for (const [i, group] of model.groups.entries()) {
    const j = group.value.findIndex((_, k) => ageAt(group, k) === fromAge);
    if (j >= 0) return printable(ageLabel(model, i, j));
  }
  return String(fromAge);
}

/** The ages, without those at the start that are never taken: their rules repeat the next age's. */
export function agesShown(model: Model): number[] {
  const ages = agesOf(model);
  const isTaken = (age: number): boolean =>
    model.groups.some((group) =>
      group.value.some((_, j) => group.maxRates?.[j] !== 0 && ageAt(group, j) === age),
    );
  return ages.slice(Math.max(0, ages.findIndex(isTaken)));
}

/** Such as "take 88.9% of every age from 11 on". */
export function ruleText(model: Model, { fromAge, rate }: Rule): string {
  const isLimited = model.groups.some((group) =>
    group.maxRates?.some((limit, j) => limit < rate && ageAt(group, j) >= fromAge),
  );
  const share = rate === 1 ? "all" : percent(rate);
  const classes = `every ${classNoun(model)} from ${minimumAgeLabel(model, fromAge)} on`;
  return `take ${share} of ${classes}${isLimited ? ", or its limit if that is less" : ""}`;
}

/** A yield as a share of the optimum, which it can exceed only by rounding. */
export function shareOfOptimum(ruleYield: number, optimum: number): number {
  return ruleYield >= optimum * (1 - 1e-9) ? 1 : ruleYield / optimum;
}

/** Such as "take 88.9% of every age from 11 on, for 91.1% of the best yield". */
export function describeRule(model: Model, rule: RuleResult, optimum: number): string {
  if (rule.yield === 0) return "none, as no minimum age and rate gives any yield";
  const share = percent(shareOfOptimum(rule.yield, optimum));
  return `${ruleText(model, rule)}, for ${share} of the best yield`;
}

/** The best rate for each minimum age. */
export function rulesTable(model: Model, rules: readonly RuleResult[], optimum: number): string {
  const best = bestOf(rules);
  const [first] = agesShown(model);
  return textTable([
    [`from ${classNoun(model)}`, "rate", "yield", "of the best", "spawning stock", ""],
    ...rules
      .filter(({ fromAge }) => fromAge >= first)
      .map((rule) => [
        minimumAgeLabel(model, rule.fromAge),
        percent(rule.rate, 4),
        significant(rule.yield),
        percent(shareOfOptimum(rule.yield, optimum)),
        significant(rule.aggregate),
        rule === best && rule.yield > 0 ? "best" : "",
      ]),
  ]);
}

/** The rules as JSON and CSV give them. */
export function ruleRecords(
  model: Model,
  rules: readonly RuleResult[],
  optimum: number,
): RuleRecord[] {
  return rules.map((rule) => ({
    ...rule,
    share: shareOfOptimum(rule.yield, optimum),
    label: minimumAgeLabel(model, rule.fromAge),
  }));
}

/** Warns if a rule's steady state is unstable. With concave curves, none is. */
export function ruleWarnings(model: Model, rule: RuleResult): Diagnostic[] {
  if (isConcave(model) || rule.yield === 0) return [];
  const state = new RuleStates(model, rule.fromAge).harvestOf(rule);
  return describeStability("The best rule's steady state", stabilityOf(model, state));
}
