import { diagnostic } from "../model/diagnostic.js";
import { figurePixels } from "./figures.js";
import type { Input, Reply, Request, SavedName } from "./messages.js";

/** A worker is ended if it is still busy this long after its input has changed. */
const PATIENCE_MS = 700;

/** Keeps the worker on the latest input, and passes on only the replies to that. */
export class Solver {
  private worker: Worker | undefined;
  private isBusy = false;
  private waiting: Input | undefined;
  private timer: number | undefined;

  /**
   * `source` is the URL of the worker's script. `onPassing` gets the replies to an input that has
   * since changed, which the page may still show while a slider is moving.
   */
  constructor(
    private readonly source: string,
    private readonly onReply: (reply: Reply) => void,
    private readonly onPassing: (reply: Reply, input: Input) => void,
  ) {}

  solve(input: Input): void {
    this.waiting = input;
    if (!this.isBusy) this.next();
    else
      this.timer ??= window.setTimeout(() => {
        this.stop();
        this.next();
      }, PATIENCE_MS);
  }

  save(name: SavedName): void {
    this.worker?.postMessage({ kind: "save", name } satisfies Request);
  }

  private stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }

  private next(): void {
    const input = this.waiting;
    window.clearTimeout(this.timer);
    [this.waiting, this.timer, this.isBusy] = [undefined, undefined, input !== undefined];
    if (!input) return;
    const worker = (this.worker ??= new Worker(this.source));
    const receive = (reply: Reply): void => {
      if (worker !== this.worker) return;
      if (this.waiting && reply.kind !== "saved") this.onPassing(reply, input);
      else this.onReply(reply);
      if (reply.kind === "drawn" || reply.kind === "stopped") this.next();
    };
    worker.onmessage = ({ data }: MessageEvent<Reply>) => receive(data);
    worker.onerror = ({ message }) =>
      receive({
        kind: "stopped",
        preview: {},
        diagnostic: diagnostic(
          "stop",
          "page-failed",
          `the page failed on it (${message}). Try a newer browser, or the command line.`,
        ),
      });
    worker.postMessage({ kind: "solve", input, figurePixels: figurePixels() } satisfies Request);
  }
}
