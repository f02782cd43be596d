import type { CallExpression, Node } from "oxc-parser";
import { Frame } from "../../source/evaluate/frame.js";
import { parametersOf, unwrap, writtenKey } from "../../source/syntax.js";
import { frameCalledBy, receiverOf } from "../callees.js";
import { sourceOf } from "../promises.js";

/** A test, written so that the same test reads the same in a function and in its caller. */
export type Condition =
  | { readonly claim: string; readonly holds: boolean }
  | { readonly parts: readonly Condition[]; readonly needs: "all" | "any" };

/** Stand-ins for a function's `this` and parameters, which its callers fill in. */
const SELF = "\xabthis\xbb";
const PLACEHOLDER = /\xab[^\xbb]*\xbb/g;
const DEPTH = 8;

function parameterAt({ node }: Frame, index: number): string {
  return `\xab${node.start}:${index}\xbb`;
}

/** That a test comes out as `holds`. */
export function conditionOf(written: Node, holds: boolean, frame: Frame, depth = 0): Condition {
  const node = valueNodeOf(written, frame);
  const inner = (part: Node, truth = holds): Condition => conditionOf(part, truth, frame, depth + 1);
  if (depth > DEPTH) return { claim: expressionOf(node, frame), holds };
  if (node.type === "UnaryExpression" && node.operator === "!") return inner(node.argument, !holds);
  if (node.type === "LogicalExpression" && node.operator !== "??") {
    return { parts: [inner(node.left), inner(node.right)], needs: (node.operator === "&&") === holds ? "all" : "any" };
  }
  if (node.type === "BinaryExpression") {
    const [left, right] = [expressionOf(node.left, frame), expressionOf(node.right, frame)];
    if (!/^[=!]==?$/.test(node.operator)) return comparisonOf(left, node.operator, right, holds);
    const isEqual = node.operator.startsWith("=") === holds;
    if (/^(?:null|undefined|false)$/.test(right)) return inner(node.left, !isEqual);
    return { claim: [left, right].sort().join("=="), holds: isEqual };
  }
  const called = node.type === "CallExpression" ? frameCalledBy(node, frame) : undefined;
  const answer = called && soleResultOf(called);
  if (node.type !== "CallExpression" || !called || !answer) return { claim: expressionOf(node, frame), holds };
  return asCalled(node, called, frame)(conditionOf(answer, holds, called, depth + 1));
}

function comparisonOf(left: string, operator: string, right: string, holds: boolean): Condition {
  if (operator === ">") return comparisonOf(right, "<", left, holds);
  if (operator === ">=") return comparisonOf(left, "<", right, !holds);
  if (operator === "<=") return comparisonOf(right, "<", left, !holds);
  return { claim: `${left} ${operator} ${right}`, holds };
}

function valueNodeOf(written: Node, frame: Frame): Node {
  const node = sourceOf(written, frame);
  return node.type === "AwaitExpression" ? sourceOf(node.argument, frame) : node;
}

/** What a function returns, if that is all that it does. */
function soleResultOf({ node: { body } }: Frame): Node | undefined {
  if (body?.type !== "BlockStatement") return body ?? undefined;
  const last = body.body.at(-1);
  const onlyComputes = body.body.slice(0, -1).every(({ type }) => type === "VariableDeclaration");
  return onlyComputes && last?.type === "ReturnStatement" ? (last.argument ?? undefined) : undefined;
}

/** An expression with its variables and simple getters written out. */
function expressionOf(written: Node, frame: Frame, depth = 0): string {
  const node = valueNodeOf(written, frame);
  const inner = (part: Node): string => expressionOf(part, frame, depth + 1);
  if (node.type === "Literal") return typeof node.value === "string" ? JSON.stringify(node.value) : String(node.raw);
  if (node.type === "ThisExpression" || node.type === "Super") return SELF;
  if (node.type === "Identifier") return variableOf(node.name, node.start, frame);
  if (depth <= DEPTH && node.type === "MemberExpression") {
    const key = writtenKey(node.property, node.computed);
    // `has(key)` is asked to learn whether `get(key)` gives anything.
    return `${inner(node.object)}.${key === "has" ? "get" : (key ?? `[${inner(node.property)}]`)}`;
  }
  if (depth > DEPTH || node.type !== "CallExpression") return textWithParameters(node, frame);
  const called = frameCalledBy(node, frame);
  const result = called && soleResultOf(called);
  if (called && result) return fillerFor(node, called, frame, depth + 1)(expressionOf(result, called, depth + 2));
  return `${inner(node.callee)}(${node.arguments.map(inner).join()})`;
}

function variableOf(name: string, offset: number, frame: Frame): string {
  const declaration = frame.declarationOf(name, offset);
  const { scope } = frame.fn;
  if (!declaration) return scope instanceof Frame ? variableOf(name, offset, scope) : name;
  if (!("rest" in declaration)) return `${name}@${declaration.pattern.start}`;
  const parameter = parameterAt(frame, parametersOf(frame.node).indexOf(declaration));
  return declaration.name === name ? parameter : `${parameter}.${name}`;
}

function textWithParameters(node: Node, frame: Frame): string {
  if (isTooLong(node)) return `@${frame.file.path}:${node.start}`;
  return frame.file
    .textOf(node)
    .replace(/(?<![\w$.])[a-z_$][\w$]*/gi, (name) => (name === "this" ? SELF : variableOf(name, node.start, frame)));
}

function isTooLong({ start, end }: Node): boolean {
  return end - start > 200;
}

function fillerFor(call: CallExpression, called: Frame, caller: Frame, depth = 0): (text: string) => string {
  const given = new Map<string, string>();
  const fill = (placeholder: string): string => {
    const index = parametersOf(called.node).findIndex((_, at) => parameterAt(called, at) === placeholder);
    if (index < 0 && placeholder !== SELF) return placeholder;
    const node = index < 0 ? receiverOf(call) : call.arguments[index];
    return node ? expressionOf(unwrap(node), caller, depth) : index < 0 ? SELF : "undefined";
  };
  return (text) =>
    text.replace(PLACEHOLDER, (placeholder) => {
      if (!given.has(placeholder)) given.set(placeholder, fill(placeholder));
      return given.get(placeholder) ?? placeholder;
    });
}

/** Restates a function's conditions in the terms of one call of it. */
export function asCalled(call: CallExpression, called: Frame, caller: Frame): (condition: Condition) => Condition {
  const fill = fillerFor(call, called, caller);
  const restate = (condition: Condition): Condition =>
    "claim" in condition
      ? { ...condition, claim: fill(condition.claim).split("==").sort().join("==") }
      : { ...condition, parts: condition.parts.map(restate) };
  return restate;
}

/** Whether a condition is false, given the truth of those claims whose truth is known. */
export function isRefuted(condition: Condition, truthOf: (claim: string) => boolean | undefined): boolean {
  if ("claim" in condition) return truthOf(condition.claim) === !condition.holds;
  const refuted = condition.parts.map((part) => isRefuted(part, truthOf));
  return condition.needs === "all" ? refuted.includes(true) : !refuted.includes(false);
}

/** What conditions that all hold say of one claim. */
export function truthUnder(known: readonly Condition[], claim: string): boolean | undefined {
  for (const condition of known) {
    if ("claim" in condition && condition.claim === claim) return condition.holds;
    const truth = "parts" in condition && condition.needs === "all" ? truthUnder(condition.parts, claim) : undefined;
    if (truth !== undefined) return truth;
  }
  return undefined;
}
