import { CsvError, parse } from "csv-parse/sync";
import { z } from "zod";
import { csvLine, type Field, unprotect } from "../formats/csv.js";
import { explainFileError } from "../formats/files.js";
import { InputError } from "../model/errors.js";
import { wholeLines } from "./lines.js";

/** How the cells of a run's CSV are read back. An empty one is a number that is not known. */
export const cell = {
  text: z.string().transform(unprotect),
  number: z.string().min(1).transform(Number).pipe(z.number()),
  optional: z
    .string()
    .transform((text) => (text === "" ? undefined : Number(text)))
    .pipe(z.number().optional()),
};

/** A run's CSV. Its columns are the keys of the schema, and the first numbers the unit of work. */
export class RowFormat<Row extends Record<string, Field>> {
  readonly columns: readonly string[];
  private readonly schema: z.ZodType<Row>;

  constructor(schema: z.ZodType<Row> & { readonly shape: object }) {
    this.schema = schema;
    this.columns = Object.keys(schema.shape);
  }

  get header(): string {
    return csvLine(this.columns);
  }

  line(row: Row): string {
    return csvLine(this.columns.map((column) => row[column]));
  }

  /** Reads a file row by row, so that memory does not grow with it. */
  *read(file: string): Generator<Row, void> {
    let number = 0;
    let header: string[] | undefined;
    const damaged = (problem: string): InputError =>
      new InputError(`${file}, line ${number}: ${problem}. Restore the file as the run wrote it.`);
    try {
      for (const line of wholeLines(file)) {
        number++;
        const text = line.toString().replace(/^\ufeff|\r?\n$/g, "");
        const fields = text.includes('"') ? parse(text)[0] : text.split(",");
        const names = (header ??= fields);
        if (number === 1) continue;
        if (fields.length !== names.length)
          throw damaged(`${fields.length} cells under ${names.length} headings`);
        const parsed = this.schema.safeParse(
          Object.fromEntries(fields.map((field, k) => [names[k], field])),
        );
        if (!parsed.success)
          throw damaged(
            `column ${String(parsed.error.issues[0].path[0])} is missing or unreadable`,
          );
        yield parsed.data;
      }
    } catch (error) {
      throw error instanceof CsvError
        ? damaged("a quote is out of place")
        : explainFileError(error, `read ${file}`);
    }
  }
}
