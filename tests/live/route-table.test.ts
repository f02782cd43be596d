import { expect, test } from "vitest";
import { routewise } from "../cli/routewise.js";
import { start, write } from "./harness/index.js";

// Each application answers `GET /registered` with what its framework holds, as "METHOD path" lines.

const express = (optional) => `
  import express from "express";
  const app = express(), api = express.Router(), users = express.Router();
  const answer = (request, response) => response.end();
  users.route("/:id").get(answer).delete(answer);
  users.get("${optional}", answer);
  for (const name of ["bills", "teams"]) api.post("/" + name, answer);
  api.use("/users", users);
  app.use("/api", api);
  app.put(["/a", "/b"], answer);
  app.get("/registered", (request, response) => {
    // A layer does not keep the path of its mount, but tells whether it takes one.
    const mountOf = (layer) => ["/api", "/users"].find((path) => layer.match(path));
    const listed = (stack, base) => stack.flatMap((layer) => {
      if (!layer.route) return layer.handle.stack ? listed(layer.handle.stack, base + mountOf(layer)) : [];
      const paths = [layer.route.path].flat();
      return Object.keys(layer.route.methods).flatMap((method) => paths.map((path) => method.toUpperCase() + " " + base + path));
    });
    response.json(listed((request.app._router ?? request.app.router).stack, ""));
  });`;

const APPLICATIONS = {
  express4: express("/:id/files/:name?"),
  express5: express("/:id/files{/:name}"),
  fastify: `
    import fastify from "fastify";
    const app = fastify({ exposeHeadRoutes: false }), registered = [];
    app.addHook("onRoute", ({ method, url }) => { registered.push(...[method].flat().map((one) => one + " " + url)); });
    const answer = async () => "";
    app.register(async (api) => {
      for (const name of ["bills", "teams"]) api.post("/" + name, answer);
      api.register(async (users) => {
        users.get("/", answer).get("/:id/files/*", answer);
        users.route({ method: ["GET", "DELETE"], url: "/:id", handler: answer });
      }, { prefix: "/users" });
    }, { prefix: "/api" });
    app.get("/registered", async () => registered);`,
  koa: `
    import Koa from "koa"; import Router from "@koa/router";
    const app = new Koa(), root = new Router(), api = new Router({ prefix: "/api" }), users = new Router();
    const answer = (context) => { context.body = ""; };
    users.get("/:id", answer).delete("/:id", answer).get("user-files", "/:id/files/:name", answer);
    for (const name of ["bills", "teams"]) api.post("/" + name, answer);
    api.use("/users", users.routes());
    root.use(api.routes()).put(["/a", "/b"], answer);
    root.get("/registered", (context) => {
      context.body = context.router.stack.flatMap(({ methods, path }) =>
        methods.filter((method) => method !== "HEAD").map((method) => method + " " + path));
    });
    app.use(root.routes());`,
  hono: `
    import { Hono } from "hono";
    const app = new Hono(), api = new Hono().basePath("/api"), users = new Hono();
    const answer = (context) => context.text("");
    users.get("/:id{[0-9]+}", answer).delete(answer).get("/:id/files/:name?", answer);
    for (const name of ["bills", "teams"]) api.post("/" + name, answer);
    api.route("/users", users);
    app.route("/", api).on(["PUT", "PATCH"], "/a", answer);
    app.get("/registered", (context) => context.json(app.routes.map(({ method, path }) => method + " " + path)));`,
  router: `
    abstract class Base { @Filter("before") log(): void {} @Get("/count") count(): number { return 0; } }
    @Controller("/users") class Users extends Base {
      @Get("/:id", "/:id/files/?:name") @Delete("/:id") show(id: string): string { return id; }
    }
    @Controller("/bills", { implicit: "resourceful" }) class Bills extends Base {
      index(): void {} create(): void {} edit(id: string): void {}
    }
    class TeamMembers extends Base {}
    @Controller("/registered") class Registered {
      @Get("/") list(): string[] { return server.routes.map(({ method, path }) => method + " " + path); }
    }
    const server = createServer([Users, Bills, TeamMembers, Registered]);
    server.listen(3000);`,
};

/** These try routes in the order of their registration. */
const KEEPS_ORDER = /^(?:express|koa|hono)/;

test.for(Object.keys(APPLICATIONS) as (keyof typeof APPLICATIONS)[])("routes lists what %s registers", async (on) => {
  const application = await write(on, APPLICATIONS[on]);
  const { body } = await (await start(application)).request("GET /registered");
  const { routes } = JSON.parse((await routewise(["routes", "--format", "json"], application.directory)).stdout);
  const listed = routes.map(({ method, path }) => `${method} ${path}`);
  expect(body.length).toBeGreaterThan(6);
  expect(KEEPS_ORDER.test(on) ? listed : listed.toSorted()).toEqual(KEEPS_ORDER.test(on) ? body : body.toSorted());
});
