import { type CallExpression, type Node, type ObjectExpression, type TSType, visitorKeys } from "oxc-parser";
import { frameCalledBy } from "../../flow/callees.js";
import type { Frame } from "../../source/evaluate/frame.js";
import { changesIn } from "../../source/evaluate/locals.js";
import type { Scope } from "../../source/evaluate/scope.js";
import { typeNamed } from "../../source/evaluate/types.js";
import { returnedBy } from "../../source/syntax.js";

const MAX_DEPTH = 6;
const PROMISE = /^Promise<(.*)>$/;

/** The return type of a function, if every way out of it plainly has the same one. */
export function evidentResultOf(frame: Frame): string | undefined {
  const { body, generator, async } = frame.node;
  if (!body || generator) return undefined;
  const returned = returnedBy(frame.node);
  const isVoid = returned.every((node) => node === null);
  if (!isVoid && body.type === "BlockStatement" && !alwaysLeaves(body)) return undefined;
  const types = returned.map((node) => (node ? typeOf(node, frame, 0) : undefined));
  const type = isVoid ? "void" : sameOf(async ? types.map(awaited) : types);
  return type !== undefined && async ? `Promise<${type}>` : type;
}

function alwaysLeaves(node: Node | null | undefined): boolean {
  switch (node?.type) {
    case "BlockStatement":
      return alwaysLeaves(node.body.at(-1));
    case "IfStatement":
      return alwaysLeaves(node.consequent) && alwaysLeaves(node.alternate);
    case "TryStatement":
      return alwaysLeaves(node.block) && (!node.handler || alwaysLeaves(node.handler.body));
    default:
      return node?.type === "ReturnStatement" || node?.type === "ThrowStatement";
  }
}

function sameOf(types: readonly (string | undefined)[]): string | undefined {
  return types.every((type) => type === types[0]) ? types[0] : undefined;
}

function awaited(type: string | undefined): string | undefined {
  if (!type?.includes("Promise<")) return type;
  const inner = PROMISE.exec(type)?.[1];
  return inner?.includes("Promise<") || /^[^<]*>/.test(inner ?? "") ? undefined : inner;
}

function typeOf(node: Node, frame: Frame, depth: number): string | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const inner = (part: Node): string | undefined => typeOf(part, frame, depth + 1);
  switch (node.type) {
    case "Literal":
      return node.value === null ? "null" : typeof node.value === "object" ? undefined : typeof node.value;
    case "TemplateLiteral":
      return "string";
    case "UnaryExpression":
      return node.operator === "!" ? "boolean" : undefined;
    case "BinaryExpression":
      if (node.operator === "+") return [node.left, node.right].map(inner).find((type) => type === "string");
      return /^(?:[=!]==?|[<>]=?|in|instanceof)$/.test(node.operator) ? "boolean" : undefined;
    case "ConditionalExpression":
      return sameOf([node.consequent, node.alternate].map(inner));
    case "AwaitExpression":
      return awaited(inner(node.argument));
    case "TSAsExpression":
      return /^const$/.test(frame.file.textOf(node.typeAnnotation))
        ? undefined
        : portable(node.typeAnnotation, frame, frame);
    case "ArrayExpression": {
      const item = sameOf(node.elements.map((element) => (element ? inner(element) : undefined)));
      return item === undefined || /[|&]|=>/.test(item) ? undefined : `${item}[]`;
    }
    case "ObjectExpression":
      return typeOfObject(node, frame, inner);
    case "NewExpression":
      return typeOfInstance(node.callee, frame);
    case "CallExpression":
      return typeOfCall(node, frame);
    case "Identifier":
      return typeOfVariable(node.name, node.start, frame, inner);
    default:
      return undefined;
  }
}

type TypeOf = (node: Node) => string | undefined;

function typeOfObject({ properties }: ObjectExpression, { file }: Frame, inner: TypeOf): string | undefined {
  const members = properties.map((property) => {
    const type = property.type === "Property" && !property.computed ? inner(property.value) : undefined;
    return type && property.type === "Property" ? `${file.textOf(property.key)}: ${type}` : undefined;
  });
  return members.length > 0 && members.every(Boolean) ? `{ ${members.join("; ")} }` : undefined;
}

function typeOfInstance(callee: Node, frame: Frame): string | undefined {
  if (callee.type !== "Identifier" || frame.declarationOf(callee.name, callee.start)) return undefined;
  const made = frame.valueOf(callee);
  // Whether an installed class takes type arguments cannot be seen.
  const isPlain = made.kind === "class" ? !made.node.typeParameters : /^(?:Date|StreamableFile)$/.test(callee.name);
  return isPlain ? callee.name : undefined;
}

function typeOfCall(call: CallExpression, frame: Frame): string | undefined {
  const called = call.optional ? undefined : frameCalledBy(call, frame);
  const declared = called?.node.returnType?.typeAnnotation;
  if (!called || !declared || called.node.typeParameters || called.home?.node.typeParameters) return undefined;
  return portable(declared, called, frame);
}

function typeOfVariable(name: string, offset: number, frame: Frame, inner: TypeOf): string | undefined {
  const declaration = frame.declarationOf(name, offset);
  if (declaration?.pattern.type !== "Identifier") return undefined;
  const { pattern } = declaration;
  const declared = "rest" in declaration ? declaration.type : pattern.typeAnnotation?.typeAnnotation;
  if (declared) {
    const type = portable(declared, frame, frame);
    return type && pattern.optional ? `${type} | undefined` : type;
  }
  const initial = "rest" in declaration ? undefined : declaration.initial;
  const type = initial && !changesIn(frame.node).assigned.has(name) ? inner(initial) : undefined;
  // A variable may have been narrowed by the time that it is returned.
  return type && /\b(?:null|undefined)\b/.test(type) ? undefined : type;
}

/** A type's text, if it has no `any`, and each of its names means the same where it is to be written. */
function portable(type: TSType, from: Frame, to: Frame): string | undefined {
  const text = from.file.textOf(type);
  if (/\b(?:any|this|typeof|import|is|asserts)\b|\/[/*]|\n/.test(text)) return undefined;
  const isSame = (name: Node): boolean => meaningOf(name, from.fn.scope) === meaningOf(name, to.fn.scope);
  return from.file === to.file || referencesIn(type).every(isSame) ? text : undefined;
}

function meaningOf(name: Node, scope: Scope): object | string {
  const named = typeNamed(name, scope);
  if (named.kind === "type") return named.nodes;
  return named.kind === "unknown" ? scope.file.path : named;
}

function referencesIn(node: Node): Node[] {
  const children = (visitorKeys[node.type] ?? []).flatMap(
    (key) => (node as unknown as Record<string, Node | Node[] | null>)[key] ?? [],
  );
  return [...(node.type === "TSTypeReference" ? [node.typeName] : []), ...children.flatMap(referencesIn)];
}
