import type { ClassElement, Decorator, Expression, Node, TSType } from "oxc-parser";
import type { AppliedDecorator } from "../../source/decorators.js";
import { isMethod, lineageOf } from "../../source/evaluate/classes.js";
import { evaluate, keyOf } from "../../source/evaluate/expressions.js";
import { isFunction, parametersOf } from "../../source/syntax.js";
import { type ClassValue, force, type Value } from "../../source/values/value.js";
import { amended, CIRCULAR, type Members, merged, objectShape, once, simple, unknownShape } from "./build.js";
import { appliedToProperty, membersOfBase, schemaOfClass } from "./class-helpers.js";
import { docCommentBefore } from "./doc-comment.js";
import { membersOf } from "./questions.js";
import { readType } from "./read-type.js";
import { shapeOfClass } from "./references.js";
import type { Property, Shape, TypeScope } from "./shape.js";
import { constantOf, shapeOfValue } from "./values.js";

/** A field, a getter or a parameter property, as it is written. */
interface Declared extends Pick<Property, "name" | "optional" | "readonly" | "isGetter" | "isField"> {
  readonly node: Node;
  readonly key: { readonly start: number; readonly end: number };
  readonly type: TSType | undefined;
  readonly initial: Expression | null | undefined;
  readonly decorators: readonly Decorator[];
}

export function readClass(owner: ClassValue, within: TypeScope): Shape {
  const schema = schemaOfClass(owner, lineageOf(owner).foreignBase);
  if (schema) return { kind: "schema", schema, class: owner };
  const shape = objectShape(() => {
    const inherited = inheritedBy(owner, within);
    const properties = owner.node.body.body
      .flatMap((element) => declaredBy(element, owner))
      .map((declared) => {
        const overrides = inherited.properties.find(({ name }) => name === declared.name);
        return propertyOf(declared, owner, overrides, within);
      });
    const index = owner.node.body.body.find((element) => element.type === "TSIndexSignature");
    const additional = index && readType(index.typeAnnotation.typeAnnotation, within);
    return merged([inherited, { properties, additional, complete: true }]);
  });
  return amended(shape, { class: owner });
}

function inheritedBy(owner: ClassValue, within: TypeScope): Members {
  const base = owner.base && force(owner.base);
  if (!base) return merged([]);
  if (base.kind !== "class") return membersOfBase(base);
  const args = owner.node.superTypeArguments?.params.map((arg) => readType(arg, within));
  return membersOf(shapeOfClass(base, args, within.depth));
}

function declaredBy(element: ClassElement, { scope }: ClassValue): Declared[] {
  if (element.type === "StaticBlock" || element.type === "TSIndexSignature" || element.static) return [];
  if (isMethod(element) && element.kind === "constructor") return parameterProperties(element.value);
  const name = element.key.type === "PrivateIdentifier" ? undefined : keyOf(element.key, element.computed, scope);
  if (name === undefined) return [];
  const common = { name, node: element, key: element.key, decorators: element.decorators };
  if (isMethod(element)) {
    const type = element.value.returnType?.typeAnnotation;
    const getter = { ...common, type, initial: undefined, optional: false, readonly: true, isGetter: true };
    return element.kind === "get" ? [getter] : [];
  }
  const type = element.typeAnnotation?.typeAnnotation;
  if (type?.type === "TSFunctionType" || (element.value && isFunction(element.value))) return [];
  return [
    {
      ...common,
      type,
      initial: element.value,
      optional: Boolean(element.optional),
      readonly: Boolean(element.readonly),
      isGetter: false,
      isField: element.type === "PropertyDefinition" && !element.declare,
    },
  ];
}

function parameterProperties(constructor: Parameters<typeof parametersOf>[0]): Declared[] {
  return parametersOf(constructor).flatMap(({ node, name, pattern, type, optional, defaultValue }) => {
    if (node.type !== "TSParameterProperty" || name === undefined) return [];
    const key = { start: pattern.start, end: pattern.start + name.length };
    // Its decorators are applied to the constructor's parameter, not to the property.
    const fixed = { decorators: [], isGetter: false, isField: true };
    return [{ ...fixed, name, node, key, type, optional, initial: defaultValue, readonly: node.readonly }];
  });
}

function propertyOf(
  declared: Declared,
  owner: ClassValue,
  overrides: Property | undefined,
  within: TypeScope,
): Property {
  const { name, type, initial, node, key, optional, readonly, isGetter, isField } = declared;
  const { scope } = owner;
  const span = scope.file.span(key);
  const initialValue = (expression: Expression): Value =>
    force(scope.interpreter.afresh(() => evaluate(expression, scope)));
  const shape = once((): Shape => {
    if (type) return readType(type, within);
    if (initial) return shapeOfValue(initialValue(initial), scope, true);
    return isGetter ? unknownShape("it has no declared type", span) : simple("any");
  }, CIRCULAR);
  const decorators = once(
    () => declared.decorators.toReversed().flatMap((one) => appliedToProperty(one, name, scope)),
    [],
  );
  return {
    name,
    span,
    type,
    scope,
    owner,
    overrides,
    optional,
    readonly,
    isGetter,
    isField,
    get shape(): Shape {
      return shape();
    },
    get decorators(): readonly AppliedDecorator[] {
      return decorators();
    },
    get default(): Property["default"] {
      return initial ? { value: constantOf(initialValue(initial)) } : overrides?.default;
    },
    get doc(): Property["doc"] {
      const starts = [declared.decorators[0]?.start ?? node.start, key.start];
      return starts.map((start) => docCommentBefore({ ...span, start })).find(Boolean) ?? overrides?.doc;
    },
  };
}
