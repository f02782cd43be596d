import rule from "../../lib/rules/no-lost-status.js";
import { express, express4, fastify, hono, koa } from "../support/call-pieces.js";
import { controller, exceptionFilter, nest, prelude } from "../support/nest-pieces.js";
import { testRule } from "../support/rule-tester.js";

const handler = (body) => controller(`@Get() show(@Res() res, @Query("id") id) { ${body} }`);
const filter = (body) =>
  exceptionFilter(`catch(error, host: ArgumentsHost) { const res = host.switchToHttp().getResponse(); ${body} }`);

testRule(rule, {
  prelude,
  valid: [
    handler(`res.status(404).send("none");`),
    handler(`res.json({}).status(200);`),
    handler(`res.json({ statusCode: 404 });`),
    handler(`if (id) res.json({}); if (db.isMissing) res.status(404);`),
    handler(`try { res.json({}); db.log(); } catch { res.status(500); }`),
    { name: "a second answer has its own rule", code: handler(`res.json({}); res.status(404).json({});`) },
    handler(`res.redirect("/shelf");`),
    { code: handler(`res.send(404);`), dependencies: nest(10) },
    { code: handler(`res.status(302).redirect("/shelf");`), dependencies: nest(11, "fastify") },
    { code: handler(`res.redirect("/shelf", 301);`), dependencies: nest(11, "fastify") },
    controller(`@Get() show() { return { statusCode: 200 }; }`),
    controller(`@Get() count() { return 404; }`),
    controller(`@Get() @HttpCode(404) show() { return { statusCode: 404 }; }`),
    controller(`@Get() @UseInterceptors(tools.Envelope) show() { return { statusCode: 404 }; }`),
    controller(`@Get() show(@Res({ passthrough: true }) res) { res.status(404); return { statusCode: 404 }; }`),
    filter(`res.status(error.getStatus()).json({});`),
    filter(`res.status(200).json({ code: 1 });`),
    filter(`res.statusCode = 500; res.end("failed");`),
    filter(`res.writeHead(500); res.end("failed");`),
    filter(`res.redirect("/login");`),
    filter(`tools.prepare(res); res.json({});`),
    filter(`if (res.headersSent) return res.end(); res.sendStatus(500);`),
    filter(`if (res.statusCode < 400) res.status(500); res.json({});`),
    filter(`switch (error.kind) { case "a": res.status(400); break; case "b": res.status(404); } res.json({});`),
    filter(`this.host.httpAdapter.reply(res, {}, 500);`),
    filter(`this.host.httpAdapter.status(res, 500); this.host.httpAdapter.reply(res, {});`),
    ["A", "B", "C"]
      .map(
        (name) => `@Controller("${name}") class ${name} {
          @Get() show() { if (db.locked) return { statusCode: 423 }; return { statusCode: 200, data: db.all }; }
        }`,
      )
      .join(""),
  ],
  invalid: [
    {
      code: controller(`
        @Get() show(@Res() res) {
          res.send("none").status(404);
       // ^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /books\` sets 404 after it has answered, so the client never gets it. Set it first.
        }
      `),
      suggestions: [
        { message: "Set the status before sending.", output: [`send("none").status(404)`, `status(404).send("none")`] },
      ],
    },
    controller(`
      @Post() add(@Res() res) {
        res.json({});
        res.statusCode = HttpStatus.OK;
     // ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`POST /books\` sets 200 after it has answered, so the client never gets it. Set it first.
      }
    `),
    controller(`
      @Post() add() {
        if (db.full) return HttpStatus.CONFLICT;
        //                  ^^^^^^^^^^^^^^^^^^^ \`POST /books\` returns 409 as data, so the client gets it in the body of a 201. Throw an HTTP exception.
        return { statusCode: 404, message: "No such shelf" };
        //     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`POST /books\` returns 404 as data, so the client gets it in the body of a 201. Throw an HTTP exception.
      }
    `),
    {
      code: controller(`
        @Get() show(@Res() res) {
          res.redirect("/shelf");
       // ^^^^^^^^^^^^^^^^^^^^^^ \`GET /books\` redirects without a status, so the client gets a 200 and does not follow it. Set 302 first.
        }
      `),
      dependencies: nest(11, "fastify"),
    },
    exceptionFilter(`
      catch(error, host: ArgumentsHost) {
        const res = host.switchToHttp().getResponse();
        if (res.headersSent) return;
        if (error instanceof NotFoundException) res.status(404);
        res.json({ statusCode: 500 });
     // ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`Errors.catch\` answers an error without a status, so the client gets it as a success. Set one.
      }
    `),
    exceptionFilter(`
      catch(error, host: ArgumentsHost) {
        this.host.httpAdapter.reply(host.switchToHttp().getResponse(), {});
     // ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`Errors.catch\` answers an error without a status, so the client gets it as a success. Set one.
      }
    `),
    exceptionFilter(`
      catch(error, host: ArgumentsHost) {
        host.switchToHttp().getResponse().json({}).status(error.getStatus());
     // ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`Errors.catch\` sets a status after it has answered, so the client never gets it. Set it first.
      }
    `),
  ],
});

testRule(rule, {
  valid: [
    express4(`app.get("/", (req, res) => res.send(404));`),
    express(`app.get("/", (req, res) => res.json(404));`),
    express(`app.get("/", db.show); app.use((error, req, res, next) => res.status(error.status).json({}));`),
    fastify(`app.setErrorHandler((error, request, reply) => reply.send(error));`),
    express(`
      app.get("/", db.show);
      app.use((error, req, res, next) => { res.status(500); next(error); });
      app.use((error, req, res, next) => res.json({}));
    `),
    fastify(`app.setErrorHandler(async (error) => error);`),
    fastify(`app.setErrorHandler(async (error, request, reply) => { reply.code(500); return {}; });`),
    koa(`router.get("/", (ctx) => { ctx.body = "none"; ctx.status = 404; });`),
    koa(`app.use(async (ctx, next) => { try { await next(); } catch { ctx.body = "failed"; ctx.status = 500; } });`),
    hono(`app.onError((error, c) => c.json({}, 500));`),
    hono(`app.onError((error, c) => { c.status(500); return c.json({}); });`),
  ],
  invalid: [
    express(`
      app.get("/", (req, res) => res.send(404));
      //                         ^^^^^^^^^^^^^ \`GET /\` gives 404 to \`send()\`, which takes no status, so the client never gets it. Set it with \`status()\`.
      app.post("/", (req, res) => res.json({}, 409));
      //                          ^^^^^^^^^^^^^^^^^ \`POST /\` gives 409 to \`json()\`, which takes no status, so the client never gets it. Set it with \`status()\`.
      app.use((error, req, res, next) => res.json({ message: error.message }));
      //                                 ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ This exception filter answers an error without a status, so the client gets it as a success. Set a status with \`res.status()\`.
    `),
    fastify(`
      app.setErrorHandler((error, request, reply) => reply.send({ message: error.message }));
      //                                             ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ This exception filter answers an error without a status, so the client gets it as a success. Set a status with \`reply.code()\`.
    `),
    fastify(`
      app.setErrorHandler(async (error) => { return { message: error.message }; });
      //                  ^^^^^^^^^^^^^^^^ This exception filter answers an error without a status, so the client gets it as a success. Set a status with \`reply.code()\`.
    `),
    koa(`
      app.use(async (ctx, next) => { try { await next(); } catch { ctx.body = "failed"; } });
      //                                                           ^^^^^^^^^^^^^^^^^^^ This filter answers an error without a status, so the client gets it as a success. Set \`ctx.status\`.
    `),
    hono(`
      app.use(async (c, next) => { await next(); if (db.closed) return c.text("closed", 503); });
      //                                                               ^^^^^^^^^^^^^^^^^^^^^ This filter returns this response after \`next()\`, so the client gets the handler's response instead. Answer first, or replace that one.
      app.onError((error, c) => c.json({}));
      //                        ^^^^^^^^^^ This exception filter answers an error without a status, so the client gets it as a success. Give the response a status.
    `),
  ],
});
