// What the page and its worker tell each other.
import type { LimitOptions } from "../formats/limits.js";
import type { ReadOptions } from "../formats/read.js";
import type { Preview, TableOptions } from "../formats/table/options.js";
import type { ParameterName } from "../model/curves/descriptor.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { Spot } from "../render/spots.js";

/** A number that describes a curve. A carrying capacity takes the place of its capacity. */
export type CurveParameter = ParameterName | "carryingCapacity";
/** The options that describe a curve. */
export type CurveFlags = Pick<TableOptions, "recruitment" | CurveParameter>;
/** The options that the page can set. Each has a flag on the command line. */
export interface Flags extends Omit<
  ReadOptions,
  "preview" | "isForFishery" | "matF" | "matC" | "maxRate"
> {
  readonly matF?: File;
  readonly matC?: File;
  readonly maxRate?: readonly string[];
}

/** Everything that a result depends on. */
export interface Input {
  /** One file, or the Lowestoft files of a stock. */
  readonly files: readonly File[];
  readonly flags: Flags;
  /** A curve to use in place of the one that a model file or a report has. */
  readonly otherCurve?: CurveFlags;
  /** The curve's parameters that still have the page's own starting values. */
  readonly placeholders?: readonly CurveParameter[];
}

/** The unharvested state, from which a new curve takes its first values. */
export interface Scale {
  readonly aggregate: number;
  readonly recruits: number;
  readonly population: number;
}

/** A fishery's own yields, which the page sets beside the best one. */
export interface FisheryYields {
  readonly rows: readonly { name: string; yield: string; difference: string }[];
  readonly remarks: readonly string[];
  /** What was found on the way to these yields, and does not concern the best one. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A result, already in the words that the page shows. */
export interface Solved {
  readonly kind: "solved";
  readonly preview: Preview;
  readonly readAs: string;
  /** The notes and the warnings. */
  readonly diagnostics: readonly Diagnostic[];
  readonly isCertified: boolean;
  readonly proof: string;
  readonly yield: string;
  readonly unit: string;
  readonly stock: string;
  readonly harvest: readonly (readonly string[])[];
  readonly remarks: readonly string[];
  /** The best rule with one minimum age and one rate, in a sentence. */
  readonly rule?: string;
  /** What each limit that was set on the page costs in yield. */
  readonly costs: Readonly<Partial<Record<keyof LimitOptions, string>>>;
  /** The groups that are offered a greatest rate of their own. */
  readonly groups: readonly string[];
  /** It is present if the input has a selectivity. */
  readonly fishery?: FisheryYields;
  readonly scale: Scale;
}

export interface Stopped {
  readonly kind: "stopped";
  readonly preview: Preview;
  readonly diagnostic: Diagnostic;
}

export type FigureName =
  "rules" | "yield" | "fishing" | "minimum-age" | "curve" | "stock" | "sensitivity";

/** A figure as it is shown, with its marks for a pointer to find. */
export interface Picture {
  readonly bitmap: ImageBitmap;
  readonly spots: readonly Spot[];
}

export const SAVED = ["model.json", "answer.json", "harvest.csv"] as const;
export type SavedName = (typeof SAVED)[number] | `${FigureName}.svg`;

export type Request =
  | { readonly kind: "solve"; readonly input: Input; readonly figurePixels: number }
  | { readonly kind: "save"; readonly name: SavedName };

export type Reply =
  | Solved
  | Stopped
  /**
   * One of these follows "solved" for each figure. It has no picture if the figure does not apply.
   */
  | { readonly kind: "figure"; readonly name: FigureName; readonly picture: Picture | undefined }
  /** This is the last reply to an input that was solved. */
  | { readonly kind: "drawn" }
  | { readonly kind: "saved"; readonly name: SavedName; readonly content: Blob };
