import { showsLive } from "./harness/index.js";

const rule = "no-masked-exception";

for (const [name, rest, message, status] of [
  ["replaces", "throw new InternalServerErrorException();", "answers 500, not 404", 500],
  ["swallows", "return {};", "never answers 404 here", 200],
] as const) {
  showsLive({
    name: `a catch ${name} the handler's own 404`,
    rule,
    on: ["nest11"],
    app: (rethrow) => `
      @Controller() class Users {
        @Get() show(): object {
          try {
            throw new NotFoundException();
          } catch (error) {
            ${rethrow}
            ${rest}
          }
        }
      }`,
    wrong: "",
    right: "if (error instanceof NotFoundException) throw error;",
    message,
    request: "GET /",
    fails: { status },
    answers: { status: 404 },
  });
}

showsLive({
  name: "a chained catch replaces the exception",
  rule: "no-masked-exception",
  on: ["nest11"],
  app: (code) => `
    @Controller() class Api {
      @Get() show(): Promise<void> {
        return Promise.resolve()
          .then(() => { throw new NotFoundException(); })
          .catch((error) => { ${code} throw new InternalServerErrorException(); });
      }
    }`,
  wrong: ``,
  right: `if (error instanceof NotFoundException) throw error;`,
  message: "answers 500, not 404",
  request: "GET /",
  fails: { status: 500 },
  answers: { status: 404 },
});
