// Reads, solves, certifies and draws, away from the page's own thread.
import type { Preview } from "../formats/table/options.js";
import { chartsOf } from "./charts.js";
import type { Input, Reply, Request } from "./messages.js";
import { paint } from "./picture.js";
import { contentOf } from "./saving.js";
import { study, type Study } from "./study.js";
import { stoppedBy, summarise } from "./summary.js";

/** The latest result, which is kept so that it can be saved. */
let current: Study | undefined;

function reply(message: Reply, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

async function solveInput(input: Input, figurePixels: number): Promise<void> {
  const preview: Preview = {};
  current = undefined;
  try {
    current = await study(input, preview);
    reply(summarise(current, preview));
    for (const [name, make] of chartsOf(current)) {
      const picture = make && (await paint(name, make(), figurePixels));
      reply({ kind: "figure", name, picture }, picture && [picture.bitmap]);
    }
    reply({ kind: "drawn" });
  } catch (error) {
    reply(stoppedBy(error, preview));
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  if (data.kind === "solve") void solveInput(data.input, data.figurePixels);
  else if (current)
    void contentOf(data.name, current).then((content) =>
      reply({ kind: "saved", name: data.name, content }),
    );
});
