import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { loadProject } from "../../lib/index.js";
import { MAX_COMBINATIONS } from "../../lib/paths/automata/compare.js";
import { MAX_STATES } from "../../lib/paths/automata/program.js";
import { MAX_PATH_LENGTH } from "../../lib/paths/index.js";
import { MAX_VARIANTS } from "../../lib/paths/variants.js";
import { SourceFile } from "../../lib/source/files/source-file.js";
import { LIMITS } from "../../lib/source/limits.js";
import { routewise } from "../cli/routewise.js";
import { SHOP } from "../package/shop.js";
import { temporaryProject } from "../support/files.js";

test("the docs state each limit as it is", () => {
  const page = readFileSync(path.join(import.meta.dirname, "../../docs/performance.md"), "utf8");
  const rows = [...page.matchAll(/^\| `(\w+)` +\| +([\d,]+) \|/gm)];
  expect(Object.fromEntries(rows.map(([, name, value]) => [name, Number(value.replaceAll(",", ""))]))).toEqual({
    ...LIMITS,
    pathLength: MAX_PATH_LENGTH,
    pathVariants: MAX_VARIANTS,
    pathStates: MAX_STATES,
    pathCombinations: MAX_COMBINATIONS,
  });
});

const chain = (length, link) => Array.from({ length }, (_, index) => link(index)).join("\n");

test.each([
  ["fileSize", `export const SHOW = ":id"; //${".".repeat(LIMITS.fileSize)}`],
  ["nesting", `export const SHOW = ${"(".repeat(20_000)}":id"${")".repeat(20_000)};`],
  [
    "evaluationDepth",
    `const f100 = () => ":id"; ${chain(100, (at) => `const f${at} = () => f${at + 1}();`)} export const SHOW = f0();`,
  ],
  ["pathLength", `export const SHOW = "${"a/".repeat(MAX_PATH_LENGTH)}:id";`],
])("`routes` names the limit %s", async (limit, text) => {
  const directory = temporaryProject({ ...SHOP, "src/paths.ts": text });
  const { unresolved } = JSON.parse((await routewise(["routes", "--format", "json"], directory)).stdout);
  expect(unresolved.map(({ reason }) => reason).join()).toContain(`past the limit ${limit}`);
});

test.each([
  ["brackets", "[1,"],
  ["objects", "x = {a:"],
  ["callbacks", "f(() => {"],
  ["templates", "`a${"],
  ["arrow functions", "a => "],
  ["conditions", "a ? 1 : "],
  ["branches", "if (a) b();\nelse "],
  ["branches without semicolons", "if (a) b()\nelse\n"],
  ["type arguments", "A<"],
  ["type arguments in lists", "A<B, "],
  ["sums", "1 +\n"],
  ["members", "a."],
  ["calls", "()"],
  ["negations", "!"],
  ["keywords", "new "],
  ["keywords on lines of their own", "new\n"],
  ["elements", "<a>"],
])("%s nested without end do not reach the parser", (_, opening) => {
  expect(new SourceFile("a.tsx", opening.repeat(100_000)).problem).toBe("it is past the limit nesting (1000)");
});

test.each([
  ["statements without semicolons", "a = b < c ? d : e\n".repeat(5000)],
  ["statements on one line", "if (a < b) c = d;".repeat(5000)],
  ["a table", `x = [${"{ a: [1], b: () => c < d },".repeat(5000)}]`],
  ["generic parameters", `function f(${chain(3000, (at) => `a${at}: Map<A, B>,`)}) {}`],
  ["a union", `type A = ${'"a" | '.repeat(5000)}"b"`],
  ["brackets in texts and comments", `x = "${"(".repeat(5000)}" + \`\${a}${"[".repeat(5000)}\` // ${"{".repeat(5000)}`],
  ["nesting just inside the limit", `x = ${"[ ".repeat(990)}${"]".repeat(990)}`],
])("a long file with %s is read", (_, text) => {
  expect(new SourceFile("a.ts", text).problem).toBeUndefined();
});

test("a file past a limit leaves the rest of its application known", () => {
  const directory = temporaryProject({ ...SHOP, "src/deep.ts": `NestFactory.create(${"[".repeat(50_000)}` });
  const { applications, unresolved } = loadProject(directory);
  expect(applications.flatMap(({ routes }) => routes.map(({ label }) => label))).toEqual(["GET /users/:id"]);
  expect(unresolved).toMatchObject([{ reason: expect.stringContaining("nesting") }]);
});
