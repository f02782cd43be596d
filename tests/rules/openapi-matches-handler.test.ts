import rule from "../../lib/rules/openapi-matches-handler.js";
import { api, IMPORTS } from "../openapi/document.js";
import { testRule } from "../support/rule-tester.js";

const model = (members) => `class Order { ${members} }`;

testRule(rule, {
  prelude: `${IMPORTS} class User { id: number; name: string } class Bill { id: number; total: number }`,
  valid: [
    `@Controller(":shop") class Api { @ApiParam({ name: "shop" }) @ApiParam({ name: "id" }) @Get(":id") a() {} }`,
    `@Controller() @ApiParam({ name: "id" }) class Api { @Get() a() {} @Get(":id") b() {} }`,
    api(`@ApiParam({ name: "id" }) @Get(["all", ":id"]) a() {}`),
    api(`@ApiParam({ name: "id" }) @Get(process.env.PATH) a() {}`),
    api(`@ApiParam({ name: process.env.NAME }) @ApiQuery({ name: "q" }) @Get() a() {}`),
    api(`@Post() @HttpCode(200) @ApiOkResponse() a() {}`),
    api(`@Post() @ApiOkResponse() @ApiCreatedResponse() a() {}`),
    api(`@Post() @ApiNotFoundResponse() @ApiResponse({ type: User }) a() {}`),
    api(`@Post() @ApiOkResponse() a(@Res({ passthrough: true }) response) { response.status(200); }`),
    api(`@Post() @ApiOkResponse() @Unseen() a() {}`, `import { Unseen } from "unseen";`),
    api(
      `@Post() @ApiOkResponse() @UseInterceptors(Ok) a() {}`,
      `class Ok { intercept(context, next) { context.switchToHttp().getResponse().status(200); return next.handle(); } }`,
    ),
    `@Controller() @ApiOkResponse() class Api { @Post() a() {} }`,
    api(`@Get() @ApiOkResponse({ type: [User] }) a(): Promise<User[] | undefined> { return load(); }`),
    api(`@Get() @ApiOkResponse({ type: User }) a(): User | Bill { return load(); }`),
    api(`@Get() @ApiOkResponse({ type: User }) a(): any { return load(); }`),
    api(`@Get() @ApiOkResponse({ type: User }) a() { return new Bill(); }`),
    api(
      `@Get() @ApiOkResponse({ type: Admin }) a(): User { return load(); }`,
      "class Admin extends User { level: number }",
    ),
    api(
      `@Get() @ApiOkResponse({ type: User }) a(): Row { return load(); }`,
      "interface Row { id: number; name: string; age: number }",
    ),
    api(`@Get() @ApiOkResponse({ type: User }) a(): Row { return load(); }`, `import { Row } from "database";`),
    api(`@Get() @ApiNotFoundResponse({ type: Bill }) a(): User { return load(); }`),
    api(
      `@Get() @ApiOkResponse({ type: Bill }) @UseInterceptors(AsBill) a(): User { return load(); }`,
      `import { map } from "rxjs"; class AsBill { intercept(_, next) { return next.handle().pipe(map(toBill)); } }`,
    ),
    model(`@ApiProperty({ type: String }) due: Date; @ApiProperty({ type: Date }) paid: string;`),
    model(`@ApiProperty({ type: "integer" }) count: number; @ApiProperty({ type: Object }) data: string[];`),
    model(`@ApiProperty({ type: String, format: "binary" }) scan: Buffer; @ApiProperty({ type: String }) big: bigint;`),
    model(`@ApiProperty({ type: String }) @Transform(({ value }) => value.split(",")) ids: string[];`),
    model(`@ApiProperty({ enum: ["a", "b"] }) letter: string; @ApiProperty({ type: Number }) id: string | number;`),
    model(
      `@ApiPropertyOptional() note?: string; @ApiProperty({ required: false }) @IsOptional() @IsEmail() email: string;`,
    ),
    model(`@ApiProperty() @IsEmail() email?: string; @ApiPropertyOptional() @IsInt() page = 1;`),
    model(`@ApiProperty(options()) note?: string; @ApiProperty({ required: isStrict() }) code?: string;`),
    {
      name: "the compiler's plugin completes annotations",
      files: {
        "nest-cli.json": JSON.stringify({ compilerOptions: { plugins: ["@nestjs/swagger"] } }),
        "src/order.ts": `${IMPORTS} export ${model("@ApiProperty() note?: string;")}`,
      },
    },
  ],
  invalid: [
    {
      name: "a parameter that is not in the path",
      code: `
        @Controller("users") class Api {
          @ApiParam({ name: "userId" }) @Get(":id") show() {}
        //                  ^^^^^^^^ \`GET /users/:id\` has no parameter \`userId\`, so clients are told to send one that has no place in the path. Rename the annotation, or remove it.
        }
      `,
    },
    {
      name: "a parameter of the controller that none of its routes has",
      code: `
        @Controller() @ApiParam({ name: "shop" }) class Api { @Get("a") a() {} @Get("b") b() {} }
        //                              ^^^^^^ \`GET /a\` has no parameter \`shop\`, so clients are told to send one that has no place in the path. Rename the annotation, or remove it.
      `,
    },
    {
      name: "a status that is not answered",
      code: `
        @Controller() class Api {
          @Post("a") @ApiOkResponse() a() {}
        //           ^^^^^^^^^^^^^^^^ \`POST /a\` answers 201, but is documented to answer 200. Document 201, or set the route's status.
          @Post("b") @HttpCode(204) @ApiResponse({ status: HttpStatus.CREATED }) b() {}
        //                                                 ^^^^^^^^^^^^^^^^^^ \`POST /b\` answers 204, but is documented to answer 201. Document 204, or set the route's status.
          @Delete("c") @ApiNoContentResponse() @ApiNotFoundResponse() c() {}
        //             ^^^^^^^^^^^^^^^^^^^^^^^ \`DELETE /c\` answers 200, but is documented to answer 204. Document 200, or set the route's status.
        }
      `,
    },
    {
      name: "an annotation inside a wrapper",
      code: `
        const Documented = () => applyDecorators(ApiOkResponse());
        @Controller() class Api { @Post() @Documented() a() {} }
        //                                ^^^^^^^^^^^^^ \`POST /\` answers 201, but is documented to answer 200. Document 201, or set the route's status.
      `,
    },
    {
      name: "another type than the declared one",
      code: `
        @Controller() class Api {
          @Get("a") @ApiOkResponse({ type: Bill }) a(): Promise<User> { return load(); }
        //                                 ^^^^ \`GET /a\` is documented to send \`Bill\`, but its handler returns \`User\`. Make the two agree.
          @Get("b") @ApiOkResponse({ type: User }) b(): User[] { return []; }
        //                                 ^^^^ \`GET /b\` is documented to send \`User\`, but its handler returns \`User[]\`. Make the two agree.
          @Get("c") @ApiOkResponse({ type: User, isArray: true }) c(): User | null { return null; }
        //                                 ^^^^ \`GET /c\` is documented to send \`User[]\`, but its handler returns \`User | null\`. Make the two agree.
          @Get("d") @ApiOkResponse({ type: [Bill] }) d(): User[] { return []; }
        //                                 ^^^^^^ \`GET /d\` is documented to send \`Bill[]\`, but its handler returns \`User[]\`. Make the two agree.
          @Get("e") @ApiOkResponse({ type: String }) e(): number { return 1; }
        //                                 ^^^^^^ \`GET /e\` is documented to send \`string\`, but its handler returns \`number\`. Make the two agree.
        }
      `,
    },
    {
      name: "a property of another type",
      code: `
        class Order {
          @ApiProperty({ type: String }) total: number;
        //                     ^^^^^^ \`total\` is documented as \`string\`, but is declared as \`number\`. Make the two agree.
          @ApiProperty({ type: () => User }) users: User[];
        //                     ^^^^^^^^^^ \`users\` is documented as \`User\`, but is declared as \`User[]\`. Make the two agree.
          @ApiProperty({ isArray: true, type: "integer" }) ids: string[];
        //                                    ^^^^^^^^^ \`ids\` is documented as \`integer[]\`, but is declared as \`string[]\`. Make the two agree.
          @ApiProperty({ enum: ["a", "b"] }) letter: "x" | "y";
        //                     ^^^^^^^^^^ \`letter\` is documented as \`"a" | "b"\`, but is declared as \`"x" | "y"\`. Make the two agree.
        }
      `,
    },
    {
      name: "a property that may, or may not, be missing",
      code: `
        class Order {
          @ApiProperty() note?: string;
        //^^^^^^^^^^^^^^ \`note\` is documented as required, but is declared optional. Give the annotation \`required: false\`.
          @ApiProperty({ required: true }) @IsOptional() @IsString() code?: string;
        //                         ^^^^ \`code\` is documented as required, but is declared optional. Give the annotation \`required: false\`.
          @ApiPropertyOptional() @IsEmail() email: string;
        //^^^^^^^^^^^^^^^^^^^^^^ \`email\` is documented as optional, but its validators refuse a request without it. Document it as required, or add \`@IsOptional()\`.
          @ApiProperty({ nullable: false }) owner: string | null;
        //                         ^^^^^ \`owner\` is documented as never \`null\`, but its type allows that. Give the annotation \`nullable: true\`.
        }
      `,
    },
  ],
});
