import type { Node, SwitchStatement, TryStatement } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import { changesIn } from "../../source/evaluate/locals.js";
import { splitOnCase, walkTest } from "./conditions.js";
import { plainTruthOf } from "./constants.js";
import { walkExpression } from "./expressions.js";
import { passAll, passCaptured } from "./passing.js";
import { walkReturn } from "./returns.js";
import { doubted, join, merge, type State, withoutFactsOn, withPivots } from "./state.js";
import { assignedIn, isOpenEnded } from "./subjects.js";
import { assignVariable } from "./variables.js";
import { entering, type Jump, leaveByThrow, perform, type Walk } from "./walk.js";

type Loop = Node & { type: `${"For" | "ForIn" | "ForOf" | "While" | "DoWhile"}Statement` };

/** Whether all that a function does with its arguments is in sight. */
export function isReadable({ node, file }: Frame): boolean {
  return Boolean(node.body) && !node.generator && !/(?<![\w$.])arguments(?:[[.),;]|\s*$)/m.test(file.textOf(node));
}

export function walkFunction(states: State[], walk: Walk): void {
  const { node, file } = walk.frame;
  if (!node.body) return;
  if (node.body.type !== "BlockStatement") return walkReturn(node.body, node.body, states, walk);
  const span = file.span({ start: node.body.end - 1, end: node.body.end });
  for (const state of walkStatement(node.body, states, walk))
    walk.returns.push({ state, exit: { kind: "end", span, truth: false } });
}

function walkSequence(statements: readonly Node[], states: State[], walk: Walk): State[] {
  return statements.reduce(
    (current, statement) => walkStatement(statement, isFormality(statement) ? current : entering(current, walk), walk),
    states,
  );
}

/** A closing `return` or `break` is written whether or not anything gets there. */
function isFormality(node: Node): boolean {
  if (node.type === "ReturnStatement") return !node.argument || node.argument.type === "Identifier";
  return node.type === "BreakStatement";
}

/** `const unreachable: never = kind` and `kind satisfies never`. */
function isUnreachable(node: Node): boolean {
  if (node.type === "VariableDeclaration")
    return node.declarations[0]?.id.typeAnnotation?.typeAnnotation.type === "TSNeverKeyword";
  const value =
    node.type === "ExpressionStatement" ? node.expression : node.type === "ReturnStatement" && node.argument;
  return Boolean(value && value.type === "TSSatisfiesExpression" && value.typeAnnotation.type === "TSNeverKeyword");
}

/** Gives the states in which a statement ends normally. */
function walkStatement(node: Node, states: State[], walk: Walk, label?: string): State[] {
  if (states.length === 0 || isUnreachable(node)) return [];
  const { frame } = walk;
  switch (node.type) {
    case "BlockStatement":
      return walkSequence(node.body, states, walk);
    case "ExpressionStatement":
      return merge(walkExpression(node.expression, states, walk, "dropped"));
    case "VariableDeclaration":
      return node.declarations.reduce((now, { id, init }) => merge(assignVariable(id, init, now, walk)), states);
    case "ClassDeclaration":
      return passCaptured(node, states, walk);
    case "ReturnStatement":
      walkReturn(node, node.argument, states, walk);
      return [];
    case "ThrowStatement": {
      const thrown = walkExpression(node.argument, states, walk, "kept");
      const written = { node: node.argument, frame };
      return leaveByThrow({ kind: "throw", span: frame.file.span(node), written, expression: written }, thrown, walk);
    }
    case "BreakStatement":
    case "ContinueStatement": {
      const kind = node.type === "BreakStatement" ? "break" : "continue";
      for (const state of states) walk.jumps.push({ state, kind, label: node.label?.name });
      return [];
    }
    case "LabeledStatement": {
      const after = walkStatement(node.body, states, walk, node.label.name);
      return merge([...after, ...landed(walk, (jump) => jump.label === node.label.name)]);
    }
    case "IfStatement": {
      const [yes, no] = walkTest(node.test, states, walk);
      const taken = walkStatement(node.consequent, entering(yes, walk), walk);
      const otherwise = node.alternate ? walkStatement(node.alternate, entering(no, walk), walk) : no;
      return join([taken, otherwise], () => assignedIn(node));
    }
    case "SwitchStatement":
      return within(walk, (inner) => walkSwitch(node, states, inner));
    case "TryStatement":
      return walkTry(node, states, walk);
    case "ForOfStatement":
    case "ForInStatement":
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return within(walk, (inner) => walkLoop(node, states, inner, label));
    default:
      return states;
  }
}

/** Walks a statement that takes jumps, and sends on those that it leaves. */
function within(outer: Walk, work: (inner: Walk) => State[]): State[] {
  const inner: Walk = { ...outer, jumps: [] };
  const after = work(inner);
  outer.jumps.push(...inner.jumps);
  return after;
}

function landed({ jumps }: Walk, lands: (jump: Jump) => boolean): State[] {
  const all = jumps.splice(0);
  jumps.push(...all.filter((jump) => !lands(jump)));
  return all.filter(lands).map(({ state }) => state);
}

const isPlainBreak = ({ kind, label }: Jump): boolean => kind === "break" && !label;

function walkSwitch(node: SwitchStatement, before: State[], walk: Walk): State[] {
  let unmatched = walkExpression(node.discriminant, before, walk, "kept");
  const matched = node.cases.map(({ test }) => {
    if (!test) return undefined;
    const [yes, no] = splitOnCase(node.discriminant, test, unmatched, walk);
    unmatched = no;
    return yes;
  });
  let falling: State[] = [];
  node.cases.forEach(({ consequent }, index) => {
    falling = walkSequence(consequent, merge([...entering(matched[index] ?? unmatched, walk), ...falling]), walk);
  });
  const missed = matched.includes(undefined) ? [] : unmatched;
  const skipping = mayListAll(node, walk.frame) ? missed.map(doubted) : missed;
  return join([falling, skipping, landed(walk, isPlainBreak)], () => assignedIn(node));
}

/** Named cases may be all the members of an enum, however few they are. */
function mayListAll({ discriminant, cases }: SwitchStatement, frame: Frame): boolean {
  return cases.every(({ test }) => test?.type === "MemberExpression") && !isOpenEnded(discriminant, frame);
}

/** A loop's body is walked once, and stands for any of its turns. */
function walkLoop(node: Loop, before: State[], walk: Walk, label: string | undefined): State[] {
  let start = before;
  if ("right" in node) start = passAll([node.right], walkExpression(node.right, before, walk, "kept"), walk);
  else if (node.type === "ForStatement" && node.init) start = walkExpression(node.init, before, walk, "kept");
  if ("test" in node && node.test) start = walkExpression(node.test, start, walk, "kept");

  const changed = [...changesIn(node).assigned.keys()];
  const anyTurn = start.map((state) => withPivots(changed.reduce(withoutFactsOn, state), changed));
  const turned = walkStatement(node.body, anyTurn, walk);
  turned.push(...landed(walk, (jump) => jump.kind === "continue" && (!jump.label || jump.label === label)));
  const broken = landed(walk, isPlainBreak);
  const isEndless = "test" in node && (!node.test || plainTruthOf(node.test) === true);
  if (isEndless) return merge(broken);
  // It may be written so that it always turns, or always leaves from inside.
  const skipped = node.type === "DoWhileStatement" ? [] : start.map(doubted);
  return join([skipped, "test" in node ? turned.map(doubted) : turned, broken], () => assignedIn(node));
}

function walkTry(node: TryStatement, states: State[], outer: Walk): State[] {
  const { block, handler, finalizer } = node;
  const walk: Walk = finalizer ? { ...outer, returns: [], throws: [], jumps: [] } : outer;
  const tried: Walk = handler ? { ...walk, throws: [] } : walk;
  let after = walkStatement(block, states, tried);
  if (handler) {
    const caught = perform({ kind: "catch" }, handler, merge(tried.throws.map(({ state }) => state)), walk);
    after = join([after, walkStatement(handler.body, caught, walk)], () => assignedIn(node));
  }
  if (!finalizer) return after;
  // The `finally` block is walked for one way at a time.
  const finishing: Walk = { ...outer, seesAllWays: false };
  const finish = <Pending extends { state: State }>(pending: Pending): Pending[] =>
    walkStatement(finalizer, [pending.state], finishing).map((state) => ({ ...pending, state }));
  const failures = new Map(walk.throws.map((leaving) => [leaving.implicit ? leaving.state : leaving, leaving]));
  outer.returns.push(...walk.returns.flatMap(finish));
  outer.throws.push(...[...failures.values()].flatMap(finish));
  outer.jumps.push(...walk.jumps.flatMap(finish));
  return walkStatement(finalizer, after, finishing);
}
