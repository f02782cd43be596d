import rule from "../../lib/rules/require-return-type.js";
import { testRule } from "../support/rule-tester.js";

testRule(rule, {
  dependencies: { fastify: "^5.0.0" },
  prelude: `import Fastify, { type RouteHandler } from "fastify"; const app = Fastify(); app.listen({ port: 0 });`,
  valid: [
    `app.get("/", async () => "inline");`,
    `app.route({ method: "GET", url: "/", async handler() { return "inline"; } });`,
    `const show: RouteHandler = async () => "typed"; app.get("/", show);`,
    `const sending = (text: string) => async () => text; app.get("/", sending("made"));`,
    {
      dependencies: { express: "^5.0.0" },
      prelude: `import express from "express"; const app = express(); app.listen(0);`,
      code: `function show(req, res) { res.end(); } app.get("/", show);`,
    },
  ],
  invalid: [
    {
      code: `
        async function show() { return "a"; }
        //             ^^^^ \`GET /\` has no return type, so its response can change unnoticed. Declare one.
        app.get("/", show);
      `,
      suggestions: [
        { message: "Declare the return type `Promise<string>`.", output: ["show()", "show(): Promise<string>"] },
      ],
    },
    {
      code: `
        const show = () => 1;
        //           ^^^^^ \`GET /\` has no return type, so its response can change unnoticed. Declare one.
        app.get("/", show);
      `,
      suggestions: [{ message: "Declare the return type `number`.", output: ["() =>", "(): number =>"] }],
    },
  ],
});

const returning = (type: string, key: string): string =>
  `@Controller("/books") class Books extends Base { @Get("/", { status: { ${key}: 202 } }) show(): ${type} { return load(); } }`;

testRule(rule, {
  dependencies: {},
  prelude: `import { Controller, Filter, Get, Foreign } from "in-house"; abstract class Base { @Filter("before") log(): void {} } class Book {} class Draft extends Book {} class Problem {} type Result = Book | Problem;`,
  valid: [
    returning("Promise<Book | Problem>", "Problem"),
    returning("Result", "Problem"),
    returning("Book", "Draft"),
    returning("Draft", "Book"),
    returning("Foreign", "Problem"),
    returning("unknown", "Problem"),
  ],
  invalid: [
    `
      @Controller("/books") class Books extends Base {
        @Get("/", { status: { Problem: 404 } }) show(): Promise<Book | undefined> { return load(); }
        //                    ^^^^^^^ \`GET /books\` cannot return \`Problem\`, so it never answers with this status. Correct the name, or the return type.
      }
    `,
  ],
});
