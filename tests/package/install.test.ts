import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { install, INSTALL_TIMEOUT, installedProject, type Installation } from "./installed.js";

const INSTALLATIONS: Installation[] = [
  { from: "pack", eslint: "8.57" },
  { from: "pack", eslint: "9" },
  { from: "git", eslint: "10" },
];

/** The path lies in another file, so that the finding needs the installed parser for other files too. */
const APPLICATION = {
  "package.json": JSON.stringify({ dependencies: { "@nestjs/common": "^11.0.0" } }),
  "src/paths.ts": `export const ONE = ":id";`,
  "src/users.controller.ts": `
    import { Controller, Get, Param } from "@nestjs/common";
    import { ONE } from "./paths";
    @Controller("users")
    export class UsersController {
      // eslint-disable-next-line no-undef
      @Get(ONE) show(@Param("userId") id: string): string { return id; }
    }`,
};

const CONFIG = `[
  { files: ["**/*.ts"], languageOptions: { parser }, linterOptions: { reportUnusedDisableDirectives: "off" } },
  routewise.configs.recommended,
]`;
const BY_IMPORT = `import parser from "@typescript-eslint/parser";
  import routewise from "eslint-plugin-routewise";
  export default ${CONFIG};`;
const BY_REQUIRE = `const parser = require("@typescript-eslint/parser");
  const routewise = require("eslint-plugin-routewise");
  module.exports = ${CONFIG};`;
const ESLINTRC = readFileSync(path.join(import.meta.dirname, "../../.eslintrc.example.json"), "utf8");

function expectTheFinding({ code, stdout, stderr }) {
  expect(code, stderr).toBe(1);
  expect(JSON.parse(stdout).flatMap(({ messages }) => messages)).toMatchObject([
    { ruleId: "routewise/no-unknown-param", message: expect.stringContaining("`GET /users/:id`") },
  ]);
}

beforeAll(() => Promise.all(INSTALLATIONS.map(install)), INSTALL_TIMEOUT);

describe.each(INSTALLATIONS)("from $from, under ESLint $eslint", (installation) => {
  const projectWith = (files) => installedProject({ ...APPLICATION, ...files }, installation);

  test.each([
    ["import", { "eslint.config.mjs": BY_IMPORT }],
    ["require", { "eslint.config.cjs": BY_REQUIRE }],
  ])("a flat config loads it by %s", async (_, config) => {
    const { run } = await projectWith(config);
    expectTheFinding(await run("eslint", ["--format", "json", "src"]));
  });

  // ESLint 10 no longer reads eslintrc.
  if (installation.eslint !== "10") {
    test("the example eslintrc works", async () => {
      const { run } = await projectWith({ ".eslintrc.json": ESLINTRC });
      expectTheFinding(await run("eslint", ["--format", "json", "src"], { ESLINT_USE_FLAT_CONFIG: "false" }));
    });
  }

  test("routewise check needs no config", async () => {
    const { run } = await projectWith({});
    expectTheFinding(await run("routewise", ["check", "--format", "json"]));
  });
});

test("the package holds the build and its types, and no sources or tests", async () => {
  const installed = path.join(await install({}), "node_modules/eslint-plugin-routewise");
  expect(readdirSync(installed)).toEqual(expect.arrayContaining(["LICENSE", "dist"]));
  expect(readdirSync(installed).filter((name) => ["lib", "tests", "scripts"].includes(name))).toEqual([]);
  expect(readdirSync(path.join(installed, "dist"))).toContain("index.d.ts");
});
