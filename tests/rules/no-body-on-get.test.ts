import rule from "../../lib/rules/no-body-on-get.js";
import { testRule } from "../support/rule-tester.js";

const bills = (members: string): string => `@Controller("bills") class Bills { ${members} }`;

testRule(rule, {
  prelude: `import { All, Body, Controller, Delete, Get, Head, Post, Query, Req, createParamDecorator } from "@nestjs/common";`,
  valid: [
    bills(`@Post() create(@Body() bill) {} @Delete() remove(@Body() ids) {} @All("any") any(@Body() body) {}`),
    bills(`@Get() list(@Query("body") body: string) {}`),
    bills(`@Get() async list() { return (await fetch("/")).body; }`),
    bills(`@Get() list(@Req() req) { return req.query.q ?? req.body.q; }`),
    bills(`@Get() list(@Req() req) { return this.describe(req); } describe(req) { return [req.url, req.body]; }`),
    `const Token = createParamDecorator((_, context) => {
       const { query, body } = context.switchToHttp().getRequest();
       return query.token ?? body.token;
     });
     ${bills(`@Get() list(@Token() token: string) {}`)}`,
  ],
  invalid: [
    `
      @Controller("bills") class Bills {
        @Get(["due", "late"]) due(@Body("vendor") vendor?: string) {}
        //                        ^^^^^^^^^^^^^^^ \`GET /bills/due\` reads a body, which browsers cannot send with GET. Use the query, or POST.
        @Head() count(@Body() filter) { return filter.q; }
        //            ^^^^^^^ \`HEAD /bills\` reads a body, which browsers cannot send with HEAD. Use the query, or POST.
        @Get() list(@Req() req) { return find(req.body.q, req.body.page); }
        //                                        ^^^^ \`GET /bills\` reads a body, which browsers cannot send with GET. Use the query, or POST.
      }
    `,
    `
      const Filter = createParamDecorator((_, context) => context.switchToHttp().getRequest().body.filter);
      @Controller("bills") class Bills {
        @Get() list(@Filter() filter) {}
        //          ^^^^^^^^^ \`GET /bills\` reads a body, which browsers cannot send with GET. Use the query, or POST.
      }
    `,
  ],
});
