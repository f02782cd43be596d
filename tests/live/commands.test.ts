import { expect, test } from "vitest";
import { routewise } from "../cli/routewise.js";
import { start, write } from "./harness/index.js";

const traced = (kind, name, member) =>
  `@Injectable() class ${name} ${kind} { ${member.replace("{", `{ console.log("${name}");`)} }`;
const guard = (name) => traced("implements CanActivate", name, "canActivate() { return true; }");
const pipe = (name) => traced("implements PipeTransform", name, "transform(value) { return value; }");
const handler = (decorator, name) =>
  `${decorator} ${name}(@Req() request) { console.log(this.constructor.name + ".${name}"); return { ...request.params }; }`;

const NEST = `
  ${["Everyone", "Staff", "Owner"].map(guard).join("\n")}
  ${["Trim", "Parse"].map(pipe).join("\n")}
  ${traced("implements NestInterceptor", "Timing", "intercept(context, next) { return next.handle(); }")}
  ${traced("implements NestMiddleware", "Session", "use(request, response, next) { next(); }")}
  class Listing { ${handler("@Get()", "list")} }
  @Controller({ path: "users", version: "1" }) @UseGuards(Staff) @UseInterceptors(Timing)
  class Users extends Listing {
    ${handler(`@Get([":id", ":id/files/:name.:ext"])`, "show")}
    ${handler(`@Get("me")`, "me")}
    @Patch(":id") @UseGuards(Owner) @UsePipes(Trim)
    update(@Param("id", Parse) id: string) { console.log("Users.update"); return { id }; }
  }
  @Controller("teams") class Teams extends Listing {}
  @Controller("health") class Health extends Listing {}
  @Module({ controllers: [Teams] }) class AdminModule {}
  @Module({
    imports: [AdminModule, RouterModule.register([{ path: "admin/:org", module: AdminModule }])],
    controllers: [Users, Health],
    providers: [{ provide: APP_GUARD, useClass: Everyone }],
  })
  class AppModule { configure(consumer: MiddlewareConsumer) { consumer.apply(Session).forRoutes(Users); } }
  app.setGlobalPrefix("api", { exclude: ["health"] });
  app.enableVersioning();`;

const REQUESTS = [
  "GET /health",
  "GET /api/health",
  "GET /api/v1/users",
  "GET /api/v1/users/",
  "GET /api/v1/USERS/7",
  "GET /api/v1/users/me",
  "GET /api/v1/users/a%20b",
  "GET /api/v1/users/7/files/a.txt",
  "HEAD /health",
  "PATCH /api/v1/users/7",
  "DELETE /api/v1/users/7",
  "GET /api/admin/acme/teams",
];

/** The columns of each line under a heading. */
function sectionOf(text, heading) {
  const lines = text.split("\n\n").find((block) => block.startsWith(heading)) ?? "";
  return lines
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.trim().split(/ {2,}/));
}

/** Each filter and handler of the application logs its name, and each handler answers with its parameters. */
async function expectExplained(application, requests) {
  const server = await start(application);
  for (const request of requests) {
    const { stdout } = await routewise(["explain", ...request.split(" ")], application.directory);
    const { status, body, effects } = await server.request(request);
    expect(stdout.startsWith("No route matches"), `${request} gave ${status}`).toBe(status === 404);
    if (status === 404) continue;
    const filters = sectionOf(stdout, "Filters").map(([, name]) => name);
    // Middleware that is bound to two matching routes runs for both.
    expect([...filters, sectionOf(stdout, "Handler")[0][1]], request).toEqual([...new Set(effects)]);
    const values = sectionOf(stdout, "Path parameters").map(([name, value]) => [name, JSON.parse(value)]);
    if (!request.startsWith("HEAD")) expect(Object.fromEntries(values), request).toEqual(body);
  }
}

async function listedBy({ directory }) {
  const { routes, unresolved } = JSON.parse((await routewise(["routes", "--format", "json"], directory)).stdout);
  expect(unresolved).toEqual([]);
  return routes.map(({ method, path }) => `${method} ${path}`);
}

test.for(["nest10", "nest11", "nest11-fastify", "nest12-node"] as const)("explain agrees with %s", async (on) => {
  await expectExplained(await write(on, NEST), REQUESTS);
});

test.for(["nest10", "nest12"] as const)("routes lists what %s gives Express, in its order", async (on) => {
  // What takes every method is Nest's own answer to an unknown URL.
  const registered = `
    app.use("/registered", (request, response) => {
      const layers = (request.app._router ?? request.app.router).stack.filter(({ route }) => route && !route.methods.acl);
      response.json(layers.map(({ route }) => Object.keys(route.methods)[0].toUpperCase() + " " + route.path));
    });`;
  // Express holds middleware for a method and path as a route too.
  const application = await write(on, NEST.replace(/configure.*; \}/, "") + registered);
  const { body } = await (await start(application)).request("GET /registered");
  expect(await listedBy(application)).toEqual(body);
});

const CALLED = {
  express5: `
    import express from "express";
    const app = express(), users = express.Router({ mergeParams: true });
    function session(request, response, next) { console.log("session"); next(); }
    function owner(request, response, next) { console.log("owner"); next(); }
    function show(request, response) { console.log("show"); response.json({ ...request.params }); }
    function me(request, response) { console.log("me"); response.json({ ...request.params }); }
    users.get("/:id", show).get("/me", me).patch("/:id", owner, show);
    app.use(session).use("/:org/users", users);`,
  fastify: `
    import fastify from "fastify";
    const app = fastify();
    async function session() { console.log("session"); }
    async function owner() { console.log("owner"); }
    async function show(request) { console.log("show"); return { ...request.params }; }
    async function me(request) { console.log("me"); return { ...request.params }; }
    app.register(async (users) => {
      users.get("/:id", show).get("/me", me).patch("/:id", { preHandler: owner }, show);
    }, { prefix: "/:org/users" });
    app.addHook("onRequest", session);`,
  koa: `
    import Koa from "koa"; import Router from "@koa/router";
    const app = new Koa(), users = new Router({ prefix: "/:org/users" });
    function session(context, next) { console.log("session"); return next(); }
    function owner(context, next) { console.log("owner"); return next(); }
    function show(context) { console.log("show"); context.body = { ...context.params }; }
    function me(context) { console.log("me"); context.body = { ...context.params }; }
    users.get("/:id", show).get("/me", me).patch("/:id", owner, show);
    app.use(session).use(users.routes());`,
  hono: `
    import { Hono } from "hono";
    const app = new Hono(), users = new Hono();
    function session(context, next) { console.log("session"); return next(); }
    function owner(context, next) { console.log("owner"); return next(); }
    function show(context) { console.log("show"); return context.json(context.req.param()); }
    function me(context) { console.log("me"); return context.json(context.req.param()); }
    users.get("/:id", show).get("/me", me).patch("/:id", owner, show);
    app.use(session).route("/:org/users", users);`,
};

test.for(Object.keys(CALLED) as (keyof typeof CALLED)[])("routes and explain agree with %s", async (on) => {
  const application = await write(on, CALLED[on]);
  const served = ["GET /:org/users/:id", "GET /:org/users/me", "PATCH /:org/users/:id"];
  expect((await listedBy(application)).sort()).toEqual(served);
  const others = ["GET /a/USERS/7", "GET /a/users/7/", "GET /a/users/a%20b", "HEAD /a/users/7", "POST /a/users/7"];
  await expectExplained(application, [...served.map((label) => label.replace(/:\w+/g, "7")), ...others]);
});

test("explain agrees with the convention router", async () => {
  const application = await write(
    "router",
    `abstract class Base { @Filter("before") session(): void { console.log("session"); } }
    @Controller("/users")
    class Users extends Base {
      @Filter("before", { only: ["show"] }) owner(): void { console.log("owner"); }
      @Get("/*:rest") page(rest: string): object { console.log("Users.page"); return { rest }; }
      @Get("/:id") show(id: string): object { console.log("Users.show"); return { id }; }
      @Get("/me") me(): object { console.log("Users.me"); return {}; }
    }`,
  );
  expect(await listedBy(application)).toEqual(["GET /users/me", "GET /users/:id", "GET /users/*:rest"]);
  await expectExplained(application, ["GET /users/me", "GET /users/7", "GET /users/7/a", "GET /teams"]);
});
