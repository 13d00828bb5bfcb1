// Shows the values of the mark that is nearest to the pointer.
import type { Spot } from "../render/spots.js";
import { element } from "./dom.js";

/** A mark is found from this many pixels away. */
const REACH = 30;
/** A point wins over the bar or the shaded zone under the pointer from this many pixels away. */
const LEAD_OF_POINTS = 6;

/** The spot nearest to a point in a figure of this size, all in pixels. */
export function nearest(
  spots: readonly Spot[],
  x: number,
  y: number,
  { width, height }: Pick<DOMRect, "width" | "height">,
): Spot | undefined {
  let [best, least]: [Spot | undefined, number] = [undefined, REACH];
  for (const spot of spots) {
    const distance = Math.hypot(
      Math.max(spot.left * width - x, x - spot.right * width, 0),
      Math.max(spot.top * height - y, y - spot.bottom * height, 0),
    );
    const score = distance - (spot.isPoint ? LEAD_OF_POINTS : 0);
    // A tie goes to the later mark, which is drawn on top.
    if (score <= least) [best, least] = [spot, score];
  }
  return best;
}

/**
 * Makes `plot`, which holds a figure's image, answer the pointer. Returns a way to set its spots.
 */
export function showValuesOnHover(plot: HTMLElement): (spots: readonly Spot[]) => void {
  let spots: readonly Spot[] = [];
  const dot = element("div", { className: "spot", hidden: true });
  const hint = element("div", { className: "hint", hidden: true });
  plot.append(dot, hint);
  const show = (spot: Spot | undefined): void => {
    dot.hidden = hint.hidden = spot === undefined;
    if (!spot) return;
    const [x, y] = [50 * (spot.left + spot.right), 50 * (spot.top + spot.bottom)];
    hint.textContent = spot.text;
    for (const { style } of [dot, hint]) [style.left, style.top] = [`${x}%`, `${y}%`];
    // Shifted by the same share of its own width, the hint never leaves the figure's sides.
    hint.style.translate = `${-x}% ${y < 40 ? "0.8rem" : "calc(-100% - 0.8rem)"}`;
  };
  plot.onpointerdown = plot.onpointermove = ({ clientX, clientY }) => {
    const box = plot.getBoundingClientRect();
    show(nearest(spots, clientX - box.left, clientY - box.top, box));
  };
  // A finger leaves as soon as it is lifted, which is when its values can be read.
  plot.onpointerleave = ({ pointerType }) => {
    if (pointerType !== "touch") show(undefined);
  };
  return (next) => {
    spots = next;
    show(undefined);
  };
}
