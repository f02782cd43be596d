import rule from "../../lib/rules/no-unknown-param.js";
import { testRule } from "../support/rule-tester.js";

const prelude = `import { Controller, Get, Param, Query, Req, HostParam, UseGuards, UseInterceptors, ParseIntPipe, DefaultValuePipe, createParamDecorator } from "@nestjs/common"; import { IsOptional } from "class-validator"; import { Expose } from "class-transformer";`;

const users = (members: string): string => `@Controller("users") class Users { ${members} }`;
const guarded = (body: string, routes: string): string => `
  class Owner { canActivate(context) { const request = context.switchToHttp().getRequest(); ${body} } }
  @Controller("users") @UseGuards(Owner) class Users { ${routes} }
`;
const LIST_AND_SHOW = `@Get() list() {} @Get(":id") show() {}`;
const main = (setUp: string): string => `
  import { Module } from "@nestjs/common";
  import { NestFactory } from "@nestjs/core";
  import { Users } from "./users";
  @Module({ controllers: [Users] }) class App {}
  NestFactory.create(App).then((app) => { ${setUp} });
`;

testRule(rule, {
  prelude,
  valid: [
    users(`@Get(":id") show(@Param("id") userId: string) {}`),
    `@Controller("orgs/:org") class Users { @Get(":id") show(@Param("org") org: string) {} }`,
    users(`@Get(":id") show(@Req() req) { const { id } = req.params; return [id, req.params.hasOwnProperty("x")]; }`),
    users(`@Get(":id") show(@Req() req, @Query("key") key: string) { return req.params[key]; }`),
    users(`@Get(":id") show(@Query() options) { return options.params.other; }`),
    users(`@Get(":id") show(@Param("id") id: string, @Query("id") other: string) {}`),
    users(`@Get() list(@Query("id") id: string) {}`),
    users(`@Get() list(@Req() req) { return req.params.id ?? req.query.id; }`),
    users(`@Get(":id") show(@Param() params: { id: string; tab?: string }) {}`),
    users(`@Get(":id") show(@Param() params: Record<string, string>) { return params.id; }`),
    `class Load { transform() {} } ${users(`@Get(":id") show(@Param(Load) user: { name: string }, @Param(Load) n: number) {}`)}`,
    `class Key { id: string; tab = "a"; @IsOptional() q: string; @Expose({ name: "id" }) key: string; text() {} }
     ${users(`@Get(":id") show(@Param() key: Key) { return [key.text(), key.tab]; }`)}`,
    `import { Key } from "installed"; ${users(`@Get(":id") show(@Param() key: Key) { return key.other; }`)}`,
    `@Controller({ host: ":tenant.example.test" }) class Users { @Get() list(@HostParam("tenant") t: string) {} }`,
    `@Controller({ host: process.env.HOST }) class Users { @Get() list(@HostParam("tenant") t: string) {} }`,
    users(`@Get(process.env.PATH) show(@Param("id") id: string) {}`),
    `@Controller(process.env.BASE) class Users { @Get(":id") show(@Param("org") org: string) {} }`,
    users(`@Get(":user-id") show(@Param("user-id") id: string) {}`),
    users(`@Get("files/*") file(@Param("0") old: string, @Param("path") path: string[]) {}`),
    users(`@Get(["me", ":id"]) show(@Param("id") id?: string) {}`),
    users(`@Get(["me", ":id"]) show(@Param("id") unused: string) { return page(); }`),
    users(`@Get(["me", ":id"]) show(@Param("id") id: string) { return id ?? "me"; }`),
    users(`@Get(["me", ":id"]) show(@Param("id", new DefaultValuePipe("me")) id: string) {}`),
    users(`@Get(["me", ":id"]) show(@Param("id") id: string) { return this.find(id); } find(id = "me") {}`),
    users(`@Get(["me", ":id"]) show(@Req() req) { if (req.params.id) return find(req.params.id); }`),
    guarded(`return request.params.id === request.user.id;`, `@Get(":id") show() {}`),
    guarded(`const { id } = request.params; if (!id) return true; return id === request.user.id;`, LIST_AND_SHOW),
    guarded(`if (isOpen(context)) return true; return request.params.id === request.user.id;`, LIST_AND_SHOW),
    guarded(`return allows(request.params.userId ?? request.params.id);`, `@Get(":id") show() {}`),
    guarded(`return !request.params.teamId || allows(request.params.teamId);`, LIST_AND_SHOW),
    guarded(`request.params.userId = request.user.id; return true;`, `@Get() me(@Param("userId") id: string) {}`),
    guarded(`request.params = { ...request.user }; return true;`, `@Get() me(@Param("userId") id: string) {}`),
    guarded(`Object.assign(request.params, request.user); return true;`, `@Get() me(@Param("userId") id: string) {}`),
    `const idOf = (req) => req.params.id; ${users(`@Get() list(@Req() req) { return idOf(req) ?? "all"; }`)}`,
    `const Id = createParamDecorator((_, context) => context.switchToHttp().getRequest().params.id);
     ${users(`@Get() list(@Id() id?: string) {} @Get(":id") show(@Id() id: string) {}`)}`,
    {
      name: "a parameter of the global prefix",
      files: {
        "main.ts": main(`app.setGlobalPrefix(":tenant");`),
        "users.ts": `${prelude} @Controller() export class Users { @Get() list(@Param("tenant") t: string) {} }`,
      },
    },
    {
      name: "a parameter that an unreadable prefix may have",
      files: {
        "main.ts": main(`app.setGlobalPrefix(process.env.PREFIX);`),
        "users.ts": `${prelude} @Controller() export class Users { @Get(":id") show(@Param("id") id, @Param("tenant") t) {} }`,
      },
    },
    guarded(
      `const { params } = request; return db.owns("userId" in params ? params.userId : params.id);`,
      `@Get(":userId/keys/:keyId") key() {}`,
    ),
    guarded(
      `const given = request.params.id; const id = Array.isArray(given) ? given[0] : given;
      if (!id) return true; return db.owns(id);`,
      LIST_AND_SHOW,
    ),
  ],
  invalid: [
    `
      @Controller() class Users {
        @Get("a/:id") a(@Query() query: { id: string }) { return query.id; }
        //                                ^^ \`GET /a/:id\` has \`id\` in its path, but this looks in the query. Read it from the path.
        @Get("b") b(@Req() req) { let id; ({ id } = req.params); }
        //                                   ^^ \`GET /b\` has no parameter \`id\`, so this is always \`undefined\`.
      }
    `,
    {
      code: `
        @Controller("users") class Users {
          @Get(":id") show(@Param("userId") id: string) {}
          //                       ^^^^^^ \`GET /users/:id\` has no parameter \`userId\`, so this is always \`undefined\`. Did you mean \`id\`?
        }
      `,
      suggestions: [{ message: "Use `id`.", output: [`"userId"`, `"id"`] }],
    },
    `
      @Controller("users") class Users {
        @Get(":id/:tab") show(@Param(":id", ParseIntPipe) id: number) {}
        //                            ^^^ \`GET /users/:id/:tab\` has no parameter \`:id\`, so every request gets 400. Did you mean \`id\`?
        @Get() list(@Param("id") id?: string) {}
        //                  ^^ \`GET /users\` has no parameter \`id\`, so this is always \`undefined\`.
        @Get(":id/posts") posts(@Param("id") id, @Param("postId") post) {}
        //                                               ^^^^^^ \`GET /users/:id/posts\` has no parameter \`postId\`, so this is always \`undefined\`.
      }
    `,
    {
      code: `
        @Controller() class Paints {
          @Get(":colour") show(@Req() req) { return [req.params.color, req.params.color]; }
          //                                                    ^^^^^ \`GET /:colour\` has no parameter \`color\`, so this is always \`undefined\`. Did you mean \`colour\`?
        }
      `,
      suggestions: [{ message: "Use `colour`.", output: ["[req.params.color", "[req.params.colour"] }],
    },
    {
      code: `
        @Controller() class Users {
          @Get(":id") show(@Param() { userId }) {}
          //                          ^^^^^^ \`GET /:id\` has no parameter \`userId\`, so this is always \`undefined\`. Did you mean \`id\`?
        }
      `,
      suggestions: [{ message: "Use `id`.", output: ["{ userId }", "{ id: userId }"] }],
    },
    `
      interface Base { userId: string }
      interface Key extends Base { tab?: string }
      class KeyDto { slug: string }
      @Controller() class Users {
        @Get("a/:id") a(@Param() key: { userId: string }) { return key.userId; }
        //                              ^^^^^^ \`GET /a/:id\` has no parameter \`userId\`, so the property that this type requires is always \`undefined\`. Did you mean \`id\`?
        @Get("b/:id") b(@Param() key: Key) {}
        //                            ^^^ \`GET /b/:id\` has no parameter \`userId\`, so the property that this type requires is always \`undefined\`. Did you mean \`id\`?
        @Get("c") c(@Param() key: KeyDto) {}
        //                        ^^^^^^ \`GET /c\` has no parameter \`slug\`, so the property that this type requires is always \`undefined\`.
      }
    `,
    {
      code: `
        @Controller() class Users {
          @Get(":id") show(@Param() id: string) { return id.trim(); }
          //               ^^^^^^^^ This names no parameter of \`GET /:id\`, so \`id\` is an object of all its parameters. Give it the name \`"id"\`.
        }
      `,
      suggestions: [{ message: "Use `id`.", output: ["@Param()", `@Param("id")`] }],
    },
    {
      code: `
        @Controller() class Users {
          @Get(":id") show(@Param(ParseIntPipe) id: number) {}
          //               ^^^^^^^^^^^^^^^^^^^^ This names no parameter of \`GET /:id\`, so every request gets 400. Give it the name \`"id"\`.
        }
      `,
      suggestions: [{ message: "Use `id`.", output: ["@Param(", `@Param("id", `] }],
    },
    `
      @Controller({ host: ":tenant.example.test" }) class Users {
        @Get("a/:id") a(@Query("id") id: string) {}
        //                      ^^ \`GET /a/:id\` has \`id\` in its path, but this looks in the query. Read it from the path.
        @Get("b") b(@Param("tenant") tenant: string) {}
        //                  ^^^^^^ \`GET /b\` has \`tenant\` in its host, but this looks in the path. Read it from the host.
        @Get("c/:id") c(@HostParam("id") id: string) {}
        //                          ^^ \`GET /c/:id\` has \`id\` in its path, but this looks in the host. Read it from the path.
        @Get("d") d(@HostParam("account") account: string) {}
        //                      ^^^^^^^ \`GET /d\` has no host parameter \`account\`, so this is always \`undefined\`. Did you mean \`tenant\`?
      }
    `,
    `
      @Controller("users") class Users {
        @Get([":id", "me", "self"]) show(@Param("id") id: string) { return find(id); }
        //                                       ^^ \`GET /users/me\` has no parameter \`id\`, so this is \`undefined\` on that route. Allow for its absence, or keep this code off that route.
      }
    `,
    `
      abstract class Nested {
        @Get() list(@Param("org") org: string) {}
        //                  ^^^ \`GET /tags\` has no parameter \`org\`, so this is \`undefined\` on that route. Allow for its absence, or keep this code off that route.
      }
      @Controller("orgs/:org/users") class Users extends Nested {}
      @Controller("tags") class Tags extends Nested {}
      @Controller("notes") class Notes extends Nested {}
    `,
    `
      class Owner {
        canActivate(context) {
          const { params, user } = context.switchToHttp().getRequest();
          if (user.admin) return true;
          return params.userId === user.id;
          //            ^^^^^^ \`GET /:id\` has no parameter \`userId\`, so this is always \`undefined\`. Did you mean \`id\`?
        }
      }
      @Controller() @UseGuards(Owner) class Users { @Get(":id") show() {} @Get(":id/posts") posts() {} }
    `,
    `
      class Audit {
        intercept(context, next) {
          const { orgId } = context.switchToHttp().getRequest().params;
          //      ^^^^^ \`GET /:organizationId\` has no parameter \`orgId\`, so this is always \`undefined\`. Did you mean \`organizationId\`?
          if (orgId) record(orgId);
          return next.handle();
        }
      }
      @Controller() class Users { @Get(":organizationId") @UseInterceptors(Audit) show() {} }
    `,
    `
      const Id = createParamDecorator((_, context) => context.switchToHttp().getRequest().params.id);
      const Named = createParamDecorator((name, context) => context.switchToHttp().getRequest().params[name]);
      @Controller() class Users {
        @Get("a/:id") a(@Id() id: string, @Named("id") same: string) {}
        @Get("b/:key") b(@Id() id: string) {}
        //               ^^^^^ \`GET /b/:key\` has no parameter \`id\`, so what this reads (app.ts:2) is \`undefined\` on that route. Allow for its absence, or keep this code off that route.
        @Get("c/:key") c(@Named("id") id: string) {}
        //                       ^^ \`GET /c/:key\` has no parameter \`id\`, so this is always \`undefined\`. Did you mean \`key\`?
      }
    `,
    `
      const idOf = (req) => req.params.id;
      @Controller() class Users {
        @Get(":key") show(@Req() req) { return find(idOf(req)); }
        //                                          ^^^^^^^^^ \`GET /:key\` has no parameter \`id\`, so what this reads (app.ts:2) is always \`undefined\`. Did you mean \`key\`?
      }
    `,
    {
      name: "the wildcard name of an earlier version",
      dependencies: { "@nestjs/common": "^11.0.0", "@nestjs/core": "^11.0.0", "@nestjs/platform-express": "^11.0.0" },
      code: `
        @Controller() class Files {
          @Get("files/*") file(@Param("0") path: string) {}
          //                           ^ \`GET /files/*\` has no parameter \`0\`, so this is always \`undefined\`. Did you mean \`path\`?
        }
      `,
    },
    {
      name: "a guard in another file, under an unreadable prefix",
      files: {
        "main.ts": main(`app.setGlobalPrefix(process.env.PREFIX);`),
        "owner.ts": `
          import type { CanActivate } from "@nestjs/common";
          export class Owner implements CanActivate {
            canActivate(context) { return allows(context.switchToHttp().getRequest().params.userId); }
            //                                                                              ^^^^^^ \`GET /…/:id\` has no parameter \`userId\`, so this is always \`undefined\`. Did you mean \`id\`?
          }
        `,
        "users.ts": `${prelude} import { Owner } from "./owner";
          @Controller() export class Users { @Get(":id") @UseGuards(Owner) show() {} }`,
      },
    },
    {
      name: "a guard in another file, with no application to be found",
      files: {
        "owner.ts": `export class Owner { canActivate(context) { return allows(context.switchToHttp().getRequest().params.userId); } }`,
        "users.ts": `${prelude} import { Owner } from "./owner";
          @Controller() export class Users { @Get(":id") @UseGuards(Owner) show() {} }
          //                                                        ^^^^^ \`GET /:id\` has no parameter \`userId\`, so what this reads (owner.ts:1) is always \`undefined\`. Did you mean \`id\`?
        `,
      },
    },
  ],
});
