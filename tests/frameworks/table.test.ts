import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { describe, expect, test } from "vitest";
import plugin from "../../lib/index.js";
import { temporaryProject } from "../support/files.js";
import { markersIn } from "./call-style.js";
import { FAULTY_APPLICATIONS } from "./faulty-applications.js";

const DOCS = path.join(import.meta.dirname, "../../docs");
const [header, , ...rows] = readFileSync(path.join(DOCS, "frameworks.md"), "utf8")
  .match(/^\| Rule .*(?:\n\|.*)+/m)[0]
  .split("\n")
  .map((line) => line.split("|").slice(1, -1));
const pageOf = (cell) => /([\w-]+)\.md\)/.exec(cell)[1];
const frameworks = header.slice(1).map(pageOf);

function findingsIn({ source, dependencies, settings }) {
  const folder = temporaryProject({ "package.json": JSON.stringify({ name: "shop", dependencies }), "app.ts": source });
  const config = [{ files: ["**/*.ts"], languageOptions: { parser }, settings }, plugin.configs.all];
  return new Linter({ cwd: folder })
    .verify(source, config, path.join(folder, "app.ts"))
    .map(({ line, ruleId, message }) => ({ line, rule: ruleId?.replace("routewise/", "") ?? message }));
}

describe("the table of rules and frameworks", () => {
  test("has a row for each rule, and a column for each framework's page", () => {
    expect(rows.map(([rule]) => pageOf(rule)).sort()).toEqual(Object.keys(plugin.rules).sort());
    expect(frameworks.map((name) => `${name}.md`).sort()).toEqual(readdirSync(path.join(DOCS, "frameworks")).sort());
  });

  test.each(frameworks)("ticks just the rules that find a fault on %s", (framework) => {
    const application = FAULTY_APPLICATIONS[framework];
    const findings = findingsIn(application);
    const marked = markersIn("app.ts", application.source);
    const found = findings.map(({ line, rule }) => `app.ts:${line} ${rule}`);
    expect(marked.filter((marker) => !found.includes(marker))).toEqual([]);

    const column = frameworks.indexOf(framework) + 1;
    const ticked = new Set(rows.filter((row) => row[column].includes("✓")).map(([rule]) => pageOf(rule)));
    expect(new Set(marked.map((marker) => marker.split(" ")[1]))).toEqual(ticked);
    expect(new Set(findings.map(({ rule }) => rule))).toEqual(ticked);
  });
});
