import rule from "../../lib/rules/require-return-type.js";
import { testRule } from "../support/rule-tester.js";

const prelude = `import { Controller, Get, Param, Res } from "@nestjs/common";`;
const users = (members: string): string => `@Controller() class Users { ${members} }`;

const MISSING = "`GET /` has no return type, so its response can change unnoticed. Declare one.";

/** A handler `show` without a return type, and the type that is suggested for it. */
function untyped(body: string, type: string | undefined, { before = "", head = "show()", typed = false } = {}) {
  const carets = `${" ".repeat(head.indexOf("show"))}^^^^`;
  return {
    name: `${head} { ${body} }`,
    code: `${before}\n@Controller() class Users { @Get()\n  ${head} { ${body} }\n//${carets} ${MISSING}\n}`,
    typed,
    suggestions: type
      ? [
          {
            message: `Declare the return type \`${type}\`.`,
            output: [`${head} {`, `${head}: ${type} {`] as [string, string],
          },
        ]
      : [],
  };
}

const SERVICE = `
  export interface User { id: string }
  export class Service { find(): Promise<User[]> { return load(); } }
`;

function calling(imports: string, type: string | undefined, typed = false) {
  const before = `import { ${imports} } from "./service"; const service = new Service();`;
  const { code, suggestions } = untyped("return service.find();", type, { before, head: "async show()" });
  const files = { "service.ts": SERVICE, "users.ts": prelude + code };
  return { name: `a call, with ${imports} imported, typed: ${typed}`, files, suggestions, typed };
}

testRule(rule, {
  prelude,
  valid: [
    users(`@Get() show(): string { return ""; }`),
    users(`@Get() async show(): Promise<void> {}`),
    users(`@Get() show(): unknown { return load(); }`),
    users(`@Get() show(): Record<string, any> { return load(); }`),
    users(`@Get() show(@Param("id") id: any): Promise<User> { return load(); }`),
    users(`@Get() show(@Res() res) { res.send(""); }`),
    users(`@Get() show(): string { return this.helper(); } helper() { return ""; }`),
    `class Service { find() { return 1; } }`,
    { filename: "app.js", code: users(`@Get() show() { return ""; }`) },
  ],
  invalid: [
    untyped("", "void"),
    untyped("await save();", "Promise<void>", { head: "async show()" }),
    untyped("if (a) return `a${a}`; else return 'b';", "string"),
    untyped("return { ok: true, ids: [1, 2], id };", "{ ok: boolean; ids: number[]; id: string }", {
      head: `show(@Param("id") id: string /* ) */,)`,
    }),
    untyped("const user = new User(); return user;", "User", { before: "class User {}" }),
    untyped("return 1;", "number", { head: "show(@Res({ passthrough: true }) res)" }),
    untyped("if (a) return 1;", undefined),
    untyped("return a ? 1 : 'one';", undefined),
    untyped("return load();", undefined),
    untyped("return new Page();", undefined, { before: "class Page<T> {}" }),
    untyped("return [1].map(String);", "string[]", { typed: true }),
    untyped("return JSON.parse('');", undefined, { typed: true }),
    untyped("class Local {} return new Local();", undefined, { typed: true }),
    calling("Service, User", "Promise<User[]>"),
    calling("Service", undefined),
    calling("Service", undefined, true),
    {
      code: `
        @Controller() class Users {
          @Get() async show(): Promise<any> { return "a"; }
          //                           ^^^ \`GET /\` returns \`any\`, so its response can change unnoticed. Declare what it sends.
        }
      `,
      suggestions: [{ message: "Declare the return type `Promise<string>`.", output: ["<any>", "<string>"] }],
    },
    `
      type Loose = any;
      abstract class Base {
        @Get(["a", "b"]) show(): any { return load(); }
        //                       ^^^ \`GET /users/a\` returns \`any\`, so its response can change unnoticed. Declare what it sends.
        @Get("c") list(): Loose { return load(); }
        //                ^^^^^ \`GET /users/c\` returns \`any\`, so its response can change unnoticed. Declare what it sends.
      }
      @Controller("users") class Users extends Base {}
      @Controller("teams") class Teams extends Base {}
    `,
  ],
});
