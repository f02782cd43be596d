import type { CallExpression, NewExpression, Node } from "oxc-parser";
import { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import { childrenOf, type FunctionNode, isFunction, returnedBy, unwrap, walk } from "../../source/syntax.js";
import { optionsOf, type Value } from "../../source/values/value.js";
import { frameCalledBy, isWrapped, methodNameOf, nameOfFunction, receiverOf } from "../callees.js";
import { sourceOf } from "../promises.js";
import type { Dropped } from "./summary.js";

type Creation = Pick<Dropped, "isStatement" | "goesOn"> & { readonly node: NewExpression };

const creationsByFunction = new WeakMap<FunctionNode, Creation[]>();

/** What a function and its callbacks make with `new`, and neither keep nor use. */
export function droppedIn(frame: Frame): Dropped[] {
  let creations = creationsByFunction.get(frame.node);
  if (!creations) creationsByFunction.set(frame.node, (creations = unusedCreationsIn(frame)));
  return creations.map(({ node, ...rest }) => ({
    ...rest,
    class: frame.valueOf(node.callee),
    span: frame.file.span(node),
  }));
}

function unusedCreationsIn({ node: fn, file }: Frame): Creation[] {
  const creations: Creation[] = [];
  if (!fn.body || !file.textOf(fn.body).includes("new ")) return creations;
  walk(fn.body, (statement, parent) => {
    if (statement.type !== "ExpressionStatement") return;
    for (const node of outcomesOf(statement.expression)) {
      if (node.type !== "NewExpression") continue;
      const siblings = parent?.type === "BlockStatement" ? childrenOf(parent) : [];
      const next = siblings[siblings.indexOf(statement) + 1];
      const stops = next !== undefined && /^(?:throw\b|return(?:\s+false)?\s*;?$)/.test(file.textOf(next));
      creations.push({ node, isStatement: node === statement.expression, goesOn: !stops });
    }
  });
  return creations;
}

/** The same for a call that is a statement, of a function that does nothing but make something. */
export function droppedByCall(call: CallExpression, frame: Frame): Dropped | undefined {
  const called = frameCalledBy(call, frame);
  const body = called?.node.body;
  const [only, another] = body?.type === "BlockStatement" ? body.body : [body];
  const made = only?.type === "ReturnStatement" ? only.argument : only;
  if (!called || another || made?.type !== "NewExpression") return undefined;
  return { class: called.valueOf(made.callee), span: frame.file.span(call), isStatement: true, goesOn: true };
}

/** The expressions whose value a conditional one may have. */
function outcomesOf(written: Node): Node[] {
  const node = unwrap(written);
  if (node.type === "ConditionalExpression") return [node.consequent, node.alternate].flatMap(outcomesOf);
  if (node.type === "AwaitExpression") return outcomesOf(node.argument);
  if (node.type !== "LogicalExpression") return [node];
  return (node.operator === "&&" ? [node.right] : [node.left, node.right]).flatMap(outcomesOf);
}

/** A new object that a function may give as its result. */
export interface Result {
  readonly value: Value;
  /** In the function: the `new`, or the call that leads to it. */
  readonly span: Span;
  /** The function that makes it, if that is another and makes other things too. */
  readonly from: string | undefined;
}

const HOPS = 3;

/** What a function returns that was made for the purpose, in it or in the functions whose results it passes on. */
export function resultsOf(frame: Frame, hops = 0): Result[] {
  return returnedBy(frame.node).flatMap((node) => (node ? resultsIn(node, frame, hops) : []));
}

function resultsIn(written: Node, frame: Frame, hops: number): Result[] {
  return outcomesOf(written).flatMap((node): Result[] => {
    const span = frame.file.span(node);
    if (node.type === "NewExpression") return [{ value: frame.valueOf(node), span, from: undefined }];
    if (node.type === "CallExpression") return resultsOfCall(node, frame, hops);
    const source = sourceOf(node, frame);
    if (node.type !== "Identifier" || source.end > node.start || source === node) return [];
    // A variable that is used in between may be tested, and thrown if it is an error.
    const isUsed = frame.file.text
      .slice(source.end, node.start)
      .split(/[^\w$]+/)
      .includes(node.name);
    const results = isUsed && source.type !== "NewExpression" ? [] : resultsIn(source, frame, hops);
    return results.map((result) => ({ ...result, span }));
  });
}

function resultsOfCall(call: CallExpression, frame: Frame, hops: number): Result[] {
  const span = frame.file.span(call);
  const called = frameCalledBy(call, frame);
  if (called) {
    if (hops >= HOPS || isWrapped(called.fn)) return [];
    const from = returnedBy(called.node).length > 1 ? nameOfFunction(called.fn, called.self) : undefined;
    return resultsOf(called, hops + 1).map((result) => ({ ...result, span, from: from ?? result.from }));
  }
  const [first] = call.arguments;
  const [method, receiver] = [methodNameOf(call), receiverOf(call)];
  if (first && frame.file.textOf(call.callee) === "Promise.resolve") return resultsIn(first, frame, hops);
  if (!receiver || (method !== "then" && method !== "catch")) {
    return optionsOf(frame.valueOf(call)).map((value) => ({ value, span, from: undefined }));
  }
  const fromCallbacks = call.arguments.flatMap((callback) => {
    const fn = isFunction(callback) ? frame.valueOf(callback) : undefined;
    return fn?.kind === "function" ? resultsOf(new Frame(fn), hops) : [];
  });
  return method === "catch" ? [...resultsIn(receiver, frame, hops), ...fromCallbacks] : fromCallbacks;
}
