import fs from "node:fs";
import vm from "node:vm";
import { buildSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { lacks, read, ROOT, run, scratch } from "./helpers.js";
import { exportsOfPackage } from "./library/reference.js";

const MODEL = read("examples/paper-1a.json");

function bundle(contents) {
  return buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: "browser",
    write: false,
    metafile: true,
  });
}

it("bundles its entry with no LP solver, chart library or Node module", () => {
  const { outputFiles, metafile } = bundle(
    `import { parseModel, solve } from "leslie-harvest";
    globalThis.result = solve(parseModel(${MODEL})).objective;`,
  );
  const packages = Object.keys(metafile.inputs).flatMap(
    (file) => /node_modules\/([^/]+)/.exec(file)?.[1] ?? [],
  );
  expect(packages).toEqual(["fastest-levenshtein"]);
  expect(vm.runInNewContext(`${outputFiles[0].text}; result`)).toBeCloseTo(24.5, 12);
});

it.skipIf(lacks("chromium"))("reads a table and solves it in a browser", () => {
  // The table is in Windows-1252, and its fields are quoted, so every library is put to work.
  const script = `import { solve } from "leslie-harvest";
    import { readModel } from "leslie-harvest/formats";
    const text = 'sex,age,survival,fecundity\\n"m\\xe2le",1,0.5,0\\n"m\\xe2le",2,0,8';
    readModel(Uint8Array.from(text, (letter) => letter.charCodeAt(0)), { capacity: 1000 }).then(
      ({ model }) => {
        document.body.textContent = escape(model.groups[0].name) + " " + solve(model).objective.toFixed(6);
      },
    );`;
  const folder = scratch({
    "solver.js": bundle(script).outputFiles[0].text,
    "page.html": '<body><script src="solver.js"></script>',
  });
  const flags =
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --dump-dom".split(
      " ",
    );
  if (process.getuid?.() === 0) flags.push("--no-sandbox");
  const { stdout } = run(
    "chromium",
    [...flags, `--user-data-dir=${folder}/profile`, `file://${folder}/page.html`],
    folder,
  );
  expect(stdout).toContain("m%E2le 250.000000");
});

// These install from the registry, so only .ci/run asks for them.
it.runIf(process.env.ALL_TESTS)(
  "builds and solves in a clone without the development packages",
  () => {
    const folder = scratch();
    for (const name of [
      "src",
      "bench",
      "scripts",
      "examples",
      ".npmrc",
      "package.json",
      "package-lock.json",
      "tsconfig.json",
    ])
      fs.cpSync(`${ROOT}/${name}`, `${folder}/${name}`, { recursive: true });
    expect(run("npm", ["ci", "--omit=dev", "--prefer-offline"], folder).status).toBe(0);
    const solved = run(
      "npm",
      ["run", "-s", "solve", "--", `${ROOT}/examples/paper-1a.json`, "--json"],
      folder,
    );
    expect(solved.json().objective).toBeCloseTo(24.5, 12);
    expect(fs.existsSync(`${folder}/node_modules/typescript`)).toBe(false);
  },
);

it("does not let a tool's narrower range of Node versions stop an install", () => {
  expect(
    run("npm", ["config", "get", "engine-strict"], ROOT, {
      env: { PATH: process.env.PATH },
    }).stdout.trim(),
  ).toBe("false");
});

/** The manual's programs and the examples in the doc comments, as TypeScript files. */
function manualsExamples() {
  const pages = ["README.md", ...fs.readdirSync(`${ROOT}/docs`).map((name) => `docs/${name}`)];
  const programs = pages
    .filter((page) => page.endsWith(".md"))
    .flatMap((page) => [...read(page).matchAll(/^```js\n([^]*?)^```$/gm)].map(([, code]) => code));
  const entries = exportsOfPackage();
  const context = [
    'import fc from "fast-check";',
    ...entries.map(({ name, exports }) => {
      const values = exports.filter(({ isValue }) => isValue).map((one) => one.name);
      return `import { ${values.join(", ")} } from "${name}";`;
    }),
    'declare const model: import("leslie-harvest").Model;',
    'declare const groups: import("leslie-harvest").FisheryGroup[];',
  ];
  const examples = entries.flatMap(({ exports }) => exports.flatMap((one) => one.examples));
  const all = [...context, ...examples.map((example) => `{\n${example}\n}`)].join("\n");
  return Object.fromEntries([...programs, all].map((code, k) => [`example-${k}.ts`, code]));
}

describe.runIf(process.env.ALL_TESTS)("installed in an empty project", () => {
  const sources = {
    tarball: (folder) =>
      `./${run("npm", ["pack", "--silent", "--pack-destination", folder], ROOT).stdout.trim()}`,
    "git URL": () => `git+file://${ROOT}`,
  };
  it.each(Object.keys(sources))("from a %s, it runs and its types resolve", (source) => {
    const examples = source === "tarball" ? manualsExamples() : {};
    const folder = scratch({
      "package.json": { private: true, type: "module" },
      "model.json": MODEL,
      "tsconfig.json": {
        compilerOptions: {
          strict: true,
          module: "NodeNext",
          target: "ES2022",
          noEmit: true,
          types: [],
        },
        files: ["use.ts"],
      },
      "examples.json": {
        extends: "./tsconfig.json",
        compilerOptions: { types: ["node"], typeRoots: [`${ROOT}/node_modules/@types`] },
        files: Object.keys(examples),
      },
      "use.ts": `import { analyse, type Answer, type ModelData, parseModel, solve } from "leslie-harvest";
        export { audit } from "leslie-harvest/audit";
        import { checkAnswer } from "leslie-harvest/certificate";
        export { readModel } from "leslie-harvest/formats";
        import { generateModel } from "leslie-harvest/generators";
        const data: ModelData = generateModel("ties", 1, 1);
        const model = parseModel(data);
        const answer: Answer = solve(model, { method: "sweep" });
        export const numbers: number[] = [answer.harvest[0][0], checkAnswer(model, answer).upper, analyse(model).peakSurplus];
        // @ts-expect-error: the types are not \`any\`
        solve(model, { method: "guess" });`,
      ...examples,
    });
    const succeed = (command, ...args) => {
      const result = run(command, args, folder);
      expect(result.status, result.stdout + result.stderr).toBe(0);
      return result;
    };
    succeed("npm", "install", "--prefer-offline", "--no-audit", sources[source](folder));
    // A file takes whole blocks of 4 KiB on most disks.
    const blocks = fs
      .readdirSync(`${folder}/node_modules`, { recursive: true })
      .map((name) => Math.ceil(fs.lstatSync(`${folder}/node_modules/${name}`).size / 4096));
    expect(4096 * blocks.reduce((sum, count) => sum + count)).toBeLessThan(45e6);
    const command = (line) => succeed("npx", "--no-install", "leslie-harvest", ...line.split(" "));
    expect(command("solve model.json --json").json().objective).toBeCloseTo(24.5, 12);
    expect(command("verify --cases 5 --json").json().passed).toBe(5);
    command("bench --size 2x3 --instances 1 --solver sweep");
    command("paper");
    const images = [...read("README.md").matchAll(/!\[.*\]\((.*)\)/g)].map(([, image]) => image);
    const isInstalled = (image) => fs.existsSync(`${folder}/node_modules/leslie-harvest/${image}`);
    expect(images.map(isInstalled)).toEqual([true, true]);
    const program = `import { audit } from "leslie-harvest/audit";
      console.log((await audit(() => ({ objective: -1 }), { cases: 1 })).wrong);
      console.log(import.meta.resolve("leslie-harvest/page.html"));`;
    const [wrong, page] = succeed(process.execPath, "--input-type=module", "-e", program)
      .stdout.trim()
      .split("\n");
    expect([wrong, fs.existsSync(new URL(page))]).toEqual(["1", true]);
    expect(fs.readdirSync(`${folder}/reports`).map((name) => name.split("-")[0])).toEqual([
      "bench",
      "verify",
    ]);
    for (const project of ["tsconfig.json", ...(source === "tarball" ? ["examples.json"] : [])])
      succeed(process.execPath, `${ROOT}/node_modules/typescript/bin/tsc`, "-p", project);
  });
});
