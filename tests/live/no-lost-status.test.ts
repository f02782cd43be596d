import { showsLive } from "./harness/index.js";

const rule = "no-lost-status";
const books = (members) => `@Controller("books") class Books { ${members} }`;
const sending = (answer) => books(`@Get() all(@Res() res: any): void { ${answer}; }`);

showsLive({
  name: "an exception filter sets no status",
  rule,
  on: ["nest10", "nest11-fastify", "nest12-node"],
  app: (status) => `
    @Catch()
    class Errors {
      catch(error: unknown, host: ArgumentsHost): void { host.switchToHttp().getResponse()${status}.send("failed"); }
    }
    ${books(`@Post() @UseFilters(Errors) add(): void { throw new ConflictException(); }`)}
  `,
  wrong: "",
  right: ".status(409)",
  message: "the client gets it as a success",
  request: "POST /books",
  fails: { status: 201, body: "failed" },
  answers: { status: 409, body: "failed" },
});

showsLive({
  name: "a status is set after sending",
  rule,
  on: ["nest11", "nest11-fastify"],
  app: sending,
  wrong: `res.send("none").status(404)`,
  right: `res.status(404).send("none")`,
  message: "sets 404 after it has answered",
  request: "GET /books",
  fails: { status: 200 },
  answers: { status: 404 },
});

showsLive({
  name: "a status is sent as the body",
  rule,
  on: ["nest11", "nest11-fastify"],
  app: sending,
  wrong: "res.send(404)",
  right: "res.status(404).send()",
  message: "gives 404 to `send()`",
  request: "GET /books",
  fails: { status: 200 },
  answers: { status: 404 },
});

showsLive({
  name: "a status is returned as data",
  rule,
  on: ["nest11", "nest11-fastify"],
  app: (body) => books(`@Get() all(): object { ${body} }`),
  wrong: "return { statusCode: 404 };",
  right: "throw new NotFoundException();",
  message: "the client gets it in the body of a 200",
  request: "GET /books",
  fails: { status: 200, body: { statusCode: 404 } },
  answers: { status: 404 },
});

showsLive({
  name: "a redirect has no status",
  rule,
  on: ["nest10-fastify", "nest12-fastify"],
  app: sending,
  wrong: `res.redirect("/shelf")`,
  right: `res.status(302).redirect("/shelf")`,
  message: "the client gets a 200 and does not follow it",
  request: "GET /books",
  fails: { status: 200, headers: { location: "/shelf" } },
  answers: { status: 302 },
});
