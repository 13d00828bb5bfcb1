// The examples that the page offers. The build embeds their files from the folder `examples`.
import type { CurveFlags, Flags } from "./messages.js";

export interface Example {
  readonly label: string;
  readonly about: string;
  readonly files: readonly string[];
  /** The id of a form in `CURVE_FORMS`. */
  readonly form: string;
  readonly curve: CurveFlags;
  readonly fields?: Flags;
}

export const EXAMPLES: readonly Example[] = [
  {
    label: "Fish",
    about:
      "petrale sole of the US West Coast, from its 2023 assessment, in thousands of fish, tonnes of yield and trillions of eggs",
    files: ["petrale-sole.csv"],
    form: "beverton-holt steepness",
    curve: { steepness: "0.8", unfishedRecruits: "15357.1" },
  },
  {
    label: "Deer",
    about: "an invented herd that is shot for venison, whose spawning stock is the year's calves",
    files: ["upland-deer.csv"],
    form: "slope and carrying capacity",
    curve: { slope: "1", carryingCapacity: "2000" },
    fields: { harvestFrom: "1", maxRate: ["30%"] },
  },
  {
    label: "Palms",
    about:
      "an invented stage matrix of a palm that is felled for its heart, whose spawning stock is its new seedlings",
    files: ["forest-palm-matU.csv", "forest-palm-matF.csv"],
    form: "carrying capacity",
    curve: { carryingCapacity: "5000" },
    fields: { harvestFrom: "young adult", minStock: "40%" },
  },
];
