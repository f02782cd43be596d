import type { CallExpression, Node } from "oxc-parser";
import { Frame } from "../../source/evaluate/frame.js";
import { isFunction, unwrap, writtenKey } from "../../source/syntax.js";
import { stringOf } from "../../source/values/questions.js";
import { originOf } from "../../source/values/terms.js";
import { isWrapped, methodNameOf, nameOfFunction } from "../callees.js";
import { adopt, emptySummary, presumedAt, type Summary, type Thrown } from "./summary.js";
import { addStray, reachable, type Walk } from "./walk.js";

const TIMER = /^(?:(?:global|globalThis)\.)?(?:setTimeout|setInterval|setImmediate|queueMicrotask|process\.nextTick)$/;
const ITERATOR = /^(?:forEach|map|flatMap|filter|find|findIndex|findLast|some|every|reduce)$/;
const TRANSACTION = /^(?:\$|with|runIn)?transaction$/i;
const CALLS_BACK_LATER = /^(?:node:)?(?:fs|child_process|crypto|zlib|dns)$/;
const STREAM_EVENT = /^(?:data|end|error|close|finish|exit)$/;

/** How a function that is written or named in an argument fails when it is called. */
export function walkCallback(node: Node, walk: Walk): Pick<Summary, "throws" | "rejects"> {
  const { frame, analysis, summary } = walk;
  const fn = frame.valueOf(node);
  if (fn.kind !== "function" || isWrapped(fn)) return emptySummary();
  const called = new Frame(fn);
  const isInline = isFunction(unwrap(node));
  const inner = fn.scope instanceof Frame ? analysis.summarise(called) : analysis.summariseShared(called, []);
  const own = isInline || fn.scope === frame;
  if (own) adopt(inner, summary);
  else summary.callees.add(inner);
  const hop = { name: nameOfFunction(fn) ?? "the callback", span: frame.file.span(node) };
  const seenFromHere = (thrown: Thrown): Thrown =>
    isInline ? thrown : { ...thrown, via: [hop, ...thrown.via], own: own && thrown.own, when: [] };
  return {
    throws: reachable(inner.throws.map(seenFromHere), walk),
    rejects: reachable(inner.rejects.map(seenFromHere), walk),
  };
}

/** Follows the callbacks of a call whose way of running them is well known, and gives how its own promise rejects. */
export function walkCallbacks(call: CallExpression, walk: Walk): Thrown[] | undefined {
  const { frame } = walk;
  const method = methodNameOf(call) ?? "";
  const [first] = call.arguments;
  const last = call.arguments.at(-1);
  if (!first || !last) return undefined;
  if (TIMER.test(frame.file.textOf(call.callee))) return walkLate("timer", [first], walk);
  if (method === "subscribe" && isOnObservable(frame)) return walkLate("callback", observersIn(call), walk);
  if (ITERATOR.test(method) && frame.valueOf(first).kind === "function") {
    const { throws, rejects } = walkCallback(first, walk);
    walk.throws.push(...throws);
    if (method === "forEach") addStray("iteration", rejects, walk);
    return [];
  }
  if (!isFunction(last)) return undefined;
  if (callsBackLater(call, first, frame)) return walkLate("callback", [last], walk);
  if (!TRANSACTION.test(method)) return undefined;
  const { throws, rejects } = walkCallback(last, walk);
  return [...throws, ...rejects, presumedAt(frame.file.span(call), "call")];
}

function walkLate(kind: "timer" | "callback", callbacks: readonly Node[], walk: Walk): Thrown[] {
  for (const callback of callbacks) {
    const { throws, rejects } = walkCallback(callback, walk);
    addStray(kind, [...throws, ...rejects], walk);
  }
  return [];
}

/** Other things have a `subscribe` too, and may catch what its callback throws. */
function isOnObservable({ file }: Frame): boolean {
  return /["'](?:rxjs|@nestjs\/(?:axios|microservices))["'/]/.test(file.text);
}

function observersIn(call: CallExpression): Node[] {
  return call.arguments.flatMap((argument): Node[] =>
    argument.type === "ObjectExpression"
      ? argument.properties.flatMap((property) =>
          property.type === "Property" && writtenKey(property.key, property.computed) ? [property.value] : [],
        )
      : [argument],
  );
}

/** A stream's listener, or the callback of one of Node's own asynchronous functions. */
function callsBackLater(call: CallExpression, first: Node, frame: Frame): boolean {
  if (/^(?:on|once)$/.test(methodNameOf(call) ?? "")) return STREAM_EVENT.test(stringOf(frame.valueOf(first)) ?? "");
  const origin = originOf(frame.valueOf(call.callee));
  return origin !== undefined && CALLS_BACK_LATER.test(origin.specifier) && !/Sync$|promises/.test(origin.name);
}
