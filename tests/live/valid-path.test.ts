import { showsLive } from "./harness/index.js";

const rule = "valid-path";
const users = (path) => `
  @Controller("users")
  class Users { @Get(${JSON.stringify(path)}) show(): string { return "shown"; } }`;
const answers = { status: 200, body: "shown" };

for (const [name, on, wrong, right, request] of [
  ["an optional parameter of Express 4", ["nest11", "nest12-node"], ":id?", "{/:id}", "GET /users"],
  ["a constraint", "nest12", ":id(\\d+)", ":id", "GET /users/7"],
  ["a query string", "nest11", "find?q=:text", "find", "GET /users/find?q=a"],
  ["a named wildcard", "nest11-fastify", "*path", "*", "GET /users/a/b"],
] as const) {
  const fails = { startupError: true };
  showsLive({ name, rule, on, app: users, wrong, right, message: "from starting", request, fails, answers });
}

for (const [name, on, wrong, right, request] of [
  ["a hyphen in a name", ["nest10", "nest11", "nest11-fastify"], ":user-id", ":userId", "GET /users/7"],
  ["OpenAPI's braces", ["nest10", "nest11"], "{id}", ":id", "GET /users/7"],
  ["an optional parameter of Express 5", "nest10", "by{/:id}", "by/:id?", "GET /users/by"],
  ["text that clients encode", "nest11", "café", "caf%C3%A9", "GET /users/caf%C3%A9"],
] as const) {
  const fails = { status: 404 };
  showsLive({ name, rule, on, app: users, wrong, right, message: "does not match", request, fails, answers });
}

showsLive({
  name: "a name used twice loses a value",
  rule,
  on: "nest11",
  app: (name) => `
    @Controller("users/:id")
    class Posts { @Get("posts/:${name}") show(@Param() all: object): object { return Object.values(all); } }`,
  wrong: "id",
  right: "postId",
  message: "two parameters are named `id`",
  request: "GET /users/1/posts/2",
  fails: { body: ["2"] },
  answers: { body: ["1", "2"] },
});

const EXPRESS = `import express from "express"; const app = express();
  const show = (request, response) => { response.send("shown"); };`;

showsLive({
  name: "middleware on the wildcard of Express 4",
  rule,
  on: "express5",
  app: (path) => `${EXPRESS} app.use("${path}", show);`,
  wrong: "*",
  right: "{*splat}",
  message: "a wildcard needs a name",
  request: "GET /users",
  fails: { startupError: true },
  answers,
});

showsLive({
  name: "a mounted path without its slash",
  rule,
  on: ["express4", "fastify"],
  app: (path, on) =>
    on === "fastify"
      ? `import fastify from "fastify"; const app = fastify();
        app.register(async (users) => { users.get("${path}", async () => "shown"); }, { prefix: "/users" });`
      : `${EXPRESS} app.use("/users", express.Router().get("${path}", show));`,
  wrong: "me",
  right: "/me",
  message: "does not match",
  request: "GET /users/me",
  fails: { status: 404 },
  answers,
});

showsLive({
  name: "a hyphen in a braced name",
  rule,
  on: "tsoa",
  app: (name) => ({
    "users.ts": `import { Get, Route } from "tsoa";
      @Route("users") export class Users { @Get("{${name}}") show(): string { return "shown"; } }`,
    "main.ts": `import express from "express"; import { RegisterRoutes } from "./routes";
      const app = express(); RegisterRoutes(app);`,
  }),
  wrong: "user-id",
  right: "userId",
  message: "a name ends at a hyphen",
  request: "GET /users/7",
  fails: { status: 404 },
  answers,
});

showsLive({
  name: "an optional parameter in the path of middleware",
  rule,
  on: ["nest11", "nest12"],
  app: (path) => `
    @Controller("users") class Users { @Get(":id") show(): string { return "shown"; } }
    @Module({ controllers: [Users] }) class AppModule {
      configure(consumer: MiddlewareConsumer): void {
        consumer.apply((request: any, response: any, next: () => void) => next()).forRoutes("${path}");
      }
    }`,
  wrong: "users/:id?",
  right: "users{/:id}",
  message: "stops the application from starting",
  request: "GET /users/7",
  fails: { startupError: true },
  answers,
});
