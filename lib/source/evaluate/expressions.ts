import type { AssignmentExpression, Node, ObjectExpression, TemplateLiteral } from "oxc-parser";
import { LIMITS, pastLimit } from "../limits.js";
import { type FunctionNode, isFunction, unwrap, writtenKey } from "../syntax.js";
import { itemsOf, stringOf, truthOf } from "../values/questions.js";
import {
  defer,
  either,
  force,
  type FunctionValue,
  type Item,
  type Lazy,
  type ObjectValue,
  primitive,
  UNDEFINED,
  unknown,
} from "../values/value.js";
import { importMetaOf } from "./built-ins/file-paths.js";
import { evaluateCall, invoke } from "./calls.js";
import { classValue, getterOf } from "./classes.js";
import { copyProperties, memberOf, setMember } from "./members.js";
import { binary, concatenation, logical, unary } from "./operators.js";
import { destructure } from "./patterns.js";
import type { Scope } from "./scope.js";

/** The value of an expression. `name` is what an anonymous function or class is called. */
export function evaluate(written: Node, scope: Scope, name?: string): Lazy {
  const node = unwrap(written);
  const { interpreter, file } = scope;
  if (!interpreter.step()) return unknown(pastLimit("evaluationSteps"), file.span(node));
  if (isFunction(node)) return functionValue(node, scope, name);
  switch (node.type) {
    case "Literal":
      if ("regex" in node)
        return { kind: "regexp", source: node.regex.pattern, flags: node.regex.flags, span: file.span(node) };
      return "bigint" in node ? unknown() : primitive(node.value, file.span(node));
    case "TemplateLiteral":
      return template(node, scope);
    case "Identifier":
      if (node.name === "undefined") return UNDEFINED;
      return scope.lookup(node.name, node.start, false) ?? interpreter.external("global", node.name);
    case "MetaProperty":
      return node.meta.name === "import" ? importMetaOf(file) : unknown();
    case "ThisExpression":
      return scope.self;
    case "ArrayExpression":
      return { kind: "array", items: evaluateList(node.elements, scope), madeUnder: interpreter.condition };
    case "ObjectExpression":
      return object(node, scope);
    case "ClassExpression":
    case "ClassDeclaration":
      return classValue(node, scope, name);
    case "MemberExpression": {
      const owner = evaluate(node.object, scope);
      const key = keyOf(node.property, node.computed, scope);
      if (key === undefined) return unknown("it has a computed key", file.span(node));
      // Modules name their models by the dozen, and those need not be parsed for it.
      const plain = key === "name" && owner.kind === "deferred" ? owner.plainClass?.() : undefined;
      if (plain) return primitive(plain.name);
      return owner.kind === "deferred" && node.object.type === "CallExpression"
        ? defer(() => memberOf(owner, key, scope))
        : (runGetter(owner, key, scope) ?? memberOf(owner, key, scope));
    }
    case "TSQualifiedName":
      return memberOf(evaluate(node.left, scope), node.right.name, scope);
    case "CallExpression":
    case "NewExpression":
      return scope.resultOf?.(node) ?? evaluateCall(node, scope);
    case "ImportExpression": {
      const specifier = stringOf(evaluate(node.source, scope));
      return specifier === undefined
        ? unknown("it is imported by a computed name")
        : interpreter.moduleOf(file).require(specifier);
    }
    case "AwaitExpression":
      return evaluate(node.argument, scope);
    case "SequenceExpression":
      return node.expressions.map((part) => evaluate(part, scope)).at(-1) ?? UNDEFINED;
    case "ConditionalExpression": {
      const truth = truthOf(evaluate(node.test, scope));
      if (truth !== undefined) return evaluate(truth ? node.consequent : node.alternate, scope);
      return either(
        [node.consequent, node.alternate].map((branch) => interpreter.onCondition(() => evaluate(branch, scope))),
      );
    }
    case "LogicalExpression":
      return logical(node.operator, evaluate(node.left, scope), () => evaluate(node.right, scope), scope);
    case "BinaryExpression":
      return binary(node.operator, evaluate(node.left, scope), evaluate(node.right, scope), file.span(node));
    case "UnaryExpression":
      if (node.operator === "delete") assign(node.argument, UNDEFINED, scope);
      return unary(node.operator, evaluate(node.argument, scope), file.span(node));
    case "AssignmentExpression":
      return assignment(node, scope);
    case "UpdateExpression": {
      const before = evaluate(node.argument, scope);
      const after = binary(node.operator.charAt(0), before, primitive(1), file.span(node));
      assign(node.argument, after, scope);
      return node.prefix ? after : before;
    }
    default:
      return unknown(undefined, file.span(node));
  }
}

/** At start-up a getter runs as any function does, since it may make a router or load a table. */
function runGetter(owner: Lazy, key: string, scope: Scope): Lazy | undefined {
  const self = scope.runs ? force(owner) : undefined;
  const getter = self && getterOf(self, key);
  const value = getter && force(invoke(getter, self, [], scope));
  return value?.kind === "unknown" ? undefined : value;
}

export function functionValue(node: FunctionNode, scope: Scope, name?: string): FunctionValue {
  const made: FunctionValue = { kind: "function", node, scope, name: node.id?.name ?? name, properties: new Map() };
  if (scope.runs) scope.interpreter.closures.set(node, made);
  return made;
}

/** Looking at request-time code has no effects, so a part of it can wait until it is needed. */
function evaluatePart(node: Node, scope: Scope, name?: string): Lazy {
  return scope.runs
    ? evaluate(node, scope, name)
    : defer(() => scope.interpreter.nested(() => evaluate(node, scope, name)));
}

/** The items of an array or the arguments of a call. */
export function evaluateList(nodes: readonly (Node | null)[], scope: Scope): Item[] {
  const items: Item[] = [];
  for (const node of nodes) {
    if (!node) {
      items.push({ value: UNDEFINED });
      continue;
    }
    const span = scope.file.span(node);
    if (node.type !== "SpreadElement") items.push({ value: evaluatePart(node, scope), span });
    else for (const item of itemsOf(evaluate(node.argument, scope))) items.push(item.span ? item : { ...item, span });
  }
  return items.length > LIMITS.valueSize ? [{ value: unknown(pastLimit("valueSize")), uncertain: true }] : items;
}

export function keyOf(key: Node, computed: boolean, scope: Scope): string | undefined {
  const written = writtenKey(key, computed);
  if (written !== undefined) return written;
  const value = force(evaluate(key, scope));
  return value.kind === "primitive" ? String(value.value) : undefined;
}

function template(node: TemplateLiteral, scope: Scope): Lazy {
  const parts = node.quasis.flatMap((quasi, index) => {
    const expression = node.expressions[index];
    return [primitive(quasi.value.cooked ?? ""), ...(expression ? [force(evaluate(expression, scope))] : [])];
  });
  return concatenation(parts, scope.file.span(node));
}

function object(node: ObjectExpression, scope: Scope): ObjectValue {
  const { file, interpreter } = scope;
  const made: ObjectValue = {
    kind: "object",
    properties: new Map(),
    keys: new Map(),
    valueSpans: new Map(),
    open: false,
    madeUnder: interpreter.condition,
    span: file.span(node),
  };
  for (const property of node.properties) {
    if (property.type === "SpreadElement") {
      copyProperties(evaluate(property.argument, scope), made);
      continue;
    }
    const key = keyOf(property.key, property.computed, scope);
    if (key === undefined) made.open = true;
    if (key === undefined || property.kind === "set") continue;
    const value = evaluatePart(property.value, scope, key);
    made.properties.set(key, property.kind === "get" ? defer(() => invoke(value, made, [], scope)) : value);
    made.keys?.set(key, file.span(property.key));
    made.valueSpans?.set(key, file.span(property.value));
  }
  return made;
}

function assignment(node: AssignmentExpression, scope: Scope): Lazy {
  const operator = node.operator.slice(0, -1);
  const right = (): Lazy => evaluate(node.right, scope, nameOfTarget(node.left));
  const value =
    operator === ""
      ? right()
      : operator === "||" || operator === "&&" || operator === "??"
        ? logical(operator, evaluate(node.left, scope), right, scope)
        : binary(operator, evaluate(node.left, scope), right(), scope.file.span(node));
  assign(node.left, value, scope);
  return value;
}

function nameOfTarget(target: Node): string | undefined {
  return target.type === "MemberExpression" ? writtenKey(target.property, target.computed) : writtenKey(target, false);
}

export function assign(pattern: Node, value: Lazy, scope: Scope): void {
  if (!scope.runs) return;
  destructure(pattern, value, scope, (target, part) => {
    if (target.type === "Identifier") scope.assign(target.name, part);
    else if (target.type === "MemberExpression") {
      setMember(evaluate(target.object, scope), keyOf(target.property, target.computed, scope), part, scope);
    }
  });
}
