import type { TSType } from "oxc-parser";
import { lineageOf } from "../../source/evaluate/classes.js";
import type { Scope } from "../../source/evaluate/scope.js";
import { typeNamed } from "../../source/evaluate/types.js";
import { type ClassValue, force } from "../../source/values/value.js";
import type { ResultStatus } from "../parameters/facts.js";
import type { Route } from "../route.js";

const MAX_DEPTH = 8;

/** The entries of a route's status map whose type is not among those that its handler is declared to return. */
export function idleStatusesOf({ handler, resultStatuses = [] }: Route): ResultStatus[] {
  const declared = handler?.frame.node.returnType?.typeAnnotation;
  if (!handler || !declared) return [];
  const { node, file, fn } = handler.frame;
  // An instance of any class may stand for an interface.
  const named: readonly string[] = (node.body && file.textOf(node.body).match(/[\w$]+/g)) ?? [];
  return resultStatuses.filter(({ type }) => {
    const found = fn.scope.lookup(type, node.start, true);
    const value = found && force(found);
    const names = value?.kind === "class" ? ancestryOf(value) : [type];
    return type !== "Object" && !named.includes(type) && !mayHold(declared, fn.scope, type, names);
  });
}

function ancestryOf(owner: ClassValue): string[] {
  return lineageOf(owner).classes.flatMap(({ name }) => name ?? []);
}

/** Whether a value of a type may be an instance of the class `wanted`, whose own ancestry is given. */
function mayHold(type: TSType, scope: Scope, wanted: string, ancestry: readonly string[], depth = 0): boolean {
  const holds = (inner: TSType, at = scope): boolean =>
    depth > MAX_DEPTH || mayHold(inner, at, wanted, ancestry, depth + 1);
  const primitive = /^TS(String|Number|Boolean|Array|Void|Undefined|Null|Never)(?:Keyword|Type)$/.exec(type.type);
  if (primitive) return primitive[1] === wanted;
  if (type.type === "TSUnionType") return type.types.some((part) => holds(part));
  if (type.type !== "TSTypeReference") return type.type !== "TSTypeLiteral";
  const written = scope.file.textOf(type.typeName);
  const inner = type.typeArguments?.params[0];
  if (written === "Promise" && inner) return holds(inner);
  if (written === wanted || ancestry.includes(written)) return true;
  const named = typeNamed(type.typeName, scope);
  if (named.kind === "class") return lineageOf(named).foreignBase !== undefined || hasKin(named, wanted, ancestry);
  if (named.kind !== "type") return true;
  return named.nodes.some((node) => node.type === "TSTypeAliasDeclaration" && holds(node.typeAnnotation, named.scope));
}

function hasKin(owner: ClassValue, wanted: string, ancestry: readonly string[]): boolean {
  return ancestryOf(owner).includes(wanted) || ancestry.includes(owner.name ?? "");
}
