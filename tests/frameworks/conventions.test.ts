import { describe, expect, it } from "vitest";
import { applicationsIn, labelsIn } from "../support/routes.js";
import { testVerdicts } from "../support/verdicts.js";

const PACKAGE = { "package.json": `{ "name": "shop" }` };
const LOG = `@Filter("after") log() {}`;
const books = (members, decorators = "") => `@Controller("/books") ${decorators} class Books { ${members} ${LOG} }`;
const routesOf = (code) => applicationsIn({ ...PACKAGE, "app.ts": code }).flatMap(({ routes }) => routes);
const labelsOf = (code) => routesOf(code).map(({ label }) => label);

describe("routes", () => {
  it("reads every verb, several decorators and several paths", () => {
    const members = `
      @Get("/:id/hex") @Get("/:id") show(id: number) {}
      @Post(["/a", "/b"], "/c", { statusCode: 201 }) create() {}
      @Trace() trace() {}
      @Route("/any") any() {}
      @WebSocket("/live") live(socket: Socket) {}`;
    expect(labelsOf(books(members))).toEqual([
      ...["GET /books/:id/hex", "GET /books/:id", "POST /books/a", "POST /books/b", "POST /books/c"],
      ...["TRACE /books", "ALL /books/any", "GET /books/live"],
    ]);
  });

  it("takes the base from the decorator, a static field or the name, and never from an ancestor", () => {
    const code = `
      @Controller("/root") abstract class Root { @Get("/ping") ping() {} ${LOG} }
      @Controller("/a") class A extends Root { static base = "/ignored"; }
      class B extends Root { static base = "b"; }
      class APIKeysController extends Root {}`;
    expect(labelsOf(code)).toEqual(["GET /a/ping", "GET /b/ping", "GET /api_keys_controller/ping"]);
  });

  it("adds implicit routes for public methods that nothing else claims", () => {
    const members = `index() {} show(id: string) {} @Ignore() destroy() {} private edit() {} other() {} ${LOG}`;
    const withKind = (kind) => labelsOf(`@Controller("/b", { implicit: "${kind}" }) class B { ${members} }`);
    expect(withKind("resourceful")).toEqual(["GET /b", "GET /b/:id"]);
    expect(withKind("methodName")).toEqual(["ALL /b/index", "ALL /b/show", "ALL /b/other"]);
  });

  it("runs around filters first and ancestors first, and minds only, except and skips", () => {
    const routes = routesOf(`
      abstract class Root {
        @Filter("after") log() {}
        @Filter("before", { except: ["index"] }) authenticate() {}
        @Filter("before") locale() {}
      }
      @SkipAction("locale", { only: "show" })
      class Books extends Root {
        @Filter("before") load() {}
        @Filter("around", { only: ["show"] }) timed(next) { return next(); }
        @Get("/") index() {}
        @Get("/:id") show(id: string) {}
      }`);
    expect(routes.map(({ filters }) => filters.map(({ name }) => name))).toEqual([
      ["locale", "load", "log"],
      ["timed", "authenticate", "load", "log"],
    ]);
  });

  it("finds a subclass in another file that has no decorator of its own", () => {
    const files = {
      "root.ts": `export abstract class Root { @Get("/ping") ping() {} ${LOG} }`,
      "books.ts": `import { Root } from "./root"; export class Books extends Root {}`,
    };
    expect(labelsIn({ ...PACKAGE, ...files })).toEqual(["GET /books/ping"]);
  });
});

const MISNAMED = `@Controller("/books") export class Books { @Get("/:id") show(bookId: string) {} }`;
const UNMATCHED = ["no-unknown-param", "bookId", "`GET /books/:id` has no parameter `bookId`"] as const;
const OWN_DECORATORS = `
  const table = [];
  export const Controller = (base) => (target) => { table.push({ base, target }); };
  const verb = (method) => (path) => (target, name) => { Reflect.defineMetadata("route", [method, path], target, name); };
  export const Get = verb("get");`;

describe("where the decorators come from", () => {
  testVerdicts(
    {},
    {
      nowhere: [MISNAMED, [...UNMATCHED]],
      "an unknown package": [`import { Controller, Get } from "in-house"; ${MISNAMED}`, [...UNMATCHED]],
      "a file that is missing": [`import { Controller, Get } from "./missing"; ${MISNAMED}`, [...UNMATCHED]],
      "the same file": [OWN_DECORATORS + MISNAMED, [...UNMATCHED]],
      "the project, through a barrel and an alias": [
        {
          "web/decorators.ts": OWN_DECORATORS,
          "web/index.ts": `export * from "./decorators";`,
          "books.ts": `import { Controller, Get as Read } from "./web"; ${MISNAMED.replace("@Get", "@Read")}`,
        },
        [...UNMATCHED],
      ],
      "the project, through its wrappers": [
        {
          "web.ts": OWN_DECORATORS,
          "shortcuts.ts": `import { Get } from "./web";
            const item = (suffix) => Get("/:id" + suffix);
            export const Show = item("");`,
          "books.ts": `import { Controller } from "./web"; import { Show } from "./shortcuts";
            ${MISNAMED.replace('@Get("/:id")', "@Show")}`,
        },
        [...UNMATCHED],
      ],
      "the project, through a decorator that applies it": [
        `${OWN_DECORATORS} const Show = (path) => (target, name) => { Get(path)(target, name); };
        ${MISNAMED.replace("@Get", "@Show")}`,
        [...UNMATCHED],
      ],
      "the project, through a combination": [
        `${OWN_DECORATORS} const compose = (...all) => (...args) => all.forEach((one) => one(...args));
        const Show = (path) => compose(Get(path), Cached()); ${MISNAMED.replace("@Get", "@Show")}`,
        [...UNMATCHED],
      ],
      "a wrapper that never ends": [`const Show = () => Show(); ${MISNAMED.replace("@Get", "@Show")}`],
      "a namespace": [`import * as web from "in-house"; ${MISNAMED.replaceAll("@", "@web.")}`, [...UNMATCHED]],
      "Nest, through a barrel": [
        {
          "web.ts": `export * from "@nestjs/common";`,
          "books.ts": `import { Controller, Get } from "./web"; ${MISNAMED}`,
        },
      ],
      "Nest, through wrappers": [
        {
          "web.ts": `import * as nest from "@nestjs/common";
            export const Controller = (base) => nest.Controller(base);
            export const Get = (path) => nest.applyDecorators(nest.Get(path), nest.HttpCode(200));`,
          "books.ts": `import { Controller, Get } from "./web"; ${MISNAMED}`,
        },
      ],
      "nowhere, beside others of Nest's": [
        `@Controller("a") @UseGuards(Auth) class A { @Get(":id") show(@Param("key") id: string) {} }`,
        ["no-unknown-param", "key"],
      ],
    },
  );
});

describe("verb decorators alone", () => {
  const alone = (members) => `@Controller("/books") class Books { ${members} }`;
  testVerdicts(
    {},
    {
      "a wrong name in @Param": [alone(`@Get("/:id") show(@Param("key") id: string) {}`), ["no-unknown-param", "key"]],
      "an exact duplicate": [alone(`@Get("/a") one() {} @Get("/a") two() {}`), ["no-shadowed-route", `"/a"`]],
      "two versions of a route": [alone(`@Version(1) @Get("/a") one() {} @Version(2) @Get("/a") two() {}`)],
      "two versions of a route through a wrapper": [
        `const Read = (path, version) => Get(path, { version }); ${alone(`@Read("/a", 1) one() {} @Read("/a", 2) two() {}`)}`,
      ],
      "a verb before the path": [
        alone(`@Route("get", "/a") a() {} @Route("get", "/b") b() {} @Route("PUT", "/a") c() {}`),
      ],
      "a verb after the path": [alone(`@Route("/a", "get") a() {} @Route("/a", "put") b() {}`)],
      "a verb that cannot be read": [alone(`@Route("/a", Verb.Get) a() {} @Route("/a", Verb.Put) b() {}`)],
      "a role after the path": [alone(`@Get("/a", "admin") a() {} @Get("/b", "admin") b() {}`)],
      "a path among the options": [alone(`@Get({ path: "/:id" }) show(@Param("id") id: string) {}`)],
      "a duplicate of a convention controller's route": [
        `${books(`@Get("/a") one() {}`)} @Controller("/books") class More { @Get('/a') two() {} }`,
        ["no-shadowed-route", "'/a'", "is the same route"],
      ],
      "a convention controller's duplicate of its route": [
        `@Controller("/books") class More { @Get("/a") one() {} } ${books(`@Get('/a') two() {}`)}`,
        ["no-shadowed-route", "'/a'", "is the same route"],
      ],
      "the same path as a convention controller, with no base in sight": [
        `${books(`@Get("/a") one() {}`)} class More { @Get("/books/a") two() {} }`,
      ],
      "a wrong name beside a query": [
        alone(`@Get("/:id") show(bookId: string, @Query("q") q: string) {}`),
        ["no-unknown-param", "bookId"],
      ],
      "a base that may be inherited": [
        `@Controller("/:org") class Root {} class Books extends Root { @Get("/") list(@Param("org") org: string) {} }`,
      ],
      "an overlap": [alone(`@Get("/:id") show(id: string) {} @Get("/new") form() {}`)],
      "any path syntax": [
        alone(`@Get("/:from-:to/:page?") a(from: string, to: string) {} @Get("/<id>") b(id: string) {}`),
      ],
      "a request and a response": [alone(`@Get("/:id") show(req, res) { res.send(req.params.id); }`)],
      "an unknown decorator on an argument": [
        alone(`@Get("/:id") show(@PathParams("id") key: string, page: number) {}`),
      ],
      "a type that may not be converted": [alone(`@Get("/:id") show(@Param("id") id: number) {}`)],
      "errors that anything may handle": [
        `class Gone extends Error {} ${alone(`@Get("/a") a() { throw new Gone(); } @Get("/b") b() { return new Gone(); }`)}`,
      ],
      "equal paths in classes without a base": [`class A { @Get("/") list() {} } class B { @Get("/") list() {} }`],
      "a filter of another kind": [`@Filter({ name: "live" }) class Book { @Filter("title") title() {} }`],
    },
  );
  testVerdicts(
    { rule: "require-return-type" },
    {
      "a missing return type": [alone(`@Get("/") list() { return []; }`), ["require-return-type", "list"]],
      "a handler that answers by itself": [alone(`@Get("/") list(req: Request, res: Response) { res.json([]); }`)],
    },
  );
});

describe("parameters", () => {
  const wrong = (path, signature, name) => [books(`@Get(${path}) show(${signature}) {}`), ["no-unknown-param", name]];
  testVerdicts({}, {
    "a respelling": wrong(`"/:colour"`, "color: string", "color"),
    braces: wrong(`"/{slug}"`, "title: string", "title"),
    "an optional segment": wrong(`"/?:id"`, "ids?: string", "ids"),
    "a glob": wrong(`"/*:rest"`, "path: string", "path"),
    "a named group": wrong(String.raw`/\/(?<year>\d+)/`, "years: number", "years"),
    "a body that names no argument": wrong(`"/", { body: "chnages" }`, "", "chnages"),
    "a config that names no argument": wrong(`"/:id", { config: { idx: { base: 16 } } }`, "id: number", "idx"),
    "an optional argument of another name": wrong(`"/:slug"`, "title?: string", "title"),
    "a misnamed argument that a config has right": wrong(
      `"/:colour", { config: { colour: {} } }`,
      "color: Hue",
      "color",
    ),
    "a map that misses its argument": wrong(`"/:id", { map: { book: "id" } }`, "bookId: number", "book"),
    "a default beside a segment that nothing reads": [books(`@Get("/:slug") show(page = 1) {}`)],
    "a required glob": [books(`@Get("/*:rest") show(rest: string) {}`)],
    "a filter that respells a segment": [
      books(`@Filter("before") load(bookId: number) {} @Get("/:book_id") show(book_id: number) {}`),
      ["no-unknown-param", "bookId", "Did you mean `book_id`?"],
    ],
    "an inherited filter that one subclass cannot supply": [
      `abstract class Root { @Filter("before") load(id: number) {} }
      class Books extends Root { @Get("/:id") show() {} } class Shelves extends Root { @Get("/") index() {} }`,
      ["no-unknown-param", "id", "`GET /shelves`"],
    ],
    "a filter that takes a query parameter": [books(`@Filter("before") check(key: string) {} @Get("/") index() {}`)],
    "a query parameter": [books(`@Get("/:id") show(id: number, page = 1, sort: string) {}`)],
    "a mapped name": [books(`@Get("/:id", { map: { bookId: "id" } }) show(bookId: number) {}`)],
    "a segment that a filter reads": [
      books(`@Filter("before") load(id: number) {} @Get("/:id") show(format: string) {}`),
    ],
    "a segment read through this": [books(`@Get("/:id") show(format: string) { return this.params.id; }`)],
    "a socket": [books(`@WebSocket("/:room") join(socket: Socket, room: string) {}`)],
    "an optional segment for a required argument": [
      books(`@Get("/?:id") show(id: number) {}`),
      ["no-unconverted-param", "id", "400"],
    ],
    "an optional segment for an optional argument": [books(`@Get("/?:id") show(id: number | undefined) {}`)],
    "a filter that a route cannot supply": [
      books(`@Filter("before") load(id: number) {} @Get("/") index() {} @Get("/:id") show() {}`),
      ["no-unknown-param", "id", "`GET /books`"],
    ],
    "a link that lacks a parameter": [
      `${books(`@Get("/:id") show(id: number) {}`)} urlFor(Books, "show", {});`,
      ["no-unknown-param", "{}", "its path needs `id`"],
    ],
    "a body on GET": [books(`@Get("/", { body: "query" }) search(query: Search) {}`), ["no-body-on-get", "query"]],
  } as any);
});

describe("paths", () => {
  testVerdicts(
    {},
    {
      "a static segment after a parameter": [books(`@Get("/:id") show(id: string) {} @Get("/new") form() {}`)],
      "one shape twice": [
        books(`@Get("/:id") a(id: string) {} @Get("/:key") b(key: string) {}`),
        ["no-shadowed-route", `"/:key"`],
      ],
      "an inherited route once more": [
        `abstract class Root { @Get("/a") a() {} ${LOG} } class Books extends Root { @Get('/a') b() {} }`,
        ["no-shadowed-route", "'/a'"],
      ],
      "another router's syntax": [books(`@Get("/:id?") show(id?: string) {}`), ["valid-path", ":id?"]],
      "a static method": [books(`@Get("/") static index() {}`), ["no-ignored-route", `@Get("/")`]],
    },
  );
});

describe("filters", () => {
  const SHOW = `@Get("/") index() {}`;
  const ROOT = `export abstract class Root { @Filter("before", { except: ["login"] }) authenticate() {} }`;
  const heir = (action) =>
    `import { Root } from "./root"; export class Sessions extends Root { @Post("/") ${action}() {} }`;
  testVerdicts(
    {},
    {
      "a stray name in only": [
        books(`@Filter("before", { only: ["indx"] }) load() {} ${SHOW}`),
        ["no-ineffective-filter", "indx", "so `load` does not run where it was meant to. Did you mean `index`?"],
      ],
      "a skip of no filter": [books(SHOW, `@SkipAction("lgo")`), ["no-ineffective-filter", "lgo", "none is skipped"]],
      "a skip for no action": [books(SHOW, `@SkipAction("log", { only: "show" })`), ["no-ineffective-filter", "show"]],
      "a skip of @ForceSsl": [books(SHOW, `@ForceSsl() @SkipAction("forceSsl")`)],
      "a stray name in @ForceSsl": [books(SHOW, `@ForceSsl({ only: ["pay"] })`), ["no-ineffective-filter", "pay"]],
      "a base that names an action of a subclass": [{ "root.ts": ROOT, "sessions.ts": heir("login") }],
      "a base that spares an action of none": [{ "root.ts": ROOT, "sessions.ts": heir("create") }],
      "a base that is only for an action of none": [
        { "root.ts": ROOT.replace("except", "only"), "sessions.ts": heir("create") },
        ["no-ineffective-filter", "login"],
      ],
      "a controller that spares an action that it lacks": [
        books(`@Filter("before", { except: ["login"] }) load() {} ${SHOW}`),
        ["no-ineffective-filter", "login"],
      ],
      "an action that is a field": [
        books(`@Filter("before", { only: "show" }) load() {} @Get("/a") show = () => 1; ${SHOW}`),
      ],
      "a base whose other subclasses may be out of sight": [`${ROOT} class Books extends Root { ${SHOW} }`],
      "a near miss in such a base": [
        { "root.ts": ROOT, "sessions.ts": heir("logIn") },
        ["no-ineffective-filter", "login", "`logIn`"],
      ],
      "a filter's map that names no argument": [
        books(`@Filter("before", { map: { bookk: "id" } }) load(book?: string) {} ${SHOW}`),
        ["no-ineffective-filter", "bookk", "`book`"],
      ],
      "a base with no subclass in sight": [ROOT],
      "a class whose base cannot be read": [`@SkipAction("authenticate") class Books extends Application { ${SHOW} }`],
      "an around filter that can skip next": [
        books(`@Filter("around") cached(next) { if (this.isFresh) return; return next(); } ${SHOW}`),
        ["require-filter-next", "return;", "empty 200"],
      ],
      "an around filter that refuses": [
        books(`@Filter("around") a(next) { if (this.isOff) { this.head(503); return; } return next(); } ${SHOW}`),
      ],
      "an around filter that passes next on": [
        books(`@Filter("around") a(next) { return database.transaction(next); } ${SHOW}`),
      ],
      "an around filter that has a helper refuse": [
        books(`@Filter("around") a(next) { if (this.isOff) return deny(this); return next(); } ${SHOW}`),
      ],
      "an around filter that has its own method refuse": [
        books(
          `deny() { this.head(403); } @Filter("around") a(next) { if (this.isOff) return this.deny(); return next(); } ${SHOW}`,
        ),
      ],
      "a refusal by false": [
        books(`@Filter("before") check() { if (!this.session.user) return false; } ${SHOW}`),
        ["no-fail-open-filter", "false", "the action still runs"],
      ],
      "a refusal by an answer": [
        books(`@Filter("before") check() { if (!this.session.user) { this.head(401); return false; } } ${SHOW}`),
      ],
      "two answers": [
        books(`@Get("/") index() { this.head(204); this.render("x"); }`),
        ["no-double-response", `this.render("x")`],
      ],
    },
  );
  const GUARDED = `@Filter("before", { except: "login" }) check() { if (!this.session.user) this.head(401); }`;
  testVerdicts(
    { rule: "require-guard" },
    { "an action that a guard leaves out": [books(`${GUARDED} ${SHOW} @Post("/") login() {}`)] },
  );
});

describe("exceptions", () => {
  const ERRORS = "class Problem extends Error {} class Missing extends Problem {} class Other extends Error {}";
  const handler = (type, options = ", { statusCode: 400 }") =>
    `@Exception(${type}${options}) on${type}(error: ${type}) { return {}; }`;
  const throwing = (...handlers) => books(`@Get("/") index() { throw new Missing(); } ${handlers.join(" ")}`);
  testVerdicts(
    { prelude: ERRORS },
    {
      "a handler for an ancestor": [throwing(handler("Problem"))],
      "a handler for another class": [
        throwing(handler("Other")),
        ["no-unhandled-exception", "throw new Missing();", "500"],
      ],
      "a handler through a wrapper of the project's own decorator": [
        `const Exception = () => () => {}; const Rescue = (type) => Exception(type, { statusCode: 400 });
        ${throwing("@Rescue(Problem) problem() {}")}`,
      ],
      "a decorator that may declare a handler": [throwing("@Rescue(Problem) problem() {}")],
      "a swallowed error that a handler has a status for": [
        books(`@Get("/") index() { try { throw new Missing(); } catch {} } ${handler("Problem")}`),
        ["no-masked-exception", "throw new Missing();", "never answers 400"],
      ],
      "a swallowed error that only the last resort would take": [
        books(`@Get("/") index() { try { throw new Missing(); } catch {} } ${handler("Error")}`),
      ],
      "a narrow handler first": [throwing(handler("Missing"), handler("Problem"))],
      "a broad handler first": [
        throwing(handler("Problem"), handler("Missing")),
        ["no-shadowed-exception-filter", "@Exception(Missing, { statusCode: 400 })"],
      ],
      "a broad handler first in a class with no routes": [
        `abstract class Root { ${handler("Problem")} ${handler("Missing")} }`,
        ["no-shadowed-exception-filter", "@Exception(Missing, { statusCode: 400 })"],
      ],
      "a broad handler in a base class": [
        `abstract class Root { ${handler("Error")} } ${throwing(handler("Missing")).replace("Books", "Books extends Root")}`,
        ["no-shadowed-exception-filter", "@Exception(Missing, { statusCode: 400 })"],
      ],
      "a class that is declared nowhere": [
        books(`@Get("/") index() { throw new Gone(); }`),
        ["no-unhandled-exception", "throw new Gone();"],
      ],
      "such a class under a handler that may take it": [
        books(`@Get("/") index() { throw new Gone(); } ${handler("HttpError")}`),
      ],
      "such a class after a handler of every error": [
        throwing(handler("Error"), handler("Gone")),
        ["no-shadowed-exception-filter", "@Exception(Gone, { statusCode: 400 })"],
      ],
      "no status": [throwing(handler("Missing", "")), ["no-lost-status", "onMissing", "as a success"]],
      "a status by rendering": [throwing(`@Exception(Missing) missing() { this.render({ status: 404, json: {} }); }`)],
      "a base that may have handlers": [
        `class Books extends Application { @Get("/") index() { throw new Missing(); } ${LOG} }`,
      ],
      "the framework's own base": [
        `import { Base, Filter, Get } from "in-house"; class Books extends Base { @Get("/") index() { throw new Missing(); } ${LOG} }`,
        ["no-unhandled-exception", "throw new Missing();"],
      ],
    },
  );
});

describe("nonsense", () => {
  testVerdicts(
    {},
    {
      "decorators with wrong arguments": [
        `@Controller(7, 8) @SkipAction() class A { @Get(42, null) @Post(...all) a({ b }, ...c) {} @Filter() d() {} @Filter("before", 1) e() {} @Exception(1, 2) f() { throw 1; } }`,
      ],
      "classes that extend each other": [`class A extends B { @Get("/a") a() {} ${LOG} } class B extends A {}`],
      "computed and private names": [
        `class A { @Get("/a") [name]() {} @Get("/b") get b() { return 1; } #c() {} ${LOG} }`,
      ],
    },
  );
});
