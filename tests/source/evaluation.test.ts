import path from "node:path";
import { describe, expect, it } from "vitest";
import { Interpreter } from "../../lib/source/evaluate/interpreter.js";
import { valueOf } from "../../lib/source/evaluate/module.js";
import { Workspace } from "../../lib/source/files/workspace.js";
import { force } from "../../lib/source/values/value.js";
import { temporaryProject } from "../support/files.js";

/** The export `result` of `main`: a primitive's value, a list of alternatives, or the reason why it is unknown. */
function resultOf(files: Record<string, string>, main = "main.ts") {
  const workspace = new Workspace();
  const file = workspace.file(path.join(temporaryProject(files), main));
  return plain(force(valueOf(new Interpreter(workspace).moduleOf(file).exported("result"))));
}

function plain(value) {
  if (value.kind === "either") return value.options.map(plain);
  if (value.kind === "unknown") return { unknown: value.reason };
  return value.kind === "primitive" ? value.value : value.kind;
}

describe("constants", () => {
  it.each([
    ["const a = 'x'; export const result = `/${a}/${1 + 1}` + '/y';", "/x/2/y"],
    ["enum A { X, Y = 5, Z } export const result = A.Z;", 6],
    ["namespace A { export const b = { c: 'd' } as const; } export const result = A.b.c;", "d"],
    ["class A { static b = 'b'; static c = A.b + 'c'; } class B extends A {} export const result = B.c;", "bc"],
    ["const { a = 'd', ...rest } = { b: 'b' }; const [, c] = ['x', 'y']; export const result = a + rest.b + c;", "dby"],
    ["const at = (id = ':id') => `users/${id}`; export const result = at();", "users/:id"],
    ["export const result = ['A', 'B'].map((x) => x.toLowerCase()).join('/');", "a/b"],
    ["let s = ''; for (let i = 0; i < 3; i++) { if (i === 1) continue; s += i; } export const result = s;", "02"],
    ["let s = ''; for (const [k, v] of Object.entries({ a: 1, b: 2 })) s += k + v; export const result = s;", "a1b2"],
    [
      "function f(x) { switch (x) { case 'a': case 'b': return 1; default: return 2; } } export const result = f('a');",
      1,
    ],
    ["class A { constructor(private p) {} get q() { return this.p; } } export const result = new A('v').q;", "v"],
    ["export const result = process.env.X ? 'a' : 'b';", ["a", "b"]],
    ["let x = 'a'; if (process.env.X) x = 'b'; export const result = x;", ["a", "b"]],
    ["function f() { if (process.env.X) throw new Error(); return 'a'; } export const result = f();", "a"],
  ])("%s", (source, expected) => {
    expect(resultOf({ "main.ts": source })).toEqual(expected);
  });

  it.each([
    ["a value from the environment", "export const result = `/${process.env.X}`;"],
    ["endless recursion", "const f = (x) => f(x) + f(x); export const result = f('a');"],
    ["a string that doubles", "let s = 'ab'; for (let i = 0; i < 99; i++) s += s; export const result = s;"],
    ["a pattern that backtracks", `export const result = "${"a".repeat(60)}!".replace(/(a+)+$/, "");`],
    ["a cycle of base classes", "class A extends B {} class B extends A {} export const result = A.x;"],
  ])("gives up on %s", (_, source) => {
    expect(resultOf({ "main.ts": source })).toHaveProperty("unknown");
  });

  it("goes on after a loop that never ends", () => {
    expect(resultOf({ "main.ts": "function spin() { while (true) {} } spin(); export const result = 1;" })).toBe(1);
  });
});

describe("imports", () => {
  const main = (specifier) => `import { value } from "${specifier}"; export const result = value;`;
  const value = `export const value = "found";`;

  it.each([
    ["a `.js` suffix", { "main.ts": main("./a.js"), "a.ts": value }],
    [
      "barrels",
      {
        "main.ts": main("./a"),
        "a/index.ts": `export * from "./x"; export * from "./b";`,
        "a/x.ts": "export {}",
        "a/b.ts": `export { v as value } from "./c";`,
        "a/c.ts": `export const v = "found";`,
      },
    ],
    [
      "a namespace and a default",
      {
        "main.ts": `import * as a from "./a"; export const result = a.default.value;`,
        "a.ts": `export default { value: "found" };`,
      },
    ],
    [
      "CommonJS",
      { "main.ts": main("./a"), "a.js": `module.exports = { ...require("./b") };`, "b.js": `exports.value = "found";` },
    ],
    [
      "`baseUrl`",
      {
        "main.ts": main("lib/a"),
        "tsconfig.json": `{ "compilerOptions": { "baseUrl": "src" } }`,
        "src/lib/a.ts": value,
      },
    ],
    [
      "`paths` behind comments, and beside a base that is not installed",
      {
        "main.ts": main("@app/a"),
        "tsconfig.json": `\uFEFF{ // comment\n "extends": ["@tsconfig/absent", "./config/base"], }`,
        "config/base.json": `{ "compilerOptions": { "paths": { "@app/*": ["../src/*"] } } }`,
        "src/a.ts": value,
      },
    ],
    [
      "subpath imports",
      { "main.ts": main("#app/a"), "package.json": `{ "imports": { "#app/*": "./dist/*.js" } }`, "src/a.ts": value },
    ],
    [
      "a workspace package that is neither installed nor built",
      {
        "main.ts": main("@shop/contract/paths"),
        "package.json": `{ "workspaces": ["libs/*"] }`,
        "libs/contract/package.json": `{ "name": "@shop/contract", "exports": { "./paths": "./dist/paths.js" } }`,
        "libs/contract/src/paths.ts": value,
      },
    ],
  ])("follows %s", (_, files) => {
    expect(resultOf(files)).toBe("found");
  });

  it.each([
    [{ "main.ts": main("./absent") }, "the import `./absent` does not resolve"],
    [{ "main.ts": main("./a"), "a.ts": "export const value = ;" }, "does not parse"],
    [{ "main.ts": main("./a"), "a.ts": `export * from "./b";`, "b.ts": `export * from "./a";` }, "is not exported"],
    [{ "main.ts": main("./a"), "a.ts": `${value}//${"x".repeat(2_000_000)}` }, "past the limit fileSize"],
  ])("says why a value is unknown", (files, reason) => {
    expect(resultOf(files).unknown).toContain(reason);
  });

  it("gives up on constants that define each other", () => {
    const files = {
      "main.ts": `import { value } from "./a"; export const result = value + "x";`,
      "a.ts": `import { result } from "./main"; export const value = result + "y";`,
    };
    expect(resultOf(files)).toHaveProperty("unknown");
  });
});
