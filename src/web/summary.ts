// Puts a result, or the reason that there is none, into the words that the page shows.
import { costsOf } from "../analysis/costs.js";
import { msy } from "../analysis/fishery/msy.js";
import { landscapeOf } from "../analysis/landscape.js";
import { steadyStabilities } from "../analysis/stability.js";
import { unharvestedAggregate } from "../analysis/unharvested.js";
import { checkAnswer } from "../certificate/certify.js";
import type { LoadedModel } from "../formats/read.js";
import type { Preview } from "../formats/table/options.js";
import { isConcave } from "../model/concave.js";
import { recruitsAt } from "../model/curves/packed.js";
import { diagnostic } from "../model/diagnostic.js";
import { InputError, messageOf } from "../model/errors.js";
import { sum } from "../model/sums.js";
import type { Answer } from "../model/types.js";
import { costRows } from "../render/costs.js";
import { describeCeiling } from "../render/fishery.js";
import { harvestRows, SUPREMUM_NOTE, yieldUnit } from "../render/harvest.js";
import { describeLandscape } from "../render/landscape.js";
import { percent, significant, withUnit } from "../render/text.js";
import { harvestWarnings } from "../render/warnings.js";
import type { Solved, Stopped } from "./messages.js";

/** Checks the answer with the certificate, and describes it. */
export function summarise(loaded: LoadedModel, answer: Answer, preview: Preview): Solved {
  const model = loaded.strictModel ?? loaded.model;
  const { fileModel, kind, diagnostics, isInIndividuals, fishery } = loaded;
  const { status, reasons, lower, upper } = checkAnswer(model, answer);
  const full = unharvestedAggregate(model);
  const { rows, more } = harvestRows(model, answer);
  const costs = costsOf(model, answer, fileModel);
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
    fishery && describeCeiling(msy(fishery)),
  ];
  return {
    kind: "solved",
    preview,
    readAs: kind ?? "a model file",
    diagnostics: [...diagnostics, ...harvestWarnings(model, answer, kind !== undefined)],
    isCertified: status === "certified",
    proof: `${status === "certified" ? "" : `${reasons[0]}. `}The best yield lies between ${lower} and ${upper}.`,
    yield: significant(answer.objective),
    unit: yieldUnit(model, isInIndividuals),
    stock: `It leaves a spawning stock of ${withUnit(significant(answer.aggregate, 5), model.units?.aggregate)}, which is ${percent(answer.aggregate / full)} of the unharvested ${significant(full, 5)}.`,
    harvest: rows,
    remarks: remarks.flatMap((remark) => (remark ? remark.trim() : [])),
    scale: {
      aggregate: full,
      recruits: sum(recruitsAt(model.curves, full).values),
    },
  };
}

/** Any error but an `InputError` is a fault of the page. */
export function stoppedBy(error: unknown, preview: Preview): Stopped {
  const text = `the page failed on it (${messageOf(error)}). Try the command line.`;
  const found =
    error instanceof InputError ? error.diagnostic : diagnostic("stop", "page-failed", text);
  return { kind: "stopped", preview, diagnostic: found };
}
