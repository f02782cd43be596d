import { booksBehind, loggingBooks } from "../support/nest-pieces.js";
import { showsLive } from "./harness/index.js";

const rule = "require-filter-next";
const request = "GET /books";
const answers = { status: 200, body: "all", effects: ["handled"] };
const intercepted = (body) => `
  @Injectable()
  class Timing implements NestInterceptor { intercept(context: ExecutionContext, next: CallHandler): any { ${body} } }
  ${loggingBooks("@UseInterceptors(Timing)")}
`;

showsLive({
  name: "middleware neither answers nor hands on",
  rule,
  on: ["nest11", "nest11-fastify"],
  app: (exit) => booksBehind(`if (!req.headers.token) return ${exit}; next();`),
  wrong: "false",
  right: "next()",
  message: "without answering or calling `next()`, so the request hangs",
  request,
  fails: { hang: true },
  answers,
});

for (const [on, message, fails] of [
  ["nest11", "the request moves on twice", { status: 404 }],
  ["nest10-fastify", "the client gets 500", { status: 500 }],
] as const) {
  showsLive({
    name: "middleware hands on twice",
    rule,
    on,
    app: (stop) => booksBehind(`if (!req.headers.token) ${stop} next(); next();`),
    wrong: "",
    right: "return",
    message,
    request,
    fails,
    answers,
  });
}

showsLive({
  name: "middleware answers and hands on",
  rule,
  on: "nest11",
  app: (stop) => booksBehind(`if (!req.headers.token) ${stop} res.sendStatus(204); next();`),
  wrong: "",
  right: "return",
  message: "still calls `next()`, so the handler still runs",
  request,
  fails: { status: 204, effects: ["handled"] },
  answers: { status: 204, effects: [] },
});

for (const [name, wrong, message, fails] of [
  ["returns nothing", "next.handle();", "the client gets 500", { status: 500, effects: [] }],
  ["returns an object", "return { cached: true };", "the client gets 500", { status: 500, effects: [] }],
  [
    "subscribes and returns",
    "const result = next.handle(); result.subscribe(); return result;",
    "the handler runs twice",
    { effects: ["handled", "handled"] },
  ],
  [
    "maps to nothing",
    "return next.handle().pipe(map((data) => { data.trim(); }));",
    "the client gets an empty body",
    { status: 200, body: "" },
  ],
] as const) {
  showsLive({
    name: `an interceptor ${name}`,
    rule,
    on: ["nest10", "nest12"],
    app: intercepted,
    wrong,
    right: "return next.handle();",
    message,
    request,
    fails,
    answers,
  });
}
