// Puts a result, or the reason that there is none, into the words that the page shows.
import { landscapeOf } from "../analysis/landscape.js";
import { steadyStabilities } from "../analysis/stability.js";
import { unharvested } from "../analysis/unharvested.js";
import type { Preview } from "../formats/table/options.js";
import { isConcave } from "../model/concave.js";
import { recruitsAt } from "../model/curves/packed.js";
import { type Diagnostic, diagnostic } from "../model/diagnostic.js";
import { InputError, messageOf } from "../model/errors.js";
import { groupLabel } from "../model/serialise.js";
import { sum, sumOfRows } from "../model/sums.js";
import { costRows } from "../render/costs.js";
import { describePopulation, harvestRows, SUPREMUM_NOTE, yieldUnit } from "../render/harvest.js";
import { describeLandscape } from "../render/landscape.js";
import { describeRule, ruleWarnings } from "../render/rules.js";
import { percent, significant, withUnit } from "../render/text.js";
import { fisheryYields } from "./fishery-summary.js";
import { limitCosts } from "./limit-costs.js";
import type { Solved, Stopped } from "./messages.js";
import type { Study } from "./study.js";

/** With more groups than this, the page offers only one greatest rate for them all. */
const MOST_GROUP_RATES = 6;

export function summarise(studied: Study, preview: Preview): Solved {
  const { input, loaded, model, answer, fishing } = studied;
  const { status, reasons, lower, upper } = studied.certificate;
  const { aggregate: full, stock } = unharvested(model);
  const { rows, more } = harvestRows(model, answer);
  const { general, forFishery } = sortDiagnostics(studied);
  const { length } = model.groups;
  return {
    kind: "solved",
    preview,
    readAs: loaded.kind ?? "a model file",
    diagnostics: general,
    isCertified: status === "certified",
    proof: `${status === "certified" ? "" : `${reasons[0]}. `}The best yield lies between ${lower} and ${upper}.`,
    yield: significant(answer.objective),
    unit: yieldUnit(model, loaded.isInIndividuals),
    stock: `It leaves a spawning stock of ${withUnit(significant(answer.aggregate), model.units?.aggregate)}, which is ${percent(answer.aggregate / full)} of the unharvested ${significant(full)}. The population is ${describePopulation(model, answer)}.`,
    harvest: rows,
    remarks: remarksOn(studied, more),
    rule: ruleSentence(studied),
    costs: limitCosts(loaded, input.flags, answer.objective),
    groups:
      length > 1 && length <= MOST_GROUP_RATES
        ? model.groups.map((_, i) => groupLabel(model, i))
        : [],
    fishery: fishing && fisheryYields(studied, fishing, forFishery),
    scale: {
      aggregate: full,
      recruits: sum(recruitsAt(model.curves, full).values),
      population: sumOfRows(stock),
    },
  };
}

/** `more` is the number of harvested classes that the table leaves out. */
function remarksOn({ model, answer, costs }: Study, more: number): string[] {
  const remarks = [
    costs &&
      costRows(model, costs)
        .map((row) => `${row.join(" ")}.`)
        .join(" "),
    more > 0 && `The saved CSV has ${more} more harvested classes.`,
    answer.supremum && SUPREMUM_NOTE.replaceAll("\n", " "),
    !isConcave(model) &&
      describeLandscape(
        model,
        answer,
        landscapeOf(model, answer),
        steadyStabilities(model, answer),
      ),
  ];
  return remarks.flatMap((remark) => (remark ? remark.trim() : []));
}

function ruleSentence({ loaded, model, answer, rule }: Study): string | undefined {
  if (!rule) return undefined;
  const text = describeRule(model, rule, answer.objective).replace(/^./, (first) =>
    first.toUpperCase(),
  );
  if (rule.yield === 0) return `${text}.`;
  const stock = withUnit(significant(rule.aggregate), model.units?.aggregate);
  return [
    `${text}. That is ${significant(rule.yield)} ${yieldUnit(model, loaded.isInIndividuals)}, and it leaves a spawning stock of ${stock}.`,
    ...ruleWarnings(model, rule).map((warning) => warning.text),
  ].join(" ");
}

/** The stops and warnings that concern only the fishery's own yields are shown beside those. */
function sortDiagnostics({
  loaded,
  model,
  warnings,
  fishing,
}: Study): Record<"general" | "forFishery", Diagnostic[]> {
  const added = (fishing?.diagnostics ?? []).filter(
    ({ code, text }) => !loaded.diagnostics.some((own) => own.code === code && own.text === text),
  );
  // The selectivity is no longer among the ignored columns.
  const ignored = added.find(({ code }) => code === "ignored-columns");
  const notes = added
    .filter((found) => found.severity === "note" && found !== ignored)
    .map((found) => ({ ...found, text: `for the fishery's own yields, ${found.text}` }));
  // The table's own R₀ and λ take each offspring to be a recruit, which most curves do not.
  const isSlopeOne = Math.abs(sum(recruitsAt(model.curves, 0).slopes) - 1) < 1e-9;
  const own = loaded.diagnostics
    .filter(({ code }) => code !== "growth" || isSlopeOne)
    .map((found) => (found.code === ignored?.code ? ignored : found));
  return {
    general: [...own, ...notes, ...warnings],
    forFishery: added.filter(({ severity }) => severity !== "note"),
  };
}

/** Any error but an `InputError` is a fault of the page. */
export function stoppedBy(error: unknown, preview: Preview): Stopped {
  const text = `the page failed on it (${messageOf(error)}). Try the command line.`;
  const found =
    error instanceof InputError ? error.diagnostic : diagnostic("stop", "page-failed", text);
  return { kind: "stopped", preview, diagnostic: found };
}
