import { showsLive } from "./harness/index.js";

const app = (body) => `
  import { Hono } from "hono";
  import { HTTPException } from "hono/http-exception";
  const app = new Hono();
  const secret = async (c) => { await new Promise((resolve) => setTimeout(resolve, 1)); return c.text("secret"); };
  const auth = async (c, next) => { if (!c.req.header("authorization")) return c.text("no", 401); await next(); };
  ${body}
`;
const guarded = (middleware) => app(`app.use(${middleware}); app.get("/a", secret);`);
const live = (options) => showsLive({ on: "hono", app, request: "GET /a", ...options });
const OPEN = { status: 200, body: "secret" };
const REFUSED = { status: 401 };

live({
  name: "a misspelt parameter is undefined",
  rule: "no-unknown-param",
  app: (name) => app(`app.route("/:shop", new Hono().get("/a", (c) => c.json([c.req.param("${name}")])));`),
  wrong: "store",
  right: "shop",
  message: "`store`",
  request: "GET /s/a",
  fails: { body: [null] },
  answers: { body: ["s"] },
});

live({
  name: "an earlier parameter takes a later route's requests",
  rule: "no-shadowed-route",
  wrong: `app.get("/:id", (c) => c.text("other")).get("/a", secret);`,
  right: `app.get("/a", secret).get("/:id", (c) => c.text("other"));`,
  message: "GET /:id",
  fails: { body: "other" },
  answers: OPEN,
});

live({
  name: "a route that is added after mounting is not served",
  rule: "no-ignored-route",
  wrong: `const child = new Hono(); app.route("/", child); child.get("/a", secret);`,
  right: `const child = new Hono(); child.get("/a", secret); app.route("/", child);`,
  message: "copied",
  fails: { status: 404 },
  answers: OPEN,
});

for (const [name, wrong, status] of [
  ["a response that is not returned", `c.text("secret")`, 404],
  ["a value that is no response", "return { secret: true }", 500],
] as const) {
  live({
    name: `${name} answers ${status}`,
    rule: "require-response",
    app: (statement) => app(`app.get("/a", async (c) => { ${statement}; });`),
    wrong,
    right: `return c.text("secret")`,
    message: String(status),
    fails: { status },
    answers: OPEN,
  });
}

live({
  name: "a refusal that is not returned lets the request through",
  rule: "no-fail-open-filter",
  app: guarded,
  wrong: `async (c, next) => { if (!c.req.header("authorization")) c.text("no", 401); await next(); }`,
  right: "auth",
  message: "still runs",
  fails: OPEN,
  answers: REFUSED,
});

live({
  name: "next that is not awaited answers 500",
  rule: "require-filter-next",
  app: guarded,
  wrong: "async (c, next) => { next(); }",
  right: "async (c, next) => { await next(); }",
  message: "500",
  fails: { status: 500 },
  answers: OPEN,
});

live({
  name: "a response that is returned after next is ignored",
  rule: "no-lost-status",
  app: guarded,
  wrong: `async (c, next) => { await next(); return c.text("late", 503); }`,
  right: `async (c, next) => { await next(); c.res = c.text("late", 503); }`,
  message: "handler's response",
  fails: OPEN,
  answers: { status: 503 },
});

live({
  name: "a guard after the route never runs",
  rule: "no-misordered-filter",
  wrong: `app.get("/a", secret).use("*", auth);`,
  right: `app.use("*", auth).get("/a", secret);`,
  message: "answers without it",
  fails: OPEN,
  answers: REFUSED,
});

live({
  name: "a guard without a wildcard misses what lies below its path",
  rule: "no-ineffective-filter",
  app: (path) => app(`app.use("${path}", auth).get("/a/b", secret);`),
  wrong: "/a",
  right: "/a/*",
  message: "`/a/*`",
  request: "GET /a/b",
  fails: OPEN,
  answers: REFUSED,
});

live({
  name: "an error's own status is not used",
  rule: "no-unhandled-exception",
  app: (error) => app(`class Gone extends Error { status = 410; } app.get("/a", () => { throw ${error}; });`),
  wrong: "new Gone()",
  right: "new HTTPException(410)",
  message: "answers 500",
  fails: { status: 500 },
  answers: { status: 410 },
});

live({
  name: "an error handler without a status answers 200",
  rule: "no-lost-status",
  app: (status) => app(`app.get("/a", () => { throw new Error(); }).onError((error, c) => c.text("failed"${status}));`),
  wrong: "",
  right: ", 500",
  message: "success",
  fails: { status: 200 },
  answers: { status: 500 },
});

live({
  name: "an error response that is not returned gives way to the next one",
  rule: "require-response",
  app: (exit) =>
    app(`app.get("/a", (c) => { if (!c.req.query("id")) ${exit} c.text("no", 400); return c.text("secret"); });`),
  wrong: "",
  right: "return",
  message: "the later one",
  fails: OPEN,
  answers: { status: 400 },
});
