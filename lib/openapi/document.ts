import { type Endpoint, withSharedTemplates } from "./endpoints.js";
import { type JsonObject, listIn, objectIn, sortedByKey } from "./json.js";
import { operationIdsOf, writeRequest, writeResponses } from "./operations.js";
import { type Note, SchemaWriter } from "./schemas.js";
import { below, sharedBasePath, withoutBasePath } from "./servers.js";

export interface DocumentSetting {
  /** A document, or a part of one, that supplies what code does not say. */
  readonly base: JsonObject;
  /** For a base that lacks them. */
  readonly info: { readonly title: string; readonly version: string };
  readonly note: Note;
  readonly onProgress: (done: number, total: number) => void;
}

const FROM_BASE = /^(?:servers|security|tags|externalDocs|webhooks|x-.*)$/;

/** An OpenAPI 3.1 document, as plain data. */
export function documentOf(all: readonly Endpoint[], setting: DocumentSetting): JsonObject {
  const { base, note, onProgress } = setting;
  const endpoints = withSharedTemplates(all.filter(({ operation }) => !operation.labels.hidden));
  const writer = new SchemaWriter(note);
  const ids = operationIdsOf(endpoints);
  const requests = endpoints.map((endpoint) => writeRequest(endpoint, writer));
  writer.turnToResponses();
  const operations = endpoints.map((endpoint, index): [Endpoint, JsonObject] => {
    onProgress(index, endpoints.length);
    const { tags, summary, description, deprecated, extensions = {} } = endpoint.operation.labels;
    const labels = { operationId: ids.get(endpoint), tags, summary, description, deprecated: deprecated || undefined };
    const responses = writeResponses(endpoint, writer, note);
    const added = sortedByKey(Object.entries(extensions).filter(([key]) => key.startsWith("x-")));
    return [endpoint, { ...labels, ...requests[index], responses, security: securityOf(endpoint, setting), ...added }];
  });
  writer.finish();
  const components = objectIn(base.components);
  const schemas = Object.entries({ ...objectIn(components.schemas), ...writer.components.named() });
  const info = { ...setting.info, ...objectIn(base.info) };
  const document = {
    openapi: "3.1.0",
    // YAML reads `title: 2048` as a number.
    info: {
      ...info,
      title: String(info.title ?? setting.info.title),
      version: String(info.version ?? setting.info.version),
    },
    ...Object.fromEntries(Object.entries(base).filter(([key]) => FROM_BASE.test(key))),
    paths: pathsOf(operations, base),
    components: schemas.length > 0 ? { ...components, schemas: sortedByKey(schemas) } : base.components,
  };
  return JSON.parse(JSON.stringify(document)) as JsonObject;
}

/** A requirement may name only the schemes that the document has. */
function securityOf({ operation }: Endpoint, { base, note }: DocumentSetting): JsonObject[] | undefined {
  const { security } = operation.labels;
  const schemes = objectIn(objectIn(base.components).securitySchemes);
  const missing = security
    ?.flatMap((requirement) => Object.keys(requirement))
    .find((name) => !Object.hasOwn(schemes, name));
  if (missing === undefined)
    return security && [...new Map(security.map((one) => [JSON.stringify(one), one])).values()];
  const { controller, span } = operation.route;
  note(
    controller?.span ?? span,
    `A security requirement is left out, because no base document defines the scheme \`${missing}\`.`,
  );
  return undefined;
}

/** Clients put a server's URL before each path, so what that URL already has is taken off. */
function pathsOf(operations: readonly (readonly [Endpoint, JsonObject])[], base: JsonObject): JsonObject {
  const servers = listIn(base.servers);
  const templates = operations.map(([{ template }]) => template);
  const shared = sharedBasePath(servers, templates);
  const shortened = new Set(templates.map((template) => below(shared, template)));
  const isAmbiguous = templates.some((template) => !below(shared, template) && shortened.has(template));
  const paths = new Map<string, JsonObject>();
  for (const [{ template, method }, operation] of operations) {
    const rest = isAmbiguous ? undefined : below(shared, template);
    const item = paths.get(rest ?? template) ?? { servers: rest ? undefined : withoutBasePath(servers, shared) };
    paths.set(rest ?? template, { ...item, [method]: operation });
  }
  return sortedByKey(paths);
}
