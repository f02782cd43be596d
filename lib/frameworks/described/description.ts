/** The methods that a decorator may declare a route for. `ALL` is every method. */
export const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "HEAD", "TRACE", "ALL"] as const;

/** What a decorator may give to an argument. */
export const SOURCES = ["path", "query", "body", "header", "request", "response", "next"] as const;

export const MEANINGS = [
  "controller",
  ...METHODS,
  "any-method",
  "websocket",
  ...SOURCES,
  "status",
  "middleware",
  "guard",
  "filter",
  "skip-filter",
  "exception-handler",
  "not-a-route",
  "other",
] as const;

export const PATH_SYNTAXES = ["express4", "express5", "fastify", "hono", "braces", "convention"] as const;
export const OVERLAPS = ["first", "last", "specific"] as const;
export const IMPLICIT_ROUTES = ["resourceful", "methodName"] as const;
export const POSITIONALS = ["request", "response", "next", "other"] as const;
export const RESULTS = ["body", "ignored"] as const;

export type Meaning = (typeof MEANINGS)[number];

/** A decorator framework as plain data. Nothing is reported that depends on a member which is left out. */
export interface Description {
  /** As in `settings.routewise.framework`, and in the route table. */
  readonly name: string;
  /** The packages, import specifiers and `./paths` that its decorators come from. By default, anywhere. */
  readonly from?: readonly string[];
  /** What each decorator means, by the name under which it is exported. */
  readonly decorators: Readonly<Record<string, Meaning>>;
  /** What arguments without a decorator get: the request value of their own name, or these objects by position. */
  readonly arguments?: "by-name" | readonly (typeof POSITIONALS)[number][];
  /** What becomes of the value that a handler returns. */
  readonly result?: (typeof RESULTS)[number];
  readonly paths?: (typeof PATH_SYNTAXES)[number];
  /** Which route serves a request that several match. */
  readonly overlap?: (typeof OVERLAPS)[number];
  /** The routes that public methods have without a decorator. */
  readonly implicitRoutes?: (typeof IMPLICIT_ROUTES)[number];
  /** The classes, or whole packages, of the errors that are answered with a status of their own. */
  readonly errors?: readonly string[];
}

/** One entry for each of the space-separated names. */
export function meaning(meant: Meaning, names: string): Record<string, Meaning> {
  return Object.fromEntries(names.split(" ").map((name) => [name, meant]));
}

/** `Get` means `GET`, and so on. */
export function verbs(names: string): Record<string, Meaning> {
  return Object.fromEntries(names.split(" ").map((name) => [name, name.toUpperCase() as Meaning]));
}
