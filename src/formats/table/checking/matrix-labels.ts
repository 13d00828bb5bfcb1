// What the labels of a projection matrix say about its classes.
import { ageAt } from "../../../model/serialise.js";
import { parseAge, stepOf } from "../cells/ages.js";
import type { Block } from "../layout/square.js";
import type { Rates } from "../population.js";
import { NUMBERED } from "./matrix-entries.js";

export type Ages = Pick<Rates, "firstAge" | "ageStep">;

/** Labels that are ages, or that count the classes, also number the classes of a chain. */
export function agesInLabels({ labels = [] }: Block): Ages {
  const numbers = labels.map((label) => parseAge(label.replace(/^\D+/, ""))?.years ?? NaN);
  const step = labels.some((label) => /^\p{L}[\p{L} ]*:/u.test(label))
    ? undefined
    : stepOf(numbers);
  const areAges = step === 1 || (step && /^age/i.test(labels[0]));
  return areAges ? { firstAge: numbers[0], ageStep: step } : {};
}

/** The author's labels, unless they only repeat the numbers that the classes have anyway. */
export function labelsOf({ labels }: Block, ages: Ages): string[] | undefined {
  const saysMore = labels?.some((label, j) => Number(NUMBERED.exec(label)?.[1]) !== ageAt(ages, j));
  return saysMore ? labels?.map((label, j) => label || String(ageAt(ages, j))) : undefined;
}

/** Whether a label says that its class breeds, as "Adults" does and "Sub-adults" does not. */
export function namesAdults(label = ""): boolean {
  return (
    /\b(?:adult|mature|reproductive|flowering|breed)/i.test(label) &&
    !/\b(?:sub|pre|non|not)\b/i.test(label)
  );
}
