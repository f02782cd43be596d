import type { Node } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import { isNullish, truthOf } from "../../source/values/questions.js";
import type { Value } from "../../source/values/value.js";

/** What is supposed for a trial of a function. */
export interface Premise {
  /** Whether a value that is reached from the arguments is the one that is `undefined`. */
  isMissing(value: Value): boolean;
  /** What a call gives, where the caller knows better than the code shows. */
  resultOf(call: Node, frame: Frame): Value | undefined;
  /** Whether a call or assignment refuses the request. */
  refuses(node: Node, frame: Frame): boolean;
}

/** What is known of a value in one run. */
export interface Known {
  readonly truth?: boolean;
  readonly nullish?: boolean;
  readonly length?: number;
  readonly primitive?: { readonly value: unknown };
  /** It follows from the missing value. */
  readonly tainted?: boolean;
}

/** One way through a function, so far. */
export interface Run {
  readonly frame: Frame;
  readonly variables: Map<string, Known>;
  /** The missing value has had a say in which way was taken. */
  swayed: boolean;
  refused: boolean;
}

export interface Ending {
  readonly kind: "return" | "throw" | "crash";
  readonly result: Known;
  readonly run: Run;
}

/** Unwinds an expression that certainly fails. */
export class Abrupt extends Error {
  constructor(readonly kind: "throw" | "crash") {
    super(kind);
  }
}

/** The function is too large, or has a statement that is not followed. */
export class Untriable extends Error {}

export function constant(value: unknown, tainted?: boolean): Known {
  return { truth: Boolean(value), nullish: value === undefined || value === null, primitive: { value }, tainted };
}

export function knownOf(value: Value): Known {
  if (value.kind === "primitive") return constant(value.value);
  const truth = truthOf(value);
  const isCounted = value.kind === "array" && value.items.every(({ uncertain }) => !uncertain);
  return { truth, nullish: truth ? isNullish(value) : undefined, length: isCounted ? value.items.length : undefined };
}

export function forked(run: Run): Run {
  return { ...run, variables: new Map(run.variables) };
}
