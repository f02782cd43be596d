import path from "node:path";
import { expect, test } from "vitest";
import { temporaryProject } from "./files.js";
import { lintText } from "./lint.js";

type Source = string | Record<string, string>;
/** A rule, the text that it underlines, and a part of its message. */
type Finding = [rule: string, underlined: string, message?: string];

export interface Setting {
  /** Put before every source file. */
  prelude?: string;
  /** Without them, a single source is a file on no disk. */
  dependencies?: Record<string, string>;
  settings?: Record<string, unknown>;
  /** Turned on beside `recommended`. `require-return-type` counts only when it is named here. */
  rule?: string;
}

async function findingsIn(source: Source, { prelude = "", dependencies, settings, rule }: Setting) {
  const given = Object.entries(typeof source === "string" ? { "app.ts": source } : source);
  const sources = given.filter(([name]) => name.endsWith(".ts")).map(([name, text]) => [name, prelude + text]);
  const manifest = JSON.stringify({ name: "shop", dependencies });
  const folder =
    typeof source === "string" && !dependencies
      ? path.resolve("/no-such-folder")
      : temporaryProject({ "package.json": manifest, ...Object.fromEntries([...given, ...sources]) });
  const findings = [];
  for (const [name, text] of sources) {
    for (const found of await lintText(text, path.join(folder, name), { rule, settings, recommended: true })) {
      const { ruleId, line, column, endLine, endColumn, message } = found;
      const underlined = text.split("\n")[line - 1].slice(column - 1, endLine === line ? endColumn - 1 : undefined);
      findings.push([ruleId.replace("routewise/", ""), underlined, message]);
    }
  }
  return findings.filter(([name]) => name !== "require-return-type" || name === rule);
}

/** Tests that each source gets just these findings from all the recommended rules together. */
export function testVerdicts(setting: Setting, cases: Record<string, [Source, ...Finding[]]>) {
  for (const [name, [source, ...findings]] of Object.entries(cases)) {
    test(name, async () => {
      const expected = findings.map(([rule, text, message = ""]) => [rule, text, expect.stringContaining(message)]);
      expect(await findingsIn(source, setting)).toEqual(expected);
    });
  }
}
