import { showsLive } from "./harness/index.js";

/** An application that also serves the part of its Swagger document that `pick` takes, at `/document`. */
const serving = (code, pick) => `
  ${code}
  app.use("/document", (request, response) => {
    const { paths, components } = SwaggerModule.createDocument(app, new DocumentBuilder().build());
    response.json({ documented: ${pick} });
  });`;
const shows = (given) =>
  showsLive({ rule: "openapi-matches-handler", on: ["nest10", "nest12"], request: "GET /document", ...given });
const documents = (documented) => ({ body: { documented } });

shows({
  name: "a parameter that the path lacks is documented all the same",
  app: (name) =>
    serving(
      `@Controller() class Api { @Get("users/:id") @ApiParam({ name: "${name}" }) show(): void {} }`,
      `paths["/users/{id}"].get.parameters[0].name`,
    ),
  wrong: "userId",
  right: "id",
  message: "has no parameter `userId`",
  fails: documents("userId"),
  answers: documents("id"),
});

shows({
  name: "a POST that is documented as 200 answers 201",
  app: (code) => `@Controller() class Api { @Post() ${code} @ApiOkResponse() create(): void {} }`,
  wrong: "",
  right: "@HttpCode(200)",
  message: "answers 201",
  request: "POST /",
  fails: { status: 201 },
  answers: { status: 200 },
});

shows({
  name: "a list is documented as one item",
  app: (type) =>
    serving(
      `@Controller() class Api { @Get("ids") @ApiOkResponse({ type: ${type} }) list(): number[] { return []; } }`,
      `paths["/ids"].get.responses[200].content["application/json"].schema.type`,
    ),
  wrong: "Number",
  right: "[Number]",
  message: "its handler returns `number[]`",
  fails: documents("number"),
  answers: documents("array"),
});

const withUser = (member, pick) =>
  serving(
    `class User { ${member} } @Controller() class Api { @Get("user") @ApiOkResponse({ type: User }) show(): User { return new User(); } }`,
    `components.schemas.User.${pick}`,
  );

shows({
  name: "a property is documented with the type of its annotation",
  app: (type) => withUser(`@ApiProperty({ type: ${type} }) age: number;`, "properties.age.type"),
  wrong: "String",
  right: "Number",
  message: "is declared as `number`",
  fails: documents("string"),
  answers: documents("number"),
});

shows({
  name: "an optional property is documented as required",
  app: (decorator) => withUser(`@${decorator}() age?: number;`, "required?.length ?? 0"),
  wrong: "ApiProperty",
  right: "ApiPropertyOptional",
  message: "is documented as required",
  fails: documents(1),
  answers: documents(0),
});

shows({
  name: "a property that is sent as null is documented as never null",
  app: (nullable) => `
    class User { @ApiProperty({ type: String, nullable: ${nullable} }) name: string | null = null; }
    @Controller() class Api {
      @Get("user") @ApiOkResponse({ type: User }) show(): User { return new User(); }
    }
    app.use("/document", (request, response) => {
      const { schemas } = SwaggerModule.createDocument(app, new DocumentBuilder().build()).components;
      response.json({ documented: schemas.User.properties.name.nullable, sent: new Api().show() });
    });`,
  wrong: "false",
  right: "true",
  message: "is documented as never `null`",
  fails: { body: { documented: false, sent: { name: null } } },
  answers: { body: { documented: true, sent: { name: null } } },
});

shows({
  name: "a request without a property that is documented as optional is refused",
  app: (declaration) => `
    class NewUser { @ApiPropertyOptional() @IsString() ${declaration}: string; }
    @Controller() class Api { @Post() create(@Body() user: NewUser): void {} }
    app.useGlobalPipes(new ValidationPipe());`,
  wrong: "name",
  right: "@IsOptional() name?",
  message: "is documented as optional",
  request: { line: "POST /", body: {} },
  fails: { status: 400 },
  answers: { status: 201 },
});
