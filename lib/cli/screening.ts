import { readFileSync } from "node:fs";
import type { ESLint, Rule } from "eslint";
import plugin, { type Settings } from "../index.js";
import { type EslintContext, lintedFileOf } from "../rules/define-rule.js";
import { contained } from "../source/contained.js";
import { SourceFile } from "../source/files/source-file.js";

/** What can be told of a file without ESLint. */
export interface Verdict {
  readonly hasRoutes: boolean;
  /** Whether ESLint may have a message for it. */
  readonly needsLint: boolean;
  /** What each rule has reported, unless ESLint must run the rules itself. */
  readonly reports?: ReadonlyMap<string, readonly Rule.ReportDescriptor[]>;
  /** Why it is not checked at all, though it may have to do with HTTP. */
  readonly problem?: string;
}

/** A comment may turn on any rule, or give it other options. */
const CONFIGURES_RULES = /\/\*\s*eslint\s/;

/** Runs the rules on a file's text alone, since most files have no finding for ESLint to filter and format. */
export function screen(filename: string, names: readonly string[], settings: Settings, cwd: string): Verdict {
  const text = readFileSync(filename, "utf8").replace(/^\uFEFF/, "");
  const lines = new SourceFile(filename, text);
  const sourceCode = { text, ast: {}, getLocFromIndex: (offset: number) => lines.positionAt(offset) };
  const reported: Rule.ReportDescriptor[] = [];
  const report = (descriptor: Rule.ReportDescriptor): void => void reported.push(descriptor);
  const context: unknown = { filename, cwd, sourceCode, settings: { routewise: settings }, options: [], report };
  const linted = contained(() => lintedFileOf(context as EslintContext), undefined);
  if (!linted) return { hasRoutes: false, needsLint: reported.length > 0 };
  const { file, applications } = linted;
  if (file.problem) return { hasRoutes: false, needsLint: false, problem: file.problem };
  const hasRoutes = contained(() => applications.some((one) => one.viewOf(file.path)?.routes.size), false);
  if (text.includes("routewise/") && CONFIGURES_RULES.test(text)) return { hasRoutes, needsLint: true };
  const reports = new Map<string, Rule.ReportDescriptor[]>();
  for (const name of names) {
    plugin.rules[name]?.create(context as Rule.RuleContext).Program?.(sourceCode.ast as never);
    if (reported.length > 0) reports.set(name, reported.splice(0));
  }
  return { hasRoutes, needsLint: reports.size > 0, reports };
}

/** The plugin, with rules that repeat to ESLint what they have reported of these files. */
export function replaying(verdicts: ReadonlyMap<string, Verdict>): ESLint.Plugin {
  const replay = (name: string, rule: Rule.RuleModule): Rule.RuleModule => ({
    ...rule,
    create(context) {
      const reports = verdicts.get(context.filename)?.reports;
      if (!reports) return rule.create(context);
      for (const descriptor of reports.get(name) ?? []) context.report(descriptor);
      return {};
    },
  });
  return { rules: Object.fromEntries(Object.entries(plugin.rules).map(([name, rule]) => [name, replay(name, rule)])) };
}
