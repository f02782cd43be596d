import { definesFields } from "../shapes/emitted.js";
import type { Property } from "../shapes/index.js";
import { addDecorator, type Context, type PropertyFault } from "./property-fault.js";
import { isServerSide } from "./server-side.js";
import type { Use } from "./uses.js";
import { decorationOf, hasUnknownDecorator } from "./validators.js";

/** A property that validation drops or refuses, because it has no validator. */
export function whitelistFaultIn(use: Use, context: Context): PropertyFault | undefined {
  const { property, model, validation, route } = use;
  const { validators, hasUnknown } = decorationOf(property);
  const treatment = validation?.undecorated;
  if (!treatment || treatment === "kept" || validators.length > 0 || hasUnknown || property.isGetter) return undefined;
  // The documenting `PartialType` gives `@IsOptional()` to each documented property.
  if (property.copied === "partial" && property.decorators.length > 0) return undefined;
  if (!model.complete || [model.class, property.owner].some((owner) => owner && hasUnknownDecorator(owner)))
    return undefined;
  const repair = addDecorator(property, "Allow()", "class-validator");
  const base = { span: property.span, property: property.name, route, repair };
  if (treatment === "refused" && isAlwaysThere(property)) return { ...base, kind: "alwaysRefused" };
  return isServerSide(use, context) ? undefined : { ...base, kind: treatment };
}

/** Whether each instance has the property, sent or not. */
function isAlwaysThere(property: Property): boolean {
  if (property.default?.value !== undefined || decorationOf(property).expose) return true;
  return property.copied === undefined && property.isField === true && definesFields(property.scope) === true;
}
