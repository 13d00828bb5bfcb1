import { describe, InputError } from "../../model/errors.js";
import { LARGEST_NUMBER } from "../../model/limits.js";
import { parseFraction } from "../../model/numbers.js";
import type { Column } from "./headings.js";
import type { Line, Reading, SheetCell } from "./options.js";

type Mark = "point" | "comma";

const BLANK = /^(?:|na|n\/a|#n\/a|<na>|null|none|nan|[-–—.])$/i;

/** Needs no tidying, and can be read in only one way. */
const PLAIN = /^(?:\d+|0\.\d+|\d+\.(?:\d{1,2}|\d{4,}))$/;
/** A heading whose unit is percent, as opposed to one that mentions "50% female". */
const PERCENT_UNIT = /^%|(?:^|[^\d\s]\s*)(?:%|per ?cent)\s*(?:(?:\/|per |of )[\p{L} ]+)?[)\]]?$/iu;

export function isInPercent({ heading }: Column): boolean {
  return PERCENT_UNIT.test(heading);
}

export function isBlank(cell: SheetCell | undefined): boolean {
  return cell === undefined || (typeof cell === "string" && BLANK.test(cell));
}

/** Strips what spreadsheets put around a number, and spaces or apostrophes between thousands. */
export function bare(text: string): string {
  if (PLAIN.test(text)) return text;
  return text
    .replace(/[\s\uff01-\uff5e]/g, (character) => character.normalize("NFKC")) // not 10³, which is not 103
    .replace(/^'|^="(.*)"$/, "$1")
    .replace(/\u2212/g, "-")
    .replace(/\s*%$/, "")
    .replace(/^[+-]?[1-9]\d{0,2}(?:[ '’]\d{3})+(?!\d)/, (whole) => whole.replace(/[ '’]/g, ""));
}

/** The number if `mark` is the decimal mark and the other one separates thousands. */
function readAs(text: string, mark: Mark): number | undefined {
  if (PLAIN.test(text)) return mark === "point" || !text.includes(".") ? Number(text) : undefined;
  const pointed =
    mark === "point" ? text : text.replace(/[.,]/g, (sign) => (sign === "," ? "." : ","));
  const isGrouped = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/.test(pointed);
  return parseFraction(isGrouped ? pointed.replaceAll(",", "") : pointed);
}

export function looksNumeric(cell: SheetCell | undefined): boolean {
  if (typeof cell !== "string") return cell !== undefined;
  return (readAs(bare(cell), "point") ?? readAs(bare(cell), "comma")) !== undefined;
}

/** What some cells show about the decimal mark. */
class Evidence {
  /** The marks that some cell proves, and those that one proves beside grouped thousands. */
  readonly proved = new Set<Mark>();
  private readonly grouping = new Set<Mark>();

  add(text: string): void {
    const [point, comma] = [readAs(text, "point"), readAs(text, "comma")];
    if ((point === undefined) === (comma === undefined)) return;
    const mark = point === undefined ? "comma" : "point";
    this.proved.add(mark);
    if (text.includes(mark === "point" ? "," : ".")) this.grouping.add(mark);
  }

  /** The decimal mark, for a cell whose one `sign` could also separate thousands. */
  settle(sign: Mark): Mark | undefined {
    const other = sign === "point" ? "comma" : "point";
    if (!this.proved.has(other)) return this.proved.has(sign) ? sign : undefined;
    return this.grouping.has(other) && !this.proved.has(sign) ? other : undefined;
  }
}

/** Reads the numbers of one table. The rest of its column, or else of the table, settles 1,234. */
export class NumberReader {
  private readonly given: Mark | undefined;
  private readonly inTable = new Evidence();
  private readonly inColumn: Evidence[] = [];

  /** The columns whose numbers are hundredths even without a % of their own. */
  private readonly inPercent = new Set<number>();

  constructor(
    rows: readonly Line[],
    columns: readonly Column[],
    given: Mark | undefined,
    reading: Reading,
  ) {
    this.given = given;
    for (const column of columns.filter(isInPercent)) {
      // A spreadsheet shows 0.87 as 87%, under the same heading as it would 87.
      const areShares = rows.every(
        ({ cells }) =>
          isBlank(cells.at(column.index)) ||
          (typeof cells[column.index] === "number" && Number(cells[column.index]) <= 1),
      );
      if (areShares) {
        reading.warnings.push(
          `no number under ${describe(column.heading)} is above 1, so the cells are taken to be formatted as percentages: 0.5 is 50%.`,
        );
      } else {
        reading.notes.push(`${describe(column.heading)} is divided by 100`);
        this.inPercent.add(column.index);
      }
    }
    for (const { index } of columns) {
      this.inColumn[index] = new Evidence();
      for (const { cells } of rows) {
        const cell = cells.at(index);
        if (
          typeof cell !== "string" ||
          (PLAIN.test(cell) && this.inColumn[index].proved.has("point"))
        )
          continue;
        for (const evidence of [this.inTable, this.inColumn[index]]) evidence.add(bare(cell));
      }
    }
  }

  get usesDecimalCommas(): boolean {
    return this.given === "comma" || this.inTable.proved.has("comma");
  }

  /** A finite number of 0 or more. */
  read({ number, cells }: Line, { index, heading }: Column): number {
    const cell = cells.at(index) ?? "";
    const refuse = (problem: string): never => {
      throw new InputError(`line ${number}, column ${describe(heading)}: ${problem}`);
    };
    if (isBlank(cell))
      refuse(
        "the number is missing. Fill it in, with 0 if that is meant; if the file is cut off, save it again.",
      );
    const plain = typeof cell === "number" ? cell : this.parse(bare(cell), index, refuse);
    const isPercent = String(cell).endsWith("%") || this.inPercent.has(index);
    const value = isPercent ? Number((plain / 100).toPrecision(15)) : plain;
    if (!Number.isFinite(value)) refuse(`${describe(cell)} is not finite. Give a finite number.`);
    if (value < 0) refuse(`${describe(cell)} is negative. It must be 0 or more.`);
    if (value > LARGEST_NUMBER)
      refuse(`${describe(cell)} is above the limit of 1e100. Choose larger units.`);
    return value;
  }

  private parse(text: string, column: number, refuse: (problem: string) => never): number {
    const readings = { point: readAs(text, "point"), comma: readAs(text, "comma") };
    const { point, comma } = readings;
    if (point === undefined || comma === undefined || Object.is(point, comma)) {
      return (
        point ??
        comma ??
        refuse(`${describe(text)} is not a number. Write one such as 0.5, 0,5, 50% or 1/2.`)
      );
    }
    const evidence = this.inColumn[column].proved.size > 0 ? this.inColumn[column] : this.inTable;
    const mark = this.given ?? evidence.settle(text.includes(",") ? "comma" : "point");
    return (
      (mark && readings[mark]) ??
      refuse(
        `${describe(text)} could be ${point} or ${comma}. Say which with --decimal point or --decimal comma.`,
      )
    );
  }
}
