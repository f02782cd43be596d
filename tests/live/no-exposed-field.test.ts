import { showsLive } from "./harness/index.js";

const SERIALIZER = "@UseInterceptors(ClassSerializerInterceptor)";

const api = (handler, hides = "@Exclude()") => `
  class User {
    id: number;
    ${hides} secret: string;
    constructor(given: Partial<User>) { Object.assign(this, given); }
  }
  const find = () => new User({ id: 1, secret: "s" });
  @Controller() class Api { @Get() ${handler} }
`;
const leaks = {
  rule: "no-exposed-field",
  request: "GET /",
  fails: { status: 200, body: { id: 1, secret: "s" } },
  answers: { status: 200, body: { id: 1 } },
};

for (const hides of ["@Exclude()", `@Expose({ groups: ["admin"] })`]) {
  showsLive({
    ...leaks,
    name: `a spread loses ${hides}`,
    on: ["nest10", "nest12"],
    app: (result) => api(`${SERIALIZER} show(): object { return ${result}; }`, hides),
    wrong: "{ ...find() }",
    right: "find()",
    message: "a plain object",
  });
}

showsLive({
  ...leaks,
  name: "what is sent by hand is not serialised",
  on: ["nest11", "nest11-fastify"],
  app: (body) => api(`${SERIALIZER} show(@Res() response): void { response.send(${body}); }`),
  wrong: "find()",
  right: "instanceToPlain(find())",
  message: "sent by hand",
});

showsLive({
  ...leaks,
  name: "no serializer is bound",
  on: "nest11",
  app: (decorator) => api(`${decorator} show(): User { return find(); }`),
  wrong: "",
  right: SERIALIZER,
  message: "no serializer is bound",
});
