import path from "node:path";
import { clearCaches } from "@typescript-eslint/parser";
import { RuleTester } from "@typescript-eslint/rule-tester";
import { describe, onTestFinished, test } from "vitest";
import { temporaryProject } from "./files.js";
import { readMarkers } from "./markers.js";

/** The whole file afterwards, or `[before, after]` for one replacement in it. */
type Edit = string | [string, string];

interface Suggestion {
  message: string;
  output: Edit;
}

export interface CaseSettings {
  /** Put before the first line of `code`, typically imports. Line numbers stay as they are. */
  prelude?: string;
  /** The name of the file that holds `code`. */
  filename?: string;
  options?: unknown[];
  settings?: Record<string, unknown>;
  /** For the `package.json` of a project. With `code`, it makes that file a project of its own. */
  dependencies?: Record<string, string>;
  /** Gives the parser a TypeScript program. Slow. */
  typed?: boolean;
}

export interface Case extends CaseSettings {
  name?: string;
  code?: string;
  files?: Record<string, string>;
  /** Those of the only finding, or a list for each finding in order. Left out, they are not compared. */
  suggestions?: Suggestion[] | Suggestion[][];
  /** What `--fix` makes of the file that has the findings. */
  output?: Edit;
}

const NOWHERE = path.resolve("/no-such-folder");
const NEST = { "@nestjs/common": "^11.0.0", "@nestjs/core": "^11.0.0", "@nestjs/platform-express": "^11.0.0" };
const TSCONFIG = { compilerOptions: { strict: true, experimentalDecorators: true, lib: ["ES2022"], types: [] } };

function edited(code: string, edit: Edit, prelude: string) {
  if (typeof edit === "string") return prelude + edit;
  if (!code.includes(edit[0])) throw new Error(`There is no ${JSON.stringify(edit[0])} to replace.`);
  return code.replace(edit[0], () => edit[1]);
}

function withoutSuggestions(rule) {
  const quiet = (context) => ({ report: { value: (report) => context.report({ ...report, suggest: undefined }) } });
  return { ...rule, create: (context) => rule.create(Object.create(context, quiet(context))) };
}

/** Runs RuleTester at once, inside the current test, since a project's files exist only that long. */
function runNow(rule, tests) {
  RuleTester.describe = RuleTester.it = (_, body) => body();
  RuleTester.afterAll = () => {};
  new RuleTester().run("rule", rule, tests);
}

function place(given: Case, files: Record<string, string>) {
  if (!given.files && !given.dependencies && !given.typed) return NOWHERE;
  return temporaryProject({
    "package.json": JSON.stringify({ name: "application", dependencies: given.dependencies ?? NEST }),
    ...(given.typed && { "tsconfig.json": JSON.stringify(TSCONFIG) }),
    ...files,
  });
}

/** Lints each file of one case, inside the current test, and holds it to its markers. */
export function checkCase(rule, given: Case, kind: "valid" | "invalid") {
  const { filename = "app.ts", options = [], settings = {}, suggestions, output, typed } = given;
  const prelude = given.files ? "" : (given.prelude?.replaceAll("\n", " ") ?? "");
  const marked = Object.entries(given.files ?? { [filename]: given.code }).map(([name, source]) => {
    const { code, findings } = readMarkers(source);
    for (const finding of findings) {
      if (finding.line === 1) finding.column += prelude.length;
      if (finding.endLine === 1) finding.endColumn += prelude.length;
    }
    return { name, code: prelude + code, findings };
  });
  if (marked.some(({ findings }) => findings.length > 0) !== (kind === "invalid")) {
    throw new Error(kind === "valid" ? "A valid case has a marker." : "An invalid case needs a marker.");
  }

  const directory = place(given, Object.fromEntries(marked.map(({ name, code }) => [name, code])));
  if (typed) onTestFinished(clearCaches);
  const parserOptions = typed ? { project: "./tsconfig.json", tsconfigRootDir: directory } : {};
  const offers = (Array.isArray(suggestions?.[0]) ? [...suggestions] : [suggestions]) as Suggestion[][];

  for (const { name, code, findings } of marked.filter((file) => /\.[cm]?[jt]sx?$/.test(file.name))) {
    const common = {
      code,
      // RuleTester joins the name to `tsconfigRootDir` by itself.
      filename: typed ? name : path.join(directory, name),
      options,
      settings,
      languageOptions: { parserOptions },
    };
    const errors = findings.map((finding) => {
      const offered = offers.shift()?.map((it) => ({ desc: it.message, output: edited(code, it.output, prelude) }));
      return offered ? { ...finding, suggestions: offered } : finding;
    });
    const invalid = () => ({ ...common, errors, output: output ? edited(code, output, prelude) : null });
    try {
      runNow(
        suggestions ? rule : withoutSuggestions(rule),
        errors.length > 0 ? { valid: [], invalid: [invalid()] } : { valid: [common], invalid: [] },
      );
    } catch (error) {
      if (given.files) error.message = `${name}: ${error.message}`;
      throw error;
    }
  }
}

function titleOf({ name, code, files }: Case) {
  return name ?? (code ?? Object.keys(files).join(", ")).replace(/\s+/g, " ").trim().slice(0, 160);
}

/** One test for each case. Settings given beside `valid` and `invalid` are the defaults for all of them. */
export function testRule(rule, suite: CaseSettings & { valid?: (string | Case)[]; invalid?: (string | Case)[] }) {
  const { valid = [], invalid = [], ...defaults } = suite;
  for (const [kind, cases] of [["valid", valid] as const, ["invalid", invalid] as const]) {
    if (cases.length === 0) continue;
    describe(kind, () => {
      for (const item of cases) {
        const given = { ...defaults, ...(typeof item === "string" ? { code: item } : item) };
        test(titleOf(given), () => checkCase(rule, given, kind));
      }
    });
  }
}
