import type { Node, TSType } from "oxc-parser";
import { term } from "../values/terms.js";
import { force, type Injector, unknown, type Value } from "../values/value.js";
import { instanceOf } from "./classes.js";
import { evaluate } from "./expressions.js";
import { type Definition, Module } from "./module.js";
import type { TypeNode } from "./module-table.js";
import type { Scope } from "./scope.js";

/** An interface, in all its parts, or a type alias. Names inside it are looked up in `scope`. */
export interface TypeDeclaration {
  readonly kind: "type";
  readonly nodes: readonly TypeNode[];
  readonly scope: Scope;
}

/** What a name means as a type: a declaration, or the class, enum or installed export of that name. */
export function typeNamed(name: Node, scope: Scope): TypeDeclaration | Value {
  const definition = definitionOfType(name, scope);
  const nodes = definition && !definition.value ? definition.module.table.types.get(definition.name) : undefined;
  if (!definition || definition.value || !nodes) return force(evaluate(name, scope));
  // An interface may only add to a class of the same name.
  const value = force(evaluate(name, scope));
  return value.kind === "class" ? value : { kind: "type", nodes, scope: definition.module.scope };
}

function definitionOfType(name: Node, scope: Scope): Definition | undefined {
  const module = scope.interpreter.moduleOf(scope.file);
  if (name.type === "Identifier") return module.definitionOf(name.name);
  if (name.type !== "TSQualifiedName" || name.left.type !== "Identifier") return undefined;
  const imported = module.table.imports.get(name.left.name);
  const target = imported?.name === "*" ? module.target(imported.specifier) : undefined;
  return target instanceof Module ? target.exported(name.right.name) : undefined;
}

/** Whether a name in this file was brought in by `import type`, and so leaves no trace at run time. */
export function isTypeOnlyImport(name: string, scope: Scope): boolean {
  return scope.interpreter.moduleOf(scope.file).table.imports.get(name)?.typeOnly ?? false;
}

/** The class or installed export that a type names, seen through `Promise`, `Readonly` and `| undefined`. */
export function namedValueOf(type: TSType, scope: Scope): Value {
  if (type.type === "TSUnionType") {
    const [only, another] = type.types.filter((part) => !/^TS(?:Undefined|Null)Keyword$/.test(part.type));
    return only && !another ? namedValueOf(only, scope) : unknown();
  }
  if (type.type !== "TSTypeReference") return unknown();
  const inner = type.typeArguments?.params[0];
  if (inner && /^(?:Promise|Readonly)$/.test(scope.file.textOf(type.typeName))) return namedValueOf(inner, scope);
  const named = typeNamed(type.typeName, scope);
  return named.kind === "type" ? unknown("only its interface is known", scope.file.span(type)) : named;
}

/** A stand-in for some value of a type. */
export function valueOfType(type: TSType, scope: Scope, injector?: Injector): Value {
  const named = namedValueOf(type, scope);
  if (named.kind === "class") return instanceOf(named, injector);
  if (named.kind === "term") return term("typed", "", named);
  return named.kind === "unknown" ? named : unknown();
}
