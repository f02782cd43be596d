import type { AssignmentExpression, Node } from "oxc-parser";
import { childrenOf, isFunction, unwrap } from "../../source/syntax.js";
import { trackingOf } from "../tracking.js";
import type { Use } from "./actions.js";
import { walkCall } from "./calls.js";
import { walkTest } from "./conditions.js";
import { passAll, passCaptured } from "./passing.js";
import { join, merge, type State, withoutFactsOn, withPivots } from "./state.js";
import { assignedIn, factOn } from "./subjects.js";
import { assignVariable, learnFrom } from "./variables.js";
import { mayFail, perform, type Walk } from "./walk.js";

/** Gives the states in which an expression ends normally. */
export function walkExpression(written: Node, states: State[], walk: Walk, use: Use): State[] {
  const node = unwrap(written);
  if (states.length === 0 || isFunction(node)) return states;
  const { frame } = walk;
  switch (node.type) {
    case "AwaitExpression": {
      const after = walkExpression(node.argument, states, walk, "awaited");
      const awaited = trackingOf(frame)
        .termsOf(node.argument)
        .reduce((current, term) => perform({ kind: "await", term }, node, current, walk), after);
      return mayFail(node, awaited, walk);
    }
    case "UnaryExpression":
      return walkExpression(node.argument, states, walk, node.operator === "void" ? "dropped" : "kept");
    case "UpdateExpression": {
      const target = factOn(node.argument, frame);
      return states.map((state) => withPivots(withoutFactsOn(state, target), [target]));
    }
    case "ConditionalExpression": {
      const [yes, no] = walkTest(node.test, states, walk);
      const branches = [walkExpression(node.consequent, yes, walk, use), walkExpression(node.alternate, no, walk, use)];
      return join(branches, () => assignedIn(node));
    }
    case "LogicalExpression": {
      const [yes, no] = walkTest(node.left, states, walk);
      const [goesOn, ends] = node.operator === "&&" ? [yes, no] : [no, yes];
      return join([walkExpression(node.right, goesOn, walk, use), ends], () => assignedIn(node));
    }
    case "SequenceExpression":
      return node.expressions.reduce(
        (current, part) => walkExpression(part, current, walk, part === node.expressions.at(-1) ? use : "dropped"),
        states,
      );
    case "AssignmentExpression":
      return walkAssignment(node, states, walk);
    case "CallExpression":
      return merge(walkCall(node, states, walk, use).map(({ state }) => state));
    case "NewExpression":
      return mayFail(node, passAll(node.arguments, walkParts(node.arguments, states, walk), walk), walk);
    case "ArrayExpression":
    case "ObjectExpression":
    case "TemplateLiteral": {
      // What is put into a container may be taken out of it anywhere.
      const parts = childrenOf(node).map((part) => (part.type === "Property" ? part.value : part));
      return passAll(parts, walkParts(parts, states, walk), walk);
    }
    case "ClassExpression":
    case "JSXElement":
    case "JSXFragment":
      return passCaptured(node, states, walk);
    default:
      return walkParts(childrenOf(node), states, walk);
  }
}

export function walkParts(parts: readonly Node[], states: State[], walk: Walk): State[] {
  return parts.reduce((current, part) => walkExpression(part, current, walk, "kept"), states);
}

function walkAssignment(node: AssignmentExpression, states: State[], walk: Walk): State[] {
  const { frame } = walk;
  const target = unwrap(node.left);
  const isPlain = node.operator === "=";
  if (isPlain && target.type !== "MemberExpression") return assignVariable(target, node.right, states, walk);
  const path = factOn(target, frame);
  const before = passAll([node.right], walkParts([...childrenOf(target), node.right], states, walk), walk).map(
    (state) => (isPlain ? learnFrom(node.right, path, state, walk) : withPivots(withoutFactsOn(state, path), [path])),
  );
  return trackingOf(frame)
    .termsOf(target)
    .reduce(
      (current, term) => perform({ kind: "assign", term, value: frame.valueOf(node.right) }, node, current, walk),
      before,
    );
}
