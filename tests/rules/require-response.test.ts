import rule from "../../lib/rules/require-response.js";
import { express, fastify, hono, koa } from "../support/call-pieces.js";
import { controller, exceptionFilter, middleware, nest, prelude } from "../support/nest-pieces.js";
import { testRule } from "../support/rule-tester.js";

const handler = (body, members = "") =>
  controller(`@Get() async show(@Res() res, @Req() req, @Query("kind") kind: Kind) { ${body} } ${members}`);
const passthrough = (body) => controller(`@Get() async show(@Res({ passthrough: true }) res) { ${body} }`);
const filter = (body) => exceptionFilter(`catch(error, host: ArgumentsHost) { ${body} }`);

testRule(rule, {
  prelude,
  valid: [
    controller(`@Get() show() { if (db.empty) return; return db.all(); }`),
    controller(`@Get() @Redirect("/shelf") show(@Res() res) {}`),
    controller(`@Get() show(@Next() next) { next(); }`),
    handler(`if (!kind) throw new NotFoundException(); res.json({});`),
    handler(`res.json({}); return { sent: true };`),
    handler(`try { res.json(await db.all()); } catch { res.sendStatus(500); }`),
    handler(`try { await db.all(); } finally { res.end(); }`),
    handler(`if (!kind) return new NotFoundException(); res.end();`),
    handler(`if (!kind) { new NotFoundException(); return; } res.end();`),
    handler(`if (!kind) this.refuse(); else res.end();`, `refuse(): never { throw new ForbiddenException(); }`),

    {
      name: "many calls and conditions in one function",
      code: handler(
        `const all = [${"this.pick(req), ".repeat(40)}]; ${"if (db.more()) res.status(201); ".repeat(40)} res.json(all);`,
        `pick(req) { if (req.a) return 1; if (req.b) return null; return {}; }`,
      ),
    },

    // The response is handed to other code.
    handler(`tools.send(res);`),
    handler(`await tools.run({ options: { inner: { deep: { res } } } });`),
    handler(`const job = { res }; job.started = true; tools.run(job);`),
    handler(`const all = [res]; for (const one of all) one.end();`),
    handler(`tools.waiting.set(kind, res);`),
    handler(`this.last = res;`),
    handler(`new tools.Channel(res);`),
    handler(`res[kind]("text");`),
    handler(`(kind ? res : tools.other).end();`),
    handler(`db.all().then(res.json.bind(res));`),
    handler(`const a = () => res.end(), b = () => a(), c = () => b(), d = () => c(); tools.later(d);`),
    handler(`function finish() { res.end(); } finish();`),
    handler(`this.sender(res)("text");`, `sender(out) { return (text) => out.send(text); }`),
    handler(`this.send(res);`, `send() { arguments[0].end(); }`),
    handler(`this.send(res, "json");`, `send(out, as) { if (as === "json") out.json({}); }`),
    handler(`if (!kind) return res.end(); this.send(res, kind);`, `send(out, as) { if (as) out.json({}); }`),
    handler(`req.res.end();`),

    // Events, streams and sockets.
    handler(`createReadStream("a").pipe(res);`),
    handler(`try { await tools.pipeline(tools.open(), res); } catch {}`),
    handler(`db.on("done", () => res.end());`),
    handler(`res.write("data: 1");`),
    handler(`req.socket.destroy();`),
    handler(`res.socket?.destroy();`),
    handler(`await db.all(); if (req.aborted || res.headersSent) return; res.end();`),

    // Conditions that go together.
    handler(`if (kind) res.end(); if (!kind) res.end();`),
    handler(`let sent = false; if (kind) { res.end(); sent = true; } if (!sent) res.end();`),
    handler(`let sent; const send = () => { sent = true; res.end(); }; if (kind) send(); if (sent) return; send();`),
    handler(`const { a, b } = req.query; if (!a && !b) return res.end(); if (a) return res.end(); if (b) res.end();`),
    handler(`const { data, error } = await db.all(); if (error) res.sendStatus(500); if (data) res.json(data);`),
    handler(`const n = await db.count(); if (n > 0) return res.end(); if (n === 0) return res.end();`),
    handler(`const user = await db.user(); if (user.isStaff) res.end(); else if (user.isGuest) res.end();`),
    handler(`const missing = !kind; if (missing) res.end(); if (kind) res.end();`),
    handler(`if (kind === "pdf") res.end(); else if (kind === "csv") res.end(); return;`),
    handler(`switch (kind) { case Format.Pdf: return res.end(); }`),
    handler(`switch (kind) { case "pdf": return res.end(); case "csv": res.end(); break; }`),
    handler(`if (kind === "pdf") return res.end(); if (kind === "csv") return res.end(); const rest: never = kind;`),
    handler(`let book; try { book = await db.one(); } catch { res.sendStatus(500); } if (book) res.json(book);`),
    handler(`for (let n = 0; n < 3; n++) try { return res.json(await db.all()); } catch (e) { if (n === 2) throw e; }`),
    handler(`outer: for (;;) { for (const x of db.all) if (x) break outer; } res.end();`),
    handler(
      `const book = await this.load(res); if (!book) return; res.json(book);`,
      `async load(res) { const row = await db.one(); if (!row) { res.sendStatus(404); return null; } return row.book; }`,
    ),
    handler(
      `const { go } = this.check(req, res); if (!go) return; res.end();`,
      `check(req, res) { if (req.user) return { go: true }; res.sendStatus(401); return { go: false }; }`,
    ),

    passthrough(`res.status(202); return {};`),
    passthrough(`res.status(202).send("text");`),
    passthrough(`await db.all().then((all) => res.json(all));`),
    passthrough(`return db.all().then((all) => { res.json(all); });`),
    passthrough(`await new Promise((done) => setTimeout(() => { res.end(); done(); }));`),
    passthrough(`setTimeout(() => { if (!res.headersSent) res.end(); }); return {};`),
    { code: passthrough(`createReadStream("a").pipe(res);`), dependencies: nest(12) },
    { code: handler(`res.send({});`), dependencies: nest(11, "fastify") },
    { code: handler(`if (res.json) res.json({}); else res.send({});`), dependencies: nest(11, "fastify") },

    filter(`host.switchToHttp().getResponse().status(500).json({});`),
    filter(`const [, res] = host.getArgs(); res.status(500).end();`),
    filter(`const res = host.switchToHttp().getResponse(); this.host.httpAdapter.reply(res, {}, 500);`),
    filter(`if (host.getType() !== "http") return error; host.switchToHttp().getResponse().sendStatus(500);`),
    filter(`switch (host.getType()) { case "http": return tools.send(host); default: return; }`),
    filter(`const type = host.getType(); if (tools.others.includes(type)) return; tools.send(host);`),
    filter(`const res = host.switchToHttp().getResponse(); if (!res) return; res.sendStatus(500);`),
    filter(`const res = host.switchToHttp().getResponse(); if (typeof res.status === "function") res.end();`),
    filter(`throw error;`),
    `@Catch(Error) class Errors { catch(error, host) { if (error instanceof Error) tools.send(host); } }`,
    `@Catch() class Errors extends BaseExceptionFilter { catch(error, host) { db.log(error); super.catch(error, host); } }`,
  ],
  invalid: [
    controller(`
      @Post() async leave(@Res() res, @Req() req) {
        res.clearCookie("session");
        if (!req.cookies.session) return;
        //                        ^^^^^^^ \`POST /books\` ends here without sending a response, so the request hangs. Send one, or leave that to Nest with \`@Res({ passthrough: true })\`.
        res.status(204).send();
      }
    `),
    controller(`
      @Get() all(@Res() res) {
        return [];
     // ^^^^^^^^^^ \`GET /books\` returns a value that is not sent, so the request hangs. Send one, or leave that to Nest with \`@Res({ passthrough: true })\`.
      }
      @Post() add(@Next() next) {
        return { id: 1 };
     // ^^^^^^^^^^^^^^^^^ \`POST /books\` returns a value that is not sent, so the request hangs. Send one, or leave that to Nest with \`@Res({ passthrough: true })\`.
      }
    `),
    {
      code: controller(`
        @Post() add(@Res() res) {
          return res.status(204);
       // ^^^^^^^^^^^^^^^^^^^^^^^ \`POST /books\` returns the response object without sending it, so the request hangs. Send it.
        }
      `),
      suggestions: [{ message: "Send the response.", output: ["status(204)", "status(204).send()"] }],
    },
    controller(`
      @Get() async all(@Res() res) {
        try { res.json(await db.all()); } catch (error) { console.error(error, res); }
      }
   // ^ \`GET /books\` ends here without sending a response, so the request hangs. Send one, or leave that to Nest with \`@Res({ passthrough: true })\`.
    `),
    controller(`
      @Get() async show(@Res() res) {
        const book = await db.one();
        if (!book) return res.sendStatus(404);
        if (book.isPublic) res.json(book);
      }
   // ^ \`GET /books\` ends here without sending a response, so the request hangs. Send one, or leave that to Nest with \`@Res({ passthrough: true })\`.
    `),
    controller(`
      @Get() export(@Res() res, @Query("as") as: string) {
        switch (as) {
          case "pdf": return res.send("pdf");
          case "csv": return res.send("csv");
        }
      }
   // ^ \`GET /books\` ends here without sending a response, so the request hangs. Send one, or leave that to Nest with \`@Res({ passthrough: true })\`.
    `),
    controller(`
      @Get() export(@Res() res, @Query("as") as: Format) {
        if (as === "pdf") res.send("pdf");
        else if (as === "csv") res.send("csv");
        else db.log("unknown format");
      }
   // ^ \`GET /books\` ends here without sending a response, so the request hangs. Send one, or leave that to Nest with \`@Res({ passthrough: true })\`.
    `),
    controller(`
      @Get() show(@Res() res) {
        res.on("finish", () => db.log(res.statusCode));
        this.prepare(res);
      }
   // ^ \`GET /books\` ends here without sending a response, so the request hangs. Send one, or leave that to Nest with \`@Res({ passthrough: true })\`.
      prepare(res) { res.status(200).type("text"); }
    `),
    controller(`
      @Post() add(@Res({ passthrough: true }) res) {
        return res.status(202);
     // ^^^^^^^^^^^^^^^^^^^^^^^ \`POST /books\` returns the response object without sending it, so the client gets 500. Return the body, or take \`passthrough\` off.
      }
      @Get() all(@Res({ passthrough: true }) res) {
        db.all().then((all) => res.json(all)).catch(db.log);
        //                     ^^^^^^^^^^^^^ \`GET /books\` answers here only after it has returned, so the client gets an empty response and the process ends. Return the body, or take \`passthrough\` off.
      }
      @Get("file") file(@Res({ passthrough: true }) res) {
        this.sendFile(res);
     // ^^^^^^^^^^^^^^^^^^ \`GET /books/file\` answers here only after it has returned, so the client gets an empty response and the process ends. Return the body, or take \`passthrough\` off.
      }
      async sendFile(res) { res.send(await db.file()); }
    `),
    {
      code: controller(`
        @Get() file(@Res({ passthrough: true }) res) {
          createReadStream("a").pipe(res);
       // ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /books\` answers here only after it has returned, so the client gets an empty response and the process ends. Return the body, or take \`passthrough\` off.
        }
      `),
      dependencies: nest(11),
    },
    {
      code: controller(`
        @Get() all(@Res() res) {
          res.status(200).json([]);
       // ^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /books\` calls \`json()\`, which its response object does not have, so this answer is never sent.
        }
      `),
      dependencies: nest(11, "fastify"),
    },
    {
      code: middleware(`
        use(req, res, next) {
          if (!req.headers.authorization) return res.status(401).end();
          //                                     ^^^^^^^^^^^^^^^ \`Auth.use\` calls \`status()\`, which its response object does not have, so this answer is never sent.
          next();
        }
      `),
      dependencies: nest(11, "fastify"),
    },
    exceptionFilter(`
      catch(error, host: ArgumentsHost) {
        if (host.getType() === "http") db.log(error);
      }
   // ^ \`Errors.catch\` ends here without sending a response, so the request hangs. Send one through the response object.
    `),
    exceptionFilter(`
      catch(error, host: ArgumentsHost) {
        const res = host.switchToHttp().getResponse();
        if (res.headersSent) return;
        if (error instanceof NotFoundException) return res.sendStatus(404);
        return { statusCode: 500 };
     // ^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`Errors.catch\` returns a value that is not sent, so the request hangs. Send one through the response object.
      }
    `),
    {
      name: "a response that another file fails to send",
      files: {
        "books.controller.ts": `
          import { Controller, Get, Res } from "@nestjs/common";
          import { Exporter } from "./exporter";
          @Controller("books") export class Books {
            constructor(private exporter: Exporter) {}
            @Get("pdf") pdf(@Res() res) { this.exporter.send(res); }
            @Get("csv") csv(@Res() res) { this.exporter.label(res); }
            //                                                      ^ \`GET /books/csv\` ends here without sending a response, so the request hangs. Send one, or leave that to Nest with \`@Res({ passthrough: true })\`.
          }
        `,
        "exporter.ts": `
          export class Exporter {
            label(out) { out.attachment("books"); }
            send(out) { this.label(out); out.send("books"); }
          }
        `,
      },
    },
  ],
});

testRule(rule, {
  valid: [
    express(`app.get("/", (req, res, next) => { db.all().then((all) => res.json(all)).catch(next); });`),
    express(`app.get("/", (req, res) => { res.format({ json: () => res.json({}) }); });`),
    express(`app.get("/", (req, res) => { req.logout(() => res.redirect("/")); });`),
    express(`app.get("/", (req, res) => { res.sendFile("a", (error) => db.log(error)); });`),
    express(`app.get("/", (req, res) => { tools.proxy.web(req, res); });`),
    express(`app.get("/", (req, res) => { if (!req.query.id) return res.badRequest(); res.ok(); });`),
    fastify(`app.get("/", async (request, reply) => { reply.code(204); });`),
    fastify(`app.get("/", async (request, reply) => { db.all((all) => reply.send(all)); return reply; });`),
    fastify(`app.get("/", async (request, reply) => { setTimeout(() => reply.send(1)); await reply; });`),
    fastify(`app.get("/", async (request, reply) => { await reply.code(201).send({}); });`),
    fastify(`app.get("/", (request, reply) => { setTimeout(() => reply.send({})); });`),
    fastify(`app.get("/", (request) => db.all());`),
    koa(`router.get("/", async (ctx) => { const book = await db.one(); if (!book) return; ctx.body = book; });`),
    koa(`router.delete("/", (ctx) => { ctx.status = 204; });`),
    koa(`router.get("/", (ctx) => (ctx.body = { id: 1 }));`),
    hono(`app.get("/", (c) => { const made = c.json({}); return made; });`),
    hono(`app.get("/", () => new Response("all"));`),
  ],
  invalid: [
    express(`
      app.get("/", (req, res) => {
        if (!req.query.id) return res.status(404);
        //                 ^^^^^^^^^^^^^^^^^^^^^^^ \`GET /\` returns the response object without sending it, so the request hangs. Send it.
        return { id: req.query.id };
     // ^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /\` returns a value that is not sent, so the request hangs. Send it through the response object.
      });
    `),
    fastify(`
      app.delete("/", async (request, reply) => { return reply.code(204); });
      //                                          ^^^^^^^^^^^^^^^^^^^^^^^ \`DELETE /\` returns the response object without sending it, so the request hangs. Send it.
      app.post("/", async (request, reply) => { await reply.code(201); return {}; });
      //                                        ^^^^^^^^^^^^^^^^^^^^^ \`POST /\` awaits the response object without sending it, so the request hangs. Remove the \`await\`.
      app.get("/", async (request, reply) => { setTimeout(() => reply.send({})); });
      //                                                        ^^^^^^^^^^^^^^ \`GET /\` answers here only after it has returned, so the client gets an empty 200. Wait for it.
      app.put("/", (request, reply) => { db.save(); });
      //                                            ^ \`PUT /\` ends here without sending a response, so the request hangs. Send one.
    `),
    koa(`
      router.get("/", () => { return { id: 1 }; });
      //                      ^^^^^^^^^^^^^^^^^ \`GET /\` returns a value that is not sent, so the client gets 404. Assign it to \`ctx.body\`.
      router.get("/all", async () => { return await db.all(); });
      //                               ^^^^^^^^^^^^^^^^^^^^^^ \`GET /all\` ends here without sending a response, so the client gets 404. Assign it to \`ctx.body\`.
    `),
    {
      ...hono(`
        app.get("/", async (c) => { c.json({}); });
        //                          ^^^^^^^^^^ \`GET /\` makes this response and does not return it, so the client gets 404, or 500 behind middleware. Return it.
      `),
      suggestions: [{ message: "Return the response.", output: ["{ c.json", "{ return c.json"] }],
    },
    hono(`
      app.get("/", async (c) => { if (db.empty) return; return { id: 1 }; });
      //                                        ^^^^^^^ \`GET /\` ends here without sending a response, so the client gets 404, or 500 behind middleware. Return a response, such as \`c.json(…)\`.
      //                                                ^^^^^^^^^^^^^^^^^ \`GET /\` returns a value that is not sent, so the client gets 500. Return a response, such as \`c.json(…)\`.
    `),
  ],
});
