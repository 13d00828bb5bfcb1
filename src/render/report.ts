import type { Field } from "../formats/csv.js";
import type { Chart } from "./chart.js";
import type { Statistic, Table } from "./table.js";

export interface Plot {
  readonly name: string;
  readonly title: string;
  readonly caption: string;
  readonly chart: Chart;
  /** What it draws, one record for each point. */
  readonly points: readonly Readonly<Record<string, Field>>[];
}

/** A headline figure for a manuscript's text. `name` has only letters. */
export interface Macro {
  readonly name: string;
  readonly meaning: string;
  readonly value: string | Statistic;
}

/** Everything that a report shows, before it is put into any format. */
export interface Report {
  readonly title: string;
  /** What a reader must know first. */
  readonly findings: readonly string[];
  readonly tables: readonly Table[];
  readonly plots: readonly Plot[];
  readonly macros: readonly Macro[];
}
