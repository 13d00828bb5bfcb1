import { rescaleCurve } from "../../model/curves/registry.js";
import { InputError } from "../../model/errors.js";
import type { ModelData } from "../../model/types.js";
import type { MemoryGuard } from "../bytes.js";
import { assignRoles, numericColumns } from "./columns.js";
import { curveFromFlags } from "./curve.js";
import { splitText } from "./delimited.js";
import { gatherGroups, readShares } from "./groups.js";
import { findHeader, Headings, refuseOtherHeaders } from "./headings.js";
import { isInPercent, NumberReader } from "./numbers.js";
import type { Reading, Sheet, TableOptions } from "./options.js";
import { selectRows } from "./rows.js";
import { readLifeTable } from "./vital-rates.js";

export function readTextTable(
  utf8: Uint8Array,
  options: TableOptions,
  reading: Reading,
  guard: MemoryGuard,
): ModelData {
  if (options.sheet !== undefined)
    throw new InputError("--sheet is for xlsx files, and this is text. Remove it.");
  const headings = new Headings(options);
  return readSheet(splitText(utf8, headings, guard), headings, options, reading);
}

export async function readWorkbookTable(
  bytes: Uint8Array,
  options: TableOptions,
  reading: Reading,
  guard: MemoryGuard,
): Promise<ModelData> {
  const { splitWorkbook } = await import("./xlsx.js");
  const headings = new Headings(options);
  return readSheet(
    await splitWorkbook(bytes, headings, guard, options.sheet),
    headings,
    options,
    reading,
  );
}

function readSheet(
  { layout, lines, isSpaced }: Sheet,
  headings: Headings,
  options: TableOptions,
  reading: Reading,
): ModelData {
  const { at, score } = findHeader(lines, headings);
  if (score === 0) {
    throw new InputError(
      "no header was found. A life table needs a line with the headings age, survival, fecundity and value; map others with --column MEANING=HEADING. A model file is JSON.",
    );
  }
  const header = lines[at];
  reading.notes.push(`${layout}, header on line ${header.number}`);
  headings.requireNamed(header);
  refuseOtherHeaders(lines, header, headings);
  const roles = assignRoles(header, headings.columns(header), reading);
  const rows = selectRows(header, lines.slice(at + 1), roles, isSpaced, reading);
  const numbers = new NumberReader(rows, numericColumns(roles), options.decimal, reading);
  if (numbers.usesDecimalCommas) reading.notes.push("decimal commas");

  const context = { roles, numbers, options, reading };
  const groups = gatherGroups(rows, context);
  const tables = groups.map((group) => readLifeTable(group, context));
  const shares = readShares(groups, context);
  const plusGroups = tables.filter((table) => table.plusGroupSurvival).length;
  reading.notes.push(`rows: ${rows.length}; groups: ${groups.length}; plus groups: ${plusGroups}`);
  if (tables.some(({ survival }) => survival.some((alpha) => alpha > 1))) {
    reading.warnings.push(
      "some survival is above 1, and is read as growth. For percentages, put (%) in the heading.",
    );
  }
  const { meaning, index } = roles.survival;
  if (
    meaning === "mortality" &&
    (isInPercent(roles.survival) || String(rows[0].cells.at(index)).endsWith("%"))
  ) {
    reading.warnings.push(
      "mortality in % is read as an instantaneous rate. If it is the share that dies, give survival instead.",
    );
  }
  const curve = curveFromFlags(options);
  return {
    groups: tables.map((table, i) => ({ ...table, recruitment: rescaleCurve(curve, shares[i]) })),
  };
}
