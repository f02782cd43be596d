import type { CallExpression, Node } from "oxc-parser";
import { Frame } from "../../source/evaluate/frame.js";
import { isFunction, parametersOf, unwrap, walk } from "../../source/syntax.js";
import { makerOf, originOf } from "../../source/values/terms.js";
import type { FunctionValue, Value } from "../../source/values/value.js";
import { frameCalledBy, methodNameOf } from "../callees.js";

const HOPS = 4;
const TAKES_ERRORS_UNSEEN = /^(?:onErrorResumeNext\w*|materialize|retryWhen)$/;
const LEAVES_THE_STREAM = /^(?:firstValueFrom|lastValueFrom|toPromise)$/;

/** The name of the RxJS function that a call is to. One that is used without an import is taken for it too. */
export function rxjsNameOf(call: CallExpression, frame: Frame): string | undefined {
  const origin = originOf(frame.valueOf(call.callee));
  return origin?.package === "rxjs" || origin?.package === "" ? origin.name.split(".").at(-1) : undefined;
}

/** Visits the calls in a function, in its callbacks, and in the project's functions that it calls. */
function visitCalls(frame: Frame, visit: (call: CallExpression, frame: Frame) => void, hops = 0): void {
  if (!frame.node.body) return;
  walk(frame.node.body, (node) => {
    if (isFunction(node)) {
      const fn = frame.valueOf(node);
      if (fn.kind === "function") visitCalls(new Frame(fn), visit, hops);
      return false;
    }
    if (node.type !== "CallExpression") return true;
    visit(node, frame);
    const called = hops < HOPS ? frameCalledBy(node, frame) : undefined;
    const mayUseStreams = called && (called.file === frame.file || called.file.text.includes("rxjs"));
    if (mayUseStreams) visitCalls(called, visit, hops + 1);
    return true;
  });
}

/** The `catchError` callbacks that a function puts on a stream, unless it may take errors in some other way too. */
export function errorHandlersIn(start: Frame): FunctionValue[] | "unknown" {
  const handlers: Value[] = [];
  let isReadable = true;
  visitCalls(start, (call, frame) => {
    const [first] = call.arguments;
    if (rxjsNameOf(call, frame) === "catchError" && first) handlers.push(frame.valueOf(first));
    else if (mayTakeErrors(call, frame)) isReadable = false;
  });
  return isReadable && handlers.every((handler) => handler.kind === "function") ? handlers : "unknown";
}

function mayTakeErrors(call: CallExpression, frame: Frame): boolean {
  const method = methodNameOf(call);
  const name = rxjsNameOf(call, frame) ?? method ?? "";
  if (method === "subscribe" || TAKES_ERRORS_UNSEEN.test(name)) return true;
  if (LEAVES_THE_STREAM.test(name)) return /\bcatch\b|\.then\(/.test(frame.file.textOf(frame.node));
  if (name === "tap") return call.arguments.some((arg, index) => throwsOnError(arg, index, frame));
  if (method === "pipe") return !call.arguments.every((operator) => isReadableOperator(operator, frame));
  const isGivenStream = call.arguments.some((arg) => arg.type === "CallExpression" && methodNameOf(arg) === "handle");
  return isGivenStream && !rxjsNameOf(call, frame) && !frameCalledBy(call, frame);
}

/** `tap({ error() { throw … } })` puts another error in the first one's place. */
function throwsOnError(observer: Node, index: number, { file }: Frame): boolean {
  return (index > 0 || observer.type === "ObjectExpression") && /\bthrow\b/.test(file.textOf(observer));
}

function isReadableOperator(written: Node, frame: Frame): boolean {
  const node = unwrap(written);
  if (node.type === "CallExpression") return Boolean(rxjsNameOf(node, frame) ?? frameCalledBy(node, frame));
  const maker = makerOf(frame.valueOf(node));
  return maker?.package === "rxjs" && !/catchError|pipe/.test(maker.name) && !TAKES_ERRORS_UNSEEN.test(maker.name);
}

/** Whether a function looks at what a stream gives to see if it is an error, as one does that then throws it. */
export function looksForErrorsInResults(start: Frame): boolean {
  let looks = false;
  visitCalls(start, (call, frame) => {
    const [first] = call.arguments;
    if (!first || !/^(?:map|tap|\w+Map)$/.test(rxjsNameOf(call, frame) ?? "")) return;
    visitTests(frame.valueOf(first), (text) => (looks ||= /instanceof\s+[\w.]*(?:Error|Exception)\b/.test(text)));
  });
  return looks;
}

/** Gives the text of a callback that takes a value, and that of the functions which it calls. */
function visitTests(callback: Value, visit: (text: string) => void): void {
  if (callback.kind !== "function" || parametersOf(callback.node).length === 0) return;
  visit(callback.scope.file.textOf(callback.node));
  visitCalls(new Frame(callback), (call, frame) => {
    const called = frameCalledBy(call, frame);
    if (called) visit(called.file.textOf(called.node));
  });
}
