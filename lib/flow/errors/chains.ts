import type { CallExpression, NewExpression, Node } from "oxc-parser";
import { Frame } from "../../source/evaluate/frame.js";
import { contains } from "../../source/files/source-file.js";
import { isFunction, parametersOf, walk as walkTree } from "../../source/syntax.js";
import type { FunctionValue } from "../../source/values/value.js";
import { frameCalledBy, methodNameOf, receiverOf } from "../callees.js";
import { sourceOf } from "../promises.js";
import { walkCallback } from "./callbacks.js";
import { recover } from "./catches.js";
import { thrownBy, walkExpression, walkOperands } from "./expressions.js";
import { ofPromise, presumedAt, type Thrown } from "./summary.js";
import { addStray, aside, type Walk } from "./walk.js";

/** For a call that makes a promise of others, or of an error: the ways in which that promise rejects. */
export function walkPromiseCall(node: CallExpression, walk: Walk): Thrown[] | undefined {
  const { frame } = walk;
  const method = methodNameOf(node) ?? "";
  const receiver = receiverOf(node);
  const [first] = node.arguments;
  if (receiver && frame.file.textOf(receiver) === "Promise") {
    if (!first) return [];
    if (method === "reject") return thrownBy(first, frame.file.span(node), walk);
    if (method === "resolve") return walkExpression(first, walk).filter(({ presumed }) => presumed !== "call");
    const rejections = rejectionsAmong(first, walk);
    return method === "all" || method === "race" ? rejections.filter(({ streamed }) => !streamed) : [];
  }
  const isChained = receiver && /^(?:then|catch|finally)$/.test(method) && !frameCalledBy(node, frame);
  return isChained ? walkChain(node, receiver, walk) : undefined;
}

function rejectionsAmong(written: Node, walk: Walk): Thrown[] {
  const list = sourceOf(written, walk.frame);
  const here = list.start < written.start ? aside(walk) : walk;
  if (list.type === "ArrayExpression") {
    return list.elements.flatMap((item) =>
      !item ? [] : item.type === "SpreadElement" ? rejectionsAmong(item.argument, here) : walkExpression(item, here),
    );
  }
  walkOperands([written], walk);
  const [callback] = list.type === "CallExpression" && methodNameOf(list) === "map" ? list.arguments : [];
  return callback ? walkCallback(callback, aside(walk)).rejects : [presumedAt(walk.frame.file.span(written), "call")];
}

function walkChain(node: CallExpression, receiver: Node, walk: Walk): Thrown[] {
  const incoming = ofPromise(walkExpression(receiver, walk));
  const [onValue, onError] = methodNameOf(node) === "catch" ? [undefined, node.arguments[0]] : node.arguments;
  const { throws = [], rejects = [] } = onValue ? walkCallback(onValue, walk) : {};
  const handler = onError && walk.frame.valueOf(onError);
  const left = !onError ? incoming : handler?.kind === "function" ? walkHandler(incoming, onError, handler, walk) : [];
  return [...left, ...throws, ...rejects];
}

/** What comes out of the function that is given to `.catch()` or `catchError`. */
export function walkHandler(incoming: readonly Thrown[], written: Node, handler: FunctionValue, walk: Walk): Thrown[] {
  const span = walk.frame.file.span(written);
  const parameter = parametersOf(handler.node)[0]?.pattern;
  const { body } = handler.node;
  const firstStatement = body?.type === "BlockStatement" ? body.body[0] : undefined;
  const opening = firstStatement ? handler.scope.file.span(firstStatement) : span;
  const apart = aside(walk);
  const { throws } = recover(incoming, parameter, { span, opening }, apart, (inner) => {
    const outcome = walk.analysis.summarise(new Frame(handler), inner.catching);
    // What a handler returns is seldom a promise, so only one that is known to be counts.
    inner.throws.push(...outcome.throws, ...outcome.rejects.filter(({ presumed }) => presumed !== "call"));
    return false;
  });
  if (isFunction(written)) {
    // A handler that gives a value is a fallback, so only one that throws something else hides an error.
    for (const caught of [...apart.summary.caught].filter(({ replacement }) => replacement))
      walk.summary.caught.add(firstStatement ? caught : { ...caught, clause: { ...caught.clause, name: undefined } });
    return throws;
  }
  const hop = { name: handler.name ?? "the callback", span };
  const extent = handler.scope.file.span(handler.node);
  return throws.map((thrown) =>
    contains(extent, thrown.via[0]?.span ?? thrown.span)
      ? { ...thrown, via: [hop, ...thrown.via], own: false, when: [] }
      : thrown,
  );
}

/** The ways in which `new Promise(…)` rejects. */
export function walkExecutor(node: NewExpression, walk: Walk): Thrown[] {
  const { frame } = walk;
  const presumed = presumedAt(frame.file.span(node), "promise");
  const [executor] = node.arguments;
  const fn = executor && isFunction(executor) ? frame.valueOf(executor) : undefined;
  if (!executor || fn?.kind !== "function") return [presumed];
  const { throws, rejects } = walkCallback(executor, walk);
  if (fn.node.async) addStray("executor", rejects, walk);
  const reject = parametersOf(fn.node)[1]?.name;
  if (reject === undefined) return throws;
  const inner: Walk = { ...aside(walk), frame: new Frame(fn), catching: undefined };
  const rejected: Thrown[] = [];
  walkTree(executor, (part) => {
    const isReject = part.type === "CallExpression" && part.callee.type === "Identifier" && part.callee.name === reject;
    const reason = isReject ? part.arguments[0] : undefined;
    if (reason?.type === "NewExpression") rejected.push(...thrownBy(reason, frame.file.span(part), inner));
  });
  return [...throws, ...rejected, presumed];
}
