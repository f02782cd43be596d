// Lints the example application. Its faults are there to be found, so finding them is success.
import { spawnSync } from "node:child_process";
import path from "node:path";

const ERRORS_FOUND = 1;

const { status } = spawnSync(process.execPath, ["dist/cli/main.js", "check", "docs/example"], {
  cwd: path.join(import.meta.dirname, ".."),
  stdio: "inherit",
});
process.exitCode = status === ERRORS_FOUND ? 0 : (status ?? 2);
