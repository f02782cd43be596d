import { alternativesOf, present, type Shape } from "../shapes/index.js";

/** The kinds of value that a request, or a conversion of it, can give. */
export type ValueType = "string" | "number" | "boolean" | "bigint" | "date" | "array" | "object";

/** What a value of a shape may be, apart from `null` and `undefined`. Absent if it may be anything. */
export function valueTypesOf(shape: Shape): ValueType[] | undefined {
  const lists = alternativesOf(present(shape)).map(valueTypesOfOne);
  return lists.every((list) => list !== undefined) ? [...new Set(lists.flat())] : undefined;
}

function valueTypesOfOne(shape: Shape): ValueType[] | undefined {
  switch (shape.kind) {
    case "string":
    case "number":
    case "boolean":
    case "bigint":
    case "date":
    case "array":
      return [shape.kind];
    case "tuple":
      return ["array"];
    case "literal":
      return [typeof shape.value as ValueType];
    case "enum":
      return [...shape.members.values()].map((value) => typeof value as ValueType);
    case "object":
      // `{}` and `object` take more than objects, and an unread base class may be anything.
      return shape.properties.length > 0 && shape.complete ? ["object"] : undefined;
    default:
      return undefined;
  }
}

/** The items of a shape that is an array whenever it is there. */
export function itemShapeOf(shape: Shape): Shape | undefined {
  const inner = present(shape);
  return inner.kind === "array" ? inner.items : undefined;
}

/** Whether a shape has no room for a value of a type, and is no model either. */
export function excludes(shape: Shape, type: ValueType): boolean {
  const types = valueTypesOf(shape);
  if (!types || types.length === 0 || types.includes(type) || types.includes("object")) return false;
  const items = itemShapeOf(shape);
  return !items || valueTypesOf(items)?.includes("object") !== true;
}
