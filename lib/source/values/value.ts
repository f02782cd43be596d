import type { CallExpression, Class, Decorator, NewExpression } from "oxc-parser";
import type { Scope } from "../evaluate/scope.js";
import type { Span } from "../files/source-file.js";
import { LIMITS, pastLimit } from "../limits.js";
import type { FunctionNode } from "../syntax.js";

/** What an expression is known to be, without running it. */
export type Value =
  | Primitive
  | RegExpValue
  | ArrayValue
  | ObjectValue
  | FunctionValue
  | ClassValue
  | Instance
  | Namespace
  | Term
  | Either
  | Unknown;

/** A value, or the means to get it. Imports stay deferred until needed, so that their files are not parsed. */
export type Lazy = Value | Deferred;

export interface Deferred {
  readonly kind: "deferred";
  /** Until it is forced; from then on, its value. */
  state: (() => Lazy) | Value;
  /** For an import: where it leads, if a look at the text of that file shows that it is plainly a class. */
  readonly plainClass?: () => ClassReference | undefined;
}

/** A class that a file exports. It stays true of the file's later versions, for as long as they declare the class. */
export interface ClassReference {
  readonly path: string;
  readonly name: string;
}

export interface Primitive {
  readonly kind: "primitive";
  readonly value: string | number | boolean | null | undefined;
  /** The expression that made it. */
  readonly span?: Span;
  /** It stands in for a setting that is not given, as in `process.env.BASE ?? "/api"`. */
  readonly isFallback?: boolean;
}

export interface RegExpValue {
  readonly kind: "regexp";
  readonly source: string;
  readonly flags: string;
  readonly span: Span;
}

export interface ArrayValue {
  readonly kind: "array";
  items: Item[];
  /** It stands for one of these. */
  readonly table?: "Map" | "Set";
  readonly madeUnder?: Condition;
}

export interface Item {
  readonly value: Lazy;
  /** It may be absent. An unknown, uncertain item stands for any number of items. */
  readonly uncertain?: boolean;
  /** Where it was put into the list. */
  readonly span?: Span;
}

export interface ObjectValue {
  readonly kind: "object";
  readonly properties: Map<string, Lazy>;
  /** Where each key is written. */
  readonly keys?: Map<string, Span>;
  /** Where each value is written. */
  readonly valueSpans?: Map<string, Span>;
  readonly isEnum?: boolean;
  /** It may have properties that could not be read. */
  open: boolean;
  /** What was spread into it and could not be read. */
  unread?: readonly Value[];
  readonly madeUnder?: Condition;
  readonly span?: Span;
}

export interface FunctionValue {
  readonly kind: "function";
  readonly node: FunctionNode;
  readonly scope: Scope;
  readonly name: string | undefined;
  /** The class that declares it as a method. */
  readonly home?: ClassValue;
  readonly bound?: { readonly self: Value; readonly args: readonly Lazy[] };
  readonly properties: Map<string, Lazy>;
}

export interface ClassValue {
  readonly kind: "class";
  readonly node: Class;
  readonly scope: Scope;
  readonly name: string | undefined;
  readonly base: Lazy | undefined;
  readonly properties: Map<string, Lazy>;
}

/** Says what a container supplies for a dependency of this declared type, or `undefined` to go by the type. */
export type Injector = (declared: Value, decorators: readonly Decorator[], scope: Scope) => Value | undefined;

export interface Instance {
  readonly kind: "instance";
  readonly class: ClassValue;
  readonly properties: Map<string, Lazy>;
  /** The arguments of `new`. Without them its dependencies are known by their declared types. */
  readonly args?: readonly Lazy[];
  /** Stands for the part of it that an installed base class made. */
  inherited?: Term;
  readonly injector?: Injector;
  readonly madeUnder?: Condition;
  readonly span?: Span;
}

export interface Namespace {
  readonly kind: "namespace";
  readonly member: (name: string) => Lazy;
  readonly names: () => readonly string[] | undefined;
}

/**
 * Something whose code is not read, known by how it was reached: `express.Router()` is a `call` of the `member`
 * `Router` of the `module` `express`. A term remembers what start-up code did with it.
 */
export interface Term {
  readonly kind: "term";
  /** A `root` is a stand-in that a reader passes as an argument; `typed` is some value of the parent's type. */
  readonly step: "module" | "global" | "root" | "member" | "call" | "new" | "typed";
  readonly name: string;
  readonly parent?: Term;
  readonly call?: Call;
  readonly members: Map<string, Lazy>;
  /** The calls of this term, and the calls of other terms that were given it. */
  readonly calls: CallTerm[];
  readonly passedTo: CallTerm[];
  /** Where it was handed to code that could not be read. */
  readonly escapes: Span[];
}

export type CallTerm = Term & { readonly parent: Term; readonly call: Call };

export interface Call {
  readonly self: Value;
  readonly args: readonly Item[];
  readonly span: Span;
  readonly node?: CallExpression | NewExpression;
  readonly scope: Scope;
  /** Its place among all the calls of start-up. */
  readonly order: number;
  readonly condition: Condition | undefined;
  /** The callback that makes it, if that runs at a time of its own. Calls of different batches have no known order. */
  readonly batch?: object;
}

/** A branch that start-up may or may not take, inside the branches around it. It is known by its identity. */
export interface Condition {
  readonly outer: Condition | undefined;
}

interface Either {
  readonly kind: "either";
  readonly options: readonly Value[];
}

export interface Unknown {
  readonly kind: "unknown";
  /** A clause that completes "this cannot be read, because …". */
  readonly reason: string;
  readonly span?: Span;
  /** The string that it is while every setting in it has its fallback. */
  readonly byDefault?: string;
  /** The call of unreadable code that gave it. */
  readonly call?: Call;
}

export const UNDEFINED: Primitive = { kind: "primitive", value: undefined };

export function primitive(value: Primitive["value"], span?: Span): Value {
  if (typeof value === "string" && value.length > LIMITS.valueSize) return unknown(pastLimit("valueSize"), span);
  return { kind: "primitive", value, span };
}

export function unknown(reason = "it is only known at run time", span?: Span): Unknown {
  return { kind: "unknown", reason, span };
}

export function arrayOf(values: readonly Lazy[], madeUnder?: Condition): ArrayValue {
  return { kind: "array", items: values.map((value) => ({ value })), madeUnder };
}

export function defer(get: () => Lazy): Deferred {
  return { kind: "deferred", state: get };
}

const CIRCULAR = unknown("it is defined in terms of itself");

export function force(lazy: Lazy): Value {
  if (lazy.kind !== "deferred") return lazy;
  const { state } = lazy;
  if (typeof state !== "function") return state;
  lazy.state = CIRCULAR;
  return (lazy.state = force(state()));
}

export function optionsOf(lazy: Lazy): readonly Value[] {
  const value = force(lazy);
  return value.kind === "either" ? value.options : [value];
}

export function either(candidates: readonly Lazy[]): Lazy {
  if (candidates.length <= 1) return candidates[0] ?? UNDEFINED;
  return defer(() => {
    const options: Value[] = [];
    for (const option of candidates.flatMap(optionsOf)) {
      if (!options.some((other) => isSame(other, option))) options.push(option);
    }
    if (options.length > LIMITS.alternatives) return unknown(pastLimit("alternatives"));
    return options.length > 1 ? { kind: "either", options } : (options[0] ?? UNDEFINED);
  });
}

function isSame(a: Value, b: Value): boolean {
  if (a.kind === "primitive" && b.kind === "primitive") return a.value === b.value;
  return a === b || (a.kind === "unknown" && b.kind === "unknown");
}
