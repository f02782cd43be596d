import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

/** Makes the folder that `scratch.ts` shares among the workers, and removes it after the run. */
export default function setUp() {
  const directory = realpathSync(mkdtempSync(path.join(tmpdir(), "routewise-run-")));
  process.env.ROUTEWISE_TEST_SCRATCH = directory;
  return () => rmSync(directory, { recursive: true, force: true });
}
