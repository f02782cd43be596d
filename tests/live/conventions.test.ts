import { showsLive } from "./harness/index.js";

const books = (members, decorators = "") => `
  @Controller("/books") ${decorators}
  class Books extends Base {
    ${members}
    @Filter("after") log(): void {}
  }
`;
const INDEX = `@Get("/") index(): string { return "books"; }`;
const REFUSES = `authenticate(): void { this.head(401); }`;
const CHECKS = `@Filter("before") check(): void { if (!this.request.user.admin) this.head(403); }`;
const SIGNS_IN = `@Filter("before") signIn(): void { this.request.user = { admin: true }; }`;
const ERRORS = "class Problem extends Error {} class Missing extends Problem {}";
const THROWS = `@Get("/") index(): string { throw new Missing(); }`;
const handler = (type, statusCode) =>
  `@Exception(${type}, { statusCode: ${statusCode} }) on${type}(): string { return "no"; }`;
const onRouter = (given) => showsLive({ on: ["router"], request: "GET /books", ...given });

onRouter({
  name: "an argument that matches no segment is looked for in the query",
  rule: "no-unknown-param",
  app: (name) => books(`@Get("/:id") show(${name}: number): object { return [${name}]; }`),
  wrong: "bookId",
  right: "id",
  message: "looked for in the query",
  request: "GET /books/7",
  fails: { status: 400 },
  answers: { status: 200, body: [7] },
});

onRouter({
  name: "a required argument refuses a request without its optional segment",
  rule: "no-unconverted-param",
  app: (mark) => books(`@Get("/?:id") show(id${mark}: number): object { return { id }; }`),
  wrong: "",
  right: "?",
  message: "400",
  fails: { status: 400 },
  answers: { status: 200 },
});

onRouter({
  name: "two routes of one shape stop start-up",
  rule: "no-shadowed-route",
  app: (path) => books(`${INDEX} @Get("/:id") a(): void {} @Get("${path}") b(): void {}`),
  wrong: "/:key",
  right: "/new",
  message: /start/,
  fails: { startupError: "Duplicate route" },
  answers: { status: 200 },
});

onRouter({
  name: "an optional segment in Express's syntax stops start-up",
  rule: "valid-path",
  app: (path) => books(`@Get("${path}") show(id?: string): object { return { id }; }`),
  wrong: "/:id?",
  right: "/?:id",
  message: "`?:id`",
  fails: { startupError: true },
  answers: { status: 200 },
});

onRouter({
  name: "a static method is not routed",
  rule: "no-ignored-route",
  app: (modifier) => books(INDEX.replace("index", `${modifier} index`)),
  wrong: "static",
  right: "",
  message: "static methods are not routed",
  fails: { status: 404 },
  answers: { status: 200 },
});

onRouter({
  name: "a misspelt action in `only` leaves the route open",
  rule: "no-ineffective-filter",
  app: (name) => books(`@Filter("before", { only: ["${name}"] }) ${REFUSES} ${INDEX}`),
  wrong: "indx",
  right: "index",
  message: "does not run",
  fails: { status: 200 },
  answers: { status: 401 },
});

onRouter({
  name: "a misspelt filter in `@SkipAction` skips nothing",
  rule: "no-ineffective-filter",
  app: (name) => books(`@Filter("before") ${REFUSES} ${INDEX}`, `@SkipAction("${name}")`),
  wrong: "authenticat",
  right: "authenticate",
  message: "none is skipped",
  fails: { status: 401 },
  answers: { status: 200 },
});

const around = (body, action = INDEX) =>
  books(`@Filter("around") async timed(next: () => Promise<void>): Promise<void> { ${body} } ${action}`);

onRouter({
  name: "an around filter that does not call next answers an empty 200",
  rule: "require-filter-next",
  app: (body) => around(body),
  wrong: `if (this.actionName === "index") return; await next();`,
  right: "await next();",
  message: "empty 200",
  fails: { status: 200, body: "" },
  answers: { status: 200, body: "books" },
});

onRouter({
  name: "an around filter that does not wait for next loses errors",
  rule: "require-filter-next",
  app: (body) => ERRORS + around(body, THROWS + handler("Missing", 404)),
  wrong: "next();",
  right: "await next();",
  message: "is lost",
  fails: { status: 200, body: "" },
  answers: { status: 404 },
});

onRouter({
  name: "returning false refuses nothing",
  rule: "no-fail-open-filter",
  app: (refusal) => books(`@Filter("before") authenticate(): unknown { if (!this.session.user) ${refusal}; } ${INDEX}`),
  wrong: "return false",
  right: "this.head(401)",
  message: "the action still runs",
  fails: { status: 200, body: "books" },
  answers: { status: 401 },
});

onRouter({
  name: "a second answer throws",
  rule: "no-double-response",
  app: (second) => books(`@Get("/") index(): void { this.head(204); ${second} }`),
  wrong: `this.render("books");`,
  right: "",
  message: "the second one throws",
  fails: { status: 204, logged: "already answered" },
  answers: { status: 204, logged: false },
});

onRouter({
  name: "an error with no handler gives 500",
  rule: "no-unhandled-exception",
  app: (handlers) => ERRORS + books(THROWS + handlers),
  wrong: "",
  right: handler("Problem", 400),
  message: "500",
  fails: { status: 500 },
  answers: { status: 400 },
});

onRouter({
  name: "a broad handler hides a narrow one",
  rule: "no-shadowed-exception-filter",
  app: (handlers) => ERRORS + books(THROWS + handlers),
  wrong: handler("Problem", 400) + handler("Missing", 404),
  right: handler("Missing", 404) + handler("Problem", 400),
  message: "onProblem",
  fails: { status: 400 },
  answers: { status: 404 },
});

onRouter({
  name: "a handler without a status answers 200",
  rule: "no-lost-status",
  app: (options) => ERRORS + books(`${THROWS} @Exception(Missing${options}) missing(): string { return "no"; }`),
  wrong: "",
  right: ", { statusCode: 404 }",
  message: "as a success",
  fails: { status: 200, body: "no" },
  answers: { status: 404 },
});

onRouter({
  name: "a returned error is a plain 200",
  rule: "no-unthrown-exception",
  app: (keyword) => ERRORS + books(THROWS.replace("string { throw", `object { ${keyword}`) + handler("Missing", 404)),
  wrong: "return",
  right: "throw",
  message: "200",
  fails: { status: 200 },
  answers: { status: 404 },
});

onRouter({
  name: "a swallowed error never reaches its handler",
  rule: "no-masked-exception",
  app: (ending) =>
    ERRORS +
    books(
      `@Get("/") index(): string { try { throw new Missing(); } catch (error) { ${ending} } } ${handler("Missing", 404)}`,
    ),
  wrong: `return "none";`,
  right: "throw error;",
  message: "never answers 404",
  fails: { status: 200, body: "none" },
  answers: { status: 404 },
});

onRouter({
  name: "a promise that is returned from a try bypasses its catch",
  rule: "no-bypassed-catch",
  app: (keyword) =>
    ERRORS +
    books(`async load(): Promise<string> { throw new Missing(); }
      @Get("/") async index(): Promise<string> { try { return ${keyword} this.load(); } catch { return "none"; } }`),
  wrong: "",
  right: "await",
  message: "without `await`",
  fails: { status: 500 },
  answers: { status: 200, body: "none" },
});

onRouter({
  name: "a promise that is not waited for ends the process",
  rule: "no-unhandled-rejection",
  app: (keyword) =>
    ERRORS +
    books(`async save(): Promise<void> { throw new Missing("lost"); }
      @Get("/") async index(): Promise<void> { ${keyword} this.save(); } ${handler("Missing", 404)}`),
  wrong: "",
  right: "await",
  message: "the process ends",
  fails: { crash: true },
  answers: { status: 404 },
});

onRouter({
  name: "an error from an inherited filter with no handler gives 500",
  rule: "no-unhandled-exception",
  app: (handlers) => `${ERRORS}
    abstract class Root extends Base { @Filter("before") load(): void { throw new Missing(); } ${handlers} }
    class Books extends Root { ${INDEX} }`,
  wrong: "",
  right: handler("Problem", 400),
  message: "answers 500",
  fails: { status: 500 },
  answers: { status: 400 },
});

onRouter({
  name: "a class with verb decorators alone duplicates a route",
  rule: "no-shadowed-route",
  app: (base) => `${books(INDEX)} @Controller("${base}") class Shelves { ${INDEX} }`,
  wrong: "/books",
  right: "/shelves",
  message: "is the same route",
  fails: { startupError: true },
  answers: { status: 200 },
});

onRouter({
  name: "a filter that runs before the one that it needs gives 500",
  rule: "no-misordered-filter",
  app: (filters) => books(`${filters} ${INDEX}`),
  wrong: CHECKS + SIGNS_IN,
  right: SIGNS_IN + CHECKS,
  message: "answers 500",
  fails: { status: 500 },
  answers: { status: 200 },
});
