export type GrammarName =
  | "express4"
  | "express5"
  /** Express 5, after Nest has converted the wildcards of Express 4. */
  | "nest-express5"
  | "fastify"
  | "hono"
  /** koa-router 7 to 9, on path-to-regexp 1. */
  | "koa-legacy"
  /** Koa's router on path-to-regexp 6. */
  | "koa6"
  /** Koa's router on path-to-regexp 8. */
  | "koa8"
  | "convention"
  /** `{id}` beside the syntax of Express 4, as in tsoa and LoopBack. */
  | "braces";

/** How a router reads paths, and chooses among those that match. */
export interface Routing {
  grammar: GrammarName;
  precedence: "first" | "last" | "specific";
  caseSensitive: boolean;
  strictTrailingSlash: boolean;
}

/** Offsets into a pattern's text. */
export interface Span {
  start: number;
  end: number;
}

export interface PathParameter extends Span {
  /** The key that a handler reads: a number for an unnamed group, `*` for Fastify's wildcard. */
  name: string;
  optional: boolean;
  /** Stands for any number of segments. */
  wildcard: boolean;
  /** Arrives as an array of segments. */
  array: boolean;
  /** The source of the regular expression that the value must match. */
  constraint?: string;
}

export type PathProblemKind =
  | "adjacent-parameters"
  | "duplicate-parameter"
  | "foreign-syntax"
  | "invalid-syntax"
  | "misplaced-optional"
  | "misplaced-wildcard"
  | "misread-name"
  | "missing-name"
  | "missing-slash"
  | "query-string"
  | "unrequestable-text";

export interface PathProblem extends Span {
  kind: PathProblemKind;
  /** The router refuses the path at start-up. */
  fatal: boolean;
  /** A clause, without capital or full stop, that says what the router does. */
  explanation: string;
  /** Path text for the span, not escaped for a string literal. */
  replacement?: string;
}

interface TextPart extends Span {
  kind: "text";
  text: string;
}

/** A stretch of the URL that varies. */
export interface ValuePart {
  kind: "value";
  /** Absent where the router keeps nothing of what it matched. */
  parameter?: PathParameter;
  /** The regular expression for the value. */
  source: string;
  spansSegments: boolean;
}

/** A piece of regular expression that Express 4 passes through. It may bind to the character before it. */
interface RawPart {
  kind: "raw";
  source: string;
}

interface OptionalPart {
  kind: "optional";
  parts: Part[];
}

export type RequiredPart = TextPart | ValuePart | RawPart;
export type Part = RequiredPart | OptionalPart;

/** A RegExp route, which sees what is left of the URL after its prefix. */
export interface MountedRegExp {
  prefix: Pattern;
  source: string;
  flags: string;
  /** The parameter that each capturing group fills, in order. */
  groups: readonly (PathParameter | undefined)[];
}

export interface Pattern {
  readonly text: string;
  readonly routing: Routing;
  readonly parameters: readonly PathParameter[];
  readonly problems: readonly PathProblem[];
  // The remaining members serve this folder alone.
  readonly parts: readonly Part[];
  /** A regular expression for the path, without anchors or a tolerated trailing slash. */
  readonly expression: string;
  /** Whether `expression` is just what the router matches. If not, no comparison is certain. */
  readonly exact: boolean;
  readonly regExp?: MountedRegExp;
}

export function isRefused(pattern: Pattern): boolean {
  return pattern.problems.some((problem) => problem.fatal);
}
