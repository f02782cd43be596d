import { force, type FunctionValue, type Lazy } from "../source/values/value.js";
import { layoutOf } from "./absence.js";

/** How far into objects and inner functions values are compared. Below that, each is like itself alone. */
const DEPTH = 3;

/** Gives equal keys to values that no analysis can tell apart, such as the closures of two calls of `auth()`. */
export class Likeness {
  private readonly ids = new Map<unknown, number>();

  /** A key that is only ever given to this very thing. */
  idOf(thing: unknown): number {
    if (!this.ids.has(thing)) this.ids.set(thing, this.ids.size);
    return this.ids.get(thing) ?? 0;
  }

  /** For a function's source, and the variables around it that it uses. What it is bound to does not count. */
  ofClosure({ node, scope }: FunctionValue, depth = 0): string {
    const module = scope.interpreter.moduleOf(scope.file).scope;
    if (scope === module) return `function ${this.idOf(node)}`;
    const captured = [...layoutOf(node).uses.keys()].flatMap((name) => {
      const value = scope.lookup(name, node.start, false);
      return value && value !== module.lookup(name, node.start, false) ? [[name, this.of(value, depth + 1)]] : [];
    });
    const self = scope.file.hasWord("this", node) ? this.idOf(scope.self) : undefined;
    return JSON.stringify([this.idOf(node), self, captured]);
  }

  private of(lazy: Lazy, depth: number): unknown {
    const value = lazy.kind === "deferred" && typeof lazy.state === "function" ? lazy : force(lazy);
    if (value.kind === "primitive") {
      // A string may name a parameter, and is then reported where it is written.
      const place = typeof value.value === "string" && value.span && [value.span.file.path, value.span.start];
      return [typeof value.value, String(value.value), place];
    }
    if (depth < DEPTH && value.kind === "object" && !value.open)
      return Object.fromEntries([...value.properties].map(([key, part]) => [key, this.of(part, depth + 1)]));
    if (depth < DEPTH && value.kind === "function" && !value.bound && value.properties.size === 0)
      return this.ofClosure(value, depth);
    return this.idOf(value);
  }
}
