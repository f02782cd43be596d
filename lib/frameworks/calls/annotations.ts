import type { Annotations, Location, StatedParameter, StatedResponse } from "../../model/operations/annotations.js";
import type { Route } from "../../model/route.js";
import { flagIn, stringsIn, textIn } from "../../model/schemas/constants.js";
import type { Schema } from "../../model/schemas/schema.js";
import { isSchemaOfLibrary, schemaOfValue, statesType } from "../../model/schemas/values.js";
import { membersOf, type Shape, shapeOf } from "../../model/shapes/index.js";
import { propertyOf } from "../../source/evaluate/members.js";
import type { Span } from "../../source/files/source-file.js";
import { isNullish, itemsOf, stringOf } from "../../source/values/questions.js";
import { argumentOf, isCall, makerOf } from "../../source/values/terms.js";
import { force, UNDEFINED, type Value } from "../../source/values/value.js";
import { declarations, typeArgumentsOf } from "./route-declaration.js";

/** A part of the request, under each name that frameworks and validators have for it. */
const PARTS = new Map<string, Location | "body" | "form">([
  ["param", "path"],
  ["params", "path"],
  ["query", "query"],
  ["querystring", "query"],
  ["header", "header"],
  ["headers", "header"],
  ["cookie", "cookie"],
  ["cookies", "cookie"],
  ["body", "body"],
  ["json", "body"],
  ["form", "form"],
]);
/** The type arguments of Express's `Request`, in order. */
const EXPRESS_PARTS = ["params", "reply", "body", "query"];

/** A schema for the part of a request that has this name. */
type Claim = readonly [part: string, schema: Schema];

/** What the types, the validators and the description of a route say, each put over the one before. */
export function annotationsOf(route: Route): Annotations {
  const { span } = route;
  const description = descriptionOf(route);
  const typed = typedClaimsOf(route);
  const enforced = [...validatedClaimsOf(route), ...describedClaimsOf(description)];
  const claims = [...typed, ...enforced].map(([part, schema]) => ({ part: PARTS.get(part), schema }));
  const body = claims.findLast(({ part }) => part === "body" || part === "form");
  const reply = typed.find(([part]) => part === "reply")?.[1];
  const byStatus = responsesTyped(reply?.shape, span);
  return {
    hidden: flagIn(description, "hide"),
    operationId: textIn(description, "operationId"),
    summary: textIn(description, "summary"),
    description: textIn(description, "description"),
    deprecated: flagIn(description, "deprecated"),
    tags: stringsIn(propertyOf(description, "tags")),
    security: securityIn(propertyOf(description, "security")),
    parameters: claims.flatMap(({ part, schema }): StatedParameter[] =>
      part && part !== "body" && part !== "form" ? [{ location: part, name: undefined, schema, span }] : [],
    ),
    body: body && { schema: body.schema, required: !body.schema.optional, span },
    consumes: body?.part === "form" ? "multipart/form-data" : undefined,
    responses: [
      ...(enforced.length > 0 ? [{ status: "400", span }] : []),
      ...byStatus,
      ...responsesIn(description, span),
    ],
    result: byStatus.length > 0 ? undefined : reply,
    textType: route.application.framework.name === "express" ? "text/html" : "text/plain",
  };
}

/** Fastify's `schema`, or what Hono's `createRoute` or `describeRoute` is given. */
function descriptionOf(route: Route): Value {
  const { call, schema } = declarations.get(route) ?? {};
  const given = (call?.args ?? []).map(({ value }) => force(value));
  const describing = given
    .filter(isCall)
    .find((one) => /^(?:createRoute|describeRoute)$/.test(makerOf(one)?.name ?? ""));
  return schema ?? (describing ? argumentOf(describing, 0) : UNDEFINED);
}

function entriesOf(object: Value): [string, Value][] {
  return object.kind === "object" ? [...object.properties].map(([key, value]) => [key, force(value)]) : [];
}

/** A schema, or the first of those in `{ content: { "application/json": { schema } } }`. */
function contentIn(given: Value): { schema: Schema | undefined; mediaType?: string } {
  const [mediaType, media] = (given.kind === "object" ? entriesOf(propertyOf(given, "content"))[0] : undefined) ?? [];
  const value = media ? propertyOf(media, "schema") : given;
  const schema = isNullish(value) ? {} : schemaOfValue(value);
  return { mediaType, schema: statesType(schema) ? schema : undefined };
}

function describedClaimsOf(description: Value): Claim[] {
  return [...entriesOf(description), ...entriesOf(propertyOf(description, "request"))].flatMap(
    ([part, value]): Claim[] => {
      const schema = PARTS.has(part) ? contentIn(value).schema : undefined;
      return schema ? [[part, schema]] : [];
    },
  );
}

/** Middleware that is made of a schema: `validator("json", schema)`, `validate({ body: schema })`. */
function validatedClaimsOf({ filters }: Route): Claim[] {
  return filters.flatMap(({ value, level }): Claim[] => {
    if (level !== "route" || !isCall(value) || !/validat/i.test(makerOf(value)?.name ?? "")) return [];
    const [first, second] = [argumentOf(value, 0), argumentOf(value, 1)];
    const part = stringOf(first);
    return (part === undefined ? entriesOf(first) : [[part, second] as const])
      .filter(([key, schema]) => PARTS.has(key) && isSchemaOfLibrary(schema))
      .map(([key, schema]) => [key, schemaOfValue(schema)]);
  });
}

/** Express has a type argument for each part, and Fastify a member of its one argument. */
function typedClaimsOf(route: Route): Claim[] {
  const { name } = route.application.framework;
  const shapes = typeArgumentsOf(route).flatMap(({ of, types, scope }): (readonly [string, Shape])[] => {
    const given = types.map((type) => shapeOf(type, scope));
    const [first] = given;
    if (!first) return [];
    if (name === "fastify" && /^(?:call|FastifyRequest)$/.test(of))
      return membersOf(first).properties.map((property) => [property.name.toLowerCase(), property.shape]);
    if (name !== "express") return [];
    if (/^(?:\w+\.)?Response$/.test(of)) return [["reply", first]];
    return /^(?:call|(?:\w+\.)?Request)$/.test(of)
      ? given.map((shape, index) => [EXPRESS_PARTS[index] ?? "", shape])
      : [];
  });
  return shapes.filter(([, shape]) => !isPlaceholder(shape)).map(([part, shape]) => [part, { shape }]);
}

/** A type argument that is only there to reach the next one. */
function isPlaceholder(shape: Shape): boolean {
  if (shape.kind !== "object") return /^(?:any|never|undefined|unknown)$/.test(shape.kind);
  return shape.properties.length === 0;
}

/** Those of a `Reply` that is keyed by status. */
function responsesTyped(reply: Shape | undefined, span: Span): StatedResponse[] {
  const members = reply?.kind === "object" ? reply.properties : [];
  if (!members.every(({ name }) => /^[1-5](?:\d\d|xx)$/.test(name))) return [];
  return members.map(({ name, shape }) => ({
    status: name.toUpperCase(),
    schema: shape.kind === "undefined" ? undefined : { shape },
    span,
  }));
}

function responsesIn(description: Value, span: Span): StatedResponse[] {
  return ["response", "responses"]
    .flatMap((key) => entriesOf(propertyOf(description, key)))
    .filter(([status]) => /^(?:[1-5](?:\d\d|xx|XX)|default)$/.test(status))
    .map(([status, given]) => ({
      ...contentIn(given),
      status: status.replace("xx", "XX"),
      description: given.kind === "object" ? textIn(given, "description") : undefined,
      span,
    }));
}

function securityIn(list: Value): Annotations["security"] {
  if (list.kind !== "array") return undefined;
  const requirements = itemsOf(list).map(({ value }) => force(value));
  if (requirements.some(({ kind }) => kind !== "object")) return undefined;
  return requirements.map((one) =>
    Object.fromEntries(entriesOf(one).map(([name, scopes]) => [name, stringsIn(scopes)])),
  );
}
