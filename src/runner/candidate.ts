// Runs a user's own solver (a candidate) as a child process. It reads one model a line from
// standard input, and writes one answer a line to standard output.
import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { digest, withoutPaths } from "./provenance.js";
import { type Attempt, delayOf } from "./worker.js";

/** How many characters are kept from the end of a candidate's standard error. */
const KEPT_ERROR_LENGTH = 2000;
/**
 * Output that grows past this without a line end is runaway output. A real answer is about as long
 * as its model.
 */
const LONGEST_ANSWER = { bytesPerModelByte: 100, extraBytes: 1 << 20 };
/** How long a candidate gets to exit, and to finish writing its error, before it is killed. */
const LAST_WORDS_MS = 100;

/** The reason that is recorded when a candidate prints more than its answer. */
export const EXTRA_OUTPUT =
  "it printed more than one line for one model. Send logs to standard error";

const IS_WINDOWS = process.platform === "win32";
const SCRIPT = /\.(?:py|r|jl|[cm]?[jt]s|sh|m|rb|pl|jar|exe)$/i;

/** The name of a candidate that is the only one of its run, unless the user gives another. */
export const LONE_CANDIDATE = "candidate";

/** An outside solver. Its name is the user's own text. */
export interface NamedCandidate {
  readonly name: string;
  readonly command: string;
}

/** What a run's manifest records of a candidate. */
export type CandidateIdentity = { name: string; command: string; fingerprint: string };

/**
 * Fingerprints a command together with the scripts and programs that it names, so that editing one
 * of them makes a different run. The modules that those load are not covered, which is why a
 * resumed run also rechecks the candidate's answers (see recheck.ts).
 */
export function candidateIdentity({ name, command }: NamedCandidate): CandidateIdentity {
  const words = (command.match(/"[^"]*"|'[^']*'|[^\s;&|<>]+/g) ?? []).map((word) =>
    word
      .replace(/^(["'])(.*)\1$/s, "$2")
      .replace(/^(?:~|\$HOME|\$\{HOME\})(?=\/|$)/, () => os.homedir()),
  );
  let folder = ".";
  const code = words.flatMap((word, k) => {
    const file = path.resolve(folder, word);
    if (words[k - 1] === "cd") folder = file;
    const isProgram = SCRIPT.test(word) || k === 0;
    return isProgram && fs.existsSync(file) && fs.statSync(file).isFile()
      ? [fs.readFileSync(file)]
      : [];
  });
  return { name, command: withoutPaths(command), fingerprint: digest([command, ...code]) };
}

/**
 * Shell code that kills a process group. On Linux it also kills the other groups in the same
 * session, such as the one that `timeout` creates.
 */
function killScript(pid: number): string {
  const members = String.raw`grep -lsE '\) . [0-9]+ [0-9]+ ${pid} ' /proc/[0-9]*/stat | cut -d/ -f3`;
  return `kill -9 -${pid}; kill -9 $(${members})`;
}

/**
 * One launch of the command. It gets its own process session, so its children can be killed with
 * it.
 */
class Session {
  errors = "";
  /** Standard output that has not yet been taken as an answer. */
  output = "";
  /** How the process ended, or undefined while it runs. */
  ending: string | undefined;
  /** Called when output arrives or the process ends. */
  onChange: (() => void) | undefined;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly guard: ReturnType<typeof spawn> | undefined;
  private readonly onExit = (): void => this.kill();

  constructor(command: string) {
    const child = spawn(command, { shell: true, detached: !IS_WINDOWS });
    this.child = child;
    const end = (ending: string): void => {
      this.ending ??= ending;
      this.onChange?.();
    };
    const ended = (code: number | null, signal: string | null): string =>
      signal ? `it was ended by ${signal}` : `it exited with code ${String(code)}`;
    child.on("error", (error) => end(`it could not start (${error.message})`));
    child.on("close", (code, signal) => end(ended(code, signal)));
    child.stdin.on("error", () => undefined); // its exit is what gets reported
    child.stdout.setEncoding("utf8").on("data", (text: string) => {
      this.output += text;
      if (this.onChange) this.onChange();
      else child.stdout.pause();
    });
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      this.errors = (this.errors + text).slice(-KEPT_ERROR_LENGTH);
    });
    process.once("exit", this.onExit);
    // If this process is killed with SIGKILL, its exit hook does not run. The guard is a shell that
    // waits for its input to close, as it then does, and kills the candidate.
    if (!IS_WINDOWS && child.pid !== undefined) {
      const script = `read line; ${killScript(child.pid)}`;
      this.guard = spawn("/bin/sh", ["-c", script], {
        detached: true,
        stdio: ["pipe", "ignore", "ignore"],
      });
    }
  }

  send(line: string): void {
    this.child.stdout.resume();
    this.child.stdin.write(line);
  }

  /**
   * Asks the process to finish by closing its input, and kills it if it has not done so in time.
   */
  async stop(): Promise<void> {
    this.child.stdin.end();
    if (this.ending === undefined) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, LAST_WORDS_MS);
        this.onChange = () => {
          this.output = "";
          if (this.ending === undefined) return;
          clearTimeout(timer);
          resolve();
        };
      });
    }
    this.kill();
  }

  private kill(): void {
    const { pid, stdin, stdout, stderr } = this.child;
    process.off("exit", this.onExit);
    this.guard?.kill("SIGKILL");
    for (const stream of [stdin, stdout, stderr]) stream.destroy();
    if (pid === undefined) return;
    if (IS_WINDOWS) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    else spawnSync("/bin/sh", ["-c", killScript(pid)], { stdio: "ignore" });
  }
}

/** What an audit needs of a candidate, whether that is a process or a function. */
export type Answerer = Pick<Candidate, "ask" | "hasSpokenOutOfTurn" | "errors" | "stop">;

/**
 * A process that answers each line with a line. It starts on the first `ask`, and after each
 * `stop`.
 */
export class Candidate {
  private readonly command: string;
  private session: Session | undefined;

  constructor(command: string) {
    this.command = command;
  }

  /** Sends a line, which must end in a newline, and waits for the line that answers it. */
  async ask(line: string, seconds: number): Promise<Attempt<string>> {
    if (this.hasSpokenOutOfTurn) await this.stop();
    const wasRunning = this.session !== undefined;
    const session = (this.session ??= new Session(this.command));
    if (wasRunning) session.errors = "";
    const longest = LONGEST_ANSWER.extraBytes + LONGEST_ANSWER.bytesPerModelByte * line.length;
    return new Promise((resolve) => {
      const finish = (attempt: Attempt<string>): void => {
        clearTimeout(timer);
        session.onChange = undefined;
        resolve(attempt);
      };
      const message = `no answer within ${Number(seconds.toPrecision(3))} s (does it flush its output?)`;
      const timer = setTimeout(() => finish({ status: "timed-out", message }), delayOf(seconds));
      const look = (): void => {
        const output = session.output.trimStart();
        const end = output.indexOf("\n");
        if (end >= 0) {
          session.output = output.slice(end + 1);
          finish({ status: "done", value: output.slice(0, end) });
        } else if (session.ending !== undefined) {
          finish({ status: "crashed", message: `${session.ending} before it answered` });
        } else if (session.output.length > longest) {
          finish({ status: "crashed", message: "its output has no line end" });
        }
      };
      session.onChange = look;
      session.send(line);
      look();
    });
  }

  /**
   * Whether it printed anything after its last answer, which could be mistaken for the next answer.
   */
  get hasSpokenOutOfTurn(): boolean {
    return (this.session?.output.trim() ?? "") !== "";
  }

  /** The end of what it has written to standard error since the last question. */
  get errors(): string {
    return withoutPaths(this.session?.errors.trim() ?? "");
  }

  /** Stops the process, and returns the end of its standard error. */
  async stop(): Promise<string> {
    const { session } = this;
    this.session = undefined;
    await session?.stop();
    return withoutPaths(session?.errors.trim() ?? "");
  }
}
