import { showsLive } from "./harness/index.js";

const BOTH = ["express4", "express5"] as const;
const app = (body) => `
  import express from "express";
  const app = express();
  const secret = (req, res) => { console.log("handled"); res.send("secret"); };
  const auth = (req, res, next) => { if (!req.headers.authorization) return res.sendStatus(401); next(); };
  const fail = () => { throw Object.assign(new Error("gone"), { status: 410 }); };
  ${body}
`;
const live = (options) => showsLive({ on: [...BOTH], app, request: "GET /a", ...options });
const REFUSED = { status: 401, effects: [] };

live({
  name: "a parameter of the mount path is undefined without mergeParams",
  rule: "no-unknown-param",
  app: (options) =>
    app(
      `app.use("/:shop", express.Router(${options}).get("/a", (req, res) => { res.json({ shop: req.params.shop }); }));`,
    ),
  wrong: "",
  right: "{ mergeParams: true }",
  message: "mergeParams",
  request: "GET /s/a",
  fails: { body: {} },
  answers: { body: { shop: "s" } },
});

live({
  name: "a parameter that is typed as a number is a string",
  rule: "no-unconverted-param",
  wrong: `app.get("/:id", (req: express.Request<{ id: number }>, res) => { res.json([req.params.id + 1]); });`,
  right: `app.get("/:id", (req: express.Request<{ id: string }>, res) => { res.json([Number(req.params.id) + 1]); });`,
  message: "string",
  request: "GET /1",
  fails: { body: ["11"] },
  answers: { body: [2] },
});

live({
  name: "a bare wildcard for middleware stops start-up",
  rule: "valid-path",
  on: "express5",
  wrong: `app.use("*", secret);`,
  right: `app.use("/*rest", secret);`,
  message: "*",
  fails: { startupError: true },
  answers: { status: 200 },
});

live({
  name: "an earlier parameter takes a later route's requests",
  rule: "no-shadowed-route",
  wrong: `app.get("/:id", (req, res) => { res.send("other"); }); app.get("/a", secret);`,
  right: `app.get("/a", secret); app.get("/:id", (req, res) => { res.send("other"); });`,
  message: "GET /:id",
  fails: { body: "other" },
  answers: { body: "secret" },
});

live({
  name: "a handler with four parameters is skipped",
  rule: "no-ignored-route",
  wrong: `app.get("/a", (req, res, next, extra) => { res.end(); });`,
  right: `app.get("/a", (req, res, next) => { res.end(); });`,
  message: "the client gets 404",
  fails: { status: 404 },
  answers: { status: 200 },
});

live({
  name: "a status alone sends nothing",
  rule: "require-response",
  wrong: `app.get("/a", (req, res) => { return res.status(404); });`,
  right: `app.get("/a", (req, res) => { return res.sendStatus(404); });`,
  message: "hangs",
  fails: { hang: true },
  answers: { status: 404 },
});

live({
  name: "a second answer throws",
  rule: "no-double-response",
  app: (exit) => app(`app.get("/a", (req, res) => { if (!req.query.id) ${exit} res.sendStatus(400); res.json({}); });`),
  wrong: "",
  right: "return",
  message: "headers-sent",
  fails: { status: 400, logged: "ERR_HTTP_HEADERS_SENT" },
  answers: { status: 400, logged: false },
});

live({
  name: "a header that is set after the answer throws",
  rule: "no-double-response",
  app: (body) => app(`app.get("/a", (req, res) => { ${body} });`),
  wrong: `res.json([]); res.setHeader("x-total", "0");`,
  right: `res.setHeader("x-total", "0"); res.json([]);`,
  message: "never gets this header",
  fails: { status: 200, logged: "ERR_HTTP_HEADERS_SENT" },
  answers: { status: 200, headers: { "x-total": "0" }, logged: false },
});

live({
  name: "an answer after next throws",
  rule: "no-double-response",
  app: (exit) =>
    app(`app.get("/a", (req, res, next) => { if (!req.query.id) ${exit} next(new Error()); res.json({}); });
      app.use((error, req, res, next) => { console.log(error.code ?? "failed"); res.status(400).end(); });`),
  wrong: "",
  right: "return",
  message: "answered twice",
  fails: { status: 400, logged: "ERR_HTTP_HEADERS_SENT" },
  answers: { status: 400, logged: false },
});

live({
  name: "middleware with four parameters is skipped",
  rule: "no-ineffective-filter",
  app: (extra) => app(`app.use((req, res, next${extra}) => auth(req, res, next)); app.get("/a", secret);`),
  wrong: ", role",
  right: "",
  message: "4 parameters",
  fails: { status: 200 },
  answers: REFUSED,
});

live({
  name: "send(404) answers 200",
  rule: "no-lost-status",
  on: "express5",
  wrong: `app.get("/a", (req, res) => { res.send(404); });`,
  right: `app.get("/a", (req, res) => { res.sendStatus(404); });`,
  message: "404",
  fails: { status: 200 },
  answers: { status: 404 },
});

live({
  name: "an error handler without a status answers 200",
  rule: "no-lost-status",
  app: (status) => app(`app.get("/a", fail); app.use((error, req, res, next) => { res${status}.send("failed"); });`),
  wrong: "",
  right: ".status(500)",
  message: "success",
  fails: { status: 200 },
  answers: { status: 500 },
});

live({
  name: "next after a refusal runs the handler",
  rule: "no-fail-open-filter",
  app: (exit) =>
    app(`app.get("/a", (req, res, next) => { if (!req.headers.key) ${exit} res.sendStatus(401); next(); }, secret);`),
  wrong: "",
  right: "return",
  message: "still runs",
  fails: { status: 401, effects: ["handled"] },
  answers: REFUSED,
});

live({
  name: "middleware that forgets next hangs",
  rule: "require-filter-next",
  app: (last) => app(`app.use((req, res, next) => { res.set("a", "b"); ${last} }); app.get("/a", secret);`),
  wrong: "",
  right: "next();",
  message: "hangs",
  fails: { hang: true },
  answers: { status: 200 },
});

for (const [place, wrong] of [
  ["route", `app.get("/a", secret); app.use(auth);`],
  ["handler", `app.get("/a", secret, auth);`],
]) {
  live({
    name: `a guard after the ${place} never runs`,
    rule: "no-misordered-filter",
    wrong,
    right: `app.use(auth); app.get("/a", secret);`,
    message: "`GET /a` answers without it",
    fails: { status: 200, body: "secret" },
    answers: REFUSED,
  });
}

const ECHO = `app.post("/a", (req, res) => { res.json([req.body.name]); });`;
live({
  name: "a route ahead of the body parser has no body",
  rule: "no-misordered-filter",
  wrong: `${ECHO} app.use(express.json()); app.get("/b", secret);`,
  right: `app.use(express.json()); ${ECHO}`,
  message: "fails for want of the `body`",
  request: { line: "POST /a", body: { name: "x" } },
  fails: { status: 500 },
  answers: { body: ["x"] },
});

const HANDLE = `app.use((error, req, res, next) => { res.sendStatus(503); });`;
live({
  name: "an error handler ahead of its routes is not used",
  rule: "no-misordered-filter",
  wrong: `${HANDLE} app.get("/a", fail);`,
  right: `app.get("/a", fail); ${HANDLE}`,
  message: "never reaches it",
  fails: { status: 410 },
  answers: { status: 503 },
});

live({
  name: "an error handler with three parameters gets no errors",
  rule: "no-ineffective-filter",
  wrong: `app.get("/a", fail); ${HANDLE.replace(", next", "")}`,
  right: `app.get("/a", fail); ${HANDLE}`,
  message: "exactly four parameters",
  fails: { status: 410 },
  answers: { status: 503 },
});

live({
  name: "an error handler behind one that answers everything never runs",
  rule: "no-shadowed-exception-filter",
  app: (order) =>
    app(`const [broad, narrow] = [
      (error, req, res, next) => { res.sendStatus(500); },
      (error, req, res, next) => { if (error.status) res.sendStatus(error.status); else next(error); },
    ];
    app.get("/a", fail); app.use(${order});`),
  wrong: "broad, narrow",
  right: "narrow, broad",
  message: "never runs",
  fails: { status: 500 },
  answers: { status: 410 },
});

live({
  name: "a factory that is not called hangs",
  rule: "no-ineffective-filter",
  wrong: `app.use(express.json); app.get("/a", secret);`,
  right: `app.use(express.json()); app.get("/a", secret);`,
  message: "hangs",
  fails: { hang: true },
  answers: { status: 200 },
});

live({
  name: "a callback for a name that no path has never runs",
  rule: "no-ineffective-filter",
  app: (name) => app(`app.param("${name}", auth); app.get("/:id", secret);`),
  wrong: "key",
  right: "id",
  message: "never runs",
  fails: { status: 200 },
  answers: REFUSED,
});

live({
  name: "an error without a status answers 500",
  rule: "no-unhandled-exception",
  app: (member) => app(`class Missing extends Error { ${member} } app.get("/a", () => { throw new Missing(); });`),
  wrong: "",
  right: "status = 404;",
  message: "answers 500",
  fails: { status: 500 },
  answers: { status: 404 },
});

for (const [remedy, right] of [
  ["a wrapper", `app.get("/a", ((fn) => (req, res, next) => fn(req, res).catch(next))(show));`],
  ["express-async-errors", `require("express-async-errors"); app.get("/a", show);`],
]) {
  live({
    name: `a rejection ends the process without ${remedy}`,
    rule: "no-unhandled-rejection",
    on: "express4",
    app: (route) => app(`const show = async (req, res) => { res.json(await fail()); }; ${route}`),
    wrong: `app.get("/a", show);`,
    right,
    message: "the process ends",
    fails: { crash: true },
    answers: { status: 410 },
  });
}

live({
  name: "middleware that answers every request hides the routes after it",
  rule: "no-misordered-filter",
  wrong: `app.use((req, res) => { res.sendStatus(404); }); app.get("/a", secret);`,
  right: `app.get("/a", secret); app.use((req, res) => { res.sendStatus(404); });`,
  message: "none reaches `GET /a`",
  fails: { status: 404, effects: [] },
  answers: { status: 200 },
});
