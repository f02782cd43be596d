import { evaluate } from "../source/evaluate/expressions.js";
import type { Scope } from "../source/evaluate/scope.js";
import type { Span } from "../source/files/source-file.js";
import type { Parameter } from "../source/syntax.js";
import type { Code } from "./code/code.js";
import type { Source } from "./dialect.js";
import type { Filter } from "./filter.js";
import type { BindingLookup } from "./parameters/facts.js";
import { CIRCULAR, once, simple } from "./shapes/build.js";
import { type Shape, shapeOf } from "./shapes/index.js";
import { shapeOfValue } from "./shapes/values.js";

/** What the framework passes for one argument of a handler. */
export interface Binding extends BindingLookup {
  /** `custom` is computed by `code`; `other` is known and is none of these; `unknown` may be anything. */
  readonly source: Exclude<Source, "state"> | "request" | "response" | "next" | "custom" | "other" | "unknown";
  /** The value that it takes from its source. Without a name it takes them all. */
  readonly name: string | undefined;
  /** The name as it is written, or else the decorator. */
  readonly span: Span;
  /** The decorator, or the argument if it has none. */
  readonly declaration: Span;
  readonly argument: Argument;
  /** The pipes that are bound to this argument alone. */
  readonly pipes: readonly Filter[];
  readonly code?: Code;
}

export interface Argument {
  /** Absent if it is destructured. */
  readonly name: string | undefined;
  readonly span: Span;
  /** The declared type. */
  readonly type: Span | undefined;
  /** Its declared type, or else that of its default. */
  readonly shape: Shape;
  /** It is marked with `?`, or has a default. */
  readonly optional: boolean;
  /** @internal */
  readonly parameter: Parameter;
  /** @internal */
  readonly scope: Scope;
}

/** @internal */
export function argumentAt(parameter: Parameter, scope: Scope): Argument {
  const { name, type, optional, defaultValue } = parameter;
  const shape = once((): Shape => {
    if (type) return shapeOf(type, scope);
    if (!defaultValue) return simple("any");
    return shapeOfValue(
      scope.interpreter.afresh(() => evaluate(defaultValue, scope)),
      scope,
      true,
    );
  }, CIRCULAR);
  return {
    get shape(): Shape {
      return shape();
    },
    name,
    span: spanOfName(parameter, scope),
    type: type && scope.file.span(type),
    optional: optional || defaultValue !== undefined,
    parameter,
    scope,
  };
}

function spanOfName({ name, pattern, decorators }: Parameter, { file }: Scope): Span {
  if (name === undefined) return file.span(pattern);
  // The parser counts the decorators of an optional parameter as part of its name.
  const start = file.text.indexOf(name, Math.max(pattern.start, decorators.at(-1)?.end ?? 0));
  return file.span({ start, end: start + name.length });
}
