import { readdirSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import plugin from "../lib/index.js";
import { examplesOf, lintExample } from "./support/examples.js";

const root = path.join(import.meta.dirname, "..");
const ruleNames = Object.keys(plugin.rules).sort();

function namesIn(folder, suffix) {
  const files = readdirSync(path.join(root, folder)).filter((file) => file.endsWith(suffix));
  return files.map((file) => path.basename(file, suffix)).sort();
}

test("each rule has a page, and each page a rule", () => {
  expect(namesIn("docs/rules", ".md")).toEqual(ruleNames);
});

describe.each(ruleNames)("%s", (rule) => {
  const examples = examplesOf(rule);

  test("has a test file of its name", () => {
    expect(namesIn("tests/rules", ".test.ts")).toContain(rule);
  });

  test("has a wrong and a right example", () => {
    expect(new Set(examples.map(({ kind }) => kind))).toEqual(new Set(["wrong", "right"]));
  });

  test.for(examples)("the $kind example on line $line", async (example) => {
    const findings = await lintExample(example);
    if (example.kind === "wrong") expect(findings.map(({ ruleId }) => ruleId)).toContain(`routewise/${rule}`);
    else expect(findings.filter(({ severity }) => severity === 2)).toEqual([]);
  });
});
