// The list of all kinds of curve, and the functions that read, rescale or classify any of them.
import { unboxed } from "../boxing.js";
import { describe, ModelError, suggest } from "../errors.js";
import { type Fields, isRecord, refuseUnknownKeys } from "../records.js";
import type { CustomRecruitment, Recruitment } from "./recruitment.js";
import { bevertonHolt } from "./beverton-holt.js";
import {
  CONCAVE_AND_RISING,
  type Shape,
  type CurveDescriptor,
  type CurveOf,
  type ParameterName,
  type ParameterReader,
} from "./descriptor.js";
import { hockeyStick } from "./hockey-stick.js";
import { logarithmic } from "./logarithmic.js";
import { piecewiseLinear } from "./piecewise-linear.js";
import { power } from "./power.js";
import { ricker } from "./ricker.js";
import { shepherd } from "./shepherd.js";
import { sigmoid } from "./sigmoid.js";
import { skellam } from "./skellam.js";
import { tabulated } from "./tabulated.js";

export type CurveType = Exclude<Recruitment["type"], "custom">;

const CURVES: { readonly [Type in CurveType]: CurveDescriptor<CurveOf<Type>> } = {
  "beverton-holt": bevertonHolt,
  "hockey-stick": hockeyStick,
  skellam,
  power,
  logarithmic,
  "piecewise-linear": piecewiseLinear,
  ricker,
  shepherd,
  sigmoid,
  tabulated,
};

export const CURVE_TYPES = Object.keys(CURVES) as readonly CurveType[];

/** The placeholder and the help text of each parameter's option. */
export const PARAMETERS: Readonly<
  Record<ParameterName, readonly [placeholder: string, meaning: string]>
> = {
  steepness: ["h", "the share of the unfished recruits that a fifth of the unfished spawners give"],
  unfishedRecruits: ["R", "recruits a year when nothing is harvested"],
  slope: ["s", "recruits for each unit of a small spawning stock"],
  capacity: ["K", "the greatest number of recruits"],
  scale: ["s", "the factor that multiplies the curve"],
  threshold: [
    "a",
    "the spawning stock that halves a Shepherd curve's recruits per spawner, or gives half a sigmoid's capacity",
  ],
  exponent: ["e", "the curve's exponent"],
  points: ["a:f,…", "such as 10:50,30:80"],
};

export const PARAMETER_NAMES = Object.keys(PARAMETERS) as readonly ParameterName[];

/** The parameters of each way in which a curve can be given. */
export function formsOf(type: CurveType): readonly (readonly ParameterName[])[] {
  return CURVES[type].forms.map((form) => Object.keys(form) as ParameterName[]);
}

const FORMS = new Map<unknown, ReturnType<typeof formsOf>>(
  CURVE_TYPES.map((type) => [type, formsOf(type)]),
);
const KEYS = new Map<unknown, string[]>(
  CURVE_TYPES.map((type) => [type, [...new Set(["type", ...formsOf(type).flat()])]]),
);

function descriptorOf(type: CurveType): CurveDescriptor<Recruitment> {
  return CURVES[type];
}

/**
 * Whether a curve is concave and never falls (condition 5 of the paper). A user's own function
 * counts as such here, and `prepareCustom` checks it later.
 */
export function isConcaveCurve(curve: Recruitment): boolean {
  const { isConcave, isRising } = shapeOf(curve);
  return isConcave && isRising;
}

export function shapeOf(curve: Recruitment): Shape {
  return curve.type === "custom" ? CONCAVE_AND_RISING : descriptorOf(curve.type).shape(curve);
}

/** The curve a ↦ recruits · f(a / aggregate): a share of f, or f in other units. */
export function rescaleCurve(curve: Recruitment, recruits: number, aggregate = 1): Recruitment {
  return curve.type === "custom"
    ? { type: "custom", f: (a) => recruits * curve.f(a / aggregate) }
    : descriptorOf(curve.type).rescale(curve, recruits, aggregate);
}

/** Validates and copies one group's curve. */
export function readRecruitment(given: unknown, place: string): Recruitment {
  const input = unboxed(given);
  if (typeof input === "function") return readCustom({ f: input }, place);
  if (!isRecord(input)) {
    throw new ModelError(
      place,
      `found ${describe(input)}. Give a curve such as {"type": "beverton-holt", "slope": 2, "capacity": 100}.`,
    );
  }
  const type = unboxed(input.type);
  if (type === "custom") return readCustom(input, place);
  const [forms, keys] = [FORMS.get(type), KEYS.get(type)];
  if (!forms || !keys)
    throw new ModelError(`${place}.type`, whyUnknown(type), { kind: "unknown-curve", found: type });
  const descriptor = descriptorOf(type as CurveType);
  descriptor.refuseLookalikes?.(input, place);
  refuseUnknownKeys(input, keys, place);

  const chosen = chooseForm(forms, input, place);
  const readers = descriptor.forms[chosen] as Readonly<Record<string, ParameterReader<unknown>>>;
  const curve: Record<string, unknown> = { type };
  for (const key of forms[chosen]) curve[key] = readers[key](input[key], place, key);
  return curve as Recruitment;
}

/** The index of the form whose keys the input uses, or 0 if it uses none. */
function chooseForm(forms: readonly (readonly string[])[], fields: Fields, place: string): number {
  let chosen: number | undefined;
  for (let k = 0; k < forms.length; k++) {
    if (!forms[k].some((key) => key in fields)) continue;
    if (chosen !== undefined) {
      const ways = forms.map((keys) => keys.join(" and ")).join(", or ");
      throw new ModelError(place, `two forms are mixed. Give either ${ways}.`);
    }
    chosen = k;
  }
  return chosen ?? 0;
}

/** What FLR, frasyr and others call the same curves. */
const OTHER_NAMES: readonly (readonly [RegExp, CurveType])[] = [
  [/^(?:seg.?reg|segmented|hs$|broken.?stick|ockham)/i, "hockey-stick"],
  [/^(?:bh$|bev.?holt)/i, "beverton-holt"],
  [/^cushing/i, "power"],
  [/^depensat/i, "sigmoid"],
];

function whyUnknown(type: unknown): string {
  if (typeof type !== "string") {
    return `found ${describe(type)}. Name the curve: ${CURVE_TYPES.join(", ")}.`;
  }
  const known = OTHER_NAMES.find(([name]) => name.test(type))?.[1];
  const remedy = known
    ? `Did you mean "${known}", as it is called here?`
    : suggest(type, CURVE_TYPES);
  return `unknown curve ${describe(type)}. ${remedy}`;
}

function readCustom(fields: Fields, place: string): CustomRecruitment {
  refuseUnknownKeys(fields, ["type", "f", "derivative"], place);
  const { f, derivative } = fields;
  if (typeof f !== "function" || !(derivative === undefined || typeof derivative === "function")) {
    throw new ModelError(
      place,
      `a custom curve needs a function "f", and "derivative" must be one too if given. In a file, use ${CURVE_TYPES.join(", ")}.`,
    );
  }
  return { type: "custom", f, derivative } as CustomRecruitment;
}
