import { numberOf } from "../../source/values/questions.js";
import { originOf } from "../../source/values/terms.js";
import { emittedTypeOf } from "../shapes/emitted.js";
import { labelOf, type Property } from "../shapes/index.js";
import { demandsOn } from "./demands.js";
import type { Validation } from "./input.js";
import { addDecorator, type PropertyFault } from "./property-fault.js";
import { isNotForClients } from "./server-side.js";
import type { Use } from "./uses.js";
import { argumentGiven, decorationOf, targetOf, validatorNamed } from "./validators.js";
import { excludes, itemShapeOf, type ValueType, valueTypesOf } from "./value-types.js";

const CONSTRUCTORS = new Map<string, ValueType>([
  ["String", "string"],
  ["Number", "number"],
  ["Boolean", "boolean"],
  ["Date", "date"],
]);

/** What goes wrong between the text of a request and the type of a property. */
export function conversionFaultIn(use: Use): PropertyFault | undefined {
  const { property, validation, source, route } = use;
  const { transforms, hasUnknown, exclude } = decorationOf(property);
  if (!validation?.seesRawValues || transforms || hasUnknown || exclude || property.isGetter) return undefined;
  const made = convertedType(property, validation);
  if (made === undefined) return undefined;
  const base = { span: property.span, property: property.name, route, declared: labelOf(property.shape) };
  const isText = source !== "body";
  // JSON has every type but dates.
  const lacks = (type: ValueType): boolean => (isText ? /^(?:number|boolean|date)$/.test(type) : type === "date");
  const unmet = made === "string" ? demandsOn(property).find(({ type }) => lacks(type)) : undefined;
  // Its condition may never hold.
  if (unmet && validatorNamed(property, "ValidateIf")) return undefined;
  if (unmet) {
    const { validator, type } = unmet;
    const at = property.decorators.includes(validator) ? validator.span : property.span;
    const repair = addConversion(property, type);
    return { ...base, kind: "neverConverted", span: at, validator: validator.origin.name, demanded: type, repair };
  }
  const fault = isText ? textFault(use, made) : undefined;
  if (fault) return { ...base, ...fault };
  if (validation.handsOnConverted !== false) return undefined;
  if (lacks(made) && excludes(property.shape, "string")) return { ...base, kind: "conversionDropped" };
  return property.default?.value === undefined ? undefined : { ...base, kind: "defaultDropped" };
}

function textFault(
  { property, source, validation }: Use,
  made: ValueType,
): (Partial<PropertyFault> & Pick<PropertyFault, "kind">) | undefined {
  const { type, hasCustom } = decorationOf(property);
  const items = itemShapeOf(property.shape);
  if (made === "boolean" && validation?.handsOnConverted)
    return { kind: "alwaysTrue", span: type && property.decorators.includes(type) ? type.span : property.span };
  if (!excludes(property.shape, "string") || (items && source !== "query")) return undefined;
  const wantsArray = demandsOn(property).find((demand) => demand.type === "array");
  if (items && wantsArray) {
    const size = validatorNamed(property, "ArrayMinSize");
    const wantsSeveral =
      size !== undefined && numberOf(argumentGiven(size)) !== 1 && numberOf(argumentGiven(size)) !== 0;
    return wantsSeveral ? undefined : { kind: "refusesSingle", validator: wantsArray.validator.origin.name };
  }
  if (hasCustom || isNotForClients(property)) return undefined;
  if (items) return { kind: "staysSingle" };
  if (made !== "string") return undefined;
  const [declared, another] = valueTypesOf(property.shape) ?? [];
  return { kind: "staysText", repair: declared && !another ? addConversion(property, declared) : undefined };
}

/** What class-transformer makes of a string that is given for a property, or for one of its items. */
function convertedType(property: Property, { convertsImplicitly }: Validation): ValueType | undefined {
  const { type } = decorationOf(property);
  if (type) return CONSTRUCTORS.get(originOf(targetOf(type))?.name ?? "");
  if (convertsImplicitly === false) return "string";
  const { kind } = emittedTypeOf(property.type, property.scope);
  if (kind === "Object" || kind === "String") return "string";
  // A copy of a property has no emitted type, unless its helper restores one.
  return convertsImplicitly && !property.copied ? CONSTRUCTORS.get(kind) : undefined;
}

function addConversion(property: Property, type: ValueType): PropertyFault["repair"] {
  if (type === "number" || type === "date")
    return addDecorator(property, `Type(() => ${type === "number" ? "Number" : "Date"})`, "class-transformer");
  const flag = 'Transform(({ value }) => (value === "true" ? true : value === "false" ? false : value))';
  return type === "boolean" ? addDecorator(property, flag, "class-transformer") : undefined;
}
