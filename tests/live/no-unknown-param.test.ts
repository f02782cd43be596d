import { showsLive } from "./harness/index.js";

const rule = "no-unknown-param";

const users = (members: string, options = `"users"`): string => `@Controller(${options}) class Users { ${members} }`;
const emptyForSeven = {
  request: "GET /users/7",
  fails: { status: 200, body: {} },
  answers: { status: 200, body: { id: "7" } },
};

showsLive({
  name: "a name that the path lacks is undefined",
  rule,
  on: ["nest10", "nest11-fastify", "nest12"],
  app: (name) => users(`@Get(":id") show(@Param("${name}") id: string): object { return { id }; }`),
  wrong: "userId",
  right: "id",
  message: "has no parameter `userId`, so this is always `undefined`",
  ...emptyForSeven,
});

showsLive({
  name: "a parsing pipe refuses every request",
  rule,
  on: ["nest11"],
  app: (name) => users(`@Get(":id") show(@Param("${name}", ParseIntPipe) id: number): object { return { id }; }`),
  wrong: ":id",
  right: "id",
  message: "every request gets 400",
  request: "GET /users/7",
  fails: { status: 400 },
  answers: { status: 200, body: { id: 7 } },
});

showsLive({
  name: "a required property that the path lacks fails validation",
  rule,
  on: ["nest11"],
  app: (name) => `
    class Key { @IsString() ${name}!: string; }
    ${users(`@Get(":id") show(@Param() key: Key): Key { return key; }`)}
    app.useGlobalPipes(new ValidationPipe());
  `,
  wrong: "userId",
  right: "id",
  message: "the property that this type requires",
  ...emptyForSeven,
  fails: { status: 400 },
});

showsLive({
  name: "an argument without a key gets all parameters",
  rule,
  on: ["nest11"],
  app: (key) => users(`@Get(":id") show(@Param(${key}) id: string): object { return { id }; }`),
  wrong: "",
  right: `"id"`,
  message: "`id` is an object of all its parameters",
  ...emptyForSeven,
  fails: { status: 200, body: { id: { id: "7" } } },
});

showsLive({
  name: "the query does not hold a path parameter",
  rule,
  on: ["nest11"],
  app: (source) => users(`@Get(":id") show(@${source}("id") id: string): object { return { id }; }`),
  wrong: "Query",
  right: "Param",
  message: "has `id` in its path, but this looks in the query",
  ...emptyForSeven,
});

showsLive({
  name: "the path does not hold a host parameter",
  rule,
  on: ["nest11"],
  app: (source) =>
    users(`@Get() show(@${source}("id") id: string): object { return { id }; }`, `{ host: ":id.0.0.1" }`),
  wrong: "Param",
  right: "HostParam",
  message: "has `id` in its host",
  request: "GET /",
  fails: { status: 200, body: {} },
  answers: { status: 200, body: { id: "127" } },
});

showsLive({
  name: "a shared guard refuses the route that lacks its parameter",
  rule,
  on: ["nest11"],
  app: (allowance) => `
    class Owner implements CanActivate {
      canActivate(context: ExecutionContext): boolean {
        const { id } = context.switchToHttp().getRequest().params;
        return ${allowance} id === "7";
      }
    }
    @UseGuards(Owner) ${users(`@Get() list(): string { return "all"; } @Get(":id") show(): string { return "one"; }`)}
  `,
  wrong: "",
  right: "id === undefined ||",
  message: "`GET /users` has no parameter `id`",
  request: "GET /users",
  fails: { status: 403 },
  answers: { status: 200, body: "all" },
});

showsLive({
  name: "middleware gets the parameters of its own path",
  rule,
  on: ["nest10", "nest11", "nest12-node"],
  app: (target) => `
    ${users(`@Get(":id") show(@Req() request: any): object { return { id: request.seen }; }`)}
    function note(request: any, response: any, next: () => void): void { request.seen = request.params.id; next(); }
    @Module({ controllers: [Users] })
    class AppModule { configure(consumer: MiddlewareConsumer): void { consumer.apply(note).forRoutes("${target}"); } }
  `,
  wrong: "users",
  right: "users/:id",
  message: "does not hand its parameter `id` to this code",
  ...emptyForSeven,
});
