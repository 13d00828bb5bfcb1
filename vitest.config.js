import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** Matches the files in a folder of this project. */
function folder(name) {
  const start = fileURLToPath(new URL(`${name}/`, import.meta.url)).replaceAll("\\", "/");
  return new RegExp(`^${start.replace(/\W/g, "\\$&")}`);
}

/** What `npm run test:unit` leaves out: whole runs, other programs, and the longest properties. */
const SLOW = [
  "test/{audit,bench,report,runner}/**",
  "test/web/{figures,page}.test.ts",
  "test/{cli,generators,library,reference}/**",
  "test/{docs,package,released}.test.ts",
  "test/algorithm/{compact,general,window}.test.ts",
  "test/analysis/{*sensitivity,structure}.test.ts",
  "test/certificate/{cover,enclosures,proof,second-opinion,steady-state}.test.ts",
  "test/formats/{export,fuzz}.test.ts",
  "test/model/schema.test.ts",
];

/** These interrupt and repeat many runs, so `npm test` leaves them to `.ci/run`. */
const SLOWEST = process.env.ALL_TESTS ? [] : ["test/runner/{recheck,resume}.test.ts"];

export default defineConfig(({ mode }) => ({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: mode === "unit" ? SLOW : SLOWEST,
    globalSetup: "test/global-setup.js",
    maxWorkers: "100%",
    // Test files share their process, so the code is loaded and compiled only once on each core.
    isolate: false,
    restoreMocks: true,
    // A missing snapshot fails, as a changed one does.
    update: "none",
    // Node loads the source itself, through the hooks in that file.
    execArgv: [
      "--enable-source-maps",
      `--import=${new URL("test/in-process/typescript.js", import.meta.url)}`,
    ],
    server: { deps: { external: [folder("src"), folder("bench")] } },
    // The limits only end a hung test. Speed is measured in the benchmark.
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
}));
