import { showsLive } from "./harness/index.js";

showsLive({
  name: "a GET as a browser sends it has no body",
  rule: "no-body-on-get",
  on: ["nest10", "nest11-fastify"],
  app: (source) => `
    @Controller("bills")
    class Bills { @Get() due(@${source}("vendor") vendor: string): object { return { vendor }; } }
  `,
  wrong: "Body",
  right: "Query",
  message: "reads a body",
  request: "GET /bills?vendor=7",
  fails: { status: 200, body: {} },
  answers: { status: 200, body: { vendor: "7" } },
});
