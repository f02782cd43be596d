import { showsLive } from "./harness/index.js";

const rule = "no-unvalidated-input";
const PIPE = "app.useGlobalPipes(new ValidationPipe());";
const DTO = "class Dto { @IsString() name: string; }";
const INVALID = { name: 1 };

const api = (argument, setUp = PIPE, declarations = DTO) => `
  ${declarations}
  @Controller() class Api { @Post() create(${argument}): void {} }
  ${setUp}
`;
const accepts = (body) => ({
  rule,
  request: { line: "POST /", body },
  fails: { status: 201 },
  answers: { status: 400 },
});

showsLive({
  ...accepts(INVALID),
  name: "without a pipe nothing is validated",
  on: ["nest10", "nest12-fastify"],
  wrong: api("@Body() body: Dto", ""),
  right: api("@Body() body: Dto"),
  message: "no `ValidationPipe` applies",
});

showsLive({
  ...accepts([INVALID]),
  name: "an array hides its items",
  on: ["nest11", "nest12"],
  wrong: api("@Body() body: Dto[]"),
  right: api("@Body(new ParseArrayPipe({ items: Dto })) body: Dto[]"),
  message: "only `Array`",
});

for (const type of ["Partial<Dto>", "Dto | undefined", "Alias"]) {
  showsLive({
    ...accepts(INVALID),
    name: `${type} is no class`,
    on: "nest11",
    wrong: api(`@Body() body: ${type}`, PIPE, `${DTO} type Alias = Dto;`),
    right: api("@Body() body: Dto"),
    message: "only `Object`",
  });
}

showsLive({
  ...accepts(INVALID),
  name: "a type import leaves no class",
  on: "nest11",
  app: (keyword) => ({
    "main.ts": api("@Body() body: Dto", PIPE, `import ${keyword} { Dto } from "./dto";`),
    "dto.ts": `export ${DTO}`,
  }),
  wrong: "type",
  right: "",
  message: "imported as a type",
});

showsLive({
  ...accepts(INVALID),
  name: "a custom decorator is passed over",
  on: "nest11",
  app: (options) =>
    api(
      "@Raw() body: Dto",
      `app.useGlobalPipes(new ValidationPipe(${options}));`,
      `${DTO} const Raw = createParamDecorator((_, context) => context.switchToHttp().getRequest().body);`,
    ),
  wrong: "",
  right: "{ validateCustomDecorators: true }",
  message: "custom decorators",
});

for (const [wrong, message] of [
  ["@Type(() => Dto)", "Give it `@ValidateNested()`"],
  ["@ValidateNested()", "stays a plain object"],
]) {
  showsLive({
    ...accepts({ inner: INVALID }),
    name: `${wrong} alone validates no nested model`,
    on: "nest11",
    app: (decorators) => api("@Body() body: Outer", PIPE, `${DTO} class Outer { ${decorators} inner: Dto; }`),
    wrong,
    right: "@ValidateNested() @Type(() => Dto)",
    message,
  });
}

const SCHEMA = "z.object({ name: z.string() })";
const SCHEMA_PIPE = "app.useGlobalPipes(new StandardSchemaValidationPipe());";

for (const [wrong, message] of [
  [api(`@Body({ schema: ${SCHEMA} }) body: object`), "no `StandardSchemaValidationPipe`"],
  [api(`@Body(${SCHEMA}) body: object`, SCHEMA_PIPE), "taken for a pipe"],
]) {
  showsLive({
    ...accepts(INVALID),
    name: `a schema is not applied: ${message}`,
    on: "nest12",
    wrong,
    right: api(`@Body({ schema: ${SCHEMA} }) body: object`, SCHEMA_PIPE),
    message,
  });
}

showsLive({
  name: "a base controller declares its body by a type parameter",
  rule: "no-unvalidated-input",
  on: ["nest11"],
  app: (options) => `
    class Book { @IsString() title!: string; }
    abstract class Crud<Model> { @Post() add(@Body(new ValidationPipe(${options})) body: Model): void {} }
    @Controller("books") class Books extends Crud<Book> {}`,
  wrong: "",
  right: "{ expectedType: Book }",
  message: "a type parameter is only `Object` at run time",
  request: { line: "POST /books", body: { title: 1 } },
  fails: { status: 201 },
  answers: { status: 400 },
});
