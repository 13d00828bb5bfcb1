// Remedies that name a column, and the wording that several stops share.
import type { Remedy } from "../../../model/diagnostic.js";
import { looksNumeric } from "../cells/numbers.js";
import { lineName, type SheetLine, refuseLine, textAt } from "../cells/sheet.js";
import type { TableFinding } from "../rules.js";
import { type Column, quoted } from "./headings.js";
import { fold } from "./recognise.js";
import { CHOSEN, IN_WORDS, type Meaning } from "./vocabulary.js";

/**
 * A name for the column that needs no quotes in any shell. It is undefined if another column has
 * the same name, or if the user has named this one, since their choice overrides any remedy.
 */
function nameFor({ cells }: SheetLine, { heading, rank, meaning }: Column): string | undefined {
  if (meaning && rank === CHOSEN) return undefined;
  if (/^\w[\w.]*$/.test(heading) && cells.filter((cell) => cell === heading).length === 1)
    return heading;
  const isUnique = cells.filter((cell) => fold(String(cell)) === fold(heading)).length === 1;
  return isUnique ? heading.match(/[\p{L}\p{N}]+/gu)?.join("_") : undefined;
}

/** A remedy for each meaning, which gives the column that meaning. */
export function readAs(header: SheetLine, column: Column, ...meanings: Meaning[]): Remedy[] {
  const name = nameFor(header, column);
  return (name ? meanings : []).map((meaning) => ({
    label: `Read ${quoted(column)} as ${IN_WORDS[meaning] ?? meaning}`,
    set: { column: [`${meaning}=${name ?? ""}`] },
  }));
}

/** A conflict between columns, which leaving one of them out would settle. */
export function conflict(header: SheetLine, rivals: readonly Column[], text: string): TableFinding {
  const remedies = rivals.flatMap((column) => {
    const name = nameFor(header, column);
    return name ? { label: `Leave out ${quoted(column)}`, set: { ignoreColumn: [name] } } : [];
  });
  const advice =
    remedies.length < rivals.length ? " Remove or rename the one that is not meant." : "";
  return { text: text + advice, remedies };
}

export function listHeadings(columns: readonly Column[]): string {
  const headed = columns.filter(({ heading }) => heading);
  return `the headings are ${headed.slice(0, 12).map(quoted).join(", ")}${headed.length > 12 ? ", …" : ""}`;
}

export function refuseOneQuantity(header: SheetLine): never {
  return refuseLine(header, {
    code: "one-quantity",
    text: "the file holds only one quantity, by age and year, and no column names it. A model needs mortality, and fecundity or maturity and weight: put them in one file, with a column that names the quantity of each row.",
  });
}

/** The heading of a column that numbers several runs of the same population. */
const REPETITION = /^(?:iter|rep|sim|draw|season|quarter|scenario|treatment)/i;

/** `line` gives `what`, such as "age 3", which the line `earlier` gave already. */
export function repeated(
  { header, columns }: { header: SheetLine; columns: readonly Column[] },
  what: string,
  line: SheetLine,
  earlier: SheetLine,
): TableFinding {
  const found = `${what} is repeated from ${lineName(earlier)}.`;
  const differing = columns.filter(
    ({ index, heading, meaning }) =>
      !meaning && heading !== "" && textAt(earlier, index) !== textAt(line, index),
  );
  const run = differing.find(({ heading }) => REPETITION.test(heading));
  const named = differing.find(({ index }) => !looksNumeric(earlier.cells.at(index)));
  if (named && !run) {
    const text = `${found} They differ in ${quoted(named)}. Keep the rows of one, unless they are parts of one population that spawn together.`;
    return { text, remedies: readAs(header, named, "group") };
  }
  const advice = run
    ? `They differ in ${quoted(run)}, and a model has only one. Keep the rows of one, or average them.`
    : "Remove one row, or tell the two apart with a group, sex, area or year column.";
  return { text: `${found} ${advice}` };
}
