import { expect, test } from "vitest";
import { api, documentIn, nestApi, NUMBER, object, ref, sent, statuses, STRING, taken } from "./document.js";

const read = (members, before = "", setting = {}, ...args) =>
  documentIn(nestApi(api(members, before), setting), ...args);

test("an operation has its parameters, and the words of its doc comment", async () => {
  const { operation } = await read(
    `/**
      * Shows a
      * bill.
      *
      * Paid or not.
      * @param id - Its number.
      * @returns The amount.
      * @deprecated
      */
    @Get(":shop/bills/:id")
    show(
      @Param("id", ParseIntPipe) id: number,
      @Query("size", new DefaultValuePipe(10), ParseIntPipe) size: number,
      @Query() filter: Filter,
      @Headers("X-Tenant") tenant: string,
      @Headers("authorization") token: string,
      @Query("sort") sort = "date",
    ): number { return 1; }`,
    "class Filter { /** Only these. */ ids?: string[]; @Min(2000) year: number }",
  );
  expect(operation("GET /{shop}/bills/{id}")).toEqual({
    operationId: "Api_show",
    tags: ["Api"],
    summary: "Shows a bill.",
    description: "Paid or not.",
    deprecated: true,
    parameters: [
      { name: "shop", in: "path", required: true, schema: STRING },
      { name: "id", in: "path", required: true, description: "Its number.", schema: { type: "integer" } },
      {
        name: "ids",
        in: "query",
        required: false,
        description: "Only these.",
        schema: { type: "array", items: STRING },
      },
      { name: "size", in: "query", required: false, schema: { type: "integer", default: 10 } },
      { name: "sort", in: "query", required: false, schema: { type: "string", default: "date" } },
      { name: "year", in: "query", required: true, schema: { type: "number", minimum: 2000 } },
      { name: "X-Tenant", in: "header", required: true, schema: STRING },
    ],
    responses: {
      200: { description: "The amount.", content: { "application/json": { schema: NUMBER } } },
      400: { description: "Bad Request", content: { "application/json": { schema: ref("HttpExceptionBody") } } },
    },
  });
});

test("statuses come from decorators, services, guards, exception filters and the response", async () => {
  const { operation } = await read(
    `constructor(private readonly bills: Bills) {}
    @Post("pay") @UseGuards(Staff) pay() { return this.bills.pay(); }
    @Post("caught") caught() { try { this.bills.pay(); } catch { return; } }
    @Delete() @HttpCode(HttpStatus.NO_CONTENT) remove(): string { return ""; }
    @Get("late") @UseFilters(LateFilter) late() { if (isLate()) throw new Late(); }
    @Get("own") own(@Res() response) { response.status(202).json({ queued: true }); }
    @Get("away") @Redirect("/", 301) away() { return { url: "/" }; }`,
    `@Injectable() class Bills { pay(): number { if (isPaid()) throw new ConflictException(); return 1; } }
    class Staff { canActivate(context) { return context.switchToHttp().getRequest().isStaff; } }
    class Late extends Error {}
    @Catch(Late) class LateFilter { catch(error, host) { host.switchToHttp().getResponse().status(410).json({ late: true }); } }`,
  );
  expect(statuses(operation("POST /pay"))).toBe("201 403 409");
  expect(sent(operation("POST /pay"), 201)).toEqual(NUMBER);
  expect(operation("POST /caught").responses).toEqual({ 201: { description: "Created" } });
  expect(operation("DELETE /").responses).toEqual({ 204: { description: "No Content" } });
  expect(sent(operation("GET /late"), 410)).toEqual(object({ late: { type: "boolean" } }));
  expect(statuses(operation("GET /own"))).toBe("202");
  expect(operation("GET /away").responses).toEqual({ 301: { description: "Moved Permanently" } });
});

test("a body is whole, made of named parts, or a form with files", async () => {
  const { operation } = await read(
    `@Post("parts") parts(@Body("a") a: string, @Body("b") b?: number) {}
    @Post("piped") piped(@Body(new Checked(z.object({ a: z.string() }))) body) {}
    @Post("file") @UseInterceptors(FileInterceptor("scan")) file(@UploadedFile() scan, @Body("title") title: string) {}`,
    "class Checked { constructor(private schema) {} transform(value) { return this.schema.parse(value); } }",
  );
  expect(taken(operation("POST /parts"))).toEqual(object({ a: STRING, b: NUMBER }, ["a"]));
  expect(taken(operation("POST /piped"))).toEqual(object({ a: STRING }));
  expect(operation("POST /file").requestBody.content).toEqual({
    "multipart/form-data": { schema: object({ title: STRING, scan: { type: "string", format: "binary" } }, ["title"]) },
  });
});

test("an interceptor's envelope is read, and any other mapping is not guessed at", async () => {
  const mapping = (name, callback) =>
    `class ${name} { intercept(_, next) { return next.handle().pipe(map(${callback})); } }`;
  const { operation, notes } = await read(
    `@Get("a") @UseInterceptors(Envelope) a(): number { return 1; } @Get("b") @UseInterceptors(Snake) b(): number { return 1; }`,
    `import { map } from "rxjs"; ${mapping("Envelope", "(data) => ({ data })")} ${mapping("Snake", "(data) => snake(data)")}`,
  );
  expect([sent(operation("GET /a")), sent(operation("GET /b"))]).toEqual([object({ data: NUMBER }), {}]);
  expect(notes).toEqual(["api.ts:1: A schema is left open, because `Snake` makes something else of the result."]);
});

test.for([
  ["", "201 400"],
  ["{ errorHttpStatusCode: HttpStatus.UNPROCESSABLE_ENTITY }", "201 422"],
  ["{ exceptionFactory: () => new ConflictException() }", "201 409"],
])("`ValidationPipe(%s)` refuses with its own status", async ([options, expected]) => {
  const startUp = `app.useGlobalPipes(new ValidationPipe(${options}))`;
  const { operation } = await read("@Post() add(@Body() user: User) {}", "class User { @IsEmail() email: string }", {
    startUp,
  });
  expect(statuses(operation("POST /"))).toBe(expected);
});

test("a status that cannot be read is `default`, and has a line", async () => {
  const { operation, notes } = await read("@Get() @HttpCode(chosen()) get() {}");
  expect([statuses(operation("GET /")), notes]).toEqual([
    "default",
    ["api.ts:1: A status of `GET /` cannot be read, and is written as `default`."],
  ]);
});

test("annotations are put over what is inferred, also from inside a wrapper", async () => {
  const { operation, document } = await read(
    `/** Inferred. */
    @Post(":id") @ApiTags("bills") @ApiBearerAuth() @Paged(Bill)
    @ApiOperation({ summary: "Stated.", operationId: "pay" })
    @ApiParam({ name: "id", format: "uuid", description: "Which." }) @ApiParam({ name: "wrong" })
    @ApiQuery({ name: "mode", enum: ["fast", "slow"], required: false })
    @ApiBody({ type: [Bill] })
    @ApiResponse({ status: HttpStatus.GONE, description: "Too late." })
    pay(@Param("id") id: string, @Query("mode") mode: string, @Body() body: string[]): number { return 1; }
    @Get() @ApiExcludeEndpoint() secret() {}`,
    `class Bill { id: number }
    const Paged = (model) => applyDecorators(ApiCreatedResponse({ schema: { properties: { first: { $ref: getSchemaPath(model) } } } }));`,
    { files: { "base.yaml": "components: { securitySchemes: { bearer: { type: http, scheme: bearer } } }" } },
    "--base=base.yaml",
  );
  expect(Object.keys(document.paths)).toEqual(["/{id}"]);
  expect(operation("POST /{id}")).toEqual({
    operationId: "pay",
    summary: "Stated.",
    tags: ["bills"],
    security: [{ bearer: [] }],
    parameters: [
      { name: "id", in: "path", required: true, description: "Which.", schema: { type: "string", format: "uuid" } },
      { name: "mode", in: "query", required: false, schema: { type: "string", enum: ["fast", "slow"] } },
    ],
    requestBody: { required: true, content: { "application/json": { schema: { type: "array", items: ref("Bill") } } } },
    responses: {
      201: {
        description: "Created",
        content: { "application/json": { schema: { properties: { first: ref("Bill") } } } },
      },
      410: { description: "Too late." },
    },
  });
});

test("a scheme that no base defines is not required", async () => {
  const { operation, notes } = await read("@Get() @ApiBearerAuth() get() {}");
  expect(operation("GET /")).not.toHaveProperty("security");
  expect(notes).toEqual([
    "api.ts:1: A security requirement is left out, because no base document defines the scheme `bearer`.",
  ]);
});

test("paths are sorted, have one template each, and ids of their own", async () => {
  const { document, operation } = await read(`
    @Delete("users/:userId") remove(@Param("userId", ParseIntPipe) id: number) {}
    @Get("users/:id") show() {}
    @Get("files{/:name}") files() {}
    @All("any") any() {}`);
  const methods = Object.entries(document.paths).map(([path, item]) => `${path} ${Object.keys(item)}`);
  expect(methods).toEqual([
    "/any get,put,post,delete,options,head,patch",
    "/files get",
    "/files/{name} get",
    "/users/{id} get,delete",
  ]);
  expect(operation("DELETE /users/{id}").parameters).toEqual([
    { name: "id", in: "path", required: true, schema: { type: "integer" } },
  ]);
  expect(operation("GET /files/{name}").operationId).toBe("Api_files_2");
});

test("a prefix that cannot be read is left to the server's URL", async () => {
  const { document, notes } = await read(`@Get("bills") list() {}`, "", {
    startUp: "app.setGlobalPrefix(process.env.PREFIX)",
  });
  expect(Object.keys(document.paths)).toEqual(["/bills"]);
  expect(notes).toContain(
    "main.ts:3: Paths are written without the prefix that cannot be read. Put it in the URL of a server.",
  );
});

test("a handler that only throws keeps the answer that its type promises", async () => {
  const { operation } = await read(`
    @Get("a") a(): number { throw new Error("To do"); }
    @Get("b") b(): never { throw new NotFoundException(); }`);
  expect([sent(operation("GET /a")), statuses(operation("GET /b"))]).toEqual([NUMBER, "404"]);
});

test("a streamed file is binary", async () => {
  const { operation, notes } = await read(
    `@Get("a") a(): StreamableFile { return load(); } @Get("b") b() { return new StreamableFile(load()); }`,
    `import { StreamableFile } from "@nestjs/common";`,
  );
  const content = { "application/octet-stream": { schema: { type: "string", format: "binary" } } };
  expect([operation("GET /a").responses[200].content, operation("GET /b").responses[200].content, notes]).toEqual([
    content,
    content,
    [],
  ]);
});

test("a wildcard is one text, and an object in the query is written with brackets", async () => {
  const { operation } = await read(
    `@Get("*path") a(@Param("path") path: string[], @Query("where") where: { id: string }) {}`,
  );
  expect(operation("GET /{path}").parameters).toEqual([
    { name: "path", in: "path", required: true, schema: STRING },
    { name: "where", in: "query", required: true, style: "deepObject", explode: true, schema: object({ id: STRING }) },
  ]);
});

test("a documented body is required unless it says otherwise", async () => {
  const { operation } = await read(`@Post() @ApiBody({ type: String }) a(@Body() body: any) {}`);
  expect(operation("POST /").requestBody.required).toBe(true);
});

test("an HTTP exception has Nest's body, unless it may have another", async () => {
  const members = `
    @Get("plain") plain(@Query("id", ParseIntPipe) id: number) { throw new NotFoundException(\`No \${id}\`); }
    @Get("own") own() { throw new Missing(); }
    @Get("mixed") mixed(@Query("id") id) { if (id) throw new NotFoundException({ id }); throw new NotFoundException(); }
    @Get("given") given(@Query("why") why) { throw new NotFoundException(why); }
    @Get("filtered") @UseFilters(Other) filtered() { throw new NotFoundException(); }`;
  const before = `import { Other } from "other"; class Missing extends NotFoundException { constructor() { super("No"); } }`;
  const { operation } = await read(members, before);
  const body = ref("HttpExceptionBody");
  const bodies = ["plain", "own", "mixed", "given", "filtered"].map((path) => sent(operation(`GET /${path}`), 404));
  expect([sent(operation("GET /plain"), 400), ...bodies]).toEqual([body, body, body, undefined, undefined, undefined]);
});
