// Shows stops, warnings and notes, each with a button for each of its remedies.
import type { Diagnostic } from "../model/diagnostic.js";
import { type Control, controlsFor, remediesElsewhere, sentenceOf } from "./controls.js";
import { button, element, part } from "./dom.js";
import type { Flags, Solved, Stopped } from "./messages.js";

/** What a remedy's button needs of the page. */
export interface Remedying {
  readonly currentFlags: () => Flags;
  readonly pick: (control: Control) => void;
}

function render(found: Diagnostic, { currentFlags, pick }: Remedying): HTMLElement[] {
  // A click works the control out again, since the user may have typed more in the meantime.
  const controls = (): Control[] => controlsFor(found, currentFlags());
  const buttons = controls().map(({ label }, k) =>
    button(label, () =>
      controls()
        .filter((control, j) => j === k && control.label === label)
        .forEach(pick),
    ),
  );
  return [
    element("p", {}, (found.severity === "warning" ? "Warning: " : "") + sentenceOf(found)),
    ...(buttons.length > 0 ? [element("div", { className: "buttons" }, ...buttons)] : []),
    ...remediesElsewhere(found).map((text) => element("p", { className: "aside" }, text)),
  ];
}

export function showDiagnostics(reply: Solved | Stopped, page: Remedying): void {
  const [stop, solved] = reply.kind === "stopped" ? [reply.diagnostic] : [undefined, reply];
  const boxed = (found: Diagnostic): HTMLElement =>
    element("div", { className: "warning" }, ...render(found, page));
  const having = (wanted: Diagnostic["severity"]): Diagnostic[] =>
    (solved?.diagnostics ?? []).filter(({ severity }) => severity === wanted);
  part("question").replaceChildren(...(stop ? render(stop, page) : []));
  part("warnings").replaceChildren(...having("warning").map(boxed));
  part("fishery-warnings").replaceChildren(...(solved?.fishery?.diagnostics ?? []).map(boxed));
  part("notes").replaceChildren(
    ...having("note").map((found) => element("li", {}, ...render(found, page))),
  );
}
