import type { CallExpression, Node } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import { unwrap } from "../../source/syntax.js";
import { force, type Primitive } from "../../source/values/value.js";

function rootOf(written: Node): Node {
  const node = unwrap(written);
  return node.type === "MemberExpression" ? rootOf(node.object) : node;
}

function isParameter(node: Node, frame: Frame): boolean {
  const root = rootOf(node);
  const declaration = root.type === "Identifier" ? frame.declarationOf(root.name, root.start) : undefined;
  if (!declaration || "rest" in declaration) return declaration !== undefined;
  // `const { strict } = options`
  const source = declaration.initial && rootOf(declaration.initial);
  return source?.type === "Identifier" && source.end < root.start && source.start > declaration.pattern.start
    ? isParameter(source, frame)
    : false;
}

/** A literal, or a name such as `Kind.Draft`. */
function isWrittenConstant(written: Node, frame: Frame): boolean {
  const root = rootOf(written);
  if (root.type !== "Identifier") return root.type === "Literal";
  return /^(?:[A-Z]|undefined$)/.test(root.name) && !frame.declarationOf(root.name, root.start);
}

/** The value of a constant, or of a parameter that this call gives a constant. */
function constantOf(node: Node, frame: Frame): Primitive | undefined {
  const value = isParameter(node, frame) || isWrittenConstant(node, frame) ? frame.valueOf(node) : undefined;
  return value?.kind === "primitive" ? value : undefined;
}

export function areEqualConstants(left: Node, right: Node, frame: Frame): boolean | undefined {
  if (!isParameter(left, frame) && !isParameter(right, frame)) return undefined;
  const first = constantOf(left, frame);
  const second = first && constantOf(right, frame);
  return second && (first.value ?? null) === (second.value ?? null);
}

/** The truth of a simple test on a parameter that this call gives a constant, as in `find(id, { orFail: false })`. */
export function constantTruthOf(node: Node, frame: Frame): boolean | undefined {
  if (node.type !== "BinaryExpression") {
    const constant = isParameter(node, frame) ? constantOf(node, frame) : undefined;
    return constant && Boolean(constant.value);
  }
  if (/^[=!]==?$/.test(node.operator)) {
    const areEqual = areEqualConstants(node.left, node.right, frame);
    return areEqual === undefined ? undefined : areEqual === node.operator.startsWith("=");
  }
  if (!/^[<>]=?$/.test(node.operator) || !isParameter(node.left, frame)) return undefined;
  const [left, right] = [constantOf(node.left, frame)?.value, constantOf(node.right, frame)?.value];
  if (typeof left !== "number" || typeof right !== "number") return undefined;
  return left === right ? node.operator.endsWith("=") : left < right === node.operator.startsWith("<");
}

/** The places of the arguments that are constants or left out, and so may switch a `throw` off. */
export function constantArgumentsOf(call: CallExpression, called: Frame, caller: Frame): number[] {
  return called.args.flatMap((argument, index) => {
    const written = call.arguments[index];
    const mayBeConstant = !written || isWrittenConstant(written, caller) || isParameter(written, caller);
    return mayBeConstant && force(argument).kind === "primitive" ? [index] : [];
  });
}

/** Whether an argument is an object of options that has a constant among them. */
export function hasConstantOptions(written: Node, caller: Frame): boolean {
  const node = unwrap(written);
  if (node.type !== "ObjectExpression") return false;
  return (
    node.properties.length === 0 ||
    node.properties.some((property) => property.type === "Property" && isWrittenConstant(property.value, caller))
  );
}
