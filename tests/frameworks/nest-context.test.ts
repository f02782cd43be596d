import misordered from "../../lib/rules/no-misordered-filter.js";
import requireGuard from "../../lib/rules/require-guard.js";
import unknownParam from "../../lib/rules/no-unknown-param.js";
import validPath from "../../lib/rules/valid-path.js";
import { testRule } from "../support/rule-tester.js";

const prelude = `import { Controller, Get, Module, UseGuards } from "@nestjs/common"; import { NestFactory } from "@nestjs/core"; import { FastifyAdapter } from "@nestjs/platform-fastify";`;
const guarded = (body) => `
  class Owner { canActivate(context) { ${body} } }
  @Controller() class Users { @UseGuards(Owner) @Get(":id") show() {} }`;

testRule(unknownParam, {
  prelude,
  valid: [
    guarded(`const [request] = context.getArgs(); return request.params.id === "1";`),
    guarded(`return context.getArgByIndex(2).params.key === "1";`),
  ],
  invalid: [
    `class Owner {
        canActivate(context) { const [request] = context.getArgs(); return request.params.key === "1"; }
        //                                                                                ^^^ \`GET /:id\` has no parameter \`key\`, so this is always \`undefined\`. Did you mean \`id\`?
      }
      @Controller() class Users { @UseGuards(Owner) @Get(":id") show() {} }`,
    `class Owner {
        canActivate(context) { return context.getArgByIndex(0).params.key === "1"; }
        //                                                            ^^^ \`GET /:id\` has no parameter \`key\`, so this is always \`undefined\`. Did you mean \`id\`?
      }
      @Controller() class Users { @UseGuards(Owner) @Get(":id") show() {} }`,
  ],
});

testRule(misordered, {
  prelude,
  valid: [
    `
      class Guest { canActivate(context) { context.getArgByIndex(0).user = {}; return true; } }
      class Admin { canActivate(context) { return context.switchToHttp().getRequest().user.isAdmin; } }
      class SignIn { canActivate(context) { context.switchToHttp().getRequest().user = {}; return true; } }
      @Controller() class Users { @UseGuards(Guest, Admin, SignIn) @Get() list() {} }`,
  ],
  invalid: [],
});

const hooked = (on, hook, marker = "") => `
  @Controller() class Users {
    @Get() list() {}${marker}
  }
  @Module({ controllers: [Users] }) class App {}
  const adapter = new FastifyAdapter();
  const app = await NestFactory.create(App, adapter);
  ${on}.getInstance().addHook("${hook}", async (request, reply) => { if (!request.headers.token) reply.code(401).send(); });
  await app.listen(3000);`;

testRule(requireGuard, {
  prelude,
  valid: [hooked("app.getHttpAdapter()", "onRequest"), hooked("adapter", "preHandler")],
  invalid: [
    hooked(
      "adapter",
      "onResponse",
      "\n//  ^^^^^^ `GET /` is open to anyone: no filter asks for credentials. Guard it, or mark it as public.",
    ),
  ],
});

const binding = (major, target, marker = "") => ({
  dependencies: { "@nestjs/common": major, "@nestjs/core": major, "@nestjs/platform-express": major },
  code: `
    @Module({}) class App {
      configure(consumer) { consumer.apply(() => {}).forRoutes(${target}); }${marker}
    }
    NestFactory.create(App).then((app) => app.listen(3000));`,
});

testRule(validPath, {
  prelude,
  valid: [binding("10", `"users/:id?"`), binding("11", `"users{/:id}"`), binding("11", `"users/(.*)"`)],
  invalid: [
    binding(
      "11",
      `"users/:id?"`,
      "\n//                                                                   ^^^^^ `/users/:id?` stops the application from starting: this router marks an optional part with braces, not with the `?` of `:id?`. Write `{/:id}`.",
    ),
  ],
});
