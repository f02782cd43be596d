import type { InstalledDecorator } from "../../source/decorators.js";
import { numberOf } from "../../source/values/questions.js";
import { hasStrictNullChecks } from "../shapes/emitted.js";
import { alternativesOf, constantsOf, labelOf, present, type Property } from "../shapes/index.js";
import { choicesOf, type Demand, demandsOn } from "./demands.js";
import { addDecorator, type Context, type PropertyFault } from "./property-fault.js";
import {
  argumentGiven,
  certainValidatorsOf,
  decorationOf,
  hasOption,
  refuserOfAbsence,
  validatorNamed,
} from "./validators.js";
import { itemShapeOf, valueTypesOf } from "./value-types.js";

const BOUNDS = [
  ["Min", "Max"],
  ["MinLength", "MaxLength"],
  ["ArrayMinSize", "ArrayMaxSize"],
] as const;

const SKIPS_MISSING = /\bskip(?:Missing|Undefined|Null)Properties\b/;

/** A validator that no value of the property's type passes, or none that passes its neighbours. */
export function contradictionIn(property: Property): PropertyFault | undefined {
  const { transforms, hasUnknown } = decorationOf(property);
  if (transforms || hasUnknown) return undefined;
  // An inherited validator is judged where it is written.
  const demands = demandsOn(property).filter(({ validator }) => property.decorators.includes(validator));
  return demands.map((demand) => againstType(demand, property)).find(Boolean) ?? conflictIn(property, demands);
}

function againstType({ validator, type, each }: Demand, property: Property): PropertyFault | undefined {
  const items = itemShapeOf(property.shape);
  const subject = each ? (items ?? property.shape) : property.shape;
  const types = valueTypesOf(subject);
  if (!types || types.length === 0 || (each && !items && types.includes("array"))) return undefined;
  const isPassed = types.includes(type) || (type === "object" && types.includes("date"));
  const [choices, constants] = [choicesOf(validator), constantsOf(present(subject))];
  const isDisjoint = choices && constants && !constants.some((constant) => choices.includes(constant));
  if (isPassed && !isDisjoint) return undefined;
  const fitsItems = !each && items !== undefined && (valueTypesOf(items)?.includes(type) ?? true);
  return {
    kind: fitsItems ? "lacksEach" : "contradiction",
    span: validator.span,
    property: property.name,
    validator: validator.origin.name,
    demanded: isPassed ? "values of another set" : each && items ? `${type}s as items` : `${type}s`,
    declared: labelOf(property.shape),
  };
}

function conflictIn(property: Property, demands: readonly Demand[]): PropertyFault | undefined {
  const fault = (first: InstalledDecorator, second: InstalledDecorator): PropertyFault => ({
    kind: "conflict",
    span: second.span,
    property: property.name,
    validator: second.origin.name,
    other: first.origin.name,
  });
  const [first, ...others] = demands.filter(({ each, type }) => !each && type !== "object");
  const clash = others.find(({ type }) => type !== first?.type);
  if (first && clash) return fault(first.validator, clash.validator);
  for (const names of BOUNDS) {
    const [low, high] = names.map((name) => demands.find(({ validator }) => validator.origin.name === name));
    if (!low || !high || low.each !== high.each) continue;
    const [least, most] = [numberOf(argumentGiven(low.validator)), numberOf(argumentGiven(high.validator))];
    if (least !== undefined && most !== undefined && least > most) return fault(low.validator, high.validator);
  }
  return undefined;
}

/** A property that may be missing by its type and not by its validators, or the reverse. */
export function optionalityFaultIn(property: Property, context: Context): PropertyFault | undefined {
  const kinds = alternativesOf(property.shape).map(({ kind }) => kind);
  const mayBeMissing = property.optional || kinds.includes("undefined");
  if (!mayBeMissing && !kinds.includes("null")) return admitsMissing(property, context);
  const refuser = refuserOfAbsence(property);
  if (!refuser || !isHeldToIt(context)) return undefined;
  // These say that `null` is refused on purpose.
  if (!mayBeMissing && ["IsNotEmpty", "IsDefined"].some((name) => validatorNamed(property, name))) return undefined;
  return {
    kind: mayBeMissing ? "refusesMissing" : "refusesNull",
    span: property.span,
    property: property.name,
    validator: refuser.origin.name,
    repair: addDecorator(property, "IsOptional()", "class-validator"),
  };
}

/** Whether some validation holds a missing value against the property's validators. */
function isHeldToIt(context: Context): boolean {
  const uses = context.uses.filter(({ property, isSkipped }) => !isSkipped && refuserOfAbsence(property));
  if (uses.some(({ validation }) => validation?.skipsMissing === false)) return true;
  const isUnknown = context.uses.length > 0 ? uses.some(({ validation }) => !validation) : context.isAlone;
  return isUnknown && context.textsMatching(SKIPS_MISSING).length === 0;
}

function admitsMissing(property: Property, { uses, isAlone }: Context): PropertyFault | undefined {
  const optional = validatorNamed(property, "IsOptional");
  if (!optional || !certainValidatorsOf(property).includes(optional) || hasOption(optional, "each")) return undefined;
  const { transforms, hasUnknown } = decorationOf(property);
  if (transforms || hasUnknown || property.default || property.isGetter || !valueTypesOf(property.shape))
    return undefined;
  // Without `strictNullChecks` every type allows for `undefined`.
  if (hasStrictNullChecks(property.scope) === false) return undefined;
  if (uses.length > 0 ? uses.every((use) => use.property.optional) : !isAlone) return undefined;
  const { file, end } = property.span;
  const mark = { file, start: end, end: file.text.charAt(end) === "!" ? end + 1 : end };
  return {
    kind: "admitsMissing",
    span: property.span,
    property: property.name,
    declared: labelOf(property.shape),
    repair: { title: `Mark \`${property.name}\` with \`?\`.`, edits: [{ span: mark, text: "?" }] },
  };
}
