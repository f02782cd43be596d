import type { Expression, Node } from "oxc-parser";
import { unwrap } from "../syntax.js";
import { itemsOf } from "../values/questions.js";
import { defer, either, force, type Lazy, optionsOf, unknown } from "../values/value.js";
import { evaluate, keyOf } from "./expressions.js";
import { memberOf } from "./members.js";
import type { Scope } from "./scope.js";

/** Hands each variable or member in a pattern its part of a value. */
export function destructure(written: Node, value: Lazy, scope: Scope, bind: (target: Node, value: Lazy) => void): void {
  const pattern = unwrap(written);
  // An import stays unread until one of its parts is used.
  const part = (get: () => Lazy): Lazy => (value.kind === "deferred" ? defer(get) : get());
  switch (pattern.type) {
    case "AssignmentPattern":
      return destructure(
        pattern.left,
        part(() => withDefault(value, pattern.right, scope)),
        scope,
        bind,
      );
    case "ObjectPattern": {
      const keys = pattern.properties.map((item) =>
        item.type === "Property" ? keyOf(item.key, item.computed, scope) : undefined,
      );
      return pattern.properties.forEach((item, index) => {
        const key = keys[index];
        if (item.type === "RestElement")
          return destructure(
            item.argument,
            part(() => without(value, keys)),
            scope,
            bind,
          );
        destructure(item.value, key === undefined ? unknown() : part(() => memberOf(value, key, scope)), scope, bind);
      });
    }
    case "ArrayPattern":
      return pattern.elements.forEach((item, index) => {
        if (item?.type === "RestElement") {
          destructure(
            item.argument,
            part(() => itemsFrom(value, index)),
            scope,
            bind,
          );
        } else if (item)
          destructure(
            item,
            part(() => memberOf(value, String(index), scope)),
            scope,
            bind,
          );
      });
    default:
      return bind(pattern, value);
  }
}

export function withDefault(value: Lazy, fallback: Expression | undefined, scope: Scope): Lazy {
  if (!fallback) return value;
  return either(
    optionsOf(value).map((option) =>
      option.kind === "primitive" && option.value === undefined ? evaluate(fallback, scope) : option,
    ),
  );
}

function without(lazy: Lazy, keys: readonly (string | undefined)[]): Lazy {
  const value = force(lazy);
  if (value.kind !== "object") return unknown();
  return { ...value, properties: new Map([...value.properties].filter(([key]) => !keys.includes(key))) };
}

function itemsFrom(value: Lazy, index: number): Lazy {
  const items = itemsOf(value);
  return items.slice(0, index).some((item) => item.uncertain)
    ? unknown()
    : { kind: "array", items: items.slice(index) };
}
