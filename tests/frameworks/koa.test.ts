import { describe, expect, test } from "vitest";
import { framework, lintsAlone } from "./call-style.js";

const PRELUDE = `import Koa from "koa"; import { db } from "database";
  const app = new Koa(); const router = new Router(); const ok = (ctx) => { ctx.body = "ok"; };
  const auth = async (ctx, next) => { if (!ctx.get("authorization")) ctx.throw(401); await next(); };`;
const { filters, lints, reads } = framework(
  { koa: "^3.0.0", "@koa/router": "^15.0.0" },
  `import Router from "@koa/router"; ${PRELUDE}`,
);
const old = framework({ koa: "^2.0.0", "koa-router": "^7.4.0" }, `import Router from "koa-router"; ${PRELUDE}`);
const SERVE = "\n app.use(router.routes()).use(router.allowedMethods());";

describe("routes", () => {
  reads(
    "prefixes, nesting and named routes",
    `const posts = new Router({ prefix: "/posts" }).get("/", ok).get("post", "/:id", ok);
     router.prefix("/api/"); router.use("/users/:user", posts.routes()); router.del("/a", auth, ok); ${SERVE}`,
    ["GET /api/users/:user/posts", "GET /api/users/:user/posts/:id", "DELETE /api/a"],
  );
  old.reads(
    "mounted applications, and paths that are joined as they are written",
    `import mount from "koa-mount"; import compose from "koa-compose";
     router.use("/", new Router().post("users.list", ok).routes());
     app.use(mount("/api", new Koa().use(compose([auth, router.routes()]))));`,
    ["POST /api/users.list"],
  );
  reads(
    "CommonJS",
    {
      "app.js": `const Koa = require("koa"); new Koa().use(require("./users").routes()).listen(1);`,
      "users.js": `module.exports = require("@koa/router")().get("/users", (ctx) => { ctx.body = []; });`,
    },
    ["GET /users"],
  );

  test("keeps a router's middleware to its own routes", () => {
    const source = `const log = (ctx, next) => next(); app.use(log);
      app.use(new Router().use(auth).get("/a", ok).routes()); router.get("/b", ok); ${SERVE}`;
    expect(filters(source)).toEqual({ "GET /a": ["log", "auth"], "GET /b": ["log"] });
  });
});

describe("paths and parameters", () => {
  lints(
    "a name that no prefix has",
    `const posts = new Router().get("/:id", (ctx) => { ctx.body = ctx.params.user; });
     posts.put("/:id", (ctx) => { ctx.body = ctx.params.key; }); // <- no-unknown-param
     router.use("/:user", posts.routes()); ${SERVE}`,
  );
  lints("shadowing", `router.get("/:id", ok);\n router.get("/me", ok); // <- no-shadowed-route${SERVE}`);
  lints(
    "a router that picks the last match",
    `app.use(new Router({ exclusive: true }).get("/:id", ok).get("/me", ok).routes());`,
  );
  lints("old syntax on a new router", `router.get("/:id?", ok); // <- valid-path${SERVE}`);
  old.lints("old syntax on an old router", `router.get("/:id?", ok); ${SERVE}`);
  lints(
    "a route that is added after nesting",
    `const child = new Router(); router.use("/a", child.routes());
     child.get("/late", ok); // <- no-ignored-route
     ${SERVE} router.get("/in-time", ok);`,
  );
});

describe("responses", () => {
  lints(
    "a value that is returned",
    `router.get("/a", async (ctx) => { return { a: 1 }; }); // <- require-response
     router.get("/b", async (ctx) => { const row = await db.one(); if (row) ctx.body = row; });
     router.get("/c", (ctx) => { ctx.status = 204; });
     router.get("/d", (ctx) => (ctx.body = {}));
     router.get("/e", (ctx) => { ctx.body = 1; ctx.body = 2; ctx.status = 201; }); ${SERVE}`,
  );
  lints(
    "middleware that sends what a handler returns or leaves",
    `app.use(async (ctx, next) => { const data = await next(); ctx.body = { data: data ?? ctx.state.data }; });
     router.get("/a", () => ({ a: 1 })).get("/b", (ctx) => { ctx.state.data = 1; }); ${SERVE}`,
  );
  const throwing = (marker) => `class Missing extends Error {}
    router.get("/a", (ctx) => { throw new Missing(); }); ${marker}${SERVE}`;
  lints("an error without a status", throwing("// <- no-unhandled-exception"));
  lints(
    "an error that middleware takes",
    `app.use(async (ctx, next) => { try { await next(); } catch { ctx.status = 404; } }); ${throwing("")}`,
  );
  lints(
    "a catch that sets only a body",
    `app.use(async (ctx, next) => { try { await next(); } catch { ctx.body = "failed"; } }); // <- no-lost-status
     router.get("/a", ok); ${SERVE}`,
  );
});

describe("middleware", () => {
  lints(
    "next",
    `app.use(async (ctx, next) => { next(); }); // <- require-filter-next
     app.use((ctx, next) => next());
     app.use(async (ctx, next) => { try { return next(); } catch { ctx.status = 500; } }); // <- no-bypassed-catch
     router.get("/a", async (ctx) => { ctx.body = await db.one(); }); ${SERVE}`,
  );
  lints(
    "refusals",
    `app.use(async (ctx, next) => { if (!ctx.get("a")) ctx.status = 401;
       await next(); }); // <- no-fail-open-filter
     app.use(async (ctx, next) => { if (!ctx.get("a")) return next(new Error()); await next(); }); // <- no-fail-open-filter
     app.use(async (ctx, next) => { if (!ctx.get("a")) { ctx.status = 401; return; } await next(); });
     router.get("/a", ok); ${SERVE}`,
  );
  lints("a guard after the router", `router.get("/a", ok); ${SERVE}\n app.use(auth); // <- no-misordered-filter`);
  lints("a guard after the route", `router.get("/a", ok);\n router.use(auth); // <- no-misordered-filter${SERVE}`);
  lints("routes that is not called", `router.get("/a", ok);\n app.use(router.routes); // <- no-ineffective-filter`);
  lints("middleware for Express", `app.use((req, res, next) => next()); // <- no-ineffective-filter`);
  lints("a last middleware that answers", `app.use(ok);`);
});

lintsAlone(
  "a router in a lone file",
  "users.js",
  `const router = require("koa-router")();
   router.get("/a/:id", (ctx) => { ctx.body = [ctx.params.shop, ctx.params.id]; });
   router.get("/b", (ctx) => { return { a: 1 }; }); // <- require-response`,
);

describe("a body that is set in a callback", () => {
  lints(
    "comes too late unless the handler waits",
    `router.get("/a", (ctx) => { db.read().then((rows) => { ctx.body = rows; }); }); // <- require-response
     router.get("/b", (ctx) => db.read().then((rows) => { ctx.body = rows; }));
     router.get("/c", async (ctx) => { await new Promise((done) => setTimeout(() => { ctx.body = 1; done(); })); });
     router.get("/d", (ctx) => { ctx.respond = false; setTimeout(() => ctx.res.end()); });
     router.get("/e", (ctx) => { ctx.status = 202; setTimeout(() => { ctx.body = 1; }); });${SERVE}`,
  );
});
