import { defineConfig } from "vitest/config";

export default defineConfig({
  // The limits only end a hung test. Speed is measured in the benchmark.
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: "100%",
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
