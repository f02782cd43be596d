import rule from "../../lib/rules/require-filter-next.js";
import { express, fastify, hono, koa } from "../support/call-pieces.js";
import { interceptor, middleware, nest, prelude } from "../support/nest-pieces.js";
import { testRule } from "../support/rule-tester.js";

const using = (body) => middleware(`async use(req, res, next) { ${body} }`);
const intercepting = (body) => interceptor(`async intercept(context, next) { ${body} }`);

testRule(rule, {
  prelude,
  valid: [
    using(`next();`),
    using(`if (!req.user) return res.sendStatus(401); next();`),
    using(`if (!req.user) throw new ForbiddenException(); return next();`),
    using(`req.user ? next() : next(new ForbiddenException());`),
    using(`try { await db.verify(); next(); } catch (error) { next(error); }`),
    using(`try { await next(); } catch (error) { next(error); }`),
    using(`tools.cors()(req, res, next);`),
    using(`tools.storage.run({}, () => next());`),
    using(`db.verify().then(() => next(), next);`),
    using(`req.on("end", next);`),
    using(`if (!req.user) return req.socket.destroy(); next();`),
    using(`if (req.query.a) next(); if (!req.query.a) next();`),
    using(`const { error, user } = await db.verify(); if (error) next(error); if (user) next();`),
    using(`for (const path of tools.open) if (req.path === path) return next(); res.sendStatus(401);`),
    {
      name: "a refusal that is handed on has its own rule",
      code: using(`if (!req.user) res.sendStatus(401); next();`),
    },
    { code: using(`next(); next();`), dependencies: nest(11, "fastify") },
    intercepting(`return next.handle();`),
    intercepting(`if (db.cached) return of(db.cached); return next.handle().pipe(tap(() => {}));`),
    intercepting(`if (db.closed) return throwError(() => new Error()); return next.handle();`),
    intercepting(`return tools.trace(() => next.handle());`),
    intercepting(`return of(await lastValueFrom(next.handle()));`),
    intercepting(`return new tools.Observable((out) => next.handle().subscribe(out));`),
    intercepting(`let result = next.handle(); if (db.slow) result = result.pipe(tap(db.log)); return result;`),
    intercepting(`const result = next.handle().pipe(shareReplay()); result.subscribe(); return result;`),
    intercepting(`next.handle(); return next.handle();`),
    intercepting(`return next.handle().pipe(catchError(() => next.handle()));`),
    intercepting(`return next.handle().pipe(map((data) => ({ data })));`),
    intercepting(`return next.handle().pipe(map(() => {}));`),
    intercepting(`return next.handle().pipe(map((data) => { context.switchToHttp().getResponse().send(data); }));`),
    intercepting(`return this.wrap(next); } wrap(chain) { return chain.handle();`),
    intercepting(`switch (context.getType()) { case "http": return next.handle(); }`),
  ],
  invalid: [
    middleware(`
      use(req, res, next) {
        res.on("finish", () => db.log(res.statusCode));
      }
   // ^ \`Auth.use\` ends here without answering or calling \`next()\`, so the request hangs. Do one of them, or throw.
    `),
    middleware(`
      use(req, res, next) {
        if (!req.user) return false;
        //             ^^^^^^^^^^^^^ \`Auth.use\` ends here without answering or calling \`next()\`, so the request hangs. Do one of them, or throw.
        if (!req.user.isStaff) return res.status(403);
        //                     ^^^^^^^^^^^^^^^^^^^^^^^ \`Auth.use\` ends here without answering or calling \`next()\`, so the request hangs. Do one of them, or throw.
        if (db.closed) return new ForbiddenException();
        //             ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`Auth.use\` ends here without answering or calling \`next()\`, so the request hangs. Do one of them, or throw.
        next();
      }
    `),
    middleware(`
      async use(req, res, next) {
        try { await db.verify(); next(); } catch (error) { db.log(error); }
      }
   // ^ \`Auth.use\` ends here without answering or calling \`next()\`, so the request hangs. Do one of them, or throw.
    `),
    {
      code: middleware(`
        use(req, res, next) {
          if (req.path === "/health") next();
          db.log(req.path);
          next();
       // ^^^^^^ \`Auth.use\` has already called \`next()\` on line 3, so the request moves on twice, past code that has not finished. Return after the first call.
        }
      `),
      suggestions: [{ message: "Return at the first call.", output: [") next()", ") return next()"] }],
    },
    middleware(`
      use(req, res, next) {
        if (!req.user) next(new ForbiddenException());
        next();
     // ^^^^^^ \`Auth.use\` has already called \`next()\` on line 3, so the request moves on twice, past code that has not finished. Return after the first call.
      }
    `),
    middleware(`
      use(req, res, next) {
        if (req.method === "OPTIONS") res.sendStatus(204);
        next();
     // ^^^^^^ \`Auth.use\` has answered on line 3 and still calls \`next()\`, so the handler still runs. Return after answering.
      }
    `),
    interceptor(`
      intercept(context, next) {
        next.handle().pipe(tap(db.log));
      }
   // ^ \`Timing.intercept\` ends here without returning \`next.handle()\` or another observable, so the client gets 500. Return one.
    `),
    interceptor(`
      intercept(context, next) {
        if (db.closed) return;
        //             ^^^^^^^ \`Timing.intercept\` ends here without returning \`next.handle()\` or another observable, so the client gets 500. Return one.
        if (db.cached) return { cached: true };
        //             ^^^^^^^^^^^^^^^^^^^^^^^^ \`Timing.intercept\` ends here without returning \`next.handle()\` or another observable, so the client gets 500. Return one.
        return next.handle;
     // ^^^^^^^^^^^^^^^^^^^ \`Timing.intercept\` ends here without returning \`next.handle()\` or another observable, so the client gets 500. Return one.
      }
    `),
    interceptor(`
      intercept(context, next) {
        const result = next.handle();
        result.subscribe(db.log);
        return result;
        //     ^^^^^^ \`Timing.intercept\` has already subscribed to \`next.handle()\` on line 4, so the handler runs twice. Use \`pipe(tap(…))\` to watch it.
      }
    `),
    interceptor(`
      async intercept(context, next) {
        db.log(await lastValueFrom(next.handle()));
        return next.handle();
        //     ^^^^^^^^^^^^^ \`Timing.intercept\` has already subscribed to \`next.handle()\` on line 3, so the handler runs twice. Use \`pipe(tap(…))\` to watch it.
      }
    `),
    interceptor(`
      intercept(context, next) {
        return next.handle().pipe(map((data) => { data.seen = true; }));
        //     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`Timing.intercept\` maps the result of \`next.handle()\` with a function that returns nothing, so the client gets an empty body. Return the result, or use \`tap\`.
      }
    `),
    {
      name: "a function in another file, bound by the application",
      files: {
        "main.ts": `
          import { Controller, Get, Module } from "@nestjs/common";
          import { NestFactory } from "@nestjs/core";
          import { tenant } from "./tenant";
          @Controller() class Home { @Get() show() {} }
          @Module({ controllers: [Home] }) class AppModule {}
          NestFactory.create(AppModule).then((app) => app.use(tenant).listen(3000));
        `,
        "tenant.ts": `
          export function tenant(req, res, next) {
            if (req.headers.tenant) next();
          }
       // ^ \`tenant\` ends here without answering or calling \`next()\`, so the request hangs. Do one of them, or throw.
        `,
      },
    },
  ],
});

testRule(rule, {
  valid: [
    express(`app.use((req, res, next) => tools.limit(req).then(() => next(), next));`),
    express(`app.use((req, res, next) => { const end = res.end; res.end = (text) => end.call(res, text); next(); });`),
    fastify(`app.addHook("onRequest", async (request) => { db.log(request.url); });`),
    fastify(`app.addHook("onRequest", (request) => db.verify(request.url));`),
    fastify(`app.addHook("onRequest", (request, reply, done) => { if (!request.user) return reply.send(); done(); });`),
    koa(`app.use((ctx, next) => next().then(() => db.log()));`),
    koa(`app.use(async (ctx, next) => { const rest = next(); db.log(); await rest; });`),
    koa(`app.use(async (ctx, next) => { if (!ctx.state.user) { ctx.status = 401; return; } await next(); });`),
    hono(`app.use((c, next) => (c.get("user") ? next() : new Response("no", { status: 401 })));`),
  ],
  invalid: [
    express(`
      app.use((req, res, next) => { db.log(req.url); });
      //                                             ^ This filter ends here without answering or calling \`next()\`, so the request hangs. Do one of them, or throw.
    `),
    fastify(`
      app.addHook("onRequest", (request, reply, done) => { if (request.user) done(); });
      //                                                                             ^ This filter ends here without answering or calling \`done()\`, so the request hangs. Do one of them, or throw.
      app.addHook("preHandler", async (request, reply, done) => { done(); });
      //                        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ This filter hands on both by \`done()\` and by its promise, so Fastify refuses it at start-up. Keep one of them.
    `),
    {
      ...koa(`
        app.use(async (ctx, next) => { next(); });
        //                             ^^^^^^ This filter neither awaits nor returns \`next()\`, so the client gets 404 once a later handler waits for anything, and an error there ends the process. Await it.
      `),
      suggestions: [{ message: "Await `next()`.", output: ["{ next()", "{ await next()"] }],
    },
    hono(`
      app.use(async (c, next) => { await next(); await next(); });
      //                                               ^^^^^^ This filter has already called \`next()\` on line 2, so the client gets 500 after the handler has run. Return after the first call.
    `),
  ],
});
