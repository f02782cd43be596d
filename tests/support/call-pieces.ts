/** Makes a case of statements on `app`, which start on a line of their own. */
const application = (dependencies, head, tail) => (statements) => ({
  prelude: `import { db, tools } from "some-package"; ${head}`,
  code: `${statements}\n${tail}`,
  dependencies,
});

const expressAt = (major) =>
  application(
    { express: `^${major}.0.0` },
    `import express from "express"; const app = express();`,
    `app.get("/last", (req, res) => res.end()); app.listen(3000);`,
  );

export const express = expressAt(5);
export const express4 = expressAt(4);

export const fastify = application(
  { fastify: "^5.0.0" },
  `import Fastify from "fastify"; const app = Fastify();`,
  `app.get("/last", async () => "last"); app.listen({ port: 3000 });`,
);

export const koa = application(
  { koa: "^3.0.0", "@koa/router": "^15.0.0" },
  `import Koa from "koa"; import Router from "@koa/router"; const app = new Koa(); const router = new Router();`,
  `router.get("/last", async (ctx) => { ctx.body = await db.all(); }); app.use(router.routes()).listen(3000);`,
);

export const hono = application(
  { hono: "^4.0.0" },
  `import { Hono } from "hono"; const app = new Hono();`,
  `app.get("/last", async (c) => c.json(await db.all())); export default app;`,
);
