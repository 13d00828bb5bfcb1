// An answer as JSON gives it, with its proof, its warnings and its names. The command line and the
// page both write it.
import type { Certificate } from "../certificate/claim-check.js";
import { namesOf, warningRecords } from "../formats/answer-notes.js";
import type { LoadedModel } from "../formats/read.js";
import { isConcave } from "../model/concave.js";
import { type Diagnostic, diagnostic } from "../model/diagnostic.js";
import { highestFloor } from "../model/harvest-limits.js";
import type { CompactAnswer, Harvest, Model } from "../model/types.js";
import { lifetimeSpawning, replacementRates } from "../model/viability.js";

/**
 * The solvers' relative error is about 1e-15 divided by the population's surplus. That surplus is
 * σ′(0) − 1, or the share of the unharvested stock that lies above the floor. Below this surplus,
 * an uncertified answer is put down to rounding.
 */
const SLIGHT_SURPLUS = 1e-5;

/** Why rounding is large beside this model's yield, if it is. */
function causeOfRounding(model: Model): string | undefined {
  const { atZero } = replacementRates(lifetimeSpawning(model.cells), model.curves);
  if (isConcave(model) && atZero < 1 + SLIGHT_SURPLUS)
    return `The population only just replaces itself (${atZero} times, when it is sparse), which magnifies the solver's rounding.`;
  if (model.minAggregate > (1 - SLIGHT_SURPLUS) * highestFloor(model))
    return "The floor is all or nearly all of the unharvested spawning stock, so what it leaves to harvest is lost in rounding. Give a lower floor, such as 99.9%.";
  return undefined;
}

/** A warning if the certificate does not confirm the answer. */
export function proofWarnings(model: Model, { status, reasons }: Certificate): Diagnostic[] {
  if (status === "certified") return [];
  const finding = `the answer is not confirmed to 1e-9 (${reasons[0]}).`;
  const text = [finding, causeOfRounding(model)].filter(Boolean).join(" ");
  return [diagnostic("warning", "not-certified", text)];
}

/** `warnings` are those about the harvest. The reference's answer has no certificate. */
export function answerRecord(
  { model, diagnostics }: LoadedModel,
  answer: Harvest | CompactAnswer,
  certificate: Certificate | undefined,
  warnings: readonly Diagnostic[],
): object {
  const { status = "unchecked", lower, upper } = certificate ?? {};
  const doubts = certificate ? proofWarnings(model, certificate) : [];
  return {
    ...answer,
    status,
    lower,
    upper,
    warnings: warningRecords([...diagnostics, ...doubts, ...warnings]),
    ...namesOf(model, answer),
    units: model.units,
  };
}
