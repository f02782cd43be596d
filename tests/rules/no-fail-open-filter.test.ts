import rule from "../../lib/rules/no-fail-open-filter.js";
import { express, fastify, hono, koa } from "../support/call-pieces.js";
import { guard, interceptor, middleware, nest, prelude } from "../support/nest-pieces.js";
import { testRule } from "../support/rule-tester.js";

const CHECK = `async isStaff(user) { return db.isStaff(user); }`;
const deciding = (body) => guard(`async canActivate(context) { const user = tools.user; ${body} } ${CHECK}`);
const using = (body) => middleware(`async use(req, res, next) { ${body} } ${CHECK}`);

testRule(rule, {
  prelude,
  valid: [
    deciding(`if (!user) throw new ForbiddenException(); return true;`),
    deciding(`return user;`),
    deciding(`return { id: 1, ok: true };`),
    deciding(`try { await db.verify(); return true; } catch (error) { return false; }`),
    deciding(`const error = this.refusal(); if (!user) throw error; return true; } refusal() { return new Error();`),
    deciding(`return this.isStaff(user);`),
    deciding(`return user && this.isStaff(user);`),
    deciding(`return user.isOwner || this.isStaff(user);`),
    deciding(`if (!(await this.isStaff(user))) return false; return true;`),
    deciding(`const pending = this.isStaff(user); if (pending) return await pending; return false;`),
    deciding(`if (this.isStaff(user)) db.log(); if (!user) return false; return true;`),
    {
      name: "a tested promise that refuses everyone",
      code: deciding(`if (this.isStaff(user)) return false; return true;`),
    },
    deciding(`return this.isStaff(user) === true;`),
    deciding(`let ok = this.isStaff(user); ok = await db.check(); if (!ok) return false; return true;`),
    deciding(`this.record(); return true; } async record() { throw new Error();`),
    deciding(`return user.roles.some((role) => role === "staff");`),
    deciding(`if (user) return true; context.switchToHttp().getResponse().sendStatus(401); return false;`),
    deciding(`return user ? true : context.switchToHttp().getResponse().redirect("/login");`),
    { code: deciding(`return of(false);`), dependencies: nest(11) },
    { code: deciding(`return of(true);`), dependencies: nest(10) },
    { code: deciding(`return lastValueFrom(of(false));`), dependencies: nest(10) },
    { code: guard(`canActivate() { return of(false); }`), dependencies: nest(10) },
    using(`if (!req.user) return res.sendStatus(401); next();`),
    using(`if (!req.user) res.sendStatus(401); else next();`),
    using(`if (!req.user) res.sendStatus(401); if (req.user) next();`),
    using(`if (!req.user) res.sendStatus(401); if (tools.isValid(req.session)) next();`),
    using(`if (!req.user) res.sendStatus(401); if (!res.headersSent) next();`),
    using(`let ok = true; if (!req.user) { res.sendStatus(401); ok = false; } if (ok) next();`),
    using(`if (!req.user) { res.status(401); return next(new Error()); } next();`),
    using(`const user = await db.verify().catch(() => void res.sendStatus(401)); if (user) next();`),
    using(`await new Promise((done) => (req.user ? done() : res.sendStatus(401))); next();`),
    using(`db.on("revoked", () => res.sendStatus(401)); next();`),
    using(`res.status(401); if (req.user) return next(); res.end();`),
    using(`if (!req.user) res.status(404); next();`),
    using(`if (this.refused(req, res)) return; next(); } refused(req, res) { return !req.user && res.sendStatus(401);`),
    using(`if (!req.user) return false; next();`),
    { code: using(`if (!req.user) { res.statusCode = 401; res.end(); } next();`), dependencies: nest(11, "fastify") },
  ],
  invalid: [
    {
      code: guard(`
        canActivate(context) {
          if (!tools.user) return new ForbiddenException();
          //                      ^^^^^^^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` returns \`ForbiddenException\`, which counts as \`true\`, so the request is let through. Throw it.
          return true;
        }
      `),
      suggestions: [{ message: "Throw it.", output: ["return new", "throw new"] }],
    },
    guard(`
      async canActivate(context) {
        if (db.closed) return { statusCode: HttpStatus.FORBIDDEN };
        //                    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` returns a refusal as data, which counts as \`true\`, so the request is let through. Return \`false\`, or throw.
        if (db.full) return "Access denied";
        //                  ^^^^^^^^^^^^^^^ \`Staff.canActivate\` returns a refusal as data, which counts as \`true\`, so the request is let through. Return \`false\`, or throw.
        if (db.locked) return this.refusal();
        //                    ^^^^^^^^^^^^^^ \`Staff.canActivate\` returns a refusal as data, which counts as \`true\`, so the request is let through. Return \`false\`, or throw.
        try { await db.verify(); } catch (error) { return error; }
        //                                                ^^^^^ \`Staff.canActivate\` returns the error that it caught, which counts as \`true\`, so the request is let through. Throw it.
        return tools.user.isStaff || new ForbiddenException();
        //                           ^^^^^^^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` returns \`ForbiddenException\`, which counts as \`true\`, so the request is let through. Throw it.
      }
      refusal() { return { allowed: false }; }
    `),
    guard(`
      canActivate(context) {
        if (!tools.user) new ForbiddenException();
        //               ^^^^^^^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` makes \`ForbiddenException\` and never throws it, so the request is let through. Throw it.
        return true;
      }
    `),
    guard(`
      canActivate(context) {
        const res = context.switchToHttp().getResponse();
        if (!tools.user) return res.status(401).json({});
        //                      ^^^^^^^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` refuses through the response and returns a truthy value, so the handler still runs. Throw an HTTP exception.
        if (tools.user.isBanned) return res.status(403);
        //                              ^^^^^^^^^^^^^^^ \`Staff.canActivate\` refuses through the response and returns a truthy value, so the handler still runs. Throw an HTTP exception.
        if (!tools.user.isStaff) res.sendStatus(403);
        return true;
        //     ^^^^ \`Staff.canActivate\` refuses through the response and returns a truthy value, so the handler still runs. Throw an HTTP exception.
      }
    `),
    {
      code: guard(`
        async canActivate(context) {
          if (!this.isStaff(tools.user)) throw new ForbiddenException();
          //   ^^^^^^^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` tests a promise instead of its value, so this check never refuses a request. Await it.
          return true;
        }
        ${CHECK}
      `),
      suggestions: [{ message: "Await the promise.", output: ["!this", "!await this"] }],
    },
    guard(`
      canActivate(context) { return this.isStaff(tools.user) && db.isOpen; }
      //                            ^^^^^^^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` tests a promise instead of its value, so this check never refuses a request. Await it.
      ${CHECK}
    `),
    guard(`
      canActivate(context) {
        const allowed = this.isStaff(tools.user);
        if (!allowed || db.closed) return false;
        //   ^^^^^^^ \`Staff.canActivate\` tests a promise instead of its value, so this check never refuses a request. Await it.
        return true;
      }
      ${CHECK}
    `),
    guard(`
      canActivate(context) { return this.mayEnter(tools.user); }
      mayEnter(user) { return !!this.isStaff(user); }
      //                        ^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` tests a promise instead of its value, so this check never refuses a request. Await it.
      ${CHECK}
    `),
    guard(`
      canActivate(context) { this.demand(tools.user); return true; }
      demand(user) { if (this.isStaff(user) === false) throw new ForbiddenException(); }
      //                 ^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` tests a promise instead of its value, so this check never refuses a request. Await it.
      ${CHECK}
    `),
    guard(`
      canActivate(context) { return tools.users.some((user) => this.isStaff(user)); }
      //                                             ^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` tests a promise instead of its value, so this check never refuses a request. Await it.
      ${CHECK}
    `),
    guard(`
      canActivate(context) {
        let ok = false;
        if (tools.user) ok = this.isStaff(tools.user);
        if (!ok) return false;
        //   ^^ \`Staff.canActivate\` tests a promise instead of its value, so this check never refuses a request. Await it.
        return true;
      }
      ${CHECK}
    `),
    guard(`
      canActivate(context) { this.demand(); return true; }
      //                     ^^^^^^^^^^^^^ \`Staff.canActivate\` does not wait for this check, so the request is let through before \`ForbiddenException\` is thrown. Await it.
      async demand() { if (!(await db.verify())) throw new ForbiddenException(); }
    `),
    guard(`
      canActivate(context) { return of(new ForbiddenException()); }
      //                            ^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` returns \`ForbiddenException\`, which counts as \`true\`, so the request is let through. Throw it.
    `),
    {
      code: guard(`
        async canActivate(context) { return of(false); }
        //                                  ^^^^^^^^^ \`Staff.canActivate\` resolves to an observable, so the request is let through whatever it emits. Return its value.
      `),
      dependencies: nest(10),
    },
    interceptor(`
      intercept(context, next) {
        if (!this.isStaff(tools.user)) throw new ForbiddenException();
        //   ^^^^^^^^^^^^^^^^^^^^^^^^ \`Timing.intercept\` tests a promise instead of its value, so this check never refuses a request. Await it.
        return next.handle();
      }
      ${CHECK}
    `),
    {
      code: middleware(`
        use(req, res, next) {
          if (!req.user) { res.status(401).json({}); }
          next();
       // ^^^^^^ \`Auth.use\` refuses the request on line 3 and still calls \`next()\`, so the handler still runs. Return after refusing.
        }
      `),
      suggestions: [{ message: "Return when refusing.", output: ["{ res.status", "{ return res.status"] }],
    },
    middleware(`
      use(req, res, next) {
        try { db.verify(req.headers.token); } catch { this.deny(res); }
        next();
     // ^^^^^^ \`Auth.use\` refuses the request on line 3 and still calls \`next()\`, so the handler still runs. Return after refusing.
      }
      deny(res) { return res.redirect("/login"); }
    `),
    middleware(`
      use(req, res, next) {
        db.verify(req.headers.token, (error) => {
          if (error) res.sendStatus(403);
          next();
       // ^^^^^^ \`Auth.use\` refuses the request on line 4 and still calls \`next()\`, so the handler still runs. Return after refusing.
        });
      }
    `),
    middleware(`
      use(req, res, next) {
        db.verify(req.headers.token, (error) => {
          if (error) return res.sendStatus(403);
        });
        next();
     // ^^^^^^ \`Auth.use\` refuses the request on line 3 and still calls \`next()\`, so the handler still runs. Return after refusing.
      }
    `),
    middleware(`
      use(req, res, next) {
        if (!req.user) res.status(401);
        next();
     // ^^^^^^ \`Auth.use\` refuses the request on line 3 and still calls \`next()\`, so the handler still runs. Return after refusing.
      }
    `),
    middleware(`
      use(req, res, next) {
        if (this.isStaff(req.user)) next();
        //  ^^^^^^^^^^^^^^^^^^^^^^ \`Auth.use\` tests a promise instead of its value, so this check never refuses a request. Await it.
        else res.sendStatus(403);
      }
      ${CHECK}
    `),
    {
      name: "a promise from an injected service, and a check in a base class",
      files: {
        "staff.guard.ts": `
          import { Injectable } from "@nestjs/common";
          import { Base, Sessions } from "./sessions";
          @Injectable() export class Staff {
            constructor(private sessions: Sessions) {}
            canActivate(context) { return this.sessions.isLive() ? true : false; }
            //                            ^^^^^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` tests a promise instead of its value, so this check never refuses a request. Await it.
          }
          @Injectable() export class Owner extends Base {
            canActivate(context) { this.demandSession(); return true; }
            //                     ^^^^^^^^^^^^^^^^^^^^ \`Owner.canActivate\` tests a promise instead of its value, so this check never refuses a request. Await it.
          }
        `,
        "sessions.ts": `
          export class Sessions { isLive(): Promise<boolean> { return lookUp(); } }
          export class Base {
            constructor(private sessions: Sessions) {}
            demandSession() { if (!this.sessions.isLive()) throw new Error(); }
          }
        `,
      },
    },
  ],
});

testRule(rule, {
  valid: [
    express(`app.use((req, res, next) => { if (!req.user) return res.sendStatus(401); next(); });`),
    express(`app.get("/", (req, res, next) => { res.sendStatus(404); next(); });`),
    fastify(`app.addHook("onRequest", async (request, reply) => { if (!request.user) reply.code(401).send(); });`),
    fastify(
      `app.addHook("onRequest", async (request, reply) => { if (!request.user) return reply.code(401).send(); });`,
    ),
    fastify(`app.addHook("onSend", async (request, reply, payload) => ({ error: "masked" }));`),
    koa(`app.use(async (ctx, next) => { if (!ctx.state.user) ctx.throw(401); await next(); });`),
    koa(`app.use(async (ctx, next) => { ctx.status = 404; ctx.body = "none"; await next(); });`),
    koa(`app.use(async (ctx, next) => { await next(); if (!ctx.state.user) ctx.status = 401; });`),
    hono(`app.use(async (c, next) => { if (!c.get("user")) return c.json({}, 401); await next(); });`),
  ],
  invalid: [
    express(`
      app.use((req, res, next) => { if (!req.user) res.send("Log in first"); next(); });
      //                                                                     ^^^^^^ This filter refuses the request on line 2 and still calls \`next()\`, so the handler still runs. Return after refusing.
    `),
    fastify(`
      app.addHook("onRequest", async (request) => { if (!request.user) return false; });
      //                                                                      ^^^^^ This filter returns \`false\`, which refuses nothing, so the handler still runs. Throw, or send a reply and return it.
      app.addHook("preHandler", async (request, reply) => { if (!request.user) reply.code(401); });
      //                                                                       ^^^^^^^^^^^^^^^ This filter sets 401 and sends nothing, so the handler still runs. Send a response, or throw.
    `),
    koa(`
      app.use(async (ctx, next) => { if (!ctx.state.user) ctx.status = 401; await next(); });
      //                                                                          ^^^^^^ This filter refuses the request on line 2 and still calls \`next()\`, so the handler still runs, and the client gets what it answers. Return after refusing.
      app.use(async (ctx, next) => { if (!ctx.state.user) { ctx.body = "no"; ctx.status = 403; } await next(); });
      //                                                                                               ^^^^^^ This filter refuses the request on line 3 and still calls \`next()\`, so the handler still runs, and the client gets what it answers. Return after refusing.
      app.use((ctx, next) => (ctx.state.user ? next() : next(new Error())));
      //                                                ^^^^^^^^^^^^^^^^^ This filter passes an error to \`next()\`, which ignores it, so the handler still runs. Throw it.
    `),
    hono(`
      app.use(async (c, next) => { if (!c.get("user")) c.json({}, 401); await next(); });
      //                                                                      ^^^^^^ This filter refuses the request on line 2 and still calls \`next()\`, so the handler still runs, and the client gets what it answers. Return after refusing.
    `),
  ],
});

testRule(rule, {
  prelude,
  valid: [
    deciding(`if (!user) throw ForbiddenException; return true;`),
    deciding(`let ok = true; user.keys.forEach((key) => { if (!key) { ok = false; return false; } }); return ok;`),
    deciding(`return user.keys.every((key) => { if (!key) return false; return true; });`),
  ],
  invalid: [
    `class Staff {
        canActivate() { tools.keys.forEach((key) => { if (!key) return false; }); return true; }
        //                                                             ^^^^^ \`Staff.canActivate\` returns this from a \`forEach\` callback, which drops it, so the request is let through. Use \`for…of\`.
      }`,
    `import { AuthGuard as Passport } from "@nestjs/passport"; class Staff extends Passport("jwt") {
        canActivate(context) { if (!super.canActivate(context)) return false; return true; }
        //                          ^^^^^^^^^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` tests a promise instead of its value, so this check never refuses a request. Await it.
      }`,
    `class Staff {
        canActivate() { return tools.user ? true : ForbiddenException; }
        //                                         ^^^^^^^^^^^^^^^^^^ \`Staff.canActivate\` returns the class \`ForbiddenException\`, which counts as \`true\`, so the request is let through. Return \`false\`, or throw.
      }`,
  ],
});
