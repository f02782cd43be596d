import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { checkCase, testRule } from "./rule-tester.js";

const ruleThat = (create) => ({
  meta: { schema: false, hasSuggestions: true, messages: { found: "Found {{what}}.", rename: "Rename it." } },
  create: (context) =>
    create(context, (node, what, suggest) => context.report({ node, messageId: "found", data: { what }, suggest })),
});

const noBad = ruleThat((_, report) => ({
  "Identifier[name='bad']": (node) =>
    report(node, "bad", [{ messageId: "rename", fix: (fixer) => fixer.replaceText(node, "good") }]),
  ArrayExpression: (node) => report(node, "a list"),
}));

const MARKED = `
  use(bad);
  //  ^^^ Found bad.
`;

testRule(noBad, {
  prelude: "import use from 'use';",
  valid: ["use(good);", { files: { "a.ts": "use(good);" } }],
  invalid: [
    MARKED,
    "use(bad);\n//  ^^^ Found bad.",
    { code: MARKED, suggestions: [{ message: "Rename it.", output: ["bad", "good"] }] },
    { code: MARKED, suggestions: [[{ message: "Rename it.", output: "\n  use(good);\n" }]] },
    { files: { "a.ts": "use(good);", "deep/b.js": MARKED } },
    `
      use([
      //  ^... Found a list.
        1, 2, 3]);
      //    ...^
    `,
  ],
});

test.each([
  ["a short span", { code: MARKED.replace("^^^", "^^") }, /endColumn/],
  ["part of a message", { code: MARKED.replace("bad.", "bad") }, /Found bad/],
  ["no marker", { code: "use(bad);" }, /needs a marker/],
  ["an unmarked finding in another file", { files: { "a.ts": MARKED, "b.ts": "use(bad);" } }, /^b\.ts: /],
  ["a wrong suggestion", { code: MARKED, suggestions: [{ message: "Rename it.", output: ["bad", "x"] }] }, /output/],
])("refuses a case with %s", (_, given: any, reason) => {
  expect(() => checkCase(noBad, given, "invalid")).toThrow(reason);
});

function contextOf(given) {
  let seen;
  checkCase(
    ruleThat((context) => ((seen = context), {})),
    given,
    "valid",
  );
  return seen;
}

test("a lone file is on no disk", () => {
  expect(existsSync(path.dirname(contextOf({ code: "" }).filename))).toBe(false);
});

test("a project has the dependencies that its case chose", () => {
  const { filename } = contextOf({ files: { "a.ts": "" }, dependencies: { koa: "^3.0.0" } });
  const manifest = JSON.parse(readFileSync(path.join(filename, "../package.json"), "utf8"));
  expect(manifest.dependencies).toEqual({ koa: "^3.0.0" });
});

test("a typed case has a program", () => {
  expect(contextOf({ code: "", typed: true }).sourceCode.parserServices.program).toBeTruthy();
});
