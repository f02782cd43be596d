import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect } from "vitest";
import { routewise } from "../cli/routewise.js";
import { temporaryProject } from "../support/files.js";

const validator = new Validator();
const ajv = new Ajv2020({ strict: false });

/** The validator takes any object for a schema, so each is held against JSON Schema's own too. */
export async function expectValid(document) {
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  const schemas = Object.values(document.components?.schemas ?? {});
  JSON.stringify(document.paths, (key, value) => (key === "schema" && schemas.push(value), value));
  for (const schema of schemas) expect(ajv.validateSchema(schema) || ajv.errors).toBe(true);
}

/** The document for a folder, which must be valid, and the lines on standard error. */
export async function documentIn(folder: string, ...args: string[]) {
  const { code, stdout, stderr } = await routewise(["openapi", "--format", "json", ...args], folder);
  expect(code, stderr).toBe(0);
  const document = JSON.parse(stdout);
  await expectValid(document);
  const operation = (line: string) => document.paths[line.split(" ")[1]]?.[line.split(" ")[0].toLowerCase()];
  return { document, operation, models: document.components?.schemas, notes: stderr.split("\n").filter(Boolean) };
}

export function project(dependencies: Record<string, string>, files: Record<string, string>) {
  return temporaryProject({
    "package.json": JSON.stringify({ name: "shop", version: "1.2.0", dependencies }),
    ...files,
  });
}

const PACKAGES = {
  "@nestjs/common":
    "Body Controller Get Post Delete All Param Query Headers HttpCode HttpStatus Module NotFoundException " +
    "ConflictException ParseIntPipe ParseUUIDPipe DefaultValuePipe ValidationPipe UseGuards UseInterceptors " +
    "UseFilters Catch Injectable Res Redirect Header UploadedFile applyDecorators",
  "@nestjs/core": "NestFactory",
  "@nestjs/platform-express": "FileInterceptor",
  "@nestjs/swagger":
    "ApiTags ApiOperation ApiParam ApiQuery ApiHeader ApiBody ApiResponse ApiOkResponse ApiCreatedResponse " +
    "ApiNotFoundResponse ApiNoContentResponse ApiProperty ApiPropertyOptional ApiHideProperty ApiBearerAuth " +
    "ApiExcludeEndpoint ApiSchema PartialType PickType getSchemaPath",
  "class-validator": "IsInt IsString IsEmail IsOptional IsIn IsNotEmpty IsUUID Min Max Length Matches ArrayMaxSize",
  "class-transformer": "Exclude Expose Transform",
  "nestjs-zod": "createZodDto",
  zod: "z",
};

/** One line that imports what the tests use of Nest and its companions. */
export const IMPORTS = Object.entries(PACKAGES)
  .map(([name, names]) => `import { ${names.replaceAll(" ", ", ")} } from "${name}";`)
  .join(" ");

/** An application whose `api.ts` holds some code with the controller `Api`. */
export function nestApi(code: string, { startUp = "", files = {} } = {}) {
  const dependencies = {
    "@nestjs/core": "^11.0.0",
    "@nestjs/common": "^11.0.0",
    "@nestjs/platform-express": "^11.0.0",
  };
  return project(dependencies, {
    "api.ts": `${IMPORTS} ${code}`,
    "main.ts": `${IMPORTS} import { Api } from "./api";
      @Module({ controllers: [Api] }) class App {}
      async function start() { const app = await NestFactory.create(App); ${startUp}; await app.listen(3000); }
      start();`,
    ...files,
  });
}

export const api = (members: string, before = "") => `${before} @Controller() export class Api { ${members} }`;
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const sent = (operation, status = 200) => operation.responses[status].content?.["application/json"].schema;
export const taken = (operation) => operation.requestBody.content["application/json"].schema;
export const statuses = (operation) => Object.keys(operation.responses).join(" ");
export const STRING = { type: "string" };
export const NUMBER = { type: "number" };
export const object = (properties, required = Object.keys(properties)) => ({
  type: "object",
  properties,
  ...(required.length > 0 && { required }),
});
