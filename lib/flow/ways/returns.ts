import type { Node } from "oxc-parser";
import { unwrap } from "../../source/syntax.js";
import { isTracked, trackingOf } from "../tracking.js";
import type { Exit } from "./actions.js";
import { type Return, walkCall } from "./calls.js";
import { splitOn, walkTest } from "./conditions.js";
import { plainTruthOf } from "./constants.js";
import { walkExpression } from "./expressions.js";
import { passAll } from "./passing.js";
import type { State } from "./state.js";
import { factOn } from "./subjects.js";
import { coercesPromise } from "./tested-promises.js";
import { entering, mayFail, type Walk } from "./walk.js";

/** Leaves a function, by one way for each alternative of what is returned. `at` is the place to point at. */
export function walkReturn(at: Node, argument: Node | null, states: State[], walk: Walk): void {
  const { frame } = walk;
  const span = frame.file.span(at);
  if (!argument) {
    for (const state of states) walk.returns.push({ state, exit: { kind: "return", span, truth: false } });
    return;
  }
  const node = unwrap(argument);
  const leave = (leaving: readonly State[], value: Node, result: Partial<Exit> = {}): void => {
    const written = { node: value, frame };
    const exit: Exit = { kind: "return", span, written, expression: written };
    for (const state of leaving) {
      const truth = plainTruthOf(value) ?? state.facts.get(factOn(value, frame))?.truth;
      walk.returns.push({ state, exit: { ...exit, truth, ...result } });
    }
  };
  if (node.type === "ConditionalExpression") {
    const [yes, no] = walkTest(node.test, states, walk).map((branch) => entering(branch, walk));
    walkReturn(node.consequent, node.consequent, yes ?? [], walk);
    walkReturn(node.alternate, node.alternate, no ?? [], walk);
  } else if (node.type === "LogicalExpression") {
    const isAnd = node.operator === "&&";
    const [yes, no] = isAnd
      ? walkTest(node.left, states, walk)
      : splitOn(node.left, walkExpression(node.left, states, walk, "kept"), walk);
    // The `false` that `??` gives from its left side is not told apart from a truthy value.
    leave(isAnd ? no : yes, unwrap(node.left), { truth: node.operator === "??" ? undefined : !isAnd });
    walkReturn(at, node.right, isAnd ? yes : no, walk);
  } else if (walk.observer.recordsTestedPromises && coercesPromise(node, frame)) {
    const [yes, no] = walkTest(node, states, walk);
    leave(yes, node, { truth: true });
    leave(no, node, { truth: false });
  } else {
    for (const { state, exit } of walkResult(node, states, walk))
      leave(passReturned(node, [state], walk), node, exit && { expression: exit.expression, truth: exit.truth });
  }
}

function walkResult(node: Node, states: State[], walk: Walk): Return[] {
  if (node.type === "CallExpression") return walkCall(node, states, walk, walk.resultUse);
  const awaited = node.type === "AwaitExpression" ? unwrap(node.argument) : undefined;
  if (awaited?.type !== "CallExpression" || trackingOf(walk.frame).derives(awaited.callee)) {
    return walkExpression(node, states, walk, walk.resultUse).map((state) => ({ state }));
  }
  const returns = walkCall(awaited, states, walk, "awaited");
  for (const { state } of returns) mayFail(node, [state], walk);
  return returns;
}

/** A tracked term that is returned as it is can be followed in the caller. One inside something else cannot. */
function passReturned(node: Node, states: State[], walk: Walk): State[] {
  if (!trackingOf(walk.frame).derives(node) || node.type === "ObjectExpression") return states;
  return isTracked(walk.frame.valueOf(node)) ? states : passAll([node], states, walk);
}
