import rule from "../../lib/rules/no-shadowed-route.js";
import { bootstrap, NEST_IMPORTS, nestVersion } from "../support/nest-app.js";
import { testRule } from "../support/rule-tester.js";

const FASTIFY = { args: "new FastifyAdapter()" };
const NODE = { args: "new NodeAdapter()" };
const BY_HEADER = { setUp: `app.enableVersioning({ type: VersioningType.HEADER, header: "v" })` };
const policy = (text) => ({ args: `{ routeConflictPolicy: { ${text} } }` });

const served = (startUp = {}) => bootstrap("controllers: [Users]", startUp);
const users = (first, second) => `@Controller("users") class Users { ${first} first() {} ${second} second() {} }`;
const pair = (first, second, startUp = {}, major = 11) => ({
  name: `${first} then ${second} on ${major} ${Object.values(startUp)}`,
  code: users(first, second) + served(startUp),
  dependencies: nestVersion(major),
});
const TWINS = `@Controller("users") class Users { @Get() list() {} } @Controller("users") class Mock { @Get() list() {} }`;
const hosted = (first, second) => `
  @Controller({ host: ${first} }) class A { @Get() home() {} }
  @Controller({ host: ${second} }) class B { @Get() home() {} }`;

testRule(rule, {
  prelude: NEST_IMPORTS,
  dependencies: nestVersion(11),
  valid: [
    pair(`@Get("me")`, `@Get(":id")`),
    pair(`@Post(":id")`, `@Get("me")`),
    pair(`@Get(":id")`, `@Get("me/posts")`),
    pair(`@Get(":a/x")`, `@Get("y/:b")`),
    pair(`@Get("x")`, `@All("x")`),
    pair(`@Head("x")`, `@Get("x")`),
    pair(`@Get("*")`, `@Get()`),
    pair(`@Get(":id(\\\\d+)")`, `@Get("me")`, {}, 10),
    pair(`@Get([":id", "me", "me"])`, `@Post()`),
    pair(`@Get(":id?")`, `@Get("me")`),
    pair(`@Get(process.env.A)`, `@Get(process.env.B)`),
    pair(`@Get(":id")`, `@Get("me")`, FASTIFY),
    pair(`@All(":id")`, `@Get("me")`, FASTIFY),
    pair(`@Get("x")`, `@Get("X")`, FASTIFY),
    pair(`@Get("x")`, `@Head("x")`, FASTIFY, 10),
    pair(`@Get("x")`, `@Head("x")`, { args: "new FastifyAdapter({ exposeHeadRoutes: false })" }),
    pair(`@Get("x")`, `@RouteConstraints({ host: "a.test" }) @Get("x")`, FASTIFY),
    pair(`@Get(":id")`, `@Get("me")`, NODE, 12),
    pair(`@Get("x")`, `@Head("x")`, NODE, 12),
    pair(`@Get(":id")`, `@Get("me")`, { args: "makeAdapter()" }),
    pair(`@Get(":id")`, `@Get("me")`, { args: `{ routeResolutionStrategy: "specificity" }` }, 12),
    pair(`@Get("me")`, `@Get(":id")`, policy(`shadow: "warn"`), 12),
    pair(`@Get("me")`, `@Get(":id")`, policy(`shadow: "error"`), 11),
    pair(`@Get("me")`, `@Get(":id")`, { args: `new FastifyAdapter(), ${policy(`shadow: "error"`).args}` }, 12),
    pair(`@Version("1") @Get()`, `@Version("2") @Get()`, BY_HEADER),
    pair(`@Version("1") @Get()`, `@Version(["1", "2"]) @Get()`, BY_HEADER),
    pair(`@Version("2") @Get()`, `@Version(VERSION_NEUTRAL) @Get()`, BY_HEADER),
    pair(`@Version(VERSION_NEUTRAL) @Get()`, `@Version("2") @Get()`, { ...BY_HEADER, ...FASTIFY }),
    pair(`@Version("1") @Get()`, `@Version("2") @Get()`, { setUp: "app.enableVersioning()" }),
    pair(`@Version("1") @Get()`, `@Version("2") @Get()`, { setUp: `require("some-preset").setUp(app)` }),
    { name: "versions, with no start-up code in sight", code: users("@Get()", `@Version("2") @Get()`) },
    { name: "different hosts", code: hosted(`"a.test"`, `"b.test"`) + bootstrap("controllers: [A, B]") },
    { name: "a host, then any", code: hosted(`"a.test"`, "undefined") + bootstrap("controllers: [A, B]") },
    { name: "unknown hosts", code: hosted("process.env.A", "process.env.B") + bootstrap("controllers: [A, B]") },
    { name: "alternatives", code: TWINS + bootstrap("controllers: [process.env.MOCK ? Mock : Users]") },
    {
      name: "an optional stand-in",
      code: TWINS + bootstrap("controllers: [...(process.env.MOCK ? [Mock] : []), Users]"),
    },
    {
      name: "alternative modules, with no start-up code in sight",
      code: `${TWINS} @Module({ controllers: [Users] }) class Real {} @Module({ controllers: [Mock] }) class Fake {}`,
    },
    {
      name: "alternative forms of one module",
      code: `${TWINS} @Module({}) class Shop {}
        const shop = (controller) => ({ module: Shop, controllers: [controller] });
        ${bootstrap("imports: [Shop, process.env.MOCK ? shop(Mock) : shop(Users)]")}`,
    },
    {
      name: "modules under different paths",
      code: `${TWINS} @Module({ controllers: [Users] }) class Real {} @Module({ controllers: [Mock] }) class Fake {}
        ${bootstrap(`imports: [Real, Fake, RouterModule.register([{ path: "mock", module: Fake }])]`)}`,
    },
    {
      name: "one controller in two modules",
      code: `${TWINS} @Module({ controllers: [Users] }) class A {} ${bootstrap("imports: [A], controllers: [Users]")}`,
    },
    {
      name: "controllers in no known order",
      code: `@Controller("users") class A { @Get(":id") show() {} } @Controller("users") class B { @Get("me") me() {} }`,
    },
    `@Controller("users") class Users {
      @Get(":id") show(@Next() next, @Res() res) { if (Date.now() % 2) return next(); res.send(); }
      @Get("me") me() {}
    }`,
    `class Base { @Get(":id") show() {} } @Controller("users") class Users extends Base { @Get("me") me() {} }`,
    `class Crud { @Get() findAll() {} }
    @Controller("books") class Books extends Crud {}
    @Controller("users") class Users extends Crud { @Get() search() {} }
    ${bootstrap("controllers: [Books, Users]")}`,
  ],
  invalid: [
    {
      name: "a parameter ahead of a word, moved with its comments",
      code: `
        @Controller("users") class Users {
          // One user.
          @Get(":id") show() {}

          /** The caller. */
          @Get("me") me() {} // cached
          //   ^^^^ \`GET /users/me\` never reaches \`me()\`: \`GET /users/:id\` (app.ts:4) is registered first. Move this route above it.
        }`,
      suggestions: [
        {
          message: "Move `me()` above `GET /users/:id`.",
          output: `
        @Controller("users") class Users {
          /** The caller. */
          @Get("me") me() {} // cached

          // One user.
          @Get(":id") show() {}
        }`,
        },
      ],
    },
    `
      @Controller("users") class Users {
        @All("*") any() {}
        @Post(["", "import"]) create() {}
        //         ^^^^^^^^ \`POST /users/import\` never reaches \`create()\`: \`ALL /users/*\` (app.ts:3) is registered first. Move this route above it.
      }`,
    `
      @Controller("users") class Users {
        @Get() list() {}
        @Head() count() {}
     // ^^^^^^^ \`HEAD /users\` never reaches \`count()\`: \`GET /users\` (app.ts:3) is registered first. Move this route above it.
      }`,
    {
      name: "a duplicate, but for names, case and slashes",
      code: `
        @Controller("users") class Users {
          @Get("by/:id") show() {}
          @Get("/By/:slug/") find() {}
          //   ^^^^^^^^^^^^ \`GET /users/By/:slug\` never reaches \`find()\`: \`GET /users/by/:id\` (app.ts:3) is the same route, and takes its requests. Remove one, or change its path.
        }`,
      suggestions: [],
    },
    {
      name: "an inherited route",
      code: `
        class Base { @Get("me") me() {} }
        //                ^^^^ \`GET /users/me\` never reaches \`me()\`: \`GET /users/:id\` (app.ts:3) is registered first. Inherited routes come last, so declare this one again above it.
        @Controller("users") class Users extends Base { @Get(":id") show() {} }`,
      suggestions: [],
    },
    {
      name: "two subclasses under one base path",
      code: `
        @Controller("users") abstract class Base { @Get() list() {} }
        class Users extends Base {}
        class Admins extends Base {}
        //    ^^^^^^ \`GET /users\` never reaches \`list()\`: \`GET /users\` (app.ts:2) is the same route, and takes its requests. Remove one, or change its path.
        ${bootstrap("controllers: [Users, Admins]")}`,
    },
    {
      name: "across modules, the root's controllers first",
      files: {
        "profile.ts": `${NEST_IMPORTS}
          @Controller("users/me") class Profile {
            @Get() me() {}
         // ^^^^^^ \`GET /users/me\` never reaches \`me()\`: \`GET /users/:id\` (main.ts:2) is registered first. Register \`Profile\` before \`Users\`.
          }
          @Module({ controllers: [Profile] }) export class ProfileModule {}`,
        "main.ts": `${NEST_IMPORTS} import { ProfileModule } from "./profile";
          @Controller("users") class Users { @Get(":id") show() {} }
          ${bootstrap("imports: [ProfileModule], controllers: [Users]")}`,
      },
    },
    {
      name: "behind an unreadable prefix and version, in an optional controller",
      code: `
        @Controller({ path: "users", version: process.env.V, host: process.env.HOST }) class Users {
          @Get(":id") show(@Next() next, @Res() res) { load().then((user) => res.json(user)).catch(next); }
          @Get("me") me() {}
          //   ^^^^ \`GET /…/…/users/me\` never reaches \`me()\`: \`GET /…/…/users/:id\` (app.ts:3) is registered first. Move this route above it.
        }
        ${bootstrap("controllers: process.env.ON ? [Users] : []", { setUp: "app.setGlobalPrefix(process.env.API).enableVersioning()" })}`,
    },
    {
      name: "versions without versioning",
      code: `
        @Controller("users") class Users {
          @Version("1") @Get() old() {}
          @Version("2") @Get() list() {}
          //            ^^^^^^ \`GET /users\` never reaches \`list()\`: \`GET /users\` (app.ts:3) is the same route, and takes its requests. Enable versioning: without it, their versions count for nothing.
        } ${served()}`,
    },
    {
      name: "every version ahead of one",
      code: `
        @Controller("users") class Users {
          @Version(VERSION_NEUTRAL) @Get() old() {}
          @Version("2") @Get() list() {}
          //            ^^^^^^ \`GET /users\` never reaches \`list()\`: \`GET /users\` (app.ts:3) is registered first. Move this route above it.
        } ${served(BY_HEADER)}`,
    },
    {
      name: "Fastify does not tell hosts apart",
      code: `
        @Controller({ host: "a.test" }) class A { @Get() home() {} }
        @Controller({ host: "b.test" }) class B { @Get() home() {} }
        //                                        ^^^^^^ \`GET /\` stops the application from starting: the router has \`GET /\` (app.ts:2) already. Remove one, or change its path.
        ${bootstrap("controllers: [A, B]", FASTIFY)}`,
    },
    {
      name: "Fastify refuses one path twice in a list",
      code: `
        @Controller("users") class Users { @Get([":id", ":slug"]) show() {} }
        //                                              ^^^^^^^ \`GET /users/:slug\` stops the application from starting: the router has \`GET /users/:id\` (app.ts:2) already. Remove one, or change its path.
        ${served(FASTIFY)}`,
    },
    {
      name: "a duplicate under an adapter that is not known",
      code: `
        @Controller("users") class Users { @Get(":id") show() {} @Get(":slug") find() {} }
        //                                                            ^^^^^^^ \`GET /users/:slug\` never reaches \`find()\`: \`GET /users/:id\` (app.ts:2) is the same route, and takes its requests. Remove one, or change its path.
        ${served({ args: "makeAdapter()" })}`,
    },
    {
      name: "Nest 11 ignores the strategy",
      code: `
        @Controller("users") class Users { @Get(":id") show() {} @Get("me") me() {} }
        //                                                            ^^^^ \`GET /users/me\` never reaches \`me()\`: \`GET /users/:id\` (app.ts:2) is registered first. Move this route above it.
        ${served({ args: `{ routeResolutionStrategy: "specificity" }` })}`,
    },
    {
      name: "a policy against any overlap",
      dependencies: nestVersion(12),
      code: `
        @Controller() class Users { @Get(":a/x") first() {} @Get("y/:b") second() {} }
        //                                                       ^^^^^^ \`GET /y/:b\` stops the application from starting: it overlaps with \`GET /:a/x\` (app.ts:2) on \`/y/x\`, which the application's settings forbid. Change one of the paths.
        ${served(policy(`shadow: "error"`))}`,
    },
    {
      name: "duplicates in no known order",
      code: `
        @Controller("users") class Users { @Get() list() {} }
        @Controller() class People { @Get("users") list() {} }
        //                                ^^^^^^^ \`GET /users\` is the same route as \`GET /users\` (app.ts:2), so only one of them answers. Remove one, or change its path.
      `,
    },
  ],
});

const show = "(request, response) => response.json({})";

testRule(rule, {
  prelude: `import express from "express"; const app = express(); const show = ${show}; app.listen(3000);`,
  dependencies: { express: "^5.0.0" },
  valid: [
    `app.get("/:id", (request, response, next) => (request.query.a ? next() : response.end())); app.get("/me", show);`,
    `app.get("/:id", (request, response, next) => next("route"), show); app.get("/me", show);`,
    `app.get("/:id", (request, response, next) => load().then(() => next())); app.get("/me", show);`,
    `app.get("/:id", (request, response, next) => tryToServe(request, response, next)); app.get("/me", show);`,
    `import { guard } from "some-guard"; app.all("/*rest", guard); app.get("/me", show);`,
    `if (process.env.DEV) app.get("/me", show); else app.get("/me", ${show});`,
    `const users = express.Router(); app.use("/users", users); app.get("/users/:id", show); users.get("/me", show);`,
    `for (const name of process.argv) app.get(name, ${show});`,
    `const a = express.Router().get("/me", show), b = express.Router().get("/me", ${show});
      app.use(process.env.A, a); app.use(process.env.B, b);`,
  ],
  invalid: [
    `
      app.get("/:id", (request, response, next) => load().then(() => response.end()).catch((error) => next(error)));
      app.get("/me", ${show});
      //      ^^^^^ \`GET /me\` never reaches its handler: \`GET /:id\` (app.ts:2) is registered first. Move this route above it.
    `,
    `
      if (process.env.DEV) {
        const users = express.Router();
        users.route("/:id").get(show);
        users.get("/me", show);
        //        ^^^^^ \`GET /…/me\` never reaches this declaration: \`GET /…/:id\` (app.ts:4) is registered first. Move this route above it.
        app.use(process.env.BASE, users);
      }`,
    `
      const table = [{ path: "/:id", handler: show }, { path: "/me", handler: function me() {} }];
      //                                                      ^^^^^ \`GET /me\` never reaches \`me()\`: \`GET /:id\` (app.ts:3) is registered first. Move this route above it.
      for (const { path, handler } of table) app.get(path, handler);`,
  ],
});

testRule(rule, {
  prelude: `import fastify from "fastify"; const app = fastify(); const show = async () => ({});`,
  dependencies: { fastify: "^5.0.0" },
  valid: [
    `app.get("/:id", show); app.get("/me", show);`,
    `app.get("/", { constraints: { version: "1.0.0" } }, show); app.get("/", { constraints: { version: "2.0.0" } }, show);`,
    `let server; beforeEach(() => { server = fastify(); });
      it("one", () => { server.get("/x", show); }); it("two", () => { server.get("/x", show); });`,
  ],
  invalid: [
    `
      app.get("/:id", show);
      app.get("/:slug", show);
      //      ^^^^^^^^ \`GET /:slug\` stops the application from starting: the router has \`GET /:id\` (app.ts:2) already. Remove one, or change its path.
    `,
  ],
});

testRule(rule, {
  prelude: `import { Controller, Filter, Get, Route } from "in-house";`,
  dependencies: {},
  valid: [
    { name: "precedence that is not known", code: users(`@Get("/:id")`, `@Get("/me")`) },
    { name: "syntax that is not known", code: users(`@Get("/:id")`, `@Get("/:slug")`) },
    `@Controller("/users") class Users { @Filter("before") check() {} @Get("/:id") show(id) {} @Get("/me") me() {} }`,
  ],
  invalid: [
    `
      @Controller("/users") class Users {
        @Get("/me") me() {}
        @Get("/me") self() {}
        //   ^^^^^ \`GET /users/me\` is the same route as \`GET /users/me\` (app.ts:3), so only one of them answers. Remove one, or change its path.
      }`,
    `
      @Controller("/users") class Users {
        @Filter("before") check() {}
        @Route("/:id") any(id) {}
        @Get("/{slug}") show(slug) {}
        //   ^^^^^^^^^ \`GET /users/{slug}\` stops the application from starting: the router has \`ALL /users/:id\` (app.ts:4) already. Remove one, or change its path.
      }`,
  ],
});
