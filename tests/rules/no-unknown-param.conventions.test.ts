import rule from "../../lib/rules/no-unknown-param.js";
import { testRule } from "../support/rule-tester.js";

const books = (members: string): string => `@Controller("/books") class Books extends Base { ${members} }`;

testRule(rule, {
  dependencies: {},
  prelude: `import { Controller, Filter, Get, Patch, urlFor } from "in-house"; abstract class Base { @Filter("before") log(): void {} }`,
  valid: [
    books(`@Get("/:id") show(id: number, format: string, notify = false) {}`),
    books(`@Get("/") @Get("/:id") show(id: number) {}`),
    books(`@Get("/:id") show(page = 1) {}`),
    books(`@Filter("before") load(id: number) {} @Get("/:id") show(format: string) {}`),
    books(`@Filter("before", { only: ["show"] }) load(id: number) {} @Get("/") index() {} @Get("/:id") show() {}`),
    books(`@Filter("before") load(id?: number) {} @Get("/") index() {} @Get("/:id") show() {}`),
    books(`@Filter("before") check(token: string) {} @Get("/") index() {} @Get("/:id") show() {}`),
    books(`@Patch("/:book_id", { body: "changes", map: { id: "book_id" } }) update(id: number, changes: Changes) {}`),
    books(`@Get("/:id/?:page") show(id: number, page = 1) { return urlFor(Books, "show", { id, q: 1 }); }`),
    books(`@Get("/:id") show(id: number) { return urlFor(Books, "show", { ...this.params }); }`),
  ],
  invalid: [
    `
      @Controller("/books") class Books extends Base {
        @Get("/a/:id") a(format: string, bookId: number) {}
        //                               ^^^^^^ \`GET /books/a/:id\` has no parameter \`bookId\`, so this argument is looked for in the query, and a request without it gets 400. Did you mean \`id\`?
        @Get("/b/{colour}") b(color?: string) {}
        //                    ^^^^^ \`GET /books/b/{colour}\` has no parameter \`color\`, so this argument is looked for in the query. Did you mean \`colour\`?
        @Get("/c/*:rest") c(path: string) {}
        //                  ^^^^ \`GET /books/c/*:rest\` has no parameter \`path\`, so this argument is looked for in the query, and a request without it gets 400. Did you mean \`rest\`?
      }
    `,
    `
      @Controller("/books") class Books extends Base {
        @Filter("before") load(id: number) {}
        //                     ^^ \`GET /books\` has no parameter \`id\`, so this argument is looked for in the query, and a request without it gets 400. Allow for its absence, or keep this code off that route.
        @Get("/") index() {}
        @Get("/new") blank() {}
        @Get("/:id") show() {}
      }
    `,
    `
      @Controller("/books") class Books extends Base {
        @Get("/:id", { config: { bookId: { base: 16 } } }) show(id: number) {}
        //                       ^^^^^^ \`config\` names \`bookId\`, but the handler of \`GET /books/:id\` has no such argument, so it has no effect. Did you mean \`id\`?
        @Patch("/:id", { body: "change" }) update(id: number, changes: Changes) {}
        //                      ^^^^^^ \`body\` names \`change\`, but the handler of \`PATCH /books/:id\` has no such argument, so it has no effect. Did you mean \`changes\`?
      }
    `,
    `
      @Controller("/books") class Books extends Base {
        @Get("/:id") show(id: number) {}
        @Get("/a") a() { return urlFor(Books, "shwo", { id: 1 }); }
        //                                     ^^^^ No URL can be made for \`Books.shwo\`, so this throws: there is no such action. Did you mean \`show\`?
        @Get("/b") b() { return urlFor(Books, "show", { key: 1 }); }
        //                                            ^^^^^^^^^^ No URL can be made for \`Books.show\`, so this throws: its path needs \`id\`. Give a value for each.
      }
    `,
  ],
});
