// The options that the page has a text field for, and the page's own words for them.
import type { Flags } from "./messages.js";

interface Field {
  readonly label: string;
  /** What holds while the field is empty. */
  readonly otherwise: string;
  /** How to write a value, where that is not plain. */
  readonly help?: string;
  /** The id of the part of the page that holds the field. */
  readonly box: "limit-fields" | "table-fields" | "file-fields";
}

/** Each field's id is its option's name. */
export const FIELDS = {
  harvestFrom: {
    label: "Minimum age",
    otherwise: "none",
    help: "Younger ones are never taken. For a stage, give its name or its number.",
    box: "limit-fields",
  },
  maxRate: {
    label: "Greatest rate",
    otherwise: "none",
    help: "The share of a class that may be taken, as in 30%.",
    box: "limit-fields",
  },
  minStock: {
    label: "Floor",
    otherwise: "none",
    help: "The spawning stock to leave: an amount, or a share such as 40%.",
    box: "limit-fields",
  },
  value: { label: "Value of each individual", otherwise: "as in the table", box: "table-fields" },
  mortality: { label: "Natural mortality", otherwise: "as in the table", box: "table-fields" },
  years: { label: "Years to average", otherwise: "the last three", box: "table-fields" },
  offspring: {
    label: "Offspring in a matrix",
    otherwise: "the first row",
    help: "Each row with its columns, as in 1:3-5,2:4.",
    box: "table-fields",
  },
  recruitClass: { label: "Recruit class", otherwise: "all", box: "table-fields" },
  mBeforeSpawning: {
    label: "Share of M before spawning",
    otherwise: "as in the file",
    box: "table-fields",
  },
  fBeforeSpawning: {
    label: "Share of F before spawning",
    otherwise: "as in the file",
    help: "These two shares change only a fishery's MSY and its ceiling.",
    box: "table-fields",
  },
  encoding: { label: "Encoding", otherwise: "found by itself", box: "file-fields" },
} as const satisfies Partial<Record<keyof Flags, Field>>;

export type FieldName = keyof typeof FIELDS;
export const FIELD_NAMES = Object.keys(FIELDS) as readonly FieldName[];

/** The page's words for the options that are set by a button or a list. */
const OTHER_WORDS: Partial<Record<string, string>> = {
  recruitment: "curve",
  matF: "the file of offspring (matF)",
  matC: "the file of clonal offspring (matC)",
  "no-plusGroup": "letting the last age die",
};

/** An option as its control is labelled: `unfishedRecruits` becomes "unfished recruits". */
export function optionInWords(option: string): string {
  const field = FIELD_NAMES.find((name) => name === option);
  if (field) return FIELDS[field].label.replace(/^./, (first) => first.toLowerCase());
  return OTHER_WORDS[option] ?? option.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

/** Splits an entry of `maxRate` such as "male=0.3". A rate for all groups has no group. */
export function splitRate(entry: string): { group: string | undefined; rate: string } {
  const at = entry.lastIndexOf("=");
  return { group: at < 0 ? undefined : entry.slice(0, at), rate: entry.slice(at + 1) };
}
