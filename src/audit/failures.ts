// Shrinks a failed case and saves it as a model file.
import path from "node:path";
import { jsonText } from "../formats/json-text.js";
import { familyNamed } from "../generators/cases.js";
import type { AnyModelData } from "../model/types.js";
import { writeWhole } from "../runner/files.js";
import type { Auditor } from "./auditor.js";
import { isLone } from "./outcomes.js";
import type { CaseRow } from "./row.js";
import { shrinkInFamily, shrinkModel } from "./shrink.js";
import { FILE_FAMILY } from "./summary.js";

export interface ShrunkFailure {
  readonly row: CaseRow;
  readonly file: string;
  /** The names of the candidates that a replay needs. */
  readonly candidates: readonly string[];
  /**
   * Whether the shrunk model failed again after a restart of the candidate. If it did not, the file
   * holds the original model.
   */
  readonly isRepeatable: boolean;
}

/**
 * Shrinks a failed case. Only the candidate that is blamed is asked, so that shrinking cannot drift
 * to another candidate's failure.
 */
export async function shrinkFailure(
  auditor: Auditor,
  row: CaseRow,
  original: AnyModelData,
): Promise<Omit<ShrunkFailure, "file"> & { readonly data: AnyModelData }> {
  const { names } = auditor;
  const candidates = isLone(names) ? names : names.filter((name) => name === row.blame);
  const stillFails = async (data: AnyModelData): Promise<boolean> => {
    const result = await auditor.audit(
      data,
      row.blame === "analyse" ? "full" : "quick",
      candidates,
    );
    const caseVerdict = result.blame === row.blame ? result.verdict : undefined;
    return (result[`${row.blame}_verdict`] ?? caseVerdict) === row.verdict;
  };
  const failsAfresh = async (data: AnyModelData): Promise<boolean> => {
    await auditor.stopCandidates();
    return stillFails(data);
  };
  const shrink = async (): Promise<AnyModelData> => {
    const inFamily =
      row.family === FILE_FAMILY
        ? undefined
        : await shrinkInFamily(familyNamed(row.family), row.seed, row.case, stillFails);
    return shrinkModel(inFamily ?? original, stillFails);
  };
  // A failure that depends on earlier cases cannot be shrunk, so no time is spent on trying.
  const shrunk = (await failsAfresh(original)) ? await shrink() : undefined;
  const isRepeatable = shrunk !== undefined && (await failsAfresh(shrunk));
  const description = `Verdict: ${row.verdict}. Blame: ${row.blame}.`;
  const data = isRepeatable
    ? { name: `${row.model}, shrunk`, description, ...shrunk }
    : { ...original, name: row.model, description };
  return { row, data, candidates, isRepeatable };
}

/** Shrinks a failed case, and writes it under failures/ in the run's folder. */
export async function saveFailure(
  auditor: Auditor,
  row: CaseRow,
  original: AnyModelData,
  runFolder: string,
): Promise<ShrunkFailure> {
  const { names } = auditor;
  const { data, ...failure } = await shrinkFailure(auditor, row, original);
  // A name may hold any character, so the file carries the candidate's number instead.
  const number = isLone(names) ? 0 : names.indexOf(row.blame) + 1;
  const suffix = number > 0 ? `-candidate-${number}` : "";
  const file = path.join(runFolder, "failures", `case-${row.case}${suffix}.json`);
  writeWhole(file, jsonText(data));
  return { ...failure, file };
}
