import rule from "../../lib/rules/resourceful-actions.js";
import { NEST_IMPORTS, nestVersion } from "../support/nest-app.js";
import { testRule } from "../support/rule-tester.js";

const GENERATED = { index: ["findAll"], show: ["findOne"], destroy: ["remove"] };
const books = (members) => `@Controller("books") class Books { ${members} }`;

testRule(rule, {
  prelude: NEST_IMPORTS,
  dependencies: nestVersion(11),
  valid: [
    {
      options: [{ requireNames: true }],
      code: books(`
        @Get() index() {} @Get("new") new() {} @Post("/") create() {} @Get(":id") show() {} @Get(":id/edit") edit() {}
        @Patch(":bookId") update() {} @Put(":id") replace() {} @Delete(":id") destroy() {} @Get("search") search() {}`),
    },
    books(`@Get() findAll() {} @Post(":id") remove() {}`),
    books(`@Get([":id/hex", ":id"]) show() {}`),
    books(`@Post(process.env.BOOK) show() {}`),
    books(`show() {}`),
    `const EDIT = () => ":id" + "/edit"; ${books("@Get(EDIT()) edit() {}")}`,
    `@Controller("shelves/:shelfId/books") class Books { @Get() index() {} @Get(":id") show() {} }`,
    `@Controller() class Books { @Get("books") index() {} @Get("books/:id/edit") edit() {} }`,
    { options: [{ actions: { replace: ["update"] } }], code: books(`@Put(":id") update() {}`) },
    { options: [{ actions: GENERATED }], code: books(`@Get() findAll() {} @Post() show() {}`) },
  ],
  invalid: [
    `
      @Controller("books") class Books {
        @Get(":id") destroy() {}
        //   ^^^^^ \`destroy\` serves \`GET /books/:id\`, but an action of that name is \`DELETE /:id\` of its resource. Rename it, or change its route.
        @Post("create") create() {}
        //    ^^^^^^^^ \`create\` serves \`POST /books/create\`, but an action of that name is \`POST /\` of its resource. Rename it, or change its route.
        @Get() show() {}
     // ^^^^^^ \`show\` serves \`GET /books\`, but an action of that name is \`GET /:id\` of its resource. Rename it, or change its route.
      }`,
    {
      options: [{ actions: GENERATED, requireNames: true }],
      code: `
        @Controller("books") class Books {
          @Post(":id") remove() {}
          //    ^^^^^ \`remove\` serves \`POST /books/:id\`, but an action of that name is \`DELETE /:id\` of its resource. Rename it, or change its route.
          @Get() list() {}
          //     ^^^^ \`list\` serves \`GET /books\`, and the action for that is named \`findAll\`.
        }`,
    },
  ],
});

testRule(rule, {
  prelude: `import express from "express"; const app = express(); const books = { index() {}, destroy() {} };`,
  dependencies: { express: "^5.0.0" },
  valid: [`app.get("/books", books.index).delete("/books/:id", books.destroy);`],
  invalid: [
    `
      app.get("/books/:id", books.destroy);
      //      ^^^^^^^^^^^^ \`destroy\` serves \`GET /books/:id\`, but an action of that name is \`DELETE /:id\` of its resource. Rename it, or change its route.
    `,
  ],
});
