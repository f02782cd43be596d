import { describe, expect, it } from "vitest";
import { applicationsIn } from "../support/routes.js";
import { testVerdicts } from "../support/verdicts.js";

const dependencies = { "routing-controllers": "^0.11.0", express: "^4.21.0" };
const prelude = `import { Authorized, Body, createExpressServer, createParamDecorator, Get, HttpCode, JsonController, Middleware,
  NotFoundError, OnUndefined, Param, Params, Post, QueryParam, Req, Res, UseAfter, UseBefore, UseInterceptor,
  useExpressServer } from "routing-controllers";`;
const TSCONFIG = JSON.stringify({ compilerOptions: { strict: true } });
const users = (members, decorators = "") => `@JsonController("/users") ${decorators} export class Users { ${members} }`;
const served = (code, options = "") => ({
  "app.ts": `${code}\ncreateExpressServer({ ${options} });`,
  "tsconfig.json": TSCONFIG,
});
const LIST = `@Get("/") list() { return []; }`;

describe("start-up", () => {
  const listing = (name) =>
    `@JsonController("/${name.toLowerCase()}") export class ${name} { @Get() list() { return []; } }`;
  const serverOf = (main) => {
    const sources = { "src/main.ts": main, "src/api/a.ts": listing("A"), "src/b.ts": listing("B") };
    const files = Object.fromEntries(Object.entries(sources).map(([name, text]) => [name, prelude + text]));
    const applications = applicationsIn({ ...files, "package.json": JSON.stringify({ name: "shop", dependencies }) });
    return applications.find(({ entry, framework }) => entry && framework.name === "routing-controllers");
  };
  const IMPORTS = `import { B } from "./b"; import { A } from "./api/a"; import express from "express";`;

  it.each([
    ["in the order of definition", `createExpressServer({ controllers: [A, B] });`, ["GET /b", "GET /a"]],
    ["a prefix without a slash", `createExpressServer({ routePrefix: "api", controllers: [A] });`, ["GET /api/a"]],
    ["a glob of compiled files", `createExpressServer({ controllers: [__dirname + "/api/*.js"] });`, ["GET /a"]],
    ["a glob of either kind", `createExpressServer({ controllers: ["src/api/**/*{.ts,.js}"] });`, ["GET /a"]],
    ["no list", `export function start() { return createExpressServer(); }`, ["GET /a", "GET /b"]],
    [
      "a mounted router",
      `const router = express.Router(); useExpressServer(router, { controllers: [A] }); express().use("/v1", router);`,
      ["GET /v1/a"],
    ],
  ])("%s", (_, main, labels) => {
    expect(serverOf(IMPORTS + main).routes.map(({ label }) => label)).toEqual(labels);
  });

  it("says when the list cannot be read", () => {
    const { routes, complete, unresolved } = serverOf(`createExpressServer({ controllers: load() });`);
    expect([routes.map(({ uncertain }) => uncertain), complete, unresolved.length]).toEqual([[true, true], false, 1]);
  });

  it("puts filters in running order", () => {
    const { routes } = serverOf(`import express from "express";
      const step = () => (req, res, next) => next(); const host = step(), top = step(), bottom = step(), outer = step();
      @Middleware({ type: "before" }) class Low { use(req, res, next) { next(); } }
      @Middleware({ type: "before", priority: 9 }) class High { use(req, res, next) { next(); } }
      ${users(`@Authorized() @UseBefore(top) @UseBefore(bottom) ${LIST}`, "@UseBefore(outer)")}
      const app = express(); app.use(host); useExpressServer(app, { controllers: [Users], middlewares: [Low, High] });`);
    expect(routes[0].filters.map(({ name }) => name)).toEqual([
      "host",
      "High",
      "Low",
      "outer",
      "bottom",
      "top",
      "Authorized",
    ]);
  });
});

describe("findings", () => {
  const AUTH = `function auth(req, res, next) { if (!req.user) return res.sendStatus(401); next(); }`;
  const HANDLER = `@Middleware({ type: "after" }) class Errors { error(error, req, res, next) { res.status(400).json({}); } }`;
  const MODEL = `import { IsString } from "class-validator"; class Draft { @IsString() title: string; }`;
  const CHECKER = "authorizationChecker: () => true";
  const inherited = (members, heir = "") =>
    `class Root { ${members} } @JsonController("/users") ${heir} class Users extends Root {}`;
  testVerdicts(
    { prelude, dependencies },
    {
      "a wrong name": [
        users(`@Get("/:id") show(@Param("key") id: string) { return id; }`),
        ["no-unknown-param", "key", "gets 400"],
      ],
      "an optional segment": [
        users(`@Get("/:id?") show(@Param("id") id?: string) { return [id]; }`),
        ["no-unconverted-param", "id", "400"],
      ],
      "an optional segment among all": [users(`@Get("/:id?") show(@Params() all: { id?: string }) { return all; }`)],
      "an argument without a decorator": [
        users(`@Get("/:id") show(page, @Param("id") id: string) { return [id]; }`),
        ["no-unknown-param", "id"],
      ],
      "one that comes last": [users(`@Get("/:id") show(@Param("id") id: string, page = 1) { return [id]; }`)],
      "a converted number": [users(`@Get("/:id") show(@Param("id") id: number) { return [id]; }`)],
      "a union that stays a string": [
        served(users(`@Get("/:id") show(@Param("id") id: number | undefined) { return [id]; }`)),
        ["no-unconverted-param", "number | undefined"],
      ],
      "a union that is parsed as JSON": [
        served(users(`@Get("/") list(@QueryParam("q") q: string | undefined) { return [q]; }`)),
        ["no-unconverted-param", "string | undefined", "JSON"],
      ],
      "an optional string": [served(users(`@Get("/") list(@QueryParam("q") q?: string) { return [q]; }`))],
      "an optional value that is required by default": [
        served(
          users(`@Get("/") list(@QueryParam("q") q?: string) { return [q]; }`),
          "defaults: { paramOptions: { required: true } }",
        ),
        ["no-unconverted-param", "q", "400"],
      ],
      "a model": [served(MODEL + users(`@Post("/") add(@Body() draft: Draft) { return draft; }`))],
      "a list of models": [
        served(MODEL + users(`@Post("/") add(@Body() all: Draft[]) { return all; }`)),
        ["no-unvalidated-input", "Draft[]"],
      ],
      "no validation": [
        served(MODEL + users(`@Post("/") add(@Body() draft: Draft) { return draft; }`), "validation: false"),
        ["no-unvalidated-input", "Draft", "`validation: false`"],
      ],

      "a path without a slash": [users(`@Get("me") me() { return {}; }`), ["valid-path", "me", "/usersme"]],
      "a parameter first": [
        users(`@Get("/:id") a() { return 1; } @Get("/me") b() { return 2; }`),
        ["no-shadowed-route", `"/me"`],
      ],
      "a static method": [users(`@Get("/") static list() { return []; }`), ["no-ignored-route", `@Get("/")`]],
      "a subclass without a decorator": [
        `${users(LIST)} class Admins extends Users { @Get("/x") x() { return 1; } }`,
        ["no-ignored-route", "Admins"],
      ],
      "a controller that is not listed": [
        served(`${users(LIST)} @JsonController("/b") class B { ${LIST} }`, "controllers: [B]"),
        ["no-ignored-route", "Users"],
      ],

      "no result": [users(`@Post("/") @HttpCode(201) add() { save(); }`), ["require-response", "}", "404"]],
      "no result, with a status for that": [users(`@Post("/") @OnUndefined(204) add() { save(); }`)],
      "no result, with a default for that": [
        served(users(`@Post("/") add() { save(); }`), "defaults: { undefinedResultCode: 204 }"),
      ],
      "no result for what is missing": [users(`@Get("/") a() { if (!this.found) return; return this.found; }`)],
      "a response that is not returned": [
        users(`@Get("/") a(@Res() res) { res.send("a"); }`),
        ["require-response", `res.send("a")`],
      ],
      "a response that is returned": [users(`@Get("/") a(@Res() res) { return res.status(201).send("a"); }`)],
      "a response that only gets a header": [users(`@Get("/") a(@Res() res) { res.setHeader("a", "b"); return []; }`)],
      "a response that is not sent": [
        users(`@Get("/") a(@Res() res) { return res.status(204); }`),
        ["require-response", "return res.status(204);", "404"],
      ],
      "an answer from a callback": [
        users(`@Get("/") a(@Res() res) { setTimeout(() => res.send("a"), 1); }`),
        ["require-response", `res.send("a")`, "404"],
      ],
      "an interceptor with no result": [
        users(`@UseInterceptor((action, content) => { log(content); }) ${LIST}`),
        ["require-response", "}", "404"],
      ],

      "an HTTP error": [users(`@Get("/") a() { throw new NotFoundError(); }`)],
      "a returned error": [
        users(`@Get("/") a() { return new NotFoundError(); }`),
        ["no-unthrown-exception", "new NotFoundError()", "200"],
      ],
      "an error with a status": [
        `class Gone extends Error { status = 410; } ${users(`@Get("/") a() { throw new Gone(); }`)}`,
        ["no-unhandled-exception", "throw new Gone();", "httpCode"],
      ],
      "an error with an httpCode": [
        `class Gone extends Error { httpCode = 410; } ${users(`@Get("/") a() { throw new Gone(); }`)}`,
      ],
      "an error handler beside the default": [
        served(HANDLER + users(LIST)),
        ["no-ineffective-filter", `@Middleware({ type: "after" })`],
      ],
      "an error handler in its place": [
        served(
          `class Gone extends Error {} ${HANDLER} ${users(`@Get("/") a() { throw new Gone(); }`)}`,
          "defaultErrorHandler: false",
        ),
      ],

      "an inherited guard": [
        served(inherited(`@Authorized() ${LIST}`), CHECKER),
        ["no-ineffective-filter", "@Authorized()", "does not inherit"],
      ],
      "an inherited route under a guard of the subclass": [
        served(inherited(`@Authorized() ${LIST}`, "@Authorized()"), CHECKER),
      ],
      "an inherited parameter": [
        inherited(`@Get("/:id") show(@Param("id") id: string) { return [id]; }`),
        ["no-unknown-param", "id", "subclass"],
      ],
      "a guard with no checker": [
        served(users(`@Authorized() ${LIST}`)),
        ["no-ineffective-filter", "@Authorized()", "500"],
      ],
      "a factory that is not called": [
        `const logging = () => (req, res, next) => next(); ${users(`@UseBefore(logging) ${LIST}`)}`,
        ["no-ineffective-filter", "logging", "`logging()`"],
      ],
      "a guard before": [AUTH + users(`@UseBefore(auth) ${LIST}`)],
      "a guard after": [AUTH + users(`@UseAfter(auth) ${LIST}`), ["no-misordered-filter", "auth"]],
      "a class that never hands on": [
        `class Log { use(req, res, next) { log(req.url); } } ${users(`@UseBefore(Log) ${LIST}`)}`,
        ["require-filter-next", "}"],
      ],
      "a class that rejects": [
        `class Auth { async use(req, res, next) { await check(); next(); } } ${users(`@UseBefore(Auth) ${LIST}`)}`,
      ],
      "a function that rejects": [
        `async function auth(req, res, next) { if (!req.user) throw new Error("no"); next(); } ${users(`@UseBefore(auth) ${LIST}`)}`,
        ["no-unhandled-rejection", `throw new Error("no");`],
      ],
    },
  );
});

describe("a project that names no version of Express", () => {
  const check = `async function check(req, res, next) { if (!req.user) throw new Error(); next(); }`;
  testVerdicts(
    { prelude, dependencies: { "routing-controllers": "^0.11.0" } },
    {
      "has version 4, which drops a rejection": [
        check + users(`@Get("/") @UseBefore(check) list() { return []; }`),
        ["no-unhandled-rejection", "throw new Error();"],
      ],
    },
  );
});
