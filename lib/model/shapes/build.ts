import type { Span } from "../../source/files/source-file.js";
import type { ArrayShape, ObjectShape, Shape, SimpleShape, UnknownShape } from "./shape.js";

const simpleShapes = new Map<SimpleShape["kind"], SimpleShape>();

export function simple(kind: SimpleShape["kind"]): SimpleShape {
  let shape = simpleShapes.get(kind);
  if (!shape) simpleShapes.set(kind, (shape = { kind }));
  return shape;
}

export function unknownShape(reason: string, at?: Span): UnknownShape {
  return { kind: "unknown", reason, at };
}

/** Does the work when it is first asked for. If the work asks for its own result, that is `circular`. */
export function once<Result>(work: () => Result, circular: Result): () => Result {
  let known: { result: Result } | undefined;
  return () => {
    if (!known) {
      known = { result: circular };
      known = { result: work() };
    }
    return known.result;
  };
}

export const CIRCULAR = unknownShape("it is defined in terms of itself");

/** A copy with some members changed, which leaves the others unread. */
export function amended<Base extends object>(base: Base, changes: Partial<Base>): Base {
  return Object.create(base, Object.getOwnPropertyDescriptors(changes)) as Base;
}

export function arrayShape(read: () => Shape): ArrayShape {
  const items = once(read, CIRCULAR);
  return {
    kind: "array",
    get items(): Shape {
      return items();
    },
  };
}

export type Members = Pick<ObjectShape, "properties" | "additional" | "complete">;

export const UNREADABLE_MEMBERS: Members = { properties: [], additional: undefined, complete: false };

export function objectShape(read: () => Members): ObjectShape {
  const members = once(read, UNREADABLE_MEMBERS);
  return {
    kind: "object",
    get properties(): Members["properties"] {
      return members().properties;
    },
    get additional(): Shape | undefined {
      return members().additional;
    },
    get complete(): boolean {
      return members().complete;
    },
  };
}

/** The members of several objects together. Of two properties with one name, the later counts. */
export function merged(parts: readonly Members[]): Members {
  const byName = new Map(parts.flatMap(({ properties }) => properties).map((property) => [property.name, property]));
  return {
    properties: [...byName.values()],
    additional: parts.findLast(({ additional }) => additional)?.additional,
    complete: parts.every(({ complete }) => complete),
  };
}

export function unionShape(shapes: readonly Shape[]): Shape {
  // A named union stays whole beside `null` and `undefined`, so that it keeps its name.
  const keepsNames = shapes.filter(({ kind }) => kind !== "null" && kind !== "undefined").length === 1;
  const flat = shapes.flatMap((shape) =>
    shape.kind === "union" && !(keepsNames && shape.name) ? shape.options : [shape],
  );
  const options = [...new Set(flat)].filter(({ kind }) => kind !== "never");
  return options.length > 1 ? { kind: "union", options } : (options[0] ?? simple("never"));
}
