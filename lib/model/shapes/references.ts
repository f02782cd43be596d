import type { Node, TSInterfaceDeclaration, TSType, TSTypeParameterDeclaration } from "oxc-parser";
import { evaluate } from "../../source/evaluate/expressions.js";
import type { Scope } from "../../source/evaluate/scope.js";
import { type TypeDeclaration, typeNamed } from "../../source/evaluate/types.js";
import type { Span } from "../../source/files/source-file.js";
import { whyUnknown } from "../../source/values/questions.js";
import { type Origin, originOf } from "../../source/values/terms.js";
import { type ClassValue, force, type ObjectValue } from "../../source/values/value.js";
import { amended, CIRCULAR, type Members, merged, objectShape, once, simple, unknownShape } from "./build.js";
import { readClass } from "./classes.js";
import { docCommentBefore } from "./doc-comment.js";
import { labelOf, membersOf } from "./questions.js";
import { readSignatures, readType } from "./read-type.js";
import type { Named, Shape, TypeScope } from "./shape.js";
import { standardShape } from "./standard-types.js";
import { constantOf } from "./values.js";

/** A generic type may use itself with ever new arguments. */
const DEEPEST_GENERIC = 12;
const INFERS_FROM_SCHEMA = /(?:^|\.)(?:infer|input|output|TypeOf|Static|Infer\w*|FromSchema)$/;

/** The shape of a name with its type arguments. */
export function shapeOfReference(name: Node, args: readonly TSType[], within: TypeScope): Shape {
  const { scope } = within;
  const parameter = name.type === "Identifier" ? within.parameters?.get(name.name) : undefined;
  if (parameter) return parameter;
  const at = scope.file.span(name);
  const named = typeNamed(name, scope);
  const given = (): Shape[] => args.map((arg) => readType(arg, within));
  if (named.kind === "type") return declaredShape(named, given(), within.depth);
  if (named.kind === "class") return shapeOfClass(named, given(), within.depth);
  if (named.kind === "object" && named.isEnum) return enumShape(named);
  if (named.kind === "primitive" && named.value !== undefined && named.value !== null)
    return { kind: "literal", value: named.value };
  const origin = originOf(named);
  if (origin) return installedShape(origin, args, at, within);
  return unknownShape(named.kind === "unknown" ? whyUnknown(named) : "its declaration is not found", at);
}

function installedShape(origin: Origin, args: readonly TSType[], at: Span, within: TypeScope): Shape {
  const { scope } = within;
  const [first] = args;
  if (origin.package !== "" && INFERS_FROM_SCHEMA.test(origin.name) && first?.type === "TSTypeQuery")
    return { kind: "schema", schema: force(evaluate(first.exprName, scope)) };
  const argument = (index: number): Shape => (args[index] ? readType(args[index], within) : simple("any"));
  const reason = origin.package === "" ? "its declaration is not found" : `it comes from \`${origin.package}\``;
  return standardShape(origin, argument, at, scope) ?? { ...unknownShape(reason, at), origin };
}

export function shapeOfClass(owner: ClassValue, args: readonly Shape[] = [], depth = 0): Shape {
  const { node, scope } = owner;
  return instantiated(owner, args, depth, () => {
    const within = bound(node.typeParameters, args, scope, depth);
    const first = node.decorators[0] ?? node;
    const naming = namingOf(owner.name, args, scope.file.span(node.id ?? node), [first.start, node.start]);
    return amended(readClass(owner, within), naming);
  });
}

function declaredShape({ nodes, scope }: TypeDeclaration, args: readonly Shape[], depth = 0): Shape {
  const [first] = nodes as [TypeDeclaration["nodes"][number]];
  // The same syntax is read anew by each interpreter.
  const identity = identityIn(scope, first);
  return instantiated(identity, args, depth, () => {
    const within = bound(first.typeParameters, args, scope, depth);
    const naming = namingOf(first.id.name, args, scope.file.span(first.id), [first.start]);
    if (first.type === "TSTypeAliasDeclaration") {
      const aliased = readType(first.typeAnnotation, within);
      return aliased.name === undefined ? amended(aliased, naming) : aliased;
    }
    const parts = nodes.filter((node) => node.type === "TSInterfaceDeclaration");
    const shape = objectShape(() => merged(parts.flatMap((part) => membersOfInterface(part, within))));
    return amended<Shape>(shape, naming);
  });
}

function membersOfInterface(node: TSInterfaceDeclaration, within: TypeScope): Members[] {
  const bases = node.extends.map(({ expression, typeArguments }) =>
    membersOf(shapeOfReference(expression, typeArguments?.params ?? [], within)),
  );
  return [...bases, readSignatures(node.body.body, within)];
}

function enumShape(value: ObjectValue): Shape {
  return instantiated(value, [], 0, () => {
    const { file, start, end } = value.span as Span;
    const [, lead = "", name = ""] = /^(.*?\benum\s+)([\w$]+)/s.exec(file.text.slice(start, end)) ?? [];
    const span = { file, start: start + lead.length, end: start + lead.length + name.length };
    const members = new Map<string, string | number>();
    for (const [key, member] of value.properties) {
      const constant = constantOf(member);
      if (typeof constant !== "string" && typeof constant !== "number")
        return unknownShape(`its member \`${key}\` is computed`, span);
      members.set(key, constant);
    }
    return { kind: "enum", members, ...namingOf(name, [], span, [start]) };
  });
}

function namingOf(name: string | undefined, args: readonly Shape[], span: Span, starts: readonly number[]): Named {
  const list = args.length > 0 ? `<${args.map((arg) => labelOf(arg)).join(", ")}>` : "";
  const doc = starts.map((start) => docCommentBefore({ ...span, start })).find(Boolean);
  return { name: name && name + list, span, doc };
}

function bound(
  declared: TSTypeParameterDeclaration | null | undefined,
  args: readonly Shape[],
  scope: Scope,
  depth: number,
): TypeScope {
  const parameters = new Map<string, Shape>();
  const within = { scope, parameters, depth: args.length > 0 ? depth + 1 : 0 };
  for (const [index, parameter] of (declared?.params ?? []).entries()) {
    const unbound = unknownShape("it is a type parameter", scope.file.span(parameter));
    parameters.set(
      parameter.name.name,
      args[index] ?? (parameter.default ? readType(parameter.default, within) : unbound),
    );
  }
  return within;
}

const identities = new WeakMap<Scope, Map<Node, object>>();

function identityIn(scope: Scope, node: Node): object {
  const known = identities.get(scope) ?? new Map<Node, object>();
  const identity = known.get(node) ?? {};
  identities.set(scope, known.set(node, identity));
  return identity;
}

const instantiations = new WeakMap<object, Map<string, () => Shape>>();

/** One shape for each declaration and list of arguments. */
function instantiated(declaration: object, args: readonly Shape[], depth: number, read: () => Shape): Shape {
  const known = instantiations.get(declaration) ?? new Map<string, () => Shape>();
  const key = args.map(keyOf).join();
  if (!known.has(key) && args.length > 0 && depth >= DEEPEST_GENERIC) return unknownShape("it expands without end");
  const shape = known.get(key) ?? once(read, CIRCULAR);
  instantiations.set(declaration, known.set(key, shape));
  return shape();
}

const serials = new WeakMap<Shape, number>();
let lastSerial = 0;

/** Equal for shapes that are written alike, though they are separate objects. */
function keyOf(shape: Shape): string {
  if (shape.name === undefined) {
    if (shape.kind === "literal") return JSON.stringify(shape.value);
    if (shape.kind === "array") return `[${keyOf(shape.items)}]`;
    if (shape.kind === "union") return `(${shape.options.map(keyOf).join("|")})`;
  }
  if (!serials.has(shape)) serials.set(shape, ++lastSerial);
  return `#${serials.get(shape)}`;
}
