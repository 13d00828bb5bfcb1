// After the compiler: makes the page, and bundles the drawing libraries, so that an install needs neither them nor their fonts.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const FIGURE_FILES = "dist/src/runner/figure-files.js";
/** The libraries still call these. */
const NODE_PREAMBLE =
  'import { createRequire as __require } from "node:module"; const require = __require(import.meta.url);';

function read(file) {
  return fs.readFileSync(file, "utf8");
}

/** The name, the licence and its text, for each package that a bundle took code from. */
function licencesOf(inputs) {
  const folders = inputs.flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const byText = new Map();
  for (const folder of [...new Set(folders)]
    .filter((name) => fs.existsSync(`${name}/package.json`))
    .sort()) {
    const { name, version, license } = JSON.parse(read(`${folder}/package.json`));
    const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? read(`${folder}/${file}`).trim() : `Under the licence ${license}.`;
    byText.set(text, [...(byText.get(text) ?? []), `${name} ${version}`]);
  }
  return [...byText].map(([text, names]) => `${names.join(", ")}\n\n${text}\n`).join("\n\n");
}

/** `tools` is the folder whose node_modules has the development packages. */
export function bundle(tools) {
  const modules = path.resolve(tools, "node_modules");
  const { buildSync } = createRequire(`${modules}/`)("esbuild");
  const build = (entry, options) => {
    const { outputFiles, metafile } = buildSync({
      entryPoints: [entry],
      bundle: true,
      minify: true,
      write: false,
      metafile: true,
      legalComments: "none",
      nodePaths: [modules],
      logLevel: "error",
      ...options,
    });
    return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
  };

  const font = `${modules}/dejavu-fonts-ttf/ttf/DejaVuSans.ttf`;
  const figures = build(FIGURE_FILES, {
    platform: "node",
    format: "esm",
    external: ["canvas"],
    banner: { js: NODE_PREAMBLE },
  });
  fs.writeFileSync(FIGURE_FILES, figures.code);
  // It reads these two from its own folder.
  for (const file of [font, `${modules}/unicode-properties/data.trie`])
    fs.copyFileSync(file, path.join(path.dirname(FIGURE_FILES), path.basename(file)));
  fs.writeFileSync(
    "dist/LICENCES.txt",
    licencesOf([...figures.inputs, font.replaceAll("\\", "/")]),
  );

  const [main, worker] = ["main", "worker"].map((name) =>
    build(`src/web/${name}.ts`, { target: "es2022" }),
  );
  const embedded = JSON.stringify({
    worker: worker.code,
    examples: Object.fromEntries(
      fs
        .readdirSync("examples")
        .filter((name) => name.endsWith(".csv"))
        .map((name) => [name, read(`examples/${name}`)]),
    ),
  }).replaceAll("<", "\\u003c");
  const parts = {
    style: `<style>${read("src/web/page.css")}</style>`,
    version: JSON.parse(read("package.json")).version,
    licences: `<pre>${licencesOf([...main.inputs, ...worker.inputs])
      .replaceAll("&", "&amp;")
      .replaceAll("<", "&lt;")}</pre>`,
    scripts: `<script type="application/json" id="embedded">${embedded}</script>\n<script>${main.code}</script>`,
  };
  fs.writeFileSync(
    "dist/page.html",
    read("src/web/page.html").replace(/<!--(\w+)-->/g, (_, name) => parts[name]),
  );
}
