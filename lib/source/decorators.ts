import type { Decorator, Node } from "oxc-parser";
import { call, runFunction } from "./evaluate/calls.js";
import { evaluate, evaluateList } from "./evaluate/expressions.js";
import type { Scope } from "./evaluate/scope.js";
import type { Span } from "./files/source-file.js";
import { flatten, whyUnknown } from "./values/questions.js";
import { isCall, memberOfTerm, type Origin, originOf, rootTerm } from "./values/terms.js";
import {
  type CallTerm,
  defer,
  force,
  type FunctionValue,
  type Item,
  type Lazy,
  optionsOf,
  primitive,
  type Term,
  UNDEFINED,
  type Value,
} from "./values/value.js";

interface Written {
  /** The `@…` in the source that this came from, perhaps by way of wrappers. */
  readonly span: Span;
  /** It is applied on some condition only. */
  readonly uncertain: boolean;
}

/** An installed decorator that is applied. */
export interface InstalledDecorator extends Written {
  readonly kind: "installed";
  readonly origin: Origin;
  readonly args: readonly Item[];
  /** False for `@Body` written without its parentheses. */
  readonly called: boolean;
  /** For a decorator that a factory made, the call of that factory, which `origin` then names. */
  readonly madeBy?: CallTerm;
}

export type AppliedDecorator =
  | InstalledDecorator
  /** It puts another function in the method's place. */
  | (Written & { readonly kind: "replacement"; readonly keepsMetadata: boolean | undefined })
  | (Written & { readonly kind: "unknown"; readonly reason: string });

/** What is decorated: a class, a member by its name, or a parameter of that member. */
export interface Decorated {
  readonly name?: string;
  readonly index?: number;
}

/** Says whether an installed function only applies the decorators that it is given, from left to right. */
export type IsCombinator = (origin: Origin) => boolean;

/**
 * What a list of decorators comes to, in the order in which they take effect: from the bottom up, with the
 * project's own wrappers and combinations opened.
 */
export function applyDecorators(
  decorators: readonly Decorator[],
  scope: Scope,
  decorated: Decorated,
  isCombinator: IsCombinator = () => false,
): AppliedDecorator[] {
  if (decorators.length === 0) return [];
  const expand = (lazy: Lazy, written: Written): AppliedDecorator[] => {
    const options = optionsOf(lazy);
    const here = options.length > 1 ? { ...written, uncertain: true } : written;
    return options.flatMap((value) => {
      if (value.kind === "function") return observe(value, decorated, here, expand);
      const found = installed(value, here);
      if (!found) return [{ ...here, kind: "unknown", reason: whyUnknown(value) }];
      if (!isCombinator(found.origin)) return [found];
      return flatten(found.args).flatMap((part) =>
        expand(part.value, { ...here, uncertain: here.uncertain || part.uncertain }),
      );
    });
  };
  return decorators.toReversed().flatMap((decorator) => {
    const value = scope.interpreter.afresh(() => force(evaluateDecorator(decorator.expression, scope)));
    return expand(value, { span: scope.file.span(decorator), uncertain: false });
  });
}

/** Most objects that an installed decorator is given only document the route, so they wait until they are asked for. */
function evaluateDecorator(node: Node, scope: Scope): Lazy {
  const takesObject = node.type === "CallExpression" && node.arguments.some(({ type }) => type === "ObjectExpression");
  if (!takesObject || node.callee.type !== "Identifier") return evaluate(node, scope);
  const callee = force(evaluate(node.callee, scope));
  if (!originOf(callee)?.package) return evaluate(node, scope);
  const args = node.arguments.flatMap((argument): Item[] => {
    if (argument.type !== "ObjectExpression") return evaluateList([argument], scope);
    const value = defer(() => scope.interpreter.afresh(() => evaluate(argument, scope)));
    return [{ value, span: scope.file.span(argument) }];
  });
  return call(callee, UNDEFINED, { scope, node, args, span: scope.file.span(node) });
}

function installed(value: Value, written: Written): InstalledDecorator | undefined {
  const { span, uncertain } = written;
  const bare = originOf(value);
  if (bare) return { kind: "installed", span, uncertain, origin: bare, args: [], called: false };
  if (!isCall(value)) return undefined;
  const madeBy = isCall(value.parent) ? value.parent : undefined;
  const origin = originOf((madeBy ?? value).parent);
  return origin && { kind: "installed", span, uncertain, origin, args: value.call.args, called: true, madeBy };
}

/** Calls a decorator of the project's with stand-ins, to see what it does to them. */
function observe(
  decorator: FunctionValue,
  { name, index }: Decorated,
  written: Written,
  expand: (lazy: Lazy, written: Written) => AppliedDecorator[],
): AppliedDecorator[] {
  const { interpreter } = decorator.scope;
  const [target, descriptor] = [rootTerm("target"), rootTerm("descriptor")];
  const method = memberOfTerm(descriptor, "value") as Term;
  const args =
    name === undefined ? [target] : [target, primitive(name), index === undefined ? descriptor : primitive(index)];
  const firstCall = interpreter.calls.length;
  const result = force(interpreter.afresh(() => runFunction(decorator, UNDEFINED, args)));
  const calls = [...new Set([...target.passedTo, ...method.passedTo])].sort((a, b) => a.call.order - b.call.order);
  const applied = calls.flatMap((call): AppliedDecorator[] => {
    const here = { ...written, uncertain: written.uncertain || call.call.condition !== undefined };
    const origin = originOf(call.parent);
    if (origin?.name === "Reflect.defineMetadata")
      return [{ ...here, kind: "installed", origin, args: call.call.args, called: true }];
    return call.call.args[0]?.value === target && origin?.package !== "" ? expand(call.parent, here) : [];
  });
  if ([target, descriptor].some((given) => given.escapes.length > 0)) {
    applied.push({ ...written, kind: "unknown", reason: "it hands its target to code that cannot be read" });
  }
  const returnedMethod = result.kind === "object" ? result.properties.get("value") : undefined;
  const replacement = force(returnedMethod ?? memberOfTerm(descriptor, "value"));
  if (replacement === method || name === undefined) return applied;
  const touchesMetadata = interpreter.calls
    .slice(firstCall)
    .some((call) => /Metadata|setPrototypeOf/.test(call.parent.name));
  const isPlain =
    replacement.kind === "function" && calls.length === 0 && !touchesMetadata && method.escapes.length === 0;
  return [{ ...written, kind: "replacement", keepsMetadata: isPlain ? false : undefined }, ...applied];
}
