import {
  type ArrowFunctionExpression,
  type BindingPattern,
  type Decorator,
  type Expression,
  type Function as FunctionSyntax,
  type Node,
  type ParamPattern,
  type TSType,
  visitorKeys,
} from "oxc-parser";
import { memoised } from "./memoised.js";

export type FunctionNode = FunctionSyntax | ArrowFunctionExpression;

export function isFunction(node: Node): node is FunctionNode {
  return (
    node.type === "ArrowFunctionExpression" || node.type === "FunctionExpression" || node.type === "FunctionDeclaration"
  );
}

const TYPE_KEYS = new Set(["typeAnnotation", "typeArguments", "typeParameters", "returnType"]);

/** For each type of node, the keys of its children, last first. */
const CHILD_KEYS = new Map(
  Object.entries(visitorKeys).map(([type, keys]) => [type, keys.filter((key) => !TYPE_KEYS.has(key)).reverse()]),
);

/** Puts the nodes directly inside one on a stack, so that the first is on top. */
function stackChildren(node: Node, stack: Node[]): void {
  for (const key of CHILD_KEYS.get(node.type) ?? []) {
    const child = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[key];
    if (Array.isArray(child)) {
      for (let index = child.length - 1; index >= 0; index--) {
        const item = child[index];
        if (item) stack.push(item);
      }
    } else if (child) stack.push(child);
  }
}

/** The nodes directly inside one, without its type annotations. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  stackChildren(node, children);
  return children.reverse();
}

/** Visits a tree in source order. Returning `false` skips what is inside a node. */
export function walk(root: Node, visit: (node: Node, parent: Node | undefined) => boolean | undefined | void): void {
  const pending = [root];
  const parents: Node[] = [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node, parents.pop()) === false) continue;
    const waiting = pending.length;
    stackChildren(node, pending);
    for (let added = pending.length - waiting; added > 0; added--) parents.push(node);
  }
}

/** Whether a node only wraps an expression without changing its value: `x as T`, `x!`, `a?.b`. */
export function isTransparent(node: Node): node is Node & { expression: Expression } {
  switch (node.type) {
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
    case "TSInstantiationExpression":
    case "ChainExpression":
    case "ParenthesizedExpression":
      return true;
    default:
      return false;
  }
}

export function unwrap(node: Node): Node {
  let inner = node;
  while (isTransparent(inner)) inner = inner.expression;
  return inner;
}

/** The name of a property or member, where it is written out. */
export function writtenKey(key: Node, computed: boolean): string | undefined {
  if (key.type === "Literal") return String(key.value);
  if (computed) return undefined;
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  return key.type === "Identifier" ? key.name : undefined;
}

/** One parameter of a function, whichever way it is written. */
export interface Parameter {
  readonly node: ParamPattern;
  readonly pattern: BindingPattern;
  readonly name: string | undefined;
  /** The variables that it declares. */
  readonly names: readonly string[];
  readonly type: TSType | undefined;
  readonly defaultValue: Expression | undefined;
  readonly optional: boolean;
  readonly rest: boolean;
  readonly decorators: readonly Decorator[];
}

/** The parameters that take arguments, which leaves out TypeScript's `this`. */
export const parametersOf = memoised((fn: FunctionNode): readonly Parameter[] =>
  fn.params.map(describeParameter).filter(({ name }) => name !== "this"),
);

function describeParameter(node: ParamPattern): Parameter {
  const inner = node.type === "TSParameterProperty" ? node.parameter : node;
  const pattern =
    inner.type === "AssignmentPattern" ? inner.left : inner.type === "RestElement" ? inner.argument : inner;
  return {
    node,
    pattern,
    name: pattern.type === "Identifier" ? pattern.name : undefined,
    names: namesIn(pattern),
    type: (pattern.typeAnnotation ?? inner.typeAnnotation)?.typeAnnotation,
    defaultValue: inner.type === "AssignmentPattern" ? inner.right : undefined,
    optional: Boolean(pattern.optional),
    rest: inner.type === "RestElement",
    decorators: node.decorators ?? [],
  };
}

/** The variables that a pattern declares or assigns. */
export function namesIn(pattern: Node | null): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "AssignmentPattern":
      return namesIn(pattern.left);
    case "RestElement":
      return namesIn(pattern.argument);
    case "Property":
      return namesIn(pattern.value);
    case "ObjectPattern":
      return pattern.properties.flatMap(namesIn);
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    default:
      return [];
  }
}

/** What a function returns, one entry for each `return`; `null` stands for a bare one. */
export const returnedBy = memoised((fn: FunctionNode): readonly (Expression | null)[] => {
  if (!fn.body) return [];
  if (fn.body.type !== "BlockStatement") return [fn.body];
  const returned: (Expression | null)[] = [];
  walk(fn.body, (node) => {
    if (node.type === "ReturnStatement") returned.push(node.argument);
    return !node.type.endsWith("Expression") && !isFunction(node) && node.type !== "ClassDeclaration";
  });
  return returned;
});
