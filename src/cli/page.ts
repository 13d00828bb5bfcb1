import fs from "node:fs";
import type { Command } from "commander";
import { refuseToOverwrite } from "../runner/files.js";
import { forceOption } from "./arguments.js";
import { deliver } from "./output.js";

const BUILT_PAGE = new URL("../../page.html", import.meta.url);

export function define(command: Command): void {
  command
    .option("--out <file>", 'where to write it; "-" prints it', "leslie-harvest.html")
    .addOption(forceOption())
    .action(async ({ out, force }: { out: string; force?: boolean }) => {
      refuseToOverwrite([out], force);
      await deliver(out, fs.readFileSync(BUILT_PAGE, "utf8"));
    });
}
