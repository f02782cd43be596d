import type { CallExpression, Node } from "oxc-parser";
import { keyOf } from "../source/evaluate/expressions.js";
import { Frame } from "../source/evaluate/frame.js";
import type { Span } from "../source/files/source-file.js";
import { LIMITS } from "../source/limits.js";
import { isFunction, parametersOf, unwrap, walk } from "../source/syntax.js";
import { memberOfTerm } from "../source/values/terms.js";
import { force, optionsOf, type Term, type Value } from "../source/values/value.js";
import { type Absence, absenceOf, absenceOfVariable, isConditional, layoutOf, userOf } from "./absence.js";
import { frameCalledBy } from "./callees.js";
import { isTracked, trackedIn, trackingOf } from "./tracking.js";

/** One use of a tracked term, in a function or in those that it passes the term to. */
export interface Access {
  /** A member is `read` or `written`, and a method `called`. What is `passed` goes where it cannot be followed. */
  readonly kind: "read" | "written" | "called" | "passed";
  readonly term: Term;
  /** The key, as closely as it can be pointed at. */
  readonly span: Span;
  /** The same, or the call in the first function by which it is reached. */
  readonly entry: Span;
  readonly absence: Absence;
  readonly conditional: boolean;
  /** For what is passed to a call or returned: the value of that call, or `returned`. */
  readonly to?: Value | "returned";
}

interface Path {
  readonly entry?: Span;
  readonly conditional: boolean;
  readonly callers: readonly Node[];
}

const FRAME_BUDGET = 200;

export function accessesOf(start: Frame): Access[] {
  const accesses: Access[] = [];
  let framesLeft = FRAME_BUDGET;

  function visitFrame(frame: Frame, path: Path): void {
    const tracking = trackingOf(frame);
    if (tracking.isEmpty || !frame.node.body) return;
    const layout = layoutOf(frame.node);
    const add = (kind: Access["kind"], term: Term, node: Node, more: Partial<Access> = {}): void => {
      const span = more.span ?? frame.file.span(node);
      const conditional = path.conditional || isConditional(node, layout);
      accesses.push({ kind, term, span, entry: path.entry ?? span, absence: "unchecked", conditional, ...more });
    };
    const pass = (node: Node, to?: Access["to"]): void => {
      for (const term of tracking.termsOf(node)) add("passed", term, node, { to });
    };
    const termsAt = (node: Node): Term[] =>
      tracking.derives(node) ? optionsOf(frame.valueOf(node)).filter(isTracked) : [];
    const readMember = (
      owner: Term,
      key: Node,
      computed: boolean,
      kind: Access["kind"],
      absence: Absence,
    ): Term | undefined => {
      const name = keyOf(key, computed, frame);
      const member = name === undefined ? undefined : force(memberOfTerm(owner, name));
      if (member?.kind !== "term") return void add("passed", owner, key);
      const given = computed ? frame.valueOf(key) : undefined;
      add(kind, member, key, { absence, ...(given?.kind === "primitive" && given.span && { span: given.span }) });
      return member;
    };
    const readPattern = (pattern: Node, owner: Term): void => {
      if (pattern.type === "AssignmentPattern") return readPattern(pattern.left, owner);
      for (const property of pattern.type === "ObjectPattern" ? pattern.properties : []) {
        if (property.type === "RestElement") add("passed", owner, property);
        else {
          const member = readMember(
            owner,
            property.key,
            property.computed,
            "read",
            absenceOfVariable(property.value, layout),
          );
          if (member) readPattern(property.value, member);
        }
      }
    };
    const visitCall = (node: CallExpression): void => {
      if (termsAt(node.callee).length > 0) {
        for (const term of termsAt(node)) add("called", term, node, { absence: absenceOf(node, layout) });
      }
      const args = node.arguments.filter((arg) => !isFunction(unwrap(arg)) && tracking.termsOf(arg).length > 0);
      if (args.length === 0 && !tracking.derives(node.callee)) return;
      const called = frameCalledBy(node, frame);
      const canFollow =
        called?.node.body && !path.callers.includes(called.node) && path.callers.length < LIMITS.callDepth;
      if (!called || !canFollow || framesLeft-- <= 0) return args.forEach((arg) => pass(arg, frame.valueOf(node)));
      const conditional = path.conditional || isConditional(node, layout);
      visitFrame(called, {
        entry: path.entry ?? frame.file.span(node),
        conditional,
        callers: [...path.callers, frame.node],
      });
    };

    parametersOf(frame.node).forEach(({ pattern }, index) => {
      const given = frame.args[index];
      if (given && pattern.type === "ObjectPattern")
        for (const term of optionsOf(given).filter(isTracked)) readPattern(pattern, term);
    });
    const { body } = frame.node;
    if (body.type !== "BlockStatement" && path.callers.length === 0) pass(body, "returned");
    walk(body, (node) => {
      if (!tracking.mentions(node)) return false;
      if (isFunction(node)) {
        const inner = frame.valueOf(node);
        if (inner.kind === "function")
          visitFrame(new Frame(inner), { ...path, conditional: true, callers: [...path.callers, frame.node] });
        return false;
      }
      if (node.type === "MemberExpression") {
        const { user, used } = userOf(node, layout);
        const isWritten = user?.type === "AssignmentExpression" && user.left === used;
        for (const owner of termsAt(node.object)) {
          readMember(owner, node.property, node.computed, isWritten ? "written" : "read", absenceOf(node, layout));
        }
      } else if (node.type === "VariableDeclarator" && node.init)
        for (const term of termsAt(node.init)) readPattern(node.id, term);
      else if (node.type === "AssignmentExpression" && node.left.type !== "Identifier") pass(node.right);
      else if (node.type === "CallExpression") visitCall(node);
      else if (node.type === "NewExpression") for (const arg of node.arguments) pass(arg, frame.valueOf(node));
      else if (node.type === "SpreadElement") pass(node);
      else if (node.type === "ForInStatement" || (node.type === "BinaryExpression" && node.operator === "in"))
        pass(node.right);
      else if (node.type === "ReturnStatement" && node.argument && path.callers.length === 0)
        pass(node.argument, "returned");
      return true;
    });
  }

  if (/\barguments\b/.test(start.file.textOf(start.node))) {
    const span = start.file.span(start.node);
    for (const term of start.args.flatMap((arg) => trackedIn(arg))) {
      accesses.push({ kind: "passed", term, span, entry: span, absence: "unchecked", conditional: false });
    }
  }
  visitFrame(start, { conditional: false, callers: [] });
  return accesses;
}
