import { expect, test } from "vitest";
import { lint, showsLive, start, write } from "./harness/index.js";

const server = (code) => ({
  "users.ts": `import { Get, Get as Read, Middlewares, Path, Route, Security } from "tsoa"; ${code}`,
  "main.ts": `import express from "express"; import { RegisterRoutes } from "./routes"; const app = express(); RegisterRoutes(app);`,
});
const users = (members, before = "") => server(`${before} @Route("users") export class Users { ${members} }`);
const LIST = `@Get() list(): string[] { return []; }`;
const [BY_ID, ME] = [
  `@Get("{id}") show(id: string): string[] { return [id]; }`,
  `@Get("me") me(): string[] { return []; }`,
];
const shows = (given) => showsLive({ on: ["tsoa"], request: "GET /users", answers: { status: 200 }, ...given });

shows({
  name: "the generator takes the start of a name for the name",
  rule: "no-unknown-param",
  app: (path) => users(`@Get("${path}") show(@Path() id: string): string[] { return [id]; }`),
  wrong: ":idx",
  right: ":id",
  message: "gets 400",
  request: "GET /users/7",
  fails: { status: 400 },
});

shows({
  name: "a parameter ahead of a static segment takes its requests",
  rule: "no-shadowed-route",
  app: (members) => users(members),
  wrong: BY_ID + ME,
  right: ME + BY_ID,
  message: "never reaches",
  request: "GET /users/me",
  fails: { body: ["me"] },
  answers: { body: [] },
});

shows({
  name: "an inherited method is not routed",
  rule: "no-ignored-route",
  app: (own) => server(`class Root { ${LIST} } @Route("users") export class Users extends Root { ${own} }`),
  wrong: "",
  right: LIST,
  message: "inherits",
  fails: { status: 404 },
});

shows({
  name: "a decorator under an alias is not seen",
  rule: "no-ignored-route",
  app: (name) => users(LIST.replace("Get", name)),
  wrong: "Read",
  right: "Get",
  message: "under the name `Read`",
  fails: { status: 404 },
});

shows({
  name: "an error with no status gives 500",
  rule: "no-unhandled-exception",
  app: (member) => users(`@Get() list(): string[] { throw new Gone(); }`, `class Gone extends Error { ${member} }`),
  wrong: "",
  right: "status = 410;",
  message: "500",
  fails: { status: 500 },
  answers: { status: 410 },
});

shows({
  name: "a dash ends a parameter's name",
  rule: "valid-path",
  app: (name) => users(`@Get("{${name}}") show(@Path("${name}") id: string): string[] { return [id]; }`),
  wrong: "user-id",
  right: "userId",
  message: "`user`",
  request: "GET /users/7",
  fails: { status: 404 },
});

shows({
  name: "a controller that is not exported stops start-up",
  rule: "no-ignored-route",
  app: (keyword) => server(`@Route("users") ${keyword} class Users { ${LIST} }`),
  wrong: "",
  right: "export",
  message: "not exported",
  // The error has no message.
  fails: { startupError: /^$/, status: undefined },
});

shows({
  name: "middleware that rejects ends the process",
  rule: "no-unhandled-rejection",
  app: (keyword) =>
    users(
      `@Middlewares(auth) ${LIST}`,
      `${keyword} function auth(req, res, next) { if (!req.user) throw new Error("no"); next(); }`,
    ),
  wrong: "async",
  right: "",
  message: "the process ends",
  fails: { crash: true },
  answers: { status: 500 },
});

shows({
  name: "security with no authentication module ends the process",
  rule: "no-ineffective-filter",
  app: (decorator) => ({ ...users(`${decorator} ${LIST}`), "tsoa.json": `{ "routes": { "routesDir": "." } }` }),
  wrong: `@Security("key")`,
  right: "",
  message: "ends the process",
  fails: { crash: true },
});

shows({
  name: "a class without @Route is not routed",
  rule: "no-ignored-route",
  app: (decorator) => users(LIST, `${decorator} export class Books { ${LIST} }`),
  wrong: "",
  right: `@Route("books")`,
  message: "has no `@Route`",
  request: "GET /books",
  fails: { status: 404 },
});

test.each([
  ["two verbs on one method", `@Get("all") ${LIST}`, "no-ignored-route", "Only one path decorator"],
  ["an argument that the path lacks", BY_ID.replace("{id}", "{key}"), "no-unknown-param", "Can't match in URL"],
])("the generator refuses %s", async (_, members, rule, refusal) => {
  const application = await write("tsoa", users(members));
  const findings = await lint(application, { rule });
  expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining("refuses")]);
  await expect(start(application)).rejects.toThrow(refusal);
});
