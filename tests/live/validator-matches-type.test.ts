import { showsLive } from "./harness/index.js";

const TRANSFORM = "{ transform: true }";
const FORBID = "{ whitelist: true, forbidNonWhitelisted: true }";
const FLAG = `@Transform(({ value }) => value === "true") @IsBoolean() a: boolean`;
const LIST = "@Transform(({ value }) => [value].flat()) @IsArray() a: string[]";
const NUMBER = "@Type(() => Number) @IsInt() a: number";
const REFUSED = { status: 400 };

const gets = (a) => ({ status: 201, body: { a } });
const GETS_NOTHING = gets("nothing");

/** `input` is a query string or a body. Each twin is a property of the model, or that and the pipe's options. */
function shows(name, input, { options = "", on = "nest11", wrong, right, ...rest }: any) {
  const isQuery = typeof input === "string";
  showsLive({
    name,
    rule: "validator-matches-type",
    on,
    app: ([property, given = options]) => `
      class Dto { ${property}; }
      @Controller()
      class Api { @Post() create(@${isQuery ? "Query" : "Body"}() dto: Dto): object { return { a: dto.a ?? "nothing" }; } }
      app.useGlobalPipes(new ValidationPipe(${given}));
    `,
    wrong: [wrong].flat(),
    right: [right].flat(),
    request: isQuery ? `POST /?${input}` : { line: "POST /", body: input },
    ...rest,
  });
}

shows(
  "a validator contradicts the type",
  { a: 1 },
  {
    wrong: "@IsString() a: number",
    right: "@IsInt() a: number",
    message: "passes only strings",
    fails: REFUSED,
    answers: gets(1),
  },
);
shows(
  "a list lacks each",
  { a: ["x"] },
  {
    wrong: "@IsString() a: string[]",
    right: "@IsString({ each: true }) a: string[]",
    message: "refuses every array",
    fails: REFUSED,
    answers: gets(["x"]),
  },
);
shows(
  "bounds are crossed",
  { a: 5 },
  {
    wrong: "@Min(9) @Max(1) a: number",
    right: "@Min(1) @Max(9) a: number",
    message: "passes both",
    fails: REFUSED,
    answers: gets(5),
  },
);
shows(
  "an optional property is required",
  {},
  {
    wrong: "@IsString() a?: string",
    right: "@IsOptional() @IsString() a?: string",
    message: "refuses a request without it",
    fails: REFUSED,
    answers: GETS_NOTHING,
  },
);
shows(
  "null is refused",
  { a: null },
  {
    wrong: "@IsString() a: string | null",
    right: "@IsOptional() @IsString() a: string | null",
    message: "may be `null`",
    fails: REFUSED,
    answers: GETS_NOTHING,
  },
);
shows(
  "a required property is optional",
  {},
  {
    wrong: "@IsOptional() @IsString() a: string",
    right: "@IsString() a: string",
    message: "lets a request go without",
    fails: GETS_NOTHING,
    answers: REFUSED,
  },
);
shows("nothing converts a number", "a=1", {
  on: ["nest10", "nest12-fastify"],
  options: TRANSFORM,
  wrong: "@IsInt() a: number",
  right: NUMBER,
  message: "refuses every `a`",
  fails: REFUSED,
  answers: gets(1),
});
shows(
  "nothing converts a date",
  { a: "2020-01-01T00:00:00.000Z" },
  {
    options: TRANSFORM,
    wrong: "@IsDate() a: Date",
    right: "@Type(() => Date) @IsDate() a: Date",
    message: "passes only dates",
    fails: REFUSED,
    answers: gets("2020-01-01T00:00:00.000Z"),
  },
);
shows("one value is no array", "a=x", {
  options: TRANSFORM,
  wrong: "@IsArray() a: string[]",
  right: LIST,
  message: "refuses `?a=a`",
  fails: REFUSED,
  answers: gets(["x"]),
});
shows("Boolean makes true of false", "a=false", {
  options: TRANSFORM,
  wrong: "@Type(() => Boolean) @IsBoolean() a: boolean",
  right: FLAG,
  message: "gets `true`",
  fails: gets(true),
  answers: gets(false),
});
shows("a number stays text", "a=1", {
  options: TRANSFORM,
  wrong: "@IsNotEmpty() a: number",
  right: NUMBER,
  message: "gets `a` as a string",
  fails: gets("1"),
  answers: gets(1),
});
shows("a conversion is dropped", "a=1", {
  on: ["nest10", "nest12"],
  wrong: NUMBER,
  right: [NUMBER, TRANSFORM],
  message: "for validation alone",
  fails: gets("1"),
  answers: gets(1),
});
shows(
  "a default is dropped",
  {},
  {
    wrong: "@IsInt() a: number = 1",
    right: ["@IsInt() a: number = 1", TRANSFORM],
    message: "never gets the default",
    fails: GETS_NOTHING,
    answers: gets(1),
  },
);
shows(
  "whitelist strips",
  { a: 1 },
  {
    options: "{ whitelist: true }",
    wrong: "@Expose() a: number",
    right: "@Allow() a: number",
    message: "strips",
    fails: GETS_NOTHING,
    answers: gets(1),
  },
);
shows(
  "a field is forbidden though it is not sent",
  {},
  {
    options: FORBID,
    wrong: "a?: number",
    right: "@Allow() a?: number",
    message: "refuses every request",
    fails: REFUSED,
    answers: GETS_NOTHING,
  },
);
shows(
  "a property is forbidden when it is sent",
  { a: 1 },
  {
    options: FORBID,
    compilerOptions: { target: "ES2021" },
    wrong: "a?: number",
    right: "@Allow() a?: number",
    message: "refuses a request with `a`",
    fails: REFUSED,
    answers: gets(1),
  },
);
shows("one value stays single", "a=x", {
  options: TRANSFORM,
  wrong: "@IsString({ each: true }) a: string[]",
  right: LIST,
  message: "as one value",
  fails: gets("x"),
  answers: gets(["x"]),
});
