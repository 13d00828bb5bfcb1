// Reads cells as numbers, with decimal commas, separated thousands, percentages and fractions.
import { describe } from "../../../model/errors.js";
import { LARGEST_NUMBER } from "../../../model/limits.js";
import { parseFraction } from "../../../model/numbers.js";
import { note, type Reading, warn } from "../../reading.js";
import type { TableProblem } from "../rules.js";
import { type Headed, type SheetLine, refuseCell, type SheetCell } from "./sheet.js";

type Mark = "point" | "comma";

const BLANK = /^(?:|na|n\/a|#n\/a|<na>|null|none|nan|[-–—.])$/i;

/** A number that needs no tidying, and can be read in only one way. */
const PLAIN = /^(?:\d+|0\.\d+|\d+\.(?:\d{1,2}|\d{4,}))$/;
/** A heading whose unit is percent, as opposed to one that mentions "50% female". */
const PERCENT_UNIT = /^%|(?:^|[^\d\s]\s*)(?:%|per ?cent)\s*(?:(?:\/|per |of )[\p{L} ]+)?[)\]]?$/iu;

const PERCENT_WORD = /^percent(?:age)?\b|[ _.]pct$/i;
const PER_THOUSAND = /‰|\bper (?:1[, ]?000|thousand)\b(?![, ]?\d)|^1,?000 ?q/i;

export function isInPercent({ heading }: Headed): boolean {
  return PERCENT_UNIT.test(heading) || PERCENT_WORD.test(heading);
}

/** What the heading says to divide the column by: 100 for percent, 1000 per thousand, or 1. */
function wholeOf(column: Headed): number {
  if (PER_THOUSAND.test(column.heading)) return 1000;
  return isInPercent(column) ? 100 : 1;
}

export function isBlank(cell: SheetCell | undefined): boolean {
  return cell === undefined || (typeof cell === "string" && BLANK.test(cell));
}

/** Strips what spreadsheets put around a number, and spaces or apostrophes between thousands. */
export function bare(text: string): string {
  if (PLAIN.test(text)) return text;
  // Only spaces and full-width forms are normalised, since 10³ must not become 103.
  return text
    .replace(/[\s\uff01-\uff5e]/g, (character) => character.normalize("NFKC"))
    .replace(/^'|^="(.*)"$/, "$1")
    .replace(/\u2212/g, "-")
    .replace(/\s*%$/, "")
    .replace(/^[+-]?[1-9]\d{0,2}(?:[ '’]\d{3})+(?!\d)/, (whole) => whole.replace(/[ '’]/g, ""));
}

/** The number if `mark` is the decimal mark and the other one separates thousands. */
function withMark(text: string, mark: Mark): number | undefined {
  if (PLAIN.test(text)) return mark === "point" || !text.includes(".") ? Number(text) : undefined;
  const pointed =
    mark === "point" ? text : text.replace(/[.,]/g, (sign) => (sign === "," ? "." : ","));
  const isGrouped = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/.test(pointed);
  return parseFraction(isGrouped ? pointed.replaceAll(",", "") : pointed);
}

/** A cell's number by either decimal mark. It is for telling layouts apart, never for a model. */
export function roughly(cell: SheetCell | undefined): number | undefined {
  if (typeof cell === "object") return typeof cell.content === "number" ? cell.content : NaN;
  if (typeof cell !== "string") return cell;
  if (PLAIN.test(cell)) return Number(cell);
  // Most cells that are not numbers have no digit, and those are quickly passed over.
  if (!/[\d\uff10-\uff19]/.test(cell)) return undefined;
  const text = bare(cell);
  return withMark(text, "point") ?? withMark(text, "comma");
}

/** A formula without a value counts, so that its row is not passed over as a note. */
export function looksNumeric(cell: SheetCell | undefined): boolean {
  return roughly(cell) !== undefined;
}

/** What some cells show about the decimal mark. */
class Evidence {
  /** The marks that some cell can only be read with. */
  readonly proved = new Set<Mark>();
  /** Those that were proved by a cell that also separates thousands, such as 1,234.5. */
  private readonly grouping = new Set<Mark>();

  add(text: string): void {
    const [point, comma] = [withMark(text, "point"), withMark(text, "comma")];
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

const MISSING: TableProblem = {
  code: "missing-number",
  text: "the number is missing. Fill it in, with 0 if that is meant; if the file is cut off, save it again.",
};

const DECIMAL_MARKS = ["point", "comma"].map((decimal) => ({
  label: `Read the decimal mark as a ${decimal}`,
  set: { decimal },
}));

/** Reads a table's numbers. One like 1,234 is settled by its column, or else by the whole table. */
export class NumberReader {
  private readonly inTable = new Evidence();
  private readonly inColumn: (Evidence | undefined)[] = [];
  private readonly areParts: (boolean | undefined)[] = [];

  /** `columns` are those that are known to hold numbers. */
  constructor(
    private readonly rows: readonly SheetLine[],
    columns: readonly Headed[],
    private readonly given: Mark | undefined,
  ) {
    for (const { index } of columns) this.inColumn[index] = this.gather(index, this.inTable);
  }

  private gather(index: number, wider?: Evidence): Evidence {
    const evidence = new Evidence();
    for (const { cells } of this.rows) {
      const cell = cells.at(index);
      if (typeof cell !== "string" || (PLAIN.test(cell) && evidence.proved.has("point"))) continue;
      evidence.add(bare(cell));
      wider?.add(bare(cell));
    }
    return evidence;
  }

  /**
   * Whether a column's plain numbers are hundredths or thousandths. A workbook often has shares
   * under a heading that says percent, so there it takes a number above 1.
   */
  private isDivided(column: Headed): boolean {
    return (this.areParts[column.index] ??=
      wholeOf(column) > 1 &&
      this.rows.some(({ cells }) => {
        const cell = cells.at(column.index);
        return typeof cell === "number" ? cell > 1 : typeof cell === "string" && !isBlank(cell);
      }));
  }

  /** Tells the user what was done to the numbers of the columns that were used. */
  report(used: readonly Headed[], reading: Reading): void {
    if (this.given === "comma" || this.inTable.proved.has("comma"))
      note(reading, "decimal-commas", "decimal commas");
    for (const column of used.filter((one) => wholeOf(one) > 1)) {
      const { heading, index } = column;
      if (this.isDivided(column))
        note(reading, "divided-column", `${describe(heading)} is divided by ${wholeOf(column)}`);
      else if (this.rows.some(({ cells }) => typeof cells.at(index) === "number")) {
        const text = `no number is above 1, so they are taken to be shares: 0.5 is 50%. If it is 0.5%, format the cells as percentages.`;
        warn(reading, "shares-under-percent", text, { place: { column: heading } });
      }
    }
  }

  /** The cell's number, which must be finite and 0 or more. */
  read(line: SheetLine, column: Headed): number {
    const number = this.interpret(line.cells.at(column.index) ?? "", column);
    return typeof number === "number" ? number : refuseCell(line, column, number);
  }

  /** As `read`, but undefined where that would stop. */
  peek(line: SheetLine, column: Headed): number | undefined {
    const number = this.interpret(line.cells.at(column.index) ?? "", column);
    return typeof number === "number" ? number : undefined;
  }

  private interpret(cell: SheetCell, column: Headed): number | TableProblem {
    if (isBlank(cell)) return MISSING;
    const value = this.valueOf(cell, column);
    if (typeof value !== "number" || (value >= 0 && value <= LARGEST_NUMBER)) return value;
    const shown = describe(typeof cell === "number" ? cell : String(cell));
    const fault = !Number.isFinite(value)
      ? "is not finite. Give a finite number."
      : value < 0
        ? "is negative. It must be 0 or more."
        : "is above the limit of 1e100. Choose larger units.";
    return { code: "number-out-of-range", text: `${shown} ${fault}` };
  }

  private valueOf(cell: SheetCell, column: Headed): number | TableProblem {
    if (typeof cell === "object") return cell.content;
    const plain = typeof cell === "number" ? cell : this.parse(bare(cell), column.index);
    if (typeof plain !== "number") return plain;
    if (typeof cell === "string" && cell.endsWith("%")) return fromPercent(plain);
    return this.isDivided(column) ? brief(plain / wholeOf(column), 15) : plain;
  }

  private parse(text: string, index: number): number | TableProblem {
    const readings = { point: withMark(text, "point"), comma: withMark(text, "comma") };
    const { point, comma } = readings;
    if (point === undefined || comma === undefined || Object.is(point, comma)) {
      const advice = "is not a number. Write one such as 0.5, 0,5, 50% or 1/2.";
      return point ?? comma ?? { code: "not-a-number", text: `${describe(text)} ${advice}` };
    }
    const inColumn = (this.inColumn[index] ??= this.gather(index));
    const evidence = inColumn.proved.size > 0 ? inColumn : this.inTable;
    const mark = this.given ?? evidence.settle(text.includes(",") ? "comma" : "point");
    const either = `${describe(text)} could be ${point} or ${comma}.`;
    const problem = { code: "ambiguous-decimal", text: either, remedies: DECIMAL_MARKS };
    return (mark && readings[mark]) ?? problem;
  }
}

/** Divides by 100 and rounds off the error in the last digit, so that 87% is exactly 0.87. */
export function fromPercent(number: number): number {
  return brief(number / 100, 15);
}

/** Rounds to this many significant digits. */
export function brief(number: number, digits = 3): number {
  return Number(number.toPrecision(digits));
}
