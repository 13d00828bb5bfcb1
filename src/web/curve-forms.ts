// The curves in the page's list, with a starting value and a slider's range for each parameter.
import {
  CURVE_TYPES,
  type CurveType,
  formsOf,
  PARAMETER_NAMES,
  PARAMETERS,
} from "../model/curves/registry.js";
import type { CurveFlags, CurveParameter, Scale } from "./messages.js";

/** A type of curve with one of its sets of parameters. */
export interface CurveForm {
  readonly id: string;
  readonly label: string;
  readonly type?: CurveType;
  readonly parameters: readonly CurveParameter[];
}

export const CURVE_PARAMETERS: readonly CurveParameter[] = [...PARAMETER_NAMES, "carryingCapacity"];

export function meaningOf(name: CurveParameter): string {
  return name === "carryingCapacity"
    ? "the whole population when nothing is harvested, counted just after the recruits arrive"
    : PARAMETERS[name][1];
}

const LABELS: Readonly<Record<CurveType, string>> = {
  "beverton-holt": "Beverton-Holt",
  "hockey-stick": "Hockey stick",
  skellam: "Skellam",
  power: "Power",
  logarithmic: "Logarithmic",
  "piecewise-linear": "Concave, through points",
  ricker: "Ricker",
  shepherd: "Shepherd",
  sigmoid: "Sigmoid (depensation)",
  tabulated: "Any shape, through points",
};

export const CURVE_FORMS: readonly CurveForm[] = [
  { id: "none", label: "Choose a curve…", parameters: [] },
  { id: "carrying capacity", label: "Carrying capacity alone", parameters: ["carryingCapacity"] },
  { id: "offspring", label: "Beverton-Holt, from offspring", parameters: ["capacity"] },
  ...CURVE_TYPES.flatMap((type) =>
    formsOf(type).map((parameters) => {
      const isSteep = parameters.includes("steepness");
      return {
        id: isSteep ? `${type} steepness` : type,
        label: LABELS[type] + (isSteep ? ", by steepness" : ""),
        type,
        parameters,
      };
    }),
  ),
  {
    id: "slope and carrying capacity",
    label: "Slope and carrying capacity",
    type: "beverton-holt",
    parameters: ["slope", "carryingCapacity"],
  },
];

/**
 * A form that has the wanted parameters. Of several, it is one of the type in `flags`, and then the
 * one that keeps most of their values.
 */
export function formWith(
  wanted: readonly CurveParameter[],
  flags: CurveFlags,
): CurveForm | undefined {
  const fit = ({ type, parameters }: CurveForm): number =>
    (type === flags.recruitment ? CURVE_PARAMETERS.length : 0) +
    parameters.filter((name) => flags[name] !== undefined).length;
  return CURVE_FORMS.slice(1)
    .filter(({ parameters }) => wanted.every((name) => parameters.includes(name)))
    .sort((one, other) => fit(other) - fit(one))
    .at(0);
}

/** These parameters mean something else in each curve that has them. */
const PECULIAR: readonly CurveParameter[] = ["scale", "threshold", "exponent"];

/** Parameters with the same key mean the same, so a value given for one holds for the others. */
export function meaningKey(name: CurveParameter, { id }: CurveForm): string {
  return PECULIAR.includes(name) ? `${id} ${name}` : name;
}

/** The slider of a size runs from its value divided by this to its value times this. */
const REACH = 10;

export function fourDigits(number: number): string {
  return String(Number(number.toPrecision(4)));
}

/** A starting value, chosen so that the unharvested stock stays about the same. */
export function firstValue(
  name: CurveParameter,
  { type }: CurveForm,
  { aggregate, recruits, population }: Scale,
): string {
  if (name === "points")
    return `${fourDigits(aggregate / 5)}:${fourDigits(0.8 * recruits)},${fourDigits(aggregate)}:${fourDigits(recruits)}`;
  const values = {
    steepness: 0.8,
    unfishedRecruits: recruits,
    slope: (5 * recruits) / aggregate,
    capacity: type === undefined || type === "hockey-stick" ? recruits : 1.2 * recruits,
    carryingCapacity: population,
    scale: type === "power" ? recruits / Math.sqrt(aggregate) : 0.4 * recruits,
    threshold: aggregate / (type === "sigmoid" ? 4 : 2),
    exponent: type === "power" ? 0.5 : 2,
  };
  return fourDigits(values[name]);
}

export function sliderRange(
  name: CurveParameter,
  { type }: CurveForm,
  value: number,
): [least: number, most: number] {
  if (name === "steepness") return [0.21, type === "ricker" ? 4 : 1];
  if (name === "exponent")
    return type === "power" ? [0.05, 0.95] : [type === "sigmoid" ? 1 : 0.3, 8];
  return [value / REACH, value * REACH];
}
