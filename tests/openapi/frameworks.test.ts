import { expect, test } from "vitest";
import { documentIn, NUMBER, object, project, ref, sent, statuses, STRING, taken } from "./document.js";

const read = (dependencies, main, files = {}, ...args) =>
  documentIn(project(dependencies, { "main.ts": main, ...files }), ...args);
const names = (operation) => operation.parameters.map((one) => `${one.in} ${one.name}${one.required ? "" : "?"}`);
const BOOLEAN = { type: "boolean" };

test("Express: reads, answers and type arguments", async () => {
  const { operation, notes } = await read(
    { express: "^4.0.0" },
    `import express, { type Request, type Response } from "express";
    interface Bill { id: number }
    function find(id): Bill { return load(id); }
    const app = express();
    const auth = (req, res, next) => { if (!req.user) return res.sendStatus(401); next(); };
    /** Shows a bill. */
    app.get("/bills/:id(\\\\d+)", auth, (req, res, next) => {
      if (req.query.old) return res.status(410).json({ gone: true });
      if (req.get("X-Fail") && req.get("User-Agent")) return next({ status: 409 });
      const bill = find(req.params.id);
      res.json(bill);
    });
    app.post("/bills", (req: Request<{}, Bill, { total: number }, { dry?: string }>, res) => { res.status(201).json(save(req.body)); });
    app.put("/notes", (req, res) => { keep(req.body.text); res.send("ok"); });
    app.get(/a+/, (req, res) => res.end());
    app.listen(3000);`,
  );
  const show = operation("GET /bills/{id}");
  expect(show).toMatchObject({ operationId: "getBillsById", summary: "Shows a bill." });
  expect(names(show)).toEqual(["path id", "query old?", "header X-Fail?"]);
  expect(show.parameters[0].schema).toEqual({ type: "string", pattern: "^(?:\\d+)$" });
  expect([statuses(show), sent(show), sent(show, 410)]).toEqual([
    "200 401 409 410",
    ref("Bill"),
    object({ gone: BOOLEAN }),
  ]);
  const create = operation("POST /bills");
  expect([names(create), taken(create), statuses(create), sent(create, 201)]).toEqual([
    ["query dry?"],
    object({ total: NUMBER }),
    "201",
    ref("Bill"),
  ]);
  expect(taken(operation("PUT /notes"))).toEqual(object({ text: {} }, []));
  expect(operation("PUT /notes").responses[200].content).toEqual({ "text/html": { schema: STRING } });
  expect(notes).toEqual([
    "main.ts:14: A schema is left open, because no type is declared for it.",
    "main.ts:15: `GET /a+/` is left out, because OpenAPI cannot express its path.",
  ]);
});

test("Fastify: JSON Schema, TypeBox and generics", async () => {
  const { operation } = await read(
    { fastify: "^5.0.0" },
    `import Fastify from "fastify"; import { Type } from "@sinclair/typebox";
    const app = Fastify();
    app.post("/bills/:id", { schema: {
      summary: "Pays.", tags: ["bills"],
      params: { type: "object", properties: { id: { type: "integer" } } },
      querystring: { type: "object", required: ["mode"], properties: { mode: { type: "string", enum: ["a", "b"] } } },
      body: Type.Object({ total: Type.Number({ minimum: 1 }), note: Type.Optional(Type.String()) }),
      response: { 201: { type: "object", properties: { id: { type: ["integer", "null"] } } }, "4xx": { type: "string" } },
    } }, async (request, reply) => { reply.code(201); return pay(); });
    app.get<{ Querystring: { page: string }; Reply: number[] }>("/files/*", async () => load());
    app.listen({ port: 3000 });`,
  );
  const pay = operation("POST /bills/{id}");
  expect(pay).toMatchObject({ summary: "Pays.", tags: ["bills"] });
  expect([names(pay), pay.parameters[0].schema]).toEqual([["path id", "query mode"], { type: "integer" }]);
  expect(taken(pay)).toEqual(object({ total: { type: "number", minimum: 1 }, note: STRING }, ["total"]));
  expect([statuses(pay), sent(pay, 201)]).toEqual(["201 400 4XX", object({ id: { type: ["integer", "null"] } }, [])]);
  const files = operation("GET /files/{wildcard}");
  expect([names(files), sent(files)]).toEqual([["path wildcard", "query page"], { type: "array", items: NUMBER }]);
});

test("Koa: the status may follow the body", async () => {
  const { operation } = await read(
    { koa: "^3.0.0", "@koa/router": "^14.0.0" },
    `import Koa from "koa"; import Router from "@koa/router";
    const app = new Koa(); const router = new Router();
    router.post("/bills", (ctx) => { if (ctx.query.old) ctx.throw(410); ctx.body = { id: 1 }; ctx.status = 201; });
    router.delete("/bills", (ctx) => { ctx.status = 204; });
    app.use(router.routes()); app.listen(3000);`,
  );
  expect([statuses(operation("POST /bills")), sent(operation("POST /bills"), 201)]).toEqual([
    "201 410",
    object({ id: NUMBER }),
  ]);
  expect(statuses(operation("DELETE /bills"))).toBe("204");
});

test("Hono: validators and route descriptions", async () => {
  const { operation } = await read(
    { hono: "^4.0.0" },
    `import { OpenAPIHono, createRoute, z } from "@hono/zod-openapi"; import { HTTPException } from "hono/http-exception";
    import { describeRoute, resolver, validator } from "hono-openapi"; import * as v from "valibot";
    const app = new OpenAPIHono();
    app.post("/bills",
      describeRoute({ operationId: "pay", responses: { 201: { description: "Paid.", content: { "application/json": { schema: resolver(v.number()) } } } } }),
      validator("json", v.object({ note: v.optional(v.pipe(v.string(), v.maxLength(9))) })),
      (c) => { if (isPaid()) throw new HTTPException(409); return c.json(pay(), 201); });
    app.openapi(createRoute({ method: "get", path: "/bills/{id}", request: { query: z.object({ page: z.coerce.number() }) } }), (c) => c.text("ok"));
    export default app;`,
  );
  const pay = operation("POST /bills");
  expect([pay.operationId, statuses(pay), sent(pay, 201)]).toEqual(["pay", "201 400 409", NUMBER]);
  expect(taken(pay)).toEqual(object({ note: { type: "string", maxLength: 9 } }, []));
  expect(names(operation("GET /bills/{id}"))).toEqual(["path id", "query page"]);
  expect(operation("GET /bills/{id}").responses[200].content).toEqual({ "text/plain": { schema: STRING } });
});

test("tsoa: its annotations are put over what is inferred", async () => {
  const { operation, document } = await read(
    { tsoa: "^6.0.0", express: "^5.0.0" },
    `import express from "express"; import { RegisterRoutes } from "./routes"; RegisterRoutes(express());`,
    {
      "base.json": JSON.stringify({ components: { securitySchemes: { key: { type: "http", scheme: "bearer" } } } }),
      "bills.ts": `import * as t from "tsoa"; import { Route, Get, Post, Delete, TsoaResponse } from "tsoa";
        @Route("bills") @t.Tags("Money") @t.Security("key", ["read"]) @t.Response<{ why: string }>(422, "Refused.")
        export class Bills {
          @Post() @t.SuccessResponse("201", "Made.") @t.OperationId("make")
          make(@t.Body() bill: { total: number }, @t.Res() taken: TsoaResponse<409, number>): number { return 1; }
          @Delete("{id}") @t.NoSecurity() @t.Deprecated() async remove(id: number, @t.Query() force?: boolean): Promise<void> {}
          @Post("scan") scan(@t.FormField() title: string, @t.UploadedFile() page?: unknown): string { return ""; }
          @Post("copy") copy(): number { this.setStatus(202); if (isGone()) this.setStatus(410); return 1; }
          @Get() @t.Hidden() secret(): void {}
        }`,
    },
    "--base=base.json",
  );
  expect(Object.keys(document.paths["/bills"])).toEqual(["post"]);
  const make = operation("POST /bills");
  expect(make).toMatchObject({
    operationId: "make",
    tags: ["Money"],
    security: [{ key: ["read"] }],
    responses: { 201: { description: "Made." } },
  });
  expect([statuses(make), sent(make, 409), sent(make, 422)]).toEqual([
    "201 400 401 409 422",
    NUMBER,
    object({ why: STRING }),
  ]);
  expect(statuses(operation("POST /bills/copy"))).toBe("202 401 410 422");
  const remove = operation("DELETE /bills/{id}");
  expect(remove).toMatchObject({ deprecated: true, security: [] });
  expect([names(remove), statuses(remove)]).toEqual([["path id", "query force?"], "204 400 422"]);
  expect(operation("POST /bills/scan").requestBody.content["multipart/form-data"].schema).toEqual(
    object({ title: STRING, page: { type: "string", format: "binary" } }, ["title"]),
  );
});

test("routing-controllers: an option makes a parameter required, and no result is 404", async () => {
  const { operation } = await read(
    { "routing-controllers": "^0.11.0" },
    `import { createExpressServer, JsonController, Get, Delete, QueryParam, OnUndefined } from "routing-controllers";
    @JsonController("/bills") class Bills {
      @Get() find(@QueryParam("a") a: string, @QueryParam("b", { required: true }) b: number): number | undefined { return b; }
      @Delete() @OnUndefined(204) clear(): void {}
    }
    createExpressServer({ controllers: [Bills] }).listen(3000);`,
  );
  expect([names(operation("GET /bills")), statuses(operation("GET /bills"))]).toEqual([
    ["query a?", "query b"],
    "200 400 404",
  ]);
  expect(statuses(operation("DELETE /bills"))).toBe("204");
});

test("convention controllers: arguments by name, and exception handlers", async () => {
  const { operation } = await read(
    {},
    `class Missing extends Error {}
    @Controller("/books") export class Books {
      @Exception(Missing, { statusCode: 404 }) missing(): { error: string } { return { error: "" }; }
      @Patch("/:id", { body: "changes", statusCode: 202 })
      update(id: number, changes: { title: string }, notify = false): number { if (id < 0) throw new Missing(); return id; }
    }`,
  );
  const update = operation("PATCH /books/{id}");
  expect([names(update), taken(update)]).toEqual([["path id", "query notify?"], object({ title: STRING })]);
  expect([sent(update, 202), sent(update, 404)]).toEqual([NUMBER, object({ error: STRING })]);
});

test("Express: a media type that the code sets counts for the answers after it", async () => {
  const { operation } = await read(
    { express: "^5.0.0" },
    `import express from "express"; const app = express();
    app.get("/a", (req, res) => res.type("text").send("ok"));
    app.get("/b", (req, res) => {
      if (req.query.csv) { res.set("Content-Type", "text/csv; charset=utf-8"); return res.send("a,b"); }
      res.json({ a: 1 });
    });
    app.listen(3000);`,
  );
  const typesOf = (line) => Object.keys(operation(line).responses[200].content);
  expect([typesOf("GET /a"), typesOf("GET /b")]).toEqual([["text/plain"], ["application/json", "text/csv"]]);
});

test("Fastify: a Reply that is keyed by status", async () => {
  const { operation } = await read(
    { fastify: "^5.0.0" },
    `import Fastify from "fastify"; const app = Fastify();
    app.post<{ Reply: { 201: number; "4xx": boolean } }>("/", async (request, reply) => reply.code(201).send(load()));
    app.listen({ port: 3000 });`,
  );
  const { responses } = operation("POST /");
  expect([sent({ responses }, 201), responses["4XX"].content["application/json"].schema]).toEqual([NUMBER, BOOLEAN]);
});

test("tsoa: members of a body, tags on arguments, and an empty answer with a status", async () => {
  const { operation } = await read(
    { tsoa: "^6.0.0" },
    `import { BodyProp, Controller, Put, Query, Route } from "tsoa";
    /** @format uuid */ type Id = string;
    @Route("bills") export class Bills extends Controller {
      /**
       * @isInt page
       * @minimum page 1 Too low
       */
      @Put("{id}") async put(id: Id, @Query() page: number, @BodyProp() note: string, @BodyProp("sum") total?: number): Promise<void> {
        this.setStatus(201);
      }
    }`,
  );
  const put = operation("PUT /bills/{id}");
  expect(put.parameters.map(({ schema }) => schema)).toEqual([ref("Id"), { type: "integer", minimum: 1 }]);
  expect([taken(put), put.responses[201]]).toEqual([
    object({ note: STRING, sum: NUMBER }, ["note"]),
    { description: "Created" },
  ]);
});

test("conventions: the arguments of filters, and a type with its own status", async () => {
  const { operation } = await read(
    {},
    `class Made { id: number } class Kept { since: number }
    @Controller("/bills") export class Bills {
      @Filter("before") authenticate(token: string): void {}
      @Post("/", { status: { Made: 201 } }) put(): Made | Kept { return load(); }
    }`,
  );
  const put = operation("POST /bills");
  expect([names(put), statuses(put), sent(put), sent(put, 201)]).toEqual([
    ["query token"],
    "200 201 400",
    ref("Kept"),
    ref("Made"),
  ]);
});
