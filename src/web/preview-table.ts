import { MEANINGS } from "../formats/table/naming/vocabulary.js";
import type { Preview } from "../formats/table/options.js";
import { element, part, tableRow } from "./dom.js";

/** The preview that is on the page. Most changes leave it as it is, and it is slow to lay out. */
let shown = "";

/** Shows the user's table. A list under each heading shows the column's meaning, and changes it. */
export function showPreview(
  { columns, rows = [], rowCount = 0 }: Preview,
  onMeaning: (heading: string, meaning: string) => void,
): void {
  const wanted = JSON.stringify([columns, rows, rowCount]);
  if (wanted === shown) return;
  shown = wanted;
  const focused = document.activeElement?.id ?? "";
  const lists = columns?.map(({ heading, meaning = "ignored" }, k) => {
    const options = [...new Set([...MEANINGS, "ignored", meaning])].map((value) =>
      element("option", { value, selected: value === meaning }, value),
    );
    const list = element(
      "select",
      {
        id: `column-${k}`,
        ariaLabel: `How the column ${heading} is read`,
        className: meaning === "ignored" ? "ignored" : "",
        disabled: heading === "",
      },
      ...options,
    );
    list.onchange = () => {
      // The reader may refuse the choice, and the list must then be put back.
      shown = "";
      onMeaning(heading, list.value);
    };
    return list;
  });
  const head =
    columns && lists
      ? [
          tableRow(
            "th",
            columns.map(({ heading }) => heading || "(no heading)"),
          ),
          tableRow("td", lists),
        ]
      : [];
  part("preview").replaceChildren(
    element("thead", {}, ...head),
    element("tbody", {}, ...rows.map((row) => tableRow("td", row))),
  );
  part("preview-box").hidden = rows.length === 0;
  part("more-rows").textContent =
    rowCount > rows.length ? `… and ${rowCount - rows.length} more rows.` : "";
  if (focused.startsWith("column-")) document.getElementById(focused)?.focus();
}
