import rule from "../../lib/rules/no-unthrown-exception.js";
import { testRule } from "../support/rule-tester.js";

const prelude = `
  import { Controller, Get, Injectable, NotFoundException, UseInterceptors } from "@nestjs/common";
  import { map } from "rxjs";
  class Users {
    find(id) { if (!id) return new NotFoundException(); return { id }; }
    async load(id) { throw new NotFoundException(); }
  }
`;
const handler = (body, decorator = "") => `
  @Controller() class Api {
    constructor(private users: Users) {}
    ${decorator} @Get() async show(id) {
      ${body}
    }
  }`;
const failing = (body, span, message) => ({
  name: body,
  code: handler(`${body}\n//${" ".repeat(4 + body.lastIndexOf(span))}${"^".repeat(span.length)} ${message}`),
});
const NEW = "new NotFoundException()";
const OUTCOME = "so the client gets it as the body of a 200";
const RETURNED = `\`GET /\` returns \`NotFoundException\` instead of throwing it, ${OUTCOME}. Throw it.`;
const DROPPED = "`NotFoundException` is made and never thrown, so the client never gets it. Throw it.";

testRule(rule, {
  prelude,
  valid: [
    handler(`throw ${NEW};`),
    handler(`const error = ${NEW}; throw error;`),
    handler(`return { error: ${NEW} };`),
    handler(`return Promise.reject(${NEW});`),
    handler("const user = this.users.find(id); if (user instanceof Error) throw user; return user;"),
    handler(`const missing = () => ${NEW}; throw missing();`),
    handler(`this.users.load(id).catch(() => ${NEW});`),
    handler("new Users(); new Unknown();"),
    handler("try { return await unknown.load(); } catch (error) { return error; }"),
    handler(`return ${NEW};`, "@UseInterceptors(Raise)") +
      `class Raise {
        intercept(context, next) {
          return next.handle().pipe(map((result) => { if (result instanceof Error) throw result; return result; }));
        }
      }`,
    { name: "Fastify throws it", code: `import "@nestjs/platform-fastify"; ${handler(`return ${NEW};`)}` },
    `@Injectable() class Errors { missing() { return ${NEW}; } }`,
    `class Staff { canActivate(context) { if (closed) ${NEW}; return true; } }`,
    `function check() { expect(() => { throw ${NEW}; }); report(
      ${NEW}); }`,
  ],
  invalid: [
    {
      ...failing(`if (!id) return ${NEW};`, NEW, RETURNED),
      suggestions: [{ message: "Throw it.", output: [`if (!id) return ${NEW};\n`, `if (!id) throw ${NEW};\n`] }],
    },
    { ...failing(`return cache.get(id) ?? ${NEW};`, NEW, RETURNED), suggestions: [] },
    { ...failing(`return ${NEW} ?? 1;`, NEW, RETURNED), suggestions: [] },
    failing(`return id ? { id } : ${NEW};`, NEW, RETURNED),
    failing(`const error = ${NEW}; return error;`, "error", RETURNED),
    failing(`return db.load(id).catch(() => ${NEW});`, NEW, RETURNED),
    failing("try { return await this.users.load(id); } catch (error) { return error; }", "error", RETURNED),
    failing(
      "return this.users.find(id);",
      "this.users.find(id)",
      `\`GET /\` returns the \`NotFoundException\` that \`Users.find\` returns, ${OUTCOME}. Throw it there.`,
    ),
    {
      ...failing(`if (id < 0) ${NEW};`, NEW, DROPPED),
      suggestions: [{ message: "Throw it.", output: [`if (id < 0) ${NEW}`, `if (id < 0) throw ${NEW}`] }],
    },
    { ...failing(`id || ${NEW};`, NEW, DROPPED), suggestions: [] },
    failing(`const missing = () => ${NEW}; missing();`, "missing()", DROPPED),
    failing(`db.load(id, () => { ${NEW}; });`, NEW, DROPPED),
    `
      class Staff { canActivate() { new NotFoundException(); return false; } }
      //                            ^^^^^^^^^^^^^^^^^^^^^^^ ${DROPPED}
    `,
    {
      name: "in a service, with a class from another file",
      files: {
        "errors.ts": `
          import { ConflictException } from "@nestjs/common";
          export class TakenException extends ConflictException {}`,
        "users.service.ts": `
          import { TakenException } from "./errors";
          export class Users {
            create(name) {
              if (this.names.has(name)) new TakenException();
              //                        ^^^^^^^^^^^^^^^^^^^^ \`TakenException\` is made and never thrown, so the client never gets it. Throw it.
            }
          }`,
      },
    },
  ],
});

testRule(rule, {
  prelude: `import express from "express"; const app = express(); app.listen(3000);`,
  dependencies: { express: "^5.0.0" },
  valid: [`app.get("/", (req, res) => { res.sendStatus(404); return new Error(); });`],
  invalid: [
    `
      app.get("/", (req, res) => { return new Error(); });
      //                                  ^^^^^^^^^^^ \`GET /\` returns \`Error\` instead of throwing it, so the request hangs. Throw it.
    `,
  ],
});
