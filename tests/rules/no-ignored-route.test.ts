import rule from "../../lib/rules/no-ignored-route.js";
import { bootstrap, NEST_IMPORTS, nestVersion } from "../support/nest-app.js";
import { testRule } from "../support/rule-tester.js";

const wrapper = (extra = "") => `
  const Timed = () => (target, key, descriptor) => {
    const original = descriptor.value;
    descriptor.value = function (...args) { return original.apply(this, args); };
    ${extra}
  };`;
const COPIES_METADATA = `for (const name of Reflect.getMetadataKeys(original)) Reflect.defineMetadata(name, Reflect.getMetadata(name, original), descriptor.value);`;
const BASE = `abstract class Base { @Get(":id") show() {} }`;
const USERS = `${NEST_IMPORTS} @Controller("users") export class Users { @Get() list() {} }`;
const main = (metadata, code = "") => `${NEST_IMPORTS} ${code} ${bootstrap(metadata)}`;
const withUsers = (metadata, code = "") => main(metadata, `import { Users } from "./users"; ${code}`);

testRule(rule, {
  prelude: NEST_IMPORTS,
  dependencies: nestVersion(11),
  valid: [
    `@Controller() class Users { @Get(["a", "b"]) private list() {} static helper() {} }`,
    `@Controller() class Users { @Get("events") @Sse() events() {} }`,
    `@Controller() class Users { @All("x") @Get("/x") any() {} }`,
    `const name = "list"; @Controller() class Users { @Get() [name]() {} }`,
    `${wrapper()} @Controller() class Users { @Get() @Timed() list() {} }`,
    `${wrapper(COPIES_METADATA)} @Controller() class Users { @Timed() @Get() list() {} }`,
    `import { Traced } from "some-tracer"; @Controller() class Users { @Traced() @Get() list() {} }`,
    `${BASE} @Controller() class Users extends Base { @Get(":key") show() { return 1; } }`,
    `${BASE} @Controller() class Users extends Base { show() { throw new Error("Not for users"); } }`,
    `import { Route } from "some-kit"; ${BASE} @Controller() class Users extends Base { @Route() show() { return 1; } }`,
    {
      name: "another framework's decorators",
      prelude: `import { Controller, Get } from "routing-controllers";`,
      code: `@Controller() class Users { @Get("/a") @Get("/b") list() {} }`,
    },
    { name: "no application in sight", files: { "users.ts": USERS } },
    { name: "registered", files: { "users.ts": USERS, "main.ts": withUsers("controllers: [Users]") } },
    { name: "a partly read application", files: { "users.ts": USERS, "main.ts": main("controllers: discover()") } },
    {
      name: "a base class",
      files: { "users.ts": USERS, "main.ts": withUsers("controllers: [Staff]", "class Staff extends Users {}") },
    },
    { name: "an abstract class", files: { "users.ts": USERS.replace("class", "abstract class"), "main.ts": main("") } },
    { name: "a test's controller", files: { "users.spec.ts": USERS, "test/users.ts": USERS, "main.ts": main("") } },
    { name: "a helper of tests", files: { "test-utils/users.ts": USERS, "users.mock.ts": USERS, "main.ts": main("") } },
    { name: "a library beside the application", files: { "libs/users.ts": USERS, "src/main.ts": main("") } },
    {
      name: "a published package with a demo",
      files: {
        "package.json": JSON.stringify({ types: "index.d.ts", dependencies: nestVersion(11) }),
        "users.ts": USERS,
        "main.ts": main(""),
      },
    },
    { name: "given to other code", files: { "users.ts": USERS, "main.ts": withUsers("", "plugins.push(Users);") } },
    {
      name: "a message controller",
      files: { "jobs.ts": `${NEST_IMPORTS} @Controller() export class Jobs { run() {} }`, "main.ts": main("") },
    },
  ],
  invalid: [
    `
      @Controller("users") class Users {
        @Put(":id")
        @Patch(":id")
     // ^^^^^^^^^^^^^ \`PATCH /users/:id\` is never registered: a method keeps only its top verb decorator, \`@Put\`. Give each verb a method of its own.
        update() {}
      }`,
    `
      @Controller("users") class Users {
        @Get("all") @Get() list() {}
        //          ^^^^^^ \`GET /users\` is never registered: a method keeps only its top verb decorator, \`@Get\`. List both paths in one decorator.
      }`,
    `
      @Controller("users") class Users {
        @Get() static list() {}
     // ^^^^^^ \`GET /users\` is never registered: \`list\` is static, and only instance methods are routed. Remove \`static\`.
      }`,
    `
      const LIST = Symbol("list");
      @Controller("users") class Users {
        @Get() [LIST]() {}
     // ^^^^^^ \`GET /users\` is never registered: a method that is named by a symbol is not routed. Give it a plain name.
        @Post() create = () => {};
     // ^^^^^^^ \`POST /users\` is never registered: a verb decorator on a property or accessor throws when its class is defined. Make it a method.
      }`,
    `${wrapper()}
      @Controller("users") class Users {
        @Timed() @Get() list() {}
        //       ^^^^^^ \`GET /users\` is never registered: \`@Timed\` replaces the method, and the route is stored on the one that it replaced. Put \`@Timed\` below \`@Get\`.
      }`,
    `${BASE}
      @Controller("users") class Users extends Base {
        override show() { return super.show(); }
        //       ^^^^ \`GET /users/:id\` is never registered: \`show\` overrides its handler, and an override does not inherit the route. Repeat \`@Get\` here.
      }`,
    ...["", "providers: [Users]"].map((metadata) => ({
      name: `in no module's controllers: { ${metadata} }`,
      files: {
        "users.ts": `${NEST_IMPORTS}
          @Controller("users") export class Users { @Get() list() {} @Post() create() {} }
          //                                ^^^^^ \`Users\` is never registered: no module lists it in \`controllers\`, so its routes answer 404. Add it to one.
        `,
        "main.ts": withUsers(metadata),
      },
    })),
    {
      name: "a module that nothing imports",
      files: {
        "users.ts": USERS,
        "users.module.ts": `${NEST_IMPORTS} import { Users } from "./users";
          @Module({ controllers: [Users] }) export class UsersModule {}
          //                                             ^^^^^^^^^^^ \`UsersModule\` is never registered: no module imports it, so the routes of its controllers answer 404. Add it to a module's \`imports\`.
        `,
        "main.ts": main(""),
      },
    },
    `
      @Controller() class Users { @Get() list() {} }
      //                  ^^^^^ \`Users\` is never registered: it is listed in \`imports\`, which stops start-up. Move it to \`controllers\`.
      ${bootstrap("imports: [Users]")}`,
    `
      class Users { @Get() list() {} }
      //    ^^^^^ \`Users\` is never registered: it is listed in \`controllers\` without \`@Controller\`, which stops start-up. Add \`@Controller()\`.
      ${bootstrap("controllers: [Users]")}`,
  ],
});
