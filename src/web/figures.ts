// The figures as the page shows them. The worker paints them, and writes one as SVG when asked.
import { byId, element, part } from "./dom.js";
import { showValuesOnHover } from "./hover.js";
import type { FigureName, Picture } from "./messages.js";

const CAPTIONS: Readonly<Record<FigureName, readonly [title: string, description: string]>> = {
  rules: ["Yield by age and rate", "The yield of each simple rule, with the best one marked"],
  yield: [
    "Yield by spawning stock",
    "The best yield at each spawning stock, with the optimum marked",
  ],
  fishing: [
    "The fishery: yield by F",
    "The steady yield at each F under the fishery's selectivity, with its reference points",
  ],
  "minimum-age": [
    "The fishery: yield by age",
    "The steady yield at the best F for each minimum age, between the MSY and the ceiling",
  ],
  curve: ["The recruitment curve", "Recruits against spawning stock, with the optimum marked"],
  stock: [
    "Stock and harvest by class",
    "Bars of the stock that is left and of the harvest, for each class",
  ],
  sensitivity: ["What the yield depends on", "Bars of the largest elasticities of the best yield"],
};

export const FIGURE_NAMES = Object.keys(CAPTIONS) as readonly FigureName[];

/** Adds a figure to the page, and returns the function that shows a picture in it or hides it. */
function addFigure(name: FigureName): (picture?: Picture) => void {
  const [title, description] = CAPTIONS[name];
  const save = element(
    "button",
    { type: "button", id: `save-${name}.svg`, ariaLabel: `Save SVG: ${title}` },
    "Save SVG",
  );
  const canvas = element("canvas", { id: `${name}-figure`, role: "img", ariaLabel: description });
  const plot = element("div", { className: "plot" }, canvas);
  const setSpots = showValuesOnHover(plot);
  const caption = element("figcaption", {}, element("h3", {}, title), save);
  const figure = element("figure", { hidden: true }, caption, plot);
  part("figures").append(figure);
  return (picture) => {
    figure.hidden = picture === undefined;
    setSpots(picture?.spots ?? []);
    if (!picture) return;
    [canvas.width, canvas.height] = [picture.bitmap.width, picture.bitmap.height];
    canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(picture.bitmap);
  };
}

const FIGURES = new Map(FIGURE_NAMES.map((name) => [name, addFigure(name)]));

export function showFigure(name: FigureName, picture: Picture | undefined): void {
  FIGURES.get(name)?.(picture);
}

/** While no figure is shown, its width is unknown, so it is painted to suit the widest column. */
const WIDEST_FIGURE = 600;

/** The width of a figure in the screen's pixels. Painting any more of them only takes longer. */
export function figurePixels(): number {
  return Math.round((part("yield-figure").clientWidth || WIDEST_FIGURE) * devicePixelRatio);
}

export function clearFigures(): void {
  for (const show of FIGURES.values()) show();
}

/**
 * A result is dimmed once it has been out of date for this long, so that a quick one does not
 * flicker.
 */
const DIMMING_MS = 150;
let dimming: number | undefined;

/** Figures that are out of date are dimmed and cannot be saved. */
export function markFigures(areCurrent: boolean): void {
  byId("figures", HTMLFieldSetElement).disabled = !areCurrent;
  // A delayed CSS transition would do the same, but makes the browser paint the whole result twice.
  const { classList } = document.body;
  if (!areCurrent) dimming ??= window.setTimeout(() => classList.add("waiting"), DIMMING_MS);
  else {
    window.clearTimeout(dimming);
    dimming = undefined;
    classList.remove("waiting");
  }
}
