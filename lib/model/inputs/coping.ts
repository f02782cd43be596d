import type { Node } from "oxc-parser";
import { isTransparent, walk, writtenKey } from "../../source/syntax.js";
import type { Code } from "../code/code.js";

/**
 * What code does with a value. It `inspects` one whose type it branches on or that it replaces, `tests` its truth,
 * and `falls back` from it with `||`. A `neutral` use is the same whatever its type.
 */
type Use = "converts" | "inspects" | "tests" | "falls back" | "neutral" | "trusts";

const CONVERTS = /^(?:Number|BigInt|Date|(?:Number\.)?parse(?:Int|Float)|JSON\.parse|dayjs|moment)$|\.concat$/;
const NAMED_AS_CONVERTER =
  /(?:^|\.)(?:parse|to|as|cast|coerce|convert|ensure|str|string)(?:To|2)?(?:Bool(?:ean)?|Int(?:eger)?|Num(?:ber)?|Float|Date|Array|List)$/;
const TESTS = /^(?:Number\.)?is(?:NaN|Finite)$/;

/** Whether a handler converts a value by itself wherever it matters. With `isMember`, `x.name` is the value too. */
export function convertsByItself(handler: Code, name: string, isMember: boolean): boolean {
  const uses = usesOf(handler, name, isMember);
  return uses.has("inspects") || (uses.has("converts") && !uses.has("trusts") && !uses.has("falls back"));
}

/** Whether a handler treats `NaN` as it would a missing value. */
export function allowsForNaN(handler: Code, name: string): boolean {
  const uses = usesOf(handler, name, false);
  return uses.has("inspects") || uses.has("tests") || uses.has("falls back");
}

/** Whether a function's body has a name as a value, rather than as a type. */
export function mentions({ frame }: Code, name: string): boolean {
  let found = false;
  if (frame.node.body) walk(frame.node.body, (node) => !(found ||= node.type === "Identifier" && node.name === name));
  return found;
}

function usesOf({ frame }: Code, name: string, isMember: boolean): Set<Use> {
  const uses = new Set<Use>();
  const parents = new Map<Node, Node | undefined>();
  const textOf = (node: Node): string => frame.file.textOf(node);
  if (!frame.node.body) return uses;
  walk(frame.node.body, (node, parent) => {
    parents.set(node, parent);
    if (node.type === "ObjectPattern") return false;
    const isValue =
      node.type === "MemberExpression"
        ? isMember && writtenKey(node.property, node.computed) === name
        : node.type === "Identifier" && node.name === name && !isKey(node, parent);
    if (isValue) uses.add(useOf(node, parents, textOf));
    return true;
  });
  return uses;
}

function isKey(node: Node, parent: Node | undefined): boolean {
  if (parent?.type === "MemberExpression") return parent.property === node && !parent.computed;
  return parent?.type === "Property" && parent.key === node && !parent.computed && !parent.shorthand;
}

function useOf(node: Node, parents: ReadonlyMap<Node, Node | undefined>, textOf: (node: Node) => string): Use {
  const parent = parents.get(node);
  if (!parent) return "trusts";
  const outer = (): Use => useOf(parent, parents, textOf);
  const ifConverted = (otherwise: Use): Use => (outer() === "converts" ? "converts" : otherwise);
  const ifDecisive = (): Use => (decides(parent, parents) ? "inspects" : "neutral");
  if (isTransparent(parent)) return outer();
  switch (parent.type) {
    case "UnaryExpression":
      return parent.operator === "typeof" ? ifDecisive() : parent.operator === "!" ? "tests" : "converts";
    case "CallExpression":
    case "NewExpression": {
      const callee = textOf(parent.callee);
      if (callee === "Array.isArray") return ifDecisive();
      if (callee === "String") return ifConverted("neutral");
      return TESTS.test(callee)
        ? "tests"
        : CONVERTS.test(callee) || NAMED_AS_CONVERTER.test(callee)
          ? "converts"
          : "trusts";
    }
    case "AssignmentExpression":
      return parent.left === node && parent.operator === "=" ? "inspects" : "trusts";
    case "BinaryExpression": {
      const other = textOf(parent.left === node ? parent.right : parent.left);
      if (!/^[!=]==?$/.test(parent.operator)) return "trusts";
      return /^["'](?:true|false|1|0)["']$/.test(other)
        ? "converts"
        : /^(?:undefined|null)$/.test(other)
          ? "neutral"
          : "trusts";
    }
    case "LogicalExpression":
      if (parent.left !== node || parent.operator === "??") return outer();
      if (parent.operator === "&&") return "tests";
      return outer() === "trusts" ? "falls back" : outer();
    case "IfStatement":
    case "ConditionalExpression":
      return parent.test === node ? "tests" : "trusts";
    case "MemberExpression":
      return /^(?:toString|flat)$/.test(textOf(parent.property)) ||
        (node.type !== "Identifier" && textOf(parent.property) === "split")
        ? "converts"
        : "trusts";
    case "ArrayExpression":
    case "TemplateLiteral":
      return ifConverted("trusts");
    default:
      return "trusts";
  }
}

/** Whether an expression is, or is part of, a condition or a flag that is kept for one. */
function decides(node: Node, parents: ReadonlyMap<Node, Node | undefined>): boolean {
  const parent = parents.get(node);
  if (!parent) return false;
  if (/^(?:Binary|Logical|Unary)Expression$/.test(parent.type)) return decides(parent, parents);
  return (
    parent.type === "VariableDeclarator" ||
    parent.type === "SwitchStatement" ||
    ("test" in parent && parent.test === node)
  );
}
