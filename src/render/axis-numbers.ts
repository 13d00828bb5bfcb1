// Gives all the numbers of an axis one format. The format depends on the axis's range, which only
// Vega knows, so the labels and the title become expressions that call the functions here.
import { type Axis, expressionFunction, type Scope, type Spec } from "vega";
import { superscript } from "./text.js";

/** An axis that ends in this range has plain numbers. */
const PLAIN = { from: 0.01, below: 1e6 };
/** A logarithmic axis with plain numbers starts no lower than this. */
const LEAST_PLAIN_LOG = 1e-4;

/** Drops the rounding errors of a tick's value, and writes a true minus sign. */
function plain(number: number): string {
  return String(Number(number.toPrecision(12))).replace("-", "−");
}

/** The power of ten, a multiple of 3, by which the labels of a linear axis are divided. */
function sharedExponent(domain: readonly number[]): number {
  const end = Math.max(...domain.map(Math.abs));
  const isPlain = !(end > 0) || (end >= PLAIN.from && end < PLAIN.below);
  return isPlain ? 0 : 3 * Math.floor(Math.log10(end) / 3);
}

function linearLabel(value: number, domain: readonly number[]): string {
  return plain(value / Number(`1e${sharedExponent(domain)}`));
}

/** The factor of an upright axis gets a line of its own, since a panel can be low. */
function linearTitle(title: string, domain: readonly number[], isUpright: boolean): string[] {
  const exponent = sharedExponent(domain);
  if (exponent === 0) return [title];
  const factor = `× 10${superscript(exponent)}`;
  return isUpright ? [title, factor] : [`${title}, ${factor}`];
}

function logLabel(value: number, [least, most]: readonly number[]): string {
  if (least >= LEAST_PLAIN_LOG && most < PLAIN.below) return plain(value);
  const [digits, exponent] = value.toExponential(6).split("e").map(Number);
  return `${digits === 1 ? "" : `${digits}×`}10${superscript(exponent)}`;
}

for (const [name, format] of Object.entries({ linearLabel, linearTitle, logLabel }))
  expressionFunction(name, format);

function formatAxis(axis: Axis, scaleType: string | undefined): void {
  if (axis.format !== undefined || axis.encode?.labels || axis.labels === false) return;
  const domain = `domain(${JSON.stringify(axis.scale)})`;
  const label = (signal: string): void => {
    axis.encode = { ...axis.encode, labels: { update: { text: { signal } } } };
  };
  // Vega leaves the minor ticks of a logarithmic axis without a label.
  if (scaleType === "log") label(`datum.label && logLabel(datum.value, ${domain})`);
  if (scaleType !== "linear" || typeof axis.title !== "string") return;
  label(`linearLabel(datum.value, ${domain})`);
  const isUpright = axis.orient === "left" || axis.orient === "right";
  axis.title = { signal: `linearTitle(${JSON.stringify(axis.title)}, ${domain}, ${isUpright})` };
}

/** Changes every numeric axis of a compiled chart, unless it has a format or labels of its own. */
export function withUniformNumbers(spec: Spec): Spec {
  const visit = ({ scales = [], axes = [], marks = [] }: Scope, outer: Scope["scales"]): void => {
    const known = [...scales, ...(outer ?? [])];
    for (const axis of axes) formatAxis(axis, known.find(({ name }) => name === axis.scale)?.type);
    for (const mark of marks) if (mark.type === "group") visit(mark, known);
  };
  visit(spec, []);
  return spec;
}
