import { textOf } from "../../source/files/source-file.js";
import { alternativesOf, membersOf, present, type Property, type Shape } from "../shapes/index.js";

/** Decorators that excuse a property's absence, or fill it from elsewhere. */
const EXCUSES = /Optional|ValidateIf|Transform|Exclude|Default|Expose\(\s*\{/;

/** The properties that a type is known to have. It may have more. */
export function propertiesOf(shape: Shape): readonly Property[] {
  return membersOf(present(shape)).properties;
}

/** Whether a property needs a value under its own name. */
export function isRequired({ optional, default: initial, isGetter, copied, shape, decorators }: Property): boolean {
  if (optional || initial || isGetter || copied === "partial") return false;
  if (alternativesOf(shape).some(({ kind }) => kind === "undefined" || kind === "never")) return false;
  return decorators.every(
    (decorator) =>
      decorator.kind === "installed" && !EXCUSES.test(`${decorator.origin.name} ${textOf(decorator.span)}`),
  );
}

/** Whether a type is a string, number or boolean, perhaps an optional one. */
export function isPrimitive(shape: Shape): boolean {
  return alternativesOf(present(shape)).every(({ kind }) =>
    /^(?:string|number|boolean|bigint|literal|enum)$/.test(kind),
  );
}
