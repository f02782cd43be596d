import type { Span } from "../../source/files/source-file.js";
import type { Value } from "../../source/values/value.js";
import type { ErrorType } from "./types.js";

/** One way in which a function fails. */
export interface Thrown {
  readonly value: Value;
  /** Absent when nothing is known of what is thrown. */
  readonly type: ErrorType | undefined;
  /** The `throw`, or the `await` of a promise that comes from code which is not read. */
  readonly span: Span;
  /** There is no `throw` to point at: it is only that promises can reject. */
  readonly presumed: boolean;
  /** The calls that lead to it, outermost first. */
  readonly via: readonly { readonly name: string; readonly span: Span }[];
  /** It is thrown in the function itself, or in methods of the same object. */
  readonly own: boolean;
}

/** A failure that no caller can catch. */
export interface Stray {
  readonly kind: "floating" | "iteration" | "timer" | "subscription" | "executor";
  readonly span: Span;
  readonly thrown: Thrown;
}

/** A `throw` written in a `try`, and what its `catch` certainly makes of it. */
export interface Caught {
  readonly thrown: Thrown;
  /** What is thrown in its place. With none, it is swallowed. */
  readonly replacement: Thrown | undefined;
  readonly clause: Span;
}

/** A promise that is returned from a `try` without `await`. */
export interface Bypass {
  readonly span: Span;
  readonly clause: Span;
  /** Where `async` would go, if the function lacks it. */
  readonly asyncOffset: number | undefined;
}

export interface Summary {
  readonly throws: Thrown[];
  /** How the promise that it returns fails. */
  readonly rejects: Thrown[];
  /** These cover the function, and the methods of the same object that it calls. */
  readonly strays: Stray[];
  readonly caught: Caught[];
  readonly bypasses: Bypass[];
  /** `new X()` as a statement of its own. */
  readonly dropped: { readonly value: Value; readonly span: Span }[];
}

export function emptySummary(): Summary {
  return { throws: [], rejects: [], strays: [], caught: [], bypasses: [], dropped: [] };
}
