import type { Node } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import type { CallTerm, Term, Value } from "../../source/values/value.js";
import { initialState, type State, TooManyWays } from "./state.js";
import { walkFunction } from "./statements.js";

/** What becomes of the result of an expression. */
export type Use = "dropped" | "awaited" | "returned" | "kept";

/** Something that a function does with a tracked term. */
export type Action = { readonly span: Span } & (
  | { readonly kind: "call"; readonly term: CallTerm; readonly use: Use }
  | { readonly kind: "assign"; readonly term: Term; readonly value: Value }
  | { readonly kind: "test"; readonly term: Term }
  /** It goes to code that is not followed: an installed function, or a callback that may run later. */
  | { readonly kind: "pass"; readonly term: Term; readonly callback?: Frame }
  | { readonly kind: "catch" }
);

/** Says what an action means, if anything. An effect of the kind `throw` ends its way. */
export type Observer<Effect> = (action: Action) => readonly Effect[];

export interface Exit {
  /** `end` is the closing brace. */
  readonly kind: "return" | "throw" | "end";
  readonly span: Span;
  /** What is returned or thrown. */
  readonly expression?: { readonly node: Node; readonly frame: Frame };
}

export interface Way<Effect> {
  readonly effects: readonly Effect[];
  readonly exit: Exit;
  /** False if no request may be able to take it. */
  readonly possible: boolean;
}

export interface Leaving<Effect> {
  readonly state: State<Effect>;
  readonly exit: Exit;
  /** A call that may fail, as opposed to a `throw`. */
  readonly implicit?: boolean;
}

/** Where a walk is, and where the ways that leave from there are gathered. */
export interface Walk<Effect> {
  readonly frame: Frame;
  readonly observe: Observer<Effect>;
  readonly callers: readonly Node[];
  /** What the callers do with this function's result. */
  readonly resultUse: Use;
  readonly budget: { calls: number };
  readonly returns: Leaving<Effect>[];
  readonly throws: Leaving<Effect>[];
  readonly breaks: State<Effect>[];
  readonly continues: State<Effect>[];
}

const CALL_BUDGET = 300;

/** The ways through a function that differ in their effects or exits, or `undefined` if they cannot be told. */
export function waysThrough<Effect extends { kind: string }>(
  frame: Frame,
  observe: Observer<Effect>,
): Way<Effect>[] | undefined {
  if (!frame.node.body || frame.node.generator || /\barguments\b/.test(frame.file.textOf(frame.node))) return undefined;
  const walk: Walk<Effect> = {
    frame,
    observe,
    callers: [],
    resultUse: "returned",
    budget: { calls: CALL_BUDGET },
    returns: [],
    throws: [],
    breaks: [],
    continues: [],
  };
  try {
    walkFunction([initialState<Effect>()], walk);
  } catch (error) {
    if (error instanceof TooManyWays) return undefined;
    throw error;
  }
  return [...walk.returns, ...walk.throws.filter(({ implicit }) => !implicit)].map(({ state, exit }) => ({
    effects: state.effects,
    exit,
    possible: !state.doubtful && !(state.unmatched && exit.kind === "end"),
  }));
}
