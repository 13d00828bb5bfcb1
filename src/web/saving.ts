// The contents of the files that the page saves. Each is what the command line would write.
import { stabilityOf } from "../analysis/stability.js";
import { answerCsv } from "../formats/answer.js";
import { jsonText } from "../formats/json-text.js";
import { isConcave } from "../model/concave.js";
import { within } from "../model/diagnostic.js";
import { modelData } from "../model/serialise.js";
import { answerRecord } from "../render/answer-record.js";
import { stabilityWarnings } from "../render/stability.js";
import { chartsOf } from "./charts.js";
import type { SavedName } from "./messages.js";
import { svgOf } from "./picture.js";
import type { Study } from "./study.js";

function answerOf({ input, loaded, model, answer, certificate, warnings, costs }: Study): object {
  const file = input.files.length > 1 ? undefined : input.files[0].name;
  const diagnostics = loaded.diagnostics.map((found) => within({ file }, found));
  const unstable = isConcave(model) ? [] : stabilityWarnings(stabilityOf(model, answer));
  const all = [...warnings, ...unstable];
  return { ...answerRecord({ ...loaded, diagnostics }, answer, certificate, all), costs };
}

export async function contentOf(name: SavedName, studied: Study): Promise<Blob> {
  const { loaded, model, answer } = studied;
  const make = chartsOf(studied).find(([figure]) => name === `${figure}.svg`)?.[1];
  if (make) return new Blob([await svgOf(make())], { type: "image/svg+xml" });
  if (name === "harvest.csv") return new Blob([...answerCsv(model, answer, "file")]);
  const record = name === "model.json" ? modelData(loaded.model) : answerOf(studied);
  return new Blob([...jsonText(record)]);
}
