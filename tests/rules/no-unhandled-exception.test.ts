import rule from "../../lib/rules/no-unhandled-exception.js";
import { testRule } from "../support/rule-tester.js";
import { withService } from "../support/service-project.js";

const prelude = `
  import { Catch, Controller, Get, HttpException, Inject, Module, NotFoundException, Post } from "@nestjs/common";
  import { UseFilters, UseGuards, UseInterceptors } from "@nestjs/common";
  import { BaseExceptionFilter } from "@nestjs/core";
  import { catchError, firstValueFrom, map, tap, throwError } from "rxjs";
  class DomainError extends Error {}
  class Gone extends DomainError {}
  class Other extends Error {}
`;
const ADVICE = "Map it in an exception filter, or throw an HTTP exception.";
const OWN = `\`GET /\` answers 500 when it throws \`Gone\`. ${ADVICE}`;
const DEEP = `\`GET /\` answers 500 when \`Stock.take\` throws \`Gone\` (app.ts:2). ${ADVICE}`;

/** A handler that throws `Gone` under a decorator. */
const under = (decorator, declarations = "", marker = "") => `
  ${declarations}
  @Controller() class Orders {
    ${decorator} @Get() list() {
      throw new Gone();
${marker}
    }
  }`;
const unhandledUnder = (decorator, declarations = "") => ({
  name: `${decorator} ${declarations}`,
  code: under(decorator, declarations, `//    ^^^^^^^^^^^^^^^^^ ${OWN}`),
});
const interceptor = (operator) => `class Maps { intercept(context, next) { return next.handle().pipe(${operator}); } }`;
const intercepted = (operator, more = "") => under("@UseInterceptors(Maps)", interceptor(operator) + more);

/** A handler that calls a service. */
const calling = (service, body) => `
  class Stock { ${service} }
  @Controller() class Orders {
    constructor(private stock: Stock) {}
    @Get() async list(id) {
      ${body}
    }
  }`;
const TAKE = "take(id) { throw new Gone(); }";
const STREAM = "take(id) { return source.pipe(map(() => { throw new Gone(); })); }";
const TAKE_IF_THERE = "has(id) { return this.items.has(id); } take(id) { if (!this.items.get(id)) throw new Gone(); }";
const failing = (service, body, call) => ({
  name: `${service} ${body}`,
  code: calling(service, `${body}\n//${" ".repeat(4 + body.indexOf(call))}${"^".repeat(call.length)} ${DEEP}`),
});

const application = (providers, setUp = "") => ({
  "main.ts": `
    import { Module } from "@nestjs/common";
    import { APP_FILTER, NestFactory } from "@nestjs/core";
    import { SentryGlobalFilter } from "@sentry/nestjs/setup";
    import { Orders } from "./orders";
    import { Store, Disk, Memory } from "./store";
    class All { catch(error, host) {} }
    @Module({ controllers: [Orders], providers: [${providers}] }) class App {}
    const app = await NestFactory.create(App);
    ${setUp}
    await app.listen(3000);`,
  "store.ts": `
    class Full extends Error {}
    export abstract class Store { abstract put(): void; }
    export class Disk extends Store { put() { throw new Full(); } }
    export class Memory extends Store { put() {} }`,
});
const orders = (injection, marker = "") => `
  import { Controller, Inject, Post } from "@nestjs/common";
  import { Store } from "./store";
  @Controller("orders") export class Orders {
    constructor(${injection} private store: Store) {}
    @Post() create() { this.store.put(); }
    ${marker}
  }`;
const FULL = `//                 ^^^^^^^^^^^^^^^^ \`POST /orders\` answers 500 when \`Disk.put\` throws \`Full\` (store.ts:4). ${ADVICE}`;
const DISK = "{ provide: Store, useClass: Disk }";

testRule(rule, {
  prelude,
  valid: [
    calling("take() { throw new NotFoundException(); }", "this.stock.take();"),
    calling("take() { throw new Error(); }", "this.stock.take();"),
    calling("", "class Missing extends NotFoundException {} throw new Missing();"),
    calling("", "throw { statusCode: 404, message: 'no' };"),
    calling("", "const error = new Error('no'); error.statusCode = 404; throw error;"),
    calling("", "throw unknown.error;"),
    calling(TAKE, "try { this.stock.take(id); } catch { return null; }"),
    calling(TAKE, "try { this.stock.take(id); } catch (e) { if (e instanceof DomainError) return; throw e; }"),
    calling(
      "take() { class Coded extends Error { code = 'GONE'; } throw new Coded(); }",
      "try { this.stock.take(id); } catch (e) { if (e.code === 'GONE') return; throw e; }",
    ),
    calling(TAKE, "try { this.stock.take(id); } catch (e) { translate(e); throw e; }"),
    calling(TAKE, "try { this.stock.take(id); } catch (e) { e.statusCode = 410; throw e; }"),
    calling(TAKE, "try { this.stock.take(id); } catch (e) { throw e instanceof Gone ? new NotFoundException() : e; }"),
    calling(
      `${TAKE} map(e) { if (e.name === "Gone") throw new NotFoundException(); }`,
      "try { this.stock.take(id); } catch (e) { this.stock.map(e); throw e; }",
    ),
    calling(`async ${TAKE}`, "return this.stock.take(id).catch(() => null);"),
    calling(`async ${TAKE}`, "await Promise.allSettled([this.stock.take(id)]);"),
    calling(`async ${TAKE}`, "this.stock.take(id);"),
    calling(`async ${TAKE}`, "try { return this.stock.take(id); } catch { throw new NotFoundException(); }"),
    calling(TAKE, "try { this.stock.take(id); } finally { return 1; }"),
    calling(STREAM, "await this.stock.take(id);"),
    calling(STREAM, "return this.stock.take(id).pipe(catchError(() => []));"),
    calling(STREAM, "return this.stock.take(id).pipe(map(String), rescue);"),
    calling(STREAM, "return this.stock.take(id).pipe(rescue);"),
    calling(TAKE, "queue.later(() => this.stock.take(id));"),
    calling(`@Rescue() ${TAKE}`, "this.stock.take(id);"),
    calling("take(id, strict = false) { if (strict) throw new Gone(); }", "this.stock.take(id);"),
    calling("take(id, { orFail }) { if (orFail) throw new Gone(); }", "this.stock.take(id, { orFail: false });"),
    calling("take(mode) { if (mode === 'hard') throw new Gone(); }", "this.stock.take('soft');"),
    calling("take(n) { if (n <= 0) throw new Gone(); }", "this.stock.take(1);"),
    calling("take(k) { switch (k) { case 'a': return 1; default: throw new Gone(); } }", "this.stock.take('a');"),
    calling(
      "take(key) { if (!key) throw new Gone(); }",
      "if (!id) throw new NotFoundException(); this.stock.take(id);",
    ),
    calling("take(n) { if (n < 1 || n > 9) throw new Gone(); }", "if (id >= 1 && id <= 9) this.stock.take(id);"),
    calling(TAKE_IF_THERE, "if (!this.stock.has(id)) throw new NotFoundException(); this.stock.take(id);"),
    calling(TAKE_IF_THERE, "return this.stock.has(id) ? this.stock.take(id) : null;"),
    calling("", "switch (id) { case 1: return 1; default: { const no: never = id; throw new Error(no); } }"),
    calling("take(n) { return n && this.take(n - 1); }", "this.stock.take(id);"),
    under("@UseFilters(F)", "@Catch(DomainError) class F { catch() {} }"),
    under("@UseFilters(F)", "@Catch() class F extends BaseExceptionFilter { catch(e, h) { super.catch(e, h); } }"),
    under("@UseFilters(F)", `import { F } from "filters";`),
    under("@UseInterceptors(I)", `import { I } from "interceptors";`),
    under("@Wrapped()", `import { Wrapped } from "./nowhere";`),
    intercepted("catchError(() => throwError(() => new NotFoundException()))"),
    intercepted("catchError((e) => throwError(() => (e instanceof Gone ? new NotFoundException() : e)))"),
    intercepted("catchError((e) => { if (e instanceof DomainError) throw new NotFoundException(); throw e; })"),
    intercepted("catchError((e) => { if (e.code) return []; throw e; })"),
    intercepted("catchError(handler)", `import { handler } from "errors";`),
    intercepted("rescue()", `import { rescue } from "operators";`),
    intercepted("rescue()", "function rescue() { return catchError(() => []); }"),
    intercepted("tap({ error() { throw new NotFoundException(); } })"),
    {
      name: "a plain Error in a guard",
      code: `class G { canActivate() { throw new Error(); } }
        @Controller() class Orders { @UseGuards(G) @Get() list() {} }`,
    },
    {
      name: "a provider that does not throw",
      files: { ...application("{ provide: Store, useClass: Memory }"), "orders.ts": orders("") },
    },
    { name: "a token with no provider", files: { ...application(""), "orders.ts": orders(`@Inject("STORE")`) } },
    {
      name: "a global catch-all",
      files: { ...application(DISK, "app.useGlobalFilters(new All());"), "orders.ts": orders("") },
    },
  ],
  invalid: [
    unhandledUnder(""),
    unhandledUnder("@UseFilters(F)", "@Catch(Other, HttpException) class F { catch() {} }"),
    unhandledUnder("@UseFilters(BaseExceptionFilter)"),
    unhandledUnder(
      "@UseFilters(PrismaClientExceptionFilter)",
      `import { PrismaClientExceptionFilter } from "nestjs-prisma";`,
    ),
    ...[
      "tap({ error: (e) => console.error(e) })",
      "catchError((e) => { this.logger.error(e); throw e; })",
      "catchError((e) => { if (verbose) console.log(e); return throwError(() => e); })",
      "catchError((e) => throwError(() => (e instanceof Other ? new NotFoundException() : e)))",
      "catchError((e) => (e instanceof Other ? [] : throwError(e)))",
    ].map((operator) => unhandledUnder("@UseInterceptors(Maps)", interceptor(operator))),
    failing(TAKE, "this.stock.take(id); this.stock.take(id + 1);", "this.stock.take(id)"),
    failing(`async ${TAKE}`, "return this.stock.take(id);", "this.stock.take(id)"),
    failing(`async ${TAKE}`, "const taken = this.stock.take(id); await taken;", "this.stock.take(id)"),
    failing(`async ${TAKE}`, "await Promise.all(id.map((n) => this.stock.take(n)));", "this.stock.take(n)"),
    failing(`async ${TAKE}`, "await db.transaction(() => this.stock.take(id));", "this.stock.take(id)"),
    failing(TAKE, "try { this.stock.take(id); } catch (e) { console.log(e); throw e; }", "this.stock.take(id)"),
    failing(
      TAKE,
      "try { this.stock.take(id); } catch (e) { if (e instanceof Other) return; throw e; }",
      "this.stock.take(id)",
    ),
    failing(STREAM, "return this.stock.take(id).pipe(map(String));", "this.stock.take(id)"),
    failing(STREAM, "await firstValueFrom(this.stock.take(id));", "this.stock.take(id)"),
    failing("take(id) { return throwError(() => new Gone()); }", "return this.stock.take(id);", "this.stock.take(id)"),
    failing(
      TAKE,
      "try { this.stock.take(id); } catch (e) { if (e.code === 'GONE') return; throw e; }",
      "this.stock.take(id)",
    ),
    failing(TAKE, "try { this.stock.take(id); } finally { done(); }", "this.stock.take(id)"),
    failing(
      "take(id, strict = false) { if (strict) throw new Gone(); }",
      "this.stock.take(id, true);",
      "this.stock.take(id, true)",
    ),
    failing(TAKE_IF_THERE, "if (this.stock.has(id + 1)) this.stock.take(id);", "this.stock.take(id)"),
    failing(TAKE_IF_THERE, "if (!this.stock.has(id)) this.stock.take(id);", "this.stock.take(id)"),
    `
      @Controller() class Orders {
        @Get() list() { this.check(); }
        //              ^^^^^^^^^^^^ \`GET /\` answers 500 when \`Orders.check\` throws a string (app.ts:4). ${ADVICE}
        private check() { throw "no"; }
      }
    `,
    `
      class Email { constructor(text) { if (!text.includes("@")) throw new Other(); } }
      @Controller() class Users {
        @Get() show(text) { return new Email(text); }
        //                         ^^^^^^^^^^^^^^^ \`GET /\` answers 500 when \`new Email\` throws \`Other\` (app.ts:2). ${ADVICE}
      }
    `,
    `
      class Staff { canActivate() { throw new Gone(); } }
      //                            ^^^^^^^^^^^^^^^^^ ${OWN}
      @UseGuards(Staff) @Controller() class Orders { @Get() list() {} @Post() create() {} }
    `,
    {
      name: "each handler finds a throw in a cycle of calls, whichever is asked first",
      code: `
        class Stock { take(n) { this.give(n); throw new Gone(); } give(n) { if (n) this.take(n - 1); } }
        @Controller() class Orders {
          constructor(private stock: Stock) {}
          @Get() list(n) { this.stock.take(n); }
          //               ^^^^^^^^^^^^^^^^^^ ${DEEP}
          @Post() create(n) { this.stock.give(n); }
          //                  ^^^^^^^^^^^^^^^^^^ \`POST /\` answers 500 when \`Stock.give\` → \`Stock.take\` throws \`Gone\` (app.ts:2). ${ADVICE}
        }
      `,
    },
    {
      code: `
        @Controller() class Orders {
          @Get() list() { throw NotFoundException; }
          //              ^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /\` answers 500 when it throws the class \`NotFoundException\` itself. Throw an instance, with \`new\`.
        }
      `,
      suggestions: [{ message: "Add `new`.", output: ["throw NotFoundException;", "throw new NotFoundException();"] }],
    },
    {
      options: [{ deepPlainErrors: true }],
      code: `
        function load() { throw new TypeError(); }
        @Controller() class Orders {
          @Get() list() { load(); }
          //              ^^^^^^ \`GET /\` answers 500 when \`load\` throws \`TypeError\` (app.ts:2). ${ADVICE}
        }
      `,
    },
    {
      name: "Nest 12 ignores a bare statusCode",
      dependencies: { "@nestjs/common": "^12.0.0", "@nestjs/core": "^12.0.0" },
      code: `
        class Missing extends Error { statusCode = 404; }
        @Controller() class Orders {
          @Get() list() { throw new Missing(); }
          //              ^^^^^^^^^^^^^^^^^^^^ \`GET /\` answers 500 when it throws \`Missing\`. ${ADVICE}
        }
      `,
    },
    { name: "an abstract class with a provider", files: { ...application(DISK), "orders.ts": orders("", FULL) } },
    {
      name: "a token with a provider",
      files: { ...application(`{ provide: "STORE", useClass: Disk }`), "orders.ts": orders(`@Inject("STORE")`, FULL) },
    },
    {
      name: "a global filter that only reports",
      files: {
        ...application(`${DISK}, { provide: APP_FILTER, useClass: SentryGlobalFilter }`),
        "orders.ts": orders("", FULL),
      },
    },
  ],
});

const route = (body) => `
  const app = express();
  app.get("/", (req, res) => {
    ${body}
  });
  app.listen(3000);`;

testRule(rule, {
  prelude: `import express from "express";`,
  dependencies: { express: "^5.0.0" },
  valid: [route("res.status(404); throw new Error();")],
});

testRule(rule, {
  valid: [
    {
      name: "an error that only gets past a service's `catch` for want of an `await`",
      ...withService("async place(id) { try { return this.load(id); } catch { throw new NotFoundException(); } }"),
    },
  ],
  invalid: [],
});
