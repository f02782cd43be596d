import type { CallExpression, Node } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import { LIMITS } from "../../source/limits.js";
import { parametersOf, unwrap, writtenKey } from "../../source/syntax.js";
import { isCall } from "../../source/values/terms.js";
import { frameCalledBy, methodNameOf, neverReturns, receiverOf } from "../callees.js";
import { isTracked, trackingOf } from "../tracking.js";
import type { Action, Exit, Use } from "./actions.js";
import { plainTruthOf } from "./constants.js";
import { walkExpression, walkParts } from "./expressions.js";
import { passAll, passArguments, waitsAfter, waitsIn } from "./passing.js";
import { doubted, INITIAL_STATE, type State, withActions, withFact, withoutFactsOn, withPivots } from "./state.js";
import { isReadable, walkFunction } from "./statements.js";
import { areRelated, factOn, subjectsOf } from "./subjects.js";
import { distinct, leaveByThrow, mayFail, perform, startWalk, type Walk } from "./walk.js";

/** A state after a call and, where the call was followed, how the function that it called ended. */
export interface Return {
  readonly state: State;
  readonly exit?: Exit;
}

const LOGGING = /^(?:console|(?:this\.)?_?log(?:ger)?)\.(?:log|info|warn|error|debug|trace|verbose|fatal)$/i;
const ENDS_BY_ITS_NAME = /(?:^|\.)(?:throw|raise|fail|abort|exit|unreachable|assertNever)\w*$/;

export function walkCall(node: CallExpression, before: State[], walk: Walk, use: Use): Return[] {
  const { frame } = walk;
  const receiver = receiverOf(node);
  // What becomes of `promise.then(…).catch(…)` becomes of the promise.
  const isChained = receiver && /^(?:then|catch|finally)$/.test(methodNameOf(node) ?? "");
  const started = isChained ? walkExpression(receiver, before, walk, use) : walkParts([node.callee], before, walk);
  const states = walkParts(node.arguments, started, isHandedOver(node, walk) ? { ...walk, throws: [] } : walk);
  if (states.length === 0 || LOGGING.test(frame.file.textOf(node.callee))) return states.map((state) => ({ state }));
  const called = functionToFollow(node, walk, use);
  if (called) return walkCallee(node, called, states, walk, use);
  return stepOver(node, states, walk, use).map((state) => ({ state }));
}

/** A `catch` around `pipeline(open(), res)` is there for the transfer, and shows no failure ahead of it. */
function isHandedOver(node: CallExpression, { frame, observer }: Walk): boolean {
  const terms = node.arguments.flatMap((arg) => trackingOf(frame).termsOf(arg));
  return terms.some((term) => observer.follows(term));
}

function functionToFollow(node: CallExpression, walk: Walk, use: Use): Frame | undefined {
  const { frame, observer, callers, budget } = walk;
  const isInvolved = trackingOf(frame).derives(node.callee) || isHandedOver(node, walk);
  const receiver = receiverOf(node);
  const mayCheck = observer.recordsTestedPromises && (!receiver || unwrap(receiver).type === "ThisExpression");
  const called = isInvolved || mayCheck ? frameCalledBy(node, frame) : undefined;
  if (!called || !isReadable(called) || [...callers, frame.node].includes(called.node)) return undefined;
  const isOwnCheck =
    (receiver !== undefined || called.file === frame.file) && (use !== "dropped" || !called.node.async);
  return (isInvolved || isOwnCheck) && callers.length < LIMITS.callDepth && budget.calls-- > 0 ? called : undefined;
}

function stepOver(node: CallExpression, states: State[], walk: Walk, use: Use): State[] {
  const { frame } = walk;
  const after = passArguments(node, states, walk, use);
  if (trackingOf(frame).derives(node.callee) && isTracked(frame.valueOf(node.callee))) {
    const term = frame.valueOf(node);
    if (isCall(term) && isTracked(term)) return perform({ kind: "call", term, use }, node, after, walk);
  }
  const receiver = receiverOf(node);
  const passed = passAll(receiver ? [receiver, node.callee] : [node.callee], after, walk);
  if (use === "kept") return mayFail(node, passed, walk);
  const called = frameCalledBy(node, frame);
  if (called && neverReturns(called.fn) && (use !== "dropped" || !called.node.async)) {
    return leaveByThrow({ kind: "throw", span: frame.file.span(node) }, passed, walk);
  }
  mayFail(node, passed, walk);
  return ENDS_BY_ITS_NAME.test(frame.file.textOf(node.callee)) ? passed.map(doubted) : passed;
}

/** Walks a project function as part of its caller, and keeps the link between what it did and what it returned. */
function walkCallee(node: CallExpression, called: Frame, states: State[], outer: Walk, use: Use): Return[] {
  const { frame } = outer;
  const span = frame.file.span(node);
  const isDetached = called.node.async && use === "dropped";
  const lateFrom = isDetached && !waitsAfter(node.end, frame) ? Math.min(...waitsIn(called)) : Infinity;
  const entered = (action: Action): Action => ({
    ...action,
    id: `${span.start}-${span.end} > ${action.id}`,
    span,
    late: action.span.end > lateFrom || (action.late && !waitsAfter(node.end, frame)),
  });
  const walks = new Map<string, Walk>();
  return states.flatMap((before) => {
    const start = stateGivenTo(called, node, before, frame);
    const key = JSON.stringify([[...start.facts], [...start.pivots]]);
    let walk = walks.get(key);
    if (!walk) {
      walk = startWalk(called, { ...outer, callers: [...outer.callers, frame.node], resultUse: use });
      walkFunction([start], walk);
      walks.set(key, walk);
    }
    const resumed = ({ actions, doubtful }: State): State =>
      withActions(doubtful ? doubted(before) : before, actions.map(entered));
    const failures = called.node.async && use !== "awaited" && use !== "returned" ? [] : distinct(walk.throws);
    for (const { state, implicit, exit } of failures)
      outer.throws.push({
        state: resumed(state),
        implicit,
        exit: { kind: "throw", span, expression: exit.expression },
      });
    const returns = distinct(walk.returns);
    const differs = returns.some(({ state }) => state.key !== returns[0]?.state.key);
    return returns.map(({ state, exit }) => {
      const after = differs ? tiedToCall(node, resumed(state), frame) : resumed(state);
      const isPending = called.node.async && use !== "awaited";
      return { state: isPending ? after : withResult(factOn(node, frame), exit, after), exit };
    });
  });
}

/** What the caller knows of the arguments, under the names of the parameters. */
function stateGivenTo(called: Frame, node: CallExpression, caller: State, frame: Frame): State {
  if (called.fn.scope === frame) return { ...INITIAL_STATE, facts: caller.facts, pivots: caller.pivots };
  const known = [...caller.pivots, ...[...caller.facts.values()].flatMap(({ subjects }) => subjects)];
  const isKnown = (subject: string): boolean => known.some((other) => areRelated(subject, other));
  let state = withPivots(INITIAL_STATE, isKnown("this") ? ["this"] : []);
  for (const [index, { name }] of parametersOf(called.node).entries()) {
    const arg = node.arguments[index];
    if (!name || !arg) continue;
    const fact = caller.facts.get(factOn(arg, frame));
    if (fact) state = withFact(state, name, { ...fact, subjects: [name] });
    else if (subjectsOf(arg, frame).some(isKnown)) state = withPivots(state, [name]);
  }
  return state;
}

/** A function that may or may not have acted can tell its caller so by its result, or by changing what it is given. */
function tiedToCall(node: CallExpression, state: State, frame: Frame): State {
  const subjects = subjectsOf(node, frame);
  const changeable = [...state.facts.keys()].filter((text) => subjects.some((one) => text.startsWith(`${one}.`)));
  return withPivots(changeable.reduce(withoutFactsOn, state), [factOn(node, frame), ...subjects]);
}

function withResult(call: string, { truth, expression }: Exit, state: State): State {
  let after = withoutFactsOn(state, call);
  if (truth !== undefined) after = withFact(after, call, { truth, subjects: [], isPresence: truth });
  const result: Node | undefined = expression?.node;
  for (const property of result?.type === "ObjectExpression" ? result.properties : []) {
    const known = property.type === "Property" ? plainTruthOf(property.value) : undefined;
    if (property.type !== "Property" || known === undefined) continue;
    after = withFact(after, `${call}.${writtenKey(property.key, property.computed)}`, { truth: known, subjects: [] });
  }
  return after;
}
