import { INVERSIFY } from "../frameworks/descriptions.js";
import { showsLive } from "./harness/index.js";

const users = (members, before = "") => `
  import "reflect-metadata";
  import { Container } from "inversify";
  import { controller, httpGet, InversifyExpressServer, requestParam } from "inversify-express-utils";
  ${before}
  @controller("/users") class Users { ${members} }
  const app = new InversifyExpressServer(new Container()).build();
`;
const [BY_ID, ME] = [
  `@httpGet("/:id") show(): object { return ["id"]; }`,
  `@httpGet("/me") me(): object { return ["me"]; }`,
];
const shows = (given) => showsLive({ on: ["inversify"], settings: { routewise: { describe: [INVERSIFY] } }, ...given });

shows({
  name: "a wrong name is undefined",
  rule: "no-unknown-param",
  app: (name) => users(`@httpGet("/:id") show(@requestParam("${name}") id: string): object { return { id }; }`),
  wrong: "key",
  right: "id",
  message: "always `undefined`",
  request: "GET /users/7",
  fails: { body: {} },
  answers: { body: { id: "7" } },
});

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
  name: "middleware that hands on after a refusal lets the handler run",
  rule: "no-fail-open-filter",
  app: (keyword) =>
    users(
      `@httpGet("/", auth) list(): void { console.log("listed"); }`,
      `function auth(req, res, next): unknown { if (!req.headers.authorization) ${keyword} res.sendStatus(401); next(); }`,
    ),
  wrong: "",
  right: "return",
  message: "the handler still runs",
  request: "GET /users",
  fails: { status: 401, effects: ["listed"] },
  answers: { status: 401, effects: [] },
});
