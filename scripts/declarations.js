// After the compiler: deletes the declaration files that no entry point reaches. There are hundreds,
// and each takes a block of the disk in every install.
import fs from "node:fs";
import path from "node:path";

const RELATIVE_IMPORT = /"(\.{1,2}\/[^"]+)\.js"/g;

export function pruneDeclarations() {
  const { exports } = JSON.parse(fs.readFileSync("package.json", "utf8"));
  const reached = new Set(
    Object.values(exports).flatMap(({ types }) => (types ? path.resolve(types) : [])),
  );
  for (const file of reached) {
    for (const [, name] of fs.readFileSync(file, "utf8").matchAll(RELATIVE_IMPORT))
      reached.add(path.resolve(path.dirname(file), `${name}.d.ts`));
  }
  for (const name of fs.readdirSync("dist", { recursive: true })) {
    const file = path.resolve("dist", name);
    if (file.endsWith(".d.ts") && !reached.has(file)) fs.rmSync(file);
  }
}
