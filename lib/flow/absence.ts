import type { Node } from "oxc-parser";
import { type FunctionNode, isFunction, isTransparent, walk } from "../source/syntax.js";

/**
 * What code does when a value that it reads is `undefined`: uses another in its place, `tests` for it, `refuses`
 * (tests, then throws or returns `false`), `crashes` on a property of it, or goes on with it `unchecked`.
 */
export type Absence = "fallback" | "tests" | "refuses" | "crashes" | "unchecked";

/** Each node's parent within one function, and where each name is used. */
export interface Layout {
  readonly parents: ReadonlyMap<Node, Node>;
  readonly uses: ReadonlyMap<string, readonly Node[]>;
  /** The offset of the first `return`, after which code may not be reached. */
  readonly firstReturnEnd: number;
}

const layouts = new WeakMap<FunctionNode, Layout>();

export function layoutOf(fn: FunctionNode): Layout {
  const known = layouts.get(fn);
  if (known) return known;
  const parents = new Map<Node, Node>();
  const uses = new Map<string, Node[]>();
  let firstReturnEnd = Infinity;
  walk(fn, (node, parent) => {
    if (parent) parents.set(node, parent);
    if (node.type === "ReturnStatement") firstReturnEnd = Math.min(firstReturnEnd, node.end);
    const isKey =
      parent &&
      "computed" in parent &&
      !parent.computed &&
      (("key" in parent && parent.key === node) || ("property" in parent && parent.property === node));
    if (node.type === "Identifier" && !isKey) uses.set(node.name, [...(uses.get(node.name) ?? []), node]);
  });
  const layout = { parents, uses, firstReturnEnd };
  layouts.set(fn, layout);
  return layout;
}

/** The node that uses an expression, and the expression as that node sees it. */
export function userOf(node: Node, { parents }: Layout): { user: Node | undefined; used: Node } {
  let used = node;
  let user = parents.get(used);
  while (user && isTransparent(user)) [used, user] = [user, parents.get(user)];
  return { user, used };
}

/** Whether a node is reached on only some of the ways through its function. */
export function isConditional(node: Node, layout: Layout): boolean {
  if (node.start > layout.firstReturnEnd) return true;
  for (
    let child = node, parent = layout.parents.get(node);
    parent;
    child = parent, parent = layout.parents.get(parent)
  ) {
    const isBranch =
      /^(?:IfStatement|ConditionalExpression)$/.test(parent.type) && "test" in parent && parent.test !== child;
    const isLater = isFunction(parent) && layout.parents.has(parent);
    if (isBranch || isLater || /^(?:SwitchCase|CatchClause)$/.test(parent.type)) return true;
    if (parent.type === "LogicalExpression" && parent.right === child) return true;
  }
  return false;
}

const BY_TOLERANCE: readonly Absence[] = ["refuses", "fallback", "tests", "crashes", "unchecked"];

/** What several uses of one value come to together. */
export function combine(absences: readonly Absence[]): Absence {
  return BY_TOLERANCE.find((absence) => absences.includes(absence)) ?? "unchecked";
}

/** How the use of an expression, or of the variable that it is put in, deals with `undefined`. */
export function absenceOf(node: Node, layout: Layout): Absence {
  const { user } = userOf(node, layout);
  return user?.type === "VariableDeclarator" && user.id.type === "Identifier"
    ? absenceOfVariable(user.id, layout)
    : absenceOfUse(node, layout);
}

export function absenceOfVariable(pattern: Node, layout: Layout): Absence {
  if (pattern.type === "AssignmentPattern") return "fallback";
  if (pattern.type !== "Identifier") return "crashes";
  const uses = (layout.uses.get(pattern.name) ?? []).filter((use) => use.start > pattern.start);
  return combine(uses.map((use) => absenceOfUse(use, layout)));
}

function absenceOfUse(node: Node, layout: Layout): Absence {
  const { user, used } = userOf(node, layout);
  switch (user?.type) {
    case "MemberExpression":
      if (user.object !== used) return "unchecked";
      return !user.optional ? "crashes" : absenceOfUse(user, layout) === "fallback" ? "fallback" : "tests";
    case "VariableDeclarator":
      return user.id.type === "Identifier" ? "unchecked" : "crashes";
    case "LogicalExpression":
      return user.operator !== "&&" ? "fallback" : "tests";
    case "UnaryExpression":
      return user.operator === "!" && leadsToRefusal(user, layout) ? "refuses" : "tests";
    case "BinaryExpression":
      return [user.left, user.right].some(isNothing) ? "tests" : "unchecked";
    case "IfStatement":
    case "ConditionalExpression":
      return user.test === used ? "tests" : "unchecked";
    default:
      return "unchecked";
  }
}

function isNothing(node: Node): boolean {
  return (node.type === "Identifier" && node.name === "undefined") || (node.type === "Literal" && node.value === null);
}

function leadsToRefusal(negation: Node, layout: Layout): boolean {
  const { user } = userOf(negation, layout);
  if (user?.type === "LogicalExpression") return user.operator === "||" && leadsToRefusal(user, layout);
  if (user?.type !== "IfStatement") return false;
  const last = user.consequent.type === "BlockStatement" ? user.consequent.body.at(-1) : user.consequent;
  if (last?.type === "ReturnStatement") return last.argument?.type === "Literal" && last.argument.value === false;
  return last?.type === "ThrowStatement";
}
