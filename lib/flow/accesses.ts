import type { CallExpression, MemberExpression, Node } from "oxc-parser";
import { keyOf } from "../source/evaluate/expressions.js";
import { Frame } from "../source/evaluate/frame.js";
import type { Span } from "../source/files/source-file.js";
import { LIMITS } from "../source/limits.js";
import { isFunction, parametersOf, unwrap, walk } from "../source/syntax.js";
import { memberOfTerm } from "../source/values/terms.js";
import { force, optionsOf, type Term, type Value } from "../source/values/value.js";
import { type Absence, absenceOf, absenceOfVariable, isConditional, type Layout, layoutOf, userOf } from "./absence.js";
import { frameCalledBy } from "./callees.js";
import { isTracked, trackedIn, type Tracking, trackingOf } from "./tracking.js";

/** One use of a tracked term, in a function or in those that it passes the term to. */
export interface Access {
  /** A member is `read` or `written`, and a method `called`. What is `passed` goes where it cannot be followed. */
  readonly kind: "read" | "written" | "called" | "passed";
  readonly term: Term;
  /** The key, as closely as it can be pointed at. */
  readonly span: Span;
  /** The key where it is used, or the call in the first function by which it is reached. */
  readonly entry: Span;
  readonly absence: Absence;
  readonly conditional: boolean;
  /** For what is passed to a call or returned: the value of that call, or `returned`. */
  readonly to?: Value | "returned";
  /** For what is passed: it is given members whose names are not known. */
  readonly altered?: boolean;
}

/** How a function was reached from the first one. */
interface Approach {
  readonly entry?: Span;
  readonly conditional: boolean;
  readonly callers: readonly Node[];
  /** How the caller deals with a result that is `undefined`. */
  readonly ofResult?: Absence;
}

interface Search {
  readonly accesses: Access[];
  framesLeft: number;
}

const FRAME_BUDGET = 200;
const MERGES_INTO =
  /^(?:Object\.(?:assign|definePropert(?:y|ies))|Reflect\.set|(?:\w+\.)?(?:merge|defaults|extend)|(?:_\.)?set)$/;

export function accessesOf(start: Frame): Access[] {
  const search: Search = { accesses: [], framesLeft: FRAME_BUDGET };
  if (layoutOf(start.node).uses.has("arguments")) {
    const span = start.file.span(start.node);
    for (const term of start.args.flatMap((arg) => trackedIn(arg))) {
      search.accesses.push({ kind: "passed", term, span, entry: span, absence: "unchecked", conditional: false });
    }
  }
  new FrameVisitor(start, { conditional: false, callers: [] }, search).visit();
  return search.accesses;
}

/** Collects the accesses of one call of one function. */
class FrameVisitor {
  private readonly tracking: Tracking;

  constructor(
    private readonly frame: Frame,
    private readonly approach: Approach,
    private readonly search: Search,
  ) {
    this.tracking = trackingOf(frame);
  }

  private get layout(): Layout {
    return layoutOf(this.frame.node);
  }

  visit(): void {
    const { node, args } = this.frame;
    if (this.tracking.isEmpty || !node.body) return;
    parametersOf(node).forEach(({ pattern }, index) => {
      const given = args[index];
      if (!given || pattern.type !== "ObjectPattern") return;
      for (const term of optionsOf(given).filter(isTracked)) this.readPattern(pattern, term);
    });
    if (node.body.type !== "BlockStatement") this.returns(node.body);
    walk(node.body, (inner) => {
      if (!this.tracking.mentions(inner)) return false;
      this.visitNode(inner);
      return !isFunction(inner);
    });
  }

  private visitNode(node: Node): void {
    if (isFunction(node)) return this.visitCallback(node);
    switch (node.type) {
      case "MemberExpression":
        return this.visitMember(node);
      case "VariableDeclarator":
        return node.init ? this.destructure(node.id, node.init) : undefined;
      case "AssignmentExpression":
        if (node.left.type === "ObjectPattern") this.destructure(node.left, node.right);
        return node.left.type === "Identifier" ? undefined : this.pass(node.right);
      case "CallExpression":
        return this.visitCall(node);
      case "NewExpression":
        return node.arguments.forEach((arg) => this.pass(arg, { to: this.frame.valueOf(node) }));
      case "SpreadElement":
        return this.pass(node);
      case "ForInStatement":
        return this.pass(node.right);
      case "BinaryExpression":
        return node.operator === "in" ? this.pass(node.right) : undefined;
      case "ReturnStatement":
        return node.argument ? this.returns(node.argument) : undefined;
      default:
    }
  }

  private visitCallback(node: Node): void {
    const inner = this.frame.valueOf(node);
    if (inner.kind === "function") this.enter(new Frame(inner), { entry: this.approach.entry, conditional: true });
  }

  private visitMember(node: MemberExpression): void {
    const { user, used } = userOf(node, this.layout);
    const kind = user?.type === "AssignmentExpression" && user.left === used ? "written" : "read";
    for (const owner of this.termsAt(node.object)) {
      const absence = this.absenceOf(node);
      // Whoever writes `params?.id` is ready for `undefined`.
      const isExpected = node.optional && absence === "unchecked";
      this.useMember(owner, node.property, node.computed, kind, isExpected ? "tests" : absence);
    }
  }

  private visitCall(node: CallExpression): void {
    const { frame, tracking, approach, search } = this;
    for (const term of this.termsAt(node.callee).length > 0 ? this.termsAt(node) : []) {
      this.add("called", term, node, { absence: this.absenceOf(node) });
    }
    const args = node.arguments.filter((arg) => !isFunction(unwrap(arg)) && tracking.termsOf(arg).length > 0);
    if (args.length === 0 && !tracking.derives(node.callee)) return;
    const called = frameCalledBy(node, frame);
    const isNew = called?.node.body && !approach.callers.includes(called.node);
    if (called && isNew && approach.callers.length < LIMITS.callDepth && search.framesLeft-- > 0) {
      const entry = approach.entry ?? frame.file.span(node);
      return this.enter(called, { entry, conditional: this.isConditional(node), ofResult: this.absenceOf(node) });
    }
    const target = MERGES_INTO.test(frame.file.textOf(node.callee)) ? node.arguments[0] : undefined;
    for (const arg of args) this.pass(arg, { to: frame.valueOf(node), altered: arg === target });
  }

  private enter(called: Frame, approach: Omit<Approach, "callers">): void {
    const callers = [...this.approach.callers, this.frame.node];
    new FrameVisitor(called, { ...approach, callers }, this.search).visit();
  }

  private destructure(pattern: Node, value: Node): void {
    for (const term of this.termsAt(value)) this.readPattern(pattern, term);
  }

  private readPattern(pattern: Node, owner: Term): void {
    if (pattern.type === "AssignmentPattern") return this.readPattern(pattern.left, owner);
    for (const property of pattern.type === "ObjectPattern" ? pattern.properties : []) {
      if (property.type === "RestElement") {
        this.add("passed", owner, property);
        continue;
      }
      const absence = absenceOfVariable(property.value, this.layout, this.frame);
      const member = this.useMember(owner, property.key, property.computed, "read", absence);
      if (member) this.readPattern(property.value, member);
    }
  }

  /** Gives the member, if its name is known. */
  private useMember(
    owner: Term,
    key: Node,
    computed: boolean,
    kind: Access["kind"],
    absence: Absence,
  ): Term | undefined {
    const name = keyOf(key, computed, this.frame);
    const member = name === undefined ? undefined : force(memberOfTerm(owner, name));
    if (member?.kind !== "term") {
      this.add("passed", owner, key, { altered: kind === "written" });
      return undefined;
    }
    const given = computed ? this.frame.valueOf(key) : undefined;
    this.add(kind, member, key, { absence, ...(given?.kind === "primitive" && given.span && { span: given.span }) });
    return member;
  }

  /** What an inner call returns is followed in its caller. */
  private returns(node: Node): void {
    if (this.approach.callers.length === 0) this.pass(node, { to: "returned" });
  }

  private pass(node: Node, more?: Partial<Access>): void {
    for (const term of this.tracking.termsOf(node)) this.add("passed", term, node, more);
  }

  private add(kind: Access["kind"], term: Term, node: Node, more: Partial<Access> = {}): void {
    const span = this.frame.file.span(node);
    const entry = this.approach.entry ?? span;
    const conditional = this.isConditional(node);
    this.search.accesses.push({ kind, term, span, entry, absence: "unchecked", conditional, ...more });
  }

  private absenceOf(node: Node): Absence {
    const { user } = userOf(node, this.layout);
    const isResult = user?.type === "ReturnStatement" || user === this.frame.node;
    return (isResult && this.approach.ofResult) || absenceOf(node, this.layout, this.frame);
  }

  private isConditional(node: Node): boolean {
    return this.approach.conditional || isConditional(node, this.layout);
  }

  private termsAt(node: Node): Term[] {
    return this.tracking.derives(node) ? optionsOf(this.frame.valueOf(node)).filter(isTracked) : [];
  }
}
