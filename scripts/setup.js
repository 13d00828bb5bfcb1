// Installs and builds whatever is out of date. It runs before anything is installed, so it uses
// Node alone, and it keeps standard output free for the command that follows.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { fileURLToPath } from "node:url";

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

function install() {
  const lock = fingerprint(["package-lock.json"]);
  if (read(INSTALL_STAMP) === lock && fs.existsSync(COMPILER)) return;
  run("Installing packages", "npm ci --include=dev --ignore-scripts", [], { shell: true });
  fs.writeFileSync(INSTALL_STAMP, lock);
}

function build() {
  const sources = ["src", "bench"]
    .flatMap((folder) => fs.readdirSync(folder, { recursive: true }).map((f) => `${folder}/${f}`))
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => file.endsWith(".ts"));
  const code = fingerprint([...sources.sort(), "tsconfig.json"]);
  if (JSON.parse(read(BUILD_STAMP) ?? "{}").code === code) return;
  fs.rmSync("dist", { recursive: true, force: true });
  run("Building", process.execPath, [COMPILER]);
  fs.chmodSync("dist/src/cli/main.js", 0o755);
  fs.writeFileSync(BUILD_STAMP, `${JSON.stringify({ code })}\n`);
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
if (!process.argv.includes("--no-install")) install();
else if (fs.existsSync("package-lock.json") && fs.existsSync(COMPILER)) {
  // Called by npm itself, after it has installed from the lockfile.
  if (["ci", "install"].includes(process.env.npm_command)) {
    fs.writeFileSync(INSTALL_STAMP, fingerprint(["package-lock.json"]));
  }
}
build();
