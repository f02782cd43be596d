import { booksBehind, loggingBooks } from "../support/nest-pieces.js";
import { showsLive } from "./harness/index.js";

const rule = "no-fail-open-filter";
const request = "GET /books";
const guarded = (body) => `
  @Injectable()
  class Staff {
    async canActivate(context: ExecutionContext): Promise<any> { ${body} }
    async isStaff(): Promise<boolean> { return false; }
  }
  ${loggingBooks("@UseGuards(Staff)")}
`;

for (const [name, on, wrong, right, message] of [
  [
    "returns an exception",
    "nest11",
    "return new ForbiddenException();",
    "throw new ForbiddenException();",
    "counts as",
  ],
  ["returns an object", "nest12-fastify", "return { allowed: false };", "return false;", "a refusal as data"],
  ["drops an exception", "nest11", "new ForbiddenException(); return true;", "return false;", "never throws it"],
  ["tests a promise", "nest11", "return !!this.isStaff();", "return !!(await this.isStaff());", "tests a promise"],
  ["resolves to an observable", "nest10", "return of(false);", "return false;", "resolves to an observable"],
] as const) {
  showsLive({
    name: `a guard ${name}`,
    rule,
    on,
    app: guarded,
    wrong,
    right,
    message,
    request,
    fails: { status: 200, effects: ["handled"] },
    answers: { status: 403, effects: [] },
  });
}

showsLive({
  name: "a guard does not wait for its check",
  rule,
  on: "nest11",
  app: (wait) =>
    guarded(`${wait} this.isStaff().then((ok) => { if (!ok) throw new ForbiddenException(); }); return true;`),
  wrong: "",
  right: "await",
  message: "does not wait for this check",
  request,
  fails: { effects: ["handled"], crash: true },
  answers: { status: 403, effects: [] },
});

showsLive({
  name: "a guard returns the response that it has sent",
  rule,
  on: "nest11",
  app: guarded,
  wrong: "return context.switchToHttp().getResponse().sendStatus(403);",
  right: "return false;",
  message: "so the handler still runs",
  request,
  fails: { effects: ["handled"] },
  answers: { status: 403, effects: [] },
});

showsLive({
  name: "middleware refuses and goes on",
  rule,
  on: ["nest10", "nest11", "nest12-node"],
  app: (stop) => booksBehind(`if (!req.headers.token) ${stop} res.status(401).send("no"); next();`),
  wrong: "",
  right: "return",
  message: "still calls `next()`, so the handler still runs",
  request,
  fails: { status: 401, effects: ["handled"] },
  answers: { status: 401, effects: [] },
});

showsLive({
  name: "middleware refuses in a callback and goes on",
  rule,
  on: "nest11",
  app: (rest) => booksBehind(`Promise.reject(new Error())${rest}`),
  wrong: ".catch(() => res.sendStatus(401)); next();",
  right: ".then(() => next(), () => res.sendStatus(401));",
  message: "still calls `next()`, so the handler still runs",
  request,
  fails: { effects: ["handled"] },
  answers: { status: 401, effects: [] },
});

showsLive({
  name: "middleware only sets a status",
  rule,
  on: ["nest11", "nest11-fastify"],
  app: (stop) => booksBehind(`if (!req.headers.token) { res.statusCode = 401; ${stop} } next();`),
  wrong: "",
  right: "return res.end();",
  message: "still calls `next()`, so the handler still runs",
  request,
  fails: { body: "all", effects: ["handled"] },
  answers: { status: 401, effects: [] },
});

showsLive({
  name: "a guard returns the class of an exception",
  rule: "no-fail-open-filter",
  on: ["nest11"],
  app: (code) => `
    @Injectable() class Staff { canActivate(): any { ${code}; } }
    @Controller() class Api { @UseGuards(Staff) @Get() show(): string { return "secret"; } }`,
  wrong: `return ForbiddenException`,
  right: `throw new ForbiddenException()`,
  message: "returns the class `ForbiddenException`",
  request: "GET /",
  fails: { status: 200 },
  answers: { status: 403 },
});

showsLive({
  name: "a guard returns false from a forEach callback",
  rule: "no-fail-open-filter",
  on: ["nest11"],
  app: (loop) => `
    @Injectable() class Keyed {
      canActivate(context: ExecutionContext): boolean {
        const { headers } = context.switchToHttp().getRequest();
        ${loop}
        return true;
      }
    }
    @Controller() class Api { @UseGuards(Keyed) @Get() show(): string { return "secret"; } }`,
  wrong: `["key"].forEach((name) => { if (!headers[name]) return false; });`,
  right: `for (const name of ["key"]) if (!headers[name]) return false;`,
  message: "from a `forEach` callback",
  request: "GET /",
  fails: { status: 200 },
  answers: { status: 403 },
});
