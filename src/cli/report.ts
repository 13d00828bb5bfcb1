import path from "node:path";
import type { Command } from "commander";
import { publish, type Published } from "../report/publish.js";
import { tableAsText } from "../report/table.js";
import { printable } from "../report/text.js";
import { expandWildcards } from "./wildcards.js";
import { failUnless, print, tell } from "./output.js";

/** The terminal gets the tables that are read first; the report has all. */
const PRINTED = /^(?:time|(?:speed-up|gap)-(?:sizes|models)|targets|growth|audit)/;

export function define(command: Command): void {
  command
    .argument("<folders...>", "folders of verify, or of bench: whole runs or shards")
    .option(
      "--out <folder>",
      "where to write (default: a single run's own folder, or a new one under reports/)",
    )
    .action(async (folders: string[], { out }: { out?: string }) => {
      const published = await publish(expandWildcards(folders), out);
      for (const gap of published.gaps) tell(`warning: ${gap}`);
      failUnless(published.gaps.length === 0);
      await printReport(published);
    });
}

export function printReport({ report, folder, isClean, warnings }: Published): Promise<void> {
  for (const warning of warnings) tell(`warning: ${warning}`);
  failUnless(isClean);
  return print([
    ...report.tables
      .filter(({ name }) => PRINTED.test(name))
      .map((table) => `${tableAsText(table)}\n`),
    ...report.findings.map((finding) => `${printable(finding)}\n`),
    `The rows are in ${folder}, and ${path.join(folder, "index.html")} shows the whole report.\n`,
  ]);
}
