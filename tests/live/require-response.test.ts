import { showsLive } from "./harness/index.js";

const rule = "require-response";
const request = "GET /books";
const books = (members) => `@Controller("books") class Books { ${members} }`;
const passthrough = (body) => books(`@Get() all(@Res({ passthrough: true }) res: any): any { ${body} }`);

showsLive({
  name: "a branch sends nothing",
  rule,
  on: ["nest10", "nest11-fastify", "nest12-node"],
  app: (exit) =>
    books(`@Get() all(@Res() res: any, @Query("q") q?: string): void { if (!q) ${exit}; res.send("found"); }`),
  wrong: "return",
  right: `return res.status(400).send("no query")`,
  message: "without sending a response, so the request hangs",
  request,
  fails: { hang: true },
  answers: { status: 400 },
});

showsLive({
  name: "a value is returned beside @Next()",
  rule,
  on: "nest11",
  app: (parameter) => books(`@Get() all(${parameter}): object { return { id: 1 }; }`),
  wrong: "@Next() next: any",
  right: "",
  message: "returns a value that is not sent, so the request hangs",
  request,
  fails: { hang: true },
  answers: { status: 200, body: { id: 1 } },
});

showsLive({
  name: "a status alone is no answer",
  rule,
  on: "nest11",
  app: (send) => books(`@Get() all(@Res() res: any): any { return res.status(204)${send}; }`),
  wrong: "",
  right: ".send()",
  message: "without sending it, so the request hangs",
  request,
  fails: { hang: true },
  answers: { status: 204 },
});

for (const [on, outcome, fails] of [
  ["nest11", "the client gets 500", { status: 500 }],
  ["nest11-fastify", "the request hangs", { hang: true }],
] as const) {
  showsLive({
    name: "the response object is returned under passthrough",
    rule,
    on,
    app: passthrough,
    wrong: "return res.status(202);",
    right: "res.status(202);",
    message: `without sending it, so ${outcome}`,
    request,
    fails,
    answers: { status: 202 },
  });
}

showsLive({
  name: "an unsent reply is awaited",
  rule,
  on: "nest11-fastify",
  app: (wait) =>
    books(`@Get() async all(@Res() res: any): Promise<void> { ${wait} res.status(202); res.send("all"); }`),
  wrong: "await",
  right: "",
  message: "awaits the response object without sending it, so the request hangs",
  request,
  fails: { hang: true },
  answers: { status: 202 },
});

for (const [on, fails] of [
  ["nest11", { status: 200, body: "", crash: true }],
  ["nest11-fastify", { status: 200, body: "" }],
] as const) {
  showsLive({
    name: "an answer comes late under passthrough",
    rule,
    on,
    app: passthrough,
    wrong: `setTimeout(() => res.send("all"), 5);`,
    right: `return new Promise((resolve) => setTimeout(() => resolve("all"), 5));`,
    message: "only after it has returned, so the client gets an empty response",
    request,
    fails,
    answers: { status: 200, body: "all" },
  });
}

showsLive({
  name: "a stream is piped under passthrough",
  rule,
  on: ["nest10", "nest11"],
  app: (options) => `
    import { Readable } from "node:stream";
    ${books(`@Get() all(@Res(${options}) res: any): void { Readable.from(slowly()).pipe(res); }`)}
    async function* slowly() { await new Promise((resolve) => setTimeout(resolve, 5)); yield "all"; }
  `,
  wrong: "{ passthrough: true }",
  right: "",
  message: "the client gets an empty response",
  request,
  fails: { status: 200, body: "" },
  answers: { status: 200, body: "all" },
});

showsLive({
  name: "a reply has no json()",
  rule,
  on: "nest11-fastify",
  app: (method) => books(`@Get() all(@Res() res: any): void { res.${method}({ id: 1 }); }`),
  wrong: "json",
  right: "send",
  message: "calls `json()`, which its response object does not have",
  request,
  fails: { status: 500 },
  answers: { status: 200, body: { id: 1 } },
});

showsLive({
  name: "an exception filter only returns a value",
  rule,
  on: ["nest11", "nest12-fastify"],
  app: (answer) => `
    @Catch() class Errors { catch(error: unknown, host: ArgumentsHost): any { ${answer} } }
    ${books(`@Get() @UseFilters(Errors) all(): void { throw new NotFoundException(); }`)}
  `,
  wrong: "return { failed: true };",
  right: "host.switchToHttp().getResponse().status(404).send({ failed: true });",
  message: "returns a value that is not sent, so the request hangs",
  request,
  fails: { hang: true },
  answers: { status: 404 },
});
