import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { temporaryProject } from "./files.js";
import { lintText } from "./lint.js";

const root = path.join(import.meta.dirname, "../..");
const read = (name) => readFileSync(path.join(root, name), "utf8");

const EXAMPLE = /^```(\w+) (wrong|right)(.*)\n([^]*?)^```$/gm;
const FILE_NAME = /^\/\/ ([\w./-]+\.(?:[cm]?[jt]sx?|json))\n/m;
const VERSIONS = Object.assign(
  {},
  ...["express4", "express5", "nest11"].map(
    (runtime) => JSON.parse(read(`tests/live/runtimes/${runtime}/package.json`)).dependencies,
  ),
);

/** The code blocks of a rule's page that are marked `wrong` or `right`. */
export function examplesOf(rule: string) {
  const name = `docs/rules/${rule}.md`;
  const page = existsSync(path.join(root, name)) ? read(name) : "";
  return [...page.matchAll(EXAMPLE)].map(({ 1: language, 2: kind, 3: json, 4: code, index }) => {
    const [unnamed, ...named] = code.split(FILE_NAME);
    const files = unnamed.trim() ? { [`app.${language}`]: unnamed } : {};
    for (let at = 0; at < named.length; at += 2) files[named[at]] = named[at + 1];
    const imported = ts.preProcessFile(code, true, true).importedFiles.map(({ fileName }) => fileName);
    const dependencies = Object.fromEntries(Object.entries(VERSIONS).filter(([name]) => imported.includes(name)));
    const line = page.slice(0, index).split("\n").length;
    return { rule, kind, line, files, dependencies, ...JSON.parse(json.trim() || "{}") };
  });
}

/** Lints each file of an example under `recommended` and its own rule, in `folder` of a fresh project. */
export async function lintExample(
  { rule, files, dependencies, options, settings },
  { folder = ".", unparsable = "" } = {},
) {
  const all = { "package.json": JSON.stringify({ dependencies }), ...files };
  const directory = temporaryProject(
    Object.fromEntries(Object.entries<string>(all).map(([name, text]) => [path.join(folder, name), text])),
  );
  const findings = [];
  for (const name of Object.keys(files).filter((file) => !file.endsWith(".json") && file !== unparsable)) {
    const messages = await lintText(files[name], path.join(directory, folder, name), {
      rule,
      options,
      settings,
      recommended: true,
    });
    findings.push(...messages.map((message) => ({ ...message, file: name })));
  }
  return findings;
}
