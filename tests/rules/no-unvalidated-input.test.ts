import rule from "../../lib/rules/no-unvalidated-input.js";
import { MODEL_IMPORTS, nestVersion, pipe, served } from "../support/nest-models.js";
import { testRule } from "../support/rule-tester.js";

const DTO = "class Dto { @IsString() name: string; }";
const DTO_FILE = { "dto.ts": `import { IsString } from "class-validator"; export ${DTO}` };
const ZOD_DTO = "class Zod extends createZodDto(z.object({})) {}";
const RAW = "const Raw = createParamDecorator((_, context) => context.switchToHttp().getRequest().body);";
const IMPLICIT = pipe("{ transformOptions: { enableImplicitConversion: true } }");
const NEST_12 = { dependencies: nestVersion(12) };

const api = (setUp, members, { before = DTO, ...rest }: any = {}) =>
  served(setUp, `${before} @Controller() class Api { ${members} }`, rest);
const order = (setUp, members) =>
  served(setUp, `${DTO} class Order { ${members} } @Controller() class Api { @Post() a(@Body() order: Order) {} }`);

testRule(rule, {
  prelude: MODEL_IMPORTS,
  valid: [
    api(pipe(), `@Post() a(@Body() a: Dto, @Body("x") b?: Dto, @Query() c?: Dto) {}`),
    api(
      "",
      `@Post() a(@Body(ValidationPipe) a: Dto) {} @Post("b") @UsePipes(new ValidationPipe()) b(@Body() b: Dto) {}`,
    ),
    api("", `@Post() a(@Body() a: Dto) {}`, { providers: "{ provide: APP_PIPE, useClass: ValidationPipe }" }),
    api(`if (process.env.A) ${pipe()}`, `@Post() a(@Body() a: Dto) {}`),
    api(pipe(), `@Post() a(@Body(new ParseArrayPipe({ items: Dto })) a: Dto[]) {}`),
    api("", `@Post() a(@Body(new ValidationPipe({ expectedType: Dto })) a: Partial<Dto>) {}`),
    api(pipe(), `@Post() a(@Body() a: Dto | undefined) {}`, { compilerOptions: { strict: false } }),
    api(pipe(), `@Post() a(@Body() a: Part) {}`, { before: `${DTO} class Part extends PartialType(Dto) {}` }),
    api("", `@Post() a(@Body() a: Plain, @Body() b: Face[]) {}`, {
      before: "class Plain { a: string } interface Face { a: 1 }",
    }),
    api("", `@Post() async a(@Body() a: Dto) { await validateOrReject(plainToInstance(Dto, a)); }`),
    api("", `@Post() a(@Body() a: Dto) { return check(Dto, a); }`),
    api("", `@Post() a(@Body(Own) a: Dto[]) {}`, {
      before: `${DTO} class Own { transform(value) { return check(value); } }`,
    }),
    api(pipe("{ validateCustomDecorators: true }"), `@Post() a(@Raw() a: Dto) {}`, { before: DTO + RAW }),
    api(pipe(), `@Post() a(@Me() me: Dto) {}`, { before: DTO + RAW.replace("Raw", "Me").replace("body", "user") }),
    api("app.useGlobalPipes(new ZodValidationPipe());", `@Post() a(@Body() a: Zod) {}`, { before: ZOD_DTO }),
    api(
      "app.useGlobalPipes(new StandardSchemaValidationPipe());",
      `@Post() a(@Body({ schema: z.object({}) }) a: Dto) {}`,
      NEST_12,
    ),
    `${DTO} @Controller() class Api { @Post() a(@Body() a: Dto) {} }`,
    {
      name: "a controller that a worker without pipes registers too",
      files: {
        "root.ts": `${MODEL_IMPORTS} ${DTO} @Controller() class Api { @Post() a(@Body() a: Dto) {} }
          @Module({ controllers: [Api] }) export class Root {}`,
        "main.ts": `${MODEL_IMPORTS} import { Root } from "./root";
          const app = await NestFactory.create(Root); ${pipe()} await app.listen(3000);`,
        "worker.ts": `${MODEL_IMPORTS} import { Root } from "./root";
          @Module({ imports: [Root] }) class Worker {}
          const app = await NestFactory.create(Worker); await app.listen(3001);`,
      },
    },

    order(pipe(), `@ValidateNested() @Type(() => Dto) one: Dto; @ValidateNested() @Type(() => Dto) all: Dto[];`),
    order(pipe(), `@ValidateNested() @Transform(({ value }) => plainToInstance(Dto, value)) one: Dto;`),
    order(pipe(), `@Checked() one: Dto; @IsOptional() at: Date; @IsOptional() inline: { a: string };`),
    order(IMPLICIT, `@ValidateNested() one: Dto;`),
    order(pipe(), `@Allow() one: Dto;`),
    api(pipe(), "", { before: `${DTO} class Answer { @IsString() id: string; owner: Dto; }` }),
    `${DTO} @Entity() class Article { @IsString() title: string; author: Dto; }`,
    api(pipe(), `@Post() a(@Body() note: Note) { db.add({ ...note, author: session.user }); }`, {
      before: `${DTO} class Note { @IsString() text: string; author?: Dto; }`,
    }),
  ],
  invalid: [
    api(
      "",
      `
      @Post() a(@Body() a: Dto) {}
      //                   ^^^ \`POST /\` never checks this against \`Dto\`, so invalid input passes: no \`ValidationPipe\` applies to it. Bind one, here or globally.
    `,
    ),
    api(
      "app.useGlobalPipes(new StandardSchemaValidationPipe(), new ZodValidationPipe());",
      `
      @Post() a(@Body() a: Dto) {}
      //                   ^^^ \`POST /\` never checks this against \`Dto\`, so invalid input passes: no \`ValidationPipe\` applies to it. Bind one, here or globally.
    `,
      NEST_12,
    ),
    api(
      pipe(),
      `
      @Post("a") a(@Body() a: Dto[]) {}
      //                      ^^^^^ \`POST /a\` never checks this against \`Dto\`, so invalid input passes: \`Dto[]\` is only \`Array\` at run time. Add \`new ParseArrayPipe({ items: Dto })\`.
      @Post("b") b(@Body() b: Partial<Dto>) {}
      //                      ^^^^^^^^^^^^ \`POST /b\` never checks this against \`Dto\`, so invalid input passes: \`Partial<Dto>\` is only \`Object\` at run time. Declare a class that extends \`PartialType\`.
      @Post("c") c(@Body() c: Dto | Other) {}
      //                      ^^^^^^^^^^^ \`POST /c\` never checks this against \`Dto\`, so invalid input passes: \`Dto | Other\` is only \`Object\` at run time. Declare it as one class.
      @Post("d") d(@Body() d: Dto & { id: string }) {}
      //                      ^^^^^^^^^^^^^^^^^^^^ \`POST /d\` never checks this against \`Dto\`, so invalid input passes: \`Dto & { id: string }\` is only \`Object\` at run time. Declare it as a class.
      @Post("e") e(@Body() e: Dto | undefined) {}
      //                      ^^^^^^^^^^^^^^^ \`POST /e\` never checks this against \`Dto\`, so invalid input passes: \`Dto | undefined\` is only \`Object\` at run time. Declare it as the class alone, with \`?\` if it is optional.
      @Post("f") f(@Body() f: Alias) {}
      //                      ^^^^^ \`POST /f\` never checks this against \`Dto\`, so invalid input passes: \`Alias\` is only \`Object\` at run time. Declare it as the class itself.
      @Post("g") g(@Headers() g: Dto) {}
      //                         ^^^ \`POST /g\` never checks this against \`Dto\`, so invalid input passes: no pipe runs on the headers. Validate it in a guard, or in a custom decorator.
      @Post("h") h(@Raw() h: Dto) {}
      //                     ^^^ \`POST /h\` never checks this against \`Dto\`, so invalid input passes: \`ValidationPipe\` passes over custom decorators. Give it \`validateCustomDecorators: true\`.
      @Post("i") i(@Body() i: Zod) {}
      //                      ^^^ \`POST /i\` never checks this against \`Zod\`, so invalid input passes: no pipe that knows its schema applies. Bind \`ZodValidationPipe\`.
    `,
      { before: `${DTO} ${ZOD_DTO} ${RAW} class Other {} type Alias = Dto;` },
    ),
    api(
      pipe(),
      `
      @Post("a") a(@Body({ schema: z.object({}) }) a: object) {}
      //                 ^^^^^^^^^^^^^^^^^^^^^^^^ \`POST /a\` never applies this schema: no \`StandardSchemaValidationPipe\` applies to it. Bind one, here or globally.
      @Post("b") b(@Body(z.object({})) b: object) {}
      //                 ^^^^^^^^^^^^ \`POST /b\` never applies this schema: it is taken for a pipe, so that the handler gets a schema in place of the value. Hand it to a pipe that applies it.
    `,
      NEST_12,
    ),
    api(
      pipe(),
      `
      @Post() a(@Body() a: Dto) {}
      //                   ^^^ \`POST /\` never checks this against \`Dto\`, so invalid input passes: \`Dto\` is imported as a type, which leaves no class at run time. Import it without \`type\`.
    `,
      {
        before: `import type { Dto, Other } from "./dto";`,
        files: DTO_FILE,
        suggestions: [{ message: "Import `Dto` as a value.", output: ["type { Dto, Other }", "{ Dto, type Other }"] }],
      },
    ),
    api(
      pipe(),
      `
      @Post() a(@Body() a: Dto) {}
      //                   ^^^ \`POST /\` never checks this against \`Dto\`, so invalid input passes: \`Dto\` is imported as a type, which leaves no class at run time. Import it without \`type\`.
    `,
      {
        before: `import { type Dto } from "./dto";`,
        files: DTO_FILE,
        suggestions: [{ message: "Import `Dto` as a value.", output: ["type Dto", "Dto"] }],
      },
    ),
    `${DTO}
      @Controller() class Api { @Post() a(@Body() a: Dto[]) {} }
      //                                             ^^^^^ \`POST /\` never checks this against \`Dto\`, so invalid input passes: \`Dto[]\` is only \`Array\` at run time. Add \`new ParseArrayPipe({ items: Dto })\`.
    `,
    {
      ...order(
        pipe(),
        `
        @IsOptional() readonly one?: Dto;
        //                     ^^^ The validators of \`Dto\` never run on \`one\`. Give it \`@ValidateNested()\` and \`@Type(() => Dto)\`.
        @Type(() => Dto) all: Dto[];
        //               ^^^ The validators of \`Dto\` never run on \`all\`. Give it \`@ValidateNested()\` and \`@Type(() => Dto)\`.
      `,
      ),
      suggestions: [
        [
          {
            message: "Add `@ValidateNested()` and `@Type`.",
            output: ["readonly", "@ValidateNested() @Type(() => Dto) readonly"],
          },
        ],
        [{ message: "Add `@ValidateNested()`.", output: ["all:", "@ValidateNested() all:"] }],
      ],
    },
    order(
      IMPLICIT,
      `
      @ValidateNested({ each: true }) all: Dto[];
      //                              ^^^ The validators of \`Dto\` never run on \`all\`, which stays a plain object. Give it \`@Type(() => Dto)\`.
    `,
    ),
    `${DTO}
      class Order { @ValidateNested() one: Dto; }
      //                              ^^^ The validators of \`Dto\` never run on \`one\`, which stays a plain object. Give it \`@Type(() => Dto)\`.
    `,
    api(pipe(), `@Post("a") a(@Body() a: Order) {} @Post("b") b(@Body() b: Order) {}`, {
      before: `import { Order } from "./order";`,
      files: {
        "order.ts": `${MODEL_IMPORTS} ${DTO}
          class Line { @ValidateNested() product: Dto; }
          //                             ^^^^^^^ The validators of \`Dto\` never run on \`product\`, which stays a plain object. Give it \`@Type(() => Dto)\`.
          export class Order { @ValidateNested() @Type(() => Line) lines: Line[]; }
        `,
      },
    }),
  ],
});

const generic = (given, members = "", marker = "") => `
  import { Body, Controller, Post, ValidationPipe } from "@nestjs/common";
  import { IsString } from "class-validator";
  class Book { @IsString() title: string; }
  abstract class Crud<Model> {
    @Post() add(@Body(ValidationPipe) body: Model) {}${marker}
  }
  @Controller("books") class Books extends Crud<${given}> { ${members} }`;

testRule(rule, {
  valid: [generic("{ title: string }"), generic("Book", "@Post() add(@Body(ValidationPipe) body: Book) {}")],
  invalid: [
    generic(
      "Book",
      "",
      "\n//                                          ^^^^^ `POST /books` never checks this against `Book`, so invalid input passes: a type parameter is only `Object` at run time. Override the handler with the class itself, or give a `ValidationPipe` its `expectedType`.",
    ),
  ],
});
