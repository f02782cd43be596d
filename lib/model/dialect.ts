import type { Span } from "../source/files/source-file.js";
import type { Term, Value } from "../source/values/value.js";

/** Where in a request a value comes from. `state` is whatever earlier code has put on the request. */
export type Source = "path" | "query" | "body" | "header" | "host" | "state";

/** Something that code does to the exchange. */
export type Deed =
  | {
      readonly kind: "answer";
      /** Absent if this sets none, and `unknown` if it cannot be read. */
      readonly status?: number | "unknown";
      /** A status that is given where the framework takes none, as in `send(404)`. */
      readonly ignoredStatus?: number;
      /** The body is certainly a stream. */
      readonly streams?: boolean;
      /** It only closes the response, which does no harm to one that has been sent. */
      readonly closes?: boolean;
    }
  | { readonly kind: "status"; readonly status: number | "unknown" }
  | { readonly kind: "next"; readonly withError: boolean }
  /** Code that is not followed can now answer, or hand on. */
  | { readonly kind: "handoff"; readonly of: "response" | "next" }
  | { readonly kind: "throw" }
  | { readonly kind: "catch" };

export type Effect = Deed & {
  readonly span: Span;
  /** For a call: what becomes of its result. */
  readonly use?: "dropped" | "awaited" | "returned" | "kept";
  /** For a handoff to a callback: it certainly answers, and only after the function has returned. */
  readonly late?: boolean;
};

export type Reach = "request" | "response" | "next";

/**
 * How code talks to one framework. Its objects are named by trails from the stand-ins that a reader passes as
 * arguments: `request.params`, `response.json()`, `context.body=`.
 */
export interface Dialect {
  /** Trails that mean the same as a shorter one: `response.status()` is `response`. */
  readonly aliases: Readonly<Record<string, string>>;
  /** Objects whose properties are request values. */
  readonly collections: Readonly<Record<string, Source>>;
  /** Calls that give the request value named by their first argument. */
  readonly getters: Readonly<Record<string, Source>>;
  /** What each call and assignment does. Any other call on something that reaches the response is a handoff. */
  readonly deeds: Readonly<Record<string, (args: readonly Value[]) => readonly Deed[]>>;
  /** What can be reached from an object. */
  readonly reaches: Readonly<Record<string, readonly Reach[]>>;
}

/** A table's own entry: trails come from the user's code, and may be `constructor`. */
export function entryOf<Entry>(table: Readonly<Record<string, Entry>>, key: string): Entry | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

/** How a term was reached, with aliases resolved in all but its last step. */
export function trailOf(term: Term, dialect: Dialect): string {
  if (!term.parent) return term.name;
  return term.step === "member"
    ? `${meaningOf(term.parent, dialect)}.${term.name}`
    : `${meaningOf(term.parent, dialect)}()`;
}

/** What a term is. */
export function meaningOf(term: Term, dialect: Dialect): string {
  const trail = trailOf(term, dialect);
  return entryOf(dialect.aliases, trail) ?? trail;
}
