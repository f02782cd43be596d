import type { CallExpression, NewExpression, Node } from "oxc-parser";
import { argumentsFor } from "../../source/evaluate/calls.js";
import { constructorOf, instanceOf } from "../../source/evaluate/classes.js";
import { evaluateList } from "../../source/evaluate/expressions.js";
import { Frame } from "../../source/evaluate/frame.js";
import { isFunction, parametersOf, unwrap } from "../../source/syntax.js";
import { stepsOf } from "../../source/values/terms.js";
import { frameCalledBy, isWrapped, nameOfFunction, neverReturns } from "../callees.js";
import { isTracked } from "../tracking.js";
import { walkCallbacks } from "./callbacks.js";
import { catchingOf, isCaughtError, isGivenExchange, isLogging, noteUnreadCall } from "./catches.js";
import { walkExecutor, walkPromiseCall } from "./chains.js";
import { asCalled } from "./conditions.js";
import { constantArgumentsOf, hasConstantOptions } from "./constants.js";
import { walkOperands } from "./expressions.js";
import { walkStreamCall } from "./streams.js";
import { adopt, distinct, type Summary, type Thrown } from "./summary.js";
import { presumedOf } from "./unread-calls.js";
import { reachable, type Walk } from "./walk.js";

export function walkCall(node: CallExpression, walk: Walk): Thrown[] {
  const { frame, catching } = walk;
  const rejections = walkPromiseCall(node, walk) ?? walkStreamCall(node, walk);
  if (rejections) return rejections;
  const wasUnclear = catching?.unclear ?? false;
  walkOperands([node.callee, ...node.arguments], walk);
  // A status that is only logged does not reach the client.
  if (catching && isLogging(node, frame)) catching.unclear = wasUnclear;
  const called = readableCallee(node, frame);
  if (called) return isUnreachable(called) ? [] : walkCallee(node, called, walk);
  noteUnreadCall(node, walk);
  return walkCallbacks(node, walk) ?? (isOnResponse(node, frame) ? [] : presumedOf(node, frame));
}

export function walkNew(node: NewExpression, walk: Walk): Thrown[] {
  const { frame, analysis } = walk;
  const name = frame.file.textOf(node.callee);
  if (name === "Promise") return walkExecutor(node, walk);
  walkOperands(node.arguments, walk);
  const made = /(?:Error|Exception)$/.test(name) ? undefined : frame.valueOf(node.callee);
  const constructor = made?.kind === "class" ? constructorOf(made) : undefined;
  if (made?.kind !== "class" || !constructor) return [];
  const args = argumentsFor(constructor, evaluateList(node.arguments, frame));
  const hop = { name: `new ${name}`, span: frame.file.span(node) };
  const { throws } = analysis.summarise(new Frame(constructor, instanceOf(made), args));
  const failures = distinct(throws).map((thrown) => ({ ...thrown, via: [hop, ...thrown.via], own: false, when: [] }));
  walk.throws.push(...reachable(failures, walk));
  return [];
}

/** The project function that a call runs, unless a decorator may stand between. */
function readableCallee(node: CallExpression, frame: Frame): Frame | undefined {
  const called = frameCalledBy(node, frame);
  return called?.node.body && !isWrapped(called.fn) ? called : undefined;
}

/** Whether a statement that is this expression never ends normally. */
export function endsInThrow(written: Node, { frame, catching }: Walk): boolean {
  const outer = unwrap(written);
  const node = outer.type === "AwaitExpression" ? unwrap(outer.argument) : outer;
  const called = node.type === "CallExpression" ? frameCalledBy(node, frame) : undefined;
  if (!called || (called.node.async && node === outer)) return false;
  return neverReturns(called.fn) || Boolean(catching?.rethrows && !catching.undecided);
}

/** `assertNever(value: never)` is called only where the types say that no value arrives. */
function isUnreachable({ node }: Frame): boolean {
  return parametersOf(node).some(({ type }) => type?.type === "TSNeverKeyword");
}

/** Answering and handing on give no promise that could reject. */
function isOnResponse({ callee }: CallExpression, frame: Frame): boolean {
  const value = frame.valueOf(callee);
  if (!isTracked(value)) return false;
  const steps = stepsOf(value).map(({ name }) => name);
  return /^(?:response|next)$/.test(steps[0] ?? "") && !steps.includes("locals");
}

/** Whether a function is part of its caller: a method of the same object or class, or a function inside it. */
function isOwn(called: Frame, caller: Frame): boolean {
  const { scope } = called.fn;
  if (scope instanceof Frame && isInside(caller, scope)) return true;
  if (called.self.kind === "class") return called.self === caller.self || called.self === caller.home;
  return called.self === caller.self && called.self.kind !== "unknown" && called.self.kind !== "primitive";
}

function isInside(frame: Frame, outer: Frame): boolean {
  return frame === outer || (frame.fn.scope instanceof Frame && isInside(frame.fn.scope, outer));
}

function walkCallee(node: CallExpression, called: Frame, walk: Walk): Thrown[] {
  const { frame, catching } = walk;
  const own = isOwn(called, frame);
  const summary = summaryOfCallee(node, called, walk);
  if (own) adopt(summary, walk.summary);
  else walk.summary.callees.add(summary);
  if (catching && isGivenExchange(node, frame)) catching.unclear = true;
  const name = nameOfFunction(called.fn, called.self) ?? frame.file.textOf(node.callee).replace(/\s+/g, " ");
  const hops = isFunction(unwrap(node.callee)) ? [] : [{ name, span: frame.file.span(node) }];
  const restate = asCalled(node, called, frame);
  const seenFromHere = (thrown: Thrown): Thrown =>
    thrown === catching?.thrown
      ? thrown
      : {
          ...thrown,
          via: [...hops, ...thrown.via],
          own: own && thrown.own,
          bypassed: thrown.bypassed && (own || walk.analysis.isCheckedApart(called.fn)),
          when: thrown.when.map(restate),
        };
  walk.throws.push(...reachable(distinct(summary.throws).map(seenFromHere), walk));
  return reachable(distinct(summary.rejects).map(seenFromHere), walk);
}

function summaryOfCallee(node: CallExpression, called: Frame, walk: Walk): Summary {
  const { frame, analysis, catching } = walk;
  const index = node.arguments.findIndex((argument) => isCaughtError(argument, walk));
  if (catching && index >= 0) {
    const { undecided, handedOver } = catching;
    const name = parametersOf(called.node)[index]?.name;
    const inner = { ...catchingOf(name, catching.thrown), undecided, handedOver };
    const summary = analysis.summarise(called, inner);
    catching.rethrows ||= inner.rethrows;
    catching.unclear ||= inner.unclear || inner.undecided || name === undefined || inner.returnedAt !== undefined;
    catching.status ??= inner.status;
    // A helper that throws on a test which cannot be decided may have put another error in this one's place.
    catching.handedOver ||= inner.handedOver || (inner.undecided && summary.throws.length + summary.rejects.length > 0);
    return summary;
  }
  const isParticular =
    called.fn.scope instanceof Frame ||
    node.arguments.some((argument) => isFunction(argument) || hasConstantOptions(argument, frame));
  return isParticular
    ? analysis.summarise(called)
    : analysis.summariseShared(called, constantArgumentsOf(node, called, frame));
}
