import { describe, expect, test } from "vitest";
import { framework, lintsAlone } from "./call-style.js";

const PRELUDE = `import express, { Router, type Request, type Response, type NextFunction } from "express";
  import { db } from "database"; const app = express(); const ok = (req, res) => { res.end(); };
  const auth = (req, res, next) => { if (!req.headers.authorization) return res.sendStatus(401); next(); };`;
const { applications, filters, lints, reads, routes } = framework({ express: "^5.0.0" }, PRELUDE);
const four = framework({ express: "^4.18.0" }, PRELUDE);

describe("routes", () => {
  reads(
    "verbs, chains, lists of paths and regular expressions",
    `app.get("/a", ok).post(["/b", "/c"], ok); app.route("/d").get(ok).put(auth, ok); app.all(/^\\/e/, ok);`,
    ["GET /a", "POST /b", "POST /c", "GET /d", "PUT /d", "ALL /^\\/e/"],
  );
  reads(
    "routers that are mounted across CommonJS files, from a table",
    {
      "server.js": `const app = require("express")(); app.use("/v1/", require("./routes")); app.listen(1);`,
      "routes/index.js": `const router = require("express").Router();
        [["/users", require("./users")]].forEach(([path, child]) => router.use(path, child));
        module.exports = router;`,
      "routes/users.js": `const { Router } = require("express"); const router = new Router();
        for (const verb of ["get", "put"]) router[verb]("/:id", (req, res) => res.end());
        router.get("/", (req, res) => res.end()); module.exports = router;`,
    },
    ["GET /v1/users/:id", "PUT /v1/users/:id", "GET /v1/users"],
  );
  reads(
    "routers in factories and class fields",
    `class Books { path = "/books"; router = Router(); constructor() { this.router.get(this.path, this.list.bind(this)); } list(req, res) { res.end(); } }
     const make = (name) => Router().get("/" + name, ok);
     for (const one of [new Books()]) app.use("/api", one.router);
     app.use("/x", make("a"), make("b"));`,
    ["GET /api/books", "GET /x/a", "GET /x/b"],
  );
  reads(
    "an application that a class makes when another file starts it",
    {
      "index.js": `const Server = require("./server"); new Server("/base").start();`,
      "server.js": `const web = require("express"); const add = require("./add");
        module.exports = class { constructor(base) { this.base = base; }
          async start() { const app = web(); add(app, this.base); app.listen(1); } };`,
      "add.js": `module.exports = (app, base) => app.get(base + "/a", (req, res) => res.end());`,
    },
    ["GET /base/a"],
  );
  reads(
    "a prefix from the environment as its fallback, and no other",
    `app.use(\`/api/\${process.env.V ?? "v1"}\`, Router().get("/a", ok)); app.use(process.env.BASE, Router().get("/b", ok));`,
    ["GET /api/v1/a", "GET /…/b"],
  );
  reads(
    "nothing of maps, clients, agents and settings",
    `import axios from "axios"; import request from "supertest";
     new Map().get("/a", ok); axios.get("/b", ok); request(app).get("/c", ok); app.get("view engine");
     export function load(api) { return api.post("/d", { id: 1 }); }`,
    [],
  );
  reads(
    "nothing of what tsoa generates",
    {
      "app.ts": `import express from "express"; import { RegisterRoutes } from "./routes"; RegisterRoutes(express());`,
      "routes.ts": `// WARNING: This file was auto-generated with tsoa.
        export function RegisterRoutes(app) { app.get("/a", (req, res) => {}); }`,
    },
    [],
  );

  reads(
    "routes that loaders add, behind a prefix from the settings",
    {
      "app.ts": `import express from "express";
        async function start() { const app = express(); await require("./loaders").default({ web: app }); app.listen(1); }
        start();`,
      "config.ts": `export default { api: { prefix: process.env.PREFIX || "/api" } };`,
      "loaders.ts": `import config from "./config"; import routes from "./routes";
        export default async ({ web }) => { web.use(config.api.prefix, routes()); };`,
      "routes.ts": `import { Router } from "express"; const users = (top) => top.use("/users", Router().get("/me", () => {}));
        export default () => { const top = Router(); users(top); return top; };`,
    },
    ["GET /api/users/me"],
  );
  reads(
    "routers that a container makes",
    `import { container } from "tsyringe";
     class Users { router = Router(); constructor() { this.router.get("/a", ok); } }
     class Books { public router: Router; constructor() { this.router = Router(); this.add(); } add() { this.router.get("/b", ok); } }
     app.use("/users", container.resolve(Users).router); app.use("/books", container.resolve(Books).router);`,
    ["GET /users/a", "GET /books/b"],
  );
  reads(
    "a router in a variable that a block declares",
    `function make() { if (true) { var router = Router(); } router.get("/a", ok); return router; } app.use("/x", make());`,
    ["GET /x/a"],
  );
  reads(
    "a router that a constructor function makes",
    `function Api(base) { this.router = Router(); this.add(base); }
     Api.prototype.add = function (base) { this.router.get(base, ok); };
     app.use("/x", new Api("/a").router);`,
    ["GET /x/a"],
  );
  reads(
    "a table that is a map, and verbs in capitals",
    `const table = new Map([["/a", "GET"]]); table.set("/b", "POST");
     for (const [path, verb] of table) app[verb.toLowerCase()](path, ok);
     new Set(["/c"]).forEach((path) => app.put(path, ok));`,
    ["GET /a", "POST /b", "PUT /c"],
  );

  reads(
    "routers that mount each other",
    `const a = Router().get("/x", ok), b = Router().use("/a", a); a.use("/b", b); app.use(a);`,
    ["GET /x"],
  );

  test("follows a long function of any name that is given an imported application", () => {
    const found = routes({
      "app.js": `module.exports = require("express")();`,
      "server.js": `const app = require("./app"); require("./add")(app); app.use((req, res) => res.end());`,
      "add.js": `module.exports = (to) => { for (let n = 0; n < 200; n++) to.get("/" + n, (req, res) => res.end()); };`,
    });
    expect(found).toHaveLength(200);
  });

  test("takes no middleware for a handler that is missing", () => {
    const [route] = routes(`const users = {}; app.get("/a", auth, users.show);`);
    expect([route.handler, route.filters.map(({ name }) => name)]).toEqual([undefined, ["auth"]]);
  });

  test("lists route files that are loaded by a computed name, and reads them alone", () => {
    const [served, alone] = applications({
      "app.js": `const app = require("express")();
        require("fs").readdirSync(process.env.ROUTES).forEach((name) => require("./routes/" + name)(app));`,
      "routes/a.js": `module.exports = (app) => { app.get("/a", (req, res) => res.end()); };`,
    });
    expect(served.complete).toBe(false);
    expect(served.unresolved.map(({ reason }) => reason)).toEqual([expect.stringContaining("cannot be read")]);
    expect([alone.entry, alone.routes.map(({ label }) => label)]).toEqual([undefined, ["GET /a"]]);
  });

  test("gives each route the middleware that comes before it and covers it", () => {
    const source = `const log = (req, res, next) => next(), late = (req, res, next) => next();
      app.use(log); app.use("/admin", auth); app.all("/:any/x", late);
      app.get("/admin/a", express.json(), ok); app.get("/adminx", ok); app.get("/:page/y", ok); app.get("/b/x", ok);
      app.use(late);`;
    expect(filters(source)).toEqual({
      "GET /admin/a": ["log", "auth", "express.json"],
      "GET /adminx": ["log"],
      "GET /:page/y": ["log", "auth?"],
      "GET /b/x": ["log", "late"],
    });
  });

  test("looks through wrappers to the application's own function", () => {
    const found = routes(`import asyncHandler from "express-async-handler";
      const wrap = (fn) => (req, res, next) => Promise.resolve(fn(req, res, next)).catch(next);
      class Users { show(req, res) { res.end(); } } const users = new Users();
      app.get("/a", wrap(ok)); app.get("/b", asyncHandler(ok)); app.get("/c", (req, res) => users.show(req, res));`);
    expect(found.map(({ handler }) => handler.name)).toEqual(["ok", "ok", "Users.show"]);
  });
});

describe("parameters", () => {
  lints(
    "a name that the path lacks",
    `app.get("/a/:id", (req, res) => res.json(req.params.key)); // <- no-unknown-param
     app.get("/b/:id", (req: Request<{ key: string }>, res) => res.end()); // <- no-unknown-param
     app.get("/c/:id", (req: Request<{ id: number }>, res) => res.json(req.params.id)); // <- no-unconverted-param
     app.get("/d/:id", (req: Request<{ id: string }>, res) => res.json(req.params.id));`,
  );
  lints(
    "a parameter of the mount path needs mergeParams",
    `const plain = Router(), merged = Router({ mergeParams: true });
     plain.get("/a", (req, res) => res.json(req.params.shop)); // <- no-unknown-param
     merged.get("/b", (req, res) => res.json(req.params.shop));
     app.use("/:shop", plain, merged);`,
  );
  lints(
    "a callback for a name that no path has",
    `app.param("key", (req, res, next) => next()); // <- no-ineffective-filter
     app.param("id", (req, res, next) => next()); app.get("/:id", ok);`,
  );
  lints(
    "middleware has the parameters of its own path, until the route is reached",
    `app.use((req, res, next) => { db.log(req.params.id.trim()); next(); }); // <- no-unknown-param
     app.use("/:id", (req, res, next) => { db.log(req.params.id.trim()); next(); });
     app.use((req, res, next) => { res.on("finish", () => db.log(req.params.id.trim())); next(); });
     app.get("/:id", ok);`,
  );
  test("binds a callback to the parameters of its own router", () => {
    const source = `app.param("id", auth); app.use("/a", Router().get("/:id", ok)); app.use("/b/:id", Router().get("/", ok));`;
    expect(filters(source)).toEqual({ "GET /a/:id": [], "GET /b/:id": ["auth"] });
  });
  lints("an unused parameter", `app.get("/a/:id", (req, res) => res.end()); // <- no-unused-param`, "no-unused-param");
});

describe("paths", () => {
  const old = (marker) =>
    `app.get("/a/:id?", ok); ${marker}\n app.use("*", (req, res) => res.sendStatus(404)); ${marker}`;
  lints("version 4 syntax on 5", old("// <- valid-path"));
  four.lints("version 4 syntax on 4", old(""));
  lints(
    "shadowing, unless the winner hands on or the two are alternatives",
    `app.get("/a/:id", ok);
     app.get("/a/me", ok); // <- no-shadowed-route
     app.get("/b/:id", (req, res, next) => (req.params.id === "me" ? next() : res.end())); app.get("/b/me", ok);
     if (process.env.X) app.get("/c", ok); else app.get("/c", ok);`,
  );
  lints(
    "a handler with four parameters",
    `app.get("/a", (req, res, next, db) => res.end()); // <- no-ignored-route
     app.get("/b", ok, (error, req, res, next) => res.sendStatus(500));`,
  );
});

describe("responses", () => {
  lints(
    "answers that are not sent, or sent twice",
    `app.get("/a", (req, res) => { return res.status(404); }); // <- require-response
     app.get("/b", (req, res) => { return { a: 1 }; }); // <- require-response
     app.get("/c", (req, res) => { if (!req.query.a) res.sendStatus(400);
       res.json({}); }); // <- no-double-response
     app.get("/d", (req, res) => { db.find((rows) => res.json(rows)); });`,
  );
  lints(
    "an empty handler, unless installed middleware answers before it",
    `import passport from "passport"; app.get("/login", passport.authenticate("github"), (req, res) => {});
     app.post("/a", express.json(), (req, res) => {}); // <- require-response`,
  );
  const status = (marker) => `app.get("/a", (req, res) => { res.send(404); }); ${marker}`;
  lints("send(404) on 5", status("// <- no-lost-status"));
  four.lints("send(404) on 4", status(""));
  lints(
    "a wrapper that sends what the handler returns",
    `const json = (fn) => async (req, res) => { res.json(await fn(req, res)); };
     app.get("/a", json((req, res) => ({ a: 1 })));
     app.get("/b/:id", json((req) => db.find(req.params.key))); // <- no-unknown-param`,
  );
});

describe("middleware", () => {
  lints(
    "a refusal that goes on, and a way that does not",
    `app.use((req, res, next) => { if (!req.headers.key) res.sendStatus(401);
       next(); }); // <- no-fail-open-filter
     app.use((req, res, next) => { if (req.query.a) next(); }); // <- require-filter-next
     app.get("/a", ok);`,
  );
  lints("a guard after every route", `app.get("/a", ok);\n app.use(auth); // <- no-misordered-filter`);
  lints(
    "middleware after a route that needs what it provides",
    `const identify = (req, res, next) => { req.user = {}; next(); };
     app.get("/public", (req, res) => res.json(req.user?.id));
     app.get("/me", (req, res) => res.json(req.user.id));
     app.post("/a", (req, res) => res.json(req.body.name));
     app.use(identify); // <- no-misordered-filter
     app.use(express.json()); // <- no-misordered-filter
     app.get("/b", ok);`,
  );
  lints(
    "a route that parses its own body, ahead of the parser",
    `app.post("/hook", express.raw(), (req, res) => res.json(req.body.length)); app.use(express.json()); app.get("/b", ok);`,
  );
  lints(
    "middleware for the requests that no route takes",
    `app.get("/a", ok); app.use((req, res, next) => { db.log(req.url); next(); });
     app.use((req, res, next) => (req.accepts("html") ? res.sendFile("index.html") : next()));
     app.use((req, res, next) => next(new Error("not found")));`,
  );
  lints("a guard after the handler", `app.get("/a", ok, auth); // <- no-misordered-filter`);
  lints("a guard after the public routes", `app.get("/a", ok); app.use(auth); app.get("/b", ok);`);
  lints("a guard before static files", `app.get("/a", ok); app.use(auth); app.use(express.static("private"));`);
  lints("a guard before routes that come later", `db.open().then(() => app.get("/a", ok)); app.use(auth);`);
  lints("middleware with four parameters", `app.use((req, res, next, db) => next()); // <- no-ineffective-filter`);
  lints(
    "a factory that is not called",
    `const role = (name) => (req, res, next) => next();
     app.use(express.json); // <- no-ineffective-filter
     app.get("/a", role, ok); // <- no-ineffective-filter
     app.get("/b", express.json(), role("admin"), ok);`,
  );
  lints(
    "a route without a guard",
    `app.get("/a", ok); // <- require-guard
     app.get("/b", auth, ok);`,
    "require-guard",
  );
});

describe("errors", () => {
  lints(
    "an error handler that Express does not know for one",
    `app.get("/a", ok);
     app.use((err, req, res) => res.sendStatus(500)); // <- no-ineffective-filter
     app.use((err, req, res, next = null) => res.sendStatus(500)); // <- no-ineffective-filter`,
  );
  lints(
    "an error handler ahead of its routes",
    `app.use((err, req, res, next) => res.sendStatus(500)); // <- no-misordered-filter
     app.get("/a", ok);`,
  );
  lints(
    "an error handler for the body parser",
    `app.use(express.json());
     app.use((err, req, res, next) => (err instanceof SyntaxError ? res.sendStatus(400) : next(err)));
     app.get("/a", ok);`,
  );
  lints(
    "an error handler that answers 200",
    `app.get("/a", ok);\n app.use((err, req, res, next) => res.json({ error: err.message })); // <- no-lost-status`,
  );
  lints(
    "an error without a status",
    `import createError from "http-errors"; class Missing extends Error {}
     app.get("/a", (req, res) => { if (req.query.a) throw new Missing(); res.end(); }); // <- no-unhandled-exception
     app.get("/b", (req, res) => { throw createError(404); });
     app.get("/c", (req, res) => { res.status(404); throw new Missing(); });`,
  );
  lints(
    "an error that a handler takes",
    `class Missing extends Error {} app.get("/a", (req, res) => { throw new Missing(); });
     app.use((err, req, res, next) => res.sendStatus(404));`,
  );
  const rejecting = (marker) => `app.get("/a", async (req, res) => {
    const a = await db.one(); ${marker}
    res.json([a, await db.two()]); });`;
  four.lints("a rejection on 4, once a handler", rejecting("// <- no-unhandled-rejection"));
  lints("a rejection on 5", rejecting(""));
  four.lints("a rejection under express-async-errors", `import "express-async-errors"; ${rejecting("")}`);
  four.lints(
    "a rejection under wrappers",
    `const caught = (fn) => (req, res, next) => { Promise.resolve(fn(req, res, next)).catch(next); };
     const tried = (fn) => async (...args) => { try { await fn(...args); } catch (error) { args[2](error); } };
     const bare = (fn) => (req, res, next) => fn(req, res, next);
     app.get("/a", caught(async (req, res) => { res.json(await db.one()); }));
     app.get("/b", tried(async (req, res) => { res.json(await db.one()); }));
     app.get("/c", bare(async (req, res) => { res.json(await db.one()); })); // <- no-unhandled-rejection`,
  );
});

describe("apart from an application", () => {
  lints("a handler in a file of its own", {
    "app.js": `const app = require("express")(); app.get("/:id", require("./users").show);`,
    "users.js": `exports.show = (req, res) => res.json(req.params.key); // <- no-unknown-param`,
  });
  lintsAlone(
    "a router in a lone file, of an unknown version",
    "users.ts",
    `import { Router } from "express"; import { db } from "./db";
     export const plain = Router(), merged = Router({ mergeParams: true });
     plain.get("/a/:id", (req, res) => res.json(req.params.key)); // <- no-unknown-param
     plain.get("/b/:id?", async (req, res) => { await db.one(); res.send(404); });
     plain.get("/c/*rest", (req, res) => res.json(req.params.rest));
     merged.get("/:id", (req, res) => res.json(req.params.key));`,
  );
  lintsAlone(
    "middleware that nothing binds, and a helper beside it",
    "auth.ts",
    `import type { NextFunction, Request, Response } from "express";
     export function auth(req: Request, res: Response, next: NextFunction) {
       if (!req.headers.key) res.sendStatus(401);
       next(); // <- no-fail-open-filter
     }
     export function remember(req: Request, res: Response) { res.cookie("a", req.ip); }`,
  );
  lintsAlone(
    "a function that takes the application",
    "routes.js",
    `module.exports = (app) => {
       app.get("/a", (req, res) => { res.status(204); }); // <- require-response
     };`,
  );
  lints("routes that each test adds to an application of its own", {
    "a.test.ts": `import express from "express"; let app; beforeEach(() => { app = express(); });
      it("a", () => { app.get("/a", (req, res) => res.end()); });
      it("b", () => { app.get("/a", (req, res) => res.end()); });`,
  });
  lints(
    "an application under Nest",
    `import { NestFactory } from "@nestjs/core"; import { ExpressAdapter } from "@nestjs/platform-express";
     app.get("/health", ok); app.use(auth); class Root {} NestFactory.create(Root, new ExpressAdapter(app));`,
  );
});

describe("middleware that answers every request", () => {
  lints(
    "hides the routes after it",
    `app.use("/shop", (req, res) => { res.sendStatus(404); }); // <- no-misordered-filter
     app.use("/shop", Router().get("/a", ok).get("/b", ok));`,
  );
  lints(
    "is in place after its routes, on another path, or on a condition",
    `if (process.env.DOWN) app.use((req, res) => { res.sendStatus(503); });
     app.use("/health", ok);
     app.use("/shop", Router().get("/a", ok).use(ok));
     app.use(function (req, res) { if (db.isUp) arguments[2](); else res.end(); });
     app.get("/b", ok).use(ok);`,
  );
});
