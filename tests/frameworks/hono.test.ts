import { describe, expect, test } from "vitest";
import { framework, lintsAlone } from "./call-style.js";

const { filters, lints, reads } = framework(
  { hono: "^4.0.0" },
  `import { Hono } from "hono"; import { db } from "database"; const app = new Hono(); const ok = (c) => c.text("ok");
   const auth = async (c, next) => { if (!c.req.header("authorization")) return c.text("no", 401); await next(); };`,
);

describe("routes", () => {
  reads("chains, in which a verb reuses the path", `app.get("/a", ok).post(ok).on(["PUT", "PURGE"], "b", ok);`, [
    "GET /a",
    "POST /a",
    "PUT /b",
    "PURGE /b",
  ]);
  reads("base paths", `app.basePath("/api").get("/a", ok); app.basePath("/unused"); app.get("/b", ok);`, [
    "GET /api/a",
    "GET /b",
  ]);
  reads(
    "applications that are mounted across files",
    {
      "index.ts": `import { Hono } from "hono"; import users from "./routes/users";
        export default new Hono().basePath("/v1").route("/users", users);`,
      "routes/users.ts": `import { Hono } from "hono"; const app = new Hono();
        app.get("/", (c) => c.json([])).get("/:id", (c) => c.json({})); export default app;`,
    },
    ["GET /v1/users", "GET /v1/users/:id"],
  );
  reads(
    "described routes, and handlers from a factory",
    `import { OpenAPIHono, createRoute } from "@hono/zod-openapi"; import { createFactory } from "hono/factory";
     app.route("/", new OpenAPIHono().openapi(createRoute({ method: "get", path: "/a/{id}" }), ok));
     app.get("/b", ...createFactory().createHandlers(auth, ok));`,
    ["GET /a/:id", "GET /b"],
  );

  test("binds middleware to its very path, or to what its wildcard covers", () => {
    const source = `const log = (c, next) => next(), exact = (c, next) => next();
      app.use(log).use("/a", exact).use("/a/*", auth).get("/a", ok).get("/a/b", ok).get("/ab", ok);`;
    expect(filters(source)).toEqual({
      "GET /a": ["log", "exact", "auth"],
      "GET /a/b": ["log", "auth"],
      "GET /ab": ["log"],
    });
  });
});

describe("paths and parameters", () => {
  lints(
    "a name that the path lacks",
    `app.get("/a/:id", (c) => c.json(c.req.param("key"))); // <- no-unknown-param
     app.get("/b/:id", (c) => { const { key } = c.req.param(); return c.json(key); }); // <- no-unknown-param
     app.get("/c/:id", (c) => c.json(c.req.param("id").length + c.req.param("id").trim()));
     app.route("/:shop", new Hono().get("/d", (c) => c.json(c.req.param("shop"))));`,
  );
  lints("shadowing", `app.get("/:id", ok);\n app.get("/me", ok); // <- no-shadowed-route`);
  lints(
    "a route that is added after mounting",
    `const child = new Hono(); app.route("/a", child);\n child.get("/late", ok); // <- no-ignored-route`,
  );
});

describe("responses", () => {
  lints(
    "a response that is not returned",
    `app.get("/a", async (c) => { c.json({}); }); // <- require-response
     app.get("/b", (c) => ({ a: 1 })); // <- require-response
     app.get("/c", () => new Response("ok"));
     app.get("/d", (c) => { c.status(201); return c.body(null); });
     app.get("/e", (c) => db.stream(c));`,
  );
  lints(
    "an error response that a later one replaces",
    `app.get("/a", (c) => { if (!c.req.query("a")) c.json({}, 400); return c.json({}); }); // <- require-response
     app.get("/b", (c) => { const refusal = c.json({}, 400); return c.req.query("a") ? c.json({}) : refusal; });`,
  );
  lints(
    "errors",
    `import { HTTPException } from "hono/http-exception"; class Gone extends Error { status = 410; }
     app.get("/a", () => { throw new Gone(); }); // <- no-unhandled-exception
     app.get("/b", () => { throw new HTTPException(404); });`,
  );
  lints(
    "an error handler that answers 200",
    `app.get("/a", () => { throw new Error(); });\n app.onError((error, c) => c.json({})); // <- no-lost-status`,
  );
});

describe("middleware", () => {
  lints(
    "a refusal that is not returned, and next that is not awaited",
    `import { createMiddleware } from "hono/factory";
     app.use(createMiddleware(async (c, next) => { if (!c.req.header("a")) c.json({}, 401); await next(); })); // <- no-fail-open-filter
     app.use(async (c, next) => { next(); }); // <- require-filter-next
     app.use(async (c, next) => { await next(); c.header("a", "b"); });
     app.use(async (c, next) => { await next(); c.res = new Response(); });
     app.use(auth).get("/a", async (c) => c.json(await db.one()));`,
  );
  lints("a guard after the route", `app.get("/a/b", ok);\n app.use("/a/*", auth); // <- no-misordered-filter`);
  lints("a guard after the public routes", `app.get("/a/b", ok).use("/a/*", auth).get("/a/c", ok);`);
  lints("a guard without its wildcard", `app.use("/a", auth); // <- no-ineffective-filter\n app.get("/a/b", ok);`);
  lints(
    "installed middleware after the route",
    `import { cors } from "hono/cors"; app.get("/a", ok);\n app.use(cors()); // <- no-misordered-filter`,
  );
});

lintsAlone(
  "a part of an application in a lone file",
  "users.ts",
  `import { Hono } from "hono"; export const users = new Hono();
   users.get("/a/:id", (c) => c.json([c.req.param("shop"), c.req.param("id")]));
   users.get("/b", (c) => { c.json({}); }); // <- require-response`,
);
