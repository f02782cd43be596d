import { showsLive } from "./harness/index.js";

const app = (body) => `
  import Koa from "koa";
  import Router from "@koa/router";
  const app = new Koa();
  const router = new Router();
  const secret = async (ctx) => { await new Promise((resolve) => setTimeout(resolve, 1)); ctx.body = "secret"; };
  const auth = async (ctx, next) => { if (!ctx.get("authorization")) ctx.throw(401, "no"); await next(); };
  ${body}
  app.use(router.routes());
`;
const guarded = (middleware) => app(`app.use(${middleware}); router.get("/a", secret);`);
const live = (options) => showsLive({ on: "koa", app, request: "GET /a", ...options });
const OPEN = { status: 200, body: "secret" };
const REFUSED = { status: 401, body: "no" };

live({
  name: "a misspelt parameter is undefined",
  rule: "no-unknown-param",
  app: (name) =>
    app(`router.use("/:shop", new Router().get("/a", (ctx) => { ctx.body = [ctx.params.${name}]; }).routes());`),
  wrong: "store",
  right: "shop",
  message: "`store`",
  request: "GET /s/a",
  fails: { body: [null] },
  answers: { body: ["s"] },
});

live({
  name: "an optional parameter in the old syntax stops start-up",
  rule: "valid-path",
  wrong: `router.get("/a/:id?", secret);`,
  right: `router.get("/a{/:id}", secret);`,
  message: "?",
  fails: { startupError: true },
  answers: OPEN,
});

live({
  name: "an earlier parameter takes a later route's requests",
  rule: "no-shadowed-route",
  wrong: `router.get("/:id", (ctx) => { ctx.body = "other"; }).get("/a", secret);`,
  right: `router.get("/a", secret).get("/:id", (ctx) => { ctx.body = "other"; });`,
  message: "GET /:id",
  fails: { body: "other" },
  answers: OPEN,
});

live({
  name: "a route that is added after nesting is not served",
  rule: "no-ignored-route",
  wrong: `const child = new Router(); router.use(child.routes()); child.get("/a", secret);`,
  right: `const child = new Router(); child.get("/a", secret); router.use(child.routes());`,
  message: "copied",
  fails: { status: 404 },
  answers: OPEN,
});

live({
  name: "a returned value is not sent",
  rule: "require-response",
  wrong: `router.get("/a", (ctx) => { return "secret"; });`,
  right: `router.get("/a", (ctx) => { ctx.body = "secret"; });`,
  message: "404",
  fails: { status: 404 },
  answers: OPEN,
});

live({
  name: "next that is not awaited answers 404",
  rule: "require-filter-next",
  app: guarded,
  wrong: "async (ctx, next) => { next(); }",
  right: "async (ctx, next) => { await next(); }",
  message: "404",
  fails: { status: 404 },
  answers: OPEN,
});

for (const [name, refusal, fails] of [
  ["a 401 before next sends the protected body", "ctx.status = 401", { status: 401, body: "secret" }],
  ["an error given to next is ignored", "return next(new Error())", OPEN],
] as const) {
  live({
    name,
    rule: "no-fail-open-filter",
    app: guarded,
    wrong: `async (ctx, next) => { if (!ctx.get("authorization")) ${refusal}; await next(); }`,
    right: "auth",
    message: "still runs",
    fails,
    answers: REFUSED,
  });
}

live({
  name: "a guard after the route never runs",
  rule: "no-misordered-filter",
  wrong: `router.get("/a", secret); router.use(auth);`,
  right: `router.use(auth); router.get("/a", secret);`,
  message: "answers without it",
  fails: OPEN,
  answers: REFUSED,
});

live({
  name: "routes that is not called answers 500",
  rule: "no-ineffective-filter",
  app: (call) => app(`app.use(new Router().get("/a", secret).routes${call});`),
  wrong: "",
  right: "()",
  message: "500",
  fails: { status: 500 },
  answers: OPEN,
});

live({
  name: "a catch that sets only a body answers 200",
  rule: "no-lost-status",
  app: (status) =>
    app(`app.use(async (ctx, next) => { try { await next(); } catch { ${status} ctx.body = "failed"; } });
      router.get("/a", auth, secret);`),
  wrong: "",
  right: "ctx.status = 500;",
  message: "success",
  fails: { status: 200 },
  answers: { status: 500 },
});

live({
  name: "an error without a status answers 500",
  rule: "no-unhandled-exception",
  app: (member) => app(`class Missing extends Error { ${member} } router.get("/a", () => { throw new Missing(); });`),
  wrong: "",
  right: "status = 404;",
  message: "answers 500",
  fails: { status: 500 },
  answers: { status: 404 },
});

live({
  name: "middleware with three parameters answers 500",
  rule: "no-ineffective-filter",
  app: guarded,
  wrong: "(req, res, next) => next()",
  right: "(ctx, next) => next()",
  message: "500",
  fails: { status: 500 },
  answers: OPEN,
});

live({
  name: "a body that is set after the handler has returned gives 404",
  rule: "require-response",
  app: (keyword) =>
    app(`const read = () => new Promise((resolve) => setTimeout(resolve, 20, "secret"));
      router.get("/a", (ctx) => { ${keyword} read().then((text) => { ctx.body = text; }); });`),
  wrong: "",
  right: "return",
  message: "only after it has returned",
  fails: { status: 404 },
  answers: OPEN,
});
