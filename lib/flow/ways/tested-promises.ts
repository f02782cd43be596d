import type { Node } from "oxc-parser";
import { Frame } from "../../source/evaluate/frame.js";
import { isFunction, unwrap, walk } from "../../source/syntax.js";
import { methodNameOf } from "../callees.js";
import { isPromise, returnsPromise, sourceOf } from "../promises.js";

/** A test whose outcome is fixed, since it looks at a promise and not at its value. */
export interface PromiseTest {
  readonly promise: Node;
  readonly outcome: boolean;
}

/** `test` has no `!`, `&&` or `||` of its own. */
export function promiseTestOf(test: Node, frame: Frame): PromiseTest | undefined {
  if (test.type === "BinaryExpression") {
    const isComparison = /^[=!]==?$/.test(test.operator);
    if (!isComparison || !/^(?:true|false|null|undefined)$/.test(frame.file.textOf(test.right))) return undefined;
    const promise = unwrap(test.left);
    return isUnawaited(promise, frame) ? { promise, outcome: test.operator.startsWith("!") } : undefined;
  }
  if (isUnawaited(test, frame)) return { promise: test, outcome: true };
  const predicate = promisingPredicateOf(sourceOf(test, frame), frame);
  return predicate && { promise: predicate, outcome: true };
}

/** The callback of `some` or `every`, if it gives promises. */
function promisingPredicateOf(node: Node, frame: Frame): Node | undefined {
  if (node.type !== "CallExpression" || !/^(?:some|every)$/.test(methodNameOf(node) ?? "")) return undefined;
  const [callback] = node.arguments;
  const isAwaited = frame.file.text.slice(0, node.start).trimEnd().endsWith("await");
  if (!callback || !isFunction(callback) || isAwaited) return undefined;
  const value = frame.valueOf(callback);
  return value.kind === "function" && returnsPromise(new Frame(value)) ? callback : undefined;
}

function isUnawaited(node: Node, frame: Frame): boolean {
  return isPromise(node, frame) && (node.type !== "Identifier" || !isEverAwaited(node.name, frame));
}

/** The text of the fact that a variable has been given a promise. */
export function promiseFactOn(name: string): string {
  return `${name} is a promise`;
}

/** `if (pending) await pending` asks whether there is a promise, not what it holds. */
export function isEverAwaited(name: string, frame: Frame): boolean {
  let isAwaited = false;
  walk(frame.node, (inner) => {
    if (inner.type === "AwaitExpression") isAwaited ||= frame.file.textOf(inner.argument) === name;
  });
  return isAwaited;
}

/** Whether an expression makes a boolean of a promise, which is then not awaited by being returned. */
export function coercesPromise(written: Node, frame: Frame, isTested = false): boolean {
  const node = unwrap(written);
  const operand = booleanOperandOf(node);
  if (operand) return coercesPromise(operand, frame, true);
  if (node.type === "LogicalExpression")
    return coercesPromise(node.left, frame, node.operator === "&&") || coercesPromise(node.right, frame, isTested);
  if (isTested || node.type === "BinaryExpression") return promiseTestOf(node, frame) !== undefined;
  return promisingPredicateOf(node, frame) !== undefined;
}

/** The `x` of `!x` and of `Boolean(x)`. */
export function booleanOperandOf(node: Node): Node | undefined {
  if (node.type === "UnaryExpression") return node.operator === "!" ? node.argument : undefined;
  const isCast = node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "Boolean";
  return isCast ? node.arguments[0] : undefined;
}
