import rule from "../../lib/rules/valid-path.js";
import { testRule } from "../support/rule-tester.js";

const prelude = `import { Controller, Get, Module } from "@nestjs/common"; import { NestFactory } from "@nestjs/core";`;
const nest = (version, adapter = "express") => ({
  "@nestjs/common": version,
  "@nestjs/core": version,
  [`@nestjs/platform-${adapter}`]: version,
});
const [NEST_10, NEST_11, FASTIFY] = [nest("^10.0.0"), nest("^11.0.0"), nest("^11.0.0", "fastify")];
const route = (path) => `@Controller("users") class Users { @Get(${JSON.stringify(path)}) show() {} }`;
const on = (dependencies, paths) => paths.map((path) => ({ dependencies, code: route(path) }));

testRule(rule, {
  prelude,
  valid: [
    ...on(NEST_11, [":id", "{/:id}", "*", "files/*path", ":from-:to", ":name.:ext", ":size-thumb", "@:name", "a\\:b"]),
    ...on(NEST_10, [":id?", ":id(\\d+)", "*", "(a|b)", ":path(*)", "ab?cd"]),
    ...on(FASTIFY, [":id?", ":id(\\d+)", "*", "a::b", "café"]),
    { name: "what one version accepts, where the version is not known", code: route(":id?") },
    { name: "a setting gives the version", ...on(NEST_11, [":id?"])[0], settings: { routewise: { version: 10 } } },
    {
      name: "a path that cannot be read",
      dependencies: NEST_11,
      code: `@Controller("users") class Users { @Get(process.env.PATH_OF_USERS) show() {} }`,
    },
    {
      name: "one name in two paths of a list",
      dependencies: NEST_11,
      code: `@Controller("users") class Users { @Get([":id", "by-id/:id"]) show() {} }`,
    },
  ],
  invalid: [
    {
      name: "an optional parameter after an upgrade",
      dependencies: NEST_11,
      code: `
        @Controller("users") class Users {
          @Get("by-id/:id?") show() {}
          //         ^^^^^ \`GET /users/by-id/:id?\` stops the application from starting: this router marks an optional part with braces, not with the \`?\` of \`:id?\`. Write \`{/:id}\`.
        }`,
      suggestions: [{ message: "Write `{/:id}`.", output: ["by-id/:id?", "by-id{/:id}"] }],
    },
    {
      name: "the same where the framework adds the slash",
      dependencies: NEST_11,
      code: `
        @Controller("users") class Users {
          @Get(":id?") show() {}
          //    ^^^^ \`GET /users/:id?\` stops the application from starting: this router marks an optional part with braces, not with the \`?\` of \`:id?\`. Write \`{/:id}\`.
        }`,
      suggestions: [{ message: "Write `{/:id}`.", output: [":id?", "{/:id}"] }],
    },
    {
      name: "a constraint, in a string with escapes",
      dependencies: NEST_11,
      code: `
        @Controller("users") class Users {
          @Get(":id(\\\\d+)/posts") show() {}
          //    ^^^^^^^^^ \`GET /users/:id(\\d+)/posts\` stops the application from starting: this router allows no regular expression, as in \`:id(\\d+)\`.
        }`,
      suggestions: [],
    },
    {
      name: "a reserved character, escaped for the string",
      dependencies: NEST_11,
      code: `
        @Controller("users") class Users {
          @Get("ping!") show() {}
          //        ^ \`GET /users/ping!\` stops the application from starting: \`!\` is a reserved character on this router. Write \`\\!\`.
        }`,
      suggestions: [{ message: "Write `\\!`.", output: ["ping!", "ping\\\\!"] }],
    },
    {
      name: "a hyphen in a name, on any version",
      code: `
        @Controller("users") class Users {
          @Get(":user-id") show() {}
          //    ^^^^^^^^ \`GET /users/:user-id\` does not match as it reads: a name ends at a hyphen, so this is the parameter \`user\` followed by the literal text \`-id\`. Write \`:userId\`.
        }`,
      suggestions: [{ message: "Write `:userId`.", output: [":user-id", ":userId"] }],
    },
    {
      name: "a fault in the base is one finding",
      dependencies: NEST_10,
      code: `
        @Controller("users/{id}") class Users {
        //                 ^^^^ \`GET /users/{id}\` does not match as it reads: \`{id}\` is literal text to this router, not a parameter. Write \`:id\`.
          @Get() show() {}
          @Get("posts") posts() {}
        }`,
    },
    {
      name: "a query string stops only some versions",
      code: `
        @Controller("users") class Users {
          @Get("search?q=:text") search() {}
          //          ^^^^^^^^ \`GET /users/search?q=:text\` does not match as it reads: a router matches the path alone, without the query string. Remove it.
        }`,
      suggestions: [{ message: "Remove it.", output: ["search?q=:text", "search"] }],
    },
    `
      @Controller("users/:id") class Posts {
        @Get("posts/:id") show() {}
        //          ^^^ \`GET /users/:id/posts/:id\` does not match as it reads: two parameters are named \`id\`, and only the last one's value is kept.
      }`,
    {
      name: "the syntax of a later version",
      dependencies: NEST_10,
      code: `
        @Controller() class Users {
          @Get("users{/:id}") show() {}
          //         ^^^^^^ \`GET /users{/:id}\` does not match as it reads: the braces of \`{/:id}\` make nothing optional on this router. Write \`/:id?\`.
        }`,
    },
    {
      name: "a constant of another file is reported where it is used",
      dependencies: NEST_11,
      files: {
        "paths.ts": `export const USER = "users/:id?";`,
        "users.ts": `${prelude} import { USER } from "./paths";
          @Controller() class Users {
            @Get(USER) show() {}
            //   ^^^^ \`GET /users/:id?\` stops the application from starting: this router marks an optional part with braces, not with the \`?\` of \`:id?\`. Write \`{/:id}\`.
          }`,
      },
    },
    {
      name: "behind a prefix that cannot be read",
      dependencies: NEST_11,
      code: `
        @Controller(process.env.BASE) class Users {
          @Get("users/{id}") show() {}
          //          ^^^^ \`GET /…/users/{id}\` does not match as it reads: \`{id}\` is optional literal text to this router, not a parameter. Write \`:id\`.
        }`,
    },
    {
      name: "in the global prefix",
      dependencies: NEST_11,
      files: {
        "users.ts": `${prelude} @Controller("users") export class Users { @Get() list() {} }`,
        "main.ts": `${prelude} import { Users } from "./users";
          @Module({ controllers: [Users] }) class AppModule {}
          const app = await NestFactory.create(AppModule);
          app.setGlobalPrefix("api/:tenant-id");
          //                       ^^^^^^^^^^ \`GET /api/:tenant-id/users\` does not match as it reads: a name ends at a hyphen, so this is the parameter \`tenant\` followed by the literal text \`-id\`. Write \`:tenantId\`.
          await app.listen(3000);`,
      },
    },
  ],
});

testRule(rule, {
  prelude: `import express from "express"; const app = express(); const show = (request, response) => response.end();`,
  dependencies: { express: "^5.0.0" },
  valid: [
    `app.use("/users/:id", express.Router().get("/posts/:id", show));`,
    `app.use("/users/", express.Router().get("/me", show));`,
    `app.get(/^\\/users\\/(\\d+)?$/, show);`,
    { code: `app.use("*", show); app.get("*", show);`, dependencies: { express: "^4.0.0" } },
  ],
  invalid: [
    `
      app.use("*", show);
      //       ^ \`*\` stops the application from starting: a wildcard needs a name on this router. Write \`{*splat}\`.
    `,
    `
      app.use("/api/:version?", express.Router().get("/me", show));
      //           ^^^^^^^^^^ \`GET /api/:version?/me\` stops the application from starting: this router marks an optional part with braces, not with the \`?\` of \`:version?\`. Write \`{/:version}\`.
    `,
    {
      code: `
        app.get("users", show);
        //       ^^^^^ \`GET users\` does not match as it reads: every URL begins with a slash, so nothing matches a path without one. Write \`/users\`.
      `,
    },
    `
      app.use("/users", express.Router().get("me", show));
      //                                      ^^ \`GET /usersme\` does not match as it reads: \`/users\` and \`me\` are joined as they are written, so \`/users/me\` is not served.
    `,
  ],
});

testRule(rule, {
  prelude: `import { Controller, Filter, Get } from "in-house";`,
  dependencies: {},
  valid: [
    ...[":id?", "<id>", ":user-id"].map(route),
    `@Controller("/a") class A { @Filter("before") check() {} @Get("/?:id/{slug}/*:rest") show(id, slug, rest) {} }`,
  ],
  invalid: [
    `
      @Controller("/users") class Users {
        @Filter("before") check() {}
        @Get("/:id?") show(id) {}
        //     ^^^^ \`GET /users/:id?\` stops the application from starting: this router writes an optional parameter as \`?:id\`. Write \`?:id\`.
      }`,
  ],
});

testRule(rule, {
  prelude: `import { Get, JsonController } from "routing-controllers";`,
  dependencies: { "routing-controllers": "^0.11.0", express: "^4.0.0" },
  valid: [`@JsonController("/users/") class Users { @Get("me") me() {} }`],
  invalid: [
    `
      @JsonController("/users") class Users {
        @Get("me") me() {}
        //    ^^ \`GET /usersme\` does not match as it reads: \`/users\` and \`me\` are joined as they are written, so \`/users/me\` is not served.
      }
      @JsonController("/teams/") class Teams {
        @Get("/mine") mine() {}
        //    ^ \`GET /teams//mine\` does not match as it reads: \`/teams/\` and \`/mine\` are joined as they are written, so \`/teams/mine\` is not served.
      }`,
  ],
});
