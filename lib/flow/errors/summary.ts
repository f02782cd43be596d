import type { Span } from "../../source/files/source-file.js";
import { unknown, type Value } from "../../source/values/value.js";
import type { Condition } from "./conditions.js";
import type { ErrorType } from "./types.js";

/** One way in which a function fails. */
export interface Thrown {
  readonly value: Value;
  /** Absent when nothing is known of what is thrown. */
  readonly type: ErrorType | undefined;
  /** The `throw`, or the call of code that is not read. */
  readonly span: Span;
  /** What is written after `throw`. */
  readonly argument?: Span;
  /** There is no `throw` to point at, only a `call` of code that is not read, or a `promise` that such code gave. */
  readonly presumed?: "call" | "promise";
  /** The name of the method that is called, where its object is not known and may be the project's own. */
  readonly method?: string;
  /** The calls that lead to it, outermost first. */
  readonly via: readonly { readonly name: string; readonly span: Span }[];
  /** It is thrown in the function itself, or in methods of the same object. */
  readonly own: boolean;
  /** What must hold for it to be reached. */
  readonly when: readonly Condition[];
  /** It got past a `catch` for want of an `await`, and that is reported in its place. */
  readonly bypassed?: boolean;
  /** It belongs to a stream, so it shows only once something subscribes. */
  readonly streamed?: boolean;
}

/** A failure that no caller can catch. */
export interface Stray {
  readonly kind: "floating" | "iteration" | "timer" | "callback" | "executor";
  readonly span: Span;
  readonly thrown: Thrown;
  /** The promise is a statement of its own in an async function. */
  readonly canAwait: boolean;
}

/** A `throw` written in a `try`, and what its `catch` certainly makes of it. */
export interface Caught {
  readonly thrown: Thrown;
  /** What is thrown in its place. */
  readonly replacement: Thrown | undefined;
  /** The status that the `catch` sets instead. With neither, the error is swallowed. */
  readonly status: Value | undefined;
  readonly clause: Clause;
}

export interface Clause {
  /** The word `catch`. */
  readonly span: Span;
  /** The name of its parameter. */
  readonly name: string | undefined;
  /** Its first statement, or its empty block. */
  readonly opening: Span;
}

/** A promise that is returned from a `try` without `await`. */
export interface Bypass {
  readonly span: Span;
  readonly clause: Span;
  /** Whether `await` may be written there as the function stands. */
  readonly canAwait: boolean;
  /** Where `async` would go, if the function lacks it and can take it. */
  readonly asyncAt: Span | undefined;
  /** A certain `promise`; what `next` gives, which is one in some frameworks; a `stream`; or the result of an `unread` call. */
  readonly what: "promise" | "next" | "stream" | "unread";
  /** Nothing in it is seen to reject, or it is a rejection that is written to get past the `catch`. */
  readonly mayBeHarmless?: boolean;
}

/** `new X()` as a statement of its own. */
export interface Dropped {
  readonly class: Value;
  readonly span: Span;
  /** It is the whole statement, so that `throw` can go before it. */
  readonly isStatement: boolean;
  /** False if the next statement throws, or returns nothing or `false`. */
  readonly goesOn: boolean;
}

export interface Summary {
  readonly throws: Thrown[];
  /** How the promise that it returns fails. */
  readonly rejects: Thrown[];
  /** The errors that a `catch` returns as its value. */
  readonly returnsCaught: { readonly thrown: Thrown; readonly span: Span }[];
  /** These cover the function, and the methods of the same object that it calls. */
  readonly strays: Set<Stray>;
  readonly caught: Set<Caught>;
  readonly bypasses: Set<Bypass>;
  readonly dropped: Set<Dropped>;
  /** Those of the other functions that it calls. */
  readonly callees: Set<Summary>;
}

export function emptySummary(): Summary {
  return {
    throws: [],
    rejects: [],
    returnsCaught: [],
    strays: new Set(),
    caught: new Set(),
    bypasses: new Set(),
    dropped: new Set(),
    callees: new Set(),
  };
}

/** Takes over the faults of a function that counts as part of another. */
export function adopt(inner: Summary, outer: Summary): void {
  for (const stray of inner.strays) outer.strays.add(stray);
  for (const caught of inner.caught) outer.caught.add(caught);
  for (const bypass of inner.bypasses) outer.bypasses.add(bypass);
  for (const dropped of inner.dropped) outer.dropped.add(dropped);
  for (const callee of inner.callees) outer.callees.add(callee);
}

export function presumedAt(span: Span, presumed: "call" | "promise"): Thrown {
  return { value: unknown(), type: undefined, span, presumed, via: [], own: false, when: [] };
}

/** The same failures, once it is known that they belong to a promise. */
export function ofPromise(failures: readonly Thrown[]): Thrown[] {
  return failures.map((thrown) => (thrown.presumed === "call" ? { ...thrown, presumed: "promise" } : thrown));
}

const KEPT_OF_A_CLASS = 4;

/** Each `throw` once, and only a few of each class, so that summaries stay small. */
export function distinct(failures: readonly Thrown[]): readonly Thrown[] {
  if (failures.length <= 1) return failures;
  const keptByClass = new Map<string, Thrown[]>();
  return failures.filter((thrown) => {
    const key = [thrown.presumed, thrown.own, thrown.bypassed, thrown.streamed, thrown.type?.name].join();
    const kept = keptByClass.get(key) ?? [];
    const isKnown = kept.some(({ span }) => span.start === thrown.span.start && span.file === thrown.span.file);
    if (isKnown || kept.length >= (thrown.presumed ? 1 : KEPT_OF_A_CLASS)) return false;
    keptByClass.set(key, [...kept, thrown]);
    return true;
  });
}
