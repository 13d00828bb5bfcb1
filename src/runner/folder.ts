import fs from "node:fs";
import path from "node:path";
import { makeFolder, writeWhole } from "../formats/files.js";
import { jsonText } from "../formats/json-text.js";
import { InputError } from "../model/errors.js";
import { Journal, type JournalPlan } from "./journal.js";
import { wholeLines } from "./lines.js";
import { isLocked, lockFolder } from "./lock.js";
import {
  differenceBetween,
  type Manifest,
  MANIFEST_FILE,
  readManifest,
  ROW_FILES,
  runKey,
  versionOf,
} from "./manifest.js";
import { digest } from "./provenance.js";
import { unitsOf } from "./shard.js";

/** Everything that a run or its report may write. */
const OUR_NAMES = [
  ...Object.values(ROW_FILES),
  "index.html",
  "summary.md",
  "macros.tex",
  "manuscript.tex",
  "tables",
  "figures",
  "failures",
];

export interface RunFolder {
  readonly folder: string;
  readonly rowFile: string;
  /** As stored, if the run is resumed. */
  readonly manifest: Manifest;
  readonly journal: Journal;
}

/** Refuses a folder without a manifest in which a file of the user's could be replaced. */
export function requireRoom(folder: string): void {
  const inTheWay = OUR_NAMES.find((name) => fs.existsSync(path.join(folder, name)));
  if (inTheWay !== undefined) {
    throw new InputError(
      `${folder} holds ${inTheWay} but no run, and nothing is overwritten. Use another --out.`,
    );
  }
}

/** Starts a run in a folder, or resumes the same run there. A different run is never touched. */
export function openRunFolder(
  wanted: Manifest,
  out: string | undefined,
  rows: Pick<JournalPlan, "header" | "rowsOf">,
): RunFolder {
  const plan = { ...rows, shard: wanted.shard, units: wanted.units };
  const folder = out ?? defaultFolder(wanted, plan);
  const manifestFile = path.join(folder, MANIFEST_FILE);
  const stored = fs.existsSync(manifestFile) ? readManifest(folder) : undefined;
  if (stored) {
    const difference = "sources" in stored ? "kind" : differenceBetween(stored, wanted);
    if (difference !== undefined) {
      throw new InputError(
        `${folder} holds a different run (its ${difference} differs), and a run is never overwritten. Use another --out, or delete that folder.`,
      );
    }
  } else {
    requireRoom(folder);
  }
  makeFolder(folder);
  lockFolder(folder);
  if (!stored) writeWhole(manifestFile, jsonText(wanted));
  const rowFile = path.join(folder, ROW_FILES[wanted.kind]);
  return {
    folder,
    rowFile,
    manifest: stored && "seed" in stored ? stored : wanted,
    journal: new Journal(rowFile, plan),
  };
}

/** An unfinished run of the same command is resumed. After a finished one, a new one is begun. */
function defaultFolder(manifest: Manifest, plan: JournalPlan): string {
  const { kind, shard, machine } = manifest;
  const key = digest([
    runKey(manifest),
    versionOf(manifest),
    machine.node,
    machine.processor,
  ]).slice(0, 8);
  const base = path.join(
    "reports",
    `${kind}-${key}${shard.count > 1 ? `-shard${shard.index}` : ""}`,
  );
  let expected = 1;
  for (const unit of unitsOf(shard, plan.units)) expected += plan.rowsOf(unit);
  for (let number = 1; ; number++) {
    const folder = number === 1 ? base : `${base}-${number}`;
    const rowFile = path.join(folder, ROW_FILES[kind]);
    let lines = 0;
    if (fs.existsSync(rowFile))
      for (const line of wholeLines(rowFile)) lines += Math.sign(line.length);
    if (lines < expected && !isLocked(folder)) return folder;
  }
}
