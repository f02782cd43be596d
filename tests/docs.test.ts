import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import plugin from "../lib/index.js";
import { temporaryProject } from "./support/files.js";
import { lintText } from "./support/lint.js";

const root = path.join(import.meta.dirname, "..");
const read = (name) => readFileSync(path.join(root, name), "utf8");
const ruleNames = Object.keys(plugin.rules).sort();

const EXAMPLE = /^```(\w+) (wrong|right)(.*)\n([^]*?)^```$/gm;
const FILE_NAME = /^\/\/ ([\w./-]+\.(?:[cm]?[jt]sx?|json))\n/m;
const VERSIONS = Object.assign(
  {},
  ...["express4", "express5", "nest11"].map(
    (runtime) => JSON.parse(read(`tests/live/runtimes/${runtime}/package.json`)).dependencies,
  ),
);

function namesIn(folder, suffix) {
  const files = readdirSync(path.join(root, folder)).filter((file) => file.endsWith(suffix));
  return files.map((file) => path.basename(file, suffix)).sort();
}

function examplesOf(page) {
  return [...page.matchAll(EXAMPLE)].map(({ 1: language, 2: kind, 3: json, 4: code, index }) => {
    const [unnamed, ...named] = code.split(FILE_NAME);
    const files = unnamed.trim() ? { [`app.${language}`]: unnamed } : {};
    for (let at = 0; at < named.length; at += 2) files[named[at]] = named[at + 1];
    const imported = ts.preProcessFile(code, true, true).importedFiles.map(({ fileName }) => fileName);
    const dependencies = Object.fromEntries(Object.entries(VERSIONS).filter(([name]) => imported.includes(name)));
    const line = page.slice(0, index).split("\n").length;
    return { kind, line, files, dependencies, ...JSON.parse(json.trim() || "{}") };
  });
}

async function lintExample(rule, { files, dependencies, options, settings }) {
  const directory = temporaryProject({ "package.json": JSON.stringify({ dependencies }), ...files });
  const findings = [];
  for (const name of Object.keys(files).filter((file) => !file.endsWith(".json"))) {
    const file = path.join(directory, name);
    findings.push(...(await lintText(files[name], file, { rule, options, settings, recommended: true })));
  }
  return findings;
}

test("each rule has a page, and each page a rule", () => {
  expect(namesIn("docs/rules", ".md")).toEqual(ruleNames);
});

describe.each(ruleNames)("%s", (rule) => {
  const page = `docs/rules/${rule}.md`;
  const examples = existsSync(path.join(root, page)) ? examplesOf(read(page)) : [];

  test("has a test file of its name", () => {
    expect(namesIn("tests/rules", ".test.ts")).toContain(rule);
  });

  test("has a wrong and a right example", () => {
    expect(new Set(examples.map(({ kind }) => kind))).toEqual(new Set(["wrong", "right"]));
  });

  test.for(examples)("the $kind example on line $line", async (example) => {
    const findings = await lintExample(rule, example);
    if (example.kind === "wrong") expect(findings.map(({ ruleId }) => ruleId)).toContain(`routewise/${rule}`);
    else expect(findings.filter(({ severity }) => severity === 2)).toEqual([]);
  });
});
