import { readFileSync } from "node:fs";
import type { Rule } from "eslint";
import plugin, { type Settings } from "../index.js";
import { type EslintContext, lintedFileOf } from "../rules/define-rule.js";
import { contained } from "../source/contained.js";

/** What can be told of a file without ESLint. */
export interface Verdict {
  readonly hasRoutes: boolean;
  /** Whether ESLint may have a message for it. */
  readonly needsLint: boolean;
  /** Why it is not checked at all, though it may have to do with HTTP. */
  readonly problem?: string;
}

/** A comment may turn on any rule, or give it other options. */
const CONFIGURES_RULES = /\/\*\s*eslint\s/;

/** Tries the rules on a file's text alone, since most files have no finding for ESLint to place and format. */
export function screen(filename: string, ruleIds: readonly string[], settings: Settings, cwd: string): Verdict {
  const text = readFileSync(filename, "utf8").replace(/^\uFEFF/, "");
  const sourceCode = { text, ast: {}, getLocFromIndex: () => ({ line: 1, column: 0 }) };
  let hasReported = false;
  const report = (): void => void (hasReported = true);
  const context: unknown = { filename, cwd, sourceCode, settings: { routewise: settings }, options: [], report };
  const linted = contained(() => lintedFileOf(context as EslintContext), undefined);
  if (!linted) return { hasRoutes: false, needsLint: hasReported };
  const { file, applications } = linted;
  if (file.problem) return { hasRoutes: false, needsLint: false, problem: file.problem };
  const reports = (id: string): boolean => {
    plugin.rules[id.replace("routewise/", "")]?.create(context as Rule.RuleContext).Program?.(sourceCode.ast as never);
    return hasReported;
  };
  return {
    hasRoutes: contained(() => applications.some((application) => application.viewOf(file.path)?.routes.size), false),
    needsLint: (CONFIGURES_RULES.test(text) && text.includes("routewise/")) || ruleIds.some(reports),
  };
}
