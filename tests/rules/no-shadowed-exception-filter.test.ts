import rule from "../../lib/rules/no-shadowed-exception-filter.js";
import { testRule } from "../support/rule-tester.js";

const prelude = `
  import { Catch, Controller, Get, HttpException, Module, NotFoundException, Post, UseFilters } from "@nestjs/common";
  import { APP_FILTER, NestFactory } from "@nestjs/core";
  class DomainError extends Error {}
  class Gone extends DomainError {}
  @Catch() class All { catch() {} }
  class Bare { catch() {} }
  @Catch(Error) class Errors { catch() {} }
  @Catch(HttpException) class Http { catch() {} }
  @Catch(NotFoundException) class Missing { catch() {} }
  @Catch(DomainError) class Domain { catch() {} }
  @Catch(Gone, NotFoundException) class Both { catch() {} }
  class Heir extends Missing {}
`;
const ORDER = "Nest tries the last one first, and a method's before a controller's, so list the broad one first.";
const never = (loser, winner, what = "everything") =>
  `\`${loser}\` never runs: \`${winner}\` catches ${what}, and is tried first. ${ORDER}`;
const bound = (filters) => `@UseFilters(${filters}) @Controller() class Api { @Get() list() {} @Post() create() {} }`;
const losing = (loser, others, message) => ({
  name: `${loser}, ${others}`,
  code: `\n${bound(`${loser}, ${others}`)}\n//          ${"^".repeat(loser.length)} ${message}`,
});
const started = (setUp, module = "") => `
  @Module({ ${module} }) class App {}
  const app = await NestFactory.create(App);
  ${setUp}
  await app.listen(3000);`;

testRule(rule, {
  prelude,
  valid: [
    bound("All, Http, Missing"),
    bound("Domain, Http"),
    bound("Both, Http"),
    bound("Domain, Heir"),
    bound("Missing, Missing"),
    bound("All, Errors"),
    bound("Missing, ...(debug ? [All] : [])"),
    `import { Installed } from "filters"; ${bound("Missing, Installed")}`,
    `import { Installed } from "filters"; ${bound("Installed, Http")}`,
    "@UseFilters(Missing) @UseFilters(All) @Controller() class Api { @Get() list() {} }",
    "@UseFilters(Missing) @Controller() class Api { @UseFilters(All) @Get() list() {} @Post() create() {} }",
    "@UseFilters(Bare) @Controller() class Api { @UseFilters(All) @Get() list() {} }",
    started("app.useGlobalFilters(new All(), new Missing());"),
    started("app.useGlobalFilters(new Missing()); if (debug) app.useGlobalFilters(new All());"),
    started("app.useGlobalFilters(new Missing());", "providers: [{ provide: APP_FILTER, useClass: All }]"),
    bound("All") + started("app.useGlobalFilters(new Missing());", "controllers: [Api]"),
  ],
  invalid: [
    {
      ...losing("Missing", "All", never("Missing", "All")),
      suggestions: [{ message: "Swap `Missing` and `All`.", output: ["(Missing, All)", "(All, Missing)"] }],
    },
    losing("Missing", "Bare", never("Missing", "Bare")),
    losing("Missing", "Http", never("Missing", "Http", "`HttpException`")),
    losing("Heir", "Http", never("Heir", "Http", "`HttpException`")),
    losing("Http", "Errors", never("Http", "Errors", "`Error`")),
    losing("Both", "Http, Domain", never("Both", "Domain", "`DomainError`")),
    losing(
      "Bare",
      "All",
      "`Bare` never runs: `All` catches the same errors, and is tried first. Merge the two, or narrow one.",
    ),
    {
      code: `
        @UseFilters(All)
        @UseFilters(Missing)
        //          ^^^^^^^ ${never("Missing", "All")}
        @Controller() class Api { @Get() list() {} }
      `,
      suggestions: [],
    },
    `
      @UseFilters(Missing)
      //          ^^^^^^^ ${never("Missing", "All")}
      @Controller() class Api { @UseFilters(All) @Get() list() {} }
    `,
    `
      @Module({}) class App {}
      const app = await NestFactory.create(App);
      app.useGlobalFilters(new Missing(), new All());
      //                   ^^^^^^^^^^^^^ ${never("Missing", "All")}
      await app.listen(3000);
    `,
    `
      @Module({
        providers: [
          { provide: APP_FILTER, useClass: Missing },
       // ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ ${never("Missing", "All")}
          { provide: APP_FILTER, useClass: All },
        ],
      })
      class App {}
    `,
    {
      name: "start-up code ahead of a provider in another file",
      files: {
        "main.ts": `
          import { NestFactory } from "@nestjs/core";
          import { App } from "./app.module";
          const app = await NestFactory.create(App);
          app.useGlobalFilters(new (class All { catch() {} })());
          await app.listen(3000);`,
        "app.module.ts": `
          import { Catch, Module, NotFoundException } from "@nestjs/common";
          import { APP_FILTER } from "@nestjs/core";
          @Catch(NotFoundException) class Missing { catch() {} }
          @Module({ providers: [{ provide: APP_FILTER, useClass: Missing }] })
          //                    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ ${never("Missing", "All")}
          export class App {}`,
      },
    },
  ],
});
