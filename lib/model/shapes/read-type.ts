import type { TSIndexedAccessType, TSLiteralType, TSMappedType, TSSignature, TSTupleType, TSType } from "oxc-parser";
import { evaluate } from "../../source/evaluate/expressions.js";
import { writtenKey } from "../../source/syntax.js";
import {
  amended,
  arrayShape,
  CIRCULAR,
  type Members,
  objectShape,
  once,
  simple,
  unionShape,
  unknownShape,
} from "./build.js";
import { docCommentBefore } from "./doc-comment.js";
import { alternativesOf, constantsOf, membersOf } from "./questions.js";
import { shapeOfReference } from "./references.js";
import type { Property, Shape, SimpleShape, TypeScope } from "./shape.js";
import { recordShape } from "./standard-types.js";
import { shapeOfValue } from "./values.js";

const KEYWORDS: Partial<Record<TSType["type"], SimpleShape["kind"]>> = {
  TSStringKeyword: "string",
  TSTemplateLiteralType: "string",
  TSNumberKeyword: "number",
  TSBooleanKeyword: "boolean",
  TSBigIntKeyword: "bigint",
  TSNullKeyword: "null",
  TSUndefinedKeyword: "undefined",
  TSVoidKeyword: "undefined",
  TSAnyKeyword: "any",
  TSUnknownKeyword: "any",
  TSNeverKeyword: "never",
};

export function readType(type: TSType, within: TypeScope): Shape {
  const { scope } = within;
  const keyword = KEYWORDS[type.type];
  if (keyword) return simple(keyword);
  switch (type.type) {
    case "TSTypeReference":
      return shapeOfReference(type.typeName, type.typeArguments?.params ?? [], within);
    case "TSLiteralType":
      return literalShape(type, within);
    case "TSArrayType":
      return arrayShape(() => readType(type.elementType, within));
    case "TSTupleType":
      return tupleShape(type, within);
    case "TSUnionType":
      return unionShape(type.types.map((option) => readType(option, within)));
    case "TSIntersectionType":
      return intersectionShape(type.types.map((part) => readType(part, within)));
    case "TSTypeLiteral":
      return objectShape(() => readSignatures(type.members, within));
    case "TSObjectKeyword":
      return objectShape(() => ({ properties: [], additional: simple("any"), complete: true }));
    case "TSMappedType":
      return mappedShape(type, within);
    case "TSIndexedAccessType":
      return indexedShape(type, within);
    case "TSTypeQuery":
      return shapeOfValue(evaluate(type.exprName, scope), scope, false);
    case "TSTypeOperator": {
      const operand = readType(type.typeAnnotation, within);
      return type.operator === "keyof" ? keysOf(operand) : operand;
    }
    default:
      return unknownShape("only the type checker can work it out", scope.file.span(type));
  }
}

function literalShape({ literal }: TSLiteralType, { scope }: TypeScope): Shape {
  return shapeOfValue(evaluate(literal, scope), scope, false);
}

function intersectionShape(parts: readonly Shape[]): Shape {
  // `string & { __brand: "id" }` is a string.
  const branded = parts.find(({ kind }) => kind === "string" || kind === "number");
  return branded ?? { kind: "intersection", parts };
}

function tupleShape(type: TSTupleType, within: TypeScope): Shape {
  const parts = type.elementTypes.map((written) => {
    const rest = written.type === "TSRestType";
    const named = rest ? written.typeAnnotation : written;
    const element = named.type === "TSNamedTupleMember" ? named.elementType : named;
    const marked = element.type === "TSOptionalType";
    const shape = once(() => readType((marked ? element.typeAnnotation : element) as TSType, within), CIRCULAR);
    return {
      rest,
      optional: marked || (named.type === "TSNamedTupleMember" && named.optional),
      get shape(): Shape {
        return shape();
      },
    };
  });
  const spread = parts.find(({ rest }) => rest);
  if (spread && (spread !== parts.at(-1) || spread.shape.kind !== "array"))
    return unknownShape("it has a rest element that is no final array", within.scope.file.span(type));
  const rest = spread?.shape.kind === "array" ? spread.shape.items : undefined;
  return { kind: "tuple", elements: parts.filter((part) => !part.rest), rest };
}

/** The members of an interface or an object type. */
export function readSignatures(signatures: readonly TSSignature[], within: TypeScope): Members {
  const { scope } = within;
  const properties = signatures.flatMap((signature): Property[] => {
    if (signature.type !== "TSPropertySignature") return [];
    const name = writtenKey(signature.key, signature.computed);
    const type = signature.typeAnnotation?.typeAnnotation;
    if (name === undefined || type?.type === "TSFunctionType") return [];
    const shape = once(() => (type ? readType(type, within) : simple("any")), CIRCULAR);
    return [
      {
        name,
        type,
        scope,
        span: scope.file.span(signature.key),
        optional: signature.optional,
        readonly: signature.readonly,
        isGetter: false,
        default: undefined,
        decorators: [],
        doc: docCommentBefore(scope.file.span(signature)),
        get shape(): Shape {
          return shape();
        },
      },
    ];
  });
  const index = signatures.find((signature) => signature.type === "TSIndexSignature");
  return {
    properties,
    additional: index && readType(index.typeAnnotation.typeAnnotation, within),
    complete: !signatures.some((one) => one.type === "TSPropertySignature" && one.computed),
  };
}

function keysOf(shape: Shape): Shape {
  const { properties, additional, complete } = membersOf(shape);
  if (!complete) return unknownShape("its keys are those of a type that cannot be read");
  return additional ? simple("string") : unionShape(properties.map(({ name }) => ({ kind: "literal", value: name })));
}

function indexedShape(type: TSIndexedAccessType, within: TypeScope): Shape {
  const [owner, index] = [readType(type.objectType, within), readType(type.indexType, within)];
  if (owner.kind === "array" && index.kind === "number") return owner.items;
  if (owner.kind === "tuple" && index.kind === "number") return unionShape(owner.elements.map(({ shape }) => shape));
  const { properties, additional } = membersOf(owner);
  const found = (constantsOf(index) ?? [undefined]).map(
    (key) => properties.find(({ name }) => name === String(key))?.shape ?? additional,
  );
  if (found.every((shape) => shape !== undefined)) return unionShape(found.flatMap(alternativesOf));
  return unknownShape("it is a member of a type that cannot be read", within.scope.file.span(type));
}

function mappedShape(type: TSMappedType, within: TypeScope): Shape {
  const { key, constraint, nameType, typeAnnotation, optional } = type;
  const at = within.scope.file.span(type);
  if (nameType || !typeAnnotation) return unknownShape("only the type checker can work it out", at);
  const valueAt = (name: Shape): Shape =>
    readType(typeAnnotation, { ...within, parameters: new Map(within.parameters).set(key.name, name) });
  const record = recordShape(readType(constraint, within), valueAt, at, within.scope);
  if (record.kind !== "object") return record;
  return objectShape(() => {
    // A type that maps over another's keys keeps their `?`.
    const isOverKeys = constraint.type === "TSTypeOperator" && constraint.operator === "keyof";
    const originals = isOverKeys ? membersOf(readType(constraint.typeAnnotation, within)).properties : [];
    const isOptional = ({ name }: Property): boolean =>
      optional ? optional !== "-" : originals.some((original) => original.name === name && original.optional);
    return {
      properties: record.properties.map((property) => amended(property, { optional: isOptional(property) })),
      additional: record.additional,
      complete: record.complete,
    };
  });
}
