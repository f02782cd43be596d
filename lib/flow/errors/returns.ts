import type { Node } from "oxc-parser";
import { isMethod } from "../../source/evaluate/classes.js";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import { type FunctionNode, unwrap } from "../../source/syntax.js";
import { stepsOf } from "../../source/values/terms.js";
import { isPromise, sourceOf } from "../promises.js";
import { isTracked } from "../tracking.js";
import { endsInThrow } from "./calls.js";
import { decide, isCaughtError } from "./catches.js";
import { walkExpression, walkOperands } from "./expressions.js";
import { type Bypass, ofPromise, type Thrown } from "./summary.js";
import { typeOfValue } from "./types.js";
import { assuming, type Walk } from "./walk.js";

/** Gathers how a returned expression fails, and whether its promise gets past a `catch`. */
export function walkReturn(written: Node, walk: Walk): void {
  const { frame, summary, catching } = walk;
  const node = unwrap(written);
  if (node.type === "ConditionalExpression") {
    walkOperands([node.test], walk);
    const truth = decide(node.test, walk);
    if (catching && truth === undefined) catching.undecided = true;
    if (truth !== false) walkReturn(node.consequent, assuming(node.test, true, walk));
    if (truth !== true) walkReturn(node.alternate, assuming(node.test, false, walk));
    return;
  }
  const rejections = walkExpression(node, walk);
  if (catching) noteReturnFromCatch(node, rejections, walk);
  if (rejections.length === 0 && !walk.clause) return;
  const promise = node.type === "LogicalExpression" ? unwrap(node.right) : node;
  const what = kindOf(promise, rejections, frame);
  const mayBeHarmless = rejections.length === 0 || frame.file.textOf(promise).startsWith("Promise.reject(");
  if (what) noteBypass(promise, { what, mayBeHarmless }, walk);
  const isLetPass = mayBeHarmless && walk.analysis.isCheckedApart(frame.fn);
  const bypassed = what === "promise" && walk.clause !== undefined && !isLetPass;
  const failures = what === "promise" ? ofPromise(rejections) : rejections;
  summary.rejects.push(...failures.map((thrown) => (bypassed ? { ...thrown, bypassed } : thrown)));
}

/** A `try` that does nothing but return the rest of the chain as a stream can only be meant for that stream's errors. */
export function noteReturnedStream(block: Node, { frame, summary, clause }: Walk): void {
  const [only, another] = block.type === "BlockStatement" ? block.body : [];
  const returned = clause && !another && only?.type === "ReturnStatement" ? only.argument : undefined;
  if (!clause || !returned || !frame.file.textOf(returned).includes(".handle()")) return;
  const value = frame.valueOf(returned);
  const steps = isTracked(value) ? stepsOf(value).map(({ name }) => name) : [];
  if (steps[0] !== "chain" || !steps.includes("handle") || steps.includes("toPromise")) return;
  if (frame.file.textOf(returned).includes("catchError")) return;
  summary.bypasses.add({
    span: frame.file.span(returned),
    clause,
    canAwait: false,
    asyncAt: undefined,
    what: "stream",
  });
}

/** What kind of promise an expression may be, unless it is none or has dealt with its own rejection. */
function kindOf(node: Node, rejections: readonly Thrown[], frame: Frame): Bypass["what"] | undefined {
  const source = sourceOf(node, frame);
  const callee = source.type === "CallExpression" ? frame.valueOf(source.callee) : undefined;
  if (callee && isTracked(callee) && callee.step === "root" && callee.name === "next") return "next";
  if (rejections.length === 0 && (callee?.kind !== "function" || catchesEverything(callee.node))) return undefined;
  if (isPromise(node, frame)) return "promise";
  return rejections.length > 0 ? "unread" : undefined;
}

function catchesEverything({ body }: FunctionNode): boolean {
  return body?.type === "BlockStatement" && body.body.some((part) => part.type === "TryStatement" && part.handler);
}

function noteReturnFromCatch(node: Node, rejections: readonly Thrown[], walk: Walk): void {
  const { frame, catching, analysis } = walk;
  if (!catching) return;
  if (isCaughtError(node, walk) && !catching.undecided) catching.returnedAt = frame.file.span(node);
  const isError = typeOfValue(frame.valueOf(node), analysis.ancestorsOf)?.ancestry.includes(":Error");
  if (isError ?? (node.type === "NewExpression" || isCaughtError(node, walk))) catching.unclear = true;
  if (rejections.every(({ presumed }) => presumed) && !endsInThrow(node, walk)) catching.completes = true;
}

function noteBypass(
  node: Node,
  nature: Pick<Bypass, "what" | "mayBeHarmless">,
  { frame, summary, clause }: Walk,
): void {
  if (!clause) return;
  const canAwait = frame.node.async;
  const asyncAt = canAwait ? undefined : placeForAsync(frame);
  summary.bypasses.add({ span: frame.file.span(node), clause, canAwait, asyncAt, ...nature });
}

/** Before a method's name, an arrow's parameters or `function`. A declared type must already be a promise. */
function placeForAsync({ node, fn, file }: Frame): Span | undefined {
  if (node.returnType && !/^Promise\b/.test(file.textOf(node.returnType.typeAnnotation))) return undefined;
  const method = fn.home?.node.body.body.filter(isMethod).find(({ value }) => value === node);
  if (method && (method.computed || method.kind !== "method")) return undefined;
  const standsAlone = node.type === "ArrowFunctionExpression" || file.text.startsWith("function", node.start);
  const start = method?.key.start ?? (standsAlone ? node.start : undefined);
  return start === undefined ? undefined : file.span({ start, end: start });
}
