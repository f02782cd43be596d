import type { CallExpression, NewExpression, Node } from "oxc-parser";
import type { SourceFile } from "../files/source-file.js";
import { type FunctionNode, type Parameter, parametersOf, returnedBy } from "../syntax.js";
import {
  arrayOf,
  type ClassValue,
  defer,
  either,
  force,
  type FunctionValue,
  type Lazy,
  UNDEFINED,
  unknown,
  type Value,
} from "../values/value.js";
import { evaluateCall } from "./calls.js";
import { evaluate } from "./expressions.js";
import type { Interpreter } from "./interpreter.js";
import { changesIn, type Local, localsOf } from "./locals.js";
import { destructure, withDefault } from "./patterns.js";
import type { Scope } from "./scope.js";
import { valueOfType } from "./types.js";

/**
 * One call of a function at request time. Nothing in it runs: any expression of its body can be asked for its
 * value, in any order, and a variable is whatever it is ever given. Arguments that are left out are unknown.
 */
export class Frame implements Scope {
  readonly runs = false;
  readonly self: Value;
  readonly args: readonly Lazy[];
  private variables?: Map<Local | Parameter, Map<string, Lazy>>;
  private values?: Map<Node, Value>;
  private calls?: Map<Node, Lazy>;
  private result?: Lazy;

  constructor(
    readonly fn: FunctionValue,
    self: Value = unknown(),
    args: readonly Lazy[] = [],
  ) {
    this.self = fn.node.type === "ArrowFunctionExpression" ? fn.scope.self : (fn.bound?.self ?? self);
    this.args = fn.bound ? [...fn.bound.args, ...args] : args;
  }

  get node(): FunctionNode {
    return this.fn.node;
  }

  get interpreter(): Interpreter {
    return this.fn.scope.interpreter;
  }

  get file(): SourceFile {
    return this.fn.scope.file;
  }

  get home(): ClassValue | undefined {
    return this.fn.home ?? this.fn.scope.home;
  }

  /** The value of an expression in this function's own body. A promise stands for what it resolves to. */
  valueOf(node: Node): Value {
    this.values ??= new Map();
    let value = this.values.get(node);
    if (!value) this.values.set(node, (value = force(this.interpreter.nested(() => force(evaluate(node, this))))));
    return value;
  }

  resultOf(call: CallExpression | NewExpression): Lazy {
    let result = this.calls?.get(call);
    if (!result) (this.calls ??= new Map()).set(call, (result = evaluateCall(call, this)));
    return result;
  }

  get returned(): Lazy {
    return (this.result ??= defer(() => {
      const value = force(either(returnedBy(this.node).map((node) => (node ? this.valueOf(node) : UNDEFINED))));
      const declared = this.node.returnType?.typeAnnotation;
      return declared && (value.kind === "unknown" || !this.node.body) ? valueOfType(declared, this.fn.scope) : value;
    }));
  }

  lookup(name: string, offset: number): Lazy | undefined {
    const declaration = this.declarationOf(name, offset);
    if (!declaration) return name === "arguments" ? unknown() : this.fn.scope.lookup(name, offset, true);
    this.variables ??= new Map();
    let variables = this.variables.get(declaration);
    if (!variables) {
      const declared = (variables = new Map<string, Lazy>());
      this.variables.set(declaration, declared);
      destructure(
        declaration.pattern,
        defer(() => this.initialValueOf(declaration)),
        this,
        (target, value) => {
          if (target.type === "Identifier")
            declared.set(
              target.name,
              defer(() => this.withChanges(target.name, declaration, value)),
            );
        },
      );
    }
    return variables.get(name);
  }

  assign(): void {
    // Assignments are accounted for when a variable is looked up.
  }

  /** The parameter or variable of this function that a name means at an offset. */
  declarationOf(name: string, offset: number): Local | Parameter | undefined {
    let innermost: Local | undefined;
    for (const local of localsOf(this.node).get(name) ?? []) {
      if (local.start <= offset && offset < local.end && local.start >= (innermost?.start ?? 0)) innermost = local;
    }
    return innermost ?? parametersOf(this.node).find(({ names }) => names.includes(name));
  }

  private initialValueOf(declaration: Local | Parameter): Lazy {
    if (!("rest" in declaration)) {
      return declaration.initial ? this.valueOf(declaration.initial) : declaration.unset ? UNDEFINED : unknown();
    }
    const index = parametersOf(this.node).indexOf(declaration);
    if (declaration.rest) return index < this.args.length ? arrayOf(this.args.slice(index)) : unknown();
    const given = force(withDefault(this.args[index] ?? unknown(), declaration.defaultValue, this));
    return given.kind === "unknown" && declaration.type ? valueOfType(declaration.type, this.fn.scope) : given;
  }

  private withChanges(name: string, declaration: Local | Parameter, initial: Lazy): Lazy {
    const { assigned, mutated } = changesIn(this.node);
    const later = (assigned.get(name) ?? [])
      .filter(({ offset }) => this.declarationOf(name, offset) === declaration)
      .map(({ value }) => (value ? this.valueOf(value) : unknown()));
    const value = force(either([initial, ...later]));
    const isContainer = value.kind === "object" || value.kind === "array";
    return isContainer && mutated.has(name) ? unknown(`\`${name}\` is changed after it is made`) : value;
  }
}
