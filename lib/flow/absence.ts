import type { CallExpression, Node } from "oxc-parser";
import type { Frame } from "../source/evaluate/frame.js";
import { memoised } from "../source/memoised.js";
import {
  type FunctionNode,
  isFunction,
  isTransparent,
  type Parameter,
  parametersOf,
  unwrap,
  walk,
  writtenKey,
} from "../source/syntax.js";
import { frameCalledBy } from "./callees.js";

/**
 * What code does when a value that it reads is `undefined`: uses another in its place, `tests` for it, `refuses`
 * (tests, then throws or returns `false`), `crashes` on a property of it, or goes on with it `unchecked`.
 */
export type Absence = "fallback" | "tests" | "refuses" | "crashes" | "unchecked";

/** Each node's parent within one function, and where each name is used. */
export interface Layout {
  readonly parents: ReadonlyMap<Node, Node>;
  readonly uses: ReadonlyMap<string, readonly Node[]>;
  /** The offset of the first `return` that is no refusal, after which code may not be reached. */
  readonly firstReturnEnd: number;
}

/** How many variables and calls a value is followed through. */
const MAX_HOPS = 4;
const PREDICATE = /^(?:Boolean|(?:\w+\.)?is(?:Nil|Defined|Undefined|Empty|NotEmpty|String))$/;

export const layoutOf = memoised((fn: FunctionNode): Layout => {
  const parents = new Map<Node, Node>();
  const uses = new Map<string, Node[]>();
  let firstReturnEnd = Infinity;
  walk(fn, (node, parent) => {
    if (parent) parents.set(node, parent);
    if (node.type === "ReturnStatement" && !isRefusal(node)) firstReturnEnd = Math.min(firstReturnEnd, node.end);
    if (node.type !== "Identifier" || isKeyOf(parent, node)) return;
    const earlier = uses.get(node.name);
    if (earlier) earlier.push(node);
    else uses.set(node.name, [node]);
  });
  return { parents, uses, firstReturnEnd };
});

function isKeyOf(parent: Node | undefined, node: Node): boolean {
  if (!parent || !("computed" in parent) || parent.computed) return false;
  return parent.type === "MemberExpression" ? parent.property === node : "key" in parent && parent.key === node;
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

/** Whether code goes on properly without the value. */
export function allowsFor(absence: Absence): boolean {
  return absence === "fallback" || absence === "tests";
}

/** What several uses of one value come to together. */
export function combine(absences: readonly Absence[]): Absence {
  return BY_TOLERANCE.find((absence) => absences.includes(absence)) ?? "unchecked";
}

/** How the use of an expression, or of the variable that it is put in, deals with `undefined`. */
export function absenceOf(node: Node, layout: Layout, frame?: Frame, depth = 0): Absence {
  const { user, used } = userOf(node, layout);
  switch (user?.type) {
    case "MemberExpression":
      if (user.object !== used) return "unchecked";
      if (!user.optional) return "crashes";
      return absenceOf(user, layout, frame, depth + 1) === "fallback" ? "fallback" : "tests";
    case "VariableDeclarator":
      return depth < MAX_HOPS ? absenceOfVariable(user.id, layout, frame, depth + 1) : "unchecked";
    case "AssignmentExpression":
      return /^(?:\?\?|\|\|)=$/.test(user.operator) ? "fallback" : "unchecked";
    case "LogicalExpression":
      return user.operator === "&&" ? "tests" : "fallback";
    case "UnaryExpression":
      if (user.operator === "+" || user.operator === "-") return "unchecked";
      return user.operator === "!" && leadsToRefusal(user, layout) ? "refuses" : "tests";
    case "BinaryExpression":
      return [user.left, user.right].some(isNothing) ? "tests" : "unchecked";
    case "IfStatement":
      return "tests";
    case "ConditionalExpression":
      if (user.test === used) return "tests";
      return areNeighbours(user.consequent, user.alternate) ? "fallback" : absenceOf(user, layout, frame, depth);
    case "Property":
      return frame && depth < MAX_HOPS ? absenceOfOption(user, layout, frame, depth + 1) : "unchecked";
    case "CallExpression":
      return frame && depth < MAX_HOPS ? absenceOfArgument(used, user, frame, depth + 1) : "unchecked";
    default:
      return "unchecked";
  }
}

/** The same for a variable or parameter, given as the pattern that declares it. */
export function absenceOfVariable(pattern: Node, layout: Layout, frame?: Frame, depth = 0): Absence {
  if (pattern.type === "AssignmentPattern") return "fallback";
  if (pattern.type !== "Identifier") return "crashes";
  const uses = (layout.uses.get(pattern.name) ?? []).filter((use) => use.start > pattern.start);
  return combine(uses.map((use) => absenceOf(use, layout, frame, depth)));
}

/** The same for one of a function's parameters, whose declaration may allow for `undefined` by itself. */
export function absenceOfParameter(parameter: Parameter, frame: Frame, depth = 0): Absence {
  const { defaultValue, optional, type, pattern } = parameter;
  if (defaultValue) return "fallback";
  const inBody = absenceOfVariable(pattern, layoutOf(frame.node), frame, depth);
  const mayBeAbsent =
    optional || (type?.type === "TSUnionType" && type.types.some((part) => /Undefined|Null/.test(part.type)));
  return inBody === "unchecked" && (mayBeAbsent || isIgnored(parameter, frame.node)) ? "tests" : inBody;
}

/** A function that is written, and has no use for a parameter, does as well without it. */
function isIgnored({ name, pattern }: Parameter, fn: FunctionNode): boolean {
  const isWritten = fn.body && (fn.body.type !== "BlockStatement" || fn.body.body.length > 0);
  if (name === undefined || !isWritten) return false;
  const { uses } = layoutOf(fn);
  return !uses.has("arguments") && !uses.get(name)?.some((use) => use.start > pattern.start);
}

function absenceOfArgument(argument: Node, call: CallExpression, frame: Frame, depth: number): Absence {
  const index = (call.arguments as Node[]).indexOf(argument);
  if (index < 0) return "unchecked";
  if (PREDICATE.test(frame.file.textOf(call.callee))) return "tests";
  const called = frameCalledBy(call, frame);
  const parameter = called && parametersOf(called.node)[index];
  const absence = parameter && !parameter.rest ? absenceOfParameter(parameter, called, depth) : "unchecked";
  // Whether the callee gets as far as a crash or a refusal is not known here.
  return allowsFor(absence) ? absence : "unchecked";
}

/** The same for a property of an object that is written as an argument, and that the callee takes apart. */
function absenceOfOption(
  property: Node & { key: Node; computed: boolean },
  layout: Layout,
  frame: Frame,
  depth: number,
): Absence {
  const object = layout.parents.get(property);
  const { user, used } = object ? userOf(object, layout) : {};
  const called = user?.type === "CallExpression" ? frameCalledBy(user, frame) : undefined;
  if (!called || user?.type !== "CallExpression") return "unchecked";
  const pattern = parametersOf(called.node)[user.arguments.findIndex((arg) => arg === used)]?.pattern;
  const name = writtenKey(property.key, property.computed);
  const taken = (pattern?.type === "ObjectPattern" ? pattern.properties : []).find(
    (one) => one.type === "Property" && writtenKey(one.key, one.computed) === name,
  );
  if (taken?.type !== "Property") return "unchecked";
  const absence = absenceOfVariable(taken.value, layoutOf(called.node), called, depth);
  return allowsFor(absence) ? absence : "unchecked";
}

/** Two members of one object, of which code takes whichever is there. */
function areNeighbours(first: Node, second: Node): boolean {
  const [one, other] = [first, second].map(unwrap).map((node) => {
    const owner = node.type === "MemberExpression" ? unwrap(node.object) : undefined;
    if (owner?.type === "MemberExpression") return writtenKey(owner.property, owner.computed);
    return owner?.type === "Identifier" ? owner.name : undefined;
  });
  return one !== undefined && one === other;
}

function isNothing(node: Node): boolean {
  return (node.type === "Identifier" && node.name === "undefined") || (node.type === "Literal" && node.value === null);
}

function leadsToRefusal(negation: Node, layout: Layout): boolean {
  const { user } = userOf(negation, layout);
  if (user?.type === "LogicalExpression") return user.operator === "||" && leadsToRefusal(user, layout);
  if (user?.type !== "IfStatement") return false;
  return isRefusal(user.consequent.type === "BlockStatement" ? user.consequent.body.at(-1) : user.consequent);
}

function isRefusal(statement: Node | undefined): boolean {
  if (statement?.type !== "ReturnStatement") return statement?.type === "ThrowStatement";
  return statement.argument?.type === "Literal" && statement.argument.value === false;
}
