// Audits one case. It certifies our solvers' answers, compares them with the LP reference, checks
// the analyses, and judges each candidate. The work runs in a worker thread (see tasks.ts), so that
// a step that hangs or crashes is recorded as a verdict.
import type { Depth } from "./depth.js";
import type * as tasks from "./tasks.js";
import { methodsFor } from "../algorithm/solve.js";
import type { Bounds } from "../certificate/claim-check.js";
import { hasConcaveCurves } from "../model/concave.js";
import { parseModel } from "../model/parse.js";
import { plainModelData } from "../model/serialise.js";
import type { AnyModelData } from "../model/types.js";
import type { BackendName } from "../reference/backend.js";
import { type Answerer, EXTRA_OUTPUT } from "../runner/candidate.js";
import { type Finding, gapFrom, type AnswerJudgement } from "../runner/judge.js";
import { type Failure, TimedWorker } from "../runner/worker.js";
import { type CandidateJudgement, isLone, outcomeCells } from "./outcomes.js";
import { BRACKET_WIDTH, type ReferenceCheck, SECOND_BACKEND } from "./reference-check.js";
import { type CaseRow, type OutcomeCells, type SolverCells, VERDICTS } from "./row.js";
import { boundsOf, type SolverAudit } from "./solver-checks.js";

export interface AuditSettings {
  /** The LP library of the reference. */
  readonly backend: BackendName;
  readonly gridPoints: number;
  /**
   * The relative error allowed in a candidate's answer. Our own answers are always held to 1e-9.
   */
  readonly tolerance: number;
  /** The seconds allowed to a candidate or the reference on one case. See `defaultTimeLimit`. */
  readonly timeLimit?: number;
}

export const DEFAULT_CASES = 2000;
export const DEFAULT_GRID = 12;

type Identity = "case" | "seed" | "family" | "model" | "model_fingerprint";
/** A row of cases.csv, without the columns that say which case it is. */
export type CaseResult = { [Key in keyof CaseRow as Exclude<Key, Identity>]: CaseRow[Key] };

/**
 * The LP library gets this share of the time limit for each LP, so that the search can continue
 * after one LP stalls.
 */
const SHARE_FOR_ONE_LP = 0.1;
/** Our own steps get this many times the default limit, because they solve the model many times. */
const OWN_LIMIT_FACTOR = 10;

/**
 * A case with up to this many age classes is sent to the worker as one task. A larger case, or one
 * whose task crashed or timed out, is run step by step, so that the blame falls on the right step.
 */
const LARGEST_AT_ONCE = 1000;

/** A large young generation means fewer collections of the LP libraries' short-lived objects. */
const YOUNG_HEAP_MB = 192;

/** The default time limit in seconds, for a model with this many age classes. */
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
  { objective, residual }: AnswerJudgement,
  bounds: Bounds,
): SolverCells {
  return {
    [`${solver}_objective`]: objective,
    [`${solver}_gap`]: gapFrom(bounds, objective),
    [`${solver}_residual`]: residual,
  };
}

/** Audits one model after another, with its own worker thread and copies of the candidates. */
export class Auditor {
  /** The names of the candidates. */
  readonly names: readonly string[];
  private readonly settings: AuditSettings;
  private readonly worker: TimedWorker<typeof tasks>;
  private readonly candidates: readonly Answerer[];

  constructor(settings: AuditSettings, candidatesByName: ReadonlyMap<string, Answerer>) {
    this.settings = settings;
    this.worker = auditWorker(settings.backend);
    this.names = [...candidatesByName.keys()];
    this.candidates = [...candidatesByName.values()];
  }

  /** Audits our solvers and the candidates with these names, by default all. */
  async audit(data: AnyModelData, depth: Depth, names = this.names): Promise<CaseResult> {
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
      structure: { depth, seconds: SHARE_FOR_ONE_LP * defaultTimeLimit(groupAges) },
    };
    const atOnce =
      groupAges <= LARGEST_AT_ONCE
        ? await this.worker.run("wholeCase", request, Math.min(limit, ownLimit))
        : undefined;
    const { own, reference, structure } =
      atOnce?.status === "done" ? atOnce.value : await this.stepByStep(request);
    const bounds = boundsOf(own);
    const second = await this.secondReference(request, own, reference);
    const outside: CandidateJudgement[] = [];
    for (const name of names) outside.push(await this.askCandidate(name, data, bounds));
    const lone = isLone(this.names) ? outside.at(0) : undefined;

    const findings = [...own, ...outside, reference, second]
      .flatMap((step) => step?.finding ?? [])
      .concat(structure.findings);
    const solvers = [...methods, ...names];
    const cells = Object.assign(
      {},
      ...[...own, ...outside].map((judgement, k) => solverCells(solvers[k], judgement, bounds)),
      ...(lone ? [] : outside.map((judgement, k) => outcomeCells(names[k], judgement))),
    ) as SolverCells & OutcomeCells;
    return {
      groups: data.groups.length,
      group_ages: groupAges,
      ...conclude(findings, reference),
      lower_bound: bounds.lower,
      upper_bound: bounds.upper,
      candidate_stderr: lone?.errors ?? "",
      ...cells,
      second_reference_status: second?.status,
      reference_status: reference.status,
      reference_lower: reference.lower,
      reference_upper: reference.upper,
      reference_solves: reference.solves,
      grid_objective: reference.gridValue,
      grid_gap: gapFrom(bounds, reference.gridValue),
      checks: [own[0], structure, lone].flatMap((step) => step?.checked ?? []).join(" "),
      seconds: Math.round(performance.now() - started) / 1000,
    };
  }

  private limitsFor({ groups }: AnyModelData): {
    groupAges: number;
    limit: number;
    ownLimit: number;
  } {
    const groupAges = groups.reduce((count, group) => count + group.value.length, 0);
    const usual = defaultTimeLimit(groupAges);
    return {
      groupAges,
      limit: this.settings.timeLimit ?? usual,
      ownLimit: OWN_LIMIT_FACTOR * usual,
    };
  }

  /** Judges a candidate's answer by bounds that are already proved. */
  async askCandidate(name: string, data: AnyModelData, known: Bounds): Promise<CandidateJudgement> {
    const candidate = this.candidates[this.names.indexOf(name)];
    const { limit, ownLimit } = this.limitsFor(data);
    const reply = await candidate.ask(
      `${JSON.stringify(plainModelData(parseModel(data)))}\n`,
      limit,
    );
    if (reply.status !== "done")
      return { finding: findingOf(name, reply), errors: await candidate.stop() };
    const { tolerance } = this.settings;
    const attempt = await this.worker.run(
      "candidate",
      { data, line: reply.value, name, tolerance, known },
      ownLimit,
    );
    if (attempt.status !== "done") {
      return {
        finding: { verdict: "inconclusive", blame: "certificate", reason: attempt.message },
      };
    }
    const { finding, isRubbish } = attempt.value;
    if (!isRubbish && candidate.hasSpokenOutOfTurn) {
      return {
        finding: { verdict: "wrong", blame: name, reason: EXTRA_OUTPUT },
        errors: await candidate.stop(),
      };
    }
    return {
      ...attempt.value,
      errors: isRubbish ? await candidate.stop() : finding && candidate.errors,
    };
  }

  /** Does the work of the task `wholeCase`, with a separate task and time limit for each step. */
  private async stepByStep(request: tasks.CaseRequest): Promise<tasks.CaseSteps> {
    const { data, methods, structure } = request;
    const { ownLimit } = this.limitsFor(data);
    const own: SolverAudit[] = [];
    for (const method of methods) {
      const attempt = await this.worker.run(
        "solver",
        { data, method, isFirst: own.every(({ finding }) => finding) },
        ownLimit,
      );
      own.push(attempt.status === "done" ? attempt.value : { finding: findingOf(method, attempt) });
    }
    const reference = await this.askReference(this.settings.backend, request, own);
    const analysed = await this.worker.run("structure", { ...structure, data }, ownLimit);
    return {
      own,
      reference,
      structure:
        analysed.status === "done"
          ? analysed.value
          : { checked: [], findings: [findingOf("analyse", analysed)] },
    };
  }

  private async askReference(
    backend: BackendName,
    { data, search }: tasks.CaseRequest,
    own: readonly SolverAudit[],
  ): Promise<ReferenceCheck> {
    const attempt = await this.worker.run(
      "comparison",
      { ...search, backend, data, bounds: boundsOf(own), hint: own[0].aggregate },
      this.limitsFor(data).limit,
    );
    return attempt.status === "done"
      ? attempt.value
      : { status: attempt.status, note: attempt.message };
  }

  /**
   * Asks a second LP library if the first did not confirm the case and `SECOND_BACKEND` names one.
   */
  private async secondReference(
    request: tasks.CaseRequest,
    own: readonly SolverAudit[],
    first: ReferenceCheck,
  ): Promise<ReferenceCheck | undefined> {
    const backend = SECOND_BACKEND[this.settings.backend];
    if (backend === undefined || first.status === "confirmed") return undefined;
    return this.askReference(backend, request, own);
  }

  /** Stops the candidates' processes. Each starts again when it is next asked. */
  async stopCandidates(): Promise<void> {
    await Promise.all(this.candidates.map((candidate) => candidate.stop()));
  }

  async close(): Promise<void> {
    await Promise.all([this.worker.close(), this.stopCandidates()]);
  }
}

/**
 * A case's verdict, blame and reason. The most serious finding decides, and the reason lists them
 * all. Without findings the case passes, even if the reference failed to confirm it.
 */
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
