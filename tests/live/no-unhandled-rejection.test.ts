import { showsLive } from "./harness/index.js";

const rule = "no-unhandled-rejection";

const app = (statement) => `
  import { stat } from "node:fs";
  @Controller() class Orders {
    @Get() async list(): Promise<object> {
      ${statement}
      await new Promise((resolve) => setTimeout(resolve, 20));
      return {};
    }
    private async notify(): Promise<void> { throw new ConflictException("late"); }
  }`;
const THROW = `throw new Error("late");`;
const CAUGHT = `try { ${THROW} } catch {}`;

for (const [name, wrong, right, message, status] of [
  ["a floating promise", "this.notify();", "await this.notify();", "does not wait for this promise", 409],
  [
    "an async `forEach` callback",
    "[1].forEach(async () => { await this.notify(); });",
    "for (const item of [1]) await this.notify();",
    "the promises of this callback",
    409,
  ],
  ["a throw in a timer", `setTimeout(() => { ${THROW} });`, `setTimeout(() => { ${CAUGHT} });`, "in a timer", 200],
  [
    "a throw in a subscriber",
    `of(1).subscribe(() => { ${THROW} });`,
    `of(1).subscribe(() => { ${CAUGHT} });`,
    "in this callback",
    200,
  ],
  [
    "a throw in a callback",
    `stat(".", () => { ${THROW} });`,
    `stat(".", () => { ${CAUGHT} });`,
    "in this callback",
    200,
  ],
  [
    "a rejection in an async executor",
    "new Promise(async (resolve) => resolve(await this.notify()));",
    "await this.notify();",
    "in an async executor",
    409,
  ],
] as const) {
  showsLive({
    name: `${name} ends the process`,
    rule,
    on: ["nest11"],
    app,
    wrong,
    right,
    message,
    request: "GET /",
    fails: { crash: "late" },
    answers: { status },
  });
}

for (const [modifier, on] of [
  ["async", ["nest11", "nest12-fastify"]],
  ["", ["nest10"]],
] as const) {
  showsLive({
    name: `a throw in ${modifier ? "an async" : "a synchronous"} exception filter ends the process`,
    rule,
    on: [...on],
    app: (statement) => `
      @Catch() class All { ${modifier} catch(error: unknown, host: ArgumentsHost) { ${statement} } }
      @Controller() class Users { @UseFilters(All) @Get() show(): object { throw new NotFoundException(); } }`,
    wrong: "throw error;",
    right: "host.switchToHttp().getResponse().status(404).send({});",
    message: "the request hangs and the process ends",
    request: "GET /",
    fails: { crash: true },
    answers: { status: 404 },
  });
}

showsLive({
  name: "an uncaught `await` ends the process",
  rule,
  on: ["express4"],
  app: (rescue) => `
    import express from "express";
    import { readFile } from "node:fs/promises";
    const app = express();
    app.get("/", async (req, res) => { res.json(await readFile("no-such-file", "utf8")${rescue}); });`,
  wrong: "",
  right: ".catch(() => null)",
  message: "when this promise rejects, the request hangs and the process ends",
  request: "GET /",
  fails: { crash: "ENOENT" },
  answers: { status: 200 },
});

showsLive({
  name: "a promise floats in a service",
  rule: "no-unhandled-rejection",
  on: ["nest11"],
  app: (code) => `
    @Injectable() class Orders {
      async place(): Promise<void> { ${code} this.notify(); }
      private async notify(): Promise<void> { throw new ConflictException(); }
    }
    @Controller() class Api {
      constructor(private orders: Orders) {}
      @Get() show(): Promise<void> { return this.orders.place(); }
    }`,
  wrong: ``,
  right: `await`,
  message: "which `GET /` calls",
  request: "GET /",
  fails: { crash: true },
  answers: { status: 409 },
});
