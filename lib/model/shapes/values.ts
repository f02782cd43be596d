import type { Scope } from "../../source/evaluate/scope.js";
import { whyUnknown } from "../../source/values/questions.js";
import { makerOf } from "../../source/values/terms.js";
import { force, type Lazy, type ObjectValue, type Value } from "../../source/values/value.js";
import { arrayShape, objectShape, simple, unionShape, unknownShape } from "./build.js";
import type { Constant, Property, Shape } from "./shape.js";

/** No constant that is worth describing is nested deeper, and one that holds itself would have no end. */
const DEEPEST = 8;

/** The type of a constant, as `as const` gives it. With `widen`, as a variable that starts with it has. */
export function shapeOfValue(lazy: Lazy, scope: Scope, widen: boolean, depth = 0): Shape {
  const value = force(lazy);
  const inner = (part: Lazy): Shape => shapeOfValue(part, scope, widen, depth + 1);
  if (depth > DEEPEST) return unknownShape("it is nested too deeply");
  switch (value.kind) {
    case "primitive":
      return shapeOfPrimitive(value.value, widen);
    case "either":
      return unionShape(value.options.map(inner));
    case "array":
      return arrayShape(() =>
        value.items.length > 0 ? unionShape(value.items.map((item) => inner(item.value))) : simple("any"),
      );
    case "object":
      return objectShape(() => ({
        properties: [...value.properties].map(([name, part]) => propertyOfConstant(value, name, inner(part), scope)),
        additional: undefined,
        complete: !value.open,
      }));
    default:
      return isDate(value) ? simple("date") : unknownShape(whyUnknown(value));
  }
}

function shapeOfPrimitive(value: string | number | boolean | null | undefined, widen: boolean): Shape {
  if (value === null || value === undefined) return simple(widen ? "any" : value === null ? "null" : "undefined");
  return widen ? simple(typeof value as "string" | "number" | "boolean") : { kind: "literal", value };
}

function isDate(value: Value): boolean {
  const maker = makerOf(value);
  return value.kind === "term" && value.step === "new" && maker?.package === "" && maker.name === "Date";
}

function propertyOfConstant(owner: ObjectValue, name: string, shape: Shape, scope: Scope): Property {
  return plainProperty(
    name,
    owner.keys?.get(name) ?? owner.span ?? scope.file.span({ start: 0, end: 0 }),
    shape,
    scope,
  );
}

/** A required property that no declaration stands behind. */
export function plainProperty(name: string, span: Property["span"], shape: Shape, scope: Scope): Property {
  const undeclared = { default: undefined, doc: undefined, type: undefined, decorators: [] };
  return { name, span, shape, scope, optional: false, readonly: false, isGetter: false, ...undeclared };
}

/** A value as JSON would have it, if all of it is known. */
export function constantOf(lazy: Lazy, depth = 0): Constant | undefined {
  const value = force(lazy);
  if (value.kind === "primitive") return value.value;
  if (depth > DEEPEST) return undefined;
  if (value.kind === "array") {
    const items = value.items.map((item) => (item.uncertain ? undefined : constantOf(item.value, depth + 1)));
    return items.every((item) => item !== undefined) ? items : undefined;
  }
  if (value.kind !== "object" || value.open) return undefined;
  const entries = [...value.properties].map(([key, part]) => [key, constantOf(part, depth + 1)] as const);
  return entries.every(([, part]) => part !== undefined) ? (Object.fromEntries(entries) as Constant) : undefined;
}
