import { InputError } from "../../model/errors.js";
import { sum } from "../../model/sums.js";
import { type Entry, refuseLacking, type ReportText } from "./report-sections.js";

const BYCATCH = "2";

/** The table AGE_SELEX, whose rows for the year `Start_year` − 3 hold the benchmark years' averages. */
export class AgeSelex {
  private readonly rows = new Map<string, Entry>();
  /** Each fleet's F at the report's own MSY, for those that fish. */
  readonly fleets = new Map<string, number>();

  constructor(report: ReportText, benchmarkYear: number) {
    for (const row of report.table(/^AGE_SELEX/, /^Factor Fleet Yr/i) ??
      refuseLacking("the table AGE_SELEX")) {
      const [factor, fleet, year, , , morph] = row.words;
      // The rows that tell the dead from the caught are printed only once, for the forecast.
      if (Number(year) === benchmarkYear || /^(?:sel|dead)[_*]/.test(factor))
        this.rows.set(`${factor} ${fleet} ${morph}`, row);
    }
    for (const {
      words: [factor, fleet, , , , morph],
    } of this.rows.values()) {
      if (factor !== "F") continue;
      const selected = this.require("Asel2", fleet, morph);
      const apex = selected.indexOf(selected.reduce((x, y) => Math.max(x, y)));
      const f = this.require("F", fleet, morph)[apex] / selected[apex];
      if (f > 0 && !this.fleets.has(fleet)) this.fleets.set(fleet, f);
    }
    if (this.fleets.size === 0)
      refuseLacking(`the fleets' F for the benchmark, in AGE_SELEX at the year ${benchmarkYear}`);
    const header = report.find(/^Fleet\s+fleet_type/i);
    const bycatch =
      header &&
      report
        .rowsUnder(header)
        .find(({ words: [fleet, type] }) => type === BYCATCH && this.fleets.has(fleet));
    if (bycatch)
      throw new InputError(
        `line ${bycatch.number}: fleet ${bycatch.words[0]} is a bycatch fleet, whose F does not scale with the others'. Bycatch fleets are not supported; write a table with a selectivity column instead.`,
      );
  }

  /** The multiplier at which the report has its MSY. */
  get f(): number {
    return sum([...this.fleets.values()]);
  }

  require(factor: string, fleet: string, morph: string): number[] {
    return (
      this.rows.get(`${factor} ${fleet} ${morph}`) ??
      refuseLacking(`the benchmark's row ${factor} in AGE_SELEX, for morph ${morph}`)
    ).byAge();
  }

  /** The share of what a fleet selects that dies, by number or by weight. */
  private deadShare(unit: "_nums" | "*wt", fleet: string, morph: string, ages: number): number[] {
    const [dead, selected] = ["dead", "sel"].map((factor) =>
      this.rows.get(`${factor}${unit} ${fleet} ${morph}`)?.byAge(),
    );
    return Array.from({ length: ages }, (_, j) =>
      dead && selected && selected[j] > 0 ? dead[j] / selected[j] : 1,
    );
  }

  /** All fleets as one: the rate at which each age is killed at F = 1, and the mean weight of the dead, where any die. */
  catchOf(morph: string): { selectivity: number[]; weight: number[]; isCaught: boolean[] } {
    const parts = [...this.fleets].map(([fleet, f]) => {
      const [selected, weight] = [
        this.require("Asel2", fleet, morph),
        this.require("bodywt", fleet, morph),
      ];
      const [byNumber, byWeight] = [
        this.deadShare("_nums", fleet, morph, selected.length),
        this.deadShare("*wt", fleet, morph, selected.length),
      ];
      return selected.map((s, j) => [
        (f / this.f) * s * byNumber[j],
        (f / this.f) * s * weight[j] * byWeight[j],
        weight[j],
      ]);
    });
    const total = (k: number): number[] =>
      parts[0].map((_, j) => sum(parts.map((part) => part[j][k])));
    const [selectivity, killed] = [total(0), total(1)];
    return {
      selectivity,
      weight: selectivity.map((s, j) => (s > 0 ? killed[j] / s : parts[0][j][2])),
      isCaught: selectivity.map((s) => s > 0),
    };
  }
}
