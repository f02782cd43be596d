import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

export function writeFiles(directory: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(directory, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
}

/** A fresh folder outside the checkout, which the caller removes. */
export function temporaryDirectory() {
  return realpathSync(mkdtempSync(path.join(tmpdir(), "routewise-")));
}

/** A fresh folder outside the checkout that holds these files until the current test ends. */
export function temporaryProject(files: Record<string, string>) {
  const directory = temporaryDirectory();
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  writeFiles(directory, files);
  return directory;
}
