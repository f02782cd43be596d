import { showsLive } from "./harness/index.js";

const app = (body) => `
  import Fastify from "fastify";
  import fp from "fastify-plugin";
  const app = Fastify();
  const secret = async () => { console.log("handled"); return "secret"; };
  const auth = async (request, reply) => { if (!request.headers.authorization) return reply.code(401).send(); };
  const soon = () => new Promise((resolve) => setTimeout(resolve, 1));
  ${body}
`;
const live = (options) => showsLive({ on: "fastify", app, request: "GET /a", ...options });
const REFUSED = { status: 401, effects: [] };
const OPEN = { status: 200, body: "secret" };

live({
  name: "a schema that requires a parameter which the path lacks refuses every request",
  rule: "no-unknown-param",
  app: (name) =>
    app(
      `app.get("/:id", { schema: { params: { type: "object", properties: { ${name}: {} }, required: ["${name}"] } } }, secret);`,
    ),
  wrong: "key",
  right: "id",
  message: "`key`",
  fails: { status: 400 },
  answers: OPEN,
});

live({
  name: "a parameter is a string without a schema",
  rule: "no-unconverted-param",
  app: (options) =>
    app(`app.get<{ Params: { id: number } }>("/:id", ${options}, async (request) => [request.params.id + 1]);`),
  wrong: "{}",
  right: `{ schema: { params: { type: "object", properties: { id: { type: "integer" } } } } }`,
  message: "string",
  request: "GET /1",
  fails: { body: ["11"] },
  answers: { body: [2] },
});

live({
  name: "a duplicate stops start-up, and a narrower route does not",
  rule: "no-shadowed-route",
  app: (path) => app(`app.get("/:id", async () => "other"); app.get("${path}", secret);`),
  wrong: "/:key",
  right: "/a",
  message: "from starting",
  fails: { startupError: true },
  answers: OPEN,
});

live({
  name: "a returned reply hangs",
  rule: "require-response",
  app: (exit) => app(`app.get("/a", async (request, reply) => { ${exit} reply.code(204); });`),
  wrong: "return",
  right: "",
  message: "hangs",
  fails: { hang: true },
  answers: { status: 204 },
});

live({
  name: "an answer from a callback comes too late",
  rule: "require-response",
  app: (last) => app(`app.get("/a", async (request, reply) => { setTimeout(() => reply.send("late"), 1); ${last} });`),
  wrong: "",
  right: "return reply;",
  message: "empty 200",
  fails: { status: 200, body: "" },
  answers: { body: "late" },
});

live({
  name: "an error handler without a status answers 200",
  rule: "no-lost-status",
  app: (body) =>
    app(`app.setErrorHandler((error, request, reply) => { reply.send(${body}); });
      app.get("/a", async () => { throw new Error("failed"); });`),
  wrong: "{ failed: true }",
  right: "error",
  message: "success",
  fails: { status: 200 },
  answers: { status: 500 },
});

live({
  name: "an error without a status answers 500",
  rule: "no-unhandled-exception",
  app: (member) =>
    app(`class Missing extends Error { ${member} } app.get("/a", async () => { throw new Missing(); });`),
  wrong: "",
  right: "statusCode = 404;",
  message: "answers 500",
  fails: { status: 500 },
  answers: { status: 404 },
});

const hooked = (hook) => app(`app.addHook("onRequest", ${hook}); app.get("/a", secret);`);

live({
  name: "an async hook that takes done stops start-up",
  rule: "require-filter-next",
  app: hooked,
  wrong: "async (request, reply, done) => { done(); }",
  right: "(request, reply, done) => { done(); }",
  message: "start-up",
  fails: { startupError: true },
  answers: OPEN,
});

live({
  name: "the same as a route's option runs the handler twice",
  rule: "require-filter-next",
  app: (hook) =>
    app(`app.get("/a", { preHandler: ${hook} }, async () => { console.log("handled"); await soon(); return "ok"; });`),
  wrong: "async (request, reply, done) => { done(); }",
  right: "async (request, reply) => {}",
  message: "twice",
  fails: { effects: ["handled", "handled"] },
  answers: { effects: ["handled"] },
});

live({
  name: "a hook that is not async and never calls done hangs",
  rule: "require-filter-next",
  app: hooked,
  wrong: `(request, reply) => { reply.header("a", "b"); }`,
  right: `async (request, reply) => { reply.header("a", "b"); }`,
  message: "hangs",
  fails: { hang: true },
  answers: OPEN,
});

live({
  name: "false refuses nothing",
  rule: "no-fail-open-filter",
  app: hooked,
  wrong: "async (request) => { if (!request.headers.authorization) return false; }",
  right: "auth",
  message: "still runs",
  fails: OPEN,
  answers: REFUSED,
});

live({
  name: "a plugin keeps its hooks to itself",
  rule: "no-ineffective-filter",
  app: (wrap) =>
    app(`app.register(${wrap}(async (inner) => { inner.addHook("onRequest", auth); })); app.get("/a", secret);`),
  wrong: "",
  right: "fp",
  message: "fastify-plugin",
  fails: OPEN,
  answers: REFUSED,
});

for (const [name, wrong, message, fails] of [
  ["a misspelt hook is ignored", "{ prehandler: auth }", "preHandler", OPEN],
  ["a hook in place of the options stops start-up", "auth", "start-up", { startupError: true }],
] as const) {
  live({
    name,
    rule: "no-ineffective-filter",
    app: (options) => app(`app.get("/a", ${options}, secret);`),
    wrong,
    right: "{ preHandler: auth }",
    message,
    fails,
    answers: REFUSED,
  });
}

const plugin = (head) => `app.register(${head} => { inner.get("/a", secret); });`;

for (const [name, wrong] of [
  ["an async plugin that takes done", plugin("async (inner, options, done)")],
  ["a plugin that never calls done", plugin("(inner, options, done)")],
  ["a body schema on GET", `app.get("/a", { schema: { body: { type: "object" } } }, secret);`],
]) {
  live({
    name: `${name} stops start-up`,
    rule: "no-ignored-route",
    app: (body) => app(body).replace("Fastify()", "Fastify({ pluginTimeout: 300 })"),
    wrong,
    right: plugin("async (inner)"),
    message: "start-up",
    fails: { startupError: true },
    answers: OPEN,
  });
}

live({
  name: "the body is not parsed yet in onRequest",
  rule: "no-misordered-filter",
  app: (hook) =>
    app(`app.addHook("${hook}", async (request) => { request.log.info(request.body.name); }); app.post("/a", secret);`),
  wrong: "onRequest",
  right: "preValidation",
  message: "still `undefined` in `onRequest`",
  request: { line: "POST /a", headers: { "content-type": "application/json" }, body: { name: "Ada" } },
  fails: { status: 500 },
  answers: OPEN,
});

live({
  name: "a misspelt hook stops start-up",
  rule: "no-ineffective-filter",
  app: (hook) => app(`app.addHook("${hook}", auth); app.get("/a", secret);`),
  wrong: "prehandler",
  right: "preHandler",
  message: "refuses it at start-up",
  fails: { startupError: true },
  answers: REFUSED,
});
