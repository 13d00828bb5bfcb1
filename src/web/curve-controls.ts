import { parseFraction } from "../model/numbers.js";
import {
  CURVE_FORMS,
  type CurveForm,
  firstValue,
  fourDigits,
  meaningKey,
  meaningOf,
  sliderRange,
} from "./curve-forms.js";
import { byId, element, part } from "./dom.js";
import { optionInWords } from "./fields.js";
import type { CurveFlags, CurveParameter, Scale } from "./messages.js";

/** The scale that is assumed until a model has been solved. */
const USUAL_SCALE: Scale = { aggregate: 1000, recruits: 1000, population: 1000 };
const SLIDER_STEPS = 200;

/** The list of curves, and a slider and a field for each parameter. */
export class CurveControls {
  scale = USUAL_SCALE;
  private form = CURVE_FORMS[0];
  private values: Partial<Record<CurveParameter, string>> = {};
  /** What the user has given since the file was opened, for any curve, by `meaningKey`. */
  private readonly given = new Map<string, string>();
  private readonly list = byId("curve", HTMLSelectElement);

  constructor(private readonly onChange: () => void) {
    this.list.append(
      ...CURVE_FORMS.map(({ id, label }) => element("option", { value: id }, label)),
    );
    this.list.onchange = () => {
      this.choose(this.list.value);
      onChange();
    };
  }

  get flags(): CurveFlags | undefined {
    return this.form === CURVE_FORMS[0]
      ? undefined
      : { recruitment: this.form.type, ...this.values };
  }

  get formId(): string {
    return this.form.id;
  }

  /** The parameters that still have the starting values which the page made up. */
  get placeholders(): CurveParameter[] {
    return this.form.parameters.filter((name) => !this.given.has(meaningKey(name, this.form)));
  }

  /** Takes the values that are shown as the user's own. */
  accept(): void {
    for (const name of this.placeholders) this.give(name, this.values[name] ?? "");
  }

  /**
   * A model file or a report comes with a curve, and a table does not. Only the reader of tables
   * can fit a curve to a carrying capacity.
   */
  offerOwnCurve(hasOne: boolean): void {
    this.list.options[0].text = hasOne ? "As in the file" : CURVE_FORMS[0].label;
    const isRuledOut = ({ parameters }: CurveForm): boolean =>
      hasOne && parameters.includes("carryingCapacity");
    CURVE_FORMS.forEach((form, k) => (this.list.options[k].disabled = isRuledOut(form)));
    if (isRuledOut(this.form)) this.choose(CURVE_FORMS[0].id);
  }

  reset(): void {
    this.scale = USUAL_SCALE;
    this.given.clear();
    this.offerOwnCurve(false);
    this.choose(CURVE_FORMS[0].id);
  }

  /** Shows a form of curve. A parameter that was never given gets a starting value. */
  choose(id: string, flags: CurveFlags = {}): void {
    const form = CURVE_FORMS.find((known) => known.id === id) ?? CURVE_FORMS[0];
    for (const name of form.parameters) {
      // The flags repeat what is shown, and that may be a placeholder.
      const value = flags[name];
      if (value !== undefined && value !== this.values[name])
        this.given.set(meaningKey(name, form), value);
    }
    [this.form, this.list.value] = [form, form.id];
    this.values = Object.fromEntries(
      form.parameters.map((name) => [
        name,
        this.given.get(meaningKey(name, form)) ?? firstValue(name, form, this.scale),
      ]),
    );
    part("parameters").replaceChildren(...form.parameters.map((name) => this.control(name)));
  }

  private give(name: CurveParameter, value: string): void {
    this.values[name] = value;
    this.given.set(meaningKey(name, this.form), value);
    part(`${name}-made-up`).hidden = true;
  }

  private control(name: CurveParameter): HTMLElement {
    const words = optionInWords(name);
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
    // The slider is logarithmic. It follows the field, and gets a new range if the field leaves it.
    const follow = (): void => {
      const value = parseFraction(typed.value) ?? NaN;
      if (!(value > 0)) return;
      if (!(value >= least && value <= most)) [least, most] = sliderRange(name, this.form, value);
      slider.valueAsNumber = (SLIDER_STEPS * Math.log(value / least)) / Math.log(most / least);
      slider.ariaValueText = typed.value;
    };
    const tell = (): void => {
      this.give(name, typed.value.trim());
      this.onChange();
    };
    follow();
    typed.oninput = () => {
      follow();
      tell();
    };
    slider.oninput = () => {
      slider.ariaValueText = typed.value = fourDigits(
        least * (most / least) ** (slider.valueAsNumber / SLIDER_STEPS),
      );
      tell();
    };
    return element(
      "div",
      { className: `parameter ${name}` },
      element(
        "label",
        { htmlFor: name },
        `${words} `,
        element(
          "mark",
          { id: `${name}-made-up`, hidden: !this.placeholders.includes(name) },
          "made up",
        ),
      ),
      typed,
      slider,
      element("small", {}, meaningOf(name)),
    );
  }
}
