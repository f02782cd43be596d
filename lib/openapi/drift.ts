import type { Span } from "../model/index.js";
import { keyOf } from "../model/operations/request.js";
import type { DocumentedOperation } from "./documented.js";
import { type Endpoint, namesIn, outlineOf, withSharedTemplates } from "./endpoints.js";
import { compareText, type JsonObject } from "./json.js";
import { isReservedHeader, parametersOf } from "./operations.js";
import { basePathsOf } from "./servers.js";

/** One difference between the code and a document. */
export interface Drift {
  readonly method: string;
  readonly path: string;
  /** A phrase that says what differs. */
  readonly text: string;
  /** Where the code declares the operation, if it does. */
  readonly span?: Span;
}

export interface Comparison {
  /** How many operations the two have in common. */
  readonly matched: number;
  readonly drift: readonly Drift[];
}

function endpointKey(method: string, path: string): string {
  return `${method} ${outlineOf(path)}`;
}

export function compare(
  endpoints: readonly Endpoint[],
  document: JsonObject,
  operations: readonly DocumentedOperation[],
): Comparison {
  const byKey = new Map(endpoints.map((endpoint) => [endpointKey(endpoint.method, endpoint.template), endpoint]));
  const generated = new Map(
    withSharedTemplates(endpoints).map((one) => [endpointKey(one.method, one.template), one.template]),
  );
  const under = (base: string, { method, path }: DocumentedOperation): Endpoint | undefined =>
    byKey.get(endpointKey(method, base + path));
  // A proxy may take a server's base path off, so the reading that fits best counts.
  const [usual = ""] = [...basePathsOf(document), ""]
    .map((base) => ({ base, fits: operations.filter((operation) => under(base, operation)).length }))
    .sort((a, b) => b.fits - a.fits)
    .map(({ base }) => base);
  const found = new Set<Endpoint>();
  const drift = operations.flatMap((operation): Drift[] => {
    const base = operation.basePaths.find((own) => under(own, operation)) ?? operation.basePaths[0] ?? usual;
    const endpoint = under(base, operation);
    const { method } = operation;
    if (!endpoint) return [{ method, path: base + operation.path, text: "is in the document, but not in the code" }];
    found.add(endpoint);
    const names = namesIn(generated.get(endpointKey(method, endpoint.template)) ?? "");
    return [...renamed(endpoint, names, operation), ...parameterDrift(endpoint, operation)].map((text) =>
      driftAt(endpoint, text),
    );
  });
  const undocumented = missingAmong(endpoints, found).map((one) =>
    driftAt(one, "is in the code, but not in the document"),
  );
  return {
    matched: found.size,
    drift: [...drift, ...undocumented].sort((a, b) => compareText(a.path, b.path) || compareText(a.method, b.method)),
  };
}

function driftAt({ method, template, operation: { route } }: Endpoint, text: string): Drift {
  return {
    method: route.method === "ALL" && text.startsWith("is in") ? "all" : method,
    path: template,
    text,
    span: route.span,
  };
}

/** A route for all methods is documented if one of them is, and is missed only once. */
function missingAmong(endpoints: readonly Endpoint[], found: ReadonlySet<Endpoint>): Endpoint[] {
  const spokenFor = new Set([...found].map(({ operation }) => operation));
  return endpoints.filter((endpoint) => {
    const { operation } = endpoint;
    if (found.has(endpoint) || operation.labels.hidden) return false;
    if (operation.route.method !== "ALL") return true;
    return !spokenFor.has(operation) && spokenFor.add(operation);
  });
}

/** `generated` are the names that a generated document has for the parameters of the path. */
function renamed({ ownNames }: Endpoint, generated: readonly string[], { path }: DocumentedOperation): string[] {
  const names = namesIn(path);
  const skipped = ownNames.length - names.length;
  return names.flatMap((name, index) => {
    const own = ownNames[index + skipped] ?? "";
    const isSame = name === own || name === generated[index + skipped] || /^(?:\*|\d+)$/.test(own);
    return isSame ? [] : [`has the path parameter \`${own}\`, which the document calls \`${name}\``];
  });
}

function parameterDrift(endpoint: Endpoint, { parameters, isWhole }: DocumentedOperation): string[] {
  const isCompared = ({ location, name }: { location: string; name: string }): boolean =>
    /^(?:query|header|cookie)$/.test(location) && !isReservedHeader(location, name);
  // `filter[status]` is a part of `filter`.
  const keyed = <One extends { location: string; name: string }>(list: readonly One[]): Map<string, One> =>
    new Map(list.filter(isCompared).map((one) => [keyOf(one.location, one.name.replace(/(?<=.)\[.*/, "")), one]));
  const [taken, documented] = [keyed(parametersOf(endpoint)), keyed(parameters)];
  const wrong = [...taken].flatMap(([key, { location, name, required }]) => {
    const stated = documented.get(key);
    const subject = `the ${location} parameter \`${name}\``;
    if (!stated) return isWhole ? [`takes ${subject}, which the document lacks`] : [];
    if (required === undefined || required === stated.required || stated.name.includes("[")) return [];
    return [
      required
        ? `requires ${subject}, which the document has as optional`
        : `does not require ${subject}, which the document has as required`,
    ];
  });
  const idle = [...documented]
    .filter(([key, { location, name }]) => !taken.has(key) && !endpoint.operation.parameters.mayTake(location, name))
    .map(([, { location, name }]) => `does not take the ${location} parameter \`${name}\`, which the document has`);
  return [...wrong, ...idle];
}
