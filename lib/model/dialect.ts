import type { Use } from "../flow/ways/index.js";
import type { Span } from "../source/files/source-file.js";
import { argumentOf, isCall } from "../source/values/terms.js";
import type { Term, Value } from "../source/values/value.js";
import type { Way } from "./code/ways.js";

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
      /** It is a redirect that leaves its status to the framework. */
      readonly redirectsPlainly?: boolean;
    }
  | { readonly kind: "status"; readonly status: number | "unknown" }
  | { readonly kind: "next"; readonly withError: boolean }
  /** Code that is not followed can now answer, or hand on. */
  | { readonly kind: "handoff"; readonly of: "response" | "next"; readonly streams?: boolean }
  /** It throws away what the rest of the chain gives. */
  | { readonly kind: "discard" }
  | { readonly kind: "throw" }
  | { readonly kind: "catch" };

/** What code shows beyond the deeds of a dialect. */
export type Sign =
  /** A test has shown that nothing has been sent yet. */
  | { readonly kind: "unsent" }
  /** The response object is awaited. */
  | { readonly kind: "await" }
  /** A promise is tested in place of its value. Only the way on which the test goes `asWritten` is ever taken. */
  | { readonly kind: "tested-promise"; readonly asWritten: boolean; readonly canAwait: boolean };

/** Something that happens on a way. The same one is on every way that passes its place. */
export type Effect = (Deed | Sign) & {
  /** In the function itself: where it is done, or the call that leads there. */
  readonly span: Span;
  /** Where it is done. */
  readonly origin: Span;
  /** For a call: what becomes of its result, and the method's name. */
  readonly use?: Use;
  readonly method?: string;
  /** For a call: its first argument may be an error. */
  readonly mayGiveError?: boolean;
  /** It happens only after the function has returned. */
  readonly late: boolean;
  /** For a handoff to a callback: the ways through that. */
  readonly ways?: readonly Way[];
};

type Reach = "request" | "response" | "next";

/**
 * How code talks to one framework. Its objects are named by trails from the stand-ins that a reader passes as
 * arguments: `request.params`, `response.json()`, `context.body=`. The trail `downstream` is the rest of the chain
 * as a value, which runs each time that it is subscribed to or returned.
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
  /** What installed functions do with an object as their first argument, given the others: `pipe(response)`. */
  readonly receivers?: Dialect["deeds"];
  /** Methods whose constant argument is a part of the trail: `context.getArgByIndex(0)`. */
  readonly indexers?: readonly string[];
  /** Methods of the response that throw once it has been sent, where a second answer does. */
  readonly headerSetters?: readonly string[];
  /** Trails that have the same value for every HTTP request. */
  readonly constants?: Readonly<Record<string, string>>;
}

/** A table's own entry: trails come from the user's code, and may be `constructor`. */
export function entryOf<Entry>(table: Readonly<Record<string, Entry>>, key: string): Entry | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

/** How a term was reached, with aliases resolved in all but its last step. */
export function trailOf(term: Term, dialect: Dialect): string {
  if (!term.parent) return term.name;
  const parent = meaningOf(term.parent, dialect);
  if (term.step === "member") return `${parent}.${term.name}`;
  const index = dialect.indexers?.includes(parent) && isCall(term) ? argumentOf(term, 0) : undefined;
  return `${parent}(${index?.kind === "primitive" ? index.value : ""})`;
}

/** What a term is. */
export function meaningOf(term: Term, dialect: Dialect): string {
  const trail = trailOf(term, dialect);
  return entryOf(dialect.aliases, trail) ?? trail;
}
