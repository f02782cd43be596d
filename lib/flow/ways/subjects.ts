import type { Node } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import { changesIn } from "../../source/evaluate/locals.js";
import { memoised } from "../../source/memoised.js";
import { type FunctionNode, isFunction, unwrap, walk } from "../../source/syntax.js";
import { stepsOf } from "../../source/values/terms.js";
import { trackingOf } from "../tracking.js";

const HOPS = 4;

/** The text under which a fact about an expression is kept. */
export function factOn(written: Node, frame: Frame): string {
  const node = unwrap(written);
  return node.type === "AwaitExpression" ? factOn(node.argument, frame) : frame.file.textOf(node).replaceAll("?.", ".");
}

/**
 * What a test is about. The parts of a request are independent of each other; the properties of anything else
 * (`user.isAdmin`, `user.isGuest`) may not be, so their subject is the whole object.
 */
export function subjectsOf(test: Node, frame: Frame, hops = 0): string[] {
  const subjects: string[] = [];
  const visit = (written: Node): boolean => {
    const node = unwrap(written);
    if (node.type === "CallExpression") {
      const callee = unwrap(node.callee);
      const parts = callee.type === "MemberExpression" ? [callee.object, ...node.arguments] : node.arguments;
      for (const part of parts) walk(part, visit);
      if (parts.length === 0) subjects.push(factOn(callee, frame));
    } else if (node.type === "BinaryExpression" && isConstant(node.right, frame)) walk(node.left, visit);
    else if (node.type === "MemberExpression") {
      const owner = unwrap(node.object);
      if (owner.type === "ThisExpression" || isPartOfRequest(node, frame)) subjects.push(factOn(node, frame));
      else walk(owner, visit);
    } else if (node.type === "ThisExpression") subjects.push("this");
    else if (node.type === "Identifier") subjects.push(node.name, ...sourcesOf(node, frame, hops));
    else return !isFunction(node);
    return false;
  };
  walk(test, visit);
  return subjects;
}

/** A literal, or a name such as `undefined`, `LIMIT` or `Kind.Pdf`. */
function isConstant(written: Node, frame: Frame): boolean {
  const node = unwrap(written);
  return node.type === "Literal" || /^(?:undefined|[A-Z][\w.]*)$/.test(frame.file.textOf(node));
}

/** `req.query.id`, as opposed to `req.user.role`. */
function isPartOfRequest(node: Node, frame: Frame): boolean {
  const [term] = trackingOf(frame).termsOf(node);
  if (!term) return false;
  const steps = stepsOf(term).filter(({ step }) => step === "member");
  return term.parent?.step !== "member" || /^(?:query|params|body|headers|cookies)$/.test(steps.at(-2)?.name ?? "");
}

/** What a variable was worked out from. Those taken from one result, as in `{ data, error }`, go together. */
function sourcesOf({ name, start }: Node & { name: string }, frame: Frame, hops: number): string[] {
  const local = frame.declarationOf(name, start);
  if (!local || !("initial" in local) || !local.initial || hops > HOPS) return [];
  const initial = unwrap(local.initial);
  const isUnpacked = local.pattern.type !== "Identifier";
  if (isUnpacked && trackingOf(frame).termsOf(initial).length > 0) return [];
  const own = isUnpacked ? [`@${local.pattern.start}`] : [];
  return initial.type === "AwaitExpression" ? own : [...own, ...subjectsOf(initial, frame, hops + 1)];
}

export function areRelated(a: string, b: string): boolean {
  return a === b || a.startsWith(`${b}.`) || b.startsWith(`${a}.`);
}

/** The variables that are set or changed under a node. */
export function assignedIn(node: Node): string[] {
  const { assigned, mutated } = changesIn(node);
  return [...assigned.keys(), ...mutated];
}

const volatileNamesIn = memoised((fn: FunctionNode): ReadonlySet<string> => {
  const names = new Set<string>();
  walk(fn, (node) => {
    if (node === fn || !isFunction(node)) return true;
    for (const assigned of changesIn(node).assigned.keys()) names.add(assigned);
    return false;
  });
  return names;
});

/** Whether an inner function sets a variable, so that it may change with any call. */
export function isVolatile(name: string, { node: fn }: Frame): boolean {
  return volatileNamesIn(fn).has(name);
}

/** Whether a client can make it any text at all, so that no list of cases uses it up. */
export function isOpenEnded(written: Node, frame: Frame): boolean {
  const node = unwrap(written);
  const declared = node.type === "Identifier" ? frame.declarationOf(node.name, node.start) : undefined;
  if (!declared || !("decorators" in declared) || declared.type?.type !== "TSStringKeyword") return false;
  const [decorator, another] = declared.decorators;
  const isUnchecked = decorator?.expression.type === "CallExpression" && decorator.expression.arguments.length === 1;
  if (!isUnchecked || another) return false;
  let isVetted = false;
  walk(frame.node, (inner) => {
    if (inner.start > node.start) return false;
    if (inner.type === "ExpressionStatement" && inner.expression.type === "CallExpression")
      isVetted ||= inner.expression.arguments.some((arg) => frame.file.textOf(arg) === declared.name);
    return true;
  });
  return !isVetted;
}
