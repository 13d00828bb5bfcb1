import type * as tasks from "./tasks.js";
import { methodsFor } from "../algorithm/solve.js";
import type { Bounds } from "../certificate/claim-check.js";
import { hasConcaveCurves } from "../model/concave.js";
import { parseModel } from "../model/parse.js";
import { plainModelData } from "../model/serialise.js";
import type { ModelData } from "../model/types.js";
import type { BackendName } from "../reference/backend.js";
import { Candidate, EXTRA_OUTPUT } from "../runner/candidate.js";
import { type Finding, gapFrom, type Judgement } from "../runner/judge.js";
import { type Failure, TimedWorker } from "../runner/worker.js";
import { BRACKET_WIDTH, type ReferenceCheck } from "./reference-check.js";
import { type CaseRow, type SolverCells, VERDICTS } from "./row.js";
import { boundsOf, type SolverAudit } from "./solver-checks.js";

export interface AuditSettings {
  readonly backend: BackendName;
  readonly gridPoints: number;
  /** For the candidate's answers. Ours are always held to 1e-9. */
  readonly tolerance: number;
  /** In seconds, for the candidate and the reference on one case; by default it grows with the model. */
  readonly timeLimit?: number;
  readonly candidate?: string;
}

type Identity = "case" | "seed" | "family" | "model";
export type CaseResult = { [Key in keyof CaseRow as Exclude<Key, Identity>]: CaseRow[Key] };

/** A library's own limit on one LP, as a share of the real one, lets a search go on past a stall. */
const SHARE_FOR_ONE_LP = 0.1;
/** Our own steps include the certificate and the properties, which solve the model many times over. */
const OWN_LIMIT_FACTOR = 10;

/** A larger case, or one that crashed or ran late, is taken a step at a time, so that the right one gets the blame. */
const LARGEST_AT_ONCE = 1000;

/** The LP libraries make many short-lived objects, and more room for them means fewer collections. */
const YOUNG_HEAP_MB = 192;

export function defaultTimeLimit(groupAges: number): number {
  return 10 + groupAges / 2000;
}

export function auditWorker(backend: BackendName): TimedWorker<typeof tasks> {
  return new TimedWorker(new URL("./tasks.js", import.meta.url), backend, YOUNG_HEAP_MB);
}

function findingOf(blame: string, { status, message }: Failure): Finding {
  return { verdict: status, blame, reason: message };
}

function solverCells(
  solver: string,
  { objective, residual }: Judgement,
  bounds: Bounds,
): SolverCells {
  return {
    [`${solver}_objective`]: objective,
    [`${solver}_gap`]: gapFrom(bounds, objective),
    [`${solver}_residual`]: residual,
  };
}

/** Audits one model after another, with a worker thread and a copy of the candidate of its own. */
export class Auditor {
  private readonly settings: AuditSettings;
  private readonly worker: TimedWorker<typeof tasks>;
  private readonly candidate: Candidate | undefined;

  constructor(settings: AuditSettings) {
    this.settings = settings;
    this.worker = auditWorker(settings.backend);
    this.candidate =
      settings.candidate === undefined ? undefined : new Candidate(settings.candidate);
  }

  async audit(data: ModelData, isThorough: boolean): Promise<CaseResult> {
    const started = performance.now();
    const { groupAges, limit, ownLimit } = this.limitsFor(data);
    const { backend, gridPoints } = this.settings;
    const methods = methodsFor(hasConcaveCurves(data));
    const request = {
      data,
      methods,
      search: {
        backend,
        gridPoints,
        width: BRACKET_WIDTH,
        seconds: Math.max(1, SHARE_FOR_ONE_LP * limit),
      },
      structure: { isThorough, seconds: SHARE_FOR_ONE_LP * defaultTimeLimit(groupAges) },
    };
    const atOnce =
      groupAges <= LARGEST_AT_ONCE
        ? await this.worker.run("wholeCase", request, Math.min(limit, ownLimit))
        : undefined;
    const { own, reference, structure } =
      atOnce?.status === "done" ? atOnce.value : await this.stepByStep(request);
    const bounds = boundsOf(own);
    const outside = await this.askCandidate(data, bounds);

    const findings = [...own, outside, reference]
      .flatMap(({ finding }) => finding ?? [])
      .concat(structure.findings);
    return {
      groups: data.groups.length,
      group_ages: groupAges,
      ...conclude(findings, reference),
      lower_bound: bounds.lower,
      upper_bound: bounds.upper,
      ...(Object.assign(
        {},
        ...[...own, outside].map((judgement, k) =>
          solverCells(methods.at(k) ?? "candidate", judgement, bounds),
        ),
      ) as SolverCells),
      reference_status: reference.status,
      reference_lower: reference.lower,
      reference_upper: reference.upper,
      reference_solves: reference.solves,
      grid_objective: reference.gridValue,
      grid_gap: gapFrom(bounds, reference.gridValue),
      checks: [own[0], structure, outside].flatMap(({ checked }) => checked ?? []).join(" "),
      candidate_stderr: outside.errors ?? "",
      seconds: Math.round(performance.now() - started) / 1000,
    };
  }

  private limitsFor({ groups }: ModelData): { groupAges: number; limit: number; ownLimit: number } {
    const groupAges = groups.reduce((count, group) => count + group.value.length, 0);
    const usual = defaultTimeLimit(groupAges);
    return {
      groupAges,
      limit: this.settings.timeLimit ?? usual,
      ownLimit: OWN_LIMIT_FACTOR * usual,
    };
  }

  /** Judges the candidate's answer by bounds that are already proved. */
  async askCandidate(data: ModelData, known: Bounds): Promise<Judgement & { errors?: string }> {
    if (!this.candidate) return {};
    const { limit, ownLimit } = this.limitsFor(data);
    const reply = await this.candidate.ask(
      `${JSON.stringify(plainModelData(parseModel(data)))}\n`,
      limit,
    );
    if (reply.status !== "done")
      return { finding: findingOf("candidate", reply), errors: await this.candidate.stop() };
    const { tolerance } = this.settings;
    const attempt = await this.worker.run(
      "candidate",
      { data, line: reply.value, tolerance, known },
      ownLimit,
    );
    if (attempt.status !== "done") {
      return {
        finding: { verdict: "inconclusive", blame: "certificate", reason: attempt.message },
      };
    }
    const { finding, isRubbish } = attempt.value;
    if (!isRubbish && this.candidate.hasSpokenOutOfTurn) {
      return {
        finding: { verdict: "wrong", blame: "candidate", reason: EXTRA_OUTPUT },
        errors: await this.candidate.stop(),
      };
    }
    return {
      ...attempt.value,
      errors: isRubbish ? await this.candidate.stop() : finding && this.candidate.errors,
    };
  }

  private async stepByStep({
    data,
    methods,
    search,
    structure,
  }: tasks.CaseRequest): Promise<tasks.CaseSteps> {
    const { limit, ownLimit } = this.limitsFor(data);
    const own: SolverAudit[] = [];
    for (const method of methods) {
      const attempt = await this.worker.run(
        "solver",
        { data, method, isFirst: own.every(({ finding }) => finding) },
        ownLimit,
      );
      own.push(attempt.status === "done" ? attempt.value : { finding: findingOf(method, attempt) });
    }
    const compared = await this.worker.run(
      "comparison",
      { ...search, data, bounds: boundsOf(own), hint: own[0].aggregate },
      limit,
    );
    const analysed = await this.worker.run("structure", { ...structure, data }, ownLimit);
    return {
      own,
      reference:
        compared.status === "done"
          ? compared.value
          : { status: compared.status, note: compared.message },
      structure:
        analysed.status === "done"
          ? analysed.value
          : { checked: [], findings: [findingOf("analyse", analysed)] },
    };
  }

  async restartCandidate(): Promise<void> {
    await this.candidate?.stop();
  }

  async close(): Promise<void> {
    await Promise.all([this.worker.close(), this.candidate?.stop()]);
  }
}

/** The gravest finding gives the verdict, and the reason lists them all. */
export function conclude(
  findings: readonly Finding[],
  reference: ReferenceCheck,
): Pick<CaseRow, "verdict" | "blame" | "reason"> {
  const sorted = findings.toSorted(
    (x, y) => VERDICTS.indexOf(x.verdict) - VERDICTS.indexOf(y.verdict),
  );
  const gravest = sorted.at(0);
  if (gravest) {
    const reason = sorted.map((finding) => `${finding.blame}: ${finding.reason}`).join(". ");
    return { verdict: gravest.verdict, blame: gravest.blame, reason };
  }
  if (reference.status === "confirmed") {
    return { verdict: "passed", blame: "", reason: "certified, and confirmed by the reference" };
  }
  return {
    verdict: "passed",
    blame: "reference",
    reason: `certified; the reference is at fault (${reference.status}): ${reference.note}`,
  };
}
