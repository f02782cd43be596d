import { isTypeOnlyImport } from "../../source/evaluate/types.js";
import { emittedTypeOf } from "../shapes/emitted.js";
import { type ObjectShape, present, type Property } from "../shapes/index.js";
import type { Validation } from "./input.js";
import { addDecorator, type Context, type PropertyFault } from "./property-fault.js";
import { isSetByServer } from "./server-side.js";
import type { Use } from "./uses.js";
import { checkedClassIn, decorationOf, isChecked, validatorNamed } from "./validators.js";
import { itemShapeOf } from "./value-types.js";

const CONVERTS_IMPLICITLY = /\benableImplicitConversion\b/;

/** A model inside another, whose validators never run. */
export function nestingFaultIn(declared: Property, owner: ObjectShape, context: Context): PropertyFault | undefined {
  const mayConvert = (validation?: Validation): boolean =>
    validation ? validation.convertsImplicitly !== false : context.textsMatching(CONVERTS_IMPLICITLY).length > 0;
  if (context.uses.length > 0)
    return context.uses
      .map((use) => {
        const fault = faultOf(use.property, () => mayConvert(use.validation));
        return fault?.kind === "notNested" && isLeftToServer(use, context) ? undefined : fault;
      })
      .find(Boolean);
  // A class with a decorator of its own is an entity or the like, whose relations are no input.
  const looksLikeInput = owner.class?.node.decorators.length === 0 && owner.properties.some(isChecked);
  return context.isAlone && looksLikeInput ? faultOf(declared, mayConvert) : undefined;
}

function isLeftToServer({ property, model }: Use, context: Context): boolean {
  return property.decorators.length === 0 && isSetByServer(property, model.class?.name, context);
}

function faultOf(property: Property, mayConvert: () => boolean): PropertyFault | undefined {
  const { type, transforms, hasCustom, hasUnknown, exclude } = decorationOf(property);
  if (hasCustom || hasUnknown || exclude || property.isGetter) return undefined;
  const isNested = validatorNamed(property, "ValidateNested") !== undefined;
  if (isNested && (type || transforms)) return undefined;
  // `@Allow()` says that anything may pass.
  if (!isNested && validatorNamed(property, "Allow")) return undefined;
  const inner = present(itemShapeOf(property.shape) ?? property.shape);
  const declared = inner.kind === "object" && inner.class ? checkedClassIn(inner) : undefined;
  if (declared === undefined) return undefined;
  const { kind } = emittedTypeOf(property.type, property.scope);
  if (isNested && (kind === "class" || kind === "unknown") && mayConvert()) return undefined;
  const base = { span: property.span, property: property.name, declared };
  const typing = type || transforms ? undefined : addType(property, declared);
  if (isNested) return { ...base, kind: "notTyped", repair: typing };
  const nesting = addDecorator(property, "ValidateNested()", "class-validator");
  const both = nesting &&
    typing && { title: "Add `@ValidateNested()` and `@Type`.", edits: [...nesting.edits, ...typing.edits] };
  return { ...base, kind: "notNested", repair: type || transforms ? nesting : both };
}

function addType(property: Property, model: string): PropertyFault["repair"] {
  const { type, scope } = property;
  const isInReach =
    type &&
    scope.file
      .textOf(type)
      .split(/[^\w$.]+/)
      .includes(model) &&
    !isTypeOnlyImport(model, scope);
  return isInReach ? addDecorator(property, `Type(() => ${model})`, "class-transformer") : undefined;
}
