import path from "node:path";
import { loadESLint, type ESLint, type Linter } from "eslint";
import plugin, { type Settings } from "../index.js";
import { inOneRun } from "../project/linted-file.js";
import { EXIT, parseArguments, type ExitCode, type Terminal } from "./command.js";
import { commentParser } from "./comment-parser.js";
import { type Progress, withProgress } from "./progress.js";
import { noRoutesNotice, readSettings, SETTINGS_HELP, SETTINGS_OPTION } from "./project.js";
import { replaying, screen, type Verdict } from "./screening.js";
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

/** Comments meant for the project's own ESLint set-up name rules that are not loaded here, which is no fault. */
function isOwn({ ruleId }: Linter.LintMessage): boolean {
  return ruleId?.startsWith("routewise/") ?? false;
}

function configFor(routewise: ESLint.Plugin, rules: Linter.Config["rules"], settings: Settings): Linter.Config[] {
  return [
    {
      plugins: { routewise },
      rules,
      settings: { routewise: settings },
      files: SOURCE_EXTENSIONS.map((extension) => `**/*.${extension}`),
      languageOptions: { parser: commentParser },
      linterOptions: { reportUnusedDisableDirectives: "off" },
      processor: {
        meta: { name: "routewise/own-messages" },
        supportsAutofix: true,
        preprocess: (text) => [text],
        postprocess: (messages) => messages.flat().filter(isOwn),
      },
    },
  ];
}

/** The result for a file that ESLint was not given. One that cannot be read is unknown rather than wrong. */
function resultWithoutLint(filePath: string, { problem }: Verdict): ESLint.LintResult {
  const messages: Linter.LintMessage[] = problem
    ? [
        {
          ruleId: null,
          severity: 1,
          message: `Not checked, because ${problem.replace(/\.$/, "")}.`,
          line: 1,
          column: 1,
        },
      ]
    : [];
  return {
    filePath,
    messages,
    suppressedMessages: [],
    errorCount: 0,
    fatalErrorCount: 0,
    warningCount: messages.length,
    fixableErrorCount: 0,
    fixableWarningCount: 0,
    usedDeprecatedRules: [],
  };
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
  const { rules = {} } = plugin.configs[values.strict ? "strict" : "recommended"];
  const names = Object.keys(rules).map((id) => id.replace("routewise/", ""));
  const top = folderHolding(files, cwd);

  const verdicts = new Map<string, Verdict>();
  const FlatESLint = await loadFlatESLint();
  const overrideConfig = configFor(replaying(verdicts), rules, settings);
  const eslint = new FlatESLint({ cwd: top, overrideConfigFile: true, overrideConfig });
  // ESLint 8 gives a formatter nothing until it has read its config.
  await eslint.calculateConfigForFile(files[0] ?? top);
  const formatter = await loadFormatter(eslint, values.format, cwd);

  const lint = async (progress: Progress): Promise<ESLint.LintResult[]> => {
    for (const file of files) {
      progress.count("Checking file", verdicts.size + 1, files.length);
      verdicts.set(file, screen(file, names, settings, top));
    }
    const suspects = files.filter((file) => verdicts.get(file)?.needsLint);
    const linted = suspects.length > 0 ? await eslint.lintFiles(suspects) : [];
    const byFile = new Map(linted.map((result) => [result.filePath, result]));
    return [...verdicts].map(([file, verdict]) => byFile.get(file) ?? resultWithoutLint(file, verdict));
  };
  const results = await withProgress(terminal, (progress) => inOneRun(() => lint(progress)));

  const report = await formatter.format(results);
  if (report) stdout.write(`${report}\n`);
  if (![...verdicts.values()].some(({ hasRoutes }) => hasRoutes))
    stderr.write(noRoutesNotice(paths.join(", "), settings));
  return results.some((result) => result.errorCount > 0) ? EXIT.faults : EXIT.clean;
}
