// The recruitment curve of a file that has none, from the options.
import type { ParameterName } from "../../../model/curves/descriptor.js";
import { PARAMETER_NAMES, PARAMETERS, readRecruitment } from "../../../model/curves/registry.js";
import type { Remedy } from "../../../model/diagnostic.js";
import { ModelError, stop } from "../../../model/errors.js";
import type { Fields } from "../../../model/records.js";
import type { Recruitment } from "../../../model/types.js";
import type { TableOptions } from "../options.js";

const BY_STEEPNESS: Remedy = {
  label: "Set the curve by its steepness",
  ask: { steepness: "0.8", unfishedRecruits: "1000" },
};
const BY_SLOPE: Remedy = {
  label: "Give its slope and capacity",
  ask: { slope: "s", capacity: "K" },
};
const BY_SIZE: readonly Remedy[] = [
  { label: "If fecundity counts offspring, give a capacity alone", ask: { capacity: "500" } },
  { label: "Give the size of the unharvested population", ask: { carryingCapacity: "2000" } },
];

/** The option that gives the curve's capacity. */
function capacityOption({ carryingCapacity }: TableOptions): "capacity" | "carryingCapacity" {
  return carryingCapacity === undefined ? "capacity" : "carryingCapacity";
}

export function steepnessForCapacity(options: TableOptions): Remedy {
  return { ...BY_STEEPNESS, set: { [capacityOption(options)]: null } };
}

/** Stops if the options set the size of the population twice. */
function refuseTwoSizes(options: TableOptions): void {
  if (options.carryingCapacity === undefined) return;
  const place = { option: "carryingCapacity" };
  if (options.capacity !== undefined) {
    const text =
      "a carrying capacity counts the whole population and a capacity counts only the recruits. Each sets the other, so give one of them.";
    const remedies: Remedy[] = [
      { label: "Keep the carrying capacity", set: { capacity: null } },
      { label: "Keep the capacity", set: { carryingCapacity: null } },
    ];
    throw stop("contradictory-options", text, { place, remedies });
  }
  if (options.steepness !== undefined || options.unfishedRecruits !== undefined) {
    const text = "a curve that is set by its steepness takes its size from the unfished recruits.";
    const remedies: Remedy[] = [
      { label: "Keep the steepness", set: { carryingCapacity: null } },
      { label: "Keep the carrying capacity", set: { steepness: null, unfishedRecruits: null } },
    ];
    throw stop("contradictory-options", text, { place, remedies });
  }
}

/**
 * The whole population's curve. It is Beverton-Holt unless the options name another. A carrying
 * capacity stands in its `capacity`, until `fitCapacity` converts it.
 */
export function curveFromFlags(
  options: TableOptions,
  countsOffspring: boolean,
): { curve: Recruitment; isSlopeAssumed: boolean } {
  const { recruitment: type = "beverton-holt" } = options;
  const isNamed = options.recruitment !== undefined;
  refuseTwoSizes(options);
  const size = capacityOption(options);
  const optionOf = <Key extends string>(key: Key): Key | typeof size =>
    key === "capacity" ? size : key;
  const given = PARAMETER_NAMES.filter((key) => options[optionOf(key)] !== undefined);
  if (given.length === 0 && type === "beverton-holt") {
    const bySize = BY_SIZE.map((remedy) => ({
      ...remedy,
      ...(isNamed && { set: { recruitment: null } }),
    }));
    const remedies = [
      { ...BY_STEEPNESS, set: { recruitment: type } },
      ...(countsOffspring ? bySize : [BY_SLOPE]),
    ];
    const text = isNamed
      ? `the ${type} curve needs its parameters.`
      : "the file has no recruitment curve.";
    throw stop("no-curve", text, { remedies });
  }
  const fields: Record<string, unknown> = { type };
  for (const key of given)
    fields[key] = key === "points" ? readPoints(options[key] ?? "") : options[optionOf(key)];
  const isSlopeAssumed = !isNamed && given.join() === "capacity";
  if (isSlopeAssumed && !countsOffspring) {
    const text = `a capacity alone is for a fecundity that counts offspring, and maturity times weight does not.`;
    const remedies = [
      steepnessForCapacity(options),
      size === "capacity" ? BY_SLOPE : { label: "Give its slope too", ask: { slope: "s" } },
    ];
    throw stop("capacity-without-offspring", text, { place: { option: size }, remedies });
  }
  const curve = readCurve(isSlopeAssumed ? { ...fields, slope: 1 } : fields, optionOf);
  return { curve, isSlopeAssumed };
}

/** These replace the validator's texts that speak of a model file's lists. */
const POINTS_FAULTS: Partial<Record<string, string>> = {
  "no-points": "no points found. Give a list such as 10:50,30:80.",
  "not-a-pair": "this is not a pair. Write each point as a:f.",
};

/** Validates a curve, and blames an option where the validator blames a key. */
function readCurve(fields: Fields, optionOf: (key: string) => string): Recruitment {
  try {
    return readRecruitment(fields, "");
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const { fault, problem } = error;
    const option = optionOf(
      PARAMETER_NAMES.find((name) => error.place.startsWith(`.${name}`)) ?? "recruitment",
    );
    const point = /\[(\d+)/.exec(error.place)?.[1];
    const text = `${point ? `point ${Number(point) + 1}: ` : ""}${POINTS_FAULTS[fault.kind] ?? problem}`;
    if (fault.kind !== "unknown-key") throw stop(fault.kind, text, { place: { option } });
    const known = fault.known.filter((key): key is ParameterName => key in PARAMETERS);
    const ask = Object.fromEntries(known.map((key) => [optionOf(key), PARAMETERS[key][0]]));
    throw stop("unknown-parameter", `the ${String(fields.type)} curve has no such parameter.`, {
      place: { option: optionOf(fault.key) },
      remedies: [
        { label: "Give its own parameters", set: { [optionOf(fault.key)]: null }, ask },
        { label: "Name another curve", ask: { recruitment: "TYPE" } },
      ],
    });
  }
}

/** Reads "10:50,30:80", or a list as a model file has it. */
function readPoints(text: string): string[][] {
  const pairs = text.includes("[")
    ? text.replace(/^\s*\[\s*\[|\]\s*\]\s*$/g, "").split(/\]\s*,\s*\[/)
    : text.split(",");
  return pairs.map((pair) => pair.split(/[:,]/));
}
