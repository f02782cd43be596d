import { membersOf, type Shape } from "../shapes/index.js";
import type { Input } from "./input.js";

/** The properties of a type that is believed of a source which holds only text. Those in `lists` hold several. */
export function textInputs(
  source: Input["source"],
  shape: Shape,
  advice: string,
  lists: readonly string[] = [],
): Input[] {
  return membersOf(shape).properties.map((property) => ({
    source,
    name: property.name,
    span: property.type ? property.scope.file.span(property.type) : property.span,
    shape: property.shape,
    arrives: lists.includes(property.name)
      ? { as: "strings", advice: "Declare it as `string[]`." }
      : { as: "string", advice },
  }));
}
