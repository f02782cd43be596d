import { describe, expect, it } from "vitest";
import { checkSettings } from "../../lib/project/settings.js";
import { applicationsIn, labelsIn } from "../support/routes.js";
import { testVerdicts } from "../support/verdicts.js";
import { INVERSIFY, TSED } from "./descriptions.js";

const PACKAGE = { "package.json": `{ "name": "shop" }` };

describe("inversify-express-utils", () => {
  const prelude = `import { controller, httpGet, httpMethod, requestParam, response } from "inversify-express-utils";`;
  const users = (members) => `@controller("/users") export class Users { ${members} }`;

  it("reads routes and their middleware", () => {
    const code = `${prelude} const audit = (req, res, next) => next();
      @controller("/users", audit) class Users { @httpGet("me", audit) me() {} @httpMethod("purge", "/") purge() {} }`;
    const [{ framework, routes }] = applicationsIn({ ...PACKAGE, "app.ts": code }, { describe: [INVERSIFY] });
    expect(framework.name).toBe("inversify");
    expect(routes.map(({ label, filters }) => [label, filters.length])).toEqual([
      ["GET /users/me", 2],
      ["PURGE /users", 1],
    ]);
  });

  testVerdicts(
    { prelude, settings: { routewise: { describe: [INVERSIFY] } } },
    {
      "a wrong name": [
        users(`@httpGet("/:id") show(@requestParam("key") id: string) { return id; }`),
        ["no-unknown-param", "key"],
      ],
      "a wrong name on the request": [
        users(`@httpGet("/:id") show(req, res) { res.send(req.params.key); }`),
        ["no-unknown-param", "key"],
      ],
      "a parameter first": [
        users(`@httpGet("/:id") show() { return "a"; } @httpGet("/me") me() { return "b"; }`),
        ["no-shadowed-route", `"/me"`],
      ],
      "a parameter last": [users(`@httpGet("/me") me() { return "b"; } @httpGet("/:id") show() { return "a"; }`)],
      "middleware that lets a refused request through": [
        `function auth(req, res, next) { if (!req.user) res.sendStatus(401); next(); } ${users(`@httpGet("/", auth) list() { return []; }`)}`,
        ["no-fail-open-filter", "next()"],
      ],
      "a name under which middleware is kept": [
        users(`@httpGet("/a", "Auth") a() { return 1; } @httpGet("/b", "Auth") b() { return 2; }`),
      ],
    },
  );
});

describe("Ts.ED", () => {
  const prelude = `import { Controller } from "@tsed/di"; import { Get } from "@tsed/schema";
    import { PathParams } from "@tsed/platform-params"; import { NotFound } from "@tsed/exceptions"; class Gone extends Error {}`;
  const users = (members) => `@Controller({ path: "/users" }) export class Users { ${members} }`;
  const THROWS = users(`@Get("/") list() { throw new Gone(); }`);
  testVerdicts(
    { prelude, settings: { routewise: { describe: [TSED] } } },
    {
      "a wrong name, once": [users(`@Get("/:id") show(@PathParams("key") id: string) {}`), ["no-unknown-param", "key"]],
      "an argument that is not bound by its name": [users(`@Get("/:id") show(key: string) {}`)],
      "an error of the project's": [THROWS, ["no-unhandled-exception", "throw new Gone();"]],
      "an error of the framework's": [users(`@Get("/") list() { throw new NotFound("none"); }`)],
      "an error that something may catch": [{ "users.ts": THROWS, "filter.ts": `@Catch(Error) export class All {}` }],
    },
  );
});

describe("members of a description", () => {
  const minimal = { name: "web", decorators: { Read: "GET", At: "controller" } };
  const files = {
    ...PACKAGE,
    "src/web/index.ts": `export const Read = (path) => () => {}; export const At = (path) => () => {};`,
    "src/books.ts": `import { At, Read } from "./web"; @At("/books") class Books { @Read("/all") all() {} index() {} }`,
  };

  it.each([
    [{}, ["GET /books/all"]],
    [{ from: ["./src/web"] }, ["GET /books/all"]],
    [{ from: ["./src/we"] }, []],
    [{ from: ["web"] }, []],
    [{ implicitRoutes: "resourceful" }, ["GET /books/all", "GET /books"]],
  ])("%j", (members, labels) => {
    expect(labelsIn(files, { describe: [{ ...minimal, ...members }] })).toEqual(labels);
  });

  const OVERLAP = `@At("/b") class B { @Read("/:id") a() {} @Read("/new") b() {} }`;
  const SILENT = `@At("/b") class B { @Read("/") a(req, res) { res.status(204); } }`;
  const described = (members) => ({ settings: { routewise: { describe: [{ ...minimal, ...members }] } } });
  testVerdicts(described({}), {
    "no overlap is judged without one": [OVERLAP],
    "no answer is asked for without a result": [SILENT],
  });
  testVerdicts(described({ paths: "express4", overlap: "first" }), {
    overlap: [OVERLAP, ["no-shadowed-route", `"/new"`]],
  });
  testVerdicts(described({ decorators: { At: "controller", Socket: "websocket" }, arguments: ["request"] }), {
    "arguments after a socket": [
      `@At("/b") class B { @Socket("/:room") join(socket, req) { log(req.params.rom); } }`,
      ["no-unknown-param", "rom"],
    ],
  });
  testVerdicts(described({ arguments: ["request", "response"], result: "ignored" }), {
    "an ignored result": [SILENT, ["require-response", "}", "hangs"]],
  });
});

describe("a wrong description", () => {
  const valid = { name: "web", decorators: { Get: "GET" } };
  it.each([
    [valid, "`settings.routewise.describe` must be a list of descriptions, not {"],
    [["web"], '`settings.routewise.describe[0]` must be an object, not "web".'],
    [[{ name: "web" }], "`settings.routewise.describe[0].decorators` must be an object such as"],
    [
      [{ ...valid, decorators: { Get: "get" } }],
      '`settings.routewise.describe[0].decorators.Get` must be one of "controller", "GET"',
    ],
    [
      [{ ...valid, from: "web" }],
      '`settings.routewise.describe[0].from` must be a list of packages and paths, not "web".',
    ],
    [[{ ...valid, arguments: ["req"] }], '`settings.routewise.describe[0].arguments[0]` must be one of "request"'],
    [
      [{ ...valid, verbs: {} }],
      "`settings.routewise.describe[0].verbs` must be left out: the settings are name, from,",
    ],
    [[valid, valid], '`settings.routewise.describe[1].name` must be one that no other framework has, not "web".'],
  ])("%j", (describe, message) => {
    expect(() => checkSettings({ describe })).toThrow(message);
  });

  it("is no obstacle to naming a right one as the framework", () => {
    expect(checkSettings({ describe: [valid], framework: "web" }).framework).toBe("web");
  });
});
