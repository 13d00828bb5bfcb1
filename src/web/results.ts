// Writes the status bar and the result into the page.
import { byId, element, part, tableRow } from "./dom.js";
import { clearFigures, markFigures } from "./figures.js";
import type { Solved } from "./messages.js";
import type { StatusBar } from "./status.js";

/** While the state is "working", the old result is dimmed and cannot be saved. */
export function showStatus({ state, headline, detail }: StatusBar): void {
  document.body.dataset.status = state;
  part("verdict").textContent = headline;
  part("verdict-detail").textContent = detail;
  if (state === "working") markFigures(false);
  byId("saving", HTMLFieldSetElement).disabled = state === "working" || state === "stopped";
}

export function clearResult(): void {
  part("result").hidden = true;
  for (const id of ["yield", "harvest", "remarks", "proof", "command"]) part(id).replaceChildren();
  clearFigures();
}

export function showResult(solved: Solved): void {
  const [header, ...rows] = solved.harvest;
  for (const key of ["yield", "unit", "stock", "proof", "rule"] as const)
    part(key).textContent = solved[key] ?? "";
  part("rule-box").hidden = solved.rule === undefined;
  part("harvest").replaceChildren(
    element("thead", {}, tableRow("th", header)),
    element("tbody", {}, ...rows.map((row) => tableRow("td", row))),
  );
  part("remarks").replaceChildren(...solved.remarks.map(paragraph));
  showFishery(solved);
  part("result").hidden = false;
}

function paragraph(remark: string): HTMLElement {
  return element("p", { className: remark.includes("\n") ? "lines" : "" }, remark);
}

function showFishery({ fishery }: Solved): void {
  part("fishery-box").hidden = fishery === undefined;
  part("other-yields").replaceChildren(
    ...(fishery?.rows ?? []).flatMap((row) => [
      element("dt", {}, `${row.name}: `, element("strong", {}, row.yield)),
      element("dd", {}, row.difference),
    ]),
  );
  part("fishery-remarks").replaceChildren(...(fishery?.remarks ?? []).map(paragraph));
}
