import { showsLive } from "./harness/index.js";

const rule = "no-shadowed-route";
const [FIRST, SECOND] = [{ body: "first" }, { body: "second" }];
const REFUSED = { message: "stops the application from starting", fails: { startupError: true } };
const users = ([first, second, setUp = ""]) => `
  @Controller("users")
  class Users {
    ${first} first(): string { return "first"; }
    ${second} second(): string { return "second"; }
  }
  ${setUp}`;
const WORD_LAST = {
  rule,
  app: users,
  wrong: [`@Get(":id")`, `@Get("me")`],
  right: [`@Get("by/:id")`, `@Get("me")`],
  message: "is registered first",
  request: "GET /users/me",
  fails: FIRST,
  answers: SECOND,
};
const DUPLICATE = { ...WORD_LAST, wrong: [`@Get("me")`, `@Get("/me/")`], message: "is the same route" };

showsLive({ ...WORD_LAST, name: "a parameter takes a later word", on: ["nest10", "nest11", "nest12"] });
showsLive({ ...WORD_LAST, name: "@All takes a later GET", on: "nest12-node", wrong: [`@All("me")`, `@Get("me")`] });
showsLive({ ...DUPLICATE, name: "the first duplicate serves", on: ["nest11", "nest12-node"] });
showsLive({ ...DUPLICATE, ...REFUSED, name: "a duplicate", on: ["nest10-fastify", "nest12-fastify"] });
showsLive({
  ...WORD_LAST,
  ...REFUSED,
  name: "@All after a GET",
  on: "nest11-fastify",
  wrong: [`@Get("me")`, `@All("me")`],
});

const HEAD_LAST = {
  ...WORD_LAST,
  wrong: [`@Get()`, `@HttpCode(204) @Head()`],
  right: [`@HttpCode(204) @Head()`, `@Get()`],
  request: "HEAD /users",
  answers: { status: 204 },
};
showsLive({ ...HEAD_LAST, name: "GET takes a later HEAD", on: "nest11", fails: { status: 200 } });
showsLive({ ...HEAD_LAST, ...REFUSED, name: "HEAD after GET", on: "nest11-fastify" });

const BY_HEADER = `app.enableVersioning({ type: VersioningType.HEADER, header: "v" });`;
showsLive({
  ...WORD_LAST,
  name: "every version ahead of one",
  on: ["nest11", "nest12-node"],
  wrong: [`@Version(VERSION_NEUTRAL) @Get()`, `@Version("2") @Get()`, BY_HEADER],
  right: [`@Version("1") @Get()`, `@Version("2") @Get()`, BY_HEADER],
  request: { line: "GET /users", headers: { v: "2" } },
});

for (const [name, on, createOptions, live] of [
  ["sorting leaves duplicates", "nest12", `routeResolutionStrategy: "specificity"`, DUPLICATE],
  ["a policy lifts the refusal", "nest12-fastify", `routeConflictPolicy: { duplicate: "warn" }`, DUPLICATE],
  [
    "a policy against duplicates",
    "nest12",
    `routeConflictPolicy: { duplicate: "error" }`,
    { ...DUPLICATE, ...REFUSED },
  ],
  [
    "a policy against overlaps",
    "nest12",
    `routeConflictPolicy: { shadow: "error" }`,
    { ...WORD_LAST, ...REFUSED, wrong: [`@Get("me")`, `@Get(":id")`] },
  ],
  [
    "a policy against overlaps, with the wider route first",
    "nest12",
    `routeConflictPolicy: { shadow: "error" }`,
    { ...WORD_LAST, ...REFUSED },
  ],
] as const) {
  showsLive({ ...live, name, on, createOptions });
}

showsLive({
  ...WORD_LAST,
  name: "a subclass's routes come before those of its base",
  on: "nest11",
  app: (path) => `
    class Base { @Get("me") second(): string { return "second"; } }
    @Controller("users") class Users extends Base { @Get("${path}") first(): string { return "first"; } }`,
  wrong: ":id",
  right: "by/:id",
});

showsLive({
  ...WORD_LAST,
  name: "modules are registered depth first",
  on: ["nest10", "nest12"],
  app: (imports) => `
    @Controller("users") class Users { @Get(":id") first(): string { return "first"; } }
    @Controller("users") class Profile { @Get("me") second(): string { return "second"; } }
    @Module({ controllers: [Users] }) class UsersModule {}
    @Module({ imports: [UsersModule] }) class AdminModule {}
    @Module({ controllers: [Profile] }) class ProfileModule {}
    @Module({ imports: [${imports}] }) class AppModule {}`,
  wrong: "AdminModule, ProfileModule, UsersModule",
  right: "ProfileModule, AdminModule",
});

showsLive({
  ...WORD_LAST,
  name: "a handler that calls next lets the later route answer",
  on: "nest11",
  app: (statement) => `
    @Controller("users")
    class Users {
      @Get(":id") first(@Res() response: Response, @Next() next: NextFunction): void { ${statement} }
      @Get("me") second(): string { return "second"; }
    }`,
  wrong: `response.send("first");`,
  right: "next();",
});

const CALLED = {
  express5: `import express from "express"; const app = express(); const routes = app;
    const says = (text) => (request, response) => { response.send(text); };`,
  koa: `import Koa from "koa"; import Router from "@koa/router"; const app = new Koa(); const routes = new Router();
    app.use(routes.routes()); const says = (text) => (context) => { context.body = text; };`,
  hono: `import { Hono } from "hono"; const app = new Hono(); const routes = app;
    const says = (text) => (context) => context.text(text);`,
  fastify: `import fastify from "fastify"; const app = fastify(); const routes = app;
    const says = (text) => async () => text;`,
};
const BY_CALLS = {
  ...WORD_LAST,
  app: (path, on) => `${CALLED[on]} routes.get("${path}", says("first")); routes.get("/users/me", says("second"));`,
  wrong: "/users/:id",
  right: "/people/:id",
};
showsLive({ ...BY_CALLS, name: "a parameter takes a later word", on: ["express5", "koa", "hono"] });
showsLive({ ...BY_CALLS, ...REFUSED, name: "a duplicate", on: "fastify", wrong: "/users/me", right: "/users/:id" });

showsLive({
  ...WORD_LAST,
  ...REFUSED,
  name: "a duplicate among convention controllers",
  on: "router",
  app: (path) => `
    @Controller("/users")
    class Users {
      @Filter("before") check(): void {}
      @Get("${path}") first(): string { return "first"; }
      @Get("/me") second(): string { return "second"; }
    }`,
  wrong: "/me/",
  right: "/:id",
});
