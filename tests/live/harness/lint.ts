import path from "node:path";
import { lintText, type LintOptions } from "../../support/lint.js";
import type { Application } from "./application.js";

/** Lints every file with `recommended`, and with `rule` as an error. */
export async function lint({ directory, files }: Application, options: LintOptions = {}) {
  const findings = [];
  for (const file of Object.keys(files).filter((name) => /\.[cm]?[jt]sx?$/.test(name))) {
    const messages = await lintText(files[file], path.join(directory, file), { ...options, recommended: true });
    findings.push(...messages.map((message) => ({ ...message, file })));
  }
  return findings;
}
