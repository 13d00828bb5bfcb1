import type { ParameterName } from "../../model/curves/descriptor.js";
import { PARAMETER_NAMES } from "../../model/curves/registry.js";
import { ModelError, stop } from "../../model/errors.js";
import { type Limits, NON_NEGATIVE, readNumber } from "../../model/numbers.js";

/** How to read a life table where the file leaves it open. Each option is also a flag. */
export interface TableOptions extends Readonly<Partial<Record<ParameterName, string>>> {
  readonly encoding?: string;
  /** Each entry is "meaning=heading". */
  readonly column?: readonly string[];
  readonly ignoreColumn?: readonly string[];
  readonly decimal?: "point" | "comma";
  /** How to read a last age that has survivors but no "+". */
  readonly plusGroup?: boolean;
  readonly unevenFirstAges?: boolean;
  readonly sheet?: string;
  readonly recruitment?: string;
  /** In place of `capacity`: the whole unharvested population, just after its recruits arrive. */
  readonly carryingCapacity?: string;
  readonly value?: string;
  readonly mortality?: string;
  /** "2018-2020" or "2019". */
  readonly years?: string;
  readonly firstEntry?: "fecundity" | "stasis";
  /** The entries of a single matrix that are offspring, as rows and columns: "1:3-5,2:4". */
  readonly offspring?: string;
  /** Only the offspring that arrive in this class (a label, or a number from 1) pass through the curve. */
  readonly recruitClass?: string;
  /** The contents of a matrix of sexual offspring. The main file then holds only the survivors. */
  readonly matF?: string | Uint8Array;
  /** As `matF`, for clonal offspring. */
  readonly matC?: string | Uint8Array;
  readonly mBeforeSpawning?: string;
  readonly fBeforeSpawning?: string;
  /** Not a flag: the command needs a selectivity, so that is read too. */
  readonly isForFishery?: boolean;
  /** Not a flag: the reader fills this in as it goes, so that it can be shown after a stop. */
  readonly preview?: Preview;
}

/** A file as the reader saw it. */
export interface Preview {
  /** It is a model file or a report, so it takes no flags for a table. */
  hasOwnCurve?: boolean;
  sheets?: readonly string[];
  /** A matrix has no columns. */
  columns?: readonly { readonly heading: string; readonly meaning: string | undefined }[];
  /** The first few of the `rowCount` rows. Those of a wide table are cut short. */
  rows?: readonly (readonly string[])[];
  rowCount?: number;
}

/** The options that hold a further file. */
export const OFFSPRING_FILES = ["matF", "matC"] as const;
/** The options that only a matrix takes. */
export const MATRIX_OPTIONS = [
  "firstEntry",
  "offspring",
  "recruitClass",
  ...OFFSPRING_FILES,
] as const;

export const TABLE_OPTIONS = [
  "recruitment",
  ...PARAMETER_NAMES,
  "carryingCapacity",
  "column",
  "ignoreColumn",
  "decimal",
  "plusGroup",
  "unevenFirstAges",
  "sheet",
  "value",
  "mortality",
  "years",
  ...MATRIX_OPTIONS,
  "mBeforeSpawning",
  "fBeforeSpawning",
] as const satisfies readonly (keyof TableOptions)[];

/** The number that an option gives, which must lie in `range`. */
export function numberFlag(
  options: TableOptions,
  option: "value" | "mortality" | "mBeforeSpawning" | "fBeforeSpawning",
  range = NON_NEGATIVE,
): number | undefined {
  const text = options[option];
  return text === undefined ? undefined : optionNumber(text, range, option);
}

/** Reads a number that an option gives, and blames the option if it is not within `range`. */
export function optionNumber(text: string, range: Limits, option: string): number {
  try {
    return readNumber(text, range, "");
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw stop(error.fault.kind, error.problem, { place: { option } });
  }
}

/** Stops at an option that would be ignored, since the file is then not what its user thinks. */
export function refuseFlags<Options>(
  options: Options,
  unused: readonly (keyof Options & string)[],
  reason: string,
): void {
  const given = unused.find((option) => options[option] !== undefined);
  if (!given) return;
  throw stop("unused-option", `this would be ignored: ${reason}.`, {
    place: { option: options[given] === false ? `no-${given}` : given },
    remedies: [{ label: "Remove it", set: { [given]: null } }],
  });
}

/** Stops at an option for tables, where every model came from JSON. */
export function refuseTableFlags(options: TableOptions): void {
  refuseFlags(
    options,
    TABLE_OPTIONS,
    "it is for life tables, and a JSON model holds all its own numbers",
  );
}
