import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import plugin from "../../lib/index.js";
import { examplesOf } from "../support/examples.js";
import { temporaryProject } from "../support/files.js";
import { lintText } from "../support/lint.js";
import { routewise } from "./routewise.js";

const controller = (name, returnType = ": string") => `
  import { Controller, Get, Param } from "@nestjs/common";
  @Controller("users")
  export class UsersController {
    @Get(":id") show(@Param("${name}") id: string)${returnType} { return id; }
  }`;

const project = (files) =>
  temporaryProject({ "package.json": JSON.stringify({ dependencies: { "@nestjs/common": "^11.0.0" } }), ...files });

async function check(cwd, ...args) {
  const { code, stdout, stderr } = await routewise(["check", "--format", "json", ...args], cwd);
  expect(stderr).toBe("");
  const messages = JSON.parse(stdout).flatMap((result) => result.messages);
  return { code, messages, rules: messages.map(({ ruleId }) => ruleId?.replace("routewise/", "")) };
}

test("an error gives exit code 1", async () => {
  const { code, stdout } = await routewise(["check"], project({ "users.ts": controller("userId") }));
  expect(code).toBe(1);
  expect(stdout).toContain("routewise/no-unknown-param");
});

test("a clean project gives exit code 0 and no output", async () => {
  const directory = project({ "users.ts": controller("id") });
  expect(await routewise(["check"], directory)).toEqual({ code: 0, stdout: "", stderr: "" });
});

test("a warning fails only under --strict", async () => {
  const directory = project({ "users.ts": controller("id", "") });
  expect(await check(directory)).toMatchObject({ code: 0, rules: ["require-return-type"] });
  const strict = await check(directory, "--strict");
  expect(strict.code).toBe(1);
  expect(strict.messages).toContainEqual(
    expect.objectContaining({ ruleId: "routewise/require-return-type", severity: 2 }),
  );
});

test("the project's ESLint config and its comments for other rules are passed over", async () => {
  const comments = `/* eslint-env node */ /* eslint no-var: error, other/rule: error */ /* eslint-disable x/y */ var a;`;
  const directory = project({ "eslint.config.js": "throw new Error();", "users.ts": comments + controller("id") });
  expect(await check(directory)).toMatchObject({ code: 0, messages: [] });
});

test("a comment turns off one of its own rules", async () => {
  const directory = project({ "users.ts": `/* eslint-disable routewise/no-unknown-param */${controller("userId")}` });
  expect(await check(directory)).toMatchObject({ code: 0, messages: [] });
});

test("a comment turns on a rule that is not recommended", async () => {
  const directory = project({ "users.ts": `/* eslint routewise/require-guard: error */${controller("id")}` });
  expect(await check(directory)).toMatchObject({ code: 1, rules: ["require-guard"] });
});

test("each file has a result, with the findings that ESLint gives for it", async () => {
  const faulty = Object.keys(plugin.rules).flatMap(
    (rule) => examplesOf(rule).find(({ kind }) => kind === "wrong") ?? [],
  );
  for (const { files } of faulty) {
    const directory = project({ ...files, "plain.ts": "export const one = 1;" });
    const results = JSON.parse((await routewise(["check", "--format", "json"], directory)).stdout);
    expect(results.map(({ filePath }) => path.basename(filePath))).toContain("plain.ts");
    for (const { filePath, messages } of results) {
      expect(messages).toEqual(await lintText(readFileSync(filePath, "utf8"), filePath, { recommended: true }));
    }
  }
});

test("a file past a limit is a warning that names it", async () => {
  const { messages } = await check(
    project({ "deep.ts": controller("id") + "[".repeat(50_000), "users.ts": controller("id") }),
  );
  expect(messages).toMatchObject([
    { severity: 1, message: "Not checked, because it is past the limit nesting (1000)." },
  ]);
});

test("a file that does not parse is a warning, and the rest is checked", async () => {
  const { messages } = await check(
    project({ "broken.ts": "@Controller()\nclass {{", "other.ts": "{{", "users.ts": controller("userId") }),
  );
  expect(messages).toMatchObject([
    { severity: 1, message: expect.stringMatching(/^Not checked, because it does not parse at line 2: /) },
    { ruleId: "routewise/no-unknown-param" },
  ]);
});

test("a path may lie outside the working directory, and hold glob characters", async () => {
  const file = path.join(project({ "[id] (a)/users.ts": controller("userId") }), "[id] (a)/users.ts");
  expect(await check(project({}), file)).toMatchObject({ code: 1, rules: ["no-unknown-param"] });
});

test("--format takes a formatter's path", async () => {
  const directory = project({
    "src/users.ts": controller("userId"),
    "count.cjs": "module.exports = (results) => `${results[0].errorCount} error`;",
  });
  expect((await routewise(["check", "src", "-f", "./count.cjs"], directory)).stdout).toBe("1 error\n");
});

test.each([
  [["--fast"], "Unknown option '--fast'"],
  [["--format"], "--format"],
  [["--format", "fancy"], "Cannot load the formatter 'fancy'"],
  [["missing"], "No such file or folder: missing"],
  [["notes"], "No JavaScript or TypeScript files in notes"],
])("%j gets one line and exit code 2", async (args, fault) => {
  const directory = project({ "users.ts": controller("id"), "notes/a.md": "" });
  const { code, stdout, stderr } = await routewise(["check", ...args], directory);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(/^routewise: .*\n$/);
  expect(stderr).toContain(fault);
});

test("the example application shows the four core checks", async () => {
  const { rules } = await check(path.join(import.meta.dirname, "../../docs/example"));
  expect(rules.sort()).toEqual([
    "no-fail-open-filter",
    "no-unhandled-exception",
    "no-unknown-param",
    "require-return-type",
  ]);
});
