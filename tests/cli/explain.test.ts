import { expect, test } from "vitest";
import { temporaryProject } from "../support/files.js";
import { routewise } from "./routewise.js";
import { serving, shop } from "./shop.js";

const explain = async (cwd, request) => (await routewise(["explain", ...request.split(" ")], cwd)).stdout;
const handlersIn = (text) => text.match(/\b[A-Z]\w*\.[a-z]+(?= )/g);

test("it gives the handler, the values, the filters and the routes that lose", async () => {
  expect(await routewise(["explain", "get", "/api/users/me?tab=a%20b"], shop())).toEqual({
    code: 0,
    stderr: "",
    stdout: `GET /api/users/me in src/main.ts (nestjs 11 on express)

Handler
  GET /api/users/:id  Users.show  src/users.ts:6

Path parameters
  id  "me"

Query
  tab  "a b"

Filters, in running order
  guard  Auth          route        src/users.ts:6
  pipe   ParseIntPipe  argument id  src/users.ts:6

Exception filters, in the order tried
  Missing  catches NotFoundException  controller  src/users.ts:4

Also match, and lose
  GET /api/users/me  Users.me  src/users.ts:7

Could not be read
  src/users.ts:8  The path of the POST route of \`Users.load\` cannot be read, because it is only known at run time.
`,
  });
});

test.each(["DELETE /api/users/me", "GET /api/user/me", "GET /users/me"])(
  "%s gets the nearest routes",
  async (request) => {
    const text = await explain(shop(), request);
    expect(text).toContain(`No route matches ${request}.\n\nNearest routes\n`);
    expect(handlersIn(text).sort()).toEqual(["Users.me", "Users.show"]);
  },
);

test("a whole URL chooses among hosts, and a path alone gives each in turn", async () => {
  const code = `
    @Controller({ host: ":team.example.test" }) class Team { @Get() home() {} }
    @Controller() class Site { @Get() home() {} }`;
  const directory = serving(code, "Team, Site");
  expect(handlersIn(await explain(directory, "GET https://example.test/"))).toEqual(["Site.home"]);
  expect(await explain(directory, "GET https://a.example.test/")).toMatch(/Handler\n.*Team[^]*lose\n.*Site/);
  expect(await explain(directory, "GET /")).toMatch(
    /Team.*\n.*only for host :team.example.test.\n\nNext in line\n.*Site/,
  );
});

test("a handler that calls next is followed by the next route", async () => {
  const code = `@Controller() class A { @All("*") log(@Next() next) { next(); } @Get("x") x() {} }`;
  expect(await explain(serving(code, "A"), "GET /x")).toMatch(
    /A\.log.*\n.*hand the request on[^]*Next in line\n.*A\.x/,
  );
});

test("a route behind an unreadable prefix may match", async () => {
  const code = `@Controller() class A { @Get("users/:id") show() {} @Get("teams") teams() {} }`;
  const text = await explain(
    serving(code, "A", { setUp: "app.setGlobalPrefix(process.env.API)" }),
    "GET /api/v1/users/7",
  );
  expect(text).toContain("May match");
  expect(handlersIn(text)).toEqual(["A.show"]);
});

test("a decoded value stays text", async () => {
  const text = await explain(shop(), "GET /api/users/%1B%5B2J%C2%9B");
  expect(text).toContain(`id  "\\u001b[2J\\u009b"`);
});

test.each([
  [["GET"], "Give a method and a URL"],
  [["/users", "GET"], "Unknown method '/users'"],
  [["GET", "http://"], "is not a URL"],
  [["GET", "/", "missing"], "No such folder"],
])("%j gets one line and exit code 2", async (args, fault) => {
  const { code, stdout, stderr } = await routewise(["explain", ...args], shop());
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(/^routewise: .*\n$/);
  expect(stderr).toContain(fault);
});

test("it says so where a route is in no application", async () => {
  const folder = temporaryProject({
    "package.json": "{}",
    "users.ts": `import { Controller, Get } from "@nestjs/common"; @Controller() class Users { @Get() list() {} }`,
  });
  expect(await explain(folder, "GET /")).toMatch(/^GET \/, in no application that was found\n/);
});
