import { PARAMETER_NAMES, readRecruitment } from "../../model/curves/registry.js";
import { InputError, ModelError } from "../../model/errors.js";
import type { Recruitment } from "../../model/types.js";
import { flagOf, type TableOptions } from "./options.js";

/** The whole population's curve, from the flags. */
export function curveFromFlags(options: TableOptions): Recruitment {
  if (options.recruitment === undefined) {
    throw new InputError(
      "a life table has no recruitment curve, so give one with flags, such as --recruitment beverton-holt --steepness 0.8 --unfished-recruits 1000.",
    );
  }
  const fields: Record<string, unknown> = { type: options.recruitment };
  for (const key of PARAMETER_NAMES) {
    const text = options[key];
    if (text !== undefined) fields[key] = key === "points" ? readPoints(text) : text;
  }
  try {
    return readRecruitment(fields, "");
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const flag = ["", ".type"].includes(error.place)
      ? "--recruitment"
      : flagOf(error.place.slice(1));
    throw new InputError(`${flag}: ${inTermsOfFlags(error)}`);
  }
}

/** The validator's remedies speak of a model file's keys and lists. */
function inTermsOfFlags({ fault, problem }: ModelError): string {
  switch (fault.kind) {
    case "unknown-key": {
      const flags = fault.known.filter((key) => key !== "type").map(flagOf);
      return `this curve has no ${flagOf(fault.key)}. It takes ${flags.join(" and ")}.`;
    }
    case "no-points":
      return "no points found. Give a list such as 10:50,30:80.";
    case "not-a-pair":
      return "this is not a pair. Write each point as a:f.";
    default:
      return problem;
  }
}

/** "10:50,30:80", or the list of a model file. */
function readPoints(text: string): string[][] {
  const pairs = text.includes("[")
    ? text.replace(/^\s*\[\s*\[|\]\s*\]\s*$/g, "").split(/\]\s*,\s*\[/)
    : text.split(",");
  return pairs.map((pair) => pair.split(/[:,]/));
}
