import rule from "../../lib/rules/no-unconverted-param.js";
import { MODEL_IMPORTS, nestVersion, pipe, served } from "../support/nest-models.js";
import { testRule } from "../support/rule-tester.js";

const TRANSFORM = pipe("{ transform: true }");
const NEST_10 = { dependencies: nestVersion(10) };

const api = (setUp, members, { before = "", ...rest }: any = {}) =>
  served(setUp, `${before} @Controller() class Api { ${members} }`, rest);

const express = (routes) => ({
  name: routes.replace(/^\s*\/\/.*/gm, "").trim(),
  dependencies: { express: "^5.0.0" },
  files: {
    "main.ts": `import express, { Request } from "express"; const app = express(); ${routes} app.listen(3000);`,
  },
});

testRule(rule, {
  prelude: MODEL_IMPORTS,
  valid: [
    api("", `@Get(":id") a(@Param("id") id: string, @Query("v") v: "a" | "b", @Query("w") w: number | string) {}`),
    api("", `@Get() a(@Query("v") v: string | string[], @Query("w") w: any, @Query("x") x, @Query("y") y: Missing) {}`),
    api("", `@Get(":id") a(@Param("id", ParseIntPipe) id: number, @Query("v", ParseBoolPipe) v: boolean) {}`),
    api("", `@Get(":id") a(@Param("id", ParseUUIDPipe) id?: string) {}`),
    api("", `@Get(":id") @UsePipes(ParseIntPipe) a(@Param("id") id: number) {}`),
    api("", `@Get(":id") a(@Param("wrong") id: number) {}`),
    api("", `@Post() a(@Body("n") n: number, @Body() b: { n: number }) {}`),
    api("", `@Get() a(@Query("v", new ParseIntPipe({ optional: true })) v?: number) {}`),
    api("", `@Get() a(@Query("v", new DefaultValuePipe(5), ParseIntPipe) v?: number) {}`),
    api("", `@Get() a(@Query("v", new ParseArrayPipe({ items: Number })) v: number[]) {}`),
    api("", `@Get() a(@Query("v", ParseArrayPipe) v: string[]) {}`),
    api("", `@Get() a(@Query("v") v: Colour) {}`, { before: `enum Colour { Red = "red" }` }),
    api("", `@Get("*path") a(@Param("path") path: string[]) {}`),
    api("", `@Get("*") a(@Param("0") path: string) {}`, NEST_10),
    api(TRANSFORM, `@Get(":id") a(@Param("id") id: number, @Query("v") v?: boolean, @Query("n") n: number = 5) {}`),
    api(TRANSFORM, `@Get() a(@Query("v") v: Level, @Query("w") w: Id) {}`, {
      before: "enum Level { Low } type Id = number;",
    }),
    api(TRANSFORM, `@Get() a(@Query("v") v: number | undefined) {}`, { compilerOptions: { strict: false } }),
    api(TRANSFORM, `@Get() a(@Query("v") v?: number) { return v || 10; }`, NEST_10),
    api(TRANSFORM, `@Get() a(@Query("v", new DefaultValuePipe(5)) v?: number) {}`, NEST_10),

    api(TRANSFORM, `@Get() a(@Query("v") v: number | undefined) {}`, { files: { ".swcrc": "{}" } }),
    api("", `@Get() a(@Query("v", new ParseEnumPipe(Level)) v: Level) {}`, { before: "enum Level { Low }" }),
    express(`app.get("/:id", (req: Request<{ id: string }>, res) => res.json(req.params.id));`),
    express(`app.get("/:id", (req: Request<{ id: number }>, res) => res.json(Number(req.params.id)));`),

    // The handler knows what it gets.
    api("", `@Get(":id") a(@Param("id") id: number) { return find(+id); }`),
    api("", `@Get() a(@Query("v") v?: number) { return v ? Number(v) : Number(v ?? 1); }`),
    api("", `@Get() a(@Query("v") v: string[]) { return Array.isArray(v) ? v : [v]; }`),
    api("", `@Get() a(@Query("v") v: boolean) { return String(v) === "true"; }`),
    api("", `@Get() a(@Query() q: { page: number }) { return parseInt(q.page as any); }`),

    // The options are found wherever they are.
    api(pipe("options"), `@Get() a(@Query("v") v: number) {}`, {
      before: `import options from "./options";`,
      files: { "options.ts": "export default { transform: true };" },
    }),
    api("", `@Get() a(@Query("v") v: number) {}`, {
      providers: "{ provide: APP_PIPE, useFactory: () => new ValidationPipe({ transform: true }) }",
    }),
    api("", `@Get() a(@Query("v") v: number) {}`, {
      before: "class Strict extends ValidationPipe { constructor() { super({ transform: true }); } }",
      providers: "{ provide: APP_PIPE, useClass: Strict }",
    }),

    // What cannot be read may convert anything.
    `@Controller() class Api { @Get(":id") a(@Param("id") id: number) {} }`,
    api(pipe("{ transform: process.env.TRANSFORM }"), `@Get() a(@Query("v") v: number) {}`),
    api(`if (process.env.A) ${TRANSFORM}`, `@Get() a(@Query("v") v: number) {}`),
    api("app.useGlobalPipes(new Own());", `@Get() a(@Query("v") v: Date) {}`, {
      before: `import { ValidationPipe as Own } from "./pipe";`,
      files: { "pipe.ts": "export class ValidationPipe { transform(value) { return convert(value); } }" },
    }),
    api("app.useGlobalPipes(new Own());", `@Get() a(@Query("v") v: Date) {}`, {
      before: "class Own extends ValidationPipe { transform(value) { return new Date(value); } }",
    }),
    api("", `@Get() a(@Query("v", new ZodValidationPipe(z.coerce.number())) v: number) {}`),
    api(
      "app.useGlobalPipes(new StandardSchemaValidationPipe());",
      `@Get(":id") a(@Param("id", { schema: z.coerce.number() }) id: number) {}`,
      { dependencies: nestVersion(12) },
    ),
    api("", `@Get() @Parsed() a(@Query("v") v: number) {}`, { before: `import { Parsed } from "some-package";` }),
    api(
      "app.use((req, res, next) => { req.query.v = Number(req.query.v); next(); });",
      `@Get() a(@Query("v") v: number) {}`,
    ),
    api(`app.set("query parser", parseTyped);`, `@Get() a(@Query("v") v: number) {}`),
    api("", `@Get() a(@Query("v") v: boolean, @Query("w") w: string[]) { db.find(toBoolean(v), _.castArray(w)); }`),
  ],
  invalid: [
    express(`
      app.get("/:id", (req: Request<{ id: number }>, res) => res.json(req.params.id + 1));
      //                                  ^^^^^^ \`GET /:id\` gets \`id\` as a string, though it is declared as \`number\`. Declare it as \`string\`, and convert it.
    `),
    api(
      "",
      `
      @Get("a") a(@Query("v") v: number) { return { type: typeof v, text: String(v) }; }
      //                         ^^^^^^ \`GET /a\` gets \`v\` as a string, though it is declared as \`number\`. Add \`ParseIntPipe\`.
      @Get("b") b(@Query("v", ParseEnumPipe) v: Level) {}
      //                      ^^^^^^^^^^^^^ The pipe for \`v\` in \`GET /b\` keeps the application from starting: it needs to be given its enum. Use \`new ParseEnumPipe(Level)\`.
    `,
      { before: "enum Level { Low }" },
    ),
    api(
      "",
      `
      @Get(":id") a(@Param("id") id: number) { return id + 1; }
      //                             ^^^^^^ \`GET /:id\` gets \`id\` as a string, though it is declared as \`number\`. Add \`ParseIntPipe\`.
      @Get("b") b(@Query("active") active: boolean) {}
      //                                   ^^^^^^^ \`GET /b\` gets \`active\` as a string, though it is declared as \`boolean\`. Even \`"false"\` is truthy. Add \`ParseBoolPipe\`.
      @Get("c") c(@Query("since") since?: Date) {}
      //                                  ^^^^ \`GET /c\` gets \`since\` as a string, though it is declared as \`Date\`. Add \`new ParseDatePipe({ optional: true })\`.
      @Get("d") d(@Query("tags") tags: string[]) {}
      //                               ^^^^^^^^ \`GET /d\` gets \`?tags=a\` as a string, though it is declared as \`string[]\`. Add \`new ParseArrayPipe({ items: String })\`.
      @Get("e") e(@Query("page", new DefaultValuePipe(1)) page: number) {}
      //                                                        ^^^^^^ \`GET /e\` gets \`page\` as a string, though it is declared as \`number\`. Add \`ParseIntPipe\`.
      @Get("f") f(@Query("v") v: number) { return [Number(v), v + 1]; }
      //                         ^^^^^^ \`GET /f\` gets \`v\` as a string, though it is declared as \`number\`. Add \`ParseIntPipe\`.
      @Get("g") g(@Query() query: { word: string; page: number }) {}
      //                                                ^^^^^^ \`GET /g\` gets \`page\` as a string, though it is declared as \`number\`. Declare it as \`string\`, or bind it by name with a pipe.
    `,
    ),
    api(
      pipe("{ whitelist: true }"),
      `
      @Get() a(@Query("level") level: Level, @Query() paging: Paging) {}
      //                              ^^^^^ \`GET /\` gets \`level\` as a string, though it is declared as \`Level\`. Add \`ParseIntPipe\`.
      //                                                      ^^^^^^ \`GET /\` gets \`page\` as a string, though it is declared as \`number\`. Declare it as \`string\`, or bind it by name with a pipe.
    `,
      { before: "enum Level { Low } interface Paging { page: number }" },
    ),
    api(
      "app.useGlobalPipes(new ZodValidationPipe(), new Plain());",
      `
      @Get(":id") a(@Param("id") id: number) {}
      //                             ^^^^^^ \`GET /:id\` gets \`id\` as a string, though it is declared as \`number\`. Add \`ParseIntPipe\`.
    `,
      {
        before:
          "class Plain extends ValidationPipe { constructor(options = {}) { super({ whitelist: true, ...options }); } }",
      },
    ),
    api(
      TRANSFORM,
      `
      @Get("a") a(@Query("v") v: number | undefined) {}
      //                         ^^^^^^^^^^^^^^^^^^ \`GET /a\` gets \`v\` as a string, though it is declared as \`number | undefined\`: \`transform\` does not see through a union. Add \`new ParseIntPipe({ optional: true })\`.
      @Get("b") b(@Query("v") v = 5) {}
      //                      ^ \`GET /b\` gets \`v\` as a string, though it is declared as \`number\`: \`transform\` needs a type annotation. Add \`new ParseIntPipe({ optional: true })\`.
      @Get("c") c(@Query("v") v: bigint, @Query("w") w: number[]) {}
      //                         ^^^^^^ \`GET /c\` gets \`v\` as a string, though it is declared as \`bigint\`: \`transform\` converts only \`number\` and \`boolean\`. Declare it as \`string\`, and convert it.
      //                                                ^^^^^^^^ \`GET /c\` gets \`?w=a\` as a string, though it is declared as \`number[]\`: \`transform\` converts only \`number\` and \`boolean\`. Add \`new ParseArrayPipe({ items: Number })\`.
      @Get("d") d(@Headers("x-count") count: number) {}
      //                                     ^^^^^^ \`GET /d\` gets \`x-count\` as a string, though it is declared as \`number\`: no pipe runs on it. Declare it as \`string\`, and convert it.
      @Get("e/*path") e(@Param("path") path: string) {}
      //                                     ^^^^^^ \`GET /e/*path\` gets \`path\` as its segments joined by commas, though it is declared as \`string\`: it is a wildcard. Declare it as \`string[]\`, and join it with \`/\`.
    `,
    ),
    api(
      "",
      `
      @Get("a/*path") a(@Param("path") path: string) {}
      //                                     ^^^^^^ \`GET /a/*path\` gets \`path\` as an array of strings, though it is declared as \`string\`: it is a wildcard. Declare it as \`string[]\`, and join it with \`/\`.
      @Get("b/:id") b(@Param("id", ParseIntPipe) id: string) {}
      //                                             ^^^^^^ \`GET /b/:id\` gets \`id\` as a number, though it is declared as \`string\`: \`ParseIntPipe\` makes it one. Change the type, or the pipe.
      @Get("d") d(@Query("v", ParseArrayPipe) v: string) {}
      //                                         ^^^^^^ \`GET /d\` gets \`v\` as an array of strings, though it is declared as \`string\`: \`ParseArrayPipe\` makes it one. Change the type, or the pipe.
      @Get("c") c(@Query("v", ParseArrayPipe) v: number[]) {}
      //                                         ^^^^^^^^ \`GET /c\` gets \`v\` as an array of strings, though it is declared as \`number[]\`: \`ParseArrayPipe\` converts no items by itself. Give it \`items\`, or change the type.
    `,
    ),
    api(
      "",
      `
      @Get("a") a(@Query("v", ParseIntPipe) v?: number) {}
      //                                    ^ \`v\` is optional, but \`GET /a\` without it is refused by \`ParseIntPipe\`. Give the pipe \`{ optional: true }\`.
      @Get("b") b(@Query("v", ParseBoolPipe) v = false) {}
      //                                     ^ \`v\` is optional, but \`GET /b\` without it is refused by \`ParseBoolPipe\`. Give the pipe \`{ optional: true }\`.
      @Get("c") c(@Query("v", ParseIntPipe, new DefaultValuePipe(5)) v: number) {}
      //                                                             ^ \`v\` is optional, but \`GET /c\` without it is refused by \`ParseIntPipe\`. Put \`DefaultValuePipe\` first.
      @Get("d{/:id}") d(@Param("id", ParseUUIDPipe) id: string) {}
      //                                            ^^ \`id\` is optional, but \`GET /d{/:id}\` without it is refused by \`ParseUUIDPipe\`. Give the pipe \`{ optional: true }\`.
    `,
    ),
    api(
      TRANSFORM,
      `
      @Get("a") a(@Query("v") v: number = 5) { return v; }
      //                      ^ \`v\` is optional, but \`GET /a\` without it gives the handler \`NaN\`, which \`transform\` makes of it. Add \`new DefaultValuePipe(5)\`.
      @Get("b") b(@Query("v", new ParseIntPipe({ optional: true })) v?: number) {}
      //                                                            ^ \`v\` is optional, but \`GET /b\` without it is refused by \`ParseIntPipe\`, since \`transform\` has made it \`NaN\`. Add \`new DefaultValuePipe(undefined)\` before the other pipes.
    `,
      NEST_10,
    ),
    `
      @Controller() class Api { @Get() a(@Query("v", ParseIntPipe) v?: number) {} }
      //                                                           ^ \`v\` is optional, but \`GET /\` without it is refused by \`ParseIntPipe\`. Give the pipe \`{ optional: true }\`.
    `,
    {
      ...api(
        "",
        `
        @Get() a(@Query("v", ParseIntPipe) v?: number) {}
        //                                 ^ \`v\` is optional, but \`GET /\` without it is refused by \`ParseIntPipe\`. Give the pipe \`{ optional: true }\`.
      `,
      ),
      suggestions: [
        {
          message: "Use `new ParseIntPipe({ optional: true })`.",
          output: [`"v", ParseIntPipe`, `"v", new ParseIntPipe({ optional: true })`],
        },
      ],
    },
    {
      name: "suggests the pipe with its import",
      files: {
        "main.ts": `
          import { Controller, Get, Module, Param } from "@nestjs/common";
          @Controller() class Api { @Get(":id") a(@Param("id") id: number) {} }
          //                                                       ^^^^^^ \`GET /:id\` gets \`id\` as a string, though it is declared as \`number\`. Add \`ParseIntPipe\`.
          import { NestFactory } from "@nestjs/core";
          @Module({ controllers: [Api] }) class Root {}
          NestFactory.create(Root).then((app) => app.listen(3000));
        `,
      },
      suggestions: [
        {
          message: "Add `ParseIntPipe`.",
          output: [
            ` } from "@nestjs/common";\n          @Controller() class Api { @Get(":id") a(@Param("id"`,
            `, ParseIntPipe } from "@nestjs/common";\n          @Controller() class Api { @Get(":id") a(@Param("id", ParseIntPipe`,
          ],
        },
      ],
    },
  ],
});
