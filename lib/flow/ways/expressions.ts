import type { CallExpression, Node } from "oxc-parser";
import { Frame } from "../../source/evaluate/frame.js";
import { LIMITS } from "../../source/limits.js";
import { childrenOf, isFunction, namesIn, unwrap } from "../../source/syntax.js";
import { truthOf } from "../../source/values/questions.js";
import { isCall } from "../../source/values/terms.js";
import { optionsOf } from "../../source/values/value.js";
import { frameCalledBy, neverReturns } from "../callees.js";
import { isTracked, trackingOf } from "../tracking.js";
import { factOn, type Split, splitOn, subjectsOf } from "./conditions.js";
import type { Action, Use, Walk } from "./index.js";
import { doubted, join, merge, type State, withFact, withoutFactsOn } from "./state.js";
import { walkFunction } from "./statements.js";

type Kinded = { kind: string };

/** Adds the effects of an action to each state. */
export function perform<Effect extends Kinded>(
  action: Action,
  states: State<Effect>[],
  walk: Walk<Effect>,
): State<Effect>[] {
  const effects = walk.observe(action);
  if (effects.length === 0) return states;
  const after = states.map((state) => ({
    ...state,
    effects: [...state.effects, ...effects],
    key: `${state.key} ${action.kind}@${action.span.start}-${action.span.end}`,
    unmatched: false,
  }));
  if (!effects.some(({ kind }) => kind === "throw")) return after;
  for (const state of after) walk.throws.push({ state, exit: { kind: "throw", span: action.span } });
  return [];
}

export function walkExpression<Effect extends Kinded>(
  written: Node,
  states: State<Effect>[],
  walk: Walk<Effect>,
  use: Use,
): State<Effect>[] {
  const node = unwrap(written);
  if (states.length === 0 || isFunction(node) || node.type === "ClassExpression") return states;
  const { frame } = walk;
  switch (node.type) {
    case "AwaitExpression": {
      const after = walkExpression(node.argument, states, walk, use === "kept" ? "kept" : "awaited");
      mayFail(node, after, walk, trackingOf(frame).termsOf(node.argument).length > 0);
      return after;
    }
    case "UnaryExpression":
      return walkExpression(node.argument, states, walk, node.operator === "void" ? "dropped" : "kept");
    case "ConditionalExpression": {
      const [yes, no] = walkTest(node.test, states, walk);
      const branches = [walkExpression(node.consequent, yes, walk, use), walkExpression(node.alternate, no, walk, use)];
      return join(branches, () => subjectsOf(node.test, frame.file));
    }
    case "LogicalExpression": {
      const [yes, no] = walkTest(node.left, states, walk);
      const [goesOn, ends] = node.operator === "&&" ? [yes, no] : [no, yes];
      return join([walkExpression(node.right, goesOn, walk, use), ends], () => subjectsOf(node.left, frame.file));
    }
    case "AssignmentExpression": {
      const target = unwrap(node.left);
      if (target.type !== "MemberExpression")
        return assignVariable(target, node.operator === "=" ? node.right : node.left, states, walk);
      let after = walkExpression(node.right, states, walk, "kept").map((state) =>
        withoutFactsOn(state, factOn(target, frame.file)),
      );
      for (const term of trackingOf(frame).termsOf(target)) {
        after = perform(
          { kind: "assign", term, value: frame.valueOf(node.right), span: frame.file.span(node) },
          after,
          walk,
        );
      }
      return passAll([node.right], after, walk);
    }
    case "CallExpression":
      return walkCall(node, walkParts([node.callee, ...node.arguments], states, walk), walk, use);
    case "NewExpression":
      return passAll(node.arguments, walkParts(node.arguments, states, walk), walk);
    default:
      return walkParts(childrenOf(node), states, walk);
  }
}

function walkParts<Effect extends Kinded>(
  parts: readonly Node[],
  states: State<Effect>[],
  walk: Walk<Effect>,
): State<Effect>[] {
  return parts.reduce((current, part) => walkExpression(part, current, walk, "kept"), states);
}

/** Divides states by a test, after whatever the test itself does. */
export function walkTest<Effect extends Kinded>(
  written: Node,
  states: State<Effect>[],
  walk: Walk<Effect>,
): Split<Effect> {
  const node = unwrap(written);
  const { frame } = walk;
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const [yes, no] = walkTest(node.argument, states, walk);
    return [no, yes];
  }
  if (node.type === "LogicalExpression") {
    const [yes, no] = walkTest(node.left, states, walk);
    const [thenYes, thenNo] = walkTest(node.right, node.operator === "&&" ? yes : no, walk);
    return node.operator === "&&" ? [thenYes, merge([...no, ...thenNo])] : [merge([...yes, ...thenYes]), thenNo];
  }
  let after = walkExpression(node, states, walk, "kept");
  for (const term of trackingOf(frame).termsOf(node.type === "BinaryExpression" ? node.left : node)) {
    after = perform({ kind: "test", term, span: frame.file.span(node) }, after, walk);
  }
  return splitOn(node, after, frame.file);
}

/** Gives a variable a value, and keeps what is known of that value's truth. */
export function assignVariable<Effect extends Kinded>(
  pattern: Node,
  value: Node | null,
  states: State<Effect>[],
  walk: Walk<Effect>,
): State<Effect>[] {
  const { frame } = walk;
  const isOuter = pattern.type === "Identifier" && !frame.declarationOf(pattern.name, pattern.start);
  const after = value ? passAll(isOuter ? [value] : [], walkExpression(value, states, walk, "kept"), walk) : states;
  return after.map((before) => {
    const state = namesIn(pattern).reduce(withoutFactsOn, before);
    const truth = value ? (plainTruthOf(value) ?? before.facts.get(factOn(value, frame.file))) : false;
    if (pattern.type === "Identifier" && truth !== undefined) return withFact(state, pattern.name, truth);
    const isChosen =
      value &&
      before.pivots.size > 0 &&
      [factOn(value, frame.file), ...subjectsOf(value, frame.file)].some((subject) => before.pivots.has(subject));
    return isChosen ? { ...state, pivots: new Set([...state.pivots, ...namesIn(pattern)]) } : state;
  });
}

function plainTruthOf(written: Node): boolean | undefined {
  const node = unwrap(written);
  if (node.type === "Literal") return Boolean(node.value);
  if (node.type === "Identifier" && node.name === "undefined") return false;
  return node.type === "ObjectExpression" || node.type === "NewExpression" ? true : undefined;
}

function mayFail<Effect>(
  node: Node,
  states: State<Effect>[],
  { frame, throws }: Walk<Effect>,
  isTrackedCall = false,
): void {
  const exit = {
    kind: "throw",
    span: frame.file.span(node),
    expression: isTrackedCall ? { node, frame } : undefined,
  } as const;
  for (const state of states) throws.push({ state, exit, implicit: true });
}

function passAll<Effect extends Kinded>(
  nodes: readonly Node[],
  states: State<Effect>[],
  walk: Walk<Effect>,
): State<Effect>[] {
  const { frame } = walk;
  let after = states;
  for (const node of nodes) {
    for (const term of trackingOf(frame).termsOf(node)) {
      const value = frame.valueOf(node);
      const callback = value.kind === "function" ? new Frame(value) : undefined;
      after = perform({ kind: "pass", term, callback, span: frame.file.span(node) }, after, walk);
    }
  }
  return after;
}

const LOGGING = /^(?:console|(?:this\.)?_?log(?:ger)?)\./i;
const ENDS_BY_ITS_NAME = /(?:^|\.)(?:throw|raise|fail|abort|exit|unreachable|assertNever)\w*$/;

function walkCall<Effect extends Kinded>(
  node: CallExpression,
  states: State<Effect>[],
  walk: Walk<Effect>,
  use: Use,
): State<Effect>[] {
  const { frame } = walk;
  const tracking = trackingOf(frame);
  const span = frame.file.span(node);
  const callee = frame.file.textOf(node.callee);
  if (LOGGING.test(callee)) return states;
  if (tracking.derives(node.callee) && optionsOf(frame.valueOf(node.callee)).some(isTracked)) {
    const term = frame.valueOf(node);
    if (!isCall(term)) return passAll([node.callee, ...node.arguments], states, walk);
    return perform({ kind: "call", term, use, span }, passAll(node.arguments, states, walk), walk);
  }
  const isInvolved = tracking.derives(node.callee) || node.arguments.some((arg) => tracking.termsOf(arg).length > 0);
  const called = isInvolved || use !== "kept" ? frameCalledBy(node, frame) : undefined;
  const canFollow = called?.node.body && !walk.callers.includes(called.node) && walk.callers.length < LIMITS.callDepth;
  if (called && canFollow && isInvolved && walk.budget.calls-- > 0) return walkCallee(node, called, states, walk, use);
  const after = passAll([node.callee, ...node.arguments], states, walk);
  if (called && neverReturns(called.fn)) {
    for (const state of after) walk.throws.push({ state, exit: { kind: "throw", span } });
    return [];
  }
  mayFail(node, after, walk);
  return use !== "kept" && ENDS_BY_ITS_NAME.test(callee) ? after.map(doubted) : after;
}

/** Walks a project function as part of its caller, and keeps the link between what it did and what it returned. */
function walkCallee<Effect extends Kinded>(
  node: CallExpression,
  called: Frame,
  states: State<Effect>[],
  outer: Walk<Effect>,
  use: Use,
): State<Effect>[] {
  const text = factOn(node, outer.frame.file);
  const after = states.flatMap((before) => {
    const walk: Walk<Effect> = {
      ...outer,
      frame: called,
      callers: [...outer.callers, outer.frame.node],
      resultUse: use,
      returns: [],
      throws: [],
    };
    walkFunction([{ ...before, facts: factsGivenTo(called), pivots: new Set() }], walk);
    const back = (state: State<Effect>): State<Effect> => ({ ...state, facts: before.facts, pivots: before.pivots });
    const isDetached = called.node.async && use === "dropped";
    for (const leaving of isDetached ? [] : walk.throws) outer.throws.push({ ...leaving, state: back(leaving.state) });
    const differs = new Set(walk.returns.map(({ state }) => state.key)).size > 1;
    return walk.returns.map(({ state, exit }) => {
      const truth = exit.expression ? plainTruthOf(exit.expression.node) : false;
      const resumed = differs
        ? { ...back(state), pivots: new Set([...before.pivots, text, ...subjectsOf(node, outer.frame.file)]) }
        : back(state);
      return truth === undefined ? resumed : withFact(resumed, text, truth);
    });
  });
  return merge(after);
}

/** The truth of the parameters that a call gives constants. */
function factsGivenTo(called: Frame): Map<string, boolean> {
  const facts = new Map<string, boolean>();
  for (const name of called.node.params.flatMap(namesIn)) {
    const value = called.lookup(name, called.node.start);
    const truth = value && truthOf(value);
    if (truth !== undefined) facts.set(name, truth);
  }
  return facts;
}
