import type { MemberExpression, Node, ObjectExpression, TSType } from "oxc-parser";
import { frameCalledBy } from "../../flow/callees.js";
import type { Frame } from "../../source/evaluate/frame.js";
import { changesIn } from "../../source/evaluate/locals.js";
import { parametersOf, returnedBy, unwrap, walk, writtenKey } from "../../source/syntax.js";
import { isNullish } from "../../source/values/questions.js";
import { force, type Value } from "../../source/values/value.js";
import { type Property, shapeOf, shapeOfClass } from "../shapes/index.js";
import { contentOfCall } from "./calls.js";
import {
  assigned,
  constructed,
  type Content,
  contentOfShape,
  copied,
  declaredAs,
  FOREIGN,
  hasKey,
  itemsIn,
  without,
} from "./content.js";

/** Calls and variables are followed this many steps for one handler. */
const STEPS = 400;
const IS_BLANK = /^(?:undefined|null|void 0|""|'')/;

/** One call of a function, in which expressions are traced back to the models that they hold. */
export class Trace {
  private readonly pending = new Set<object>();

  constructor(
    readonly frame: Frame,
    private readonly args: readonly (() => readonly Content[])[] = [],
    /** The call that this one is made from. */
    private readonly caller?: Trace,
    private readonly budget: { steps: number } = { steps: STEPS },
  ) {}

  /** The trace of a function that this one calls. */
  into(frame: Frame, args: readonly (() => readonly Content[])[]): Trace | undefined {
    return this.isInside(frame) ? undefined : new Trace(frame, args, this, this.budget);
  }

  private isInside(frame: Frame): boolean {
    return this.frame.node === frame.node || (this.caller?.isInside(frame) ?? false);
  }

  get result(): readonly Content[] {
    if (!this.frame.node.body) return this.asReturned(FOREIGN);
    return returnedBy(this.frame.node).flatMap((node) => (node ? this.asReturned(this.of(node)) : []));
  }

  /** Contents as they are when the function gives them up. */
  asReturned(contents: readonly Content[]): readonly Content[] {
    return this.afterClearing(this.typed(contents, this.frame.node.returnType?.typeAnnotation));
  }

  /** Leaves out each field that the function, or one that it calls for its effect, may clear. */
  afterClearing(contents: readonly Content[]): readonly Content[] {
    const { frame } = this;
    const texts = [frame.file.textOf(frame.node)];
    walk(frame.node, (node) => {
      const call = node.type === "ExpressionStatement" ? awaitedIn(node.expression) : undefined;
      const called = call?.type === "CallExpression" ? frameCalledBy(call, frame) : undefined;
      if (called) texts.push(called.file.textOf(called.node));
    });
    const cleared = [...texts.join("\n").matchAll(/\bdelete [^;\n]+|\.[\w$]+\s*=\s*(?:undefined|null|void|""|'')/g)];
    return without(contents, (name) => cleared.some(([text]) => text.includes(name) || /\[\w+\]/.test(text)), true);
  }

  of(written: Node): readonly Content[] {
    const node = awaitedIn(written);
    if (this.budget.steps-- <= 0) return [];
    switch (node.type) {
      case "Identifier":
        return this.ofVariable(node);
      case "MemberExpression":
        return this.ofMember(node);
      case "CallExpression":
        return contentOfCall(node, this);
      case "NewExpression": {
        const made = this.frame.valueOf(node.callee);
        const given = node.arguments[0] ? this.of(node.arguments[0]) : [];
        return made.kind === "class" ? constructed(made, node.arguments.length, (name) => hasKey(given, name)) : [];
      }
      case "ObjectExpression":
        return this.ofObject(node);
      case "ArrayExpression": {
        const items = node.elements.flatMap((item) =>
          item?.type === "SpreadElement" ? itemsIn(this.of(item.argument)) : item ? this.of(item) : [],
        );
        return [{ kind: "list", items }];
      }
      case "ConditionalExpression":
        return [...this.of(node.consequent), ...this.of(node.alternate)];
      case "LogicalExpression":
        return [...(node.operator === "&&" ? [] : this.of(node.left)), ...this.of(node.right)];
      default:
        return [];
    }
  }

  /** The property that an expression reads of a controller or a service. */
  fieldAt(node: Node): Property | undefined {
    if (node.type !== "MemberExpression" || !this.frame.file.textOf(node).startsWith("this.")) return undefined;
    const self = this.frame.valueOf(node.object);
    if (self.kind !== "instance" || (!self.injector && self !== this.frame.self)) return undefined;
    const owner = shapeOfClass(self.class);
    const key = writtenKey(node.property, node.computed);
    return owner.kind === "object" ? owner.properties.find(({ name }) => name === key) : undefined;
  }

  private typed(contents: readonly Content[], type: TSType | null | undefined): readonly Content[] {
    return type && contents.length > 0 ? declaredAs(contents, shapeOf(type, this.frame.fn.scope)) : contents;
  }

  private ofObject(node: ObjectExpression): Content[] {
    const { file } = this.frame;
    let spread: Content[] = [];
    const entries = new Map<string, readonly Content[]>();
    for (const part of node.properties) {
      if (part.type === "SpreadElement") {
        const contents = this.of(part.argument);
        // A constant such as `{ password: undefined }` may be spread over what came before.
        const later = this.frame.valueOf(part.argument);
        spread = without(spread, (name) => later.kind === "object" && later.properties.has(name));
        spread.push(...copied(contents, file.span(part)));
        continue;
      }
      const key = writtenKey(part.key, part.computed);
      spread = without(spread, (name) => key === undefined || name === key);
      if (key !== undefined && !IS_BLANK.test(file.textOf(part.value))) entries.set(key, this.of(part.value));
    }
    return [...spread, { kind: "record", entries, span: file.span(node) }];
  }

  private ofMember(node: MemberExpression): readonly Content[] {
    const field = this.fieldAt(node);
    if (field) return field.type ? contentOfShape(field.shape) : contentOfValue(this.frame.valueOf(node));
    const owner = this.of(node.object);
    const key = writtenKey(node.property, node.computed);
    if (node.computed && (key === undefined || /^\d+$/.test(key))) return itemsIn(owner);
    return owner.flatMap((content) => (content.kind === "record" ? (content.entries.get(key ?? "") ?? []) : []));
  }

  private ofVariable(node: Node & { name: string }): readonly Content[] {
    const { frame, caller } = this;
    const declaration = frame.declarationOf(node.name, node.start);
    if (!declaration)
      return caller && frame.fn.scope === caller.frame ? caller.ofVariable(node) : contentOfValue(frame.valueOf(node));
    if (this.pending.has(declaration) || changesIn(frame.node).assigned.has(node.name)) return [];
    this.pending.add(declaration);
    const { pattern } = declaration;
    const whole =
      "rest" in declaration
        ? (this.args[parametersOf(frame.node).indexOf(declaration)]?.() ?? [])
        : this.typed(declaration.initial ? this.of(declaration.initial) : [], annotationOf(pattern));
    this.pending.delete(declaration);
    return assigned(this.partOf(whole, pattern, node.name), (name) => this.assigns(node.name, name));
  }

  private assigns(variable: string, property: string): boolean {
    const [, after] = this.frame.file.textOf(this.frame.node).split(`${variable}.${property} = `);
    return after !== undefined && !IS_BLANK.test(after);
  }

  /** What a pattern takes of a value for one of its variables. */
  private partOf(whole: readonly Content[], pattern: Node, variable: string): readonly Content[] {
    if (pattern.type === "Identifier") return whole;
    if (pattern.type !== "ObjectPattern") return [];
    const named = pattern.properties.filter((part) => part.type === "Property");
    const keys = named.map(({ key, computed }) => writtenKey(key, computed));
    const isVariable = (node: Node): boolean => node.type === "Identifier" && node.name === variable;
    const rest = pattern.properties.find((part) => part.type === "RestElement" && isVariable(part.argument));
    if (rest)
      return without(
        copied(whole, this.frame.file.span(rest)),
        (name) => keys.includes(name) || keys.includes(undefined),
      );
    const key = keys[named.findIndex(({ value }) => isVariable(value))] ?? "";
    return whole.flatMap((content) => (content.kind === "record" ? (content.entries.get(key) ?? []) : []));
  }
}

function awaitedIn(written: Node): Node {
  const node = unwrap(written);
  return node.type === "AwaitExpression" ? awaitedIn(node.argument) : node;
}

function annotationOf(pattern: Node): TSType | undefined {
  return (pattern as { typeAnnotation?: { typeAnnotation: TSType } | null }).typeAnnotation?.typeAnnotation;
}

/** What start-up code has made. */
function contentOfValue(value: Value, depth = 0): Content[] {
  if (value.kind === "array" && depth === 0)
    return [{ kind: "list", items: value.items.flatMap((item) => contentOfValue(force(item.value), 1)) }];
  if (value.kind !== "instance" || !value.args) return [];
  const sources = [value, ...value.args.slice(0, 1).map(force)];
  const has = (name: string, source: Value | undefined): boolean => {
    const held = source && "properties" in source ? source.properties.get(name) : undefined;
    return held !== undefined && !isNullish(force(held));
  };
  return assigned(
    constructed(value.class, value.args.length, (name) => has(name, sources[1])),
    (name) => has(name, value),
  );
}
