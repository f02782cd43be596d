import type { CallExpression, Node } from "oxc-parser";
import { Frame } from "../../source/evaluate/frame.js";
import { isFunction, returnedBy, unwrap } from "../../source/syntax.js";
import { methodNameOf, receiverOf } from "../callees.js";
import { walkCallback } from "./callbacks.js";
import { walkHandler } from "./chains.js";
import { thrownBy, walkExpression, walkOperands } from "./expressions.js";
import { rxjsNameOf } from "./observables.js";
import { presumedAt, type Thrown } from "./summary.js";
import type { Walk } from "./walk.js";

const STREAM_CALL = /(?:\.pipe|throwError|ValueFrom)$/;
const RUNS_CALLBACK = /^(?:map|filter|tap|mergeMap|switchMap|concatMap|exhaustMap)$/;
const PASSES_ERRORS = /^(?:take|first|timeout|delay|retry|finalize|toArray|share|shareReplay)$/;

/** For a call that makes an RxJS stream, or a promise of one: the ways in which that fails. */
export function walkStreamCall(node: CallExpression, walk: Walk): Thrown[] | undefined {
  const { frame, catching } = walk;
  const [first] = node.arguments;
  if (!first || !STREAM_CALL.test(frame.file.textOf(node.callee))) return undefined;
  const streamed = (failures: readonly Thrown[]): Thrown[] =>
    failures.map((thrown) => (thrown === catching?.thrown ? thrown : { ...thrown, streamed: true }));
  const receiver = methodNameOf(node) === "pipe" ? receiverOf(node) : undefined;
  if (receiver && operatorNameOf(first, frame)) return streamed(walkPipe(receiver, node.arguments, walk));
  const name = rxjsNameOf(node, frame);
  if (name === "throwError") return streamed(walkThrowError(node, first, walk));
  if (name !== "firstValueFrom" && name !== "lastValueFrom") return undefined;
  const failures = walkExpression(first, walk).map((thrown) => ({ ...thrown, streamed: false }));
  return [...failures, presumedAt(frame.file.span(node), "promise")];
}

function operatorNameOf(written: Node, frame: Frame): string | undefined {
  const node = unwrap(written);
  return node.type === "CallExpression" ? rxjsNameOf(node, frame) : undefined;
}

/** `throwError` takes the error, or a function that gives it. */
function walkThrowError(node: CallExpression, given: Node, walk: Walk): Thrown[] {
  const span = walk.frame.file.span(node);
  const factory = isFunction(given) ? walk.frame.valueOf(given) : undefined;
  if (factory?.kind !== "function") return thrownBy(given, span, walk);
  const [only, another] = returnedBy(factory.node);
  return only && !another ? thrownBy(only, span, { ...walk, frame: new Frame(factory) }) : [];
}

function walkPipe(source: Node, operators: readonly Node[], walk: Walk): Thrown[] {
  let failures = walkExpression(source, walk).filter(({ presumed }) => !presumed);
  for (const operator of operators) {
    const name = operatorNameOf(operator, walk.frame) ?? "";
    const callback = operator.type === "CallExpression" ? operator.arguments[0] : undefined;
    const handler = callback && name === "catchError" ? walk.frame.valueOf(callback) : undefined;
    if (callback && handler?.kind === "function") failures = walkHandler(failures, callback, handler, walk);
    else if (callback && callback.type !== "ObjectExpression" && RUNS_CALLBACK.test(name)) {
      const { throws, rejects } = walkCallback(callback, walk);
      // Only the operators that flatten look at what their callback returns.
      failures = [...failures, ...throws, ...(name.endsWith("Map") ? rejects : [])];
    } else if (!PASSES_ERRORS.test(name)) {
      walkOperands([operator], walk);
      failures = [];
    }
  }
  return failures.filter(({ presumed }) => !presumed);
}
