import { describe, expect, test } from "vitest";
import { typeArgumentsOf, declarations } from "../../lib/frameworks/calls/route-declaration.js";
import { framework, lintsAlone } from "./call-style.js";

const { applications, filters, lints, reads, routes } = framework(
  { fastify: "^5.0.0" },
  `import Fastify from "fastify"; import fp from "fastify-plugin"; import { db } from "database";
   const app = Fastify(); const ok = async () => "ok";
   const auth = async (request, reply) => { if (!request.headers.authorization) return reply.code(401).send(); };`,
);

describe("routes", () => {
  reads(
    "shorthands and whole declarations",
    `app.get("/a", ok).post("/b", {}, ok).put("/c", { handler: ok });
     app.withTypeProvider().route({ method: ["GET", "DELETE"], url: "/d", handler: ok });`,
    ["GET /a", "POST /b", "PUT /c", "GET /d", "DELETE /d"],
  );
  reads(
    "prefixes, which a plugin that shares its scope ignores",
    `app.register(async (v1) => { v1.register(async (users) => { users.get("/", ok); users.get("/:id", ok); }, { prefix: "users" }); }, { prefix: "/v1/" });
     app.register(fp(async (same) => { same.get("/a", ok); }), { prefix: "/ignored" });`,
    ["GET /v1/users", "GET /v1/users/:id", "GET /a"],
  );
  reads(
    "plugins that are required, imported or loaded from a folder",
    {
      "server.js": `const path = require("node:path"); const app = require("fastify")();
        app.register(require("./a"), { prefix: "/a" }); app.register(import("./b.mjs"));
        app.register(require("@fastify/autoload"), { dir: path.join(__dirname, "routes"), options: { prefix: "/api" } });`,
      "a.js": `module.exports = (instance, options, done) => { instance.get("/x", async () => 1); done(); };`,
      "b.mjs": `export default async function (f) { f.get("/b", async () => 1); }`,
      "routes/root.js": `module.exports = async (fastify) => { fastify.get("/", async () => 1); };`,
      "routes/users/index.js": `module.exports = async (fastify) => { fastify.get("/:id", async () => 1); };`,
    },
    ["GET /a/x", "GET /b", "GET /api", "GET /api/users/:id"],
  );

  framework({ fastify: "^5.0.0", "fastify-cli": "^7.0.0" }, "").reads(
    "the plugin that fastify-cli starts as an application",
    { "app.js": `module.exports = async (fastify) => { fastify.get("/a", async () => 1); };` },
    ["GET /a"],
  );

  test("lists a plugin that cannot be read", () => {
    const [{ complete, unresolved }] = applications(`import lost from "./lost"; app.register(lost);`);
    expect([complete, unresolved.map(({ reason }) => reason)]).toEqual([
      false,
      ["This plugin cannot be read, because the import `./lost` does not resolve."],
    ]);
  });

  test("stops following a plugin that registers itself", () => {
    const [{ complete, routes }] = applications(`const again = async (inner) => { inner.register(again); };
      app.register(again).get("/a", ok);`);
    expect([complete, routes.map(({ label }) => label)]).toEqual([false, ["GET /a"]]);
  });

  test("gives each route the hooks of its scopes, phase by phase", () => {
    const source = `const own = async () => {}, late = async () => {}, shared = async () => {};
      app.register(async (inner) => { inner.addHook("preHandler", auth); inner.get("/a", { onRequest: own }, ok); });
      app.register(fp(async (same) => { same.addHook("preValidation", shared); }));
      app.get("/b", ok); app.addHook("onRequest", late);`;
    expect(filters(source)).toEqual({ "GET /a": ["late", "own", "shared", "auth"], "GET /b": ["late", "shared"] });
  });

  test("keeps a route's schema and type arguments", () => {
    const [route] = routes(`app.get<{ Reply: string }>("/a", { schema: { tags: [] } }, ok);`);
    expect(declarations.get(route).schema.kind).toBe("object");
    expect(typeArgumentsOf(route).map(({ of, types }) => [of, types.length])).toEqual([["call", 1]]);
  });
});

describe("parameters and paths", () => {
  lints(
    "a generic or a schema that contradicts the path",
    `app.get<{ Params: { key: string } }>("/a/:id", ok); // <- no-unknown-param
     app.get("/b/:id", { schema: { params: { type: "object", properties: { key: {} }, required: ["key"] } } }, ok); // <- no-unknown-param
     app.get<{ Params: { id: number } }>("/c/:id", ok); // <- no-unconverted-param
     app.get<{ Params: { id: number } }>("/d/:id", { schema: { params: { type: "object", properties: { id: { type: "integer" } } } } }, ok);
     app.register(async (shop) => { shop.get("/e", async (request) => request.params.shop); }, { prefix: "/:shop" });`,
  );
  lints(
    "duplicates, where order never shadows",
    `app.get("/a/:id", ok); app.get("/a/me", ok);
     app.get("/a/:key", ok); // <- no-shadowed-route
     app.get("/b", { constraints: { version: "1.0.0" } }, ok); app.get("/b", { constraints: { version: "2.0.0" } }, ok);`,
  );
  lints("a wildcard with a name", `app.get("/a/*rest", ok); // <- valid-path\n app.get("/b/*", ok);`);
});

describe("start-up", () => {
  lints(
    "a plugin that is ready twice, or never",
    `app.register(async (inner, options, done) => { inner.get("/a", ok); }); // <- no-ignored-route
     app.register((inner, options, done) => { inner.get("/b", ok); }); // <- no-ignored-route
     app.register((inner, options, done) => { inner.get("/c", ok); done(); });
     app.register((inner, options, done) => db.open());`,
  );
  lints(
    "a body schema on GET",
    `const schema = { body: { type: "object" } }; app.post("/a", { schema }, ok);
     app.get("/a", { schema: { body: { type: "object" } } }, ok); // <- no-ignored-route`,
  );
});

describe("responses", () => {
  lints(
    "a reply that is returned unsent",
    `app.delete("/a", async (request, reply) => { return reply.code(204); }); // <- require-response
     app.delete("/b", async (request, reply) => { reply.code(204); });
     app.delete("/c", async (request, reply) => reply.code(204).send());
     app.delete("/d", (request, reply) => { reply.code(204); }); // <- require-response
     app.get("/e", async (request, reply) => { db.find((rows) => reply.send(rows)); return reply; });`,
  );
  lints("a WebSocket", `app.get("/a", { websocket: true }, (socket, request) => { socket.on("message", db.save); });`);
  lints(
    "an error handler that answers 200",
    `app.get("/a", ok);\n app.setErrorHandler((error, request, reply) => { reply.send({ error: 1 }); }); // <- no-lost-status`,
  );
  lints(
    "an error handler that sends the error, whose status Fastify takes",
    `app.get("/a", ok); app.setErrorHandler((error, request, reply) => { reply.send(error); });`,
  );
  lints(
    "an error without a status",
    `class Missing extends Error {} class Gone extends Error { statusCode = 410; }
     app.get("/a", async () => { throw new Missing(); }); // <- no-unhandled-exception
     app.get("/b", async () => { throw new Gone(); });
     app.register(async (inner) => {
       inner.get("/c", async () => { throw new Missing(); });
       inner.setErrorHandler((error, request, reply) => reply.code(404).send());
     });`,
  );
});

describe("hooks", () => {
  lints(
    "done, and the promise that replaces it",
    `app.addHook("onRequest", async (request, reply, done) => { done(); }); // <- require-filter-next
     app.addHook("onRequest", (request, reply) => { request.id = 1; }); // <- require-filter-next
     app.addHook("onRequest", (request, reply, done) => { done(); });
     app.addHook("onRequest", (request) => db.log(request.url));
     app.addHook("onSend", async (request, reply, payload) => payload);
     app.addHook("onSend", (request, reply, payload, done) => { done(null, payload); });
     app.addHook("onClose", (instance) => {});
     app.get("/a", ok);`,
  );
  lints(
    "false as a refusal, in a hook that is kept by name",
    `app.decorate("check", async (request) => { if (!request.headers.key) return false; }); // <- no-fail-open-filter
     app.get("/a", { preHandler: [app.check, auth] }, ok);`,
  );
  lints(
    "a hook in a plugin without routes",
    `app.register(async (inner) => { inner.addHook("onRequest", auth); }); // <- no-ineffective-filter
     app.register(fp(async (same) => { same.addHook("onRequest", auth); }));
     app.get("/a", ok);`,
  );
  lints("a hook after its route", `app.get("/a", ok); app.addHook("onRequest", auth);`);
  lints(
    "a hook that is given wrongly",
    `app.get("/a", { prehandler: auth }, ok); // <- no-ineffective-filter
     app.get("/b", auth, ok); // <- no-ineffective-filter`,
  );
});

lintsAlone(
  "a plugin in a lone file, whose prefix is unknown",
  "users.ts",
  `import type { FastifyInstance } from "fastify";
   export default async function (scope: FastifyInstance) {
     scope.get("/a/:id", async (request) => [request.params.shop, request.params.id]);
     scope.delete("/b", async (request, reply) => reply.code(204)); // <- require-response
   }`,
);

describe("hooks and schemas", () => {
  lints(
    "the body is not there before preValidation",
    `app.post("/a", { preParsing: [async (request) => { const { name } = request.body; }] }, ok); // <- no-misordered-filter
     app.post("/b", { preValidation: async (request) => { db.log(request.body.name); } }, ok);
     app.post("/c", { onRequest: async (request) => { db.log(request.body, request.body?.name); } }, ok);
     app.post("/d", { onRequest: async (request) => { request.body = {}; request.body.name = "a"; } }, ok);`,
  );
  lints(
    "addHook refuses a name that is nearly a hook's",
    `app.addHook("onrequest", auth); // <- no-ineffective-filter
     app.addHook("onReady", async () => {}).get("/a", ok);`,
  );
  lints(
    "a library's schema names parameters too",
    `import { Type } from "@sinclair/typebox"; import { z } from "zod";
     app.get("/a/:id", { schema: { params: Type.Object({ key: Type.String() }) } }, ok); // <- no-unknown-param
     app.get("/b/:id", { schema: { params: z.object({ key: z.string() }) } }, ok); // <- no-unknown-param
     app.get("/c/:id", { schema: { params: z.object({ id: z.string(), page: z.string().optional() }) } }, ok);`,
  );
});
