// Builds lib/ into an empty dist/, so that a deleted source leaves nothing behind in the package.
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { buildSync } from "esbuild";

const root = path.join(import.meta.dirname, "..");
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");

rmSync(path.join(root, "dist"), { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [tsc, "--emitDeclarationOnly"], { cwd: root, stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);

// Node loads a few large modules much faster than hundreds of small ones.
buildSync({
  absWorkingDir: root,
  entryPoints: ["lib/index.ts", "lib/cli/main.ts"],
  outdir: "dist",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  // Names are kept, for the sake of stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 160,
  platform: "node",
  target: "node20.19",
});
chmodSync(path.join(root, "dist/cli/main.js"), 0o755);
