import type { Node } from "oxc-parser";
import { isMethod } from "../../source/evaluate/classes.js";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import { unwrap } from "../../source/syntax.js";
import { isPromise } from "../promises.js";
import { isTracked } from "../tracking.js";
import { endsInThrow } from "./calls.js";
import { decide, isCaughtError } from "./catches.js";
import { walkExpression, walkOperands } from "./expressions.js";
import { ofPromise, type Thrown } from "./summary.js";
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
  if (rejections.length === 0) return;
  const promise = node.type === "LogicalExpression" ? unwrap(node.right) : node;
  const isCertain = isPromise(promise, frame);
  const bypassed = noteBypass(promise, isCertain, walk);
  const failures = isCertain ? ofPromise(rejections) : rejections;
  summary.rejects.push(...failures.map((thrown) => (bypassed ? { ...thrown, bypassed } : thrown)));
}

function noteReturnFromCatch(node: Node, rejections: readonly Thrown[], walk: Walk): void {
  const { frame, catching, analysis } = walk;
  if (!catching) return;
  if (isCaughtError(node, walk) && !catching.undecided) catching.returnedAt = frame.file.span(node);
  const isError = typeOfValue(frame.valueOf(node), analysis.ancestorsOf)?.ancestry.includes(":Error");
  if (isError ?? (node.type === "NewExpression" || isCaughtError(node, walk))) catching.unclear = true;
  if (rejections.every(({ presumed }) => presumed) && !endsInThrow(node, walk)) catching.completes = true;
}

function noteBypass(node: Node, isCertain: boolean, { frame, summary, clause }: Walk): boolean {
  if (!clause) return false;
  const callee = node.type === "CallExpression" ? frame.valueOf(node.callee) : undefined;
  const isNext = callee !== undefined && isTracked(callee) && callee.step === "root" && callee.name === "next";
  if (!isCertain && !isNext) return false;
  const canAwait = frame.node.async;
  const asyncAt = canAwait ? undefined : placeForAsync(frame);
  summary.bypasses.add({ span: frame.file.span(node), clause, canAwait, asyncAt, isNext });
  return true;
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
