import { showsLive } from "./harness/index.js";

const common = { rule: "no-unknown-param", on: ["router" as const] };

const books = (members: string): string => `
  @Controller("/books")
  class Books { @Filter("before") log(): void {} ${members} }
`;

showsLive({
  ...common,
  name: "an argument that matches no segment becomes a query parameter",
  app: (name) => books(`@Get("/:id") show(${name}: number): object { return { id: ${name} }; }`),
  wrong: "bookId",
  right: "id",
  message: "looked for in the query, and a request without it gets 400",
  request: "GET /books/7",
  fails: { status: 400 },
  answers: { status: 200, body: { id: 7 } },
});

showsLive({
  ...common,
  name: "a filter's argument that a covered route cannot supply",
  app: (options) =>
    books(`
      @Filter("before", ${options}) load(id: number): void { console.log(id); }
      @Get("/") index(): string { return "all"; }
      @Get("/:id") show(): string { return "one"; }
    `),
  wrong: "{}",
  right: `{ only: ["show"] }`,
  message: "`GET /books` has no parameter `id`",
  request: "GET /books",
  fails: { status: 400 },
  answers: { status: 200, body: "all" },
});

showsLive({
  ...common,
  name: "an option that names no argument has no effect",
  app: (name) =>
    books(`@Get("/:id", { config: { ${name}: { base: 16 } } }) show(id: number): object { return { id }; }`),
  wrong: "bookId",
  right: "id",
  message: "has no such argument",
  request: "GET /books/10",
  fails: { status: 200, body: { id: 10 } },
  answers: { status: 200, body: { id: 16 } },
});

for (const [wrong, message] of [
  [`"shwo", { id }`, "there is no such action"],
  [`"show", {}`, "its path needs `id`"],
] as const) {
  showsLive({
    ...common,
    name: `urlFor throws where ${message}`,
    app: (target) => books(`@Get("/:id") show(id: number): string { return urlFor(Books, ${target}); }`),
    wrong,
    right: `"show", { id }`,
    message,
    request: "GET /books/7",
    fails: { status: 500, logged: true },
    answers: { status: 200, body: "/books/7" },
  });
}
