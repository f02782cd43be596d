import { showsLive } from "./harness/index.js";

const rule = "no-unthrown-exception";

const common = { rule, request: "GET /", fails: { status: 200 }, answers: { status: 404 }, right: "throw" };
const service = (keyword) => ({
  "users.service.ts": `@Injectable() export class Users {
    find(): object { if (Date.now() > 0) ${keyword} new NotFoundException(); return {}; }
  }`,
  "main.ts": `@Controller() class Api {
    constructor(private users: Users) {}
    @Get() show(): object { return this.users.find(); }
  }`,
});

showsLive({
  ...common,
  name: "a returned exception is the body of a success",
  on: ["nest10", "nest11", "nest12-node"],
  app: (keyword) => `@Controller() class Api { @Get() show(): object { ${keyword} new NotFoundException(); } }`,
  wrong: "return",
  message: "the client gets it as the body of a 200",
});

showsLive({
  ...common,
  name: "so is one that a service returns",
  on: ["nest11"],
  app: service,
  wrong: "return",
  message: "that `Users.find` returns",
});

showsLive({
  ...common,
  name: "an exception that a service drops does nothing",
  on: ["nest11", "nest11-fastify"],
  app: service,
  wrong: "",
  message: "is made and never thrown",
});
