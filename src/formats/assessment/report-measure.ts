// The measure in which a Stock Synthesis report states F, as chosen by F_std_units in starter.ss.
import type { Equilibria } from "../../analysis/fishery/equilibria.js";
import { measuredF } from "../../analysis/fishery/f-measure.js";
import { InputError } from "../../model/errors.js";
import type { FMeasure } from "../../model/fishery.js";
import type { Morph } from "./report-morphs.js";
import type { ReportText } from "./report-sections.js";

/** Each morph's weights at the start of the year, for the benchmark years. */
function startWeights(report: ReportText, morphs: readonly Morph[]): number[][] | undefined {
  const year = String((report.number("Start_year") ?? NaN) - 3);
  const rows = report.table(/^MEAN_BODY_WT\(begin\)/i, /^Morph (?:Yr|Year) /i) ?? [];
  const weights = morphs.map(({ index, firstAge }) =>
    rows
      .find(({ words }) => words[0] === index && words[1] === year)
      ?.byAge()
      .slice(firstAge),
  );
  return weights.every((row) => row !== undefined) ? weights : undefined;
}

/**
 * Reads a label such as "(F)/(Fmsy);_with_F=Z-M;_for_ages_3_8". Its first part only scales the
 * yearly values of F, and not the reference points.
 */
function measureIn(report: ReportText, morphs: readonly Morph[]): FMeasure | undefined {
  const label = report.find(/^F_(?:std_)?report_basis:/)?.words.join(" ") ?? "";
  if (label.includes("F=sum(full_Fs)")) return { kind: "apical" };
  const range = /F=Z-M;_for_ages_(unweighted_)?(\d+)_(\d+)/.exec(label);
  if (range)
    return {
      kind: range[1] ? "mean" : "weighted-mean",
      from: Number(range[2]),
      to: Number(range[3]),
    };
  const series = report.find(/^TIME_SERIES.*BioSmry_age/i)?.words.join(" ") ?? "";
  const from = Number(/BioSmry_age:_(\d+)/i.exec(series)?.[1]);
  if (label.includes("F=Exploit(num)")) return { kind: "numbers", from };
  const weights = label.includes("F=Exploit(bio)") ? startWeights(report, morphs) : undefined;
  return weights && { kind: "biomass", from, weights };
}

/**
 * The report's measure, with our figure and the report's at its own MSY, whose multiplier is `f`.
 * It is undefined if the report does not define one in a way that can be read.
 */
export function reportMeasure(
  report: ReportText,
  morphs: readonly Morph[],
  equilibria: Equilibria,
  f: number,
): { measure: FMeasure; ours: number; theirs: number } | undefined {
  try {
    const [measure, theirs] = [measureIn(report, morphs), report.number("annF_MSY", "Fstd_MSY")];
    if (!measure || theirs === undefined) return undefined;
    return { measure, ours: measuredF(measure, equilibria, f), theirs };
  } catch (error) {
    // Nothing else needs these sections, so a fault in them does not stop the reading.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
