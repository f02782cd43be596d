import { textOf } from "../../source/files/source-file.js";
import { definesFields } from "../shapes/emitted.js";
import { type ObjectShape, present, type Property } from "../shapes/index.js";
import { addDecorator, type Context, type PropertyFault } from "./property-fault.js";
import type { Use } from "./uses.js";
import { decorationOf, hasUnknownDecorator } from "./validators.js";
import { itemShapeOf } from "./value-types.js";

const NOT_FOR_CLIENTS =
  /["']binary["']|\bApiHideProperty\b|\breadOnly:\s*true|^@(?:\w*Column|Prop|(?:One|Many)To\w+)\(/;

/** A property that validation drops or refuses, because it has no validator. */
export function whitelistFaultIn(
  { property, model, validation, route }: Use,
  context: Context,
): PropertyFault | undefined {
  const { validators, hasUnknown, exclude } = decorationOf(property);
  const treatment = validation?.undecorated;
  if (!treatment || treatment === "kept" || validators.length > 0 || hasUnknown || property.isGetter) return undefined;
  // The documenting `PartialType` gives `@IsOptional()` to each documented property.
  if (property.copied === "partial" && property.decorators.length > 0) return undefined;
  if (!model.complete || [model.class, property.owner].some((owner) => owner && hasUnknownDecorator(owner)))
    return undefined;
  const repair = addDecorator(property, "Allow()", "class-validator");
  const base = { span: property.span, property: property.name, route, repair };
  if (treatment === "refused" && isAlwaysThere(property)) return { ...base, kind: "alwaysRefused" };
  if (
    exclude ||
    isNotForClients(property) ||
    isUndocumented(property, model) ||
    isSetByServer(property, model.class?.name, context)
  )
    return undefined;
  return { ...base, kind: treatment };
}

/** Whether each instance has the property, sent or not. */
function isAlwaysThere(property: Property): boolean {
  if (property.default?.value !== undefined || decorationOf(property).expose) return true;
  return property.copied === undefined && property.isField === true && definesFields(property.scope) === true;
}

/** An upload that is only documented here, a column of an entity, or one that is hidden from clients. */
function isNotForClients({ shape, decorators }: Property): boolean {
  const isFile = present(itemShapeOf(shape) ?? shape).kind === "binary";
  return isFile || decorators.some(({ span }) => NOT_FOR_CLIENTS.test(textOf(span)));
}

/** An optional property that alone is left out of a documented model is for the server's own calls. */
function isUndocumented({ optional, decorators }: Property, { properties }: ObjectShape): boolean {
  const isDocumented = (property: Property): boolean =>
    property.decorators.some((one) => one.kind === "installed" && one.origin.name.startsWith("ApiProperty"));
  const decorated = properties.filter((property) => property.decorators.length > 0);
  return optional && decorators.length === 0 && decorated.length > 1 && decorated.every(isDocumented);
}

/** A property that code assigns is left without a validator on purpose, so that no client can set it. */
function isSetByServer({ name }: Property, model: string | undefined, context: Context): boolean {
  if (model === undefined || !/^\w+$/.test(name)) return false;
  const assignment = new RegExp(`(?<!\\bthis)\\.${name}\\s*(?:\\?\\?|\\|\\|)?=[^=]`);
  return context.textsMatching(assignment).some((text) => text.includes(model));
}
