import { showsLive } from "./harness/index.js";

const server = (code, options = "") => `
  import "reflect-metadata";
  import { IsString } from "class-validator";
  import { Authorized, Body, createExpressServer, Get, JsonController, Middleware, NotFoundError, OnUndefined, Param,
    Post, QueryParam, Res, UseAfter, UseBefore, UseInterceptor } from "routing-controllers";
  ${code}
  const app = createExpressServer({ controllers: [Users], ${options} });
`;
const users = (members, before = "", options = "") =>
  server(`${before} @JsonController("/users") class Users { ${members} }`, options);
const LIST = `@Get("/") list(): object { return []; }`;
const AUTH = `function auth(req, res, next): void { if (req.headers.authorization) next(); else if (!res.headersSent) res.sendStatus(401); }`;
const REFUSING = "authorizationChecker: () => false";
const [OK, REFUSED, NOT_FOUND, BAD] = [200, 401, 404, 400].map((status) => ({ status }));

const shows = (given) => showsLive({ on: ["routing-controllers"], ...given });

shows({
  name: "a wrong name gives 400",
  rule: "no-unknown-param",
  app: (name) => users(`@Get("/:id") show(@Param("${name}") id: string): object { return { id }; }`),
  wrong: "key",
  right: "id",
  message: "gets 400",
  request: "GET /users/7",
  fails: BAD,
  answers: OK,
});

shows({
  name: "an argument without a decorator takes the next one's value",
  rule: "no-unknown-param",
  app: (first) => users(`@Get("/:id") show(${first} @Param("id") id: string): object { return { id }; }`),
  wrong: "page: string,",
  right: "",
  message: "`undefined`",
  request: "GET /users/7",
  fails: { body: {} },
  answers: { body: { id: "7" } },
});

const SHOW = `@Get("/:id") show(@Param("id") id: string): object { return { id }; }`;
const heir = (inherited, own, options = "") =>
  server(`class Root { ${inherited} } @JsonController("/users") class Users extends Root { ${own} }`, options);

shows({
  name: "an inherited method loses @Param",
  rule: "no-unknown-param",
  app: (own) => heir(SHOW, own),
  wrong: "",
  right: SHOW,
  message: "`undefined`",
  request: "GET /users/7",
  fails: { body: {} },
  answers: { body: { id: "7" } },
});

shows({
  name: "an inherited method loses @Authorized",
  rule: "no-ineffective-filter",
  app: (own) => heir(`@Authorized() ${LIST}`, own, REFUSING),
  wrong: "",
  right: `@Authorized() ${LIST}`,
  message: "served without it",
  request: "GET /users",
  fails: OK,
  answers: REFUSED,
});

shows({
  name: "@Authorized without a checker gives 500",
  rule: "no-ineffective-filter",
  app: (options) => users(`@Authorized() ${LIST}`, "", options),
  wrong: "",
  right: REFUSING,
  message: "gets 500",
  request: "GET /users",
  fails: { status: 500 },
  answers: REFUSED,
});

const HANDLER = `@Middleware({ type: "after" }) class Errors { error(error, req, res, next): void { res.status(418).json({}); } }`;
shows({
  name: "the default error handler answers first",
  rule: "no-ineffective-filter",
  app: (options) =>
    users(`@Get("/") list(): object { throw new NotFoundError(); }`, HANDLER, `middlewares: [Errors], ${options}`),
  wrong: "",
  right: "defaultErrorHandler: false",
  message: "default error handler",
  request: "GET /users",
  fails: NOT_FOUND,
  answers: { status: 418 },
});

shows({
  name: "@UseAfter guards nothing",
  rule: "no-misordered-filter",
  app: (use) => users(`@${use}(auth) ${LIST}`, AUTH),
  wrong: "UseAfter",
  right: "UseBefore",
  message: "can refuse nothing",
  request: "GET /users",
  fails: OK,
  answers: REFUSED,
});

shows({
  name: "@Param is required",
  rule: "no-unconverted-param",
  app: (path) =>
    users(
      `@Get("/") all(): object { return []; } @Get("${path}") show(@Param("id") id?: string): object { return { id }; }`,
    ),
  wrong: "/x/:id?",
  right: "/x/:id",
  message: "400",
  request: "GET /users/x",
  fails: BAD,
  answers: NOT_FOUND,
});

shows({
  name: "a union is parsed as JSON",
  rule: "no-unconverted-param",
  app: (signature) => users(`@Get("/") list(@QueryParam("q") ${signature}): object { return { q }; }`),
  wrong: "q: string | undefined",
  right: "q?: string",
  message: "JSON",
  request: "GET /users?q=abc",
  fails: BAD,
  answers: { body: { q: "abc" } },
});

shows({
  name: "a union is not converted",
  rule: "no-unconverted-param",
  app: (type) => users(`@Get("/:id") show(@Param("id") id: ${type}): object { return { id }; }`),
  wrong: "number | undefined",
  right: "number",
  message: "string",
  request: "GET /users/7",
  fails: { body: { id: "7" } },
  answers: { body: { id: 7 } },
});

const MODEL = "class Draft { @IsString() title!: string; }";
shows({
  name: "Partial is not validated",
  rule: "no-unvalidated-input",
  app: (type) => users(`@Post("/") add(@Body() draft: ${type}): object { return draft; }`, MODEL),
  wrong: "Partial<Draft>",
  right: "Draft",
  message: "`Object`",
  request: { line: "POST /users", body: { title: 7 } },
  fails: OK,
  answers: BAD,
});

shows({
  name: "a path is joined as it is written",
  rule: "valid-path",
  app: (path) => users(`@Get("${path}") me(): object { return {}; }`),
  wrong: "me",
  right: "/me",
  message: "/usersme",
  request: "GET /users/me",
  fails: NOT_FOUND,
  answers: OK,
});

const [BY_ID, ME] = [`@Get("/:id") show(): object { return ["id"]; }`, `@Get("/me") me(): object { return ["me"]; }`];
shows({
  name: "the first match wins",
  rule: "no-shadowed-route",
  app: (members) => users(members),
  wrong: BY_ID + ME,
  right: ME + BY_ID,
  message: "never reaches",
  request: "GET /users/me",
  fails: { body: ["id"] },
  answers: { body: ["me"] },
});

shows({
  name: "a static method is not routed",
  rule: "no-ignored-route",
  app: (modifier) => users(LIST.replace("list", `${modifier} list`)),
  wrong: "static",
  right: "",
  message: "static",
  request: "GET /users",
  fails: NOT_FOUND,
  answers: OK,
});

shows({
  name: "no result gives 404",
  rule: "require-response",
  app: (decorator) => users(`@Post("/") ${decorator} add(): void { console.log("saved"); }`),
  wrong: "",
  right: "@OnUndefined(204)",
  message: "404",
  request: "POST /users",
  fails: { status: 404, effects: ["saved"] },
  answers: { status: 204 },
});

shows({
  name: "a response that is not returned ends the process",
  rule: "require-response",
  app: (keyword) => users(`@Get("/") list(@Res() res: any): unknown { ${keyword} res.json([]); }`),
  wrong: "",
  right: "return",
  message: "ends the process",
  request: "GET /users",
  fails: { crash: true },
  answers: OK,
});

shows({
  name: "a response that is not sent gives 404",
  rule: "require-response",
  app: (ending) => users(`@Get("/") list(@Res() res: any): unknown { return res.status(204)${ending}; }`),
  wrong: "",
  right: ".end()",
  message: "404",
  request: "GET /users",
  fails: NOT_FOUND,
  answers: { status: 204 },
});

shows({
  name: "an interceptor with no result gives 404",
  rule: "require-response",
  app: (ending) => users(`@UseInterceptor((action, content) => { console.log("seen"); ${ending} }) ${LIST}`),
  wrong: "",
  right: "return content;",
  message: "404",
  request: "GET /users",
  fails: NOT_FOUND,
  answers: OK,
});

shows({
  name: "only httpCode gives a status",
  rule: "no-unhandled-exception",
  app: (key) => users(`@Get("/") list(): object { throw new Gone(); }`, `class Gone extends Error { ${key} = 410; }`),
  wrong: "status",
  right: "httpCode",
  message: "500",
  request: "GET /users",
  fails: { status: 500 },
  answers: { status: 410 },
});

shows({
  name: "a returned error gives 200",
  rule: "no-unthrown-exception",
  app: (keyword) => users(`@Get("/") list(): object { ${keyword} new NotFoundError(); }`),
  wrong: "return",
  right: "throw",
  message: "200",
  request: "GET /users",
  fails: OK,
  answers: NOT_FOUND,
});

shows({
  name: "middleware that does not hand on hangs",
  rule: "require-filter-next",
  app: (ending) =>
    users(`@UseBefore(Log) ${LIST}`, `class Log { use(req, res, next): void { console.log("seen"); ${ending} } }`),
  wrong: "",
  right: "next();",
  message: "hangs",
  request: "GET /users",
  fails: { hang: true },
  answers: OK,
});

const REJECTS = `(req, res, next): Promise<void> { if (!req.headers.authorization) throw new NotFoundError("none"); next(); }`;
shows({
  name: "a function that rejects ends the process, and a class does not",
  rule: "no-unhandled-rejection",
  app: (declaration) => users(`@UseBefore(auth) ${LIST}`, declaration),
  wrong: `async function auth${REJECTS}`,
  right: `class auth { async use${REJECTS} }`,
  message: "the process ends",
  request: "GET /users",
  fails: { crash: true },
  answers: NOT_FOUND,
});

shows({
  name: "a factory that is not called hangs",
  rule: "no-ineffective-filter",
  app: (call) => users(`@UseBefore(logging${call}) ${LIST}`, "const logging = () => (req, res, next) => next();"),
  wrong: "",
  right: "()",
  message: "no request gets past it",
  request: "GET /users",
  fails: { hang: true },
  answers: OK,
});

shows({
  name: "an error handler that sets no status answers 200",
  rule: "no-lost-status",
  app: (status) =>
    users(
      `@Get("/") list(): object { throw new NotFoundError(); }`,
      HANDLER.replace(".status(418)", status),
      "middlewares: [Errors], defaultErrorHandler: false",
    ),
  wrong: "",
  right: ".status(418)",
  message: "as a success",
  request: "GET /users",
  fails: OK,
  answers: { status: 418 },
});

shows({
  name: "middleware that hands on after a refusal runs the action",
  rule: "no-fail-open-filter",
  app: (keyword) =>
    users(
      `@UseBefore(Auth) @Get("/") list(@Res() res: any): object { console.log("listed"); return res.end(); }`,
      `class Auth { use(req, res, next): unknown { if (!req.user) ${keyword} res.sendStatus(401); next(); } }`,
    ),
  wrong: "",
  right: "return",
  message: "the handler still runs",
  request: "GET /users",
  fails: { status: 401, effects: ["listed"] },
  answers: { status: 401, effects: [] },
});

shows({
  name: "a controller that no server lists is not routed",
  rule: "no-ignored-route",
  app: (listed) => ({
    "books.ts": `import { Get, JsonController } from "routing-controllers";
      @JsonController("/books") export class Books { ${LIST} }`,
    "main.ts": users(LIST, listed && `import { Books } from "./books";`).replace("[Users]", `[Users, ${listed}]`),
  }),
  wrong: "",
  right: "Books",
  message: "no server lists it",
  request: "GET /books",
  fails: NOT_FOUND,
  answers: OK,
});

shows({
  name: "a subclass without a controller decorator is not routed",
  rule: "no-ignored-route",
  app: (decorator) =>
    server(`@JsonController("/root") class Root {} ${decorator} class Users extends Root { ${LIST} }`),
  wrong: "",
  right: `@JsonController("/users")`,
  message: "no controller decorator of its own",
  request: "GET /users",
  fails: NOT_FOUND,
  answers: OK,
});

for (const [name, wrong, message] of [
  ["a prefix without a leading slash is unreachable", ["users", "/me"], "begins with a slash"],
  ["a slash on both sides is doubled", ["/users/", "/me"], "/users//me"],
] as const) {
  shows({
    name,
    rule: "valid-path",
    app: ([base, path]) => server(`@JsonController("${base}") class Users { ${LIST.replace("/", path)} }`),
    wrong,
    right: ["/users", "/me"],
    message,
    request: "GET /users/me",
    fails: NOT_FOUND,
    answers: OK,
  });
}

shows({
  name: "a status that is set after the answer is lost",
  rule: "no-lost-status",
  app: (calls) => users(`@Get("/") list(@Res() response): unknown { return response.${calls}; }`),
  wrong: "json([]).status(201)",
  right: "status(201).json([])",
  message: "after it has answered",
  request: "GET /users",
  fails: OK,
  answers: { status: 201 },
});

shows({
  name: "a swallowed HttpError loses its status",
  rule: "no-masked-exception",
  app: (ending) => users(`@Get("/") list(): object { try { throw new NotFoundError(); } catch (error) { ${ending} } }`),
  wrong: "return [];",
  right: "throw error;",
  message: "never answers 404",
  request: "GET /users",
  fails: OK,
  answers: NOT_FOUND,
});
