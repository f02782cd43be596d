import { createRequire } from "node:module";
import type { ESLint, Linter, Rule as EslintRule } from "eslint";
import { levelsOf, type Preset } from "./configs.js";
import { loadProject } from "./project/load-project.js";
import { defineRule } from "./rules/define-rule.js";
import { rules as definedRules } from "./rules/index.js";
import { contained } from "./source/contained.js";

export type { Description } from "./frameworks/described/index.js";
export type * from "./model/index.js";
export type { Project } from "./project/load-project.js";
export type { Settings } from "./project/settings.js";
export type { RuleContext, RuleDefinition, Visitor } from "./rules/define-rule.js";
export { defineRule, loadProject };

interface LegacyConfig {
  plugins: string[];
  rules: Linter.RulesRecord;
}

interface Plugin {
  meta: { name: string; version: string; namespace: string };
  rules: Record<string, EslintRule.RuleModule>;
  configs: Record<Preset, Linter.Config> & Record<"legacy-recommended" | "legacy-strict", LegacyConfig>;
  defineRule: typeof defineRule;
  loadProject: typeof loadProject;
}

/** A fault in one of the plugin's own rules must never stop ESLint. */
function containing(rule: EslintRule.RuleModule): EslintRule.RuleModule {
  return {
    ...rule,
    create(context) {
      const { Program } = contained(() => rule.create(context), {});
      return Program ? { Program: (node) => contained(() => Program(node), undefined) } : {};
    },
  };
}

const { name, version } = createRequire(import.meta.url)("../package.json") as { name: string; version: string };
const ruleNames = Object.keys(definedRules);

const plugin = {
  meta: { name, version, namespace: "routewise" },
  rules: Object.fromEntries(
    Object.entries(definedRules).map(([key, rule]) => [key, containing(rule as unknown as EslintRule.RuleModule)]),
  ),
  defineRule,
  loadProject,
} as Plugin;

function flat(preset: Preset): Linter.Config {
  return {
    name: `routewise/${preset}`,
    plugins: { routewise: plugin as ESLint.Plugin },
    rules: levelsOf(ruleNames, preset),
  };
}

function legacy(preset: Preset): LegacyConfig {
  return { plugins: ["routewise"], rules: levelsOf(ruleNames, preset) };
}

plugin.configs = {
  recommended: flat("recommended"),
  strict: flat("strict"),
  all: flat("all"),
  "legacy-recommended": legacy("recommended"),
  "legacy-strict": legacy("strict"),
};

export const { meta, rules, configs } = plugin;
export { plugin as default, plugin as "module.exports" };
