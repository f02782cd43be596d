import type { Node } from "oxc-parser";
import { Frame } from "../source/evaluate/frame.js";
import { changesIn, localsOf } from "../source/evaluate/locals.js";
import { memoised } from "../source/memoised.js";
import { isFunction, namesIn, parametersOf, unwrap } from "../source/syntax.js";
import { stepsOf } from "../source/values/terms.js";
import { type Lazy, optionsOf, type Term, type Value } from "../source/values/value.js";

const CONTAINER_DEPTH = 2;

/** Whether a value was reached from a stand-in that a framework passed in, such as the request. */
export function isTracked(value: Value): value is Term {
  return value.kind === "term" && stepsOf(value)[0]?.step === "root";
}

/** The tracked terms that a value is, or holds. */
export function trackedIn(lazy: Lazy, depth = 0, seen = new Set<Node>()): Term[] {
  if (depth > CONTAINER_DEPTH) return [];
  return optionsOf(lazy).flatMap((value): Term[] => {
    if (isTracked(value)) return [value];
    const inside = (parts: Iterable<Lazy>): Term[] => [...parts].flatMap((part) => trackedIn(part, depth + 1, seen));
    if (value.kind === "instance") return termsOn(value);
    if (value.kind === "object") return inside(value.properties.values());
    if (value.kind === "array") return inside(value.items.map((item) => item.value));
    if (value.kind !== "function" || seen.has(value.node)) return [];
    seen.add(value.node);
    const captured = value.scope instanceof Frame ? trackingOf(value.scope).captured(value.node) : [];
    const bound = value.bound ? [value.bound.self, ...value.bound.args] : [];
    return [...bound, ...captured].flatMap((part) => trackedIn(part, depth, seen));
  });
}

/** The stand-ins that a framework has put on an object of the project's, such as a controller. */
function termsOn(self: Value): Term[] {
  const properties = self.kind === "instance" ? [...self.properties.values()] : [];
  return properties.filter((value) => value.kind === "term").filter(isTracked);
}

/** Tells cheaply which expressions of a function can have to do with tracked terms, so the rest is not evaluated. */
export class Tracking {
  private readonly names = new Set<string>();

  constructor(private readonly frame: Frame) {
    const { node, args, self, fn } = frame;
    if (fn.scope instanceof Frame) for (const name of trackingOf(fn.scope).names) this.names.add(name);
    parametersOf(node).forEach(({ pattern, rest }, index) => {
      const given = args.slice(index, rest ? undefined : index + 1);
      if (given.some((arg) => trackedIn(arg).length > 0)) for (const name of namesIn(pattern)) this.names.add(name);
    });
    if (termsOn(self).length > 0) this.names.add("this");
    for (let size = 0; size < this.names.size;) {
      size = this.names.size;
      this.addDerivedLocals();
    }
  }

  get isEmpty(): boolean {
    return this.names.size === 0;
  }

  mentions(node: Node): boolean {
    for (const name of this.names) if (this.frame.file.hasWord(name, node)) return true;
    return false;
  }

  /** Whether an expression may be a tracked term, or hold one. */
  derives(written: Node): boolean {
    const node = unwrap(written);
    switch (node.type) {
      case "Identifier":
        return this.names.has(node.name);
      case "ThisExpression":
        return this.names.has("this");
      case "MemberExpression":
        return this.derives(node.object);
      case "CallExpression":
        return this.derives(node.callee) || node.arguments.some((arg) => this.mayBeWhole(arg));
      case "AwaitExpression":
      case "SpreadElement":
        return this.derives(node.argument);
      case "LogicalExpression":
      case "ConditionalExpression":
      case "ObjectExpression":
      case "ArrayExpression":
        return this.mentions(node);
      default:
        return isFunction(node) && this.mentions(node);
    }
  }

  /** The tracked terms that an expression is, or holds. */
  termsOf(node: Node): Term[] {
    if (!this.derives(node)) return [];
    return trackedIn(this.frame.valueOf(node.type === "SpreadElement" ? node.argument : node));
  }

  /** The values of the tracked variables that an inner function uses. */
  captured(inner: Node): Lazy[] {
    return [...this.names]
      .filter((name) => this.frame.file.hasWord(name, inner))
      .flatMap((name) => (name === "this" ? this.frame.self : (this.frame.lookup(name, inner.start) ?? [])));
  }

  /** Whether an argument may be one of the stand-ins itself, and not a value that was read from one. */
  private mayBeWhole(written: Node): boolean {
    const node = unwrap(written);
    const isWhole =
      node.type === "MemberExpression"
        ? /\.(?:res|response|raw)$/.test(this.frame.file.textOf(node))
        : node.type === "Identifier" || node.type === "CallExpression";
    return isWhole && this.derives(node);
  }

  private addDerivedLocals(): void {
    const { assigned } = changesIn(this.frame.node);
    for (const [name, locals] of localsOf(this.frame.node)) {
      const given = [...locals.map(({ initial }) => initial), ...(assigned.get(name) ?? []).map(({ value }) => value)];
      if (this.names.has(name) || !given.some((node) => node && this.derives(node))) continue;
      this.names.add(name);
    }
  }
}

export const trackingOf = memoised((frame: Frame): Tracking => new Tracking(frame));
