// What `solve` prints: text, JSON, or the paper's working as LaTeX.
import { type Costs, costsOf } from "../analysis/costs.js";
import { landscapeOf } from "../analysis/landscape.js";
import type { RuleResult } from "../analysis/rule-states.js";
import { bestOf, bestRuleIfQuick, sizeOfSearch } from "../analysis/rules.js";
import { steadyStabilities } from "../analysis/stability.js";
import type { SweepTrace } from "../analysis/sweep-trace.js";
import { unharvestedAggregate } from "../analysis/unharvested.js";
import type { Certificate } from "../certificate/claim-check.js";
import { jsonText } from "../formats/json-text.js";
import type { LoadedModel } from "../formats/read.js";
import { isConcave } from "../model/concave.js";
import { diagnosticText } from "../model/diagnostic-text.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { CompactAnswer, Harvest, Model } from "../model/types.js";
import type { Reference } from "../reference/search.js";
import { answerRecord } from "../render/answer-record.js";
import { costRows } from "../render/costs.js";
import { describePopulation, harvestTable, SUPREMUM_NOTE, yieldUnit } from "../render/harvest.js";
import { describeLandscape } from "../render/landscape.js";
import { describeRule, ruleRecords, rulesTable, ruleWarnings } from "../render/rules.js";
import { percent, printable, significant, textTable, withUnit } from "../render/text.js";
import type { Content } from "../runner/files.js";
import { tell } from "./output.js";

export interface OutputFlags {
  readonly json?: boolean;
  readonly explain?: boolean;
  readonly latex?: boolean;
}

export interface Findings {
  /** What has been proved about the objective, in words. */
  readonly proof: string;
  /** The reference's answer has none. */
  readonly certificate?: Certificate;
  /** The best rate for each minimum age, if the user asked for them. */
  readonly rules?: readonly RuleResult[];
}

export interface Solution extends Findings {
  readonly answer: Harvest;
  readonly reference?: Reference;
}

const RULE_NOT_SOUGHT = "not sought without --rules, as the search is slow at this size";

const NO_WORKING =
  "The paper's working rests on concave curves, so there is none to show for this model.\n";

/**
 * The steps of the paper's algorithm, if the flags ask for them and the model is concave. An idle
 * limit is left out, so that the working stays in the paper's own terms.
 */
async function workingOf(
  { model }: LoadedModel,
  flags: OutputFlags,
): Promise<SweepTrace | undefined> {
  return isConcave(model) && (flags.explain || flags.latex)
    ? (await import("../analysis/sweep-trace.js")).traceSweep(model)
    : undefined;
}

export async function asJson(
  loaded: LoadedModel,
  { answer, certificate, rules }: Findings & { readonly answer: Harvest | CompactAnswer },
  flags: OutputFlags,
  warnings: readonly Diagnostic[],
  costs?: Costs,
): Promise<Content> {
  const trace = await workingOf(loaded, flags);
  if (flags.explain && !trace) tell(NO_WORKING.trim());
  const working = trace && {
    hulls: trace.hulls,
    orders: trace.orders.some(Boolean) ? trace.orders.map((order) => order ?? null) : undefined,
    steps: trace.steps,
  };
  const { model } = loaded;
  const all = [...warnings, ...(rules ? ruleWarnings(model, bestOf(rules)) : [])];
  return jsonText({
    ...answerRecord(loaded, answer, certificate, all),
    costs,
    rules: rules && ruleRecords(model, rules, answer.objective),
    working,
  });
}

/** What goes to standard output: JSON, LaTeX or text. */
export async function present(
  model: Model,
  solution: Solution,
  flags: OutputFlags,
  loaded: LoadedModel,
  warnings: readonly Diagnostic[],
): Promise<Content> {
  const { answer, proof, reference, rules } = solution;
  const { isInIndividuals, fileModel } = loaded;
  // The reference's answer is not exact, so its shortfall would be counted as a cost.
  const costs = reference || flags.latex ? undefined : costsOf(model, answer, fileModel);
  if (flags.json) return asJson(loaded, solution, flags, warnings, costs);
  const trace = await workingOf(loaded, flags);
  const explain = trace && (await import("../render/explain.js"));
  if (explain && flags.latex) return explain.explainAsLatex(model, trace);
  const full = unharvestedAggregate(model);
  const rule = rules ? bestOf(rules) : !reference && bestRuleIfQuick(model);
  const summary = textTable(
    [
      ["Yield", `${significant(answer.objective, 11)} ${yieldUnit(model, isInIndividuals)}`],
      [
        "Spawning stock",
        `${withUnit(significant(answer.aggregate), model.units?.aggregate)}, which is ${percent(answer.aggregate / full)} of the unharvested ${significant(full)}`,
      ],
      ["Proof", proof],
      ["Population", describePopulation(model, answer)],
      ...(costs ? costRows(model, costs) : []),
      ...(rule ? [["Best rule", describeRule(model, rule, answer.objective)]] : []),
      ...(rule || reference || sizeOfSearch(model).length === "too long"
        ? []
        : [["Best rule", RULE_NOT_SOUGHT]]),
    ],
    "ll",
  );
  return [
    model.name === undefined ? "" : `${printable(model.name)}\n`,
    explain ? explain.explainAsText(model, trace) : "",
    flags.explain && !trace ? NO_WORKING : "",
    summary,
    "supremum" in answer ? SUPREMUM_NOTE : "",
    rules ? rulesTable(model, rules, answer.objective) : harvestTable(model, answer),
    isConcave(model)
      ? ""
      : describeLandscape(
          model,
          answer,
          landscapeOf(model, answer),
          steadyStabilities(model, answer),
        ),
    ...[...warnings, ...(rule ? ruleWarnings(model, rule) : [])].map(
      (found) => `Warning: ${printable(diagnosticText(found))}\n`,
    ),
  ]
    .filter(Boolean)
    .join("\n");
}
