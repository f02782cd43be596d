import { dirname, join } from "node:path";
import type { TSType, TSTypeReference } from "oxc-parser";
import type { Scope } from "../../source/evaluate/scope.js";
import { isTypeOnlyImport, typeNamed } from "../../source/evaluate/types.js";
import { foldersUpFrom } from "../../source/files/packages.js";
import { alternativesOf, isAbsence } from "./questions.js";
import { readType } from "./read-type.js";
import type { Shape } from "./shape.js";

type Constructor = "String" | "Number" | "Boolean" | "BigInt" | "Date" | "Array" | "Object" | "Function";

/** What `emitDecoratorMetadata` records for a type, which is all that is left of it at run time. */
export type EmittedType =
  { readonly kind: Constructor | "unknown" } | { readonly kind: "class"; readonly shape: Shape };

const UNKNOWN: EmittedType = { kind: "unknown" };
const OBJECT: EmittedType = { kind: "Object" };

export function emittedTypeOf(type: TSType | undefined, scope: Scope): EmittedType {
  if (!type) return OBJECT;
  if (type.type === "TSTypeReference") return emittedForName(type, scope);
  if (type.type === "TSIndexedAccessType" || type.type === "TSTypeQuery") return OBJECT;
  if (type.type !== "TSUnionType") return emittedForShape(readType(type, { scope }));
  const parts = type.types.filter((part) => part.type !== "TSNullKeyword" && part.type !== "TSUndefinedKeyword");
  const isStrict = parts.length < type.types.length && emitsNullableAsObject(scope);
  if (isStrict !== false) return isStrict ? OBJECT : UNKNOWN;
  return common(parts.map((part) => emittedTypeOf(part, scope)));
}

function emittedForName(type: TSTypeReference, scope: Scope): EmittedType {
  const shape = readType(type, { scope });
  const named = typeNamed(type.typeName, scope);
  if (named.kind === "class") {
    const [root = ""] = scope.file.textOf(type.typeName).split(".");
    return isTypeOnlyImport(root, scope) ? { kind: "Function" } : { kind: "class", shape };
  }
  if (!alternativesOf(shape).some(isAbsence)) return emittedForShape(shape);
  return emitsNullableAsObject(scope) ? OBJECT : UNKNOWN;
}

function emittedForShape(shape: Shape): EmittedType {
  switch (shape.kind) {
    case "string":
    case "number":
    case "boolean":
      return emittedForPrimitive(shape.kind);
    case "literal":
      return emittedForPrimitive(typeof shape.value);
    case "enum":
      return common([...shape.members.values()].map((value) => emittedForPrimitive(typeof value)));
    case "union":
      return common(shape.options.map(emittedForShape));
    case "bigint":
      return { kind: "BigInt" };
    case "date":
      return shape.name === undefined ? { kind: "Date" } : OBJECT;
    case "array":
    case "tuple":
      return { kind: "Array" };
    case "object":
    case "intersection":
    case "any":
      return OBJECT;
    default:
      return UNKNOWN;
  }
}

function emittedForPrimitive(type: string): EmittedType {
  return { kind: type === "string" ? "String" : type === "number" ? "Number" : "Boolean" };
}

function common(types: readonly EmittedType[]): EmittedType {
  const [first = UNKNOWN, ...others] = types;
  if (types.some(({ kind }) => kind === "unknown")) return UNKNOWN;
  return others.every(({ kind }) => kind === first.kind && kind !== "class") ? first : OBJECT;
}

/** The first of these compiler options that is set for a file: `null` if none is, `undefined` if that is not known. */
function compilerOption({ interpreter, file }: Scope, ...names: string[]): unknown {
  const tsconfig = interpreter.workspace.tsconfigs.governing(dirname(file.path));
  const value = names.map((name) => tsconfig?.compilerOptions[name]).find((option) => option !== undefined);
  return value ?? (tsconfig?.complete ? null : undefined);
}

export function hasStrictNullChecks(scope: Scope): boolean | undefined {
  const option = compilerOption(scope, "strictNullChecks", "strict");
  return option === undefined ? undefined : option === true;
}

/** What `tsc` does with `T | undefined`. Another compiler need not mind `strictNullChecks`. */
function emitsNullableAsObject(scope: Scope): boolean | undefined {
  const { disk } = scope.interpreter.workspace;
  const usesSwc = [...foldersUpFrom(dirname(scope.file.path))].some(
    (folder) =>
      disk.read(join(folder, ".swcrc")) !== undefined || disk.read(join(folder, "nest-cli.json"))?.includes('"swc"'),
  );
  if (usesSwc) return undefined;
  // With no configuration to say otherwise, a type that spells out its absence is written for `strictNullChecks`.
  return scope.interpreter.workspace.tsconfigs.governing(dirname(scope.file.path)) ? hasStrictNullChecks(scope) : true;
}

/** Whether a field without an initial value exists, as `undefined`, on every instance. */
export function definesFields(scope: Scope): boolean | undefined {
  const option = compilerOption(scope, "useDefineForClassFields", "target");
  if (typeof option !== "string") return option === undefined ? undefined : option === true;
  return /^es(?:next|202[2-9]|20[3-9]\d)$/i.test(option);
}
