import { showsLive } from "./harness/index.js";

const rule = "no-unconverted-param";
const TRANSFORM = "app.useGlobalPipes(new ValidationPipe({ transform: true }));";

/** Answers with the argument `v` and its type. */
const echo =
  (setUp = "", path = "") =>
  (argument) => `
  @Controller()
  class Api { @Get("${path}") show(${argument}): object { return { type: typeof v, text: String(v) }; } }
  ${setUp}
`;
const gives = (type, text) => ({ status: 200, body: { type, text } });

showsLive({
  name: "a number stays a string",
  rule,
  on: ["nest10", "nest11-fastify", "nest12-node"],
  app: echo("app.useGlobalPipes(new ValidationPipe());", ":v"),
  wrong: `@Param("v") v: number`,
  right: `@Param("v", ParseIntPipe) v: number`,
  message: "gets `v` as a string",
  request: "GET /7",
  fails: gives("string", "7"),
  answers: gives("number", "7"),
});

for (const [name, wrong, right, query, message, fails, answers] of [
  [
    "a union defeats transform",
    `@Query("v") v: boolean | undefined`,
    `@Query("v") v?: boolean`,
    "false",
    "union",
    gives("string", "false"),
    gives("boolean", "false"),
  ],
  [
    "a default is no annotation",
    `@Query("v") v = 5`,
    `@Query("v") v: number = 5`,
    "7",
    "annotation",
    gives("string", "7"),
    gives("number", "7"),
  ],
  [
    "one value is no array",
    `@Query("v") v: string[]`,
    `@Query("v", new ParseArrayPipe({ items: String })) v: string[]`,
    "a",
    "`?v=a`",
    gives("string", "a"),
    gives("object", "a"),
  ],
  [
    "a pipe contradicts the type",
    `@Query("v", ParseIntPipe) v: string`,
    `@Query("v") v: string`,
    "7",
    "as a number",
    gives("number", "7"),
    gives("string", "7"),
  ],
] as const) {
  const app = echo(name.startsWith("a pipe") ? "" : TRANSFORM);
  showsLive({ name, rule, on: "nest11", app, wrong, right, message, request: `GET /?v=${query}`, fails, answers });
}

showsLive({
  name: "no pipe converts a header",
  rule,
  on: "nest11",
  app: echo(TRANSFORM),
  wrong: `@Headers("x-v") v: number`,
  right: `@Query("v") v: number`,
  message: "no pipe runs on it",
  request: { line: "GET /?v=7", headers: { "x-v": "7" } },
  fails: gives("string", "7"),
  answers: gives("number", "7"),
});

showsLive({
  name: "a pipe refuses a missing optional value",
  rule,
  on: ["nest10", "nest12"],
  app: echo(),
  wrong: `@Query("v", ParseIntPipe) v?: number`,
  right: `@Query("v", new ParseIntPipe({ optional: true })) v?: number`,
  message: "is refused by `ParseIntPipe`",
  request: "GET /",
  fails: { status: 400 },
  answers: gives("undefined", "undefined"),
});

showsLive({
  name: "transform makes NaN of a missing number",
  rule,
  on: "nest10",
  app: echo(TRANSFORM),
  wrong: `@Query("v") v: number = 5`,
  right: `@Query("v", new DefaultValuePipe(5)) v: number = 5`,
  message: "gives the handler `NaN`",
  request: "GET /",
  fails: gives("number", "NaN"),
  answers: gives("number", "5"),
});

showsLive({
  name: "an optional pipe refuses that NaN",
  rule,
  on: "nest10",
  app: (first) => echo(TRANSFORM)(`@Query("v", ${first} new ParseIntPipe({ optional: true })) v?: number`),
  wrong: "",
  right: "new DefaultValuePipe(undefined),",
  message: "has made it `NaN`",
  request: "GET /",
  fails: { status: 400 },
  answers: gives("undefined", "undefined"),
});

for (const [setUp, message, type] of [
  ["", "an array of strings", "object"],
  [TRANSFORM, "joined by commas", "string"],
]) {
  showsLive({
    name: `a wildcard arrives as ${message}`,
    rule,
    on: "nest11",
    app: ([declared, text]) => `
      @Controller()
      class Api { @Get("*v") show(@Param("v") v: ${declared}): object { return { type: typeof v, text: ${text} }; } }
      ${setUp}
    `,
    wrong: ["string", "`${v}`"],
    right: ["string[]", `v.join("/")`],
    message,
    request: "GET /a/b",
    fails: gives(type, "a,b"),
    answers: gives("object", "a/b"),
  });
}

showsLive({
  name: "a required argument refuses a path without its optional segment",
  rule,
  on: "router",
  app: (mark) => `
    @Controller("/books")
    class Books {
      @Filter("before") note(): void {}
      @Get("/?:id") show(id${mark}: number): object { return { found: id !== undefined }; }
    }
  `,
  wrong: "",
  right: "?",
  message: "without it gets 400",
  request: "GET /books",
  fails: { status: 400 },
  answers: { status: 200, body: { found: false } },
});

showsLive({
  name: "ParseEnumPipe cannot be given as a class",
  rule,
  on: ["nest10", "nest12"],
  app: (pipe) => `enum Colour { Red = "red" } ${echo()(`@Query("v", ${pipe}) v: Colour`)}`,
  wrong: "ParseEnumPipe",
  right: "new ParseEnumPipe(Colour)",
  message: "keeps the application from starting",
  request: "GET /?v=red",
  fails: { startupError: true },
  answers: gives("string", "red"),
});

showsLive({
  name: "a request's type converts nothing",
  rule,
  on: "express5",
  app: ([type, value]) => `
    import express, { type Request } from "express";
    const app = express();
    app.get("/:id", (req: Request<{ id: ${type} }>, res) => { res.json({ next: ${value} + 1 }); });
  `,
  wrong: ["number", "req.params.id"],
  right: ["string", "Number(req.params.id)"],
  message: "gets `id` as a string",
  request: "GET /7",
  fails: { status: 200, body: { next: "71" } },
  answers: { status: 200, body: { next: 8 } },
});

showsLive({
  name: "a union is parsed as JSON",
  rule,
  on: "routing-controllers",
  app: (argument) => `
    import "reflect-metadata";
    import { createExpressServer, Get, JsonController, QueryParam } from "routing-controllers";
    @JsonController() class Api { @Get("/") show(@QueryParam("v") ${argument}): object { return { v }; } }
    const app = createExpressServer({ controllers: [Api] });
  `,
  wrong: "v: string | undefined",
  right: "v?: string",
  message: "parses `v` as JSON",
  request: "GET /?v=abc",
  fails: { status: 400 },
  answers: { status: 200, body: { v: "abc" } },
});
