import rule from "../../lib/rules/no-double-response.js";
import { express, fastify, koa } from "../support/call-pieces.js";
import { controller, exceptionFilter, middleware, nest, prelude } from "../support/nest-pieces.js";
import { testRule } from "../support/rule-tester.js";

const handler = (body) => controller(`@Get() async show(@Res() res, @Query("id") id) { ${body} }`);
const passthrough = (body) => controller(`@Get() async show(@Res({ passthrough: true }) res) { ${body} }`);

testRule(rule, {
  prelude,
  valid: [
    handler(`if (!id) return res.sendStatus(400); res.json({});`),
    handler(`res.json({}); return { sent: true };`),
    handler(`return res.json({});`),
    handler(`res.json({}).end();`),
    handler(`res.write("a"); res.end("b");`),
    handler(`if (id) res.json({}); if (!id) res.end("none");`),
    handler(`if (id > 5) res.json({}); if (id < 3) res.json([]);`),
    handler(`if (db.isOld(id)) res.json({}); if (tools.isNew) res.json([]);`),
    handler(
      `let sent = false; for (const x of db.all) if (x) { res.json(x); sent = true; break; } if (!sent) res.send("");`,
    ),
    handler(`let state = "open"; if (id) { res.json({}); state = "sent"; } if (state === "open") res.json([]);`),
    handler(`if (id) res.json({}); if (!res.headersSent) res.json([]);`),
    handler(`try { res.json({}); await db.log(); } catch { res.sendStatus(500); }`),
    handler(`if (!id) { res.sendStatus(400); tools.abort(); } res.json({});`),
    handler(`res.render("page", {}, (error, html) => res.send(html));`),
    handler(
      `if (!this.isValid(id, res)) return; res.json({}); } isValid(id, res) { if (id) return true; res.send("no");`,
    ),
    { code: handler(`res.send("a"); res.send("b");`), dependencies: nest(11, "fastify") },
    passthrough(`res.send("a");`),
    passthrough(`res.send("a"); return null;`),
    passthrough(`return res.redirect("/shelf");`),
    passthrough(`if (db.moved) { res.redirect("/shelf"); return; } return {};`),
    { code: passthrough(`res.send("a"); return {};`), dependencies: nest(11, "fastify") },
    middleware(`use(req, res, next) { if (req.user) return next(); res.sendStatus(401); }`),
    middleware(`use(req, res, next) { if (!req.user) res.sendStatus(401); next(); }`),
  ],
  invalid: [
    {
      code: controller(`
        @Get() async show(@Res() res) {
          const book = await db.one();
          if (!book) res.status(404).json({});
          res.json(book);
       // ^^^^^^^^^^^^^^ \`GET /books\` has already answered on line 4, so this one fails with a headers-sent error. Return after the first answer.
        }
      `),
      suggestions: [{ message: "Return on line 4.", output: [") res.status", ") return res.status"] }],
    },
    controller(`
      @Get() async show(@Res() res) {
        try { await db.one(); } catch { this.fail(res); }
        if (db.isShort) res.send("");
        //              ^^^^^^^^^^^^ \`GET /books\` has already answered on line 3, so this one fails with a headers-sent error. Return after the first answer.
        else res.redirect("/shelf");
        //   ^^^^^^^^^^^^^^^^^^^^^^ \`GET /books\` has already answered on line 3, so this one fails with a headers-sent error. Return after the first answer.
      }
      fail(res) { res.sendStatus(500); }
    `),
    controller(`
      @Get() show(@Res() res) {
        db.one((error, book) => {
          if (error) res.sendStatus(500);
          res.json(book);
       // ^^^^^^^^^^^^^^ \`GET /books\` has already answered on line 4, so this one fails with a headers-sent error. Return after the first answer.
        });
      }
    `),
    controller(`
      @Get() show(@Res() res) {
        try { return res.json(db.one()); } finally { res.send("done"); }
        //                                           ^^^^^^^^^^^^^^^^ \`GET /books\` has already answered on line 3, so this one fails with a headers-sent error. Return after the first answer.
      }
    `),
    controller(`
      @Get() show(@Res({ passthrough: true }) res) {
        if (db.moved) res.redirect("/shelf");
        return { id: 1 };
        //     ^^^^^^^^^ \`GET /books\` has already answered on line 3 and returns a value too, so Nest answers again and logs a headers-sent error. Do only one of them.
      }
      @Get("all") async all(@Res({ passthrough: true }) res) {
        const all = await db.all();
        res.json(all);
        return all;
        //     ^^^ \`GET /books/all\` has already answered on line 8 and returns a value too, so Nest answers again and logs a headers-sent error. Do only one of them.
      }
      @Post() add(@Res({ passthrough: true }) res) {
        return res.status(201).json({});
     // ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`POST /books\` returns the response object that it has sent, so Nest answers again and logs a headers-sent error. Return nothing.
      }
    `),
    controller(`
      @UseInterceptors(ClassSerializerInterceptor)
      @Get() show(@Res() res) {
        return res.send("a");
     // ^^^^^^^^^^^^^^^^^^^^^ \`GET /books\` returns the response object that it has sent, so the serializer fails on it. Return nothing.
      }
    `),
    middleware(`
      use(req, res, next) {
        if (req.user) next();
        res.sendStatus(401);
     // ^^^^^^^^^^^^^^^^^^^ \`Auth.use\` has already handed on at line 3, so whichever answers last fails with a headers-sent error. Return after calling \`next()\`.
      }
    `),
    exceptionFilter(`
      catch(error, host: ArgumentsHost) {
        const res = host.switchToHttp().getResponse();
        if (error instanceof NotFoundException) res.status(404).json({});
        res.status(500).json({});
     // ^^^^^^^^^^^^^^^^^^^^^^^^ \`Errors.catch\` has already answered on line 4, so this one fails with a headers-sent error. Return after the first answer.
      }
    `),
  ],
});

testRule(rule, {
  valid: [
    express(`app.get("/", (req, res, next) => { res.json({}); next(); });`),
    fastify(`app.get("/", async (request, reply) => { reply.send({}); return reply; });`),
    fastify(`app.get("/", async (request, reply) => reply.send({}));`),
    koa(`router.get("/", (ctx) => { ctx.body = []; if (db.any) ctx.body = db.all; });`),
  ],
  invalid: [
    express(`
      app.get("/", (req, res, next) => { if (!req.user) next(new Error()); res.json({}); });
      //                                                                   ^^^^^^^^^^^^ \`GET /\` has already handed on at line 2, so the request is answered twice, and the second answer fails. Return after calling \`next()\`.
    `),
    fastify(`
      app.get("/", async (request, reply) => { if (!request.user) reply.code(401).send(); return { id: 1 }; });
      //                                                                                         ^^^^^^^^^ \`GET /\` has already answered on line 2 and returns a value too, so the value is dropped and logged as an error. Do only one of them.
    `),
  ],
});

testRule(rule, {
  prelude,
  valid: [
    handler(`res.set("etag", id).json({}); tools.set("etag", id);`),
    handler(`res.sendFile("a.pdf"); res.set("etag", id);`),
    handler(`res.json({}); if (!res.headersSent) res.set("etag", id);`),
    {
      code: handler(`res.send({}); res.header("etag", id);`),
      dependencies: { "@nestjs/common": "11", "@nestjs/platform-fastify": "11" },
    },
  ],
  invalid: [
    `@Controller("books") class Books {
        @Get() show(@Res() res) { res.json({}); res.setHeader("etag", "1"); }
        //                                      ^^^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /books\` has already answered on line 2, so the client never gets this header, and setting it throws. Set it first.
      }`,
    `@Controller("books") class Books {
        @Get() show(@Res() res) { res.json({}).cookie("seen", "1"); }
        //                        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /books\` has already answered on line 2, so the client never gets this header, and setting it throws. Set it first.
      }`,
  ],
});
