import type { Span } from "../source/files/source-file.js";
import type { Value } from "../source/values/value.js";
import type { Code } from "./code/code.js";
import type { ErrorClass, ErrorValue } from "./code/failures.js";
import type { FilterParameters } from "./parameters/facts.js";

/** How widely something is bound. A `group` is a module, router or plugin. */
export type Level = "global" | "group" | "controller" | "route";

interface Bound extends FilterParameters {
  readonly name: string;
  /** Where it is bound. */
  readonly span: Span;
  /** @internal Where it is named inside a decorator of the project's own, if `span` is a use of that decorator. */
  readonly composedAt?: Span;
  readonly level: Level;
  /** It is bound on some condition only, or for some of the route's requests. */
  readonly uncertain: boolean;
  /** Absent if it is installed, or cannot be read. */
  readonly code: Code | undefined;
}

/** @internal One call by which a filter asks for a mark. */
export interface MarkLookup {
  readonly call: Span;
  readonly key: Value;
  /** Where it looks, in order. */
  readonly levels: readonly ("controller" | "route")[];
  /** What it makes of the values that it finds. */
  readonly gives: "first" | "merged" | "each";
}

/** Code that runs before, around or after a handler. */
export interface Filter extends Bound {
  readonly kind: "middleware" | "guard" | "interceptor" | "pipe" | "hook" | "before" | "around" | "after";
  /** Nothing is known of what it does. It may stand for several filters, or none. */
  readonly opaque: boolean;
  /** What it puts on the request beyond what its own code shows, such as the `user` of an installed base class. */
  readonly provides: readonly string[];
  /** Whether it refuses requests without credentials, where that is known other than from its code. */
  readonly authenticates?: boolean;
  /** @internal Whether all the code that it hands the request to is known to put nothing on it. */
  readonly keepsRequest?: () => boolean;
  /** @internal How it looks up the marks of a route. Absent if it cannot, and `unknown` if that cannot be told. */
  readonly lookups?: () => readonly MarkLookup[] | "unknown";
  /** Whether it takes an error from the code after it, or `undefined` if that cannot be told. */
  takes(error: ErrorValue): boolean | undefined;
  /** @internal */
  readonly value: Value;
}

/** Code that turns a thrown value into a response. */
export interface ExceptionFilter extends Bound {
  readonly catches: "all" | "unknown" | readonly ErrorClass[];
  /** It only reports what it catches, and leaves the answer to the framework. */
  readonly delegates?: boolean;
  /** @internal The status that its declaration gives to its answers. */
  readonly status?: number;
}

/** Whether an exception filter takes errors of a class, or `undefined` if that cannot be told. */
export function catchesClass({ catches }: ExceptionFilter, error: ErrorClass): boolean | undefined {
  if (typeof catches === "string") return catches === "all" ? true : undefined;
  const verdicts = catches.map((caught) => error.isA(caught));
  return verdicts.includes(true) ? true : verdicts.includes(undefined) ? undefined : false;
}
