import { booksBehind } from "../support/nest-pieces.js";
import { showsLive } from "./harness/index.js";

const rule = "no-double-response";
const request = "GET /books";
const HEADERS_SENT = /headers after they are sent/;
const books = (members) => `@Controller("books") class Books { ${members} }`;

showsLive({
  name: "a handler sends twice",
  rule,
  on: ["nest10", "nest11", "nest12-node"],
  app: (stop) =>
    books(`@Get() all(@Res() res: any, @Query("q") q?: string): void {
      if (!q) ${stop} res.status(400).send("no query");
      res.json([]);
    }`),
  wrong: "",
  right: "return",
  message: "this one fails with a headers-sent error",
  request,
  fails: { status: 400, logged: HEADERS_SENT },
  answers: { status: 400, logged: false },
});

for (const [name, wrong] of [
  ["a value", `res.send("all"); return { id: 1 };`],
  ["the response", `return res.send("all");`],
]) {
  showsLive({
    name: `a passthrough handler sends and returns ${name}`,
    rule,
    on: ["nest11", "nest12-node"],
    app: (body) => books(`@Get() all(@Res({ passthrough: true }) res: any): any { ${body} }`),
    wrong,
    right: `return "all";`,
    message: "Nest answers again and logs",
    request,
    fails: { body: "all", logged: true },
    answers: { body: "all", logged: false },
  });
}

showsLive({
  name: "the sent response reaches the serializer",
  rule,
  on: "nest11",
  app: (word) =>
    books(`@Get() @UseInterceptors(ClassSerializerInterceptor) all(@Res() res: any): any { ${word} res.send("all"); }`),
  wrong: "return",
  right: "",
  message: "the serializer fails on it",
  request,
  fails: { crash: true },
  answers: { body: "all", logged: false },
});

showsLive({
  name: "middleware hands on and then answers",
  rule,
  on: "nest11",
  app: (stop) => booksBehind(`if (!req.headers.banned) ${stop} next(); res.sendStatus(403);`),
  wrong: "",
  right: "return",
  message: "whichever answers last fails with a headers-sent error",
  request,
  fails: { status: 403, logged: HEADERS_SENT },
  answers: { body: "all", logged: false },
});

showsLive({
  name: "a header is set after the answer",
  rule: "no-double-response",
  on: ["nest10", "nest11", "nest12-node"],
  app: (code) => `@Controller() class Api { @Get() show(@Res() res: any): void { ${code} } }`,
  wrong: `res.json([]); res.setHeader("x-total", "0");`,
  right: `res.setHeader("x-total", "0"); res.json([]);`,
  message: "never gets this header",
  request: "GET /",
  fails: { status: 200, logged: HEADERS_SENT },
  answers: { status: 200, headers: { "x-total": "0" }, logged: false },
});
