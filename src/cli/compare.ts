import type { Command } from "commander";
import { compareBenchmarks } from "../../bench/changes.js";
import { RUN_FORMAT } from "../../bench/row.js";
import { compareAudits } from "../audit/changes.js";
import { CASE_FORMAT } from "../audit/row.js";
import type { Field } from "../formats/csv.js";
import { jsonText } from "../formats/json-text.js";
import { printable, textTable } from "../render/text.js";
import { provenanceOf } from "../runner/facts.js";
import { type Folder, mergeFolders, openFolders } from "../runner/merge.js";
import type { RowFormat } from "../runner/rows.js";
import { nonNegativeNumber } from "./arguments.js";
import { print, tell } from "./output.js";

export function define(command: Command): void {
  command
    .argument("<before>", "a run's folder")
    .argument("<after>", "another of the same kind")
    .option(
      "--threshold <share>",
      "a time has changed if its whole interval is beyond this",
      nonNegativeNumber,
      0.1,
    )
    .option("--json", "print the changes as JSON")
    .action((before: string, after: string, flags: { threshold: number; json?: boolean }) => {
      const { kind, folders } = openFolders([before, after]);
      const [old, now] = folders;
      const rowsOf = <Stored extends Record<string, Field>>(
        folder: Folder,
        format: RowFormat<Stored>,
      ): readonly Stored[] => {
        const { rows, gaps } = mergeFolders([folder], format);
        for (const gap of gaps) tell(`warning: ${folder.path}: ${gap}`);
        return rows;
      };
      const comparison =
        kind === "bench"
          ? compareBenchmarks(rowsOf(old, RUN_FORMAT), rowsOf(now, RUN_FORMAT), flags.threshold)
          : compareAudits(rowsOf(old, CASE_FORMAT), rowsOf(now, CASE_FORMAT));
      if (flags.json) return print(jsonText(comparison));
      const { compared, changes, undecided, unmatched } = comparison;
      return print([
        ...differencesInSetUp(old, now),
        changes.length > 0
          ? `${textTable(
              changes.map(({ setting, solver, change }) => [setting, solver, change]),
              "lll",
            )}\n`
          : "Nothing changed beyond noise.\n",
        `Compared: ${compared}. Changes: ${changes.length}. Too few samples to tell: ${undecided}. In one run only: ${unmatched}.\n`,
      ]);
    });
}

function differencesInSetUp(...folders: [Folder, Folder]): string[] {
  const [old, now] = folders.map(({ manifest }) =>
    provenanceOf(
      "sources" in manifest ? manifest.sources.map((source) => source.manifest) : [manifest],
    ),
  );
  const lines = old.flatMap(([name, value], k) =>
    value === now[k][1] ? [] : [`${printable(`${name}: ${value} → ${now[k][1]}`)}\n`],
  );
  return lines.length > 0 ? [...lines, "\n"] : [];
}
