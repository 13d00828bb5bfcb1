// Turns a diagnostic into what the page shows: a sentence, and a control for each remedy. Nothing
// here touches the document, and nothing reads a diagnostic's text.
import { OFFSPRING_FILES } from "../formats/table/options.js";
import { flagWords, placeText } from "../model/diagnostic-text.js";
import type { Diagnostic, OptionChanges, Remedy } from "../model/diagnostic.js";
import { CURVE_PARAMETERS, type CurveForm, formWith } from "./curve-forms.js";
import { FIELD_NAMES, FIELDS, optionInWords, splitRate } from "./fields.js";
import type { Flags } from "./messages.js";

/** A button, and what a click on it does. */
export interface Control {
  readonly label: string;
  /** All the options after the click. */
  readonly flags: Flags;
  /** The curve to switch to. Its parameters that `flags` lacks get starting values. */
  readonly curve?: CurveForm;
  /** The id of the field in which the user must then give a value. */
  readonly focus?: string;
  /** The group whose own field that is, if a greatest rate is asked for one group alone. */
  readonly group?: string;
  /** A value that the remedy suggests for that field. */
  readonly example?: string;
}

/** The place and the text. An option is named as its field is labelled, and not as a flag. */
export function sentenceOf({ place: { option, ...place }, text }: Diagnostic): string {
  return [placeText(place), option && optionInWords(option), text].filter(Boolean).join(": ");
}

/** Gives a column a meaning, or the meaning "ignored", in place of any that it had been given. */
export function withColumnRead(flags: Flags, heading: string, meaning: string): Flags {
  const column = [
    ...(flags.column ?? []).filter((entry) => entry.slice(entry.indexOf("=") + 1) !== heading),
    ...(meaning === "ignored" ? [] : [`${meaning}=${heading}`]),
  ];
  const ignoreColumn = [
    ...(flags.ignoreColumn ?? []).filter((entry) => entry !== heading),
    ...(meaning === "ignored" ? [heading] : []),
  ];
  return {
    ...flags,
    column: column.length > 0 ? column : undefined,
    ignoreColumn: ignoreColumn.length > 0 ? ignoreColumn : undefined,
  };
}

/**
 * Adds one entry to an option that is a list. It replaces any entry on the same column or group.
 */
function withEntry(flags: Flags, option: string, entry: string): Flags {
  if (option === "ignoreColumn") return withColumnRead(flags, entry, "ignored");
  if (option === "column") {
    const at = entry.indexOf("=");
    return withColumnRead(flags, entry.slice(at + 1), entry.slice(0, at));
  }
  const { group } = splitRate(entry);
  const others = (flags.maxRate ?? []).filter((other) => splitRate(other).group !== group);
  return { ...flags, maxRate: [...others, entry] };
}

function withChanges(flags: Flags, changes: OptionChanges): Flags {
  let changed = flags;
  for (const [option, value] of Object.entries(changes)) {
    const isList = ["column", "ignoreColumn", "maxRate"].includes(option);
    if (!isList || value === null) changed = { ...changed, [option]: value ?? undefined };
    else for (const entry of [value].flat()) changed = withEntry(changed, option, String(entry));
  }
  return changed;
}

/** The options as the words of a command. */
export function commandWords({ matF, matC, ...flags }: Flags): string[] {
  return flagWords({ matF: matF?.name, matC: matC?.name, ...flags });
}

/**
 * The options that a command takes. `solve` has no time of spawning, and `msy` no greatest rate.
 */
export function flagsFor(command: "solve" | "msy", flags: Flags): Flags {
  return command === "msy"
    ? { ...flags, maxRate: undefined }
    : { ...flags, mBeforeSpawning: undefined, fBeforeSpawning: undefined };
}

export function areSameFlags(flags: Flags, others: Flags): boolean {
  return commandWords(flags).join("\n") === commandWords(others).join("\n");
}

/** The id of the field or the list in which the user gives an option, if the page has one. */
function fieldOf(option: string): string | undefined {
  if (option === "recruitment") return "curve";
  // Each column of the preview has a list of meanings, and this is the first.
  if (option === "column") return "column-0";
  return [...FIELD_NAMES, ...CURVE_PARAMETERS, ...OFFSPRING_FILES].find((name) => name === option);
}

function lacksField({ ask = {} }: Remedy): boolean {
  const asked = Object.keys(ask);
  return asked.length > 0 && asked.every((option) => fieldOf(option) === undefined);
}

/** A sentence for each remedy that asks for a value which the page has no field for. */
export function remediesElsewhere({ remedies }: Diagnostic): string[] {
  return remedies.filter(lacksField).map(({ label }) => `${label}: this needs the command line.`);
}

/**
 * A control for each other remedy, given the options that are in force. A remedy that would change
 * nothing gets none.
 */
export function controlsFor({ remedies }: Diagnostic, before: Flags): Control[] {
  return remedies.flatMap((remedy): Control | [] => {
    if (lacksField(remedy)) return [];
    const { label, set = {}, ask = {} } = remedy;
    const flags = withChanges(before, set);
    const focus = Object.keys(ask)
      .map(fieldOf)
      .find((id) => id !== undefined);
    if (focus === "maxRate") return { label, flags, focus, group: splitRate(ask.maxRate).group };
    if (CURVE_PARAMETERS.some((name) => name in ask || name in set) || "recruitment" in set) {
      const wanted = CURVE_PARAMETERS.filter(
        (name) => name in ask || typeof set[name] === "string",
      );
      return { label, flags, focus, curve: formWith(wanted, flags) };
    }
    if (focus === undefined) return areSameFlags(flags, before) ? [] : { label, flags };
    // Capitals, as in "FROM-TO", show only the form of a value.
    const example = focus in FIELDS && !/[A-Z]/.test(ask[focus]) ? ask[focus] : undefined;
    return { label, flags, focus, example };
  });
}

/** The options that the user sets with a button or a list, each with the words for an answer. */
const ANSWERS = {
  column: (entry) => entry.replace(/^(.*?)=(.*)$/s, 'reading "$2" as $1'),
  ignoreColumn: (heading) => `leaving out "${heading}"`,
  plusGroup: (isKept) =>
    isKept === "true" ? "keeping the last age's survivors" : "letting the last age die",
  decimal: (mark) => `the decimal ${mark}`,
  firstEntry: (meaning) =>
    `reading the top-left entry as ${meaning === "fecundity" ? meaning : "the share that stays"}`,
  unevenFirstAges: () => "letting the groups start at different ages",
  sheet: (name) => `reading the sheet "${name}"`,
  matF: (name) => `reading the offspring from ${name}`,
  matC: (name) => `reading the clonal offspring from ${name}`,
} satisfies Partial<Record<keyof Flags, (answer: string) => string>>;
const ANSWER_NAMES = Object.keys(ANSWERS) as readonly (keyof typeof ANSWERS)[];

/** The options that have neither a field nor a place in the curve. */
export function answersIn(flags: Flags): Flags {
  return Object.fromEntries(ANSWER_NAMES.map((name) => [name, flags[name]]));
}

/** For each answer that the user gave, a control that takes it back. */
export function undoings(answers: Flags): Control[] {
  return ANSWER_NAMES.flatMap((name) =>
    [answers[name] ?? []].flat().map((entry, k, entries) => ({
      label: `Undo ${ANSWERS[name](entry instanceof File ? entry.name : String(entry))}`,
      flags: { ...answers, [name]: entries.length > 1 ? entries.toSpliced(k, 1) : undefined },
    })),
  );
}

/** A remedy that the user pressed, with all the options before and after it. */
export interface Pressed {
  readonly label: string;
  readonly before: Flags;
  readonly after: Flags;
}

/**
 * A control that takes back what a remedy put in the fields or the curve, and keeps all else. There
 * is none once the user has changed those values, or if `undoings` covers the whole remedy.
 */
export function reversal({ label, before, after }: Pressed, now: Flags): Control | undefined {
  const differs = (name: keyof Flags, flags: Flags): boolean =>
    !areSameFlags({ [name]: flags[name] }, { [name]: after[name] });
  const names = Object.keys({ ...before, ...after }) as (keyof Flags)[];
  const changed = names.filter((name) => differs(name, before));
  if (changed.every((name) => name in ANSWERS) || changed.some((name) => differs(name, now)))
    return undefined;
  const restored = Object.fromEntries(changed.map((name) => [name, before[name]]));
  return { label: `Undo "${label}"`, flags: { ...now, ...restored } };
}
