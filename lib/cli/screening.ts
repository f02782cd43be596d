import { readFileSync } from "node:fs";
import type { Rule } from "eslint";
import plugin, { defineRule, type Settings } from "../index.js";
import { contained } from "../source/contained.js";
import { excessOf, SourceFile } from "../source/files/source-file.js";

/** What can be told of a file without ESLint. */
export interface Verdict {
  readonly hasRoutes: boolean;
  /** Whether ESLint may have a message for it. */
  readonly needsLint: boolean;
  /** Why it is not checked at all, if it is past a limit. */
  readonly excess?: string;
}

/** A comment may turn on any rule, or give it other options. */
const CONFIGURES_RULES = /\/\*\s*eslint\s/;

const routeFinder = defineRule({
  name: "routes",
  description: "Report every route",
  messages: { route: "" },
  create: ({ file, report }) => ({ Route: () => report({ file, start: 0, end: 0 }, "route") }),
}) as unknown as Rule.RuleModule;

/**
 * Tries the rules on a file's text alone. They work from the model and need no tree from ESLint, whose parser takes
 * most of the time of a lint.
 */
export function screen(filename: string, ruleIds: readonly string[], settings: Settings, cwd: string): Verdict {
  const text = readFileSync(filename, "utf8").replace(/^\uFEFF/, "");
  const sourceCode = { text, ast: {}, getLocFromIndex: () => ({ line: 1, column: 0 }) };
  const reports = (rule: Rule.RuleModule | undefined): boolean => {
    let hasReported = false;
    const report = (): void => void (hasReported = true);
    const context = { filename, cwd, sourceCode, settings: { routewise: settings }, options: [], report };
    contained(() => rule?.create(context as unknown as Rule.RuleContext).Program?.(sourceCode.ast as never), undefined);
    return hasReported;
  };
  const isBroken = new SourceFile(filename, text).problem !== undefined;
  const excess = isBroken ? excessOf(text) : undefined;
  if (excess) return { hasRoutes: false, needsLint: false, excess };
  return {
    hasRoutes: reports(routeFinder),
    needsLint:
      isBroken ||
      (CONFIGURES_RULES.test(text) && text.includes("routewise/")) ||
      ruleIds.some((id) => reports(plugin.rules[id.replace("routewise/", "")])),
  };
}
