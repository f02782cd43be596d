import { readFileSync } from "node:fs";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import ts from "typescript";
import { expect, test } from "vitest";
import { bootstrap, NEST_IMPORTS } from "../support/nest-app.js";
import { routewise } from "./routewise.js";
import { nestProject, serving, shop } from "./shop.js";

const json = async (cwd, ...args) => JSON.parse((await routewise(["routes", "-f", "json", ...args], cwd)).stdout);
const labels = ({ routes }) => routes.map((route) => `${route.method} ${route.path}`);
const controller = (name) => `${NEST_IMPORTS} @Controller("${name}") export class ${name} { @Get() list() {} }`;

test("the table is aligned, marks what is unreachable, and ends with what could not be read", async () => {
  expect(await routewise(["routes"], shop())).toEqual({
    code: 0,
    stderr: "",
    stdout: `src/main.ts (nestjs 11 on express)
METHOD  PATH            HANDLER     FILTERS  LOCATION
GET     /api/users/:id  Users.show  Auth     src/users.ts:6
GET     /api/users/me   Users.me             src/users.ts:7  unreachable: shadowed by GET /api/users/:id (Users.show)

Could not be read
  src/users.ts:8  The path of the POST route of \`Users.load\` cannot be read, because it is only known at run time.
`,
  });
});

test("JSON has files relative to the folder that was read", async () => {
  const route = { method: "GET", file: "src/users.ts", application: "src/main.ts" };
  expect(await json(import.meta.dirname, shop())).toEqual({
    routes: [
      { ...route, path: "/api/users/:id", handler: "Users.show", line: 6, filters: ["Auth"] },
      { ...route, path: "/api/users/me", handler: "Users.me", line: 7, filters: [] },
    ],
    unresolved: [{ file: "src/users.ts", line: 8, reason: expect.stringContaining("`Users.load` cannot be read") }],
  });
});

test("Markdown has a table for each application", async () => {
  const { stdout } = await routewise(["routes", "--format", "markdown"], shop());
  expect(stdout).toContain(`## src/main.ts (nestjs 11 on express)

| Method | Path | Handler | Filters | Location | Note |
| --- | --- | --- | --- | --- | --- |
| GET | \`/api/users/:id\` | \`Users.show\` | \`Auth\` | \`src/users.ts:6\` |  |
`);
  expect(stdout).toContain("## Could not be read\n\n- `src/users.ts:8`: The path");
});

test("under specificity a route moves ahead of those that it takes requests from, and no further", async () => {
  const code = `@Controller() class A { @Get("a") a() {} @Get("u/*") b() {} @Get("u/:id") c() {} @Get("z") d() {} @Get("u/me") e() {} }`;
  const table = await json(serving(code, "A", { args: "new FastifyAdapter()" }));
  expect(labels(table)).toEqual(["GET /a", "GET /u/me", "GET /u/:id", "GET /u/*", "GET /z"]);
});

test("an unreadable prefix is a gap in each path, and is listed once", async () => {
  const code = `@Controller() class A { @Get("a") a() {} @Get("b") b() {} }`;
  const table = await json(serving(code, "A", { setUp: "app.setGlobalPrefix(process.env.API)" }));
  expect(labels(table)).toEqual(["GET /…/a", "GET /…/b"]);
  expect(table.unresolved).toMatchObject([{ reason: expect.stringMatching(/^The prefix cannot be read/) }]);
});

test("a controller that a fully read application lacks is not among the routes", async () => {
  const table = await json(shop({ "src/old.ts": controller("Old") }));
  expect(labels(table)).not.toContain("GET /Old");
  expect(table.unresolved[0]).toMatchObject({ file: "src/old.ts", reason: expect.stringContaining("in none of") });
});

test("without an application, routes are listed as their files show them", async () => {
  const { routes } = await json(nestProject({ "a.ts": controller("A") }));
  expect(routes).toMatchObject([{ path: "/A", filters: [], application: null }]);
});

test("a limit that is passed is named, and so is a file that does not parse", async () => {
  const { unresolved } = await json(
    nestProject({
      "broken.ts": `${controller("A")} }`,
      "huge.ts": controller("B") + " ".repeat(2_000_000),
      "long.ts": controller("C").replace("@Get()", `@Get("${"x".repeat(2001)}")`),
    }),
  );
  expect(unresolved.map(({ reason }) => /not parse|limit \w+/.exec(reason)[0])).toEqual([
    "not parse",
    "limit fileSize",
    "limit pathLength",
  ]);
});

test("colour and progress are for a terminal, and colour gives way to NO_COLOR", async () => {
  const directory = shop();
  const piped = await routewise(["routes"], directory);
  const shown = await routewise(["routes"], directory, { isTTY: true });
  expect(shown.stdout).toContain("\x1b[");
  expect(stripVTControlCharacters(shown.stdout)).toBe(piped.stdout);
  expect(shown.stderr).toContain("Reading");
  expect(shown.stderr.endsWith("\r\x1b[K")).toBe(true);
  expect((await routewise(["routes"], directory, { isTTY: true, env: { NO_COLOR: "1" } })).stdout).toBe(piped.stdout);
  expect((await routewise(["routes", "-f", "json"], directory, { isTTY: true })).stdout).not.toContain("\x1b");
});

test("text from the source stays text", async () => {
  const odd = "a|`b`<i>\x1b[2J\x9b\u202e\n# c";
  const directory = serving(`@Controller() class A { @Get(${JSON.stringify(odd)}) a() {} }`, "A");
  for (const format of ["table", "markdown", "json"]) {
    const { stdout } = await routewise(["routes", "-f", format], directory);
    expect(stdout).not.toMatch(/[^\P{Cc}\n]|\u202e|^# c/mu);
  }
  expect((await json(directory)).routes[0].path).toBe(`/${odd}`);
  const { stdout } = await routewise(["routes", "-f", "markdown"], directory);
  expect(stdout).toContain("| `` /a\\|`b`<i>\\u001b[2J\\u009b\\u202e\\u000a# c `` |");
});

test.each([["routes"], ["check"], ["explain", "GET", "/"]])("%s says so when it finds no route", async (...args) => {
  const { code, stderr } = await routewise(args, nestProject({ "sum.ts": "export const sum = 1 + 1;" }));
  expect(code).toBe(0);
  expect(stderr).toMatch(/^routewise: No routes found in the current folder\.\n.*nestjs/);
});

test("--settings gives every command the settings, with entries relative to the working directory", async () => {
  const main = (name) => `${controller(name).replace("@Get()", `@Get(":id?")`)} ${bootstrap(`controllers: [${name}]`)}`;
  const settings = JSON.stringify({ entries: ["src/b.ts"], version: 10 });
  const directory = nestProject({ "src/a.ts": main("A"), "src/b.ts": main("B"), "routewise.json": settings });
  const flag = ["--settings", "routewise.json"];
  expect(labels(await json(directory, "src", ...flag))).toEqual(["GET /B/:id?"]);
  expect((await routewise(["explain", "GET", "/B", ...flag], directory)).stdout).toContain("B.list");
  expect((await routewise(["check", "src/b.ts"], directory)).code).toBe(1);
  expect((await routewise(["check", "src/b.ts", ...flag], directory)).code).toBe(0);
});

test.each([
  [["--format", "xml"], "Unknown format 'xml'"],
  [["missing"], "No such folder: missing"],
  [["package.json"], "is not a folder"],
  [[".", "extra"], "Unexpected argument 'extra'"],
  [["--settings", "missing.json"], "No such settings file"],
  [["--settings", "broken.json"], "Cannot read the settings in broken.json"],
  [["--settings", "wrong.json"], "`settings.routewise.version` must be"],
  [["--settings", "entries.json"], "does not exist"],
])("%j gets one line and exit code 2", async (args, fault) => {
  const files = { "broken.json": "{\n", "wrong.json": `{ "version": "x" }`, "entries.json": `{ "entries": ["x.ts"] }` };
  const { code, stdout, stderr } = await routewise(["routes", ...args], nestProject(files));
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(/^routewise: .*\n$/);
  expect(stderr).toContain(fault);
});

test("routes and explain load neither ESLint nor TypeScript", () => {
  const files = new Set(
    ["routes.ts", "explain.ts"].map((name) => path.join(import.meta.dirname, "../../lib/cli", name)),
  );
  const packages = [];
  for (const file of files) {
    const withoutTypes = readFileSync(file, "utf8").replace(/^(?:import|export) type [^;]*from [^;]*;/gm, "");
    for (const { fileName } of ts.preProcessFile(withoutTypes).importedFiles) {
      if (fileName.startsWith(".")) files.add(path.join(file, "..", fileName.replace(/js$/, "ts")));
      else packages.push(fileName);
    }
  }
  expect(packages).toContain("oxc-parser");
  expect(packages.filter((name) => /^(?:eslint|typescript|@typescript-eslint)\b/.test(name))).toEqual([]);
});
