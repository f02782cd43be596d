import rule from "../../lib/rules/no-bypassed-catch.js";
import { interceptor, prelude as nestPrelude } from "../support/nest-pieces.js";
import { testRule } from "../support/rule-tester.js";
import { withService } from "../support/service-project.js";

const prelude = `
  import { Controller, Get } from "@nestjs/common";
  import { Repository } from "typeorm";
  interface Cache { peek(): object; fetch(): Promise<object>; }
  declare const installed: { load(): Promise<object> };
  class Users {
    async load() { return db.load(); }
    typed(): Promise<object> { return db.load(); }
    count() { return db.count(); }
  }
`;
const handler = (body, head = "async show(id)") => `
  @Controller() class Api {
    constructor(private users: Users, private rows: Repository<object>, private cache: Cache) {}
    @Get() ${head} {
      ${body}
    }
  }`;
const MESSAGE =
  "`GET /` returns this promise without `await`, so the `catch` on line 5 never sees its rejection. Await it.";
const failing = (body, span, head?) => ({
  name: `${head ?? ""} ${body}`,
  code: handler(`${body}\n//${" ".repeat(4 + body.lastIndexOf(span))}${"^".repeat(span.length)} ${MESSAGE}`, head),
});
const LOAD = "this.users.load()";
const BYPASS = `try { return ${LOAD}; } catch { return null; }`;

testRule(rule, {
  prelude,
  valid: [
    handler(`try { return await ${LOAD}; } catch { return null; }`),
    handler(`try { return ${LOAD}; } finally { done(); }`),
    handler(`try { return ${LOAD}; } catch (error) { throw error; }`),
    handler(`try { return ${LOAD}.catch(() => null); } catch { return null; }`),
    handler(`try { check(); } catch { return ${LOAD}; }`),
    handler(`try { check(); } catch { return null; } return ${LOAD};`),
    handler(`try { return await Promise.all(id.map(() => { return ${LOAD}; })); } catch { return null; }`),
    handler(`try { const user = await ${LOAD}; return user; } catch { return null; }`),
    handler("try { return this.users.count(); } catch { return null; }"),
    handler("try { return this.cache.peek(); } catch { return null; }"),
    { typed: true, code: handler("try { return JSON.stringify(id); } catch { return null; }") },
    handler("try { return Promise.resolve(JSON.parse(id)); } catch { return null; }"),
    handler("try { return unknown.load(); } catch { return null; }"),
    handler("try { return this.rows.create({}); } catch { return null; }"),
  ],
  invalid: [
    { ...failing(BYPASS, LOAD), suggestions: [{ message: "Await it.", output: [LOAD, `await ${LOAD}`] }] },
    {
      ...failing(BYPASS, LOAD, "show(id)"),
      suggestions: [{ message: "Await it.", output: handler(BYPASS.replace(LOAD, `await ${LOAD}`)) }],
    },
    { ...failing(BYPASS, LOAD, "show(id): object"), suggestions: [] },
    failing("try { return this.users.typed(); } catch { return null; }", "this.users.typed()"),
    failing("try { return this.cache.fetch(); } catch { return null; }", "this.cache.fetch()"),
    { ...failing("try { return installed.load(); } catch { return null; }", "installed.load()"), typed: true },
    failing("try { return this.rows.find(); } catch { return null; }", "this.rows.find()"),
    failing(`try { return id ? ${LOAD} : null; } catch { return null; }`, LOAD),
    failing(`try { const user = ${LOAD}; return user; } catch { return null; }`, "user"),
    failing(`try { return ${LOAD}.then(String); } catch { return null; }`, `${LOAD}.then(String)`),
    failing(`try { switch (id) { case 1: return ${LOAD}; } } catch (e) { console.log(e); throw e; }`, LOAD),
    failing(`try { try { check(); } finally { return ${LOAD}; } } catch { return null; }`, LOAD),
  ],
});

testRule(rule, {
  valid: [
    {
      name: "`next()` gives no promise on Express",
      dependencies: { express: "^5.0.0" },
      code: `import express from "express";
        const app = express();
        app.use((req, res, next) => { try { return next(); } catch { res.sendStatus(400); } });
        app.get("/", (req, res) => res.end());
        app.listen(3000);`,
    },
  ],
  invalid: [
    {
      name: "it does on Koa",
      dependencies: { koa: "^3.0.0", "@koa/router": "^13.0.0" },
      code: `import Koa from "koa";
        import Router from "@koa/router";
        const app = new Koa();
        app.use(async (ctx, next) => { try { return next(); } catch { ctx.status = 400; } });
        //                                          ^^^^^^ This filter returns this promise without \`await\`, so the \`catch\` on line 4 never sees its rejection. Await it.
        app.use(new Router().get("/", (ctx) => { ctx.body = {}; }).routes());
        app.listen(3000);`,
    },
  ],
});

testRule(rule, {
  prelude: nestPrelude,
  valid: [
    withService("async place(id) { try { return await this.load(id); } catch { return null; } }"),
    withService("async place(id) { try { if (!id) return Promise.reject(new Error()); } catch { return null; } }"),
    withService(
      "async view(id) { return { id }; } async place(id) { try { return this.view(id); } catch { return 0; } }",
    ),
    withService("place() {} async sweep(id) { try { return this.load(id); } catch { return null; } }"),
    interceptor(
      "async intercept(context, next) { try { await tools.warm(); return next.handle(); } catch { return next.handle(); } }",
    ),
  ],
  invalid: [
    withService(`
        async place(id) { try { return this.load(id); } catch { return null; } }
        //                             ^^^^^^^^^^^^^ \`Orders.place\`, which \`GET /orders\` calls, returns this promise without \`await\`, so the \`catch\` on line 2 never sees its rejection. Await it.`),
    `class Mapper implements NestInterceptor {
        intercept(context, next) { try { return next.handle(); } catch { throw new NotFoundException(); } }
        //                                      ^^^^^^^^^^^^^ \`Mapper.intercept\` returns this stream before the handler runs, so the \`catch\` on line 2 never sees an error of the handler. Use \`catchError\`.
      }`,
  ],
});
