import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { attempt, errorCode } from "../formats/files.js";
import { InputError } from "../model/errors.js";
import { digest } from "./provenance.js";

const LOCK_FILE = "running.lock";

/** A run touches its lock this often. One on another machine counts as dead after three missed. */
const HEARTBEAT_MS = 10_000;

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process that nobody has waited for still takes signals.
    return !(
      fs.existsSync(`/proc/${pid}/stat`) &&
      /\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"))
    );
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

function machineKey(): string {
  return digest([os.hostname()]).slice(0, 6);
}

export function isLocked(folder: string): boolean {
  const file = path.join(folder, LOCK_FILE);
  if (!fs.existsSync(file)) return false;
  const [pid, machine = ""] = fs.readFileSync(file, "utf8").split(" ");
  const isFresh = Date.now() - fs.statSync(file).mtimeMs < 3 * HEARTBEAT_MS;
  if (machine === "") return false; // its writer died, or the disk was full
  return machine === machineKey() ? Number(pid) !== process.pid && isAlive(Number(pid)) : isFresh;
}

/** Keeps a second process from doubling the rows, until this one exits. */
export function lockFolder(folder: string): void {
  const file = path.join(folder, LOCK_FILE);
  attempt(`write in ${folder}`, () => {
    if (isLocked(folder)) {
      throw new InputError(
        `${folder} is in use by a run that is still going. Wait for it, or use another --out. If none is going, delete ${file}.`,
      );
    }
    if (fs.existsSync(file)) fs.rmSync(file);
    fs.writeFileSync(file, `${process.pid} ${machineKey()}`, { flag: "wx" });
  });
  process.once("exit", () => fs.rmSync(file, { force: true }));
  setInterval(() => fs.utimes(file, new Date(), new Date(), () => undefined), HEARTBEAT_MS).unref();
}
