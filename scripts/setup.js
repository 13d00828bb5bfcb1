// Installs and builds whatever is out of date. It runs before anything is installed, so it uses
// Node alone, and it keeps standard output free for the command that follows.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { bundle } from "./bundle.js";
import { pruneDeclarations } from "./declarations.js";

const INSTALL_STAMP = "node_modules/.leslie-harvest-lock";
const BUILD_STAMP = "dist/build.json";
const COMPILER = "node_modules/typescript/bin/tsc";

function fingerprint(files) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(`${file}\0`).update(fs.readFileSync(file));
  return hash.digest("hex").slice(0, 16);
}

function read(file) {
  return fs.existsSync(file) ? fs.readFileSync(file, "utf8") : undefined;
}

function run(what, command, args, options = {}) {
  process.stderr.write(`${what}…\n`);
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (status === 0) return;
  process.stderr.write(`${what} failed. Mend the error above and run the command again.\n`);
  process.exit(2);
}

function json(file) {
  return JSON.parse(read(file) ?? "{}");
}

/** npm's own check is left off, since it would also apply the narrower ranges of the linter. */
function requireNode() {
  const least = json("package.json").engines.node.replace(">=", "");
  if (process.versions.node.localeCompare(least, "en", { numeric: true }) >= 0) return;
  process.stderr.write(`This is Node ${process.versions.node}. Install Node ${least} or later.\n`);
  process.exit(2);
}

function installInto(folder) {
  // A command that calls this script hands its own flags down, such as --global or --dry-run.
  const flags = "--include=dev --ignore-scripts --global=false --dry-run=false --loglevel=error";
  run("Installing packages", `npm ci --prefix . ${flags}`, [], { shell: true, cwd: folder });
}

/** After --omit=dev, the tools of the build are installed elsewhere, and removed again. */
function borrowTools() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "leslie-harvest-"));
  process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
  for (const file of ["package.json", "package-lock.json"])
    fs.copyFileSync(file, path.join(folder, file));
  installInto(folder);
  return folder;
}

function install(needsTools) {
  const lock = fingerprint(["package-lock.json"]);
  if (read(INSTALL_STAMP) === lock && (fs.existsSync(COMPILER) || !needsTools)) return;
  installInto(".");
  fs.writeFileSync(INSTALL_STAMP, lock);
}

function build() {
  const sources = ["src", "bench"]
    .flatMap((folder) => fs.readdirSync(folder, { recursive: true }).map((f) => `${folder}/${f}`))
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => /\.(?:ts|py|html|css)$/.test(file));
  const code = fingerprint([
    ...sources.sort(),
    "tsconfig.json",
    "scripts/bundle.js",
    "scripts/declarations.js",
    "package.json",
  ]);
  if (json(BUILD_STAMP).code === code) return;
  fs.rmSync("dist", { recursive: true, force: true });
  const tools = fs.existsSync(COMPILER) ? "." : borrowTools();
  // A borrowed compiler finds no type packages, so it can only translate.
  const flags = tools === "." ? [] : ["--noCheck", "--types", "null"];
  run("Building", process.execPath, [path.join(tools, COMPILER), ...flags]);
  bundle(tools);
  pruneDeclarations();
  fs.chmodSync("dist/src/cli/main.js", 0o755);
  fs.writeFileSync(BUILD_STAMP, `${JSON.stringify({ code })}\n`);
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
requireNode();
const { npm_command: command, npm_lifecycle_event: script } = process.env;
if (script !== "prepare") install(script === undefined || /^(?:build|test)\b/.test(script));
else if (!["ci", "install"].includes(command) || !fs.existsSync("node_modules")) install(true);
// npm has just installed from the lockfile, and calls this script itself.
else fs.writeFileSync(INSTALL_STAMP, fingerprint(["package-lock.json"]));
build();
