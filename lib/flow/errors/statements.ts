import type { CatchClause, IfStatement, Node, SwitchStatement, TryStatement } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import { childrenOf, unwrap } from "../../source/syntax.js";
import type { ErrorAnalysis } from "./analysis.js";
import { endsInThrow } from "./calls.js";
import { type Catching, decide, recover } from "./catches.js";
import { areEqualConstants } from "./constants.js";
import { walkDeclarator, walkEffect } from "./effects.js";
import { thrownBy, walkOperands } from "./expressions.js";
import { noteReturnedStream, walkReturn } from "./returns.js";
import { emptySummary, presumedAt, type Summary } from "./summary.js";
import { droppedIn } from "./unthrown.js";
import { aside, assuming, type Walk } from "./walk.js";

const LOOP = /^(?:For|While|DoWhile)/;

export function walkBody(frame: Frame, analysis: ErrorAnalysis, catching?: Catching): Summary {
  const summary = emptySummary();
  const { body, generator, async } = frame.node;
  if (!body || generator) return summary;
  for (const dropped of droppedIn(frame)) summary.dropped.add(dropped);
  const throws = async ? summary.rejects : summary.throws;
  const walk: Walk = { analysis, frame, summary, catching, throws, known: () => [] };
  if (body.type !== "BlockStatement") walkReturn(body, walk);
  else if (walkStatement(body, walk) && catching) catching.completes = true;
  return summary;
}

/** Gathers what a statement throws, and tells whether it can end normally. */
function walkStatement(node: Node, walk: Walk): boolean {
  const { frame, catching } = walk;
  switch (node.type) {
    case "BlockStatement":
      return walkSequence(node.body, walk);
    case "ExpressionStatement":
      return walkEffect(node.expression, walk);
    case "ReturnStatement":
      if (node.argument) walkReturn(node.argument, walk);
      else if (catching) catching.completes = true;
      return false;
    case "ThrowStatement":
      walk.throws.push(...thrownBy(node.argument, frame.file.span(node), walk));
      return false;
    case "IfStatement":
      return walkIf(node, walk);
    case "SwitchStatement":
      return walkSwitch(node, walk);
    case "TryStatement":
      return walkTry(node, walk);
    case "FunctionDeclaration":
    case "ClassDeclaration":
      return true;
    case "VariableDeclaration":
      for (const declarator of node.declarations) walkDeclarator(declarator, walk);
      return true;
    default:
      if (node.type === "ForOfStatement" && node.await)
        walk.throws.push(presumedAt(frame.file.span(node.right), "promise"));
      for (const child of childrenOf(node)) {
        if (child.type.endsWith("Statement") || child.type === "VariableDeclaration")
          walkStatement(child, LOOP.test(node.type) ? { ...walk, triesInTurn: true } : walk);
        else walkOperands([child], walk);
      }
      return true;
  }
}

function walkSequence(statements: readonly Node[], start: Walk): boolean {
  let walk = start;
  for (const [index, statement] of statements.entries()) {
    const isAttempt = statement.type === "TryStatement" && statements[index + 1]?.type === "ThrowStatement";
    if (!walkStatement(statement, isAttempt ? { ...walk, triesInTurn: true } : walk)) return false;
    if (statement.type !== "IfStatement") continue;
    if (leaves(statement.consequent, walk)) walk = assuming(statement.test, false, walk);
    else if (statement.alternate && leaves(statement.alternate, walk)) walk = assuming(statement.test, true, walk);
  }
  return true;
}

/** Whether a branch never goes on to the statement after its `if`. */
function leaves(branch: Node, walk: Walk): boolean {
  const last = branch.type === "BlockStatement" ? branch.body.at(-1) : branch;
  if (last?.type === "ExpressionStatement") return endsInThrow(last.expression, walk);
  return /^(?:Return|Throw|Break|Continue)Statement$/.test(last?.type ?? "");
}

function walkIf({ test, consequent, alternate }: IfStatement, walk: Walk): boolean {
  walkOperands([test], walk);
  const truth = decide(test, walk);
  const branches = (truth === undefined ? [true, false] : [truth]).map((holds) => (): boolean => {
    const branch = holds ? consequent : alternate;
    return !branch || walkStatement(branch, assuming(test, holds, walk));
  });
  return walkBranches(branches, walk);
}

function walkSwitch({ discriminant, cases }: SwitchStatement, walk: Walk): boolean {
  const { frame } = walk;
  walkOperands([discriminant], walk);
  const isOnTests = discriminant.type === "Literal" && discriminant.value === true;
  const matches = cases.map(({ test }) =>
    !test ? false : isOnTests ? decide(test, walk) : areEqualConstants(discriminant, test, frame),
  );
  const certain = matches.indexOf(true);
  const fallback = cases.findIndex(({ test }) => !test);
  const entries = cases.flatMap((_, index) =>
    matches[index] !== false && (certain < 0 || index <= certain) ? [index] : [],
  );
  // A `default` that is typed `never` is one that no value reaches.
  const isExhaustive = cases.some((one) => !one.test && /(?::|as|satisfies)\s+never\b/.test(frame.file.textOf(one)));
  if (certain < 0 && !isExhaustive) entries.push(fallback);
  const bodyFrom = (index: number): Node[] =>
    index < 0 ? [] : (cases.slice(index).find(({ consequent }) => consequent.length > 0)?.consequent ?? []);
  const bodies = [...new Set(entries.map(bodyFrom))];
  return walkBranches(
    bodies.map((body) => () => walkSequence(body, walk)),
    walk,
  );
}

/** In a `catch`, what happens under a test that cannot be decided is not certain to happen to the caught error. */
function walkBranches(branches: readonly (() => boolean)[], { catching }: Walk): boolean {
  const before = catching?.undecided ?? false;
  if (catching && branches.length > 1) catching.undecided = true;
  const completions = branches.map((branch) => branch());
  if (catching && branches.length > 1 && completions.every(Boolean)) catching.undecided = before;
  return completions.includes(true);
}

function walkTry({ block, handler, finalizer }: TryStatement, outer: Walk): boolean {
  // A `finally` that returns drops whatever was on its way out.
  const walk = finalizer?.body.at(-1)?.type === "ReturnStatement" ? aside(outer) : outer;
  const completes = handler ? walkCaught(block, handler, walk) : walkStatement(block, walk);
  return (!finalizer || walkStatement(finalizer, outer)) && completes;
}

function walkCaught(block: Node, handler: CatchClause, walk: Walk): boolean {
  const { file } = walk.frame;
  const span = file.span({ start: handler.start, end: handler.start + "catch".length });
  const tried: Walk = { ...walk, throws: [], clause: onlyRethrows(handler) ? walk.clause : span };
  const completes = walkStatement(block, tried);
  noteReturnedStream(block, tried);
  const place = { span, opening: file.span(handler.body.body[0] ?? handler.body) };
  const outcome = recover(tried.throws, handler.param, place, walk, (inner) => walkStatement(handler.body, inner));
  walk.throws.push(...outcome.throws);
  return completes || outcome.completes;
}

function onlyRethrows({ param, body }: CatchClause): boolean {
  const [first] = body.body;
  const thrown = first?.type === "ThrowStatement" ? unwrap(first.argument) : undefined;
  return thrown?.type === "Identifier" && param?.type === "Identifier" && thrown.name === param.name;
}
