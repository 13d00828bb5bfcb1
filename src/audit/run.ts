// Runs an audit: opens its folder, audits each case that has no row yet, and shrinks the failures.
import { methodsFor } from "../algorithm/solve.js";
import { csvLine } from "../formats/csv.js";
import { type CasePlan, generateCase } from "../generators/plan.js";
import { isAlwaysConcave } from "../generators/rotation.js";
import { hasConcaveCurves } from "../model/concave.js";
import { Candidate, candidateIdentity, type NamedCandidate } from "../runner/candidate.js";
import { openRunFolder } from "../runner/folder.js";
import { type Manifest, newManifest } from "../runner/manifest.js";
import { modelFingerprint, modelsIdentity, type NamedModel } from "../runner/named-model.js";
import { findChange } from "../runner/recheck.js";
import { completeRun } from "../runner/schedule.js";
import type { Shard } from "../runner/shard.js";
import { Auditor, type AuditSettings } from "./auditor.js";
import { depthOfCase } from "./depth.js";
import { saveFailure, type ShrunkFailure } from "./failures.js";
import { candidateColumns, outcomeOf } from "./outcomes.js";
import { changeInCase } from "./recheck.js";
import { SECOND_BACKEND } from "./reference-check.js";
import { CASE_FORMAT, type CaseRow, solverColumns } from "./row.js";
import { AuditSummary, FILE_FAMILY } from "./summary.js";

/** Everything that the `verify` command was asked to do. */
export interface AuditRequest extends AuditSettings, CasePlan {
  /** The user's own models. If there are any, they are audited instead of generated cases. */
  readonly models: readonly NamedModel[];
  readonly candidates: readonly NamedCandidate[];
  readonly cases: number;
  readonly shard: Shard;
  readonly workers: number;
  readonly out: string | undefined;
  /** The command line, for the manifest. */
  readonly args: readonly string[];
}

export interface AuditOutcome {
  readonly summary: AuditSummary;
  readonly rowFile: string;
  readonly failures: readonly ShrunkFailure[];
}

function manifestOf(request: AuditRequest): Manifest {
  const { models, families, sizes, backend, gridPoints, tolerance, timeLimit } = request;
  const settings = {
    ...(models.length > 0 ? { models: modelsIdentity(models) } : { families: [...families] }),
    ...(sizes && { sizes: sizes.map(({ groups, ages }) => `${groups}x${ages}`) }),
    backend,
    gridPoints,
    tolerance,
    timeLimit: timeLimit ?? null,
    candidates: request.candidates.map(candidateIdentity),
  };
  const { seed, shard, args, cases } = request;
  return newManifest({
    kind: "verify",
    seed,
    settings,
    units: models.length || cases,
    shard,
    args,
  });
}

/** The columns of this run's cases.csv, which depend on its solvers and candidates. */
function columnsOf({ models, families, backend, candidates }: AuditRequest): string[] {
  const isAllConcave =
    models.length > 0
      ? models.every(({ data }) => hasConcaveCurves(data))
      : families.every(isAlwaysConcave);
  return CASE_FORMAT.columnsFor([
    ...methodsFor(isAllConcave).flatMap(solverColumns),
    ...candidateColumns(candidates.map(({ name }) => name)),
    ...(SECOND_BACKEND[backend] ? ["second_reference_status"] : []),
  ]);
}

export async function runAudit(request: AuditRequest): Promise<AuditOutcome> {
  const { seed, shard, candidates } = request;
  const manifest = manifestOf(request);
  const columns = columnsOf(request);
  const auditors = Array.from(
    { length: Math.min(request.workers, manifest.units) },
    () =>
      new Auditor(
        request,
        new Map(candidates.map(({ name, command }) => [name, new Candidate(command)])),
      ),
  );
  try {
    const run = await openRunFolder(manifest, request.out, {
      header: csvLine(columns),
      rowsOf: () => 1,
      ...(candidates.length > 0 && {
        recheck: (rowFile, isFinished) => recheckCases(request, auditors, rowFile, isFinished),
      }),
    });
    const ahead = new Map<number, ReturnType<typeof caseOf>>();
    await completeRun(run, "cases", auditors, async (auditor, index) => {
      const { family, name, data } = ahead.get(index) ?? caseOf(request, index);
      const audited = auditor.audit(
        data,
        family === FILE_FAMILY ? "full" : depthOfCase(index, request.families.length),
      );
      // Generate the next case now, while the worker is busy with this one.
      ahead.clear();
      const next = index + shard.count;
      if (next <= manifest.units) ahead.set(next, caseOf(request, next));
      const identity = { case: index, seed, family, model: name };
      const model_fingerprint = modelFingerprint(data);
      return [CASE_FORMAT.line({ ...identity, model_fingerprint, ...(await audited) }, columns)];
    });
    const summary = new AuditSummary(CASE_FORMAT.read(run.rowFile));
    const failures: ShrunkFailure[] = [];
    for (const row of summary.failures) {
      process.stderr.write(`Shrinking case ${row.case}…\n`);
      const { data } = caseOf(request, row.case);
      failures.push(await saveFailure(auditors[0], row, data, run.folder));
    }
    return { summary, rowFile: run.rowFile, failures };
  } finally {
    await Promise.all(auditors.map((auditor) => auditor.close()));
  }
}

/** Before a run is resumed, checks that the candidates still answer as they did. */
function recheckCases(
  request: AuditRequest,
  auditors: readonly Auditor[],
  rowFile: string,
  isFinished: boolean,
): Promise<string | undefined> {
  const rows = (): Iterable<CaseRow> => CASE_FORMAT.read(rowFile);
  const { candidates, tolerance } = request;
  const recorded = candidates.map(({ name }) => ({ name, tolerance, worstGap: 0 }));
  for (const row of rows()) {
    for (const one of recorded) {
      if (outcomeOf(row, one.name).verdict === "passed")
        one.worstGap = Math.max(one.worstGap, row[`${one.name}_gap`] ?? 0);
    }
  }
  const changeIn = async (auditor: Auditor, row: CaseRow): Promise<string | undefined> => {
    const bounds = { lower: row.lower_bound ?? 0, upper: row.upper_bound ?? Infinity };
    const { data } = caseOf(request, row.case);
    for (const one of recorded) {
      const change = changeInCase(row, await auditor.askCandidate(one.name, data, bounds), one);
      if (change !== undefined) return change;
    }
    return undefined;
  };
  return findChange(
    { noun: "cases", lanes: auditors, rows, kindOf: (row) => row.family, changeIn },
    isFinished,
  );
}

function caseOf(request: AuditRequest, index: number): NamedModel & { family: string } {
  return request.models.length > 0
    ? { family: FILE_FAMILY, ...request.models[index - 1] }
    : generateCase(request, index);
}
