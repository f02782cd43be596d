import type {
  Annotations,
  Location,
  StatedBody,
  StatedParameter,
  StatedResponse,
} from "../../../model/operations/annotations.js";
import { flagIn, stringsIn, textIn } from "../../../model/schemas/constants.js";
import type { Schema } from "../../../model/schemas/schema.js";
import { schemaOfValue, statesType } from "../../../model/schemas/values.js";
import { constantOf } from "../../../model/shapes/values.js";
import { statusNamed, statusOf } from "../../../model/status.js";
import { contained } from "../../../source/contained.js";
import type { AppliedDecorator, InstalledDecorator } from "../../../source/decorators.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { contains, type Span } from "../../../source/files/source-file.js";
import { flatten, isNullish, stringOf } from "../../../source/values/questions.js";
import { force, type Value } from "../../../source/values/value.js";
import { argumentOfDecorator } from "../decorators.js";

const LOCATIONS = new Map<string, Location>([
  ["ApiParam", "path"],
  ["ApiQuery", "query"],
  ["ApiHeader", "header"],
  ["ApiHeaders", "header"],
]);

/** The name of the scheme that each decorator means by default. */
const SCHEMES = new Map([
  ["ApiBearerAuth", "bearer"],
  ["ApiBasicAuth", "basic"],
  ["ApiCookieAuth", "cookie"],
  ["ApiOAuth2", "oauth2"],
  ["ApiSecurity", undefined],
]);

function isSwagger(applied: AppliedDecorator): applied is InstalledDecorator {
  return applied.kind === "installed" && applied.called && /^(?:@nestjs\/swagger|)$/.test(applied.origin.package);
}

/** What the decorators of `@nestjs/swagger` on a controller, and on one of its methods, say. */
export function swaggerAnnotationsOf(
  onClass: readonly AppliedDecorator[],
  onMethod: readonly AppliedDecorator[],
): Annotations {
  const [shared, own] = [onClass.filter(isSwagger), onMethod.filter(isSwagger)];
  const all = [...shared, ...own];
  const called = (name: string): InstalledDecorator[] => all.filter(({ origin }) => origin.name === name);
  const textsOf = (name: string): string[] =>
    called(name).flatMap(({ args }) => args.flatMap(({ value }) => stringOf(value) ?? []));
  const operation = argumentOfDecorator(called("ApiOperation").at(-1));
  const security = all.flatMap(requirementsOf);
  return {
    hidden: [...called("ApiExcludeEndpoint"), ...called("ApiExcludeController")].some(
      (one) => constantOf(argumentOfDecorator(one)) !== false,
    ),
    operationId: textIn(operation, "operationId"),
    summary: textIn(operation, "summary"),
    description: textIn(operation, "description"),
    deprecated: flagIn(operation, "deprecated"),
    tags: [...textsOf("ApiTags"), ...stringsIn(propertyOf(operation, "tags"))],
    security: security.length > 0 ? security : undefined,
    extensions: Object.fromEntries(
      called("ApiExtension").flatMap((one) => {
        const [key, value] = [stringOf(argumentOfDecorator(one)), constantOf(argumentOfDecorator(one, 1))];
        return key === undefined || value === undefined ? [] : [[key, value]];
      }),
    ),
    parameters: all.flatMap(parametersOf),
    responses: all.flatMap((one) => responseOf(one, own.includes(one)) ?? []),
    body: called("ApiBody").map(bodyOf).at(-1),
    consumes: textsOf("ApiConsumes").at(-1),
    produces: textsOf("ApiProduces").at(-1),
  };
}

function requirementsOf(decorator: InstalledDecorator): Record<string, string[]>[] {
  const { name } = decorator.origin;
  if (!SCHEMES.has(name)) return [];
  const [first, second] = [argumentOfDecorator(decorator), argumentOfDecorator(decorator, 1)];
  if (first.kind === "object")
    return [Object.fromEntries([...first.properties].map(([key, scopes]) => [key, stringsIn(scopes)]))];
  const [given, scopes] = name === "ApiOAuth2" ? [second, first] : [first, second];
  const scheme = isNullish(given) ? SCHEMES.get(name) : stringOf(given);
  return scheme === undefined ? [] : [{ [scheme]: stringsIn(scopes) }];
}

/** Where an option's value is written, if that is in the decorator itself. */
function placeOf(options: Value, key: string, { span }: InstalledDecorator): Span {
  const written = options.kind === "object" ? options.valueSpans?.get(key) : undefined;
  return written && contains(span, written) ? written : span;
}

/** The type that some options give, as a `schema` or beside their other keys. */
function schemaIn(options: Value): Schema {
  if (options.kind !== "object") return {};
  const schema = schemaOfValue(options.properties.get("schema") ?? options);
  return { ...schema, keywords: { ...schema.keywords, description: undefined } };
}

function parametersOf(decorator: InstalledDecorator): StatedParameter[] {
  const location = LOCATIONS.get(decorator.origin.name);
  if (!location) return [];
  return flatten(decorator.args).flatMap(({ value: options }) => {
    const name = textIn(options, "name");
    if (options.kind !== "object" || (name === undefined && options.properties.has("name"))) return [];
    return {
      location,
      name,
      get schema(): Schema {
        return contained(() => schemaIn(options), {});
      },
      required: flagIn(options, "required"),
      description: textIn(options, "description"),
      span: placeOf(options, "name", decorator),
      onlyDocuments: !decorator.uncertain,
    };
  });
}

function bodyOf(decorator: InstalledDecorator): StatedBody {
  const options = argumentOfDecorator(decorator);
  return {
    schema: schemaIn(options),
    required: flagIn(options, "required") ?? true,
    description: textIn(options, "description"),
    span: decorator.span,
  };
}

function responseOf(decorator: InstalledDecorator, isOwn: boolean): StatedResponse | undefined {
  const kind = /^Api(\w*)Response$/.exec(decorator.origin.name)?.[1];
  const options = argumentOfDecorator(decorator);
  const status = kind === undefined ? undefined : statusIn(kind, propertyOf(options, "status"));
  if (status === undefined) return undefined;
  const content = propertyOf(options, "content");
  const [mediaType, media] = (content.kind === "object" ? [...content.properties][0] : undefined) ?? [];
  return {
    status,
    mediaType,
    // It leads into the files of models, which a lint seldom needs.
    get schema(): Schema | undefined {
      const schema = contained(() => schemaIn(media ? force(media) : options), {});
      return statesType(schema) ? schema : undefined;
    },
    description: textIn(options, "description"),
    span: kind ? decorator.span : placeOf(options, "status", decorator),
    typeSpan: placeOf(options, "type", decorator),
    onlyDocuments: isOwn && !decorator.uncertain,
  };
}

/** `kind` is the `Ok` of `@ApiOkResponse`. */
function statusIn(kind: string, given: Value): string | undefined {
  if (kind === "Default" || (kind === "" && isNullish(given))) return "default";
  const status = String(kind ? statusNamed(kind) : (statusOf(given) ?? stringOf(given)));
  return /^(?:[1-5](?:\d\d|XX)|default)$/.test(status) ? status : undefined;
}
