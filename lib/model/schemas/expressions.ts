import type { CallExpression, Node, ObjectExpression } from "oxc-parser";
import { frameCalledBy } from "../../flow/callees.js";
import { Frame } from "../../source/evaluate/frame.js";
import { changesIn } from "../../source/evaluate/locals.js";
import { parametersOf, returnedBy, unwrap, writtenKey } from "../../source/syntax.js";
import type { FunctionValue } from "../../source/values/value.js";
import { simple } from "../shapes/build.js";
import { awaited, membersOf, present, shapeOfClass } from "../shapes/index.js";
import { shapeInMethod } from "../shapes/inherited.js";
import { shapeOfValue } from "../shapes/values.js";
import { propertiesOf } from "./members.js";
import { allows, listOf, objectOf, ofType, type Schema, unreadable } from "./schema.js";

const MAX_DEPTH = 10;
const COMPARES = /^(?:[=!]==?|[<>]=?|in|instanceof)$/;
export const NOTHING: Schema = { shape: simple("undefined") };

/** What a function gives: its declared return type, or else what its `return`s plainly show. */
export function schemaOfResult(frame: Frame, depth = 0): Schema {
  const declared = frame.node.returnType?.typeAnnotation;
  if (declared) return { shape: awaited(shapeInMethod(declared, frame)) };
  const results = returnedBy(frame.node).map((node) => (node ? schemaOfExpression(node, frame, depth + 1) : NOTHING));
  return results.length > 0 ? anyOf(results) : NOTHING;
}

const argumentsByFrame = new WeakMap<Frame, Schema>();

/** What a function gives, where its first argument is known to be of some type. */
export function schemaOfMapping(fn: FunctionValue, argument: Schema): Schema {
  const frame = new Frame(fn);
  argumentsByFrame.set(frame, argument);
  return schemaOfResult(frame);
}

export function anyOf(options: readonly Schema[]): Schema {
  const [first = {}] = options;
  const optional = options.some((option) => option.optional ?? allows(option.shape, "undefined"));
  return options.length > 1 ? { anyOf: options, optional } : first;
}

/** The type that an expression plainly has, without a type checker. */
export function schemaOfExpression(node: Node, frame: Frame, depth = 0): Schema {
  const unknown = unreadable("no type is declared for it", frame.file.span(node));
  return (depth < MAX_DEPTH ? evidentSchemaOf(node, frame, depth) : undefined) ?? unknown;
}

function evidentSchemaOf(node: Node, frame: Frame, depth: number): Schema | undefined {
  const inner = (part: Node): Schema => schemaOfExpression(part, frame, depth + 1);
  switch (node.type) {
    case "Literal":
      if (node.value === null) return { shape: simple("null") };
      return /^(?:string|number|boolean)$/.test(typeof node.value) ? ofType(typeof node.value) : undefined;
    case "TemplateLiteral":
      return ofType("string");
    case "UnaryExpression":
      return node.operator === "!" ? ofType("boolean") : undefined;
    case "BinaryExpression":
      return COMPARES.test(node.operator) ? ofType("boolean") : undefined;
    case "ConditionalExpression":
      return anyOf([inner(node.consequent), inner(node.alternate)]);
    case "AwaitExpression":
      return inner(node.argument);
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      if (frame.file.textOf(node.typeAnnotation) === "const") return inner(node.expression);
      return { shape: awaited(shapeInMethod(node.typeAnnotation, frame)) };
    case "ArrayExpression": {
      const items = node.elements.map((element) => (element && element.type !== "SpreadElement" ? inner(element) : {}));
      return listOf(anyOf(items));
    }
    case "ObjectExpression":
      return schemaOfObject(node, inner);
    case "NewExpression": {
      const made = frame.valueOf(node.callee);
      if (made.kind === "class") return { shape: shapeOfClass(made) };
      const name = frame.file.textOf(node.callee);
      if (name === "StreamableFile") return { shape: simple("binary") };
      return name === "Date" ? { shape: simple("date") } : undefined;
    }
    case "CallExpression":
      return schemaOfCall(node, frame, depth);
    case "MemberExpression": {
      const { shape } = inner(node.object);
      const key = writtenKey(node.property, node.computed);
      const property = shape && membersOf(present(shape)).properties.find(({ name }) => name === key);
      return property && { shape: property.shape, optional: property.optional || node.optional || undefined };
    }
    case "Identifier":
      return schemaOfVariable(node, frame, inner);
    default:
      return unwrap(node) === node ? undefined : inner(unwrap(node));
  }
}

function schemaOfObject({ properties }: ObjectExpression, inner: (part: Node) => Schema): Schema {
  const members = new Map<string, Schema>();
  let additional: Schema | undefined;
  for (const property of properties) {
    const name = property.type === "Property" ? writtenKey(property.key, property.computed) : undefined;
    const schema = inner(property.type === "Property" ? property.value : property.argument);
    const spread = property.type === "Property" ? undefined : propertiesOf(schema)?.properties;
    if (name !== undefined) {
      // JSON leaves out a member that is `undefined`, as one of unknown type may be.
      const mayLack = (["undefined", "unknown", "any"] as const).some((kind) => allows(schema.shape, kind));
      members.set(name, { ...schema, optional: schema.optional || mayLack });
    } else if (spread) for (const [key, member] of spread) members.set(key, member);
    else additional = schema.shape?.kind === "unknown" ? schema : {};
  }
  return { ...objectOf(members), additional };
}

function schemaOfCall(call: CallExpression, frame: Frame, depth: number): Schema | undefined {
  const callee = frame.file.textOf(call.callee);
  if (callee === "Number" || callee === "Date.now") return ofType("number");
  if (callee === "String" || callee.endsWith(".toISOString")) return ofType("string");
  const called = frameCalledBy(call, frame);
  return called && !called.node.typeParameters && !called.node.generator ? schemaOfResult(called, depth) : undefined;
}

function schemaOfVariable(
  node: Node & { name: string },
  frame: Frame,
  inner: (part: Node) => Schema,
): Schema | undefined {
  const { name, start } = node;
  if (name === "undefined") return NOTHING;
  const declaration = frame.declarationOf(name, start);
  if (!declaration) {
    const value = frame.valueOf(node);
    return value.kind === "primitive" && value.value ? { shape: shapeOfValue(value, frame.fn.scope, true) } : undefined;
  }
  const { pattern } = declaration;
  if (pattern.type !== "Identifier") return undefined;
  const { assigned, mutated } = changesIn(frame.node);
  const isChanged = assigned.has(name) || mutated.has(name);
  const given = declaration === parametersOf(frame.node)[0] ? argumentsByFrame.get(frame) : undefined;
  if (given) return isChanged ? undefined : given;
  const declared = "rest" in declaration ? declaration.type : pattern.typeAnnotation?.typeAnnotation;
  if (declared) return { shape: awaited(shapeInMethod(declared, frame)), optional: pattern.optional || undefined };
  const initial = "rest" in declaration ? undefined : declaration.initial;
  return initial && !isChanged ? inner(initial) : undefined;
}
