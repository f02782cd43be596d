import type { AwaitExpression, LogicalExpression, Node } from "oxc-parser";
import type { Span } from "../../source/files/source-file.js";
import { childrenOf, isFunction, unwrap, writtenKey } from "../../source/syntax.js";
import { optionsOf } from "../../source/values/value.js";
import { sourceOf } from "../promises.js";
import { walkCall, walkNew } from "./calls.js";
import { decide, isCaughtError, noteProperty } from "./catches.js";
import { ofPromise, type Thrown } from "./summary.js";
import { typeOfValue } from "./types.js";
import { aside, assuming, type Walk } from "./walk.js";

/** Gathers what an expression throws, and gives the ways in which its value rejects, if that is a promise. */
export function walkExpression(written: Node, walk: Walk): Thrown[] {
  const node = unwrap(written);
  if (isFunction(node) || node.type === "ClassExpression") return [];
  switch (node.type) {
    case "Literal":
    case "ThisExpression":
      return [];
    case "AwaitExpression":
      walkAwait(node, walk);
      return [];
    case "Identifier": {
      const source = sourceOf(node, walk.frame);
      const isMadeEarlier = /^(?:Call|New)Expression$/.test(source.type) && source.end < node.start;
      return isMadeEarlier ? walkExpression(source, { ...aside(walk), catching: undefined }) : [];
    }
    case "CallExpression":
      return walkCall(node, walk);
    case "NewExpression":
      return walkNew(node, walk);
    case "ConditionalExpression":
      walkOperands([node.test], walk);
      return [...walkWhen(node.test, true, node.consequent, walk), ...walkWhen(node.test, false, node.alternate, walk)];
    case "LogicalExpression":
      return walkLogical(node, walk);
    case "AssignmentExpression":
    case "MemberExpression": {
      const [target, assigned] = node.type === "MemberExpression" ? [node] : [unwrap(node.left), node.right];
      if (target.type === "MemberExpression")
        noteProperty(target.object, writtenKey(target.property, target.computed) ?? "", assigned, walk);
      // A caught error that is kept may be thrown later.
      if (walk.catching && assigned && isCaughtError(assigned, walk)) walk.catching.unclear = true;
      walkOperands(childrenOf(node), walk);
      return [];
    }
    default:
      walkOperands(childrenOf(node), walk);
      return [];
  }
}

/** Gathers what expressions throw whose values are not waited for. */
export function walkOperands(operands: readonly Node[], walk: Walk): void {
  for (const operand of operands) if (unwrap(operand).type !== "Identifier") walkExpression(operand, walk);
}

function walkAwait({ argument }: AwaitExpression, walk: Walk): void {
  const { analysis, frame } = walk;
  const isPossible = ({ streamed, method }: Thrown): boolean =>
    !streamed && (method === undefined || analysis.canReject(method, frame.interpreter));
  walk.throws.push(...ofPromise(walkExpression(argument, walk)).filter(isPossible));
}

function walkLogical({ left, operator, right }: LogicalExpression, walk: Walk): Thrown[] {
  walkOperands([left], walk);
  if (operator === "??") return walkExpression(right, assuming(left, false, walk));
  return walkWhen(left, operator === "&&", right, walk);
}

function walkWhen(test: Node, holds: boolean, branch: Node, walk: Walk): Thrown[] {
  return decide(test, walk) === !holds ? [] : walkExpression(branch, assuming(test, holds, walk));
}

/** What is thrown when an expression is thrown, or given to `reject`. */
export function thrownBy(argument: Node, span: Span, walk: Walk): Thrown[] {
  const { frame, analysis, catching } = walk;
  const node = unwrap(argument);
  if (node.type === "ConditionalExpression") {
    const truth = decide(node.test, walk);
    if (catching && truth === undefined) catching.undecided = true;
    return (truth === undefined ? [true, false] : [truth]).flatMap((holds) =>
      thrownBy(holds ? node.consequent : node.alternate, span, assuming(node.test, holds, walk)),
    );
  }
  if (catching && isCaughtError(node, walk)) {
    catching.rethrows = true;
    return (catching.undecided || catching.handedOver) && !catching.thrown.presumed ? [] : [catching.thrown];
  }
  walkOperands([node], walk);
  const options = optionsOf(frame.valueOf(node));
  if (catching && (catching.undecided || options.length > 1)) catching.unclear = true;
  return options.map((value) => ({
    value,
    type: typeOfValue(value, analysis.ancestorsOf),
    span,
    argument: frame.file.span(node),
    via: [],
    own: true,
    when: walk.known(),
  }));
}
