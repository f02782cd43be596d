import type { BinaryExpression, CallExpression, LogicalExpression, MemberExpression, Node } from "oxc-parser";
import { Frame } from "../../source/evaluate/frame.js";
import { changesIn } from "../../source/evaluate/locals.js";
import { propertyOf } from "../../source/evaluate/members.js";
import { childrenOf, isFunction, namesIn, parametersOf, unwrap, writtenKey } from "../../source/syntax.js";
import type { Value } from "../../source/values/value.js";
import { frameCalledBy, methodNameOf, receiverOf } from "../callees.js";
import { trackingOf } from "../tracking.js";
import { Abrupt, constant, type Ending, forked, type Known, knownOf, type Premise, type Run } from "./run.js";

const MAX_DEPTH = 4;
const ADDS_ITEMS = /^(?:push|unshift|splice)$/;
const MISSING = constant(undefined, true);
/** What an optional chain gives once it has been cut short. */
const CUT_SHORT = { tainted: constant(undefined, true), plain: constant(undefined) };

/** Works out expressions as far as a premise decides them. */
export class Expressions {
  private depth = 0;

  constructor(
    private readonly premise: Premise,
    private readonly runBody: (run: Run) => Ending[],
  ) {}

  /** `settled` says that a promise is awaited or returned, and so stands for its result. */
  evaluate(written: Node, run: Run, settled = false): Known {
    const known = this.link(written, run, settled);
    return isCutShort(known) ? { ...known } : known;
  }

  bind(pattern: Node, known: Known, run: Run, value?: Value): void {
    if (pattern.type === "Identifier") return void run.variables.set(pattern.name, known);
    if (pattern.type !== "ObjectPattern") {
      for (const name of namesIn(pattern)) run.variables.set(name, { tainted: known.tainted });
      return;
    }
    if (known.nullish && known.tainted) throw new Abrupt("crash");
    for (const property of pattern.properties) {
      const key = property.type === "Property" ? writtenKey(property.key, property.computed) : undefined;
      const member = key !== undefined && value?.kind === "term" ? propertyOf(value, key) : undefined;
      const part = member && this.premise.isMissing(member) ? MISSING : { tainted: known.tainted };
      this.bind(property.type === "Property" ? property.value : property, part, run, member);
    }
  }

  /** The same as `evaluate`, for a link of an optional chain. */
  private link(written: Node, run: Run, settled = false): Known {
    const node = unwrap(written);
    if (isFunction(node)) {
      forgetAssignedIn(node, run);
      return { truth: true, nullish: false };
    }
    run.refused ||= /^(?:Call|Assignment)Expression$/.test(node.type) && this.premise.refuses(node, run.frame);
    switch (node.type) {
      case "Literal":
      case "ArrayExpression":
        return { ...knownOf(run.frame.valueOf(node)), tainted: this.anyTainted(childrenOf(node), run) };
      case "Identifier":
        return run.variables.get(node.name) ?? this.outside(node, run);
      case "AwaitExpression":
        return this.evaluate(node.argument, run, true);
      case "MemberExpression":
        return this.member(node, run);
      case "CallExpression":
        return this.call(node, run, settled);
      case "LogicalExpression":
        return this.logical(node, run);
      case "BinaryExpression":
        return this.binary(node as BinaryExpression, run);
      case "UnaryExpression": {
        const { truth, tainted } = this.evaluate(node.argument, run);
        return node.operator === "!" && truth !== undefined ? constant(!truth, tainted) : { tainted };
      }
      case "ConditionalExpression": {
        const { truth, tainted } = this.evaluate(node.test, run);
        if (truth === undefined) return { tainted: this.perhaps([node.consequent, node.alternate], run) || tainted };
        run.swayed ||= Boolean(tainted);
        return this.evaluate(truth ? node.consequent : node.alternate, run, settled);
      }
      case "AssignmentExpression": {
        const known = this.evaluate(node.right, run);
        this.bind(node.left, node.operator === "=" ? known : { tainted: known.tainted }, run);
        return known;
      }
      default:
        forgetAssignedIn(node, run);
        return { tainted: this.anyTainted(childrenOf(node), run) };
    }
  }

  /** A value that this run has not made: the missing one, a constant, or something unknown. */
  private outside(node: Node, { frame }: Run): Known {
    const value = frame.valueOf(node);
    if (this.premise.isMissing(value)) return MISSING;
    return value.kind === "primitive" ? knownOf(value) : {};
  }

  private member(node: MemberExpression, run: Run): Known {
    const owner = this.link(node.object, run);
    if (owner.nullish) return cutShort(owner, node.optional);
    const isLength = writtenKey(node.property, node.computed) === "length";
    if (isLength && owner.length !== undefined) return constant(owner.length, owner.tainted);
    const tainted = owner.tainted || (node.computed && this.evaluate(node.property, run).tainted);
    return tainted ? { tainted } : this.outside(node, run);
  }

  private call(node: CallExpression, run: Run, settled: boolean): Known {
    const { frame } = run;
    const given = this.premise.resultOf(node, frame);
    if (given) return knownOf(given);
    const [callee, receiver] = [unwrap(node.callee), receiverOf(node)];
    const self = receiver ? this.link(receiver, run) : {};
    if (self.nullish) return cutShort(self, "optional" in callee && callee.optional === true);
    const args = node.arguments.map((arg) => this.evaluate(arg, run));
    const tainted = self.tainted || args.some((arg) => arg.tainted);
    const isTracked = trackingOf(frame).derives(node);
    if (isTracked && this.premise.isMissing(frame.valueOf(node))) return MISSING;
    if (frame.file.textOf(callee) === "Boolean" && args[0]?.truth !== undefined)
      return constant(args[0].truth, tainted);
    if (frame.file.textOf(callee) === "String" && args[0]?.nullish) return constant("undefined", tainted);
    if (receiver?.type === "Identifier" && ADDS_ITEMS.test(methodNameOf(node) ?? ""))
      run.variables.set(receiver.name, { truth: true, nullish: false, tainted });
    const isOwn = receiver?.type === "ThisExpression";
    const called = tainted || isTracked || isOwn ? frameCalledBy(node, frame) : undefined;
    if (called?.node.body && (settled || !called.node.async)) return this.enter(called, args, run, new Map());
    return (called ? undefined : this.search(node, self, args, run)) ?? { tainted };
  }

  /** `includes`, `some` and `every`, by which lists of roles are compared. */
  private search(node: CallExpression, list: Known, [sought]: readonly Known[], run: Run): Known | undefined {
    const method = methodNameOf(node) ?? "";
    if (!/^(?:includes|has|some|every)$/.test(method)) return undefined;
    if (list.length === 0) return constant(method === "every", list.tainted);
    if (sought?.tainted && sought.primitive && String(sought.primitive.value) === "undefined")
      return constant(false, true);
    const callback = node.arguments[0] && run.frame.valueOf(node.arguments[0]);
    if (callback?.kind !== "function" || callback.scope !== run.frame) return undefined;
    try {
      const { truth, tainted } = this.enter(new Frame(callback), [], run, new Map(run.variables));
      return truth === false && (method === "some" || list.length) ? constant(false, tainted) : { tainted };
    } catch (error) {
      if (!(error instanceof Abrupt) || list.length) throw error;
      // The list may be empty, and then the callback is not called.
      return method === "some" ? constant(false, true) : { tainted: true };
    }
  }

  private enter(frame: Frame, args: readonly Known[], caller: Run, variables: Run["variables"]): Known {
    if (this.depth >= MAX_DEPTH) return { tainted: true };
    const run: Run = { frame, variables, swayed: false, refused: false };
    parametersOf(frame.node).forEach(({ pattern, defaultValue, rest }, index) => {
      const arg = args[index] ?? {};
      this.bind(pattern, defaultValue || rest ? { tainted: arg.tainted } : arg, run);
    });
    this.depth++;
    const endings = this.runBody(run);
    this.depth--;
    const returns = endings.filter(({ kind }) => kind === "return");
    const tainted = endings.some((ending) => ending.run.swayed || ending.result.tainted);
    const [first] = returns;
    if (!first) {
      caller.swayed ||= tainted;
      throw new Abrupt(endings.some(({ kind }) => kind === "crash") ? "crash" : "throw");
    }
    caller.refused ||= returns.every((ending) => ending.run.refused);
    caller.swayed ||= returns.some((ending) => ending.run.swayed);
    const truth = returns.every(({ result }) => result.truth === first.result.truth) ? first.result.truth : undefined;
    return { ...(returns.length === 1 ? first.result : { truth }), tainted };
  }

  private logical({ left, right, operator }: LogicalExpression, run: Run): Known {
    const first = this.evaluate(left, run);
    const decider = operator === "??" ? first.nullish : first.truth;
    if (decider === undefined) return { tainted: this.perhaps([right], run) || first.tainted };
    if (decider === (operator === "||")) return first;
    const second = this.evaluate(right, run);
    return { ...second, tainted: second.tainted || first.tainted };
  }

  private binary({ left, right, operator }: BinaryExpression, run: Run): Known {
    const [a, b] = [this.evaluate(left, run), this.evaluate(right, run)];
    const tainted = a.tainted || b.tainted;
    const [x, y] = [a.primitive?.value, b.primitive?.value];
    if (operator === ">" && typeof x === "number" && typeof y === "number") return constant(x > y, tainted);
    if (!/^[!=]==?$/.test(operator)) return { tainted };
    const equal = areEqual(a, b, operator.length === 3);
    return equal === undefined ? { tainted } : constant(equal === operator.startsWith("="), tainted);
  }

  private anyTainted(nodes: readonly Node[], run: Run): boolean {
    return nodes.map((node) => this.evaluate(node, run)).some(({ tainted }) => tainted);
  }

  /** Whether the missing value matters to expressions that may not be evaluated at all. */
  private perhaps(nodes: readonly Node[], run: Run): boolean {
    const aside = forked(run);
    for (const node of nodes) forgetAssignedIn(node, run);
    try {
      return this.anyTainted(nodes, aside) || aside.swayed;
    } catch (error) {
      if (error instanceof Abrupt) return true;
      throw error;
    }
  }
}

/** Drops what is known of the variables that code may change, if it runs. */
function forgetAssignedIn(node: Node, { variables }: Run): void {
  const { assigned, mutated } = changesIn(node);
  for (const name of [...assigned.keys(), ...mutated]) variables.set(name, { tainted: variables.get(name)?.tainted });
}

function isCutShort(known: Known): boolean {
  return known === CUT_SHORT.tainted || known === CUT_SHORT.plain;
}

/** Takes a property of something that is `undefined`. */
function cutShort(owner: Known, optional: boolean): Known {
  if (optional || isCutShort(owner)) return owner.tainted ? CUT_SHORT.tainted : CUT_SHORT.plain;
  throw new Abrupt(owner.tainted ? "crash" : "throw");
}

function areEqual(a: Known, b: Known, strictly: boolean): boolean | undefined {
  if (a.nullish !== undefined && b.nullish !== undefined && a.nullish !== b.nullish) return false;
  if (!strictly) return a.nullish && b.nullish ? true : undefined;
  return a.primitive && b.primitive && a.primitive.value === b.primitive.value;
}
