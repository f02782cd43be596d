import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    // Loading the TypeScript parser once per worker, not once per file, saves most of the run.
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
