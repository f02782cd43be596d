import type { Node, SwitchStatement, TryStatement } from "oxc-parser";
import { changesIn } from "../../source/evaluate/locals.js";
import { unwrap } from "../../source/syntax.js";
import { subjectsOf } from "./conditions.js";
import { assignVariable, perform, walkExpression, walkTest } from "./expressions.js";
import type { Leaving, Walk } from "./index.js";
import { doubted, join, merge, type State } from "./state.js";

type Kinded = { kind: string };

export function walkFunction<Effect extends Kinded>(states: State<Effect>[], walk: Walk<Effect>): void {
  const { node, file } = walk.frame;
  if (!node.body) return;
  if (node.body.type !== "BlockStatement") return walkReturn(node.body, node.body, states, walk);
  const span = file.span({ start: node.body.end - 1, end: node.body.end });
  for (const state of walkStatement(node.body, states, walk)) walk.returns.push({ state, exit: { kind: "end", span } });
}

/** Gives the states in which a statement ends normally. */
function walkStatement<Effect extends Kinded>(
  node: Node,
  states: State<Effect>[],
  walk: Walk<Effect>,
): State<Effect>[] {
  if (states.length === 0) return states;
  const { frame } = walk;
  switch (node.type) {
    case "BlockStatement":
      return (node.body as Node[]).reduce((current, statement) => walkStatement(statement, current, walk), states);
    case "ExpressionStatement":
      return walkExpression(node.expression, states, walk, "dropped");
    case "VariableDeclaration":
      return node.declarations.reduce((current, { id, init }) => assignVariable(id, init, current, walk), states);
    case "ReturnStatement":
      walkReturn(node, node.argument, states, walk);
      return [];
    case "ThrowStatement":
      for (const state of walkExpression(node.argument, states, walk, "kept")) {
        walk.throws.push({
          state,
          exit: { kind: "throw", span: frame.file.span(node), expression: { node: node.argument, frame } },
        });
      }
      return [];
    case "BreakStatement":
    case "ContinueStatement":
      (node.type === "BreakStatement" ? walk.breaks : walk.continues).push(
        ...(node.label ? states.map(doubted) : states),
      );
      return [];
    case "LabeledStatement": {
      const inner = { ...walk, breaks: [] };
      return merge([...walkStatement(node.body, states, inner), ...inner.breaks]);
    }
    case "IfStatement": {
      const [yes, no] = walkTest(node.test, states, walk);
      const branches = [
        walkStatement(node.consequent, yes, walk),
        node.alternate ? walkStatement(node.alternate, no, walk) : no,
      ];
      return join(branches, () => [...subjectsOf(node.test, frame.file), ...assignedIn(node)]);
    }
    case "SwitchStatement":
      return walkSwitch(node, states, walk);
    case "TryStatement":
      return walkTry(node, states, walk);
    case "ForOfStatement":
    case "ForInStatement": {
      const entered = walkExpression(node.right, states, walk, "kept");
      return walkLoop(node, entered, entered, walk, (state) => state);
    }
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement": {
      const isEndless = !node.test || (node.test.type === "Literal" && Boolean(node.test.value));
      const entered = node.test ? walkExpression(node.test, states, walk, "kept") : states;
      // A counted loop may be written so that it always leaves from inside.
      return walkLoop(
        node,
        entered,
        isEndless ? [] : entered,
        walk,
        isEndless ? undefined : (state) => ({ ...state, unmatched: true }),
      );
    }
    default:
      return states;
  }
}

function assignedIn(node: Node): string[] {
  const { assigned, mutated } = changesIn(node);
  return [...assigned.keys(), ...mutated];
}

function walkReturn<Effect extends Kinded>(
  statement: Node,
  argument: Node | null,
  states: State<Effect>[],
  walk: Walk<Effect>,
): void {
  const { frame } = walk;
  const node = argument && unwrap(argument);
  if (node?.type === "ConditionalExpression") {
    const [yes, no] = walkTest(node.test, states, walk);
    walkReturn(node.consequent, node.consequent, yes, walk);
    return walkReturn(node.alternate, node.alternate, no, walk);
  }
  const exit = {
    kind: "return",
    span: frame.file.span(statement),
    expression: node ? { node, frame } : undefined,
  } as const;
  for (const state of node ? walkExpression(node, states, walk, walk.resultUse) : states)
    walk.returns.push({ state, exit });
}

function walkSwitch<Effect extends Kinded>(
  node: SwitchStatement,
  before: State<Effect>[],
  outer: Walk<Effect>,
): State<Effect>[] {
  const subjects = subjectsOf(node.discriminant, outer.frame.file);
  const states = walkExpression(node.discriminant, before, outer, "kept").map((state) =>
    subjects.some((subject) => state.pivots.has(subject)) ? doubted(state) : state,
  );
  const walk: Walk<Effect> = { ...outer, breaks: [] };
  let falling: State<Effect>[] = [];
  for (const { consequent } of node.cases) {
    falling = consequent.reduce(
      (current, statement) => walkStatement(statement, current, walk),
      merge([...states, ...falling]),
    );
  }
  const unmatched = node.cases.some(({ test }) => !test) ? [] : states.map((state) => ({ ...state, unmatched: true }));
  return join([falling, unmatched, ...walk.breaks.map((state) => [state])], () => [...subjects, ...assignedIn(node)]);
}

/** A loop's body is walked once. `ranOut` marks the ways on which it ends by its test. */
function walkLoop<Effect extends Kinded>(
  node: Node & { body: Node },
  entered: State<Effect>[],
  skipped: State<Effect>[],
  outer: Walk<Effect>,
  ranOut: ((state: State<Effect>) => State<Effect>) | undefined,
): State<Effect>[] {
  const walk: Walk<Effect> = { ...outer, breaks: [], continues: [] };
  const turned = [...walkStatement(node.body, entered, walk), ...walk.continues];
  return join([ranOut ? [...skipped, ...turned].map(ranOut) : [], walk.breaks], () => assignedIn(node));
}

function walkTry<Effect extends Kinded>(
  node: TryStatement,
  states: State<Effect>[],
  outer: Walk<Effect>,
): State<Effect>[] {
  const walk: Walk<Effect> = node.finalizer ? { ...outer, returns: [], throws: [] } : outer;
  const tried: Walk<Effect> = node.handler ? { ...walk, throws: [] } : walk;
  let after = walkStatement(node.block, states, tried);
  if (node.handler) {
    const entries = new Set(states.map(({ key }) => key));
    // Whether a call can still fail once something has been done is seldom known.
    const failed = tried.throws.map(({ state, implicit, exit }) =>
      implicit && !exit.expression && !entries.has(state.key) ? doubted(state) : state,
    );
    const caught = perform({ kind: "catch", span: walk.frame.file.span(node.handler) }, merge(failed), walk);
    after = join([after, walkStatement(node.handler.body, caught, walk)], () => assignedIn(node));
  }
  const { finalizer } = node;
  if (!finalizer) return after;
  const finish = (leaving: Leaving<Effect>): Leaving<Effect>[] =>
    walkStatement(finalizer, [leaving.state], outer).map((state) => ({ ...leaving, state }));
  outer.returns.push(...walk.returns.flatMap(finish));
  outer.throws.push(...walk.throws.flatMap(finish));
  return walkStatement(finalizer, after, outer);
}
