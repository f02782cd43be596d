import { STATUS_CODES } from "node:http";
import type { Parameter } from "../model/operations/request.js";
import { propertiesOf } from "../model/schemas/members.js";
import { ofType } from "../model/schemas/schema.js";
import { type Endpoint, namesIn } from "./endpoints.js";
import { compareText, type JsonObject, sortedByKey } from "./json.js";
import type { Note, SchemaWriter } from "./schemas.js";

const LOCATIONS = ["path", "query", "header", "cookie"];

/** OpenAPI says these in other ways, and ignores them as parameters. */
export function isReservedHeader(location: string, name: string): boolean {
  return location === "header" && /^(?:accept|content-type|authorization)$/i.test(name);
}

/** Those of the path in its order, under the template's names, and then the others by name. */
export function parametersOf({ template, ownNames, operation }: Endpoint): Parameter[] {
  const { all } = operation.parameters;
  const inPath = namesIn(template).map((name, index): Parameter => {
    const own = all.find((one) => one.location === "path" && one.name === ownNames[index]);
    return { schema: ofType("string"), ...own, location: "path", name, required: true };
  });
  const others = all
    .filter(({ location, name }) => location !== "path" && !isReservedHeader(location, name))
    .sort((a, b) => LOCATIONS.indexOf(a.location) - LOCATIONS.indexOf(b.location) || compareText(a.name, b.name));
  return [...inPath, ...others];
}

export function writeRequest(endpoint: Endpoint, writer: SchemaWriter): JsonObject {
  const { body, route, parameters: known } = endpoint.operation;
  // These are written for their notes alone.
  for (const schema of known.unread) if (schema.shape?.kind === "unknown") writer.write(schema, route.span);
  const parameters = parametersOf(endpoint).map(({ name, location, required, description, schema }): JsonObject => {
    const { description: described, deprecated, ...written } = writer.write({ ...schema, nullable: false }, route.span);
    return {
      name,
      in: location,
      description: description ?? described,
      required: required ?? false,
      deprecated,
      // `filter[state]=open`. By default the members would be parameters of their own.
      ...(location === "query" && propertiesOf(schema) && { style: "deepObject", explode: true }),
      schema: written,
    };
  });
  const takesBody = body && endpoint.method !== "get" && endpoint.method !== "head";
  return {
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: takesBody
      ? {
          description: body.description,
          required: body.required,
          content: { [body.mediaType]: { schema: writer.write(body.schema, route.span) } },
        }
      : undefined,
  };
}

export function writeResponses({ operation, method }: Endpoint, writer: SchemaWriter, note: Note): JsonObject {
  const { route, responses } = operation;
  if (responses.some(({ isUnread }) => isUnread))
    note(route.span, `A status of \`${route.label}\` cannot be read, and is written as \`default\`.`);
  const at = route.handler?.span ?? route.span;
  return sortedByKey(
    responses.map(({ status, description, content }) => {
      const media =
        method === "head"
          ? []
          : [...content].map(([type, schema]) => [type, { schema: writer.write(schema, at) }] as const);
      return [
        status,
        {
          description: description ?? STATUS_CODES[status] ?? "Response",
          content: media.length > 0 ? sortedByKey(media) : undefined,
        },
      ];
    }),
  );
}

/** An id for each endpoint that no other has. Those that annotations give come first. */
export function operationIdsOf(endpoints: readonly Endpoint[]): Map<Endpoint, string> {
  const ids = new Map<Endpoint, string>();
  const taken = new Set<string>();
  const give = (endpoint: Endpoint, wanted: string | undefined): void => {
    if (!wanted || ids.has(endpoint)) return;
    let id = wanted;
    for (let count = 2; taken.has(id); count++) id = `${wanted}_${count}`;
    ids.set(endpoint, id);
    taken.add(id);
  };
  for (const endpoint of endpoints) give(endpoint, endpoint.operation.labels.operationId);
  for (const endpoint of endpoints) give(endpoint, inferredIdOf(endpoint));
  return ids;
}

/** `UsersController_show`, or `getUsersById` for a route that has no controller. */
function inferredIdOf({ method, template, operation: { route } }: Endpoint): string {
  if (route.controller && route.action) return `${route.controller.name}_${route.action}`;
  const words = template.replaceAll("{", " by ").match(/[\p{L}\p{N}]+/gu) ?? [];
  return method + words.map((word) => word.replace(/^./u, (letter) => letter.toUpperCase())).join("");
}
