import type { ParameterName } from "../model/curves/descriptor.js";
import { CURVE_TYPES, type CurveType, formsOf, PARAMETERS } from "../model/curves/registry.js";
import { parseFraction } from "../model/numbers.js";
import { byId, element, part } from "./dom.js";
import type { CurveFlags, Scale } from "./messages.js";

interface CurveForm {
  readonly id: string;
  readonly label: string;
  readonly type?: CurveType;
  readonly parameters: readonly ParameterName[];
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

const FORMS: readonly CurveForm[] = [
  { id: "none", label: "Choose a curve…", parameters: [] },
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
];

const USUAL_SCALE: Scale = { aggregate: 1000, recruits: 1000 };
const SLIDER_STEPS = 200;
/** A slider for a size reaches this factor to each side. */
const REACH = 10;

function short(number: number): string {
  return String(Number(number.toPrecision(4)));
}

/** Values that give about the same unharvested stock as before. */
function firstValue(
  name: ParameterName,
  { type }: CurveForm,
  { aggregate, recruits }: Scale,
): string {
  if (name === "points")
    return `${short(aggregate / 5)}:${short(0.8 * recruits)},${short(aggregate)}:${short(recruits)}`;
  const values = {
    steepness: 0.8,
    unfishedRecruits: recruits,
    slope: (5 * recruits) / aggregate,
    capacity: type === undefined || type === "hockey-stick" ? recruits : 1.2 * recruits,
    scale: type === "power" ? recruits / Math.sqrt(aggregate) : 0.4 * recruits,
    threshold: aggregate / (type === "sigmoid" ? 4 : 2),
    exponent: type === "power" ? 0.5 : 2,
  };
  return short(values[name]);
}

function rangeOf(
  name: ParameterName,
  { type }: CurveForm,
  value: number,
): [least: number, most: number] {
  if (name === "steepness") return [0.21, type === "ricker" ? 4 : 1];
  if (name === "exponent")
    return type === "power" ? [0.05, 0.95] : [type === "sigmoid" ? 1 : 0.3, 8];
  return [value / REACH, value * REACH];
}

/** The list of curves, and a slider and a field for each parameter. */
export class CurveControls {
  scale = USUAL_SCALE;
  private form = FORMS[0];
  private values: Partial<Record<ParameterName, string>> = {};
  private readonly list = byId("curve", HTMLSelectElement);

  constructor(private readonly onChange: () => void) {
    this.list.append(...FORMS.map(({ id, label }) => element("option", { value: id }, label)));
    this.list.onchange = () => {
      this.choose(this.list.value);
      onChange();
    };
  }

  get flags(): CurveFlags | undefined {
    return this.form === FORMS[0] ? undefined : { recruitment: this.form.type, ...this.values };
  }

  /** A model file or a report comes with a curve, and a table does not. */
  offerOwnCurve(hasOne: boolean): void {
    this.list.options[0].text = hasOne ? "As in the file" : FORMS[0].label;
  }

  reset(): void {
    this.scale = USUAL_SCALE;
    this.offerOwnCurve(false);
    this.choose(FORMS[0].id);
  }

  choose(id: string, given: CurveFlags = {}): void {
    const form = FORMS.find((known) => known.id === id) ?? FORMS[0];
    [this.form, this.list.value] = [form, form.id];
    this.values = Object.fromEntries(
      form.parameters.map((name) => [name, given[name] ?? firstValue(name, form, this.scale)]),
    );
    part("parameters").replaceChildren(...form.parameters.map((name) => this.control(name)));
  }

  private control(name: ParameterName): HTMLElement {
    const words = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    const typed = element("input", {
      id: name,
      value: this.values[name],
      autocomplete: "off",
      spellcheck: false,
      inputMode: name === "points" ? "text" : "decimal",
    });
    const slider = element("input", {
      type: "range",
      id: `${name}-slider`,
      min: "0",
      max: String(SLIDER_STEPS),
      hidden: name === "points",
      ariaLabel: `${words}, slider`,
    });
    let [least, most] = [NaN, NaN];
    const follow = (): void => {
      const value = parseFraction(typed.value) ?? NaN;
      if (!(value > 0)) return;
      if (!(value >= least && value <= most)) [least, most] = rangeOf(name, this.form, value);
      slider.valueAsNumber = (SLIDER_STEPS * Math.log(value / least)) / Math.log(most / least);
      slider.ariaValueText = typed.value;
    };
    const tell = (): void => {
      this.values[name] = typed.value;
      this.onChange();
    };
    follow();
    typed.oninput = () => {
      follow();
      tell();
    };
    slider.oninput = () => {
      slider.ariaValueText = typed.value = short(
        least * (most / least) ** (slider.valueAsNumber / SLIDER_STEPS),
      );
      tell();
    };
    return element(
      "div",
      { className: `parameter ${name}` },
      element("label", { htmlFor: name }, words),
      typed,
      slider,
      element("small", {}, PARAMETERS[name][1]),
    );
  }
}
