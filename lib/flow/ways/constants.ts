import type { Node } from "oxc-parser";
import { changesIn } from "../../source/evaluate/locals.js";
import { areEqual } from "../../source/evaluate/operators.js";
import { parametersOf, unwrap } from "../../source/syntax.js";
import { isNullish, truthOf } from "../../source/values/questions.js";
import type { Value } from "../../source/values/value.js";
import { isTracked, trackingOf } from "../tracking.js";
import type { Walk } from "./walk.js";

/** The truth of an expression that shows it by its form. */
export function plainTruthOf(written: Node): boolean | undefined {
  const node = unwrap(written);
  if (node.type === "Literal") return Boolean(node.value);
  if (node.type === "Identifier" && node.name === "undefined") return false;
  if (node.type === "UnaryExpression" && node.operator === "void") return false;
  if (node.type === "TemplateLiteral") return node.quasis.some(({ value }) => value.raw !== "") || undefined;
  return /^(?:Object|Array|New|ArrowFunction|Function)Expression$/.test(node.type) || undefined;
}

/** What an expression is on every request: something that the framework fixes, or a helper's constant argument. */
function fixedValueOf(written: Node, { frame, observer, callers }: Walk): Value | "present" | undefined {
  const node = unwrap(written);
  if (trackingOf(frame).derives(node)) {
    const value = frame.valueOf(node);
    if (isTracked(value)) return observer.valueOf(value);
  }
  let root = node;
  while (root.type === "MemberExpression") root = unwrap(root.object);
  if (root.type !== "Identifier" || (callers.length === 0 && !observer.isGivenError)) return undefined;
  if (changesIn(frame.node).assigned.has(root.name)) return undefined;
  const declared = frame.declarationOf(root.name, root.start);
  if (!declared || !("rest" in declared)) return undefined;
  if (callers.length === 0)
    return node === root && declared.name === root.name && declared === parametersOf(frame.node)[0]
      ? "present"
      : undefined;
  const value = frame.valueOf(node);
  return value.kind === "primitive" ? value : value.kind === "function" ? "present" : undefined;
}

export function fixedTruthOf(node: Node, walk: Walk): boolean | undefined {
  const plain = plainTruthOf(node);
  if (plain !== undefined) return plain;
  const value = fixedValueOf(node, walk);
  return value === "present" || (value && truthOf(value));
}

function fixedEqualityOf(left: Node, right: Node, loosely: boolean, walk: Walk): boolean | undefined {
  const fixed = fixedValueOf(left, walk);
  if (fixed === undefined) return undefined;
  const other = walk.frame.valueOf(right);
  if (fixed !== "present") return areEqual(fixed, other, loosely);
  return isNullish(other) ? false : undefined;
}

/** The outcome of a comparison, if it is the same on every request. */
export function fixedComparisonOf(left: Node, operator: string, right: Node, walk: Walk): boolean | undefined {
  if (operator.startsWith("==")) return fixedEqualityOf(left, right, operator === "==", walk);
  return (operator === "instanceof" && isDeclaredFor(left, right, walk)) || undefined;
}

/** Whether a method's first argument is tested for the one class that its own class is decorated with. */
function isDeclaredFor(argument: Node, type: Node, { frame }: Walk): boolean {
  const { file, home, node } = frame;
  if (!home || parametersOf(node)[0]?.name !== file.textOf(argument)) return false;
  return home.node.decorators.some(({ expression }) => {
    const [only, another] = expression.type === "CallExpression" ? expression.arguments : [];
    return only !== undefined && !another && file.textOf(only) === file.textOf(type);
  });
}
