import type { Span } from "../model/index.js";
import { keyOf } from "../model/operations/request.js";
import type { Documented, DocumentedOperation } from "./documented.js";
import { type Endpoint, namesIn, outlineOf, withSharedTemplates } from "./endpoints.js";
import { compareText } from "./json.js";
import { isReservedHeader, parametersOf } from "./operations.js";
import type { Note } from "./schemas.js";

/** One difference between the code and a document. */
interface Drift {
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

/** In segments, as in `/api/v1`. */
const LONGEST_PREFIX = 2;
const OTHER_APPLICATION = "This application is not compared, because the document has none of its operations.";

function endpointKey(method: string, path: string): string {
  return `${method} ${outlineOf(path)}`;
}

/** What stands before a final wildcard. Empty if there is none. */
function wildcardHeadOf({ template, ownNames, operation }: Endpoint): string {
  const last = ownNames.at(-1);
  const isWildcard =
    last === "*" || operation.route.path.parameters.some(({ name, wildcard }) => wildcard && name === last);
  return isWildcard && template.endsWith("}") ? template.slice(0, template.lastIndexOf("{")) : "";
}

/** Finds the endpoint that a document means by an operation. */
class Matcher {
  private readonly byKey: ReadonlyMap<string, Endpoint>;
  private readonly usualBase: string;
  private readonly wildcards: readonly { readonly head: string; readonly endpoint: Endpoint }[];

  constructor(endpoints: readonly Endpoint[], { operations, basePaths }: Documented) {
    this.byKey = new Map(endpoints.map((endpoint) => [endpointKey(endpoint.method, endpoint.template), endpoint]));
    // A wildcard over most of the application is a fallback, which serves no operation in particular.
    this.wildcards = endpoints
      .map((endpoint) => ({ endpoint, head: wildcardHeadOf(endpoint) }))
      .filter(
        ({ head }) =>
          head.length > 1 &&
          endpoints.filter(({ template }) => template.startsWith(head)).length <= endpoints.length / 2,
      );
    // A proxy may take a server's base path off, so the reading that fits best counts.
    const readings = [...basePaths, ""].map((base) => ({
      base,
      fits: operations.filter(({ method, path }) => this.at(method, base + path)).length,
    }));
    this.usualBase = readings.sort((a, b) => b.fits - a.fits)[0]?.base ?? "";
  }

  wholePathOf({ method, path, basePaths }: DocumentedOperation): string {
    return (basePaths.find((own) => this.at(method, own + path)) ?? basePaths[0] ?? this.usualBase) + path;
  }

  /** All the endpoints of a declaration whose wildcard takes this operation, as a library's mount does. */
  wildcardFor(method: string, path: string): Endpoint[] {
    const taking = this.wildcards.find(({ head, endpoint }) => endpoint.method === method && path.startsWith(head));
    const { span } = taking?.endpoint.operation.route ?? {};
    return span ? [...this.byKey.values()].filter(({ operation }) => operation.route.span === span) : [];
  }

  /** An endpoint whose prefix cannot be read may lie under any. */
  at(method: string, path: string): Endpoint | undefined {
    const segments = path.split("/").slice(1);
    const endings = [...segments, ""].map((_, start) =>
      this.byKey.get(endpointKey(method, `/${segments.slice(start).join("/")}`)),
    );
    return endings.find(
      (endpoint, start) =>
        endpoint && (start === 0 || (!endpoint.operation.route.path.known && start <= LONGEST_PREFIX)),
    );
  }
}

export function compare(endpoints: readonly Endpoint[], documented: Documented, note: Note): Comparison {
  const matcher = new Matcher(endpoints, documented);
  const generated = new Map(withSharedTemplates(endpoints).map(({ template }) => [outlineOf(template), template]));
  const shown = (template: string): string => template.replace(/\{[*0]\}/, "{wildcard}");
  const found = new Set<Endpoint>();
  let matched = 0;
  const differing = documented.operations.flatMap((operation): Drift[] => {
    const { method } = operation;
    const path = matcher.wholePathOf(operation);
    const endpoint = matcher.at(method, path);
    if (!endpoint) {
      const taking = matcher.wildcardFor(method, path);
      for (const one of taking) found.add(one);
      return taking.length > 0 ? [] : [{ method, path, text: "is in the document, but not in the code" }];
    }
    matched++;
    found.add(endpoint);
    const names = namesIn(generated.get(outlineOf(endpoint.template)) ?? "");
    const texts = [...renamed(endpoint, names, operation), ...parameterDrift(endpoint, operation)];
    return texts.map((text) => ({ method, path: shown(endpoint.template), text, span: endpoint.operation.route.span }));
  });
  const undocumented = missingAmong(coveredBy(found, endpoints, note), found).map(
    ({ template, operation: { route } }) => ({
      method: route.method.toLowerCase(),
      path: shown(template),
      text: "is in the code, but not in the document",
      span: route.span,
    }),
  );
  const drift = [...differing, ...undocumented].sort(
    (a, b) => compareText(a.path, b.path) || compareText(a.method, b.method),
  );
  return { matched, drift };
}

/** A document may be about only some of a folder's applications. */
function coveredBy(found: ReadonlySet<Endpoint>, endpoints: readonly Endpoint[], note: Note): Endpoint[] {
  const covered = new Set([...found].map(({ operation }) => operation.route.application));
  return endpoints.filter(
    ({
      operation: {
        route: { application },
      },
    }) => {
      if (covered.size === 0 || covered.has(application) || !application.entry) return true;
      note(application.entry, OTHER_APPLICATION);
      return false;
    },
  );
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
