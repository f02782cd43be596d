import rule from "../../lib/rules/validator-matches-type.js";
import { MODEL_IMPORTS, pipe, served } from "../support/nest-models.js";
import { testRule } from "../support/rule-tester.js";

const TRANSFORM = pipe("{ transform: true }");
const IMPLICIT = pipe("{ transform: true, transformOptions: { enableImplicitConversion: true } }");
const WHITELIST = pipe("{ whitelist: true }");
const FORBID = pipe("{ whitelist: true, forbidNonWhitelisted: true }");
const CUSTOM = `const IsSlug = () => (target, propertyName) => {
  registerDecorator({ target: target.constructor, propertyName, validator: { validate: isSlug } }); };`;

const bound =
  (source) =>
  (setUp, members, { before = "", base = "", handler = "", ...rest }: any = {}) =>
    served(
      setUp,
      `${before} class Dto ${base} { ${members} }
    @Controller() class Api { @Post() a(@${source}() dto: Dto) { ${handler} } }`,
      rest,
    );
const [body, query] = [bound("Body"), bound("Query")];

testRule(rule, {
  prelude: MODEL_IMPORTS,
  valid: [
    `class Dto { @IsString() a: "x" | "y"; @IsInt() @Min(1) @Max(1) b: number; @IsDate() c: Date; @IsBoolean() d = true; }`,
    `class Dto { @IsString({ each: true }) @IsArray() a: string[]; @IsString({ each: true }) b: string | string[]; }`,
    `class Dto { @IsString() a: any; @IsString() b: Missing; @IsString() c: string | number; @IsDateString() d: Date | string; }`,
    `class Dto { @Transform(({ value }) => String(value)) @IsString() a: number; }`,
    `class Dto { @IsString({ groups: ["a"] }) @IsInt({ groups: ["b"] }) a?: string | number; }`,
    `enum Role { A = "a" } class Dto { @IsEnum(Role) a: Role; @IsEnum(Role) b: string; @IsString() c: Role; }`,
    `class Dto { @IsOptional() @IsString() a?: string; @ValidateIf((o) => o.a) @IsString() b?: string; @IsInt() c?: number = 1; }`,
    `class Dto { @IsOptional() @IsInt() a: number = 1; @IsOptional() b: string | undefined; @IsNotEmpty() c: string | null; }`,
    `const Maybe = () => applyDecorators(IsOptional()); class Dto { @Maybe() @IsString() a?: string; }`,
    `class Base { @IsOptional() a?: string; } class Dto extends Base { @IsString() a?: string; }`,
    `class Base { @IsString() a: string; } class Dto extends PartialType(Base) { @IsEmail() a?: string; }`,
    { code: `import { IsString } from "own-validators"; class Dto { @IsString() a: number; }`, prelude: "" },
    body(pipe("{ skipMissingProperties: true }"), `@IsString() a?: string;`),
    body(pipe(), `@IsOptional() @IsString() a: string;`, { compilerOptions: { strict: false } }),
    body(pipe(), "", { before: "class Answer { @IsString() a?: string; }" }),

    body(pipe(), `@IsInt() a: number; @IsBoolean() b: boolean; @IsArray() c: string[];`),
    body(TRANSFORM, `@Type(() => Date) @IsDate() a: Date; @Type(() => Boolean) @IsBoolean() b: boolean;`),
    body(IMPLICIT, `@IsDate() a: Date;`),
    query(TRANSFORM, `@Type(() => Number) @IsInt() a: number = 1; @IsNumberString() b: string;`),
    query(WHITELIST, `@Type(() => Number) @IsInt() a: number;`),
    query(TRANSFORM, `@Transform(({ value }) => value === "true") @IsBoolean() a: boolean;`),
    query(TRANSFORM, `@Transform(({ value }) => [value].flat()) @IsArray() a: string[];`),
    query(IMPLICIT, `@IsInt() a: number;`),
    query(pipe("options()"), `@IsInt() a: number; b: string;`),
    query("app.useGlobalPipes(new Own(), new ValidationPipe());", `@IsInt() a: number;`, {
      before: "class Own { transform(value) { return parse(value); } }",
    }),
    query("", `@IsInt() a: number;`),

    body(pipe("{ forbidNonWhitelisted: true }"), `a: string;`),
    body(WHITELIST, `@Allow() a: string; @IsOptional() b?: string; @IsSlug() c: string; get d() { return 1; }`, {
      before: CUSTOM,
    }),
    body(WHITELIST, `@Checked() a: string;`, { before: `import { Checked } from "some-package";` }),
    body(WHITELIST, `@IsString() a: string; ownerId: string;`, { handler: "dto.ownerId = currentUser();" }),
    body(WHITELIST, `@ApiProperty() @IsString() a: string; @ApiProperty() @IsString() b: string; provider?: string;`),
    body(WHITELIST, `@ApiProperty({ type: "string", format: "binary" }) file: any;`),
    body(WHITELIST, `@Column() @IsString() a: string; @Column() isAdmin: boolean;`),
    body(pipe(), `@IsString() a?: string; constructor() { this.a = "x"; }`),
    body(WHITELIST, `declare a: "x";`, { before: "class Base { @IsString() a: string; }", base: "extends Base" }),
    body(WHITELIST, "", {
      before: "class Base { @IsString() a: string; b: string; }",
      base: `extends OmitType(Base, ["b"])`,
    }),
    query(pipe(), `@ValidateIf((dto) => typeof dto.page === "number") @IsInt() page: number;`),
    query(TRANSFORM, `@Column() createdAt: Date;`, { before: `import { Column } from "typeorm";` }),
    body(WHITELIST, `@IsString() a: string; owner: string;`, { handler: "db.add({ ...dto, owner: session.user });" }),
    body(WHITELIST, `@IsString() password: string;`, {
      before: "class Profile { id: string; @IsString() name: string; } function load(): Profile {}",
      base: "extends Profile",
    }),
    body(pipe(), `@ValidateNested() inner: Inner;`, { before: "class Inner { @IsString() a?: string; }" }),
  ],
  invalid: [
    body(
      "app.useGlobalPipes(new I18nValidationPipe({ whitelist: true }));",
      `
      @IsString() b: string;
      constructor(readonly a: string) {}
      //                   ^ \`POST /\` never gets \`a\`: \`whitelist\` strips a property that has no validator. Give it one.
    `,
      { before: `import { I18nValidationPipe } from "nestjs-i18n";`, suggestions: [] },
    ),
    body(
      WHITELIST,
      `
      page: number;
   // ^^^^ \`POST /\` never gets \`page\`: \`whitelist\` strips a property that has no validator. Give it one.
    `,
      { handler: "db.find({ ...dto, page: Number(dto.page) });" },
    ),
    `
      enum Role { A = "a" } enum Tier { B = "b" }
      class Dto {
        @IsString() a: number;
     // ^^^^^^^^^^^ \`@IsString\` passes only strings, but \`a\` is declared as \`number\`. Change the validator or the type.
        @IsInt() @Min(1) b: string;
     // ^^^^^^^^ \`@IsInt\` passes only numbers, but \`b\` is declared as \`string\`. Change the validator or the type.
        @IsDateString() c: Date;
     // ^^^^^^^^^^^^^^^ \`@IsDateString\` passes only strings, but \`c\` is declared as \`Date\`. Change the validator or the type.
        @IsEmail() d: string[];
     // ^^^^^^^^^^ \`@IsEmail\` refuses every array, and \`d\` is one. Give it \`{ each: true }\`.
        @IsInt({ each: true }) e: string[];
     // ^^^^^^^^^^^^^^^^^^^^^^ \`@IsInt\` passes only numbers as items, but \`e\` is declared as \`string[]\`. Change the validator or the type.
        @IsEnum(Tier) f: Role;
     // ^^^^^^^^^^^^^ \`@IsEnum\` passes only values of another set, but \`f\` is declared as \`Role\`. Change the validator or the type.
        @IsString() @IsInt() g: string | number;
        //          ^^^^^^^^ No value of \`g\` passes both \`@IsString\` and \`@IsInt\`. Change or remove one.
        @Min(10) @Max(1) h: number;
        //       ^^^^^^^ No value of \`h\` passes both \`@Min\` and \`@Max\`. Change or remove one.
        @IsString() i: string | null;
        //          ^ \`i\` may be \`null\`, but \`@IsString\` refuses that. Add \`@IsOptional()\`, or change the type.
      }
    `,
    `
      const Name = () => applyDecorators(ApiProperty(), IsString());
      class Base { @Name() a: number; }
      //           ^^^^^^^ \`@IsString\` passes only strings, but \`a\` is declared as \`number\`. Change the validator or the type.
      class Dto extends Base {}
    `,
    {
      prelude: "",
      code: `import { IsString } from 'class-validator';
        class Dto {
          @IsString()
          a?: string;
       // ^ \`a\` is optional, but \`@IsString\` refuses a request without it. Add \`@IsOptional()\`, or make it required.
        }
      `,
      suggestions: [
        {
          message: "Add `@IsOptional()`.",
          output: `import { IsString, IsOptional } from 'class-validator';
        class Dto {
          @IsString()
          @IsOptional()
          a?: string;
        }
      `,
        },
      ],
    },
    body(
      pipe(),
      `
      @IsOptional() @IsString() a!: string;
      //                        ^ \`@IsOptional()\` lets a request go without \`a\`, but \`string\` does not allow for \`undefined\`. Mark it with \`?\`.
    `,
      { suggestions: [{ message: "Mark `a` with `?`.", output: ["a!:", "a?:"] }] },
    ),
    query(
      TRANSFORM,
      `
      @IsInt() a: number;
   // ^^^^^^^^ \`POST /\` refuses every \`a\`: it arrives as a string, and \`@IsInt\` passes only numbers. Convert it first.
    `,
      {
        suggestions: [
          { message: "Add `@Type(() => Number)`.", output: ["a: number", "@Type(() => Number) a: number"] },
        ],
      },
    ),
    query(
      TRANSFORM,
      `
      @IsBoolean() a: boolean;
   // ^^^^^^^^^^^^ \`POST /\` refuses every \`a\`: it arrives as a string, and \`@IsBoolean\` passes only booleans. Convert it first.
      @Type(() => Boolean) @IsBoolean() b: boolean;
   // ^^^^^^^^^^^^^^^^^^^^ \`POST /\` gets \`true\` for \`b=false\`, because \`Boolean\` makes that of any text. Compare the raw text in a \`@Transform\`.
      @IsArray() c: string[];
      //         ^ \`POST /\` refuses \`?c=a\`: one value arrives as a string, and \`@IsArray\` passes only arrays. Wrap it with \`@Transform\`.
      @IsOptional() d?: number;
      //            ^ \`POST /\` gets \`d\` as a string, though it is declared as \`number\`. Convert it, or change the type.
      @IsArray() @IsInt({ each: true }) e: number[];
      //         ^^^^^^^^^^^^^^^^^^^^^^ \`POST /\` refuses every \`e\`: it arrives as a string, and \`@IsInt\` passes only numbers. Convert it first.
      @IsString({ each: true }) f: string[];
      //                        ^ \`POST /\` gets \`?f=a\` as one value, though it is declared as \`string[]\`. Wrap it with \`@Transform\`.
    `,
    ),
    query(
      IMPLICIT,
      `
      @IsInt() a = 1;
   // ^^^^^^^^ \`POST /\` refuses every \`a\`: it arrives as a string, and \`@IsInt\` passes only numbers. Convert it first.
      @IsBoolean() b: boolean;
      //           ^ \`POST /\` gets \`true\` for \`b=false\`, because \`Boolean\` makes that of any text. Compare the raw text in a \`@Transform\`.
    `,
    ),
    query(
      pipe(),
      `
      @Type(() => Number) @IsInt() a: number;
      //                           ^ \`POST /\` gets \`a\` as a string, though it is declared as \`number\`: it is converted for validation alone. Turn on \`transform\`.
      @IsString() b: string = "name";
      //          ^ \`POST /\` never gets the default of \`b\`: it is applied for validation alone. Turn on \`transform\`.
    `,
    ),
    body(
      TRANSFORM,
      `
      @IsDate() a: Date;
   // ^^^^^^^^^ \`POST /\` refuses every \`a\`: it arrives as a string, and \`@IsDate\` passes only dates. Convert it first.
    `,
    ),
    body(
      WHITELIST,
      `
      @IsString() a: string;
      b?: string;
   // ^ \`POST /\` never gets \`b\`: \`whitelist\` strips a property that has no validator. Give it one.
      @ApiProperty() @Expose() @Type(() => Number) c: number;
      //                                           ^ \`POST /\` never gets \`c\`: \`whitelist\` strips a property that has no validator. Give it one.
    `,
    ),
    body(
      FORBID,
      `
      a?: string;
   // ^ \`POST /\` refuses every request: each instance has \`a\`, and \`forbidNonWhitelisted\` allows no property that has no validator. Give it one.
    `,
    ),
    body(
      FORBID,
      `
      a?: string;
   // ^ \`POST /\` refuses a request with \`a\`: \`forbidNonWhitelisted\` allows no property that has no validator. Give it one.
    `,
      { compilerOptions: { target: "ES2021" } },
    ),
    body(WHITELIST, "", {
      before: `import { Thing } from "./thing";`,
      base: "extends Thing",
      files: {
        "thing.ts": `
          export class Thing { name: string; }
          //                   ^^^^ \`POST /\` never gets \`name\`: \`whitelist\` strips a property that has no validator. Give it one.
        `,
      },
    }),
    served(
      WHITELIST,
      `
      import { Listing, Search } from "./search.dto";
      @Controller() class Api { @Get("a") a(@Query() a: Search) {} @Get("b") b(@Query() b: Listing) {} }
    `,
      {
        files: {
          "search.dto.ts": `${MODEL_IMPORTS} import { Paging, SortDto } from "./paging";
          export class Search extends IntersectionType(PartialType(Paging), SortDto) {}
          export class Listing extends PickType(Paging, ["page"]) {}
        `,
          "paging.ts": `import { IsInt } from "class-validator";
          export class Paging { @IsInt() page: number; }
          //                    ^^^^^^^^ \`GET /a\` refuses every \`page\`: it arrives as a string, and \`@IsInt\` passes only numbers. Convert it first.
          export class SortDto { order: string; }
          //                     ^^^^^ \`GET /a\` never gets \`order\`: \`whitelist\` strips a property that has no validator. Give it one.
        `,
        },
      },
    ),
  ],
});
