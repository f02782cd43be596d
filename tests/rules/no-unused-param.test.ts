import rule from "../../lib/rules/no-unused-param.js";
import { testRule } from "../support/rule-tester.js";

const show = (rest: string): string => `@Controller("users") class Users { @Get(":id") ${rest} }`;

testRule(rule, {
  prelude: `import { Controller, Get, Param, Query, Req, UseGuards, createParamDecorator } from "@nestjs/common"; import { AuthGuard } from "@nestjs/passport"; import { Foreign, send } from "installed";`,
  valid: [
    {
      dependencies: { hono: "^4.0.0" },
      prelude: `import { Hono } from "hono"; const app = new Hono(); export default app;`,
      code: `app.get("/:id", (c) => c.json(c.req.valid("param")));`,
    },
    show(`show(@Param("id") id: string) {}`),
    show(`show(@Param() { id }) {}`),
    show(`show(@Param() params) { return send(params); }`),
    show(`show(@Param() params: { id: string }) {}`),
    show(`show(@Req() req) { return req.params.id; }`),
    show(`show(@Req() req) { return send(req); }`),
    show(`show(@Req() req) { return this.idOf(req); } idOf({ params }) { return params.id; }`),
    show(`show(@Foreign() user) {}`),
    show(`@UseGuards(Foreign) show() {}`),
    `class Owner { canActivate(context) { return send(context.switchToHttp().getRequest().params.id); } }
     ${show(`@UseGuards(Owner) show() {}`)}`,
    `const Id = createParamDecorator((_, context) => context.switchToHttp().getRequest().params.id);
     ${show(`show(@Id() id: string) {}`)}`,
    { name: "a wrong name, which is another rule's", code: show(`show(@Param("userId") id: string) {}`) },
    { name: "the wrong place, which is another rule's", code: show(`show(@Query("id") id: string) {}`) },
    { name: "a missing key, which is another rule's", code: show(`show(@Param() id: string) {}`) },
    `@Controller() class Pages { @Get("*") fallback() {} }`,
    `@Controller() class Users { @Get(":user-id") show() {} }`,
    `@Controller("orgs/:org") class Users { @Get() list(@Param("org") org: string) {} @Get("roles") roles() {} }`,
  ],
  invalid: [
    `
      @Controller("users") class Users {
        @Get(":id") show() {}
        //    ^^^ Nothing reads the parameter \`id\` of \`GET /users/:id\`, so every value gets the same answer. Read it, or take it out of the path.
        @Get(":id/posts/:post") post(@Param() params) { return params.id; }
        //              ^^^^^ Nothing reads the parameter \`post\` of \`GET /users/:id/posts/:post\`, so every value gets the same answer. Read it, or take it out of the path.
        @Get(":id/me") @UseGuards(AuthGuard("jwt")) me(@Req() req) { return req.user; }
        //    ^^^ Nothing reads the parameter \`id\` of \`GET /users/:id/me\`, so every value gets the same answer. Read it, or take it out of the path.
      }
    `,
    `
      @Controller("orgs/:org") class Users {
      //                ^^^^ Nothing reads the parameter \`org\` of \`GET /orgs/:org\`, so every value gets the same answer. Read it, or take it out of the path.
        @Get() list() {}
        @Get(":id") show(@Param("id") id: string) {}
      }
    `,
  ],
});
