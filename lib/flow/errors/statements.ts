import type { Node, TryStatement } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import { childrenOf, isFunction, unwrap } from "../../source/syntax.js";
import { truthOf } from "../../source/values/questions.js";
import { optionsOf } from "../../source/values/value.js";
import { isPromise } from "../promises.js";
import type { ErrorAnalysis } from "./analysis.js";
import { type Catching, decide, isCaughtError, recover } from "./catches.js";
import { endsInThrow, walkExpression } from "./expressions.js";
import { emptySummary, type Summary, type Thrown } from "./summary.js";
import { typeOfValue } from "./types.js";

/** Where a walk is, and where failures from there go. */
export interface Walk {
  readonly analysis: ErrorAnalysis;
  readonly frame: Frame;
  readonly summary: Summary;
  /** What the innermost `try` gets, or else the function's caller. */
  readonly throws: Thrown[];
  /** The `catch` of that `try`. */
  readonly clause?: Span;
  readonly catching?: Catching;
}

export function walkBody(frame: Frame, analysis: ErrorAnalysis, catching?: Catching): Summary {
  const summary = emptySummary();
  const { body, generator, async } = frame.node;
  if (!body || generator) return summary;
  const walk: Walk = { analysis, frame, summary, catching, throws: async ? summary.rejects : summary.throws };
  const completes = body.type === "BlockStatement" ? walkStatement(body, walk) : walkReturn(body, walk);
  if (completes && catching) catching.completes = true;
  return summary;
}

/** Gathers what a statement throws, and tells whether it can end normally. */
export function walkStatement(node: Node, walk: Walk): boolean {
  const { frame, catching } = walk;
  switch (node.type) {
    case "BlockStatement":
      return node.body.every((statement) => walkStatement(statement, walk));
    case "ExpressionStatement":
      return walkEffect(node.expression, walk);
    case "ReturnStatement":
      if (node.argument) return walkReturn(node.argument, walk);
      if (catching) catching.completes = true;
      return false;
    case "ThrowStatement":
      walk.throws.push(...thrownBy(node.argument, frame.file.span(node), walk));
      return false;
    case "IfStatement": {
      walkExpression(node.test, walk);
      const truth = catching ? decide(node.test, walk, catching) : constantTruthOf(node.test, frame);
      const branches = [truth === false ? [] : [node.consequent], truth === true ? [] : [node.alternate]].flat();
      return walkBranches(
        branches.map((branch) => () => !branch || walkStatement(branch, walk)),
        walk,
      );
    }
    case "SwitchStatement": {
      walkExpression(node.discriminant, walk);
      const cases = node.cases.map(
        ({ consequent }) =>
          () =>
            consequent.every((statement) => walkStatement(statement, walk)),
      );
      return walkBranches(node.cases.some(({ test }) => !test) ? cases : [...cases, () => true], walk);
    }
    case "TryStatement":
      return walkTry(node, walk);
    case "FunctionDeclaration":
    case "ClassDeclaration":
      return true;
    default:
      for (const child of childrenOf(node)) {
        if (/Statement$|^Variable/.test(child.type)) walkStatement(child, walk);
        else walkExpression(child, walk);
      }
      return true;
  }
}

/** In a `catch`, what happens under a test that cannot be decided is not certain to happen to the caught error. */
function walkBranches(branches: readonly (() => boolean)[], { catching }: Walk): boolean {
  const before = catching?.undecided ?? false;
  if (catching && branches.length > 1) catching.undecided = true;
  const completions = branches.map((branch) => branch());
  if (catching && branches.length > 1 && completions.every(Boolean)) catching.undecided = before;
  return completions.includes(true);
}

/** The truth of a test on parameters that this call gives constants, as in `find(id, { orFail: false })`. */
function constantTruthOf(written: Node, frame: Frame): boolean | undefined {
  const node = unwrap(written);
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const truth = constantTruthOf(node.argument, frame);
    return truth === undefined ? undefined : !truth;
  }
  if (node.type === "LogicalExpression" && node.operator !== "??") {
    const sides = [constantTruthOf(node.left, frame), constantTruthOf(node.right, frame)];
    const decisive = node.operator === "||";
    return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
  }
  let root = node;
  while (root.type === "MemberExpression") root = unwrap(root.object);
  const declaration = root.type === "Identifier" ? frame.declarationOf(root.name, root.start) : undefined;
  const value = declaration && "rest" in declaration ? frame.valueOf(node) : undefined;
  return value?.kind === "primitive" ? truthOf(value) : undefined;
}

function walkEffect(written: Node, walk: Walk): boolean {
  const { frame, summary } = walk;
  const outer = unwrap(written);
  const node = outer.type === "UnaryExpression" && outer.operator === "void" ? unwrap(outer.argument) : outer;
  const span = frame.file.span(node);
  const thrown = walkExpression(node, walk).find(({ presumed }) => !presumed);
  if (thrown && node.type !== "AssignmentExpression") summary.strays.push({ kind: "floating", span, thrown });
  if (node.type === "NewExpression") summary.dropped.push({ value: frame.valueOf(node), span });
  return !endsInThrow(node, walk);
}

function walkReturn(argument: Node, walk: Walk): false {
  const { frame, summary, clause, catching } = walk;
  const rejections = walkExpression(argument, walk);
  summary.rejects.push(...rejections);
  if (catching && rejections.every(({ presumed }) => presumed) && !endsInThrow(argument, walk))
    catching.completes = true;
  const node = unwrap(argument);
  const parts = node.type === "ConditionalExpression" ? [node.consequent, node.alternate] : [node];
  for (const part of parts) {
    if (!clause || isFunction(part) || !isPromise(part, frame) || rejections.length === 0) continue;
    summary.bypasses.push({
      span: frame.file.span(part),
      clause,
      asyncOffset: frame.node.async ? undefined : frame.node.start,
    });
  }
  return false;
}

/** What is thrown when an expression is thrown, or given to `reject`. */
export function thrownBy(argument: Node, span: Span, walk: Walk): Thrown[] {
  const { frame, analysis, catching } = walk;
  const node = unwrap(argument);
  if (catching && node.type === "ConditionalExpression") {
    const truth = decide(node.test, walk, catching);
    if (truth !== undefined) return thrownBy(truth ? node.consequent : node.alternate, span, walk);
  }
  if (catching && isCaughtError(node, frame, catching)) {
    catching.rethrows = true;
    return catching.undecided && !catching.thrown.presumed ? [] : [catching.thrown];
  }
  walkExpression(node, walk);
  const options = optionsOf(frame.valueOf(node));
  if (catching && (catching.undecided || options.length > 1)) catching.unclear = true;
  return options.map((value) => ({
    value,
    type: typeOfValue(value, analysis.ancestorsOf),
    span,
    presumed: false,
    via: [],
    own: true,
  }));
}

function walkTry({ block, handler, finalizer }: TryStatement, walk: Walk): boolean {
  const clause = handler && walk.frame.file.span({ start: handler.start, end: handler.start + "catch".length });
  const tried: Walk = clause ? { ...walk, throws: [], clause } : walk;
  let completes = walkStatement(block, tried);
  if (handler && clause) {
    const outcome = recover(tried.throws, handler.param, clause, walk, (inner) => walkStatement(handler.body, inner));
    walk.throws.push(...outcome.throws);
    completes ||= outcome.completes;
  }
  return (!finalizer || walkStatement(finalizer, walk)) && completes;
}
