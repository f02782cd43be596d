import { Ajv2020 } from "ajv/dist/2020.js";
import formats from "ajv-formats";
import { expect, test } from "vitest";
import { documentIn } from "../openapi/document.js";
import { start, write } from "./harness/index.js";

/** Each request names its template, and must get a documented status, with a body that fits that status's schema. */
async function expectDocumented(target, source, requests: [template: string, request: any, status: number][]) {
  const application = await write(target, source);
  const { operation, document, notes } = await documentIn(application.directory);
  expect(notes.filter((note) => note.includes("left open"))).toEqual([]);
  const ajv = formats.default(new Ajv2020({ strict: false }));
  const server = await start(application);
  for (const [template, request, status] of requests) {
    const outcome = await server.request(request);
    const response = operation(template).responses[status];
    expect([template, outcome.status, response]).toEqual([template, status, expect.anything()]);
    if (!response.content && status >= 400 && !target.startsWith("nest")) continue;
    const media = response.content?.[outcome.headers["content-type"]?.split(";")[0]];
    if (!outcome.body) expect(response.content, template).toBeUndefined();
    else {
      const fits = ajv.compile({ ...media.schema, components: document.components });
      expect(fits(outcome.body) || fits.errors, template).toBe(true);
      expect(fits([[null]]), `${template} has an open schema`).toBe(false);
    }
  }
}

const MODELS = `
  enum State { Open = "open", Paid = "paid" }
  interface Bill { id: number; state: State; due: Date; note: string | null; parent?: Bill; lines: Record<string, number> }
  interface Page<T> { items: T[]; total: number }
  const bill = (): Bill => ({ id: 1, state: State.Open, due: new Date(), note: null, lines: { tea: 2 } });
  const page = (): Page<Bill> => ({ items: [{ ...bill(), parent: bill() }], total: 1 });`;

test.for(["nest10", "nest11-fastify", "nest12"])("responses on %s fit the document", (target) =>
  expectDocumented(
    target,
    `${MODELS}
    class NewUser { @IsEmail() email: string; }
    class User { id = 1; email: string; @Exclude({ toPlainOnly: true }) password: string; @Exclude() hash: string; }
    @Injectable() class Staff { canActivate(context) { return context.switchToHttp().getRequest().query.staff === "1"; } }
    @Controller() @UseInterceptors(ClassSerializerInterceptor) class Api {
      @Get("bills") list() { return page(); }
      @Get("bills/:id") show(@Param("id", ParseIntPipe) id: number): Bill { if (id > 1) throw new NotFoundException(); return bill(); }
      @Delete("bills") @HttpCode(204) @UseGuards(Staff) clear(): void {}
      @Post("users") create(@Body() user: NewUser): User { return Object.assign(new User(), user, { password: "a", hash: "b" }); }
      @Get("ping") ping(): string { return "pong"; }
    }
    app.useGlobalPipes(new ValidationPipe());`,
    [
      ["GET /bills", "GET /bills", 200],
      ["GET /bills/{id}", "GET /bills/1", 200],
      ["GET /bills/{id}", "GET /bills/2", 404],
      ["GET /bills/{id}", "GET /bills/x", 400],
      ["DELETE /bills", "DELETE /bills", 403],
      ["DELETE /bills", "DELETE /bills?staff=1", 204],
      ["POST /users", { line: "POST /users", body: { email: "a@example.com" } }, 201],
      ["POST /users", { line: "POST /users", body: {} }, 400],
      ["GET /ping", "GET /ping", 200],
    ],
  ),
);

test("Swagger UI is served for the document", async () => {
  const api = `@Controller() class Api { @Get("ping") ping(): string { return "pong"; } }`;
  const { document } = await documentIn((await write("nest11", api)).directory);
  const server = await start(
    await write("nest11", `${api}\nSwaggerModule.setup("docs", app, ${JSON.stringify(document)});`),
  );
  expect((await server.request("GET /docs")).body).toContain("swagger-ui-bundle.js");
  expect((await server.request("GET /docs-json")).body).toEqual(document);
});

const CALLS = {
  express5: `import express from "express"; const app = express();
    app.post("/bills", (req, res) => { if (req.query.old) return res.status(410).json({ gone: true }); res.status(201).json(page()); });
    app.get("/ping", (req, res) => { res.send("pong"); });`,
  fastify: `import Fastify from "fastify"; const app = Fastify();
    app.post("/bills", async (request, reply) => { if (request.query.old) return reply.code(410).send({ gone: true }); reply.code(201); return page(); });
    app.get("/ping", async () => "pong");`,
  koa: `import Koa from "koa"; import Router from "@koa/router"; const app = new Koa(); const router = new Router();
    router.post("/bills", (ctx) => { if (ctx.query.old) ctx.throw(410); ctx.body = page(); ctx.status = 201; });
    router.get("/ping", (ctx) => { ctx.body = "pong"; });
    app.use(router.routes());`,
  hono: `import { Hono } from "hono"; const app = new Hono();
    app.post("/bills", (c) => { if (c.req.query("old")) return c.json({ gone: true }, 410); return c.json(page(), 201); });
    app.get("/ping", (c) => c.text("pong"));`,
};

test.for(Object.keys(CALLS))("responses on %s fit the document", (target) =>
  expectDocumented(target, CALLS[target] + MODELS, [
    ["POST /bills", "POST /bills", 201],
    ["POST /bills", "POST /bills?old=1", 410],
    ["GET /ping", "GET /ping", 200],
  ]),
);

const DECORATED = {
  tsoa: {
    "bills.ts": `import { Delete, Get, Route } from "tsoa"; ${MODELS}
      @Route("bills") export class Bills {
        @Get("{id}") show(id: number): Page<Bill> { return page(); }
        @Delete() clear(): void {}
      }`,
    "main.ts": `import express from "express"; import { RegisterRoutes } from "./routes"; const app = express(); RegisterRoutes(app);`,
  },
  "routing-controllers": `import "reflect-metadata"; import { createExpressServer, Delete, Get, JsonController, OnUndefined, Param } from "routing-controllers"; ${MODELS}
    @JsonController("/bills") class Bills {
      @Get("/:id") show(@Param("id") id: number): Page<Bill> { return page(); }
      @Delete() @OnUndefined(204) clear(): void {}
    }
    const app = createExpressServer({ controllers: [Bills] });`,
  router: `${MODELS}
    @Controller("/bills") class Bills {
      @Filter("before") log(): void {}
      @Get("/:id") show(id: number): Page<Bill> { return page(); }
      @Delete("/", { statusCode: 204 }) clear(): void {}
    }`,
};

test.for(Object.keys(DECORATED))("responses on %s fit the document", (target) =>
  expectDocumented(target, DECORATED[target], [
    ["GET /bills/{id}", "GET /bills/1", 200],
    ["GET /bills/{id}", "GET /bills/x", 400],
    ["DELETE /bills", "DELETE /bills", 204],
  ]),
);
