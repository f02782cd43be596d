import rule from "../../lib/rules/no-unknown-param.js";
import { testRule } from "../support/rule-tester.js";

testRule(rule, {
  dependencies: { express: "^5.0.0" },
  prelude: `import express, { type Request, type RequestHandler, Router } from "express"; const app = express(); app.listen(0);`,
  valid: [
    `function load({ id, tab }) { return tab ? [id, tab] : id; }
     function show(req, res) { const tab = req.params.tab; res.json(load({ id: req.params.id, tab })); }
     app.get("/a/:id", show); app.get("/b/:id", show); app.get("/c/:id/:tab", (req, res) => show(req, res));`,
    `app.get("/users/:id", (req: Request<{ id: string; tab?: string }>, res) => res.json(req.params.id));`,
    `app.get("/users", (req: Request<{}, User, { name: string }>, res) => res.json([]));`,
    `const posts = Router({ mergeParams: true });
     posts.get("/", (req, res) => res.json(req.params.user));
     app.use("/users/:user/posts", posts);`,
    `export const posts = Router({ mergeParams: true }); posts.get("/", (req, res) => res.json(req.params.user));`,
    `function play(req, res) { const { id, episode } = req.params; res.json(episode ? [id, episode] : id); }
     app.get("/:id", play); app.get("/:id/:episode", play);`,
    `function me(req, res, next) { req.params.id = req.user.id; next(); }
     function show(req, res) { res.json(req.params.id); }
     app.get("/me", me, show); app.get("/:id", show);`,
    `app.use("/users/:user", (req, res, next) => { check(req.params.user); next(); });
     app.get("/users/:id", (req, res) => res.json(req.params.id));`,
    `app.get(/^\\/(?<year>\\d+)$/, (req, res) => res.json(req.params.year));`,
  ],
  invalid: [
    `
      const needs = (name, { skip } = {}) => (req, res, next) => next(skip ? undefined : check(req.params[name]));
      app.get("/a/:id", needs("id"), (req, res) => res.end());
      app.get("/b/:id", needs("key"), (req, res) => res.end());
      //                       ^^^ \`GET /b/:id\` has no parameter \`key\`, so this is always \`undefined\`. Did you mean \`id\`?
      app.get("/c/:key", needs("key"), (req, res) => res.end());
    `,
    `
      app.get("/a/:id", (req, res) => res.json(req.params["userId"]));
      //                                                   ^^^^^^ \`GET /a/:id\` has no parameter \`userId\`, so this is always \`undefined\`. Did you mean \`id\`?
      app.get("/b/:id", (req, res) => res.json(req.query.id));
      //                                                 ^^ \`GET /b/:id\` has \`id\` in its path, but this looks in the query. Read it from the path.
    `,
    `
      app.get("/a/:id", (req: Request<{ key: string }>, res) => res.json(req.params.key));
      //                                ^^^ \`GET /a/:id\` has no parameter \`key\`, so the property that this type requires is always \`undefined\`. Did you mean \`id\`?
      app.get<{ key: string }>("/b", (req, res) => res.end());
      //        ^^^ \`GET /b\` has no parameter \`key\`, so the property that this type requires is always \`undefined\`.
      const show: RequestHandler<{ key: string }> = (req, res) => res.end();
      //                           ^^^ \`GET /c\` has no parameter \`key\`, so the property that this type requires is always \`undefined\`.
      app.get("/c", show);
    `,
    `
      const posts = Router();
      posts.get("/", (req, res) => res.json(req.params.user));
      //                                               ^^^^ \`GET /users/:user/posts\` does not hand its parameter \`user\` to this code, so this is always \`undefined\`. Create the router with \`mergeParams: true\`.
      app.use("/users/:user/posts", posts);
    `,
  ],
});

testRule(rule, {
  dependencies: { fastify: "^5.0.0" },
  prelude: `import Fastify, { type FastifyRequest } from "fastify"; const app = Fastify(); app.listen({ port: 0 });`,
  valid: [
    `app.get<{ Params: { id: string }; Querystring: { q: string } }>("/:id", async (request) => request.params.id);`,
    `app.post<{ Body: { name: string } }>("/", async (request) => request.body.name);`,
    `const params = { type: "object", properties: { id: {}, tab: { default: "a" } }, required: ["id"] };
     app.get("/:id", { schema: { params } }, async (request) => request.params.tab);`,
  ],
  invalid: [
    `
      app.get<{ Params: { key: string } }>("/a/:id", async (request) => request.params.key);
      //                  ^^^ \`GET /a/:id\` has no parameter \`key\`, so the property that this type requires is always \`undefined\`. Did you mean \`id\`?
      app.get("/b", async (request: FastifyRequest<{ Params: { key: string } }>) => 1);
      //                                                       ^^^ \`GET /b\` has no parameter \`key\`, so the property that this type requires is always \`undefined\`.
    `,
    `
      app.get("/a/:id", { schema: { params: { properties: { key: {} }, required: ["key"] } } }, async () => 1);
      //                                                    ^^^ \`GET /a/:id\` has no parameter \`key\`, so every request gets 400. Did you mean \`id\`?
      app.get("/b/:id", { schema: { params: { properties: { key: {} } } } }, async () => 1);
      //                                                    ^^^ \`GET /b/:id\` has no parameter \`key\`, so this validates nothing. Did you mean \`id\`?
    `,
  ],
});

testRule(rule, {
  dependencies: { koa: "^3.0.0", "@koa/router": "^15.0.0" },
  prelude: `import Koa from "koa"; import Router from "@koa/router"; const router = new Router({ prefix: "/:org" });`,
  valid: [
    `router.get<{ user: User }>("/:id", (ctx) => { ctx.body = [ctx.params.org, ctx.params.id]; });
     new Koa().use(router.routes()).listen(0);`,
  ],
  invalid: [
    `
      router.get("/:id", (ctx) => { ctx.body = [ctx.params.org, ctx.params.key]; });
      //                                                                   ^^^ \`GET /:org/:id\` has no parameter \`key\`, so this is always \`undefined\`. Did you mean \`id\`?
      new Koa().use(router.routes()).listen(0);
    `,
  ],
});

testRule(rule, {
  dependencies: { hono: "^4.0.0" },
  prelude: `import { Hono } from "hono"; const app = new Hono(); export default app;`,
  valid: [`app.get("/:id", (c) => c.json([c.req.param("id"), c.req.param().id, c.req.param("id").length]));`],
  invalid: [
    `
      app.get("/a/:id", (c) => c.json(c.req.param("key")));
      //                                           ^^^ \`GET /a/:id\` has no parameter \`key\`, so this is always \`undefined\`. Did you mean \`id\`?
      app.get("/b/:id", (c) => { const { key } = c.req.param(); return c.json(key); });
      //                                 ^^^ \`GET /b/:id\` has no parameter \`key\`, so this is always \`undefined\`. Did you mean \`id\`?
    `,
  ],
});
