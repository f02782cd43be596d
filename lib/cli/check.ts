import path from "node:path";
import parser from "@typescript-eslint/parser";
import { loadESLint, type ESLint, type Linter, type Rule } from "eslint";
import plugin, { defineRule, type Settings } from "../index.js";
import { contained } from "../source/contained.js";
import { EXIT, parseArguments, type ExitCode, type Terminal } from "./command.js";
import { withProgress } from "./progress.js";
import { noRoutesNotice, readSettings, SETTINGS_HELP, SETTINGS_OPTION } from "./project.js";
import { findSourceFiles, SOURCE_EXTENSIONS } from "./source-files.js";

export const help = `Usage: routewise check [paths] [options]

Lints files and folders (by default, the current folder) with the recommended rules.
It reads no ESLint config, and skips node_modules, build output and what .gitignore lists.

Options:
  --strict           Use the strict config: more rules, and every rule an error
  -f, --format NAME  An ESLint formatter, by name or path (default: stylish)
  ${SETTINGS_HELP}
  -h, --help         Show this help

Exit codes: 0 no errors, 1 errors, 2 could not run.
`;

/**
 * Comments meant for the project's own ESLint set-up name rules that are not loaded here, so what ESLint says
 * about them is dropped. A file that does not parse is unknown rather than wrong, so that is only a warning.
 */
function ownMessage(message: Linter.LintMessage): Linter.LintMessage[] {
  if (message.ruleId?.startsWith("routewise/")) return [message];
  if (!message.fatal || !message.message.startsWith("Parsing error")) return [];
  return [{ ...message, fatal: undefined, severity: 1, message: `Not checked. ${message.message}` }];
}

interface Watcher {
  readonly onFile: () => void;
  readonly onRoute: () => void;
}

/** A rule that reports nothing, and only tells of the routes that the others see. */
function watching({ onRoute }: Watcher): Linter.Config {
  const visitor = defineRule({ name: "routes", description: "", messages: {}, create: () => ({ Route: onRoute }) });
  const { create } = visitor as unknown as Rule.RuleModule;
  const routes: Rule.RuleModule = {
    create: (context) => ({ Program: (node) => contained(() => create(context).Program?.(node), undefined) }),
  };
  return { plugins: { watch: { rules: { routes } } }, rules: { "watch/routes": "warn" } };
}

function configFor(strict: boolean, settings: Settings, watcher: Watcher): Linter.Config[] {
  return [
    plugin.configs[strict ? "strict" : "recommended"] as Linter.Config,
    watching(watcher),
    {
      settings: { routewise: settings },
      files: SOURCE_EXTENSIONS.map((extension) => `**/*.${extension}`),
      languageOptions: { parser },
      linterOptions: { reportUnusedDisableDirectives: "off" },
      processor: {
        meta: { name: "routewise/own-messages" },
        supportsAutofix: true,
        preprocess(text) {
          watcher.onFile();
          return [text];
        },
        postprocess: (messages) => messages.flat().flatMap(ownMessage),
      },
    },
  ];
}

/** ESLint passes over files outside its working directory, so it is given one that holds them all. */
function folderHolding(files: readonly string[], start: string): string {
  const parent = path.dirname(start);
  const holdsAll = files.every((file) => file.startsWith(path.join(start, path.sep)));
  return holdsAll || parent === start ? start : folderHolding(files, parent);
}

/** ESLint 8 and 9 have to be asked for the class that takes a flat config. The types of 10 know no such option. */
function loadFlatESLint(): Promise<typeof ESLint> {
  const load: (options: { useFlatConfig: boolean }) => Promise<typeof ESLint> = loadESLint;
  return load({ useFlatConfig: true });
}

async function loadFormatter(eslint: ESLint, name: string, cwd: string): ReturnType<ESLint["loadFormatter"]> {
  try {
    return await eslint.loadFormatter(name.startsWith(".") ? path.resolve(cwd, name) : name);
  } catch (error) {
    throw new Error(`Cannot load the formatter '${name}'. Use stylish, json or html, or one that is installed.`, {
      cause: error,
    });
  }
}

export async function run(args: string[], terminal: Terminal): Promise<ExitCode> {
  const { cwd, stdout, stderr } = terminal;
  const { values, positionals } = parseArguments(args, {
    strict: { type: "boolean", default: false },
    format: { type: "string", short: "f", default: "stylish" },
    ...SETTINGS_OPTION,
  });
  const paths = positionals.length > 0 ? positionals : ["."];
  const files = findSourceFiles(paths, cwd);
  const settings = readSettings(values.settings, cwd);
  const seen = { files: 0, routes: 0 };

  const FlatESLint = await loadFlatESLint();
  const { formatter, results } = await withProgress(terminal, async (progress) => {
    const eslint = new FlatESLint({
      cwd: folderHolding(files, cwd),
      overrideConfigFile: true,
      overrideConfig: configFor(values.strict, settings, {
        onFile: () => progress.count("Checking file", ++seen.files, files.length),
        onRoute: () => void seen.routes++,
      }),
    });
    return { formatter: await loadFormatter(eslint, values.format, cwd), results: await eslint.lintFiles(files) };
  });

  const report = await formatter.format(results);
  if (report) stdout.write(`${report}\n`);
  if (seen.routes === 0) stderr.write(noRoutesNotice(paths.join(", "), settings));
  return results.some((result) => result.errorCount > 0) ? EXIT.faults : EXIT.clean;
}
