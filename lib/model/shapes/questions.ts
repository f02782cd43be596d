import { type Members, merged, unionShape, UNREADABLE_MEMBERS } from "./build.js";
import type { Shape } from "./shape.js";

/** Each thing that a shape may be, with no union among them. */
export function alternativesOf(shape: Shape): readonly Shape[] {
  return shape.kind === "union" ? shape.options.flatMap(alternativesOf) : [shape];
}

export function isAbsence({ kind }: Shape): boolean {
  return kind === "null" || kind === "undefined";
}

/** The shape without `null` and `undefined`. */
export function present(shape: Shape): Shape {
  if (shape.kind !== "union" || !alternativesOf(shape).some(isAbsence)) return shape;
  return unionShape(shape.options.filter((option) => !isAbsence(option)).map(present));
}

/** What a promise or an observable gives in the end. */
export function awaited(shape: Shape): Shape {
  if (shape.kind === "promise") return awaited(shape.result);
  const mayWait = shape.kind === "union" && shape.options.some(({ kind }) => kind === "promise");
  return mayWait ? unionShape(shape.options.map(awaited)) : shape;
}

/** The properties of an object or an intersection of objects. */
export function membersOf(shape: Shape): Members {
  if (shape.kind === "intersection") return merged(shape.parts.map(membersOf));
  return shape.kind === "object" ? shape : UNREADABLE_MEMBERS;
}

/** The constants that a shape allows, if it allows nothing else. */
export function constantsOf(shape: Shape): (string | number | boolean)[] | undefined {
  const lists = alternativesOf(shape).map((option) => {
    if (option.kind === "enum") return [...option.members.values()];
    return option.kind === "literal" ? [option.value] : option.kind === "never" ? [] : undefined;
  });
  return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
}

/** A short description of a shape in TypeScript's notation. It does not look into objects. */
export function labelOf(shape: Shape, depth = 0): string {
  if (shape.name !== undefined) return shape.name;
  const inner = (part: Shape): string => (depth < 4 ? labelOf(part, depth + 1) : "…");
  switch (shape.kind) {
    case "literal":
      return JSON.stringify(shape.value);
    case "array":
      return shape.items.kind === "union" && !shape.items.name
        ? `(${inner(shape.items)})[]`
        : `${inner(shape.items)}[]`;
    case "union":
      return shape.options.map(inner).join(" | ");
    case "intersection":
      return shape.parts.map(inner).join(" & ");
    case "promise":
      return `Promise<${inner(shape.result)}>`;
    case "date":
      return "Date";
    default:
      return shape.kind;
  }
}
