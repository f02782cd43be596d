import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { expectOutcome, start, write } from "./index.js";
import { build } from "./start.js";

async function outcomeOf(on, source, request: any = "GET /") {
  const server = await start(await write(on, source));
  const outcome = await server.request(request);
  await server.stop();
  return outcome;
}

const express = (handler) => `import express from "express"; const app = express(); app.all("/", ${handler});`;
const REJECTS = express(`async () => { throw new Error("lost"); }`);

const NEST = `
  class Note { @IsString() text: string; }
  @Injectable() class Notes { save(note: Note) { return note.text; } }
  @Controller("notes")
  class NotesController {
    constructor(private notes: Notes) {}
    @Post(":id") save(@Param("id") id: number, @Body() note: Note, @Req() request: Request) {
      return { id, text: this.notes.save(note), framework: "raw" in request ? "fastify" : "other" };
    }
  }
  app.useGlobalPipes(new ValidationPipe({ transform: true }));
`;

describe("targets", () => {
  test.each(["nest10", "nest11", "nest12", "nest10-fastify", "nest11-fastify", "nest12-fastify", "nest12-node"])(
    "%s",
    async (on) => {
      const outcome = await outcomeOf(on, NEST, { line: "POST /notes/1", body: { text: "a" } });
      const framework = on.endsWith("fastify") ? "fastify" : "other";
      expectOutcome(outcome, { status: 201, body: { id: 1, text: "a", framework }, logged: false });
    },
  );

  test.each(
    Object.entries({
      express4: express(`(req, res) => res.send("hi")`),
      express5: { "main.js": `const app = require("express")(); app.get("/", (req, res) => res.send("hi"));` },
      fastify: `import Fastify from "fastify"; const app = Fastify();
        await app.register(async (scope) => scope.get("/", async () => "hi"));`,
      koa: `import Koa from "koa"; import Router from "@koa/router";
        const app = new Koa().use(new Router().get("/", (ctx) => { ctx.body = "hi"; }).routes());`,
      hono: `import { Hono } from "hono"; const app = new Hono().get("/", (c) => c.text("hi"));`,
      "routing-controllers": `import { Controller, Get, createExpressServer } from "routing-controllers";
        @Controller() class Home { @Get("/") home() { return "hi"; } }
        const app = createExpressServer({ controllers: [Home] });`,
      inversify: `import "reflect-metadata"; import { Container } from "inversify";
        import { controller, httpGet, InversifyExpressServer } from "inversify-express-utils";
        @controller("/") class Home { @httpGet("/") home() { return "hi"; } }
        const app = new InversifyExpressServer(new Container()).build();`,
      router: `abstract class Root { @Filter("before") check() {} }
        @Controller("/") class Home extends Root { @Get("/") home(text = "hi") { return text; } }`,
      tsoa: {
        "home.ts": `import { Get, Route } from "tsoa";
          @Route("/") export class Home { @Get() home(): string { return "hi"; } }`,
        "main.ts": `import express from "express"; import { RegisterRoutes } from "./routes";
          const app = express(); RegisterRoutes(app);`,
      },
    }),
  )("%s, twice over", async (on, source) => {
    expectOutcome(await outcomeOf(on, source), { status: 200, body: "hi" });
    const changed = JSON.parse(JSON.stringify(source).replace("hi", "ho"));
    expectOutcome(await outcomeOf(on, changed), { status: 200, body: "ho" });
  });
});

describe("outcomes", () => {
  test.each([
    ["a hang", "() => {}", { hang: true }],
    ["a body that never ends", `(req, res) => res.write("a")`, { hang: true, status: 200, body: "a" }],
    ["a slow answer", `(req, res) => setTimeout(() => res.send("late"), 300)`, { body: "late" }],
    ["a blocked process", `(req, res) => { const end = Date.now() + 300; while (Date.now() < end); res.end(); }`, {}],
    ["a cut connection", "(req) => req.socket.destroy()", { reset: true }],
    ["a late throw", `(req, res) => { res.end(); setTimeout(() => { throw Error("late"); }, 30); }`, { crash: "late" }],
    ["a logged error", `() => { throw new Error("oops"); }`, { status: 500, logged: "oops" }],
    ["a side effect", `(req, res) => { console.log("deleted", 1); res.end(); }`, { effects: ["deleted 1"] }],
    ["a start-up error", "undefined", { startupError: /handler/ }],
  ])("%s", async (_, handler, expected) => {
    expectOutcome(await outcomeOf("express5", express(handler)), expected);
  });

  test("what is recorded as a crash ends a plain Node process", async () => {
    expectOutcome(await outcomeOf("express4", REJECTS), { crash: "lost" });
    const selfCalling = `${REJECTS} const server = app.listen(0, "127.0.0.1", () =>
      fetch("http://127.0.0.1:" + server.address().port).catch(() => {}));`;
    const entry = await build(await write("express4", selfCalling));
    const { status, stderr } = spawnSync(process.execPath, [entry], { encoding: "utf8", timeout: 30_000 });
    expect(stderr).toContain("Error: lost");
    expect(status).toBe(1);
  });

  test("Nest's exit at start-up is a start-up error, and the next application runs", async () => {
    const broken = `
      class Missing {}
      @Controller() class Home { constructor(missing: Missing) {} }
      @Module({ controllers: [Home] }) class Root {}
      NestFactory.create(Root).then((app) => app.listen(3000));`;
    expectOutcome(await outcomeOf("nest11", broken), { startupError: "can't resolve dependencies" });
    expectOutcome(await outcomeOf("nest11", NEST, { line: "POST /notes/1", body: {} }), { status: 400 });
  });

  test("a failure that the expectation does not mention is refused", async () => {
    const outcome = await outcomeOf("express5", express("() => {}"));
    expect(() => expectOutcome(outcome, {})).toThrow(/hang/);
  });
});

describe("applications", () => {
  test("one leaves nothing behind for the next", async () => {
    const patched = `import "express-async-errors"; ${REJECTS}`;
    expectOutcome(await outcomeOf("express4", patched), { status: 500 });
    expectOutcome(await outcomeOf("express4", `process.on("unhandledRejection", () => {}); ${REJECTS}`), {
      hang: true,
    });
    expectOutcome(await outcomeOf("express4", REJECTS), { crash: "lost" });
  });

  test("files import from each other, and an imported alias has the metadata that tsc gives it", async () => {
    const files = {
      "types/id.ts": "export type Id = number;",
      "home.ts": `@Controller() export class Home { @Get(":id") show(@Param("id") id: Id) { return { id }; } }`,
      "main.ts": "app.useGlobalPipes(new ValidationPipe({ transform: true }));",
    };
    expectOutcome(await outcomeOf("nest11", files, "GET /7"), { body: { id: 7 } });
  });

  test("package.json names the framework in use and no other", async () => {
    const { directory } = await write("koa", `import Koa from "koa"; const app = new Koa();`);
    const { dependencies } = JSON.parse(readFileSync(path.join(directory, "package.json"), "utf8"));
    expect(dependencies).toEqual({ koa: expect.stringMatching(/^\^3\./) });
  });
});
