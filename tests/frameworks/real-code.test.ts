import { describe, expect, test } from "vitest";
import { framework } from "./call-style.js";

const EXPRESS = `import express from "express"; import { db } from "database";
  const app = express(); const ok = (req, res) => { res.end(); };`;
const express = framework({ express: "^4.0.0" }, EXPRESS);
const koa = framework(
  { koa: "^3.0.0", "@koa/router": "^15.0.0" },
  `import Koa from "koa"; import Router from "@koa/router";
   const ok = (ctx) => { ctx.body = "ok"; };`,
);
const fastify = framework({ fastify: "^5.0.0" }, "");
const hono = framework({ hono: "^4.0.0" }, "");
const routerFor = (path) => `module.exports = require("express").Router().get("${path}", (req, res) => res.end());`;

describe("tables that start-up fills", () => {
  express.reads(
    "a Map of lists, and a Set without its repeats",
    `const table = new Map();
     function add(path, method) {
       const methods = table.get(path);
       if (methods) methods.push(method);
       else table.set(path, [method]);
     }
     add("/a", "get"); add("/a", "put"); add("/a", "get"); add("/b", "post");
     for (const path of table.keys()) new Set(table.get(path)).forEach((method) => app[method](path, ok));`,
    ["GET /a", "PUT /a", "POST /b"],
  );
  express.reads(
    "the last value of a key",
    `const paths = new Map().set("home", "/old").set("home", "/new"); app.get(paths.get("home"), ok);`,
    ["GET /new"],
  );
  express.reads(
    "groups that are filled on conditions, each entry once",
    `import { sortBy } from "lodash";
     const groups = new Map();
     function add(group, path) {
       if (!groups.has(group)) groups.set(group, []);
       groups.get(group).push(path);
     }
     if (process.env.A) add("open", "/a");
     if (process.env.B) add("open", "/b");
     for (const path of sortBy(groups.get("open"))) app.get(path, ok);`,
    ["GET /a", "GET /b"],
  );
  express.reads(
    "each function of a table that is picked from by a setting",
    `const parts = { shop: (on) => on.get("/shop", ok), blog: (on) => on.get("/blog", ok) }; parts[process.env.PART](app);`,
    ["GET /shop", "GET /blog"],
  );
  express.reads(
    "what is added once a promise of nothing has resolved",
    `async function connect() { await db.open(); }
     function addRoutes() { app.get("/a", ok); }
     connect().then(() => addRoutes()); app.listen(1);`,
    ["GET /a"],
  );
  express.reads(
    "a router that a getter makes",
    `class Books { get routes() { return express.Router().get("/:id", ok); } }
     app.use("/books", new Books().routes); app.listen(1);`,
    ["GET /books/:id"],
  );

  test("does not take a Map that seems empty for one that is", () => {
    const [application] = express.applications(
      `export const parts = new Map(); for (const [path, part] of parts) app.use(path, part);
       app.get(parts.get("home"), ok); app.listen(1);`,
    );
    expect(application.complete).toBe(false);
    expect(application.routes.map(({ path }) => path.known)).toEqual([false]);
  });
});

describe("modules that start-up finds on disk", () => {
  express.reads(
    "those of a folder",
    {
      "app.js": `const fs = require("fs"), path = require("path"), app = require("express")();
        const folder = path.join(__dirname, "routes");
        fs.readdirSync(folder).filter((name) => /\\.js$/.test(name))
          .forEach((name) => app.use("/" + path.basename(name, ".js"), require(path.join(folder, name))));
        app.listen(1);`,
      "routes/books.js": routerFor("/:id"),
      "routes/users.js": routerFor("/me"),
      "routes/notes.md": "",
    },
    ["GET /books/:id", "GET /users/me"],
  );
  express.reads(
    "those of nested folders",
    {
      "app.js": `const fs = require("fs"), app = require("express")();
        function load(folder, prefix) {
          for (const name of fs.readdirSync(folder)) {
            if (fs.statSync(folder + "/" + name).isDirectory()) load(folder + "/" + name, prefix + "/" + name);
            else app.use(prefix, require(folder + "/" + name));
          }
        }
        load(__dirname + "/routes", "/api"); app.listen(1);`,
      "routes/books/index.js": routerFor("/:id"),
      "routes/home.js": routerFor("/home"),
    },
    ["GET /api/books/:id", "GET /api/home"],
  );
  fastify.reads(
    "the autoloaded ones that pass the filters",
    {
      "app.ts": `import Fastify from "fastify"; import autoload from "@fastify/autoload";
        const filters = { matchFilter: (path) => path.endsWith(".route.ts"), ignorePattern: /^old/ };
        Fastify().register(autoload, { dir: import.meta.dirname + "/parts", ...filters }).listen();`,
      "parts/books/list.route.ts": `export default async (app) => { app.get("/list", async () => []); };`,
      "parts/books/old.route.ts": "export default missing;",
      "parts/books/store.ts": "export default missing;",
    },
    ["GET /books/list"],
  );
  express.reads(
    "TypeScript sources by their compiled names",
    {
      "app.ts": `import { readdirSync } from "node:fs"; import path from "node:path"; ${EXPRESS}
        for (const name of readdirSync(path.join(__dirname, "routes")))
          if (name.endsWith(".js")) app.use("/" + path.parse(name).name, require("./routes/" + name));
        app.listen(1);`,
      "routes/books.ts": routerFor("/:id"),
    },
    ["GET /books/:id"],
  );
  express.reads(
    "those that match a glob",
    {
      "app.js": `const glob = require("glob"), path = require("path"), app = require("express")();
        for (const file of glob.sync("parts/*/routes.js")) app.use("/api", require(path.join(process.cwd(), file)));
        app.listen(1);`,
      "parts/a/routes.js": routerFor("/a"),
      "parts/b/routes.js": routerFor("/b"),
      "parts/b/other.js": "",
    },
    ["GET /api/a", "GET /api/b"],
  );
  express.reads(
    "a path from a JSON file",
    {
      "app.ts": `import settings from "./settings.json"; ${EXPRESS} app.get(settings.paths.home, ok);`,
      "settings.json": `{ "paths": { "home": "/start" } }`,
    },
    ["GET /start"],
  );

  test("gives autoloaded routes the hooks of their folders", () => {
    const route = `export default async (app) => { app.get("/list", async () => []); };`;
    const files = (options) => ({
      "app.ts": `import Fastify from "fastify"; import autoload from "@fastify/autoload"; import path from "node:path";
        const app = Fastify();
        app.register(autoload, { dir: path.join(import.meta.dirname, "routes"), ${options} }); app.listen();`,
      "routes/admin/autohooks.ts": `async function check() {} export default async (app) => { app.addHook("onRequest", check); };`,
      "routes/admin/users/index.ts": route,
      "routes/admin/home.ts": route,
      "routes/home.ts": route,
    });
    expect(fastify.filters(files("autoHooks: true, cascadeHooks: true"))).toEqual({
      "GET /list": [],
      "GET /admin/list": ["check"],
      "GET /admin/users/list": ["check"],
    });
    expect(fastify.filters(files("autoHooks: true"))["GET /admin/users/list"]).toEqual([]);
  });
});

describe("which applications there are", () => {
  koa.reads(
    "one that a package extends and returns",
    `import withSockets from "koa-websocket";
     withSockets(new Koa()).use(new Router({ prefix: "/v1" }).get("/a", ok).routes()).listen(1);`,
    ["GET /v1/a"],
  );
  koa.reads(
    "a part once, where it is mounted",
    {
      "api.ts": `import Koa from "koa"; import Router from "@koa/router";
        export function createApi() { return new Koa().use(new Router().get("/a", (ctx) => { ctx.body = 1; }).routes()); }`,
      "tenants/tenant.ts": `import Koa from "koa"; import mount from "koa-mount"; import * as parts from "../parts";
        export class Tenant { start() { new Koa().use(mount("/api", parts.createApi())).listen(1); } }`,
      "parts.ts": `export * from "./api";`,
    },
    ["GET /api/a"],
  );
  hono.reads(
    "one whose `fetch` is exported",
    {
      "a/main.ts": `import { Hono } from "hono"; const site = new Hono().get("/a", (c) => c.text("a"));
        export default { port: 1, fetch: site.fetch };`,
    },
    ["GET /a"],
  );
});

describe("rejections on Express 4", () => {
  express.lints(
    "a method of an unknown object that the project writes so that it cannot reject",
    `class Mailer { async deliver() { try { await db.send(); } catch { return false; } } }
     class Ledger { async book() { await db.insert(); } }
     app.get("/a", async (req, res) => { res.json(await req.mailer.deliver()); });
     app.get("/b", async (req, res) => { res.json(await req.ledger.book()); }); // <- no-unhandled-rejection
     app.get("/c", async (req, res) => { res.json(await req.user.save()); }); // <- no-unhandled-rejection`,
  );
  express.lints(
    "a wrapper that finds `next` among its arguments",
    `const caught = (fn) => (...args) => { const next = args[args.length - 1]; return Promise.resolve(fn(...args)).catch(next); };
     app.get("/a", caught(async (req, res) => { res.json(await db.find()); }));
     app.get("/b", caught(async (req, res) => { await db.find(); })); // <- require-response`,
  );
  express.lints(
    "promises that always resolve",
    `import fs from "fs-extra"; import { setTimeout as pause } from "node:timers/promises";
     async function active(users) { return users.filter(Boolean); }
     app.get("/a", async (req, res) => { await pause(5); res.json(await fs.pathExists("a")); });
     app.get("/b", async (req, res) => { res.json(await active(req.body)); });
     app.get("/c", async (req, res) => { res.json(await fs.readJson("a")); }); // <- no-unhandled-rejection`,
  );
  express.lints(
    "tidying up after the answer, in a process that outlives a rejection",
    `process.on("unhandledRejection", console.error);
     app.get("/a", async (req, res, next) => {
       try { res.json(await db.find()); } catch (error) { next(error); } finally { await db.release(); }
     });
     app.get("/b", async (req, res) => { await db.release(); res.end(); }); // <- no-unhandled-rejection`,
  );
  express.lints(
    "a returned promise that has caught its own errors",
    `async function list(req, res) { try { res.json(await db.find()); } catch { return res.status(500).end(); } }
     app.get("/b", async (req, res) => { await list(req, res); });
     app.get("/a", async (req, res) => { try { return list(req, res); } catch { res.sendStatus(500); } });`,
  );
});

describe("look-alikes of faults", () => {
  express.lints(
    "an error handler for one path that tests for its error",
    `app.get("/a", ok);
     app.use("/a", (error, req, res, next) => { if (error) res.sendStatus(500); });
     app.use((error, req, res, next) => { if (error.status) res.sendStatus(error.status); }); // <- require-response`,
  );
  express.lints(
    "a handler that refuses one of its own paths",
    `app.get(["/a", "/a/:id"], (req, res) => { if (!req.params.id) throw db.missing(); res.json(req.params.id); });
     app.get(["/b", "/b/:id"], (req, res) => { res.json(req.params.id.trim()); }); // <- no-unknown-param`,
  );
  hono.lints("an error class whose constructor returns an HTTP exception", {
    "app.ts": `import { Hono } from "hono"; import { HTTPException } from "hono/http-exception";
      class Missing { constructor() { return new HTTPException(404); } }
      class Lost extends Error {}
      export default new Hono()
        .get("/a", () => { throw new Missing(); })
        .get("/b", () => { throw new Lost(); }); // <- no-unhandled-exception`,
  });
  express.lints(
    "shared code that reads a parameter with `?.`",
    `const audit = (req, res, next) => { db.note({ id: req.params?.id }); next(); };
     app.get("/a", audit, ok); app.get("/a/:id", audit, ok);`,
  );
  koa.lints(
    "a guard for the proxy behind it",
    `import proxy from "koa-proxies";
     const app = new Koa().use(new Router().get("/a", ok).routes());
     const site = proxy("*", {});
     app.use(async function sessionGuard(ctx, next) { if (!ctx.session) ctx.throw(401); await next(); });
     app.use(async (ctx, next) => (ctx.path.startsWith("/api") ? next() : site(ctx, next)));
     app.listen(1);`,
  );

  test("a body that middleware fills is not expected of the client", () => {
    const routes = express.routes(
      `const addOwner = (req, res, next) => { req.body.owner = 1; next(); };
       const list = () => (req, res) => res.json(req.body.owner);
       app.get("/a", addOwner, list()); app.get("/b", list());`,
    );
    expect(routes.map(({ bodyReads }) => bodyReads.length)).toEqual([0, 1]);
  });
});
