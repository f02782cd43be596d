import parser from "@typescript-eslint/parser";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import plugin from "../lib/index.js";
import { examplesOf, lintExample } from "./support/examples.js";

const faulty = Object.keys(plugin.rules)
  .flatMap(examplesOf)
  .filter(({ kind }) => kind === "wrong");
const isSource = (name) => !name.endsWith(".json");

function rewritten(example, rewrite) {
  const entries = Object.entries(example.files).map(([name, text]) => [
    name,
    isSource(name) ? rewrite(text, name) : text,
  ]);
  return { ...example, files: Object.fromEntries(entries) };
}

function parses(text, filePath) {
  try {
    parser.parse(text, { filePath, range: true });
    return true;
  } catch {
    return false;
  }
}

/** Each finding's rule and line, and the text under it. */
async function underlined(example, where?) {
  return (await lintExample(example, where)).map(({ ruleId, file, line, column, endLine, endColumn }) => {
    const text = example.files[file].replace(/^\uFEFF/, "").split(/\r?\n/)[line - 1];
    return { ruleId, line, text: text.slice(column - 1, line === endLine ? endColumn - 1 : undefined) };
  });
}

/** A constant has no parts to point at, so findings on one line count once. */
const places = async (example) => new Set((await lintExample(example)).map(({ ruleId, line }) => `${line} ${ruleId}`));

/** Gives each named import from a package another local name. */
function aliased(text) {
  const names = [];
  const imports = text.replace(/import \{([^}]+)\} from "[^.]/g, (statement, list) =>
    statement.replace(
      list,
      list.replace(/(?<!type )\b[A-Z]\w+/g, (name) => (names.push(name), `${name} as \0${name}`)),
    ),
  );
  const renamed = names.reduce(
    (source, name) => source.replace(new RegExp(`(?<![\\w.\\0"'\`/])${name}\\b(?! as \\0)`, "g"), `\0${name}`),
    imports,
  );
  return renamed.replaceAll("\0", "The");
}

/** Moves each route's path into a constant in another file. */
function withConstants(example) {
  const paths = [];
  const moved = rewritten(example, (text, name) => {
    const before = paths.length;
    const source = text.replace(
      /(?<=@(?:Controller|Get|Post|Put|Patch|Delete)\(|\b(?:app|router)\.(?:get|post)\()"[^"]*"/g,
      (path) => `PATHS[${paths.push(path) - 1}]`,
    );
    const from = `${"../".repeat(name.split("/").length - 1) || "./"}route-paths`;
    return paths.length > before ? `${source}\nimport { PATHS } from "${from}";` : source;
  });
  return { ...moved, files: { ...moved.files, "route-paths.ts": `export const PATHS = [${paths}];` } };
}

describe.each(faulty)("the example of $rule on line $line", (example) => {
  test("has the same findings however its files are saved", async () => {
    const expected = await underlined(example);
    const windows = rewritten(example, (text) =>
      `\uFEFF/* é 日本 🎉 */ ${text}`
        .replace(/^ +/gm, (indent) => "\t".repeat(indent.length >> 1))
        .replaceAll("\n", "\r\n"),
    );
    expect(await underlined(windows, { folder: "my prøject (1)" })).toEqual(expected);
  });

  test("has the same findings with imports renamed, or paths moved into constants", async () => {
    const expected = await places(example);
    expect(await places(rewritten(example, aliased))).toEqual(expected);
    expect(await places(withConstants(example))).toEqual(expected);
  });

  test("is mended by each suggestion", async () => {
    const findings = await lintExample(example);
    const count = (all, { ruleId }) => all.filter((other) => other.ruleId === ruleId).length;
    expect(findings).not.toEqual([]);
    for (const finding of findings) {
      for (const { fix } of finding.suggestions ?? []) {
        const mended = rewritten(example, (text, name) =>
          name === finding.file ? text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1]) : text,
        );
        expect(count(await lintExample(mended), finding)).toBeLessThan(count(findings, finding));
      }
    }
  });
});

test.for(["mts", "cts", "tsx"])("a .%s file has the findings of a .ts file", async (extension) => {
  for (const example of faulty.filter(({ files }) => Object.keys(files).join() === "app.ts").slice(0, 8)) {
    expect(await underlined({ ...example, files: { [`app.${extension}`]: example.files["app.ts"] } })).toEqual(
      await underlined(example),
    );
  }
});

const TOKEN = /@?[\w$]+|"[^"\n]*"|\([^()\n]*\)|\n.*|\S/g;
const STRANGERS = [
  "",
  "undefined",
  "null",
  "this",
  "()",
  "[]",
  "{}",
  "...x",
  '""',
  "`${x}`",
  "(() => x)",
  "class {}",
  "constructor",
  "__proto__",
  "/(a+)+/",
];

test("no rule throws on a source that is cut short or changed at random", async () => {
  const mutation = fc.record({
    at: fc.nat(),
    from: fc.nat(),
    stranger: fc.option(fc.constantFrom(...STRANGERS), { freq: 2 }),
  });
  const sample = fc.record({
    example: fc.constantFrom(...faulty),
    file: fc.nat(),
    mutations: fc.array(mutation, { minLength: 6, maxLength: 6 }),
    cut: fc.option(fc.nat(), { freq: 2 }),
  });

  for (const { example, file, mutations, cut } of fc.sample(sample, { seed: 7, numRuns: 200 })) {
    const names = Object.keys(example.files).filter(isSource);
    const name = names[file % names.length];
    let text = example.files[name];
    // Only changes that still parse reach the rules, so the others are passed over.
    for (const { at, from, stranger } of mutations) {
      const tokens = [...text.matchAll(TOKEN)];
      const { index, 0: token } = tokens[at % tokens.length];
      const changed =
        text.slice(0, index) + (stranger ?? tokens[from % tokens.length][0]) + text.slice(index + token.length);
      if (changed.trim() && parses(changed, name)) text = changed;
    }
    if (cut !== null && names.length > 1) text = text.slice(0, cut % text.length);
    const linting = lintExample(
      { ...example, files: { ...example.files, [name]: text } },
      { unparsable: parses(text, name) ? "" : name },
    );
    await expect(linting, text).resolves.toBeInstanceOf(Array);
  }
});
