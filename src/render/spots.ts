// Where each mark of a drawn chart lies, and the values that it stands for.
import type { View } from "vega";

/** A mark's box, in shares of the figure's width and height. A point of a line has no extent. */
export interface Spot {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  /** It is a symbol or a point of a line, and not a bar, a zone or a level. */
  readonly isPoint: boolean;
  /** A line for each value. */
  readonly text: string;
}

/** The parts of Vega's scene graph that are read here. Its own types leave them out. */
interface SceneMark {
  readonly marktype: string;
  readonly items: readonly SceneItem[];
}
interface SceneItem {
  readonly x?: number;
  readonly y?: number;
  readonly bounds: { x1: number; x2: number; y1: number; y2: number };
  readonly items?: readonly SceneMark[];
  readonly datum?: object;
  readonly tooltip?: Readonly<Record<string, string>>;
  readonly defined?: boolean;
}

/** A category without a title goes by its field's name, which would mean nothing to a reader. */
function textOf({ tooltip = {}, datum = {} }: SceneItem): string {
  return Object.entries(tooltip)
    .map(([title, value]) => {
      // An age such as "5+" is text too, but means little without its title.
      const isCategory = typeof Reflect.get(datum, title) === "string" && title !== "age";
      return isCategory ? value : `${title}: ${value}`;
    })
    .join("\n");
}

/** `frame` gives the figure's size, and the place in it of the view's origin. */
export function spotsOf(
  view: View,
  frame: Readonly<Record<"x" | "y" | "width" | "height", number>>,
): Spot[] {
  const { width, height } = frame;
  const spots: Spot[] = [];
  const visit = ({ marktype, items }: SceneMark, dx: number, dy: number): void => {
    for (const item of items) {
      const { x = 0, y = 0 } = item;
      for (const mark of item.items ?? []) visit(mark, dx + x, dy + y);
      if (!item.tooltip || item.defined === false || marktype === "text") continue;
      const { x1, x2, y1, y2 } = marktype === "line" ? { x1: x, x2: x, y1: y, y2: y } : item.bounds;
      spots.push({
        left: (dx + x1) / width,
        right: (dx + x2) / width,
        top: (dy + y1) / height,
        bottom: (dy + y2) / height,
        isPoint: marktype === "line" || marktype === "symbol",
        text: textOf(item),
      });
    }
  };
  visit((view.scenegraph() as unknown as { root: SceneMark }).root, frame.x, frame.y);
  return spots;
}
