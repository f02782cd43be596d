import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    globalSetup: "tests/support/global-setup.ts",
    // Loading the TypeScript parser once per worker, not once per file, saves most of the run.
    isolate: false,
    // The default leaves one core idle, which on two cores is half of them. Each worker loads its own frameworks.
    maxWorkers: Math.min(availableParallelism(), 4),
    // A failure inside the plugin is thrown, where users would get silence.
    env: { ROUTEWISE_DEBUG: "1" },
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
