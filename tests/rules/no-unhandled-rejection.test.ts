import rule from "../../lib/rules/no-unhandled-rejection.js";
import { testRule } from "../support/rule-tester.js";
import { withService } from "../support/service-project.js";

const prelude = `
  import { Catch, Controller, Get } from "@nestjs/common";
  import { readFile } from "node:fs";
  import { map, of } from "rxjs";
  class Mail {
    async send() { throw new Error(); }
    async safe() { try { await this.send(); } catch (error) { console.error(error); } }
    async unread() { await transport.send(); }
    async loud() { try { await transport.send(); } catch (error) { console.error(error); throw error; } }
    async check(strict) { if (strict) throw new Error(); }
    @Swallow() async wrapped() { throw new Error(); }
  }
`;
const handler = (body) => `
  @Controller() class Orders {
    constructor(private mail: Mail) {}
    @Get() async list(ids) {
      ${body}
    }
  }`;
const failing = (body, span, message) => ({
  name: body,
  code: handler(`${body}\n//${" ".repeat(4 + body.indexOf(span))}${"^".repeat(span.length)} \`GET /\` ${message}`),
});
const SEND = "`Mail.send` throws `Error` (app.ts:1)";
const floating = (throws = SEND) =>
  `does not wait for this promise, so the process ends when ${throws}. Await it, or add \`.catch()\`.`;
const late = (place, throws = "it throws `Error`") =>
  `cannot catch an error in ${place}, so the process ends when ${throws}. Catch it in the callback.`;
const nest = (major) => ({ "@nestjs/common": major, "@nestjs/core": major, "@nestjs/platform-express": major });

testRule(rule, {
  prelude,
  valid: [
    handler("await this.mail.send();"),
    handler("return this.mail.send();"),
    handler("this.mail.send().catch(console.error);"),
    handler("this.mail.send().then(() => 1, () => 2);"),
    handler("this.mail.send().catch((error) => this.logger.error(error));"),
    handler("this.mail.safe();"),
    handler("this.mail.unread();"),
    handler("this.mail.wrapped();"),
    handler("this.mail.check(false);"),
    handler("this.pending = this.mail.send();"),
    handler("const sent = this.mail.send(); await sent;"),
    handler("const sent = this.mail.send(); sent.catch(console.error); sent;"),
    handler("of(1).pipe(map(() => { throw new Error(); }));"),
    handler("Promise.allSettled([this.mail.send()]);"),
    handler("await Promise.all(ids.map(() => this.mail.send()));"),
    handler("ids.forEach(async () => { try { await this.mail.send(); } catch {} });"),
    handler("ids.forEach(() => { throw new Error(); });"),
    handler("setTimeout(() => { try { throw new Error(); } catch {} });"),
    handler("await new Promise(() => { throw new Error(); });"),
    handler("await new Promise(async (_, reject) => { try { await this.mail.send(); } catch (e) { reject(e); } });"),
    handler("queue.add(() => { throw new Error(); });"),
    handler("this.mail.send();") + `process.on("unhandledRejection", console.error);`,
    "@Catch() class All { async catch(error, host) { await audit.write(error); } }",
    "@Catch() class All { async catch(error, host) { if (host.getType() !== 'http') throw error; } }",
    { dependencies: nest("^11.0.0"), code: "@Catch() class All { catch(error) { throw error; } }" },
  ],
  invalid: [
    {
      ...failing("this.mail.send();", "this.mail.send()", floating()),
      suggestions: [{ message: "Await it.", output: ["this.mail.send();", "await this.mail.send();"] }],
    },
    { ...failing("void this.mail.send();", "this.mail.send()", floating()), suggestions: [] },
    failing("try { this.mail.send(); } catch {}", "this.mail.send()", floating()),
    failing("this.mail.send().then(() => 1);", "this.mail.send().then(() => 1)", floating()),
    failing("this.mail.send().catch((e) => { throw e; });", "this.mail.send().catch((e) => { throw e; })", floating()),
    failing("Promise.all([this.mail.send()]);", "Promise.all([this.mail.send()])", floating()),
    failing("this.mail.loud();", "this.mail.loud()", floating("`Mail.loud` throws an error (app.ts:1)")),
    ...["ids.forEach", "ids.map", "await ids.map"].map((iterate) =>
      failing(
        `${iterate}(async () => { await this.mail.send(); });`,
        "this.mail.send()",
        `does not wait for the promises of this callback, so the process ends when ${SEND}. Use \`for…of\` with \`await\`.`,
      ),
    ),
    failing("const sent = this.mail.send();", "this.mail.send()", floating()),
    failing("(async () => { await this.mail.send(); })();", "(async () => { await this.mail.send(); })()", floating()),
    failing("setTimeout(() => { throw new Error(); }, 5);", "throw new Error();", late("a timer")),
    failing("setInterval(() => this.mail.send(), 5);", "this.mail.send()", late("a timer", SEND)),
    failing("of(1).subscribe(() => { throw new Error(); });", "throw new Error();", late("this callback")),
    failing("of(1).subscribe({ error() { throw new Error(); } });", "throw new Error();", late("this callback")),
    failing("readFile('a', (e) => { if (e) throw e; });", "throw e;", late("this callback", "it throws an error")),
    failing("ids.on('error', () => { throw new Error(); });", "throw new Error();", late("this callback")),
    failing(
      "return new Promise(async (resolve) => resolve(await this.mail.send()));",
      "this.mail.send()",
      `cannot catch an error in an async executor, so the process ends when ${SEND}. Use a plain async function.`,
    ),
    `
      @Catch() class All {
        async catch(error) { await audit.write(error); throw error; }
        //                                             ^^^^^^^^^^^^ Nothing catches an error of \`All.catch\`: when it throws an error, the request hangs and the process ends. Catch it here.
      }
    `,
    {
      dependencies: nest("^10.0.0"),
      code: `
        @Catch() class All {
          catch(error) { throw error; }
          //             ^^^^^^^^^^^^ Nothing catches an error of \`All.catch\`: when it throws an error, the request hangs and the process ends. Catch it here.
        }
      `,
    },
  ],
});

const route = (body, modifier = "async") => `
  const app = express();
  app.get("/", ${modifier} (req, res, next) => {
    ${body}
  });
  app.listen(3000);`;
const uncaught = (body, span, throws = "this promise rejects", modifier?) => {
  const message = `Nothing catches an error of \`GET /\`: when ${throws}, the request hangs and the process ends. Catch it here.`;
  const marker = `//${" ".repeat(2 + body.indexOf(span))}${"^".repeat(span.length)} ${message}`;
  return { name: body, code: route(`${body}\n${marker}`, modifier) };
};

testRule(rule, {
  prelude: `import express from "express"; import { db } from "db";`,
  dependencies: { express: "^4.0.0" },
  valid: [
    route("return res.json({});"),
    route("await res.json({});"),
    route("try { res.json(await db.load()); } catch (error) { next(error); }"),
    route("res.json(await db.load().catch(() => null));"),
    route("await new Promise((resolve) => setTimeout(resolve, 5)); res.end();"),
    route("throw new Error();", ""),
    route("return db.load().then((rows) => res.json(rows)).catch(next);", ""),
    { name: "Express 5", code: route("res.json(await db.load());"), dependencies: { express: "^5.0.0" } },
  ],
  invalid: [
    uncaught("await db.open(); res.json(await db.load());", "db.open()"),
    uncaught("if (!req.query.id) throw new Error(); res.end();", "throw new Error();", "it throws `Error`"),
    uncaught("const rows = db.load(); res.json(await rows);", "db.load()"),
    uncaught("try { await db.load(); } finally { res.end(); }", "db.load()"),
    uncaught("return db.load().then((rows) => res.json(rows));", "db.load()", undefined, ""),
  ],
});

testRule(rule, {
  valid: [
    withService("async place(id) { await this.load(id); }"),
    withService("place(id) { this.load(id).catch(console.error); }"),
    { name: "a method that no route calls", ...withService("place(id) {} sweep(id) { this.load(id); }") },
    {
      name: "a branch that the route rules out",
      ...withService("place(id, now) { if (now) this.load(id); }", "place(id, false)"),
    },
  ],
  invalid: [
    withService(`
        place(id) { this.load(id); }
        //          ^^^^^^^^^^^^^ \`Orders.place\`, which \`GET /orders\` calls, does not wait for this promise, so the process ends when \`Orders.load\` throws \`Missing\` (orders.service.ts:3). Await it, or add \`.catch()\`.`),
    withService(`
        place(ids) { ids.forEach(async (id) => { await this.load(id); }); }
        //                                             ^^^^^^^^^^^^^ \`Orders.place\`, which \`GET /orders\` calls, does not wait for the promises of this callback, so the process ends when \`Orders.load\` throws \`Missing\` (orders.service.ts:3). Use \`for…of\` with \`await\`.`),
    withService(`
        place() { setTimeout(() => { throw new Missing(); }); }
        //                           ^^^^^^^^^^^^^^^^^^^^ \`Orders.place\`, which \`GET /orders\` calls, cannot catch an error in a timer, so the process ends when it throws \`Missing\`. Catch it in the callback.`),
  ],
});
