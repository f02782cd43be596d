import type { Node } from "oxc-parser";
import { isFunction, unwrap, walk as walkTree } from "../../source/syntax.js";
import type { Term } from "../../source/values/value.js";
import { sourceOf } from "../promises.js";
import { trackingOf } from "../tracking.js";
import { fixedComparisonOf, fixedTruthOf, plainTruthOf } from "./constants.js";
import { walkExpression } from "./expressions.js";
import { type Fact, merge, type State, TooManyWays, withFact } from "./state.js";
import { areRelated, factOn, isOpenEnded, isVolatile, subjectsOf } from "./subjects.js";
import { booleanOperandOf, promiseFactOn, type PromiseTest, promiseTestOf } from "./tested-promises.js";
import { perform, type Walk } from "./walk.js";

export type Split = [whenTrue: State[], whenFalse: State[]];

/** A test without `!`, `&&` or `||`: of the truth of `left`, or of how it compares with `right`. */
interface Condition {
  readonly left: Node;
  readonly operator?: string;
  readonly right?: Node;
}

const OPPOSITES: Partial<Record<string, string>> = { "!==": "===", "!=": "==", ">=": "<", "<=": ">" };

/** Divides states by a test, after whatever the test itself does. */
export function walkTest(written: Node, states: State[], walk: Walk): Split {
  const node = unwrap(written);
  if (states.length === 0) return [[], []];
  const operand = booleanOperandOf(node);
  if (operand) return flipIf(node.type === "UnaryExpression", walkTest(operand, states, walk));
  if (node.type === "LogicalExpression" && node.operator !== "??") {
    const [yes, no] = walkTest(node.left, states, walk);
    const [thenYes, thenNo] = walkTest(node.right, node.operator === "&&" ? yes : no, walk);
    return node.operator === "&&" ? [thenYes, merge([...no, ...thenNo])] : [merge([...yes, ...thenYes]), thenNo];
  }
  const after = walkExpression(node, states, walk, "kept");
  if (!walk.observer.recordsTestedPromises) return splitOn(node, after, walk);
  const tested = promiseTestOf(node, walk.frame);
  if (tested) return splitOnPromise(tested, after, walk);
  const holdsPromise = ({ facts }: State): boolean => facts.has(promiseFactOn(factOn(node, walk.frame)));
  const [yes, no] = splitOn(
    node,
    after.filter((state) => !holdsPromise(state)),
    walk,
  );
  const [thenYes, thenNo] = splitOnPromise({ promise: node, outcome: true }, after.filter(holdsPromise), walk);
  return [
    [...yes, ...thenYes],
    [...no, ...thenNo],
  ];
}

function splitOnPromise({ promise, outcome }: PromiseTest, states: State[], walk: Walk): Split {
  const canAwait = walk.frame.node.async && !isFunction(promise);
  const going = (way: boolean): State[] =>
    perform({ kind: "tested-promise", asWritten: way === outcome, canAwait }, promise, states, walk);
  return [going(true), going(false)];
}

/** Divides states by an expression that they have already been through. */
export function splitOn(node: Node, states: State[], walk: Walk): Split {
  if (node.type !== "BinaryExpression") return decide({ left: node }, states, walk);
  const opposite = OPPOSITES[node.operator];
  const operator = opposite ?? node.operator;
  const isReversed = operator.startsWith("==") && plainTruthOf(node.left) !== undefined;
  const [left, right] = isReversed ? [node.right, node.left] : [node.left, node.right];
  return flipIf(opposite !== undefined, decide({ left, operator, right }, states, walk));
}

export function splitOnCase(discriminant: Node, label: Node, states: State[], walk: Walk): Split {
  if (plainTruthOf(discriminant) === true) return walkTest(label, states, walk);
  return decide({ left: discriminant, operator: "===", right: label }, states, walk);
}

function flipIf(isFlipped: boolean, [yes, no]: Split): Split {
  return isFlipped ? [no, yes] : [yes, no];
}

function decide(condition: Condition, states: State[], walk: Walk): Split {
  const { left, operator, right } = condition;
  const { frame } = walk;
  const isEquality = right !== undefined && operator?.startsWith("==") === true;
  const fixed = right && operator ? fixedComparisonOf(left, operator, right, walk) : fixedTruthOf(left, walk);
  if (fixed !== undefined) return fixed ? [states, []] : [[], states];

  // Code that hands its context down through every service multiplies the ways at each level.
  if (walk.callers.length > 0 && (walk.budget.tests -= states.length) < 0) throw new TooManyWays();

  const subject = factOn(left, frame);
  const text = right ? `${subject} ${operator} ${factOn(right, frame)}` : subject;
  const subjects = [...subjectsOf(left, frame), ...(right && !isEquality ? subjectsOf(right, frame) : [])];
  const isUnsteady = subjects.some((name) => isVolatile(name, frame));
  const comparedTruth = isEquality ? plainTruthOf(right) : undefined;
  const isOneOfMany = comparedTruth === true && isOpenEnded(left, frame);
  const leavesOpen = (known: string, fact: Fact): boolean =>
    fact.isPresence === true || (isOneOfMany && !fact.truth && known.startsWith(`${subject} ==`));

  const [holds, fails]: Split = [[], []];
  for (const state of states) {
    const ownTruth = state.facts.get(subject)?.truth;
    const differsInTruth = comparedTruth !== undefined && ownTruth === !comparedTruth;
    const known = isUnsteady ? undefined : differsInTruth ? false : state.facts.get(text)?.truth;
    if (known !== undefined) {
      (known ? holds : fails).push(state);
      continue;
    }
    const settled = [...state.facts].flatMap(([other, fact]) => (leavesOpen(other, fact) ? [] : fact.subjects));
    const isTied = [...state.pivots, ...settled].some((one) => subjects.some((other) => areRelated(one, other)));
    const tested = { ...state, doubtful: state.doubtful || isUnsteady || isTied };
    holds.push(withFact(tested, text, { truth: true, subjects, isPresence: !right && isThing(left, walk) }));
    fails.push(withFact(tested, text, { truth: false, subjects }));
  }
  return [noteTest(condition, true, holds, walk), noteTest(condition, false, fails, walk)];
}

/** Whether an expression names a thing that may be absent, as opposed to a flag or a count. */
function isThing(written: Node, { frame }: Walk): boolean {
  const node = sourceOf(written, frame);
  if (node.type === "MemberExpression") return !/\.(?:length|size)$/.test(factOn(node, frame));
  return node.type === "Identifier" || (node !== unwrap(written) && /^(?:Await|Call)Expression$/.test(node.type));
}

function noteTest({ left, right }: Condition, truth: boolean, states: State[], walk: Walk): State[] {
  const node = unwrap(left);
  const isDirect = !right && node.type !== "UnaryExpression";
  const tracking = trackingOf(walk.frame);
  const terms: Term[] = [];
  walkTree(node, (inner) => {
    const found = tracking.termsOf(inner);
    terms.push(...found);
    return found.length === 0 && /^(?:Unary|Logical)Expression$/.test(inner.type);
  });
  return terms.reduce(
    (after, term) => perform({ kind: "test", term, truth: isDirect ? truth : undefined }, node, after, walk),
    states,
  );
}
