// Everything that the page computes from an input, before it is put into words and figures.
import { solve } from "../algorithm/solve.js";
import { type Costs, costsOf } from "../analysis/costs.js";
import { analyseFishery } from "../analysis/fishery/msy.js";
import type { RuleResult } from "../analysis/rule-states.js";
import { bestRuleIfQuick } from "../analysis/rules.js";
import { checkAnswer } from "../certificate/certify.js";
import type { Certificate } from "../certificate/claim-check.js";
import type { LoadedModel } from "../formats/read.js";
import type { Preview } from "../formats/table/options.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { InputError } from "../model/errors.js";
import type { Fishery } from "../model/fishery.js";
import type { Answer, Model } from "../model/types.js";
import { harvestWarnings } from "../render/warnings.js";
import type { Input } from "./messages.js";
import { readAsFishery, readInput } from "./reading.js";

/** The input as `msy` sees it. If that stops, the stop is the only diagnostic. */
export interface Fishing {
  readonly diagnostics: readonly Diagnostic[];
  readonly found?: { readonly fishery: Fishery } & ReturnType<typeof analyseFishery>;
}

export interface Study {
  readonly input: Input;
  readonly loaded: LoadedModel;
  /** The model with every limit. */
  readonly model: Model;
  readonly answer: Answer;
  readonly certificate: Certificate;
  /** The warnings about the best harvest. */
  readonly warnings: readonly Diagnostic[];
  readonly costs?: Costs;
  /** It is left out for a model so large that the search would keep the user waiting. */
  readonly rule?: RuleResult;
  /** It is left out if the input has no selectivity. */
  readonly fishing?: Fishing;
}

/** Fills in `preview` on the way, so that it can be shown after a stop. */
export async function study(
  input: Input,
  preview: Preview,
  solver: (model: Model) => Answer = solve,
): Promise<Study> {
  const loaded = await readInput(input, preview);
  const model = loaded.strictModel ?? loaded.model;
  const answer = solver(model);
  return {
    input,
    loaded,
    model,
    answer,
    certificate: checkAnswer(model, answer),
    warnings: harvestWarnings(model, answer, loaded.kind !== undefined),
    costs: costsOf(model, answer, loaded.fileModel),
    rule: bestRuleIfQuick(model),
    fishing: mayBeFishery(input, loaded, preview) ? await fishingOf(input, preview) : undefined,
  };
}

/** Whether the input is an assessment, or a table with a column that may be a selectivity. */
function mayBeFishery(
  { files, flags }: Input,
  { fishery }: LoadedModel,
  { columns = [] }: Preview,
): boolean {
  const isHeadedSo = columns.some(
    ({ heading, meaning }) =>
      meaning === undefined && /^\W*sel/i.test(heading) && !flags.ignoreColumn?.includes(heading),
  );
  const isNamedSo = flags.column?.some((entry) => entry.startsWith("selectivity=")) ?? false;
  return fishery !== undefined || files.length > 1 || isHeadedSo || isNamedSo;
}

async function fishingOf(input: Input, preview: Preview): Promise<Fishing | undefined> {
  try {
    const own: Preview = {};
    const { fishery, diagnostics } = await readAsFishery(input, own);
    // Only this reading shows which column is the selectivity.
    if (own.columns) preview.columns = own.columns;
    return fishery && { diagnostics, found: { fishery, ...analyseFishery(fishery) } };
  } catch (error) {
    if (error instanceof InputError) return { diagnostics: [error.diagnostic] };
    throw error;
  }
}
