// For each framework, an application with one fault for each rule that applies there, marked on its line.
import { TSED } from "./descriptions.js";

const MODELS = `
  import { Exclude } from "class-transformer";
  import { IsString } from "class-validator";
  class Draft {
    @IsString() pages: number; // <- validator-matches-type
  }
  class Account { @Exclude() password = "secret"; constructor(public name: string) {} }`;

const nestjs = `
  import { Body, Catch, Controller, Get, Module, NotFoundException, Param, Post, Query, Res, UseFilters, UseGuards,
    ValidationPipe } from "@nestjs/common";
  import { NestFactory } from "@nestjs/core";
  import { ApiParam } from "@nestjs/swagger";
  ${MODELS}
  class Open { canActivate(context) { return new NotFoundException(); } } // <- no-fail-open-filter
  class Admin { canActivate(context) { return context.switchToHttp().getRequest().user.admin; } }
  class Login { canActivate(context) { context.switchToHttp().getRequest().user = db.user(); return true; } }
  class Idle { use(req, res, next) { console.log(req.url); } } // <- require-filter-next
  @Catch() class Any { catch(error, host) { host.switchToHttp().getResponse().json({}); } } // <- no-lost-status
  @Catch(Gone) class OnlyGone { catch(error, host) { host.switchToHttp().getResponse().status(410).end(); } }
  @Controller("books") class Books {
    @Get(":id") show(@Param("key") id: string): string { return id; } // <- no-unknown-param
    @Get("new") form(): string { return ""; } // <- no-shadowed-route require-guard
    @Get("a/:id") a(@Param("id") id: number): number { return id; } // <- no-unconverted-param
    @Get("b/:id") b() { return ""; } // <- no-unused-param require-return-type
    @Get("c/:id?") c(): string { return ""; } // <- valid-path
    @Get("d/d") static d(): string { return ""; } // <- no-ignored-route
    @Get("e/byName") destroy(@Body() body: object): string { return ""; } // <- no-body-on-get path-style resourceful-actions
    @Post("f") f(@Res() res): void { res.status(204); } // <- require-response
    @Post("g") g(@Res() res): void { res.json(1); res.json(2); } // <- no-double-response
    @Post("h") h(): string { throw new Gone(); } // <- no-unhandled-exception
    @Post("i") i(): void { setTimeout(() => { throw new Gone(); }); } // <- no-unhandled-rejection
    @Post("j") j(): object { return new NotFoundException(); } // <- no-unthrown-exception
    @Post("k") k(): void { try { throw new NotFoundException(); } catch {} } // <- no-masked-exception
    @Post("l") async l(): Promise<string> { try { return load(); } catch { return ""; } } // <- no-bypassed-catch
    @Post("m") @UseGuards(Open) m(): void {}
    @Post("n") @UseGuards(Admin, Login) n(): void {} // <- no-misordered-filter
    @UseGuards(Login) helper(): void {} // <- no-ineffective-filter
    @Post("o") @UseFilters(OnlyGone, Any) o(): void {} // <- no-shadowed-exception-filter
    @Post("p") p(@Body(new ValidationPipe()) one: Draft): void {}
    @Post("q") q(@Body() all: Draft[]): void {} // <- no-unvalidated-input
    @Post("r") r(): Account { return new Account("a"); } // <- no-exposed-field
    @Post("s/:id") @ApiParam({ name: "key" }) s(@Param("id") id: string): void {} // <- openapi-matches-handler
  }
  @Module({ controllers: [Books] }) class Shop { configure(consumer) { consumer.apply(Idle).forRoutes(Books); } }
  (await NestFactory.create(Shop)).listen(3000);`;

const express = `
  import express, { type Request } from "express";
  import createError from "http-errors";
  const app = express();
  const ok = (req, res) => { res.end(); };
  const auth = (req, res, next) => { if (!req.user) return res.sendStatus(401); next(); };
  app.get("/books/:id", (req, res) => { res.json(req.params.key); }); // <- no-unknown-param
  app.get("/books/new", ok); // <- no-shadowed-route require-guard
  app.get("/a/:id", (req: Request<{ id: number }>, res) => { res.json(req.params.id); }); // <- no-unconverted-param
  app.get("/b/:id", ok); // <- no-unused-param
  app.get("/c/:id?", ok); // <- valid-path
  app.get("/d", (req, res, next, extra) => { res.end(); }); // <- no-ignored-route
  app.get("/e/byName", function destroy(req, res) { res.json(req.body.name); }); // <- no-body-on-get path-style resourceful-actions
  app.post("/f", (req, res) => { res.status(204); }); // <- require-response
  app.post("/g", (req, res) => { res.json(1); res.json(2); }); // <- no-double-response
  app.post("/h", () => { throw new Gone(); }); // <- no-unhandled-exception
  app.post("/i", (req, res) => { res.end(); setTimeout(() => { throw new Gone(); }); }); // <- no-unhandled-rejection
  app.post("/j", (req, res) => { if (req.user) new Gone(); res.end(); }); // <- no-unthrown-exception
  app.post("/k", (req, res) => { try { throw createError(404); } catch { res.sendStatus(500); } }); // <- no-masked-exception
  app.post("/l", async (req, res) => { try { return load().then((rows) => res.json(rows)); } catch { res.end(); } }); // <- no-bypassed-catch
  app.post("/m", (req, res, next) => { if (!req.user) res.sendStatus(401); next(); }, ok); // <- no-fail-open-filter
  app.post("/n", ok, auth); // <- no-misordered-filter
  app.post("/o", express.json, ok); // <- no-ineffective-filter
  app.post("/p", (req, res, next) => { console.log(req.url); }, ok); // <- require-filter-next
  app.post("/q", (req, res) => { res.json(1).status(201); }); // <- no-lost-status
  const other = express().get("/", ok).use((error, req, res, next) => { res.sendStatus(500); });
  other.use((error, req, res, next) => { res.sendStatus(410); }).listen(3001); // <- no-shadowed-exception-filter
  app.listen(3000);`;

const fastify = `
  import Fastify from "fastify";
  import createError from "http-errors";
  const app = Fastify();
  const ok = async () => "ok";
  app.get("/books/:id", async (request) => request.params.key); // <- no-unknown-param
  app.get("/books/:key", ok); // <- no-shadowed-route require-guard no-unused-param
  app.get<{ Params: { id: number } }>("/a/:id", async (request) => request.params.id); // <- no-unconverted-param
  async function list() { return []; } // <- require-return-type
  app.get("/b", list);
  app.get("/c/*rest", ok); // <- valid-path
  app.get("/d", { schema: { body: { type: "object" } } }, ok); // <- no-ignored-route
  app.get("/e/byName", async function destroy(request) { return request.body.name; }); // <- no-body-on-get path-style resourceful-actions
  app.post("/f", async (request, reply) => reply.code(204)); // <- require-response
  app.post("/g", async (request, reply) => { reply.send(1); return 2; }); // <- no-double-response
  app.post("/h", async () => { throw new Gone(); }); // <- no-unhandled-exception
  app.post("/i", async () => { setTimeout(() => { throw new Gone(); }); }); // <- no-unhandled-rejection
  app.post("/j", async (request) => { if (request.user) new Gone(); return 1; }); // <- no-unthrown-exception
  app.post("/k", async () => { try { throw createError(404); } catch { return 1; } }); // <- no-masked-exception
  app.post("/l", async () => { try { return load(); } catch { return 1; } }); // <- no-bypassed-catch
  app.post("/m", { preHandler: async (request) => { if (!request.user) return false; } }, ok); // <- no-fail-open-filter
  app.post("/n", { onRequest: async (request) => { console.log(request.body.name); } }, ok); // <- no-misordered-filter
  app.post("/o", { prehandler: ok }, ok); // <- no-ineffective-filter
  app.post("/p", { preHandler: (request, reply, done) => { console.log(request.url); } }, ok); // <- require-filter-next
  app.post("/q", { errorHandler: (error, request, reply) => { reply.send({}); } }, ok); // <- no-lost-status
  app.listen({ port: 3000 });`;

const koa = `
  import Koa from "koa";
  import Router from "@koa/router";
  import createError from "http-errors";
  const [app, router, inner] = [new Koa(), new Router(), new Router()];
  const ok = async (ctx) => { ctx.body = await db.read(); };
  const auth = async (ctx, next) => { if (!ctx.state.user) ctx.throw(401); await next(); };
  router.get("/books/:id", (ctx) => { ctx.body = ctx.params.key; }); // <- no-unknown-param
  router.get("/books/new", ok); // <- no-shadowed-route require-guard
  router.get("/b/:id", ok); // <- no-unused-param
  router.get("/c/:id?", ok); // <- valid-path
  router.use(inner.routes());
  inner.get("/d", ok); // <- no-ignored-route
  router.get("/e/byName", function destroy(ctx) { ctx.body = ctx.request.body.name; }); // <- no-body-on-get path-style resourceful-actions
  router.post("/f", (ctx) => { return { id: 1 }; }); // <- require-response
  router.post("/h", () => { throw new Gone(); }); // <- no-unhandled-exception
  router.post("/i", (ctx) => { ctx.body = 1; setTimeout(() => { throw new Gone(); }); }); // <- no-unhandled-rejection
  router.post("/j", (ctx) => { if (ctx.state.user) new Gone(); ctx.body = 1; }); // <- no-unthrown-exception
  router.post("/k", (ctx) => { try { throw createError(404); } catch { ctx.status = 500; } }); // <- no-masked-exception
  router.post("/l", async (ctx, next) => { try { return next(); } catch { ctx.status = 500; } }, ok); // <- no-bypassed-catch
  router.post("/m", (ctx, next) => { if (!ctx.state.user) ctx.status = 401; return next(); }, ok); // <- no-fail-open-filter
  router.post("/n", ok, auth); // <- no-misordered-filter
  router.post("/o", () => auth, ok); // <- no-ineffective-filter
  router.post("/p", (ctx, next) => { next(); }, ok); // <- require-filter-next
  router.post("/q", async (ctx, next) => { try { await next(); } catch { ctx.body = "no"; } }, ok); // <- no-lost-status
  app.use(router.routes()).listen(3000);`;

const hono = `
  import { Hono } from "hono";
  import { cors } from "hono/cors";
  import { HTTPException } from "hono/http-exception";
  const [app, inner] = [new Hono(), new Hono()];
  const ok = async (c) => c.text(await db.read()); // <- require-return-type
  const auth = async (c, next) => { if (!c.get("user")) return c.text("no", 401); await next(); };
  app.get("/books/:id", (c) => c.json(c.req.param("key"))); // <- no-unknown-param
  app.get("/books/new", ok); // <- no-shadowed-route require-guard
  app.get("/b/:id", ok); // <- no-unused-param
  app.get("/c/:name.json", ok); // <- valid-path
  app.route("/", inner);
  inner.get("/d", ok); // <- no-ignored-route
  app.get("/e/byName", async function destroy(c) { return c.json(await c.req.json()); }); // <- no-body-on-get path-style resourceful-actions
  app.post("/f", (c) => { c.json(1); }); // <- require-response
  app.post("/h", () => { throw new Gone(); }); // <- no-unhandled-exception
  app.post("/i", (c) => { setTimeout(() => { throw new Gone(); }); return c.json(1); }); // <- no-unhandled-rejection
  app.post("/j", (c) => { if (c.get("user")) new HTTPException(404); return c.json(1); }); // <- no-unthrown-exception
  app.post("/k", (c) => { try { throw new HTTPException(404); } catch { return c.json(1, 500); } }); // <- no-masked-exception
  app.post("/l", async (c) => { try { return load().then((rows) => c.json(rows)); } catch { return c.json(1, 500); } }); // <- no-bypassed-catch
  app.post("/m", async (c, next) => { if (!c.get("user")) c.text("no", 401); await next(); }, ok); // <- no-fail-open-filter
  app.post("/n", ok, auth); // <- no-misordered-filter
  app.post("/o", cors, ok); // <- no-ineffective-filter
  app.post("/p", async (c, next) => { next(); }, ok); // <- require-filter-next
  app.route("/q", new Hono().get("/", ok).onError((error, c) => c.text("no"))); // <- no-lost-status
  export default app;`;

const MIDDLEWARE = `
  const open = (req, res, next) => { if (!req.user) res.sendStatus(401); next(); }; // <- no-fail-open-filter
  const idle = (req, res, next) => { console.log(req.url); }; // <- require-filter-next
  const twice = (req, res, next) => { res.json(1); res.json(2); }; // <- no-double-response
  const late = (req, res, next) => { res.json(1).status(201); }; // <- no-lost-status
  const admin = (req, res, next) => { if (!req.user.admin) return res.sendStatus(403); next(); };
  const login = (req, res, next) => { req.user = db.user(); next(); };
  const made = () => login;`;

const routingControllers = `
  import { Body, createExpressServer, Get, JsonController, NotFoundError, Param, Post, Res, UseBefore } from "routing-controllers";
  ${MODELS} ${MIDDLEWARE}
  @JsonController("/books") class Books {
    @Get("/:id") show(@Param("key") id: string): string { return id; } // <- no-unknown-param
    @Get("/new") form(): string { return ""; } // <- no-shadowed-route require-guard
    @Get("/a/:id?") a(@Param("id") id?: string): string { return id; } // <- no-unconverted-param
    @Get("/b/:id") b() { return ""; } // <- no-unused-param require-return-type
    @Get("c") c(): string { return ""; } // <- valid-path
    @Get("/d/d") static d(): string { return ""; } // <- no-ignored-route
    @Get("/e/byName") destroy(@Body() body: object): string { return ""; } // <- no-body-on-get path-style resourceful-actions
    @Post("/f") f(): void {} // <- require-response
    @Post("/h") h(): string { throw new Gone(); } // <- no-unhandled-exception
    @Post("/i") i(): string { setTimeout(() => { throw new Gone(); }); return ""; } // <- no-unhandled-rejection
    @Post("/j") j(): object { return new NotFoundError(); } // <- no-unthrown-exception
    @Post("/k") k(): string { try { throw new NotFoundError(); } catch { return ""; } } // <- no-masked-exception
    @Post("/l") async l(): Promise<string> { try { return load(); } catch { return ""; } } // <- no-bypassed-catch
    @Post("/m") @UseBefore(open, idle, twice, late) m(): string { return ""; }
    @Post("/n") @UseBefore(admin, login) n(): string { return ""; } // <- no-misordered-filter
    @Post("/o") @UseBefore(made) o(): string { return ""; } // <- no-ineffective-filter
    @Post("/p") p(@Body() one: Draft): string { return ""; }
    @Post("/q") q(@Body() all: Draft[]): string { return ""; } // <- no-unvalidated-input
    @Post("/r") r(): object { return { ...new Account("a") }; } // <- no-exposed-field
  }
  createExpressServer({ controllers: [Books] }).listen(3000);`;

const tsoa = `
  import express from "express";
  import createError from "http-errors";
  import { Body, Get, Middlewares, Path, Post, Route } from "tsoa";
  import { RegisterRoutes } from "./routes";
  ${MIDDLEWARE}
  @Route("books") export class Books {
    @Get("{id}") show(@Path() key: string): string { return key; } // <- no-unknown-param
    @Get("new") form(): string { return ""; } // <- no-shadowed-route require-guard
    @Get("b/{id}") b() { return ""; } // <- no-unused-param require-return-type
    @Get("c/{book-id}") c(): string { return ""; } // <- valid-path
    @Get("d/d") @Post("d") d(): string { return ""; } // <- no-ignored-route
    @Get("e/byName") destroy(@Body() body: object): string { return ""; } // <- no-body-on-get path-style resourceful-actions
    @Post("h") h(): string { throw new Gone(); } // <- no-unhandled-exception
    @Post("i") i(): void { setTimeout(() => { throw new Gone(); }); } // <- no-unhandled-rejection
    @Post("j") j(): object { return createError(404); } // <- no-unthrown-exception
    @Post("k") k(): void { try { throw createError(404); } catch {} } // <- no-masked-exception
    @Post("l") async l(): Promise<string> { try { return load(); } catch { return ""; } } // <- no-bypassed-catch
    @Post("m") @Middlewares(open, idle, twice, late) m(): void {}
    @Post("n") @Middlewares(admin, login) n(): void {} // <- no-misordered-filter
    @Post("o") @Middlewares(made) o(): void {} // <- no-ineffective-filter
  }
  const app = express();
  RegisterRoutes(app);
  app.listen(3000);`;

const conventions = `
  class Missing extends Error {}
  class Withdrawn extends Missing {}
  @Controller("/books") class Books {
    @Get("/:id") show(bookId: string): string { return bookId; } // <- no-unknown-param
    @Get("/:key") form(): string { return ""; } // <- no-shadowed-route require-guard no-unused-param
    @Get("/a/a/?:id") a(id: string) { return id; } // <- no-unconverted-param require-return-type
    @Get("/c/:id?") c(): string { return ""; } // <- valid-path
    @Get("/d/d") static d(): string { return ""; } // <- no-ignored-route
    @Get("/e/byName", { body: "body" }) destroy(body: object): void {} // <- no-body-on-get path-style resourceful-actions
    @Post("/g") g(): void { this.head(204); this.render("again"); } // <- no-double-response
    @Post("/h") h(): string { throw new Gone(); } // <- no-unhandled-exception
    @Post("/i") i(): void { setTimeout(() => { throw new Gone(); }); } // <- no-unhandled-rejection
    @Post("/j") j(): object { return new Missing(); } // <- no-unthrown-exception
    @Post("/k") k(): void { try { throw new Missing(); } catch {} } // <- no-masked-exception
    @Post("/l") async l(): Promise<string> { try { return load(); } catch { return ""; } } // <- no-bypassed-catch
    @Post("/m") m(): void {}
    @Filter("before", { only: "m" }) open(): unknown { if (!this.session.user) return false; } // <- no-fail-open-filter
    @Filter("before", { only: "m" }) admin(): void { if (!this.request.user.admin) this.head(403); } // <- no-misordered-filter
    @Filter("before", { only: "m" }) login(): void { this.request.user = db.user(); }
    @Filter("before", { only: "nothing" }) stray(): void {} // <- no-ineffective-filter
    @Filter("around", { only: "m" }) idle(next): void {} // <- require-filter-next
    @Exception(Missing, { statusCode: 404 }) missing(): string { return ""; }
    @Exception(Withdrawn, { statusCode: 410 }) withdrawn(): string { return ""; } // <- no-shadowed-exception-filter
    @Exception(RangeError) range(): string { return ""; } // <- no-lost-status
  }`;

const inHouse = `
  import { Controller } from "@tsed/di";
  import { NotFound } from "@tsed/exceptions";
  import { UseBefore } from "@tsed/platform-middlewares";
  import { BodyParams, PathParams } from "@tsed/platform-params";
  import { Get, Post } from "@tsed/schema";
  ${MIDDLEWARE}
  @Controller("/books") class Books {
    @Get("/:id") show(@PathParams("key") id: string): string { return id; } // <- no-unknown-param
    @Get("/new") form(): string { return ""; } // <- no-shadowed-route require-guard
    @Get("/b/:id") b() { return ""; } // <- no-unused-param require-return-type
    @Get("/c/{id}") c(): string { return ""; } // <- valid-path
    @Get("/e/byName") destroy(@BodyParams() body: object): void {} // <- no-body-on-get path-style resourceful-actions
    @Post("/h") h(): string { throw new Gone(); } // <- no-unhandled-exception
    @Post("/i") i(): void { setTimeout(() => { throw new Gone(); }); } // <- no-unhandled-rejection
    @Post("/j") j(): object { return new NotFound(); } // <- no-unthrown-exception
    @Post("/k") k(): void { try { throw new NotFound(); } catch {} } // <- no-masked-exception
    @Post("/l") async l(): Promise<string> { try { return load(); } catch { return ""; } } // <- no-bypassed-catch
    @Post("/m") @UseBefore(open, idle, twice, late) m(): void {}
    @Post("/n", admin, login) n(): void {} // <- no-misordered-filter
  }
  import { Exception, Filter, Read } from "web";
  class Shelves {
    @Read("/shelves") list(req, res): void { res.status(204); } // <- require-response
    @Filter("before", { only: "nothing" }) stray(): void {} // <- no-ineffective-filter
    @Exception(Error, { statusCode: 500 }) any(): string { return ""; }
    @Exception(Gone, { statusCode: 410 }) gone(): string { return ""; } // <- no-shadowed-exception-filter
  }`;
const WEB = {
  name: "web",
  from: ["web"],
  decorators: { Read: "GET", Filter: "filter", Exception: "exception-handler" },
  arguments: ["request", "response"],
  result: "ignored",
};

const SHARED = `import { db } from "database"; class Gone extends Error {} const load = async () => await db.read();`;
const application = (source: string, dependencies: Record<string, string>, settings = {}) => ({
  source: SHARED + source,
  dependencies,
  settings,
});

/** By the name of each framework's page. */
export const FAULTY_APPLICATIONS = {
  nestjs: application(nestjs, { "@nestjs/common": "^11.0.0", "@nestjs/core": "^11.0.0" }),
  express: application(express, { express: "^5.0.0" }),
  fastify: application(fastify, { fastify: "^5.0.0" }),
  koa: application(koa, { koa: "^3.0.0", "@koa/router": "^15.0.0" }),
  hono: application(hono, { hono: "^4.0.0" }),
  "routing-controllers": application(routingControllers, { "routing-controllers": "^0.11.0", express: "^4.21.0" }),
  tsoa: application(tsoa, { tsoa: "^6.0.0", express: "^4.21.0" }),
  conventions: application(conventions, {}),
  "in-house": application(inHouse, {}, { routewise: { describe: [TSED, WEB] } }),
};
