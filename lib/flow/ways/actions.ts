import type { Node } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import type { CallTerm, Term, Value } from "../../source/values/value.js";

/** What becomes of the result of an expression. */
export type Use = "dropped" | "awaited" | "returned" | "kept";

/** An installed function that is given a tracked term as its first argument. */
export interface Receiver {
  readonly name: string;
  readonly otherArgs: () => readonly Value[];
}

/** The call that a callback is given to. */
export interface Given {
  readonly use: Use;
  readonly method: string | undefined;
  readonly late: boolean;
}

/** Something that code does with a tracked term, or that bears on it. */
export type Act =
  | { readonly kind: "call"; readonly term: CallTerm; readonly use: Use }
  | { readonly kind: "assign"; readonly term: Term; readonly value: Value }
  | { readonly kind: "await"; readonly term: Term }
  /** `truth` is the term's own on this way, where the test is of nothing else. */
  | { readonly kind: "test"; readonly term: Term; readonly truth: boolean | undefined }
  /** It goes where it is not followed. */
  | { readonly kind: "pass"; readonly term: Term; readonly use: Use; readonly receiver?: Receiver }
  /** A function that can reach the terms goes where it is not followed. */
  | { readonly kind: "callback"; readonly terms: readonly Term[]; readonly frame: Frame; readonly call?: Given }
  /** A promise is tested in place of its value. Only the way on which the test goes `asWritten` is ever taken. */
  | { readonly kind: "tested-promise"; readonly asWritten: boolean; readonly canAwait: boolean }
  | { readonly kind: "catch" };

export interface Action {
  readonly act: Act;
  /** Equal for the same act at the same place, reached through the same calls. */
  readonly id: string;
  readonly origin: Span;
  /** The same, or the call by which the first function leads there. */
  readonly span: Span;
  /** It happens only after the first function has returned. */
  readonly late: boolean;
}

/** What the walk needs to know of the tracked terms. */
export interface Observer {
  /** Whether an act is worth recording, or ends its way by throwing. */
  judge(act: Act): "ignore" | "record" | "throw";
  /** Whether to follow a term into the functions that it is given to. */
  follows(term: Term): boolean;
  /** What a term is certain to be: a constant, or `present`, some object. */
  valueOf(term: Term): Value | "present" | undefined;
  readonly recordsTestedPromises: boolean;
  /** The function is given an error as its first argument, and never runs without one. */
  readonly isGivenError?: boolean;
}

export interface Expression {
  readonly node: Node;
  readonly frame: Frame;
}

export interface Exit {
  /** `end` is the closing brace. */
  readonly kind: "return" | "throw" | "end";
  readonly span: Span;
  /** What is returned or thrown, as it is written there. */
  readonly written?: Expression;
  /** The same, or what the function that is called there returns on this way. */
  readonly expression?: Expression;
  /** Whether what is returned is truthy, if that is known. */
  readonly truth?: boolean;
}
